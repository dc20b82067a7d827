/* haven.sav and haven.dta were saved by R's haven, from these cases:
 *
 *   id    11    52  13   74  35  96  27
 *   vote  3     1   1    9   2   3   NA   1 Yes, 2 N/A, 3 All, 4 Unused; 9 (.a in Stata) is missing
 *   sex   2     1   2    1   1   2   2    1 Mand, 2 Kvinde ø
 *   w     1.234 2   0.5  7   1   3   9
 *   day   1 January 2021 and 29 February 2020 in turn, in the Stata file only */
#include "base/fixtures.h"
#include "import/summary.h"

#include <readstat.h>

static void test_saved(gconstpointer name)
{
    g_autoptr(GBytes) bytes = read_fixture(name);
    assert_imports(bytes, OPTIONS(.columns = NAMES("vote", "sex")),
                   "vote: Yes N/A All | sex: Mand Kvinde ø | 1 1 1 0 0 2",
                   "Left out for a missing value: 2, the first on case 4");
    assert_imports(bytes, OPTIONS(.columns = NAMES("vote"), .count = "w", .keeps_missing = TRUE),
                   "vote: Yes N/A All (missing) | 2.5 1 4.234 16", "declares missing: 1");
    if (g_str_has_suffix(name, ".dta"))
        assert_imports(bytes, OPTIONS(.columns = NAMES("day")), "day: 2020-02-29 2021-01-01 | 3 4",
                       NULL);
    for (gsize length = 16; length < g_bytes_get_size(bytes) - 16; length += 37) {
        g_autoptr(GBytes) cut = g_bytes_new_from_bytes(bytes, 0, length);
        assert_imports(cut, OPTIONS(0), "is damaged", NULL);
    }
}

typedef struct {
    readstat_error_t (*begin)(readstat_writer_t *writer, void *data, long rows);
    readstat_compress_t compression;
    guint8 version; /* 0 for ReadStat's choice */
} Format;

static ssize_t collect(const void *data, size_t length, void *bytes)
{
    g_byte_array_append(bytes, data, (guint)length);
    return (ssize_t)length;
}

/* Codes 2 and 3 have one label, and 10 has none. SPSS is told that 90 to 99 are missing. */
static GBytes *write_survey(const Format *format)
{
    static const double cases[][2] = {{10, 1}, {3, 2}, {1, 4}, {2, 8}, {1, 0.5}, {98, 32}};
    const gboolean is_stata = format->begin == readstat_begin_writing_dta;
    GByteArray *bytes = g_byte_array_new();
    readstat_writer_t *writer = readstat_writer_init();
    readstat_set_data_writer(writer, collect);
    readstat_writer_set_compression(writer, format->compression);
    if (format->version > 0)
        readstat_writer_set_file_format_version(writer, format->version);
    readstat_label_set_t *labels =
        readstat_add_label_set(writer, is_stata ? READSTAT_TYPE_INT32 : READSTAT_TYPE_DOUBLE, "L");
    for (int code = 1; code <= 3; code++) {
        if (is_stata)
            readstat_label_int32_value(labels, code, code == 1 ? "Zero" : "Other");
        else
            readstat_label_double_value(labels, code, code == 1 ? "Zero" : "Other");
    }
    readstat_variable_t *answer = readstat_add_variable(writer, "Q", READSTAT_TYPE_DOUBLE, 8);
    readstat_variable_t *weight = readstat_add_variable(writer, "WT", READSTAT_TYPE_DOUBLE, 8);
    readstat_variable_set_label_set(answer, labels);
    if (!is_stata) {
        readstat_variable_add_missing_double_range(answer, 90, 99);
        readstat_writer_set_fweight_variable(writer, weight);
    }
    g_assert_cmpint(format->begin(writer, bytes, G_N_ELEMENTS(cases)), ==, READSTAT_OK);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_cmpint(readstat_begin_row(writer), ==, READSTAT_OK);
        readstat_insert_double_value(writer, answer, cases[i][0]);
        readstat_insert_double_value(writer, weight, cases[i][1]);
        readstat_end_row(writer);
    }
    g_assert_cmpint(readstat_end_writing(writer), ==, READSTAT_OK);
    readstat_writer_free(writer);
    return g_byte_array_free_to_bytes(bytes);
}

static void test_spss(gconstpointer format)
{
    g_autoptr(GBytes) bytes = write_survey(format);
    assert_imports(bytes, OPTIONS(0), "Q: Zero Other (2) Other 10 | 4.5 8 2 1", "weighted by “WT”");
    assert_imports(bytes, OPTIONS(.layout = JT_LAYOUT_CASES, .columns = NAMES("Q")),
                   "Q: Zero Other (2) Other 10 | 2 1 1 1", NULL);
    assert_imports(bytes, OPTIONS(.layout = JT_LAYOUT_CROSSTAB), "no crosstab", NULL);
    g_autoptr(GBytes) cut = g_bytes_new_from_bytes(bytes, 0, g_bytes_get_size(bytes) - 90);
    assert_imports(cut, OPTIONS(0), "is damaged", NULL);
}

static void test_old_stata(void)
{
    g_autoptr(GBytes) bytes = write_survey(&(Format){readstat_begin_writing_dta, .version = 114});
    assert_imports(bytes, OPTIONS(.columns = NAMES("Q")),
                   "Q: Zero Other (2) Other 10 98 | 2 1 1 1 1", "does not say that “WT” weights");
    g_autoptr(GBytes) cut = g_bytes_new_from_bytes(bytes, 0, g_bytes_get_size(bytes) - 9);
    assert_imports(cut, OPTIONS(.columns = NAMES("Q")), "Q: 1 2 3 10 98 | 2 1 1 1 1",
                   "lacks the value labels that it names for “Q”");
}

/* Replaces the number of cases that a file states, which both formats write in this machine's
 * order. */
static void assert_stating(const Format *format, guint offset, gint32 cases, const char *expected)
{
    g_autoptr(GByteArray) file = g_bytes_unref_to_array(write_survey(format));
    memcpy(file->data + offset, &cases, sizeof cases);
    g_autoptr(GBytes) bytes = g_bytes_new(file->data, file->len);
    assert_imports(bytes, OPTIONS(0), expected, NULL);
}

static void test_stated_cases(void)
{
    const Format sav = {readstat_begin_writing_sav, READSTAT_COMPRESS_ROWS, 0};
    const Format dta = {readstat_begin_writing_dta, .version = 114};
    assert_stating(&sav, 80, G_MAXINT32, "more than 67108864 values");
    assert_stating(&dta, 6, (1 << 25) + 1, "more than 67108864 values");
    assert_stating(&dta, 6, 1 << 25, "is damaged");
}

static gpointer import_all(gpointer unused)
{
    static const char *const files[] = {"haven.sav", "calc.xlsx", "haven.dta", "calc.ods"};
    for (guint i = 0; i < 12; i++) {
        g_autoptr(GBytes) bytes = read_fixture(files[i % G_N_ELEMENTS(files)]);
        assert_imports(bytes, OPTIONS(.columns = NAMES(i % 2 == 0 ? "sex" : "Year")),
                       i % 2 == 0 ? "sex: Mand Kvinde ø | 3 4" : "Year: 2001 2002 | 1205.234 6",
                       NULL);
    }
    return NULL;
}

/* The preview starts a new import before the one that it cancels has ended. */
static void test_two_at_once(void)
{
    GThread *other = g_thread_new("import", import_all, NULL);
    import_all(NULL);
    g_thread_join(other);
}

static void test_cancelled(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(GBytes) bytes = read_fixture("haven.sav");
    g_autoptr(JtImport) import = jt_import(bytes, "", OPTIONS(.cancellable = cancellable));
    g_assert_error(import->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    static const Format sav = {readstat_begin_writing_sav, READSTAT_COMPRESS_ROWS, 0};
    static const Format zsav = {readstat_begin_writing_sav, READSTAT_COMPRESS_BINARY, 3};
    static const Format por = {readstat_begin_writing_por, READSTAT_COMPRESS_NONE, 0};
    support_init(&argc, &argv);
    limit_time(NULL);
    g_test_add_data_func("/import/statistics/saved-sav", "haven.sav", test_saved);
    g_test_add_data_func("/import/statistics/saved-dta", "haven.dta", test_saved);
    g_test_add_data_func("/import/statistics/sav", &sav, test_spss);
    g_test_add_data_func("/import/statistics/zsav", &zsav, test_spss);
    g_test_add_data_func("/import/statistics/por", &por, test_spss);
    g_test_add_func("/import/statistics/old-stata", test_old_stata);
    g_test_add_func("/import/statistics/stated-cases", test_stated_cases);
    g_test_add_func("/import/statistics/two-at-once", test_two_at_once);
    g_test_add_func("/import/statistics/cancelled", test_cancelled);
    return g_test_run();
}
