/* Documents with one table of counts and one Bayes factor, named "b". */
#pragma once

#include "support/support.h"

#define INDEPENDENCE "'terms': [['A'], ['B']]"
#define ALL_PAIRS "'terms': [['A', 'B'], ['A', 'C'], ['B', 'C']]"
#define CYCLE "'terms': [['A', 'B'], ['B', 'C'], ['C', 'D'], ['A', 'D']]"
#define FOUR_PAIRS                                                                                 \
    "'terms': [['A', 'B'], ['A', 'C'], ['A', 'D'], ['B', 'C'], ['B', 'D'], ['C', 'D']]"
#define CANCER "38, 90, 15, 15, 18, null, null, 111, 0, 5"
#define NO_DIAGONAL "null, 3, 4, 5, 6, null, 2, 1, 3, 8, null, 2, 4, 4, 9, null"

/* `shape` has a digit for each of the variables A, B, …: its levels. Without `values`, the counts
 * are 1 to 7 in turn. */
static inline JtDocument *bayes_document(const char *shape, const char *values,
                                         const char *settings)
{
    g_autoptr(GString) text = g_string_new("'variables': [");
    g_autoptr(GString) names = g_string_new(NULL);
    int n_cells = 1;
    for (int v = 0; shape[v] != '\0'; v++) {
        g_string_append_printf(names, "%s'%c'", v > 0 ? ", " : "", 'A' + v);
        g_string_append_printf(text, "%s{'name': '%c', 'levels': ['1'", v > 0 ? ", " : "", 'A' + v);
        for (int level = 2; level <= shape[v] - '0'; level++)
            g_string_append_printf(text, ", '%d'", level);
        g_string_append(text, "]}");
        n_cells *= shape[v] - '0';
    }
    g_string_append_printf(
        text, "], 'tables': [{'name': 'n', 'kind': 'counts', 'of': [%s], 'values': [%s", names->str,
        values != NULL ? values : "1");
    for (int i = 1; values == NULL && i < n_cells; i++)
        g_string_append_printf(text, ", %d", 1 + i % 7);
    g_string_append_printf(
        text, "]}], 'analyses': [{'name': 'b', 'kind': 'bayes', 'counts': 'n', %s}]", settings);
    return support_document(text->str);
}

static inline JtResult *bayes_run(const char *shape, const char *values, const char *settings)
{
    g_autoptr(JtDocument) document = bayes_document(shape, values, settings);
    return support_run(document, "b");
}

/* NaN if it is not known. */
static inline double bayes_value(const JtResult *result, const char *key)
{
    const json_t *value = support_value(result, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}
