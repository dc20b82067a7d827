/* How the user wrote a table that an analysis names, so that a result can show it the same way. */
#pragma once

#include "document/pivot.h"

/* The rows and columns that the editor gives the table of that name, or would give one that is
 * computed. `name` may be NULL. */
JtPivot jt_typed_pivot(const JtDocument *document, const char *name, JtVarSet of, JtVarSet given);

/* The text of a cell, with the user's decimal mark, if it was typed as that value. NULL if the
 * table is computed, or the value comes from a range, from counts or from rescaling a row. */
char *jt_typed_text(const JtDocument *document, const char *name, const JtPoint *cell,
                    double value);
