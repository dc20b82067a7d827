/* Finds the table among the rows of a text or a sheet. */
#include "import/importer.h"

/* That of the rows with the most fields in all, so that no title or stray row decides. */
static guint find_width(const JtImporter *importer)
{
    g_autoptr(GArray) rows_with = g_array_new(FALSE, TRUE, sizeof(guint));
    guint width = 1;
    guint best = 0;
    for (guint row = 0; row < MIN(jt_importer_count_rows(importer), JT_SAMPLED_ROWS); row++) {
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
    while (bands + 2 < jt_importer_count_rows(importer) &&
           jt_records_row(records, bands)->is_indented)
        bands++;
    if (bands == 0 || bands > JT_MAX_HEADING_ROWS)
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
    const guint line = jt_importer_line(importer, first);
    if (n == 1)
        jt_importer_note(importer,
                         JT_BY_ROWS(importer, _("Line %u was taken for a title or a note."),
                                    _("Row %u of “%s” was taken for a title or a note.")),
                         JT_PLACE(importer, line));
    else
        jt_importer_note(importer,
                         JT_BY_ROWS(importer, _("Lines %u to %u were taken for a title or notes."),
                                    _("Rows %u to %u were taken for a title or notes.")),
                         line, jt_importer_line(importer, first + n - 1));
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
    while (titles + 2 < jt_importer_count_rows(importer) && importer->first_row == 0) {
        const gboolean is_set_apart = jt_records_row(records, titles + 1)->follows_blank &&
                                      jt_records_count_filled(records, titles) < importer->width;
        if (!is_prose(importer, titles) && !is_set_apart && !is_banner(importer, titles))
            break;
        titles++;
    }
    drop_rows(importer, 0, titles);
    guint end = jt_importer_count_rows(importer);
    while (end > 2 && is_prose(importer, end - 1))
        end--;
    /* A last row with a label alone is data, unless it is short or set apart. */
    while (end < jt_importer_count_rows(importer) &&
           jt_records_row(records, end)->n == importer->width &&
           !jt_records_row(records, end)->follows_blank)
        end++;
    drop_rows(importer, end, jt_importer_count_rows(importer) - end);
}

/* One text under each of several headings, and right above their numbers, tells none apart. */
static gboolean gives_units(const JtImporter *importer, guint row)
{
    const char *unit = jt_importer_field(importer, row, importer->width - 1);
    guint stub = importer->width;
    while (stub > 1 && g_str_equal(jt_importer_field(importer, row, stub - 1), unit) &&
           *jt_importer_field(importer, row - 1, stub - 1) != '\0')
        stub--;
    for (guint column = 0; column < stub; column++) {
        const char *label = jt_importer_field(importer, row, column);
        if (*label != '\0' && !jt_names_units(label))
            return FALSE;
    }
    const char *below = jt_importer_field(importer, row + 1, importer->width - 1);
    return stub + 2 <= importer->width && !jt_is_missing(unit) && !jt_amount_is_plausible(unit) &&
           !jt_share_is_plausible(unit) &&
           (jt_amount_is_plausible(below) || jt_share_is_plausible(below));
}

/* Units follow the headings, which may follow a caption. */
static void drop_units(JtImporter *importer)
{
    for (guint row = 1; row < MIN(jt_importer_count_rows(importer) - 1, 3); row++) {
        if (!gives_units(importer, row))
            continue;
        jt_importer_note(importer,
                         JT_BY_ROWS(importer, _("The unit “%s” on line %u was left out."),
                                    _("The unit “%s” on row %u of “%s” was left out.")),
                         jt_importer_field(importer, row, importer->width - 1),
                         JT_PLACE(importer, jt_importer_line(importer, row)));
        g_array_remove_index(importer->records->rows, row);
        return;
    }
}

static gboolean refuse_ragged(const JtImporter *importer, const JtRecord *record, GError **error)
{
    return JT_REFUSE(
        error,
        importer->records->separator == ' '
            ? ngettext("Line %u has %u field, where the table has %u. Spaces separate the fields, "
                       "so a label with a space in it, or an empty cell, cannot be told. Save the "
                       "table with tabs or commas.",
                       "Line %u has %u fields, where the table has %u. Spaces separate the fields, "
                       "so a label with a space in it, or an empty cell, cannot be told. Save the "
                       "table with tabs or commas.",
                       record->n)
            : ngettext("Line %u has %u field, where the table has %u. Check its separators and "
                       "quotation marks.",
                       "Line %u has %u fields, where the table has %u. Check its separators and "
                       "quotation marks.",
                       record->n),
        record->line, record->n, importer->width);
}

static gboolean align_rows(JtImporter *importer, GError **error)
{
    JtRecords *records = importer->records;
    for (guint row = importer->first_row; row < jt_importer_count_rows(importer); row++) {
        const JtRecord *record = jt_records_row(records, row);
        const gboolean is_spaced = records->separator == ' ';
        const gboolean lacks_row_names = row == 0 && record->n + 1 == importer->width;
        if (record->n < importer->width &&
            (lacks_row_names || (is_spaced && record->is_indented && importer->has_row_of_names)))
            jt_records_spread(records, row, importer->width, importer->width - record->n, 1);
        gboolean is_ragged = record->n < importer->width && (is_spaced || row == 0);
        for (guint column = importer->width; column < record->n; column++)
            is_ragged |= *jt_importer_field(importer, row, column) != '\0';
        if (is_ragged)
            return refuse_ragged(importer, record, error);
    }
    return TRUE;
}

/* A separator at the end of every line leaves a column of nothing. */
static void drop_empty_columns(JtImporter *importer)
{
    guint width = 1;
    for (guint row = 0; row < jt_importer_count_rows(importer) && width < importer->width; row++) {
        guint filled = MIN(jt_records_row(importer->records, row)->n, importer->width);
        while (filled > width && *jt_importer_field(importer, row, filled - 1) == '\0')
            filled--;
        width = MAX(width, filled);
    }
    importer->width = width;
}

gboolean jt_importer_frame_table(JtImporter *importer, GError **error)
{
    if (jt_importer_count_rows(importer) < 2)
        return JT_REFUSE(error,
                         _("The file needs a row of headings and at least one row of data."));
    jt_records_drop_margin(importer->records);
    if (importer->records->separator != ' ' || !align_ftable(importer))
        importer->width = find_width(importer);
    drop_titles_and_notes(importer);
    if (!jt_check_label_count((double)jt_importer_count_rows(importer) * importer->width, error) ||
        !align_rows(importer, error))
        return FALSE;
    drop_empty_columns(importer);
    if (importer->has_row_of_names)
        return TRUE;
    /* A title may have stood further left than its table. */
    importer->width -= jt_records_drop_margin(importer->records);
    drop_units(importer);
    return TRUE;
}
