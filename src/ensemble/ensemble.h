/* Every method of finding one joint for tables that conflict, side by side (Chen, Ip and Wang;
 * Kuo and Wang, section 4.2). */
#pragma once

#include "ensemble/divergence.h"
#include "ensemble/members.h"

#define JT_ENSEMBLE_MOST_CELLS (1 << 20)
#define JT_OPTIMUM_MOST_CELLS (1 << 16)

typedef enum {
    JT_METHOD_SCAN,
    JT_METHOD_RANDOM_SCAN,
    JT_METHOD_EQUAL,
    JT_METHOD_ROTATIONS, /* equal weights over the first cycle's members */
    JT_METHOD_WEIGHTED,
    JT_METHOD_MIXTURE,
    JT_METHOD_OPTIMUM,
    JT_METHOD_LP,
    JT_METHOD_LP_CELL,
    JT_METHOD_REFERENCE, /* see soundness.h */
} JtMethodKind;

typedef struct {
    JtMethodKind kind;
    JtDivergence divergence; /* that it weighs or minimises by */
    JtTable *joint;
    double *weights; /* of the members, if it combines them */
    double errors[JT_N_DIVERGENCES];
} JtMethod;

static inline gboolean jt_method_has_divergence(JtMethodKind kind)
{
    return kind == JT_METHOD_WEIGHTED || kind == JT_METHOD_MIXTURE || kind == JT_METHOD_OPTIMUM;
}

typedef struct {
    JtDivergences divergences;
    const double *scan_probabilities; /* may be NULL */
    guint64 seed;
    const JtTable *fitting; /* of a compatible model: the joint that is every optimum */
} JtEnsembleOptions;

typedef struct {
    JtMembers *members;
    GArray *methods;   /* the scans first, in the order of the members */
    double lp_epsilon; /* NaN without that programme */
    GError *lp_error;  /* why a programme is missing */
    JtSet hopeless;    /* the divergences under which every member's error is infinite */
    gboolean converged;
} JtEnsemble;

/* For each divergence: optimum ≤ mixture ≤ every member and every weighting. Returns NULL only if
 * cancelled. */
JtEnsemble *jt_ensemble_new(const JtModel *model, const JtEnsembleOptions *options,
                            GCancellable *cancellable);
void jt_ensemble_free(JtEnsemble *ensemble);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtEnsemble, jt_ensemble_free)

/* The same comparison for joints that were found in another way, such as by sampling: the scans,
 * the random scan if it is not NULL, and the equal and inverse weights. It has no `members`. */
JtEnsemble *jt_ensemble_of_joints(const JtModel *model, const GPtrArray *scans,
                                  const JtTable *random_scan, const JtDivergences *divergences);

/* Appends the method `reference`, and returns its position. */
guint jt_ensemble_add_reference(JtEnsemble *ensemble, const JtModel *model, const JtTable *joint);

static inline const JtMethod *jt_ensemble_method(const JtEnsemble *ensemble, guint i)
{
    return &g_array_index(ensemble->methods, JtMethod, i);
}

/* The position of the first method of a kind, or -1. */
int jt_ensemble_find(const JtEnsemble *ensemble, JtMethodKind kind, JtDivergence divergence);
