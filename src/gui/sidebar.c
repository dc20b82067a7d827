#include "gui/sidebar.h"

#include "analysis/kinds.h"
#include "gui/widgets.h"

/* A name of this many characters may be shortened, and gets a tooltip. */
enum {
    LONG_NAME = 16
};

#define JT_TYPE_SIDEBAR (jt_sidebar_get_type())
G_DECLARE_FINAL_TYPE(JtSidebar, jt_sidebar, JT, SIDEBAR, GtkBox)

struct _JtSidebar {
    GtkBox parent;
    JtRunner *runner;
    JtSession *session;
    GtkListBox *lists[JT_ITEM_ANALYSIS + 1]; /* by JtItemKind */
};

G_DEFINE_FINAL_TYPE(JtSidebar, jt_sidebar, GTK_TYPE_BOX)

typedef struct {
    GtkWidget *row;
    GtkImage *icon;
    GtkLabel *label;
} Line;

/* Rows are kept and rewritten, so that the focus and the scrolling stay where they are. */
static Line get_line(GtkListBox *list, guint position, const char *text)
{
    if (gtk_list_box_get_row_at_index(list, (int)position) == NULL) {
        GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 9);
        jt_append(content, gtk_image_new());
        jt_append(content, jt_label_new("", NULL));
        gtk_list_box_append(list, content);
    }
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(list, (int)position);
    GtkWidget *content = gtk_list_box_row_get_child(row);
    const Line line = {GTK_WIDGET(row), GTK_IMAGE(gtk_widget_get_first_child(content)),
                       GTK_LABEL(gtk_widget_get_last_child(content))};
    gtk_label_set_text(line.label, text);
    jt_set_tooltip(line.row, g_utf8_strlen(text, -1) > LONG_NAME ? text : NULL);
    jt_set_accessible_label(line.row, text);
    return line;
}

static void finish_list(JtSidebar *self, JtItemKind kind, guint n)
{
    GtkListBox *list = self->lists[kind];
    for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(list, (int)n)) != NULL;)
        gtk_list_box_remove(list, GTK_WIDGET(row));
    const JtItem item = jt_session_get_selection(self->session);
    jt_navigation_list_mark(list, item.kind == kind ? (int)item.position : -1);
}

static void refresh(JtSidebar *self)
{
    const JtDocument *document = jt_session_get_document(self->session);
    gtk_image_set_from_icon_name(get_line(self->lists[JT_ITEM_MODEL], 0, _("Model")).icon,
                                 "view-grid-symbolic");
    gtk_widget_set_visible(GTK_WIDGET(self->lists[JT_ITEM_MODEL]),
                           jt_session_has_board(self->session));
    gtk_image_set_from_icon_name(get_line(self->lists[JT_ITEM_VARIABLES], 0, _("Variables")).icon,
                                 "view-list-bullet-symbolic");
    for (guint i = 0; i < document->sheets->len; i++)
        gtk_image_set_from_icon_name(
            get_line(self->lists[JT_ITEM_SHEET], i, jt_document_sheet(document, i)->name).icon,
            "jointly-table-symbolic");
    for (guint i = 0; i < document->analyses->len; i++) {
        const Line line = get_line(self->lists[JT_ITEM_ANALYSIS], i,
                                   jt_analysis_name(jt_document_analysis(document, i)));
        const JtOutcome outcome = jt_runner_get_outcome(self->runner, (int)i);
        const JtResult *result =
            outcome.waits && !outcome.is_answered && outcome.progress < 1 ? NULL : outcome.latest;
        jt_image_set_tone(line.icon, result != NULL ? result->tone : JT_TONE_NEUTRAL);
        if (result == NULL)
            gtk_image_set_from_icon_name(line.icon, outcome.is_pending
                                                        ? "content-loading-symbolic"
                                                        : "media-playback-start-symbolic");
        jt_set_accessible_description(line.row, result != NULL ? result->headline : "");
        jt_set_class(GTK_WIDGET(line.label), "heading",
                     (int)i == jt_session_get_analysis(self->session));
    }
    finish_list(self, JT_ITEM_MODEL, 1);
    finish_list(self, JT_ITEM_VARIABLES, 1);
    finish_list(self, JT_ITEM_SHEET, document->sheets->len);
    finish_list(self, JT_ITEM_ANALYSIS, document->analyses->len);
}

static void on_row_activated(JtSidebar *self, GtkListBoxRow *row, GtkListBox *list)
{
    for (guint kind = 0; kind < G_N_ELEMENTS(self->lists); kind++) {
        if (self->lists[kind] == list)
            jt_session_select(self->session,
                              (JtItem){(JtItemKind)kind, (guint)gtk_list_box_row_get_index(row)});
    }
    gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-editor", NULL);
}

static void jt_sidebar_finalize(GObject *object)
{
    g_object_unref(JT_SIDEBAR(object)->runner);
    G_OBJECT_CLASS(jt_sidebar_parent_class)->finalize(object);
}

static void jt_sidebar_class_init(JtSidebarClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_sidebar_finalize;
}

static void jt_sidebar_init(JtSidebar *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "width-request", 170, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "document-sidebar");
}

static void add_list(JtSidebar *self, GtkWidget *column, JtItemKind kind, const char *title,
                     const char *when_empty)
{
    self->lists[kind] = jt_navigation_list_new(title);
    GtkWidget *list = jt_append(column, GTK_WIDGET(self->lists[kind]));
    if (when_empty != NULL)
        gtk_list_box_set_placeholder(self->lists[kind],
                                     jt_paragraph_new(when_empty, "dim-label caption placeholder"));
    g_signal_connect_swapped(list, "row-activated", G_CALLBACK(on_row_activated), self);
}

static void add_heading(GtkWidget *column, const char *title, GtkWidget *button)
{
    GtkWidget *heading = jt_append(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    gtk_widget_add_css_class(heading, "list-heading");
    gtk_widget_set_hexpand(jt_append(heading, jt_label_new(title, "caption-heading dim-label")),
                           TRUE);
    jt_append(heading, button);
}

static GMenu *new_kinds_menu(void)
{
    g_autoptr(GMenu) of_tables = g_menu_new();
    g_autoptr(GMenu) of_counts = g_menu_new();
    for (gsize i = 0; JT_KINDS[i] != NULL; i++) {
        const JtKind *kind = JT_KINDS[i];
        GMenu *section = kind->reads_every_table != NULL ? of_tables : of_counts;
        jt_menu_append(section, _(kind->command), "win.add-analysis",
                       g_variant_new_string(kind->name));
        if (kind->bundle != NULL)
            jt_menu_append(section, _(kind->bundle->title), "win.add-bundle",
                           g_variant_new_string(kind->name));
    }
    GMenu *menu = g_menu_new();
    g_menu_append_section(menu, _("From probabilities"), G_MENU_MODEL(of_tables));
    g_menu_append_section(menu, _("From counts"), G_MENU_MODEL(of_counts));
    return menu;
}

GtkWidget *jt_sidebar_new(JtRunner *runner)
{
    JtSidebar *self = g_object_new(JT_TYPE_SIDEBAR, "hexpand", FALSE, NULL);
    self->runner = g_object_ref(runner);
    self->session = jt_runner_get_session(runner);
    GtkWidget *column = NULL;
    jt_append(GTK_WIDGET(self), jt_scrolled_column_new(&column));
    gtk_widget_remove_css_class(column, "pane");
    gtk_box_set_spacing(GTK_BOX(column), 0);

    g_autoptr(GMenu) kinds = new_kinds_menu();
    add_list(self, column, JT_ITEM_MODEL, _("Model"), NULL);
    add_list(self, column, JT_ITEM_VARIABLES, _("Variables"), NULL);
    add_heading(column, _("Tables"),
                jt_icon_button_new("list-add-symbolic", _("Add Table"), "win.add-table", NULL));
    add_list(self, column, JT_ITEM_SHEET, _("Tables"),
             _("Press + to add a table of probabilities."));
    add_heading(column, _("Analyses"),
                jt_menu_button_new("list-add-symbolic", _("Add Analysis"), kinds));
    add_list(self, column, JT_ITEM_ANALYSIS, _("Analyses"), _("Press + to ask for the joint."));
    g_signal_connect_object(runner, "updated", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return GTK_WIDGET(self);
}
