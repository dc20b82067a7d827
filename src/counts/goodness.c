#include "counts/goodness.h"

#include "base/vector.h"

#include <gsl/gsl_cdf.h>

JT_VECTORISED static void add_batch(JtGoodness *goodness, const double *counts,
                                    const double *fitted, gsize n)
{
    double terms[JT_LOG_BATCH];
    gsize positive = 0;
    gsize below_5 = 0;
    gsize below_1 = 0;
    for (gsize i = 0; i < n; i++) {
        const double m = fitted[i];
        /* The divisor of a cell that is empty and fitted so does not matter. */
        terms[i] = (counts[i] - m) * (counts[i] - m) / (counts[i] + m == 0 ? 1 : m);
        positive += m > 0;
        below_5 += (m > 0) & (m < 5);
        below_1 += (m > 0) & (m < 1);
    }
    goodness->X2 += jt_sum(terms, n);
    goodness->n_positive += positive;
    goodness->n_below_5 += below_5;
    goodness->n_below_1 += below_1;
}

JtGoodness jt_goodness_of(const JtTable *counts, const JtTable *fitted, double rank,
                          double parameters)
{
    JtGoodness goodness = {.total = jt_table_total(counts),
                           .G2 = 2 * jt_table_kullback_leibler(counts, fitted),
                           .parameters = parameters};
    for (gsize first = 0; first < counts->n_cells; first += JT_LOG_BATCH)
        add_batch(&goodness, counts->cells + first, fitted->cells + first,
                  MIN(counts->n_cells - first, JT_LOG_BATCH));
    goodness.df = (double)goodness.n_positive - rank;
    /* With no freedom left the fit is exact, and what remains is rounding. */
    if (goodness.df == 0 && goodness.X2 < 1e-12 * goodness.total)
        goodness.G2 = goodness.X2 = 0;
    return goodness;
}

double jt_chi_squared_p(double statistic, double df)
{
    if (!(df > 0) || isnan(statistic))
        return NAN;
    if (isinf(statistic))
        return 0;
    /* GSL's series stop converging near a million degrees of freedom. Well before that, the cube
     * root of Wilson and Hilferty is normal to six digits. */
    if (df > 1e5)
        return gsl_cdf_ugaussian_Q((cbrt(statistic / df) - 1 + 2 / (9 * df)) / sqrt(2 / (9 * df)));
    return gsl_cdf_chisq_Q(statistic, df);
}

gboolean jt_goodness_is_sparse(const JtGoodness *goodness)
{
    return goodness->n_below_1 > 0 || 5 * goodness->n_below_5 > goodness->n_positive;
}

double jt_goodness_criterion(const JtGoodness *goodness, JtCriterion criterion)
{
    return goodness->G2 +
           goodness->parameters * (criterion == JT_CRITERION_BIC ? log(goodness->total) : 2);
}

JtTable *jt_pearson_residuals(const JtTable *counts, const JtTable *fitted)
{
    JtTable *residuals = jt_table_new(&counts->space, counts->variables);
    for (gsize i = 0; i < counts->n_cells; i++) {
        const double m = fitted->cells[i];
        residuals->cells[i] = m > 0 ? (counts->cells[i] - m) / sqrt(m) : NAN;
    }
    return residuals;
}

JtTable *jt_adjusted_residuals(const JtTable *counts, const JtTable *fitted,
                               const double *variances)
{
    JtTable *residuals = jt_pearson_residuals(counts, fitted);
    for (gsize i = 0; i < counts->n_cells; i++) {
        const double freedom = 1 - fitted->cells[i] * variances[i];
        residuals->cells[i] = freedom > 1e-9 ? residuals->cells[i] / sqrt(freedom) : NAN;
    }
    return residuals;
}
