#include "export/listing.h"

/* What plain LaTeX would act on, or cannot read. */
static const char *const LATEX[][2] = {{"\\", "\\textbackslash{}"},
                                       {"{", "\\{"},
                                       {"}", "\\}"},
                                       {"$", "\\$"},
                                       {"&", "\\&"},
                                       {"#", "\\#"},
                                       {"%", "\\%"},
                                       {"_", "\\_"},
                                       {"^", "\\textasciicircum{}"},
                                       {"~", "\\textasciitilde{}"},
                                       {"<", "\\textless{}"},
                                       {">", "\\textgreater{}"},
                                       {"|", "\\textbar{}"},
                                       {"[", "{[}"},
                                       {"]", "{]}"},
                                       {"*", "{*}"},
                                       {"`", "\\textasciigrave{}"},
                                       {"−", "$-$"},
                                       {"×", "$\\times$"},
                                       {"∞", "$\\infty$"},
                                       {"→", "$\\rightarrow$"},
                                       {"↔", "$\\leftrightarrow$"},
                                       {"·", "$\\cdot$"},
                                       {"±", "$\\pm$"},
                                       {"α", "$\\alpha$"},
                                       {"γ", "$\\gamma$"},
                                       {"θ", "$\\theta$"},
                                       {"λ", "$\\lambda$"},
                                       {"ξ", "$\\xi$"},
                                       {"χ", "$\\chi$"},
                                       {"ε", "$\\varepsilon$"},
                                       {"Δ", "$\\Delta$"},
                                       {"Π", "$\\Pi$"},
                                       {"Σ", "$\\Sigma$"},
                                       {"⁻", "$^-$"},
                                       {"⁰", "$^0$"},
                                       {"¹", "$^1$"},
                                       {"²", "$^2$"},
                                       {"³", "$^3$"},
                                       {"⁴", "$^4$"},
                                       {"⁵", "$^5$"},
                                       {"⁶", "$^6$"},
                                       {"⁷", "$^7$"},
                                       {"⁸", "$^8$"},
                                       {"⁹", "$^9$"}};

static void append_latex(GString *out, const char *text, gboolean is_number)
{
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        gsize i = 0;
        while (i < G_N_ELEMENTS(LATEX) && !g_str_has_prefix(at, LATEX[i][0]))
            i++;
        if (i < G_N_ELEMENTS(LATEX))
            g_string_append(out, LATEX[i][1]);
        else if (*at == '-')
            g_string_append(out, is_number ? "$-$" : at[1] == '-' ? "-{}" : "-");
        else
            g_string_append_len(out, at, g_utf8_next_char(at) - at);
    }
}

char *jt_listing_to_latex(const JtListing *listing)
{
    GString *out = g_string_new("\\begin{tabular}{");
    for (guint column = 0; column < listing->n_columns; column++)
        g_string_append_c(out, jt_listing_is_text(listing, column) ? 'l' : 'r');
    g_string_append(out, "}\n\\hline\n");
    for (guint row = 0; row < jt_listing_count_rows(listing); row++) {
        for (guint column = 0; column < listing->n_columns; column++) {
            append_latex(out, jt_listing_at(listing, row, column),
                         row >= listing->n_headings && !jt_listing_is_text(listing, column));
            g_string_append(out, column + 1 < listing->n_columns ? " & " : " \\\\\n");
        }
        if (row + 1 == listing->n_headings)
            g_string_append(out, "\\hline\n");
    }
    return g_string_free(g_string_append(out, "\\hline\n\\end{tabular}\n"), FALSE);
}

static void append_markdown(GString *out, const char *text)
{
    for (const char *at = text; *at != '\0'; at++) {
        /* A colon, an at sign or the point of "www." would let some readers make a link. */
        if (strchr("\\`*_[]<>|~&$:@", *at) != NULL ||
            (*at == '.' && at > text && g_ascii_tolower(at[-1]) == 'w'))
            g_string_append_c(out, '\\');
        g_string_append_c(out, *at);
    }
}

/* Markdown has one row of headings, so several are joined. */
char *jt_listing_to_markdown(const JtListing *listing)
{
    GString *out = g_string_new("|");
    for (guint column = 0; column < listing->n_columns; column++) {
        for (guint row = 0; row < listing->n_headings; row++) {
            g_string_append(out, *jt_listing_at(listing, row, column) != '\0' ? " " : "");
            append_markdown(out, jt_listing_at(listing, row, column));
        }
        g_string_append(out, " |");
    }
    g_string_append(out, "\n|");
    for (guint column = 0; column < listing->n_columns; column++)
        g_string_append(out, jt_listing_is_text(listing, column) ? " --- |" : " ---: |");
    for (guint row = listing->n_headings; row < jt_listing_count_rows(listing); row++) {
        g_string_append(out, "\n|");
        for (guint column = 0; column < listing->n_columns; column++) {
            append_markdown(g_string_append_c(out, ' '), jt_listing_at(listing, row, column));
            g_string_append(out, " |");
        }
    }
    return g_string_free(g_string_append_c(out, '\n'), FALSE);
}
