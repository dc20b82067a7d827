/* From a table as it was typed to one that can be computed with. */
#pragma once

#include "document/document.h"
#include "table/table.h"

typedef enum {
    JT_ROW_EXACT,
    JT_ROW_ROUNDED,    /* sums to between 0.98 and 1.02, and is rescaled */
    JT_ROW_IMPOSSIBLE, /* all zeros: this combination cannot occur */
    JT_ROW_OPEN,       /* has an unknown cell or a range, and can sum to 1 */
    JT_ROW_WRONG_SUM,
    JT_ROW_BAD_CELL, /* one is empty, negative or no number */
} JtRowState;

typedef struct {
    JtRowState state;
    double sum;  /* of the good cells, and the lower ends of ranges */
    double most; /* the same with their upper ends */
    gboolean has_range;
    gsize bad_cell;
} JtRowCheck;

gsize jt_sheet_row_length(const JtSheet *sheet, const JtSpace *space);

/* Counts have no sum to meet, so their rows are exact unless a cell is bad. */
JtRowCheck jt_sheet_check_row(const JtSheet *sheet, gsize row, gsize row_length);

/* The least and the most that a cell can be. FALSE for a bad one, as a range among counts is. */
gboolean jt_sheet_bound_cell(const JtSheet *sheet, gsize index, double *lower, double *upper);

/* Refuses a bad cell, naming the table, the cell and the value. */
gboolean jt_sheet_check_cell(const JtDocument *document, const JtSheet *sheet, gsize index,
                             GError **error);

/* Says what is wrong with a row, naming the table, the row and the value, or returns NULL. */
char *jt_sheet_explain_row(const JtDocument *document, const JtSheet *sheet, gsize row,
                           const JtRowCheck *check);

/* The same for the first wrong row of a table of probabilities. To be quick enough for each key
 * press, it reads only the first 200,000 cells. */
char *jt_sheet_explain_first_rows(const JtDocument *document, const JtSheet *sheet);

/* The rows so far that are noticeably off 1. */
typedef struct {
    gsize rows;
    double farthest_sum;
} JtRescaling;

/* Refuses a bad row, and counts a rounded one. */
gboolean jt_sheet_accept_row(const JtDocument *document, const JtSheet *sheet, gsize row,
                             const JtRowCheck *check, JtRescaling *rescaling, GError **error);
char *jt_rescaling_describe(const JtRescaling *rescaling, const JtSheet *sheet);

/* Fails on the first row that is bad or open. Structural zeros become 0, and rows of probabilities
 * are rescaled to sum to 1. If that changed any noticeably, `note` receives a sentence that says
 * so. */
JtTable *jt_sheet_to_table(const JtDocument *document, const JtSheet *sheet, char **note,
                           GError **error);

/* Half a unit in the finest place of any of the sheet's decimals and percentages, and at most
 * 0.005. It is 0 if there are none. The ends of ranges do not count. */
double jt_sheet_rounding(const JtSheet *sheet);
