#include "gui/result/operand-model.h"

typedef struct {
    JtGridModel base;
    JtCalculation *calculation;
    const JtOperand *operand;
    const JtPoint *worked;
    GPtrArray *blank; /* the one label of a blank heading */
} OperandModel;

static JtPoint point_at(const OperandModel *self, gsize row, gsize column)
{
    const JtPivot *pivot = &self->operand->pivot;
    const JtAxes axes = jt_axes_join(&pivot->rows, &pivot->columns);
    return jt_axes_point(&axes, &self->operand->table->space,
                         row * self->base.columns.count + column);
}

static JtCell operand_value(const JtGridModel *model, gsize row, gsize column)
{
    const OperandModel *self = (const OperandModel *)model;
    const JtPoint point = point_at(self, row, column);
    return (JtCell){.value = jt_table_at(self->operand->table, &point)};
}

static JtGridCell operand_cell(const JtGridModel *model, gsize row, gsize column)
{
    const OperandModel *self = (const OperandModel *)model;
    const JtSpace *space = &self->operand->table->space;
    const JtVarSet used = self->operand->used;
    const JtPoint point = point_at(self, row, column);
    return (JtGridCell){
        .text = jt_calculation_format_cell(self->calculation, self->operand, &point),
        .is_lit = jt_space_index(space, used, &point) == jt_space_index(space, used, self->worked)};
}

static void free_operand_model(JtGridModel *model)
{
    OperandModel *self = (OperandModel *)model;
    jt_calculation_unref(self->calculation);
    g_ptr_array_unref(self->blank);
    g_free(self);
}

/* A margin that is one column gets blank headings as high as those of the tables beside it, so that
 * its rows are level with theirs. */
static void pad_headings(OperandModel *self, const JtStage *stage)
{
    JtGridHeader *columns = &self->base.columns;
    for (guint i = 0; i < stage->n_operands; i++) {
        /* An empty title would take no room, and a second one would bring a separator. */
        for (; columns->depth < stage->operands[i].pivot.columns.n; columns->depth++)
            columns->bands[columns->depth] =
                (JtGridBand){columns->depth == 0 ? " " : NULL, self->blank, 1};
    }
}

JtGridModel *jt_grid_model_for_operand(const JtCalculation *calculation, const JtStage *stage,
                                       const JtOperand *operand, const JtPoint *worked)
{
    OperandModel *self = g_new0(OperandModel, 1);
    self->base =
        (JtGridModel){.cell = operand_cell, .value = operand_value, .free = free_operand_model};
    self->calculation = jt_calculation_ref(calculation);
    self->operand = operand;
    self->worked = worked;
    self->blank = g_ptr_array_new();
    g_ptr_array_add(self->blank, (char *)"");
    jt_grid_header_init(&self->base.rows, calculation->replay->document, &operand->pivot.rows);
    jt_grid_header_init(&self->base.columns, calculation->replay->document,
                        &operand->pivot.columns);
    if (operand->pivot.columns.n == 0)
        pad_headings(self, stage);
    return &self->base;
}
