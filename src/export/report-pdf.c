#include "export/image.h"
#include "export/report.h"
#include "plot/draw.h"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

/* A4, in points. */
static const double PAGE_WIDTH = 595;
static const double PAGE_HEIGHT = 842;
static const double MARGIN = 56;
static const double WIDTH = PAGE_WIDTH - 2 * MARGIN;
static const double BOTTOM = PAGE_HEIGHT - MARGIN;

static const double GAP = 12; /* between columns */
static const double TABLE_SIZE = 8.5;
static const double PLOT_SCALE = 0.68;
static const double PADDING = 6;

typedef struct {
    double size;
    double before;
    double grey;
    gboolean is_bold;
    guint32 background; /* 0 for none */
} Style;

static const Style STYLES[] = {[JT_PIECE_TITLE] = {20, 0, 0.1, TRUE, 0},
                               [JT_PIECE_SECTION] = {14, 24, 0.1, TRUE, 0},
                               [JT_PIECE_HEADING] = {10, 13, 0.1, TRUE, 0},
                               [JT_PIECE_ANSWER] = {10, 6, 0.1, FALSE, 0xe6eefa},
                               [JT_PIECE_PARAGRAPH] = {9.5, 6, 0.1, FALSE, 0},
                               [JT_PIECE_WARNING] = {9.5, 6, 0.1, FALSE, 0xfbf0d5},
                               [JT_PIECE_CAPTION] = {8, 3, 0.35, FALSE, 0}};

typedef struct {
    cairo_t *cr;
    PangoLayout *layout;
    double y;
    guint page;
} Writer;

/* A `width` of 0 is any. Returns the size of the text. */
static JtPlotPoint set_text(const Writer *writer, const char *text, double size, gboolean is_bold,
                            double width)
{
    PangoFontDescription *font = pango_font_description_from_string("Sans");
    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    pango_font_description_set_weight(font, is_bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(writer->layout, font);
    pango_font_description_free(font);
    pango_layout_set_width(writer->layout, width > 0 ? (int)(width * PANGO_SCALE) : -1);
    pango_layout_set_text(writer->layout, text, -1);
    int extent[2] = {0};
    pango_layout_get_size(writer->layout, &extent[0], &extent[1]);
    return (JtPlotPoint){(double)extent[0] / PANGO_SCALE, (double)extent[1] / PANGO_SCALE};
}

static void show_text(const Writer *writer, double x, double y, double grey)
{
    cairo_set_source_rgb(writer->cr, grey, grey, grey);
    cairo_move_to(writer->cr, x, y);
    pango_cairo_show_layout(writer->cr, writer->layout);
}

static void end_page(Writer *writer)
{
    PangoLayout *own = writer->layout;
    g_autoptr(PangoLayout) footer = pango_layout_copy(own);
    writer->layout = footer;
    g_autofree char *number = g_strdup_printf("%u", ++writer->page);
    show_text(writer, (PAGE_WIDTH - set_text(writer, number, 8, FALSE, 0).x) / 2, BOTTOM + 22,
              0.35);
    writer->layout = own;
    cairo_show_page(writer->cr);
    writer->y = MARGIN;
}

/* Returns whether that took a new page. */
static gboolean make_room(Writer *writer, double before, double height)
{
    const gboolean is_full = writer->y > MARGIN && writer->y + before + height > BOTTOM;
    if (is_full)
        end_page(writer);
    writer->y += writer->y > MARGIN ? before : 0;
    return is_full;
}

/* Line by line, so that a long note can pass a page's end. `following` stays with it. */
static void write_text(Writer *writer, const JtReportPiece *piece, double following)
{
    const Style style = STYLES[piece->kind];
    const double padding = style.background != 0 ? PADDING : 0;
    const double height =
        set_text(writer, piece->text, style.size, style.is_bold, WIDTH - 2 * padding).y;
    make_room(writer, style.before, fmin(height + 2 * padding, 200) + following);
    if (style.background != 0) {
        cairo_set_source_rgb(writer->cr, (style.background >> 16) / 255.0,
                             (style.background >> 8 & 255) / 255.0,
                             (style.background & 255) / 255.0);
        cairo_rectangle(writer->cr, MARGIN, writer->y, WIDTH,
                        fmin(height + 2 * padding, BOTTOM - writer->y));
        cairo_fill(writer->cr);
    }
    writer->y += padding;
    const double line_height = height / pango_layout_get_line_count(writer->layout);
    for (GSList *line = pango_layout_get_lines_readonly(writer->layout); line != NULL;
         line = line->next) {
        make_room(writer, 0, line_height);
        cairo_set_source_rgb(writer->cr, style.grey, style.grey, style.grey);
        cairo_move_to(writer->cr, MARGIN + padding, writer->y + 0.8 * line_height);
        pango_cairo_show_layout_line(writer->cr, line->data);
        writer->y += line_height;
    }
    writer->y += padding;
}

/* Some columns of a listing, side by side. */
typedef struct {
    const JtListing *listing;
    guint n;
    guint columns[JT_MAX_VARIABLES + JT_MOST_LISTED_COLUMNS];
    double widths[JT_MAX_VARIABLES + JT_MOST_LISTED_COLUMNS];
    double width;
} Block;

static void draw_rule(const Writer *writer, const Block *block)
{
    cairo_set_source_rgb(writer->cr, 0.55, 0.55, 0.55);
    cairo_rectangle(writer->cr, MARGIN, writer->y, block->width, 0.5);
    cairo_fill(writer->cr);
}

/* Returns the row's height. */
static double set_row(const Writer *writer, const Block *block, guint row, gboolean shows)
{
    double height = 0;
    double x = MARGIN + GAP / 2;
    for (guint k = 0; k < block->n; k++) {
        const JtPlotPoint size =
            set_text(writer, jt_listing_at(block->listing, row, block->columns[k]), TABLE_SIZE,
                     row < block->listing->n_headings, block->widths[k] + 1);
        const gboolean is_text = jt_listing_is_text(block->listing, block->columns[k]);
        if (shows)
            show_text(writer, x + (is_text ? 0 : block->widths[k] - size.x), writer->y + 1.5, 0.1);
        height = fmax(height, size.y);
        x += block->widths[k] + GAP;
    }
    return height + 3;
}

static void write_headings(Writer *writer, const Block *block)
{
    draw_rule(writer, block);
    for (guint row = 0; row < block->listing->n_headings; row++)
        writer->y += set_row(writer, block, row, TRUE);
    draw_rule(writer, block);
}

static void write_block(Writer *writer, const Block *block)
{
    make_room(writer, 4, 50);
    write_headings(writer, block);
    for (guint row = block->listing->n_headings; row < jt_listing_count_rows(block->listing);
         row++) {
        if (make_room(writer, 0, set_row(writer, block, row, FALSE)))
            write_headings(writer, block);
        writer->y += set_row(writer, block, row, TRUE);
    }
    draw_rule(writer, block);
    writer->y += 2;
}

/* Wraps the widest texts until the table fits, though never into slivers. */
static void measure_columns(const Writer *writer, const JtListing *listing, double *widths)
{
    for (guint column = 0; column < listing->n_columns; column++) {
        for (guint row = 0; row < jt_listing_count_rows(listing); row++) {
            const gboolean is_heading = row < listing->n_headings;
            widths[column] =
                fmax(widths[column], set_text(writer, jt_listing_at(listing, row, column),
                                              TABLE_SIZE, is_heading, is_heading ? 70 : 0)
                                         .x);
        }
    }
    for (int cap = (int)WIDTH; cap >= 75; cap -= 5) {
        double total = 0;
        for (guint column = 0; column < listing->n_columns; column++)
            total += GAP + (widths[column] = fmin(widths[column], cap));
        if (total <= WIDTH)
            return;
    }
}

static void add_column(Block *block, guint column, const double *widths)
{
    block->columns[block->n] = column;
    block->widths[block->n++] = widths[column];
    block->width += widths[column] + GAP;
}

/* What is still too wide goes on in further blocks, each with the leading labels again. */
static void write_listing(Writer *writer, const JtListing *listing)
{
    g_autofree double *widths = g_new0(double, listing->n_columns);
    measure_columns(writer, listing, widths);
    Block labels = {.listing = listing};
    while (labels.n + 1 < listing->n_columns &&
           (labels.n == 0 || jt_listing_is_text(listing, labels.n)) &&
           labels.width + widths[labels.n] + GAP < 0.8 * WIDTH)
        add_column(&labels, labels.n, widths);
    for (guint column = labels.n; column < listing->n_columns;) {
        Block block = labels;
        do
            add_column(&block, column++, widths);
        while (column < listing->n_columns && block.width + widths[column] + GAP <= WIDTH + 0.01);
        write_block(writer, &block);
    }
}

static double plot_height(const JtPlot *plot)
{
    return fmin(PLOT_SCALE * jt_plot_natural_height(plot, 560), BOTTOM - MARGIN - 40);
}

static void write_plot(Writer *writer, const JtPlot *plot)
{
    const double height = plot_height(plot);
    make_room(writer, 10, height + 25);
    cairo_save(writer->cr);
    cairo_translate(writer->cr, MARGIN - 8, writer->y);
    cairo_scale(writer->cr, PLOT_SCALE, PLOT_SCALE);
    cairo_new_path(writer->cr);
    jt_plot_draw(plot, writer->cr, (WIDTH + 16) / PLOT_SCALE, height / PLOT_SCALE,
                 &(JtPlotStyle){0});
    cairo_restore(writer->cr);
    writer->y += height;
}

/* The room that a heading needs below it, so that it never ends a page. A short table stays whole.
 */
static double room_after(const GArray *pieces, guint position)
{
    const JtReportPiece *piece = &g_array_index(pieces, JtReportPiece, position);
    if (piece->kind == JT_PIECE_SECTION)
        return 110;
    if (piece->kind != JT_PIECE_HEADING)
        return 0;
    const guint rows = jt_listing_count_rows(piece[1].listing);
    return rows <= 14 ? 40 + 14.0 * rows : 90;
}

GBytes *jt_report_render_pdf(const GArray *pieces, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(jt_image_collect, bytes, PAGE_WIDTH, PAGE_HEIGHT);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE,
                                   g_array_index(pieces, JtReportPiece, 0).text);
    Writer writer = {.cr = cairo_create(surface), .y = MARGIN};
    g_autoptr(PangoLayout) layout = writer.layout = pango_cairo_create_layout(writer.cr);
    pango_context_set_round_glyph_positions(pango_layout_get_context(layout), FALSE);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    for (guint i = 0; i < pieces->len; i++) {
        const JtReportPiece *piece = &g_array_index(pieces, JtReportPiece, i);
        if (piece->kind == JT_PIECE_LISTING)
            write_listing(&writer, piece->listing);
        else if (piece->kind == JT_PIECE_PLOT)
            write_plot(&writer, piece->plot);
        else
            write_text(&writer, piece, room_after(pieces, i));
    }
    end_page(&writer);
    cairo_status_t status = cairo_status(writer.cr);
    cairo_destroy(writer.cr);
    cairo_surface_finish(surface);
    status = status != CAIRO_STATUS_SUCCESS ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS) {
        g_set_error(error, JT_ERROR, JT_ERROR_INVALID, _("The report could not be drawn: %s."),
                    cairo_status_to_string(status));
        return NULL;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}
