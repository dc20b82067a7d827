/* A conditional model as an analysis names it, in the settings `tables`, `cycle` and `reading`. */
#pragma once

#include "analysis/run.h"
#include "conditional/plan.h"

typedef struct {
    const JtDocument *document;
    GPtrArray *names; /* of the tables, borrowed from the document */
    JtReading reading;
    gboolean is_written_in_full; /* every table has all the variables, whatever the reading */
    JtOrder cycle;               /* empty for the automatic plan */
    JtAgenda agenda;             /* that cycle, or the setting `phases` where the kind has it */
    JtModel model;               /* only its outline, until it is loaded */
} JtNamedModel;

/* By JtReading. */
extern const JtChoice JT_READINGS[];

/* A kind with a model lists these three, and leaves reading them to the functions below. */
#define JT_TABLES_SETTING                                                                          \
    .key = "tables", .type = JT_SETTING_TABLES, .title = N_("Tables in the model"),                \
    .offer = JT_OFFER_PROBABILITIES
#define JT_CYCLE_SETTING                                                                           \
    .key = "cycle", .type = JT_SETTING_ORDER, .title = N_("Order of updates"),                     \
    .ordered = "tables", .none = N_("Automatic")
#define JT_READING_SETTING                                                                         \
    .key = "reading", .type = JT_SETTING_CHOICE, .title = N_("Reading"), .choices = JT_READINGS

/* Reads the shape of the model, and looks at no cell. Its order may be impermissible. */
gboolean jt_named_model_read(JtNamedModel *named, JtRun *run, const json_t *analysis,
                             GError **error);

/* For one that has been read: refuses an impermissible order or too large a joint, and gets the
 * cells of its tables. */
gboolean jt_named_model_check(const JtNamedModel *named, GError **error);
gboolean jt_named_model_load_tables(JtNamedModel *named, JtRun *run, JtResult *result,
                                    GError **error);

/* All three. */
gboolean jt_named_model_load(JtNamedModel *named, JtRun *run, JtResult *result, GError **error);

void jt_named_model_clear(JtNamedModel *named);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtNamedModel, jt_named_model_clear)

/* For the JtKind of an analysis that yields the model's joint. */
gboolean jt_named_model_signature(JtRun *run, const json_t *analysis, JtSignature *signature,
                                  GError **error);
gboolean jt_named_model_reads_every_table(const json_t *analysis);

/* Whether a table is the analysis's start, or one of its other starts. */
gboolean jt_named_model_starts_from(const json_t *analysis, const char *name);

/* Makes each analysis of a draft list its tables, so that the next one added does not join them. */
void jt_named_model_pin_all(JtDocument *draft);

/* Adds the draft's last table to the model of an analysis that lists its tables, and returns its
 * order to automatic. Any other analysis, or -1, is left alone. */
void jt_named_model_join(JtDocument *draft, int analysis);

/* Makes a table over the model's variables the result's yield. */
void jt_named_model_yield(const JtNamedModel *named, JtResult *result, const JtTable *joint);

/* The names of the tables, as a setting lists them. */
json_t *jt_named_model_names(const JtNamedModel *named);

/* "“f1”, “f2” and “f3”" */
char *jt_named_model_list(const JtNamedModel *named, JtSet tables);

/* The name of a table, or the conditional that a phase yields. */
char *jt_named_model_piece(const JtNamedModel *named, const JtPlan *plan, guint piece);

/* An arrow leads from each variable that a table is given to each that it is of. */
JtPlot *jt_named_model_graph(const JtNamedModel *named, JtRun *run);

/* "P(Vote | Region)", in the document's order. */
char *jt_describe_signature(const JtDocument *document, JtSignature signature);

/* What a kind of phase does, in a word or two. */
const char *jt_describe_phase(JtPhaseKind kind);
