#include "base/error.h"
#include "base/number.h"
#include "plot/canvas.h"

#include <math.h>

enum {
    MOST_VARIABLES = 4
};

/* The variables split across and down in turn, and are labelled at the top, the left, the bottom
 * and the right. */
typedef struct {
    JtCanvas *canvas;
    const JtPlot *plot;
    JtRect body;
    double label_width[2]; /* at the left and the right */
    guint levels[MOST_VARIABLES];
    double label_ends[MOST_VARIABLES]; /* how far the labels of each side have come */
} Mosaic;

static const JtPlotSeries *variable_at(const Mosaic *mosaic, guint depth)
{
    return mosaic->plot->series->pdata[depth];
}

static void paint(const JtCanvas *canvas, JtRect tile, double residual)
{
    static const double dashes[] = {3, 2};
    const double size = fabs(residual);
    cairo_rectangle(canvas->cr, tile.x, tile.y, tile.width, tile.height);
    if (size >= 2)
        jt_canvas_set_colour(canvas, residual > 0 ? 0U : 1U, size >= 4 ? 0.66 : 0.3);
    else
        jt_canvas_set_ink(canvas, 0.08);
    cairo_fill_preserve(canvas->cr);
    if (size >= 2)
        jt_canvas_set_colour(canvas, residual > 0 ? 0U : 1U, 1);
    else
        jt_canvas_set_ink(canvas, 0.3);
    cairo_set_line_width(canvas->cr, 1);
    cairo_set_dash(canvas->cr, dashes, residual <= -2 ? 2 : 0, 0);
    cairo_stroke(canvas->cr);
    cairo_set_dash(canvas->cr, NULL, 0, 0);
}

static char *format_residual(double residual, int decimals)
{
    return isnan(residual)
               ? g_strdup("—")
               : g_strdup_printf("%s%.*f", residual > 0 ? "+" : "−", decimals, fabs(residual));
}

static void draw_tile(const Mosaic *mosaic, JtRect tile, guint cell)
{
    JtCanvas *canvas = mosaic->canvas;
    const JtPlotPoint point = jt_plot_series_point(variable_at(mosaic, 0), cell);
    const JtPlace centre = {tile.x + tile.width / 2, tile.y + tile.height / 2, 0.5, 0.5, 0, FALSE};
    g_autofree char *residual = format_residual(point.y, 1);
    /* A cell that is empty and expected to be has no tile at all. */
    if (point.x > 0 || !isnan(point.y))
        paint(canvas, tile, point.y);
    if (point.x <= 0 && !isnan(point.y))
        paint(canvas, (JtRect){centre.x - 2, centre.y - 2, 4, 4}, point.y);
    if (fabs(point.y) >= 2 && tile.height >= canvas->line &&
        jt_canvas_text_width(canvas, residual, JT_TEXT_SMALL) + 4 <= tile.width)
        jt_canvas_text(canvas, residual, JT_TEXT_SMALL, centre);
    if (!jt_canvas_claims_hover(canvas, tile))
        return;
    GString *text = g_string_new(NULL);
    for (guint depth = 0; depth < mosaic->plot->series->len; depth++)
        g_string_append_printf(
            text, "%s = %s\n", variable_at(mosaic, depth)->name,
            (const char *)variable_at(mosaic, depth)->rows->pdata[mosaic->levels[depth]]);
    g_autofree char *count = jt_number_format(point.x, 7);
    g_autofree char *exact = format_residual(point.y, 2);
    g_string_append_printf(text, _("Count %s, residual %s"), count, exact);
    canvas->hover_text = g_string_free(text, FALSE);
}

/* A level is named where its tiles touch its variable's side, unless another name is in the way. */
static void draw_label(Mosaic *mosaic, guint depth, JtRect part)
{
    const JtCanvas *canvas = mosaic->canvas;
    const JtRect body = mosaic->body;
    for (guint outer = 1 - depth % 2; outer < depth; outer += 2) {
        if (mosaic->levels[outer] != (depth < 2 ? 0 : variable_at(mosaic, outer)->rows->len - 1))
            return;
    }
    const char *text = variable_at(mosaic, depth)->rows->pdata[mosaic->levels[depth]];
    const gboolean is_across = depth % 2 == 0;
    const double size = is_across ? fmin(jt_canvas_text_width(canvas, text, JT_TEXT_MUTED),
                                         fmax(part.width + 4, 2.6 * canvas->line))
                                  : 0.8 * canvas->line;
    const double middle = is_across ? part.x + part.width / 2 : part.y + part.height / 2;
    const double start = fmax(middle - size / 2, mosaic->label_ends[depth]);
    if (start > middle + (is_across ? 0 : 2))
        return;
    mosaic->label_ends[depth] = start + size + (is_across ? 4 : 0);
    const JtPlace places[] = {
        {start, body.y - 2, 0, 1, size + 1, FALSE},
        {body.x - 5, start + size / 2, 1, 0.5, mosaic->label_width[0], FALSE},
        {start, body.y + body.height + 2, 0, 0, size + 1, FALSE},
        {body.x + body.width + 5, start + size / 2, 0, 0.5, mosaic->label_width[1], FALSE}};
    jt_canvas_text(canvas, text, JT_TEXT_MUTED, places[depth]);
}

static double total_of(const Mosaic *mosaic, guint first, guint n)
{
    double total = 0;
    for (guint i = first; i < first + n; i++)
        total += jt_plot_series_point(variable_at(mosaic, 0), i).x;
    return total;
}

static void split(Mosaic *mosaic, JtRect rect, guint depth, guint first, guint n_cells)
{
    if (depth >= MIN(mosaic->plot->series->len, MOST_VARIABLES)) {
        draw_tile(mosaic, rect, first);
        return;
    }
    const guint n = variable_at(mosaic, depth)->rows->len;
    const gboolean is_across = depth % 2 == 0;
    const double length = is_across ? rect.width : rect.height;
    const double gap = fmin(depth < 2 && mosaic->plot->series->len > 2 ? 7 : 3, length / (3.0 * n));
    const double total = total_of(mosaic, first, n_cells);
    double at = 0;
    for (guint level = 0; level < n; level++) {
        const guint start = first + level * (n_cells / n);
        const double share = total > 0 ? total_of(mosaic, start, n_cells / n) / total : 1.0 / n;
        const double size = share * (length - gap * (n - 1));
        const JtRect part = is_across ? (JtRect){rect.x + at, rect.y, size, rect.height}
                                      : (JtRect){rect.x, rect.y + at, rect.width, size};
        mosaic->levels[depth] = level;
        draw_label(mosaic, depth, part);
        split(mosaic, part, depth + 1, start, n_cells / n);
        at += size + gap;
    }
}

static void draw_key(JtCanvas *canvas)
{
    static const struct {
        double residual;
        const char *label;
    } classes[] = {{-5, "< −4"}, {-3, "< −2"}, {0, "±2"}, {3, "> 2"}, {5, "> 4"}};
    const char *title = _("Pearson residual");
    const double y = canvas->area.y + canvas->area.height - canvas->line;
    double x = canvas->area.x + 2;
    jt_canvas_text(canvas, title, JT_TEXT_MUTED, (JtPlace){.x = x, .y = y});
    x += jt_canvas_text_width(canvas, title, JT_TEXT_MUTED) + 0.7 * canvas->line;
    for (gsize i = 0; i < G_N_ELEMENTS(classes); i++) {
        paint(canvas, (JtRect){round(x) + 0.5, round(y) + 2.5, 11, 11}, classes[i].residual);
        jt_canvas_text(canvas, classes[i].label, JT_TEXT_MUTED, (JtPlace){.x = x + 15, .y = y});
        x +=
            15 + jt_canvas_text_width(canvas, classes[i].label, JT_TEXT_MUTED) + 0.6 * canvas->line;
    }
    canvas->area.height -= 1.6 * canvas->line;
}

void jt_draw_mosaic(JtCanvas *canvas, const JtPlot *plot)
{
    const guint n = plot->series->len;
    Mosaic mosaic = {.canvas = canvas, .plot = plot};
    draw_key(canvas);
    double room[MOST_VARIABLES] = {0};
    for (guint depth = 0; depth < n; depth++) {
        const GPtrArray *levels = variable_at(&mosaic, depth)->rows;
        double *width = &mosaic.label_width[depth / 2];
        for (guint i = 0; i < MIN(levels->len, 50) && depth % 2 == 1; i++)
            *width =
                fmin(fmax(*width, jt_canvas_text_width(canvas, levels->pdata[i], JT_TEXT_MUTED)),
                     canvas->area.width / 6);
        room[depth] = depth % 2 == 0 ? 2.1 * canvas->line : 1.2 * canvas->line + *width + 6;
    }
    const JtRect area = canvas->area;
    const JtRect body = mosaic.body =
        (JtRect){area.x + room[1], area.y + room[0], area.width - room[1] - room[3] - 2,
                 area.height - room[0] - room[2]};
    if (body.width < 2 * canvas->line || body.height < 2 * canvas->line)
        return;
    const double across = body.x + body.width / 2;
    const double down = body.y + body.height / 2;
    const JtPlace titles[] = {{across, area.y, 0.5, 0, body.width, FALSE},
                              {area.x, down, 0.5, 0, body.height, TRUE},
                              {across, area.y + area.height, 0.5, 1, body.width, FALSE},
                              {area.x + area.width, down, 0.5, 1, body.height, TRUE}};
    for (guint depth = 0; depth < MIN(n, MOST_VARIABLES); depth++)
        jt_canvas_text(canvas, variable_at(&mosaic, depth)->name, JT_TEXT_SMALL, titles[depth]);
    split(&mosaic, body, 0, 0, variable_at(&mosaic, 0)->points->len);
}
