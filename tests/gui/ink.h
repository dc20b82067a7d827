/* The texts that a widget draws for itself, as grids and plots do.
 *
 * This file defines the call of Pango that puts a text on the page, so that the test program has it
 * in place of the library's own. Nothing here knows how a grid or a plot is laid out. */
#pragma once

#include <dlfcn.h>
#include <gtk/gtk.h>
#include <math.h>

typedef struct {
    char *words;
    graphene_rect_t bounds; /* of its ink, in the widget */
    graphene_rect_t clip;
    gboolean is_ellipsized;
    gboolean breaks_a_word;
    double scale;
} InkText;

static GArray *ink_recording;

static inline graphene_rect_t ink_to_device(cairo_t *cr, double left, double top, double right,
                                            double bottom)
{
    cairo_user_to_device(cr, &left, &top);
    cairo_user_to_device(cr, &right, &bottom);
    return GRAPHENE_RECT_INIT((float)fmin(left, right), (float)fmin(top, bottom),
                              (float)fabs(right - left), (float)fabs(bottom - top));
}

static inline gboolean ink_breaks_a_word(PangoLayout *layout)
{
    const char *text = pango_layout_get_text(layout);
    const PangoLogAttr *attributes = pango_layout_get_log_attrs_readonly(layout, &(int){0});
    for (int i = 1; i < pango_layout_get_line_count(layout); i++) {
        const char *start = text + pango_layout_get_line_readonly(layout, i)->start_index;
        if (!attributes[g_utf8_pointer_to_offset(text, start)].is_line_break)
            return TRUE;
    }
    return FALSE;
}

static inline void ink_note(cairo_t *cr, PangoLayout *layout)
{
    double x = 0;
    double y = 0;
    cairo_get_current_point(cr, &x, &y);
    PangoRectangle ink;
    pango_layout_get_pixel_extents(layout, &ink, NULL);
    double clip[4];
    cairo_clip_extents(cr, &clip[0], &clip[1], &clip[2], &clip[3]);
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    const InkText text = {.words = g_strdup(pango_layout_get_text(layout)),
                          .bounds = ink_to_device(cr, x + ink.x, y + ink.y, x + ink.x + ink.width,
                                                  y + ink.y + ink.height),
                          .clip = ink_to_device(cr, clip[0], clip[1], clip[2], clip[3]),
                          .is_ellipsized = pango_layout_is_ellipsized(layout),
                          .breaks_a_word = ink_breaks_a_word(layout),
                          .scale = hypot(matrix.xx, matrix.yx)};
    g_array_append_val(ink_recording, text);
}

/* NOLINTNEXTLINE(misc-definitions-in-headers) */
void pango_cairo_show_layout(cairo_t *cr, PangoLayout *layout)
{
    if (ink_recording != NULL && *pango_layout_get_text(layout) != '\0')
        ink_note(cr, layout);
    ((void (*)(cairo_t *, PangoLayout *))dlsym(RTLD_NEXT, __func__))(cr, layout);
}

static inline void ink_clear_text(gpointer text)
{
    g_free(((InkText *)text)->words);
}

/* Has the widget draw itself again, and returns its InkTexts. */
static inline GArray *ink_read(GtkWidget *widget)
{
    ink_recording = g_array_new(FALSE, FALSE, sizeof(InkText));
    g_array_set_clear_func(ink_recording, ink_clear_text);
    g_autoptr(GtkSnapshot) snapshot = gtk_snapshot_new();
    GTK_WIDGET_GET_CLASS(widget)->snapshot(widget, snapshot);
    GskRenderNode *node = gtk_snapshot_to_node(snapshot);
    g_clear_pointer(&node, gsk_render_node_unref);
    return g_steal_pointer(&ink_recording);
}

/* Ink is measured in whole pixels, and so may seem one larger on each side. */
static inline graphene_rect_t ink_core(const InkText *text)
{
    graphene_rect_t core;
    graphene_rect_inset_r(&text->bounds, 1, 1, &core);
    return core;
}

static inline gboolean ink_is_clipped(const InkText *text)
{
    const graphene_rect_t core = ink_core(text);
    return !graphene_rect_contains_rect(&text->clip, &core);
}

/* Whether the parts of them that show lie over each other. */
static inline gboolean ink_overlaps(const InkText *first, const InkText *second)
{
    graphene_rect_t cores[] = {ink_core(first), ink_core(second)};
    return graphene_rect_intersection(&cores[0], &first->clip, &cores[0]) &&
           graphene_rect_intersection(&cores[1], &second->clip, &cores[1]) &&
           graphene_rect_intersection(&cores[0], &cores[1], NULL);
}

/* Whether it is a number of which one end is in view, and the other is not. */
static inline gboolean ink_loses_digits(const InkText *text)
{
    const graphene_rect_t core = ink_core(text);
    graphene_rect_t shown;
    return g_regex_match_simple("^[-−<]?[0-9]+[.,/][0-9]", text->words, 0, 0) &&
           graphene_rect_intersection(&core, &text->clip, &shown) &&
           shown.size.width < core.size.width - 0.5F;
}

static inline gboolean ink_holds(const GArray *texts, const char *words, gboolean is_in_view)
{
    for (guint i = 0; i < texts->len; i++) {
        const InkText *text = &g_array_index(texts, InkText, i);
        if (strstr(text->words, words) != NULL && !(is_in_view && ink_is_clipped(text)))
            return TRUE;
    }
    return FALSE;
}
