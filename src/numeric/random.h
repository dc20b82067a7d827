/* Seeded random numbers, from the generator of Matsumoto and Nishimura, “Mersenne Twister: a
 * 623-dimensionally equidistributed uniform pseudo-random number generator”. */
#pragma once

#include <glib.h>
#include <gsl/gsl_rng.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_rng, gsl_rng_free)

/* A generator for one numbered piece of work. Each piece has a stream of its own, so results do
 * not depend on which thread runs it, or when. Any seed and stream are allowed. Seeding fills 624
 * words, so a piece should be more than a few draws. */
gsl_rng *jt_random_new(guint64 seed, guint64 stream);
