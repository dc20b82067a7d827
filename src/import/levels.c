/* The order of a variable's levels, and doubts about them. */
#include "import/importer.h"

#include "import/unicode.h"

enum {
    MOST_TWINS = 5 /* to warn of, in one variable */
};

typedef struct {
    GHashTable *codes; /* may be NULL */
    gboolean are_numbers;
} Order;

static const char *find_code(const Order *order, const char *level)
{
    const char *code = order->codes != NULL ? g_hash_table_lookup(order->codes, level) : NULL;
    return code != NULL ? code : level;
}

static int compare_levels(gconstpointer a, gconstpointer b, gpointer data)
{
    const Order *order = data;
    const char *codes[2] = {find_code(order, *(char *const *)a),
                            find_code(order, *(char *const *)b)};
    const int by_absence =
        g_str_equal(codes[0], JT_MISSING_LEVEL) - g_str_equal(codes[1], JT_MISSING_LEVEL);
    if (by_absence != 0 || !order->are_numbers)
        return by_absence != 0 ? by_absence : strcmp(codes[0], codes[1]);
    const double first = g_ascii_strtod(codes[0], NULL);
    const double second = g_ascii_strtod(codes[1], NULL);
    return (first > second) - (first < second);
}

/* Cases come in no order, whereas the rows of a table come in their author's. */
void jt_importer_sort_levels(const JtImporter *importer, const JtVariable *variable)
{
    const gboolean is_coded = importer->out->source == JT_SOURCE_STATISTICS;
    if (!is_coded && importer->layout != JT_LAYOUT_CASES)
        return;
    Order order = {g_hash_table_lookup(importer->codes, variable->name), TRUE};
    for (guint i = 0; i < variable->levels->len && order.are_numbers; i++) {
        const char *code = find_code(&order, variable->levels->pdata[i]);
        order.are_numbers = g_str_equal(code, JT_MISSING_LEVEL) ||
                            jt_amount_parse(code, JT_DECIMAL_POINT, &(double){0});
    }
    if (is_coded || order.are_numbers)
        g_ptr_array_sort_with_data(variable->levels, compare_levels, &order);
}

void jt_importer_check_levels(const JtImporter *importer, const JtVariable *variable)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    gboolean are_numbers = TRUE;
    guint twins = 0;
    for (guint i = 0; i < variable->levels->len; i++) {
        const char *level = variable->levels->pdata[i];
        char *key = jt_fold_name(level);
        const char *twin = g_hash_table_lookup(seen, key);
        if (twin != NULL && twins++ < MOST_TWINS)
            jt_importer_warn(importer,
                             _("“%s” and “%s” are two levels of “%s”, but look like one."), twin,
                             level, variable->name);
        g_hash_table_insert(seen, key, (char *)level);
        are_numbers &= jt_amount_is_plausible(level);
    }
    if (are_numbers && importer->layout != JT_LAYOUT_CROSSTAB && importer->out->columns->len > 1 &&
        2 * variable->levels->len > importer->entries->len + 1)
        jt_importer_warn(importer,
                         _("“%s” has another number in nearly every row. If these are counts, the "
                           "layout is wrong."),
                         variable->name);
}
