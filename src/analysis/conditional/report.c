#include "analysis/conditional/conditional.h"

enum {
    MOST_RATIOS = 2000
};

typedef struct {
    gsize n;
    char *first;
} Rows;

static void count_row(const JtDocument *document, const JtTable *rows, gsize row, Rows *found)
{
    const JtPoint point = jt_space_point(&rows->space, rows->variables, row);
    if (found->n++ == 0)
        found->first = jt_document_describe_point(document, &point);
}

static void report_empty_rows(JtResult *result, const JtConditionalReport *report)
{
    const JtVarSet given = jt_axes_set(&report->given);
    g_autoptr(JtTable) seen = jt_table_margin(report->sample->counts, given);
    g_autoptr(JtTable) possible = jt_table_margin(report->sample->possible, given);
    g_autoptr(JtTable) filled = jt_table_margin(report->estimate->table, given);
    Rows predicted = {0};
    Rows left = {0};
    for (gsize row = 0; row < seen->n_cells; row++) {
        if (seen->cells[row] <= 0 && possible->cells[row] > 0)
            count_row(result->document, seen, row, filled->cells[row] > 0 ? &predicted : &left);
    }
    if (predicted.n > 0)
        jt_result_say(
            result, JT_MESSAGE_NOTE,
            ngettext("%zu row has no data, and comes from the model alone: %s.",
                     "%zu rows have no data, and come from the model alone. The first is %s.",
                     predicted.n),
            predicted.n, predicted.first);
    if (left.n > 0)
        jt_result_say(
            result, JT_MESSAGE_WARNING,
            ngettext("%zu row has no data, and is left as zeros, as if it could not occur: %s.",
                     "%zu rows have no data, and are left as zeros, as if they could not "
                     "occur. The first is %s.",
                     left.n),
            left.n, left.first);
    g_free(predicted.first);
    g_free(left.first);
}

void jt_report_conditional_table(JtResult *result, const JtConditionalReport *report)
{
    const JtVarSet given = jt_axes_set(&report->given);
    JtFrame *frame = jt_frame_new_distribution("cells", _("Fitted probabilities"), result->document,
                                               report->estimate->table, given);
    frame->axes = jt_axes_join(&report->given, &report->of);
    g_autoptr(JtTable) shares =
        jt_table_conditional(report->sample->counts, jt_axes_set(&report->of), given);
    jt_frame_add_table(frame, "observed", _("Observed shares"), JT_COLUMN_PROBABILITY, shares);
    jt_result_add_frame(result, N_("Table"), frame);
    report_empty_rows(result, report);
    if (report->estimate->is_separated)
        jt_result_say(result, JT_MESSAGE_NOTE,
                      _("The predictors separate some outcomes perfectly, so some parameters are "
                        "infinite. The probabilities are their limits, and some are exactly 0."));
}

/* "Sex = Male" for each later level of each predictor. */
static GPtrArray *name_slopes(const JtDocument *document, JtVarSet predictors)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    JT_FOR_EACH_MEMBER (v, predictors) {
        JtPoint point = {.variables = jt_set_of(v)};
        while (++point.level[v] < jt_document_variable(document, v)->levels->len)
            g_ptr_array_add(names, jt_document_describe_point(document, &point));
    }
    return names;
}

/* `slope` is NULL for an outcome's own coefficient. */
static char *name_coefficient(const char *outcome, const char *slope, gboolean is_cumulative,
                              gboolean translates)
{
    if (slope != NULL)
        return g_strdup_printf("%s: %s", outcome, slope);
    if (is_cumulative)
        return g_strdup_printf(translates ? _("Threshold after %s") : "Threshold after %s",
                               outcome);
    /* Translators: the intercept of an outcome, as in "Vote = yes: constant". */
    return g_strdup_printf(translates ? _("%s: constant") : "%s: constant", outcome);
}

static void report_coefficients(JtResult *result, const JtConditionalReport *report)
{
    const JtCoefficients *coefficients = report->estimate->coefficients;
    const JtSpace *space = &report->sample->counts->space;
    const JtVarSet of = jt_axes_set(&report->of);
    const gboolean is_cumulative = report->family == JT_FAMILY_CUMULATIVE;
    g_autoptr(GPtrArray) slopes = name_slopes(result->document, report->estimate->predictors);
    JtFrame *frame = jt_parameters_frame_new(
        is_cumulative
            ? _("The log odds of an outcome up to a level are that level's threshold, less "
                "the slopes. A positive slope thus favours later levels.")
            : _("Log odds of each outcome against the first, with each predictor's first "
                "level as the baseline."));
    guint column = 0;
    for (gsize k = 0; k + 1 < jt_space_size(space, of); k++) {
        const JtPoint point = jt_space_point(space, of, is_cumulative ? k : k + 1);
        g_autofree char *outcome = jt_document_describe_point(result->document, &point);
        for (guint f = 0; f <= (is_cumulative ? 0 : slopes->len); f++) {
            const char *slope = f > 0 ? slopes->pdata[f - 1] : NULL;
            g_autofree char *key = name_coefficient(outcome, slope, is_cumulative, FALSE);
            g_autofree char *name = name_coefficient(outcome, slope, is_cumulative, TRUE);
            jt_parameters_frame_add(frame, key, name, coefficients, column++, 1);
        }
    }
    for (guint f = 0; f < slopes->len && is_cumulative; f++)
        jt_parameters_frame_add(frame, slopes->pdata[f], slopes->pdata[f], coefficients, column++,
                                1);
    jt_result_add_frame(result, N_("Effects"), frame);
}

static void report_ratios(JtResult *result, const JtConditionalReport *report)
{
    const JtTable *table = report->estimate->table;
    const JtVarSet predictors = report->estimate->predictors;
    JtFrame *frame = jt_frame_new("ratios", _("Ratios between neighbouring rows"));
    frame->caption = g_strdup_printf(_("An outcome's probability in one row, over that in the "
                                       "next. Chen, Ip and Wang call these "
                                       "diagnostic or response odds. At most %d are listed."),
                                     MOST_RATIOS);
    jt_frame_add_column(frame, "outcome", _("Outcome"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "ratio", _("Ratio"), JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "row", _("Row"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "next_row", _("Next row"), JT_COLUMN_TEXT);
    const JtAxes given = jt_axes_from_set(predictors);
    const JtAxes axes = jt_axes_join(&report->of, &given);
    const gsize n = jt_space_size(&table->space, jt_axes_set(&axes));
    JT_FOR_EACH_MEMBER (v, predictors) {
        for (gsize i = 0; i < n && jt_frame_count_rows(frame) < MOST_RATIOS; i++) {
            JtPoint cell = jt_axes_point(&axes, &table->space, i);
            JtPoint next = cell;
            if (++next.level[v] == table->space.levels[v])
                continue;
            const double ratio = jt_table_at(table, &cell) / jt_table_at(table, &next);
            cell.variables = jt_axes_set(&report->of);
            g_autofree char *outcome = jt_document_describe_point(result->document, &cell);
            cell.variables = predictors;
            next.variables = jt_set_of(v);
            g_autofree char *row = jt_document_describe_point(result->document, &cell);
            g_autofree char *next_row = jt_document_describe_point(result->document, &next);
            jt_frame_append_text(frame, outcome);
            jt_frame_append_number(frame, ratio);
            jt_frame_append_text(frame, row);
            jt_frame_append_text(frame, next_row);
        }
    }
    jt_result_add_frame(result, predictors != 0 ? N_("Effects") : NULL, frame);
}

void jt_report_conditional_effects(JtResult *result, const JtConditionalReport *report)
{
    if (report->estimate->coefficients != NULL)
        report_coefficients(result, report);
    report_ratios(result, report);
}
