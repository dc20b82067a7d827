/* Unsaved work outlives the process. */
#include "base/file.h"
#include "document/edit.h"
#include "document/write.h"
#include "gui/driver.h"
#include "gui/files/autosave.h"

#include <glib/gstdio.h>

static char *store_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "jointly", "unsaved", NULL);
}

static gboolean has_backup_with(const char *text)
{
    g_autofree char *store = store_path();
    g_autoptr(GDir) listing = g_dir_open(store, 0, NULL);
    for (const char *name = NULL; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_build_filename(store, name, "document.jointly", NULL);
        g_autofree char *note = g_build_filename(store, name, "origin.ini", NULL);
        g_autofree char *contents = NULL;
        if (g_file_get_contents(path, &contents, NULL, NULL) && strstr(contents, text) != NULL &&
            g_file_test(note, G_FILE_TEST_EXISTS))
            return TRUE;
    }
    return FALSE;
}

static void expect_backup(const char *text, gboolean is_present)
{
    wait_until(has_backup_with(text) == is_present);
}

static char *write_example(const char *name)
{
    char *path = g_build_filename(g_get_home_dir(), name, NULL);
    g_autoptr(JtDocument) document = support_load("data/examples/01-two-opinions.jointly");
    g_assert_true(jt_document_save(document, path, NULL));
    return path;
}

/* Types a row into the real program, and kills that once it has a backup. */
static void edit_and_kill(const char *path)
{
    driver_close_windows();
    g_autoptr(GSubprocess) program =
        g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, g_getenv("JOINTLY"), path, NULL);
    driver_expect_other_window("Two opinions");
    driver_type("2/7\t5/7\n");
    expect_backup("\"2/7\", \"5/7\"", TRUE);
    /* The work of a program that still runs is not on offer. */
    g_autoptr(GPtrArray) abandoned = jt_backup_claim_abandoned();
    g_assert_cmpuint(abandoned->len, ==, 0);
    g_subprocess_force_exit(program);
    wait_until(g_subprocess_get_identifier(program) == NULL);
    g_assert_true(g_subprocess_get_if_signaled(program));
}

static JtWindow *start_again(void)
{
    driver_close_windows();
    g_application_activate(g_application_get_default());
    driver_expect("Restore Unsaved Work?");
    driver_expect("Two opinions (");
    wait_until(gtk_window_is_active(GTK_WINDOW(driver_front())));
    driver_settle();
    return JT_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(driver_front())));
}

static void test_restore(void)
{
    g_autofree char *path = write_example("killed.jointly");
    edit_and_kill(path);
    start_again();
    driver_click("Not Now");
    driver_expect_gone("Restore Unsaved Work?");
    JtWindow *window = start_again();
    driver_click("Restore");
    driver_expect_cells(TRUE, "2/7 5/7; 1/3 2/3");
    driver_expect("killed.jointly");
    driver_expect("The analyses wait");
    driver_click("Run");
    driver_expect("Incompatible");
    g_assert_true(jt_session_is_modified(jt_window_get_session(window)));
    g_assert_true(has_backup_with("2/7"));
    driver_keys("ctrl+s");
    expect_backup("2/7", FALSE);
    g_autofree char *saved = driver_read_file("killed.jointly");
    assert_contains(saved, "\"2/7\", \"5/7\"");
}

static void test_file_changed_meanwhile(void)
{
    g_autofree char *path = write_example("newer.jointly");
    edit_and_kill(path);
    g_autoptr(JtDocument) other = support_load("data/examples/03-five-votes.jointly");
    g_assert_true(jt_document_save(other, path, NULL));
    JtWindow *window = start_again();
    driver_click("Restore");
    driver_expect_cells(TRUE, "2/7 5/7; 1/3 2/3");
    g_assert_null(jt_session_get_file(jt_window_get_session(window)));
    driver_click("Start Page");
    driver_click("Discard");
    expect_backup("2/7", FALSE);
}

static void test_discard(void)
{
    g_autofree char *path = write_example("dropped.jointly");
    edit_and_kill(path);
    start_again();
    driver_click("Discard");
    g_autofree char *store = store_path();
    g_assert_cmpint(g_rmdir(store), ==, 0);
}

static void test_notes_and_undo(void)
{
    driver_open_window();
    driver_click("New Model");
    driver_click("Variables");
    driver_click("notes");
    driver_type("A first thought");
    expect_backup("A first thought", TRUE);
    driver_type(", and a second");
    expect_backup("A first thought, and a second", TRUE);
    driver_click("Undo: Change Notes");
    expect_backup("", FALSE);
}

static void test_no_room(void)
{
    g_autofree char *store = store_path();
    driver_open_window();
    jt_autosave_wait_for_all();
    (void)g_rmdir(store);
    g_assert_true(g_file_set_contents(store, "", 0, NULL));
    driver_click("New Model");
    driver_type("0.123\n");
    driver_expect("Unsaved work has no backup");
    g_assert_cmpint(g_unlink(store), ==, 0);
    driver_type("0.456\n");
    expect_backup("0.456", TRUE);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/recovery/restore", test_restore);
    g_test_add_func("/recovery/file-changed-meanwhile", test_file_changed_meanwhile);
    g_test_add_func("/recovery/discard", test_discard);
    g_test_add_func("/recovery/notes-and-undo", test_notes_and_undo);
    g_test_add_func("/recovery/no-room", test_no_room);
    return g_test_run();
}
