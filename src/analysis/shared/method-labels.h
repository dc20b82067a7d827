/* The methods of finding one joint, in plain words. Their names in methods.h are for scripts. */
#pragma once

#include "analysis/shared/methods.h"

/* What a method's name says. FALSE if it is no method's name. A method without a divergence leaves
 * `divergence` alone. */
gboolean jt_read_method_name(const char *name, JtMethodKind *kind, JtDivergence *divergence);

/* The divergence that leads a result: that of the method that was asked for, or else the first.
 * `method` may be NULL. */
JtDivergence jt_leading_divergence(const JtDivergences *divergences, const char *method);

/* `leading`, and then the others of `listed`. */
JtDivergences jt_lead_divergences(const JtDivergences *listed, JtDivergence leading);

/* "Nearest joint", or "Nearest joint (G2)" if it goes by another divergence than the leading one.
 */
char *jt_label_method(JtMethodKind kind, JtDivergence divergence, JtDivergence leading);

/* The label of each method, as jt_name_methods() gives its name. */
GPtrArray *jt_label_methods(const JtNamedModel *named, const JtMembers *members,
                            const JtEnsemble *ensemble, JtDivergence leading);

/* The same from the names alone. A name that fits no method of the model is its own label. `named`
 * is NULL if the model cannot be read. */
GPtrArray *jt_label_method_names(const JtNamedModel *named, const GPtrArray *names,
                                 JtDivergence leading);

/* What a method does, in a sentence. */
const char *jt_explain_method(JtMethodKind kind);

/* "Squared differences (L2)" */
char *jt_label_divergence(JtDivergence divergence);

/* Its term for one cell, in the table's value p and the joint's h. */
const char *jt_divergence_formula(JtDivergence divergence);
