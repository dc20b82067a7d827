#include "analysis/shared/named-ranges.h"

/* Digits beyond this are those of a computation, and finer than any verdict. */
static const double FINEST_ROUNDING = 1e-12;

const JtSheet *jt_named_model_sheet(const JtNamedModel *named, guint table)
{
    const int position = jt_document_find_sheet(named->document, named->names->pdata[table]);
    return position >= 0 ? jt_document_sheet(named->document, (guint)position) : NULL;
}

gboolean jt_named_model_is_partial(const JtNamedModel *named)
{
    for (guint j = 0; j < named->names->len; j++) {
        if (jt_named_model_sheet(named, j) != NULL &&
            jt_sheet_is_partial(jt_named_model_sheet(named, j)))
            return TRUE;
    }
    return FALSE;
}

double jt_named_model_rounding(const JtNamedModel *named, guint table)
{
    const JtSheet *sheet = jt_named_model_sheet(named, table);
    const double rounding = sheet != NULL ? jt_sheet_rounding(sheet) : 0;
    return rounding >= FINEST_ROUNDING ? rounding : 0;
}

gboolean jt_named_model_suits_ranges(const JtNamedModel *named)
{
    return named->reading == JT_READING_AS_WRITTEN || named->is_written_in_full;
}

static gboolean add_table(JtRanges *ranges, const JtNamedModel *named, guint j, JtRun *run,
                          JtCellReading reading, JtResult *result, GError **error)
{
    const JtSheet *sheet = jt_named_model_sheet(named, j);
    const JtSignature signature = named->model.outline.signatures[j];
    if (sheet == NULL) {
        g_autoptr(JtTable) table = jt_run_table(run, named->names->pdata[j], result, error);
        if (table != NULL)
            jt_ranges_add(ranges, signature, table, table, NULL);
        return table != NULL;
    }
    g_auto(JtSheetRanges) cells = {0};
    g_autofree char *note = NULL;
    /* Its three tables, and a few copies of them as they are widened. */
    if (!jt_run_claim(run, 16 * (double)jt_cells_count(sheet->cells), error) ||
        !jt_sheet_to_ranges(named->document, sheet,
                            jt_named_model_rounding(named, j) > 0 ? reading : JT_CELLS_AS_TYPED,
                            &cells, &note, error))
        return FALSE;
    if (jt_table_count_positive(cells.upper) == 0)
        return JT_REFUSE(error, _("“%s” holds only zeros, so nothing could ever occur."),
                         sheet->name);
    if (note != NULL && result != NULL)
        jt_result_say(result, JT_MESSAGE_NOTE, "%s", note);
    jt_ranges_add(ranges, signature, cells.lower, cells.upper, cells.is_impossible);
    return TRUE;
}

JtRanges *jt_named_model_ranges(const JtNamedModel *named, JtRun *run, JtCellReading reading,
                                JtResult *result, GError **error)
{
    g_return_val_if_fail(jt_named_model_suits_ranges(named), NULL);
    g_autoptr(JtRanges) ranges = jt_ranges_new();
    for (guint j = 0; j < named->names->len; j++) {
        if (!add_table(ranges, named, j, run, reading, result, error))
            return NULL;
    }
    return g_steal_pointer(&ranges);
}

guint32 *jt_named_model_map_cells(const JtNamedModel *named, guint table, JtSignature signature)
{
    const JtSheet *sheet = jt_named_model_sheet(named, table);
    const JtSpace space = jt_document_space(named->document);
    const JtAxes given = jt_axes_from_set(signature.given);
    const JtAxes of = jt_axes_from_set(signature.of);
    const JtAxes axes = sheet != NULL ? jt_sheet_axes(sheet) : jt_axes_join(&given, &of);
    return jt_axes_map(&axes, &space);
}
