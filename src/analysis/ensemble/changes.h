/* What the chosen joint changes in the tables: the answer of `ensemble`, and its heat map. */
#pragma once

#include "analysis/ensemble/report.h"

/* The cell of a table from which the joint's conditional is furthest. Of cells that tie, it is the
 * first as the tables are read. */
typedef struct {
    guint table;
    JtPoint cell;
    double typed;
    double found;
    gboolean lacks_row; /* the joint makes the cell's row impossible, and `found` is 0 */
} JtChange;

JtChange jt_find_largest_change(const JtEnsembleReport *report);

/* A sentence, for a joint that does not fit the tables. */
char *jt_describe_change(const JtEnsembleReport *report, const JtChange *change);

/* The heat map, in which that cell is outlined, and its numbers. */
void jt_report_changes(const JtEnsembleReport *report, const JtChange *largest);
