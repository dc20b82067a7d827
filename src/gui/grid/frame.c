/* The grid model of a frame of rows, which can be sorted. */
#include "gui/grid/model.h"

typedef struct {
    JtGridModel base;
    JtFrame *frame;
    GArray *order; /* the frame's row for each row shown */
    guint sorted_by;
    int direction; /* 1, −1, or 0 for the frame's own order */
    GPtrArray *row_labels;
    GPtrArray *column_labels;
    guint n_columns; /* of the frame, without empty ones at its end */
} FrameModel;

static JtCell frame_value(const JtGridModel *model, gsize row, gsize column)
{
    const FrameModel *self = (const FrameModel *)model;
    const JtColumn *source = jt_frame_column(self->frame, (guint)column + 1);
    const guint at = g_array_index(self->order, guint, row);
    if (source->texts != NULL)
        return (JtCell){.value = NAN, .text = source->texts->pdata[at]};
    const double number = g_array_index(source->numbers, double, at);
    return isnan(number) ? JT_CELL_EMPTY : (JtCell){.value = number};
}

static JtGridCell frame_cell(const JtGridModel *model, gsize row, gsize column)
{
    const JtColumnType type =
        jt_frame_column(((const FrameModel *)model)->frame, (guint)column + 1)->type;
    const JtCell value = frame_value(model, row, column);
    if (type == JT_COLUMN_TEXT)
        return (JtGridCell){.text = g_strdup(value.text), .state = JT_GRID_CELL_TEXT};
    return (JtGridCell){.text = jt_column_format(type, value.value)};
}

/* A p-value that is held as 0 has no more digits to show. */
static char *frame_remark(const JtGridModel *model, gsize row, gsize column)
{
    if (column == model->columns.count)
        return NULL;
    const JtCell value = frame_value(model, row, column);
    if (value.text != NULL)
        return g_strdup(value.text);
    const JtFrame *frame = ((const FrameModel *)model)->frame;
    return jt_frame_column(frame, (guint)column + 1)->type == JT_COLUMN_P_VALUE && value.value == 0
               ? NULL
               : jt_cell_to_local_text(value);
}

static int compare_rows(gconstpointer a, gconstpointer b, gpointer model)
{
    const FrameModel *self = model;
    const JtColumn *column = jt_frame_column(self->frame, self->sorted_by);
    const guint rows[2] = {*(const guint *)a, *(const guint *)b};
    if (column->texts != NULL)
        return self->direction *
               g_utf8_collate(column->texts->pdata[rows[0]], column->texts->pdata[rows[1]]);
    const double first = g_array_index(column->numbers, double, rows[0]);
    const double second = g_array_index(column->numbers, double, rows[1]);
    if (isnan(first) || isnan(second))
        return (isnan(first) != 0) - (isnan(second) != 0);
    return self->direction * ((first > second) - (first < second));
}

static void arrange(FrameModel *self)
{
    g_array_set_size(self->order, 0);
    for (guint row = 0; row < jt_frame_count_rows(self->frame); row++)
        g_array_append_val(self->order, row);
    if (self->direction != 0)
        g_array_sort_with_data(self->order, compare_rows, self);

    const JtColumn *first = jt_frame_column(self->frame, 0);
    g_ptr_array_set_size(self->row_labels, 0);
    for (guint row = 0; row < self->order->len; row++) {
        const guint at = g_array_index(self->order, guint, row);
        g_ptr_array_add(
            self->row_labels,
            first->texts != NULL
                ? g_strdup(first->texts->pdata[at])
                : jt_column_format(first->type, g_array_index(first->numbers, double, at)));
    }
    g_ptr_array_set_size(self->column_labels, 0);
    for (guint column = 1; column < self->n_columns; column++) {
        const char *arrow = column != self->sorted_by || self->direction == 0 ? ""
                            : self->direction > 0                             ? " ↑"
                                                                              : " ↓";
        g_ptr_array_add(self->column_labels,
                        g_strconcat(jt_frame_column(self->frame, column)->label, arrow, NULL));
    }
}

static void frame_sort(JtGridModel *model, gsize column)
{
    FrameModel *self = (FrameModel *)model;
    const guint chosen = (guint)(column + 1) % self->n_columns;
    if (chosen != self->sorted_by || self->direction == 0)
        self->direction = 1;
    else
        self->direction = self->direction > 0 ? -1 : 0;
    self->sorted_by = chosen;
    arrange(self);
}

static void free_frame_model(JtGridModel *model)
{
    FrameModel *self = (FrameModel *)model;
    jt_frame_unref(self->frame);
    g_array_unref(self->order);
    g_ptr_array_unref(self->row_labels);
    g_ptr_array_unref(self->column_labels);
    g_free(self);
}

static gboolean is_empty(const JtColumn *column)
{
    gboolean has_text = column->texts == NULL;
    for (guint i = 0; !has_text && i < column->texts->len; i++)
        has_text = *(const char *)column->texts->pdata[i] != '\0';
    return !has_text;
}

JtGridModel *jt_grid_model_for_frame(const JtFrame *frame)
{
    FrameModel *self = g_new0(FrameModel, 1);
    self->base = (JtGridModel){.cell = frame_cell,
                               .value = frame_value,
                               .remark = frame_remark,
                               .sort = frame_sort,
                               .free = free_frame_model};
    self->frame = jt_frame_ref(frame);
    self->n_columns = frame->columns->len;
    while (self->n_columns > 2 && is_empty(jt_frame_column(frame, self->n_columns - 1)))
        self->n_columns--;
    self->order = g_array_new(FALSE, FALSE, sizeof(guint));
    self->row_labels = g_ptr_array_new_with_free_func(g_free);
    self->column_labels = g_ptr_array_new_with_free_func(g_free);
    arrange(self);
    self->base.rows = (JtGridHeader){
        self->row_labels->len, 1, {{jt_frame_column(frame, 0)->label, self->row_labels, 1}}};
    self->base.columns =
        (JtGridHeader){self->column_labels->len, 1, {{NULL, self->column_labels, 1}}};
    return &self->base;
}
