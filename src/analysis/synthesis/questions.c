/* The margins of a joint, and the questions that a document keeps. */
#include "analysis/synthesis/findings.h"

#include "ranges/bounds.h"
#include "ranges/programme.h"
#include "table/margins.h"

enum {
    MOST_QUESTIONS = 256
};

/* Each part has 1 for the cells that belong to it. It may be as large as the joint, so only one
 * question is held at a time. */
typedef struct {
    const char *name;
    JtTable *event;
    JtTable *given;
} Question;

static void clear_question(Question *question)
{
    jt_table_unref(question->event);
    jt_table_unref(question->given);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Question, clear_question)

static JtTable *read_levels(const JtNamedModel *named, const char *question, const char *name,
                            const json_t *levels, GError **error)
{
    const int v = jt_document_find_variable(named->document, name);
    if (v < 0 || !jt_set_has(named->model.outline.variables, (guint)v)) {
        g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                    _("The question “%s” names “%s”, which is not a variable of the model."),
                    question, name);
        return NULL;
    }
    const JtSpace space = jt_document_space(named->document);
    g_autoptr(JtTable) admitted = jt_table_new(&space, jt_set_of((guint)v));
    for (gsize i = 0; i < MAX(json_array_size(levels), 1); i++) {
        const char *level = json_string_value(json_array_get(levels, i));
        guint position = 0;
        if (level == NULL) {
            g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                        _("The question “%s” must give a list of levels for “%s”."), question,
                        name);
            return NULL;
        }
        if (!g_ptr_array_find_with_equal_func(
                jt_document_variable(named->document, (guint)v)->levels, level, g_str_equal,
                &position)) {
            g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                        _("The question “%s” names “%s”, which is not a level of “%s”."), question,
                        level, name);
            return NULL;
        }
        admitted->cells[position] = 1;
    }
    return g_steal_pointer(&admitted);
}

static JtTable *read_part(const JtNamedModel *named, const char *question, const json_t *part,
                          GError **error)
{
    const JtSpace space = jt_document_space(named->document);
    g_autoptr(JtTable) cells = jt_table_new_filled(&space, 0, 1);
    const char *name = NULL;
    const json_t *levels = NULL;
    json_object_foreach ((json_t *)part, name, levels) {
        g_autoptr(JtTable) admitted = read_levels(named, question, name, levels, error);
        if (admitted == NULL)
            return NULL;
        g_autoptr(JtTable) before = g_steal_pointer(&cells);
        cells = jt_table_product(before, admitted);
    }
    return g_steal_pointer(&cells);
}

static gboolean read_question(const JtNamedModel *named, const json_t *object, Question *question,
                              GError **error)
{
    const json_t *event = json_object_get(object, "event");
    const json_t *given = jt_setting_get(object, "given");
    const char *name = question->name = json_string_value(json_object_get(object, "name"));
    if (name == NULL)
        return JT_REFUSE(error, _("Each question needs a name."));
    if (json_object_size(event) == 0 || (given != NULL && !json_is_object(given)))
        return JT_REFUSE(error,
                         _("The question “%s” must list levels by variable, as in \"event\": "
                           "{\"Cough\": [\"yes\"]}."),
                         name);
    question->event = read_part(named, name, event, error);
    question->given = question->event != NULL ? read_part(named, name, given, error) : NULL;
    if (question->given == NULL)
        return FALSE;
    const JtVarSet delta = named->model.outline.delta;
    g_autoptr(JtTable) slices = jt_table_margin(question->given, delta);
    g_autofree char *names = jt_describe_variables(named->document, delta);
    return (jt_table_count_positive(slices) == 1 &&
            slices->n_cells == jt_space_size(&slices->space, delta)) ||
           JT_REFUSE(
               error,
               _("Every table is given %s, so the question “%s” must be given one level of each."),
               names, name);
}

gboolean jt_check_questions(const JtNamedModel *named, const json_t *list, GError **error)
{
    if (list != NULL && (!json_is_array(list) || json_array_size(list) > MOST_QUESTIONS))
        return JT_REFUSE(error, _("The setting “queries” must be a list of at most %d questions."),
                         MOST_QUESTIONS);
    for (gsize i = 0; i < json_array_size(list); i++) {
        g_auto(Question) question = {0};
        if (!read_question(named, json_array_get(list, i), &question, error))
            return FALSE;
    }
    return TRUE;
}

static const JtTable *find_joint(const JtFindings *findings)
{
    return findings->joint != NULL ? findings->joint : findings->unrounded;
}

static gboolean can_bound(const JtRanges *ranges)
{
    return ranges != NULL && jt_range_programme_is_affordable(ranges);
}

static const char *explain_no_bounds(const JtFindings *findings)
{
    return jt_named_model_suits_ranges(findings->named)
               ? _("Other joints may fit too, but the model is too large to bound their answers.")
               : _("Other joints may fit too, but their answers are not bounded under the reading "
                   "“Neighbours”.");
}

static void prepare_asking(const JtFindings *findings)
{
    JtResult *result = findings->result;
    const JtRanges *ranges = findings->unrounded != NULL ? findings->rounded : findings->typed;
    if (findings->unrounded != NULL)
        result->asked = jt_table_ref(findings->unrounded);
    else if (findings->is_compatible != JT_ANSWER_YES || findings->is_unique == JT_ANSWER_YES)
        return;
    result->ranges = can_bound(ranges) ? jt_ranges_ref(ranges) : NULL;
    result->ranges_caption =
        result->ranges == NULL ? explain_no_bounds(findings)
        : findings->unrounded != NULL
            ? _("The range beside each is over all joints that round to the tables.")
            : _("The range beside each is over all joints that fit the tables.");
}

void jt_report_margins(const JtFindings *findings)
{
    const JtTable *joint = find_joint(findings);
    prepare_asking(findings);
    if (joint == NULL || findings->named->model.outline.delta != 0)
        return;
    const JtDocument *document = findings->named->document;
    const JtAxes axes = jt_axes_from_set(joint->variables);
    JtVarSet sets[JT_MAX_VARIABLES];
    for (guint i = 0; i < axes.n; i++)
        sets[i] = jt_set_of(axes.variables[i]);
    g_autoptr(GPtrArray) margins = jt_table_margins(joint, sets, axes.n);
    JtFrame *frame = jt_frame_new("margins", _("Margins"));
    jt_frame_add_column(frame, "variable", _("Variable"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "level", _("Level"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "probability", _("Probability"), JT_COLUMN_PROBABILITY);
    for (guint i = 0; i < axes.n; i++) {
        const JtTable *margin = margins->pdata[i];
        for (guint level = 0; level < margin->n_cells; level++) {
            jt_frame_append_text(frame, jt_document_variable(document, axes.variables[i])->name);
            jt_frame_append_text(frame, jt_document_level(document, axes.variables[i], level));
            jt_frame_append_number(frame, margin->cells[level]);
        }
    }
    jt_result_add_frame(findings->result, NULL, frame);
}

/* NaN without a joint, or if what is given cannot occur in it. */
static double find_probability(const JtTable *joint, const Question *question)
{
    if (joint == NULL)
        return NAN;
    g_autoptr(JtTable) margin =
        jt_table_margin(joint, question->event->variables | question->given->variables);
    g_autoptr(JtTable) within = jt_table_product(margin, question->given);
    const double total = jt_table_total(within);
    jt_table_scale(within, question->event);
    return total > 0 ? jt_table_total(within) / total : NAN;
}

static JtBounds find_bounds(const JtFindings *findings, const Question *question,
                            double probability)
{
    JtBounds bounds = {NAN, NAN};
    if (findings->is_compatible != JT_ANSWER_YES)
        return bounds;
    if (findings->is_unique == JT_ANSWER_YES)
        return (JtBounds){probability, probability};
    g_autoptr(GPtrArray) events = g_ptr_array_new();
    g_ptr_array_add(events, question->event);
    if (can_bound(findings->typed))
        jt_ranges_bound(findings->typed, question->given, events, &bounds,
                        jt_run_cancellable(findings->run));
    /* The joint fits, so its answer can lie outside only by rounding error. */
    return isnan(bounds.lowest)
               ? bounds
               : (JtBounds){fmin(bounds.lowest, probability), fmax(bounds.highest, probability)};
}

static const char *explain_answers(const JtFindings *findings)
{
    if (findings->is_compatible != JT_ANSWER_YES)
        return findings->is_compatible == JT_ANSWER_NO
                   ? _("No joint fits the numbers exactly as typed, so there is no lowest and no "
                       "highest.")
                   : _("No joint is known to fit, so there is no lowest and no highest.");
    return findings->is_unique == JT_ANSWER_YES || can_bound(findings->typed)
               ? _("The lowest and the highest are over all joints that fit. A dash means that "
                   "what is given cannot occur.")
               : explain_no_bounds(findings);
}

void jt_report_answers(const JtFindings *findings, const json_t *list)
{
    if (list == NULL)
        return;
    JtFrame *frame = jt_frame_new("answers", _("Kept questions"));
    frame->caption = g_strdup(explain_answers(findings));
    jt_frame_add_column(frame, "query", _("Question"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "probability", _("Probability"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "lowest", _("Lowest"), JT_COLUMN_PROBABILITY);
    jt_frame_add_column(frame, "highest", _("Highest"), JT_COLUMN_PROBABILITY);
    for (gsize i = 0; i < json_array_size(list) &&
                      !g_cancellable_is_cancelled(jt_run_cancellable(findings->run));
         i++) {
        g_auto(Question) question = {0};
        if (!read_question(findings->named, json_array_get(list, i), &question, NULL))
            break;
        const double probability = find_probability(find_joint(findings), &question);
        const JtBounds bounds = find_bounds(findings, &question, probability);
        jt_frame_append_text(frame, question.name);
        jt_frame_append_number(frame, probability);
        jt_frame_append_number(frame, bounds.lowest);
        jt_frame_append_number(frame, bounds.highest);
    }
    if (json_array_size(list) > 0 && findings->is_compatible == JT_ANSWER_YES &&
        findings->is_unique != JT_ANSWER_YES && !can_bound(findings->typed))
        jt_result_say(findings->result, JT_MESSAGE_NOTE, "%s", explain_no_bounds(findings));
    jt_result_add_frame(findings->result, json_array_size(list) > 0 ? N_("Ask") : NULL, frame);
}
