/* Collects the cells of a sheet, from left to right and from the top down, into records. Rows are
 * counted from 1 and columns from 0. Empty cells and rows are simply not put, and cost nothing. */
#pragma once

#include "import/importer.h"

#define JT_MAX_SHEETS 1000

typedef struct {
    JtImporter *importer;
    /* Repeats and gaps are written out only once the sheet is known to be within the limits. */
    GArray *runs;
    GArray *rows;
    GArray *merges;
    guint first_run; /* of the row being filled */
    guint filled;    /* its columns so far */
    double bytes;    /* its text so far */
    guint last_row;
    guint height;
    guint width;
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

/* Replaces the records by rows of one width, with each merged cell repeated in its rows. */
gboolean jt_worksheet_finish(const JtWorksheet *sheet, GError **error);

/* Likewise, but unless the sheet was asked for, passes over one that is empty or only notes. */
gboolean jt_worksheet_finish_table(const JtWorksheet *sheet, GError **error);

/* Refusals that name a row. */
gboolean jt_worksheet_refuse_damage(const JtWorksheet *sheet, guint row, GError **error);
gboolean jt_worksheet_refuse_formula(const JtWorksheet *sheet, guint row, GError **error);

/* Refuses a package that holds a letter or slides. */
gboolean jt_worksheet_refuse_document(GError **error);

/* Reads a finite number as XML writes it. */
gboolean jt_worksheet_parse_number(const char *text, double *value);
