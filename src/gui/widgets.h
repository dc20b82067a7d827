/* Small pieces that the whole window is made of. None of them reads its text as markup. */
#pragma once

#include "analysis/result.h"

#include <adwaita.h>

#define JT_RESOURCE(path) "/org/jointly/Jointly/" path

/* `classes` holds style classes separated by spaces, and may be NULL. */
void jt_add_classes(GtkWidget *widget, const char *classes);
void jt_set_class(GtkWidget *widget, const char *name, gboolean is_set);
void jt_set_accessible_label(GtkWidget *widget, const char *label);
void jt_set_accessible_description(GtkWidget *widget, const char *description);

/* GTK asks the display where the pointer is whenever a visible widget is given a tooltip, and
 * waits for the answer. This spares that if the text is the same or the widget is in no window. */
void jt_set_tooltip(GtkWidget *widget, const char *text);

/* The menu's widgets are built only when it is first opened. */
void jt_menu_button_set_menu(GtkWidget *button, GMenu *menu);

/* A label on one line, shortened if need be, and one that wraps. */
GtkWidget *jt_label_new(const char *text, const char *classes);
GtkWidget *jt_paragraph_new(const char *text, const char *classes);

/* Appends and returns the child. */
GtkWidget *jt_append(GtkWidget *box, GtkWidget *child);
void jt_remove_children(GtkWidget *box);

/* A flat button whose tooltip is also its accessible name. `target` may be NULL or floating. */
GtkWidget *jt_icon_button_new(const char *icon, const char *tooltip, const char *action,
                              GVariant *target);
GtkWidget *jt_button_new(const char *label, const char *action, GVariant *target);
GtkWidget *jt_menu_button_new(const char *icon, const char *tooltip, GMenu *menu);

/* A label that holds a user's text, in which an underscore is no mnemonic. */
void jt_menu_append(GMenu *menu, const char *label, const char *action, GVariant *target);

/* Scrolls its child vertically. Its bar lies over the last 14 pixels, where no control may be. Tab
 * stops on it if it holds no control, and a screen reader then says the label. */
GtkWidget *jt_scroller_new(GtkWidget *child, const char *label);

/* A frame for a list in a dialog. It grows with the list, and then scrolls. */
GtkWidget *jt_dialog_list_new(GtkWidget *list);

/* A column with the margins of a pane, in such a scroller, which is returned. */
GtkWidget *jt_scrolled_column_new(GtkWidget **column);

/* Children flow from left to right, and wrap like words. Those that expand share the rest of their
 * line. The style class `spacious` widens the gaps (wrap-box.c). */
GtkWidget *jt_wrap_box_new(void);
void jt_box_wrap(GtkWidget *box);

/* A list of places to go. Its rows are chosen by activation, and the current one is marked by its
 * position, or none by -1. GTK's own selection follows the focus, so Tab could not pass it. */
GtkListBox *jt_navigation_list_new(const char *label);
void jt_navigation_list_mark(GtkListBox *list, int position);

/* A drop-down whose entries are shortened in the button, and whole in the list. */
GtkWidget *jt_drop_down_new(const char *const *entries, guint selected, const char *label);

/* A slider has no signal for the ends of a drag, so this watches the box that holds it. A key that
 * is held down counts as a drag too. Takes the floating closure. */
void jt_on_drag_ends(GtkWidget *box, GClosure *closure);

void jt_image_set_tone(GtkImage *image, JtTone tone);

/* Shows a short message in the widget's window, with an Undo button if asked. */
void jt_toast(GtkWidget *widget, const char *text, gboolean offers_undo);

/* Rebuilding a form destroys the widget with the focus. A widget with the same name, set by
 * jt_set_focus_name(), gets it back (focus.c). */
void jt_set_focus_name(GtkWidget *widget, const char *format, ...) G_GNUC_PRINTF(2, 3);
char *jt_take_focus_name(GtkWidget *container);
void jt_restore_focus(GtkWidget *container, const char *name);
