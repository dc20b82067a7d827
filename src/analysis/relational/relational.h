/* The analysis `relational`, and ready-made lists for its setting `subsets` (subsets.c). */
#pragma once

#include "analysis/shared/named-counts.h"

#define JT_MOST_WEIGHT 1000

/* The cells of a table of counts, in the order of its `values`. */
typedef struct {
    const JtDocument *document;
    const JtSheet *sheet; /* NULL if the counts come from an analysis */
    JtAxes axes;
} JtSubsetSpace;

typedef enum {
    JT_SUBSETS_FEATURES,
    JT_SUBSETS_QUASI_INDEPENDENCE,
    JT_SUBSETS_SYMMETRY,
    JT_SUBSETS_QUASI_SYMMETRY,
} JtSubsetPreset;

/* Symmetry needs a square table of two variables, and no preset has over a million weights. */
gboolean jt_subsets_fit_preset(const JtSubsetSpace *space, JtSubsetPreset preset);
json_t *jt_subsets_new_preset(const JtSubsetSpace *space, JtSubsetPreset preset);

/* "X1 present" for a feature, "Hair = Red" otherwise, and "All cells" for no condition. */
char *jt_subset_name_rule(const JtDocument *document, const JtPoint *rule);

/* The cells that agree with a point, as a subset named for it. */
json_t *jt_subset_new_rule(const JtSubsetSpace *space, const JtPoint *rule);

/* Sets the weights of the other cells to 0, and extends the name. */
void jt_subset_narrow(const JtSubsetSpace *space, json_t *subset, const JtPoint *rule);
