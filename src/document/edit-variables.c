#include "document/edit.h"

#include "document/sheet.h"

#include <string.h>

/* A sheet's cells as blocks along one of its variables. */
typedef struct {
    gsize outer;
    gsize levels;
    gsize inner;
} Blocks;

static JtVariable *open_variable(JtDocument *draft, guint position)
{
    JtVariable *copy = jt_variable_copy(jt_document_variable(draft, position));
    jt_variable_unref(draft->variables->pdata[position]);
    return draft->variables->pdata[position] = copy;
}

static gboolean uses(const JtSheet *sheet, guint variable)
{
    return jt_set_has(jt_axes_set(&sheet->of) | jt_axes_set(&sheet->given), variable);
}

static Blocks find_blocks(const JtSheet *sheet, const JtSpace *space, guint variable)
{
    const JtAxes axes = jt_sheet_axes(sheet);
    Blocks blocks = {.levels = space->levels[variable], .inner = 1};
    for (guint i = axes.n; axes.variables[--i] != variable;)
        blocks.inner *= space->levels[axes.variables[i]];
    blocks.outer = jt_cells_count(sheet->cells) / blocks.levels / blocks.inner;
    return blocks;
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

static void replace_cells(JtSheet *sheet, JtCells *cells)
{
    jt_cells_free(sheet->cells);
    sheet->cells = cells;
}

/* For each sheet whether it still has the name that it was given for its variables. */
static gboolean *find_plain_names(const JtDocument *document)
{
    gboolean *is_plain = g_new0(gboolean, document->sheets->len + 1);
    for (guint i = 0; i < document->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(document, i);
        g_autofree char *plain =
            jt_document_describe_conditional(document, &sheet->of, &sheet->given);
        if (g_str_has_prefix(sheet->name, plain)) {
            const char *number = sheet->name + strlen(plain);
            is_plain[i] = number[strspn(number, " 0123456789")] == '\0';
        }
    }
    return is_plain;
}

static void renew_plain_names(JtDocument *draft, const gboolean *was_plain)
{
    g_autofree gboolean *is_plain = find_plain_names(draft);
    for (guint i = 0; i < draft->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(draft, i);
        if (!was_plain[i] || is_plain[i])
            continue;
        g_autofree char *plain = jt_document_describe_conditional(draft, &sheet->of, &sheet->given);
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

static gboolean check_level_name(const JtVariable *variable, const char *name, GError **error)
{
    if (*name == '\0')
        return JT_REFUSE(error, _("A name cannot be empty."));
    if (g_ptr_array_find_with_equal_func(variable->levels, name, g_str_equal, NULL))
        return JT_REFUSE(error, _("“%s” already has a level “%s”."), variable->name, name);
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
    g_autofree gboolean *was_plain = find_plain_names(draft);
    JtVariable *renamed = open_variable(draft, variable);
    g_autofree char *old = renamed->name;
    renamed->name = g_strdup(name);
    jt_edit_rename_variable_in_settings(draft, old, name);
    renew_plain_names(draft, was_plain);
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
    g_ptr_array_insert(draft->variables, (int)to, g_ptr_array_steal_index(draft->variables, from));
    for (guint s = 0; s < draft->sheets->len; s++) {
        JtSheet *sheet = jt_edit_open_sheet(draft, s);
        for (guint i = 0; i < sheet->of.n; i++)
            sheet->of.variables[i] = (guint8)after_move(sheet->of.variables[i], from, to);
        for (guint i = 0; i < sheet->given.n; i++)
            sheet->given.variables[i] = (guint8)after_move(sheet->given.variables[i], from, to);
    }
}

/* Merges the cells along a variable into cell `index` of `merged`. */
static void merge_cells(const JtCells *cells, Blocks blocks, gboolean averages, JtCells *merged,
                        gsize index)
{
    const gsize first = index / blocks.inner * blocks.levels * blocks.inner + index % blocks.inner;
    const JtCell kept = jt_cells_get(cells, first);
    gboolean all_same = TRUE;
    double sum = 0;
    for (gsize level = 0; level < blocks.levels; level++) {
        const JtCell cell = jt_cells_get(cells, first + level * blocks.inner);
        all_same &= cell.value == kept.value ||
                    (jt_cell_is_impossible(cell) && jt_cell_is_impossible(kept));
        sum += jt_cell_weight(cell);
    }
    if (blocks.levels == 1 || (all_same && (averages || jt_cell_is_impossible(kept))))
        jt_cells_set(merged, index, kept);
    else if (isfinite(sum))
        jt_cells_set_computed(merged, index, averages ? sum / (double)blocks.levels : sum);
}

static void drop_axis(JtAxes *axes, guint variable)
{
    guint n = 0;
    for (guint i = 0; i < axes->n; i++) {
        if (axes->variables[i] != variable)
            axes->variables[n++] = axes->variables[i];
    }
    axes->n = n;
}

static gboolean has_impossible_row(const JtSheet *sheet, const JtSpace *space)
{
    const gsize length = jt_sheet_row_length(sheet, space);
    for (gsize row = 0; row < jt_cells_count(sheet->cells) / length; row++) {
        if (jt_sheet_check_row(sheet, row, length).state == JT_ROW_IMPOSSIBLE)
            return TRUE;
    }
    return FALSE;
}

static void merge_over(JtSheet *sheet, const JtSpace *space, guint variable)
{
    const Blocks blocks = find_blocks(sheet, space, variable);
    const gboolean averages =
        sheet->kind == JT_SHEET_PROBABILITIES && jt_set_has(jt_axes_set(&sheet->given), variable);
    /* A row that cannot occur must not dilute the mean of the others. */
    const gboolean is_diluted = averages && has_impossible_row(sheet, space);
    JtCells *merged = jt_cells_new(blocks.outer * blocks.inner, JT_CELL_EMPTY);
    for (gsize i = 0; i < jt_cells_count(merged); i++)
        merge_cells(sheet->cells, blocks, averages, merged, i);
    replace_cells(sheet, merged);
    drop_axis(&sheet->of, variable);
    drop_axis(&sheet->given, variable);
    if (is_diluted)
        jt_edit_normalise_rows(sheet, space);
}

void jt_edit_remove_variable(JtDocument *draft, guint variable)
{
    for (guint s = draft->sheets->len; s-- > 0;) {
        if (jt_axes_set(&jt_document_sheet(draft, s)->of) == jt_set_of(variable))
            jt_edit_remove_item(draft, jt_document_sheet(draft, s)->name);
    }
    const JtSpace space = jt_document_space(draft);
    g_autofree gboolean *was_plain = find_plain_names(draft);
    for (guint s = 0; s < draft->sheets->len; s++) {
        if (uses(jt_document_sheet(draft, s), variable))
            merge_over(jt_edit_open_sheet(draft, s), &space, variable);
    }
    jt_edit_move_variable(draft, variable, draft->variables->len - 1);
    g_ptr_array_remove_index(draft->variables, draft->variables->len - 1);
    renew_plain_names(draft, was_plain);
}

/* Level k of the result is the old level `source[k]`, or a new one where that is negative. */
static JtCells *select_levels(const JtSheet *sheet, Blocks blocks, const int *source, guint n)
{
    const JtCell fill = sheet->kind == JT_SHEET_COUNTS ? (JtCell){.value = 0} : JT_CELL_EMPTY;
    JtCells *cells = jt_cells_new(blocks.outer * n * blocks.inner, fill);
    for (gsize outer = 0; outer < blocks.outer; outer++) {
        for (guint k = 0; k < n; k++) {
            for (gsize i = 0; i < blocks.inner && source[k] >= 0; i++) {
                const gsize from = (outer * blocks.levels + (gsize)source[k]) * blocks.inner + i;
                jt_cells_set(cells, (outer * n + k) * blocks.inner + i,
                             jt_cells_get(sheet->cells, from));
            }
        }
    }
    return cells;
}

/* A variable may list a score for each level. A new level goes one beyond the last. */
static void select_scores(JtVariable *variable, guint old_n, const int *source, guint n)
{
    const json_t *scores = json_object_get(variable->extra, "scores");
    if (json_array_size(scores) != old_n)
        return;
    json_t *selected = json_array();
    for (guint k = 0; k < n; k++) {
        json_array_append_new(
            selected, source[k] >= 0
                          ? json_deep_copy(json_array_get(scores, (gsize)source[k]))
                          : json_real(json_number_value(json_array_get(scores, old_n - 1)) + 1));
    }
    json_object_set_new(variable->extra, "scores", selected);
}

static void rearrange_levels(JtDocument *draft, guint variable, const int *source, guint n,
                             const char *new_name)
{
    const JtSpace space = jt_document_space(draft);
    JtSpace new_space = space;
    new_space.levels[variable] = (guint16)n;
    for (guint s = 0; s < draft->sheets->len; s++) {
        if (!uses(jt_document_sheet(draft, s), variable))
            continue;
        JtSheet *sheet = jt_edit_open_sheet(draft, s);
        const Blocks blocks = find_blocks(sheet, &space, variable);
        replace_cells(sheet, n != blocks.levels && is_uniform(sheet, &space)
                                 ? jt_edit_uniform_cells(blocks.outer * n * blocks.inner,
                                                         jt_sheet_row_length(sheet, &new_space))
                                 : select_levels(sheet, blocks, source, n));
    }
    JtVariable *changed = open_variable(draft, variable);
    g_autoptr(GPtrArray) old = changed->levels;
    changed->levels = g_ptr_array_new_with_free_func(g_free);
    for (guint k = 0; k < n; k++)
        g_ptr_array_add(changed->levels,
                        g_strdup(source[k] >= 0 ? old->pdata[source[k]] : new_name));
    select_scores(changed, old->len, source, n);
}

/* The sources of n levels after the one at `from` has moved to `to`. */
static int *moved_levels(guint n, guint from, guint to)
{
    int *source = g_new0(int, n);
    for (guint i = 0; i < n; i++)
        source[after_move(i, from, to)] = (int)i;
    return source;
}

gboolean jt_edit_add_level(JtDocument *draft, guint variable, const char *name, GError **error)
{
    JtSpace space = jt_document_space(draft);
    const guint n = ++space.levels[variable];
    if (n > JT_MAX_LEVELS)
        return JT_REFUSE(error, _("A variable can have at most %d levels."), JT_MAX_LEVELS);
    if (!check_level_name(jt_document_variable(draft, variable), name, error))
        return FALSE;
    for (guint s = 0; s < draft->sheets->len; s++) {
        const JtAxes axes = jt_sheet_axes(jt_document_sheet(draft, s));
        g_autofree char *subject =
            g_strdup_printf(_("Table “%s”"), jt_document_sheet(draft, s)->name);
        if (!jt_space_check_size(&space, jt_axes_set(&axes), subject, error))
            return FALSE;
    }
    g_autofree int *source = moved_levels(n, 0, 0);
    source[n - 1] = -1;
    rearrange_levels(draft, variable, source, n, name);
    return TRUE;
}

gboolean jt_edit_rename_level(JtDocument *draft, guint variable, guint level, const char *name,
                              GError **error)
{
    if (!check_level_name(jt_document_variable(draft, variable), name, error))
        return FALSE;
    GPtrArray *levels = open_variable(draft, variable)->levels;
    g_free(levels->pdata[level]);
    levels->pdata[level] = g_strdup(name);
    return TRUE;
}

void jt_edit_move_level(JtDocument *draft, guint variable, guint from, guint to)
{
    const guint n = jt_document_variable(draft, variable)->levels->len;
    g_autofree int *source = moved_levels(n, from, to);
    rearrange_levels(draft, variable, source, n, NULL);
}

gboolean jt_edit_remove_level(JtDocument *draft, guint variable, guint level, GError **error)
{
    const guint n = jt_document_variable(draft, variable)->levels->len;
    if (n == 1)
        return JT_REFUSE(error, _("A variable needs at least one level."));
    g_autofree int *source = moved_levels(n, level, n - 1);
    rearrange_levels(draft, variable, source, n - 1, NULL);
    return TRUE;
}
