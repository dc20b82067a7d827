#include "table/logarithm.h"

#include "base/vector.h"

#include <string.h>

/* Between these, no step below overflows or loses digits to underflow. */
static const double LEAST = 1e-290;
static const double MOST = 1e290;

static inline guint64 bits_of(double number)
{
    guint64 bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static inline double number_of(guint64 bits)
{
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* Take r = 2ᵏ p nearest to q, and u = (q − r) / (q + r), so that |u| < 0.21 and
 * log(q/p) = k log 2 + 2 (u + u³/3 + …). With k = 0 the first order cancels exactly against q − p,
 * as (q − p) − 2 p u = (q − p) u. It has no branch, so the compiler can vectorise it. */
static inline double regular_term(double p, double q)
{
    /* The bits of a positive double, read as an integer, are about 2⁵² (log₂ x + 1023). 4097 << 51
     * is 2048.5 · 2⁵²: the 2048 keeps the difference positive, and the half makes the shift round
     * to the nearest. So this is k + 2048. */
    const guint64 biased = (bits_of(q) - bits_of(p) + ((guint64)4097 << 51)) >> 52;
    /* The last bits of 2⁵² count units, which converts an integer where AVX2 has no instruction. */
    const double k = number_of(bits_of(0x1p52) | biased) - (0x1p52 + 2048);
    const double r = number_of(bits_of(p) + ((biased - 2048) << 52));
    const double u = (q - r) / (q + r);
    const double v = u * u;
    const double w = v * v;
    /* The first term left out, u²³/23, is below 10⁻¹⁶ u. The two halves can run side by side. */
    const double odd = 1.0 / 3 + w * (1.0 / 7 + w * (1.0 / 11 + w * (1.0 / 15 + w * (1.0 / 19))));
    const double even = 1.0 / 5 + w * (1.0 / 9 + w * (1.0 / 13 + w * (1.0 / 17 + w * (1.0 / 21))));
    return (q - r) * u + (r - p) * (1 + 2 * u) - p * (k * G_LN2 + 2 * u * v * (odd + v * even));
}

static inline gboolean is_regular(double p, double q)
{
    return (p >= LEAST) & (q >= LEAST) & (p <= MOST) & (q <= MOST);
}

double jt_kullback_leibler_term(double p, double q)
{
    if (is_regular(p, q))
        return regular_term(p, q);
    if (p <= 0)
        return q;
    return q <= 0 ? INFINITY : fabs(p * (log(p) - log(q)) + (q - p));
}

JT_VECTORISED void jt_divergence_terms(const double *p, const double *q, gsize n,
                                       double *restrict terms)
{
    gint64 regular = 0;
    for (gsize i = 0; i < n; i++) {
        terms[i] = regular_term(p[i], q[i]);
        regular += is_regular(p[i], q[i]);
    }
    for (gsize i = 0; i < n && regular < (gint64)n; i++) {
        if (!is_regular(p[i], q[i]))
            terms[i] = jt_kullback_leibler_term(p[i], q[i]);
    }
}
