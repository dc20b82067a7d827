/* What the tests share. */
#pragma once

#include "analysis/run.h"

#include <math.h>

/* Like g_test_init(), and prepares the program's libraries. */
void support_init(int *argc, char ***argv);

/* A path below the project's root. */
char *support_path(const char *relative);

GBytes *support_read(const char *relative);

/* JSON with apostrophes for quotation marks, which spares the backslashes. */
char *support_json(const char *text);

/* A document from the members of its top object, after its format and version. */
JtDocument *support_document(const char *members);
JtDocument *support_load(const char *relative);
JtDocument *support_import(const char *relative);

/* The members of a document with the tables f(A | B) and g(B | A), of two levels each. */
#define PAIR(first, second, analyses)                                                              \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}], "    \
    "'tables': ["                                                                                  \
    "{'name': 'f', 'kind': 'probabilities', 'of': ['A'], 'given': ['B'], 'values': " first "},"    \
    "{'name': 'g', 'kind': 'probabilities', 'of': ['B'], 'given': ['A'], 'values': " second        \
    "}], 'analyses': [" analyses "]"

/* Returns whether the cell changed. */
gboolean support_type_cell(JtSheet *sheet, gsize index, const char *typed);

JtResult *support_run(const JtDocument *document, const char *analysis);
JtResult *support_run_text(const char *members, const char *analysis);
const json_t *support_value(const JtResult *result, const char *key);

/* As jointly-cli prints it with --json. */
char *support_print(const JtResult *result);

/* The answer and every message, joined. */
char *support_words(const JtResult *result);

/* The number in a row and a column of one of a result's tables. */
double support_number(const JtResult *result, const char *table, gsize row, const char *column);

/* The row whose first column holds a text. */
gsize support_find_row(const JtResult *result, const char *table, const char *label);

void support_assert_plots_draw(const JtResult *result);

/* A seeded table that sums to 1, with about that share of its cells zero. */
JtTable *support_random_joint(GRand *random, const JtSpace *space, JtVarSet variables,
                              double zeros);

/* Adds the conditional of a joint to a model. */
void support_derive(JtModel *model, const JtTable *joint, JtVarSet of, JtVarSet given);

void support_assert_close(const JtTable *found, const JtTable *expected, double within);

#define assert_contains(text, part)                                                                \
    G_STMT_START                                                                                   \
    {                                                                                              \
        if (strstr(text, part) == NULL)                                                            \
            g_error("“%s” lacks “%s”", text, part);                                                \
    }                                                                                              \
    G_STMT_END

/* Unlike g_assert_cmpfloat_with_epsilon(), prints both numbers. */
#define assert_near(found, expected, within)                                                       \
    G_STMT_START                                                                                   \
    {                                                                                              \
        if (!(fabs((found) - (expected)) <= (within)))                                             \
            g_error("%s: %s is %.17g, not %.17g", G_STRLOC, #found, (double)(found),               \
                    (double)(expected));                                                           \
    }                                                                                              \
    G_STMT_END
