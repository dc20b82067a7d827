#include "gui/grid/private.h"

#include <adwaita.h>

typedef enum {
    INK,
    ACCENT,
    GOOD,
    NEARLY,
    BAD,
    NEGATIVE,
} Colour;

typedef struct {
    JtGrid *grid;
    cairo_t *cr;
    PangoLayout *text;
    gboolean is_dark;
    double line_opacity;
    graphene_rect_t body; /* where cells are drawn */
    JtGridPlace first;    /* the cells in view */
    JtGridPlace last;
} Painter;

typedef struct {
    double align;
    gboolean is_bold;
    Colour colour;
    double opacity;
} TextStyle;

static void set_colour(const Painter *painter, Colour colour, double opacity)
{
    static const guint32 colours[][2] = {
        [INK] = {0x202020, 0xffffff},  [ACCENT] = {0x1c71d8, 0x62a0ea},
        [GOOD] = {0x1b8553, 0x8ff0a4}, [NEARLY] = {0x9c6e03, 0xf8e45c},
        [BAD] = {0xc01c28, 0xff7b63},  [NEGATIVE] = {0xf06a00, 0xff7800}};
    const guint32 rgb = colours[colour][painter->is_dark ? 1 : 0];
    cairo_set_source_rgba(painter->cr, (rgb >> 16) / 255.0, ((rgb >> 8) & 255) / 255.0,
                          (rgb & 255) / 255.0, opacity);
}

static graphene_rect_t make_rect(double x, double y, double width, double height)
{
    return GRAPHENE_RECT_INIT((float)x, (float)y, (float)width, (float)height);
}

static void add_rect(const Painter *painter, graphene_rect_t rect, double inset)
{
    cairo_rectangle(painter->cr, rect.origin.x + inset, rect.origin.y + inset,
                    rect.size.width - 2 * inset, rect.size.height - 2 * inset);
}

static void fill(const Painter *painter, graphene_rect_t rect, Colour colour, double opacity)
{
    set_colour(painter, colour, opacity);
    add_rect(painter, rect, 0);
    cairo_fill(painter->cr);
}

static void outline(const Painter *painter, graphene_rect_t rect, Colour colour, double width)
{
    set_colour(painter, colour, 1);
    cairo_set_line_width(painter->cr, width);
    add_rect(painter, rect, width / 2);
    cairo_stroke(painter->cr);
}

static void push_clip(const Painter *painter, graphene_rect_t rect)
{
    cairo_save(painter->cr);
    add_rect(painter, rect, 0);
    cairo_clip(painter->cr);
}

/* The top and left edges of a box. */
static void draw_edges(const Painter *painter, graphene_rect_t box, gboolean has_top,
                       gboolean has_left)
{
    if (has_top)
        fill(painter, make_rect(box.origin.x, box.origin.y, box.size.width, 1), INK,
             painter->line_opacity);
    if (has_left)
        fill(painter, make_rect(box.origin.x, box.origin.y, 1, box.size.height), INK,
             painter->line_opacity);
}

static double padding_of(graphene_rect_t box)
{
    return fmin(JT_GRID_PADDING, box.size.width / 6);
}

static void draw_text(const Painter *painter, const char *string, graphene_rect_t box,
                      TextStyle style)
{
    /* Not even an ellipsis would fit. */
    if (box.size.width < 2 * JT_GRID_PADDING)
        return;
    jt_grid_set_bold(painter->text, style.is_bold);
    const double padding = style.align == 0.5 ? JT_GRID_LABEL_GAP : padding_of(box);
    const double room = box.size.width - padding - (style.align == 0 ? JT_GRID_LABEL_GAP : padding);
    if (jt_grid_text_width(painter->text, string) > room)
        pango_layout_set_width(painter->text, (int)(fmax(room, 1) * PANGO_SCALE));
    int width = 0;
    int height = 0;
    pango_layout_get_pixel_size(painter->text, &width, &height);
    set_colour(painter, style.colour, style.opacity);
    cairo_move_to(painter->cr, round(box.origin.x + padding + style.align * fmax(room - width, 0)),
                  roundf(box.origin.y + (box.size.height - (float)height) / 2));
    pango_cairo_show_layout(painter->cr, painter->text);
    cairo_new_path(painter->cr);
    jt_grid_set_bold(painter->text, FALSE);
}

static void draw_hatching(const Painter *painter, graphene_rect_t box)
{
    push_clip(painter, box);
    set_colour(painter, INK, 0.16);
    cairo_set_line_width(painter->cr, 1);
    for (int x = 0; x < (int)(box.size.width + box.size.height); x += 8) {
        cairo_move_to(painter->cr, (double)box.origin.x + x, box.origin.y);
        cairo_rel_line_to(painter->cr, -box.size.height, box.size.height);
    }
    cairo_stroke(painter->cr);
    cairo_restore(painter->cr);
}

/* The numbers of a column form a block that is aligned on the point, and centred. */
static void draw_number(const Painter *painter, const JtGridCell *cell, gsize column,
                        graphene_rect_t box, double opacity)
{
    const JtGrid *grid = painter->grid;
    const gsize measured = column < grid->layout.n_widths ? column : 0;
    const double tail = grid->layout.tail[measured];
    const double room = box.size.width - 2 * padding_of(box);
    const double block =
        fmin(room, tail + fmax(grid->layout.head[measured], 2 * grid->layout.row_height / 3));
    const double slack = room - jt_grid_text_width(painter->text, cell->text);
    const double right = (room - block) / 2 + tail - jt_grid_tail_width(painter->text, cell->text);
    const double align = slack > 0 ? CLAMP(1 - right / slack, 0, 1) : 1;
    /* What is left of 174 at the edge of the view must not be read as 17. */
    const double start = box.origin.x + padding_of(box) + align * fmax(slack, 0);
    const gboolean is_cut =
        start < painter->body.origin.x ||
        start + room - fmax(slack, 0) > painter->body.origin.x + painter->body.size.width;
    draw_text(painter, cell->text, box,
              (TextStyle){.align = align, .opacity = is_cut ? 0.2 : opacity});
}

static void draw_cell(const Painter *painter, gsize row, gsize column)
{
    const JtGridModel *model = painter->grid->model;
    const graphene_rect_t box = jt_grid_get_cell_bounds(painter->grid, row, column);
    const JtGridCell cell = model->cell(model, row, column);
    fill(painter, box, cell.shade < 0 ? NEGATIVE : ACCENT,
         fabs(cell.shade) * (painter->is_dark ? 0.5 : 0.4));
    if (cell.state == JT_GRID_CELL_IMPOSSIBLE)
        draw_hatching(painter, box);
    else if (cell.state == JT_GRID_CELL_BAD)
        fill(painter, box, BAD, 0.13);
    draw_edges(painter, box, TRUE, TRUE);
    if (cell.is_lit) {
        fill(painter, box, NEARLY, 0.18);
        outline(painter, box, NEARLY, 2);
    }

    if (cell.state == JT_GRID_CELL_NUMBER)
        draw_number(painter, &cell, column, box, 1);
    else if (cell.state == JT_GRID_CELL_BAD)
        draw_text(painter, *cell.text != '\0' ? cell.text : "!", box,
                  (TextStyle){0.5, TRUE, BAD, 1});
    else
        draw_text(painter, cell.text, box,
                  (TextStyle){cell.state == JT_GRID_CELL_TEXT ? 0 : 0.5, FALSE, INK, 1});
    if (cell.is_marked) {
        graphene_rect_t ring = box;
        cairo_set_dash(painter->cr, (const double[]){6, 3}, 2, 0);
        outline(painter, *graphene_rect_inset(&ring, 3, 3), BAD, 2);
        cairo_set_dash(painter->cr, NULL, 0, 0);
    }
    g_free(cell.text);
}

static void draw_selection(const Painter *painter)
{
    JtGrid *grid = painter->grid;
    if (!gtk_widget_is_focus(GTK_WIDGET(grid)) && !grid->is_editing &&
        (grid->menu == NULL || !gtk_widget_get_visible(grid->menu)))
        return;
    const JtGridRange range = jt_grid_selection(grid);
    if (range.n_rows * range.n_columns > 1) {
        /* Cairo's coordinates are limited, so only the part near the view is drawn. */
        graphene_rect_t all = jt_grid_get_cell_bounds(grid, MAX(range.row, painter->first.row),
                                                      MAX(range.column, painter->first.column));
        const graphene_rect_t end =
            jt_grid_get_cell_bounds(grid, MIN(range.row + range.n_rows, painter->last.row + 2),
                                    MIN(range.column + range.n_columns, painter->last.column + 2));
        all.size = GRAPHENE_SIZE_INIT(end.origin.x - all.origin.x, end.origin.y - all.origin.y);
        if (all.size.width > 0 && all.size.height > 0) {
            fill(painter, all, INK, 0.1);
            outline(painter, all, ACCENT, 1);
        }
    }
    const graphene_rect_t cursor =
        jt_grid_get_cell_bounds(grid, grid->cursor.row, grid->cursor.column);
    if (graphene_rect_intersection(&cursor, &painter->body, NULL))
        outline(painter, cursor, ACCENT, 2);
}

static void draw_total(const Painter *painter, JtGridCell total, graphene_rect_t box,
                       gboolean is_grand)
{
    const char *sign = total.state == JT_GRID_CELL_GOOD ? " ✓"
                       : total.state == JT_GRID_CELL_BAD && !painter->grid->model->is_counts ? " ✗"
                                                                                             : "";
    const Colour colour = total.state == JT_GRID_CELL_GOOD     ? GOOD
                          : total.state == JT_GRID_CELL_BAD    ? BAD
                          : total.state == JT_GRID_CELL_NEARLY ? NEARLY
                                                               : INK;
    g_autofree char *text =
        g_strconcat(total.text, total.state == JT_GRID_CELL_NEARLY ? " ≈" : sign, NULL);
    if (total.state == JT_GRID_CELL_IMPOSSIBLE)
        draw_hatching(painter, box);
    draw_edges(painter, box, TRUE, TRUE);
    draw_text(painter, text, box,
              (TextStyle){1, is_grand, colour, colour == INK && !is_grand ? 0.7 : 1});
    g_free(total.text);
}

static void draw_row_headers(const Painter *painter)
{
    JtGrid *grid = painter->grid;
    const JtGridHeader *header = &grid->model->rows;
    const graphene_rect_t body = painter->body;
    push_clip(painter, make_rect(0, body.origin.y, gtk_widget_get_width(GTK_WIDGET(grid)),
                                 body.size.height));
    for (gsize row = painter->first.row; row <= painter->last.row; row++) {
        graphene_rect_t box = jt_grid_get_cell_bounds(grid, row, 0);
        box.origin.x = 0;
        for (guint i = 0; i < header->depth; i++) {
            const JtGridBand *band = &header->bands[i];
            const gboolean starts = row % band->span == 0;
            box.size.width = (float)grid->layout.band_width[i];
            draw_edges(painter, box, starts, i > 0);
            /* A group that began above the view keeps its label at the top. */
            graphene_rect_t label = box;
            if (row == painter->first.row && (row + 1) % band->span != 0)
                label.origin.y = body.origin.y;
            if (starts || row == painter->first.row)
                draw_text(painter, jt_grid_band_label(band, row), label,
                          (TextStyle){.opacity = 0.9});
            box.origin.x += box.size.width;
        }
        if (grid->layout.total_width > 0)
            draw_total(painter, grid->model->total(grid->model, row),
                       make_rect(body.origin.x + body.size.width, box.origin.y,
                                 grid->layout.total_width, box.size.height),
                       FALSE);
    }
    cairo_restore(painter->cr);
}

static void draw_column_band(const Painter *painter, guint depth, double y)
{
    JtGrid *grid = painter->grid;
    const JtGridBand *band = &grid->model->columns.bands[depth];
    const double right = painter->body.origin.x + painter->body.size.width;
    for (gsize column = painter->first.column / band->span * band->span;
         column <= painter->last.column; column += band->span) {
        const double from =
            fmaxf(jt_grid_get_cell_bounds(grid, 0, column).origin.x, painter->body.origin.x);
        const double to = jt_grid_get_cell_bounds(grid, 0, column + band->span).origin.x;
        const graphene_rect_t box = make_rect(
            from, y, (band->span > 1 ? fmin(to, right) : to) - from, grid->layout.row_height);
        draw_edges(painter, box, depth > 0, TRUE);
        const JtGridCell sample = grid->model->cell(grid->model, 0, column);
        draw_text(painter, jt_grid_band_label(band, column), box,
                  (TextStyle){sample.state == JT_GRID_CELL_TEXT ? 0 : 0.5, band->title == NULL, INK,
                              0.9});
        g_free(sample.text);
    }
}

static void draw_shallow_bands(const Painter *painter)
{
    const JtGridHeader *header = &painter->grid->model->columns;
    const JtGridLayout *layout = &painter->grid->layout;
    const graphene_rect_t body = painter->body;
    const double titles_height = layout->header_height - layout->row_height * header->depth;
    g_autoptr(GString) titles = g_string_new(NULL);
    for (guint i = 0; i < header->depth; i++) {
        draw_column_band(painter, i, titles_height + i * layout->row_height);
        if (header->bands[i].title != NULL)
            g_string_append_printf(titles, "%s%s", i > 0 ? " › " : "", header->bands[i].title);
    }
    draw_edges(painter, make_rect(body.origin.x, 0, 0, titles_height), FALSE, TRUE);
    draw_text(painter, titles->str, make_rect(body.origin.x, 3, body.size.width, titles_height),
              (TextStyle){0.5, TRUE, INK, 0.9});
}

/* Many titles do not fit on one line, so each stands in the corner, beside its labels. */
static void draw_deep_bands(const Painter *painter)
{
    const JtGridHeader *header = &painter->grid->model->columns;
    const JtGridLayout *layout = &painter->grid->layout;
    for (guint i = 0; i < header->depth; i++) {
        draw_column_band(painter, i, i * layout->row_height);
        draw_text(painter, header->bands[i].title,
                  make_rect(0, i * layout->row_height, layout->header_width, layout->row_height),
                  (TextStyle){1, TRUE, INK, 0.9});
    }
    draw_edges(painter,
               make_rect(0, header->depth * layout->row_height,
                         layout->header_width + painter->body.size.width, 0),
               TRUE, FALSE);
}

static void draw_column_headers(const Painter *painter)
{
    const JtGridModel *model = painter->grid->model;
    const JtGridLayout *layout = &painter->grid->layout;
    const graphene_rect_t body = painter->body;
    const double last_line = layout->header_height - layout->row_height;
    push_clip(painter, make_rect(0, 0, body.origin.x + body.size.width, layout->header_height));
    if (jt_grid_has_deep_columns(model))
        draw_deep_bands(painter);
    else
        draw_shallow_bands(painter);
    cairo_restore(painter->cr);

    double x = 0;
    for (guint i = 0; i < model->rows.depth; i++) {
        draw_text(painter, model->rows.bands[i].title,
                  make_rect(x, last_line, layout->band_width[i], layout->row_height),
                  (TextStyle){0, TRUE, INK, 0.9});
        x += layout->band_width[i];
    }
    if (layout->total_width > 0) {
        x = body.origin.x + body.size.width;
        draw_edges(painter, make_rect(x, 0, 0, layout->header_height), FALSE, TRUE);
        draw_text(painter, model->is_counts ? _("Total") : _("Sum"),
                  make_rect(x, last_line, layout->total_width, layout->row_height),
                  (TextStyle){1, FALSE, INK, 0.7});
    }
}

static void draw_footer(const Painter *painter)
{
    JtGrid *grid = painter->grid;
    const JtGridModel *model = grid->model;
    const JtGridLayout *layout = &grid->layout;
    const graphene_rect_t body = painter->body;
    const double y = jt_grid_footer_y(grid);
    const double right = body.origin.x + body.size.width;
    fill(painter, make_rect(0, y, right + layout->total_width, layout->footer_height), INK, 0.04);
    fill(painter, make_rect(0, y, right + layout->total_width, 1), INK, 0.2);
    draw_text(painter, _("Total"), make_rect(0, y, layout->header_width, layout->footer_height),
              (TextStyle){.opacity = 0.7});
    push_clip(painter, make_rect(body.origin.x, y, body.size.width, layout->footer_height));
    for (gsize column = painter->first.column; column <= painter->last.column; column++) {
        const JtGridCell total = model->column_total(model, column);
        graphene_rect_t box = jt_grid_get_cell_bounds(grid, 0, column);
        box.origin.y = (float)y;
        draw_edges(painter, box, FALSE, TRUE);
        if (total.state == JT_GRID_CELL_BAD)
            draw_text(painter, total.text, box, (TextStyle){0.5, TRUE, BAD, 1});
        else
            draw_number(painter, &total, column, box, 0.7);
        g_free(total.text);
    }
    cairo_restore(painter->cr);
    if (layout->total_width > 0)
        draw_total(painter, model->column_total(model, model->columns.count),
                   make_rect(right, y, layout->total_width, layout->footer_height), TRUE);
}

void jt_grid_draw(JtGrid *self, cairo_t *cr)
{
    const JtGridLayout *layout = &self->layout;
    const double width = gtk_widget_get_width(GTK_WIDGET(self));
    const double height = layout->footer_height > 0 ? jt_grid_footer_y(self)
                                                    : gtk_widget_get_height(GTK_WIDGET(self));
    AdwStyleManager *style = adw_style_manager_get_default();
    g_autoptr(PangoLayout) text = jt_grid_new_text(self);
    const Painter painter = {
        .grid = self,
        .cr = cr,
        .text = text,
        .is_dark = adw_style_manager_get_dark(style),
        .line_opacity = adw_style_manager_get_high_contrast(style) ? 0.5 : 0.11,
        .body = make_rect(layout->header_width, layout->header_height,
                          width - layout->header_width - layout->total_width,
                          height - layout->header_height),
        .first = {jt_grid_row_at(self, layout->header_height),
                  jt_grid_column_at(self, layout->header_width)},
        .last = {jt_grid_row_at(self, height),
                 jt_grid_column_at(self, width - layout->total_width)},
    };
    fill(&painter, make_rect(0, 0, width, layout->header_height), INK, 0.04);
    const graphene_rect_t body = painter.body;
    fill(&painter, make_rect(0, body.origin.y, layout->header_width, body.size.height), INK, 0.04);
    if (self->model->is_counts)
        fill(&painter,
             make_rect(width - layout->total_width, body.origin.y, layout->total_width,
                       body.size.height),
             INK, 0.04);
    if (layout->footer_height > 0)
        draw_footer(&painter);
    draw_column_headers(&painter);
    draw_row_headers(&painter);
    push_clip(&painter, painter.body);
    for (gsize row = painter.first.row; row <= painter.last.row; row++) {
        for (gsize column = painter.first.column; column <= painter.last.column; column++)
            draw_cell(&painter, row, column);
    }
    draw_selection(&painter);
    cairo_restore(cr);
}
