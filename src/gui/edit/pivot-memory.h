/* How the user has pivoted each table. A pivot is a view, so it is no part of the document. */
#pragma once

#include "document/pivot.h"

typedef struct JtPivotMemory JtPivotMemory;

JtPivotMemory *jt_pivot_memory_new(void);
void jt_pivot_memory_free(JtPivotMemory *memory);

void jt_pivot_memory_keep(JtPivotMemory *memory, const JtSheet *sheet, const JtPivot *pivot);

/* The pivot kept for a table of that name and number of variables, else the default. A table that
 * was renamed since it was last recalled keeps its pivot. */
JtPivot jt_pivot_memory_recall(JtPivotMemory *memory, const JtDocument *document, guint sheet);
