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
    JtGridView view;
    graphene_rect_t body; /* where its cells are drawn */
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

static graphene_rect_t cell_box(const Painter *painter, gsize row, gsize column)
{
    return jt_grid_view_cell(&painter->grid->layout, &painter->view, row, column);
}

/* Shows the text that is set, from `x` and half way down the box. */
static void show_text(const Painter *painter, double x, graphene_rect_t box, TextStyle style)
{
    int height = 0;
    pango_layout_get_pixel_size(painter->text, NULL, &height);
    set_colour(painter, style.colour, style.opacity);
    cairo_move_to(painter->cr, round(x),
                  roundf(box.origin.y + (box.size.height - (float)height) / 2));
    pango_cairo_show_layout(painter->cr, painter->text);
    cairo_new_path(painter->cr);
    jt_grid_set_bold(painter->text, FALSE);
}

/* Words wrap to as many lines as the box has. */
static void draw_text(const Painter *painter, const char *string, graphene_rect_t box,
                      TextStyle style)
{
    /* Not even an ellipsis would fit. */
    if (box.size.width < 2 * JT_GRID_PADDING)
        return;
    const JtGridNeeds *needs = &painter->grid->needs;
    const gboolean is_centred = style.align == 0.5;
    const double room = jt_grid_text_room(box.size.width, is_centred);
    const double more_lines = (box.size.height - 0.8 * needs->row_height + 1) / needs->line;
    jt_grid_set_bold(painter->text, style.is_bold);
    pango_layout_set_alignment(painter->text, is_centred ? PANGO_ALIGN_CENTER : PANGO_ALIGN_LEFT);
    jt_grid_wrap_text(painter->text, string, room, 1 + (guint)fmax(more_lines, 0));
    PangoRectangle extents;
    pango_layout_get_pixel_extents(painter->text, NULL, &extents);
    const double before =
        style.align > 0 ? JT_GRID_LABEL_GAP : box.size.width - room - JT_GRID_LABEL_GAP;
    show_text(painter, box.origin.x + before + style.align * (room - extents.width) - extents.x,
              box, style);
}

/* It reads upwards from the foot of the box. */
static void draw_upright(const Painter *painter, const char *string, graphene_rect_t box,
                         TextStyle style)
{
    cairo_save(painter->cr);
    cairo_translate(painter->cr, box.origin.x, box.origin.y + box.size.height);
    cairo_rotate(painter->cr, -G_PI / 2);
    /* Lines may lie closer to the sides of the box than they do to the top of a row. */
    const double height =
        box.size.width + painter->grid->needs.row_height - painter->grid->needs.line;
    draw_text(painter, string, make_rect(0, (box.size.width - height) / 2, box.size.height, height),
              style);
    cairo_restore(painter->cr);
}

/* What is left of 174 at the edge of the view would be read as 17, so it is left out. */
static void draw_figure(const Painter *painter, const char *figure, double right,
                        graphene_rect_t box, TextStyle style)
{
    const graphene_rect_t body = painter->body;
    const double width = jt_grid_text_width(painter->text, figure);
    const double end =
        fmin(fmax(right, box.origin.x + width + 2), box.origin.x + box.size.width - 1);
    if (end - width >= body.origin.x && end <= body.origin.x + body.size.width) {
        show_text(painter, end - width, box, style);
        return;
    }
    const double from = fmaxf(box.origin.x, body.origin.x);
    const double to = fminf(box.origin.x + box.size.width, body.origin.x + body.size.width);
    draw_text(painter, "…", make_rect(from, box.origin.y, to - from, box.size.height),
              (TextStyle){.align = 0.5, .opacity = 0.4});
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
    const JtGridNeeds *needs = &painter->grid->needs;
    const JtGridColumnNeeds *own = &needs->columns[jt_grid_slot(needs, column)];
    const double block = fmax(own->head + own->tail, fmin(own->tail + 2 * needs->row_height / 3,
                                                          box.size.width - 2 * JT_GRID_PADDING));
    const double tail = jt_grid_text_width(painter->text, jt_grid_find_tail(cell->text));
    draw_figure(painter, cell->text, box.origin.x + (box.size.width + block) / 2 - own->tail + tail,
                box, (TextStyle){.opacity = opacity});
}

static void draw_cell(const Painter *painter, gsize row, gsize column)
{
    const JtGridModel *model = painter->grid->model;
    const graphene_rect_t box = cell_box(painter, row, column);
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
    else if (cell.state == JT_GRID_CELL_TEXT)
        draw_text(painter, cell.text, box, (TextStyle){.opacity = 1});
    else
        draw_figure(painter, cell.text,
                    box.origin.x +
                        (box.size.width + jt_grid_text_width(painter->text, cell.text)) / 2,
                    box, (TextStyle){.opacity = 1});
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
        graphene_rect_t all = cell_box(painter, MAX(range.row, painter->view.first.row),
                                       MAX(range.column, painter->view.first.column));
        const graphene_rect_t end =
            cell_box(painter, MIN(range.row + range.n_rows, painter->view.last.row + 2),
                     MIN(range.column + range.n_columns, painter->view.last.column + 2));
        all.size = GRAPHENE_SIZE_INIT(end.origin.x - all.origin.x, end.origin.y - all.origin.y);
        if (all.size.width > 0 && all.size.height > 0) {
            fill(painter, all, INK, 0.1);
            outline(painter, all, ACCENT, 1);
        }
    }
    const graphene_rect_t cursor = cell_box(painter, grid->cursor.row, grid->cursor.column);
    if (graphene_rect_intersection(&cursor, &painter->body, NULL))
        outline(painter, cursor, ACCENT, 2);
}

static void draw_total(const Painter *painter, JtGridCell total, graphene_rect_t box,
                       gboolean is_grand)
{
    const Colour colour = total.state == JT_GRID_CELL_GOOD     ? GOOD
                          : total.state == JT_GRID_CELL_BAD    ? BAD
                          : total.state == JT_GRID_CELL_NEARLY ? NEARLY
                                                               : INK;
    g_autofree char *text = jt_grid_sign_total(painter->grid->model, total);
    if (total.state == JT_GRID_CELL_IMPOSSIBLE)
        draw_hatching(painter, box);
    draw_edges(painter, box, TRUE, TRUE);
    jt_grid_set_bold(painter->text, is_grand);
    const double slack = box.size.width - jt_grid_text_width(painter->text, text);
    show_text(painter, box.origin.x + fmax(slack - JT_GRID_PADDING, fmin(slack, 2)), box,
              (TextStyle){.colour = colour, .opacity = colour == INK && !is_grand ? 0.7 : 1});
    g_free(total.text);
}

static void draw_stack(const Painter *painter, gsize row, graphene_rect_t box)
{
    const JtGrid *grid = painter->grid;
    const double label_width = grid->layout.stacked_label_width;
    const double title_width = box.size.width - label_width + 2 * JT_GRID_LABEL_GAP;
    for (guint i = 0; i < grid->layout.n_stacked; i++) {
        const JtGridBand *band = &grid->model->rows.bands[i];
        const double y = box.origin.y + i * grid->needs.line;
        draw_text(painter, band->title, make_rect(0, y, title_width, grid->needs.row_height),
                  (TextStyle){0, TRUE, INK, 0.9});
        draw_text(painter, jt_grid_band_label(band, row),
                  make_rect(box.size.width - label_width, y, label_width, grid->needs.row_height),
                  (TextStyle){.opacity = 0.9});
    }
}

/* A group that began above the view keeps its label at the top, until the next pushes it out. */
static void draw_row_band(const Painter *painter, guint depth, double x, double width)
{
    const JtGrid *grid = painter->grid;
    const JtGridLayout *layout = &grid->layout;
    const JtGridBand *band = &grid->model->rows.bands[depth];
    const gboolean is_stack = depth < layout->n_stacked;
    for (gsize row = painter->view.first.row / band->span * band->span;
         row <= painter->view.last.row; row += band->span) {
        const char *label = jt_grid_band_label(band, row);
        const double top =
            painter->body.origin.y + (double)row * painter->view.row_height - painter->view.y;
        double height = layout->band_height[depth];
        if (!is_stack && height > painter->view.row_height)
            height = grid->needs.row_height +
                     grid->needs.line * (jt_grid_count_lines(painter->text, label,
                                                             jt_grid_text_room(width, FALSE)) -
                                         1);
        height = fmax(height, painter->view.row_height);
        const double lowest = top + (double)band->span * painter->view.row_height - height;
        const graphene_rect_t box =
            make_rect(x, fmin(fmax(top, painter->body.origin.y), lowest), width, height);
        if (top >= painter->body.origin.y)
            draw_edges(painter, make_rect(x, top, width, 0), TRUE, FALSE);
        if (is_stack)
            draw_stack(painter, row, box);
        else
            draw_text(painter, label, box, (TextStyle){.opacity = 0.9});
    }
    draw_edges(painter, make_rect(x, painter->body.origin.y, 0, painter->body.size.height), FALSE,
               x > 0);
}

static void draw_row_headers(const Painter *painter)
{
    const JtGrid *grid = painter->grid;
    const JtGridLayout *layout = &grid->layout;
    const graphene_rect_t body = painter->body;
    const double right = body.origin.x + body.size.width;
    push_clip(painter, make_rect(0, body.origin.y, right + layout->total_width, body.size.height));
    double x = 0;
    for (guint i = MAX(layout->n_stacked, 1) - 1; i < grid->model->rows.depth; i++) {
        const double width = layout->band_width[i < layout->n_stacked ? 0 : i];
        draw_row_band(painter, i, x, width);
        x += width;
    }
    for (gsize row = painter->view.first.row;
         row <= painter->view.last.row && layout->total_width > 0; row++)
        draw_total(painter, grid->model->total(grid->model, row),
                   make_rect(right, cell_box(painter, row, 0).origin.y, layout->total_width,
                             painter->view.row_height),
                   FALSE);
    cairo_restore(painter->cr);
}

/* A label is centred on the part of its group that is in view, unless that is too narrow. */
static graphene_rect_t place_column_label(const Painter *painter, const char *label,
                                          graphene_rect_t group, graphene_rect_t visible)
{
    if (painter->grid->is_folded)
        return visible;
    const double width =
        fmin(jt_grid_text_width(painter->text, label) + 2 * JT_GRID_PADDING, group.size.width);
    if (width <= visible.size.width)
        return visible;
    return make_rect(group.origin.x < visible.origin.x
                         ? visible.origin.x + visible.size.width - width
                         : visible.origin.x,
                     visible.origin.y, width, visible.size.height);
}

static void draw_column_band(const Painter *painter, guint depth, double y)
{
    const JtGrid *grid = painter->grid;
    const JtGridBand *band = &grid->model->columns.bands[depth];
    const graphene_rect_t body = painter->body;
    const double height = grid->layout.heading_height[depth];
    for (gsize column = painter->view.first.column / band->span * band->span;
         column <= painter->view.last.column; column += band->span) {
        const double from = cell_box(painter, 0, column).origin.x;
        const double to = cell_box(painter, 0, column + band->span).origin.x;
        const double left = fmax(from, body.origin.x);
        const graphene_rect_t group = make_rect(from, y, to - from, height);
        const graphene_rect_t visible =
            make_rect(left, y, fmin(to, body.origin.x + body.size.width) - left, height);
        const char *label = jt_grid_band_label(band, column);
        const gboolean has_text = grid->needs.columns[jt_grid_slot(&grid->needs, column)].has_text;
        draw_edges(painter, visible, depth > 0, TRUE);
        draw_text(painter, label,
                  band->span > 1 ? place_column_label(painter, label, group, visible) : group,
                  (TextStyle){has_text ? 0 : 0.5, band->title == NULL, INK, 0.9});
    }
}

/* The titles stand above the labels, or if they are many, each in the corner beside its own. */
static void draw_column_bands(const Painter *painter)
{
    const JtGridHeader *header = &painter->grid->model->columns;
    const JtGridLayout *layout = &painter->grid->layout;
    const graphene_rect_t body = painter->body;
    const TextStyle style = {layout->has_corner_titles ? 1 : 0.5, TRUE, INK, 0.9};
    double y = layout->has_corner_titles ? 0 : layout->header_height;
    for (guint i = 0; i < header->depth && !layout->has_corner_titles; i++)
        y -= layout->heading_height[i];
    if (y > 0) {
        g_autofree char *titles = jt_grid_join_titles(header);
        draw_edges(painter, make_rect(body.origin.x, 0, 0, y), FALSE, TRUE);
        draw_text(painter, titles, make_rect(body.origin.x, 3, body.size.width, y), style);
    }
    for (guint i = 0; i < header->depth; i++) {
        push_clip(painter, make_rect(body.origin.x, 0, body.size.width, layout->header_height));
        draw_column_band(painter, i, y);
        cairo_restore(painter->cr);
        if (layout->has_corner_titles)
            draw_text(painter, header->bands[i].title,
                      make_rect(0, y, layout->header_width, layout->heading_height[i]), style);
        y += layout->heading_height[i];
    }
    if (layout->has_corner_titles)
        draw_edges(painter, make_rect(0, y, layout->header_width + body.size.width, 0), TRUE,
                   FALSE);
}

static void draw_column_headers(const Painter *painter)
{
    const JtGridModel *model = painter->grid->model;
    const JtGridLayout *layout = &painter->grid->layout;
    const double line = painter->grid->needs.row_height;
    draw_column_bands(painter);
    double x = 0;
    for (guint i = 0; i < model->rows.depth; i++) {
        if (i >= layout->n_stacked)
            (layout->has_upright_titles ? draw_upright : draw_text)(
                painter, model->rows.bands[i].title,
                make_rect(x, layout->header_height - layout->row_titles_height,
                          layout->band_width[i], layout->row_titles_height),
                (TextStyle){0, TRUE, INK, 0.9});
        x += layout->band_width[i];
    }
    if (layout->total_width > 0) {
        x = painter->body.origin.x + painter->body.size.width;
        draw_edges(painter, make_rect(x, 0, 0, layout->header_height), FALSE, TRUE);
        draw_text(painter, model->is_counts ? _("Total") : _("Sum"),
                  make_rect(x, layout->header_height - line, layout->total_width, line),
                  (TextStyle){1, FALSE, INK, 0.7});
    }
}

static void draw_footer(const Painter *painter)
{
    JtGrid *grid = painter->grid;
    const JtGridModel *model = grid->model;
    const JtGridLayout *layout = &grid->layout;
    const graphene_rect_t body = painter->body;
    const double y = body.origin.y + body.size.height;
    const double right = body.origin.x + body.size.width;
    fill(painter, make_rect(0, y, right + layout->total_width, layout->footer_height), INK, 0.04);
    fill(painter, make_rect(0, y, right + layout->total_width, 1), INK, 0.2);
    draw_text(painter, _("Total"), make_rect(0, y, layout->header_width, layout->footer_height),
              (TextStyle){.opacity = 0.7});
    push_clip(painter, make_rect(body.origin.x, y, body.size.width, layout->footer_height));
    for (gsize column = painter->view.first.column; column <= painter->view.last.column; column++) {
        const JtGridCell total = model->column_total(model, column);
        graphene_rect_t box = cell_box(painter, 0, column);
        box.origin.y = (float)y;
        box.size.height = (float)layout->footer_height;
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

static void draw_view(const Painter *painter)
{
    const JtGridLayout *layout = &painter->grid->layout;
    const graphene_rect_t body = painter->body;
    const double right = body.origin.x + body.size.width;
    fill(painter, make_rect(0, 0, right + layout->total_width, layout->header_height), INK, 0.04);
    fill(painter, make_rect(0, body.origin.y, layout->header_width, body.size.height), INK, 0.04);
    if (painter->view.top > 0)
        fill(painter, make_rect(0, 0, gtk_widget_get_width(GTK_WIDGET(painter->grid)), 1), INK,
             0.4);
    if (painter->grid->model->is_counts)
        fill(painter, make_rect(right, body.origin.y, layout->total_width, body.size.height), INK,
             0.04);
    if (layout->footer_height > 0)
        draw_footer(painter);
    draw_column_headers(painter);
    draw_row_headers(painter);
    push_clip(painter, body);
    for (gsize row = painter->view.first.row; row <= painter->view.last.row; row++) {
        for (gsize column = painter->view.first.column; column <= painter->view.last.column;
             column++)
            draw_cell(painter, row, column);
    }
    draw_selection(painter);
    cairo_restore(painter->cr);
}

void jt_grid_draw(JtGrid *self, cairo_t *cr)
{
    const JtGridLayout *layout = &self->layout;
    AdwStyleManager *style = adw_style_manager_get_default();
    g_autoptr(PangoLayout) text = jt_grid_new_text(self);
    Painter painter = {.grid = self,
                       .cr = cr,
                       .text = text,
                       .is_dark = adw_style_manager_get_dark(style),
                       .line_opacity = adw_style_manager_get_high_contrast(style) ? 0.5 : 0.11};
    for (guint fold = 0; fold < layout->n_folds; fold++) {
        painter.view = jt_grid_view(self, fold);
        painter.body = make_rect(layout->header_width, layout->header_height, painter.view.width,
                                 painter.view.height);
        cairo_save(cr);
        cairo_translate(cr, 0, painter.view.top);
        draw_view(&painter);
        cairo_restore(cr);
    }
}
