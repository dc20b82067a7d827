#include "import/importer.h"

enum {
    MOST_HEADER_ROWS = 8,
    MOST_CROSSTAB_ROWS = 60, /* unless the corner is empty, or the user says so */
    SAMPLED_ROWS = 2000,
};

static guint count_rows(const JtImporter *importer)
{
    return importer->records->rows->len;
}

/* That of the rows with the most fields in all, so that no title or stray row decides. */
static guint find_width(const JtImporter *importer)
{
    g_autoptr(GArray) rows_with = g_array_new(FALSE, TRUE, sizeof(guint));
    guint width = 1;
    guint best = 0;
    for (guint row = 0; row < MIN(count_rows(importer), SAMPLED_ROWS); row++) {
        const JtRecord *record = jt_records_row(importer->records, row);
        /* In spaced text an indented row lacks the labels above it, and says nothing. */
        if (importer->records->separator == ' ' && record->is_indented && row > 0 &&
            !jt_records_row(importer->records, row - 1)->is_indented)
            continue;
        g_array_set_size(rows_with, MAX(rows_with->len, record->n + 1));
        const guint score = (g_array_index(rows_with, guint, record->n) += 1) * record->n;
        if (score > best) {
            best = score;
            width = record->n;
        }
    }
    return width;
}

/* R's ftable: indented rows that each name a variable and its levels, then the rows' names. */
static gboolean align_ftable(JtImporter *importer)
{
    JtRecords *records = importer->records;
    guint bands = 0;
    while (bands + 2 < count_rows(importer) && jt_records_row(records, bands)->is_indented)
        bands++;
    if (bands == 0 || bands > MOST_HEADER_ROWS)
        return FALSE;
    const guint stub = jt_records_row(records, bands)->n;
    const guint cells = jt_records_row(records, bands - 1)->n - 1;
    if (cells == 0 || jt_records_row(records, bands + 1)->n != stub + cells)
        return FALSE;
    importer->width = stub + cells;
    for (guint row = 0; row < bands; row++)
        jt_records_spread(records, row, importer->width, stub - 1,
                          MAX(cells / MAX(jt_records_row(records, row)->n - 1, 1), 1));
    importer->stub = stub;
    importer->first_row = bands + 1;
    importer->has_row_of_names = TRUE;
    return TRUE;
}

static void drop_rows(JtImporter *importer, guint first, guint n)
{
    if (n == 0)
        return;
    const guint lines[2] = {jt_records_row(importer->records, first)->line,
                            jt_records_row(importer->records, first + n - 1)->line};
    if (n == 1)
        jt_importer_note(importer, _("%s was taken for a title or a note."),
                         jt_importer_opening_place(importer, lines[0]));
    else if (importer->out->source == JT_SOURCE_WORKBOOK)
        jt_importer_note(importer, _("Rows %u to %u were taken for a title or notes."), lines[0],
                         lines[1]);
    else
        jt_importer_note(importer, _("Lines %u to %u were taken for a title or notes."), lines[0],
                         lines[1]);
    g_array_remove_range(importer->records->rows, first, n);
}

static gboolean is_prose(const JtImporter *importer, guint row)
{
    const JtRecord *record = jt_records_row(importer->records, row);
    const gboolean is_alone = jt_records_count_filled(importer->records, row) == 1 &&
                              *jt_importer_field(importer, row, 0) != '\0';
    return (*jt_importer_field(importer, row, 0) == '#' && record->n != importer->width) ||
           (is_alone && importer->width > 1);
}

/* Captions over groups of columns, above the headings of a list of cells. */
static gboolean is_banner(const JtImporter *importer, guint row)
{
    guint amounts = 0;
    gboolean names_them = FALSE;
    for (guint column = 1; column < importer->width; column++) {
        if (!jt_amount_is_plausible(jt_importer_field(importer, row + 2, column)))
            continue;
        amounts++;
        names_them = jt_names_count(jt_importer_field(importer, row + 1, column));
    }
    return amounts == 1 && names_them && importer->width > 2 &&
           jt_records_count_filled(importer->records, row) < importer->width &&
           *jt_importer_field(importer, row + 2, 1) != '\0' &&
           *jt_importer_field(importer, row + 2, importer->width - 1) != '\0';
}

static void drop_titles_and_notes(JtImporter *importer)
{
    JtRecords *records = importer->records;
    guint titles = 0;
    while (titles + 2 < count_rows(importer) && importer->first_row == 0) {
        const gboolean is_set_apart = jt_records_row(records, titles + 1)->follows_blank &&
                                      jt_records_count_filled(records, titles) < importer->width;
        if (!is_prose(importer, titles) && !is_set_apart && !is_banner(importer, titles))
            break;
        titles++;
    }
    drop_rows(importer, 0, titles);
    guint end = count_rows(importer);
    while (end > 2 && is_prose(importer, end - 1))
        end--;
    /* A last row with a label alone is data, unless it is short or set apart. */
    while (end < count_rows(importer) && jt_records_row(records, end)->n == importer->width &&
           !jt_records_row(records, end)->follows_blank)
        end++;
    drop_rows(importer, end, count_rows(importer) - end);
}

static gboolean align_rows(JtImporter *importer, GError **error)
{
    JtRecords *records = importer->records;
    for (guint row = importer->first_row; row < count_rows(importer); row++) {
        const JtRecord *record = jt_records_row(records, row);
        const gboolean is_spaced = records->separator == ' ';
        const gboolean lacks_row_names = row == 0 && record->n + 1 == importer->width;
        if (record->n < importer->width &&
            (lacks_row_names || (is_spaced && record->is_indented && importer->has_row_of_names)))
            jt_records_spread(records, row, importer->width, importer->width - record->n, 1);
        gboolean is_ragged = record->n < importer->width && (is_spaced || row == 0);
        for (guint column = importer->width; column < record->n; column++)
            is_ragged |= *jt_importer_field(importer, row, column) != '\0';
        if (is_ragged && is_spaced)
            return JT_REFUSE(error,
                             _("Line %u has %u fields, where the table has %u. Spaces separate "
                               "the fields, so a label with a space in it, or an empty cell, "
                               "cannot be told. Save the table with tabs or commas."),
                             record->line, record->n, importer->width);
        if (is_ragged)
            return JT_REFUSE(error,
                             _("Line %u has %u fields, where the table has %u. Check its "
                               "separators and quotation marks."),
                             record->line, record->n, importer->width);
    }
    /* A separator at the end of every line leaves a column of nothing. */
    for (gboolean is_empty = TRUE; importer->width > 1 && is_empty;
         importer->width -= is_empty ? 1 : 0) {
        for (guint row = 0; row < count_rows(importer) && is_empty; row++)
            is_empty = *jt_importer_field(importer, row, importer->width - 1) == '\0';
    }
    return TRUE;
}

static gboolean is_amount(const JtImporter *importer, const char *text)
{
    return jt_amount_is_plausible(text) || (importer->has_shares && jt_share_is_plausible(text));
}

/* Percentages can also be labels, such as doses, so only the last column is asked. */
static gboolean ends_in_shares(const JtImporter *importer)
{
    int balance = 0;
    for (guint row = 1; row < MIN(count_rows(importer), SAMPLED_ROWS); row++) {
        const char *text = jt_importer_field(importer, row, importer->width - 1);
        if (!jt_is_missing(text) && !jt_amount_is_plausible(text))
            balance += jt_share_is_plausible(text) ? 1 : -1;
    }
    return balance > 0 && importer->width > 1;
}

/* Most is enough, so that a mistyped count is reported instead of changing the layout. */
static gboolean holds_amounts(const JtImporter *importer, guint column, guint first_row)
{
    int balance = 0;
    for (guint row = first_row; row < MIN(count_rows(importer), SAMPLED_ROWS); row++) {
        const char *text = jt_importer_field(importer, row, column);
        balance += jt_is_missing(text) ? 0 : is_amount(importer, text) ? 1 : -1;
    }
    return balance >= 0;
}

/* Whether no two rows agree in all of the first `columns`, leaving one out. */
static gboolean has_distinct_rows(const JtImporter *importer, guint columns, int except)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint row = importer->first_row; row < MIN(count_rows(importer), SAMPLED_ROWS); row++) {
        GString *key = g_string_new(NULL);
        for (guint column = 0; column < columns; column++)
            g_string_append_printf(
                key, "%s\n", (int)column != except ? jt_importer_field(importer, row, column) : "");
        const gboolean repeats = !g_hash_table_add(seen, g_string_free(key, FALSE));
        if (repeats && *jt_importer_field(importer, row, 0) != '\0')
            return FALSE;
    }
    return TRUE;
}

static gboolean has_nested_heading(const JtImporter *importer)
{
    for (guint column = 2; column < importer->width; column++) {
        if (*jt_importer_field(importer, 0, column) == '\0' ||
            g_str_equal(jt_importer_field(importer, 0, column),
                        jt_importer_field(importer, 0, column - 1)))
            return TRUE;
    }
    return FALSE;
}

static gboolean fills_gap_above(const JtImporter *importer, guint row)
{
    for (guint column = 2; column < importer->width; column++) {
        if (*jt_importer_field(importer, row - 1, column) == '\0' &&
            *jt_importer_field(importer, row, column) != '\0')
            return TRUE;
    }
    return FALSE;
}

/* One bad or empty cell must not turn the first row of counts into headings. */
static gboolean ends_in_amounts(const JtImporter *importer, guint row)
{
    int balance = 0;
    for (guint column = MAX(importer->width, 4) - 3; column < importer->width; column++) {
        const char *text = jt_importer_field(importer, row, column);
        balance += jt_is_missing(text) ? 0 : is_amount(importer, text) ? 1 : -1;
    }
    return balance >= 0;
}

/* Levels can be numbers too. Then the corner tells: it is empty, or one cell with that above. */
static gboolean continues_heading(const JtImporter *importer, guint row)
{
    const char *corner = jt_importer_field(importer, 0, 0);
    const char *label = jt_importer_field(importer, row, 0);
    if (g_str_equal(corner, label) ||
        (row == 1 && *corner == '\0' && jt_records_count_filled(importer->records, 0) == 1) ||
        (row == 1 && *label == '\0' && fills_gap_above(importer, row)))
        return TRUE;
    const char *last = jt_importer_field(importer, row, importer->width - 1);
    if (row > 1 && *label != '\0' && !jt_is_total(last) && ends_in_amounts(importer, row))
        return FALSE;
    return !is_amount(importer,
                      *last != '\0' ? last : jt_importer_field(importer, row, importer->width - 2));
}

/* Finds where a crosstab's numbers would begin. pandas puts the rows' names in a row of their own.
 */
static void measure_crosstab(JtImporter *importer)
{
    const guint last = importer->width - 1;
    const gboolean is_nested = has_nested_heading(importer);
    importer->first_row = 1;
    for (guint row = 1; is_nested && row < MIN(count_rows(importer) - 1, MOST_HEADER_ROWS); row++) {
        guint names = 0;
        while (names < last && *jt_importer_field(importer, row, names) != '\0')
            names++;
        if (row > 1 && names == jt_records_count_filled(importer->records, row) && names < last &&
            !is_amount(importer, jt_importer_field(importer, row, names - 1))) {
            importer->first_row = row + 1;
            importer->stub = names;
            importer->has_row_of_names = TRUE;
            return;
        }
        if (importer->first_row == row && continues_heading(importer, row))
            importer->first_row++;
    }
    importer->stub = importer->width;
    while (importer->stub > 1 && holds_amounts(importer, importer->stub - 1, importer->first_row))
        importer->stub--;
}

static gboolean looks_like_crosstab(const JtImporter *importer)
{
    const guint rows = count_rows(importer) - importer->first_row;
    if (importer->width - importer->stub < 2 || !has_distinct_rows(importer, importer->stub, -1))
        return FALSE;
    if (importer->first_row > 1 || jt_is_total(jt_importer_field(importer, 0, importer->width - 1)))
        return TRUE;
    if (*jt_importer_field(importer, 0, 0) == '\0')
        return !holds_amounts(importer, 0, 1) ||
               jt_amount_is_plausible(jt_importer_field(importer, 0, 1));
    return !jt_names_identifier(jt_importer_field(importer, 0, 0)) && rows <= MOST_CROSSTAB_ROWS;
}

static int find_column(const JtImporter *importer, const char *name)
{
    for (guint column = importer->width; column-- > 0;) {
        if (g_str_equal(jt_importer_field(importer, 0, column), name))
            return (int)column;
    }
    return -1;
}

/* "Weight" can also be a variable, with levels such as "light". */
static int find_amounts_called(const JtImporter *importer, gboolean (*names)(const char *heading))
{
    for (guint column = importer->width; column-- > 0 && importer->width > 1;) {
        if (names(jt_importer_field(importer, 0, column)) && holds_amounts(importer, column, 1))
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
        if (holds_amounts(importer, column, 1) &&
            !jt_names_identifier(jt_importer_field(importer, 0, column)))
            return (int)column;
    }
    return -1;
}

static JtLayout guess_layout(JtImporter *importer)
{
    if (importer->count_column >= 0)
        return JT_LAYOUT_CELLS;
    if (importer->has_row_of_names || looks_like_crosstab(importer))
        return JT_LAYOUT_CROSSTAB;
    /* Rows that list each combination once, beside one column of numbers, are cells. */
    const int numeric = find_numeric_column(importer);
    importer->first_row = 1;
    const gboolean has_identifiers = jt_names_identifier(jt_importer_field(importer, 0, 0));
    return numeric >= 0 && !has_identifiers && has_distinct_rows(importer, importer->width, numeric)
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
                     _("the file does not say that “%s” weights its cases. If it does, choose it "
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

static gboolean frame_table(JtImporter *importer, GError **error)
{
    if (count_rows(importer) < 2)
        return JT_REFUSE(error,
                         _("The file needs a row of headings and at least one row of data."));
    jt_records_drop_margin(importer->records);
    if (importer->records->separator != ' ' || !align_ftable(importer))
        importer->width = find_width(importer);
    drop_titles_and_notes(importer);
    if (!align_rows(importer, error))
        return FALSE;
    /* A title may have stood further left than its table. */
    if (!importer->has_row_of_names)
        importer->width -= jt_records_drop_margin(importer->records);
    const gboolean has_shares = ends_in_shares(importer);
    importer->has_shares = importer->options->content == JT_CONTENT_PROBABILITIES ||
                           (has_shares && importer->options->content == JT_CONTENT_AUTO);
    if (has_shares && !importer->has_shares)
        jt_importer_warn(importer, _("the last column holds percentages or fractions. If they are "
                                     "no labels, import the file as probabilities."));
    return TRUE;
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
    if (!frame_table(importer, error))
        return FALSE;
    importer->count_column = importer->has_row_of_names ? -1 : find_named_count(importer);
    if (importer->options->count != NULL && importer->count_column < 0)
        return JT_REFUSE(error, _("The file has no column “%s”."), importer->options->count);
    if (!importer->has_row_of_names && importer->width > 1)
        measure_crosstab(importer);

    importer->layout = importer->options->layout != JT_LAYOUT_AUTO ? importer->options->layout
                       : importer->width > 1                       ? guess_layout(importer)
                                                                   : JT_LAYOUT_CASES;
    if (importer->layout == JT_LAYOUT_CROSSTAB) {
        importer->count_column = -1;
        return (importer->stub > 0 && importer->stub < importer->width) ||
               JT_REFUSE(error,
                         _("A crosstab needs columns of counts to the right of its labels."));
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
            error, _("%s holds data. Add a first row that names the columns."),
            jt_importer_opening_place(importer, jt_records_row(importer->records, 0)->line));
    return TRUE;
}
