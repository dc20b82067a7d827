#include "numeric/random.h"

/* One step of SplitMix64, so that neighbouring seeds give unrelated streams: see Steele, Lea and
 * Flood, “Fast splittable pseudorandom number generators”. The first constant is 2⁶⁴ over the
 * golden ratio. The others, and the shifts, make each bit of the result depend on every bit of x.
 */
static guint64 scramble(guint64 x)
{
    x += G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    x = (x ^ (x >> 30)) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
    x = (x ^ (x >> 27)) * G_GUINT64_CONSTANT(0x94d049bb133111eb);
    return x ^ (x >> 31);
}

gsl_rng *jt_random_new(guint64 seed, guint64 stream)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    /* The generator takes 32 bits. Adding the stream last keeps one seed's streams distinct,
     * since its factor, a prime near 2³² over the golden ratio, is odd. */
    gsl_rng_set(rng, (guint32)(scramble(seed) + stream * 0x9e3779b1U));
    return rng;
}
