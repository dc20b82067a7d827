/* The analysis `bayes`: what its reports share. */
#pragma once

#include "analysis/shared/named-counts.h"
#include "bayes/algebra.h"
#include "bayes/mixture.h"

/* Each array has an entry for every cell that can occur. */
typedef struct {
    JtSample sample;
    JtTerms *terms;
    JtPartitions *model;
    double *counts;
    double *own_alpha; /* NaN where the cell has the common one */
    double *alpha;
    gboolean *is_certain;
    JtBelief belief;
    double common_alpha;
    double model_prior;
    JtEffort effort;

    JtEvidence *whole; /* of the instance without zeros */
    JtAlgebra algebra;
    JtMixture mixture;             /* empty for a saturated model */
    JtLogEstimate *evidence;       /* of the agreeing instances; NULL if they were left out */
    double *posterior;             /* their weights */
    JtLogEstimate positive_factor; /* the Bayes factor with every cell positive */
    JtLogEstimate factor;          /* that of the mixtures */
} JtBayes;

static inline gboolean jt_bayes_is_saturated(const JtBayes *bayes)
{
    return jt_evidence_rank(bayes->whole) == bayes->model->n_cells;
}

/* The logarithm of the prior weight of the model's instance without zeros, or NaN. */
double jt_bayes_log_prior(const JtBayes *bayes, double xi);

/* α for each cell, if the common one were `common`. */
double *jt_bayes_alpha(const JtBayes *bayes, double common);

JtPoint jt_bayes_point(const JtBayes *bayes, guint cell);

/* "Stomach, Female" */
char *jt_bayes_name_cell(const JtBayes *bayes, const JtDocument *document, guint cell);

/* The model's posterior probability, given the logarithm of its Bayes factor. */
double jt_bayes_model_posterior(const JtBayes *bayes, double log_factor);

/* The parts of the result, in its order. */
void jt_bayes_report_evidence(const JtBayes *bayes, JtResult *result);
void jt_bayes_report_instances(const JtBayes *bayes, JtResult *result);
void jt_bayes_report_priors(const JtBayes *bayes, JtResult *result, const JtProgress *progress);
void jt_bayes_report_algebra(const JtBayes *bayes, JtResult *result);
