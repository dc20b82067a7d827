/* The plots without axes. Where a mark belongs is read off the names that are drawn beside it. */
#define _GNU_SOURCE /* for RTLD_NEXT */
#include "plot/picture.h"

static void add_words(GPtrArray *list, const char *words)
{
    g_auto(GStrv) split = g_strsplit(words, " ", -1);
    for (guint i = 0; split[i] != NULL; i++)
        g_ptr_array_add(list, g_strdup(split[i]));
}

static Point crossing(const Picture *picture, const char *column, const char *row)
{
    return (Point){place_of(picture, column).x, place_of(picture, row).y};
}

/* The colour of the sample that stands before some words of a key. */
static Colour read_key(const Picture *picture, const char *words)
{
    const Bounds label = find_text(picture, words)->bounds;
    g_autoptr(GPtrArray) blocks = find_shapes(picture, is_block);
    const Shape *sample = NULL;
    for (guint i = 0; i < blocks->len; i++) {
        const Shape *block = blocks->pdata[i];
        if (block->bounds.right <= label.left && block->bounds.top < label.bottom &&
            block->bounds.bottom > label.top &&
            (sample == NULL || block->bounds.left >= sample->bounds.left))
            sample = block;
    }
    g_assert_nonnull(sample);
    return sample->colour;
}

/* Each side is its variable and then its levels. */
static void add_panel(JtPlot *plot, const char *name, const char *rows, const char *columns)
{
    JtPlotSeries *panel = jt_plot_add_series(plot, name);
    add_words(panel->rows, rows);
    add_words(panel->columns, columns);
    panel->rows_title = g_ptr_array_steal_index(panel->rows, 0);
    panel->columns_title = g_ptr_array_steal_index(panel->columns, 0);
    panel->is_given_rows = TRUE;
}

static void test_heat(gconstpointer setting)
{
    static const struct {
        const char *column;
        const char *row;
        double table;
        double joint;
        const char *text;
    } cells[] = {
        {"yes", "north", 0.5, 0.7, "50% → 70%"},    {"no", "north", 0.3, 0.15, "30% → 15%"},
        {"maybe", "north", 0.2, 0.15, "20% → 15%"}, {"yes", "south", 0.1, 0.1, "10% → 10%"},
        {"no", "south", 0.4, 0.5, "40% → 50%"},     {"maybe", "south", 0.5, 0.4, "50% → 40%"},
        {"only", "all", 0.9, 0.92, "90% → 92%"}};
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_HEAT, "key", "Title", "");
    add_panel(plot, "Upper", "Region north south", "Vote yes no maybe");
    add_panel(plot, "Lower", "Group all", "Kind only");
    for (gsize i = 0; i < G_N_ELEMENTS(cells); i++)
        jt_plot_series_add(plot->series->pdata[i / 6], cells[i].table, cells[i].joint);
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    const Colour key[] = {read_key(picture, "20 points less"), read_key(picture, "20 points more")};
    g_assert_cmpfloat(key[0].blue, <, key[0].red);
    g_assert_cmpfloat(key[1].blue, >, key[1].red);
    for (gsize i = 0; i < G_N_ELEMENTS(cells); i++) {
        const Point middle = crossing(picture, cells[i].column, cells[i].row);
        const Shape *cell = find_over(picture, is_block, middle);
        const double difference = cells[i].joint - cells[i].table;
        assert_at(centre_of(cell->bounds), middle);
        assert_at(place_of(picture, cells[i].text), middle);
        assert_near(cell->colour.alpha, key[difference > 0].alpha * fabs(difference) / 0.2, 1e-3);
        g_assert_true(difference == 0 || has_same_hue(cell->colour, key[difference > 0]));
    }
    const char *downwards[] = {"Upper", "Vote", "Region", "north", "south",
                               "Lower", "Kind", "Group",  "all"};
    for (gsize i = 1; i < G_N_ELEMENTS(downwards); i++)
        g_assert_cmpfloat(place_of(picture, downwards[i - 1]).y, <,
                          place_of(picture, downwards[i]).y);
    assert_at(place_of(picture, "Vote"), crossing(picture, "no", "Vote"));
    assert_near(find_text(picture, "Region")->bounds.right,
                find_text(picture, "north")->bounds.right, 2);
    assert_hover(plot, setting, crossing(picture, "no", "south"),
                 "no | south\nTable: 40%\nJoint: 50%");
}

/* A cell that is too narrow for both values has their difference. */
static void test_narrow_heat(gconstpointer setting)
{
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_HEAT, "key", "Title", "");
    add_panel(plot, "Wide", "Group all", "Level a b c d e f g h i j");
    for (guint i = 0; i < 10; i++)
        jt_plot_series_add(plot->series->pdata[0], 0.1,
                           i == 2   ? 0.17
                           : i == 8 ? 0.03
                           : i == 5 ? 0.099
                                    : 0.11);
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    assert_at(place_of(picture, "+7"), crossing(picture, "c", "all"));
    assert_at(place_of(picture, "−7"), crossing(picture, "i", "all"));
    assert_at(place_of(picture, "0"), crossing(picture, "f", "all"));
}

static const char *const NODES[] = {"A", "B", "C", "D", "E"};

static gboolean is_arrowhead(const Shape *shape)
{
    return is_solid(shape) && shape->points->len == 3;
}

/* How far a point is from the line through two others. */
static double offset_from(Point point, Point from, Point to)
{
    return fabs((point.x - from.x) * (to.y - from.y) - (point.y - from.y) * (to.x - from.x)) /
           distance(from, to);
}

/* An arrow lies on the line between the two names, and its head is outside the second's node, with
 * one corner pointing at it. */
static gboolean has_arrow(const Picture *picture, Point from, Point to)
{
    g_autoptr(GPtrArray) heads = find_shapes(picture, is_arrowhead);
    g_autoptr(GPtrArray) shafts = find_shapes(picture, is_segment);
    gboolean has_head = FALSE;
    gboolean has_shaft = FALSE;
    for (guint i = 0; i < 3 * heads->len; i++) {
        const Point corner = point_of(heads->pdata[i / 3], i % 3);
        const Point other = point_of(heads->pdata[i / 3], (i + 1) % 3);
        has_head |= offset_from(corner, from, to) <= ROUNDING &&
                    distance(corner, to) < distance(other, to) &&
                    distance(corner, to) < distance(corner, from) &&
                    !encloses(find_over(picture, is_solid, to)->bounds, corner);
    }
    for (guint i = 0; i < shafts->len; i++)
        has_shaft |= offset_from(point_of(shafts->pdata[i], 0), from, to) <= ROUNDING &&
                     offset_from(point_of(shafts->pdata[i], 1), from, to) <= ROUNDING;
    return has_head && has_shaft;
}

static void test_graph(gconstpointer setting)
{
    static const gboolean arrows[5][5] = {
        [0][1] = TRUE, [1][0] = TRUE, [3][0] = TRUE, [2][4] = TRUE};
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_GRAPH, "key", "Title", "");
    JtPlotSeries *series = jt_plot_add_series(plot, "");
    for (guint i = 0; i < 5; i++) {
        add_words(plot->labels, NODES[i]);
        for (guint j = 0; j < 5; j++) {
            if (arrows[i][j])
                jt_plot_series_add(series, i, j);
        }
    }
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    g_assert_cmpuint(count_shapes(picture, is_arrowhead), ==, 4);
    g_assert_cmpuint(count_shapes(picture, is_segment), ==, 4);
    for (guint i = 0; i < 5; i++) {
        const Bounds name = find_text(picture, NODES[i])->bounds;
        const Bounds node = find_over(picture, is_solid, centre_of(name))->bounds;
        assert_at(centre_of(node), centre_of(name));
        g_assert_true(width_of(node) > width_of(name) && height_of(node) > height_of(name));
        for (guint j = 0; j < 5; j++) {
            if (i != j)
                g_assert_cmpint(has_arrow(picture, centre_of(name), place_of(picture, NODES[j])),
                                ==, arrows[i][j]);
        }
    }
}

static gboolean is_edge(const Shape *shape)
{
    return is_segment(shape) && !is_grey(shape->colour);
}

static gboolean is_faint_edge(const Shape *shape)
{
    return is_segment(shape) && is_grey(shape->colour);
}

/* Each small graph shows the edges of all faintly, and its own in colour. */
static void test_subgraphs(gconstpointer setting)
{
    static const char *const names[] = {"One", "Two"};
    static const gboolean edges[2][4][4] = {{[0][1] = TRUE, [1][3] = TRUE}, {[2][3] = TRUE}};
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_SUBGRAPHS, "key", "Title", "");
    add_words(plot->labels, "A B C D");
    for (guint s = 0; s < 2; s++) {
        JtPlotSeries *series = jt_plot_add_series(plot, names[s]);
        for (guint i = 0; i < 4; i++) {
            for (guint j = 0; j < 4; j++) {
                if (edges[s][i][j])
                    jt_plot_series_add(series, i, j);
            }
        }
    }
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    g_assert_cmpuint(count_shapes(picture, is_solid), ==, 8);
    g_assert_cmpuint(count_shapes(picture, is_edge), ==, 3);
    for (guint s = 0; s < 2; s++) {
        Point nodes[4];
        for (guint i = 0; i < 4; i++) {
            const Bounds name = find_one_of(picture, NODES[i], s, 2)->bounds;
            nodes[i] = centre_of(find_nearest(picture, is_solid, centre_of(name))->bounds);
            g_assert_cmpfloat(distance(nodes[i], centre_of(name)), <, 1.5 * height_of(name));
            g_assert_cmpint(nodes[i].x > find_text(picture, "Two")->bounds.left, ==, s == 1);
            for (guint j = 0; j < i; j++) {
                g_assert_cmpint(find_segment(picture, is_edge, nodes[j], nodes[i]) != NULL, ==,
                                edges[s][j][i]);
                g_assert_cmpint(find_segment(picture, is_faint_edge, nodes[j], nodes[i]) != NULL,
                                ==, edges[0][j][i] || edges[1][j][i]);
            }
        }
    }
    g_assert_cmpfloat(place_of(picture, "One").x, <, place_of(picture, "Two").x);
}

static const Shape *find_outline_of(const Picture *picture, const Shape *tile)
{
    const Shape *outline = find_nearest(picture, is_outline, centre_of(tile->bounds));
    assert_at(centre_of(outline->bounds), centre_of(tile->bounds));
    return outline;
}

/* A row is as tall as its share of the counts, and a tile as wide as its share of the row. */
static void test_mosaic(gconstpointer setting)
{
    static const struct {
        double count;
        double residual;
        const char *class;
        const char *text;
    } cells[2][3] = {{{30, 4.5, "> 4", "+4.5"}, {10, -2.5, "< −2", "−2.5"}, {20, 1.9, "±2", NULL}},
                     {{25, -6, "< −4", "−6.0"}, {50, 3, "> 2", "+3.0"}, {25, -0.4, "±2", NULL}}};
    static const char *const rows[] = {"men", "women"};
    static const char *const columns[] = {"yes", "no", "maybe"};
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_MOSAIC, "key", "Title", "");
    JtPlotSeries *first = jt_plot_add_series(plot, "Sex");
    add_words(first->rows, "men women");
    add_words(jt_plot_add_series(plot, "Vote")->rows, "yes no maybe");
    for (guint i = 0; i < 6; i++)
        jt_plot_series_add(first, cells[i / 3][i % 3].count, cells[i / 3][i % 3].residual);
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    g_assert_cmpuint(count_shapes(picture, is_block), ==, 6 + 5);
    g_assert_cmpfloat(place_of(picture, "Sex").x, <, place_of(picture, "men").x);
    g_assert_cmpfloat(place_of(picture, "Vote").y, <, place_of(picture, "yes").y);
    const Bounds corner = find_over(picture, is_block, crossing(picture, "yes", "men"))->bounds;
    for (guint r = 0; r < 2; r++) {
        const double total = r == 0 ? 60 : 100;
        double left = corner.left;
        for (guint c = 0; c < 3; c++) {
            const double width = width_of(corner) / (30.0 / 60) * cells[r][c].count / total;
            const Shape *tile = find_over(picture, is_block,
                                          (Point){left + width / 2, place_of(picture, rows[r]).y});
            const Colour colour = read_key(picture, cells[r][c].class);
            assert_near(height_of(tile->bounds), height_of(corner) * total / 60, 0.05);
            assert_near(width_of(tile->bounds), width, 0.05);
            assert_near(centre_of(tile->bounds).y, place_of(picture, rows[r]).y, ROUNDING);
            g_assert_true(has_same_hue(tile->colour, colour) && tile->colour.alpha == colour.alpha);
            g_assert_cmpint(find_outline_of(picture, tile)->is_dashed, ==,
                            cells[r][c].residual <= -2);
            if (r == 0)
                assert_near(centre_of(tile->bounds).x, place_of(picture, columns[c]).x, ROUNDING);
            if (cells[r][c].text != NULL)
                assert_at(place_of(picture, cells[r][c].text), centre_of(tile->bounds));
            left = tile->bounds.right;
        }
    }
    g_assert_cmpuint(count_texts(picture, "+1.9"), ==, 0);
    g_assert_false(has_same_hue(read_key(picture, "> 4"), read_key(picture, "< −4")));
    g_assert_cmpfloat(read_key(picture, "> 4").alpha, >, read_key(picture, "> 2").alpha);
    assert_hover(plot, setting, centre_of(corner),
                 "Sex = men\nVote = yes\nCount 30, residual +4.50");
}

/* The counts are a product of margins, so the names of the levels form a grid. */
static void test_mosaic_of_four(gconstpointer setting)
{
    static const double margins[4][2] = {{2, 3}, {5, 4}, {1, 2}, {4, 3}};
    static const char *const levels[] = {"a0 a1", "b0 b1", "c0 c1", "d0 d1"};
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_MOSAIC, "key", "Title", "");
    for (guint v = 0; v < 4; v++)
        add_words(jt_plot_add_series(plot, NODES[v])->rows, levels[v]);
    for (guint i = 0; i < 16; i++)
        jt_plot_series_add(plot->series->pdata[0],
                           margins[0][i / 8] * margins[1][i / 4 % 2] * margins[2][i / 2 % 2] *
                               margins[3][i % 2],
                           0);
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    g_assert_cmpuint(count_shapes(picture, is_block), ==, 16 + 5);
    g_assert_true(place_of(picture, "A").x < place_of(picture, "a0").x &&
                  place_of(picture, "B").y < place_of(picture, "b0").y);
    for (guint i = 0; i < 4; i++) {
        const guint a = i / 2;
        const guint b = i % 2;
        Bounds tiles[2][2];
        for (guint k = 0; k < 4; k++) {
            const Point middle = {
                centre_of(find_one_of(picture, k % 2 == 0 ? "d0" : "d1", b, 2)->bounds).x,
                centre_of(find_one_of(picture, k / 2 == 0 ? "c0" : "c1", a, 2)->bounds).y};
            tiles[k / 2][k % 2] = find_over(picture, is_block, middle)->bounds;
            assert_at(centre_of(tiles[k / 2][k % 2]), middle);
            g_assert_true(middle.x < place_of(picture, "C").x &&
                          middle.y < place_of(picture, "D").y);
        }
        assert_near(height_of(tiles[1][0]), 2 * height_of(tiles[0][0]), 0.05);
        assert_near(width_of(tiles[0][1]), 0.75 * width_of(tiles[0][0]), 0.05);
        assert_near((tiles[0][0].top + tiles[1][1].bottom) / 2,
                    place_of(picture, a == 0 ? "a0" : "a1").y, ROUNDING);
        assert_near((tiles[0][0].left + tiles[1][1].right) / 2,
                    place_of(picture, b == 0 ? "b0" : "b1").x, ROUNDING);
    }
}

/* Slivers side by side are all named in full and in order, and a residual of nought has no sign. */
static void test_mosaic_of_slivers(gconstpointer setting)
{
    static const char *const names[] = {"Admitted", "Rejected", "Withdrawn", "Undecided"};
    static const double counts[] = {1, 2, 1, 400};
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_MOSAIC, "key", "Title", "");
    JtPlotSeries *first = jt_plot_add_series(plot, "Year");
    add_words(first->rows, "first");
    const JtPlotSeries *second = jt_plot_add_series(plot, "Fate");
    for (guint i = 0; i < 4; i++) {
        g_ptr_array_add(second->rows, g_strdup(names[i]));
        jt_plot_series_add(first, counts[i], -1e-9);
    }
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    for (guint i = 1; i < 4; i++)
        g_assert_cmpfloat(find_text(picture, names[i - 1])->bounds.right, <,
                          find_text(picture, names[i])->bounds.left);
    assert_hover(plot, setting, crossing(picture, "Undecided", "first"),
                 "Year = first\nFate = Undecided\nCount 400, residual 0.00");
}

static gboolean is_frame(const Shape *shape)
{
    return is_outline(shape) && is_rectangle(shape);
}

/* A positive cell is a block, a zero is a frame, and a conflict is a cross. The fifth place of the
 * two rows of three has no cell. */
static void test_patterns(gconstpointer setting)
{
    static const guint places[] = {0, 1, 2, 3, 5};
    static const JtPatternCell states[2][5] = {
        {JT_PATTERN_POSITIVE, JT_PATTERN_ZERO, JT_PATTERN_POSITIVE, JT_PATTERN_CONFLICT,
         JT_PATTERN_POSITIVE},
        {JT_PATTERN_POSITIVE, JT_PATTERN_POSITIVE, JT_PATTERN_ZERO, JT_PATTERN_ZERO,
         JT_PATTERN_POSITIVE}};
    static const Filter looks[] = {[JT_PATTERN_POSITIVE] = is_block,
                                   [JT_PATTERN_ZERO] = is_frame,
                                   [JT_PATTERN_CONFLICT] = is_segment};
    static const char *const texts[2][2] = {{"One", "0.3"}, {"Two", "0.7"}};
    g_autoptr(JtPlot) plot = jt_plot_new(JT_PLOT_PATTERNS, "key", "Title", "");
    plot->pattern_rows = 2;
    plot->pattern_columns = 3;
    add_words(plot->labels, "p q r s t");
    for (guint s = 0; s < 2; s++) {
        JtPlotSeries *series = jt_plot_add_series(plot, texts[s][0]);
        series->stands_out = s == 1;
        add_words(series->rows, texts[s][1]);
        for (guint i = 0; i < 5; i++)
            jt_plot_series_add(series, places[i], states[s][i]);
    }
    g_autoptr(Picture) picture = take_picture(plot, setting, NULL);
    g_assert_cmpuint(picture->shapes->len, ==, 6 + 3 + 2);
    g_autoptr(GPtrArray) blocks = find_shapes(picture, is_block);
    for (gsize s = 0; s < 2; s++) {
        /* The first and the last cell of each are blocks, in opposite corners. */
        const Point first = centre_of(((const Shape *)blocks->pdata[3 * s])->bounds);
        const Shape *last = blocks->pdata[3 * s + 2];
        const double pitch = centre_of(last->bounds).y - first.y;
        g_assert_cmpfloat(pitch, >=, height_of(last->bounds));
        g_assert_cmpint(is_grey(last->colour), ==, s == 0);
        for (guint i = 0; i < 5; i++) {
            const Point expected = {first.x + pitch * (places[i] % 3),
                                    first.y + (places[i] < 3 ? 0 : pitch)};
            assert_at(centre_of(find_nearest(picture, looks[states[s][i]], expected)->bounds),
                      expected);
        }
        const Point above = place_of(picture, texts[s][0]);
        const Point below = place_of(picture, texts[s][1]);
        g_assert_true(above.y < first.y && below.y > last->bounds.bottom);
        g_assert_true(fabs(above.x - first.x - pitch) < pitch / 2 &&
                      fabs(below.x - above.x) <= ROUNDING);
        assert_hover(plot, setting, (Point){first.x + pitch, first.y},
                     s == 0 ? "q\np = 0" : "q\np > 0");
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    add_in_each_setting("heat", test_heat);
    add_in_each_setting("narrow-heat", test_narrow_heat);
    add_in_each_setting("graph", test_graph);
    add_in_each_setting("subgraphs", test_subgraphs);
    add_in_each_setting("mosaic", test_mosaic);
    add_in_each_setting("mosaic-of-four", test_mosaic_of_four);
    add_in_each_setting("mosaic-of-slivers", test_mosaic_of_slivers);
    add_in_each_setting("patterns", test_patterns);
    return g_test_run();
}
