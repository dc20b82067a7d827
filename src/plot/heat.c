#include "plot/canvas.h"

#include "base/error.h"
#include "base/number.h"

#include <math.h>

/* Differences below this are rounding error, and stay white. */
static const double FAINTEST = 1e-6;

double jt_heat_panel_lines(const JtPlotSeries *panel)
{
    return 2.7 + fmin(1.5 * panel->rows->len, 14);
}

static void fill_cell(const JtCanvas *canvas, JtRect cell, double share)
{
    const double gap = cell.width > 6 && cell.height > 6 ? 1 : 0;
    cairo_rectangle(canvas->cr, cell.x, cell.y, cell.width - gap, cell.height - gap);
    jt_canvas_set_ink(canvas, 0.04);
    cairo_fill_preserve(canvas->cr);
    jt_canvas_set_colour(canvas, share > 0 ? 1 : 0, 0.7 * fabs(share));
    cairo_fill(canvas->cr);
}

static void draw_cell(JtCanvas *canvas, const JtPlotSeries *panel, guint i, JtRect cell,
                      double largest)
{
    const JtPlotPoint point = jt_plot_series_point(panel, i);
    const double difference = point.y - point.x;
    fill_cell(canvas, cell, difference / largest);
    /* The sign stands where the number has no room, so that colour is never the only signal. */
    const char *sign = fabs(difference) < FAINTEST ? "" : difference > 0 ? "+" : "−";
    g_autofree char *text =
        g_strdup_printf("%s%.*f", sign, largest < 0.01 ? 5 : 3, fabs(difference));
    if (cell.height >= canvas->line && cell.width >= 0.7 * canvas->line) {
        jt_canvas_text(canvas,
                       jt_canvas_text_width(canvas, text, JT_TEXT_SMALL) < cell.width - 4 ? text
                                                                                          : sign,
                       JT_TEXT_SMALL,
                       (JtPlace){.x = cell.x + cell.width / 2,
                                 .y = cell.y + cell.height / 2,
                                 .align_x = 0.5,
                                 .align_y = 0.5});
    }
    if (!jt_canvas_claims_hover(canvas, cell))
        return;
    g_autofree char *typed = jt_number_format(point.x, 4);
    g_autofree char *found = jt_number_format(point.y, 4);
    const char *column = panel->columns->pdata[i / panel->rows->len];
    g_autofree char *numbers = g_strdup_printf(_("Table: %s\nJoint: %s"), typed, found);
    canvas->hover_text = g_strconcat(panel->rows->pdata[i % panel->rows->len],
                                     *column != '\0' ? " | " : "", column, "\n", numbers, NULL);
}

static void draw_panel(JtCanvas *canvas, const JtPlotSeries *panel, JtRect area, double left,
                       double largest)
{
    jt_canvas_text(canvas, panel->name, JT_TEXT_SMALL,
                   (JtPlace){.x = area.x + 2, .y = area.y, .max_width = area.width});
    const JtRect body = {area.x + left, area.y + 2.2 * canvas->line, area.width - left,
                         area.height - 2.7 * canvas->line};
    const double width = body.width / panel->columns->len;
    const double height = body.height / panel->rows->len;
    for (guint c = 0; c < panel->columns->len && width > 2.5 * canvas->line; c++)
        jt_canvas_text(canvas, panel->columns->pdata[c], JT_TEXT_MUTED,
                       (JtPlace){.x = body.x + width * (c + 0.5),
                                 .y = body.y - 1,
                                 .align_x = 0.5,
                                 .align_y = 1,
                                 .max_width = width - 4});
    for (guint r = 0; r < panel->rows->len && height >= canvas->line; r++)
        jt_canvas_text(canvas, panel->rows->pdata[r], JT_TEXT_MUTED,
                       (JtPlace){.x = body.x - 6,
                                 .y = body.y + height * (r + 0.5),
                                 .align_x = 1,
                                 .align_y = 0.5,
                                 .max_width = left - 6});
    for (guint i = 0; i < panel->points->len; i++) {
        const guint column = i / panel->rows->len;
        draw_cell(canvas, panel, i,
                  (JtRect){body.x + width * column, body.y + height * (i % panel->rows->len), width,
                           height},
                  largest);
    }
}

static void draw_key(JtCanvas *canvas, double largest)
{
    g_autofree char *size = jt_number_format(largest, 2);
    double x = canvas->area.x + 2;
    for (int side = -1; side <= 1; side += 2) {
        /* Translators: the key of a heat map, as in "0.02 below the table" and "0.02 above". */
        g_autofree char *text = side < 0 ? g_strdup_printf(_("%s below the table"), size)
                                         : g_strdup_printf(_("%s above"), size);
        fill_cell(canvas, (JtRect){x, canvas->area.y + 2, canvas->line, canvas->line - 3}, side);
        jt_canvas_text(canvas, text, JT_TEXT_MUTED,
                       (JtPlace){.x = x + canvas->line + 4, .y = canvas->area.y});
        x += jt_canvas_text_width(canvas, text, JT_TEXT_MUTED) + 2.2 * canvas->line;
    }
    jt_canvas_take_top(canvas, 1.6 * canvas->line);
}

void jt_draw_heat(JtCanvas *canvas, const JtPlot *plot)
{
    double largest = 100 * FAINTEST;
    double left = 0;
    double lines = 0;
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *panel = plot->series->pdata[s];
        for (guint i = 0; i < panel->points->len; i++)
            largest = fmax(
                largest, fabs(jt_plot_series_point(panel, i).y - jt_plot_series_point(panel, i).x));
        for (guint r = 0; r < MIN(panel->rows->len, 16); r++)
            left =
                fmax(left, jt_canvas_text_width(canvas, panel->rows->pdata[r], JT_TEXT_MUTED) + 8);
        lines += jt_heat_panel_lines(panel);
    }
    draw_key(canvas, largest);
    JtRect area = canvas->area;
    for (guint s = 0; s < plot->series->len; s++) {
        area.height = canvas->area.height * jt_heat_panel_lines(plot->series->pdata[s]) / lines;
        draw_panel(canvas, plot->series->pdata[s], area, fmin(left, 0.35 * area.width), largest);
        area.y += area.height;
    }
}
