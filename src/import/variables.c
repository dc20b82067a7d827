/* Which columns are variables, and in what order their levels come. */
#include "import/importer.h"

enum {
    FEW_LEVELS = 20,
    SAMPLED_ENTRIES = 50000,
    MOST_TWINS = 5, /* to warn of, in one variable */
};

/* Row numbers count up from 0 or 1. */
static gboolean counts_up(const JtImporter *importer, guint column)
{
    const gint64 first = g_ascii_strtoll(jt_importer_label(importer, 0, column), NULL, 10);
    if (importer->entries->len <= 2 || (first != 0 && first != 1))
        return FALSE;
    for (guint entry = 0; entry < MIN(importer->entries->len, JT_MAX_LEVELS + 1); entry++) {
        if (g_ascii_strtoll(jt_importer_label(importer, entry, column), NULL, 10) != first + entry)
            return FALSE;
    }
    return TRUE;
}

/* Looks at every `step`th entry, and stops past the most that a variable can have. */
static guint count_labels(const JtImporter *importer, guint column, guint step)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint entry = 0;
         entry < importer->entries->len && g_hash_table_size(seen) <= JT_MAX_LEVELS; entry += step)
        g_hash_table_add(seen, (char *)jt_importer_label(importer, entry, column));
    return g_hash_table_size(seen);
}

/* Identifiers and measurements have about a value for each row. */
static gboolean is_variable(const JtImporter *importer, guint column)
{
    const guint rows = importer->entries->len;
    const char *name = jt_import_column(importer->out, column)->name;
    if (importer->layout == JT_LAYOUT_CROSSTAB || importer->out->columns->len == 1)
        return TRUE;
    /* A few labels in a large sample settle it, and spare a pass over the whole column. */
    guint distinct = count_labels(importer, column, rows / SAMPLED_ENTRIES + 1);
    if (rows >= SAMPLED_ENTRIES && (distinct == 1 || distinct > FEW_LEVELS))
        distinct = count_labels(importer, column, 1);
    if (distinct == 1 && jt_importer_is_missing(importer, jt_importer_label(importer, 0, column)))
        return FALSE;
    if (counts_up(importer, column) || (distinct == rows && jt_names_identifier(name)))
        return FALSE;
    const gboolean are_cases =
        importer->layout == JT_LAYOUT_CASES || importer->out->source == JT_SOURCE_STATISTICS;
    return !are_cases || distinct <= FEW_LEVELS ||
           (2 * distinct <= rows && distinct <= JT_MAX_LEVELS);
}

gboolean jt_importer_choose_variables(const JtImporter *importer, GError **error)
{
    const JtImport *out = importer->out;
    const char *const *wanted = importer->options->columns;
    for (guint i = 0; wanted != NULL && wanted[i] != NULL; i++) {
        if (jt_import_find_column(out, wanted[i]) < 0)
            return JT_REFUSE(error, _("The file has no column “%s” that could be a variable."),
                             wanted[i]);
    }
    g_autoptr(GPtrArray) left_out = g_ptr_array_new();
    for (guint i = 0; i < out->columns->len; i++) {
        JtImportColumn *column = jt_import_column(out, i);
        column->is_kept =
            wanted != NULL ? g_strv_contains(wanted, column->name) : is_variable(importer, i);
        if (!column->is_kept)
            g_ptr_array_add(left_out, column->name);
    }
    g_autofree char *names = jt_quote_names(left_out);
    if (wanted == NULL && left_out->len > 0)
        jt_importer_note(importer,
                         ngettext("The column %s was left out: it is empty, or holds identifiers "
                                  "or measurements.",
                                  "The columns %s were left out: they are empty, or hold "
                                  "identifiers or measurements.",
                                  left_out->len),
                         names);
    const guint n = out->columns->len - left_out->len;
    if (n <= JT_MAX_VARIABLES)
        return n > 0 || JT_REFUSE(error, _("No column is left to be a variable. Choose one."));
    /* It is easier to tick the few that are wanted than to clear all the others. */
    for (guint i = 0; i < out->columns->len && wanted == NULL; i++)
        jt_import_column(out, i)->is_kept = FALSE;
    return JT_REFUSE(error,
                     _("The file has %u columns, and the limit is %d variables. Choose some."),
                     out->columns->len, JT_MAX_VARIABLES);
}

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

char *jt_fold_name(const char *name)
{
    g_autofree char *plain = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    return g_utf8_casefold(plain, (gssize)strlen(plain) - (g_str_has_suffix(plain, ".") ? 1 : 0));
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
