#include "gui/grid/private.h"

enum {
    SAMPLED_ROWS = 48
};

PangoLayout *jt_grid_new_text(JtGrid *self)
{
    PangoLayout *text = gtk_widget_create_pango_layout(GTK_WIDGET(self), NULL);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
    pango_layout_set_attributes(text, attributes);
    pango_layout_set_ellipsize(text, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(text, TRUE);
    return text;
}

double jt_grid_text_width(PangoLayout *text, const char *string)
{
    int width = 0;
    pango_layout_set_width(text, -1);
    pango_layout_set_text(text, string != NULL ? string : "", -1);
    pango_layout_get_pixel_size(text, &width, NULL);
    return width;
}

/* Fractions line up on their stroke, and decimals on their point. */
static const char *find_tail(const char *number)
{
    return strpbrk(number, ".,/%");
}

double jt_grid_tail_width(PangoLayout *text, const char *number)
{
    return jt_grid_text_width(text, find_tail(number));
}

void jt_grid_set_bold(PangoLayout *text, gboolean is_bold)
{
    PangoFontDescription *bold = is_bold ? pango_font_description_from_string("Bold") : NULL;
    pango_layout_set_font_description(text, bold);
    pango_font_description_free(bold);
}

static double bold_width(PangoLayout *text, const char *string)
{
    jt_grid_set_bold(text, TRUE);
    const double width = jt_grid_text_width(text, string);
    jt_grid_set_bold(text, FALSE);
    return width;
}

static double widest_label(PangoLayout *text, const JtGridBand *band)
{
    double widest = 0;
    for (guint i = 0; i < band->labels->len; i += 1 + band->labels->len / SAMPLED_ROWS)
        widest = fmax(widest, jt_grid_text_width(text, band->labels->pdata[i]));
    return fmax(widest, jt_grid_text_width(text, band->labels->pdata[band->labels->len - 1]));
}

/* Figures are tabular, so 0.25 is as wide as 0.75 and one text of each pattern is enough. */
static double pattern_width(PangoLayout *text, GHashTable *widths, const char *string)
{
    g_autofree char *pattern =
        g_strdelimit(g_strdup(string != NULL ? string : ""), "123456789", '0');
    double *width = g_hash_table_lookup(widths, pattern);
    if (width == NULL) {
        width = g_new(double, 1);
        *width = jt_grid_text_width(text, pattern);
        g_hash_table_insert(widths, g_steal_pointer(&pattern), width);
    }
    return *width;
}

static void measure_cell(JtGridLayout *layout, PangoLayout *text, GHashTable *widths, guint slot,
                         JtGridCell cell)
{
    const double after =
        cell.state == JT_GRID_CELL_NUMBER ? pattern_width(text, widths, find_tail(cell.text)) : 0;
    layout->head[slot] = fmax(layout->head[slot], pattern_width(text, widths, cell.text) - after);
    layout->tail[slot] = fmax(layout->tail[slot], after);
    g_free(cell.text);
}

/* Its columns are different quantities, where those of a crosstab are levels. */
static gboolean is_list(const JtGridModel *model)
{
    return model->columns.depth == 0 || model->columns.bands[0].title == NULL;
}

static void measure_column(JtGrid *self, PangoLayout *text, GHashTable *widths, guint slot)
{
    const JtGridModel *model = self->model;
    JtGridLayout *layout = &self->natural;
    const gsize column =
        slot == 0 && model->widest_column >= JT_GRID_MEASURED_COLUMNS ? model->widest_column : slot;
    const gsize step =
        1 + model->rows.count / (model->columns.count > 8 ? SAMPLED_ROWS / 4 : SAMPLED_ROWS);
    for (gsize row = 0; row < model->rows.count; row += step)
        measure_cell(layout, text, widths, slot, model->cell(model, row, column));
    /* No count is longer than its column's total, so those that were not sampled fit too. */
    if (model->column_total != NULL)
        measure_cell(layout, text, widths, slot, model->column_total(model, column));
    const double content = layout->head[slot] + layout->tail[slot];
    double label = 0;
    if (model->columns.depth > 0) {
        const JtGridBand *band = &model->columns.bands[model->columns.depth - 1];
        label = bold_width(text, band->labels->pdata[column % band->labels->len]);
    }
    const double line = layout->row_height;
    const double padded = content + 2 * JT_GRID_PADDING + 2;
    /* Counts are short and come in many columns, so they may give up some of their padding. */
    const double least = model->is_counts ? fmax(fmin(padded, 1.5 * content + 2), 1.5 * line)
                                          : fmax(padded, 1.9 * line);
    layout->least_width = fmax(layout->least_width, least);
    layout->width[slot] =
        CLAMP(fmax(content, fmin(label, (is_list(model) ? 8 : 5) * line)) + 2 * JT_GRID_PADDING + 2,
              1.9 * line, 12 * line);
}

/* The columns of a crosstab look alike; those of a list each fit their own. */
static void even_out(JtGridLayout *layout)
{
    for (guint pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < layout->n_widths; i++) {
            layout->width[0] = layout->width[i] = fmax(layout->width[0], layout->width[i]);
            layout->head[0] = layout->head[i] = fmax(layout->head[0], layout->head[i]);
            layout->tail[0] = layout->tail[i] = fmax(layout->tail[0], layout->tail[i]);
        }
    }
}

static void measure_headers(JtGrid *self, PangoLayout *text)
{
    const JtGridModel *model = self->model;
    JtGridLayout *layout = &self->natural;
    layout->header_height = 0;
    for (guint i = 0; i < model->columns.depth; i++)
        layout->header_height +=
            layout->row_height * (model->columns.bands[i].title != NULL && i == 0 ? 1.8 : 1);
    if (jt_grid_has_deep_columns(model))
        layout->header_height = layout->row_height * (model->columns.depth + 1);
    layout->header_height = round(fmax(layout->header_height, layout->row_height));
    for (guint i = 0; i < model->rows.depth; i++) {
        const JtGridBand *band = &model->rows.bands[i];
        const double most = (is_list(model) ? 11 : 7) * layout->row_height;
        const gboolean holds_total = model->column_total != NULL && model->rows.depth == 1;
        const double label = fmax(fmin(widest_label(text, band), most),
                                  holds_total ? jt_grid_text_width(text, _("Total")) : 0);
        layout->band_width[i] =
            ceil(fmax(label, fmin(bold_width(text, band->title), most)) + 2 * JT_GRID_PADDING);
        layout->least_band_width[i] =
            fmin(layout->band_width[i],
                 ceil(fmax(label + JT_GRID_PADDING + JT_GRID_LABEL_GAP, 1.6 * layout->row_height)));
        layout->header_width += layout->band_width[i];
    }
    layout->footer_height = model->column_total != NULL ? layout->row_height : 0;
    if (model->total != NULL) {
        const JtGridCell total = model->column_total != NULL
                                     ? model->column_total(model, model->columns.count)
                                     : model->total(model, 0);
        const char *usual = model->is_counts ? "" : model->is_editable ? "0.000 ✓" : "0.0000";
        const double widest =
            model->is_counts ? bold_width(text, total.text) : jt_grid_text_width(text, total.text);
        const double heading = jt_grid_text_width(text, model->is_counts ? _("Total") : _("Sum"));
        layout->total_width =
            fmax(fmax(widest, heading), jt_grid_text_width(text, usual)) + 2 * JT_GRID_PADDING + 4;
        g_free(total.text);
    }
}

void jt_grid_measure_content(JtGrid *self)
{
    g_autoptr(PangoLayout) text = jt_grid_new_text(self);
    int line = 0;
    jt_grid_text_width(text, "0");
    pango_layout_get_pixel_size(text, NULL, &line);
    self->natural = (JtGridLayout){.row_height = round(line * 1.62)};
    if (self->model == NULL || self->model->rows.count == 0 || self->model->columns.count == 0)
        return;
    const JtGridHeader *columns = &self->model->columns;
    self->natural.n_widths = (guint)MIN(columns->count, JT_GRID_MEASURED_COLUMNS);
    g_autoptr(GHashTable) widths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint column = 0; column < self->natural.n_widths; column++)
        measure_column(self, text, widths, column);
    if (columns->count > JT_GRID_MEASURED_COLUMNS || !is_list(self->model))
        even_out(&self->natural);
    measure_headers(self, text);
    self->layout = self->natural;
}

/* How much the row headers can give up before any of their labels is shortened. */
static double title_slack(const JtGridLayout *layout, guint depth)
{
    double slack = 0;
    for (guint i = 0; i < depth; i++)
        slack += layout->band_width[i] - layout->least_band_width[i];
    return slack;
}

/* The titles give way first, and then the labels. */
static void narrow_row_headers(JtGridLayout *layout, guint depth, double room)
{
    const double excess = layout->header_width - room;
    if (excess <= 0 || depth == 0)
        return;
    const double slack = title_slack(layout, depth);
    const double kept = excess < slack ? 1 - excess / slack : 0;
    const double shrink = fmin(fmax(room, 0) / (layout->header_width - slack), 1);
    layout->header_width = 0;
    for (guint i = 0; i < depth; i++) {
        const double least = layout->least_band_width[i];
        layout->band_width[i] = floor(least * shrink + (layout->band_width[i] - least) * kept);
        layout->header_width += layout->band_width[i];
    }
}

static void fit(const JtGrid *self, double width, JtGridLayout *layout)
{
    const JtGridModel *model = self->model;
    *layout = self->natural;
    const double cells = jt_grid_column_x(layout, model->columns.count);
    const double least_cells = layout->least_width * (double)model->columns.count;
    const double least_all =
        layout->header_width - title_slack(layout, model->rows.depth) + least_cells;
    /* The sums of a result give way before any of its cells has to be scrolled to. Totals of counts
     * do so only where that spares all scrolling. */
    if (!model->is_editable &&
        (model->is_counts ? least_all <= width && least_all + layout->total_width > width
                          : layout->header_width + cells + layout->total_width > width))
        layout->total_width = 0;
    /* Deep row headers give way, so that a column or two of cells is always in view. */
    const gboolean can_show_all = least_all + layout->total_width <= width;
    const double wanted = model->is_counts ? fmin(cells, least_cells) : cells;
    narrow_row_headers(layout, model->rows.depth,
                       width - layout->total_width -
                           (model->is_counts && can_show_all ? wanted : fmin(wanted, 0.4 * width)));
    /* Counts that have to be scrolled through anyway keep their labels, and show whole columns. */
    const double room = width - layout->header_width - layout->total_width;
    if (model->is_counts && least_cells > room) {
        const double in_view = fmin(fmax(round(room / layout->width[0]), 2),
                                    fmax(floor(room / layout->least_width), 1));
        for (guint i = 0; i < layout->n_widths; i++)
            layout->width[i] = fmax(room / in_view, layout->least_width);
        return;
    }
    /* Columns fill the room. Levels are shortened before any has to be scrolled to, but the
     * headings of a list would no longer tell its columns apart. */
    const double spare = is_list(model) ? fmax(room - cells, 0) : room - cells;
    for (guint i = 0; i < layout->n_widths; i++)
        layout->width[i] = fmax(layout->width[i] + spare / (double)model->columns.count,
                                fmin(layout->width[i], layout->least_width));
}

void jt_grid_fit(JtGrid *self, double width)
{
    fit(self, width, &self->layout);
}

/* By bisection, since headings and totals give way in several steps. */
int jt_grid_find_unscrolled_width(const JtGrid *self)
{
    int scrolls = 0;
    int fits = JT_GRID_LARGEST_REQUEST;
    while (fits - scrolls > 1) {
        const int width = (scrolls + fits) / 2;
        JtGridLayout layout;
        fit(self, width, &layout);
        const double cells = round(jt_grid_column_x(&layout, self->model->columns.count));
        if (layout.header_width + cells + layout.total_width > width)
            scrolls = width;
        else
            fits = width;
    }
    return fits;
}

/* The totals follow the last row, or stay at the foot of the view. */
double jt_grid_footer_y(JtGrid *self)
{
    const JtGridLayout *layout = &self->layout;
    const double room =
        gtk_widget_get_height(GTK_WIDGET(self)) - layout->header_height - layout->footer_height;
    return layout->header_height +
           CLAMP(room, 0, (double)self->model->rows.count * layout->row_height);
}

double jt_grid_column_x(const JtGridLayout *layout, gsize column)
{
    double x = 0;
    for (guint i = 0; i < MIN(column, layout->n_widths); i++)
        x += layout->width[i];
    return column > layout->n_widths ? x + (double)(column - layout->n_widths) * layout->width[0]
                                     : x;
}

static double scrolled(const JtGrid *self, GtkOrientation orientation)
{
    return self->adjustments[orientation] != NULL
               ? round(gtk_adjustment_get_value(self->adjustments[orientation]))
               : 0;
}

gsize jt_grid_column_at(const JtGrid *self, double x)
{
    const JtGridLayout *layout = &self->layout;
    double rest = x - layout->header_width + scrolled(self, GTK_ORIENTATION_HORIZONTAL);
    gsize column = 0;
    for (; column < layout->n_widths && rest >= layout->width[column]; column++)
        rest -= layout->width[column];
    if (column == layout->n_widths)
        column += (gsize)(rest / layout->width[0]);
    return MIN(column, self->model->columns.count - 1);
}

gsize jt_grid_row_at(const JtGrid *self, double y)
{
    const double row = (y - self->layout.header_height + scrolled(self, GTK_ORIENTATION_VERTICAL)) /
                       self->layout.row_height;
    return MIN((gsize)fmax(row, 0), self->model->rows.count - 1);
}

graphene_rect_t jt_grid_get_cell_bounds(JtGrid *self, gsize row, gsize column)
{
    const JtGridLayout *layout = &self->layout;
    const double left = round(jt_grid_column_x(layout, column));
    return GRAPHENE_RECT_INIT(
        (float)(layout->header_width + left - scrolled(self, GTK_ORIENTATION_HORIZONTAL)),
        (float)(layout->header_height + (double)row * layout->row_height -
                scrolled(self, GTK_ORIENTATION_VERTICAL)),
        (float)(round(jt_grid_column_x(layout, column + 1)) - left), (float)layout->row_height);
}
