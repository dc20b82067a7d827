#include "document/edit-private.h"

#include "document/places.h"
#include "document/sheet.h"

#include <string.h>

JtVariable *jt_edit_open_variable(JtDocument *draft, guint position)
{
    JtVariable *copy = jt_variable_copy(jt_document_variable(draft, position));
    jt_variable_unref(draft->variables->pdata[position]);
    return draft->variables->pdata[position] = copy;
}

gboolean *jt_edit_find_plain_names(const JtDocument *document)
{
    gboolean *is_plain = g_new0(gboolean, document->sheets->len + 1);
    for (guint i = 0; i < document->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(document, i);
        g_autofree char *plain = jt_edit_plain_name(document, sheet);
        if (g_str_has_prefix(sheet->name, plain)) {
            const char *number = sheet->name + strlen(plain);
            is_plain[i] = number[strspn(number, " 0123456789")] == '\0';
        }
    }
    return is_plain;
}

void jt_edit_renew_plain_names(JtDocument *draft, const gboolean *was_plain)
{
    g_autofree gboolean *is_plain = jt_edit_find_plain_names(draft);
    for (guint i = 0; i < draft->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(draft, i);
        if (!was_plain[i] || is_plain[i])
            continue;
        g_autofree char *plain = jt_edit_plain_name(draft, sheet);
        g_autofree char *name = jt_edit_free_name(draft, plain);
        jt_edit_rename_item(draft, sheet->name, name, NULL);
    }
}

static gboolean check_variable_name(const JtDocument *document, const char *name, GError **error)
{
    if (*name == '\0')
        return JT_REFUSE(error, _("A name cannot be empty."));
    if (jt_document_find_variable(document, name) >= 0)
        return JT_REFUSE(error, _("Another variable is already named “%s”."), name);
    return TRUE;
}

gboolean jt_edit_add_variable(JtDocument *draft, const char *name, const char *const *levels,
                              GError **error)
{
    if (draft->variables->len == JT_MAX_VARIABLES)
        return JT_REFUSE(error, _("A document can have at most %d variables."), JT_MAX_VARIABLES);
    if (!check_variable_name(draft, name, error))
        return FALSE;
    JtVariable *variable = jt_variable_new(name);
    for (; *levels != NULL; levels++)
        g_ptr_array_add(variable->levels, g_strdup(*levels));
    g_ptr_array_add(draft->variables, variable);
    return TRUE;
}

gboolean jt_edit_rename_variable(JtDocument *draft, guint variable, const char *name,
                                 GError **error)
{
    if (!check_variable_name(draft, name, error))
        return FALSE;
    g_autofree gboolean *was_plain = jt_edit_find_plain_names(draft);
    g_autoptr(JtDocument) before = jt_document_copy(draft);
    JtVariable *renamed = jt_edit_open_variable(draft, variable);
    g_autofree char *old = renamed->name;
    renamed->name = g_strdup(name);
    jt_edit_rename_in_settings(draft, jt_setting_names_variables, old, name);
    jt_edit_follow_in_questions(draft, old, NULL, name);
    jt_edit_follow_in_places(draft, old, name);
    jt_edit_follow_in_texts(draft, before);
    jt_edit_renew_plain_names(draft, was_plain);
    return TRUE;
}

/* Where position i is after the item at `from` has moved to `to`. */
static guint after_move(guint i, guint from, guint to)
{
    if (i == from)
        return to;
    const guint closed = i > from ? i - 1 : i;
    return closed >= to ? closed + 1 : closed;
}

void jt_edit_move_variable(JtDocument *draft, guint from, guint to)
{
    g_autoptr(JtDocument) before = jt_document_copy(draft);
    g_ptr_array_insert(draft->variables, (int)to, g_ptr_array_steal_index(draft->variables, from));
    for (guint s = 0; s < draft->sheets->len; s++) {
        JtSheet *sheet = jt_edit_open_sheet(draft, s);
        for (guint i = 0; i < sheet->of.n; i++)
            sheet->of.variables[i] = (guint8)after_move(sheet->of.variables[i], from, to);
        for (guint i = 0; i < sheet->given.n; i++)
            sheet->given.variables[i] = (guint8)after_move(sheet->given.variables[i], from, to);
    }
    jt_edit_follow_in_texts(draft, before);
}

void jt_edit_merge_over(JtDocument *draft, guint position, guint variable)
{
    g_auto(JtRegrouping) regrouping = jt_regrouping_new(draft, variable);
    const JtSheet *old = jt_document_sheet(draft, position);
    if (jt_regrouping_stride(&regrouping, old) == 0)
        return;
    for (guint level = 1; level < regrouping.groups->len; level++)
        g_array_append_val((GArray *)regrouping.groups->pdata[0], level);
    g_ptr_array_set_size(regrouping.groups, 1);
    const gboolean averages =
        old->kind == JT_SHEET_PROBABILITIES && jt_axes_find(&old->given, variable) >= 0;
    JtSheet *sheet = jt_edit_regroup_sheet(draft, position, &regrouping,
                                           averages ? JT_COMBINE_MEAN : JT_COMBINE_SUM);
    jt_axes_remove(&sheet->of, variable);
    jt_axes_remove(&sheet->given, variable);
    /* Only counts get here, and to them it is all one which variables are given. */
    if (sheet->of.n == 0) {
        sheet->of = sheet->given;
        sheet->given.n = 0;
    }
}

/* The variables of which a table must keep at least one. */
static JtVarSet subject_of(const JtSheet *sheet)
{
    return jt_axes_set(&sheet->of) |
           (sheet->kind == JT_SHEET_COUNTS ? jt_axes_set(&sheet->given) : 0);
}

void jt_edit_remove_variable(JtDocument *draft, guint variable)
{
    for (guint s = draft->sheets->len; s-- > 0;) {
        if (subject_of(jt_document_sheet(draft, s)) == jt_set_of(variable))
            jt_edit_remove_item(draft, jt_document_sheet(draft, s)->name);
    }
    g_autofree gboolean *was_plain = jt_edit_find_plain_names(draft);
    for (guint s = 0; s < draft->sheets->len; s++)
        jt_edit_merge_over(draft, s, variable);
    jt_edit_drop_from_settings(draft, jt_document_variable(draft, variable)->name, NULL);
    jt_edit_follow_in_questions(draft, jt_document_variable(draft, variable)->name, NULL, NULL);
    jt_edit_follow_in_places(draft, jt_document_variable(draft, variable)->name, NULL);
    jt_edit_move_variable(draft, variable, draft->variables->len - 1);
    g_ptr_array_remove_index(draft->variables, draft->variables->len - 1);
    jt_edit_renew_plain_names(draft, was_plain);
}

gboolean jt_edit_check_sum(const JtDocument *document, guint position, JtVarSet variables,
                           GError **error)
{
    const JtSheet *sheet = jt_document_sheet(document, position);
    if (variables == 0 || !jt_set_is_within(variables, subject_of(sheet)))
        return JT_REFUSE(error, _("Choose variables of “%s” to sum over."), sheet->name);
    if (variables == subject_of(sheet))
        return JT_REFUSE(error, _("A table must keep at least one variable."));
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        if (!jt_sheet_check_cell(document, sheet, i, error))
            return FALSE;
    }
    return TRUE;
}

gboolean jt_edit_sum_sheet(JtDocument *draft, guint position, JtVarSet variables, GError **error)
{
    if (!jt_edit_check_sum(draft, position, variables, error))
        return FALSE;
    g_autofree gboolean *was_plain = jt_edit_find_plain_names(draft);
    JT_FOR_EACH_MEMBER (v, variables) {
        jt_edit_merge_over(draft, position, v);
        jt_edit_drop_from_settings(draft, jt_document_variable(draft, v)->name,
                                   jt_document_sheet(draft, position)->name);
    }
    jt_edit_renew_plain_names(draft, was_plain);
    return TRUE;
}

gboolean jt_edit_add_summed_sheet(JtDocument *draft, guint position, JtVarSet variables,
                                  GError **error)
{
    if (!jt_edit_check_sum(draft, position, variables, error))
        return FALSE;
    /* It has no name until it has its shape, so that no analysis takes it for its own. */
    const JtSheet *source = jt_document_sheet(draft, position);
    const guint last = draft->sheets->len;
    g_ptr_array_add(draft->sheets, jt_sheet_new("", source->kind, &source->of, &source->given,
                                                jt_cells_copy(source->cells)));
    JT_FOR_EACH_MEMBER (v, variables)
        jt_edit_merge_over(draft, last, v);
    JtSheet *sum = jt_edit_open_sheet(draft, last);
    g_autofree char *plain = jt_edit_plain_name(draft, sum);
    char *name = jt_edit_free_name(draft, plain);
    g_free(sum->name);
    sum->name = name;
    return TRUE;
}
