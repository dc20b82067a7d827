#include "import/importer.h"

#include "base/number.h"
#include "table/table.h"

enum {
    FEW_LEVELS = 20,
    MOST_CHECKED_TOTAL_CELLS = 100000000,
};

typedef enum {
    ENTRY_COUNTED,
    ENTRY_TOTAL,
    ENTRY_MISSING,
} Fate;

typedef struct {
    JtImporter *importer;
    JtDocument *document;
    guint n;
    guint columns[JT_MAX_VARIABLES];      /* of each variable */
    GHashTable *levels[JT_MAX_VARIABLES]; /* from a label to its level, counted from 1 */
    guint8 *fates;
} Tally;

static void clear_tally(Tally *tally)
{
    for (guint v = 0; v < tally->n; v++)
        g_hash_table_unref(tally->levels[v]);
    g_free(tally->fates);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tally, clear_tally)

static const JtEntry *entry_at(const JtImporter *importer, guint entry)
{
    return &g_array_index(importer->entries, JtEntry, entry);
}

static const char *label_at(const JtImporter *importer, guint entry, guint column)
{
    return importer->labels->pdata[(gsize)entry * importer->out->columns->len + column];
}

/* Identifiers and measurements have about a value for each row. */
static gboolean is_variable(const JtImporter *importer, guint column)
{
    const guint rows = importer->entries->len;
    if (importer->layout == JT_LAYOUT_CROSSTAB || importer->out->columns->len == 1)
        return TRUE;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    gboolean counts_up = rows > 2;
    const gint64 first = g_ascii_strtoll(label_at(importer, 0, column), NULL, 10);
    for (guint entry = 0; entry < rows && g_hash_table_size(seen) <= JT_MAX_LEVELS; entry++) {
        g_hash_table_add(seen, (char *)label_at(importer, entry, column));
        counts_up = counts_up && (first == 0 || first == 1) &&
                    g_ascii_strtoll(label_at(importer, entry, column), NULL, 10) == first + entry;
    }
    const guint distinct = g_hash_table_size(seen);
    if (distinct == 1 && jt_is_missing(label_at(importer, 0, column)))
        return FALSE;
    if (counts_up ||
        (distinct == rows && jt_names_identifier(importer->out->columns->pdata[column])))
        return FALSE;
    return importer->layout == JT_LAYOUT_CELLS || distinct <= FEW_LEVELS ||
           (2 * distinct <= rows && distinct <= JT_MAX_LEVELS);
}

static gboolean choose_variables(Tally *tally, GError **error)
{
    const JtImporter *importer = tally->importer;
    GPtrArray *names = importer->out->columns;
    const char *const *wanted = importer->options->columns;
    for (guint i = 0; wanted != NULL && wanted[i] != NULL; i++) {
        if (!g_ptr_array_find_with_equal_func(names, wanted[i], g_str_equal, NULL))
            return JT_REFUSE(error, _("The file has no column “%s” that could be a variable."),
                             wanted[i]);
    }
    for (guint column = 0; column < names->len; column++) {
        if (wanted != NULL ? !g_strv_contains(wanted, names->pdata[column])
                           : !is_variable(importer, column)) {
            if (wanted == NULL)
                jt_importer_note(importer,
                                 _("The column “%s” was left out: it is empty, or holds "
                                   "identifiers or measurements."),
                                 (const char *)names->pdata[column]);
            continue;
        }
        if (tally->n == JT_MAX_VARIABLES)
            return JT_REFUSE(
                error, _("The file has %u columns, and the limit is %d variables. Choose some."),
                names->len, JT_MAX_VARIABLES);
        tally->columns[tally->n] = column;
        tally->levels[tally->n++] = g_hash_table_new(g_str_hash, g_str_equal);
        g_ptr_array_add(tally->document->variables, jt_variable_new(names->pdata[column]));
    }
    return tally->n > 0 || JT_REFUSE(error, _("No column is left to be a variable. Choose one."));
}

static const char *level_name(const Tally *tally, guint entry, guint v)
{
    const char *label = label_at(tally->importer, entry, tally->columns[v]);
    return jt_is_missing(label) ? "(missing)" : label;
}

static Fate judge(const Tally *tally, guint entry)
{
    const JtImporter *importer = tally->importer;
    const char *amount = entry_at(importer, entry)->amount;
    for (guint column = 0; column < importer->out->columns->len && amount != NULL; column++) {
        if (jt_is_total(label_at(importer, entry, column)))
            return ENTRY_TOTAL;
    }
    for (guint v = 0; v < tally->n && !importer->options->keeps_missing; v++) {
        if (jt_is_missing(label_at(importer, entry, tally->columns[v])))
            return ENTRY_MISSING;
    }
    return amount != NULL && jt_is_missing(amount) ? ENTRY_MISSING : ENTRY_COUNTED;
}

static gboolean collect_levels(const Tally *tally, GError **error)
{
    const JtImporter *importer = tally->importer;
    guint counts[3] = {0};
    guint first_missing = 0;
    for (guint entry = 0; entry < importer->entries->len; entry++) {
        const Fate fate = judge(tally, entry);
        tally->fates[entry] = (guint8)fate;
        if (counts[fate]++ == 0 && fate == ENTRY_MISSING)
            first_missing = entry_at(importer, entry)->line;
        for (guint v = 0; v < tally->n && fate == ENTRY_COUNTED; v++) {
            const JtVariable *variable = jt_document_variable(tally->document, v);
            if (g_hash_table_contains(tally->levels[v], level_name(tally, entry, v)))
                continue;
            if (variable->levels->len == JT_MAX_LEVELS)
                return JT_REFUSE(error, _("The column “%s” has more than %d levels. Leave it out."),
                                 variable->name, JT_MAX_LEVELS);
            g_ptr_array_add(variable->levels, g_strdup(level_name(tally, entry, v)));
            g_hash_table_insert(tally->levels[v], (char *)level_name(tally, entry, v),
                                GUINT_TO_POINTER(variable->levels->len));
        }
    }
    if (counts[ENTRY_TOTAL] > 0)
        jt_importer_note(importer, _("Totals left out: %u."), counts[ENTRY_TOTAL]);
    if (counts[ENTRY_MISSING] > 0)
        jt_importer_note(importer, _("Left out for a missing value: %u, the first on line %u."),
                         counts[ENTRY_MISSING], first_missing);
    return counts[ENTRY_COUNTED] > 0 || JT_REFUSE(error, _("No row is left to count."));
}

static int compare_numbers(gconstpointer a, gconstpointer b)
{
    const double first = g_ascii_strtod(*(char *const *)a, NULL);
    const double second = g_ascii_strtod(*(char *const *)b, NULL);
    return (first > second) - (first < second);
}

/* Cases come in no order, so levels that are all numbers are put in theirs. */
static void sort_numeric_levels(const Tally *tally, guint v)
{
    GPtrArray *levels = jt_document_variable(tally->document, v)->levels;
    for (guint i = 0; i < levels->len; i++) {
        if (!jt_amount_parse(levels->pdata[i], JT_DECIMAL_POINT, &(double){0}))
            return;
    }
    g_ptr_array_sort(levels, compare_numbers);
    for (guint i = 0; i < levels->len; i++)
        g_hash_table_insert(tally->levels[v], levels->pdata[i], GUINT_TO_POINTER(i + 1));
}

/* A number that only one mark can read decides. Otherwise "1,234" needs the user. */
static gboolean settle_decimal(JtImporter *importer, GError **error)
{
    const JtEntry *ambiguous = NULL;
    importer->decimal = importer->options->decimal;
    for (guint entry = 0; entry < importer->entries->len && importer->decimal == JT_DECIMAL_AUTO;
         entry++) {
        const char *amount = entry_at(importer, entry)->amount;
        double values[2] = {0};
        const gboolean by_point =
            amount != NULL && jt_amount_parse(amount, JT_DECIMAL_POINT, &values[0]);
        const gboolean by_comma =
            amount != NULL && jt_amount_parse(amount, JT_DECIMAL_COMMA, &values[1]);
        if (by_point != by_comma)
            importer->decimal = by_point ? JT_DECIMAL_POINT : JT_DECIMAL_COMMA;
        else if (by_point && values[0] != values[1] && ambiguous == NULL)
            ambiguous = entry_at(importer, entry);
    }
    /* Where commas separate the fields, the decimal mark is the point. */
    if (importer->decimal == JT_DECIMAL_AUTO && ambiguous != NULL &&
        importer->records->separator != ',')
        return JT_REFUSE(error,
                         _("“%s” on line %u could be a decimal or a number of thousands. Choose "
                           "the decimal mark."),
                         ambiguous->amount, ambiguous->line);
    if (importer->decimal == JT_DECIMAL_COMMA)
        jt_importer_note(importer, _("The decimal mark is a comma."));
    else
        importer->decimal = JT_DECIMAL_POINT;
    return TRUE;
}

/* Labels that are no level, as in a total, are left unset. */
static JtPoint locate(const Tally *tally, guint entry)
{
    JtPoint point = {0};
    for (guint v = 0; v < tally->n; v++) {
        const char *name = level_name(tally, entry, v);
        const gboolean is_subtotal =
            tally->fates[entry] == ENTRY_TOTAL && g_str_has_suffix(name, " Total");
        g_autofree char *stem =
            is_subtotal ? g_strndup(name, strlen(name) - strlen(" Total")) : NULL;
        const guint level =
            GPOINTER_TO_UINT(g_hash_table_lookup(tally->levels[v], is_subtotal ? stem : name));
        point.variables |= level > 0 ? jt_set_of(v) : 0;
        point.level[v] = (guint16)(MAX(level, 1) - 1);
    }
    return point;
}

static gboolean add_up(const Tally *tally, JtTable *counts, gboolean *is_impossible, GError **error)
{
    const JtImporter *importer = tally->importer;
    for (guint i = 0; i < importer->entries->len; i++) {
        const JtEntry *entry = entry_at(importer, i);
        if (tally->fates[i] != ENTRY_COUNTED)
            continue;
        const JtPoint point = locate(tally, i);
        const gsize cell = jt_space_index(&counts->space, counts->variables, &point);
        double value = 1;
        if (g_strcmp0(entry->amount, JT_IMPOSSIBLE_TEXT) == 0) {
            is_impossible[cell] = TRUE;
            continue;
        }
        if (entry->amount != NULL && !jt_amount_parse(entry->amount, importer->decimal, &value))
            return JT_REFUSE(error, _("“%s” on line %u is not a count."), entry->amount,
                             entry->line);
        if (value < 0 || value > 1e100)
            return JT_REFUSE(error,
                             value < 0 ? _("The count %s on line %u is negative.")
                                       : _("The count %s on line %u is too large."),
                             entry->amount, entry->line);
        counts->cells[cell] += value;
    }
    return TRUE;
}

/* A total that is not the sum of its cells may have been a level, or the table may be misread. */
static void check_totals(const Tally *tally, const JtTable *counts)
{
    const JtImporter *importer = tally->importer;
    gsize work = 0;
    for (guint i = 0; i < importer->entries->len && tally->n == importer->out->columns->len &&
                      work < MOST_CHECKED_TOTAL_CELLS;
         i++) {
        const JtEntry *entry = entry_at(importer, i);
        double stated = 0;
        if (tally->fates[i] != ENTRY_TOTAL ||
            !jt_amount_parse(entry->amount, importer->decimal, &stated))
            continue;
        const JtPoint point = locate(tally, i);
        g_autoptr(JtTable) margin = jt_table_margin(counts, point.variables);
        work += counts->n_cells;
        if (fabs(jt_table_at(margin, &point) - stated) > 1e-6 * fabs(stated)) {
            g_autofree char *sum = jt_number_format(jt_table_at(margin, &point), 10);
            jt_importer_note(importer,
                             _("Warning: line %u gives a total of %s, but its cells add up to %s. "
                               "If it is a level, rename it."),
                             entry->line, entry->amount, sum);
            return;
        }
    }
}

/* Says so if a variable looks like a slip of the typist's, or of the importer's. */
static void check_levels(const JtImporter *importer, const JtVariable *variable)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    gboolean are_numbers = TRUE;
    for (guint i = 0; i < variable->levels->len; i++) {
        const char *level = variable->levels->pdata[i];
        g_autofree char *plain = g_utf8_normalize(level, -1, G_NORMALIZE_NFKC);
        char *key =
            g_utf8_casefold(plain, (gssize)strlen(plain) - (g_str_has_suffix(plain, ".") ? 1 : 0));
        const char *twin = g_hash_table_lookup(seen, key);
        if (twin != NULL)
            jt_importer_note(importer,
                             _("Warning: “%s” and “%s” are two levels of “%s”, but look like one."),
                             twin, level, variable->name);
        g_hash_table_insert(seen, key, (char *)level);
        are_numbers &= jt_amount_is_plausible(level);
    }
    if (are_numbers && importer->layout != JT_LAYOUT_CROSSTAB && importer->out->columns->len > 1 &&
        2 * variable->levels->len > importer->entries->len + 1)
        jt_importer_note(importer,
                         _("Warning: “%s” has another number in nearly every row. If these are "
                           "counts, the layout is wrong."),
                         variable->name);
}

gboolean jt_importer_tally(JtImporter *importer, JtDocument *document, GError **error)
{
    if (importer->entries->len == 0)
        return JT_REFUSE(error, _("No row is left to count."));
    g_auto(Tally) tally = {.importer = importer,
                           .document = document,
                           .fates = g_new0(guint8, importer->entries->len)};
    if (!choose_variables(&tally, error) || !collect_levels(&tally, error) ||
        !settle_decimal(importer, error))
        return FALSE;
    for (guint v = 0; v < tally.n && importer->layout == JT_LAYOUT_CASES; v++)
        sort_numeric_levels(&tally, v);
    const JtSpace space = jt_document_space(document);
    if (!jt_space_check_size(&space, jt_set_below(tally.n), _("The table"), error))
        return FALSE;
    g_autoptr(JtTable) counts = jt_table_new(&space, jt_set_below(tally.n));
    g_autofree gboolean *is_impossible = g_new0(gboolean, counts->n_cells);
    if (!add_up(&tally, counts, is_impossible, error))
        return FALSE;
    check_totals(&tally, counts);
    for (guint v = 0; v < tally.n; v++)
        check_levels(importer, jt_document_variable(document, v));

    JtCells *cells = jt_cells_new(counts->n_cells, (JtCell){.value = 0});
    for (gsize i = 0; i < counts->n_cells; i++) {
        if (counts->cells[i] > 0 || is_impossible[i])
            jt_cells_set(cells, i,
                         counts->cells[i] > 0 ? (JtCell){.value = counts->cells[i]}
                                              : JT_CELL_IMPOSSIBLE);
    }
    const JtAxes axes = jt_axes_from_set(counts->variables);
    g_ptr_array_add(document->sheets,
                    jt_sheet_new("Counts", JT_SHEET_COUNTS, &axes, &(JtAxes){0}, cells));
    g_autofree char *total = jt_number_format(jt_table_total(counts), 10);
    g_autofree char *names = jt_document_describe_axes(document, &axes);
    jt_importer_note(importer, _("The table of %s has %zu cells and a total of %s."), names,
                     counts->n_cells, total);
    return TRUE;
}
