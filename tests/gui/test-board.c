/* The cards of the board: editing them, and building an order of updates on them. */
#include "document/edit.h"
#include "gui/board/card.h"
#include "gui/driver.h"

static JtWindow *window;

static const JtDocument *document(void)
{
    return jt_session_get_document(jt_window_get_session(window));
}

static void open_file(const char *relative)
{
    g_autoptr(JtDocument) model = support_load(relative);
    window = driver_open_window();
    jt_window_show_document(window, model, NULL);
    driver_settle();
}

static void test_conflict(void)
{
    open_file("data/examples/01-two-opinions.jointly");
    driver_expect_card("P(Vote | Region)", "1/4! 3/4!; 1/3! 2/3!");
    driver_expect_card("P(Region | Vote)", "1/3! 2/3!; 1/10! 9/10!");
    driver_find("Odds ratio: (1/4\u00a0·\u00a02/3)\u00a0/\u00a0(3/4\u00a0·\u00a01/3) =\u00a02/3");
    driver_expect("=\u00a09/2");

    driver_click_cell(driver_card_grid("P(Region | Vote)"), 1, 0);
    driver_find("P(North | no)");
    driver_type("3/7\n");
    driver_expect_card("P(Region | Vote)", "1/3 2/3; 3/7 4/7");
    driver_expect_card("P(Vote | Region)", "1/4 3/4; 1/3 2/3");
    driver_expect_gone("Odds ratio");
    driver_keys("ctrl+z");
    driver_expect_card("P(Region | Vote)", "1/3! 2/3!; 1/10! 9/10!");

    driver_click("Joint");
    driver_click("Show Cells");
    driver_expect_card("P(Vote | Region)", "1/4! 3/4!; 1/3! 2/3!");
}

/* Any two of these tables fit, so no few cells show the conflict, and its rows are outlined. */
static void test_conflict_of_rows(void)
{
    open_file("tests/data/smokers.jointly");
    driver_expect_card("P(Age)", "30%! 45%! 25%!");
    driver_expect_card("P(Cough | Smoker)", "40%! 60%!; 10%! 90%!");
    driver_expect_gone("Odds");
}

static void test_wrong_row(void)
{
    open_file("data/examples/01-two-opinions.jointly");
    driver_type("1\t3\n1\t1\n");
    driver_expect("sums to 4");
    driver_click("Table Menu");
    driver_click("Normalise");
    driver_expect_cells(TRUE, "1/4 3/4; 1/2 1/2");
    driver_expect_gone("sums to");
}

static void test_large_table_folds(void)
{
    open_file("data/examples/01-two-opinions.jointly");
    JtSession *session = jt_window_get_session(window);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    g_assert_true(jt_edit_add_variable_from_text(draft, "Age: a, b, c, d, e, f, g", NULL));
    g_assert_true(jt_edit_add_sheet(draft, jt_set_of(0), jt_set_of(1) | jt_set_of(2), NULL, NULL));
    jt_session_commit(session, draft, "Add", NULL);
    driver_click("Open 14 × 2 Cells");
    driver_expect("Normalise Rows");
    g_assert_cmpuint(jt_grid_get_model(driver_grid(TRUE))->rows.count, ==, 14);
}

static void test_change_of_and_given(void)
{
    open_file("data/examples/01-two-opinions.jointly");
    driver_click("Table Menu");
    driver_click("Change Of and Given…");
    driver_click("role-1-2");
    driver_click("Change");
    /* The mean of 1/4 and 1/3. */
    driver_expect_card("P(Vote)", "7/24 17/24");
    driver_type("0.3\n");
    driver_expect_card("P(Vote)", "0.3 0.7");
    driver_find("Compatible");
    driver_keys("ctrl+z ctrl+z");
    driver_find("Incompatible");
}

static void assert_same_table(const JtDocument *expected, const char *name)
{
    const int position = jt_document_find_sheet(document(), name);
    g_assert_cmpint(position, >=, 0);
    const JtCells *found = jt_document_sheet(document(), (guint)position)->cells;
    const JtCells *wanted =
        jt_document_sheet(expected, (guint)jt_document_find_sheet(expected, name))->cells;
    g_assert_cmpuint(jt_cells_count(found), ==, jt_cells_count(wanted));
    for (gsize i = 0; i < jt_cells_count(wanted); i++)
        g_assert_cmpstr(jt_cells_get(found, i).text, ==, jt_cells_get(wanted, i).text);
}

static void test_few_clicks(void)
{
    window = driver_open_window();
    const guint before = driver_count_clicks();
    driver_click("New Model");
    driver_click("Variables");
    driver_click("name-0--1");
    driver_type("Smoker\n\n\nCough: yes, no\n\nAge: young, middle, old\n");
    driver_click("Model");
    driver_expect("Drag one variable onto another");
    driver_drag(driver_find("variable-Age"), driver_find("variable-Smoker"));
    driver_click("variable-Age");
    driver_type("30%\n45%\n");
    driver_click_cell(driver_card_grid("P(Smoker | Cough, Age)"), 0, 0);
    driver_type("50%\n20%\n65%\n15%\n40%\n5%\n40%\n10%\n");
    g_assert_cmpuint(driver_count_clicks() - before, <=, 8);

    g_autoptr(JtDocument) expected = support_load("tests/data/smokers.jointly");
    g_assert_cmpuint(document()->sheets->len, ==, expected->sheets->len);
    for (guint i = 0; i < expected->sheets->len; i++)
        assert_same_table(expected, jt_document_sheet(expected, i)->name);
    g_assert_cmpstr(jt_document_level(document(), 2, 2), ==, "old");
}

/* The names of the cards that are lit, separated by semicolons. */
static void assert_lit(const char *any_card, const char *expected)
{
    g_autoptr(GString) found = g_string_new(NULL);
    for (GtkWidget *card = gtk_widget_get_first_child(gtk_widget_get_parent(driver_card(any_card)));
         card != NULL; card = gtk_widget_get_next_sibling(card)) {
        if (jt_card_get_look(JT_CARD(card)) == JT_CARD_LIT)
            g_string_append_printf(found, "%s%s", found->len > 0 ? "; " : "",
                                   jt_card_get_name(JT_CARD(card)));
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static void place(const char *name)
{
    driver_click_point(driver_card(name), 30, 10);
}

static void assert_setting(const char *key, const char *expected)
{
    g_autofree char *text = support_json(expected);
    g_autoptr(json_t) value = json_loads(text, 0, NULL);
    g_assert_true(json_equal(json_object_get(jt_document_analysis(document(), 0), key), value));
}

/* P(Age) is given nothing, and so lies on no cycle. */
static void test_cycle_of_some_tables(void)
{
    open_file("tests/data/smokers-four-tables.jointly");
    driver_type("41%\n");
    driver_click("Automatic");
    driver_click("Build…");
    driver_expect("It cannot begin");
    place("P(Cough | Smoker)");
    assert_lit("P(Age)", "P(Age | Smoker, Cough)");
    driver_find("It needs Age, which the step before leaves out (Rule A).");
    driver_find("It makes no use of Cough, which the step before updates (Rule B).");
    place("P(Age)");
    place("P(Age | Smoker, Cough)");
    assert_lit("P(Age)", "P(Smoker | Cough, Age)");
    driver_keys("ctrl+z");
    assert_lit("P(Age)", "P(Age | Smoker, Cough)");
    driver_keys("ctrl+shift+z");
    place("P(Smoker | Cough, Age)");
    driver_find("Automatic");
    assert_setting("cycle",
                   "['P(Cough | Smoker)', 'P(Age | Smoker, Cough)', 'P(Smoker | Cough, Age)']");

    /* Even then it takes back one card, and giving up leaves the earlier edit. */
    driver_keys("ctrl+z");
    assert_lit("P(Age)", "P(Smoker | Cough, Age)");
    driver_keys("Escape");
    driver_find("Order of updates (automatic)");
    driver_expect_cells(TRUE, "41% 59%; 10% 90%");
}

/* Kuo and Wang's Example 1 has the joint (1, 3, 4, 3, 3, 3, 2, 1) / 20. */
static void test_phases(void)
{
    open_file("data/examples/02-divide-and-multiply.jointly");
    const char *const names[] = {jt_document_sheet(document(), 0)->name,
                                 jt_document_sheet(document(), 1)->name,
                                 jt_document_sheet(document(), 2)->name};
    driver_click("Build…");
    place(names[1]);
    place(names[0]);
    driver_expect("Used in phase 1");
    driver_find("Finish");
    assert_lit(names[0], names[2]);
    place(names[2]);
    driver_expect("May be multiplied by");
    driver_keys("Return");
    driver_find("Phase 2: Multiply");
    driver_find("Automatic");
    g_autofree char *phases =
        g_strdup_printf("[['%s', '%s'], ['%s', 1]]", names[1], names[0], names[2]);
    assert_setting("phases", phases);
    driver_expect_cells(FALSE, "0.0500 0.1500; 0.2000 0.1500; 0.1500 0.1500; 0.1000 0.0500");
}

/* Each phase of the automatic plan, as the result lists it, can be clicked. */
static void test_jigsaw(void)
{
    open_file("data/examples/05-jigsaw.jointly");
    JtRunner *runner = jt_window_get_runner(window);
    wait_until(jt_runner_get_current(runner, 0) != NULL);
    g_autoptr(JtResult) automatic = jt_result_ref(jt_runner_get_current(runner, 0));
    const GPtrArray *phases = jt_frame_column(jt_result_find_frame(automatic, "plan"), 2)->texts;
    g_assert_cmpuint(phases->len, ==, 4);
    driver_click("Build…");
    for (guint p = 0; p < phases->len; p++) {
        g_auto(GStrv) inputs = g_strsplit(phases->pdata[p], "; ", -1);
        for (guint i = 0; inputs[i] != NULL; i++) {
            g_assert_cmpint(jt_card_get_look(JT_CARD(driver_card(inputs[i]))), ==, JT_CARD_LIT);
            place(inputs[i]);
        }
        const JtAgenda *sketch = jt_session_get_sketch(jt_window_get_session(window));
        if (sketch != NULL && sketch->entries[sketch->length - 1] != JT_END_OF_PHASE)
            driver_click("Close the Cycle");
    }
    driver_find("Automatic");
    wait_until(jt_runner_get_current(runner, 0) != NULL);
    g_assert_true(jt_runner_get_current(runner, 0) != automatic);
    support_assert_close(jt_runner_get_current(runner, 0)->yield, automatic->yield, 1e-12);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/board/conflict", test_conflict);
    g_test_add_func("/board/conflict-of-rows", test_conflict_of_rows);
    g_test_add_func("/board/wrong-row", test_wrong_row);
    g_test_add_func("/board/large-table-folds", test_large_table_folds);
    g_test_add_func("/board/change-of-and-given", test_change_of_and_given);
    g_test_add_func("/board/few-clicks", test_few_clicks);
    g_test_add_func("/board/cycle-of-some-tables", test_cycle_of_some_tables);
    g_test_add_func("/board/phases", test_phases);
    g_test_add_func("/board/jigsaw", test_jigsaw);
    return g_test_run();
}
