/* The error of a joint: a divergence between its conditional h and a table's p, summed without
 * weights over all cells of all tables (Chen, Ip and Wang, "Gibbs ensembles for nearly compatible
 * and incompatible conditional models", section 2).
 *
 * A term with h = p = 0 is 0, and a positive term over 0 is infinite. Where the joint gives a row
 * no mass, h is 0. */
#pragma once

#include "conditional/model.h"

typedef enum {
    JT_DIVERGENCE_L2, /* (h − p)² */
    JT_DIVERGENCE_F2, /* 4 (√h − √p)² */
    JT_DIVERGENCE_X2, /* (h − p)² / h */
    JT_DIVERGENCE_N2, /* (h − p)² / p */
    JT_DIVERGENCE_I2, /* h log(h / p) */
    JT_DIVERGENCE_G2, /* p log(p / h) */
} JtDivergence;

#define JT_N_DIVERGENCES 6

typedef struct {
    guint n;
    JtDivergence items[JT_N_DIVERGENCES];
} JtDivergences;

/* Measures joints against one model, without allocating. Not to be shared between threads. */
typedef struct JtMeter JtMeter;

JtMeter *jt_meter_new(const JtModel *model);
void jt_meter_free(JtMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtMeter, jt_meter_free)

/* `joint` holds the cells over the model's variables, on any scale. `gradient` may be NULL; it is
 * exact at the positive cells. */
double jt_meter_error(JtMeter *meter, JtDivergence divergence, const double *joint,
                      double *gradient);
void jt_meter_all_errors(JtMeter *meter, const double *joint, double errors[JT_N_DIVERGENCES],
                         GCancellable *cancellable);

/* Σ r log(r / π) for the proportions r of counts over at least the joint's variables. A joint
 * that is given `delta` borrows the observed distribution of that. */
double jt_observed_divergence(const JtTable *counts, const JtTable *joint, JtVarSet delta);
