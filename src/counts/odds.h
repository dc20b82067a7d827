/* The local odds ratios of a fitted log-linear model. */
#pragma once

#include "counts/loglinear.h"

#define JT_MOST_ODDS_RATIOS 2000

/* Between a level of each of two variables and the next. */
typedef struct {
    guint first;
    guint second;
    JtPoint levels;   /* of those two, and of each other variable that the ratio depends on */
    double log_ratio; /* NaN if a fitted zero leaves it open */
    double error;     /* its standard error, or NaN */
} JtOddsRatio;

/* For each pair of variables that share a term, up to JT_MOST_ODDS_RATIOS in all. */
GArray *jt_local_odds_ratios(const JtLoglinear *fit, const JtTerms *terms);
