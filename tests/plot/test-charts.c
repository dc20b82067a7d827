/* The plots that have axes. Where a value belongs is read off the labels of the ticks. */
#define _GNU_SOURCE /* for RTLD_NEXT */
#include "plot/picture.h"

/* The place of a value, or of its logarithm, is origin + slope · value. */
typedef struct {
    gboolean is_logarithmic;
    double origin;
    double slope;
    double line; /* where its labels stand, in the other direction */
} Axis;

typedef enum {
    ACROSS,
    DOWN,
} Direction;

static double along(Point point, Direction direction)
{
    return direction == ACROSS ? point.x : point.y;
}

/* Reads "0.5", "−2" and "10⁻³". Anything else is NaN. */
static double read_label(const char *words)
{
    g_autofree char *plain = g_utf8_normalize(words, -1, G_NORMALIZE_NFKC);
    const gboolean is_power = g_str_has_prefix(words, "10") && !g_str_equal(plain, words);
    const char *rest = is_power ? plain + 2 : plain;
    const gboolean is_negative = g_str_has_prefix(rest, "−");
    rest += is_negative ? strlen("−") : 0;
    char *end = NULL;
    const double number = (is_negative ? -1 : 1) * g_ascii_strtod(rest, &end);
    if (end == rest || *end != '\0')
        return NAN;
    return is_power ? pow(10, number) : number;
}

static double locate(const Axis *axis, double value)
{
    return axis->origin + axis->slope * (axis->is_logarithmic ? log10(value) : value);
}

static gboolean is_grid_line(const Shape *shape)
{
    return is_segment(shape) && is_grey(shape->colour) && shape->colour.alpha < 0.2;
}

static int compare_places(gconstpointer first, gconstpointer second)
{
    const double difference = ((const Point *)first)->y - ((const Point *)second)->y;
    return (difference > 0) - (difference < 0);
}

/* The labels of the axis across are the lowest numbers, and those of the other are the numbers that
 * end furthest left. Each is returned as its value x at its place y. */
static GArray *read_ticks(const Picture *picture, Direction direction, double *line)
{
    GArray *ticks = g_array_new(FALSE, FALSE, sizeof(Point));
    double outermost = -INFINITY;
    for (guint i = 0; i < picture->texts->len; i++) {
        const Text *text = picture->texts->pdata[i];
        const Point tick = {read_label(text->words), along(centre_of(text->bounds), direction)};
        const double outward = direction == ACROSS ? text->bounds.top : -text->bounds.right;
        if (isnan(tick.x) || outward < outermost - ROUNDING)
            continue;
        if (outward > outermost + ROUNDING)
            g_array_set_size(ticks, 0);
        outermost = outward;
        g_array_append_val(ticks, tick);
    }
    *line = fabs(outermost);
    g_array_sort(ticks, compare_places);
    return ticks;
}

/* A label tells which value its grid line has, and the line tells exactly where that is. */
static double find_grid_line(const Picture *picture, Direction direction, double near)
{
    g_autoptr(GPtrArray) lines = find_shapes(picture, is_grid_line);
    for (guint i = 0; i < lines->len; i++) {
        const double place = along(point_of(lines->pdata[i], 0), direction);
        if (place == along(point_of(lines->pdata[i], 1), direction) &&
            fabs(place - near) <= ROUNDING)
            return place;
    }
    g_error("no grid line at %g", near);
}

static Axis read_axis(const Picture *picture, Direction direction, gboolean is_logarithmic)
{
    Axis axis = {.is_logarithmic = is_logarithmic, .slope = 1};
    g_autoptr(GArray) ticks = read_ticks(picture, direction, &axis.line);
    g_assert_cmpuint(ticks->len, >=, 3);
    const Point first = g_array_index(ticks, Point, 0);
    const Point last = g_array_index(ticks, Point, ticks->len - 1);
    const double start = find_grid_line(picture, direction, first.y);
    axis.slope = (find_grid_line(picture, direction, last.y) - start) /
                 (locate(&axis, last.x) - locate(&axis, first.x));
    axis.origin = start - locate(&axis, first.x);
    /* Values grow to the right and upwards, evenly. */
    g_assert_cmpint(axis.slope > 0, ==, direction == ACROSS);
    for (guint i = 0; i < ticks->len; i++) {
        const Point tick = g_array_index(ticks, Point, i);
        assert_near(find_grid_line(picture, direction, tick.y), locate(&axis, tick.x), ROUNDING);
    }
    return axis;
}

static JtPlot *new_plot(JtPlotKind kind)
{
    JtPlot *plot = jt_plot_new(kind, "key", "<b>Title</b> & more", "");
    plot->x.title = g_strdup("Steps");
    plot->y.title = g_strdup("Error");
    return plot;
}

static JtPlotSeries *add_points(JtPlot *plot, const char *name, const Point *points, gsize n)
{
    JtPlotSeries *series = jt_plot_add_series(plot, name);
    for (gsize i = 0; i < n; i++)
        jt_plot_series_add(series, points[i].x, points[i].y);
    return series;
}

/* The mean of its corners, which for a triangle is not the centre of its bounds. */
static Point middle_of(const Shape *marker)
{
    Point sum = {0};
    for (guint i = 0; i < marker->points->len; i++)
        sum = (Point){sum.x + point_of(marker, i).x, sum.y + point_of(marker, i).y};
    return (Point){sum.x / marker->points->len, sum.y / marker->points->len};
}

static gboolean is_curve(const Shape *shape)
{
    return is_outline(shape) && !is_grey(shape->colour) && width_of(shape->bounds) > 10;
}

/* The curves in the colour of the sample to the left of a name, apart from that sample. */
static GPtrArray *find_curves(const Picture *picture, const char *name)
{
    const Bounds label = find_text(picture, name)->bounds;
    const Shape *sample = find_nearest(picture, is_curve, (Point){label.left, centre_of(label).y});
    g_assert_cmpfloat(sample->bounds.right, <=, label.left);
    assert_near(sample->bounds.top, centre_of(label).y, ROUNDING);
    GPtrArray *curves = find_shapes(picture, is_curve);
    for (guint i = curves->len; i-- > 0;) {
        const Shape *curve = curves->pdata[i];
        if (curve == sample || !has_same_hue(curve->colour, sample->colour))
            g_ptr_array_remove_index(curves, i);
        else
            g_assert_cmpint(curve->is_dashed, ==, sample->is_dashed);
    }
    return curves;
}

static void assert_curve(const Picture *picture, const Shape *curve, const Axis axes[2],
                         const Point *points, guint n)
{
    g_assert_cmpuint(curve->points->len, ==, n);
    for (guint i = 0; i < n; i++) {
        const Point expected = {locate(&axes[0], points[i].x), locate(&axes[1], points[i].y)};
        const Shape *marker = find_nearest(picture, is_solid, expected);
        assert_at(point_of(curve, i), expected);
        assert_at(middle_of(marker), expected);
        g_assert_true(has_same_hue(marker->colour, curve->colour));
    }
}

static gboolean is_rule(const Shape *shape)
{
    return is_segment(shape) && is_grey(shape->colour) && !is_grid_line(shape);
}

static void test_lines(gconstpointer setting)
{
    static const Point rising[] = {{1, -0.7}, {2, 0.4}, {5, 0.55}, {9, 2.6}};
    static const Point broken[] = {{0, 2}, {3, 1.5}, {4, NAN}, {6, -0.2}, {8, 0.9}};
    g_autoptr(JtPlot) plot = new_plot(JT_PLOT_LINES);
    add_points(plot, "Rising", rising, G_N_ELEMENTS(rising));
    add_points(plot, "Broken", broken, G_N_ELEMENTS(broken));
    plot->guide_label = g_strdup("Goal");
    plot->guide = 3.3;
    jt_plot_add_mark(plot, g_strdup("Now"), 6.5);
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    const Axis axes[] = {read_axis(picture, ACROSS, FALSE), read_axis(picture, DOWN, FALSE)};
    g_assert_cmpfloat(place_of(picture, "Steps").y, >, axes[0].line);
    g_assert_cmpfloat(place_of(picture, "Error").x, <, axes[1].line);
    g_assert_true(find_text(picture, "Error")->is_upright);

    g_autoptr(GPtrArray) first = find_curves(picture, "Rising");
    g_autoptr(GPtrArray) second = find_curves(picture, "Broken");
    g_assert_true(first->len == 1 && second->len == 2);
    assert_curve(picture, first->pdata[0], axes, rising, 4);
    assert_curve(picture, second->pdata[0], axes, broken, 2);
    assert_curve(picture, second->pdata[1], axes, broken + 3, 2);
    g_assert_cmpint(((Shape *)first->pdata[0])->is_dashed, !=,
                    ((Shape *)second->pdata[0])->is_dashed);
    g_assert_cmpuint(count_shapes(picture, is_solid), ==, 8 + 2);

    const Point goal = {locate(&axes[0], 5), locate(&axes[1], 3.3)};
    const Shape *guide = find_nearest(picture, is_rule, goal);
    g_assert_true(guide->is_dashed && height_of(guide->bounds) == 0);
    assert_near(guide->bounds.top, goal.y, ROUNDING);
    assert_near(find_text(picture, "Goal")->bounds.bottom, goal.y, ROUNDING);
    const Point now = {locate(&axes[0], 6.5), locate(&axes[1], 1)};
    const Shape *mark = find_nearest(picture, is_rule, now);
    assert_near(mark->bounds.left, now.x, ROUNDING);
    assert_near(mark->bounds.right, now.x, ROUNDING);
    assert_near(place_of(picture, "Now").x, now.x, ROUNDING);
    assert_hover(plot, setting, (Point){locate(&axes[0], 5) + 3, locate(&axes[1], 0.55)},
                 "Rising\nSteps: 5\nError: 0.55");
}

static void test_close_marks(gconstpointer setting)
{
    static const Point rising[] = {{0, 0}, {10, 3}};
    static const char *const labels[] = {"Aa", "Bb", "Cc", "Dd"};
    static const double places[] = {4, 4.01, 9.99, 10};
    g_autoptr(JtPlot) plot = new_plot(JT_PLOT_LINES);
    add_points(plot, "Rising", rising, G_N_ELEMENTS(rising));
    for (guint i = G_N_ELEMENTS(labels); i-- > 0;)
        jt_plot_add_mark(plot, g_strdup(labels[i]), places[i]);
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    const Axis axis = read_axis(picture, ACROSS, FALSE);
    for (guint i = 1; i < G_N_ELEMENTS(labels); i++)
        g_assert_cmpfloat(find_text(picture, labels[i - 1])->bounds.right, <,
                          find_text(picture, labels[i])->bounds.left);
    g_assert_cmpfloat(place_of(picture, "Aa").x, <, locate(&axis, 4));
    g_assert_cmpfloat(place_of(picture, "Bb").x, >, locate(&axis, 4.01));
    assert_near(find_text(picture, "Dd")->bounds.right, locate(&axis, 10), ROUNDING);
}

static void test_logarithmic_lines(gconstpointer setting)
{
    static const Point points[] = {{1, 0.3}, {10, 2e-3}, {200, 5e-8}, {5000, 0}, {9000, INFINITY}};
    g_autoptr(JtPlot) plot = new_plot(JT_PLOT_LINES);
    plot->x.is_logarithmic = plot->y.is_logarithmic = TRUE;
    add_points(plot, "Alone", points, G_N_ELEMENTS(points));
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    const Axis axes[] = {read_axis(picture, ACROSS, TRUE), read_axis(picture, DOWN, TRUE)};
    g_assert_cmpuint(count_texts(picture, "Alone"), ==, 0);
    g_assert_cmpuint(count_shapes(picture, is_curve), ==, 1);
    const Shape *curve = find_nearest(picture, is_curve, (Point){0});
    g_assert_cmpuint(curve->points->len, ==, G_N_ELEMENTS(points));
    /* What the axis cannot hold stands beyond its ends, by a label, and has a hollow marker. */
    const double heights[] = {locate(&axes[1], 0.3), locate(&axes[1], 2e-3), locate(&axes[1], 5e-8),
                              place_of(picture, "≈ 0").y, place_of(picture, "∞").y};
    g_assert_true(heights[3] > locate(&axes[1], 1e-8) && heights[4] < locate(&axes[1], 1));
    for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
        const Point expected = {locate(&axes[0], points[i].x), heights[i]};
        assert_at(point_of(curve, i), expected);
        assert_at(middle_of(find_nearest(picture, i < 3 ? is_solid : is_outline, expected)),
                  expected);
    }
    g_assert_cmpuint(count_shapes(picture, is_solid), ==, 3);
}

static void test_bars(gconstpointer setting)
{
    static const struct {
        const char *name;
        double value;
        const char *label;
    } bars[] = {{"First", 12.345, "12.3"}, {"Best", 3.25, "3.25"}, {"Last", 37.5, "37.5"}};
    g_autoptr(JtPlot) plot = new_plot(JT_PLOT_BARS);
    for (gsize i = 0; i < G_N_ELEMENTS(bars); i++)
        add_points(plot, bars[i].name, &(Point){bars[i].value, 0}, 1)->stands_out = i == 1;
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    const Axis axis = read_axis(picture, ACROSS, FALSE);
    g_assert_cmpfloat(place_of(picture, "Steps").y, >, axis.line);
    g_assert_cmpuint(count_shapes(picture, is_block), ==, G_N_ELEMENTS(bars));
    const Shape *shapes[G_N_ELEMENTS(bars)];
    for (gsize i = 0; i < G_N_ELEMENTS(bars); i++) {
        const Point middle = {locate(&axis, bars[i].value / 2), place_of(picture, bars[i].name).y};
        const Bounds bar = (shapes[i] = find_nearest(picture, is_block, middle))->bounds;
        assert_at(centre_of(bar), middle);
        assert_near(bar.left, locate(&axis, 0), ROUNDING);
        assert_near(bar.right, locate(&axis, bars[i].value), ROUNDING);
        g_assert_cmpfloat(find_text(picture, bars[i].name)->bounds.right, <, bar.left);
        g_assert_cmpfloat(find_text(picture, bars[i].label)->bounds.left, >, bar.right);
        assert_near(place_of(picture, bars[i].label).y, middle.y, ROUNDING);
        g_assert_true(i == 0 || bar.top > shapes[i - 1]->bounds.bottom);
    }
    g_assert_true(has_same_hue(shapes[0]->colour, shapes[2]->colour));
    g_assert_false(has_same_hue(shapes[0]->colour, shapes[1]->colour));
    assert_hover(plot, setting, centre_of(shapes[0]->bounds), "First\nSteps: 12.345");
}

static gboolean is_coloured_line(const Shape *shape)
{
    return is_segment(shape) && !is_grey(shape->colour);
}

static gboolean is_ring(const Shape *shape)
{
    return is_outline(shape) && shape->points->len > 4;
}

static gboolean is_triangle(const Shape *shape)
{
    return is_solid(shape) && shape->points->len == 3;
}

/* `five` holds the lower whisker, the three quartiles and the upper whisker. */
static void assert_box(const Picture *picture, const Axis *axis, const char *name,
                       const double five[5])
{
    const double y = place_of(picture, name).y;
    const Bounds body = find_nearest(picture, is_block, (Point){locate(axis, five[2]), y})->bounds;
    const double middle = centre_of(body).y;
    assert_near(middle, y, ROUNDING);
    assert_near(body.left, locate(axis, five[1]), ROUNDING);
    assert_near(body.right, locate(axis, five[3]), ROUNDING);
    g_assert_nonnull(find_segment(picture, is_coloured_line,
                                  (Point){locate(axis, five[2]), body.top},
                                  (Point){locate(axis, five[2]), body.bottom}));
    g_assert_nonnull(find_segment(picture, is_coloured_line, (Point){locate(axis, five[0]), middle},
                                  (Point){body.left, middle}));
    g_assert_nonnull(find_segment(picture, is_coloured_line, (Point){locate(axis, five[4]), middle},
                                  (Point){body.right, middle}));
}

/* Of nine values the quartiles are the third, fifth and seventh. The first series' upper fence is
 * 7 + 1.5 · 4 = 13, and the second's is 12 + 1.5 · 4 = 18. */
static void test_boxes(gconstpointer setting)
{
    static const double values[2][9] = {{7, 1, 14.5, 3, 4, 2, 6, 3.5, 9},
                                        {5, 6, 8, 9, 11, 11.5, 12, 800, 900}};
    g_autoptr(JtPlot) plot = new_plot(JT_PLOT_BOXES);
    for (guint s = 0; s < 2; s++) {
        JtPlotSeries *series = jt_plot_add_series(plot, s == 0 ? "Near" : "Far");
        for (guint i = 0; i < 9; i++)
            jt_plot_series_add(series, values[s][i], 0);
        series->mark = s == 0 ? 5.2 : NAN;
    }
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    const Axis axis = read_axis(picture, ACROSS, FALSE);
    assert_box(picture, &axis, "Near", (const double[]){1, 3, 4, 7, 9});
    assert_box(picture, &axis, "Far", (const double[]){5, 8, 11, 12, 12});
    const double near = place_of(picture, "Near").y;
    const double far = place_of(picture, "Far").y;
    const Point outlier = {locate(&axis, 14.5), near};
    g_assert_cmpuint(count_shapes(picture, is_ring), ==, 1);
    assert_at(centre_of(find_nearest(picture, is_ring, outlier)->bounds), outlier);

    g_assert_cmpuint(count_shapes(picture, is_triangle), ==, 2);
    const Point mark =
        middle_of(find_nearest(picture, is_triangle, (Point){locate(&axis, 5.2), near}));
    assert_near(mark.x, locate(&axis, 5.2), ROUNDING);
    g_assert_cmpfloat(fabs(mark.y - near), <, fabs(mark.y - far));
    const Point arrow =
        middle_of(find_nearest(picture, is_triangle, (Point){locate(&axis, 16), far}));
    g_assert_cmpfloat(arrow.x, >, outlier.x);
    assert_near(arrow.y, far, ROUNDING);
    assert_hover(plot, setting, arrow, "2 values off the axis, as far as 900");
    assert_hover(plot, setting, (Point){locate(&axis, 4), near},
                 "Near\nMedian: 4\nQuartiles: 3 and 7\nWhiskers: 1 and 9\nExact: 5.2");
}

/* Each grade has a scale of its own, between the two ticks that bound it. */
static gboolean is_upright_rule(const Shape *shape)
{
    return is_rule(shape) && width_of(shape->bounds) == 0;
}

/* Zero has a line where the axis passes it, and a guide brings it onto the axis. */
static void test_zero_of_boxes(gconstpointer setting)
{
    static const Point values[2][3] = {{{-30, 0}, {10, 0}, {40, 0}}, {{50, 0}, {60, 0}, {70, 0}}};
    for (guint has_guide = 0; has_guide < 2; has_guide++) {
        g_autoptr(JtPlot) plot = new_plot(JT_PLOT_BOXES);
        add_points(plot, "Only", values[has_guide], 3);
        plot->guide_label = has_guide ? g_strdup("Nothing") : NULL;
        g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
        const Axis axis = read_axis(picture, ACROSS, FALSE);
        const Point zero = {locate(&axis, 0), place_of(picture, "Only").y};
        g_assert_cmpuint(count_shapes(picture, is_upright_rule), ==, 1);
        assert_at(centre_of(find_nearest(picture, is_upright_rule, zero)->bounds), zero);
        if (has_guide)
            assert_near(place_of(picture, "Nothing").x, zero.x, ROUNDING);
    }
}

/* Whether a pixel near a point has the hue of a colour, however pale. The page is white. */
static gboolean shows_hue(const Picture *picture, Point near, Colour colour)
{
    const guint8 *data = cairo_image_surface_get_data(picture->pixels);
    const gsize stride = (gsize)cairo_image_surface_get_stride(picture->pixels);
    for (gsize i = 0; i < 20 * 20UL; i++) {
        guint32 pixel = 0;
        memcpy(&pixel,
               data + ((gsize)near.y - 10 + i / 20) * stride +
                   ((gsize)near.x - 10 + i % 20) * sizeof pixel,
               sizeof pixel);
        const double ink[] = {1 - (pixel >> 16 & 255) / 255.0, 1 - (pixel >> 8 & 255) / 255.0,
                              1 - (pixel & 255) / 255.0};
        const double own[] = {1 - colour.red, 1 - colour.green, 1 - colour.blue};
        const double share = (ink[0] + ink[1] + ink[2]) / (own[0] + own[1] + own[2]);
        if (share > 0.4 && fabs(ink[0] - share * own[0]) < 0.02 &&
            fabs(ink[1] - share * own[1]) < 0.02)
            return TRUE;
    }
    return FALSE;
}

static void test_equal_curves(gconstpointer setting)
{
    static const Point points[] = {{0, 1}, {4, 3}, {8, 2}};
    static const char *const names[] = {"First", "Second", "Third", "Fourth", "Fifth"};
    g_autoptr(JtPlot) plot = new_plot(JT_PLOT_LINES);
    for (gsize s = 0; s < G_N_ELEMENTS(names); s++)
        add_points(plot, names[s], points, G_N_ELEMENTS(points));
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    const Axis axes[] = {read_axis(picture, ACROSS, FALSE), read_axis(picture, DOWN, FALSE)};
    const Point between = {locate(&axes[0], 2.5), locate(&axes[1], 2.25)};
    for (gsize s = 0; s < G_N_ELEMENTS(names); s++) {
        g_autoptr(GPtrArray) curves = find_curves(picture, names[s]);
        g_assert_true(shows_hue(picture, between, ((const Shape *)curves->pdata[0])->colour));
    }
}

static void test_balance(gconstpointer setting)
{
    static const char *const grades[] = {"Weak", "Strong", "Decisive"};
    static const char *const ticks[2][3] = {{"1", "1/10", "1/100"}, {"1", "10", "100"}};
    g_autoptr(JtPlot) plot = new_plot(JT_PLOT_BALANCE);
    add_points(plot, "Main", &(Point){1.25, 0}, 1);
    add_points(plot, "Other", &(Point){-0.6, 0}, 1);
    add_points(plot, "Huge", &(Point){40, 0}, 1);
    add_points(plot, "", (const Point[]){{1, 0}, {2, 0}, {INFINITY, 0}}, 3);
    for (guint i = 0; i < 3; i++)
        g_ptr_array_add(plot->labels, g_strdup(grades[i]));
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    double at[2][3];
    Bounds band = NOWHERE;
    for (guint side = 0; side < 2; side++) {
        for (guint i = 0; i < 3; i++) {
            const Point name = centre_of(find_one_of(picture, grades[i], side, 2)->bounds);
            band = find_over(picture, is_block, name)->bounds;
            at[side][i] = place_of(picture, ticks[side][i]).x;
            assert_near(side == 0 ? band.right : band.left, at[side][i], ROUNDING);
            g_assert_true(i == 0 || (at[side][i] > at[side][i - 1]) == (side == 1));
        }
    }
    g_assert_true(place_of(picture, "Steps").x < at[0][0] &&
                  place_of(picture, "Error").x > at[0][0]);
    const struct {
        const char *name;
        double least;
        double most;
    } pointers[] = {{"Main", 0.75 * at[1][1] + 0.25 * at[1][2], 0.75 * at[1][1] + 0.25 * at[1][2]},
                    {"Other", 0.4 * at[0][0] + 0.6 * at[0][1], 0.4 * at[0][0] + 0.6 * at[0][1]},
                    {"Huge", centre_of(band).x, band.right}};
    g_autoptr(GPtrArray) stems = find_shapes(picture, is_segment);
    g_assert_cmpuint(stems->len, ==, G_N_ELEMENTS(pointers));
    for (guint i = 0; i < stems->len; i++) {
        const Bounds stem = ((const Shape *)stems->pdata[i])->bounds;
        const Point head = {stem.left, place_of(picture, pointers[i].name).y};
        assert_near(stem.left, CLAMP(stem.left, pointers[i].least, pointers[i].most), ROUNDING);
        g_assert_true(width_of(stem) == 0 && stem.bottom >= band.top);
        assert_near(stem.top, head.y, ROUNDING);
        assert_at(centre_of(find_nearest(picture, is_solid, head)->bounds), head);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    add_in_each_setting("lines", test_lines);
    add_in_each_setting("close-marks", test_close_marks);
    add_in_each_setting("logarithmic-lines", test_logarithmic_lines);
    add_in_each_setting("bars", test_bars);
    add_in_each_setting("boxes", test_boxes);
    add_in_each_setting("zero-of-boxes", test_zero_of_boxes);
    add_in_each_setting("equal-curves", test_equal_curves);
    add_in_each_setting("balance", test_balance);
    return g_test_run();
}
