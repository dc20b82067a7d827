/* Rows that no joint fits, though one fits without any one of them.
 *
 * The deletion filter of Chinneck and Dravnieks, "Locating minimal infeasible constraint sets in
 * linear programs", over tables and then rows. After each deletion only the rows behind the
 * programme's multipliers are kept. */
#pragma once

#include "conditional/ranges.h"

/* An array of JtRow in the order of the tables, or NULL if the programmes cannot tell. Of several
 * such sets it prefers one that still conflicts when the ranges are widened by `change`. */
GArray *jt_ranges_find_conflict(const JtRanges *ranges, double change, GCancellable *cancellable);
