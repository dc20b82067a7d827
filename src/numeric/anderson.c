#include "numeric/anderson.h"

#include "base/vector.h"

/* Of a difference of residuals. A new part that is smaller has lost half its digits to
 * cancellation. */
static const double LEAST_NOVELTY = 1e-8;

/* Of the image: a few units in its last place. */
static const double ROUNDING = 1e-15;

struct JtAnderson {
    gsize n;
    guint depth;
    guint stored;
    gboolean has_last;
    double amplification;
    double *last_residual;
    double *last_image;
    /* Differences of residuals, kept orthonormal, and the matching differences of images. */
    double *residuals;
    double *images;
};

JtAnderson *jt_anderson_new(gsize n, guint depth)
{
    g_return_val_if_fail(n > 0 && depth > 0, NULL);
    JtAnderson *anderson = g_new0(JtAnderson, 1);
    anderson->n = n;
    anderson->depth = depth;
    anderson->amplification = 1;
    anderson->last_residual = g_new0(double, n);
    anderson->last_image = g_new0(double, n);
    anderson->residuals = g_new0(double, n *depth);
    anderson->images = g_new0(double, n *depth);
    return anderson;
}

void jt_anderson_free(JtAnderson *anderson)
{
    g_free(anderson->last_residual);
    g_free(anderson->last_image);
    g_free(anderson->residuals);
    g_free(anderson->images);
    g_free(anderson);
}

static void remember(JtAnderson *anderson, const double *point, const double *image)
{
    const gsize n = anderson->n;
    if (anderson->stored == anderson->depth)
        anderson->stored = 0;
    double *residual = anderson->residuals + anderson->stored * n;
    double *moved = anderson->images + anderson->stored * n;
    for (gsize i = 0; i < n; i++) {
        residual[i] = image[i] - point[i] - anderson->last_residual[i];
        moved[i] = image[i] - anderson->last_image[i];
    }
    const double size = sqrt(jt_dot(residual, residual, n));
    if (size > 0)
        anderson->amplification =
            fmax(anderson->amplification, sqrt(jt_dot(moved, moved, n)) / size);
    for (guint k = 0; k < anderson->stored; k++) {
        const double overlap = jt_dot(residual, anderson->residuals + k * n, n);
        jt_add_multiple(residual, -overlap, anderson->residuals + k * n, n);
        jt_add_multiple(moved, -overlap, anderson->images + k * n, n);
    }
    const double novelty = sqrt(jt_dot(residual, residual, n));
    /* A direction that is all rounding error would send the next point anywhere. */
    if (!(novelty > LEAST_NOVELTY * size) || novelty < ROUNDING * sqrt(jt_dot(image, image, n))) {
        anderson->stored = 0;
        return;
    }
    for (gsize i = 0; i < n; i++) {
        residual[i] /= novelty;
        moved[i] /= novelty;
    }
    anderson->stored++;
}

void jt_anderson_step(JtAnderson *anderson, double *point, const double *image)
{
    g_return_if_fail(point != NULL && image != NULL && point != image);
    const gsize n = anderson->n;
    if (anderson->has_last)
        remember(anderson, point, image);
    anderson->has_last = TRUE;
    for (gsize i = 0; i < n; i++) {
        anderson->last_residual[i] = image[i] - point[i];
        anderson->last_image[i] = point[i] = image[i];
    }
    for (guint k = 0; k < anderson->stored; k++) {
        const double weight = jt_dot(anderson->last_residual, anderson->residuals + k * n, n);
        jt_add_multiple(point, -weight, anderson->images + k * n, n);
    }
}

double jt_anderson_amplification(const JtAnderson *anderson)
{
    return anderson->amplification;
}
