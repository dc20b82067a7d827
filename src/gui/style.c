#include "gui/style.h"

#include "gui/widgets.h"

static void apply_sheet(AdwStyleManager *manager, GParamSpec *spec, GtkStyleProvider *sheet)
{
    GdkDisplay *display = gdk_display_get_default();
    if (adw_style_manager_get_high_contrast(manager))
        gtk_style_context_add_provider_for_display(display, sheet,
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION + 1);
    else
        gtk_style_context_remove_provider_for_display(display, sheet);
}

/* libadwaita 1.9 warns of a sheet named style-hc.css, and GTK 4.8 lacks the media queries that
 * replace it. */
void jt_style_follow_contrast(void)
{
    GtkCssProvider *sheet = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(sheet, JT_RESOURCE("ui/high-contrast.css"));
    AdwStyleManager *manager = adw_style_manager_get_default();
    g_object_set_data_full(G_OBJECT(manager), "high-contrast-sheet", sheet, g_object_unref);
    g_signal_connect(manager, "notify::high-contrast", G_CALLBACK(apply_sheet), sheet);
    apply_sheet(manager, NULL, GTK_STYLE_PROVIDER(sheet));
}
