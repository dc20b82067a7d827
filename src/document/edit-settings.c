/* How the settings of analyses follow edits of variables and levels. */
#include "document/edit-private.h"

json_t *jt_edit_open_analysis(JtDocument *draft, guint position)
{
    json_t *copy = json_deep_copy(draft->analyses->pdata[position]);
    json_decref(draft->analyses->pdata[position]);
    return draft->analyses->pdata[position] = copy;
}

static const char *get_text(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

/* A list of another length says nothing about these cells, and is left for its analysis to name. */
static void regroup_list(json_t *owner, const char *key, json_t *fill, const JtSheet *sheet,
                         const JtRegrouping *regrouping)
{
    const json_t *old = json_object_get(owner, key);
    if (json_array_size(old) != jt_cells_count(sheet->cells))
        return;
    const gsize stride = jt_regrouping_stride(regrouping, sheet);
    const gsize n = jt_regrouping_count(regrouping, sheet);
    json_t *list = json_array();
    for (gsize i = 0; i < n; i++) {
        const JtParts parts = jt_regrouping_parts(regrouping, stride, i);
        json_t *largest = fill;
        for (guint k = 0; k < parts.levels->len; k++) {
            json_t *part = json_array_get(old, jt_part(&parts, k));
            if (k == 0 || json_is_null(largest) ||
                (json_is_number(part) && json_number_value(part) > json_number_value(largest)))
                largest = part;
        }
        json_array_append(list, largest);
    }
    json_object_set_new(owner, key, list);
}

void jt_edit_regroup_settings(JtDocument *draft, const JtSheet *sheet,
                              const JtRegrouping *regrouping)
{
    g_autoptr(json_t) zero = json_integer(0);
    for (guint i = 0; i < draft->analyses->len; i++) {
        const json_t *analysis = jt_document_analysis(draft, i);
        if (g_strcmp0(get_text(analysis, "counts"), sheet->name) != 0)
            continue;
        if (g_str_equal(jt_analysis_kind_name(analysis), "relational")) {
            const json_t *subsets = json_object_get(jt_edit_open_analysis(draft, i), "subsets");
            for (gsize k = 0; k < json_array_size(subsets); k++)
                regroup_list(json_array_get(subsets, k), "weights", zero, sheet, regrouping);
        } else if (g_str_equal(jt_analysis_kind_name(analysis), "bayes")) {
            json_t *settings = jt_edit_open_analysis(draft, i);
            regroup_list(settings, "cell_alpha", json_null(), sheet, regrouping);
            regroup_list(settings, "possible", zero, sheet, regrouping);
        }
    }
}

/* Takes a variable out of lists of any depth. Returns whether `value` itself is to go: it is the
 * variable or its scores, or a list that this has emptied. */
static gboolean drop_within(json_t *value, const char *variable)
{
    if (!json_is_array(value))
        return g_strcmp0(json_is_object(value) ? get_text(value, "scores")
                                               : json_string_value(value),
                         variable) == 0;
    const gsize n = json_array_size(value);
    for (gsize i = n; i-- > 0;) {
        if (drop_within(json_array_get(value, i), variable))
            json_array_remove(value, i);
    }
    return n > 0 && json_array_size(value) == 0;
}

/* Counts may come by way of other analyses, as when a model is fitted to a raked table. */
static gboolean gets_cells_from(const JtDocument *document, guint analysis, const char *table)
{
    int reader = (int)analysis;
    for (guint steps = 0; reader >= 0 && steps < document->analyses->len; steps++) {
        const json_t *settings = jt_document_analysis(document, (guint)reader);
        const char *source =
            get_text(settings, json_object_get(settings, "counts") != NULL ? "counts" : "seed");
        if (g_strcmp0(source, table) == 0)
            return TRUE;
        reader = jt_document_find_analysis(document, source);
    }
    return FALSE;
}

void jt_edit_drop_from_settings(JtDocument *draft, const char *variable, const char *table)
{
    for (guint i = 0; i < draft->analyses->len; i++) {
        if (table != NULL && !gets_cells_from(draft, i, table))
            continue;
        json_t *analysis = jt_edit_open_analysis(draft, i);
        for (const char *const *key = JT_VARIABLE_SETTINGS; *key != NULL; key++) {
            json_t *value = json_object_get(analysis, *key);
            /* No terms are still a model, but no submodels are to be found anew. */
            if (drop_within(value, variable) &&
                (!json_is_array(value) || g_str_equal(*key, "submodels")))
                json_object_del(analysis, *key);
        }
    }
}
