#include "conditional/brook.h"

#include <math.h>

/* Cells and their ratios must stay far from underflow. */
static const double LEAST_CELL = 1e-250;

/* The table with some variables held at their first levels. */
static JtTable *hold(const JtTable *table, JtVarSet held)
{
    JtTable *slice = jt_table_new(&table->space, table->variables & ~held);
    g_autofree guint32 *cells = jt_space_map(&table->space, slice->variables, table->variables);
    for (gsize i = 0; i < slice->n_cells; i++)
        slice->cells[i] = table->cells[cells[i]];
    return slice;
}

/* Takes ownership of the divisor. */
static void divide(JtTable *table, JtTable *divisor)
{
    g_autoptr(JtTable) reciprocal = divisor;
    for (gsize i = 0; i < reciprocal->n_cells; i++)
        reciprocal->cells[i] = 1 / reciprocal->cells[i];
    jt_table_scale(table, reciprocal);
}

/* Of the factors that involve any of `variables`, and of a table of ones over `spread`. */
static JtTable *multiply(const GPtrArray *factors, JtVarSet variables, JtVarSet spread)
{
    JtTable *product = jt_table_new_filled(&((const JtTable *)factors->pdata[0])->space, spread, 1);
    for (guint k = 0; k < factors->len; k++) {
        const JtTable *factor = factors->pdata[k];
        if ((factor->variables & variables) == 0)
            continue;
        g_autoptr(JtTable) before = product;
        product = jt_table_product(before, factor);
    }
    return product;
}

static gboolean reproduces(const GPtrArray *factors, const JtTable *table, JtVarSet of)
{
    g_autoptr(JtTable) ratio = multiply(factors, of, table->variables);
    jt_table_normalise(ratio, ratio->variables & ~of);
    divide(ratio, jt_table_copy(table));
    gboolean agrees = TRUE;
    for (gsize i = 0; i < ratio->n_cells; i++)
        agrees &= fabs(ratio->cells[i] - 1) <= JT_RATIO_TOLERANCE / 100;
    return agrees;
}

JtTable *jt_brook_joint(const JtModel *model, GCancellable *cancellable)
{
    const JtOutline *outline = &model->outline;
    if (jt_model_has_zeros(model) ||
        pow(jt_model_smallest_positive_cell(model), 2 * outline->n_tables) < LEAST_CELL)
        return NULL;
    g_autoptr(GPtrArray) factors = jt_table_array_new();
    JtVarSet done = outline->delta;
    for (guint j = 0; j < outline->n_tables; j++) {
        const JtVarSet fresh = outline->signatures[j].of & ~done;
        done |= fresh;
        JtTable *factor = hold(model->tables[j], ~done);
        divide(factor, hold(factor, fresh));
        g_ptr_array_add(factors, factor);
    }
    for (guint j = 0; j < outline->n_tables; j++) {
        if (g_cancellable_is_cancelled(cancellable) ||
            !reproduces(factors, model->tables[j], outline->signatures[j].of))
            return NULL;
    }
    JtTable *joint = multiply(factors, outline->variables, outline->delta);
    jt_table_normalise(joint, outline->delta);
    return joint;
}
