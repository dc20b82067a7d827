#include "conditional/model.h"

#include "table/margins.h"

#include <float.h>
#include <math.h>

void jt_outline_add(JtOutline *outline, JtSignature signature)
{
    g_assert(outline->n_tables < JT_MAX_MODEL_TABLES);
    outline->delta = outline->n_tables == 0 ? signature.given : outline->delta & signature.given;
    outline->variables |= jt_signature_variables(signature);
    outline->signatures[outline->n_tables++] = signature;
}

void jt_outline_apply_reading(JtOutline *outline, JtReading reading)
{
    if (reading == JT_READING_AS_WRITTEN)
        return;
    outline->delta = outline->variables;
    for (guint j = 0; j < outline->n_tables; j++) {
        outline->signatures[j].given = outline->variables & ~outline->signatures[j].of;
        outline->delta &= outline->signatures[j].given;
    }
}

gboolean jt_outline_is_full(const JtOutline *outline, guint table)
{
    return jt_signature_variables(outline->signatures[table]) == outline->variables;
}

gboolean jt_outline_is_saturated(const JtOutline *outline)
{
    for (guint j = 0; j < outline->n_tables; j++) {
        if (!jt_outline_is_full(outline, j))
            return FALSE;
    }
    return TRUE;
}

void jt_model_add(JtModel *model, JtSignature signature, const JtTable *table)
{
    jt_outline_add(&model->outline, signature);
    model->tables[model->outline.n_tables - 1] = jt_table_ref(table);
}

void jt_model_clear(JtModel *model)
{
    for (guint j = 0; j < model->outline.n_tables; j++)
        jt_table_unref(model->tables[j]);
    *model = (JtModel){0};
}

const JtSpace *jt_model_space(const JtModel *model)
{
    return &model->tables[0]->space;
}

gsize jt_model_count_joint_cells(const JtModel *model)
{
    return jt_space_size(jt_model_space(model), model->outline.variables);
}

gsize jt_model_count_table_cells(const JtModel *model)
{
    gsize cells = 0;
    for (guint j = 0; j < model->outline.n_tables; j++)
        cells += model->tables[j]->n_cells;
    return cells;
}

JtVarSet jt_model_typed_given(const JtModel *model, guint table)
{
    return model->tables[table]->variables & ~model->outline.signatures[table].of;
}

gboolean jt_model_has_zeros(const JtModel *model)
{
    for (guint j = 0; j < model->outline.n_tables; j++) {
        if (jt_table_count_positive(model->tables[j]) < model->tables[j]->n_cells)
            return TRUE;
    }
    return FALSE;
}

gboolean jt_model_has_zero_rows(const JtModel *model, guint table)
{
    g_autoptr(JtTable) rows =
        jt_table_margin(model->tables[table], jt_model_typed_given(model, table));
    return jt_table_count_positive(rows) < rows->n_cells;
}

double jt_model_smallest_positive_cell(const JtModel *model)
{
    double smallest = 1;
    for (guint j = 0; j < model->outline.n_tables; j++) {
        for (gsize i = 0; i < model->tables[j]->n_cells; i++) {
            if (model->tables[j]->cells[i] > 0)
                smallest = MIN(smallest, model->tables[j]->cells[i]);
        }
    }
    return smallest;
}

JtTable *jt_model_allowed_cells(const JtModel *model)
{
    JtTable *allowed = jt_table_new_filled(jt_model_space(model), model->outline.variables, 1);
    for (guint j = 0; j < model->outline.n_tables; j++) {
        const JtTable *table = model->tables[j];
        if (jt_table_count_positive(table) < table->n_cells) {
            g_autoptr(JtTable) positive = jt_table_support(table, table->variables);
            jt_table_scale(allowed, positive);
        }
    }
    return allowed;
}

JtTable *jt_model_conditional_of(const JtModel *model, guint table, const JtTable *joint)
{
    return jt_table_conditional(joint, model->outline.signatures[table].of,
                                jt_model_typed_given(model, table));
}

/* Compares a table with the joint's conditional given the other variables of `margin`. */
static void fit_table(const JtModel *model, guint j, const JtTable *margin, JtFit *fit)
{
    const JtTable *table = model->tables[j];
    const JtVarSet given = margin->variables & ~model->outline.signatures[j].of;
    const gboolean is_as_typed = margin->variables == table->variables;

    g_autoptr(JtTable) rows = jt_table_margin(margin, given);
    g_autofree guint32 *row_of = jt_space_map(&table->space, margin->variables, given);
    g_autofree guint32 *cell_of =
        is_as_typed ? NULL : jt_space_map(&table->space, margin->variables, table->variables);
    for (gsize i = 0; i < margin->n_cells; i++) {
        const double mass = rows->cells[row_of[i]];
        /* Rows must occur only as they were typed, and one that underflows has lost its digits. */
        if (!is_as_typed && mass < DBL_MIN)
            continue;
        const gsize cell = is_as_typed ? i : cell_of[i];
        const double found = mass > 0 ? margin->cells[i] / mass : 0;
        const double gap = fabs(found - table->cells[cell]);
        fit->reproduces &= gap <= JT_RATIO_TOLERANCE * table->cells[cell];
        fit->largest_excess = MAX(fit->largest_excess, gap * mass);
        if (mass > 0)
            fit->covered_gap = MAX(fit->covered_gap, gap);
        if (gap > fit->largest_gap) {
            fit->largest_gap = gap;
            fit->table = j;
            fit->cell = jt_space_point(&table->space, margin->variables, i);
            fit->found = found;
        }
    }
}

JtFit jt_model_fit(const JtModel *model, const JtTable *joint)
{
    JtFit fit = {.reproduces = isfinite(jt_table_total(joint))};
    JtVarSet sets[JT_MAX_MODEL_TABLES];
    for (guint j = 0; j < model->outline.n_tables; j++)
        sets[j] = model->tables[j]->variables;
    g_autoptr(GPtrArray) margins = jt_table_margins(joint, sets, model->outline.n_tables);
    for (guint j = 0; j < model->outline.n_tables; j++)
        fit_table(model, j, margins->pdata[j], &fit);
    return fit;
}

JtFit jt_model_fit_as_read(const JtModel *model, const JtTable *joint)
{
    JtFit fit = jt_model_fit(model, joint);
    for (guint j = 0; j < model->outline.n_tables; j++) {
        if (model->tables[j]->variables != jt_signature_variables(model->outline.signatures[j]))
            fit_table(model, j, joint, &fit);
    }
    return fit;
}
