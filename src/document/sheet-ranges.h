/* A table of probabilities with each cell as an interval. */
#pragma once

#include "document/sheet.h"

/* Whether it is a table of probabilities with an unknown cell or a range. */
gboolean jt_sheet_is_partial(const JtSheet *sheet);

typedef enum {
    /* A number stands for itself, and a row of nothing but numbers is rescaled to sum to 1. */
    JT_CELLS_AS_TYPED,
    /* A decimal or a percentage, and beside one a plain 0 or 1, stands for all within
     * jt_sheet_rounding() of it. Nothing is rescaled, so a row may be unable to sum to 1.
     * Fractions, ranges, structural zeros and rows of zeros are exact. */
    JT_CELLS_AS_ROUNDED,
} JtCellReading;

typedef struct {
    JtTable *lower;
    JtTable *upper;
    JtTable *is_impossible; /* 1 for a structural zero, else 0 */
} JtSheetRanges;

void jt_sheet_ranges_clear(JtSheetRanges *ranges);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtSheetRanges, jt_sheet_ranges_clear)

/* Fails on the first bad row, which is the same under both readings. `note` is as for
 * jt_sheet_to_table(). */
gboolean jt_sheet_to_ranges(const JtDocument *document, const JtSheet *sheet, JtCellReading reading,
                            JtSheetRanges *ranges, char **note, GError **error);
