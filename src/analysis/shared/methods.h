/* What the analyses `ensemble`, `gibbs` and `study` share: their settings, and the methods' names.
 */
#pragma once

#include "analysis/shared/named-model.h"
#include "ensemble/ensemble.h"
#include "ensemble/sampler.h"

/* Over all chains and replications of one analysis. */
#define JT_MOST_UPDATES 1e10

/* By JtDivergence. */
extern const JtChoice JT_DIVERGENCES[];

#define JT_DIVERGENCES_SETTING                                                                     \
    .key = "divergences", .type = JT_SETTING_CHOICES, .title = N_("Divergences"),                  \
    .choices = JT_DIVERGENCES, .is_advanced = TRUE,                                                \
    .help = N_("An error adds one of these over all cells, where p is a table's value "            \
               "and h the joint's. The first one chosen leads the result.")
#define JT_OBSERVED_SETTING                                                                        \
    .key = "observed", .type = JT_SETTING_TABLE, .title = N_("Observed counts"),                   \
    .help = N_("Each joint is also compared with them"), .offer = JT_OFFER_TYPED_COUNTS
#define JT_SCAN_WEIGHTS_SETTING                                                                    \
    .key = "scan_probabilities", .type = JT_SETTING_TABLE_WEIGHTS, .title = N_("Random order"),    \
    .help = N_("Each table is chosen in proportion to its weight."), .fallback = 1, .least = 1e-6, \
    .most = 1e6, .step = 0.25, .is_advanced = TRUE
#define JT_DRAWS_SETTING                                                                           \
    .key = "draws", .type = JT_SETTING_WHOLE, .title = N_("Draws"),                                \
    .help = N_("More give less noise"), .fallback = 100000, .least = 1, .most = 1e9, .step = 1000
#define JT_BURN_IN_SETTING                                                                         \
    .key = "burn_in", .type = JT_SETTING_WHOLE, .title = N_("Burn-in"),                            \
    .help = N_("Draws thrown away first"), .fallback = 5000, .most = 1e9, .step = 1000,            \
    .is_advanced = TRUE

/* What a divergence is, in a few words. */
const char *jt_describe_divergence(JtDivergence divergence);

/* These three take the value of a setting, once it is checked. */

/* All six by default. */
gboolean jt_read_divergences(const json_t *list, JtDivergences *divergences, GError **error);

/* Scaled to sum to 1. */
gboolean jt_read_scan_probabilities(const JtRun *run, const json_t *weights,
                                    const JtNamedModel *named,
                                    double probabilities[JT_MAX_MODEL_TABLES], GError **error);

/* `counts` stays NULL without a name. */
gboolean jt_read_observed(JtRun *run, JtResult *result, const char *name, const JtNamedModel *named,
                          JtTable **counts, GError **error);

typedef struct {
    gint64 burn_in;
    gint64 draws;
} JtSampling;

/* Refuses more than JT_MOST_UPDATES over that many runs of the sampler. */
gboolean jt_check_sampling(const JtSampling *sampling, const JtModel *model, double runs,
                           GError **error);

/* The memory, in doubles, for a scan's exact joint and for one sampler with its estimates. */
double jt_count_sampling_numbers(const JtModel *model);

/* The number of draws at which to measure next: four times in each power of ten, and at the end. */
gint64 jt_next_checkpoint(gint64 drawn, gint64 draws);

/* Fills an empty model with the named or the automatic cycle, if a fixed scan can sample it. */
gboolean jt_find_sampled_cycle(const JtNamedModel *named, JtModel *cycle, GError **error);

/* jt_sampler_run() for a sampler of the model's tables. The error names a row of zeros. */
gboolean jt_take_draws(const JtNamedModel *named, JtSampler *sampler, gint64 draws, gboolean counts,
                       GCancellable *cancellable, GError **error);

/* Refuses a scan of the model's tables that has no exact joint, since it loses all its probability.
 * The error names a row of zeros in which a chain ends. */
gboolean jt_refuse_lost_scan(const JtNamedModel *named, const JtModel *model, JtScan scan,
                             GCancellable *cancellable, GError **error);

/* "weighted L2". A scan has no such name. */
char *jt_name_method(JtMethodKind kind, JtDivergence divergence);

/* The name of each method, such as "scan f1 f2". `members` gives the scans' orders. */
GPtrArray *jt_name_methods(const JtNamedModel *named, const JtMembers *members,
                           const JtEnsemble *ensemble);

/* A column for each of the six divergences, and one for `observed_G2` if asked. */
void jt_frame_add_error_columns(JtFrame *frame, gboolean has_observed);

/* Says so if the members come from only some of the cycles. */
void jt_mention_sampled_cycles(JtResult *result, const JtMembers *members);

/* The names of the methods that apply to a model of this shape, without looking at its cells. Of
 * the scans, it lists those of the first cycles through all the tables. */
GPtrArray *jt_foresee_methods(const JtNamedModel *named, JtRun *run,
                              const JtDivergences *divergences);
