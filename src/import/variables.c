/* Which columns are variables. */
#include "import/importer.h"

enum {
    FEW_LEVELS = 20,
    SAMPLED_ENTRIES = 50000,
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

/* As a variable, remarks would leave out every row without one. A German "Note" is a number. */
static gboolean holds_remarks(const JtImporter *importer, guint column)
{
    if (!jt_names_remarks(jt_import_column(importer->out, column)->name))
        return FALSE;
    gboolean has_gaps = FALSE;
    gboolean has_words = FALSE;
    for (guint entry = 0; entry < importer->entries->len && !(has_gaps && has_words); entry++) {
        const char *label = jt_importer_label(importer, entry, column);
        has_gaps |= *label == '\0';
        has_words |= !jt_is_missing(label) && !jt_amount_is_plausible(label);
    }
    return has_gaps && has_words;
}

/* Identifiers and measurements have about a value for each row. */
static gboolean is_variable(const JtImporter *importer, guint column)
{
    const guint rows = importer->entries->len;
    const char *name = jt_import_column(importer->out, column)->name;
    if (importer->layout == JT_LAYOUT_CROSSTAB || importer->out->columns->len == 1)
        return TRUE;
    if (holds_remarks(importer, column))
        return FALSE;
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
        if (g_cancellable_set_error_if_cancelled(importer->options->cancellable, error))
            return FALSE;
        JtImportColumn *column = jt_import_column(out, i);
        column->is_kept =
            wanted != NULL ? g_strv_contains(wanted, column->name) : is_variable(importer, i);
        if (!column->is_kept)
            g_ptr_array_add(left_out, column->name);
    }
    g_autofree char *names = jt_quote_names(left_out);
    if (wanted == NULL && left_out->len > 0)
        jt_importer_note(importer,
                         ngettext("The column %s was left out: it is empty, or holds identifiers, "
                                  "measurements or remarks.",
                                  "The columns %s were left out: they are empty, or hold "
                                  "identifiers, measurements or remarks.",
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
