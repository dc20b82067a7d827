/* Tells cases, cells and crosstabs apart, and finds their headings and their counts. */
#include "import/importer.h"

#include "base/text.h"

/* Percentages can also be labels, such as doses, so only the last column is asked. */
static gboolean ends_in_shares(const JtImporter *importer)
{
    int balance = 0;
    for (guint row = 1; row < MIN(jt_importer_count_rows(importer), JT_SAMPLED_ROWS); row++) {
        const char *text = jt_importer_field(importer, row, importer->width - 1);
        if (!jt_is_missing(text) && !jt_amount_is_plausible(text))
            balance += jt_share_is_plausible(text) ? 1 : -1;
    }
    return balance > 0 && importer->width > 1;
}

gboolean jt_importer_holds_amounts(const JtImporter *importer, guint column, guint first_row)
{
    int balance = 0;
    for (guint row = first_row; row < MIN(jt_importer_count_rows(importer), JT_SAMPLED_ROWS);
         row++) {
        const char *text = jt_importer_field(importer, row, column);
        balance += jt_is_missing(text) ? 0 : jt_importer_is_amount(importer, text) ? 1 : -1;
    }
    return balance >= 0;
}

gboolean jt_importer_has_distinct_rows(const JtImporter *importer, guint columns, int except)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint row = importer->first_row;
         row < MIN(jt_importer_count_rows(importer), JT_SAMPLED_ROWS); row++) {
        GString *key = g_string_new(NULL);
        for (guint column = 0; column < columns; column++) {
            g_string_append(key,
                            (int)column != except ? jt_importer_field(importer, row, column) : "");
            g_string_append_c(key, '\n');
        }
        const gboolean repeats = !g_hash_table_add(seen, g_string_free(key, FALSE));
        if (repeats && *jt_importer_field(importer, row, 0) != '\0')
            return FALSE;
    }
    return TRUE;
}

static int find_column(const JtImporter *importer, const char *name)
{
    for (guint column = importer->width; column-- > 0;) {
        const char *heading = jt_importer_field(importer, 0, column);
        g_autofree char *offered = jt_text_shorten_middle(heading, JT_LONGEST_NAME);
        if (g_str_equal(heading, name) || g_str_equal(offered, name))
            return (int)column;
    }
    return -1;
}

/* "Weight" can also be a variable, with levels such as "light". */
static int find_amounts_called(const JtImporter *importer, gboolean (*names)(const char *heading))
{
    for (guint column = importer->width; column-- > 0 && importer->width > 1;) {
        if (names(jt_importer_field(importer, 0, column)) &&
            jt_importer_holds_amounts(importer, column, 1))
            return (int)column;
    }
    return -1;
}

static int find_named_count(const JtImporter *importer)
{
    const JtImportOptions *options = importer->options;
    if (options->count != NULL)
        return find_column(importer, options->count);
    const int count = find_amounts_called(importer, jt_names_count);
    const int share = !jt_content_is_counts(options->content)
                          ? find_amounts_called(importer, jt_names_probability)
                          : -1;
    return share >= 0 && (count < 0 || options->content == JT_CONTENT_PROBABILITIES) ? share
                                                                                     : count;
}

/* The last column of numbers that is no identifier. */
static int find_numeric_column(const JtImporter *importer)
{
    for (guint column = importer->width; column-- > 0 && importer->width > 1;) {
        if (jt_importer_holds_amounts(importer, column, 1) &&
            !jt_names_identifier(jt_importer_field(importer, 0, column)))
            return (int)column;
    }
    return -1;
}

static JtLayout guess_layout(JtImporter *importer)
{
    if (importer->count_column >= 0)
        return JT_LAYOUT_CELLS;
    if (importer->has_row_of_names || jt_importer_looks_like_crosstab(importer))
        return JT_LAYOUT_CROSSTAB;
    /* Rows that list each combination once, beside one column of numbers, are cells. */
    const int numeric = find_numeric_column(importer);
    importer->first_row = 1;
    const gboolean has_identifiers = jt_names_identifier(jt_importer_field(importer, 0, 0));
    return numeric >= 0 && !has_identifiers &&
                   jt_importer_has_distinct_rows(importer, importer->width, numeric)
               ? JT_LAYOUT_CELLS
               : JT_LAYOUT_CASES;
}

/* A statistics file is a list of cases, and says itself whether they are weighted. */
static int find_weights(const JtImporter *importer)
{
    const JtImportOptions *options = importer->options;
    if (options->count == NULL && importer->weight != NULL)
        return find_column(importer, importer->weight);
    const int column = find_named_count(importer);
    if (options->count != NULL || options->layout == JT_LAYOUT_CELLS || column < 0 ||
        !jt_names_weight(jt_importer_field(importer, 0, (guint)column)))
        return column;
    jt_importer_warn(importer,
                     _("The file does not say that “%s” weights its cases. If it does, choose it "
                       "as the column of counts."),
                     jt_importer_field(importer, 0, (guint)column));
    return -1;
}

static gboolean lay_out_cases(JtImporter *importer, GError **error)
{
    const JtImportOptions *options = importer->options;
    importer->width = jt_records_row(importer->records, 0)->n;
    importer->first_row = 1;
    importer->count_column = options->layout != JT_LAYOUT_CASES ? find_weights(importer) : -1;
    importer->layout = importer->count_column >= 0 ? JT_LAYOUT_CELLS : JT_LAYOUT_CASES;
    if (options->layout == JT_LAYOUT_CROSSTAB)
        return JT_REFUSE(error, _("A file of SPSS or Stata is a list of cases, and no crosstab."));
    if (options->count != NULL && find_column(importer, options->count) < 0)
        return JT_REFUSE(error, _("The file has no column “%s”."), options->count);
    return options->layout != JT_LAYOUT_CELLS || importer->count_column >= 0 ||
           JT_REFUSE(error, _("The file names no weights. Choose the column of counts."));
}

static void look_for_shares(JtImporter *importer)
{
    const gboolean has_shares = ends_in_shares(importer);
    importer->has_shares = importer->options->content == JT_CONTENT_PROBABILITIES ||
                           (has_shares && importer->options->content == JT_CONTENT_AUTO);
    if (has_shares && !importer->has_shares)
        jt_importer_warn(importer, _("The last column holds percentages or fractions. If they are "
                                     "no labels, import the file as probabilities."));
}

gboolean jt_importer_find_layout(JtImporter *importer, GError **error)
{
    if (importer->out->source == JT_SOURCE_STATISTICS)
        return lay_out_cases(importer, error);
    if (importer->is_listing) {
        importer->layout = JT_LAYOUT_CROSSTAB;
        importer->width = jt_records_row(importer->records, 0)->n;
        importer->first_row = 2;
        importer->stub = 1;
        return TRUE;
    }
    if (!jt_importer_frame_table(importer, error))
        return FALSE;
    look_for_shares(importer);
    importer->count_column = importer->has_row_of_names ? -1 : find_named_count(importer);
    if (importer->options->count != NULL && importer->count_column < 0)
        return JT_REFUSE(error, _("The file has no column “%s”."), importer->options->count);
    if (!importer->has_row_of_names && importer->width > 1)
        jt_importer_measure_crosstab(importer);

    importer->layout = importer->options->layout != JT_LAYOUT_AUTO ? importer->options->layout
                       : importer->width > 1                       ? guess_layout(importer)
                                                                   : JT_LAYOUT_CASES;
    if (importer->layout == JT_LAYOUT_CROSSTAB) {
        importer->count_column = -1;
        return jt_importer_check_crosstab(importer, error);
    }
    importer->first_row = 1;
    if (importer->layout == JT_LAYOUT_CASES || importer->count_column < 0)
        importer->count_column =
            importer->layout == JT_LAYOUT_CELLS ? find_numeric_column(importer) : -1;
    if (importer->layout == JT_LAYOUT_CELLS && importer->count_column < 0)
        return JT_REFUSE(error, _("No column holds counts."));
    if (importer->count_column >= 0 &&
        jt_amount_is_plausible(jt_importer_field(importer, 0, (guint)importer->count_column)))
        return JT_REFUSE(
            error,
            JT_BY_ROWS(importer, _("Line %u holds data. Add a first row that names the columns."),
                       _("Row %u of “%s” holds data. Add a first row that names the columns.")),
            JT_PLACE(importer, jt_importer_line(importer, 0)));
    return TRUE;
}
