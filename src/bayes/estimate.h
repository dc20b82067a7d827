/* Positive numbers that are held as logarithms, and may have been found by sampling. */
#pragma once

#include <gio/gio.h>
#include <math.h>

typedef struct {
    double log;      /* NaN if it is not known */
    double variance; /* of the logarithm, by Monte Carlo; 0 for a closed form */
} JtLogEstimate;

#define JT_NO_ESTIMATE ((JtLogEstimate){NAN, NAN})

/* How hard to sample. It stops at whichever limit comes first. */
typedef struct {
    double error; /* the standard error to reach, as a share of the value */
    double work;  /* roughly, in arithmetical operations */
    guint64 seed;
    guint64 stream;
    GCancellable *cancellable;
} JtEffort;

static inline double jt_log_add(double a, double b)
{
    return a == -INFINITY ? b : fmax(a, b) + log1p(exp(-fabs(a - b)));
}
