/* Crosstabs as SPSS prints them in English: a title "A * B Crosstabulation", the name of B, its
 * levels, and for each level of A a line of counts among lines of other statistics. */
#include "import/worksheet.h"

#define TITLE_END " Crosstabulation"

enum {
    SAMPLED_ROWS = 200
};

typedef struct {
    JtImporter *importer;
    GPtrArray *lines; /* one for each of the records that were read, with tabs between fields */
    GArray *numbers;  /* of those lines */
    GStrv variables;  /* of the rows, and of the columns */
    guint n_levels;   /* of the columns, without the total */
    gboolean has_only_counts;
    JtWorksheet sheet;
} Listing;

static void clear_listing(Listing *listing)
{
    g_ptr_array_unref(listing->lines);
    g_array_unref(listing->numbers);
    g_strfreev(listing->variables);
    jt_worksheet_clear(&listing->sheet);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Listing, clear_listing)

gboolean jt_looks_like_listing(const char *text)
{
    const char *title = strstr(text, TITLE_END);
    return title != NULL &&
           g_regex_match_simple("^(?>.*? \\* ).*" TITLE_END "[ \\t|]*\\r?$", text,
                                G_REGEX_MULTILINE, 0) &&
           g_regex_match_simple("\\bCount\\b|% within|% of Total", title, 0, 0);
}

static char *join_fields(const JtRecords *records, guint row)
{
    GString *line = g_string_new(NULL);
    for (guint column = 0; column < jt_records_row(records, row)->n; column++) {
        const char *field = jt_records_field(records, row, column);
        if (!g_hash_table_contains(records->continued, field))
            g_string_append_printf(line, "%s\t", field);
    }
    return g_strstrip(g_strdelimit(g_string_free(line, FALSE), "|", '\t'));
}

gboolean jt_records_look_like_listing(const JtRecords *records)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint row = 0; row < MIN(records->rows->len, SAMPLED_ROWS); row++) {
        g_autofree char *line = join_fields(records, row);
        g_string_append_printf(text, "%s\n", line);
    }
    return jt_looks_like_listing(text->str);
}

static gboolean is_title(const char *line)
{
    return g_str_has_suffix(line, TITLE_END) && strstr(line, " * ") != NULL;
}

static guint line_number(const Listing *listing, guint line)
{
    return g_array_index(listing->numbers, guint, MIN(line, listing->numbers->len - 1));
}

/* `cause` is a whole sentence. */
static gboolean refuse(const Listing *listing, guint line, const char *cause, GError **error)
{
    const JtImporter *importer = listing->importer;
    g_autofree char *opening = g_strdup_printf(
        JT_BY_ROWS(
            importer, _("This is a listing of SPSS, whose crosstab cannot be read at line %u."),
            _("This is a listing of SPSS, whose crosstab cannot be read at row %u of “%s”.")),
        JT_PLACE(importer, line_number(listing, line)));
    return JT_REFUSE(error, "%s %s %s", opening, cause, _("Import the data file (.sav) instead."));
}

/* A text's crosstabs are offered as sheets. A workbook has sheets already, and gives its first. */
static gboolean choose_crosstab(Listing *listing, guint *title, GError **error)
{
    const JtImporter *importer = listing->importer;
    JtImport *out = importer->out;
    const char *wanted = out->source == JT_SOURCE_TEXT ? importer->options->sheet : NULL;
    g_autofree char *chosen = NULL;
    guint n = 0;
    for (guint line = 0; line < listing->lines->len && n < JT_MAX_SHEETS; line++) {
        const char *text = listing->lines->pdata[line];
        if (!is_title(text))
            continue;
        n++;
        g_autofree char *names = g_strndup(text, strlen(text) - strlen(TITLE_END));
        const char *name =
            out->source == JT_SOURCE_TEXT ? jt_importer_add_sheet(importer, names) : NULL;
        if (chosen == NULL && (wanted == NULL || g_strcmp0(wanted, name) == 0)) {
            out->sheet = name != NULL ? name : out->sheet;
            chosen = g_steal_pointer(&names);
            *title = line;
        }
    }
    g_autofree char *all = jt_quote_names(out->sheets);
    if (chosen == NULL && wanted != NULL)
        return JT_REFUSE(error, _("The listing has no crosstab “%s”. It has %s."), wanted, all);
    if (chosen == NULL)
        return refuse(listing, 0, _("Its title is not on a line of its own."), error);
    jt_importer_note(
        importer,
        JT_BY_ROWS(
            importer,
            _("It is a listing of SPSS, of which the counts under “%s” on line %u were read."),
            _("It is a listing of SPSS, of which the counts under “%s” on row %u of “%s” were "
              "read.")),
        chosen, JT_PLACE(importer, line_number(listing, *title)));
    if (n > 1)
        jt_importer_note(importer, _("Crosstabs in the listing: %u."), n);
    listing->variables = g_strsplit(chosen, " * ", 3);
    return g_strv_length(listing->variables) == 2 ||
           refuse(listing, *title, _("It has layers."), error);
}

/* Cuts off the last word before `end`, and returns it. The first word is left to be the label. */
static const char *cut_word(const char *line, char **end)
{
    while (*end > line && g_ascii_isspace((*end)[-1]))
        --*end;
    **end = '\0';
    while (*end > line && !g_ascii_isspace((*end)[-1]))
        --*end;
    return *end > line ? (*end)-- : "";
}

/* Puts texts into a row of the sheet, from a column on. */
static gboolean put_row(Listing *listing, guint line, guint column, const GPtrArray *texts,
                        GError **error)
{
    const guint row = line_number(listing, line);
    for (guint i = 0; i < texts->len; i++) {
        const char *field = jt_records_keep_text(listing->importer->records, texts->pdata[i]);
        if (!jt_worksheet_put(&listing->sheet, row, column + i, 1, field, error))
            return FALSE;
    }
    return jt_worksheet_end_row(&listing->sheet, row, 1, error);
}

/* Cuts a line at each tab and each run of spaces, up to more fields than a row may have. */
static void split_levels(char *line, GPtrArray *levels)
{
    g_ptr_array_add(levels, line);
    for (char *at = line; *at != '\0' && levels->len <= JT_MAX_FIELDS;) {
        const gsize gap = strspn(at, " \t");
        if (gap > 1 || *at == '\t') {
            *at = '\0';
            g_ptr_array_add(levels, at + gap);
        }
        at += MAX(gap, 1);
    }
}

static gboolean read_headings(Listing *listing, guint line, GError **error)
{
    if (line + 2 >= listing->lines->len)
        return refuse(listing, line, _("It ends early."), error);
    if (!g_str_has_prefix(listing->lines->pdata[line], listing->variables[1]) ||
        !g_str_has_prefix(listing->lines->pdata[line + 2], listing->variables[0]))
        return refuse(listing, line, _("Its headings are broken over several lines."), error);
    g_autoptr(GPtrArray) row = g_ptr_array_new();
    g_ptr_array_add(row, listing->variables[1]);
    if (!put_row(listing, line, 1, row, error))
        return FALSE;
    row->pdata[0] = listing->variables[0];
    split_levels(listing->lines->pdata[line + 1], row);
    if (row->len == 2 || !g_str_equal(row->pdata[row->len - 1], "Total"))
        g_ptr_array_add(row, (char *)"Total");
    listing->n_levels = row->len - 2;
    return put_row(listing, line + 1, 0, row, error);
}

/* `text` is a label, the word "Count" unless there are only counts, and the numbers. */
static gboolean read_counts(Listing *listing, guint line, char *text, GError **error)
{
    g_autoptr(GPtrArray) row = g_ptr_array_new();
    g_ptr_array_set_size(row, (int)listing->n_levels + 2);
    char *end = text + strlen(text);
    gboolean fits = TRUE;
    for (guint column = row->len - 1; column > 0 && fits; column--) {
        row->pdata[column] = (char *)cut_word(text, &end);
        fits = jt_amount_is_plausible(row->pdata[column]);
    }
    fits = fits && (listing->has_only_counts || g_str_equal(cut_word(text, &end), "Count"));
    *end = '\0';
    row->pdata[0] = g_strstrip(text);
    if (!fits || *text == '\0' || strchr(text, '\t') != NULL || strstr(text, "  ") != NULL)
        return refuse(listing, line, _("Its counts do not line up with its headings."), error);
    return put_row(listing, line, 0, row, error);
}

static gboolean read_body(Listing *listing, guint first, GError **error)
{
    for (guint line = first; line < listing->lines->len; line++) {
        char *text = listing->lines->pdata[line];
        text = g_strchug(text + (line == first ? strlen(listing->variables[0]) : 0));
        if (g_regex_match_simple("^(%|Expected Count|(Std\\. |Standardized |Adjusted )?Residual)",
                                 text, 0, 0))
            continue;
        if (!listing->has_only_counts &&
            !g_regex_match_simple("(?<!Expected)\\sCount\\s", text, 0, 0))
            return refuse(listing, line,
                          line == first ? _("It does not show the counts.")
                                        : _("A label is broken over several lines."),
                          error);
        if (!read_counts(listing, line, text, error))
            return FALSE;
        if (g_str_equal(text, "Total"))
            return TRUE;
    }
    return refuse(listing, listing->lines->len, _("It ends before its totals."), error);
}

gboolean jt_importer_read_listing(JtImporter *importer, GError **error)
{
    JtRecords *records = importer->records;
    g_auto(Listing) listing = {.importer = importer,
                               .lines = g_ptr_array_new_with_free_func(g_free),
                               .numbers = g_array_new(FALSE, FALSE, sizeof(guint))};
    for (guint row = 0; row < records->rows->len; row++) {
        g_autofree char *line = join_fields(records, row);
        /* The rules of a table that is drawn in characters. */
        if (line[strspn(line, "-+=_ \t")] == '\0')
            continue;
        g_ptr_array_add(listing.lines, g_steal_pointer(&line));
        g_array_append_val(listing.numbers, jt_records_row(records, row)->line);
    }
    guint line = 0;
    if (!choose_crosstab(&listing, &line, error))
        return FALSE;
    const char *caption = ++line < listing.lines->len ? listing.lines->pdata[line] : "";
    if (*caption == '%' || g_str_equal(caption, "Expected Count"))
        return refuse(&listing, line, _("It does not show the counts."), error);
    listing.has_only_counts = g_str_equal(caption, "Count");
    line += listing.has_only_counts ? 1 : 0;
    listing.sheet = jt_worksheet_start(importer);
    return read_headings(&listing, line, error) && read_body(&listing, line + 2, error) &&
           jt_worksheet_finish(&listing.sheet, error);
}
