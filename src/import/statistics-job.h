/* ReadStat trusts some of the lengths that a file states, so it runs in a process of its own. */
#pragma once

#include "import/child.h"
#include "import/importer.h"

/* The tags of its messages. A Stata file's value labels follow its values. */
typedef enum {
    JT_TOLD_CASES,    /* as many as the file states, or -1 */
    JT_TOLD_VARIABLE, /* its name, and then what there is of the next two */
    JT_TOLD_LABELLED_BY,
    JT_TOLD_DATE_UNIT, /* in seconds */
    JT_TOLD_WEIGHT,

    /* A value label is a set, one of two kinds of code, and the label. */
    JT_TOLD_SET,
    JT_TOLD_NUMBER_CODE,
    JT_TOLD_TEXT_CODE,
    JT_TOLD_LABEL,

    /* The values, case by case. */
    JT_TOLD_NUMBER,
    JT_TOLD_TEXT,
    JT_TOLD_MISSING,
    JT_TOLD_DECLARED_MISSING,

    JT_TOLD_FAILURE, /* in ReadStat's words */
    JT_TOLD_SUCCESS,
} JtTold;

JtChild *jt_statistics_job_start(JtStatisticsFormat format, GBytes *bytes,
                                 GCancellable *cancellable, GError **error);
