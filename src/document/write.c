#include "document/write.h"

#include "base/file.h"

typedef void (*AppendItem)(GString *out, const JtDocument *document, guint position);

static void append_variable(GString *out, const JtDocument *document, guint position)
{
    const JtVariable *variable = jt_document_variable(document, position);
    g_string_append(out, "{\"name\": ");
    jt_json_append_string(out, variable->name);
    g_string_append(out, ", \"levels\": [");
    for (guint i = 0; i < variable->levels->len; i++) {
        g_string_append(out, i > 0 ? ", " : "");
        jt_json_append_string(out, variable->levels->pdata[i]);
    }
    g_string_append_c(out, ']');
    jt_json_append_members(out, variable->extra);
    g_string_append_c(out, '}');
}

static void append_axes(GString *out, const JtDocument *document, const char *key,
                        const JtAxes *axes)
{
    g_string_append_printf(out, ", \"%s\": [", key);
    for (guint i = 0; i < axes->n; i++) {
        g_string_append(out, i > 0 ? ", " : "");
        jt_json_append_string(out, jt_document_variable(document, axes->variables[i])->name);
    }
    g_string_append_c(out, ']');
}

static void append_sheet(GString *out, const JtDocument *document, guint position)
{
    const JtSheet *sheet = jt_document_sheet(document, position);
    g_string_append(out, "{\"name\": ");
    jt_json_append_string(out, sheet->name);
    g_string_append_printf(out, ", \"kind\": \"%s\"",
                           sheet->kind == JT_SHEET_COUNTS ? "counts" : "probabilities");
    append_axes(out, document, "of", &sheet->of);
    if (sheet->kind == JT_SHEET_PROBABILITIES || sheet->given.n > 0)
        append_axes(out, document, "given", &sheet->given);
    g_string_append(out, ", \"values\": [");
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        g_string_append(out, i > 0 ? ", " : "");
        if (cell.text != NULL)
            jt_json_append_string(out, cell.text);
        else
            jt_json_append_number(out, cell.value);
    }
    g_string_append_c(out, ']');
    jt_json_append_members(out, sheet->extra);
    g_string_append_c(out, '}');
}

static void append_analysis(GString *out, const JtDocument *document, guint position)
{
    jt_json_append(out, jt_document_analysis(document, position));
}

static void append_list(GString *out, const JtDocument *document, const char *key, guint n,
                        AppendItem append_item)
{
    g_string_append_printf(out, ",\n  \"%s\": [", key);
    for (guint i = 0; i < n; i++) {
        g_string_append(out, i > 0 ? ",\n    " : "\n    ");
        append_item(out, document, i);
    }
    g_string_append(out, n > 0 ? "\n  ]" : "]");
}

GString *jt_document_serialise(const JtDocument *document)
{
    GString *out = g_string_new(NULL);
    g_string_append_printf(out, "{\n  \"format\": \"jointly\",\n  \"version\": %d",
                           JT_FORMAT_VERSION);
    jt_json_append_members(out, document->extra);
    g_string_append(out, ",\n  \"title\": ");
    jt_json_append_string(out, document->title);
    if (*document->notes != '\0') {
        g_string_append(out, ",\n  \"notes\": ");
        jt_json_append_string(out, document->notes);
    }
    append_list(out, document, "variables", document->variables->len, append_variable);
    append_list(out, document, "tables", document->sheets->len, append_sheet);
    append_list(out, document, "analyses", document->analyses->len, append_analysis);
    return g_string_append(out, "\n}\n");
}

gboolean jt_document_save(const JtDocument *document, const char *path, GError **error)
{
    g_autoptr(GString) text = jt_document_serialise(document);
    if (text->len > (gsize)JT_MAX_FILE_BYTES) {
        g_set_error(
            error, JT_ERROR, JT_ERROR_LIMIT,
            _("The document would take %zu bytes, and the limit is 1 GiB. Remove a large table."),
            text->len);
        return FALSE;
    }
    return jt_file_replace(path, text->str, text->len, error);
}
