#include "analysis/calculation.h"

static void keep_axes(JtAxes *axes, JtVarSet variables)
{
    JT_FOR_EACH_MEMBER (v, jt_axes_set(axes) & ~variables)
        jt_axes_remove(axes, v);
}

/* A variable that the step's result lacks is only ever summed over, and goes across. */
static JtPivot narrow_pivot(JtPivot pivot, JtVarSet variables)
{
    keep_axes(&pivot.rows, variables);
    keep_axes(&pivot.columns, variables);
    const JtAxes others =
        jt_axes_from_set(variables & ~jt_axes_set(&pivot.rows) & ~jt_axes_set(&pivot.columns));
    pivot.columns = jt_axes_join(&pivot.columns, &others);
    return pivot;
}

static const JtReplayStep *get_step(const JtCalculation *self)
{
    return jt_replay_step(self->replay, self->step);
}

static const char *get_card(const JtCalculation *self)
{
    return self->replay->cards->pdata[get_step(self)->card];
}

static JtOperand *add(JtCalculation *self, guint stage, const char *sign, const char *title,
                      const JtTable *table)
{
    JtOperand *operand = &self->stages[stage].operands[self->stages[stage].n_operands++];
    *operand = (JtOperand){.sign = sign,
                           .title = g_strdup(title),
                           .table = jt_table_ref(table),
                           .pivot = narrow_pivot(get_step(self)->pivot, table->variables),
                           .used = table->variables};
    return operand;
}

static JtOperand *add_before(JtCalculation *self, guint stage, const char *sign)
{
    return add(self, stage, sign, self->step == 0 ? _("Starting table") : _("Last result"),
               jt_replay_before(self->replay, self->step));
}

static void add_result(JtCalculation *self)
{
    add(self, 1, "=", _("Result"), get_step(self)->after)->is_result = TRUE;
}

static void add_margin_of_result(JtCalculation *self)
{
    const JtReplayStep *step = get_step(self);
    g_autoptr(JtTable) margin = jt_table_margin(step->after, step->kept->variables);
    add(self, 1, "→", _("Its margin"), margin);
}

static void lay_out_icr(JtCalculation *self)
{
    const JtReplayStep *step = get_step(self);
    const JtVarSet given = step->kept->variables;
    g_autofree char *variables =
        jt_document_describe_axes(self->replay->document, &step->pivot.rows);
    self->stages[0].instruction = g_strdup_printf(
        self->step == 0 ? _("Add up each row, to get the margin of %s.")
                        : _("Write the last result with %s down the side, and add up each row."),
        variables);
    add_before(self, 0, NULL)->used = given;
    add(self, 0, "→", _("Margin kept"), step->kept);

    self->stages[1].instruction = g_strdup(
        step->divisor != NULL
            ? _("Multiply the margin by the table. A row of zeros loses its share, so divide by "
                "the total that is left.")
        : step->factor->variables != step->after->variables
            ? _("Multiply the margin by the table, which is the same whatever the variables that "
                "it leaves out. The result keeps that margin.")
            : _("Multiply each row of the table by its margin. The result keeps that margin."));
    add(self, 1, NULL, _("Margin kept"), step->kept);
    add(self, 1, "×", get_card(self), step->factor)->name = get_card(self);
    if (step->divisor != NULL)
        add(self, 1, "÷", _("Total left"), step->divisor);
    add_result(self);
    add_margin_of_result(self);
}

static void lay_out_scaling(JtCalculation *self)
{
    const JtReplayStep *step = get_step(self);
    const JtVarSet margin = step->kept->variables;
    self->stages[0].instruction =
        margin != 0 ? g_strdup_printf(_("Divide the target for %s by that margin as it stands."),
                                      get_card(self))
                    : g_strdup(_("Divide the target for the total by the total as it stands."));
    add(self, 0, NULL, _("Target margin"), step->kept);
    add(self, 0, "÷", _("Margin so far"), step->divisor);
    add(self, 0, "=", _("Factor"), step->factor);

    self->stages[1].instruction =
        g_strdup(_("Multiply each cell by its factor. The result has the target margin."));
    add(self, 1, NULL, _("Factor"), step->factor);
    add_before(self, 1, "×");
    add_result(self);
    add_margin_of_result(self);
}

static void lay_out_subsets(JtCalculation *self)
{
    const JtReplayStep *step = get_step(self);
    g_autoptr(JtTable) counted =
        jt_table_product(step->kept, jt_replay_before(self->replay, self->step));
    self->stages[0].instruction =
        g_strdup_printf(_("Add up the cells of “%s”, each times its weight."), get_card(self));
    add(self, 0, NULL, _("Weights"), step->kept);
    add_before(self, 0, "×");
    add(self, 0, "=", _("Cells to add up"), counted);

    self->stages[1].instruction =
        g_strdup(_("Scale those cells, so that their sum becomes γ times the observed one."));
    add(self, 1, NULL, _("Factor"), step->factor);
    add_before(self, 1, "×");
    add_result(self);
}

JtCalculation *jt_calculation_new(const JtReplay *replay, guint step)
{
    JtCalculation *self = g_rc_box_new0(JtCalculation);
    self->replay = jt_replay_ref(replay);
    self->step = step;
    switch (replay->kind) {
    case JT_REPLAY_ICR:
        lay_out_icr(self);
        break;
    case JT_REPLAY_SCALING:
        lay_out_scaling(self);
        break;
    case JT_REPLAY_SUBSETS:
        lay_out_subsets(self);
        break;
    }
    return self;
}

JtCalculation *jt_calculation_ref(const JtCalculation *calculation)
{
    return g_rc_box_acquire((JtCalculation *)calculation);
}

static void clear_calculation(JtCalculation *self)
{
    for (guint s = 0; s < JT_N_STAGES; s++) {
        g_free(self->stages[s].instruction);
        for (guint i = 0; i < self->stages[s].n_operands; i++) {
            g_free(self->stages[s].operands[i].title);
            jt_table_unref(self->stages[s].operands[i].table);
        }
    }
    jt_replay_unref(self->replay);
}

void jt_calculation_unref(JtCalculation *calculation)
{
    g_rc_box_release_full(calculation, (GDestroyNotify)clear_calculation);
}

JtPoint jt_calculation_pick_cell(const JtCalculation *calculation)
{
    const JtReplayStep *step = get_step(calculation);
    const JtAxes axes = jt_axes_join(&step->pivot.rows, &step->pivot.columns);
    for (gsize i = 0; i < step->after->n_cells; i++) {
        const JtPoint cell = jt_axes_point(&axes, &step->after->space, i);
        if (jt_table_at(step->after, &cell) > 0 && jt_table_at(step->kept, &cell) > 0)
            return cell;
    }
    return jt_axes_point(&axes, &step->after->space, 0);
}
