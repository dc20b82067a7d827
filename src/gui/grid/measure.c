/* What the cells and headings of a grid need, whatever room it is given. */
#include "gui/grid/private.h"

enum {
    SAMPLED_ROWS = 24,
    MOST_SUMMED_COLUMNS = 256, /* the totals of longer rows are measured in the first row alone */
    PADDED = 2 * JT_GRID_PADDING + 2,
    TIGHT = JT_GRID_PADDING + JT_GRID_LABEL_GAP + 1,
    CENTRED = 2 * JT_GRID_LABEL_GAP + 2,
};

typedef struct {
    const JtGridModel *model;
    JtGridNeeds *needs;
    PangoLayout *text;
    GHashTable *widths; /* by pattern */
    gboolean has_grown;
} Ruler;

static void clear_ruler(Ruler *ruler)
{
    g_object_unref(ruler->text);
    g_hash_table_unref(ruler->widths);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ruler, clear_ruler)

static Ruler make_ruler(JtGrid *self)
{
    return (Ruler){.model = self->model,
                   .needs = &self->needs,
                   .text = jt_grid_new_text(self),
                   .widths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
}

/* Figures are tabular, so 0.25 is as wide as 0.75 and one text of each pattern is enough. */
static double pattern_width(const Ruler *ruler, const char *string)
{
    g_autofree char *pattern =
        g_strdelimit(g_strdup(string != NULL ? string : ""), "123456789", '0');
    double *width = g_hash_table_lookup(ruler->widths, pattern);
    if (width == NULL) {
        width = g_new(double, 1);
        *width = jt_grid_text_width(ruler->text, pattern);
        g_hash_table_insert(ruler->widths, g_steal_pointer(&pattern), width);
    }
    return *width;
}

static void grow(Ruler *ruler, double *size, double needed)
{
    ruler->has_grown |= needed > *size;
    *size = fmax(*size, needed);
}

static void measure_cell(Ruler *ruler, gsize column, JtGridCell cell)
{
    JtGridColumnNeeds *needs = &ruler->needs->columns[jt_grid_slot(ruler->needs, column)];
    const double whole = pattern_width(ruler, cell.text);
    if (cell.state == JT_GRID_CELL_TEXT) {
        needs->has_text = TRUE;
        ruler->has_grown |= whole > needs->text.whole;
        if (whole > needs->text.word)
            jt_grid_extent_include(&needs->text, ruler->text, cell.text);
    } else if (cell.state == JT_GRID_CELL_NUMBER) {
        const double tail = pattern_width(ruler, jt_grid_find_tail(cell.text));
        grow(ruler, &needs->head, whole - tail);
        grow(ruler, &needs->tail, tail);
    } else {
        grow(ruler, &needs->other, fmin(whole, 11 * ruler->needs->row_height));
    }
    g_free(cell.text);
}

static void measure_total(Ruler *ruler, JtGridCell total)
{
    g_autofree char *text = jt_grid_sign_total(ruler->model, total);
    grow(ruler, &ruler->needs->total_width, pattern_width(ruler, text) + PADDED);
    g_free(total.text);
}

static void measure_row(Ruler *ruler, gsize row, gsize first, gsize end)
{
    const JtGridModel *model = ruler->model;
    for (gsize column = first; column < end; column++)
        measure_cell(ruler, column, model->cell(model, row, column));
    if (model->total != NULL && (row == 0 || model->columns.count <= MOST_SUMMED_COLUMNS))
        measure_total(ruler, model->total(model, row));
}

static void measure_sample(Ruler *ruler)
{
    const JtGridModel *model = ruler->model;
    const gsize n = ruler->needs->n_columns;
    for (gsize row = 0; row < model->rows.count;
         row += row < JT_GRID_MEASURED_ROWS ? 1 : 1 + model->rows.count / SAMPLED_ROWS)
        measure_row(ruler, row, 0, n);
    if (model->column_total == NULL)
        return;
    /* No count is longer than its column's total, so those that were not sampled fit too. */
    for (gsize column = 0; column < n; column++)
        measure_cell(ruler, column, model->column_total(model, column));
    measure_cell(ruler, model->widest_column, model->column_total(model, model->widest_column));
}

static void measure_view(Ruler *ruler, const JtGrid *self)
{
    if (self->layout.n_folds == 0 || self->is_folded ||
        (self->model->rows.count <= JT_GRID_MEASURED_ROWS &&
         self->model->columns.count <= JT_GRID_MEASURED_COLUMNS))
        return;
    const JtGridView view = jt_grid_view(self, 0);
    /* The grid may be about to grow, as it does when it is first shown. */
    const gsize end = MIN(view.first.row + JT_GRID_MEASURED_ROWS, self->model->rows.count);
    for (gsize row = view.first.row; row < end; row++)
        measure_row(ruler, row, view.first.column,
                    MIN(view.first.column + JT_GRID_MEASURED_COLUMNS, self->model->columns.count));
}

static JtGridExtent measure_labels(PangoLayout *text, const JtGridBand *band)
{
    JtGridExtent extent = {0};
    g_autoptr(GPtrArray) labels = jt_grid_sample_labels(band);
    for (guint i = 0; i < labels->len; i++)
        jt_grid_extent_include(&extent, text, labels->pdata[i]);
    return extent;
}

static JtGridExtent measure_bold(PangoLayout *text, const char *string)
{
    JtGridExtent extent = {0};
    jt_grid_set_bold(text, TRUE);
    jt_grid_extent_include(&extent, text, string);
    jt_grid_set_bold(text, FALSE);
    return extent;
}

static void measure_column_headings(const Ruler *ruler)
{
    const JtGridHeader *header = &ruler->model->columns;
    JtGridNeeds *needs = ruler->needs;
    if (header->depth == 0)
        return;
    if (jt_grid_is_list(ruler->model)) {
        for (guint i = 0; i < needs->n_columns; i++)
            needs->columns[i].label =
                measure_bold(ruler->text, jt_grid_band_label(&header->bands[header->depth - 1], i));
        return;
    }
    JtGridExtent *shared = &needs->columns[0].label;
    for (guint i = 0; i < header->depth; i++) {
        const JtGridExtent labels = measure_labels(ruler->text, &header->bands[i]);
        const double span = (double)header->bands[i].span;
        *shared = (JtGridExtent){fmax(shared->whole, labels.whole / span),
                                 fmax(shared->halved, labels.halved / span),
                                 fmax(shared->word, labels.word / span)};
        needs->lone_column = fmax(needs->lone_column, labels.word + CENTRED);
        needs->column_title =
            fmax(needs->column_title, measure_bold(ruler->text, header->bands[i].title).whole);
    }
    needs->lone_column = fmin(needs->lone_column, 7 * needs->row_height);
}

static void measure_row_heading(const Ruler *ruler, guint depth)
{
    const JtGridModel *model = ruler->model;
    const JtGridBand *band = &model->rows.bands[depth];
    JtGridNeeds *needs = ruler->needs;
    const double most = (jt_grid_is_list(model) ? 11 : 7) * needs->row_height;
    const JtGridExtent title = measure_bold(ruler->text, band->title);
    JtGridExtent label = measure_labels(ruler->text, band);
    if (model->column_total != NULL && model->rows.depth == 1)
        jt_grid_extent_include(&label, ruler->text, _("Total"));
    /* A line of the title fits the band upright. A list has the one title, which stays level. */
    const double least = jt_grid_is_list(model) && model->rows.depth == 1
                             ? title.halved
                             : 1.2 * needs->row_height - TIGHT;
    const double widths[JT_GRID_N_STAGES] = {
        [JT_GRID_ROOMY] = fmax(label.whole, title.whole),
        [JT_GRID_TITLES_WRAPPED] = fmax(label.whole, title.halved),
        [JT_GRID_TITLES_UPRIGHT] = label.whole,
        [JT_GRID_LABELS_HALVED] = label.halved,
        [JT_GRID_LABELS_IN_WORDS] = fmax(label.word, 0.7 * label.halved)};
    for (guint stage = 0; stage < JT_GRID_N_STAGES; stage++)
        needs->bands[stage][depth] = ceil(fmin(fmax(widths[stage], least), most) +
                                          (stage == JT_GRID_ROOMY ? PADDED - 2 : TIGHT));
    needs->titles[depth] = title;
    needs->labels[depth] = label;
}

static void size_column(const JtGridModel *model, double line, JtGridColumnNeeds *column)
{
    const double figures = fmax(column->head + column->tail, column->other);
    const double label = fmin(column->label.whole, (jt_grid_is_list(model) ? 8 : 5) * line);
    const double words = fmin(fmax(column->label.word, 0.7 * column->label.halved), 7 * line);
    /* Counts are short and come in many columns, so they may give up some of their padding. */
    const double padded = model->is_counts     ? fmin(figures + PADDED, 1.5 * figures + 2)
                          : model->is_editable ? fmax(figures + PADDED, 1.9 * line)
                                               : figures + TIGHT;
    column->least = ceil(fmax(fmax(padded, fmin(column->text.halved, 9 * line) + TIGHT),
                              fmax(words + (column->has_text ? TIGHT : CENTRED), 1.5 * line)));
    const double content = fmax(figures, fmin(column->text.whole, 16 * line));
    column->natural = ceil(fmax(fmax(fmax(content, label) + PADDED, 1.9 * line), column->least));
}

/* The columns of a crosstab look alike; those of a list each fit their own. */
static void size_columns(const JtGridModel *model, JtGridNeeds *needs)
{
    for (guint i = 0; i < needs->n_columns; i++) {
        if (needs->are_alike && i > 0)
            needs->columns[i] = needs->columns[0];
        else
            size_column(model, needs->row_height, &needs->columns[i]);
    }
}

static void measure_total_heading(Ruler *ruler)
{
    const JtGridModel *model = ruler->model;
    /* Room for the usual sums keeps the columns still while cells are typed. */
    const char *usual = model->is_counts ? "" : model->is_editable ? "0.000 ✓" : "0.0000";
    double widest = fmax(pattern_width(ruler, usual),
                         pattern_width(ruler, model->is_counts ? _("Total") : _("Sum")));
    if (model->column_total != NULL) {
        const JtGridCell total = model->column_total(model, model->columns.count);
        widest = fmax(widest, measure_bold(ruler->text, total.text).whole);
        g_free(total.text);
    }
    grow(ruler, &ruler->needs->total_width, widest + PADDED + 2);
}

void jt_grid_measure_content(JtGrid *self)
{
    g_auto(Ruler) ruler = make_ruler(self);
    const JtGridModel *model = self->model;
    int line = 0;
    jt_grid_text_width(ruler.text, "0");
    pango_layout_get_pixel_size(ruler.text, NULL, &line);
    self->needs = (JtGridNeeds){.line = line, .row_height = round(line * 1.62)};
    gtk_widget_queue_resize(GTK_WIDGET(self));
    if (!jt_grid_has_cells(self)) {
        self->layout = self->natural = (JtGridLayout){.row_height = self->needs.row_height};
        return;
    }
    self->needs.n_columns = (guint)MIN(model->columns.count, JT_GRID_MEASURED_COLUMNS);
    self->needs.are_alike =
        model->columns.count > JT_GRID_MEASURED_COLUMNS || !jt_grid_is_list(model);
    measure_sample(&ruler);
    measure_view(&ruler, self);
    measure_column_headings(&ruler);
    for (guint i = 0; i < model->rows.depth; i++)
        measure_row_heading(&ruler, i);
    if (model->total != NULL)
        measure_total_heading(&ruler);
    size_columns(model, &self->needs);
    self->natural = jt_grid_lay_out(self, -1);
    const int width = gtk_widget_get_width(GTK_WIDGET(self));
    self->layout = width > 0 ? jt_grid_lay_out(self, width) : self->natural;
}

gboolean jt_grid_measure_view(JtGrid *self)
{
    g_auto(Ruler) ruler = make_ruler(self);
    measure_view(&ruler, self);
    if (ruler.has_grown) {
        size_columns(self->model, &self->needs);
        self->natural = jt_grid_lay_out(self, -1);
    }
    return ruler.has_grown;
}
