/* libFuzzer's mutator for documents. Changed bytes seldom get past the reader, so this changes the
 * tree of JSON, and mostly mends the tables afterwards. */
#pragma once

#include "base/json.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Weak, since a replay is linked without libFuzzer. */
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room) __attribute__((weak));
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned int seed);

enum {
    MOST_MENDED_CELLS = 1024
};

static const char NUMBERS[] =
    "[0, 0, 0, 1, 1, 2, 3, 7, -1, 0.5, 0.001, 0.999, 1000, 1e6, 1e9, 1e11, 1e15, 1e-9, 1e-17, 1e99,"
    " 1e-99, 1e155, 1e-160, 1e300, 1e-300, 1.7e308, -1.7e308, 5e-324, 2147483648, 4294967296,"
    " 9007199254740992, 9223372036854775807]";
static const char ODDITIES[] =
    "[null, null, true, false, \"\", \"1/3\", \"25%\", \"1/0\", \"%s%n\", \"<b>&\", \"a\\nb\","
    " \"\\u202e\\u0301\", \"probability\", \"fitted\", [], [[]], [null], {}, {\"scores\": 1}, 0]";

/* For each kind, some values of each setting. "$t" stands for the name of a table or an analysis,
 * "$v" for that of a variable, "$n" for a number, and "$c" for a number for each cell. */
#define MODEL                                                                                      \
    "'tables': [['$t'], ['$t', '$t'], ['$t', '$t', '$t']], 'seed': ['$n'],"                        \
    "'reading': ['as-written', 'neighbours'],"
#define CYCLE "'cycle': [['$t', '$t'], ['$t', '$t', '$t']],"
#define DRAWS "'draws': [1, 2, 30, 500, '$n'], 'burn_in': [0, 10, '$n'],"
#define SCANS "'scan_probabilities': [{'$t': '$n'}, {'$t': '$n', '$t ': '$n'}],"
#define ERRORS "'divergences': [['L2'], ['F2'], ['X2', 'N2'], ['I2'], ['G2']], 'observed': ['$t'],"
#define TERMS                                                                                      \
    "'counts': ['$t'], 'terms': [[], [['$v']], [['$v', '$v'], ['$v']],"                            \
    "[['$v', '$v'], ['$v', '$v'], ['$v', '$v']], [['$v', '$v', '$v'], ['$v', '$v']],"              \
    "[['$v', {'scores': '$v'}], ['$v']], [[{'scores': '$v'}, {'scores': '$v'}], ['$v'], ['$v']]],"
#define SEARCH "'search': ['aic', 'bic'], 'mosaic': [['$v'], ['$v', '$v', '$v']],"
static const char *const SETTINGS[] = {
    "{" MODEL CYCLE "'start': ['$t'], 'other_starts': [['$t']], 'random_starts': [1, 3, 8],"
    "'kind': ['synthesis']}",
    "{" MODEL SCANS ERRORS "'method': ['lp', 'lp-cell', 'random-scan', 'equal', 'rotations',"
    "'weighted L2', 'mixture G2', 'optimum X2', 'optimum I2'], 'kind': ['ensemble']}",
    "{" MODEL CYCLE DRAWS SCANS "'scan': ['fixed', 'random'], 'kind': ['gibbs']}",
    "{" MODEL CYCLE DRAWS ERRORS "'design': ['random-conditionals', 'monte-carlo', 'race',"
    "'scaling'], 'shape': [[2, 2], [1, 2], [2, 3, 2], ['$n', '$n']], 'replications': [1, 2, 3],"
    "'dimensions': [[3], [4, 3], ['$n']], 'drop_lp_zeros': [true], 'kind': ['study']}",
    "{" TERMS SEARCH DRAWS "'algorithm': ['auto', 'ips', 'submodels', 'submodels-damped',"
    "'submodels-exact'], 'alpha': [0.01, 2], 'exact': [true], 'submodels': [[[['$v', '$v']]],"
    "[[['$v', '$v'], ['$v']], [['$v', '$v'], ['$v', '$v']]]], 'kind': ['loglinear']}",
    "{'counts': ['$t'], 'models': [['$t'], ['$t', '$t']], 'kind': ['compare']}",
    "{" TERMS SEARCH "'of': [['$v'], ['$v', '$v']], 'given': [['$v'], ['$v', '$v']],"
    "'family': ['empirical', 'multinomial', 'cumulative', 'loglinear'], 'smoothing': ['$n'],"
    "'kind': ['conditional']}",
    "{'counts': ['$t'], 'estimand': ['probabilities', 'intensities'], 'mosaic': [['$v']],"
    "'subsets': [[{'name': 'a', 'weights': '$c'}, {'name': 'b', 'weights': '$c'}]],"
    "'kind': ['relational']}",
    "{" TERMS "'xi': [0, 0.999, '$n'], 'alpha': [0.001, 1e6, '$n'], 'prior': [0.001, 0.999],"
    "'cell_alpha': ['$c'], 'possible': ['$c'], 'kind': ['bayes']}",
    "{'seed': ['$t'], 'targets': [['$t'], ['$t', '$t']], 'kind': ['rake']}",
};

typedef struct {
    GRand *random;
    json_t *root;
} Mutator;

static gsize roll(const Mutator *mutator, gsize n)
{
    return n > 0 ? g_rand_int(mutator->random) % n : 0;
}

/* NULL for an empty list. */
static json_t *pick(const Mutator *mutator, const json_t *list)
{
    return json_array_get(list, roll(mutator, json_array_size(list)));
}

static json_t *pick_item(const Mutator *mutator, const char *list)
{
    return pick(mutator, json_object_get(mutator->root, list));
}

static json_t *new_one_of(const Mutator *mutator, const char *text)
{
    g_autoptr(json_t) list = json_loads(text, 0, NULL);
    return json_incref(pick(mutator, list));
}

static json_t *new_name(const Mutator *mutator, const char *list)
{
    json_t *name = json_object_get(pick_item(mutator, list), "name");
    return json_is_string(name) ? json_copy(name) : json_string("x");
}

static json_t *new_cells(const Mutator *mutator)
{
    const gsize n = json_array_size(json_object_get(pick_item(mutator, "tables"), "values"));
    const gboolean is_wild = roll(mutator, 3) == 0;
    json_t *cells = json_array();
    for (gsize i = 0; i < n; i++)
        json_array_append_new(cells,
                              new_one_of(mutator, is_wild ? "[0, 1, 0.001, 1000]" : "[0, 1]"));
    return cells;
}

static json_t *fill_in(const Mutator *mutator, json_t *pattern)
{
    const char *text = json_is_string(pattern) ? json_string_value(pattern) : "";
    if (g_str_has_prefix(text, "$t"))
        return new_name(mutator, roll(mutator, 4) == 0 ? "analyses" : "tables");
    if (g_str_equal(text, "$v"))
        return new_name(mutator, "variables");
    if (g_str_equal(text, "$n"))
        return new_one_of(mutator, NUMBERS);
    if (g_str_equal(text, "$c"))
        return new_cells(mutator);
    json_t *filled = json_is_object(pattern) ? json_object() : json_copy(pattern);
    for (gsize i = 0; i < json_array_size(pattern); i++)
        json_array_set_new(filled, i, fill_in(mutator, json_array_get(pattern, i)));
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (pattern, key, member) {
        g_autoptr(json_t) plain = json_string(key);
        g_autoptr(json_t) name = fill_in(mutator, plain);
        json_object_set_new(filled, json_string_value(name), fill_in(mutator, member));
    }
    return filled;
}

static json_t *new_settings(gsize kind)
{
    g_autofree char *text = g_strdelimit(g_strdup(SETTINGS[kind]), "'", '"');
    json_t *settings = json_loads(text, 0, NULL);
    g_assert_nonnull(settings);
    return settings;
}

/* Sets each setting with a chance of one in `odds`. Few analyses run without their counts. */
static void set_some(const Mutator *mutator, json_t *analysis, json_t *settings, gsize odds)
{
    const char *key = NULL;
    json_t *choices = NULL;
    json_object_foreach (settings, key, choices) {
        const gboolean is_needed = g_strv_contains(
            (const char *const[]){"kind", "counts", "design", "of", "subsets", "draws", NULL}, key);
        if (roll(mutator, odds) == 0 || (is_needed && json_object_get(analysis, key) == NULL))
            json_object_set_new(analysis, key, fill_in(mutator, pick(mutator, choices)));
    }
}

static void change_settings(const Mutator *mutator)
{
    json_t *analysis = pick_item(mutator, "analyses");
    for (gsize kind = 0; kind < G_N_ELEMENTS(SETTINGS); kind++) {
        g_autoptr(json_t) settings = new_settings(kind);
        if (json_equal(pick(mutator, json_object_get(settings, "kind")),
                       json_object_get(analysis, "kind")))
            set_some(mutator, analysis, settings, json_object_size(settings));
    }
}

static void add_analysis(const Mutator *mutator)
{
    json_t *analyses = json_object_get(mutator->root, "analyses");
    if (roll(mutator, 3) > 0)
        json_array_clear(analyses);
    g_autoptr(json_t) settings = new_settings(roll(mutator, G_N_ELEMENTS(SETTINGS)));
    json_t *analysis = json_pack("{s:o}", "name", json_sprintf("a%zu", roll(mutator, 100)));
    set_some(mutator, analysis, settings, 4);
    json_array_append_new(analyses, analysis);
}

/* Any value at any depth, or the object or list that holds it. */
static void change_anywhere(const Mutator *mutator, json_t *parent)
{
    const gsize position = roll(mutator, json_array_size(parent) + json_object_size(parent));
    void *member = json_object_iter(parent);
    for (gsize i = 0; i < position && member != NULL; i++)
        member = json_object_iter_next(parent, member);
    json_t *old =
        member != NULL ? json_object_iter_value(member) : json_array_get(parent, position);
    if (json_array_size(old) + json_object_size(old) > 0 && roll(mutator, 5) > 0) {
        change_anywhere(mutator, old);
        return;
    }
    static const char *const lists[] = {"variables", "tables", "analyses"};
    const gsize way = roll(mutator, 6);
    if (way == 0 && member != NULL) {
        json_object_del(parent, json_object_iter_key(member));
    } else if (way == 0) {
        json_array_remove(parent, position);
    } else if (way == 1 && member == NULL) {
        json_array_insert_new(parent, position, json_deep_copy(pick(mutator, parent)));
    } else {
        json_t *new = way == 2              ? new_one_of(mutator, ODDITIES)
                      : json_is_string(old) ? new_name(mutator, lists[roll(mutator, 3)])
                                            : new_one_of(mutator, NUMBERS);
        if (member != NULL)
            json_object_iter_set_new(parent, member, new);
        else
            json_array_set_new(parent, position, new);
    }
}

/* One cell, or about a share of them all. */
static void change_cells(const Mutator *mutator)
{
    json_t *values = json_object_get(pick_item(mutator, "tables"), "values");
    const gsize n = json_array_size(values);
    g_autoptr(json_t) value =
        new_one_of(mutator, roll(mutator, 2) == 0 ? "[0, 0, null, 1]" : NUMBERS);
    const gboolean scales = roll(mutator, 6) == 0;
    const gsize odds = 1 + roll(mutator, 2 * n) / (1 + roll(mutator, n));
    for (gsize i = 0; i < n; i++) {
        const double scaled =
            json_number_value(json_array_get(values, i)) * json_number_value(value);
        if (scales && isfinite(scaled))
            json_array_set_new(values, i, json_real(scaled));
        else if (roll(mutator, odds) == 0)
            json_array_set(values, i, value);
    }
}

static void change_variable(const Mutator *mutator)
{
    json_t *variable = pick_item(mutator, "variables");
    json_t *levels = json_object_get(variable, "levels");
    const gsize way = roll(mutator, 4);
    if (way == 0) {
        json_array_append_new(levels, json_sprintf("l%zu", roll(mutator, 100)));
    } else if (way == 1) {
        json_array_remove(levels, 0);
    } else if (way == 2) {
        json_t *scores = json_array();
        for (gsize i = 0; i < json_array_size(levels); i++)
            json_array_append_new(scores, new_one_of(mutator, NUMBERS));
        json_object_set_new(variable, "scores", scores);
    } else {
        g_autoptr(json_t) name = json_sprintf("v%zu", roll(mutator, 100));
        json_array_append_new(json_object_get(mutator->root, "variables"),
                              json_pack("{s:O, s:[s, s]}", "name", name, "levels", "a", "b"));
        json_array_append(json_object_get(pick_item(mutator, "tables"), "of"), name);
    }
}

/* A copy of a table, or the table itself, has a variable moved, added or dropped. */
static void change_shape(const Mutator *mutator)
{
    json_t *table = pick_item(mutator, "tables");
    if (json_is_object(table) && roll(mutator, 2) == 0) {
        json_t *copy = json_deep_copy(table);
        json_object_set_new(copy, "name", json_sprintf("t%zu", roll(mutator, 100)));
        json_array_append_new(json_object_get(mutator->root, "tables"), copy);
        table = copy;
    }
    if (json_object_get(table, "given") == NULL)
        json_object_set_new(table, "given", json_array());
    g_autoptr(json_t) name = new_name(mutator, "variables");
    json_t *sides[] = {json_object_get(table, "of"), json_object_get(table, "given"), NULL};
    for (gsize i = 0; i < 2; i++)
        json_array_remove(sides[i], (gsize)jt_json_find_string(sides[i], json_string_value(name)));
    json_array_append(sides[roll(mutator, 3)], name);
    if (roll(mutator, 8) == 0)
        json_object_set_new(table, "kind", new_one_of(mutator, "[\"counts\", \"probabilities\"]"));
}

static gsize count_cells(const Mutator *mutator, const json_t *names)
{
    const json_t *variables = json_object_get(mutator->root, "variables");
    gsize cells = 1;
    for (gsize v = 0; v < json_array_size(variables) && cells <= MOST_MENDED_CELLS; v++) {
        const json_t *variable = json_array_get(variables, v);
        if (jt_json_find_string(names, json_string_value(json_object_get(variable, "name"))) >= 0)
            cells *= json_array_size(json_object_get(variable, "levels"));
    }
    return cells;
}

static void normalise_row(json_t *values, gsize start, gsize width)
{
    double total = 0;
    for (gsize i = start; i < start + width; i++) {
        if (json_is_string(json_array_get(values, i)))
            return;
        total += json_number_value(json_array_get(values, i));
    }
    for (gsize i = start; i < start + width && total > 0 && fabs(total - 1) > 0.01; i++) {
        if (json_is_number(json_array_get(values, i)))
            json_array_set_new(values, i,
                               json_real(json_number_value(json_array_get(values, i)) / total));
    }
}

static void mend_table(const Mutator *mutator, json_t *table)
{
    json_t *values = json_object_get(table, "values");
    const gsize width = count_cells(mutator, json_object_get(table, "of"));
    const gsize n = width * count_cells(mutator, json_object_get(table, "given"));
    if (json_array_size(values) == 0 || n == 0 || n > MOST_MENDED_CELLS)
        return;
    while (json_array_size(values) > n)
        json_array_remove(values, n);
    while (json_array_size(values) < n)
        json_array_append_new(values, json_deep_copy(pick(mutator, values)));
    if (g_strcmp0(json_string_value(json_object_get(table, "kind")), "counts") == 0)
        return;
    for (gsize start = 0; start < n; start += width)
        normalise_row(values, start, width);
}

static void mutate(const Mutator *mutator)
{
    static void (*const changes[])(const Mutator *) = {
        change_settings, change_settings, add_analysis,    change_cells,
        change_cells,    change_cells,    change_variable, change_shape};
    do {
        const gsize way = roll(mutator, G_N_ELEMENTS(changes) + 2);
        if (way < G_N_ELEMENTS(changes))
            changes[way](mutator);
        else
            change_anywhere(mutator,
                            roll(mutator, 2) == 0 ? pick_item(mutator, "analyses") : mutator->root);
    } while (roll(mutator, 3) == 0);
    const json_t *tables = json_object_get(mutator->root, "tables");
    for (gsize i = 0; i < json_array_size(tables) && roll(mutator, 50) > 0; i++)
        mend_table(mutator, json_array_get(tables, i));
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(json_t) root = json_loadb((const char *)data, size, 0, NULL);
    const Mutator mutator = {random, root};
    if (root == NULL || roll(&mutator, 10) == 0)
        return LLVMFuzzerMutate(data, size, room);
    mutate(&mutator);
    g_autoptr(GString) text = g_string_new(NULL);
    jt_json_append(text, root);
    if (text->len > room)
        return LLVMFuzzerMutate(data, size, room);
    memcpy(data, text->str, text->len);
    return text->len;
}
