#include "plot/canvas.h"

#include <math.h>

/* At the size of text that jt_plot_natural_height() assumes. */
static const double LINE = 16;
static const double LEAST_TILE = 108;
static const double TEXT_LINES = 4;

static double cell_size(const JtPlot *plot)
{
    return CLAMP(fmin(90.0 / plot->pattern_columns, 70.0 / plot->pattern_rows), 7, 16);
}

static guint count_across(const JtPlot *plot, double width)
{
    const double tile = fmax(LEAST_TILE, cell_size(plot) * plot->pattern_columns + LINE);
    return MAX((guint)((width - LINE) / tile), 1);
}

static double count_down(const JtPlot *plot, double width)
{
    return ceil((double)plot->series->len / count_across(plot, width));
}

double jt_patterns_height(const JtPlot *plot, double width)
{
    return 40 +
           count_down(plot, width) * (cell_size(plot) * plot->pattern_rows + TEXT_LINES * LINE + 6);
}

static void draw_cell(const JtCanvas *canvas, JtRect box, JtPatternCell state, gboolean stands_out)
{
    cairo_t *cr = canvas->cr;
    cairo_new_path(cr);
    if (state == JT_PATTERN_CONFLICT) {
        const double inset = box.width / 6;
        cairo_move_to(cr, box.x + inset, box.y + inset);
        cairo_line_to(cr, box.x + box.width - inset, box.y + box.height - inset);
        cairo_move_to(cr, box.x + inset, box.y + box.height - inset);
        cairo_line_to(cr, box.x + box.width - inset, box.y + inset);
        jt_canvas_set_colour(canvas, 1, 1);
        cairo_set_line_width(cr, 1.5);
        cairo_stroke(cr);
    } else if (state == JT_PATTERN_ZERO) {
        cairo_rectangle(cr, box.x + 0.5, box.y + 0.5, box.width - 1, box.height - 1);
        jt_canvas_set_ink(canvas, 0.6);
        cairo_set_line_width(cr, 1);
        cairo_stroke(cr);
    } else {
        cairo_rectangle(cr, box.x, box.y, box.width, box.height);
        if (stands_out)
            jt_canvas_set_colour(canvas, 0, 0.9);
        else
            jt_canvas_set_ink(canvas, 0.22);
        cairo_fill(cr);
    }
}

static void draw_tile(JtCanvas *canvas, const JtPlot *plot, const JtPlotSeries *series, JtRect tile)
{
    const double fit = fmin((tile.width - 8) / plot->pattern_columns,
                            (tile.height - TEXT_LINES * canvas->line) / plot->pattern_rows);
    const double size = fmax(floor(fmin(fit, cell_size(plot))), 2);
    const double gap = size > 9 ? 2 : 1;
    const double left = round(tile.x + (tile.width - size * plot->pattern_columns) / 2);
    const double top = round(tile.y + 1.3 * canvas->line);
    JtPlace place = {
        .x = tile.x + tile.width / 2, .y = tile.y, .align_x = 0.5, .max_width = tile.width};
    jt_canvas_text(canvas, series->name, series->stands_out ? JT_TEXT_TITLE : JT_TEXT_MUTED, place);
    for (guint i = 0; i < series->points->len; i++) {
        const JtPlotPoint point = jt_plot_series_point(series, i);
        const JtRect box = {left + size * fmod(point.x, plot->pattern_columns),
                            top + size * floor(point.x / plot->pattern_columns), size - gap,
                            size - gap};
        draw_cell(canvas, box, (JtPatternCell)point.y, series->stands_out);
        if (jt_canvas_claims_hover(canvas, box))
            canvas->hover_text = g_strdup_printf("%s\np %s 0", (const char *)plot->labels->pdata[i],
                                                 point.y == JT_PATTERN_POSITIVE ? ">" : "=");
    }
    for (guint i = 0; i < series->rows->len; i++) {
        place.y = top + size * plot->pattern_rows + 2 + 0.9 * canvas->line * i;
        jt_canvas_text(canvas, series->rows->pdata[i],
                       series->stands_out ? JT_TEXT_SMALL : JT_TEXT_MUTED, place);
    }
}

void jt_draw_patterns(JtCanvas *canvas, const JtPlot *plot)
{
    jt_canvas_take_top(canvas, 0.3 * canvas->line);
    const guint across = count_across(plot, canvas->whole.width);
    const double width = canvas->area.width / across;
    const double height = canvas->area.height / count_down(plot, canvas->whole.width);
    for (guint i = 0; i < plot->series->len; i++) {
        const guint row = i / across;
        draw_tile(canvas, plot, plot->series->pdata[i],
                  (JtRect){canvas->area.x + width * (i % across), canvas->area.y + height * row,
                           width, height});
    }
}
