/* What a plot draws, as a reader sees it: shapes and texts with their places.
 *
 * This file defines the calls of Cairo and Pango that put ink on a page, so that the test program
 * has them in place of the libraries' own. Each notes what it is given, and passes that on. Nothing
 * here knows the drawing code's layout, or the size of any letter. */
#pragma once

#include "plot/draw.h"
#include "support/support.h"

#include <dlfcn.h>
#include <pango/pangocairo.h>

/* A text's place and size are each rounded to a pixel, and a thin line is moved by up to half. */
#define ROUNDING 2.0

typedef JtPlotPoint Point;

typedef struct {
    double left;
    double top;
    double right;
    double bottom;
} Bounds;

typedef struct {
    double red;
    double green;
    double blue;
    double alpha;
} Colour;

/* One unbroken part of a path, with its curves as many short lines. */
typedef struct {
    GArray *points;
    Bounds bounds;
    Colour colour;
    gboolean is_filled;
    gboolean is_dashed;
} Shape;

typedef struct {
    char *words;
    Bounds bounds;
    gboolean is_upright;
} Text;

typedef struct {
    GPtrArray *shapes; /* in the order of drawing */
    GPtrArray *texts;
    cairo_surface_t *pixels;
} Picture;

/* A font and a size at which every test is run. */
typedef struct {
    const char *name;
    const char *font;
    double width;
    double stretch; /* of the natural height */
} Setting;

static Picture *recording;

static inline Point centre_of(Bounds bounds)
{
    return (Point){(bounds.left + bounds.right) / 2, (bounds.top + bounds.bottom) / 2};
}

static inline double width_of(Bounds bounds)
{
    return bounds.right - bounds.left;
}

static inline double height_of(Bounds bounds)
{
    return bounds.bottom - bounds.top;
}

static inline gboolean encloses(Bounds bounds, Point point)
{
    return point.x >= bounds.left && point.x <= bounds.right && point.y >= bounds.top &&
           point.y <= bounds.bottom;
}

static inline double distance(Point first, Point second)
{
    return hypot(first.x - second.x, first.y - second.y);
}

static inline Point point_of(const Shape *shape, guint i)
{
    return g_array_index(shape->points, Point, i);
}

static const Bounds NOWHERE = {INFINITY, INFINITY, -INFINITY, -INFINITY};

static inline Point include_point(cairo_t *cr, Bounds *bounds, double x, double y)
{
    cairo_user_to_device(cr, &x, &y);
    *bounds = (Bounds){fmin(bounds->left, x), fmin(bounds->top, y), fmax(bounds->right, x),
                       fmax(bounds->bottom, y)};
    return (Point){x, y};
}

static inline Shape *begin_shape(cairo_t *cr, gboolean is_filled)
{
    Shape *shape = g_new(Shape, 1);
    *shape = (Shape){.points = g_array_new(FALSE, FALSE, sizeof(Point)),
                     .bounds = NOWHERE,
                     .is_filled = is_filled,
                     .is_dashed = !is_filled && cairo_get_dash_count(cr) > 0};
    cairo_pattern_get_rgba(cairo_get_source(cr), &shape->colour.red, &shape->colour.green,
                           &shape->colour.blue, &shape->colour.alpha);
    g_ptr_array_add(recording->shapes, shape);
    return shape;
}

static inline void note_path(cairo_t *cr, gboolean is_filled)
{
    cairo_path_t *path = cairo_copy_path_flat(cr);
    Shape *shape = NULL;
    for (int i = 0; i < path->num_data; i += path->data[i].header.length) {
        const cairo_path_data_type_t type = path->data[i].header.type;
        const int next = i + path->data[i].header.length;
        if (type == CAIRO_PATH_MOVE_TO)
            shape = next < path->num_data && path->data[next].header.type == CAIRO_PATH_LINE_TO
                        ? begin_shape(cr, is_filled)
                        : NULL;
        if (shape == NULL || type == CAIRO_PATH_CLOSE_PATH)
            continue;
        const Point point =
            include_point(cr, &shape->bounds, path->data[i + 1].point.x, path->data[i + 1].point.y);
        g_array_append_val(shape->points, point);
    }
    cairo_path_destroy(path);
}

static inline void pass_on(const char *name, cairo_t *cr, gboolean is_filled)
{
    if (recording != NULL)
        note_path(cr, is_filled);
    ((void (*)(cairo_t *))dlsym(RTLD_NEXT, name))(cr);
}

/* NOLINTBEGIN(misc-definitions-in-headers) */
void cairo_fill(cairo_t *cr)
{
    pass_on(__func__, cr, TRUE);
}

void cairo_fill_preserve(cairo_t *cr)
{
    pass_on(__func__, cr, TRUE);
}

void cairo_stroke(cairo_t *cr)
{
    pass_on(__func__, cr, FALSE);
}

void pango_cairo_show_layout(cairo_t *cr, PangoLayout *layout)
{
    /* Pango draws the box for a missing letter with the calls above. */
    Picture *picture = g_steal_pointer(&recording);
    Point at;
    cairo_get_current_point(cr, &at.x, &at.y);
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    int width = 0;
    int height = 0;
    pango_layout_get_pixel_size(layout, &width, &height);
    Text *text = g_new(Text, 1);
    *text = (Text){g_strconcat(pango_layout_get_text(layout),
                               pango_layout_is_ellipsized(layout) ? " (cut)" : "", NULL),
                   NOWHERE, matrix.yx < -0.5};
    include_point(cr, &text->bounds, at.x, at.y);
    include_point(cr, &text->bounds, at.x + width, at.y + height);
    g_ptr_array_add(picture->texts, text);
    ((void (*)(cairo_t *, PangoLayout *))dlsym(RTLD_NEXT, __func__))(cr, layout);
    recording = picture;
}
/* NOLINTEND(misc-definitions-in-headers) */

static inline void free_shape(Shape *shape)
{
    g_array_unref(shape->points);
    g_free(shape);
}

static inline void free_text(Text *text)
{
    g_free(text->words);
    g_free(text);
}

static inline void picture_free(Picture *picture)
{
    g_ptr_array_unref(picture->shapes);
    g_ptr_array_unref(picture->texts);
    cairo_surface_destroy(picture->pixels);
    g_free(picture);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Picture, picture_free)

/* Whether any pixel there is not white, when all is drawn. */
static inline gboolean has_ink(const Picture *picture, Bounds bounds)
{
    const guint8 *data = cairo_image_surface_get_data(picture->pixels);
    const gsize stride = (gsize)cairo_image_surface_get_stride(picture->pixels);
    const double right = fmin(bounds.right, cairo_image_surface_get_width(picture->pixels) - 1);
    const double bottom = fmin(bounds.bottom, cairo_image_surface_get_height(picture->pixels) - 1);
    for (gsize y = (gsize)fmax(bounds.top, 0); (double)y <= bottom; y++) {
        for (gsize x = (gsize)fmax(bounds.left, 0); (double)x <= right; x++) {
            guint32 pixel = 0;
            memcpy(&pixel, data + y * stride + x * sizeof pixel, sizeof pixel);
            if ((pixel & 0xffffff) != 0xffffff)
                return TRUE;
        }
    }
    return FALSE;
}

/* The texts with exactly those words, in the order of drawing. */
static inline GPtrArray *find_texts(const Picture *picture, const char *words)
{
    GPtrArray *found = g_ptr_array_new();
    for (guint i = 0; i < picture->texts->len; i++) {
        if (g_str_equal(((const Text *)picture->texts->pdata[i])->words, words))
            g_ptr_array_add(found, picture->texts->pdata[i]);
    }
    return found;
}

static inline guint count_texts(const Picture *picture, const char *words)
{
    g_autoptr(GPtrArray) found = find_texts(picture, words);
    return found->len;
}

/* The `which`th, from 0, of exactly `n` such texts. It must be whole, and visible. */
static inline const Text *find_one_of(const Picture *picture, const char *words, guint which,
                                      guint n)
{
    g_autoptr(GPtrArray) found = find_texts(picture, words);
    if (found->len != n)
        g_error("“%s” is drawn %u times, and not %u", words, found->len, n);
    const Text *text = found->pdata[which];
    g_assert_true(has_ink(picture, text->bounds));
    return text;
}

static inline const Text *find_text(const Picture *picture, const char *words)
{
    return find_one_of(picture, words, 0, 1);
}

static inline Point place_of(const Picture *picture, const char *words)
{
    return centre_of(find_text(picture, words)->bounds);
}

/* Draws on white, with the pointer at a place unless that is NULL. Every plot has its title on top,
 * and all of its shapes on the page. */
static inline Picture *take_picture(const JtPlot *plot, const Setting *setting,
                                    const Point *pointer)
{
    const Bounds page = {0, 0, setting->width,
                         ceil(setting->stretch * jt_plot_natural_height(plot, setting->width))};
    Picture *picture = g_new(Picture, 1);
    *picture = (Picture){
        g_ptr_array_new_with_free_func((GDestroyNotify)free_shape),
        g_ptr_array_new_with_free_func((GDestroyNotify)free_text),
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)page.right, (int)page.bottom)};
    cairo_t *cr = cairo_create(picture->pixels);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    recording = picture;
    jt_plot_draw(plot, cr, page.right, page.bottom,
                 &(JtPlotStyle){.font = setting->font, .pointer = pointer});
    recording = NULL;
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    cairo_surface_flush(picture->pixels);

    const Point title = place_of(picture, plot->title);
    for (guint i = 0; i < picture->shapes->len; i++) {
        const Bounds bounds = ((const Shape *)picture->shapes->pdata[i])->bounds;
        g_assert_true(encloses(page, (Point){bounds.left, bounds.top}));
        g_assert_true(encloses(page, (Point){bounds.right, bounds.bottom}));
        g_assert_true(pointer != NULL || bounds.top > title.y);
    }
    return picture;
}

static inline void assert_hover(const JtPlot *plot, const Setting *setting, Point pointer,
                                const char *words)
{
    g_autoptr(Picture) picture = take_picture(plot, setting, &pointer);
    const Text *last = picture->texts->pdata[picture->texts->len - 1];
    g_assert_cmpstr(last->words, ==, words);
}

static inline gboolean is_white(Colour colour)
{
    return colour.red == 1 && colour.green == 1 && colour.blue == 1;
}

static inline gboolean is_grey(Colour colour)
{
    return colour.red == colour.green && colour.green == colour.blue;
}

static inline gboolean has_same_hue(Colour first, Colour second)
{
    return first.red == second.red && first.green == second.green && first.blue == second.blue;
}

typedef gboolean (*Filter)(const Shape *shape);

static inline gboolean is_solid(const Shape *shape)
{
    return shape->is_filled && !is_white(shape->colour);
}

static inline gboolean is_outline(const Shape *shape)
{
    return !shape->is_filled;
}

static inline gboolean is_segment(const Shape *shape)
{
    return !shape->is_filled && shape->points->len == 2;
}

static inline gboolean is_rectangle(const Shape *shape)
{
    gboolean ok = shape->points->len == 4;
    for (guint i = 0; i < 4 && ok; i++)
        ok = point_of(shape, i).x == point_of(shape, (i + 1) % 4).x ||
             point_of(shape, i).y == point_of(shape, (i + 1) % 4).y;
    return ok;
}

static inline gboolean is_block(const Shape *shape)
{
    return is_solid(shape) && is_rectangle(shape);
}

static inline GPtrArray *find_shapes(const Picture *picture, Filter filter)
{
    GPtrArray *found = g_ptr_array_new();
    for (guint i = 0; i < picture->shapes->len; i++) {
        if (filter(picture->shapes->pdata[i]))
            g_ptr_array_add(found, picture->shapes->pdata[i]);
    }
    return found;
}

static inline guint count_shapes(const Picture *picture, Filter filter)
{
    g_autoptr(GPtrArray) found = find_shapes(picture, filter);
    return found->len;
}

/* The topmost shape of a sort that covers a point. */
static inline const Shape *find_over(const Picture *picture, Filter filter, Point point)
{
    g_autoptr(GPtrArray) found = find_shapes(picture, filter);
    for (guint i = found->len; i-- > 0;) {
        if (encloses(((const Shape *)found->pdata[i])->bounds, point))
            return found->pdata[i];
    }
    g_error("nothing covers (%g, %g)", point.x, point.y);
}

/* The shape of a sort whose centre is nearest to a point. It must be visible. */
static inline const Shape *find_nearest(const Picture *picture, Filter filter, Point point)
{
    g_autoptr(GPtrArray) found = find_shapes(picture, filter);
    g_assert_cmpuint(found->len, >, 0);
    const Shape *nearest = found->pdata[0];
    for (guint i = 1; i < found->len; i++) {
        const Shape *shape = found->pdata[i];
        if (distance(centre_of(shape->bounds), point) < distance(centre_of(nearest->bounds), point))
            nearest = shape;
    }
    g_assert_true(nearest->colour.alpha > 0 && has_ink(picture, nearest->bounds));
    return nearest;
}

/* A line of a sort between two points, in either direction, or NULL. */
static inline const Shape *find_segment(const Picture *picture, Filter filter, Point from, Point to)
{
    g_autoptr(GPtrArray) found = find_shapes(picture, filter);
    for (guint i = 0; i < found->len; i++) {
        const Shape *shape = found->pdata[i];
        for (guint end = 0; end < 2 && is_segment(shape); end++) {
            if (distance(point_of(shape, end), from) <= ROUNDING &&
                distance(point_of(shape, 1 - end), to) <= ROUNDING)
                return shape;
        }
    }
    return NULL;
}

#define assert_at(found, expected)                                                                 \
    G_STMT_START                                                                                   \
    {                                                                                              \
        assert_near((found).x, (expected).x, ROUNDING);                                            \
        assert_near((found).y, (expected).y, ROUNDING);                                            \
    }                                                                                              \
    G_STMT_END

static inline void add_in_each_setting(const char *name, GTestDataFunc test)
{
    static const Setting settings[] = {{"usual", NULL, 640, 1.15},
                                       {"small", "Serif 8", 500, 1},
                                       {"large", "Monospace 14", 1000, 1.7}};
    for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_autofree char *path = g_strdup_printf("/plot/%s/%s", name, settings[i].name);
        g_test_add_data_func(path, &settings[i], test);
    }
}
