#include "import/importer.h"

#include "document/edit.h"
#include "document/features.h"

static void describe_layout(const JtImporter *importer)
{
    const char *count = importer->out->count;
    if (importer->layout == JT_LAYOUT_CELLS && importer->out->source == JT_SOURCE_STATISTICS)
        jt_importer_note(importer, _("Each case is weighted by “%s”."), count);
    else if (importer->layout == JT_LAYOUT_CELLS)
        jt_importer_note(importer,
                         jt_names_probability(count)
                             ? _("Each row is a cell, with its value in “%s”.")
                             : _("Each row is a cell, with its count in “%s”."),
                         count);
    else
        jt_importer_note(importer, "%s",
                         importer->layout == JT_LAYOUT_CASES
                             ? _("Each row is one case.")
                             : _("It is a crosstab, in which an empty cell counts 0."));
}

/* That no case lacks every feature does not prove that none could, so only the user can say. */
static gboolean treat_features(const JtImporter *importer, JtDocument *document, GError **error)
{
    const JtSheet *sheet = jt_document_sheet(document, 0);
    const gssize cell =
        sheet->kind == JT_SHEET_COUNTS ? jt_features_empty_cell(document, sheet) : -1;
    const double count = cell >= 0 ? jt_cell_weight(jt_cells_get(sheet->cells, (gsize)cell)) : NAN;
    if (importer->options->content != JT_CONTENT_FEATURES) {
        if (count == 0 && importer->layout == JT_LAYOUT_CASES)
            jt_importer_note(
                importer,
                _("Every case has some feature. If it must, import the file as features."));
        return TRUE;
    }
    if (cell < 0)
        return JT_REFUSE(error,
                         _("Features are two or more columns that each hold both 0 and 1, no and "
                           "yes, false and true, or absent and present. Keep only those."));
    if (count != 0)
        return JT_REFUSE(error,
                         _("Cases without any feature do occur: %.10g. Import the file as counts."),
                         count);
    jt_cells_set(jt_edit_open_sheet(document, 0)->cells, (gsize)cell, JT_CELL_IMPOSSIBLE);
    jt_importer_note(importer, _("The cell without any feature is marked as impossible."));
    return TRUE;
}

static JtDocument *make_document(JtImporter *importer, GBytes *bytes, const char *title,
                                 GError **error)
{
    GCancellable *cancellable = importer->options->cancellable;
    if (!jt_importer_read(importer, bytes, error) ||
        g_cancellable_set_error_if_cancelled(cancellable, error) ||
        !jt_importer_find_layout(importer, error) || !jt_importer_list_entries(importer, error))
        return NULL;
    describe_layout(importer);
    g_autoptr(JtDocument) document = jt_document_new();
    jt_edit_set_title(document, title);
    if (!jt_importer_choose_variables(importer, error) ||
        g_cancellable_set_error_if_cancelled(cancellable, error) ||
        !jt_importer_tally(importer, document, error) || !treat_features(importer, document, error))
        return NULL;
    return importer->options->into != NULL ? jt_importer_merge(importer, document, error)
                                           : g_steal_pointer(&document);
}

static void clear_note(JtImportNote *note)
{
    g_free(note->text);
}

static void clear_column(JtImportColumn *column)
{
    g_free(column->name);
}

JtImport *jt_import(GBytes *bytes, const char *title, const JtImportOptions *options)
{
    JtImport *out = g_new0(JtImport, 1);
    out->notes = g_array_new(FALSE, FALSE, sizeof(JtImportNote));
    g_array_set_clear_func(out->notes, (GDestroyNotify)clear_note);
    out->columns = g_array_new(FALSE, FALSE, sizeof(JtImportColumn));
    g_array_set_clear_func(out->columns, (GDestroyNotify)clear_column);
    out->sheets = g_ptr_array_new_with_free_func(g_free);
    out->kind =
        options->content == JT_CONTENT_PROBABILITIES ? JT_SHEET_PROBABILITIES : JT_SHEET_COUNTS;
    g_autoptr(JtRecords) records = jt_records_new();
    g_autoptr(GHashTable) codes =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_hash_table_unref);
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(JtEntry));
    JtImporter importer = {.options = options,
                           .out = out,
                           .records = records,
                           .codes = codes,
                           .count_column = -1,
                           .entries = entries};
    out->document = make_document(&importer, bytes, title, &out->error);
    if (out->error != NULL) {
        g_autofree char *message = out->error->message;
        out->error->message = jt_tidy_message(message);
    }
    return out;
}

void jt_import_free(JtImport *import)
{
    g_clear_pointer(&import->document, jt_document_unref);
    g_clear_error(&import->error);
    g_array_unref(import->notes);
    g_ptr_array_unref(import->sheets);
    g_array_unref(import->columns);
    g_free(import->count);
    g_free(import);
}

int jt_import_find_column(const JtImport *import, const char *name)
{
    for (guint i = 0; i < import->columns->len; i++) {
        if (g_str_equal(jt_import_column(import, i)->name, name))
            return (int)i;
    }
    return -1;
}
