/* A named model with each cell as an interval. These take one that has been read. */
#pragma once

#include "analysis/shared/named-model.h"
#include "document/sheet-ranges.h"

/* NULL for a table that an analysis yields. */
const JtSheet *jt_named_model_sheet(const JtNamedModel *named, guint table);

/* Whether a table has an unknown cell or a range. */
gboolean jt_named_model_is_partial(const JtNamedModel *named);

/* Half a unit in the last typed place of a table, or 0 if it is exact. */
double jt_named_model_rounding(const JtNamedModel *named, guint table);

/* Whether each table means just what is written. Under `neighbours` one that leaves out a variable
 * also says that its cells are the same across that, which no interval can. */
gboolean jt_named_model_suits_ranges(const JtNamedModel *named);

/* Notes about the tables go to `result`, unless that is NULL. */
JtRanges *jt_named_model_ranges(const JtNamedModel *named, JtRun *run, JtCellReading reading,
                                JtResult *result, GError **error);

/* For each of a table's cells in the order in which they are typed, its number in a JtTable. */
guint32 *jt_named_model_map_cells(const JtNamedModel *named, guint table, JtSignature signature);
