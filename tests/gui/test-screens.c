/* Visits every kind of screen in the smallest supported window, and checks that nothing is cut
 * short or under a scrollbar, that Tab reaches every control, and that a screen reader finds a name
 * for each. With JOINTLY_PICTURES set to a folder, it saves each. JOINTLY_SCREEN=large takes the
 * usual size instead. */
#include "gui/driver.h"
#include "gui/files/import-dialog.h"
#include "gui/reader.h"

enum {
    SMALL_WIDTH = 1024,
    SMALL_HEIGHT = 768,
};

/* Between them these have every form and every page of results. */
static const struct {
    const char *example;
    const char *analysis;
} STOPS[] = {
    {"01-two-opinions", "Joint"},
    {"03-five-votes", "Joint"},
    {"04-three-phases", "Joint"},
    {"08-settling-a-conflict", "Best joint"},
    {"08-settling-a-conflict", "Gibbs sampler"},
    {"10-three-tables", "Noise, case iv"},
    {"11-random-tables", "Random pairs"},
    {"12-race", "Race"},
    {"13-irinotecan", "Three models"},
    {"13-irinotecan", "Diagnosis A"},
    {"16-titanic", "Search"},
    {"16-titanic", "Chance of survival"},
    {"18-submodels", "Four-cycle"},
    {"18-submodels", "Table 2"},
    {"19-malformations", "Independence"},
    {"20-cancer", "Bayes factor"},
    {"22-percentages", "Joint"},
    {"23-diagnostic-test", "Joint"},
};

static JtWindow *window;

/* Names may be of any length, so they alone may be shortened. */
static gboolean holds_a_name(const char *text)
{
    JtSession *session = jt_window_get_session(window);
    if (session == NULL)
        return FALSE;
    const JtDocument *document = jt_session_get_document(session);
    gboolean holds = *document->title != '\0' && strstr(text, document->title) != NULL;
    for (guint i = 0; i < document->variables->len; i++)
        holds |= strstr(text, jt_document_variable(document, i)->name) != NULL;
    for (guint i = 0; i < document->sheets->len; i++)
        holds |= strstr(text, jt_document_sheet(document, i)->name) != NULL;
    for (guint i = 0; i < document->analyses->len; i++)
        holds |= strstr(text, jt_analysis_name(jt_document_analysis(document, i))) != NULL;
    return holds;
}

static void inspect_widget(GtkWidget *widget, const char *screen)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (GTK_IS_LABEL(widget) &&
        pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(widget))) &&
        !holds_a_name(gtk_label_get_text(GTK_LABEL(widget)))) {
        g_test_message("%s: “%s” is cut short", screen, gtk_label_get_text(GTK_LABEL(widget)));
        g_test_fail();
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        inspect_widget(child, screen);
}

static gboolean is_control(GtkWidget *widget)
{
    return GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_SWITCH(widget) ||
           GTK_IS_SCALE(widget) || GTK_IS_TEXT(widget) || GTK_IS_TEXT_VIEW(widget) ||
           JT_IS_GRID(widget);
}

/* Every bar swells as it does under the pointer, and none of them may then cover a control. */
static void swell_scrollbars(void)
{
    g_autoptr(GtkCssProvider) sheet = gtk_css_provider_new();
    gtk_css_provider_load_from_data(sheet, "scrollbar.vertical slider { min-width: 8px; }", -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(sheet),
                                               GTK_STYLE_PROVIDER_PRIORITY_USER);
}

/* Whether or not it is needed now. A text view has its margins inside. */
static gboolean is_under_scrollbar(GtkWidget *control)
{
    GtkWidget *scroller = gtk_widget_get_ancestor(control, GTK_TYPE_SCROLLED_WINDOW);
    if (scroller == NULL ||
        !gtk_scrolled_window_get_overlay_scrolling(GTK_SCROLLED_WINDOW(scroller)))
        return FALSE;
    int width = 0;
    gtk_widget_measure(gtk_scrolled_window_get_vscrollbar(GTK_SCROLLED_WINDOW(scroller)),
                       GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
    if (GTK_IS_TEXT_VIEW(control))
        width -= gtk_text_view_get_right_margin(GTK_TEXT_VIEW(control));
    graphene_rect_t bounds;
    g_assert_true(gtk_widget_compute_bounds(control, scroller, &bounds));
    return bounds.origin.x + bounds.size.width > (float)(gtk_widget_get_width(scroller) - width);
}

static void find_covered(GtkWidget *widget, const char *screen)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (is_control(widget) && is_under_scrollbar(widget)) {
        g_test_message("%s: a scrollbar lies over a %s in a %s", screen, G_OBJECT_TYPE_NAME(widget),
                       G_OBJECT_TYPE_NAME(gtk_widget_get_parent(widget)));
        g_test_fail();
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        find_covered(child, screen);
}

/* Some controls have keys of their own, or are worked through the row that holds them. */
static void find_unreached(GtkWidget *widget, GHashTable *reached, const char *screen)
{
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget) ||
        GTK_IS_WINDOW_CONTROLS(widget) ||
        (GTK_IS_SPIN_BUTTON(widget) &&
         g_hash_table_contains(reached, gtk_editable_get_delegate(GTK_EDITABLE(widget)))) ||
        (ADW_IS_ACTION_ROW(widget) && g_hash_table_contains(reached, widget) &&
         gtk_list_box_row_get_activatable(GTK_LIST_BOX_ROW(widget))))
        return;
    if (is_control(widget) && !g_hash_table_contains(reached, widget)) {
        g_test_message("%s: Tab does not reach a %s in a %s", screen, G_OBJECT_TYPE_NAME(widget),
                       G_OBJECT_TYPE_NAME(gtk_widget_get_parent(widget)));
        g_test_fail();
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        find_unreached(child, reached, screen);
}

/* Tab stops on a container that holds no control, so that keys can scroll it. */
static void inspect_stop(gpointer stop, gpointer unused, gpointer screen)
{
    const GtkAccessibleRole role = gtk_accessible_get_accessible_role(stop);
    const gboolean is_container = role == GTK_ACCESSIBLE_ROLE_GROUP ||
                                  role == GTK_ACCESSIBLE_ROLE_LIST ||
                                  role == GTK_ACCESSIBLE_ROLE_WIDGET;
    /* A generic one cannot have a name. */
    if (role == GTK_ACCESSIBLE_ROLE_GENERIC ||
        (is_container && !gtk_test_accessible_has_property(stop, GTK_ACCESSIBLE_PROPERTY_LABEL))) {
        g_test_message("%s: Tab stops on a %s without a name", (const char *)screen,
                       G_OBJECT_TYPE_NAME(stop));
        g_test_fail();
    }
}

static void inspect_tab_order(GtkWidget *front, const char *screen)
{
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);
    gtk_window_set_focus(GTK_WINDOW(front), NULL);
    while (gtk_widget_child_focus(front, GTK_DIR_TAB_FORWARD) &&
           g_hash_table_add(reached, gtk_window_get_focus(GTK_WINDOW(front))))
        continue;
    find_unreached(front, reached, screen);
    g_hash_table_foreach(reached, inspect_stop, (char *)screen);
}

static void inspect_names(const char *screen)
{
    g_autoptr(GPtrArray) items = reader_read();
    for (guint i = 0; i < items->len; i++) {
        const ReaderItem *item = items->pdata[i];
        if (!item->has_name) {
            const ReaderItem *before = items->pdata[MAX(i, 1) - 1];
            g_test_message("%s: a %s has no name, after “%s”", screen, item->role, before->name);
            g_test_fail();
        }
    }
}

/* Names and the order of controls are checked in one language. */
static gboolean is_english(void)
{
    return g_getenv("JOINTLY_TEST_LOCALE") == NULL;
}

static gboolean is_small(void)
{
    return g_strcmp0(g_getenv("JOINTLY_SCREEN"), "large") != 0;
}

static void inspect(const char *place, const char *part)
{
    static guint n_screens;
    driver_settle();
    g_autofree char *name = g_strdup_printf("%03u %s, %s.png", ++n_screens, place, part);
    driver_take_picture(name);
    inspect_widget(driver_front(), name);
    find_covered(driver_front(), name);
    /* The shortcuts window is GTK's own. */
    if (is_english() && !GTK_IS_SHORTCUTS_WINDOW(driver_front())) {
        inspect_names(name);
        inspect_tab_order(driver_front(), name);
    }
    if (is_small() && (gtk_widget_get_width(driver_front()) > SMALL_WIDTH ||
                       gtk_widget_get_height(driver_front()) > SMALL_HEIGHT)) {
        g_test_message("%s: the window has outgrown the screen", name);
        g_test_fail();
    }
}

static void open_window(void)
{
    window = driver_open_window();
    if (is_small())
        gtk_window_set_default_size(GTK_WINDOW(window), SMALL_WIDTH, SMALL_HEIGHT);
}

static void show(const char *file, JtItemKind kind, const char *analysis)
{
    g_autoptr(JtDocument) document = support_load(file);
    jt_window_show_document(window, document, NULL);
    const int position = analysis != NULL ? jt_document_find_analysis(document, analysis) : 0;
    jt_session_select(jt_window_get_session(window), (JtItem){kind, (guint)position});
    gtk_widget_activate_action(GTK_WIDGET(window), "win.run", NULL);
    wait_until(!jt_runner_get_outcome(jt_window_get_runner(window), position).is_pending);
}

static void inspect_pages(const char *file, const char *analysis)
{
    show(file, JT_ITEM_ANALYSIS, analysis);
    for (GtkWidget *tab = gtk_widget_get_first_child(driver_find("tabs")); tab != NULL;
         tab = gtk_widget_get_next_sibling(tab)) {
        g_signal_emit_by_name(tab, "clicked");
        inspect(analysis, gtk_button_get_label(GTK_BUTTON(tab)));
    }
}

static void test_analyses(void)
{
    open_window();
    for (gsize i = 0; i < G_N_ELEMENTS(STOPS); i++) {
        g_autofree char *file = g_strdup_printf("data/examples/%s.jointly", STOPS[i].example);
        inspect_pages(file, STOPS[i].analysis);
    }
    inspect_pages("tests/cases/counts/raking.jointly", "by name");
}

static void inspect_dialog(const char *name)
{
    wait_until(driver_front() != GTK_WIDGET(window) && gtk_widget_get_width(driver_front()) > 0);
    inspect("Dialog", name);
    gtk_window_destroy(GTK_WINDOW(driver_front()));
}

static void test_editors(void)
{
    open_window();
    inspect("Start", "page");
    show("data/examples/01-two-opinions.jointly", JT_ITEM_VARIABLES, NULL);
    inspect("Editor", "variables");
    show("data/examples/01-two-opinions.jointly", JT_ITEM_SHEET, NULL);
    inspect("Editor", "probabilities");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.add-table", NULL);
    inspect_dialog("new table");
    driver_click(_("Step Through"));
    inspect_dialog("step through");
    driver_click(_("Plot Menu"));
    driver_click(_("Show Data"));
    inspect_dialog("data");
    driver_click(_("Ask"));
    driver_click(_("Most Probable"));
    driver_click(_("Sweep"));
    driver_find(_("Plot Menu"));
    inspect("Editor", "sweep and likeliest");
    driver_click(_("Keep Question…"));
    inspect_dialog("keep");
    show("data/examples/16-titanic.jointly", JT_ITEM_SHEET, NULL);
    inspect("Editor", "counts");
    driver_click(_("Merge Levels…"));
    inspect_dialog("merge");
    driver_click(_("Sum Over…"));
    inspect_dialog("sum");
    g_autoptr(GBytes) counts = support_read("tests/data/housing.csv");
    jt_import_dialog_present(window, counts, "housing");
    driver_expect("1681");
    inspect_dialog("import");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.help", NULL);
    inspect_dialog("help");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.shortcuts", NULL);
    inspect_dialog("shortcuts");
}

int main(int argc, char **argv)
{
    if (is_english())
        reader_init();
    driver_init(&argc, &argv);
    swell_scrollbars();
    g_test_add_func("/screens/editors", test_editors);
    g_test_add_func("/screens/analyses", test_analyses);
    return g_test_run();
}
