/* Shared by the files that make up the grid. */
#pragma once

#include "gui/grid/grid.h"

enum {
    JT_GRID_MEASURED_COLUMNS = 32,   /* more than these all get one width */
    JT_GRID_LARGEST_REQUEST = 10000, /* pixels */
    JT_GRID_PADDING = 9,
    JT_GRID_LABEL_GAP = 3, /* the least room beside a text, where it is not aligned to that side */
};

typedef struct {
    gsize row;
    gsize column;
} JtGridPlace;

typedef struct {
    double row_height;
    double header_height;
    double band_width[JT_MAX_VARIABLES];
    double least_band_width[JT_MAX_VARIABLES]; /* that holds the labels, though not the title */
    double header_width;
    double total_width;
    double footer_height; /* of the totals of the columns */
    guint n_widths;
    double width[JT_GRID_MEASURED_COLUMNS];
    double least_width;                    /* that holds any cell, though not its label */
    double head[JT_GRID_MEASURED_COLUMNS]; /* room for what precedes the point */
    double tail[JT_GRID_MEASURED_COLUMNS]; /* room for what follows the point, to align on it */
} JtGridLayout;

struct _JtGrid {
    GtkWidget parent;
    JtGridModel *model;
    GtkAdjustment *adjustments[2]; /* by orientation */
    double font_sample;            /* the width of some text when the layout was measured */
    JtGridLayout natural;
    JtGridLayout layout; /* fitted to the allocation */
    JtGridPlace cursor;
    JtGridPlace anchor; /* the other corner of the selection */
    gsize entry_column; /* where a run of Tabs began, or G_MAXSIZE */
    GtkWidget *entry;
    gboolean is_editing;
    gboolean arrows_commit; /* typing replaced the text, so arrows move on as in a spreadsheet */
    GtkWidget *menu;
};

/* Whether the variables across are named in the corner, above a line for those down the side. */
static inline gboolean jt_grid_has_deep_columns(const JtGridModel *model)
{
    return model->columns.depth > 2 && model->rows.depth > 1;
}

/* layout.c */
void jt_grid_measure_content(JtGrid *self);
void jt_grid_fit(JtGrid *self, double width);
int jt_grid_find_unscrolled_width(const JtGrid *self);
double jt_grid_column_x(const JtGridLayout *layout, gsize column);
gsize jt_grid_column_at(const JtGrid *self, double x);
gsize jt_grid_row_at(const JtGrid *self, double y);
double jt_grid_footer_y(JtGrid *self);
double jt_grid_text_width(PangoLayout *text, const char *string);
double jt_grid_tail_width(PangoLayout *text, const char *number);
PangoLayout *jt_grid_new_text(JtGrid *self);
void jt_grid_set_bold(PangoLayout *text, gboolean is_bold);

/* draw.c */
void jt_grid_draw(JtGrid *self, cairo_t *cr);

/* input.c */
void jt_grid_init_input(JtGrid *self);
JtGridRange jt_grid_selection(const JtGrid *self);

void jt_grid_stop_editing(JtGrid *self);

/* clipboard.c */
void jt_grid_install_actions(GtkWidgetClass *class);
GMenuModel *jt_grid_new_menu(void);

/* grid.c */
int jt_grid_find_whole_width(const JtGrid *self);
void jt_grid_select(JtGrid *self, JtGridPlace anchor, JtGridPlace cursor);
