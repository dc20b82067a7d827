#include "numeric/random.h"

/* The finaliser of SplitMix64, so that neighbouring seeds give unrelated streams. */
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
    /* The generator takes 32 bits. Adding the stream last keeps one seed's streams distinct. */
    gsl_rng_set(rng, (guint32)(scramble(seed) + stream * 0x9e3779b1U));
    return rng;
}
