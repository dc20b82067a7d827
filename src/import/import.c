#include "import/importer.h"

#include "document/edit.h"

enum {
    MOST_NOTES = 40
};

void jt_importer_note(const JtImporter *importer, const char *format, ...)
{
    GPtrArray *notes = importer->out->notes;
    if (notes->len >= MOST_NOTES) {
        g_ptr_array_set_size(notes, MOST_NOTES - 2);
        g_ptr_array_add(notes, g_strdup("…"));
    }
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(notes, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static void describe_text(const JtImporter *importer)
{
    const char *encoding =
        importer->records->encoding != NULL ? importer->records->encoding : "UTF-8";
    const char separator = importer->records->separator;
    if (separator == '\n')
        jt_importer_note(importer, _("Read as %s, in one column."), encoding);
    else if (separator == '\t' || separator == ' ')
        jt_importer_note(importer,
                         separator == ' ' ? _("Read as %s, separated by spaces.")
                                          : _("Read as %s, separated by tabs."),
                         encoding);
    else
        jt_importer_note(importer, _("Read as %s, separated by “%c”."), encoding, separator);
    if (g_str_equal(encoding, JT_GUESSED_ENCODING))
        jt_importer_note(
            importer,
            _("Warning: that encoding is a guess. If letters look wrong, save the file as UTF-8."));
}

static void describe_layout(const JtImporter *importer)
{
    if (importer->layout == JT_LAYOUT_CELLS)
        jt_importer_note(importer, _("Each row is a cell, with its count in “%s”."),
                         importer->out->count);
    else
        jt_importer_note(importer, "%s",
                         importer->layout == JT_LAYOUT_CASES
                             ? _("Each row is one case.")
                             : _("It is a crosstab, in which an empty cell counts 0."));
}

JtImport *jt_import(GBytes *bytes, const char *title, const JtImportOptions *options)
{
    JtImport *out = g_new0(JtImport, 1);
    out->notes = g_ptr_array_new_with_free_func(g_free);
    out->columns = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(JtRecords) records = jt_records_read(bytes, options->separator, &out->error);
    if (records == NULL)
        return out;
    g_autoptr(GPtrArray) labels = g_ptr_array_new();
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(JtEntry));
    JtImporter importer = {
        .options = options, .out = out, .records = records, .labels = labels, .entries = entries};
    describe_text(&importer);
    if (!jt_importer_find_layout(&importer, &out->error) ||
        !jt_importer_list_entries(&importer, &out->error))
        return out;
    describe_layout(&importer);
    g_autoptr(JtDocument) document = jt_document_new();
    jt_edit_set_title(document, title);
    if (jt_importer_tally(&importer, document, &out->error))
        out->document = g_steal_pointer(&document);
    return out;
}

void jt_import_free(JtImport *import)
{
    g_clear_pointer(&import->document, jt_document_unref);
    g_clear_error(&import->error);
    g_ptr_array_unref(import->notes);
    g_ptr_array_unref(import->columns);
    g_free(import->count);
    g_free(import);
}
