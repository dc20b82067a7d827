/* Adds an imported table to a document, matching its variables and their levels by name. */
#include "import/importer.h"

#include "document/edit.h"
#include "import/unicode.h"

typedef struct {
    const JtImporter *importer;
    const JtDocument *imported;
    const JtDocument *into;
    JtDocument *draft;
    /* For each imported variable, its position in the draft (-1 until a new one has been added),
     * and those of its levels. */
    int variables[JT_MAX_VARIABLES];
    guint16 *levels[JT_MAX_VARIABLES];
    GPtrArray *unmatched; /* the names of the new variables that need no warning */
} Merge;

static void clear_merge(Merge *merge)
{
    g_clear_pointer(&merge->draft, jt_document_unref);
    g_ptr_array_unref(merge->unmatched);
    for (guint v = 0; v < JT_MAX_VARIABLES; v++)
        g_free(merge->levels[v]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Merge, clear_merge)

/* For each of `names` its position among `known`, or -1. Names that are equal pair off first; of
 * the rest, those that differ only in case do, unless that could be done in two ways. */
static int *pair_names(const GPtrArray *names, const GPtrArray *known)
{
    int *positions = g_new(int, MAX(names->len, 1));
    g_autoptr(GHashTable) exact = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < known->len; i++)
        g_hash_table_insert(exact, known->pdata[i], GUINT_TO_POINTER(i + 1));
    for (guint i = 0; i < names->len; i++) {
        positions[i] = GPOINTER_TO_INT(g_hash_table_lookup(exact, names->pdata[i])) - 1;
        g_hash_table_remove(exact, names->pdata[i]);
    }
    g_autoptr(GHashTable) folded = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < known->len; i++) {
        if (!g_hash_table_contains(exact, known->pdata[i]))
            continue;
        char *key = jt_fold_name(known->pdata[i]);
        g_hash_table_insert(folded, key,
                            GUINT_TO_POINTER(g_hash_table_contains(folded, key) ? 0 : i + 1));
    }
    for (guint i = 0; i < names->len; i++) {
        if (positions[i] >= 0)
            continue;
        g_autofree char *key = jt_fold_name(names->pdata[i]);
        positions[i] = GPOINTER_TO_INT(g_hash_table_lookup(folded, key)) - 1;
        g_hash_table_remove(folded, key);
    }
    return positions;
}

static GPtrArray *list_variables(const JtDocument *document)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint v = 0; v < document->variables->len; v++)
        g_ptr_array_add(names, jt_document_variable(document, v)->name);
    return names;
}

static gboolean match_variables(Merge *merge, GError **error)
{
    const JtImport *out = merge->importer->out;
    g_autoptr(GPtrArray) names = list_variables(merge->imported);
    g_autoptr(GPtrArray) known = list_variables(merge->into);
    g_autofree int *by_name = pair_names(names, known);
    memcpy(merge->variables, by_name, names->len * sizeof *by_name);
    for (const char *const *pair = merge->importer->options->matches; pair != NULL && *pair != NULL;
         pair += 2) {
        const int v = jt_document_find_variable(merge->imported, pair[0]);
        const int match = jt_document_find_variable(merge->into, pair[1]);
        if (jt_import_find_column(out, pair[0]) < 0)
            return JT_REFUSE(error, _("The file has no column “%s” that could be a variable."),
                             pair[0]);
        if (match < 0 && *pair[1] != '\0')
            return JT_REFUSE(error, _("The document has no variable “%s”."), pair[1]);
        if (v >= 0)
            merge->variables[v] = match;
    }
    for (guint v = 0; v < names->len; v++)
        jt_import_column(out, (guint)jt_import_find_column(out, names->pdata[v]))->match =
            merge->variables[v];
    for (guint v = 0; v < names->len; v++) {
        for (guint w = 0; w < v && merge->variables[v] >= 0; w++) {
            if (merge->variables[w] == merge->variables[v])
                return JT_REFUSE(error, _("“%s” and “%s” cannot both be the document's “%s”."),
                                 (const char *)names->pdata[w], (const char *)names->pdata[v],
                                 (const char *)known->pdata[merge->variables[v]]);
        }
    }
    return TRUE;
}

static gboolean match_levels(Merge *merge, guint v, GError **error)
{
    const JtVariable *own = jt_document_variable(merge->imported, v);
    const JtVariable *known = jt_document_variable(merge->into, (guint)merge->variables[v]);
    g_autofree int *positions = pair_names(own->levels, known->levels);
    g_autofree gboolean *is_used = g_new0(gboolean, known->levels->len);
    g_autoptr(GPtrArray) strangers = g_ptr_array_new();
    for (guint level = 0; level < own->levels->len; level++) {
        if (positions[level] < 0) {
            g_ptr_array_add(strangers, own->levels->pdata[level]);
            continue;
        }
        merge->levels[v][level] = (guint16)positions[level];
        is_used[positions[level]] = TRUE;
    }
    g_autoptr(GPtrArray) absent = g_ptr_array_new();
    for (guint level = 0; level < known->levels->len; level++) {
        if (!is_used[level])
            g_ptr_array_add(absent, known->levels->pdata[level]);
    }
    if (strangers->len > 0) {
        g_autofree char *names = jt_quote_names(strangers);
        g_autofree char *levels = jt_quote_names(known->levels);
        return JT_REFUSE(error,
                         _("The document's “%s” has the levels %s, but not the file's %s. Rename "
                           "or add levels, or import “%s” as a new variable."),
                         known->name, levels, names, own->name);
    }
    g_autofree char *names = jt_quote_names(absent);
    if (absent->len > 0)
        jt_importer_warn(
            merge->importer,
            jt_set_has(jt_axes_set(&jt_document_sheet(merge->imported, 0)->given), v)
                ? _("The file has nothing for %s of “%s”, whose rows are left to fill.")
                : _("The file has nothing for %s of “%s”, whose cells are 0."),
            names, known->name);
    return TRUE;
}

/* Equal levels are only a hint: any two questions may be answered "yes" and "no". */
static const char *find_lookalike(const Merge *merge, const JtVariable *own)
{
    JtVarSet taken = 0;
    for (guint v = 0; v < merge->imported->variables->len; v++)
        taken |= merge->variables[v] >= 0 ? jt_set_of((guint)merge->variables[v]) : 0;
    JT_FOR_EACH_MEMBER (v, jt_set_below(merge->into->variables->len) & ~taken) {
        const JtVariable *known = jt_document_variable(merge->into, v);
        g_autofree int *positions = pair_names(own->levels, known->levels);
        guint level = 0;
        while (level < own->levels->len && positions[level] >= 0)
            level++;
        if (level == own->levels->len && level == known->levels->len)
            return known->name;
    }
    return NULL;
}

static gboolean add_variable(Merge *merge, guint v, GError **error)
{
    const JtVariable *own = jt_document_variable(merge->imported, v);
    if (merge->draft->variables->len == JT_MAX_VARIABLES)
        return JT_REFUSE(error, _("“%s” cannot be added: a document has at most %d variables."),
                         own->name, JT_MAX_VARIABLES);
    JtVariable *added = jt_variable_copy(own);
    for (guint number = 2; jt_document_find_variable(merge->draft, added->name) >= 0; number++) {
        g_free(added->name);
        added->name = g_strdup_printf("%s %u", own->name, number);
    }
    const char *lookalike = find_lookalike(merge, own);
    if (lookalike != NULL)
        jt_importer_warn(merge->importer,
                         _("“%s” is added as a new variable, but has the levels of “%s”. If they "
                           "are one variable, match them."),
                         added->name, lookalike);
    else
        g_ptr_array_add(merge->unmatched, added->name);
    merge->variables[v] = (int)merge->draft->variables->len;
    g_ptr_array_add(merge->draft->variables, added);
    for (guint level = 0; level < own->levels->len; level++)
        merge->levels[v][level] = (guint16)level;
    return TRUE;
}

static JtAxes move_axes(const Merge *merge, const JtAxes *axes)
{
    JtVarSet variables = 0;
    for (guint i = 0; i < axes->n; i++)
        variables |= jt_set_of((guint)merge->variables[axes->variables[i]]);
    return jt_axes_from_set(variables);
}

/* A row that the file lacks stays unfilled, since zeros would say that it cannot occur. */
static JtCells *move_cells(const Merge *merge, const JtAxes *of, const JtAxes *given)
{
    const JtSheet *sheet = jt_document_sheet(merge->imported, 0);
    const JtSpace from = jt_document_space(merge->imported);
    const JtSpace to = jt_document_space(merge->draft);
    const JtAxes from_axes = jt_sheet_axes(sheet);
    const JtAxes to_axes = jt_axes_join(given, of);
    const gsize from_length = jt_space_size(&from, jt_axes_set(&sheet->of));
    const gsize to_length = jt_space_size(&to, jt_axes_set(of));
    JtCells *cells = jt_cells_new(jt_space_size(&to, jt_axes_set(&to_axes)),
                                  given->n > 0 ? JT_CELL_EMPTY : (JtCell){.value = 0});
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        const gboolean opens_row = given->n > 0 && i % from_length == 0;
        if (cell.value == 0 && !opens_row)
            continue;
        const JtPoint source = jt_axes_point(&from_axes, &from, i);
        JtPoint target = {.variables = jt_axes_set(&to_axes)};
        for (guint v = 0; v < merge->imported->variables->len; v++)
            target.level[merge->variables[v]] = merge->levels[v][source.level[v]];
        const gsize index = jt_axes_index(&to_axes, &to, &target);
        for (gsize k = 0; opens_row && k < to_length; k++)
            jt_cells_set(cells, index - index % to_length + k, (JtCell){.value = 0});
        jt_cells_set(cells, index, cell);
    }
    return cells;
}

static gboolean add_sheet(const Merge *merge, GError **error)
{
    const JtSheet *sheet = jt_document_sheet(merge->imported, 0);
    const JtAxes of = move_axes(merge, &sheet->of);
    const JtAxes given = move_axes(merge, &sheet->given);
    const JtSpace space = jt_document_space(merge->draft);
    if (!jt_space_check_size(&space, jt_axes_set(&of) | jt_axes_set(&given), _("The table"), error))
        return FALSE;
    g_autofree char *names = jt_document_describe_axes(merge->draft, &of);
    g_autofree char *wanted = sheet->kind == JT_SHEET_COUNTS
                                  ? g_strdup_printf(_("Counts of %s"), names)
                                  : jt_document_describe_conditional(merge->draft, &of, &given);
    g_autofree char *name = jt_edit_free_name(merge->draft, wanted);
    g_ptr_array_add(merge->draft->sheets,
                    jt_sheet_new(name, sheet->kind, &of, &given, move_cells(merge, &of, &given)));
    jt_importer_note(merge->importer, _("It joins the document as “%s”."), name);
    return TRUE;
}

JtDocument *jt_importer_merge(const JtImporter *importer, const JtDocument *imported,
                              GError **error)
{
    g_auto(Merge) merge = {.importer = importer,
                           .imported = imported,
                           .into = importer->options->into,
                           .draft = jt_document_copy(importer->options->into),
                           .unmatched = g_ptr_array_new()};
    if (!match_variables(&merge, error))
        return NULL;
    for (guint v = 0; v < imported->variables->len; v++) {
        merge.levels[v] = g_new0(guint16, jt_document_variable(imported, v)->levels->len);
        if (!(merge.variables[v] >= 0 ? match_levels : add_variable)(&merge, v, error))
            return NULL;
    }
    g_autofree char *names = jt_quote_names(merge.unmatched);
    if (merge.unmatched->len > 0)
        jt_importer_note(importer,
                         ngettext("%s matches no variable of the document, and is added to it.",
                                  "%s match no variables of the document, and are added to it.",
                                  merge.unmatched->len),
                         names);
    return add_sheet(&merge, error) ? g_steal_pointer(&merge.draft) : NULL;
}
