#include "gui/zoom.h"

static const double SIZES[] = {0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2};

enum {
    NORMAL = 2,
    USUAL_RESOLUTION = 96 * 1024, /* in the unit of GTK's setting */
};

static guint size = NORMAL;

double jt_zoom_get(void)
{
    return SIZES[size];
}

/* Every font follows the resolution, whatever its style class. */
static void set_size(guint wanted)
{
    GtkSettings *settings = gtk_settings_get_default();
    size = wanted;
    gtk_settings_reset_property(settings, "gtk-xft-dpi");
    int own = 0;
    g_object_get(settings, "gtk-xft-dpi", &own, NULL);
    if (size != NORMAL)
        g_object_set(settings, "gtk-xft-dpi",
                     (int)(SIZES[size] * (own > 0 ? own : USUAL_RESOLUTION)), NULL);
    else
        g_object_notify(G_OBJECT(settings), "gtk-xft-dpi");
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
