/* A file of any format as rows of fields. */
#pragma once

#include "base/error.h"

#define JT_MAX_FIELDS 20000
#define JT_MAX_LABELS (1 << 28) /* in all */
/* In characters. A longer label is refused, and a longer name is shortened. */
#define JT_LONGEST_LABEL 1000
#define JT_LONGEST_NAME 500
#define JT_SECONDS_A_DAY 86400

typedef struct {
    guint line;  /* of a text; or the row of a sheet, or the number of a case */
    guint first; /* among all fields */
    guint n;
    guint8 is_indented;
    guint8 follows_blank; /* an empty row was dropped before it */
} JtRecord;

typedef struct {
    char *text; /* the fields point into this, or into `strings` */
    GStringChunk *strings;
    GPtrArray *fields;
    GArray *rows;   /* none of them is empty, except for a case with nothing but missing values */
    char separator; /* a space for any run of spaces; a line feed for a single column */
    /* Two sets of fields, by their addresses. */
    GHashTable *numbers;   /* stored as numbers, so that a point in them is the decimal mark */
    GHashTable *continued; /* copies of a cell above, with which they are merged */
    double text_bytes;
} JtRecords;

JtRecords *jt_records_new(void);
void jt_records_free(JtRecords *records);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtRecords, jt_records_free)

static inline JtRecord *jt_records_row(const JtRecords *records, guint row)
{
    return &g_array_index(records->rows, JtRecord, row);
}

/* Trimmed, and empty beyond the end of the row. */
static inline const char *jt_records_field(const JtRecords *records, guint row, guint column)
{
    const JtRecord *record = jt_records_row(records, row);
    return column < record->n ? records->fields->pdata[record->first + column] : "";
}

/* Each returns a field that lives as long as the records. Text is tidied into one line. A date is
 * written as in ISO 8601, and is NULL if it lies outside the years 1 to 9999. */
const char *jt_records_keep_text(JtRecords *records, const char *text);
const char *jt_records_keep_name(JtRecords *records, const char *text);
const char *jt_records_keep_number(JtRecords *records, double value);
const char *jt_records_keep_date(JtRecords *records, double unix_seconds);

/* What is no date and time of ISO 8601 is kept as text. */
const char *jt_records_keep_iso_date(JtRecords *records, const char *text);

/* A small file can refer to one long text from millions of cells, and each is read later. So this
 * counts their bytes, and refuses more than a file of text could hold. */
gboolean jt_records_count_text(JtRecords *records, double bytes, GError **error);

/* Refuse more than JT_MAX_LABELS, and a label that is longer than JT_LONGEST_LABEL. */
gboolean jt_check_label_count(double n, GError **error);
gboolean jt_check_label_length(const char *label, GError **error);

/* The number of fields of a row that are not empty. */
guint jt_records_count_filled(const JtRecords *records, guint row);

/* Widens a row, putting its first field at `lead` and the others from there on at that spacing. */
void jt_records_spread(JtRecords *records, guint row, guint width, guint lead, guint spacing);

/* Gives all rows that width, and moves their last `n` fields to the front. */
void jt_records_rotate(JtRecords *records, guint width, guint n);

/* Removes the columns on the left that are empty in every row, and returns their number. */
guint jt_records_drop_margin(JtRecords *records);
