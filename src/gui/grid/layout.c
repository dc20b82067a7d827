/* Fits a grid to a width. Headings wrap, turn upright or stack before any is shortened, and no
 * column is narrower than its numbers. */
#include "gui/grid/private.h"

enum {
    LEAST_STACKED = 3, /* fewer variables down the side always have a band each */
    PREVIEW_ROWS = 16, /* of a folded grid that is too large to show whole */
};

/* The share of the width that the row headings leave to cells that do not all fit. */
static const double CELLS_SHARE = 0.4;

static double sum_bands(const JtGrid *self, JtGridStage stage, guint first)
{
    double sum = 0;
    for (guint i = first; i < self->model->rows.depth; i++)
        sum += self->needs.bands[stage][i];
    return sum;
}

static double sum_columns(const JtGridNeeds *needs, gsize first, gsize end, gboolean is_least)
{
    double sum = 0;
    for (gsize i = first; i < (needs->are_alike ? first + 1 : end); i++) {
        const JtGridColumnNeeds *column = &needs->columns[jt_grid_slot(needs, i)];
        sum += is_least ? column->least : column->natural;
    }
    return needs->are_alike ? sum * (double)(end - first) : sum;
}

static double least_cells(const JtGrid *self)
{
    return sum_columns(&self->needs, 0, self->model->columns.count, TRUE);
}

/* The least that leaves the row headings legible. */
static double least_header(const JtGrid *self)
{
    const double words = sum_bands(self, JT_GRID_LABELS_IN_WORDS, 0);
    return self->model->rows.depth >= LEAST_STACKED ? fmin(words, 8 * self->needs.row_height)
                                                    : words;
}

/* The least that shows any one column whole. Texts can wrap further. */
static double least_column(const JtGridNeeds *needs)
{
    double widest = needs->lone_column;
    for (guint i = 0; i < needs->n_columns; i++)
        widest = fmax(widest, needs->columns[i].has_text ? 0 : needs->columns[i].least);
    return widest;
}

static double find_unscrolled_width(const JtGrid *self, double total_width)
{
    const double cells = least_cells(self);
    const double shared = fmax(cells / CELLS_SHARE, least_header(self) + cells + total_width);
    return ceil(fmin(sum_bands(self, JT_GRID_LABELS_HALVED, 0) + cells + total_width, shared));
}

int jt_grid_find_unscrolled_width(const JtGrid *self)
{
    const double total_width = self->model->is_editable ? self->needs.total_width : 0;
    return (int)fmin(find_unscrolled_width(self, total_width), JT_GRID_LARGEST_REQUEST);
}

/* Sums that check what is typed always stay. Those of a result give way before any of its headings.
 * Totals of counts do so where that spares scrolling, or leaves room for a second column. */
static double choose_total_width(const JtGrid *self, double width)
{
    const JtGridModel *model = self->model;
    const double total = self->needs.total_width;
    const JtGridStage stage = model->is_counts ? JT_GRID_LABELS_HALVED : JT_GRID_TITLES_WRAPPED;
    if ((model->is_editable && !model->is_counts) ||
        sum_bands(self, stage, 0) + least_cells(self) + total <= width)
        return total;
    if (!model->is_counts || self->is_folded ||
        (!model->is_editable && find_unscrolled_width(self, 0) <= width))
        return 0;
    const double cells = fmin(2 * least_column(&self->needs), least_cells(self));
    return least_header(self) + cells + total <= width ? total : 0;
}

static gboolean stack_bands(const JtGrid *self, double room, JtGridLayout *layout)
{
    const JtGridNeeds *needs = &self->needs;
    const guint depth = self->model->rows.depth;
    double title = 0;
    double label = 0;
    for (guint n = 1; n <= depth; n++) {
        title = fmax(title, needs->titles[n - 1].whole);
        label = fmax(label, needs->labels[n - 1].whole);
        const double wanted = ceil(title + label + 3 * JT_GRID_PADDING);
        const double left = floor(room - sum_bands(self, JT_GRID_LABELS_HALVED, n));
        if (n < 2 || (left < fmin(wanted, 7 * needs->row_height) && n < depth))
            continue;
        layout->n_stacked = n;
        layout->band_width[0] = fmax(fmin(wanted, left), 0);
        layout->stacked_label_width = fmin(label + JT_GRID_PADDING + JT_GRID_LABEL_GAP,
                                           layout->band_width[0] * (left < wanted ? 0.5 : 1));
        for (guint i = n; i < depth; i++)
            layout->band_width[i] = needs->bands[JT_GRID_LABELS_HALVED][i];
        return TRUE;
    }
    return FALSE;
}

static void size_bands(const JtGrid *self, double room, JtGridLayout *layout)
{
    const guint depth = self->model->rows.depth;
    JtGridStage stage = JT_GRID_ROOMY;
    while (stage < JT_GRID_LABELS_IN_WORDS && sum_bands(self, stage, 0) > room)
        stage++;
    const double least = sum_bands(self, stage, 0);
    if (least <= room || depth < LEAST_STACKED || !stack_bands(self, room, layout)) {
        /* What is left over goes towards the stage before, unless that would not set titles level.
         */
        const JtGridStage before =
            stage == JT_GRID_ROOMY || stage == JT_GRID_TITLES_UPRIGHT ? stage : stage - 1;
        const double slack = sum_bands(self, before, 0) - least;
        const double kept = slack > 0 ? fmax(room - least, 0) / slack : 0;
        const double shrink = least > room ? fmax(room, 0) / least : 1;
        for (guint i = 0; i < depth; i++) {
            const double narrow = self->needs.bands[stage][i];
            layout->band_width[i] =
                floor(narrow * shrink + (self->needs.bands[before][i] - narrow) * kept);
        }
    }
    for (guint i = 0; i < depth; i++)
        layout->header_width += layout->band_width[i];
    /* A title stays level while it takes about three lines. */
    for (guint i = layout->n_stacked; i < depth; i++)
        layout->has_upright_titles |=
            self->needs.titles[i].word > jt_grid_text_room(layout->band_width[i], FALSE) ||
            self->needs.titles[i].halved > 1.5 * jt_grid_text_room(layout->band_width[i], FALSE);
}

/* The columns fill the room, but none gets less than its least. */
static void spread(const JtGridNeeds *needs, gsize first, gsize end, double room,
                   JtGridLayout *layout)
{
    const double least = sum_columns(needs, first, end, TRUE);
    const double natural = sum_columns(needs, first, end, FALSE);
    const double kept = natural > least ? CLAMP((room - least) / (natural - least), 0, 1) : 0;
    const double spare = fmax(room - natural, 0) / (double)(end - first);
    for (gsize i = first; i < MIN(end, needs->n_columns); i++) {
        const JtGridColumnNeeds *column = &needs->columns[i];
        layout->width[i] = column->least + (column->natural - column->least) * kept + spare;
    }
}

/* Numbers that have to be scrolled through anyway come in whole columns. */
static void size_scrolled_columns(const JtGrid *self, double room, JtGridLayout *layout)
{
    const JtGridNeeds *needs = &self->needs;
    const JtGridColumnNeeds *first = &needs->columns[0];
    const double in_view =
        fmin(fmax(round(room / first->natural), 2), fmax(floor(room / first->least), 1));
    for (guint i = 0; i < needs->n_columns; i++)
        layout->width[i] =
            fmax(needs->are_alike ? room / in_view : fmin(needs->columns[i].natural, room),
                 needs->columns[i].least);
}

/* Folds are about equally wide, and part no group of columns that would fit into one. */
static void fold_crosstab(const JtGrid *self, double room, JtGridLayout *layout)
{
    const JtGridHeader *header = &self->model->columns;
    const double least = fmax(self->needs.columns[0].least, self->needs.lone_column);
    const gsize most = (gsize)CLAMP(floor(room / least), 1, JT_GRID_MEASURED_COLUMNS);
    gsize span = 1;
    for (guint i = header->depth; i-- > 0 && header->bands[i].span <= most;)
        span = header->bands[i].span;
    const double groups = (double)header->count / (double)span;
    const double folds = ceil(groups / floor((double)most / (double)span));
    const gsize across = span * (gsize)ceil(groups / folds);
    for (guint i = 0; i < layout->n_widths; i++)
        layout->width[i] = fmax(room / (double)across, self->needs.columns[0].least);
    layout->n_folds = header->count <= JT_GRID_MEASURED_COLUMNS ? (guint)folds : 1;
    for (guint fold = 1; fold <= layout->n_folds; fold++)
        layout->fold_start[fold] = MIN(fold * across, header->count);
}

/* A text takes a new fold sooner than it wraps. */
static void fold_list(const JtGrid *self, double room, JtGridLayout *layout)
{
    const JtGridNeeds *needs = &self->needs;
    layout->n_folds = 0;
    for (gsize first = 0, end = 0; first < needs->n_columns; first = end) {
        for (double used = 0; end < needs->n_columns; end++) {
            const JtGridColumnNeeds *column = &needs->columns[end];
            used += column->has_text ? column->natural : column->least;
            if (used > room && end > first)
                break;
        }
        spread(needs, first, end, room, layout);
        if (end == first + 1 && needs->columns[first].has_text)
            layout->width[first] = fmax(room, needs->row_height);
        layout->fold_start[++layout->n_folds] = end;
    }
}

static void size_widths(const JtGrid *self, double width, JtGridLayout *layout)
{
    const JtGridNeeds *needs = &self->needs;
    layout->total_width = choose_total_width(self, width);
    const double cells = least_cells(self);
    const double share =
        fmin(CELLS_SHARE * width, width - layout->total_width - least_header(self));
    const double wanted = width >= find_unscrolled_width(self, layout->total_width)
                              ? cells
                              : fmin(cells, fmax(share, least_column(needs)));
    size_bands(self, width - layout->total_width - wanted, layout);
    const double room = width - layout->header_width - layout->total_width;
    if (cells <= room && (!self->is_folded || self->model->columns.count <= needs->n_columns))
        spread(needs, 0, self->model->columns.count, room, layout);
    else if (!self->is_folded)
        size_scrolled_columns(self, room, layout);
    else if (needs->are_alike)
        fold_crosstab(self, room, layout);
    else
        fold_list(self, room, layout);
}

static double height_of(const JtGridNeeds *needs, guint lines)
{
    return needs->row_height + (lines - 1) * needs->line;
}

static guint count_label_lines(PangoLayout *text, const JtGridBand *band, double room)
{
    g_autoptr(GPtrArray) labels = jt_grid_sample_labels(band);
    guint lines = 1;
    for (guint i = 0; i < labels->len; i++)
        lines = MAX(lines, jt_grid_count_lines(text, labels->pdata[i], room));
    return lines;
}

static guint count_cell_lines(const JtGrid *self, PangoLayout *text, guint column, double width)
{
    const JtGridModel *model = self->model;
    const double room = jt_grid_text_room(width, FALSE);
    guint lines = 1;
    for (gsize row = 0; self->needs.columns[column].text.whole > room &&
                        row < MIN(model->rows.count, JT_GRID_MEASURED_ROWS);
         row++) {
        const JtGridCell cell = model->cell(model, row, column);
        lines = MAX(lines, jt_grid_count_lines(text, cell.text, room));
        g_free(cell.text);
    }
    return lines;
}

static void size_rows(const JtGrid *self, PangoLayout *text, JtGridLayout *layout)
{
    const JtGridHeader *header = &self->model->rows;
    const JtGridNeeds *needs = &self->needs;
    double least = needs->row_height;
    for (guint i = 0; i < header->depth; i++) {
        const double room = jt_grid_text_room(layout->band_width[i], FALSE);
        const guint own = i < layout->n_stacked ? i + 1
                          : needs->labels[i].whole > room
                              ? count_label_lines(text, &header->bands[i], room)
                              : 1;
        layout->band_height[i] = height_of(needs, own);
        /* A label may run on beside the other rows of its group. */
        least = fmax(least, ceil(layout->band_height[i] / (double)header->bands[i].span));
    }
    for (guint fold = 0; fold < layout->n_folds; fold++) {
        guint lines = 1;
        for (gsize i = layout->fold_start[fold];
             i < MIN(layout->fold_start[fold + 1], layout->n_widths); i++)
            lines = MAX(lines, count_cell_lines(self, text, (guint)i, layout->width[i]));
        layout->fold_row_height[fold] = fmax(least, height_of(needs, lines));
        layout->row_height = fmax(layout->row_height, layout->fold_row_height[fold]);
    }
}

static double find_row_titles_height(const JtGrid *self, PangoLayout *text,
                                     const JtGridLayout *layout)
{
    const JtGridNeeds *needs = &self->needs;
    double height = needs->row_height;
    for (guint i = layout->n_stacked; i < self->model->rows.depth; i++) {
        const double width = layout->band_width[i];
        const JtGridExtent title = needs->titles[i];
        const gboolean is_halved =
            title.whole > 4 * needs->row_height && width >= 2.2 * needs->line;
        const double upright = fmin(is_halved ? title.halved : title.whole, 9 * needs->row_height);
        height =
            fmax(height,
                 layout->has_upright_titles
                     ? upright + JT_GRID_PADDING + JT_GRID_LABEL_GAP + 1
                     : height_of(needs, jt_grid_count_lines(text, self->model->rows.bands[i].title,
                                                            jt_grid_text_room(width, FALSE))));
    }
    return height;
}

static guint count_heading_lines(const JtGrid *self, PangoLayout *text, const JtGridLayout *layout,
                                 const JtGridBand *band)
{
    guint lines = 1;
    jt_grid_set_bold(text, band->title == NULL);
    if (self->needs.are_alike) {
        const gsize span = MIN(band->span, layout->n_folds > 1 ? 1 : layout->fold_start[1]);
        return count_label_lines(text, band,
                                 jt_grid_text_room(floor(layout->width[0] * (double)span), TRUE));
    }
    for (guint i = 0; i < layout->n_widths; i++) {
        const double room =
            jt_grid_text_room(floor(layout->width[i]), !self->needs.columns[i].has_text);
        lines = MAX(lines, jt_grid_count_lines(text, jt_grid_band_label(band, i), room));
    }
    return lines;
}

static void size_header(const JtGrid *self, PangoLayout *text, double width, JtGridLayout *layout)
{
    const JtGridHeader *header = &self->model->columns;
    const JtGridNeeds *needs = &self->needs;
    layout->has_corner_titles = header->depth > 2 && self->model->rows.depth > 1 &&
                                needs->column_title + 2 * JT_GRID_PADDING <= layout->header_width;
    /* Many lines of headings close up, to leave room for the cells. */
    const double saved = header->depth > 3 ? floor(0.2 * needs->row_height) : 0;
    double bands = 0;
    for (guint i = 0; i < header->depth; i++)
        bands += layout->heading_height[i] =
            height_of(needs, count_heading_lines(self, text, layout, &header->bands[i])) - saved;
    jt_grid_set_bold(text, TRUE);
    layout->row_titles_height = find_row_titles_height(self, text, layout);
    if (layout->has_corner_titles) {
        const gboolean are_all_stacked = layout->n_stacked == self->model->rows.depth;
        layout->header_height = bands + (are_all_stacked ? 0 : layout->row_titles_height);
        return;
    }
    g_autofree char *titles = jt_grid_join_titles(header);
    const double room = jt_grid_text_room(width - layout->header_width - layout->total_width, TRUE);
    if (*titles != '\0')
        bands +=
            height_of(needs, jt_grid_count_lines(text, titles, room)) - 0.2 * needs->row_height;
    layout->header_height = round(fmax(bands, layout->row_titles_height));
    if (*titles == '\0' && header->depth == 1)
        layout->row_titles_height = layout->heading_height[0] = layout->header_height;
}

/* A grid that would fill several screens shows only its beginning. */
static void limit_folds(const JtGrid *self, JtGridLayout *layout)
{
    const JtGridModel *model = self->model;
    const double most = JT_GRID_MEASURED_ROWS * self->needs.row_height;
    if (jt_grid_layout_height(layout) <= most &&
        layout->fold_start[layout->n_folds] == model->columns.count)
        return;
    if (self->needs.are_alike)
        layout->n_folds = 1;
    const double stack = layout->n_stacked > 0 ? layout->band_height[layout->n_stacked - 1] : 0;
    layout->n_rows =
        MIN(model->rows.count, (gsize)fmax(PREVIEW_ROWS, ceil(stack / layout->row_height)));
    while (layout->n_rows > 1 && jt_grid_layout_height(layout) > most)
        layout->n_rows--;
}

JtGridLayout jt_grid_lay_out(const JtGrid *self, double width)
{
    const JtGridModel *model = self->model;
    const JtGridNeeds *needs = &self->needs;
    JtGridLayout layout = {.footer_height = model->column_total != NULL ? needs->row_height : 0,
                           .n_widths = needs->n_columns,
                           .n_rows = model->rows.count,
                           .n_folds = 1,
                           .fold_start = {0, model->columns.count}};
    if (width < 0)
        width = sum_bands(self, JT_GRID_ROOMY, 0) +
                sum_columns(needs, 0, model->columns.count, FALSE) + needs->total_width;
    size_widths(self, width, &layout);
    g_autoptr(PangoLayout) text = jt_grid_new_text(self);
    size_rows(self, text, &layout);
    size_header(self, text, width, &layout);
    if (self->is_folded)
        limit_folds(self, &layout);
    return layout;
}
