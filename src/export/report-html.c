#include "export/image.h"
#include "export/report.h"

static const char STYLE[] =
    "body { font: 16px/1.45 sans-serif; color: #222; max-width: 52em; margin: 2em auto; padding: 0 "
    "1em }\n"
    "h2 { margin-top: 2em; border-bottom: 1px solid #ccc }\n"
    "h3 { font-size: 1em; margin: 1.5em 0 .4em }\n"
    "p { white-space: pre-line }\n"
    ".answer, .warning { padding: .6em .9em; border-radius: 6px; background: #e6eefa }\n"
    ".warning { background: #fbf0d5 }\n"
    ".caption { color: #555; font-size: .88em; margin-top: .3em }\n"
    "img { max-width: 100%; margin-top: 1em }\n"
    "div { overflow-x: auto }\n"
    "table { border-collapse: collapse; font-size: .92em; border: solid #999; border-width: 1px 0 "
    "}\n"
    "thead { border-bottom: 1px solid #999 }\n"
    "th, td { padding: .15em .7em; text-align: left; vertical-align: top }\n"
    ".number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }\n";

static void append_element(GString *out, const char *tag, const char *class, const char *text)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    g_string_append_printf(out, "<%s%s%s%s>%s</%s>", tag, class != NULL ? " class=\"" : "",
                           class != NULL ? class : "", class != NULL ? "\"" : "", escaped, tag);
}

static void append_listing(GString *out, const JtListing *listing)
{
    g_string_append(out, listing->n_headings > 0 ? "<div><table><thead>\n" : "<div><table>\n");
    for (guint row = 0; row < jt_listing_count_rows(listing); row++) {
        g_string_append(out, "<tr>");
        for (guint column = 0; column < listing->n_columns; column++)
            append_element(out, row < listing->n_headings ? "th" : "td",
                           jt_listing_is_text(listing, column) ? NULL : "number",
                           jt_listing_at(listing, row, column));
        g_string_append(out, row + 1 == listing->n_headings ? "</tr></thead>\n" : "</tr>\n");
    }
    g_string_append(out, "</table></div>");
}

/* Each plot is an image of its own, since Cairo gives the glyphs of every one the same names. */
static gboolean append_plot(GString *out, const JtPlot *plot, GError **error)
{
    g_autoptr(GBytes) image = jt_image_render(plot, JT_IMAGE_SVG, error);
    if (image == NULL)
        return FALSE;
    g_autofree char *data = g_base64_encode(g_bytes_get_data(image, NULL), g_bytes_get_size(image));
    g_autofree char *title = g_markup_escape_text(plot->title, -1);
    g_string_append_printf(out, "<img alt=\"%s\" src=\"data:image/svg+xml;base64,%s\">", title,
                           data);
    return TRUE;
}

GBytes *jt_report_render_html(const GArray *pieces, GError **error)
{
    static const char *const elements[][2] = {
        [JT_PIECE_TITLE] = {"h1", NULL},      [JT_PIECE_SECTION] = {"h2", NULL},
        [JT_PIECE_HEADING] = {"h3", NULL},    [JT_PIECE_ANSWER] = {"p", "answer"},
        [JT_PIECE_PARAGRAPH] = {"p", NULL},   [JT_PIECE_WARNING] = {"p", "warning"},
        [JT_PIECE_CAPTION] = {"p", "caption"}};
    g_autoptr(GString) out =
        g_string_new("<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n"
                     "<meta name=\"viewport\" content=\"width=device-width\">\n");
    append_element(out, "title", NULL, g_array_index(pieces, JtReportPiece, 0).text);
    g_string_append_printf(out, "\n<style>\n%s</style>\n</head>\n<body>\n", STYLE);
    for (guint i = 0; i < pieces->len; i++) {
        const JtReportPiece *piece = &g_array_index(pieces, JtReportPiece, i);
        if (piece->kind == JT_PIECE_LISTING)
            append_listing(out, piece->listing);
        else if (piece->kind != JT_PIECE_PLOT)
            append_element(out, elements[piece->kind][0], elements[piece->kind][1], piece->text);
        else if (!append_plot(out, piece->plot, error))
            return NULL;
        g_string_append_c(out, '\n');
    }
    g_string_append(out, "</body>\n</html>\n");
    return g_string_free_to_bytes(g_steal_pointer(&out));
}
