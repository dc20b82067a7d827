/* What must hold of any import. An input is read as the preview first reads it, and then with
 * choices that a user might make there. Those follow from its bytes, so a replay repeats them. */
#pragma once

#include "document/read.h"
#include "document/write.h"
#include "import/import.h"
#include "support/support.h"

enum {
    MOST_COMPARED_CELLS = 1 << 12
};

static inline void check_message(const char *text)
{
    g_assert_true(*text != '\0' && g_utf8_validate(text, -1, NULL));
}

static inline void check_round_trip(const JtDocument *document)
{
    const guint last = document->sheets->len - 1;
    const JtCells *cells = jt_document_sheet(document, last)->cells;
    if (jt_cells_count(cells) > MOST_COMPARED_CELLS)
        return;
    g_autoptr(GString) text = jt_document_serialise(document);
    g_autoptr(GError) error = NULL;
    g_autoptr(JtDocument) back = jt_document_parse(text->str, text->len, &error);
    g_assert_no_error(error);
    g_autoptr(GString) again = jt_document_serialise(back);
    g_assert_cmpstr(again->str, ==, text->str);
    for (gsize i = 0; i < jt_cells_count(cells); i++) {
        const JtCell cell = jt_cells_get(cells, i);
        g_assert_true(jt_cell_is_good(cell) || jt_cell_is_empty(cell));
        const double value = jt_cells_get(jt_document_sheet(back, last)->cells, i).value;
        g_assert_true(value == cell.value || (isnan(value) && isnan(cell.value)));
    }
}

static inline JtImport *import_checked(GBytes *bytes, const JtImportOptions *options)
{
    JtImport *import = jt_import(bytes, "Title", options);
    g_assert_true((import->document == NULL) != (import->error == NULL));
    for (guint i = 0; i < import->notes->len; i++)
        check_message(g_array_index(import->notes, JtImportNote, i).text);
    for (guint i = 0; i < import->columns->len; i++)
        check_message(jt_import_column(import, i)->name);
    for (guint i = 0; i < import->sheets->len; i++)
        g_assert_true(g_utf8_validate(import->sheets->pdata[i], -1, NULL));
    if (import->document != NULL)
        check_round_trip(import->document);
    else
        check_message(import->error->message);
    return import;
}

/* One of `n` choices; the first, which is the default, at least half of the time. */
static inline guint draw(guint64 *state, guint n)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return *state >> 63 == 0 ? 0 : (guint)(*state >> 32) % n;
}

static inline const char *draw_column(guint64 *state, const JtImport *import)
{
    const guint choice = draw(state, import->columns->len + 1);
    return choice > 0 ? jt_import_column(import, choice - 1)->name : NULL;
}

static inline void check_import(GBytes *bytes)
{
    static const char *const encodings[] = {NULL, NULL, "UTF-8", "Windows-1251", "UTF-7"};
    g_autoptr(JtImport) first =
        import_checked(bytes, &(JtImportOptions){.content = JT_CONTENT_AUTO});
    static const JtDocument *other;
    if (other == NULL)
        other = support_document(PAIR("[1, 0, 0, 1]", "[1, 0, 0, 1]", ""));
    const JtDocument *const targets[] = {NULL, first->document, other};
    guint64 state = g_bytes_hash(bytes);
    const char *names[3][3] = {0};
    for (guint i = 0; i < 3; i++) {
        names[i][0] = draw_column(&state, first);
        names[i][1] = draw_column(&state, first);
    }
    JtImportOptions options = {0};
    options.layout = (JtLayout)draw(&state, 4);
    options.separator = JT_SEPARATORS[draw(&state, 2) > 0 ? draw(&state, sizeof JT_SEPARATORS) : 0];
    options.decimal = (JtDecimal)draw(&state, 3);
    options.encoding = encodings[draw(&state, G_N_ELEMENTS(encodings))];
    const guint sheet = draw(&state, first->sheets->len + 1);
    options.sheet = sheet > 0 ? first->sheets->pdata[sheet - 1] : NULL;
    options.count = draw(&state, 2) > 0 ? draw_column(&state, first) : NULL;
    options.keeps_missing = draw(&state, 2) > 0;
    options.content = (JtContent)draw(&state, 4);
    options.columns = names[0][0] != NULL ? names[0] : NULL;
    options.given = draw(&state, 2) > 0 ? names[1] : NULL;
    options.into = targets[draw(&state, G_N_ELEMENTS(targets))];
    options.matches = names[2][1] != NULL ? names[2] : NULL;
    jt_import_free(import_checked(bytes, &options));
}
