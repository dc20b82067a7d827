/* Variables that are typed as one line: "Age: young, middle, old". */
#include "document/edit-private.h"

#include <string.h>

static int find_level(const JtVariable *variable, const char *name)
{
    guint level = 0;
    return g_ptr_array_find_with_equal_func(variable->levels, name, g_str_equal, &level)
               ? (int)level
               : -1;
}

/* The first colon ends the name, since levels such as 8:30 may hold more. */
static JtVariable *parse(const char *text, gsize known_length, GError **error)
{
    const char *colon = strchr(text + known_length, ':');
    g_autofree char *name = colon != NULL ? g_strndup(text, (gsize)(colon - text)) : g_strdup(text);
    g_autoptr(JtVariable) variable = jt_variable_new(g_strstrip(name));
    const char *list = colon != NULL ? colon + 1 : "";
    g_auto(GStrv) levels = g_strsplit(list, strchr(list, ';') != NULL ? ";" : ",", -1);
    for (char **level = levels; *level != NULL; level++) {
        if (*g_strstrip(*level) == '\0')
            continue;
        if (find_level(variable, *level) >= 0) {
            g_set_error(error, JT_ERROR, JT_ERROR_INVALID, _("“%s” already has a level “%s”."),
                        name, *level);
            return NULL;
        }
        if (variable->levels->len == JT_MAX_LEVELS) {
            g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                        _("A variable can have at most %d levels."), JT_MAX_LEVELS);
            return NULL;
        }
        g_ptr_array_add(variable->levels, g_strdup(*level));
    }
    return g_steal_pointer(&variable);
}

gboolean jt_edit_add_variable_from_text(JtDocument *draft, const char *text, GError **error)
{
    g_autoptr(JtVariable) typed = parse(text, 0, error);
    if (typed == NULL)
        return FALSE;
    if (typed->levels->len == 0) {
        g_ptr_array_add(typed->levels, g_strdup(_("yes")));
        g_ptr_array_add(typed->levels, g_strdup(_("no")));
    }
    g_ptr_array_add(typed->levels, NULL);
    return jt_edit_add_variable(draft, typed->name, (const char *const *)typed->levels->pdata,
                                error);
}

/* The first level from `from` on that was not typed again, or their number. */
static guint find_unwanted(const JtVariable *variable, const JtVariable *typed, guint from)
{
    while (from < variable->levels->len && find_level(typed, variable->levels->pdata[from]) >= 0)
        from++;
    return from;
}

static gboolean supply_levels(JtDocument *draft, guint variable, const JtVariable *typed,
                              GError **error)
{
    guint unwanted = 0;
    for (guint k = 0; k < typed->levels->len; k++) {
        const JtVariable *now = jt_document_variable(draft, variable);
        const char *name = typed->levels->pdata[k];
        if (find_level(now, name) >= 0)
            continue;
        unwanted = find_unwanted(now, typed, unwanted);
        if (!(unwanted < now->levels->len
                  ? jt_edit_rename_level(draft, variable, unwanted, name, error)
                  : jt_edit_add_level(draft, variable, name, error)))
            return FALSE;
    }
    return TRUE;
}

static gboolean set_levels(JtDocument *draft, guint variable, const JtVariable *typed,
                           GError **error)
{
    if (!supply_levels(draft, variable, typed, error))
        return FALSE;
    for (guint level = jt_document_variable(draft, variable)->levels->len; level-- > 0;) {
        if (find_level(typed, jt_document_level(draft, variable, level)) < 0 &&
            !jt_edit_remove_level(draft, variable, level, error))
            return FALSE;
    }
    for (guint k = 0; k < typed->levels->len; k++) {
        const int at = find_level(jt_document_variable(draft, variable), typed->levels->pdata[k]);
        if ((guint)at != k)
            jt_edit_move_level(draft, variable, (guint)at, k);
    }
    return TRUE;
}

gboolean jt_edit_set_variable_from_text(JtDocument *draft, guint variable, const char *text,
                                        GError **error)
{
    /* A name that the variable already has may hold a colon. */
    const char *old = jt_document_variable(draft, variable)->name;
    g_autoptr(JtVariable) typed = parse(text, g_str_has_prefix(text, old) ? strlen(old) : 0, error);
    if (typed == NULL)
        return FALSE;
    if (!g_str_equal(typed->name, old) &&
        !jt_edit_rename_variable(draft, variable, typed->name, error))
        return FALSE;
    return typed->levels->len == 0 || set_levels(draft, variable, typed, error);
}

char *jt_variable_to_text(const JtVariable *variable)
{
    gboolean has_comma = FALSE;
    for (guint k = 0; k < variable->levels->len; k++) {
        if (strchr(variable->levels->pdata[k], ';') != NULL)
            return g_strdup(variable->name);
        has_comma |= strchr(variable->levels->pdata[k], ',') != NULL;
    }
    GString *text = g_string_new(variable->name);
    const char *separator = has_comma ? "; " : ", ";
    for (guint k = 0; k < variable->levels->len; k++)
        g_string_append_printf(text, "%s%s", k == 0 ? ": " : separator,
                               (const char *)variable->levels->pdata[k]);
    if (has_comma && variable->levels->len == 1)
        g_string_append_c(text, ';');
    return g_string_free(text, FALSE);
}
