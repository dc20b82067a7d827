#include "document/edit-private.h"

typedef gboolean (*IsTaken)(gconstpointer owner, const char *name);

static void replace_text(char **text, const char *value)
{
    char *old = *text;
    *text = g_strdup(value);
    g_free(old);
}

void jt_edit_set_title(JtDocument *draft, const char *title)
{
    replace_text(&draft->title, title);
}

void jt_edit_set_notes(JtDocument *draft, const char *notes)
{
    replace_text(&draft->notes, notes);
}

static gboolean is_taken(gconstpointer document, const char *name)
{
    return jt_document_find_sheet(document, name) >= 0 ||
           jt_document_find_analysis(document, name) >= 0;
}

static gboolean names_variable(gconstpointer document, const char *name)
{
    return jt_document_find_variable(document, name) >= 0;
}

static gboolean names_level(gconstpointer variable, const char *name)
{
    return g_ptr_array_find_with_equal_func(((const JtVariable *)variable)->levels, name,
                                            g_str_equal, NULL);
}

static char *first_free(const char *stem, const char *gap, guint number, IsTaken has_name,
                        gconstpointer owner)
{
    for (;; number++) {
        g_autofree char *name = g_strdup_printf("%s%s%u", stem, gap, number);
        if (!has_name(owner, name))
            return g_steal_pointer(&name);
    }
}

char *jt_edit_free_name(const JtDocument *document, const char *wanted)
{
    return is_taken(document, wanted) ? first_free(wanted, " ", 2, is_taken, document)
                                      : g_strdup(wanted);
}

char *jt_edit_free_variable_name(const JtDocument *document)
{
    return first_free("X", "", document->variables->len + 1, names_variable, document);
}

char *jt_edit_free_level_name(const JtVariable *variable)
{
    return first_free(C_("name of a new level", "level"), " ", variable->levels->len + 1,
                      names_level, variable);
}

static void rename_within(json_t *value, const char *old_name, const char *new_name)
{
    if (g_strcmp0(json_string_value(value), old_name) == 0)
        json_string_set(value, new_name);
    for (gsize i = 0; i < json_array_size(value); i++)
        rename_within(json_array_get(value, i), old_name, new_name);
    if (json_is_object(value))
        rename_within(json_object_get(value, "scores"), old_name, new_name);
}

static void rename_in_settings(JtDocument *draft, const char *const *keys, const char *old_name,
                               const char *new_name)
{
    for (guint i = 0; i < draft->analyses->len; i++) {
        json_t *analysis = jt_edit_open_analysis(draft, i);
        for (gsize k = 0; keys[k] != NULL; k++)
            rename_within(json_object_get(analysis, keys[k]), old_name, new_name);
    }
}

void jt_edit_rename_variable_in_settings(JtDocument *draft, const char *old_name,
                                         const char *new_name)
{
    rename_in_settings(draft, JT_VARIABLE_SETTINGS, old_name, new_name);
}

/* Two settings hold the names of tables in other ways: as keys, and within a scan's name. */
static void rename_in_scans(json_t *analysis, const char *old_name, const char *new_name)
{
    json_t *weights = json_object_get(analysis, "scan_probabilities");
    if (json_object_get(weights, old_name) != NULL) {
        json_object_set(weights, new_name, json_object_get(weights, old_name));
        json_object_del(weights, old_name);
    }
    json_t *method = json_object_get(analysis, "method");
    if (!json_is_string(method) || !g_str_has_prefix(json_string_value(method), "scan "))
        return;
    g_autoptr(GString) words = g_string_append_c(g_string_new(json_string_value(method)), ' ');
    g_autofree char *old_word = g_strconcat(" ", old_name, " ", NULL);
    g_autofree char *new_word = g_strconcat(" ", new_name, " ", NULL);
    g_string_replace(words, old_word, new_word, 1);
    json_string_setn(method, words->str, words->len - 1);
}

gboolean jt_edit_rename_item(JtDocument *draft, const char *old_name, const char *new_name,
                             GError **error)
{
    /* The old name may belong to the very item that is about to be replaced. */
    g_autofree char *old = g_strdup(old_name);
    if (g_str_equal(old, new_name))
        return TRUE;
    if (*new_name == '\0')
        return JT_REFUSE(error, _("A name cannot be empty."));
    if (is_taken(draft, new_name))
        return JT_REFUSE(error, _("Another table or analysis is already named “%s”."), new_name);
    const int sheet = jt_document_find_sheet(draft, old);
    const int analysis = jt_document_find_analysis(draft, old);
    if (sheet >= 0)
        replace_text(&jt_edit_open_sheet(draft, (guint)sheet)->name, new_name);
    else if (analysis >= 0)
        jt_edit_set_setting(draft, (guint)analysis, "name", json_string(new_name));
    rename_in_settings(draft, JT_ITEM_SETTINGS, old, new_name);
    for (guint i = 0; i < draft->analyses->len; i++)
        rename_in_scans(jt_edit_open_analysis(draft, i), old, new_name);
    return TRUE;
}

static void forget_item(json_t *analysis, const char *name)
{
    json_object_del(json_object_get(analysis, "scan_probabilities"), name);
    /* An order with a gap is no longer permissible, but its tables still say what the model is. */
    json_t *cycle = json_object_get(analysis, "cycle");
    if (jt_json_find_string(cycle, name) >= 0) {
        if (json_object_get(analysis, "tables") == NULL)
            json_object_set(analysis, "tables", cycle);
        json_object_del(analysis, "cycle");
    }
    for (gsize k = 0; JT_ITEM_SETTINGS[k] != NULL; k++) {
        json_t *value = json_object_get(analysis, JT_ITEM_SETTINGS[k]);
        const int position = jt_json_find_string(value, name);
        if (position >= 0)
            json_array_remove(value, (gsize)position);
        else if (g_strcmp0(json_string_value(value), name) == 0)
            json_object_del(analysis, JT_ITEM_SETTINGS[k]);
    }
}

void jt_edit_remove_item(JtDocument *draft, const char *name)
{
    g_autofree char *removed = g_strdup(name);
    const int sheet = jt_document_find_sheet(draft, removed);
    const int analysis = jt_document_find_analysis(draft, removed);
    if (sheet >= 0)
        g_ptr_array_remove_index(draft->sheets, (guint)sheet);
    else if (analysis >= 0)
        g_ptr_array_remove_index(draft->analyses, (guint)analysis);
    for (guint i = 0; i < draft->analyses->len; i++)
        forget_item(jt_edit_open_analysis(draft, i), removed);
}

void jt_edit_add_analysis(JtDocument *draft, const json_t *analysis)
{
    g_autofree char *name = jt_edit_free_name(draft, jt_analysis_name(analysis));
    json_t *copy = json_deep_copy(analysis);
    json_object_set_new(copy, "name", json_string(name));
    g_ptr_array_add(draft->analyses, copy);
}

void jt_edit_set_setting(JtDocument *draft, guint analysis, const char *key, json_t *value)
{
    json_t *settings = jt_edit_open_analysis(draft, analysis);
    if (value != NULL)
        json_object_set_new(settings, key, value);
    else
        json_object_del(settings, key);
}
