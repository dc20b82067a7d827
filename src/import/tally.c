/* Adds the entries up into a table. */
#include "import/importer.h"

#include "base/number.h"

enum {
    MOST_CHECKED_TOTAL_CELLS = 100000000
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
    /* Each label is looked up once. That gives its place in the order of first appearance, which
     * `ranks` turns into its level. */
    guint16 *places; /* n for each entry */
    guint16 *ranks[JT_MAX_VARIABLES];
    JtSums sums;
} Tally;

static void clear_tally(Tally *tally)
{
    for (guint v = 0; v < tally->n; v++) {
        g_hash_table_unref(tally->levels[v]);
        g_free(tally->ranks[v]);
    }
    g_free(tally->fates);
    g_free(tally->places);
    g_clear_pointer(&tally->sums.amounts, jt_table_unref);
    g_free(tally->sums.is_impossible);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tally, clear_tally)

static void add_variables(Tally *tally)
{
    const JtImport *out = tally->importer->out;
    for (guint column = 0; column < out->columns->len; column++) {
        if (!jt_import_column(out, column)->is_kept)
            continue;
        tally->columns[tally->n] = column;
        tally->levels[tally->n++] = g_hash_table_new(g_str_hash, g_str_equal);
        g_ptr_array_add(tally->document->variables,
                        jt_variable_new(jt_import_column(out, column)->name));
    }
    tally->fates = g_new0(guint8, tally->importer->entries->len);
    tally->places = g_new0(guint16, MAX((gsize)tally->importer->entries->len * tally->n, 1));
}

static const char *level_name(const Tally *tally, guint entry, guint v)
{
    const char *label = jt_importer_label(tally->importer, entry, tally->columns[v]);
    return tally->importer->options->keeps_missing && jt_importer_is_missing(tally->importer, label)
               ? JT_MISSING_LEVEL
               : label;
}

static Fate judge(const Tally *tally, guint entry)
{
    const JtImporter *importer = tally->importer;
    const char *amount = jt_importer_entry(importer, entry)->amount;
    const gboolean may_be_total = amount != NULL && importer->out->source != JT_SOURCE_STATISTICS;
    for (guint column = 0; column < importer->out->columns->len && may_be_total; column++) {
        if (jt_is_total(jt_importer_label(importer, entry, column)))
            return ENTRY_TOTAL;
    }
    for (guint v = 0; v < tally->n && !importer->options->keeps_missing; v++) {
        if (jt_importer_is_missing(importer, jt_importer_label(importer, entry, tally->columns[v])))
            return ENTRY_MISSING;
    }
    return amount != NULL && jt_is_missing(amount) ? ENTRY_MISSING : ENTRY_COUNTED;
}

static gboolean place_labels(const Tally *tally, guint entry, GError **error)
{
    for (guint v = 0; v < tally->n; v++) {
        const char *name = level_name(tally, entry, v);
        guint place = GPOINTER_TO_UINT(g_hash_table_lookup(tally->levels[v], name));
        if (place == 0) {
            const JtVariable *variable = jt_document_variable(tally->document, v);
            if (variable->levels->len == JT_MAX_LEVELS)
                return JT_REFUSE(error, _("The column “%s” has more than %d levels. Leave it out."),
                                 variable->name, JT_MAX_LEVELS);
            if (!jt_check_label_length(name, error))
                return FALSE;
            g_ptr_array_add(variable->levels, g_strdup(name));
            place = variable->levels->len;
            g_hash_table_insert(tally->levels[v], (char *)name, GUINT_TO_POINTER(place));
        }
        tally->places[(gsize)entry * tally->n + v] = (guint16)(place - 1);
    }
    return TRUE;
}

static gboolean refuse_emptiness(const Tally *tally, GError **error)
{
    const JtImporter *importer = tally->importer;
    for (guint v = 0; v < tally->n && !importer->options->keeps_missing; v++) {
        guint entry = 0;
        while (
            entry < importer->entries->len &&
            jt_importer_is_missing(importer, jt_importer_label(importer, entry, tally->columns[v])))
            entry++;
        if (entry == importer->entries->len)
            return JT_REFUSE(error,
                             _("No row is left to count, because “%s” has no labels. Check the "
                               "headings, or leave it out."),
                             jt_document_variable(tally->document, v)->name);
    }
    return JT_REFUSE(error, _("No row is left to count: each is a total, or has a missing value."));
}

static gboolean collect_levels(const Tally *tally, GError **error)
{
    const JtImporter *importer = tally->importer;
    guint counts[3] = {0};
    guint first_missing = 0;
    for (guint entry = 0; entry < importer->entries->len; entry++) {
        if (jt_stops_at(entry, importer->options->cancellable)) {
            g_cancellable_set_error_if_cancelled(importer->options->cancellable, error);
            return FALSE;
        }
        const Fate fate = judge(tally, entry);
        tally->fates[entry] = (guint8)fate;
        if (counts[fate]++ == 0 && fate == ENTRY_MISSING)
            first_missing = jt_importer_entry(importer, entry)->line;
        if (fate == ENTRY_COUNTED && !place_labels(tally, entry, error))
            return FALSE;
    }
    if (counts[ENTRY_TOTAL] > 0)
        jt_importer_note(importer, _("Totals left out: %u."), counts[ENTRY_TOTAL]);
    if (counts[ENTRY_MISSING] > 0)
        jt_importer_note(
            importer,
            JT_BY_SOURCE(importer, _("Left out for a missing value: %u, the first on line %u."),
                         _("Left out for a missing value: %u, the first on row %u of “%s”."),
                         _("Left out for a missing value: %u, the first on case %u.")),
            counts[ENTRY_MISSING], JT_PLACE(importer, first_missing));
    return counts[ENTRY_COUNTED] > 0 || refuse_emptiness(tally, error);
}

static void rank_levels(Tally *tally, guint v)
{
    const JtVariable *variable = jt_document_variable(tally->document, v);
    jt_importer_sort_levels(tally->importer, variable);
    tally->ranks[v] = g_new(guint16, variable->levels->len);
    for (guint level = 0; level < variable->levels->len; level++) {
        char *name = variable->levels->pdata[level];
        const guint place = GPOINTER_TO_UINT(g_hash_table_lookup(tally->levels[v], name));
        tally->ranks[v][place - 1] = (guint16)level;
        g_hash_table_insert(tally->levels[v], name, GUINT_TO_POINTER(level + 1));
    }
}

static gboolean read_amount(Tally *tally, const JtEntry *entry, double *value, GError **error)
{
    if (tally->importer->has_shares) {
        const JtNotation notation = jt_amount_notation(entry->amount);
        tally->sums.has_percentages |= notation == JT_NOTATION_PERCENTAGE;
        tally->sums.has_fractions |= notation == JT_NOTATION_FRACTION;
    }
    return jt_importer_read_amount(tally->importer, entry, value, error);
}

static gboolean add_up(Tally *tally, GError **error)
{
    const JtImporter *importer = tally->importer;
    JtTable *amounts = tally->sums.amounts;
    for (guint i = 0; i < importer->entries->len; i++) {
        const JtEntry *entry = jt_importer_entry(importer, i);
        if (tally->fates[i] != ENTRY_COUNTED)
            continue;
        gsize cell = 0;
        for (guint v = 0; v < tally->n; v++)
            cell = cell * amounts->space.levels[v] +
                   tally->ranks[v][tally->places[(gsize)i * tally->n + v]];
        double value = 1;
        if (entry->amount != NULL && g_str_equal(entry->amount, JT_IMPOSSIBLE_TEXT))
            tally->sums.is_impossible[cell] = TRUE;
        else if (entry->amount == NULL || read_amount(tally, entry, &value, error))
            amounts->cells[cell] += value;
        else
            return FALSE;
    }
    return TRUE;
}

/* The variables that a total sums over are left unset. */
static JtPoint locate_total(const Tally *tally, guint entry)
{
    JtPoint point = {0};
    for (guint v = 0; v < tally->n; v++) {
        const char *name = level_name(tally, entry, v);
        g_autofree char *stem = g_strndup(
            name, strlen(name) - (g_str_has_suffix(name, " Total") ? strlen(" Total") : 0));
        const guint level = GPOINTER_TO_UINT(g_hash_table_lookup(tally->levels[v], stem));
        point.variables |= level > 0 ? jt_set_of(v) : 0;
        point.level[v] = (guint16)(MAX(level, 1) - 1);
    }
    return point;
}

/* A total that is not the sum of its cells may have been a level, or the table may be misread. */
static void check_totals(const Tally *tally)
{
    const JtImporter *importer = tally->importer;
    const JtTable *counts = tally->sums.amounts;
    gsize work = 0;
    for (guint i = 0; i < importer->entries->len && tally->n == importer->out->columns->len &&
                      work < MOST_CHECKED_TOTAL_CELLS;
         i++) {
        const JtEntry *entry = jt_importer_entry(importer, i);
        double stated = 0;
        if (tally->fates[i] != ENTRY_TOTAL ||
            !jt_importer_parse_amount(importer, entry->amount, &stated))
            continue;
        const JtPoint point = locate_total(tally, i);
        g_autoptr(JtTable) margin = jt_table_margin(counts, point.variables);
        work += counts->n_cells;
        if (fabs(jt_table_at(margin, &point) - stated) > 1e-6 * fabs(stated)) {
            g_autofree char *sum = jt_number_format(jt_table_at(margin, &point), 10);
            jt_importer_warn(importer,
                             JT_BY_ROWS(importer,
                                        _("The cells add up to %s, but their total is %s on line "
                                          "%u. If that is a level, rename it."),
                                        _("The cells add up to %s, but their total is %s on row %u "
                                          "of “%s”. If that is a level, rename it.")),
                             sum, entry->amount, JT_PLACE(importer, entry->line));
            return;
        }
    }
}

static void add_counts(const Tally *tally)
{
    const JtTable *counts = tally->sums.amounts;
    JtCells *cells = jt_cells_new(counts->n_cells, (JtCell){.value = 0});
    for (gsize i = 0; i < counts->n_cells; i++) {
        if (counts->cells[i] > 0 || tally->sums.is_impossible[i])
            jt_cells_set(cells, i,
                         counts->cells[i] > 0 ? (JtCell){.value = counts->cells[i]}
                                              : JT_CELL_IMPOSSIBLE);
    }
    const JtAxes axes = jt_axes_from_set(counts->variables);
    g_ptr_array_add(tally->document->sheets,
                    jt_sheet_new("Counts", JT_SHEET_COUNTS, &axes, &(JtAxes){0}, cells));
    g_autofree char *total = jt_number_format(jt_table_total(counts), 10);
    g_autofree char *names = jt_document_describe_axes(tally->document, &axes);
    jt_importer_note(tally->importer,
                     ngettext("The table of %s has %zu cell and a total of %s.",
                              "The table of %s has %zu cells and a total of %s.", counts->n_cells),
                     names, counts->n_cells, total);
}

gboolean jt_importer_tally(JtImporter *importer, JtDocument *document, GError **error)
{
    g_auto(Tally) tally = {.importer = importer, .document = document};
    add_variables(&tally);
    if (!collect_levels(&tally, error) || !jt_importer_settle_decimal(importer, error))
        return FALSE;
    for (guint v = 0; v < tally.n; v++)
        rank_levels(&tally, v);
    const JtSpace space = jt_document_space(document);
    if (!jt_space_check_size(&space, jt_set_below(tally.n), _("The table"), error))
        return FALSE;
    tally.sums.amounts = jt_table_new(&space, jt_set_below(tally.n));
    tally.sums.is_impossible = g_new0(guint8, tally.sums.amounts->n_cells);
    if (!add_up(&tally, error))
        return FALSE;
    for (guint v = 0; v < tally.n; v++)
        jt_importer_check_levels(importer, jt_document_variable(document, v));
    if (!jt_importer_try_probabilities(importer, &tally.sums, document, error))
        return FALSE;
    /* Conditional probabilities do not add up along both sides, so only counts are checked. */
    if (importer->out->kind == JT_SHEET_COUNTS) {
        check_totals(&tally);
        add_counts(&tally);
    }
    return TRUE;
}
