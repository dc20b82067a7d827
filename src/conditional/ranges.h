/* A model in which each cell is an interval: l p(b) ≤ p(a, b) ≤ u p(b).
 *
 * That is linear in the joint, and serves rounded numbers, ranges and unknown cells alike. A joint
 * fits if it keeps every interval, and gives mass to every row that says something. */
#pragma once

#include "conditional/model.h"

/* Whoever shares one of its tables stops changing it. */
typedef struct {
    JtTable *lower;
    JtTable *upper;
    JtTable *is_fixed;   /* 1 for a zero that no widening moves */
    JtTable *must_occur; /* over the rows: 1 unless a row is all unknown or all zeros */
} JtRangeTable;

/* Reference-counted. Its signatures are as written. */
typedef struct {
    JtOutline outline;
    JtRangeTable tables[JT_MAX_MODEL_TABLES];
} JtRanges;

JtRanges *jt_ranges_new(void);
JtRanges *jt_ranges_ref(const JtRanges *ranges);
void jt_ranges_unref(JtRanges *ranges);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtRanges, jt_ranges_unref)

/* Takes references. `is_impossible` marks the structural zeros, and may be NULL. Rows of zeros are
 * fixed too. */
void jt_ranges_add(JtRanges *ranges, JtSignature signature, const JtTable *lower,
                   const JtTable *upper, const JtTable *is_impossible);

/* The tables of a model exactly, as they were typed. */
JtRanges *jt_ranges_of_model(const JtModel *model);

/* Each end that is not fixed moved out by `change`. The same rows must occur. */
JtRanges *jt_ranges_widen(const JtRanges *ranges, double change);

/* The intervals that rounding has made of single numbers in `typed`, cut to that share of their
 * width. */
JtRanges *jt_ranges_narrow(const JtRanges *rounded, const JtRanges *typed, double share);

typedef struct {
    guint table;
    guint32 row; /* its number in a table over the given variables */
} JtRow;

/* Every row is unknown, but for those in an array of JtRow. */
JtRanges *jt_ranges_keep_rows(const JtRanges *ranges, const GArray *rows);

/* Those that are not all unknown, in the order of the tables. */
GArray *jt_ranges_list_rows(const JtRanges *ranges);

const JtSpace *jt_ranges_space(const JtRanges *ranges);

/* For each cell of a table, its row. */
guint32 *jt_ranges_map_rows(const JtRanges *ranges, guint table);

/* 1 for each cell of the joint that no table rules out, else 0. */
JtTable *jt_ranges_allowed_cells(const JtRanges *ranges);

/* How far the conditionals of a joint lie outside their intervals. */
typedef struct {
    double largest; /* infinite if it omits a row that must occur */
    double total;
    double largest_share; /* of the end that is passed, so that it sees tiny probabilities too */
} JtMisfit;

JtMisfit jt_ranges_misfit(const JtRanges *ranges, const JtTable *joint);

/* A joint fits if its largest misfit is no more than this. */
#define JT_RANGE_TOLERANCE 1e-8
