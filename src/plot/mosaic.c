#include "base/error.h"
#include "base/number.h"
#include "plot/side-labels.h"

#include <math.h>

enum {
    MOST_VARIABLES = 4
};

/* The variables split down and across in turn, so that two lie as the rows and columns of their
 * table do. They are labelled on these sides. */
static const JtSide SIDES[MOST_VARIABLES] = {JT_SIDE_LEFT, JT_SIDE_TOP, JT_SIDE_RIGHT,
                                             JT_SIDE_BOTTOM};

static gboolean splits_across(guint depth)
{
    return depth % 2 == 1;
}

typedef struct {
    JtCanvas *canvas;
    const JtPlot *plot;
    guint levels[MOST_VARIABLES];
    JtSideLabels *labels[MOST_VARIABLES]; /* a split adds to those that are set */
    gboolean paints;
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
    if (isnan(residual))
        return g_strdup("—");
    const double size = round(fabs(residual) * pow(10, decimals)) / pow(10, decimals);
    return g_strdup_printf("%s%.*f", size == 0 ? "" : residual > 0 ? "+" : "−", decimals, size);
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

/* A level is named where its tiles touch its variable's side. */
static void add_label(const Mosaic *mosaic, guint depth, JtRect part)
{
    if (mosaic->labels[depth] == NULL)
        return;
    for (guint outer = 1 - depth % 2; outer < depth; outer += 2) {
        if (mosaic->levels[outer] != (depth < 2 ? 0 : variable_at(mosaic, outer)->rows->len - 1))
            return;
    }
    jt_side_labels_add(
        mosaic->labels[depth], variable_at(mosaic, depth)->rows->pdata[mosaic->levels[depth]],
        splits_across(depth) ? part.x : part.y, splits_across(depth) ? part.width : part.height);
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
        if (mosaic->paints)
            draw_tile(mosaic, rect, first);
        return;
    }
    const guint n = variable_at(mosaic, depth)->rows->len;
    const gboolean is_across = splits_across(depth);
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
        add_label(mosaic, depth, part);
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
    const double indent = jt_canvas_text_width(canvas, title, JT_TEXT_MUTED) + 0.7 * canvas->line;
    double width = indent - 0.6 * canvas->line;
    for (gsize i = 0; i < G_N_ELEMENTS(classes); i++)
        width +=
            15 + jt_canvas_text_width(canvas, classes[i].label, JT_TEXT_MUTED) + 0.6 * canvas->line;
    const double raised = width > canvas->area.width ? canvas->line : 0;
    double x = canvas->area.x + 2;
    jt_canvas_text(canvas, title, JT_TEXT_MUTED, (JtPlace){.x = x, .y = y - raised});
    x += raised > 0 ? 0 : indent;
    for (gsize i = 0; i < G_N_ELEMENTS(classes); i++) {
        paint(canvas, (JtRect){round(x) + 0.5, round(y) + 2.5, 11, 11}, classes[i].residual);
        jt_canvas_text(canvas, classes[i].label, JT_TEXT_MUTED, (JtPlace){.x = x + 15, .y = y});
        x +=
            15 + jt_canvas_text_width(canvas, classes[i].label, JT_TEXT_MUTED) + 0.6 * canvas->line;
    }
    canvas->area.height -= 1.6 * canvas->line + raised;
}

/* Arranges the labels of the variable at a depth for a body, and gives the room that they and its
 * name take. */
static double arrange_side(Mosaic *mosaic, guint depth, JtRect body, JtSideLabels **labels)
{
    const JtCanvas *canvas = mosaic->canvas;
    const JtRect area = canvas->area;
    if (depth >= mosaic->plot->series->len)
        return 0;
    g_clear_pointer(labels, jt_side_labels_free);
    *labels = mosaic->labels[depth] = jt_side_labels_new(SIDES[depth]);
    split(mosaic, body, 0, 0, variable_at(mosaic, 0)->points->len);
    mosaic->labels[depth] = NULL;
    const double line = canvas->line;
    if (splits_across(depth))
        return 1.1 * line + jt_side_labels_arrange(*labels, canvas, fmax(body.x - line, area.x),
                                                   body.x + body.width + 4, area.height / 4);
    return 1.2 * line +
           jt_side_labels_arrange(*labels, canvas, body.y - 2, body.y + body.height + 2,
                                  area.width / (mosaic->plot->series->len > 2 ? 5 : 4));
}

/* The labels down the sides take the same room at any height, so they go first. */
static JtRect arrange_sides(Mosaic *mosaic, JtSideLabels *sides[MOST_VARIABLES])
{
    JtRect body = mosaic->canvas->area;
    const double left = arrange_side(mosaic, 0, body, &sides[0]);
    const double right = arrange_side(mosaic, 2, body, &sides[2]);
    body.x += left;
    body.width = fmax(body.width - left - right - 2, 1);
    const double top = arrange_side(mosaic, 1, body, &sides[1]);
    const double bottom = arrange_side(mosaic, 3, body, &sides[3]);
    body.y += top;
    body.height = fmax(body.height - top - bottom, 1);
    arrange_side(mosaic, 0, body, &sides[0]);
    arrange_side(mosaic, 2, body, &sides[2]);
    return body;
}

/* The name of a variable is centred on the body, as far as its length allows. */
static void draw_title(const Mosaic *mosaic, guint depth, JtRect body)
{
    const JtRect area = mosaic->canvas->area;
    const char *name = variable_at(mosaic, depth)->name;
    const gboolean is_across = splits_across(depth);
    const double room = is_across ? area.width : area.height;
    const double half = fmin(jt_canvas_text_width(mosaic->canvas, name, JT_TEXT_SMALL), room) / 2;
    const double far = depth < 2 ? 0 : 1;
    JtPlace place = {.align_x = 0.5, .align_y = far, .max_width = room, .is_upright = !is_across};
    place.x = is_across ? CLAMP(body.x + body.width / 2, area.x + half, area.x + room - half)
                        : area.x + far * area.width;
    place.y = is_across ? area.y + far * area.height
                        : CLAMP(body.y + body.height / 2, area.y + half, area.y + room - half);
    jt_canvas_text(mosaic->canvas, name, JT_TEXT_SMALL, place);
}

void jt_draw_mosaic(JtCanvas *canvas, const JtPlot *plot)
{
    Mosaic mosaic = {.canvas = canvas, .plot = plot};
    draw_key(canvas);
    JtSideLabels *sides[MOST_VARIABLES] = {0};
    const JtRect body = arrange_sides(&mosaic, sides);
    mosaic.paints = body.width >= 2 * canvas->line && body.height >= 2 * canvas->line;
    for (guint depth = 0; depth < MIN(plot->series->len, MOST_VARIABLES); depth++) {
        if (mosaic.paints) {
            draw_title(&mosaic, depth, body);
            jt_side_labels_draw(sides[depth], canvas, body);
        }
        jt_side_labels_free(sides[depth]);
    }
    split(&mosaic, body, 0, 0, variable_at(&mosaic, 0)->points->len);
}
