/* Lists the body of a table in long form, whatever its layout. */
#include "import/importer.h"

#include "base/text.h"

typedef struct {
    JtImporter *importer;
    GHashTable *names; /* from each column's name to the last number that was tried after it */
    guint repeats;     /* of the headings, within the body */
    guint first_repeat;
} Lister;

/* A heading can be empty, or stand twice. */
static void add_column(const Lister *lister, const char *heading, const char *fallback)
{
    g_autofree char *stem =
        jt_text_shorten_middle(*heading != '\0' ? heading : fallback, JT_LONGEST_NAME);
    char *name = g_strdup(stem);
    for (guint number = 2; g_hash_table_contains(lister->names, name); number++) {
        /* Starting from the last number keeps thousands of empty headings quick. */
        number = MAX(number, GPOINTER_TO_UINT(g_hash_table_lookup(lister->names, stem)));
        g_hash_table_insert(lister->names, g_strdup(stem), GUINT_TO_POINTER(number));
        g_free(name);
        name = g_strdup_printf("%s %u", stem, number);
    }
    g_hash_table_insert(lister->names, g_strdup(name), NULL);
    const JtImportColumn column = {.name = name, .match = -1};
    g_array_append_val(lister->importer->out->columns, column);
}

static gboolean repeats_heading(Lister *lister, guint row)
{
    const JtImporter *importer = lister->importer;
    for (guint column = 0; column < importer->width; column++) {
        if (!g_str_equal(jt_importer_field(importer, row, column),
                         jt_importer_field(importer, importer->first_row - 1, column)))
            return FALSE;
    }
    if (lister->repeats++ == 0)
        lister->first_repeat = jt_importer_line(importer, row);
    return TRUE;
}

static void list_rows(Lister *lister)
{
    JtImporter *importer = lister->importer;
    for (guint column = 0; column < importer->width; column++) {
        if ((int)column != importer->count_column)
            add_column(lister, jt_importer_field(importer, 0, column), "Row");
    }
    if (importer->count_column >= 0)
        importer->out->count = jt_text_shorten_middle(
            jt_importer_field(importer, 0, (guint)importer->count_column), JT_LONGEST_NAME);
    const gboolean may_repeat =
        importer->width > 1 && importer->out->source != JT_SOURCE_STATISTICS;
    for (guint row = 1; row < jt_importer_count_rows(importer); row++) {
        if (may_repeat && repeats_heading(lister, row))
            continue;
        const JtRecord *record = jt_records_row(importer->records, row);
        if (record->n < importer->width)
            jt_records_spread(importer->records, row, importer->width, 0, 1);
        JtEntry entry = {.line = record->line, .first = record->first};
        if (importer->count_column >= 0)
            entry.amount = jt_importer_field(importer, row, (guint)importer->count_column);
        g_array_append_val(importer->entries, entry);
    }
}

/* A heading row with one text over all the counts names the variable of the row below. */
static gboolean is_caption(const JtImporter *importer, guint row, guint n_heading_rows)
{
    for (guint column = importer->stub + 1; column < importer->width; column++) {
        if (*jt_importer_field(importer, row, column) != '\0' &&
            !jt_is_total(jt_importer_field(importer, row, column)))
            return FALSE;
    }
    return row + 1 < n_heading_rows && !importer->has_row_of_names;
}

static void name_crosstab(const Lister *lister, GArray *bands)
{
    const JtImporter *importer = lister->importer;
    const guint n_heading_rows = importer->first_row - (importer->has_row_of_names ? 1 : 0);
    for (guint column = 0; column < importer->stub; column++) {
        const char *heading = jt_importer_field(importer, importer->first_row - 1, column);
        /* Beside a caption, the name of the rows can stand as high as the caption does. */
        if (*heading == '\0' && is_caption(importer, 0, n_heading_rows))
            heading = jt_importer_field(importer, 0, column);
        add_column(lister, g_str_equal(heading, "Row Labels") ? "" : heading, "Row");
    }
    const char *caption = "";
    for (guint row = 0; row < n_heading_rows; row++) {
        if (is_caption(importer, row, n_heading_rows)) {
            caption = g_str_equal(jt_importer_field(importer, row, importer->stub), "Column Labels")
                          ? ""
                          : jt_importer_field(importer, row, importer->stub);
            continue;
        }
        for (guint column = 0; column < importer->stub; column++) {
            /* A name that reaches down to the last heading is that of the rows. */
            const char *name = jt_importer_field(importer, row, column);
            if (*name != '\0' &&
                !g_str_equal(name, jt_importer_field(importer, importer->first_row - 1, column)))
                caption = name;
        }
        add_column(lister, caption, "Column");
        g_array_append_val(bands, row);
        caption = "";
    }
}

/* An empty label repeats the one before, unless a label further out has just changed. */
static void carry(const char **current, guint depth, const char *label, gboolean *has_changed)
{
    if (*label != '\0' || *has_changed || current[depth] == NULL) {
        *has_changed |= g_strcmp0(current[depth], label) != 0;
        current[depth] = label;
    }
}

static void list_crosstab(Lister *lister)
{
    JtImporter *importer = lister->importer;
    g_autoptr(GArray) bands = g_array_new(FALSE, FALSE, sizeof(guint));
    name_crosstab(lister, bands);
    const guint n = importer->out->columns->len;
    g_autofree const char **current = g_new0(const char *, n);
    for (guint row = importer->first_row; row < jt_importer_count_rows(importer); row++) {
        if (repeats_heading(lister, row))
            continue;
        gboolean has_changed = FALSE;
        for (guint column = 0; column < importer->stub; column++)
            carry(current, column, jt_importer_field(importer, row, column), &has_changed);
        for (guint column = importer->stub; column < importer->width; column++) {
            has_changed = column == importer->stub;
            for (guint band = 0; band < bands->len; band++)
                carry(current, importer->stub + band,
                      jt_importer_field(importer, g_array_index(bands, guint, band), column),
                      &has_changed);
            /* An innermost heading never repeats, so an empty one is missing. */
            current[n - 1] =
                jt_importer_field(importer, g_array_index(bands, guint, bands->len - 1), column);
            const char *amount = jt_importer_field(importer, row, column);
            const JtEntry entry = {jt_importer_line(importer, row), importer->records->fields->len,
                                   *amount != '\0' ? amount : "0"};
            g_array_append_val(importer->entries, entry);
            for (guint i = 0; i < n; i++)
                g_ptr_array_add(importer->records->fields, (char *)current[i]);
        }
    }
}

/* Each label of a crosstab is read again for every cell that it reaches. */
static gboolean check_crosstab(const JtImporter *importer, GError **error)
{
    const guint rows = jt_importer_count_rows(importer);
    if (!jt_check_label_count(
            (double)rows * importer->width * (importer->stub + importer->first_row), error))
        return FALSE;
    for (guint row = 0; row < rows; row++) {
        const guint labels = row < importer->first_row ? importer->width : importer->stub;
        for (guint column = 0; column < labels; column++) {
            if (!jt_check_label_length(jt_importer_field(importer, row, column), error))
                return FALSE;
        }
    }
    return TRUE;
}

static void report_repeats(const Lister *lister)
{
    const JtImporter *importer = lister->importer;
    if (lister->repeats == 1)
        jt_importer_note(importer,
                         JT_BY_ROWS(importer, _("Line %u repeats the headings, and was left out."),
                                    _("Row %u of “%s” repeats the headings, and was left out.")),
                         JT_PLACE(importer, lister->first_repeat));
    else if (lister->repeats > 1)
        jt_importer_note(
            importer,
            JT_BY_ROWS(importer,
                       _("Left out for repeating the headings: %u, the first on line %u."),
                       _("Left out for repeating the headings: %u, the first on row %u of “%s”.")),
            lister->repeats, JT_PLACE(importer, lister->first_repeat));
}

gboolean jt_importer_list_entries(JtImporter *importer, GError **error)
{
    if (importer->layout == JT_LAYOUT_CROSSTAB && !check_crosstab(importer, error))
        return FALSE;
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Lister lister = {.importer = importer, .names = names};
    (importer->layout == JT_LAYOUT_CROSSTAB ? list_crosstab : list_rows)(&lister);
    report_repeats(&lister);
    return importer->entries->len > 0 || JT_REFUSE(error, _("No row is left to count."));
}
