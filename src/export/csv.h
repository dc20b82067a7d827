/* Tables as CSV (RFC 4180), or separated by tabs for the clipboard. Numbers are exact, and no
 * text can run as a spreadsheet formula. */
#pragma once

#include "analysis/frame.h"

#include <stdio.h>

typedef enum {
    JT_SEPARATOR_COMMA = ',',
    JT_SEPARATOR_SEMICOLON = ';', /* with decimal commas */
    JT_SEPARATOR_TAB = '\t',      /* with the user's decimal mark, which a spreadsheet expects */
} JtSeparator;

/* Text that opens like a formula gets an apostrophe in front, unless it is a plain number. */
void jt_csv_append_text(GString *out, const char *text, JtSeparator separator);

/* A fraction is written as a decimal, which a spreadsheet cannot take for a date. */
void jt_csv_append_cell(GString *out, JtCell cell, JtSeparator separator);

/* For a small table, since the whole text is in memory. */
GString *jt_csv_from_frame(const JtFrame *frame, JtSeparator separator);

/* A result's table, or else a document's, which has a row for each cell even if it is unfinished.
 */
typedef struct {
    const JtFrame *frame;
    const JtDocument *document;
    const JtSheet *sheet;
    JtSeparator separator;
} JtCsvTable;

/* These need little memory, however large the table is. A failed write shows in ferror(). */
void jt_csv_write(FILE *stream, const JtCsvTable *table);
gboolean jt_csv_save(const JtCsvTable *table, const char *path, GError **error);
