#include "gui/zoom.h"

static const double SIZES[] = {0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2};

enum {
    NORMAL = 2,
    USUAL_RESOLUTION = 96 * 1024, /* in the unit of GTK's setting */
    /* A presentation keeps this much room, measured at the usual size of text. */
    PRESENTED_WIDTH = 800,
    PRESENTED_HEIGHT = 600,
};

static guint size = NORMAL;
static guint size_before_presenting;
static guint n_presenting;

double jt_zoom_get(void)
{
    return SIZES[size];
}

double jt_zoom_get_text_scale(void)
{
    int resolution = 0;
    g_object_get(gtk_settings_get_default(), "gtk-xft-dpi", &resolution, NULL);
    return resolution > 0 ? (double)resolution / USUAL_RESOLUTION : 1;
}

/* Every font follows the resolution, whatever its style class. */
static void set_size(guint wanted)
{
    GtkSettings *settings = gtk_settings_get_default();
    size = wanted;
    /* Nobody is to lay out for the desktop's size in between. */
    g_object_freeze_notify(G_OBJECT(settings));
    gtk_settings_reset_property(settings, "gtk-xft-dpi");
    int own = 0;
    g_object_get(settings, "gtk-xft-dpi", &own, NULL);
    if (size != NORMAL)
        g_object_set(settings, "gtk-xft-dpi",
                     (int)(SIZES[size] * (own > 0 ? own : USUAL_RESOLUTION)), NULL);
    else
        g_object_notify(G_OBJECT(settings), "gtk-xft-dpi");
    g_object_thaw_notify(G_OBJECT(settings));
}

void jt_zoom_begin_presenting(int width, int height)
{
    if (n_presenting++ == 0)
        size_before_presenting = size;
    const double desktop = jt_zoom_get_text_scale() / SIZES[size];
    const double most =
        MIN((double)width / PRESENTED_WIDTH, (double)height / PRESENTED_HEIGHT) / desktop;
    guint wanted = size;
    while (wanted + 1 < G_N_ELEMENTS(SIZES) && SIZES[wanted + 1] <= most)
        wanted++;
    set_size(wanted);
}

void jt_zoom_end_presenting(void)
{
    if (--n_presenting == 0)
        set_size(size_before_presenting);
}

static void on_zoom_in(GSimpleAction *action, GVariant *unused, gpointer application)
{
    if (size + 1 < G_N_ELEMENTS(SIZES))
        set_size(size + 1);
}

static void on_zoom_out(GSimpleAction *action, GVariant *unused, gpointer application)
{
    if (size > 0)
        set_size(size - 1);
}

static void on_zoom_reset(GSimpleAction *action, GVariant *unused, gpointer application)
{
    set_size(NORMAL);
}

void jt_zoom_add_actions(GActionMap *application)
{
    static const GActionEntry actions[] = {{.name = "zoom-in", .activate = on_zoom_in},
                                           {.name = "zoom-out", .activate = on_zoom_out},
                                           {.name = "zoom-reset", .activate = on_zoom_reset}};
    g_action_map_add_action_entries(application, actions, G_N_ELEMENTS(actions), application);
}
