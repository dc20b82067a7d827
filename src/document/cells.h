/* The cells of a table as the user typed them.
 *
 * They are kept in reference-counted pages, so a copy is cheap and an edit copies one page. That
 * is what lets every undo step and every job hold a whole document. */
#pragma once

#include "document/range-text.h"

#include <math.h>

/* Without text, a cell is a plain number, or a structural zero if the value is NaN. With text,
 * the value is what the text says, or NaN if it is empty, unknown, a range or no number. */
typedef struct {
    double value;
    const char *text;
} JtCell;

#define JT_CELL_IMPOSSIBLE ((JtCell){.value = NAN})
#define JT_CELL_EMPTY ((JtCell){.value = NAN, .text = ""})
#define JT_CELL_UNKNOWN ((JtCell){.value = NAN, .text = JT_UNKNOWN_TEXT})

/* What stands for a structural zero in a grid, on the clipboard and in CSV. */
#define JT_IMPOSSIBLE_TEXT "*"

static inline gboolean jt_cell_is_impossible(JtCell cell)
{
    return cell.text == NULL && isnan(cell.value);
}

/* The value for sums: 0 for a structural zero, NaN for a cell that is empty or no number. */
static inline double jt_cell_weight(JtCell cell)
{
    return jt_cell_is_impossible(cell) ? 0 : cell.value;
}

static inline gboolean jt_cell_is_empty(JtCell cell)
{
    return cell.text != NULL && *cell.text == '\0';
}

/* Beyond this the total of a table of counts could overflow. */
#define JT_LARGEST_VALUE 1e290

/* Whether it can be computed with: a structural zero, or a number neither negative nor huge. */
static inline gboolean jt_cell_is_good(JtCell cell)
{
    return jt_cell_weight(cell) >= 0 && jt_cell_weight(cell) <= JT_LARGEST_VALUE;
}

/* The ends of a range within 0 to 1, which for an unknown cell are those. FALSE, with the ends left
 * alone, for any other cell. Only a table of probabilities may hold such cells. */
gboolean jt_cell_range(JtCell cell, double *lower, double *upper);
gboolean jt_cell_is_range(JtCell cell);

/* The cell that a text stands for. It borrows the text. */
JtCell jt_cell_from_text(const char *text);

/* A cell's text as it is stored, with a decimal point. */
char *jt_cell_to_text(JtCell cell);

/* The text to show and edit a cell by, with the user's decimal mark. */
char *jt_cell_to_local_text(JtCell cell);

typedef struct JtCells JtCells;

JtCells *jt_cells_new(gsize n, JtCell fill);
JtCells *jt_cells_copy(const JtCells *cells);
void jt_cells_free(JtCells *cells);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtCells, jt_cells_free)

gsize jt_cells_count(const JtCells *cells);

/* The text of a cell lives until that cell is set again. */
JtCell jt_cells_get(const JtCells *cells, gsize index);
void jt_cells_set(JtCells *cells, gsize index, JtCell cell);

/* Stores a computed value, as a fraction if it is a simple one. */
void jt_cells_set_computed(JtCells *cells, gsize index, double value);

/* The first cell from `from` on that has another value in two tables of one size, or is empty in
 * just one; or else their count. Pages that they share are passed over. */
gsize jt_cells_find_change(const JtCells *first, const JtCells *second, gsize from);

/* About the bytes of the pages that `other`, which may be NULL, does not share. */
gsize jt_cells_measure_unshared(const JtCells *cells, const JtCells *other);
