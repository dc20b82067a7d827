/* The nearest joint by linear programming (Arnold, Castillo and Sarabia, "Exact and near
 * compatibility of discrete conditional distributions", as Chen, Ip and Wang state it). */
#pragma once

#include "conditional/model.h"

/* Of the joint, and of all tables together. */
#define JT_PROGRAMME_MOST_CELLS 1024
#define JT_PROGRAMME_MOST_TABLE_CELLS 2500

typedef enum {
    JT_SLACK_SHARED,   /* the least ε with |p(a, b) − f(a | b) p(b)| ≤ ε everywhere */
    JT_SLACK_PER_CELL, /* the least sum of one ε a cell */
} JtSlack;

/* The joint sums to 1 within each combination of Δ that the tables let occur. It need not be the
 * only optimum. Fails with JT_ERROR_LIMIT for a large model. */
JtTable *jt_nearest_joint(const JtModel *model, JtSlack slack, double *epsilon,
                          GCancellable *cancellable, GError **error);
