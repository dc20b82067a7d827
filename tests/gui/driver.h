/* Drives the real window with real clicks and key presses, sent through the X server.
 *
 * A widget is found by what a user sees of it: its text or its tooltip, or else its name. Every
 * search waits for the widget to appear, and fails the test if it does not. For any other wait, use
 * wait_until() of gui/wait.h. */
#pragma once

#include "gui/files/opening.h"
#include "gui/grid/grid.h"
#include "gui/wait.h"
#include "support/support.h"

void driver_init(int *argc, char ***argv);

void driver_close_windows(void);

/* Waits until a window of another process has the focus, by a part of its title. */
void driver_expect_other_window(const char *title);

/* Opens a window on the start page, and closes all others. */
JtWindow *driver_open_window(void);

/* The same, and imports a file of counts, by its path below the project's root. */
JtWindow *driver_import(const char *relative);

/* Handles whatever the server has been sent, and lets the frame that follows be laid out. */
void driver_settle(void);

GtkWidget *driver_find(const char *text);

/* The first label that contains the text. */
GtkWidget *driver_find_part(const char *text);

/* Waits for a label that contains the text, or for none to be left. */
void driver_expect(const char *text);
void driver_expect_gone(const char *text);

/* Of all tests so far. A drag counts as one. */
guint driver_count_clicks(void);

void driver_click(const char *text);
void driver_click_widget(GtkWidget *widget);
void driver_click_point(GtkWidget *widget, double x, double y);
void driver_click_cell(JtGrid *grid, gsize row, gsize column);
void driver_click_between(GtkWidget *first, GtkWidget *second);
void driver_drag(GtkWidget *from, GtkWidget *to);

/* Drags a widget's centre so far, and presses the keys, unless NULL, before it lets go. */
void driver_drag_by(GtkWidget *widget, double across, double down, const char *keys);

void driver_type(const char *text);

/* Keys by their X names, separated by spaces: "ctrl+z Return". */
void driver_keys(const char *keys);

/* Types a path below the home folder into the file dialog, and waits for the file to exist. */
void driver_choose_file(const char *name);
char *driver_read_file(const char *name);

/* The grid of the table being edited, or the first of the result. */
JtGrid *driver_grid(gboolean is_editable);

/* Waits until a grid shows these cells: "1/4 3/4; 1/3 2/3", with ! after a highlighted one.
 * Without any ! the highlights do not count. */
void driver_expect_cells(gboolean is_editable, const char *cells);

/* A table's card on the board, and its grid. */
GtkWidget *driver_card(const char *table);
JtGrid *driver_card_grid(const char *table);

/* As driver_expect_cells(), and the highlights always count. */
void driver_expect_card(const char *table, const char *cells);

/* Exports a plot through the header's menu, and checks how the file begins. */
void driver_export_plot(const char *title, const char *format, const char *name, const char *magic);

/* The window or dialog in front. */
GtkWidget *driver_front(void);

/* Saves a picture of that, if JOINTLY_PICTURES names a folder for it. */
void driver_take_picture(const char *name);
