/* Collects the cells of a sheet, from left to right and from the top down, into records. Rows are
 * counted from 1 and columns from 0. Empty cells and rows are simply not put, and cost nothing. */
#pragma once

#include "import/importer.h"

#define JT_MAX_SHEETS 1000

typedef struct {
    JtImporter *importer;
    guint first; /* the first field of the row being filled */
    guint width;
    GArray *merges;
} JtWorksheet;

JtWorksheet jt_worksheet_start(JtImporter *importer);
void jt_worksheet_clear(JtWorksheet *sheet);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtWorksheet, jt_worksheet_clear)

/* Offers a sheet by jt_importer_add_sheet(); NULL past JT_MAX_SHEETS. */
const char *jt_worksheet_offer(const JtImporter *importer, const char *name, GError **error);

/* Puts a field in `repeats` columns of the current row. */
gboolean jt_worksheet_put(JtWorksheet *sheet, guint row, guint64 column, guint repeats,
                          const char *field, GError **error);
gboolean jt_worksheet_end_row(JtWorksheet *sheet, guint row, guint repeats, GError **error);

/* A cell that reaches down to `last_row`. Merging to the right needs no call: an empty heading
 * continues the one before it anyway. */
void jt_worksheet_merge(JtWorksheet *sheet, guint row, guint column, guint last_row);

/* Gives all rows one width, and repeats each merged cell in its rows. */
void jt_worksheet_finish(JtWorksheet *sheet);

/* Unless it was asked for, takes back a finished sheet that is empty or holds only notes. */
void jt_worksheet_pass_over_notes(const JtWorksheet *sheet);

/* Refusals that name a row. */
gboolean jt_worksheet_refuse_damage(const JtWorksheet *sheet, guint row, GError **error);
gboolean jt_worksheet_refuse_formula(const JtWorksheet *sheet, guint row, GError **error);

/* Reads a finite number as XML writes it. */
gboolean jt_worksheet_parse_number(const char *text, double *value);
