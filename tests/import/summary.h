/* What the importer's tests share: an import as one line of text, to compare. */
#pragma once

#include "import/import.h"
#include "support/support.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define OPTIONS(...) (&(JtImportOptions){__VA_ARGS__})

/* "A: x y | B: u v | 1 2 3 4", with the name of the table before its cells unless it is "Counts".
 */
static inline char *summarise(const JtDocument *document)
{
    GString *text = g_string_new(NULL);
    for (guint v = 0; v < document->variables->len; v++) {
        const JtVariable *variable = jt_document_variable(document, v);
        g_string_append_printf(text, "%s:", variable->name);
        for (guint level = 0; level < variable->levels->len; level++)
            g_string_append_printf(text, " %s", jt_document_level(document, v, level));
        g_string_append(text, " | ");
    }
    const JtSheet *sheet = jt_document_sheet(document, document->sheets->len - 1);
    if (!g_str_equal(sheet->name, "Counts"))
        g_string_append_printf(text, "%s = ", sheet->name);
    for (gsize i = 0; i < jt_cells_count(sheet->cells); i++) {
        g_autofree char *cell = jt_cell_to_text(jt_cells_get(sheet->cells, i));
        g_string_append_printf(text, "%s%s", i > 0 ? " " : "", *cell != '\0' ? cell : "_");
    }
    return g_string_free(text, FALSE);
}

/* `expected` is the summary, or else part of the refusal. `said` is part of a
 * note, or NULL. */
static inline void assert_imports(GBytes *bytes, const JtImportOptions *options,
                                  const char *expected, const char *said)
{
    g_autoptr(JtImport) import = jt_import(bytes, "", options);
    g_autofree char *found =
        import->document != NULL ? summarise(import->document) : g_strdup(import->error->message);
    if (import->document != NULL)
        g_assert_cmpstr(found, ==, expected);
    else
        assert_contains(found, expected);
    g_autoptr(GString) notes = g_string_new(NULL);
    for (guint i = 0; i < import->notes->len; i++)
        g_string_append_printf(notes, "%s ", g_array_index(import->notes, JtImportNote, i).text);
    if (said != NULL)
        assert_contains(notes->str, said);
}

static inline void assert_text_imports(const char *text, const JtImportOptions *options,
                                       const char *expected, const char *said)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    assert_imports(bytes, options, expected, said);
}

static inline GBytes *read_fixture(const char *name)
{
    g_autofree char *path = g_build_filename(SOURCE_ROOT, "tests", "import", name, NULL);
    char *data = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &data, &length, NULL));
    return g_bytes_new_take(data, length);
}
