/* What happens while a document is being written, and when that fails.
 *
 * The end of a save is heard of through the main loop. So whatever a test does before it lets that
 * run happens during the save, however fast the disk is. */
#include "document/edit.h"
#include "document/read.h"
#include "document/write.h"
#include "gui/driver.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

static GFile *home_file(const char *name)
{
    return g_file_new_build_filename(g_get_home_dir(), name, NULL);
}

static JtDocument *write_count(const char *name, int count)
{
    g_autofree char *members = g_strdup_printf(
        "'variables': [{'name': 'A', 'levels': ['a', 'b']}], "
        "'tables': [{'name': 'n', 'kind': 'counts', 'of': ['A'], 'values': [%d, 9]}]",
        count);
    JtDocument *document = support_document(members);
    g_autoptr(GFile) file = home_file(name);
    g_assert_true(jt_document_save(document, g_file_peek_path(file), NULL));
    return document;
}

static double read_count(const char *name)
{
    g_autoptr(GFile) file = home_file(name);
    g_autoptr(JtDocument) document = jt_document_load(file, NULL);
    return jt_cells_get(jt_document_sheet(document, 0)->cells, 0).value;
}

static void type_count(JtWindow *window, const char *text)
{
    JtSession *session = jt_window_get_session(window);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    g_assert_true(support_type_cell(jt_edit_open_sheet(draft, 0), 0, text));
    jt_session_commit(session, draft, "Edit", NULL);
}

static void activate(JtWindow *window, const char *action)
{
    g_assert_true(gtk_widget_activate_action(GTK_WIDGET(window), action, NULL));
}

static void open_file(JtWindow *window, const char *name)
{
    g_autoptr(GFile) file = home_file(name);
    jt_window_open_file(window, file);
}

/* A window on a file that holds 1, in which 2 has been typed. */
static JtWindow *open_edited(const char *name)
{
    JtWindow *window = driver_open_window();
    g_autoptr(JtDocument) document = write_count(name, 1);
    g_autoptr(GFile) file = home_file(name);
    jt_window_show_document(window, document, file);
    type_count(window, "2");
    return window;
}

static JtWindow *begin_save(const char *name)
{
    JtWindow *window = open_edited(name);
    activate(window, "win.save");
    g_assert_true(jt_session_is_saving(jt_window_get_session(window)));
    return window;
}

static void end_saves(JtWindow *window)
{
    g_autoptr(JtSession) session = g_object_ref(jt_window_get_session(window));
    wait_until(!jt_session_is_saving(session));
    driver_settle();
}

static void assert_modified(JtWindow *window, gboolean is_modified)
{
    g_assert_cmpint(jt_session_is_modified(jt_window_get_session(window)), ==, is_modified);
    g_assert_cmpint(g_str_has_prefix(gtk_window_get_title(GTK_WINDOW(window)), "•"), ==,
                    is_modified);
}

static void test_edit(void)
{
    JtWindow *window = begin_save("edit.jointly");
    assert_modified(window, TRUE);
    type_count(window, "3");
    end_saves(window);
    g_assert_cmpfloat(read_count("edit.jointly"), ==, 2);
    assert_modified(window, TRUE);
    activate(window, "win.undo");
    assert_modified(window, FALSE);
}

static void test_undo(void)
{
    JtWindow *window = begin_save("undo.jointly");
    activate(window, "win.undo");
    assert_modified(window, TRUE);
    end_saves(window);
    g_assert_cmpfloat(read_count("undo.jointly"), ==, 2);
    assert_modified(window, TRUE);
}

static void test_second_save(void)
{
    JtWindow *window = begin_save("twice.jointly");
    type_count(window, "3");
    activate(window, "win.save");
    end_saves(window);
    g_assert_cmpfloat(read_count("twice.jointly"), ==, 3);
    assert_modified(window, FALSE);
}

static void test_save_follows_new_name(void)
{
    JtWindow *window = open_edited("old.jointly");
    g_autoptr(GFile) file = home_file("new.jointly");
    jt_session_save_async(jt_window_get_session(window), file, JT_SAVE_CAREFULLY, NULL, NULL);
    type_count(window, "3");
    activate(window, "win.save");
    end_saves(window);
    g_assert_cmpfloat(read_count("old.jointly"), ==, 1);
    g_assert_cmpfloat(read_count("new.jointly"), ==, 3);
    driver_expect("new.jointly");
}

static void test_quit(void)
{
    g_autoptr(JtWindow) window = g_object_ref(begin_save("quit.jointly"));
    activate(window, "app.quit");
    g_assert_true(gtk_widget_get_visible(GTK_WIDGET(window)));
    end_saves(window);
    g_assert_false(gtk_widget_get_visible(GTK_WIDGET(window)));
    g_assert_cmpfloat(read_count("quit.jointly"), ==, 2);
}

static void test_edit_while_closing(void)
{
    g_autoptr(JtWindow) window = g_object_ref(begin_save("close.jointly"));
    gtk_window_close(GTK_WINDOW(window));
    type_count(window, "3");
    driver_expect("Save Changes?");
    g_assert_cmpfloat(read_count("close.jointly"), ==, 2);
    driver_click("Save");
    wait_until(!gtk_widget_get_visible(GTK_WIDGET(window)));
    g_assert_cmpfloat(read_count("close.jointly"), ==, 3);
}

static void test_open_another(void)
{
    jt_document_unref(write_count("other.jointly", 7));
    JtWindow *window = begin_save("first.jointly");
    open_file(window, "other.jointly");
    driver_expect_cells(TRUE, "7 9");
    end_saves(window);
    g_assert_cmpfloat(read_count("first.jointly"), ==, 2);
    assert_modified(window, FALSE);
}

static void test_open_the_same(void)
{
    JtWindow *window = open_edited("same.jointly");
    g_autoptr(JtSession) before = g_object_ref(jt_window_get_session(window));
    open_file(window, "same.jointly");
    activate(window, "win.save");
    wait_until(jt_window_get_session(window) != before);
    driver_expect_cells(TRUE, "2 9");
    assert_modified(window, FALSE);
}

static void test_failure(void)
{
    JtWindow *window = open_edited("blocked.jointly");
    g_autoptr(GFile) file = home_file("blocked.jointly");
    g_assert_true(g_file_delete(file, NULL, NULL));
    g_assert_true(g_file_make_directory(file, NULL, NULL));
    activate(window, "win.save");
    gtk_window_close(GTK_WINDOW(window));
    driver_expect("it is not an ordinary file");
    driver_settle();
    driver_keys("Escape");
    driver_expect_gone("Could Not Save");
    assert_modified(window, TRUE);

    /* The request to close went with the failure. */
    g_assert_true(g_file_delete(file, NULL, NULL));
    activate(window, "win.save");
    end_saves(window);
    g_assert_cmpfloat(read_count("blocked.jointly"), ==, 2);
    assert_modified(window, FALSE);
}

static void expect_refusal(JtWindow *window, const char *name, const char *cause)
{
    driver_expect(cause);
    driver_click("Close");
    g_assert_cmpfloat(read_count(name), ==, 1);
    driver_expect_cells(TRUE, "2 9");
    assert_modified(window, TRUE);
}

static void wait_for_writer(JtWindow *window)
{
    wait_until(!jt_session_is_saving(jt_window_get_session(window)));
}

/* A limit on the size of files stops a write halfway, as a full disk does. */
static void test_no_room(void)
{
    JtWindow *window = open_edited("full.jointly");
    driver_settle();
    struct rlimit usual;
    g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &usual));
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){40, usual.rlim_max}));
    activate(window, "win.save");
    wait_for_writer(window);
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &usual));
    expect_refusal(window, "full.jointly", "full.jointly”: File too large");
}

static void test_read_only_folder(void)
{
    const uid_t nobody = 65534;
    const uid_t user = geteuid();
    g_autofree char *folder = g_build_filename(g_get_home_dir(), "locked", NULL);
    g_assert_no_errno(g_mkdir(folder, 0755));
    JtWindow *window = open_edited("locked/kept.jointly");
    driver_settle();
    g_assert_no_errno(g_chmod(g_get_home_dir(), 0755));
    g_assert_no_errno(g_chmod(folder, 0555));
    /* No permission stops root. */
    g_assert_no_errno(seteuid(user == 0 ? nobody : user));
    activate(window, "win.save");
    wait_for_writer(window);
    g_assert_no_errno(seteuid(user));
    g_assert_no_errno(g_chmod(folder, 0755));
    expect_refusal(window, "locked/kept.jointly", "Permission denied");
}

static void test_changed_on_disk(void)
{
    JtWindow *window = open_edited("shared.jointly");
    jt_document_unref(write_count("shared.jointly", 5));
    activate(window, "win.save");
    driver_expect("Another program has changed “shared.jointly”");
    driver_click("Cancel");
    assert_modified(window, TRUE);
    activate(window, "win.save");
    driver_click("Save As…");
    driver_choose_file("mine.jointly");
    end_saves(window);
    g_assert_cmpfloat(read_count("shared.jointly"), ==, 5);
    g_assert_cmpfloat(read_count("mine.jointly"), ==, 2);

    jt_document_unref(write_count("mine.jointly", 6));
    type_count(window, "3");
    activate(window, "win.home");
    driver_click("Save");
    driver_click("Replace");
    driver_find("New Model");
    g_assert_cmpfloat(read_count("mine.jointly"), ==, 3);
}

static void test_only_laid_out_anew(void)
{
    JtWindow *window = open_edited("spaced.jointly");
    g_autoptr(GFile) file = home_file("spaced.jointly");
    g_autofree char *old = driver_read_file("spaced.jointly");
    g_assert_true(
        g_file_set_contents(g_file_peek_path(file), g_strdelimit(old, "\n", ' '), -1, NULL));
    activate(window, "win.save");
    end_saves(window);
    g_assert_cmpfloat(read_count("spaced.jointly"), ==, 2);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/saving/edit", test_edit);
    g_test_add_func("/saving/undo", test_undo);
    g_test_add_func("/saving/second-save", test_second_save);
    g_test_add_func("/saving/save-follows-new-name", test_save_follows_new_name);
    g_test_add_func("/saving/quit", test_quit);
    g_test_add_func("/saving/edit-while-closing", test_edit_while_closing);
    g_test_add_func("/saving/open-another", test_open_another);
    g_test_add_func("/saving/open-the-same", test_open_the_same);
    g_test_add_func("/saving/failure", test_failure);
    g_test_add_func("/saving/no-room", test_no_room);
    g_test_add_func("/saving/read-only-folder", test_read_only_folder);
    g_test_add_func("/saving/changed-on-disk", test_changed_on_disk);
    g_test_add_func("/saving/only-laid-out-anew", test_only_laid_out_anew);
    return g_test_run();
}
