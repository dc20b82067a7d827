#include "analysis/typed.h"

/* Dividing a row by a sum that is 1 but for rounding error moves a cell by less, relatively. */
static const double SAME_VALUE = 1e-12;

static const JtSheet *find_sheet(const JtDocument *document, const char *name)
{
    const int position = name != NULL ? jt_document_find_sheet(document, name) : -1;
    return position >= 0 ? jt_document_sheet(document, (guint)position) : NULL;
}

JtPivot jt_typed_pivot(const JtDocument *document, const char *name, JtVarSet of, JtVarSet given)
{
    const JtSpace space = jt_document_space(document);
    const JtSheet *sheet = find_sheet(document, name);
    if (sheet != NULL && jt_axes_set(&sheet->of) == of && jt_axes_set(&sheet->given) == given)
        return jt_pivot_for_sheet(sheet, &space);
    const JtSheet computed = {.of = jt_axes_from_set(of), .given = jt_axes_from_set(given)};
    return jt_pivot_for_sheet(&computed, &space);
}

char *jt_typed_text(const JtDocument *document, const char *name, const JtPoint *cell, double value)
{
    const JtSheet *sheet = find_sheet(document, name);
    if (sheet == NULL || sheet->kind != JT_SHEET_PROBABILITIES)
        return NULL;
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    const JtCell typed = jt_cells_get(sheet->cells, jt_axes_index(&axes, &space, cell));
    return fabs(typed.value - value) <= SAME_VALUE * value ? jt_cell_to_local_text(typed) : NULL;
}
