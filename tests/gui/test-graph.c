/* The graph of the board as an editor, by the pointer and by the keys. */
#include "document/edit.h"
#include "document/places.h"
#include "gui/driver.h"

#define VARIABLES                                                                                  \
    "'variables': [{'name': 'A', 'levels': ['a', 'b']}, {'name': 'B', 'levels': ['x', 'y']}, "     \
    "{'name': 'C', 'levels': ['p', 'q']}], 'analyses': [{'name': 'Joint', 'kind': 'synthesis'}]"

#define TABLE(name, of, given, values)                                                             \
    "{'name': '" name "', 'kind': 'probabilities', 'of': [" of "], 'given': [" given               \
    "], 'values': [" values "]}"

/* P(B = x) = 0.25 · 0.2 + 0.75 · 0.6 = 0.5, and C has no table. */
static const char CHAIN[] = VARIABLES ", 'tables': [" TABLE(
    "P(A)", "'A'", "", "0.25, 0.75") "," TABLE("P(B | A)", "'B'", "'A'", "0.2, 0.8, 0.6, 0.4") "]";

static const char TWO_OF_B[] = VARIABLES ", 'tables': [" TABLE(
    "f", "'B'", "'A'", "1, 0, 0, 1") "," TABLE("g", "'B'", "'A'", "0, 1, 1, 0") "]";

static JtWindow *window;
static char *chosen;

static JtSession *session(void)
{
    return jt_window_get_session(window);
}

static const JtDocument *document(void)
{
    return jt_session_get_document(session());
}

static GtkWidget *node(const char *variable)
{
    g_autofree char *name = g_strconcat("variable-", variable, NULL);
    return driver_find(name);
}

static GtkWidget *editor(void)
{
    return gtk_widget_get_ancestor(driver_find("Add Variable"), g_type_from_name("JtGraphEditor"));
}

static void on_chosen(GtkWidget *graph, const char *name)
{
    g_free(chosen);
    chosen = g_strdup(name);
}

static void open_model(const char *members)
{
    g_autoptr(JtDocument) model = support_document(members);
    window = driver_open_window();
    jt_window_show_document(window, model, NULL);
    jt_session_select(session(), (JtItem){JT_ITEM_MODEL, 0});
    g_clear_pointer(&chosen, g_free);
    g_signal_connect(editor(), "table-chosen", G_CALLBACK(on_chosen), NULL);
    driver_settle();
}

/* "P(A); P(B | A)", whatever the tables are named. */
static void assert_tables(const char *expected)
{
    g_autoptr(GString) found = g_string_new(NULL);
    for (guint i = 0; i < document()->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(document(), i);
        g_autofree char *shape =
            jt_document_describe_conditional(document(), &sheet->of, &sheet->given);
        g_string_append_printf(found, "%s%s", i > 0 ? "; " : "", shape);
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static JtPlotPoint centre_of(const char *variable)
{
    GtkWidget *widget = node(variable);
    graphene_rect_t bounds;
    g_assert_true(gtk_widget_compute_bounds(widget, gtk_widget_get_parent(widget), &bounds));
    return (JtPlotPoint){bounds.origin.x + bounds.size.width / 2,
                         bounds.origin.y + bounds.size.height / 2};
}

/* Of two opposite arrows, each keeps to its left. */
static void click_arrow(const char *from, const char *to)
{
    const JtPlotPoint tail = centre_of(from);
    const JtPlotPoint head = centre_of(to);
    const double angle = atan2(head.y - tail.y, head.x - tail.x);
    driver_click_point(gtk_widget_get_parent(node(from)), (tail.x + head.x) / 2 + 4 * sin(angle),
                       (tail.y + head.y) / 2 - 4 * cos(angle));
}

static void test_typing(void)
{
    open_model(CHAIN);
    driver_click("Add Variable");
    driver_type("Age: young, middle, old\nSmoker\nAge\n");
    driver_expect("Another variable is already named “Age”.");
    driver_type("nt\nhalf a li");
    driver_keys("Escape");
    g_assert_cmpuint(document()->variables->len, ==, 6);
    g_assert_cmpstr(jt_document_level(document(), 3, 1), ==, "middle");
    g_assert_cmpstr(jt_document_level(document(), 4, 0), ==, "yes");
    g_assert_nonnull(node("Agent"));
    driver_keys("ctrl+z");
    g_assert_cmpuint(document()->variables->len, ==, 5);

    /* The focus is back on the button, and leaving the entry keeps what was typed. */
    driver_keys("Return");
    driver_type("Sex: f, m\t");
    g_assert_cmpint(jt_document_find_variable(document(), "Sex"), ==, 5);
    driver_find("Add Variable");
}

static void test_arrows(void)
{
    open_model(CHAIN);
    driver_drag(node("B"), node("C"));
    assert_tables("P(A); P(B | A); P(C | B)");
    g_assert_cmpstr(chosen, ==, "P(C | B)");
    driver_drag(node("C"), node("A"));
    driver_drag(node("B"), node("A"));
    assert_tables("P(A | B, C); P(B | A); P(C | B)");
    g_clear_pointer(&chosen, g_free);
    driver_drag(node("A"), node("B"));
    driver_expect("B is already given A");
    driver_click_widget(node("A"));
    g_assert_cmpstr(chosen, ==, "P(A | B, C)");
    driver_drag(node("A"), node("B"));

    click_arrow("A", "B");
    driver_click("Remove the arrow from A to B");
    assert_tables("P(A | B, C); P(B); P(C | B)");
    assert_near(jt_cells_get(jt_document_sheet(document(), 1)->cells, 0).value, 0.4, 1e-15);
    click_arrow("B", "A");
    driver_keys("Delete");
    assert_tables("P(A | C); P(B); P(C | B)");
    driver_keys("ctrl+z ctrl+z ctrl+z ctrl+z ctrl+z");
    g_assert_false(jt_session_is_modified(session()));
}

static void test_choice(void)
{
    open_model(TWO_OF_B);
    driver_drag(node("C"), node("B"));
    driver_find("Add a Table P(B | C)");
    driver_keys("Escape");
    g_assert_false(jt_session_is_modified(session()));
    driver_drag(node("C"), node("B"));
    driver_click("Change “g” to P(B | A, C)");
    assert_tables("P(B | A); P(B | A, C)");
    driver_click_widget(node("B"));
    driver_click("f");
    g_assert_cmpstr(chosen, ==, "f");
    click_arrow("A", "B");
    driver_keys("Delete");
    driver_click("Change All of These");
    assert_tables("P(B); P(B | C)");
    driver_keys("ctrl+z");
    assert_tables("P(B | A); P(B | A, C)");
}

static void test_reaching(void)
{
    open_model(CHAIN);
    driver_click_widget(node("B"));
    g_assert_cmpstr(chosen, ==, "P(B | A)");
    g_assert_false(jt_session_is_modified(session()));
    driver_click_widget(node("C"));
    assert_tables("P(A); P(B | A); P(C)");
    g_assert_cmpstr(chosen, ==, "P(C)");
    driver_type("0.3\n");
    g_assert_cmpfloat(jt_cells_get(jt_document_sheet(document(), 2)->cells, 0).value, ==, 0.3);
}

/* Each arrow, and the click on a variable without a table, leads to the cells that it calls for. */
static void test_from_nothing(void)
{
    open_model("'analyses': [{'name': 'Joint', 'kind': 'synthesis'}]");
    driver_click("Add Variable");
    driver_type("Smoker\nCough\nAge: young, middle, old\n");
    driver_drag(node("Smoker"), node("Cough"));
    driver_type("40%\n");
    driver_click_widget(node("Age"));
    driver_type("30%\n");
    driver_drag(node("Cough"), node("Smoker"));
    driver_drag(node("Age"), node("Smoker"));
    driver_type("55%\n");
    assert_tables("P(Cough | Smoker); P(Age); P(Smoker | Cough, Age)");
    static const char *const typed[] = {"40%", "30%", "55%"};
    for (guint i = 0; i < G_N_ELEMENTS(typed); i++)
        g_assert_cmpstr(jt_cells_get(jt_document_sheet(document(), i)->cells, 0).text, ==,
                        typed[i]);
}

static void test_moving(void)
{
    open_model(CHAIN);
    JtRunner *runner = jt_window_get_runner(window);
    wait_until(!jt_runner_get_outcome(runner, 0).is_pending);
    g_autoptr(JtResult) result = jt_result_ref(jt_runner_get_current(runner, 0));
    const JtPlotPoint a = centre_of("A");
    const JtPlotPoint c = centre_of("C");
    driver_drag_by(node("C"), 60, 0, "Escape");
    driver_drag_by(node("C"), 0, 300, NULL);
    g_assert_false(jt_session_is_modified(session()));
    driver_drag_by(node("C"), 60, 0, NULL);
    assert_near(centre_of("C").x, c.x + 60, 1.5);
    assert_near(centre_of("A").x, a.x, 1);
    g_assert_true(jt_runner_get_current(runner, 0) == result);
    g_assert_null(chosen);
    driver_drag_by(node("C"), 0, 40, NULL);
    JtNodePlace places[3];
    g_assert_cmpuint(jt_document_read_places(document(), places), ==, 7);
    g_assert_cmpuint(places[2].row, ==, 2);
    g_assert_cmpfloat(centre_of("C").y, >, c.y + 30);
    driver_click_widget(node("A"));
    g_assert_cmpstr(chosen, ==, "P(A)");
    driver_click("Graph Menu");
    driver_click("Arrange Automatically");
    assert_near(centre_of("C").x, c.x, 0);
    driver_keys("ctrl+z ctrl+z");
    assert_near(centre_of("C").x, c.x + 60, 1.5);
    assert_near(centre_of("C").y, c.y, 0);
}

static void test_keys(void)
{
    open_model(CHAIN);
    gtk_widget_grab_focus(driver_find("Add Variable"));
    driver_keys("Tab Tab Right");
    g_assert_true(gtk_widget_is_focus(node("B")));
    driver_keys("Menu");
    driver_find("Add Arrow");
    driver_keys("Return");
    driver_find("B → A");
    driver_keys("Down Return");
    assert_tables("P(A | B); P(B | A)");

    gtk_widget_grab_focus(node("B"));
    driver_keys("shift+F10");
    driver_find("Remove Arrow");
    driver_keys("Down Return");
    driver_find("A → B");
    driver_keys("Down Return");
    assert_tables("P(A | B); P(B)");

    g_assert_true(gtk_widget_is_focus(node("B")));
    const JtPlotPoint before = centre_of("B");
    driver_keys("shift+Right shift+Up F2");
    driver_type("Vote: yes, no, maybe\n");
    assert_tables("P(A | Vote); P(Vote)");
    g_assert_cmpstr(jt_document_level(document(), 1, 2), ==, "maybe");
    g_assert_cmpfloat(centre_of("Vote").x, >, before.x);
    g_assert_cmpfloat(centre_of("Vote").y, <, centre_of("A").y);
    driver_keys("Delete");
    assert_tables("P(A)");
    driver_keys("Delete Delete");
    g_assert_cmpuint(document()->variables->len, ==, 0);
    g_assert_true(gtk_widget_is_focus(driver_find("Add Variable")));
}

static void collect_labels(GtkWidget *widget, GString *text)
{
    if (GTK_IS_LABEL(widget))
        g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "",
                               gtk_label_get_text(GTK_LABEL(widget)));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        collect_labels(child, text);
}

static gboolean reads(const char *variable, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);
    collect_labels(node(variable), text);
    return g_str_equal(text->str, expected);
}

static void type_cell(guint table, gsize index, const char *first, const char *second)
{
    g_autoptr(JtDocument) draft = jt_session_draft(session());
    JtSheet *sheet = jt_edit_open_sheet(draft, table);
    support_type_cell(sheet, index, first);
    support_type_cell(sheet, index + 1, second);
    jt_session_commit(session(), draft, "Type", NULL);
}

static void test_margins(void)
{
    open_model(CHAIN);
    g_assert_true(reads("B", "B"));
    gtk_widget_grab_focus(node("B"));
    driver_keys("Menu");
    driver_click("Show Margin");
    wait_within(PATIENCE_FOR_WINDOW, reads("B", "B x 50% y 50%"));
    driver_find("Margins of “Joint”.");
    g_assert_true(reads("A", "A"));
    driver_click("Graph Menu");
    driver_click("Show All Margins");
    g_assert_true(reads("A", "A a 25% b 75%") && reads("C", "C p – q –"));
    g_assert_false(jt_session_is_modified(session()));

    type_cell(0, 0, "0.999", "0.001");
    wait_within(PATIENCE_FOR_WINDOW, reads("B", "B x 20% y 80%"));
    g_assert_true(reads("A", "A a >99% b <1%"));
    type_cell(0, 0, "?", "?");
    driver_expect("Margins of “Joint”. Other joints may fit too.");
    type_cell(0, 0, "0.9", "0.9");
    driver_expect("“Joint” gives no joint to take margins from.");
    g_assert_true(reads("B", "B x – y –"));
    driver_click("Graph Menu");
    driver_click("Hide All Margins");
    g_assert_true(reads("B", "B"));
}

static void test_compact(void)
{
    open_model(PAIR("[0.25, 0.75, 0.5, 0.5]", "[0.5, 0.5, 0.1, 0.9]",
                    "{'name': 'Joint', 'kind': 'synthesis'}"));
    g_assert_cmpint(gtk_widget_get_height(editor()), <=, 90);
    driver_click("Graph Menu");
    driver_click("Show All Margins");
    driver_expect("which may depart from the tables as typed");
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/graph/typing", test_typing);
    g_test_add_func("/graph/arrows", test_arrows);
    g_test_add_func("/graph/choice", test_choice);
    g_test_add_func("/graph/reaching", test_reaching);
    g_test_add_func("/graph/from-nothing", test_from_nothing);
    g_test_add_func("/graph/moving", test_moving);
    g_test_add_func("/graph/keys", test_keys);
    g_test_add_func("/graph/margins", test_margins);
    g_test_add_func("/graph/compact", test_compact);
    return g_test_run();
}
