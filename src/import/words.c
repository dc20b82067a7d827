/* What headings and labels say of their columns and rows. */
#include "import/importer.h"

static gboolean is_one_of(const char *text, const char *const *words)
{
    /* Unlike lowering, folding is the same in every locale. */
    g_autofree char *lower = g_utf8_casefold(text, -1);
    return g_strv_contains(words, lower);
}

gboolean jt_names_weight(const char *heading)
{
    static const char *const words[] = {"weight", "weights", "wt", "gewicht", NULL};
    return is_one_of(heading, words);
}

gboolean jt_names_count(const char *heading)
{
    static const char *const words[] = {"count",      "counts",   "freq",       "freq.",  "_freq",
                                        "frequency",  "n",        "cases",      "antal",  "anzahl",
                                        "häufigkeit", "effectif", "frecuencia", "aantal", NULL};
    return is_one_of(heading, words) || jt_names_weight(heading);
}

gboolean jt_names_probability(const char *heading)
{
    static const char *const words[] = {"probability", "prob",  "proportion", "percent",
                                        "percentage",  "share", "%",          NULL};
    return is_one_of(heading, words);
}

gboolean jt_names_percentages(const char *heading)
{
    static const char *const words[] = {"%", "(%)", "[%]", "in %", "percent", "prozent", NULL};
    return is_one_of(heading, words);
}

gboolean jt_names_units(const char *label)
{
    static const char *const words[] = {"unit", "units", "einheit", "enhed", NULL};
    return is_one_of(label, words);
}

gboolean jt_names_remarks(const char *heading)
{
    static const char *const words[] = {
        "remark",    "remarks",     "note",      "notes",       "footnote",  "comment", "comments",
        "bemerkung", "bemerkungen", "anmerkung", "anmerkungen", "kommentar", NULL};
    return is_one_of(heading, words);
}

gboolean jt_names_identifier(const char *heading)
{
    return g_regex_match_simple("^(|#|no\\.?|nr\\.?|row|index|obs|case|name|unnamed: 0|(.*[ "
                                "_.])?id|(case|subject|respondent|person|patient|user)id)$",
                                heading, G_REGEX_CASELESS, 0);
}

gboolean jt_is_total(const char *label)
{
    static const char *const words[] = {"total", "totals",    "grand total", "subtotal",
                                        "sum",   "all",       "gesamt",      "gesamtergebnis",
                                        "summe", "insgesamt", "i alt",       "totaal"};
    /* This runs for every label of a weighted file, so the first letter is tried first. */
    const char first = (char)(*label | ('a' - 'A'));
    const gboolean may_match =
        first == 't' || first == 'g' || first == 's' || first == 'a' || first == 'i';
    for (gsize i = 0; i < G_N_ELEMENTS(words) && may_match; i++) {
        if (first == *words[i] && g_ascii_strcasecmp(label, words[i]) == 0)
            return TRUE;
    }
    const char *last_word = strrchr(label, ' ');
    return last_word != NULL && g_str_equal(last_word, " Total");
}
