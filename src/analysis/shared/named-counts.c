#include "analysis/shared/named-counts.h"

const JtChoice JT_CRITERIA[] = {[JT_CRITERION_NONE] = {.name = "none", .label = N_("Off")},
                                [JT_CRITERION_AIC] = {.name = "aic", .label = N_("By AIC")},
                                [JT_CRITERION_BIC] = {.name = "bic", .label = N_("By BIC")},
                                {0}};

static const JtSetting COUNTS = {JT_COUNTS_SETTING};
static const JtSetting SEARCH = {JT_SEARCH_SETTING};

/* Squares and products of totals in this range neither overflow nor vanish. */
static const double MOST_TOTAL = 1e100;

gboolean jt_is_searched(const json_t *analysis)
{
    return jt_setting_choice(&SEARCH, analysis) != JT_CRITERION_NONE;
}

gboolean jt_read_counts_variables(JtRun *run, const json_t *analysis, JtVarSet *variables,
                                  GError **error)
{
    const char *name = json_string_value(json_object_get(analysis, COUNTS.key));
    JtShape shape;
    if (!jt_setting_check(&COUNTS, analysis, error) || !jt_run_shape(run, name, &shape, error))
        return FALSE;
    if (shape.kind != JT_SHEET_COUNTS)
        return JT_REFUSE(error, _("“%s” holds probabilities, and this analysis needs counts."),
                         name);
    *variables = jt_signature_variables(shape.signature);
    return TRUE;
}

const JtSheet *jt_counts_sheet(const JtDocument *document, const json_t *analysis)
{
    const char *name = json_string_value(json_object_get(analysis, COUNTS.key));
    const int position = name != NULL ? jt_document_find_sheet(document, name) : -1;
    return position >= 0 ? jt_document_sheet(document, (guint)position) : NULL;
}

JtAxes jt_counts_axes(JtRun *run, const json_t *analysis)
{
    const JtSheet *sheet = jt_counts_sheet(jt_run_document(run), analysis);
    JtVarSet variables = 0;
    jt_read_counts_variables(run, analysis, &variables, NULL);
    return sheet != NULL ? jt_sheet_axes(sheet) : jt_axes_from_set(variables);
}

gboolean jt_counts_signature(JtRun *run, const json_t *analysis, JtSignature *signature,
                             GError **error)
{
    *signature = (JtSignature){0};
    return jt_read_counts_variables(run, analysis, &signature->of, error);
}

json_t *jt_counts_preset(const JtDocument *document, const char *counts)
{
    return json_pack("{s:s*}", COUNTS.key, counts);
}

static void mark_impossible(const JtSheet *sheet, JtTable *possible)
{
    const JtAxes axes = jt_sheet_axes(sheet);
    g_autofree guint32 *map = NULL;
    for (gsize i = 0; i < possible->n_cells; i++) {
        if (!jt_cell_is_impossible(jt_cells_get(sheet->cells, i)))
            continue;
        if (map == NULL)
            map = jt_axes_map(&axes, &possible->space);
        possible->cells[map[i]] = 0;
    }
}

gboolean jt_load_sample(JtRun *run, JtResult *result, JtSample *sample, GError **error)
{
    JtVarSet variables = 0;
    if (!jt_read_counts_variables(run, result->analysis, &variables, error))
        return FALSE;
    const char *name = json_string_value(json_object_get(result->analysis, COUNTS.key));
    sample->counts = jt_run_table(run, name, result, error);
    if (sample->counts == NULL ||
        g_cancellable_set_error_if_cancelled(jt_run_cancellable(run), error))
        return FALSE;
    const double total = jt_table_total(sample->counts);
    if (total <= 0)
        return JT_REFUSE(error, _("“%s” holds only zeros. Type or paste some counts."), name);
    if (total > MOST_TOTAL || total < 1 / MOST_TOTAL)
        return JT_REFUSE(error, _("The total of “%s” must lie between 10⁻¹⁰⁰ and 10¹⁰⁰."), name);
    /* With what an analysis takes beside its fit: margins, residuals and the mosaic. */
    if (!jt_run_claim(run, 7 * (double)sample->counts->n_cells, error))
        return FALSE;
    sample->possible = jt_table_new_filled(&sample->counts->space, variables, 1);
    const JtSheet *sheet = jt_counts_sheet(result->document, result->analysis);
    if (sheet != NULL)
        mark_impossible(sheet, sample->possible);
    return TRUE;
}

gboolean jt_load_scores(const JtDocument *document, const JtTerms *terms, JtSample *sample,
                        GError **error)
{
    JT_FOR_EACH_MEMBER (v, jt_terms_scored(terms)) {
        if (sample->scores.of[v] != NULL)
            continue;
        const JtVariable *variable = jt_document_variable(document, v);
        JtTable *scores = sample->scores.of[v] = jt_table_new(&sample->counts->space, jt_set_of(v));
        gboolean is_valid = TRUE;
        for (guint level = 0; level < scores->n_cells; level++) {
            scores->cells[level] = jt_variable_score(variable, level);
            is_valid &= fabs(scores->cells[level]) < MOST_TOTAL;
        }
        if (!is_valid)
            return JT_REFUSE(error,
                             ngettext("The scores of “%s” must be %zu number, one for each level.",
                                      "The scores of “%s” must be %zu numbers, one for each level.",
                                      scores->n_cells),
                             variable->name, scores->n_cells);
    }
    return TRUE;
}

static gboolean find_variable(const JtDocument *document, const char *name, JtVarSet variables,
                              guint *variable, GError **error)
{
    const int position = jt_document_find_variable(document, name);
    if (position < 0 || !jt_set_has(variables, (guint)position))
        return JT_REFUSE(error, _("“%s” is not a variable of the counts."), name);
    *variable = (guint)position;
    return TRUE;
}

gboolean jt_read_axes(const JtDocument *document, const json_t *list, JtVarSet variables,
                      JtAxes *axes, GError **error)
{
    g_autoptr(GPtrArray) names = jt_setting_list_names(list);
    axes->n = 0;
    for (guint i = 0; i < names->len; i++) {
        guint variable = 0;
        if (!find_variable(document, names->pdata[i], variables, &variable, error))
            return FALSE;
        axes->variables[axes->n++] = (guint8)variable;
    }
    return TRUE;
}

static gboolean read_term(const JtDocument *document, const json_t *list, JtVarSet variables,
                          JtTerm *term, GError **error)
{
    for (gsize i = 0; i < json_array_size(list) || !json_is_array(list); i++) {
        const json_t *item = json_array_get(list, i);
        const char *name =
            json_string_value(json_is_object(item) ? json_object_get(item, "scores") : item);
        guint v = 0;
        if (name == NULL)
            return JT_REFUSE(error, _("Each term must be a list of variables, as in "
                                      "[[\"A\", \"B\"], [\"A\", {\"scores\": \"C\"}]]."));
        if (!find_variable(document, name, variables, &v, error))
            return FALSE;
        if (jt_set_has(jt_term_variables(*term), v))
            return JT_REFUSE(error, _("A term names “%s” twice."), name);
        *(json_is_object(item) ? &term->scored : &term->factors) |= jt_set_of(v);
    }
    return TRUE;
}

JtTerms *jt_read_terms(const JtDocument *document, const json_t *list, JtVarSet variables,
                       GError **error)
{
    if (list == NULL)
        return jt_terms_new_uniform(variables, 1);
    if (!json_is_array(list) || json_array_size(list) > JT_MAX_TERMS) {
        g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                    _("A model must be a list of at most %d terms."), JT_MAX_TERMS);
        return NULL;
    }
    g_autoptr(JtTerms) terms = jt_terms_new();
    for (gsize i = 0; i < json_array_size(list); i++) {
        JtTerm term = {0};
        if (!read_term(document, json_array_get(list, i), variables, &term, error))
            return NULL;
        jt_terms_add(terms, term);
    }
    return g_steal_pointer(&terms);
}

json_t *jt_terms_to_json(const JtDocument *document, const JtTerms *terms)
{
    json_t *list = json_array();
    for (guint i = 0; i < terms->len; i++) {
        const JtTerm term = jt_terms_at(terms, i);
        json_t *items = json_array();
        JT_FOR_EACH_MEMBER (v, jt_term_variables(term)) {
            const char *name = jt_document_variable(document, v)->name;
            json_array_append_new(items, jt_set_has(term.scored, v)
                                             ? json_pack("{s:s}", "scores", name)
                                             : json_string(name));
        }
        json_array_append_new(list, items);
    }
    return list;
}
