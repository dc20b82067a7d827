/* A text file as rows of fields, whatever its encoding and separator. */
#pragma once

#include "base/error.h"

/* Taken for text that is neither UTF-8 nor UTF-16. Nothing in a file confirms it. */
#define JT_GUESSED_ENCODING "Windows-1252"

typedef struct {
    guint line;
    guint first; /* among all fields */
    guint n;
    guint8 is_indented;
    guint8 follows_blank; /* an empty row was dropped before it */
} JtRecord;

typedef struct {
    char *text; /* which the fields point into */
    GPtrArray *fields;
    GArray *rows; /* none of them is empty */
    const char *encoding;
    char separator; /* a space for any run of spaces; a line feed for a single column */
} JtRecords;

/* With a `separator` of 0, the one that gives the most regular rows is taken. */
JtRecords *jt_records_read(GBytes *bytes, char separator, GError **error);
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

/* The number of fields of a row that are not empty. */
guint jt_records_count_filled(const JtRecords *records, guint row);

/* Widens a row, putting its first field at `lead` and the others from there on at that spacing. */
void jt_records_spread(JtRecords *records, guint row, guint width, guint lead, guint spacing);
