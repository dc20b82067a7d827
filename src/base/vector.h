/* Small loops over arrays of numbers. */
#pragma once

#include <glib.h>
#include <math.h>

/* Compiles a function for AVX2 as well, to be chosen as the program starts. Both versions do the
 * same operations in the same order, so results do not depend on the processor. ThreadSanitizer
 * is not ready when that choice is made. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define JT_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define JT_VECTORISED
#endif

/* Partial sums keep the additions independent of one another. */
static inline double jt_dot(const double *a, const double *b, gsize n)
{
    double part[8] = {0};
    gsize i = 0;
    for (; i + 8 <= n; i += 8) {
        for (gsize k = 0; k < 8; k++)
            part[k] += a[i + k] * b[i + k];
    }
    for (; i < n; i++)
        part[0] += a[i] * b[i];
    return ((part[0] + part[1]) + (part[2] + part[3])) +
           ((part[4] + part[5]) + (part[6] + part[7]));
}

static inline void jt_add_multiple(double *to, double weight, const double *what, gsize n)
{
    for (gsize i = 0; i < n; i++)
        to[i] += weight * what[i];
}

static inline double jt_largest_size(const double *values, gsize n)
{
    double largest = 0;
    for (gsize i = 0; i < n; i++)
        largest = fabs(values[i]) <= largest ? largest : fabs(values[i]);
    return largest;
}

static inline double jt_sum(const double *values, gsize n)
{
    double part[4] = {0};
    gsize i = 0;
    for (; i + 4 <= n; i += 4) {
        for (gsize k = 0; k < 4; k++)
            part[k] += values[i + k];
    }
    for (; i < n; i++)
        part[0] += values[i];
    return (part[0] + part[1]) + (part[2] + part[3]);
}

static inline gboolean jt_is_nearly_whole(double number)
{
    return fabs(number - round(number)) < 1e-7;
}

/* The least factor up to `most` that makes all the values whole, or else 0. */
static inline int jt_least_denominator(const double *values, gsize n, int most)
{
    for (int factor = 1; factor <= most; factor++) {
        gsize i = 0;
        while (i < n && jt_is_nearly_whole(factor * values[i]))
            i++;
        if (i == n)
            return factor;
    }
    return 0;
}
