/* Divergences, cell by cell. The logarithm is our own, since it must keep its relative precision
 * where p and q all but agree, and must round alike on every processor.
 *
 * The series is that of Loader, “Fast and accurate computation of binomial probabilities”, after a
 * reduction by a power of 2 as in Muller, “Elementary Functions”. A cell costs one division and
 * about 40 other operations. Any two non-negative numbers are allowed, so nothing is checked. */
#pragma once

#include <glib.h>

/* A length at which the terms stay in the fastest cache. */
#define JT_LOG_BATCH 512

/* p log(p/q) − p + q. The extra terms cancel in a sum over a table, and make every term
 * non-negative, so a divergence of 1e-20 is not lost among terms of either sign. */
double jt_kullback_leibler_term(double p, double q);

/* The same for n cells, several at a time. */
void jt_divergence_terms(const double *p, const double *q, gsize n, double *restrict terms);
