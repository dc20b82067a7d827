#include "gui/start-page.h"

#include "analysis/kinds.h"
#include "document/edit.h"
#include "gui/gallery.h"
#include "gui/widgets.h"

enum {
    MOST_RECENT_FILES = 4
};

JtDocument *jt_start_new_model(void)
{
    JtDocument *document = jt_document_new();
    const char *const levels[] = {_("yes"), _("no"), NULL};
    jt_edit_add_variable(document, "X1", levels, NULL);
    jt_edit_add_variable(document, "X2", levels, NULL);
    jt_edit_add_sheet(document, jt_set_of(0), jt_set_of(1), NULL, NULL);
    jt_edit_add_sheet(document, jt_set_of(1), jt_set_of(0), NULL, NULL);
    g_autoptr(json_t) analysis = jt_kind_new_analysis(&JT_SYNTHESIS_KIND, document, NULL);
    jt_edit_add_analysis(document, analysis);
    return document;
}

static int compare_visits(gconstpointer a, gconstpointer b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

static void fill_recent(GtkWidget *line)
{
    jt_remove_children(line);
    GList *items =
        g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), compare_visits);
    guint shown = 0;
    for (GList *item = items; item != NULL && shown < MOST_RECENT_FILES; item = item->next) {
        const char *uri = gtk_recent_info_get_uri(item->data);
        if (!g_str_has_suffix(uri, ".jointly") || !gtk_recent_info_exists(item->data))
            continue;
        if (shown++ == 0)
            jt_append(line, jt_label_new(_("Recent:"), "dim-label"));
        GtkWidget *button =
            jt_append(line, jt_button_new(gtk_recent_info_get_display_name(item->data),
                                          "win.open-uri", g_variant_new_string(uri)));
        gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button))),
                                PANGO_ELLIPSIZE_MIDDLE);
        g_autofree char *place = gtk_recent_info_get_uri_display(item->data);
        jt_set_tooltip(button, place);
        jt_add_classes(button, "flat accent");
    }
    g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
}

GtkWidget *jt_start_page_new(void)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(JT_RESOURCE("ui/start-page.ui"));
    jt_append(GTK_WIDGET(gtk_builder_get_object(builder, "column")), jt_gallery_new());
    g_signal_connect(gtk_builder_get_object(builder, "recent"), "map", G_CALLBACK(fill_recent),
                     NULL);
    GtkWidget *holder = adw_bin_new();
    adw_bin_set_child(ADW_BIN(holder), GTK_WIDGET(gtk_builder_get_object(builder, "page")));
    return holder;
}
