#include "conditional/icr.h"

#include "table/contraction.h"

#include <float.h>
#include <string.h>

typedef struct {
    JtSweep multiply; /* the state by the table */
    JtSweep sum;      /* the iterate to the next state */
    JtSweep total;    /* the iterate to Δ */
    JtSweep rescale;
    JtContraction fused; /* the state and the table to the next state */
    gboolean is_fused;
    JtTable *iterate; /* shared between steps over the same variables */
    gboolean has_zero_rows;
} Step;

struct JtIcr {
    const JtModel *cycle;
    Step *steps;
    guint next;
    double *state;
    double *spare_state;
    JtTable *totals;
    JtTable *started; /* the totals of the start, against which a loss shows */
    gboolean rescales;
    int leaking_step;
};

static JtTable *share_iterate(const JtIcr *icr, guint step, JtVarSet variables)
{
    for (guint earlier = 0; earlier < step; earlier++) {
        if (icr->steps[earlier].iterate->variables == variables)
            return jt_table_ref(icr->steps[earlier].iterate);
    }
    return jt_table_new(jt_model_space(icr->cycle), variables);
}

JtIcr *jt_icr_new(const JtModel *cycle)
{
    const JtOutline *outline = &cycle->outline;
    const JtSpace *space = jt_model_space(cycle);
    JtIcr *icr = g_new0(JtIcr, 1);
    icr->cycle = cycle;
    icr->steps = g_new0(Step, outline->n_tables);
    icr->totals = jt_table_new(space, outline->delta);
    icr->started = jt_table_new(space, outline->delta);
    icr->rescales = TRUE;
    icr->leaking_step = -1;
    gsize largest_state = 1;
    for (guint j = 0; j < outline->n_tables; j++) {
        const JtSignature signature = outline->signatures[j];
        const JtVarSet variables = jt_signature_variables(signature);
        Step *step = &icr->steps[j];
        step->iterate = share_iterate(icr, j, variables);
        jt_sweep_init(&step->multiply, space, variables, signature.given,
                      cycle->tables[j]->variables);
        jt_sweep_init(&step->sum, space, variables,
                      outline->signatures[(j + 1) % outline->n_tables].given, 0);
        jt_sweep_init(&step->total, space, variables, outline->delta, 0);
        jt_sweep_init(&step->rescale, space, variables, variables, outline->delta);
        step->is_fused = jt_contraction_init(&step->fused, space,
                                             outline->signatures[(j + 1) % outline->n_tables].given,
                                             signature.given, cycle->tables[j]->variables);
        step->has_zero_rows = jt_model_has_zero_rows(cycle, j);
        largest_state = MAX(largest_state, jt_space_size(space, signature.given));
    }
    icr->state = g_new0(double, largest_state);
    icr->spare_state = g_new0(double, largest_state);
    return icr;
}

void jt_icr_free(JtIcr *icr)
{
    for (guint j = 0; j < icr->cycle->outline.n_tables; j++)
        jt_table_unref(icr->steps[j].iterate);
    g_free(icr->steps);
    g_free(icr->state);
    g_free(icr->spare_state);
    jt_table_unref(icr->totals);
    jt_table_unref(icr->started);
    g_free(icr);
}

void jt_icr_start(JtIcr *icr, guint step, const JtTable *from)
{
    JtSweep sweep;
    jt_sweep_init(&sweep, &from->space, from->variables, icr->cycle->outline.signatures[step].given,
                  0);
    jt_sweep_sum(&sweep, from->cells, icr->state);
    jt_sweep_init(&sweep, &from->space, from->variables, icr->cycle->outline.delta, 0);
    jt_sweep_sum(&sweep, from->cells, icr->started->cells);
    icr->next = step;
}

static void rescale(JtIcr *icr, const Step *step)
{
    double *totals = icr->totals->cells;
    jt_sweep_sum(&step->total, step->iterate->cells, totals);
    for (gsize i = 0; i < icr->totals->n_cells; i++) {
        /* A combination of Δ that cannot occur at all is emptied, which is no leak. */
        if (icr->leaking_step < 0 && totals[i] > 0 &&
            totals[i] < icr->started->cells[i] * (1 - 1e-11))
            icr->leaking_step = (int)icr->next;
        icr->started->cells[i] = 1;
        totals[i] = totals[i] >= DBL_MIN ? 1 / totals[i] : 0;
    }
    jt_sweep_product(&step->rescale, step->iterate->cells, totals, step->iterate->cells);
}

const JtTable *jt_icr_step(JtIcr *icr)
{
    const Step *step = &icr->steps[icr->next];
    jt_sweep_product(&step->multiply, icr->state, icr->cycle->tables[icr->next]->cells,
                     step->iterate->cells);
    if (step->has_zero_rows && icr->rescales)
        rescale(icr, step);
    jt_sweep_sum(&step->sum, step->iterate->cells, icr->state);
    icr->next = (icr->next + 1) % icr->cycle->outline.n_tables;
    return step->iterate;
}

void jt_icr_pass(JtIcr *icr)
{
    const Step *step = &icr->steps[icr->next];
    if (!step->is_fused || (step->has_zero_rows && icr->rescales)) {
        jt_icr_step(icr);
        return;
    }
    double *next = icr->spare_state;
    jt_contract(&step->fused, icr->state, icr->cycle->tables[icr->next]->cells, next);
    icr->spare_state = icr->state;
    icr->state = next;
    icr->next = (icr->next + 1) % icr->cycle->outline.n_tables;
}

JtTable jt_icr_peek(const JtIcr *icr)
{
    const JtSpace *space = jt_model_space(icr->cycle);
    const JtVarSet given = icr->cycle->outline.signatures[icr->next].given;
    return (JtTable){*space, given, jt_space_size(space, given), icr->state};
}

void jt_icr_get_state(const JtIcr *icr, JtTable *state)
{
    memcpy(state->cells, icr->state, state->n_cells * sizeof(double));
}

void jt_icr_advance(JtIcr *icr, guint step, JtTable *state, guint cycles)
{
    jt_icr_start(icr, step, state);
    for (guint i = 0; i < cycles * icr->cycle->outline.n_tables; i++)
        jt_icr_pass(icr);
    jt_icr_get_state(icr, state);
}

void jt_icr_set_rescaling(JtIcr *icr, gboolean rescales)
{
    icr->rescales = rescales;
}

int jt_icr_leaking_step(const JtIcr *icr)
{
    return icr->leaking_step;
}

double jt_icr_cycle_cost(const JtModel *cycle)
{
    double cost = 0;
    for (guint j = 0; j < cycle->outline.n_tables; j++)
        cost += (double)jt_space_size(jt_model_space(cycle),
                                      jt_signature_variables(cycle->outline.signatures[j]));
    return cost;
}
