/* The analysis `study`: simulations, each design in a file of its own. */
#pragma once

#include "analysis/shared/methods.h"
#include "numeric/parallel.h"

typedef enum {
    JT_DESIGN_RANDOM_CONDITIONALS,
    JT_DESIGN_MONTE_CARLO,
    JT_DESIGN_RACE,
    JT_DESIGN_SCALING,
} JtDesign;

typedef struct {
    JtDesign design;
    const json_t *shape;
    JtSampling sampling;
    gint64 replications;
    gint64 seed;
    gboolean drops_lp_zeros;
    const char *observed;
    const json_t *divergences;
    const json_t *dimensions;
} JtStudySettings;

gboolean jt_study_random_conditionals(JtRun *run, JtResult *result, const JtStudySettings *settings,
                                      GError **error);
gboolean jt_study_monte_carlo(JtRun *run, JtResult *result, const JtStudySettings *settings,
                              GError **error);
gboolean jt_study_race(JtRun *run, JtResult *result, const JtStudySettings *settings,
                       GError **error);
gboolean jt_study_scaling(JtRun *run, JtResult *result, const JtStudySettings *settings,
                          GError **error);

/* The numbers of variables that the design `scaling` can run. */
#define JT_LEAST_DIMENSION 3
#define JT_MOST_DIMENSION 12

/* The value of the setting `dimensions`; from 3 to 8 by default. */
gboolean jt_read_dimensions(const json_t *list, JtSet *dimensions, GError **error);

/* The six errors, and then one number of the design's own. */
#define JT_STUDY_FIELDS (JT_N_DIVERGENCES + 1)

typedef struct JtStudy JtStudy;

/* Replications that each measure the same methods. The start of a larger struct. */
struct JtStudy {
    JtBatch batch;
    /* Fills in the numbers of one replication, on any thread. */
    void (*replicate)(JtBatch *batch, guint number);
    /* Fills in a result from the first `done` replications. */
    void (*describe)(const JtStudy *study, JtResult *result, guint done);
    JtRun *run;
    JtResult *result;
    guint64 seed;
    JtDivergences divergences;
    GPtrArray *names;  /* of the methods */
    GPtrArray *labels; /* the same for reading; may be NULL */
    guint n_fields;    /* for each method: JT_STUDY_FIELDS, unless the design sets more */
    double scratch;    /* the doubles that one replication takes while it runs */
    double *numbers;   /* NaN where a method gave nothing */
};

gboolean jt_study_init(JtStudy *study, JtRun *run, JtResult *result,
                       const JtStudySettings *settings, GError **error);
void jt_study_clear(JtStudy *study);

/* Runs the replications on all cores, and reports progress. `names` must be set. */
gboolean jt_study_replicate(JtStudy *study, GError **error);

static inline double *jt_study_numbers(const JtStudy *study, guint replication, guint method)
{
    return study->numbers + ((gsize)replication * study->names->len + method) * study->n_fields;
}

/* The table `replications`. `extra` names the design's own number, or is NULL. */
void jt_study_add_replications(const JtStudy *study, JtResult *result, guint done,
                               const char *extra);

typedef struct {
    guint n;
    double mean;
    double sd;
} JtMoments;

/* Of the x of a series' points, leaving out NaN. */
JtMoments jt_moments_of(const JtPlotSeries *series);
