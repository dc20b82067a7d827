/* Every way out of every dialog: each button, Escape, the window manager, and the end of its
 * parent. After each the dialog must be freed, and the document changed only as the answer says. */
#include "document/edit.h"
#include "document/write.h"
#include "gui/driver.h"
#include "gui/files/autosave.h"
#include "gui/files/file-dialog.h"
#include "gui/files/import-dialog.h"
#include "gui/files/recovery.h"

/* A pair of tables, whose joint has a plot and steps, and a table of counts. */
static const char MEMBERS[] =
    "'variables': [{'name': 'A', 'levels': ['a', 'b', 'c']}, {'name': 'B', 'levels': ['x', 'y']}], "
    "'tables': ["
    "{'name': 'n', 'kind': 'counts', 'of': ['A', 'B'], 'values': [1, 2, 3, 4, 5, 6]},"
    "{'name': 'f', 'kind': 'probabilities', 'of': ['A'], 'given': ['B'], "
    "'values': [0.2, 0.3, 0.5, 0.1, 0.1, 0.8]},"
    "{'name': 'g', 'kind': 'probabilities', 'of': ['B'], 'given': ['A'], "
    "'values': [0.3, 0.7, 0.3, 0.7, 0.9, 0.1]}], "
    "'analyses': [{'name': 'Joint', 'kind': 'synthesis', 'tables': ['f', 'g']}]";

static const char FILE_NAME[] = "edited.jointly";

/* It becomes NULL when the window is freed. Its file holds 1 in the first cell, where 7 is typed.
 */
static JtWindow *window;

static JtSession *get_session(void)
{
    return jt_window_get_session(window);
}

static JtDocument *new_document(const char *first_cell)
{
    g_autoptr(JtDocument) original = support_document(MEMBERS);
    JtDocument *document = jt_document_copy(original);
    (void)support_type_cell(jt_edit_open_sheet(document, 0), 0, first_cell);
    return document;
}

static GFile *write_file(const char *first_cell)
{
    g_autoptr(JtDocument) document = new_document(first_cell);
    GFile *file = g_file_new_build_filename(g_get_home_dir(), FILE_NAME, NULL);
    g_assert_true(jt_document_save(document, g_file_peek_path(file), NULL));
    return file;
}

static void assert_file_has(const char *name, const char *cells)
{
    g_autofree char *contents = driver_read_file(name);
    assert_contains(contents, cells);
}

static void open_window(void)
{
    g_clear_weak_pointer(&window);
    g_set_weak_pointer(&window, driver_open_window());
    g_autoptr(GFile) file = write_file("1");
    g_autoptr(JtDocument) document = new_document("1");
    g_autoptr(JtDocument) edited = new_document("7");
    jt_window_show_document(window, document, file);
    jt_session_commit(get_session(), edited, "Edit", &(JtItem){JT_ITEM_SHEET, 0});
}

static guint count_abandoned_backups(void)
{
    g_autoptr(GPtrArray) backups = jt_backup_claim_abandoned();
    return backups->len;
}

/* How the dialogs are opened, unless an action does it. */

static void quit(void)
{
    driver_keys("ctrl+q");
}

static void save_over_a_change(void)
{
    g_object_unref(write_file("9"));
    driver_keys("ctrl+s");
}

static void offer_recovery(void)
{
    jt_autosave_wait_for_all();
    g_autoptr(GPtrArray) old = jt_backup_claim_abandoned();
    for (guint i = 0; i < old->len; i++)
        jt_backup_remove(old->pdata[i]);
    g_autoptr(JtDocument) document = new_document("8");
    JtBackup *backup = jt_backup_new();
    g_assert_true(jt_backup_write(backup, &(JtWork){.document = document}, NULL));
    jt_backup_unref(backup);
    jt_recovery_offer(window);
}

static void open_missing_file(void)
{
    g_autoptr(GFile) file = g_file_new_build_filename(g_get_home_dir(), "missing.jointly", NULL);
    jt_window_open_file(window, file);
}

static void import(void)
{
    static const char counts[] = "C,n\nu,20\nv,30\n";
    g_autoptr(GBytes) bytes = g_bytes_new_static(counts, strlen(counts));
    jt_import_dialog_present(window, bytes, "More");
}

static void merge(void)
{
    driver_click("Merge Levels…");
}

static void sum(void)
{
    driver_click("Sum Over…");
}

static void reshape(void)
{
    driver_click("Model");
    driver_click("Table Menu");
    driver_click("Change Of and Given…");
    driver_click("role-1-2");
}

static void step_through(void)
{
    driver_click("Step Through");
    /* Its timer must end with it. */
    driver_click("Play");
}

static void show_data(void)
{
    gtk_widget_activate_action(driver_find("Plot Menu"), "plot.data", NULL);
}

static void show_full_screen(void)
{
    gtk_widget_activate_action(driver_find("Plot Menu"), "plot.full-screen", NULL);
}

/* The answers that do something, and what must come of each. */

static void discard_changes(void)
{
    driver_click("Discard");
    wait_until(window == NULL);
    assert_file_has(FILE_NAME, "[1, 2,");
}

static void save_changes(void)
{
    driver_click("Save");
    wait_until(window == NULL);
    assert_file_has(FILE_NAME, "[7, 2,");
}

static void save_by_enter(void)
{
    driver_keys("Return");
    wait_until(window == NULL);
    assert_file_has(FILE_NAME, "[7, 2,");
}

static void replace_file(void)
{
    driver_click("Replace");
    wait_until(!jt_session_is_modified(get_session()));
    assert_file_has(FILE_NAME, "[7, 2,");
}

static void choose_file(const char *name)
{
    driver_choose_file(name);
    wait_until(!jt_session_is_modified(get_session()));
    assert_file_has(name, "[7, 2,");
}

static void keep_both_files(void)
{
    driver_click("Save As…");
    choose_file("mine.jointly");
    assert_file_has(FILE_NAME, "[9, 2,");
}

static void choose_copy(void)
{
    choose_file("copy.jointly");
}

static void restore_work(void)
{
    driver_click("Restore");
    driver_expect_cells(TRUE, "8 2; 3 4; 5 6");
}

static void discard_work(void)
{
    const GtkWidget *dialog = driver_front();
    driver_click("Discard");
    wait_until(driver_front() != dialog);
    g_assert_cmpuint(count_abandoned_backups(), ==, 0);
}

static void accept_import(void)
{
    driver_click("Import");
    driver_expect_cells(TRUE, "20 30");
}

static void accept_merge(void)
{
    driver_click("a");
    driver_click("b");
    driver_click("Merge");
    driver_expect_cells(TRUE, "10 6; 5 6");
}

static void sum_by(const char *answer, guint n_sheets)
{
    driver_click("A");
    driver_click(answer);
    driver_expect_cells(TRUE, "15 12");
    g_assert_cmpuint(jt_session_get_document(get_session())->sheets->len, ==, n_sheets);
}

static void sum_in_place(void)
{
    sum_by("Replace Table", 3);
}

static void sum_to_new_table(void)
{
    sum_by("New Table", 4);
}

static void accept_table(void)
{
    driver_click("Add");
    wait_until(jt_session_get_document(get_session())->sheets->len == 4);
}

static void accept_shape(void)
{
    driver_click("Change");
    wait_until(jt_document_sheet(jt_session_get_document(get_session()), 1)->given.n == 0);
}

typedef struct {
    const char *name;
    void (*open)(void);
    const char *action;    /* that opens it, if there is no `open` */
    const char *dismissal; /* the button that only closes it, if it has one of its own */
    void (*answers[3])(void);
} Dialog;

static const Dialog DIALOGS[] = {
    {"unsaved", quit, NULL, "Cancel", {discard_changes, save_changes, save_by_enter}},
    {"changed-on-disk", save_over_a_change, NULL, "Cancel", {replace_file, keep_both_files}},
    {"recovery", offer_recovery, NULL, "Not Now", {restore_work, discard_work}},
    {"error", open_missing_file, NULL, "Close", {NULL}},
    {"file-chooser", NULL, "win.save-as", "Cancel", {choose_copy}},
    {"import", import, NULL, "Cancel", {accept_import}},
    {"merge", merge, NULL, "Cancel", {accept_merge}},
    {"sum", sum, NULL, "Cancel", {sum_in_place, sum_to_new_table}},
    {"new-table", NULL, "win.add-table", "Cancel", {accept_table}},
    {"change-table", reshape, NULL, "Cancel", {accept_shape}},
    {"step-through", step_through, NULL, NULL, {NULL}},
    {"data", show_data, NULL, NULL, {NULL}},
    {"full-screen", show_full_screen, NULL, "Leave Full Screen", {NULL}},
    {"help", NULL, "win.help", NULL, {NULL}},
    {"shortcuts", NULL, "win.shortcuts", NULL, {NULL}},
    {"about", NULL, "app.about", NULL, {NULL}},
};

/* The dialog in front, which becomes NULL when it is freed. */
static GtkWidget *shown;

static void wait_for_dialog(GtkWidget *behind)
{
    wait_within(PATIENCE_FOR_WINDOW,
                driver_front() != behind && gtk_window_is_active(GTK_WINDOW(driver_front())));
    driver_settle();
    g_set_weak_pointer(&shown, driver_front());
}

static void open_dialog(const Dialog *dialog)
{
    wait_within(PATIENCE_FOR_WINDOW, gtk_window_is_active(GTK_WINDOW(window)));
    if (dialog->open != NULL)
        dialog->open();
    else
        g_assert_true(gtk_widget_activate_action(GTK_WIDGET(window), dialog->action, NULL));
    wait_for_dialog(GTK_WIDGET(window));
}

static void expect_dismissed(const JtDocument *before)
{
    wait_within(PATIENCE_FOR_WINDOW, shown == NULL);
    g_assert_true(driver_front() == GTK_WIDGET(window));
    g_assert_true(jt_session_get_document(get_session()) == before);
    g_assert_true(jt_session_is_modified(get_session()));
}

static void close_parent(void)
{
    gtk_window_destroy(GTK_WINDOW(window));
    g_assert_null(driver_front());
    wait_within(PATIENCE_FOR_WINDOW, window == NULL && shown == NULL);
}

static void test_dialog(gconstpointer data)
{
    const Dialog *dialog = data;
    for (gsize i = 0; i < G_N_ELEMENTS(dialog->answers) && dialog->answers[i] != NULL; i++) {
        open_window();
        open_dialog(dialog);
        dialog->answers[i]();
        wait_within(PATIENCE_FOR_WINDOW, shown == NULL);
    }

    open_window();
    const JtDocument *before = jt_session_get_document(get_session());
    if (dialog->dismissal != NULL) {
        open_dialog(dialog);
        driver_click(dialog->dismissal);
        expect_dismissed(before);
    }
    open_dialog(dialog);
    driver_keys("Escape");
    expect_dismissed(before);

    /* An event or a job may hold a closed dialog for longer than its parent lives. GTK's file
     * chooser is not the program's to hold. */
    open_dialog(dialog);
    g_autoptr(GtkWidget) held = GTK_IS_FILE_CHOOSER(shown) ? NULL : g_object_ref(shown);
    driver_keys("alt+F4");
    wait_within(PATIENCE_FOR_WINDOW, driver_front() == GTK_WIDGET(window));
    g_assert_true(jt_session_get_document(get_session()) == before);

    open_dialog(dialog);
    close_parent();
    g_assert_true(held == NULL || gtk_window_get_transient_for(GTK_WINDOW(held)) == NULL);
}

/* Ctrl+Q in a second window asks in this one, whatever dialog it shows. */
static void quit_from_elsewhere(void)
{
    g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), "quit", NULL);
    driver_expect("Save Changes?");
    wait_for_dialog(GTK_WIDGET(window));
}

static void test_question_over_dialogs(void)
{
    open_window();
    show_data();
    driver_click("Export as CSV");
    wait_within(PATIENCE_FOR_WINDOW, GTK_IS_FILE_CHOOSER(driver_front()));
    quit_from_elsewhere();
    discard_changes();
    g_assert_null(driver_front());
}

static void test_question_over_question(void)
{
    open_window();
    const JtDocument *before = jt_session_get_document(get_session());
    gtk_widget_activate_action(GTK_WIDGET(window), "win.home", NULL);
    wait_for_dialog(GTK_WIDGET(window));
    quit_from_elsewhere();
    driver_click("Cancel");
    expect_dismissed(before);
}

/* A file that was still being read can replace the document, and its editors, behind a dialog. */
static void test_document_replaced(void)
{
    open_window();
    sum();
    wait_for_dialog(GTK_WIDGET(window));
    g_autoptr(JtDocument) other = new_document("9");
    jt_window_show_document(window, other, NULL);
    driver_click("A");
    driver_click("Replace Table");
    wait_within(PATIENCE_FOR_WINDOW, shown == NULL);
    driver_expect_cells(TRUE, "9 2; 3 4; 5 6");
}

/* An export can fail after its window has closed. */
static void test_error_without_window(void)
{
    driver_close_windows();
    g_autoptr(GError) error = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_FAILED, "<b>&");
    jt_show_error(NULL, "Could Not Export", error);
    wait_for_dialog(NULL);
    driver_expect("<b>&");
    g_assert_nonnull(gtk_window_get_application(GTK_WINDOW(shown)));
    driver_click("Close");
    wait_within(PATIENCE_FOR_WINDOW, shown == NULL);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(DIALOGS); i++) {
        g_autofree char *path = g_strconcat("/dialogs/", DIALOGS[i].name, NULL);
        g_test_add_data_func(path, &DIALOGS[i], test_dialog);
    }
    g_test_add_func("/dialogs/question-over-dialogs", test_question_over_dialogs);
    g_test_add_func("/dialogs/question-over-question", test_question_over_question);
    g_test_add_func("/dialogs/document-replaced", test_document_replaced);
    g_test_add_func("/dialogs/error-without-window", test_error_without_window);
    return g_test_run();
}
