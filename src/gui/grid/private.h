/* Shared by the files that make up the grid. */
#pragma once

#include "gui/grid/grid.h"

enum {
    JT_GRID_MEASURED_COLUMNS = 32, /* more than these all get one width */
    JT_GRID_MEASURED_ROWS = 80,    /* later ones are sampled, and measured as they come into view */
    JT_GRID_MOST_LINES = 12,       /* of one text */
    JT_GRID_LARGEST_REQUEST = 10000, /* pixels */
    JT_GRID_PADDING = 9,
    JT_GRID_LABEL_GAP = 3, /* the least room beside a text, where it is not aligned to that side */
};

typedef struct {
    gsize row;
    gsize column;
} JtGridPlace;

/* The widths that some texts need: on one line, on two, and with a line for each word. */
typedef struct {
    double whole;
    double halved;
    double word;
} JtGridExtent;

/* How the row headings give way, in order. */
typedef enum {
    JT_GRID_ROOMY,
    JT_GRID_TITLES_WRAPPED,
    JT_GRID_TITLES_UPRIGHT,
    JT_GRID_LABELS_HALVED,
    JT_GRID_LABELS_IN_WORDS,
    JT_GRID_N_STAGES,
} JtGridStage;

typedef struct {
    double head;  /* of its numbers: what precedes the point */
    double tail;  /* and what follows it, to align on it */
    double other; /* of ranges and of what is no number */
    gboolean has_text;
    JtGridExtent text;
    JtGridExtent label;
    double least; /* these two include the padding */
    double natural;
} JtGridColumnNeeds;

typedef struct {
    double line;
    double row_height; /* with one line of text */
    JtGridExtent titles[JT_MAX_VARIABLES];
    JtGridExtent labels[JT_MAX_VARIABLES];
    double bands[JT_GRID_N_STAGES][JT_MAX_VARIABLES]; /* the widths of the row headings */
    double total_width;
    double column_title; /* the widest */
    double lone_column;  /* a width that holds the labels of every variable across */
    gboolean are_alike;  /* the first column stands for all */
    guint n_columns;
    JtGridColumnNeeds columns[JT_GRID_MEASURED_COLUMNS];
} JtGridNeeds;

typedef struct {
    double row_height;
    double header_height;
    double heading_height[JT_MAX_VARIABLES]; /* of each variable across */
    double row_titles_height;
    gboolean has_corner_titles;  /* the variables across are named beside their labels */
    gboolean has_upright_titles; /* of the variables down the side */
    /* So many of the outermost variables down the side share the first band, a line each. */
    guint n_stacked;
    double stacked_label_width;
    double band_width[JT_MAX_VARIABLES];
    double band_height[JT_MAX_VARIABLES]; /* of its tallest label, or of the stack so far */
    double header_width;
    double total_width;
    double footer_height; /* of the totals of the columns */
    guint n_widths;
    double width[JT_GRID_MEASURED_COLUMNS];
    /* A grid that scrolls is one fold of all rows and columns. */
    gsize n_rows;
    guint n_folds;
    gsize fold_start[JT_GRID_MEASURED_COLUMNS + 1];   /* columns; the last is where they end */
    double fold_row_height[JT_GRID_MEASURED_COLUMNS]; /* at most `row_height` */
} JtGridLayout;

/* The cells that one fold has in view. */
typedef struct {
    double top; /* of its header, in the widget */
    double x;   /* the part of the plane of all cells that it shows */
    double y;
    double width;
    double height;
    double row_height;
    JtGridPlace first;
    JtGridPlace last;
} JtGridView;

/* What lies at a point. */
typedef struct {
    JtGridPlace place; /* the nearest cell */
    gboolean is_in_top;
    gboolean is_in_side;
    gboolean is_in_totals;
    gboolean is_in_footer;
    gsize last_row; /* in the footer: the lowest row that is in view */
} JtGridHit;

struct _JtGrid {
    GtkWidget parent;
    JtGridModel *model;
    gboolean is_folded;            /* it never scrolls */
    GtkAdjustment *adjustments[2]; /* by orientation */
    double font_sample;            /* the width of some text when the content was measured */
    JtGridNeeds needs;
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

static inline gboolean jt_grid_has_cells(const JtGrid *self)
{
    return self->model != NULL && self->model->rows.count > 0 && self->model->columns.count > 0;
}

/* Its columns are different quantities, where those of a crosstab are levels. */
static inline gboolean jt_grid_is_list(const JtGridModel *model)
{
    return model->columns.depth == 0 || model->columns.bands[0].title == NULL;
}

/* Which of `needs->columns` describes a column. */
static inline gsize jt_grid_slot(const JtGridNeeds *needs, gsize column)
{
    return needs->are_alike ? 0 : column;
}

/* text.c. Each function that takes a string leaves it in the layout. */
PangoLayout *jt_grid_new_text(const JtGrid *self);
void jt_grid_set_bold(PangoLayout *text, gboolean is_bold);
double jt_grid_text_width(PangoLayout *text, const char *string);
void jt_grid_extent_include(JtGridExtent *extent, PangoLayout *text, const char *string);
guint jt_grid_count_lines(PangoLayout *text, const char *string, double room);
void jt_grid_wrap_text(PangoLayout *text, const char *string, double room, guint lines);
double jt_grid_text_room(double width, gboolean is_centred);
const char *jt_grid_find_tail(const char *number);
char *jt_grid_join_titles(const JtGridHeader *header);
char *jt_grid_sign_total(const JtGridModel *model, JtGridCell total);
GPtrArray *jt_grid_sample_labels(const JtGridBand *band);

/* measure.c. The second returns whether the cells now in view need more room than those before. */
void jt_grid_measure_content(JtGrid *self);
gboolean jt_grid_measure_view(JtGrid *self);

/* layout.c. A negative width stands for the natural one. */
JtGridLayout jt_grid_lay_out(const JtGrid *self, double width);
int jt_grid_find_unscrolled_width(const JtGrid *self);

/* geometry.c. A cell of a view is placed as if its header were at the top of the widget. */
double jt_grid_column_x(const JtGridLayout *layout, gsize column);
double jt_grid_layout_height(const JtGridLayout *layout);
JtGridView jt_grid_view(const JtGrid *self, guint fold);
graphene_rect_t jt_grid_view_cell(const JtGridLayout *layout, const JtGridView *view, gsize row,
                                  gsize column);
JtGridHit jt_grid_hit(const JtGrid *self, double x, double y);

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
