#include "document/document.h"

JtVariable *jt_variable_new(const char *name)
{
    JtVariable *variable = g_atomic_rc_box_new0(JtVariable);
    variable->name = g_strdup(name);
    variable->levels = g_ptr_array_new_with_free_func(g_free);
    return variable;
}

JtVariable *jt_variable_copy(const JtVariable *variable)
{
    JtVariable *copy = jt_variable_new(variable->name);
    for (guint i = 0; i < variable->levels->len; i++)
        g_ptr_array_add(copy->levels, g_strdup(variable->levels->pdata[i]));
    copy->extra = json_deep_copy(variable->extra);
    return copy;
}

static void clear_variable(JtVariable *variable)
{
    g_free(variable->name);
    g_ptr_array_unref(variable->levels);
    json_decref(variable->extra);
}

void jt_variable_unref(JtVariable *variable)
{
    g_atomic_rc_box_release_full(variable, (GDestroyNotify)clear_variable);
}

gboolean jt_variable_lists_scores(const JtVariable *variable)
{
    const json_t *scores = json_object_get(variable->extra, "scores");
    return scores != NULL && !json_is_null(scores);
}

double jt_variable_score(const JtVariable *variable, guint level)
{
    if (!jt_variable_lists_scores(variable))
        return level + 1;
    const json_t *scores = json_object_get(variable->extra, "scores");
    const json_t *score = json_array_get(scores, level);
    return json_array_size(scores) == variable->levels->len && json_is_number(score)
               ? json_number_value(score)
               : NAN;
}

JtSheet *jt_sheet_new(const char *name, JtSheetKind kind, const JtAxes *of, const JtAxes *given,
                      JtCells *cells)
{
    JtSheet *sheet = g_atomic_rc_box_new0(JtSheet);
    *sheet =
        (JtSheet){.name = g_strdup(name), .kind = kind, .of = *of, .given = *given, .cells = cells};
    return sheet;
}

JtSheet *jt_sheet_copy(const JtSheet *sheet)
{
    JtSheet *copy = jt_sheet_new(sheet->name, sheet->kind, &sheet->of, &sheet->given,
                                 jt_cells_copy(sheet->cells));
    copy->extra = json_incref(sheet->extra);
    return copy;
}

static void clear_sheet(JtSheet *sheet)
{
    g_free(sheet->name);
    jt_cells_free(sheet->cells);
    json_decref(sheet->extra);
}

JtSheet *jt_sheet_ref(const JtSheet *sheet)
{
    return g_atomic_rc_box_acquire((JtSheet *)sheet);
}

void jt_sheet_unref(JtSheet *sheet)
{
    g_atomic_rc_box_release_full(sheet, (GDestroyNotify)clear_sheet);
}

JtDocument *jt_document_new(void)
{
    JtDocument *document = g_atomic_rc_box_new0(JtDocument);
    document->title = g_strdup("");
    document->notes = g_strdup("");
    document->variables = g_ptr_array_new_with_free_func((GDestroyNotify)jt_variable_unref);
    document->sheets = g_ptr_array_new_with_free_func((GDestroyNotify)jt_sheet_unref);
    document->analyses = g_ptr_array_new_with_free_func((GDestroyNotify)json_decref);
    return document;
}

JtDocument *jt_document_copy(const JtDocument *document)
{
    JtDocument *copy = jt_document_new();
    g_free(copy->title);
    g_free(copy->notes);
    copy->title = g_strdup(document->title);
    copy->notes = g_strdup(document->notes);
    copy->extra = json_incref(document->extra);
    for (guint i = 0; i < document->variables->len; i++)
        g_ptr_array_add(copy->variables, g_atomic_rc_box_acquire(document->variables->pdata[i]));
    for (guint i = 0; i < document->sheets->len; i++)
        g_ptr_array_add(copy->sheets, g_atomic_rc_box_acquire(document->sheets->pdata[i]));
    for (guint i = 0; i < document->analyses->len; i++)
        g_ptr_array_add(copy->analyses, json_incref(document->analyses->pdata[i]));
    return copy;
}

JtDocument *jt_document_ref(const JtDocument *document)
{
    return g_atomic_rc_box_acquire((JtDocument *)document);
}

static void clear_document(JtDocument *document)
{
    g_free(document->title);
    g_free(document->notes);
    g_ptr_array_unref(document->variables);
    g_ptr_array_unref(document->sheets);
    g_ptr_array_unref(document->analyses);
    json_decref(document->extra);
}

void jt_document_unref(JtDocument *document)
{
    g_atomic_rc_box_release_full(document, (GDestroyNotify)clear_document);
}

const char *jt_analysis_name(const json_t *analysis)
{
    return json_string_value(json_object_get(analysis, "name"));
}

const char *jt_analysis_kind_name(const json_t *analysis)
{
    return json_string_value(json_object_get(analysis, "kind"));
}

int jt_document_find_variable(const JtDocument *document, const char *name)
{
    for (guint i = 0; i < document->variables->len; i++) {
        if (g_strcmp0(jt_document_variable(document, i)->name, name) == 0)
            return (int)i;
    }
    return -1;
}

int jt_document_find_sheet(const JtDocument *document, const char *name)
{
    for (guint i = 0; i < document->sheets->len; i++) {
        if (g_strcmp0(jt_document_sheet(document, i)->name, name) == 0)
            return (int)i;
    }
    return -1;
}

int jt_document_find_analysis(const JtDocument *document, const char *name)
{
    for (guint i = 0; i < document->analyses->len; i++) {
        if (g_strcmp0(jt_analysis_name(jt_document_analysis(document, i)), name) == 0)
            return (int)i;
    }
    return -1;
}

JtSpace jt_document_space(const JtDocument *document)
{
    JtSpace space = {0};
    for (guint v = 0; v < document->variables->len; v++)
        space.levels[v] = (guint16)jt_document_variable(document, v)->levels->len;
    return space;
}

static gboolean have_same_parts(const GPtrArray *first, const GPtrArray *second)
{
    for (guint i = 0; i < first->len && first->len == second->len; i++) {
        if (first->pdata[i] != second->pdata[i])
            return FALSE;
    }
    return first->len == second->len;
}

gboolean jt_document_has_same_variables(const JtDocument *first, const JtDocument *second)
{
    return have_same_parts(first->variables, second->variables);
}

gboolean jt_document_has_same_sheets(const JtDocument *first, const JtDocument *second)
{
    return have_same_parts(first->sheets, second->sheets);
}

JtAxes jt_sheet_axes(const JtSheet *sheet)
{
    return jt_axes_join(&sheet->given, &sheet->of);
}

json_t *jt_axes_to_json(const JtDocument *document, const JtAxes *axes)
{
    json_t *list = json_array();
    for (guint i = 0; i < axes->n; i++)
        json_array_append_new(
            list, json_string(jt_document_variable(document, axes->variables[i])->name));
    return list;
}

char *jt_document_describe_axes(const JtDocument *document, const JtAxes *axes)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < axes->n; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                               jt_document_variable(document, axes->variables[i])->name);
    return g_string_free(text, FALSE);
}

char *jt_describe_variables(const JtDocument *document, JtVarSet variables)
{
    const JtAxes axes = jt_axes_from_set(variables);
    return jt_document_describe_axes(document, &axes);
}

char *jt_document_describe_conditional(const JtDocument *document, const JtAxes *of,
                                       const JtAxes *given)
{
    g_autofree char *left = jt_document_describe_axes(document, of);
    g_autofree char *right = jt_document_describe_axes(document, given);
    return g_strconcat("P(", left, given->n > 0 ? " | " : "", right, ")", NULL);
}

char *jt_document_describe_levels(const JtDocument *document, const JtPoint *point)
{
    GString *text = g_string_new(NULL);
    JT_FOR_EACH_MEMBER (v, point->variables)
        g_string_append_printf(text, "%s%s", v > jt_set_next(point->variables, 0) ? ", " : "",
                               jt_document_level(document, v, point->level[v]));
    return g_string_free(text, FALSE);
}

char *jt_document_describe_point(const JtDocument *document, const JtPoint *point)
{
    GString *text = g_string_new(NULL);
    JT_FOR_EACH_MEMBER (v, point->variables) {
        g_string_append_printf(text, "%s%s = %s", text->len > 0 ? ", " : "",
                               jt_document_variable(document, v)->name,
                               jt_document_level(document, v, point->level[v]));
    }
    return g_string_free(text, FALSE);
}
