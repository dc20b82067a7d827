/* Log-linear models as people write them. */
#pragma once

#include "counts/terms.h"
#include "document/document.h"

/* Reads "[A B][B C]", "[AB][BC]" or "A*B + B*C", with "(A + B + C)^2", "." for every variable,
 * "- A*B" and "scores(A)". A variable goes by its name, in `backticks` if need be, or by the start
 * of it; in brackets also by its initial or its position. */
JtTerms *jt_formula_parse(const JtDocument *document, JtVarSet variables, const char *text,
                          GError **error);

/* "Hair*Eye + Sex", which reads back as the same model. */
char *jt_formula_format(const JtDocument *document, const JtTerms *terms);

/* "Hair × Eye", for reading (meaning.c). */
char *jt_describe_term(const JtDocument *document, JtTerm term);

/* The same in English, for scripts (meaning.c). */
char *jt_name_term(const JtDocument *document, JtTerm term);

/* What a model of `variables` states, in sentences (meaning.c). */
char *jt_describe_independences(const JtDocument *document, const JtTerms *terms,
                                JtVarSet variables);

/* Whether it is decomposable or graphical, in a static sentence (meaning.c). */
const char *jt_describe_structure(const JtTerms *terms);
