#include "analysis/relational/relational.h"

#include "document/features.h"

static const double MOST_PRESET_WEIGHTS = 1e6;

static gsize count_cells(const JtSubsetSpace *space)
{
    const JtSpace sizes = jt_document_space(space->document);
    return jt_space_size(&sizes, jt_axes_set(&space->axes));
}

static guint count_levels(const JtSubsetSpace *space, guint axis)
{
    return jt_document_variable(space->document, space->axes.variables[axis])->levels->len;
}

static gboolean is_possible(const JtSubsetSpace *space, gsize cell)
{
    return space->sheet == NULL || !jt_cell_is_impossible(jt_cells_get(space->sheet->cells, cell));
}

static gboolean is_square(const JtSubsetSpace *space)
{
    return space->axes.n == 2 && count_levels(space, 0) == count_levels(space, 1);
}

char *jt_subset_name_rule(const JtDocument *document, const JtPoint *rule)
{
    if (rule->variables == 0)
        return g_strdup(_("All cells"));
    const guint v = jt_set_next(rule->variables, 0);
    const JtVariable *variable = jt_document_variable(document, v);
    const int absent = jt_feature_absent_level(variable);
    if (absent < 0 || jt_set_size(rule->variables) > 1)
        return jt_document_describe_point(document, rule);
    return rule->level[v] == absent ? g_strdup_printf(_("%s absent"), variable->name)
                                    : g_strdup_printf(_("%s present"), variable->name);
}

static json_t *list_matches(const JtSubsetSpace *space, const JtPoint *rule)
{
    const JtSpace sizes = jt_document_space(space->document);
    const gsize n = count_cells(space);
    json_t *weights = json_array();
    for (gsize i = 0; i < n; i++) {
        const JtPoint cell = jt_axes_point(&space->axes, &sizes, i);
        gboolean matches = is_possible(space, i);
        JT_FOR_EACH_MEMBER (v, rule->variables)
            matches &= cell.level[v] == rule->level[v];
        json_array_append_new(weights, json_integer(matches));
    }
    return weights;
}

json_t *jt_subset_new_rule(const JtSubsetSpace *space, const JtPoint *rule)
{
    g_autofree char *name = jt_subset_name_rule(space->document, rule);
    return json_pack("{s:s, s:o}", "name", name, "weights", list_matches(space, rule));
}

void jt_subset_narrow(const JtSubsetSpace *space, json_t *subset, const JtPoint *rule)
{
    json_t *weights = list_matches(space, rule);
    for (gsize i = 0; i < json_array_size(weights); i++) {
        const double old = json_number_value(json_array_get(json_object_get(subset, "weights"), i));
        json_array_set_new(weights, i,
                           jt_json_number(old * json_number_value(json_array_get(weights, i))));
    }
    const char *before = json_string_value(json_object_get(subset, "name"));
    g_autofree char *condition = jt_subset_name_rule(space->document, rule);
    g_autofree char *name =
        g_strdup_printf(_("%s and %s"), before != NULL ? before : "", condition);
    json_object_set_new(subset, "name", json_string(name));
    json_object_set_new(subset, "weights", weights);
}

/* A subset for each level of an axis but the baseline: the absence of a feature, or the first. */
static JtPoint add_levels(const JtSubsetSpace *space, guint axis, JtPoint baseline, json_t *list)
{
    const guint v = space->axes.variables[axis];
    baseline.variables |= jt_set_of(v);
    baseline.level[v] =
        (guint16)MAX(jt_feature_absent_level(jt_document_variable(space->document, v)), 0);
    for (JtPoint rule = {.variables = jt_set_of(v)}; rule.level[v] < count_levels(space, axis);
         rule.level[v]++) {
        if (rule.level[v] != baseline.level[v])
            json_array_append_new(list, jt_subset_new_rule(space, &rule));
    }
    return baseline;
}

/* A subset of the two cells that mirror each other, or of one on the diagonal. */
static void add_pair(const JtSubsetSpace *space, guint first, guint second, json_t *list)
{
    const guint n = count_levels(space, 0);
    const gsize cells[2] = {(gsize)first * n + second, (gsize)second * n + first};
    if (!is_possible(space, cells[0]) && !is_possible(space, cells[1]))
        return;
    json_t *weights = json_array();
    for (gsize i = 0; i < (gsize)n * n; i++)
        json_array_append_new(
            weights, json_integer((i == cells[0] || i == cells[1]) && is_possible(space, i)));
    const char *one = jt_document_level(space->document, space->axes.variables[0], first);
    g_autofree char *name =
        first == second
            ? g_strdup_printf(_("Diagonal %s"), one)
            : g_strdup_printf("%s ↔ %s", one,
                              jt_document_level(space->document, space->axes.variables[0], second));
    json_array_append_new(list, json_pack("{s:s, s:o}", "name", name, "weights", weights));
}

gboolean jt_subsets_fit_preset(const JtSubsetSpace *space, JtSubsetPreset preset)
{
    const double cells = (double)count_cells(space);
    if (preset >= JT_SUBSETS_SYMMETRY)
        return is_square(space) && cells * cells <= MOST_PRESET_WEIGHTS;
    double subsets = 0;
    for (guint axis = 0; axis < space->axes.n; axis++)
        subsets += count_levels(space, axis);
    return 2 * subsets * cells <= MOST_PRESET_WEIGHTS;
}

json_t *jt_subsets_new_preset(const JtSubsetSpace *space, JtSubsetPreset preset)
{
    json_t *list = json_array();
    JtPoint baseline = {0};
    if (preset >= JT_SUBSETS_SYMMETRY) {
        for (guint first = 0; first < count_levels(space, 0); first++) {
            for (guint second = first; second < count_levels(space, 0); second++)
                add_pair(space, first, second, list);
        }
        if (preset == JT_SUBSETS_QUASI_SYMMETRY)
            add_levels(space, 0, baseline, list);
        return list;
    }
    for (guint axis = 0; axis < space->axes.n; axis++)
        baseline = add_levels(space, axis, baseline, list);
    /* Where no feature at all can occur, that cell needs a subset too. */
    const JtSpace sizes = jt_document_space(space->document);
    if (preset == JT_SUBSETS_QUASI_INDEPENDENCE ||
        is_possible(space, jt_axes_index(&space->axes, &sizes, &baseline)))
        json_array_insert_new(list, 0, jt_subset_new_rule(space, &(JtPoint){0}));
    for (guint level = 0; preset == JT_SUBSETS_QUASI_INDEPENDENCE && is_square(space) &&
                          count_levels(space, 0) > 2 && level < count_levels(space, 0);
         level++)
        add_pair(space, level, level, list);
    return list;
}
