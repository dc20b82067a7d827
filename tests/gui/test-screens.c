/* Visits every kind of screen in the smallest supported window, and checks that nothing is cut
 * short, in a label, a grid or a plot, or lies under a scrollbar, that Tab reaches every control,
 * and that a screen reader finds a name for each. With JOINTLY_PICTURES set to a folder, it saves
 * each. JOINTLY_SCREEN=large takes the usual size instead. */
#define _GNU_SOURCE /* for RTLD_NEXT */
#include "gui/driver.h"
#include "gui/files/import-dialog.h"
#include "gui/ink.h"
#include "gui/reader.h"

enum {
    SMALL_WIDTH = 1024,
    SMALL_HEIGHT = 768,
};

/* A drawn text may shrink to this share of its size before it counts as illegible. */
static const double LEAST_SCALE = 0.69;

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
    {"15-berkeley", "Given the department"},
    {"15-berkeley", "Comparison"},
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

/* While it is set, it gets the complaints about drawings, and they are no failures. */
static GString *heard;

static void complain(const char *screen, GtkWidget *widget, const char *words, const char *fault)
{
    if (heard != NULL) {
        g_string_append_printf(heard, "%s %s\n", words, fault);
        return;
    }
    g_test_message("%s: in a %s, “%s” %s", screen, G_OBJECT_TYPE_NAME(widget), words, fault);
    g_test_fail();
}

static gboolean overflows(GtkAdjustment *adjustment)
{
    return adjustment != NULL &&
           gtk_adjustment_get_upper(adjustment) > gtk_adjustment_get_page_size(adjustment);
}

static gboolean scrolls(GtkWidget *widget)
{
    return GTK_IS_SCROLLABLE(widget) &&
           (overflows(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(widget))) ||
            overflows(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(widget))));
}

/* The keys of scripts for methods and columns. */
static void inspect_words(GtkWidget *widget, const char *words, const char *screen)
{
    if (g_regex_match_simple(
            "^(icr|ips|lp|lp-cell|power|gibbs|submodels|equal|rotations|random-scan|"
            "(scan|weighted|mixture|optimum) .*|[a-z]+_\\w+)$",
            words, 0, 0))
        complain(screen, widget, words, "is a key of scripts");
}

/* Only what scrolls may have a text that runs out of view, and no number may do so sideways. */
static void inspect_texts(GtkWidget *widget, const GArray *texts, const char *screen)
{
    for (guint i = 0; i < texts->len; i++) {
        const InkText *text = &g_array_index(texts, InkText, i);
        inspect_words(widget, text->words, screen);
        if (text->is_ellipsized)
            complain(screen, widget, text->words, "is cut short");
        if (text->breaks_a_word)
            complain(screen, widget, text->words, "is broken within a word");
        if (text->scale < LEAST_SCALE)
            complain(screen, widget, text->words, "is too small to read");
        if (ink_is_clipped(text) && (!scrolls(widget) || ink_loses_digits(text)))
            complain(screen, widget, text->words, "runs over the edge");
        for (guint j = 0; j < i; j++) {
            if (ink_overlaps(text, &g_array_index(texts, InkText, j)))
                complain(screen, widget, text->words, "lies over another text");
        }
    }
}

/* Every variable is named, and so are the levels of the first cell. Of a dozen or more, some may
 * have to be scrolled to. */
static void inspect_header(GtkWidget *grid, const JtGridHeader *header, const GArray *texts,
                           const char *screen)
{
    for (guint i = 0; i < header->depth; i++) {
        const char *names[] = {header->bands[i].title, jt_grid_band_label(&header->bands[i], 0)};
        for (gsize k = 0; k < G_N_ELEMENTS(names); k++) {
            if (names[k] != NULL &&
                !ink_holds(texts, names[k], header->depth < 12 || !scrolls(grid)))
                complain(screen, grid, names[k], "is not drawn");
        }
    }
}

static gboolean is_in_result(GtkWidget *widget)
{
    return gtk_widget_get_ancestor(widget, g_type_from_name("JtResultView")) != NULL;
}

static void inspect_grid(GtkWidget *grid, const GArray *texts, const char *screen)
{
    const JtGridModel *model = jt_grid_get_model(JT_GRID(grid));
    if (model == NULL || model->rows.count == 0 || model->columns.count == 0)
        return;
    inspect_header(grid, &model->rows, texts, screen);
    inspect_header(grid, &model->columns, texts, screen);
    g_autofree char *first = jt_grid_header_describe(&model->rows, 0);
    if (scrolls(grid) && is_in_result(grid))
        complain(screen, grid, first, "heads a table that scrolls within its page");
}

/* Grids, plots and the like draw with no child to do it for them. */
static void inspect_drawing(GtkWidget *widget, const char *screen)
{
    if (!JT_IS_GRID(widget) && gtk_widget_get_first_child(widget) != NULL)
        return;
    g_autoptr(GArray) texts = ink_read(widget);
    inspect_texts(widget, texts, screen);
    if (JT_IS_GRID(widget))
        inspect_grid(widget, texts, screen);
    else if (G_OBJECT_TYPE(widget) == g_type_from_name("JtPlotView") && texts->len < 2)
        complain(screen, widget, "", "is all that is drawn besides a title");
}

/* Capitals, names and the order of controls are checked in one language. */
static gboolean is_english(void)
{
    return g_getenv("JOINTLY_TEST_LOCALE") == NULL;
}

/* As the name of a subset is. */
static gboolean is_in_settings(const char *words)
{
    JtSession *session = jt_window_get_session(window);
    if (session == NULL || jt_session_get_analysis(session) < 0)
        return FALSE;
    char *settings = json_dumps(jt_document_analysis(jt_session_get_document(session),
                                                     (guint)jt_session_get_analysis(session)),
                                0);
    const gboolean is_in = strstr(settings, words) != NULL;
    free(settings);
    return is_in;
}

/* What is pressed has Header Capitals, and no other label has. */
static void inspect_capitals(GtkWidget *label, const char *screen)
{
    const char *words = gtk_label_get_text(GTK_LABEL(label));
    GtkWidget *parent = gtk_widget_get_parent(label);
    const gboolean has_small_word = g_regex_match_simple(
        " (?!(a|an|and|as|at|by|for|from|in|of|on|or|the|to|with) )\\p{Ll}", words, 0, 0);
    const gboolean is_header =
        g_regex_match_simple("^\\p{Lu}\\p{Ll}+( \\p{Lu}\\p{Ll}+)+$", words, 0, 0);
    if (!is_english() || holds_a_name(words))
        return;
    if (GTK_IS_BUTTON(parent) && has_small_word && !is_in_settings(words))
        complain(screen, parent, words, "needs Header Capitals");
    if (is_header && gtk_widget_get_ancestor(label, GTK_TYPE_BUTTON) == NULL &&
        g_strcmp0(words, gtk_window_get_title(GTK_WINDOW(gtk_widget_get_root(label)))) != 0)
        complain(screen, parent, words, "needs sentence case");
}

static void inspect_widget(GtkWidget *widget, const char *screen)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (g_str_has_prefix(G_OBJECT_TYPE_NAME(widget), "Jt"))
        inspect_drawing(widget, screen);
    if (GTK_IS_LABEL(widget)) {
        inspect_words(widget, gtk_label_get_text(GTK_LABEL(widget)), screen);
        inspect_capitals(widget, screen);
    }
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

static void show_document(const JtDocument *document, JtItemKind kind, const char *analysis)
{
    jt_window_show_document(window, document, NULL);
    const int position = analysis != NULL ? jt_document_find_analysis(document, analysis) : 0;
    jt_session_select(jt_window_get_session(window), (JtItem){kind, (guint)position});
    gtk_widget_activate_action(GTK_WIDGET(window), "win.run", NULL);
    wait_until(!jt_runner_get_outcome(jt_window_get_runner(window), position).is_pending);
}

static void show(const char *file, JtItemKind kind, const char *analysis)
{
    g_autoptr(JtDocument) document = support_load(file);
    show_document(document, kind, analysis);
}

static void inspect_tabs(const char *analysis)
{
    for (GtkWidget *tab = gtk_widget_get_first_child(driver_find("tabs")); tab != NULL;
         tab = gtk_widget_get_next_sibling(tab)) {
        g_signal_emit_by_name(tab, "clicked");
        inspect(analysis, gtk_button_get_label(GTK_BUTTON(tab)));
    }
}

static void inspect_pages(const char *file, const char *analysis)
{
    show(file, JT_ITEM_ANALYSIS, analysis);
    inspect_tabs(analysis);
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

/* Counts of `n` variables, of which the last `n_varied` have the levels and the rest one. The last
 * cell is far the largest, and the analysis “Fit” is independence. */
static JtDocument *new_survey(const char *name, guint n, guint n_varied, const char *levels,
                              guint n_levels)
{
    g_autoptr(GString) variables = g_string_new(NULL);
    g_autoptr(GString) names = g_string_new(NULL);
    g_autoptr(GString) terms = g_string_new(NULL);
    g_autoptr(GString) counts = g_string_new(NULL);
    for (guint v = 0; v < n; v++) {
        const char *comma = v > 0 ? ", " : "";
        g_string_append_printf(variables, "%s{'name': '%s %u', 'levels': [%s]}", comma, name, v + 1,
                               v >= n - n_varied ? levels : "'always'");
        g_string_append_printf(names, "%s'%s %u'", comma, name, v + 1);
        g_string_append_printf(terms, "%s['%s %u']", comma, name, v + 1);
    }
    for (guint i = 1; i < (guint)round(pow(n_levels, n_varied)); i++)
        g_string_append_printf(counts, "%u, ", i * i % 7);
    g_autofree char *members = g_strdup_printf(
        "'variables': [%s], 'tables': [{'name': 'Answers', 'kind': 'counts', 'of': [%s], "
        "'values': [%s 1234567]}], 'analyses': [{'name': 'Fit', 'kind': 'loglinear', "
        "'counts': 'Answers', 'terms': [%s]}]",
        variables->str, names->str, counts->str, terms->str);
    return support_document(members);
}

static void inspect_survey(const char *name, JtDocument *survey)
{
    g_autoptr(JtDocument) document = survey;
    show_document(document, JT_ITEM_SHEET, NULL);
    inspect_tabs(name);
}

/* One tiny probability hides among many plain ones, where a sample of the rows would miss it. */
static JtDocument *new_rare_cell(void)
{
    g_autoptr(GString) members = g_string_new("'variables': [{'name': 'Age', 'levels': ['0'");
    for (guint i = 1; i < 100; i++)
        g_string_append_printf(members, ", '%u'", i);
    g_string_append(members, "]}, {'name': 'Group', 'levels': ['a', 'b', 'c', 'd', 'e']}], "
                             "'tables': [{'name': 'p', 'kind': 'probabilities', 'of': ['Age', "
                             "'Group'], 'values': [0.002, 0.002, 0.002, 0.002, 0.002, "
                             "0.0000114, 0.0039886");
    for (guint i = 7; i < 500; i++)
        g_string_append(members, ", 0.002");
    g_string_append(members, "]}], 'analyses': [{'name': 'Joint', 'kind': 'synthesis'}]");
    return support_document(members->str);
}

static void test_awkward_tables(void)
{
    open_window();
    inspect_survey("Twelve variables", new_survey("Item", 12, 12, "'no', 'yes'", 2));
    inspect_survey("26 variables", new_survey("Item", 26, 10, "'no', 'yes'", 2));
    inspect_survey("Long names",
                   new_survey("Satisfaction with housing, wave", 3, 3,
                              "'Strongly disagree', 'Somewhat disagree', 'Neither agree nor "
                              "disagree', 'Somewhat agree', 'Strongly agree'",
                              5));
    inspect_survey("Rare cell", new_rare_cell());
}

static void draw_faults(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused)
{
    static const struct {
        const char *words;
        double x;
        double y;
        int room;
        PangoEllipsizeMode ellipsize;
        double scale;
    } texts[] = {{"Whole", 0, 0, -1, PANGO_ELLIPSIZE_NONE, 1},
                 {"1.14×10⁻⁵", 0, 30, 40, PANGO_ELLIPSIZE_END, 1},
                 {"Rejected", 0, 60, 40, PANGO_ELLIPSIZE_NONE, 1},
                 {"Tiny", 0, 140, -1, PANGO_ELLIPSIZE_NONE, 0.5},
                 {"4.88×10⁻⁹", -20, 170, -1, PANGO_ELLIPSIZE_NONE, 1},
                 {"Under", 100, 0, -1, PANGO_ELLIPSIZE_NONE, 1},
                 {"Over", 110, 0, -1, PANGO_ELLIPSIZE_NONE, 1}};
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(PangoLayout) text =
            gtk_widget_create_pango_layout(GTK_WIDGET(area), texts[i].words);
        pango_layout_set_width(text, texts[i].room < 0 ? -1 : texts[i].room * PANGO_SCALE);
        pango_layout_set_wrap(text, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(text, texts[i].ellipsize);
        cairo_save(cr);
        cairo_move_to(cr, texts[i].x, texts[i].y);
        cairo_scale(cr, texts[i].scale, texts[i].scale);
        pango_cairo_show_layout(cr, text);
        cairo_restore(cr);
    }
}

/* A tour that could not fail would show nothing. */
static void test_sees_faults(void)
{
    GtkWidget *area =
        g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 300, "content-height", 220, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw_faults, NULL, NULL);
    GtkWindow *faulty = g_object_new(GTK_TYPE_WINDOW, "child", area, NULL);
    gtk_window_present(faulty);
    wait_until(gtk_widget_get_width(area) > 0);
    heard = g_string_new(NULL);
    inspect_drawing(area, "");
    g_autoptr(GString) complaints = g_steal_pointer(&heard);
    g_assert_cmpstr(complaints->str, ==,
                    "1.14×10⁻⁵ is cut short\nRejected is broken within a word\n"
                    "Tiny is too small to read\n4.88×10⁻⁹ runs over the edge\n"
                    "Over lies over another text\n");
    gtk_window_destroy(faulty);
}

static void test_board(void)
{
    static const char *const files[] = {
        "data/examples/01-two-opinions.jointly", "data/examples/03-five-votes.jointly",
        "data/examples/24-cross-impact.jointly", "tests/data/smokers-four-tables.jointly",
        "data/examples/05-jigsaw.jointly"};
    open_window();
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        show(files[i], JT_ITEM_MODEL, NULL);
        inspect("Board", strrchr(files[i], '/') + 1);
    }
    driver_click(_("Build…"));
    driver_keys("space space space");
    driver_find(_("Finish"));
    inspect("Board", "building an order");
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
    g_test_add_func("/screens/sees-faults", test_sees_faults);
    g_test_add_func("/screens/editors", test_editors);
    g_test_add_func("/screens/board", test_board);
    g_test_add_func("/screens/analyses", test_analyses);
    g_test_add_func("/screens/awkward-tables", test_awkward_tables);
    return g_test_run();
}
