/* What the analyses `ensemble`, `gibbs` and `study` share: their settings, and the methods' names.
 */
#pragma once

#include "analysis/settings.h"
#include "analysis/shared/named-model.h"
#include "ensemble/ensemble.h"

/* Over all chains and replications of one analysis. */
#define JT_MOST_UPDATES 1e10

extern const JtWholeSetting JT_DRAWS_SETTING;
extern const JtWholeSetting JT_BURN_IN_SETTING;
extern const char *const JT_SCAN_NAMES[];

/* What a divergence is, in a few words. */
const char *jt_describe_divergence(JtDivergence divergence);

/* The setting `divergences`; all six by default. */
gboolean jt_read_divergences(const json_t *analysis, JtDivergences *divergences, GError **error);

/* The setting `scan_probabilities`, scaled to sum to 1. */
gboolean jt_read_scan_probabilities(const JtRun *run, const json_t *analysis,
                                    const JtNamedModel *named,
                                    double probabilities[JT_MAX_MODEL_TABLES], GError **error);

/* The setting `observed`. `counts` stays NULL without it. */
gboolean jt_read_observed(JtRun *run, JtResult *result, const JtNamedModel *named, JtTable **counts,
                          GError **error);

typedef struct {
    gint64 burn_in;
    gint64 draws;
} JtSampling;

/* Refuses more than JT_MOST_UPDATES over that many runs of the sampler. */
gboolean jt_read_sampling(const json_t *analysis, const JtModel *model, double runs,
                          JtSampling *sampling, GError **error);

/* The number of draws at which to measure next: four times in each power of ten, and at the end. */
gint64 jt_next_checkpoint(gint64 drawn, gint64 draws);

/* Fills an empty model with the named or the automatic cycle, if a fixed scan can sample it. */
gboolean jt_find_sampled_cycle(const JtNamedModel *named, JtModel *cycle, GError **error);

/* "weighted L2". A scan has no such name. */
char *jt_name_method(JtMethodKind kind, JtDivergence divergence);

/* The name of each method, such as "scan f1 f2". `members` gives the scans' orders. */
GPtrArray *jt_name_methods(const JtNamedModel *named, const JtMembers *members,
                           const JtEnsemble *ensemble);

/* A column for each of the six divergences, and one for `observed_G2` if asked. */
void jt_frame_add_error_columns(JtFrame *frame, gboolean has_observed);

/* Says so if the members come from only some of the cycles. */
void jt_mention_sampled_cycles(JtResult *result, const JtMembers *members);

/* Adds the names of the scans of a model's first cycles through all its tables, without computing
 * their joints. */
void jt_list_scan_names(const JtNamedModel *named, GStrvBuilder *names);
