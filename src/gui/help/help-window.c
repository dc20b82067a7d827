#include "gui/help/help-window.h"

#include "gui/dialog.h"
#include "gui/help/markdown.h"
#include "gui/widgets.h"

static const struct {
    const char *file;
    const char *title;
} PAGES[] = {
    {"guide.md", N_("User guide")},         {"teaching.md", N_("Teaching")},
    {"inexact.md", N_("Inexact tables")},   {"import.md", N_("Importing tables")},
    {"counts.md", N_("Editing counts")},    {"loglinear.md", N_("Log-linear models")},
    {"conditional.md", N_("Conditionals")}, {"relational.md", N_("Relational models")},
    {"bayes.md", N_("Bayes factors")},      {"methods.md", N_("Methods")},
    {"format.md", N_("File format")},       {"command-line.md", N_("Command line")},
    {"performance.md", N_("Performance")},
};

#define JT_TYPE_HELP_WINDOW (jt_help_window_get_type())
G_DECLARE_FINAL_TYPE(JtHelpWindow, jt_help_window, JT, HELP_WINDOW, AdwWindow)

struct _JtHelpWindow {
    AdwWindow parent;
    GtkListBox *contents;
    AdwBin *page;
    GtkWidget *column;
};

G_DEFINE_FINAL_TYPE(JtHelpWindow, jt_help_window, ADW_TYPE_WINDOW)

static void on_chosen(JtHelpWindow *self, GtkListBoxRow *row)
{
    jt_navigation_list_mark(self->contents, gtk_list_box_row_get_index(row));
    g_autofree char *path =
        g_strconcat(JT_RESOURCE("docs/"), PAGES[gtk_list_box_row_get_index(row)].file, NULL);
    g_autoptr(GBytes) text = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    GtkWidget *scroller = jt_scrolled_column_new(&self->column);
    jt_set_accessible_label(scroller, _(PAGES[gtk_list_box_row_get_index(row)].title));
    gtk_widget_add_css_class(self->column, "manual");
    jt_markdown_fill(self->column, text);
    g_free(jt_take_focus_name(GTK_WIDGET(self->page)));
    adw_bin_set_child(self->page, scroller);
}

/* A new page has no layout before its first frame is drawn. */
static gboolean scroll_to_heading(GtkWidget *heading, GdkFrameClock *clock, gpointer unused)
{
    graphene_rect_t bounds;
    if (gtk_widget_get_height(heading) == 0 ||
        !gtk_widget_compute_bounds(heading, gtk_widget_get_parent(heading), &bounds))
        return G_SOURCE_CONTINUE;
    GtkWidget *scroller = gtk_widget_get_ancestor(heading, GTK_TYPE_SCROLLED_WINDOW);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller)),
                             bounds.origin.y);
    return G_SOURCE_REMOVE;
}

static void open_page(GtkWidget *widget, const char *action, GVariant *link)
{
    JtHelpWindow *self = JT_HELP_WINDOW(widget);
    const char *target = g_variant_get_string(link, NULL);
    g_autofree char *file = g_strndup(target, strcspn(target, "#"));
    for (int i = 0; i < (int)G_N_ELEMENTS(PAGES); i++) {
        if (g_str_equal(PAGES[i].file, file))
            on_chosen(self, gtk_list_box_get_row_at_index(self->contents, i));
    }
    for (GtkWidget *block = gtk_widget_get_first_child(self->column); block != NULL;
         block = gtk_widget_get_next_sibling(block)) {
        if (g_str_equal(gtk_widget_get_name(block), target + strlen(file)))
            gtk_widget_add_tick_callback(block, scroll_to_heading, NULL, NULL);
    }
}

static void jt_help_window_class_init(JtHelpWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_install_action(widget_class, "help.open", "s", open_page);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void jt_help_window_init(JtHelpWindow *self)
{
    g_object_set(self, "title", _("Jointly Help"), "default-width", 980, "default-height", 700,
                 NULL);
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    jt_append(content, adw_header_bar_new());
    GtkWidget *body = jt_append(content, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    self->contents = jt_navigation_list_new(_("Contents"));
    jt_append(body, GTK_WIDGET(self->contents));
    for (gsize i = 0; i < G_N_ELEMENTS(PAGES); i++) {
        GtkWidget *label =
            g_object_new(GTK_TYPE_LABEL, "label", _(PAGES[i].title), "xalign", 0.0, NULL);
        gtk_list_box_append(self->contents, label);
        jt_set_accessible_label(gtk_widget_get_parent(label), _(PAGES[i].title));
    }
    jt_append(body, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    self->page = ADW_BIN(
        jt_append(body, g_object_new(ADW_TYPE_BIN, "hexpand", TRUE, "vexpand", TRUE, NULL)));
    g_signal_connect_object(self->contents, "row-activated", G_CALLBACK(on_chosen), self,
                            G_CONNECT_SWAPPED);
    adw_window_set_content(ADW_WINDOW(self), content);
}

void jt_help_present(GtkWindow *parent, const char *topic)
{
    /* A modal dialog would keep every click from it. */
    GtkWidget *self =
        g_object_new(JT_TYPE_HELP_WINDOW, "modal", gtk_window_get_modal(parent), NULL);
    jt_dialog_attach(GTK_WINDOW(self), GTK_WIDGET(parent));
    gtk_widget_activate_action(self, "help.open", "s", topic);
    gtk_window_present(GTK_WINDOW(self));
}

static gboolean on_help_key(GtkWidget *dialog, GVariant *unused, gpointer topic)
{
    jt_help_present(GTK_WINDOW(dialog), topic);
    return TRUE;
}

void jt_help_offer(GtkWindow *dialog, const char *topic)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_F1, 0),
                         gtk_callback_action_new(on_help_key, (char *)topic, NULL)));
    gtk_widget_add_controller(GTK_WIDGET(dialog), keys);
}
