#include "document/edit-private.h"

#include "base/number.h"
#include "document/sheet.h"

JtCells *jt_edit_uniform_cells(gsize n, gsize row_length)
{
    g_autofree char *text = row_length > 1 ? g_strdup_printf("1/%zu", row_length) : g_strdup("1");
    return jt_cells_new(n, jt_cell_from_text(text));
}

char *jt_edit_plain_name(const JtDocument *document, const JtSheet *sheet)
{
    if (sheet->kind == JT_SHEET_PROBABILITIES)
        return jt_document_describe_conditional(document, &sheet->of, &sheet->given);
    const JtAxes axes = jt_sheet_axes(sheet);
    g_autofree char *names = jt_document_describe_axes(document, &axes);
    return g_strdup_printf(_("Counts of %s"), names);
}

static void append_sheet(JtDocument *draft, JtSheetKind kind, const JtAxes *of, const JtAxes *given,
                         JtCells *cells)
{
    g_autofree char *wanted =
        jt_edit_plain_name(draft, &(JtSheet){.kind = kind, .of = *of, .given = *given});
    g_autofree char *name = jt_edit_free_name(draft, wanted);
    g_ptr_array_add(draft->sheets, jt_sheet_new(name, kind, of, given, cells));
}

gboolean jt_edit_add_sheet(JtDocument *draft, JtVarSet of, JtVarSet given, const JtTable *joint,
                           GError **error)
{
    const JtSpace space = jt_document_space(draft);
    if (of == 0)
        return JT_REFUSE(error, _("Choose at least one variable that the table is of."));
    if (!jt_space_check_size(&space, of | given, _("The table"), error))
        return FALSE;
    const JtAxes of_axes = jt_axes_from_set(of);
    const JtAxes given_axes = jt_axes_from_set(given);
    JtCells *cells =
        jt_edit_uniform_cells(jt_space_size(&space, of | given), jt_space_size(&space, of));
    if (joint != NULL) {
        const JtAxes axes = jt_axes_join(&given_axes, &of_axes);
        g_autoptr(JtTable) conditional = jt_table_conditional(joint, of, given);
        g_autofree guint32 *place = jt_axes_map(&axes, &space);
        for (gsize i = 0; i < conditional->n_cells; i++)
            jt_cells_set_computed(cells, i, conditional->cells[place[i]]);
    }
    append_sheet(draft, JT_SHEET_PROBABILITIES, &of_axes, &given_axes, cells);
    return TRUE;
}

gboolean jt_edit_add_counts(JtDocument *draft, JtVarSet variables, const JtTable *counts,
                            GError **error)
{
    const JtSpace space = jt_document_space(draft);
    if (!jt_space_check_size(&space, variables, _("The table"), error))
        return FALSE;
    const JtAxes axes = jt_axes_from_set(variables);
    JtCells *cells = jt_cells_new(jt_space_size(&space, variables), (JtCell){.value = 0});
    for (gsize i = 0; counts != NULL && i < counts->n_cells; i++)
        jt_cells_set(cells, i, (JtCell){.value = counts->cells[i]});
    append_sheet(draft, JT_SHEET_COUNTS, &axes, &(JtAxes){0}, cells);
    return TRUE;
}

void jt_edit_duplicate_sheet(JtDocument *draft, guint position)
{
    JtSheet *copy = jt_sheet_copy(jt_document_sheet(draft, position));
    g_autofree char *taken = copy->name;
    copy->name = jt_edit_free_name(draft, taken);
    g_ptr_array_add(draft->sheets, copy);
}

JtSheet *jt_edit_open_sheet(JtDocument *draft, guint position)
{
    JtSheet *copy = jt_sheet_copy(jt_document_sheet(draft, position));
    jt_sheet_unref(draft->sheets->pdata[position]);
    return draft->sheets->pdata[position] = copy;
}

JtTyped jt_edit_read_typed(const JtSheet *sheet, const char *typed)
{
    char *text = jt_number_normalise(typed, sheet->kind == JT_SHEET_PROBABILITIES);
    char *range = sheet->kind == JT_SHEET_PROBABILITIES ? jt_range_normalise(text) : NULL;
    if (range != NULL) {
        g_free(text);
        text = range;
    }
    JtCell cell =
        g_str_equal(text, JT_IMPOSSIBLE_TEXT) ? JT_CELL_IMPOSSIBLE : jt_cell_from_text(text);
    /* Text is kept only where the number alone would not give it back. */
    char buffer[JT_NUMBER_SIZE];
    if (!isnan(cell.value) && g_str_equal(text, jt_number_exact(cell.value, buffer)))
        cell.text = NULL;
    return (JtTyped){text, cell};
}

gboolean jt_edit_put_typed(JtSheet *sheet, gsize index, const JtTyped *typed)
{
    const JtCell old = jt_cells_get(sheet->cells, index);
    const JtCell cell = typed->cell;
    if (old.text != NULL ? g_str_equal(old.text, typed->text)
                         : cell.text == NULL &&
                               (old.value == cell.value || (isnan(old.value) && isnan(cell.value))))
        return FALSE;
    jt_cells_set(sheet->cells, index, cell);
    return TRUE;
}

static gboolean normalise_row(JtSheet *sheet, gsize row, gsize length)
{
    const JtRowCheck check = jt_sheet_check_row(sheet, row, length);
    if (check.state == JT_ROW_EXACT || check.state == JT_ROW_IMPOSSIBLE || check.has_range)
        return FALSE;
    gsize empty = 0;
    for (gsize i = row * length; i < (row + 1) * length; i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        if (jt_cell_is_empty(cell))
            empty++;
        else if (!(jt_cell_weight(cell) >= 0))
            return FALSE;
    }
    const gboolean fills = empty > 0 && check.sum <= 1 + 1e-12;
    /* Rounding the remainder keeps 1 − 0.9 from becoming 0.09999999999999998. */
    const double left = fills ? fmax(round((1 - check.sum) * 1e15) / 1e15, 0) : 0;
    for (gsize i = row * length; i < (row + 1) * length; i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        if (jt_cell_is_empty(cell))
            jt_cells_set_computed(sheet->cells, i, left / (double)empty);
        else if (!fills && cell.value > 0 && check.sum > 0)
            jt_cells_set_computed(sheet->cells, i, cell.value / check.sum);
    }
    return TRUE;
}

gsize jt_edit_normalise_rows(JtSheet *sheet, const JtSpace *space)
{
    const gsize length = jt_sheet_row_length(sheet, space);
    gsize changed = 0;
    for (gsize row = 0; row < jt_cells_count(sheet->cells) / length; row++)
        changed += normalise_row(sheet, row, length) ? 1 : 0;
    return changed;
}

gsize jt_edit_make_empty_cells_unknown(JtSheet *sheet)
{
    gsize changed = 0;
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        if (jt_cell_is_empty(jt_cells_get(sheet->cells, i))) {
            jt_cells_set(sheet->cells, i, JT_CELL_UNKNOWN);
            changed++;
        }
    }
    return changed;
}

typedef struct {
    gsize first; /* these two are the row's */
    gsize end;
    gsize n_possible;
    double sum; /* NaN if the cell cannot slide */
} RestOfRow;

static RestOfRow measure_rest(const JtSheet *sheet, const JtSpace *space, gsize index)
{
    const gsize length = jt_sheet_row_length(sheet, space);
    RestOfRow rest = {.first = index - index % length, .end = index - index % length + length};
    for (gsize i = rest.first; i < rest.end && !isnan(rest.sum); i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        if (!jt_cell_is_good(cell) || (i == index && jt_cell_is_impossible(cell))) {
            rest.sum = NAN;
        } else if (i != index && !jt_cell_is_impossible(cell)) {
            rest.n_possible++;
            rest.sum += cell.value;
        }
    }
    if (rest.n_possible == 0 || sheet->kind != JT_SHEET_PROBABILITIES)
        rest.sum = NAN;
    return rest;
}

gboolean jt_edit_can_slide_cell(const JtSheet *sheet, const JtSpace *space, gsize index)
{
    return !isnan(measure_rest(sheet, space, index).sum);
}

gboolean jt_edit_slide_cell(JtSheet *sheet, const JtSpace *space, gsize index, double value)
{
    const RestOfRow rest = measure_rest(sheet, space, index);
    if (isnan(rest.sum))
        return FALSE;
    /* 1 − 0.7 is not the double nearest to 0.3. */
    const double left = round((1 - value) * 1e15) / 1e15;
    for (gsize i = rest.first; i < rest.end; i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        if (jt_cell_is_impossible(cell))
            continue;
        const double share = rest.sum > 0 ? cell.value / rest.sum : 1 / (double)rest.n_possible;
        jt_cells_set(sheet->cells, i, (JtCell){.value = i == index ? value : share * left});
    }
    return TRUE;
}
