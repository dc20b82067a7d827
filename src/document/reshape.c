#include "document/reshape.h"

#include "document/edit-private.h"
#include "document/sheet.h"

/* Axes in the document's order stay in it. In an order of the user's, new ones come last. */
static JtAxes arrange(const JtAxes *old, JtVarSet variables)
{
    JtAxes kept = {0};
    gboolean is_in_order = TRUE;
    for (guint i = 0; i < old->n; i++) {
        is_in_order &= i == 0 || old->variables[i - 1] < old->variables[i];
        if (jt_set_has(variables, old->variables[i]))
            kept.variables[kept.n++] = old->variables[i];
    }
    if (is_in_order)
        return jt_axes_from_set(variables);
    const JtAxes added = jt_axes_from_set(variables & ~jt_axes_set(old));
    return jt_axes_join(&kept, &added);
}

/* Moves the cells to new axes, which include the old ones, and repeats them along the others. */
static void lay_out(JtSheet *sheet, const JtSpace *space, const JtAxes *of, const JtAxes *given)
{
    const JtAxes old_axes = jt_sheet_axes(sheet);
    const JtAxes axes = jt_axes_join(given, of);
    g_autoptr(JtCells) old = sheet->cells;
    sheet->of = *of;
    sheet->given = *given;
    sheet->cells = jt_cells_new(jt_space_size(space, jt_axes_set(&axes)), JT_CELL_EMPTY);
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        const JtPoint point = jt_axes_point(&axes, space, i);
        jt_cells_set(sheet->cells, i, jt_cells_get(old, jt_axes_index(&old_axes, space, &point)));
    }
}

static void set_between(JtSheet *sheet, gsize index, double lower, double upper)
{
    if (lower == upper) {
        jt_cells_set_computed(sheet->cells, index, lower);
        return;
    }
    g_autofree char *text = jt_range_to_text(lower, upper);
    jt_cells_set(sheet->cells, index, jt_cell_from_text(text));
}

/* A cell's share of its row is least when the others are at their most, and the other way round. */
static void condition_cell(JtSheet *sheet, gsize index, const JtRowCheck *row)
{
    double lower = 0;
    double upper = 0;
    jt_sheet_bound_cell(sheet, index, &lower, &upper);
    if (upper == 0)
        return;
    if (!row->has_range) {
        jt_cells_set_computed(sheet->cells, index, lower / row->sum);
        return;
    }
    const double others_most = fmax(row->most - upper, 0);
    const double others_least = fmax(row->sum - lower, 0);
    set_between(sheet, index, others_most > 0 ? lower / (lower + others_most) : 1,
                upper / (upper + others_least));
}

/* Nothing follows from a row with a bad cell, so it is left to be filled in. */
static void condition_rows(JtSheet *sheet, const JtSpace *space)
{
    const gsize length = jt_sheet_row_length(sheet, space);
    for (gsize row = 0; row < jt_cells_count(sheet->cells) / length; row++) {
        const JtRowCheck check = jt_sheet_check_row(sheet, row, length);
        for (gsize i = row * length; i < (row + 1) * length; i++) {
            if (check.state != JT_ROW_BAD_CELL)
                condition_cell(sheet, i, &check);
            else if (!jt_cell_is_impossible(jt_cells_get(sheet->cells, i)))
                jt_cells_set(sheet->cells, i, JT_CELL_EMPTY);
        }
    }
}

/* Scales each run of `n_rows` rows, so that together they sum to 1. One that cannot occur gets no
 * share. */
static void share_among_rows(JtSheet *sheet, const JtSpace *space, gsize n_rows)
{
    const gsize length = jt_sheet_row_length(sheet, space);
    for (gsize first = 0; first < jt_cells_count(sheet->cells) / length; first += n_rows) {
        gsize n_possible = 0;
        for (gsize row = first; row < first + n_rows; row++)
            n_possible += jt_sheet_check_row(sheet, row, length).state != JT_ROW_IMPOSSIBLE ? 1 : 0;
        for (gsize i = first * length; n_possible > 1 && i < (first + n_rows) * length; i++) {
            double lower = 0;
            double upper = 0;
            if (!jt_sheet_bound_cell(sheet, i, &lower, &upper))
                jt_cells_set(sheet->cells, i, JT_CELL_EMPTY);
            else if (upper > 0)
                set_between(sheet, i, lower / (double)n_possible, upper / (double)n_possible);
        }
    }
}

static void carry_over(JtDocument *draft, guint position, const JtAxes *of, const JtAxes *given)
{
    const JtSpace space = jt_document_space(draft);
    const JtAxes old_axes = jt_sheet_axes(jt_document_sheet(draft, position));
    JT_FOR_EACH_MEMBER (v, jt_axes_set(&old_axes) & ~jt_axes_set(of) & ~jt_axes_set(given))
        jt_edit_merge_over(draft, position, v);

    /* Those that come to Of are first the last of Given, so that their rows lie together. */
    JtSheet *sheet = jt_edit_open_sheet(draft, position);
    const JtVarSet old_of = jt_axes_set(&sheet->of);
    const JtAxes staying = jt_axes_from_set(jt_axes_set(of) & old_of);
    const JtAxes coming = jt_axes_from_set(jt_axes_set(of) & ~old_of);
    const JtAxes rows = jt_axes_join(given, &coming);
    lay_out(sheet, &space, &staying, &rows);
    if ((old_of & jt_axes_set(given)) != 0)
        condition_rows(sheet, &space);
    if (coming.n > 0)
        share_among_rows(sheet, &space, jt_space_size(&space, jt_axes_set(&coming)));
    lay_out(sheet, &space, of, given);
}

static void start_afresh(JtDocument *draft, guint position, const JtAxes *of, const JtAxes *given)
{
    const JtSpace space = jt_document_space(draft);
    JtSheet *sheet = jt_edit_open_sheet(draft, position);
    jt_cells_free(sheet->cells);
    sheet->of = *of;
    sheet->given = *given;
    sheet->cells =
        jt_edit_uniform_cells(jt_space_size(&space, jt_axes_set(of) | jt_axes_set(given)),
                              jt_sheet_row_length(sheet, &space));
}

gboolean jt_edit_reshape_sheet(JtDocument *draft, guint position, JtVarSet of, JtVarSet given,
                               GError **error)
{
    const JtSheet *old = jt_document_sheet(draft, position);
    const JtSpace space = jt_document_space(draft);
    const JtVarSet old_of = jt_axes_set(&old->of);
    const JtVarSet old_given = jt_axes_set(&old->given);
    if (old->kind != JT_SHEET_PROBABILITIES)
        return JT_REFUSE(
            error, _("“%s” holds counts, and a model needs probabilities. Derive a table from it."),
            old->name);
    if (of == 0)
        return JT_REFUSE(error, _("Choose at least one variable that the table is of."));
    if ((of & given) != 0)
        return JT_REFUSE(error, _("A table cannot be both of a variable and given it."));
    if (!jt_space_check_size(&space, of | given, _("The table"), error))
        return FALSE;
    if (of == old_of && given == old_given)
        return TRUE;

    g_autofree gboolean *was_plain = jt_edit_find_plain_names(draft);
    const JtAxes of_axes = arrange(&old->of, of);
    const JtAxes given_axes = arrange(&old->given, given);
    ((of & old_of) != 0 ? carry_over : start_afresh)(draft, position, &of_axes, &given_axes);
    JT_FOR_EACH_MEMBER (v, (old_of | old_given) & ~of & ~given)
        jt_edit_drop_from_settings(draft, jt_document_variable(draft, v)->name,
                                   jt_document_sheet(draft, position)->name);
    jt_edit_renew_plain_names(draft, was_plain);
    return TRUE;
}
