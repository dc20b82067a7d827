#include "plot/canvas.h"

#include "base/error.h"
#include "base/number.h"

#include <math.h>

/* Differences below this are rounding error, and stay white. */
static const double FAINTEST = 1e-6;

/* Heights, in lines. */
static const double HEADING_LINES = 3.3;
static const double GAP_LINES = 0.7;
static const double ROW_LINES = 1.6;
static const double MOST_BODY_LINES = 48;
static const double MOST_LINES = 480; /* the panels share these, if there are many */

static const guint MORE_COLOUR = 0;
static const guint LESS_COLOUR = 1;
static const guint MEASURED_ROWS = 48;

/* What all panels share. */
typedef struct {
    double largest; /* difference, which has the full shade */
    int decimals;
    double left; /* the room for the rows' headings */
} Key;

static double panel_lines(const JtPlot *plot, guint panel)
{
    const JtPlotSeries *series = plot->series->pdata[panel];
    return HEADING_LINES + GAP_LINES +
           fmin(ROW_LINES * series->rows->len,
                fmin(MOST_BODY_LINES, MOST_LINES / plot->series->len));
}

double jt_heat_lines(const JtPlot *plot)
{
    double lines = 0;
    for (guint s = 0; s < plot->series->len; s++)
        lines += panel_lines(plot, s);
    return lines;
}

static void fill_cell(const JtCanvas *canvas, JtRect cell, double share)
{
    const double gap = cell.width > 6 && cell.height > 6 ? 1 : 0;
    cairo_rectangle(canvas->cr, cell.x, cell.y, cell.width - gap, cell.height - gap);
    jt_canvas_set_ink(canvas, 0.04);
    cairo_fill_preserve(canvas->cr);
    jt_canvas_set_colour(canvas, share > 0 ? MORE_COLOUR : LESS_COLOUR, 0.55 * fabs(share));
    cairo_fill(canvas->cr);
}

static void outline_cell(const JtCanvas *canvas, JtRect cell)
{
    jt_canvas_set_ink(canvas, 1);
    cairo_set_line_width(canvas->cr, 1.5);
    cairo_rectangle(canvas->cr, cell.x + 0.25, cell.y + 0.25, cell.width - 1.5, cell.height - 1.5);
    cairo_stroke(canvas->cr);
}

/* From the most to the least that a cell can say. The sign stands where no number has room, so that
 * colour is never the only signal. */
typedef enum {
    WORDING_BOTH_VALUES,
    WORDING_DIFFERENCE,
    WORDING_SIGN,
} Wording;

static char *word_cell(JtPlotPoint point, Wording wording, int decimals)
{
    const double difference = point.y - point.x;
    const double least = wording == WORDING_SIGN ? FAINTEST : pow(10, -decimals) / 200;
    const char *sign = fabs(difference) < least ? "" : difference > 0 ? "+" : "−";
    if (wording == WORDING_SIGN)
        return g_strdup(sign);
    if (wording == WORDING_DIFFERENCE)
        return g_strdup_printf("%s%.*f", sign, decimals, 100 * fabs(difference));
    /* Translators: a percentage before and after a change. */
    return g_strdup_printf(_("%.*f%% → %.*f%%"), decimals, 100 * point.x, decimals, 100 * point.y);
}

/* All cells of a panel are worded alike, so the widest that there could be decides. */
static Wording choose_wording(const JtCanvas *canvas, double width, int decimals)
{
    for (Wording wording = WORDING_BOTH_VALUES; wording < WORDING_SIGN; wording++) {
        g_autofree char *text = word_cell((JtPlotPoint){0, 1}, wording, decimals);
        if (jt_canvas_text_width(canvas, text, JT_TEXT_SMALL) < width - canvas->line)
            return wording;
    }
    return WORDING_SIGN;
}

static char *describe_cell(const JtPlotSeries *panel, guint i)
{
    const JtPlotPoint point = jt_plot_series_point(panel, i);
    g_autofree char *typed = jt_number_format(100 * point.x, 4);
    g_autofree char *found = jt_number_format(100 * point.y, 4);
    g_autofree char *numbers = g_strdup_printf(_("Table: %s%%\nJoint: %s%%"), typed, found);
    const char *row = panel->rows->pdata[i / panel->columns->len];
    const char *column = panel->columns->pdata[i % panel->columns->len];
    return panel->is_given_rows
               ? g_strconcat(column, " | ", row, "\n", numbers, NULL)
               : g_strconcat(row, *row != '\0' ? ", " : "", column, "\n", numbers, NULL);
}

static void draw_cells(JtCanvas *canvas, const JtPlotSeries *panel, JtRect body, const Key *key)
{
    const double width = body.width / panel->columns->len;
    const double height = body.height / panel->rows->len;
    const Wording wording = choose_wording(canvas, width, key->decimals);
    for (guint i = 0; i < panel->points->len; i++) {
        const guint row = i / panel->columns->len;
        const JtRect cell = {body.x + width * (i % panel->columns->len), body.y + height * row,
                             width, height};
        const JtPlotPoint point = jt_plot_series_point(panel, i);
        fill_cell(canvas, cell, (point.y - point.x) / key->largest);
        if (i == panel->mark)
            outline_cell(canvas, cell);
        if (height >= canvas->line && width >= 0.7 * canvas->line) {
            g_autofree char *text = word_cell(point, wording, key->decimals);
            jt_canvas_text(canvas, text, JT_TEXT_SMALL,
                           (JtPlace){.x = cell.x + width / 2,
                                     .y = cell.y + height / 2,
                                     .align_x = 0.5,
                                     .align_y = 0.5});
        }
        if (jt_canvas_claims_hover(canvas, cell))
            canvas->hover_text = describe_cell(panel, i);
    }
}

static gboolean all_fit(const JtCanvas *canvas, const GPtrArray *labels, double width)
{
    for (guint i = 0; i < labels->len; i++) {
        if (jt_canvas_text_width(canvas, labels->pdata[i], JT_TEXT_MUTED) > width)
            return FALSE;
    }
    return TRUE;
}

static void name_columns(const JtCanvas *canvas, const JtPlotSeries *panel, JtRect body)
{
    const double width = body.width / panel->columns->len;
    JtPlace place = {.x = body.x + body.width / 2,
                     .y = body.y - canvas->line - 2,
                     .align_x = 0.5,
                     .align_y = 1,
                     .max_width = body.width};
    jt_canvas_text(canvas, panel->columns_title, JT_TEXT_SMALL, place);
    if (width <= 2.5 * canvas->line && !all_fit(canvas, panel->columns, width - 4))
        return;
    place.y = body.y - 2;
    place.max_width = width - 4;
    for (guint c = 0; c < panel->columns->len; c++) {
        place.x = body.x + width * (c + 0.5);
        jt_canvas_text(canvas, panel->columns->pdata[c], JT_TEXT_MUTED, place);
    }
}

static void name_rows(const JtCanvas *canvas, const JtPlotSeries *panel, JtRect body, double left)
{
    const double height = body.height / panel->rows->len;
    JtPlace place = {
        .x = body.x - 6, .y = body.y - 2, .align_x = 1, .align_y = 1, .max_width = left - 6};
    jt_canvas_text(canvas, panel->rows_title, JT_TEXT_SMALL, place);
    place.align_y = 0.5;
    for (guint r = 0; r < panel->rows->len && height >= canvas->line; r++) {
        place.y = body.y + height * (r + 0.5);
        jt_canvas_text(canvas, panel->rows->pdata[r], JT_TEXT_MUTED, place);
    }
}

static void draw_panel(JtCanvas *canvas, const JtPlotSeries *panel, JtRect area, const Key *key)
{
    jt_canvas_text(canvas, panel->name, JT_TEXT_TITLE,
                   (JtPlace){.x = area.x + 2, .y = area.y, .max_width = area.width});
    const JtRect body = {area.x + key->left, area.y + HEADING_LINES * canvas->line,
                         area.width - key->left,
                         fmax(area.height - (HEADING_LINES + GAP_LINES) * canvas->line, 1)};
    name_columns(canvas, panel, body);
    name_rows(canvas, panel, body, key->left);
    draw_cells(canvas, panel, body, key);
}

static void draw_key(JtCanvas *canvas, const Key *key)
{
    g_autofree char *size = jt_number_format(100 * key->largest, 2);
    double x = canvas->area.x + 2;
    for (int side = 1; side >= -1; side -= 2) {
        /* Translators: the key of a heat map, in percentage points. */
        g_autofree char *text = side > 0 ? g_strdup_printf(_("%s points more"), size)
                                         : g_strdup_printf(_("%s points less"), size);
        fill_cell(canvas, (JtRect){x, canvas->area.y + 2, canvas->line, canvas->line - 3}, side);
        jt_canvas_text(canvas, text, JT_TEXT_MUTED,
                       (JtPlace){.x = x + canvas->line + 4, .y = canvas->area.y});
        x += jt_canvas_text_width(canvas, text, JT_TEXT_MUTED) + 2.2 * canvas->line;
    }
    jt_canvas_take_top(canvas, 1.8 * canvas->line);
}

static Key find_key(const JtCanvas *canvas, const JtPlot *plot)
{
    Key key = {.largest = 100 * FAINTEST};
    for (guint s = 0; s < plot->series->len; s++) {
        const JtPlotSeries *panel = plot->series->pdata[s];
        for (guint i = 0; i < panel->points->len; i++) {
            const JtPlotPoint point = jt_plot_series_point(panel, i);
            key.largest = fmax(key.largest, fabs(point.y - point.x));
        }
        key.left = fmax(key.left, jt_canvas_text_width(canvas, panel->rows_title, JT_TEXT_SMALL));
        for (guint r = 0; r < MIN(panel->rows->len, MEASURED_ROWS); r++)
            key.left =
                fmax(key.left, jt_canvas_text_width(canvas, panel->rows->pdata[r], JT_TEXT_MUTED));
    }
    key.left = fmin(key.left + 10, 0.5 * canvas->area.width);
    key.decimals = jt_plot_percent_decimals(key.largest);
    return key;
}

void jt_draw_heat(JtCanvas *canvas, const JtPlot *plot)
{
    const Key key = find_key(canvas, plot);
    draw_key(canvas, &key);
    const double lines = jt_heat_lines(plot);
    JtRect area = canvas->area;
    for (guint s = 0; s < plot->series->len; s++) {
        area.height = canvas->area.height * panel_lines(plot, s) / lines;
        draw_panel(canvas, plot->series->pdata[s], area, &key);
        area.y += area.height;
    }
}
