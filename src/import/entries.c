#include "import/importer.h"

static const char *field(const JtImporter *importer, guint row, guint column)
{
    return jt_records_field(importer->records, row, column);
}

gboolean jt_is_total(const char *label)
{
    static const char *const words[] = {"total", "totals",    "grand total", "subtotal",
                                        "sum",   "all",       "gesamt",      "gesamtergebnis",
                                        "summe", "insgesamt", "i alt",       "totaal"};
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(label, words[i]) == 0)
            return TRUE;
    }
    return g_str_has_suffix(label, " Total");
}

/* A heading can be empty, or stand twice. */
static void add_column(const JtImporter *importer, const char *heading, const char *fallback)
{
    GPtrArray *columns = importer->out->columns;
    const char *stem = *heading != '\0' ? heading : fallback;
    char *name = g_strdup(stem);
    for (guint number = 2; g_ptr_array_find_with_equal_func(columns, name, g_str_equal, NULL);
         number++) {
        g_free(name);
        name = g_strdup_printf("%s %u", stem, number);
    }
    g_ptr_array_add(columns, name);
}

static gboolean repeats_heading(const JtImporter *importer, guint row)
{
    for (guint column = 0; column < importer->width; column++) {
        if (!g_str_equal(field(importer, row, column),
                         field(importer, importer->first_row - 1, column)))
            return FALSE;
    }
    jt_importer_note(importer, _("Line %u repeats the headings, and was left out."),
                     jt_records_row(importer->records, row)->line);
    return TRUE;
}

static void list_rows(JtImporter *importer)
{
    for (guint column = 0; column < importer->width; column++) {
        if ((int)column != importer->count_column)
            add_column(importer, field(importer, 0, column), "Row");
    }
    if (importer->count_column >= 0)
        importer->out->count = g_strdup(field(importer, 0, (guint)importer->count_column));
    for (guint row = 1; row < importer->records->rows->len; row++) {
        if (importer->width > 1 && repeats_heading(importer, row))
            continue;
        JtEntry entry = {.line = jt_records_row(importer->records, row)->line};
        for (guint column = 0; column < importer->width; column++) {
            if ((int)column == importer->count_column)
                entry.amount = field(importer, row, column);
            else
                g_ptr_array_add(importer->labels, (char *)field(importer, row, column));
        }
        g_array_append_val(importer->entries, entry);
    }
}

/* A heading row with one text over all the counts names the variable of the row below. */
static gboolean is_caption(const JtImporter *importer, guint row, guint n_heading_rows)
{
    for (guint column = importer->stub + 1; column < importer->width; column++) {
        if (*field(importer, row, column) != '\0' && !jt_is_total(field(importer, row, column)))
            return FALSE;
    }
    return row + 1 < n_heading_rows && !importer->has_row_of_names;
}

static void name_crosstab(const JtImporter *importer, GArray *bands)
{
    const guint n_heading_rows = importer->first_row - (importer->has_row_of_names ? 1 : 0);
    for (guint column = 0; column < importer->stub; column++) {
        const char *heading = field(importer, importer->first_row - 1, column);
        add_column(importer, g_str_equal(heading, "Row Labels") ? "" : heading, "Row");
    }
    const char *caption = "";
    for (guint row = 0; row < n_heading_rows; row++) {
        if (is_caption(importer, row, n_heading_rows)) {
            caption = g_str_equal(field(importer, row, importer->stub), "Column Labels")
                          ? ""
                          : field(importer, row, importer->stub);
            continue;
        }
        for (guint column = 0; column < importer->stub && row + 1 < importer->first_row; column++)
            caption =
                *field(importer, row, column) != '\0' ? field(importer, row, column) : caption;
        add_column(importer, caption, "Column");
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

static void list_crosstab(JtImporter *importer)
{
    g_autoptr(GArray) bands = g_array_new(FALSE, FALSE, sizeof(guint));
    name_crosstab(importer, bands);
    const guint n = importer->out->columns->len;
    g_autofree const char **current = g_new0(const char *, n);
    for (guint row = importer->first_row; row < importer->records->rows->len; row++) {
        if (repeats_heading(importer, row))
            continue;
        gboolean has_changed = FALSE;
        for (guint column = 0; column < importer->stub; column++)
            carry(current, column, field(importer, row, column), &has_changed);
        for (guint column = importer->stub; column < importer->width; column++) {
            has_changed = column == importer->stub;
            for (guint band = 0; band < bands->len; band++)
                carry(current, importer->stub + band,
                      field(importer, g_array_index(bands, guint, band), column), &has_changed);
            /* An innermost heading never repeats, so an empty one is missing. */
            current[n - 1] = field(importer, g_array_index(bands, guint, bands->len - 1), column);
            const char *amount = field(importer, row, column);
            const JtEntry entry = {jt_records_row(importer->records, row)->line,
                                   *amount != '\0' ? amount : "0"};
            g_array_append_val(importer->entries, entry);
            for (guint i = 0; i < n; i++)
                g_ptr_array_add(importer->labels, (char *)current[i]);
        }
    }
}

gboolean jt_importer_list_entries(JtImporter *importer, GError **error)
{
    const double fields =
        (double)importer->records->rows->len * importer->width *
        (importer->layout == JT_LAYOUT_CROSSTAB ? importer->stub + importer->first_row : 1);
    if (fields > 4.0 * JT_MAX_CELLS)
        return JT_REFUSE(error, _("The file has %.0f labels in all, and the limit is %zu."), fields,
                         4 * JT_MAX_CELLS);
    (importer->layout == JT_LAYOUT_CROSSTAB ? list_crosstab : list_rows)(importer);
    return TRUE;
}
