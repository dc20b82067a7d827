#include "gui/start-page.h"

#include "analysis/kinds.h"
#include "document/edit.h"
#include "document/read.h"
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

JtDocument *jt_start_load_example(const char *name, GError **error)
{
    g_autofree char *path = g_strconcat(JT_RESOURCE("data/examples/"), name, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
    return bytes != NULL
               ? jt_document_parse(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error)
               : NULL;
}

static void add_example(GtkFlowBox *gallery, const char *name)
{
    g_autoptr(JtDocument) document = jt_start_load_example(name, NULL);
    if (document == NULL)
        return;
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 5);
    jt_append(content, jt_label_new(document->title, "heading"));
    GtkWidget *summary = jt_append(
        content,
        jt_paragraph_new(json_string_value(json_object_get(document->extra, "summary")), NULL));
    g_object_set(summary, "width-chars", 24, "max-width-chars", 24, "vexpand", TRUE, "yalign", 0.0,
                 NULL);
    GtkWidget *source = jt_append(
        content, jt_label_new(json_string_value(json_object_get(document->extra, "source")),
                              "dim-label caption"));
    gtk_label_set_max_width_chars(GTK_LABEL(source), 24);
    GtkWidget *card = g_object_new(GTK_TYPE_BUTTON, "child", content, "vexpand", FALSE, NULL);
    jt_add_classes(card, "card example");
    jt_set_accessible_label(card, document->title);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(card), "s", name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(card), "win.open-example");
    gtk_flow_box_append(
        gallery, g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", card, "focusable", FALSE, NULL));
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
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
    g_auto(GStrv) names = g_resources_enumerate_children(JT_RESOURCE("data/examples"),
                                                         G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    for (guint i = 0; names[i] != NULL; i++)
        add_example(GTK_FLOW_BOX(gtk_builder_get_object(builder, "gallery")), names[i]);
    g_signal_connect(gtk_builder_get_object(builder, "recent"), "map", G_CALLBACK(fill_recent),
                     NULL);
    GtkWidget *holder = adw_bin_new();
    adw_bin_set_child(ADW_BIN(holder), GTK_WIDGET(gtk_builder_get_object(builder, "page")));
    return holder;
}
