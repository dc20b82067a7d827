/* Where the headings, the labels and the counts of a crosstab would be. */
#include "import/importer.h"

enum {
    MOST_CROSSTAB_ROWS = 60 /* unless the corner is empty, or the user says so */
};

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
        balance += jt_is_missing(text) ? 0 : jt_importer_is_amount(importer, text) ? 1 : -1;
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
    return !jt_importer_is_amount(
        importer, *last != '\0' ? last : jt_importer_field(importer, row, importer->width - 2));
}

/* Finds where a crosstab's numbers would begin. pandas puts the rows' names in a row of their own.
 */
static void measure(JtImporter *importer)
{
    const guint last = importer->width - 1;
    const gboolean is_nested = has_nested_heading(importer);
    importer->first_row = 1;
    for (guint row = 1;
         is_nested && row < MIN(jt_importer_count_rows(importer) - 1, JT_MAX_HEADING_ROWS); row++) {
        guint names = 0;
        while (names < last && *jt_importer_field(importer, row, names) != '\0')
            names++;
        if (row > 1 && names == jt_records_count_filled(importer->records, row) && names < last &&
            !jt_importer_is_amount(importer, jt_importer_field(importer, row, names - 1))) {
            importer->first_row = row + 1;
            importer->stub = names;
            importer->has_row_of_names = TRUE;
            return;
        }
        if (importer->first_row == row && continues_heading(importer, row))
            importer->first_row++;
    }
    importer->stub = importer->width;
    while (importer->stub > 1 &&
           jt_importer_holds_amounts(importer, importer->stub - 1, importer->first_row))
        importer->stub--;
}

gboolean jt_importer_looks_like_crosstab(const JtImporter *importer)
{
    const guint rows = jt_importer_count_rows(importer) - importer->first_row;
    if (importer->width - importer->stub < 2 ||
        !jt_importer_has_distinct_rows(importer, importer->stub, -1))
        return FALSE;
    if (importer->first_row > 1 || jt_is_total(jt_importer_field(importer, 0, importer->width - 1)))
        return TRUE;
    if (*jt_importer_field(importer, 0, 0) == '\0')
        return !jt_importer_holds_amounts(importer, 0, 1) ||
               jt_amount_is_plausible(jt_importer_field(importer, 0, 1));
    return !jt_names_identifier(jt_importer_field(importer, 0, 0)) && rows <= MOST_CROSSTAB_ROWS;
}

static gboolean fits(JtImporter *importer)
{
    importer->has_row_of_names = FALSE;
    measure(importer);
    return importer->options->layout == JT_LAYOUT_CROSSTAB
               ? importer->stub < importer->width
               : importer->has_row_of_names || jt_importer_looks_like_crosstab(importer);
}

static gboolean fits_without_remarks(JtImporter *importer)
{
    const guint last = importer->width - 1;
    const char *heading =
        jt_importer_field(importer, *jt_importer_field(importer, 0, last) != '\0' ? 0 : 1, last);
    /* In German a "Note" is a mark, and may well be counted. */
    if (!jt_names_remarks(heading) ||
        jt_importer_is_amount(
            importer, jt_importer_field(importer, jt_importer_count_rows(importer) - 1, last)))
        return FALSE;
    importer->width--;
    if (!fits(importer)) {
        importer->width++;
        return FALSE;
    }
    jt_importer_note(importer, _("The column “%s” was left out: it holds remarks."), heading);
    return TRUE;
}

/* With labels on both sides, or with identifiers, it may as well be a list of cases. */
static gboolean may_end_in_labels(const JtImporter *importer, guint first_count, guint first_label)
{
    /* Beside "yes", "no" is an answer and no number. */
    const gboolean has_identifiers =
        jt_names_identifier(jt_importer_field(importer, 0, 0)) &&
        g_ascii_strcasecmp(jt_importer_field(importer, 0, 1), "yes") != 0;
    return first_count == 0 && first_label >= 2 && !has_identifiers &&
           !jt_names_remarks(jt_importer_field(importer, 0, importer->width - 1)) &&
           jt_importer_count_rows(importer) <= MOST_CROSSTAB_ROWS + 1;
}

static gboolean fits_with_labels_moved(JtImporter *importer)
{
    guint end = importer->width;
    while (end > 0 && !jt_importer_holds_amounts(importer, end - 1, 1))
        end--;
    guint start = end;
    while (start > 0 && jt_importer_holds_amounts(importer, start - 1, 1))
        start--;
    if (end == 0 || end == importer->width ||
        (importer->options->layout != JT_LAYOUT_CROSSTAB &&
         !may_end_in_labels(importer, start, end)))
        return FALSE;
    jt_records_rotate(importer->records, importer->width, importer->width - end);
    if (!fits(importer)) {
        jt_records_rotate(importer->records, importer->width, end);
        return FALSE;
    }
    jt_importer_note(importer, _("The labels to the right of the counts are those of their rows."));
    return TRUE;
}

void jt_importer_measure_crosstab(JtImporter *importer)
{
    const JtLayout asked = importer->options->layout;
    const gboolean may_be_one =
        asked == JT_LAYOUT_CROSSTAB || (asked == JT_LAYOUT_AUTO && importer->count_column < 0);
    if (may_be_one && importer->width > 2 &&
        (fits_without_remarks(importer) || (!fits(importer) && fits_with_labels_moved(importer))))
        return;
    importer->has_row_of_names = FALSE;
    measure(importer);
}

/* Percentages would be added to the counts beside them. Their sign may also stand in a row of
 * units, which then is the first of the body. */
gboolean jt_importer_check_crosstab(const JtImporter *importer, GError **error)
{
    if (importer->stub == 0 || importer->stub >= importer->width)
        return JT_REFUSE(error, _("A crosstab needs columns of counts beside its labels."));
    for (guint row = 0; row <= importer->first_row && row < jt_importer_count_rows(importer);
         row++) {
        gboolean has_percentages = FALSE;
        gboolean has_others = FALSE;
        for (guint column = importer->stub; column < importer->width; column++) {
            const char *heading = jt_importer_field(importer, row, column);
            if (jt_names_percentages(heading))
                has_percentages = TRUE;
            else
                has_others |= *heading != '\0' && !jt_is_total(heading);
        }
        if (has_percentages && has_others)
            return JT_REFUSE(error,
                             JT_BY_ROWS(importer,
                                        _("Line %u marks only some columns as percentages. Remove "
                                          "those, or the others."),
                                        _("Row %u of “%s” marks only some columns as percentages. "
                                          "Remove those, or the others.")),
                             JT_PLACE(importer, jt_importer_line(importer, row)));
    }
    return TRUE;
}
