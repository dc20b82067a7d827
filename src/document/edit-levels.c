#include "document/edit-private.h"

#include "base/number.h"
#include "document/sheet.h"

/* Rows that were computed in different ways may differ by this much and still be the same. */
static const double ROUNDING = 1e-12;

static gboolean check_level_name(const JtVariable *variable, const char *name,
                                 const GArray *leaving, GError **error)
{
    guint holder = 0;
    if (*name == '\0')
        return JT_REFUSE(error, _("A name cannot be empty."));
    if (!g_ptr_array_find_with_equal_func(variable->levels, name, g_str_equal, &holder))
        return TRUE;
    for (guint i = 0; leaving != NULL && i < leaving->len; i++) {
        if (g_array_index(leaving, guint, i) == holder)
            return TRUE;
    }
    return JT_REFUSE(error, _("“%s” already has a level “%s”."), variable->name, name);
}

static json_t *new_score(double score)
{
    return score == floor(score) && fabs(score) < 1e15 ? json_integer((json_int_t)score)
                                                       : json_real(score);
}

/* Scores that are not listed stay 1, 2, …, and a faulty list is left for the user to see. */
static void regroup_scores(JtVariable *variable, const GPtrArray *groups)
{
    double largest = -INFINITY;
    for (guint level = 0; level < variable->levels->len; level++) {
        if (!jt_variable_lists_scores(variable) || isnan(jt_variable_score(variable, level)))
            return;
        largest = fmax(largest, jt_variable_score(variable, level));
    }
    json_t *scores = json_array();
    for (guint k = 0; k < groups->len; k++) {
        const GArray *group = groups->pdata[k];
        double sum = 0;
        for (guint i = 0; i < group->len; i++)
            sum += jt_variable_score(variable, g_array_index(group, guint, i));
        json_array_append_new(scores, new_score(group->len > 0 ? sum / group->len : largest + 1));
    }
    json_object_set_new(variable->extra, "scores", scores);
}

static gboolean is_uniform(const JtSheet *sheet, const JtSpace *space)
{
    const double share = 1 / (double)jt_sheet_row_length(sheet, space);
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        if (jt_cells_get(sheet->cells, i).value != share)
            return FALSE;
    }
    return sheet->kind == JT_SHEET_PROBABILITIES;
}

static gboolean is_condition(const JtSheet *sheet, guint variable)
{
    return sheet->kind == JT_SHEET_PROBABILITIES && jt_axes_find(&sheet->given, variable) >= 0;
}

/* `new_name` is for the level that is not just one of the old ones. */
static void regroup(JtDocument *draft, const JtRegrouping *regrouping, const char *new_name,
                    gboolean keeps_uniform)
{
    const guint v = regrouping->variable;
    JtSpace new_space = regrouping->space;
    new_space.levels[v] = (guint16)regrouping->groups->len;
    for (guint s = 0; s < draft->sheets->len; s++) {
        const JtSheet *old = jt_document_sheet(draft, s);
        if (jt_regrouping_stride(regrouping, old) == 0)
            continue;
        const gboolean stays_uniform = keeps_uniform && is_uniform(old, &regrouping->space);
        JtSheet *sheet = jt_edit_regroup_sheet(
            draft, s, regrouping, is_condition(old, v) ? JT_COMBINE_LARGEST : JT_COMBINE_SUM);
        if (stays_uniform) {
            g_autoptr(JtCells) unfilled = sheet->cells;
            sheet->cells = jt_edit_uniform_cells(jt_cells_count(unfilled),
                                                 jt_sheet_row_length(sheet, &new_space));
        }
    }
    JtVariable *changed = jt_edit_open_variable(draft, v);
    regroup_scores(changed, regrouping->groups);
    g_autoptr(GPtrArray) old = changed->levels;
    changed->levels = g_ptr_array_new_with_free_func(g_free);
    for (guint k = 0; k < regrouping->groups->len; k++) {
        const GArray *group = regrouping->groups->pdata[k];
        g_ptr_array_add(
            changed->levels,
            g_strdup(group->len == 1 ? old->pdata[g_array_index(group, guint, 0)] : new_name));
    }
}

static void follow_level(JtDocument *draft, guint variable, guint level, const char *new_name)
{
    g_autoptr(GPtrArray) levels = g_ptr_array_new();
    g_ptr_array_add(levels, (char *)jt_document_level(draft, variable, level));
    jt_edit_follow_in_questions(draft, jt_document_variable(draft, variable)->name, levels,
                                new_name);
}

gboolean jt_edit_add_level(JtDocument *draft, guint variable, const char *name, GError **error)
{
    JtSpace space = jt_document_space(draft);
    if (++space.levels[variable] > JT_MAX_LEVELS)
        return JT_REFUSE(error, _("A variable can have at most %d levels."), JT_MAX_LEVELS);
    if (!check_level_name(jt_document_variable(draft, variable), name, NULL, error))
        return FALSE;
    for (guint s = 0; s < draft->sheets->len; s++) {
        const JtAxes axes = jt_sheet_axes(jt_document_sheet(draft, s));
        g_autofree char *subject =
            g_strdup_printf(_("Table “%s”"), jt_document_sheet(draft, s)->name);
        if (!jt_space_check_size(&space, jt_axes_set(&axes), subject, error))
            return FALSE;
    }
    g_auto(JtRegrouping) regrouping = jt_regrouping_new(draft, variable);
    g_ptr_array_add(regrouping.groups, g_array_new(FALSE, FALSE, sizeof(guint)));
    regroup(draft, &regrouping, name, TRUE);
    return TRUE;
}

gboolean jt_edit_rename_level(JtDocument *draft, guint variable, guint level, const char *name,
                              GError **error)
{
    if (!check_level_name(jt_document_variable(draft, variable), name, NULL, error))
        return FALSE;
    follow_level(draft, variable, level, name);
    GPtrArray *levels = jt_edit_open_variable(draft, variable)->levels;
    g_free(levels->pdata[level]);
    levels->pdata[level] = g_strdup(name);
    return TRUE;
}

void jt_edit_move_level(JtDocument *draft, guint variable, guint from, guint to)
{
    g_auto(JtRegrouping) regrouping = jt_regrouping_new(draft, variable);
    g_ptr_array_insert(regrouping.groups, (int)to,
                       g_ptr_array_steal_index(regrouping.groups, from));
    regroup(draft, &regrouping, NULL, FALSE);
}

gboolean jt_edit_remove_level(JtDocument *draft, guint variable, guint level, GError **error)
{
    if (jt_document_variable(draft, variable)->levels->len == 1)
        return JT_REFUSE(error, _("A variable needs at least one level."));
    g_auto(JtRegrouping) regrouping = jt_regrouping_new(draft, variable);
    g_ptr_array_remove_index(regrouping.groups, level);
    follow_level(draft, variable, level, NULL);
    regroup(draft, &regrouping, NULL, TRUE);
    return TRUE;
}

/* Merging would hide a bad cell, or lose the good ones beside it. */
static gboolean check_parts(const JtDocument *document, const JtSheet *sheet, const JtParts *parts,
                            GError **error)
{
    gboolean are_empty = TRUE;
    for (guint i = 0; i < parts->levels->len; i++)
        are_empty &= jt_cell_is_empty(jt_cells_get(sheet->cells, jt_part(parts, i)));
    for (guint i = 0; i < parts->levels->len && !are_empty; i++) {
        if (!jt_sheet_check_cell(document, sheet, jt_part(parts, i), error))
            return FALSE;
    }
    return TRUE;
}

/* `parts` are those of the first cell of a new row. A row that cannot occur agrees with any. */
static gboolean rows_agree(const JtSheet *sheet, const JtParts *parts, gsize length)
{
    gsize model = G_MAXSIZE;
    for (guint i = 0; i < parts->levels->len; i++) {
        const gsize start = jt_part(parts, i);
        if (jt_sheet_check_row(sheet, start / length, length).state == JT_ROW_IMPOSSIBLE)
            continue;
        model = MIN(model, start);
        for (gsize k = 0; k < length; k++) {
            double lower[2] = {0};
            double upper[2] = {0};
            jt_sheet_bound_cell(sheet, start + k, &lower[0], &upper[0]);
            jt_sheet_bound_cell(sheet, model + k, &lower[1], &upper[1]);
            if (fabs(lower[0] - lower[1]) > ROUNDING || fabs(upper[0] - upper[1]) > ROUNDING)
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean check_merged_sheet(const JtDocument *document, const JtSheet *sheet,
                                   const JtRegrouping *regrouping, GError **error)
{
    const gsize stride = jt_regrouping_stride(regrouping, sheet);
    const gsize n = stride > 0 ? jt_regrouping_count(regrouping, sheet) : 0;
    const gsize length = jt_sheet_row_length(sheet, &regrouping->space);
    const gboolean merges_rows = is_condition(sheet, regrouping->variable);
    for (gsize i = 0; i < n; i++) {
        const JtParts parts = jt_regrouping_parts(regrouping, stride, i);
        if (parts.levels->len == 1)
            continue;
        if (!check_parts(document, sheet, &parts, error))
            return FALSE;
        if (merges_rows && i % length == 0 && !rows_agree(sheet, &parts, length))
            return JT_REFUSE(error,
                             _("“%s” has different rows for these levels of “%s”, and does not say "
                               "how often each occurs. Make the rows equal, or remove that table."),
                             sheet->name,
                             jt_document_variable(document, regrouping->variable)->name);
    }
    return TRUE;
}

static gboolean plan_merge(const JtDocument *document, JtRegrouping *regrouping,
                           const gboolean *is_merged, const char *name, GError **error)
{
    const JtVariable *variable = jt_document_variable(document, regrouping->variable);
    GArray *merged = NULL;
    for (guint level = 0, kept = 0; level < variable->levels->len; level++) {
        if (is_merged[level] && merged != NULL) {
            g_array_append_val(merged, level);
            g_ptr_array_remove_index(regrouping->groups, kept);
            continue;
        }
        if (is_merged[level])
            merged = regrouping->groups->pdata[kept];
        kept++;
    }
    if (merged == NULL || merged->len < 2)
        return JT_REFUSE(error, _("Choose at least two levels to merge."));
    if (!check_level_name(variable, name, merged, error))
        return FALSE;
    for (guint s = 0; s < document->sheets->len; s++) {
        if (!check_merged_sheet(document, jt_document_sheet(document, s), regrouping, error))
            return FALSE;
    }
    return TRUE;
}

gboolean jt_edit_check_merge(const JtDocument *document, guint variable, const gboolean *is_merged,
                             const char *name, GError **error)
{
    g_auto(JtRegrouping) regrouping = jt_regrouping_new(document, variable);
    return plan_merge(document, &regrouping, is_merged, name, error);
}

gboolean jt_edit_merge_levels(JtDocument *draft, guint variable, const gboolean *is_merged,
                              const char *name, GError **error)
{
    g_auto(JtRegrouping) regrouping = jt_regrouping_new(draft, variable);
    if (!plan_merge(draft, &regrouping, is_merged, name, error))
        return FALSE;
    const JtVariable *old = jt_document_variable(draft, variable);
    g_autoptr(GPtrArray) merged = g_ptr_array_new();
    for (guint level = 0; level < old->levels->len; level++) {
        if (is_merged[level])
            g_ptr_array_add(merged, old->levels->pdata[level]);
    }
    jt_edit_follow_in_questions(draft, old->name, merged, name);
    regroup(draft, &regrouping, name, FALSE);
    return TRUE;
}

gboolean jt_edit_type_score(JtDocument *draft, guint variable, guint level, const char *typed,
                            GError **error)
{
    double score = 0;
    if (!jt_number_parse(typed, &score) || fabs(score) > JT_LARGEST_VALUE)
        return JT_REFUSE(error,
                         _("The score of “%s” must be a number such as 3 or −0.5, not “%s”."),
                         jt_document_level(draft, variable, level), typed);
    JtVariable *changed = jt_edit_open_variable(draft, variable);
    json_t *scores = json_array();
    for (guint k = 0; k < changed->levels->len; k++) {
        const double value = k == level ? score : jt_variable_score(changed, k);
        json_array_append_new(scores, isnan(value) ? json_null() : new_score(value));
    }
    if (changed->extra == NULL)
        changed->extra = json_object();
    json_object_set_new(changed->extra, "scores", scores);
    return TRUE;
}

void jt_edit_reset_scores(JtDocument *draft, guint variable)
{
    json_object_del(jt_edit_open_variable(draft, variable)->extra, "scores");
}
