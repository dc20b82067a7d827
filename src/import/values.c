/* Reads the amounts of the entries, with one decimal mark for all. */
#include "import/importer.h"

static const double LARGEST_AMOUNT = 1e100;

static gboolean parse(const JtImporter *importer, const char *amount, JtDecimal decimal,
                      double *value)
{
    if (importer->out->source != JT_SOURCE_TEXT &&
        g_hash_table_contains(importer->records->numbers, amount))
        return jt_amount_parse(amount, JT_DECIMAL_POINT, value);
    return (importer->has_shares ? jt_share_parse : jt_amount_parse)(amount, decimal, value);
}

gboolean jt_importer_parse_amount(const JtImporter *importer, const char *amount, double *value)
{
    return parse(importer, amount, importer->decimal, value);
}

static gboolean refuse_ambiguous(const JtImporter *importer, const JtEntry *entry, GError **error)
{
    return JT_REFUSE(error,
                     JT_BY_SOURCE(importer,
                                  _("“%s” on line %u could be a decimal or a number of thousands. "
                                    "Choose the decimal mark."),
                                  _("“%s” on row %u of “%s” could be a decimal or a number of "
                                    "thousands. Choose the decimal mark."),
                                  _("“%s” on case %u could be a decimal or a number of thousands. "
                                    "Choose the decimal mark.")),
                     entry->amount, JT_PLACE(importer, entry->line));
}

/* A number that only one mark can read decides. Otherwise "1,234" needs the user. */
gboolean jt_importer_settle_decimal(JtImporter *importer, GError **error)
{
    const JtEntry *ambiguous = NULL;
    importer->decimal = importer->options->decimal;
    for (guint i = 0; i < importer->entries->len && importer->decimal == JT_DECIMAL_AUTO; i++) {
        const JtEntry *entry = jt_importer_entry(importer, i);
        if (entry->amount == NULL || strpbrk(entry->amount, ".,") == NULL)
            continue;
        double values[2] = {0};
        const gboolean by_point = parse(importer, entry->amount, JT_DECIMAL_POINT, &values[0]);
        const gboolean by_comma = parse(importer, entry->amount, JT_DECIMAL_COMMA, &values[1]);
        if (by_point != by_comma)
            importer->decimal = by_point ? JT_DECIMAL_POINT : JT_DECIMAL_COMMA;
        else if (by_point && values[0] != values[1] && ambiguous == NULL)
            ambiguous = entry;
    }
    /* Where commas separate the fields, the decimal mark is the point. */
    if (importer->decimal == JT_DECIMAL_AUTO && ambiguous != NULL &&
        importer->records->separator != ',')
        return refuse_ambiguous(importer, ambiguous, error);
    if (importer->decimal == JT_DECIMAL_COMMA)
        jt_importer_note(importer, _("The decimal mark is a comma."));
    else
        importer->decimal = JT_DECIMAL_POINT;
    return TRUE;
}

static gboolean refuse_unread(const JtImporter *importer, const JtEntry *entry, GError **error)
{
    if (importer->has_shares)
        return JT_REFUSE(error,
                         JT_BY_ROWS(importer, _("“%s” on line %u is not a number."),
                                    _("“%s” on row %u of “%s” is not a number.")),
                         entry->amount, JT_PLACE(importer, entry->line));
    if (jt_share_is_plausible(entry->amount) && importer->out->source != JT_SOURCE_STATISTICS)
        return JT_REFUSE(
            error,
            JT_BY_ROWS(
                importer, _("“%s” on line %u is not a count. Import the file as probabilities."),
                _("“%s” on row %u of “%s” is not a count. Import the file as probabilities.")),
            entry->amount, JT_PLACE(importer, entry->line));
    return JT_REFUSE(error,
                     JT_BY_SOURCE(importer, _("“%s” on line %u is not a count."),
                                  _("“%s” on row %u of “%s” is not a count."),
                                  _("“%s” on case %u is not a count.")),
                     entry->amount, JT_PLACE(importer, entry->line));
}

gboolean jt_importer_read_amount(const JtImporter *importer, const JtEntry *entry, double *value,
                                 GError **error)
{
    if (importer->out->source == JT_SOURCE_WORKBOOK &&
        g_hash_table_contains(importer->records->continued, entry->amount))
        return JT_REFUSE(
            error,
            _("The count %s on row %u of “%s” is merged with the row above. Split the cell."),
            entry->amount, JT_PLACE(importer, entry->line));
    if (!jt_importer_parse_amount(importer, entry->amount, value))
        return refuse_unread(importer, entry, error);
    if (*value < 0)
        return JT_REFUSE(error,
                         JT_BY_SOURCE(importer, _("The count %s on line %u is negative."),
                                      _("The count %s on row %u of “%s” is negative."),
                                      _("The count %s on case %u is negative.")),
                         entry->amount, JT_PLACE(importer, entry->line));
    return *value <= LARGEST_AMOUNT ||
           JT_REFUSE(error,
                     JT_BY_SOURCE(importer, _("The count %s on line %u is too large."),
                                  _("The count %s on row %u of “%s” is too large."),
                                  _("The count %s on case %u is too large.")),
                     entry->amount, JT_PLACE(importer, entry->line));
}
