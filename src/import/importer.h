/* Shared by the files of the importer. A reader turns the file into records; their layout is found
 * and listed as entries; those are tallied, and become a table of counts or of probabilities. */
#pragma once

#include "import/archive.h"
#include "import/import.h"
#include "import/records.h"
#include "table/table.h"

#define JT_MISSING_LEVEL "(missing)"
#define JT_MAX_HEADING_ROWS 8
#define JT_SAMPLED_ROWS 2000 /* that a layout is told by */

typedef struct {
    const JtImportOptions *options;
    JtImport *out;
    JtRecords *records;
    gboolean is_listing;
    /* Of a statistics file. */
    const char *weight; /* the variable that it is weighted by, or NULL */
    GHashTable *codes;  /* from a variable's name to a table from its labels to their codes */

    guint width;
    JtLayout layout;
    guint first_row; /* of the body */
    guint stub;      /* of a crosstab: the columns of labels */
    gboolean has_row_of_names;
    gboolean has_shares; /* amounts may be percentages or fractions */
    int count_column;    /* or -1 */
    JtDecimal decimal;
    /* The body in long form: an entry has a label for each of out->columns, and an amount. Its
     * labels are a run of the records' fields, which skips the column of counts. */
    GArray *entries;
} JtImporter;

typedef struct {
    guint line;
    guint first;        /* among the fields */
    const char *amount; /* NULL for one case */
} JtEntry;

/* The entries added up, over all the variables of a document. */
typedef struct {
    JtTable *amounts;
    guint8 *is_impossible; /* for each cell */
    gboolean has_percentages;
    gboolean has_fractions;
} JtSums;

static inline guint jt_importer_count_rows(const JtImporter *importer)
{
    return importer->records->rows->len;
}

static inline guint jt_importer_line(const JtImporter *importer, guint row)
{
    return jt_records_row(importer->records, row)->line;
}

static inline const char *jt_importer_field(const JtImporter *importer, guint row, guint column)
{
    return jt_records_field(importer->records, row, column);
}

static inline const JtEntry *jt_importer_entry(const JtImporter *importer, guint entry)
{
    return &g_array_index(importer->entries, JtEntry, entry);
}

static inline const char *jt_importer_label(const JtImporter *importer, guint entry, guint column)
{
    const gboolean follows_count =
        importer->count_column >= 0 && (int)column >= importer->count_column;
    const guint first = jt_importer_entry(importer, entry)->first;
    return importer->records->fields->pdata[first + column + (follows_count ? 1 : 0)];
}

/* A statistics file says itself what is missing, so "NA" is a label like any other there. */
static inline gboolean jt_importer_is_missing(const JtImporter *importer, const char *field)
{
    return importer->out->source == JT_SOURCE_STATISTICS ? *field == '\0' : jt_is_missing(field);
}

static inline gboolean jt_importer_is_amount(const JtImporter *importer, const char *text)
{
    return jt_amount_is_plausible(text) || (importer->has_shares && jt_share_is_plausible(text));
}

/* Wording (notes.c). Notes and warnings are whole sentences. */
void jt_importer_note(const JtImporter *importer, const char *format, ...) G_GNUC_PRINTF(2, 3);
void jt_importer_warn(const JtImporter *importer, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A sentence that names a place is written out for each source, so that it can be translated. Its
 * last two arguments are JT_PLACE(), of which only a workbook's sentence uses the second. */
#define JT_BY_SOURCE(importer, of_text, of_workbook, of_statistics)                                \
    ((importer)->out->source == JT_SOURCE_STATISTICS ? (of_statistics)                             \
                                                     : JT_BY_ROWS(importer, of_text, of_workbook))
#define JT_BY_ROWS(importer, of_text, of_workbook)                                                 \
    ((importer)->out->source == JT_SOURCE_WORKBOOK ? (of_workbook) : (of_text))
#define JT_PLACE(importer, line) (line), (importer)->out->sheet

/* A message quotes the file and the options, which may be endless, or no UTF-8. */
char *jt_tidy_message(const char *text);

/* "“a”, “b”", cut short if there are many. */
char *jt_quote_names(const GPtrArray *names);

/* Fills in the records, from a file of any format (source.c). */
gboolean jt_importer_read(JtImporter *importer, GBytes *bytes, GError **error);

/* Offers a sheet under a name that no other has, and returns that name (source.c). */
const char *jt_importer_add_sheet(const JtImporter *importer, const char *name);

/* The readers (encoding.c, text.c, xlsx.c, ods.c, statistics.c). */
typedef enum {
    JT_STATISTICS_SAV,
    JT_STATISTICS_POR,
    JT_STATISTICS_DTA,
} JtStatisticsFormat;

char *jt_importer_decode(const JtImporter *importer, GBytes *bytes, const char **encoding,
                         GError **error);
gboolean jt_read_text(JtImporter *importer, GBytes *bytes, GError **error);
gboolean jt_read_xlsx(JtImporter *importer, JtArchive *archive, GError **error);
gboolean jt_read_ods(JtImporter *importer, JtArchive *archive, GError **error);
gboolean jt_read_statistics(JtImporter *importer, GBytes *bytes, JtStatisticsFormat format,
                            GError **error);

/* Crosstabs as SPSS prints them (listing.c). Reading one replaces the records by a plain crosstab
 * with two rows of headings. */
gboolean jt_looks_like_listing(const char *text);
gboolean jt_records_look_like_listing(const JtRecords *records);
gboolean jt_importer_read_listing(JtImporter *importer, GError **error);

/* Drops titles, footnotes and margins, and settles the width of the table (table-bounds.c). */
gboolean jt_importer_frame_table(JtImporter *importer, GError **error);

/* Settles the layout (layout.c). */
gboolean jt_importer_find_layout(JtImporter *importer, GError **error);

/* Most is enough, so that a mistyped count does not change the layout (layout.c). */
gboolean jt_importer_holds_amounts(const JtImporter *importer, guint column, guint first_row);

/* Whether no two rows agree in all of the first `columns`, leaving one out (layout.c). */
gboolean jt_importer_has_distinct_rows(const JtImporter *importer, guint columns, int except);

/* Measuring sets first_row and stub as if the table were a crosstab. If it is one without its
 * remarks, or with its labels moved to the left, it is made so (crosstab-shape.c). */
void jt_importer_measure_crosstab(JtImporter *importer);
gboolean jt_importer_looks_like_crosstab(const JtImporter *importer);
gboolean jt_importer_check_crosstab(const JtImporter *importer, GError **error);

/* What a heading or a label says of its column or row (words.c). */
gboolean jt_names_count(const char *heading);
gboolean jt_names_weight(const char *heading);
gboolean jt_names_probability(const char *heading);
gboolean jt_names_percentages(const char *heading);
gboolean jt_names_units(const char *label);
gboolean jt_names_remarks(const char *heading);
gboolean jt_names_identifier(const char *heading);
gboolean jt_is_total(const char *label);

/* Fills in the columns and entries (entries.c). */
gboolean jt_importer_list_entries(JtImporter *importer, GError **error);

/* Marks the columns that are kept (variables.c). */
gboolean jt_importer_choose_variables(const JtImporter *importer, GError **error);

/* Puts levels in the order of their codes or numbers, where they have such (levels.c). */
void jt_importer_sort_levels(const JtImporter *importer, const JtVariable *variable);

/* Warns of levels that look like a slip of the typist's, or of the importer's (levels.c). */
void jt_importer_check_levels(const JtImporter *importer, const JtVariable *variable);

/* Amounts (values.c). The first settles importer->decimal. The last refuses what is no count. */
gboolean jt_importer_settle_decimal(JtImporter *importer, GError **error);
gboolean jt_importer_parse_amount(const JtImporter *importer, const char *amount, double *value);
gboolean jt_importer_read_amount(const JtImporter *importer, const JtEntry *entry, double *value,
                                 GError **error);

/* Adds the variables and their table to an empty document (tally.c). */
gboolean jt_importer_tally(JtImporter *importer, JtDocument *document, GError **error);

/* Settles out->kind, and adds the table if it is one of probabilities (probabilities.c). */
gboolean jt_importer_try_probabilities(const JtImporter *importer, const JtSums *sums,
                                       JtDocument *document, GError **error);

/* A copy of options->into with the imported document's table added (merge.c). */
JtDocument *jt_importer_merge(const JtImporter *importer, const JtDocument *imported,
                              GError **error);
