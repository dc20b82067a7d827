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
    g_autoptr(JtDocument) before = jt_document_copy(draft);
    const int sheet = jt_document_find_sheet(draft, old);
    const int analysis = jt_document_find_analysis(draft, old);
    if (sheet >= 0)
        replace_text(&jt_edit_open_sheet(draft, (guint)sheet)->name, new_name);
    else if (analysis >= 0)
        jt_edit_set_setting(draft, (guint)analysis, "name", json_string(new_name));
    jt_edit_rename_in_settings(draft, jt_setting_names_tables, old, new_name);
    jt_edit_follow_in_texts(draft, before);
    return TRUE;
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
    jt_edit_drop_item_from_settings(draft, removed);
}

void jt_edit_add_analysis(JtDocument *draft, const json_t *analysis)
{
    g_autofree char *name = jt_edit_free_name(draft, jt_analysis_name(analysis));
    json_t *copy = json_deep_copy(analysis);
    json_object_set_new(copy, "name", json_string(name));
    g_ptr_array_add(draft->analyses, copy);
}
