#include "document/read.h"

#include "base/file.h"
#include "base/number.h"
#include "document/decode.h"
#include "document/value-lists.h"

typedef struct {
    JtDocument *document;
    GHashTable *names;   /* of tables and analyses */
    const GArray *lists; /* the JtValueLists that the tree lacks */
} Reader;

/* The members of an object other than the known ones, or NULL. */
static json_t *unknown_keys(json_t *object, const char *const *known)
{
    g_autoptr(json_t) extra = json_copy(object);
    for (; *known != NULL; known++)
        json_object_del(extra, *known);
    return json_object_size(extra) > 0 ? g_steal_pointer(&extra) : NULL;
}

static const char *read_name(const json_t *object)
{
    const char *name = json_string_value(json_object_get(object, "name"));
    return name != NULL && *name != '\0' ? name : NULL;
}

static gboolean read_levels(JtVariable *variable, const json_t *levels, GError **error)
{
    if (json_array_size(levels) == 0)
        return JT_REFUSE(error, _("Variable “%s” needs a list of “levels”."), variable->name);
    if (json_array_size(levels) > JT_MAX_LEVELS) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("Variable “%s” has %zu levels, and the limit is %d."), variable->name,
                    json_array_size(levels), JT_MAX_LEVELS);
        return FALSE;
    }
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (gsize i = 0; i < json_array_size(levels); i++) {
        const json_t *level = json_array_get(levels, i);
        char buffer[JT_NUMBER_SIZE];
        const char *text = json_is_number(level) ? jt_number_exact(json_number_value(level), buffer)
                                                 : json_string_value(level);
        if (text == NULL)
            return JT_REFUSE(error, _("Level %zu of variable “%s” must be text."), i + 1,
                             variable->name);
        g_ptr_array_add(variable->levels, g_strdup(text));
        if (!g_hash_table_add(seen, variable->levels->pdata[i]))
            return JT_REFUSE(error, _("Variable “%s” has the level “%s” twice."), variable->name,
                             text);
    }
    return TRUE;
}

static gboolean read_variable(const Reader *reader, json_t *object, gsize position, GError **error)
{
    const char *name = read_name(object);
    if (name == NULL)
        return JT_REFUSE(error, _("Variable %zu has no “name”."), position + 1);
    if (jt_document_find_variable(reader->document, name) >= 0)
        return JT_REFUSE(error, _("Two variables are named “%s”."), name);
    JtVariable *variable = jt_variable_new(name);
    g_ptr_array_add(reader->document->variables, variable);
    variable->extra = unknown_keys(object, (const char *const[]){"name", "levels", NULL});
    return read_levels(variable, json_object_get(object, "levels"), error);
}

static gboolean claim_name(const Reader *reader, const char *name, GError **error)
{
    if (g_hash_table_add(reader->names, (char *)name))
        return TRUE;
    return JT_REFUSE(
        error, _("The name “%s” is used twice. Tables and analyses each need their own."), name);
}

static gboolean read_axes(const Reader *reader, const json_t *table, const char *key, JtAxes *axes,
                          JtVarSet *used, GError **error)
{
    const json_t *list = json_object_get(table, key);
    if (list != NULL && !json_is_null(list) && !json_is_array(list))
        return JT_REFUSE(error, _("“%s” of table “%s” must be a list of variables."), key,
                         read_name(table));
    for (gsize i = 0; i < json_array_size(list); i++) {
        const char *name = json_string_value(json_array_get(list, i));
        if (name == NULL)
            return JT_REFUSE(error, _("“%s” of table “%s” must be a list of variables."), key,
                             read_name(table));
        const int variable = jt_document_find_variable(reader->document, name);
        if (variable < 0)
            return JT_REFUSE(error, _("Table “%s” uses “%s”, which is not one of the variables."),
                             read_name(table), name);
        if (jt_set_has(*used, (guint)variable))
            return JT_REFUSE(error, _("Table “%s” uses the variable “%s” twice."), read_name(table),
                             name);
        *used |= jt_set_of((guint)variable);
        axes->variables[axes->n++] = (guint8)variable;
    }
    return TRUE;
}

static JtCells *read_cells(const json_t *table, const JtValueList *list, gsize n, GError **error)
{
    const json_t *values = json_object_get(table, "values");
    const gsize found = list != NULL ? list->n : json_array_size(values);
    if (found != n) {
        g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                    ngettext("Table “%s” has %zu value, but its variables call for %zu.",
                             "Table “%s” has %zu values, but its variables call for %zu.", found),
                    read_name(table), found, n);
        return NULL;
    }
    if (list != NULL)
        return jt_value_list_read(list);
    g_autoptr(JtCells) cells = jt_cells_new(n, JT_CELL_IMPOSSIBLE);
    for (gsize i = 0; i < n; i++) {
        const json_t *value = json_array_get(values, i);
        if (json_is_number(value)) {
            jt_cells_set(cells, i, (JtCell){.value = json_number_value(value) + 0.0});
        } else if (json_is_string(value)) {
            jt_cells_set(cells, i, jt_cell_from_text(json_string_value(value)));
        } else if (!json_is_null(value)) {
            g_set_error(
                error, JT_ERROR, JT_ERROR_INVALID,
                _("Value %zu of table “%s” must be a number, text or null, in one flat list."),
                i + 1, read_name(table));
            return NULL;
        }
    }
    return g_steal_pointer(&cells);
}

static gboolean read_sheet(const Reader *reader, json_t *object, gsize position, GError **error)
{
    const char *name = read_name(object);
    if (name == NULL)
        return JT_REFUSE(error, _("Table %zu has no “name”."), position + 1);
    const char *kind = json_string_value(json_object_get(object, "kind"));
    const gboolean is_counts = g_strcmp0(kind, "counts") == 0;
    if (!is_counts && g_strcmp0(kind, "probabilities") != 0)
        return JT_REFUSE(error, _("The “kind” of table “%s” must be “probabilities” or “counts”."),
                         name);

    JtAxes of = {0};
    JtAxes given = {0};
    JtVarSet used = 0;
    if (!claim_name(reader, name, error) || !read_axes(reader, object, "of", &of, &used, error) ||
        !read_axes(reader, object, "given", &given, &used, error))
        return FALSE;
    if (of.n == 0)
        return JT_REFUSE(error, _("Table “%s” needs at least one variable in “of”."), name);
    const JtSpace space = jt_document_space(reader->document);
    g_autofree char *subject = g_strdup_printf(_("Table “%s”"), name);
    if (!jt_space_check_size(&space, used, subject, error))
        return FALSE;
    JtCells *cells = read_cells(object, jt_value_lists_find(reader->lists, position),
                                jt_space_size(&space, used), error);
    if (cells == NULL)
        return FALSE;
    JtSheet *sheet = jt_sheet_new(name, is_counts ? JT_SHEET_COUNTS : JT_SHEET_PROBABILITIES, &of,
                                  &given, cells);
    sheet->extra =
        unknown_keys(object, (const char *const[]){"name", "kind", "of", "given", "values", NULL});
    g_ptr_array_add(reader->document->sheets, sheet);
    return TRUE;
}

static gboolean read_analysis(const Reader *reader, json_t *object, gsize position, GError **error)
{
    const char *name = read_name(object);
    if (name == NULL)
        return JT_REFUSE(error, _("Analysis %zu has no “name”."), position + 1);
    if (jt_analysis_kind_name(object) == NULL)
        return JT_REFUSE(error, _("Analysis “%s” has no “kind”."), name);
    g_ptr_array_add(reader->document->analyses, json_incref(object));
    return claim_name(reader, name, error);
}

typedef gboolean (*ReadItem)(const Reader *reader, json_t *object, gsize position, GError **error);

static gboolean read_list(const Reader *reader, const json_t *root, const char *key,
                          ReadItem read_item, GError **error)
{
    const json_t *list = json_object_get(root, key);
    if (list != NULL && !json_is_array(list))
        return JT_REFUSE(error, _("“%s” must be a list."), key);
    for (gsize i = 0; i < json_array_size(list); i++) {
        if (!read_item(reader, json_array_get(list, i), i, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_text(const json_t *root, const char *key, char **text, GError **error)
{
    const json_t *value = json_object_get(root, key);
    if (value == NULL || json_is_null(value))
        return TRUE;
    if (!json_is_string(value))
        return JT_REFUSE(error, _("“%s” must be text."), key);
    g_free(*text);
    *text = g_strdup(json_string_value(value));
    return TRUE;
}

static gboolean check_header(const json_t *root, GError **error)
{
    if (g_strcmp0(json_string_value(json_object_get(root, "format")), "jointly") != 0)
        return JT_REFUSE(error,
                         _("This is not a Jointly document: it lacks \"format\": \"jointly\"."));
    const double version = json_number_value(json_object_get(root, "version"));
    if (version > JT_FORMAT_VERSION) {
        g_set_error(error, JT_ERROR, JT_ERROR_UNSUPPORTED,
                    _("The document has format version %g, and this release reads up to version "
                      "%d. Open it with a newer Jointly."),
                    version, JT_FORMAT_VERSION);
        return FALSE;
    }
    if (version != JT_FORMAT_VERSION)
        return JT_REFUSE(error, _("The document needs a “version”, such as 1."));
    const gsize n_variables = json_array_size(json_object_get(root, "variables"));
    if (n_variables > JT_MAX_VARIABLES) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The document has %zu variables, and the limit is %d."), n_variables,
                    JT_MAX_VARIABLES);
        return FALSE;
    }
    return TRUE;
}

JtDocument *jt_document_parse(const char *bytes, gsize length, GError **error)
{
    g_autofree char *converted = NULL;
    g_autoptr(GArray) lists = g_array_new(FALSE, FALSE, sizeof(JtValueList));
    g_autoptr(json_t) root = jt_decode_document(bytes, length, &converted, lists, error);
    if (root == NULL || !check_header(root, error))
        return NULL;
    g_autoptr(JtDocument) document = jt_document_new();
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    const Reader reader = {.document = document, .names = names, .lists = lists};
    if (!read_text(root, "title", &document->title, error) ||
        !read_text(root, "notes", &document->notes, error) ||
        !read_list(&reader, root, "variables", read_variable, error) ||
        !read_list(&reader, root, "tables", read_sheet, error) ||
        !read_list(&reader, root, "analyses", read_analysis, error))
        return NULL;
    document->extra =
        unknown_keys(root, (const char *const[]){"format", "version", "title", "notes", "variables",
                                                 "tables", "analyses", NULL});
    return g_steal_pointer(&document);
}

JtDocument *jt_document_load(GFile *file, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GBytes) bytes = jt_file_read(file, &cause);
    JtDocument *document = bytes != NULL ? jt_document_parse(g_bytes_get_data(bytes, NULL),
                                                             g_bytes_get_size(bytes), &cause)
                                         : NULL;
    if (document != NULL)
        return document;
    /* The system's own messages already name the file. */
    if (cause->domain == JT_ERROR) {
        g_autofree char *shown = jt_file_display_name(file);
        g_prefix_error(&cause, "%s: ", shown);
    }
    g_propagate_error(error, g_steal_pointer(&cause));
    return NULL;
}
