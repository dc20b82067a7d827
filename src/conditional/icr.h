/* Iterative conditional replacement, one step at a time (Kuo and Wang, Algorithms 2 and 3).
 *
 * A step replaces q by f(a | b) q(b). All that passes from one step to the next is the margin
 * q(b), called the state. Every iterate sums to 1 within each combination of Δ. */
#pragma once

#include "conditional/model.h"

typedef struct JtIcr JtIcr;

/* `cycle` holds tables in a permissible order, and outlives the iteration. */
JtIcr *jt_icr_new(const JtModel *cycle);
void jt_icr_free(JtIcr *icr);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtIcr, jt_icr_free)

/* Makes `step` the next one, from a table over at least the variables that it is given. */
void jt_icr_start(JtIcr *icr, guint step, const JtTable *from);

/* Takes the next step. The iterate is valid until the step after it. Allocates nothing. */
const JtTable *jt_icr_step(JtIcr *icr);

/* The same without forming the iterate, which is several times faster. */
void jt_icr_pass(JtIcr *icr);

/* A view of the state, valid until the next step. It cannot be referenced. */
JtTable jt_icr_peek(const JtIcr *icr);

/* Copies the state into a table over what the next step is given. */
void jt_icr_get_state(const JtIcr *icr, JtTable *state);

/* Takes a state through whole cycles, from `step` back to it. */
void jt_icr_advance(JtIcr *icr, guint step, JtTable *state, guint cycles);

/* Mass that enters a row of zeros is lost, and by default the rest is rescaled after each step.
 * Without that, a cycle is a linear map. */
void jt_icr_set_rescaling(JtIcr *icr, gboolean rescales);

/* The first step that lost mass while rescaling, or -1. */
int jt_icr_leaking_step(const JtIcr *icr);

/* The cells that one cycle passes over: the unit in which work is limited. */
double jt_icr_cycle_cost(const JtModel *cycle);
