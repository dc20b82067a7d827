#include "plot/canvas.h"

#include <math.h>

static const double HOVER_REACH = 28;
static const guint HOVER_LINES = 4; /* for each line of its text */

void jt_canvas_init(JtCanvas *canvas, cairo_t *cr, double width, double height,
                    const JtPlotStyle *style)
{
    *canvas = (JtCanvas){.cr = cr,
                         .style = style,
                         .layout = pango_cairo_create_layout(cr),
                         .font = pango_font_description_from_string(
                             style->font != NULL ? style->font : "Cantarell, Sans 11"),
                         .whole = {0, 0, width, height},
                         .hover_distance = HOVER_REACH};
    pango_layout_set_auto_dir(canvas->layout, FALSE);
    jt_canvas_text_width(canvas, "0", JT_TEXT_SMALL);
    int line = 0;
    pango_layout_get_pixel_size(canvas->layout, NULL, &line);
    canvas->line = line;
    const double margin = 0.6 * line;
    canvas->area = (JtRect){margin, margin, width - 2 * margin, height - 2 * margin};
    cairo_save(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
}

static void draw_hover(const JtCanvas *canvas)
{
    cairo_t *cr = canvas->cr;
    const JtPlotPoint at = canvas->hover_at;
    jt_canvas_set_ink(canvas, 0.8);
    cairo_set_line_width(cr, 1.5);
    cairo_new_path(cr);
    cairo_arc(cr, at.x, at.y, 6.5, 0, 2 * G_PI);
    cairo_stroke(cr);

    const double room = fmax(canvas->whole.width - 22, 1);
    const JtPlotPoint size =
        jt_canvas_paragraph_size(canvas, canvas->hover_text, JT_TEXT_SMALL, room, HOVER_LINES);
    const double width = size.x + 18;
    const double height = size.y + 10;
    JtRect box = {at.x + 12, at.y - height - 8, width, height};
    if (box.x + width > canvas->whole.width - 2)
        box.x = fmax(at.x - width - 12, 2);
    if (box.y < 2)
        box.y = fmin(at.y + 10, canvas->whole.height - height - 2);
    jt_canvas_rounded_rectangle(canvas, box, 6);
    jt_canvas_set_paper(canvas, 0.97);
    cairo_fill_preserve(cr);
    jt_canvas_set_ink(canvas, 0.3);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    jt_canvas_paragraph(canvas, canvas->hover_text, JT_TEXT_SMALL,
                        (JtPlace){.x = box.x + 8, .y = box.y + 5, .max_width = room}, HOVER_LINES);
}

void jt_canvas_finish(JtCanvas *canvas)
{
    if (canvas->hover_text != NULL)
        draw_hover(canvas);
    cairo_restore(canvas->cr);
    g_free(canvas->hover_text);
    g_object_unref(canvas->layout);
    pango_font_description_free(canvas->font);
}

void jt_canvas_set_ink(const JtCanvas *canvas, double opacity)
{
    const double grey = canvas->style->is_dark ? 1 : 0.08;
    if (canvas->style->has_high_contrast)
        opacity = fmin(1, 1.7 * opacity);
    cairo_set_source_rgba(canvas->cr, grey, grey, grey, opacity);
}

void jt_canvas_set_paper(const JtCanvas *canvas, double opacity)
{
    const double grey = canvas->style->is_dark ? 0.17 : 1;
    cairo_set_source_rgba(canvas->cr, grey, grey, grey, opacity);
}

void jt_canvas_set_colour(const JtCanvas *canvas, guint series, double opacity)
{
    static const guint32 light[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                    0xe69f00, 0x56b4e9, 0x555555};
    static const guint32 dark[] = {0x56b4e9, 0xe69f00, 0x2fc79b, 0xe39bc4,
                                   0xf0e442, 0xf07f3c, 0xbbbbbb};
    const guint32 rgb = (canvas->style->is_dark ? dark : light)[series % G_N_ELEMENTS(light)];
    cairo_set_source_rgba(canvas->cr, (rgb >> 16) / 255.0, ((rgb >> 8) & 255) / 255.0,
                          (rgb & 255) / 255.0, opacity);
}

double jt_canvas_text_width(const JtCanvas *canvas, const char *text, JtTextRole role)
{
    PangoFontDescription *font = pango_font_description_copy(canvas->font);
    const int size =
        (int)(pango_font_description_get_size(font) * (role == JT_TEXT_TITLE ? 0.95 : 0.84));
    if (pango_font_description_get_size_is_absolute(font))
        pango_font_description_set_absolute_size(font, size);
    else
        pango_font_description_set_size(font, size);
    pango_font_description_set_weight(font, role == JT_TEXT_TITLE ? PANGO_WEIGHT_BOLD
                                                                  : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(canvas->layout, font);
    pango_font_description_free(font);
    pango_layout_set_width(canvas->layout, -1);
    pango_layout_set_text(canvas->layout, text, -1);
    int width = 0;
    pango_layout_get_pixel_size(canvas->layout, &width, NULL);
    return width;
}

double jt_canvas_narrowest(const JtCanvas *canvas, const char *text, JtTextRole role, guint lines)
{
    const double whole = jt_canvas_text_width(canvas, text, role);
    pango_layout_set_ellipsize(canvas->layout, PANGO_ELLIPSIZE_NONE);
    pango_layout_set_wrap(canvas->layout, PANGO_WRAP_WORD);
    for (int room = (int)(whole / lines); room < whole; room += 4) {
        pango_layout_set_width(canvas->layout, room * PANGO_SCALE);
        int width = 0;
        pango_layout_get_pixel_size(canvas->layout, &width, NULL);
        if (pango_layout_get_line_count(canvas->layout) <= (int)lines)
            return fmin(width + 1, whole);
    }
    return whole;
}

JtPlotPoint jt_canvas_paragraph_size(const JtCanvas *canvas, const char *text, JtTextRole role,
                                     double max_width, guint lines)
{
    pango_layout_set_alignment(canvas->layout, PANGO_ALIGN_LEFT);
    if (jt_canvas_text_width(canvas, text, role) > max_width && max_width > 0) {
        pango_layout_set_width(canvas->layout, (int)(max_width * PANGO_SCALE));
        pango_layout_set_height(canvas->layout, -(int)lines);
        pango_layout_set_wrap(canvas->layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(canvas->layout, PANGO_ELLIPSIZE_END);
    }
    int width = 0;
    int height = 0;
    pango_layout_get_pixel_size(canvas->layout, &width, &height);
    return (JtPlotPoint){width, height};
}

void jt_canvas_text(const JtCanvas *canvas, const char *text, JtTextRole role, JtPlace place)
{
    jt_canvas_paragraph(canvas, text, role, place, 1);
}

void jt_canvas_paragraph(const JtCanvas *canvas, const char *text, JtTextRole role, JtPlace place,
                         guint lines)
{
    const JtPlotPoint size = jt_canvas_paragraph_size(canvas, text, role, place.max_width, lines);
    if (lines > 1 && place.align_x > 0)
        pango_layout_set_alignment(canvas->layout,
                                   place.align_x < 1 ? PANGO_ALIGN_CENTER : PANGO_ALIGN_RIGHT);
    PangoRectangle extents;
    pango_layout_get_pixel_extents(canvas->layout, NULL, &extents);
    cairo_save(canvas->cr);
    cairo_translate(canvas->cr, round(place.x), round(place.y));
    if (place.is_upright)
        cairo_rotate(canvas->cr, -G_PI / 2);
    cairo_move_to(canvas->cr, round(-place.align_x * size.x) - extents.x,
                  round(-place.align_y * size.y));
    jt_canvas_set_ink(canvas, role == JT_TEXT_MUTED ? 0.68 : 0.92);
    pango_cairo_show_layout(canvas->cr, canvas->layout);
    cairo_restore(canvas->cr);
    cairo_new_path(canvas->cr);
}

void jt_canvas_marker(const JtCanvas *canvas, guint series, JtPlotPoint at, gboolean is_hollow)
{
    static const struct {
        guint corners;
        double turn;
        double radius;
    } shapes[] = {{24, 0, 3}, {4, 0.125, 3.9}, {3, 0.75, 4.2}, {4, 0, 4}, {3, 0.25, 4.2}};
    const guint shape = series % G_N_ELEMENTS(shapes);
    cairo_new_path(canvas->cr);
    for (guint i = 0; i < shapes[shape].corners; i++) {
        const double angle = 2 * G_PI * (shapes[shape].turn + (double)i / shapes[shape].corners);
        cairo_line_to(canvas->cr, at.x + shapes[shape].radius * cos(angle),
                      at.y + shapes[shape].radius * sin(angle));
    }
    cairo_close_path(canvas->cr);
    if (is_hollow) {
        jt_canvas_set_paper(canvas, 1);
        cairo_fill_preserve(canvas->cr);
    }
    jt_canvas_set_colour(canvas, series, 1);
    cairo_set_line_width(canvas->cr, 1.3);
    (is_hollow ? cairo_stroke : cairo_fill)(canvas->cr);
}

void jt_canvas_stroke_series(const JtCanvas *canvas, guint series)
{
    static const double dashes[][2] = {{1, 0}, {7, 3}, {2, 3}, {11, 4}};
    const guint pattern = series % G_N_ELEMENTS(dashes);
    jt_canvas_set_colour(canvas, series, 1);
    cairo_set_line_width(canvas->cr, 1.8);
    cairo_set_dash(canvas->cr, dashes[pattern], pattern == 0 ? 0 : 2, 0);
    cairo_stroke(canvas->cr);
    cairo_set_dash(canvas->cr, NULL, 0, 0);
}

/* Half a pixel keeps a thin line sharp on the screen. */
void jt_canvas_line(const JtCanvas *canvas, JtPlotPoint from, JtPlotPoint to)
{
    cairo_set_line_width(canvas->cr, 1);
    cairo_move_to(canvas->cr, floor(from.x) + 0.5, floor(from.y) + 0.5);
    cairo_line_to(canvas->cr, floor(to.x) + 0.5, floor(to.y) + 0.5);
    cairo_stroke(canvas->cr);
}

void jt_canvas_rounded_rectangle(const JtCanvas *canvas, JtRect rect, double radius)
{
    cairo_new_path(canvas->cr);
    cairo_arc(canvas->cr, rect.x + rect.width - radius, rect.y + radius, radius, -G_PI / 2, 0);
    cairo_arc(canvas->cr, rect.x + rect.width - radius, rect.y + rect.height - radius, radius, 0,
              G_PI / 2);
    cairo_arc(canvas->cr, rect.x + radius, rect.y + rect.height - radius, radius, G_PI / 2, G_PI);
    cairo_arc(canvas->cr, rect.x + radius, rect.y + radius, radius, G_PI, 1.5 * G_PI);
    cairo_close_path(canvas->cr);
}

void jt_canvas_take_top(JtCanvas *canvas, double height)
{
    canvas->area.y += height;
    canvas->area.height -= height;
}

void jt_canvas_legend(JtCanvas *canvas, const JtPlot *plot)
{
    if (plot->series->len < 2)
        return;
    const double sample = 1.7 * canvas->line;
    double x = 0;
    for (guint i = 0; i < plot->series->len; i++) {
        const JtPlotSeries *series = plot->series->pdata[i];
        const double room = fmax(canvas->area.width - sample - 5, 1);
        const JtPlotPoint size =
            jt_canvas_paragraph_size(canvas, series->name, JT_TEXT_SMALL, room, 2);
        const double width = size.x;
        if (x > 0 && x + sample + 5 + width > canvas->area.width) {
            x = 0;
            jt_canvas_take_top(canvas, canvas->line);
        }
        const JtPlotPoint at = {canvas->area.x + x, canvas->area.y + canvas->line / 2};
        cairo_move_to(canvas->cr, at.x, at.y);
        cairo_rel_line_to(canvas->cr, sample, 0);
        jt_canvas_stroke_series(canvas, i);
        jt_canvas_marker(canvas, i, (JtPlotPoint){at.x + sample / 2, at.y}, FALSE);
        jt_canvas_paragraph(
            canvas, series->name, JT_TEXT_SMALL,
            (JtPlace){.x = at.x + sample + 5, .y = canvas->area.y, .max_width = room}, 2);
        /* A name that wraps has its lines to itself. */
        const gboolean wraps = size.y > 1.5 * canvas->line;
        jt_canvas_take_top(canvas, wraps ? canvas->line : 0);
        x += wraps ? canvas->area.width : sample + 5 + width + canvas->line;
    }
    jt_canvas_take_top(canvas, 1.2 * canvas->line);
}

gboolean jt_canvas_claims_hover(JtCanvas *canvas, JtRect mark)
{
    const JtPlotPoint *pointer = canvas->style->pointer;
    if (pointer == NULL)
        return FALSE;
    const JtPlotPoint nearest = {CLAMP(pointer->x, mark.x, mark.x + mark.width),
                                 CLAMP(pointer->y, mark.y, mark.y + mark.height)};
    const double distance = hypot(pointer->x - nearest.x, pointer->y - nearest.y);
    if (distance >= canvas->hover_distance)
        return FALSE;
    canvas->hover_distance = distance;
    canvas->hover_at = (JtPlotPoint){mark.x + mark.width / 2, mark.y + mark.height / 2};
    g_clear_pointer(&canvas->hover_text, g_free);
    return TRUE;
}
