#include "support/support.h"

#include "base/file.h"
#include "base/setup.h"
#include "document/edit.h"
#include "document/read.h"
#include "export/image.h"
#include "export/print.h"
#include "import/import.h"

void support_init(int *argc, char ***argv)
{
    const char *locale = g_getenv("JOINTLY_TEST_LOCALE");
    g_setenv("LC_ALL", locale != NULL ? locale : "C.UTF-8", TRUE);
    g_unsetenv("LANGUAGE");
    g_test_init(argc, argv, NULL);
    jt_setup();
}

char *support_path(const char *relative)
{
    return g_build_filename(SOURCE_ROOT, relative, NULL);
}

GBytes *support_read(const char *relative)
{
    g_autofree char *path = support_path(relative);
    char *contents = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &contents, &length, NULL));
    return g_bytes_new_take(contents, length);
}

char *support_json(const char *text)
{
    return g_strdelimit(g_strdup(text), "'", '"');
}

JtDocument *support_document(const char *members)
{
    g_autofree char *whole =
        g_strconcat("{'format': 'jointly', 'version': 1, ", members, "}", NULL);
    g_autofree char *json = support_json(whole);
    g_autoptr(GError) error = NULL;
    JtDocument *document = jt_document_parse(json, strlen(json), &error);
    g_assert_no_error(error);
    return document;
}

JtDocument *support_load(const char *relative)
{
    g_autofree char *path = support_path(relative);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) error = NULL;
    JtDocument *document = jt_document_load(file, &error);
    g_assert_no_error(error);
    return document;
}

JtResult *support_run(const JtDocument *document, const char *analysis)
{
    const int position = jt_document_find_analysis(document, analysis);
    g_assert_cmpint(position, >=, 0);
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    return jt_run_analysis(run, (guint)position);
}

const json_t *support_value(const JtResult *result, const char *key)
{
    const json_t *value = jt_result_find_value(result, key);
    if (value == NULL)
        g_error("no value %s: %s", key, result->answer);
    return value;
}

char *support_print(const JtResult *result)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    jt_print_json(stream, result, TRUE);
    g_assert_no_errno(fclose(stream));
    return text;
}

char *support_words(const JtResult *result)
{
    GString *words = g_string_new(result->answer);
    for (guint i = 0; i < result->messages->len; i++)
        g_string_append_printf(words, " %s", g_array_index(result->messages, JtMessage, i).text);
    return g_string_free(words, FALSE);
}

double support_number(const JtResult *result, const char *table, gsize row, const char *column)
{
    const JtFrame *frame = jt_result_find_frame(result, table);
    if (frame == NULL || row >= jt_frame_count_rows(frame))
        g_error("no row %zu of %s: %s", row, table, result->answer);
    g_autofree JtDatum *fields = g_new0(JtDatum, jt_frame_count_fields(frame));
    jt_frame_get_row(frame, row, fields);
    for (guint i = 0; i < jt_frame_count_fields(frame); i++) {
        if (g_str_equal(jt_frame_field_key(frame, i), column))
            return fields[i].number;
    }
    g_error("no column %s in %s", column, table);
}

JtTable *support_random_joint(GRand *random, const JtSpace *space, JtVarSet variables, double zeros)
{
    JtTable *joint = jt_table_new(space, variables);
    while (jt_table_total(joint) == 0) {
        for (gsize i = 0; i < joint->n_cells; i++)
            joint->cells[i] =
                g_rand_double(random) < zeros ? 0 : g_rand_double_range(random, 0.05, 1);
    }
    jt_table_normalise(joint, 0);
    return joint;
}

void support_derive(JtModel *model, const JtTable *joint, JtVarSet of, JtVarSet given)
{
    g_autoptr(JtTable) table = jt_table_conditional(joint, of, given);
    jt_model_add(model, (JtSignature){of, given}, table);
}

void support_assert_close(const JtTable *found, const JtTable *expected, double within)
{
    g_assert_nonnull(found);
    g_assert_cmpuint(found->variables, ==, expected->variables);
    for (gsize i = 0; i < found->n_cells; i++)
        assert_near(found->cells[i], expected->cells[i], within);
}

gsize support_find_row(const JtResult *result, const char *table, const char *label)
{
    const JtFrame *frame = jt_result_find_frame(result, table);
    g_autofree JtDatum *fields = g_new(JtDatum, jt_frame_count_fields(frame));
    for (gsize row = 0; row < jt_frame_count_rows(frame); row++) {
        jt_frame_get_row(frame, row, fields);
        if (g_strcmp0(fields[frame->axes.n].text, label) == 0)
            return row;
    }
    g_error("no row “%s” in %s", label, table);
}

void support_assert_plots_draw(const JtResult *result)
{
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtPlot *plot = jt_result_block(result, i)->plot;
        g_autoptr(GBytes) bytes = plot != NULL ? jt_image_render(plot, JT_IMAGE_SVG, NULL) : NULL;
        g_assert_true(plot == NULL || g_bytes_get_size(bytes) > 3000);
    }
}

JtDocument *support_import(const char *relative)
{
    g_autofree char *path = support_path(relative);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GBytes) bytes = jt_file_read(file, NULL);
    g_autoptr(JtImport) import = jt_import(bytes, "", &(JtImportOptions){0});
    return jt_document_copy(import->document);
}

JtResult *support_run_text(const char *members, const char *analysis)
{
    g_autoptr(JtDocument) document = support_document(members);
    return support_run(document, analysis);
}

gboolean support_type_cell(JtSheet *sheet, gsize index, const char *typed)
{
    const JtTyped read = jt_edit_read_typed(sheet, typed);
    const gboolean changed = jt_edit_put_typed(sheet, index, &read);
    g_free(read.text);
    return changed;
}
