#define _GNU_SOURCE /* for fopencookie() */
#include "base/file.h"
#include "base/fixtures.h"
#include "export/csv.h"
#include "export/image.h"
#include "export/plot-table.h"
#include "plot/box.h"
#include "plot/scale.h"

static void test_csv_text(void)
{
    static const char *const cases[][2] = {{"plain", "plain"},
                                           {"a,b", "\"a,b\""},
                                           {"say \"x\"", "\"say \"\"x\"\"\""},
                                           {"=1+1", "'=1+1"},
                                           {" @SUM(A1)", "' @SUM(A1)"},
                                           {"-2+3", "'-2+3"},
                                           {"-1.5", "-1.5"},
                                           {"+", "'+"},
                                           {"a;=1", "\"a;=1\""},
                                           {"\tx", "\"'\tx\""}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) out = g_string_new(NULL);
        jt_csv_append_text(out, cases[i][0], JT_SEPARATOR_COMMA);
        g_assert_cmpstr(out->str, ==, cases[i][1]);
    }
}

static ssize_t note_length(void *longest, const char *bytes, size_t length)
{
    *(gsize *)longest = MAX(*(gsize *)longest, length);
    return (ssize_t)length;
}

static void test_long_csv(void)
{
    enum {
        N_ROWS = 50000
    };
    g_autoptr(JtFrame) frame = jt_frame_new("key", "");
    jt_frame_add_column(frame, "n", "", JT_COLUMN_NUMBER);
    g_autoptr(GString) expected = g_string_new("n\n");
    for (guint i = 0; i < N_ROWS; i++) {
        jt_frame_append_number(frame, i + 0.5);
        g_string_append_printf(expected, "%u.5\n", i);
    }
    const JtCsvTable table = {.frame = frame, .separator = JT_SEPARATOR_COMMA};
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *path = g_build_filename(folder, "a.csv", NULL);
    g_autofree char *found = NULL;
    g_assert_true(jt_csv_save(&table, path, NULL) && g_file_get_contents(path, &found, NULL, NULL));
    g_assert_true(g_str_equal(found, expected->str));

    gsize longest = 0;
    FILE *stream = fopencookie(&longest, "w", (cookie_io_functions_t){.write = note_length});
    jt_csv_write(stream, &table);
    g_assert_no_errno(fclose(stream));
    g_assert_true(longest > 0 && longest < expected->len / 4);
}

static void test_file_names(void)
{
    static const char *const cases[][2] = {{"../../etc/x", "etc-x"},
                                           {"-rf *", "rf"},
                                           {"P(Größe | B)", "P-Größe-B"},
                                           {"..", "untitled"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *name = jt_file_name_from(cases[i][0]);
        g_assert_cmpstr(name, ==, cases[i][1]);
    }
}

static void test_images(void)
{
    static const char *const magic[] = {
        [JT_IMAGE_SVG] = "<?xml", [JT_IMAGE_PDF] = "%PDF-", [JT_IMAGE_PNG] = "\x89PNG\r"};
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_LINES, "key", "<script>&", "");
    plot->x.title = g_strdup("</svg>");
    plot->y = (JtPlotAxis){.title = g_strdup("<b>"), .is_logarithmic = TRUE};
    static const double values[] = {1, 0, INFINITY, NAN, 1e-300, 1e300};
    for (guint s = 0; s < 2; s++) {
        JtPlotSeries *series = jt_plot_add_series(plot, "<script>");
        for (guint i = 0; i < G_N_ELEMENTS(values); i++)
            jt_plot_series_add(series, i, values[i]);
    }
    for (guint format = 0; format < G_N_ELEMENTS(magic); format++) {
        g_autoptr(GBytes) bytes = jt_image_render(plot, (JtImageFormat)format, NULL);
        g_assert_cmpuint(g_bytes_get_size(bytes), >, 3000);
        g_assert_cmpint(memcmp(g_bytes_get_data(bytes, NULL), magic[format], 5), ==, 0);
        g_assert_null(g_strstr_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes),
                                   "<script"));
    }
}

/* A bar takes about 25 pixels. */
static JtPlot *new_tall_plot(guint n_bars)
{
    JtPlot *plot = jt_plot_new(JT_PLOT_BARS, "key", "Tall", "");
    for (guint i = 0; i < n_bars; i++)
        jt_plot_series_add(jt_plot_add_series(plot, ""), i == 0, 0);
    return plot;
}

/* At the usual scale it would be 97,000 pixels tall. A PNG file has its size at byte 16. */
static void test_tall(void)
{
    g_autoptr(JtPlot) plot = new_tall_plot(1280);
    g_autoptr(GBytes) png = jt_image_render(plot, JT_IMAGE_PNG, NULL);
    g_assert_nonnull(png);
    guint32 size[2];
    memcpy(size, (const char *)g_bytes_get_data(png, NULL) + 16, sizeof size);
    g_assert_cmpuint(GUINT32_FROM_BE(size[0]), >=, 640);
    g_assert_cmpuint(GUINT32_FROM_BE(size[1]), ==, 32767);
}

static void test_too_tall(void)
{
    g_autoptr(JtPlot) plot = new_tall_plot(1400);
    g_autoptr(GError) error = NULL;
    g_assert_null(jt_image_render(plot, JT_IMAGE_PNG, &error));
    g_assert_error(error, JT_ERROR, JT_ERROR_LIMIT);
    assert_contains(error->message, "“Tall”");
    assert_contains(error->message, "32767. Export it as SVG or PDF.");
    for (JtImageFormat format = JT_IMAGE_SVG; format <= JT_IMAGE_PDF; format++) {
        g_autoptr(GBytes) bytes = jt_image_render(plot, format, NULL);
        g_assert_nonnull(bytes);
    }
}

static void test_logarithmic_scale(void)
{
    const JtPlotAxis axis = {.is_logarithmic = TRUE};
    JtScale scale = jt_scale_new(&axis);
    jt_scale_include(&scale, 0.07);
    jt_scale_include(&scale, 5e-11);
    jt_scale_include(&scale, 0);
    jt_scale_round(&scale, &axis, 6);
    scale.from = 130;
    scale.strip = 10;
    g_autofree char *lowest = jt_scale_tick_label(&scale, 0);
    g_assert_cmpstr(lowest, ==, "10⁻¹²");
    assert_near(jt_scale_position(&scale, 1e-6), 60, 1e-9);
    assert_near(jt_scale_position(&scale, 0), 130, 0);
}

/* Of 1, …, 9 and 100 the quartiles are 3.25 and 7.75, so the upper fence is 14.5. */
static void test_box(void)
{
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_BOXES, "", "", "");
    JtPlotSeries *series = jt_plot_add_series(plot, "");
    static const double values[] = {100, 9, 8, 7, 6, NAN, 5, 4, 3, -INFINITY, 2, 1};
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
        jt_plot_series_add(series, values[i], 0);
    const JtBox box = jt_box_of(series);
    g_assert_cmpuint(box.n, ==, 10);
    assert_near(box.first_quartile, 3.25, 0);
    assert_near(box.median, 5.5, 0);
    assert_near(box.third_quartile, 7.75, 0);
    assert_near(box.low, 1, 0);
    assert_near(box.high, 9, 0);
}

static char *list_plot(const JtResult *result, const char *key)
{
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtPlot *plot = jt_result_block(result, i)->plot;
        g_autoptr(JtFrame) frame =
            plot != NULL && g_str_equal(plot->key, key) ? jt_plot_to_frame(plot) : NULL;
        if (frame != NULL)
            return g_string_free(jt_csv_from_frame(frame, JT_SEPARATOR_COMMA), FALSE);
    }
    g_error("no plot %s", key);
}

/* The counts and probabilities are those of the examples, and 0.1729 is Consonni and Pistone's. */
static void test_plot_data(void)
{
    static const char *const cases[][4] = {
        {"15-berkeley", "Given the department", "mosaic", "\nB,Male,Rejected,207,"},
        {"08-settling-a-conflict", "Best joint", "departures", ",South,yes,0.33333333"},
        {"08-settling-a-conflict", "Best joint", "errors_L2", "\nLP on the largest gap,0.091"},
        {"01-two-opinions", "Joint", "graph", "\nRegion,Vote\n"},
        {"20-cancer", "Bayes factor", "jeffreys", ",-0.762"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strdup_printf("data/examples/%s.jointly", cases[i][0]);
        g_autoptr(JtDocument) document = support_load(path);
        g_autoptr(JtResult) result = support_run(document, cases[i][1]);
        g_autofree char *csv = list_plot(result, cases[i][2]);
        assert_contains(csv, cases[i][3]);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/export/csv-text", test_csv_text);
    g_test_add_func("/export/long-csv", test_long_csv);
    g_test_add_func("/export/file-names", test_file_names);
    g_test_add_func("/export/images", test_images);
    g_test_add_func("/export/tall", test_tall);
    g_test_add_func("/export/too-tall", test_too_tall);
    g_test_add_func("/plot/logarithmic-scale", test_logarithmic_scale);
    g_test_add_func("/plot/box", test_box);
    g_test_add_func("/export/plot-data", test_plot_data);
    return g_test_run();
}
