/* What a save keeps, and what is left of it after a fault at each of its writes. */
#include "base/file.h"
#include "base/fixtures.h"

#include <errno.h>
#include <grp.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>

#define ACCESS_LIST "system.posix_acl_access"

/* Numbers that need no account. */
enum {
    OWNER = 60001,
    COLLEAGUE = 60002,
    TEAM = 60003,
};

static const gsize PAGE_BYTES = 4096;

typedef enum {
    FAULT_FULL_ONCE,
    FAULT_FULL_FOR_GOOD,
    FAULT_KILL,
    FAULT_STOP,
} FaultKind;

static struct {
    FaultKind kind;
    guint at; /* the number of the write, from 1; 0 for none */
    guint writes;
} fault;

/* Takes the place of the C library's in this program. A fault strikes after half of the bytes,
 * but the kernel heeds a kill only between pages. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
ssize_t pwrite(int file, const void *bytes, size_t length, off_t offset)
{
    const gboolean strikes = ++fault.writes == fault.at;
    if (fault.at > 0 && fault.writes > fault.at && fault.kind == FAULT_FULL_FOR_GOOD) {
        errno = ENOSPC;
        return -1;
    }
    const gboolean is_whole = !strikes || (fault.kind == FAULT_KILL && length <= PAGE_BYTES);
    g_assert_cmpint(lseek(file, offset, SEEK_SET), ==, offset);
    const ssize_t count = write(file, bytes, is_whole ? length : length / 2);
    if (strikes && (fault.kind == FAULT_KILL || fault.kind == FAULT_STOP)) {
        (void)raise(fault.kind == FAULT_KILL ? SIGKILL : SIGSTOP);
    } else if (strikes) {
        errno = ENOSPC;
        return -1;
    }
    return count;
}

static void plan_fault(FaultKind kind, guint at)
{
    fault.kind = kind;
    fault.at = at;
    fault.writes = 0;
}

static void save(const char *path, const char *text)
{
    g_autoptr(GError) error = NULL;
    jt_file_replace(path, text, strlen(text), &error);
    g_assert_no_error(error);
}

static gboolean holds(const char *path, const char *text)
{
    g_autofree char *found = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &found, &length, NULL));
    return length == strlen(text) && g_str_equal(found, text);
}

static GStatBuf status_of(const char *path)
{
    GStatBuf status;
    g_assert_no_errno(g_stat(path, &status));
    return status;
}

/* The user COLLEAGUE of the group TEAM if the test runs as root, and else whoever runs it. */
static void become_ordinary(void)
{
    if (geteuid() != 0)
        return;
    g_assert_no_errno(setgroups(1, &(gid_t){TEAM}));
    g_assert_no_errno(setgid(COLLEAGUE));
    g_assert_no_errno(setuid(COLLEAGUE));
}

static void give_to_ordinary(const char *path)
{
    if (geteuid() == 0)
        g_assert_no_errno(chown(path, COLLEAGUE, COLLEAGUE));
}

/* The child exits with 0 if it has saved. */
static pid_t start_save(const char *path, const char *text, gboolean as_ordinary)
{
    const pid_t child = fork();
    g_assert_cmpint(child, >=, 0);
    if (child > 0) {
        plan_fault(FAULT_KILL, 0);
        return child;
    }
    if (as_ordinary)
        become_ordinary();
    _exit(jt_file_replace(path, text, strlen(text), NULL) ? 0 : 1);
}

static char *add_link(const char *folder, const char *path)
{
    char *other = g_build_filename(folder, "other-name", NULL);
    g_assert_no_errno(link(path, other));
    return other;
}

static void test_new_file(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *name = g_strnfill(NAME_MAX, 'n');
    g_autofree char *path = g_build_filename(folder, name, NULL);
    const mode_t before = umask(027);
    save(path, "new");
    umask(before);
    g_assert_true(holds(path, "new"));
    g_assert_cmpuint(status_of(path).st_mode & ALLPERMS, ==, 0640);
    g_autofree char *other = add_link(folder, path);
    save(path, "newer");
    g_assert_true(holds(other, "newer"));
    g_assert_cmpuint(count_files(folder), ==, 2);
}

/* Root can give a file to anyone, and another user to any of their groups. */
static void give_away(const char *path)
{
    gid_t groups[256];
    const int n = getgroups(G_N_ELEMENTS(groups), groups);
    if (geteuid() == 0)
        g_assert_no_errno(chown(path, OWNER, TEAM));
    else if (n > 0)
        g_assert_no_errno(chown(path, (uid_t)-1, groups[groups[0] == getegid() ? n - 1 : 0]));
}

static void test_owner_and_mode(void)
{
    static const mode_t modes[] = {0600, 0664, 0666, 02775, 04755};
    g_autoptr(Folder) folder = folder_new();
    for (gsize i = 0; i < G_N_ELEMENTS(modes); i++) {
        g_autofree char *path = put_file(folder, "a", "old", 0600);
        give_away(path);
        g_assert_no_errno(g_chmod(path, modes[i]));
        const GStatBuf old = status_of(path);
        save(path, "new");
        const GStatBuf new = status_of(path);
        g_assert_true(holds(path, "new"));
        g_assert_cmpuint(new.st_uid, ==, old.st_uid);
        g_assert_cmpuint(new.st_gid, ==, old.st_gid);
        g_assert_cmpuint(new.st_mode, ==, old.st_mode);
        /* Another file has taken its place, so the save was atomic. */
        g_assert_cmpuint(new.st_ino, !=, old.st_ino);
    }
}

static void test_extended_attributes(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *path = put_file(folder, "a", "old", 0644);
    if (setxattr(path, "user.tag", "a\0b", 3, 0) != 0) {
        g_test_skip("The temporary folder's file system has no extended attributes.");
        return;
    }
    g_assert_no_errno(setxattr(path, "user.empty", "", 0, 0));
    const ino_t old = status_of(path).st_ino;
    save(path, "new");
    char value[8];
    const gssize length = getxattr(path, "user.tag", value, sizeof value);
    g_assert_true(length == 3 && memcmp(value, "a\0b", 3) == 0);
    g_assert_cmpint(getxattr(path, "user.empty", value, sizeof value), ==, 0);
    g_assert_cmpuint(status_of(path).st_ino, !=, old);
}

/* The owner and COLLEAGUE may write, and the group may not, although the mode says 0660. */
static void test_access_list(void)
{
    static const guint16 entries[][2] = {
        {ACL_USER_OBJ, 6}, {ACL_USER, 6}, {ACL_GROUP_OBJ, 0}, {ACL_MASK, 6}, {ACL_OTHER, 0}};
    struct {
        guint32 version;
        struct posix_acl_xattr_entry entries[G_N_ELEMENTS(entries)];
    } list = {.version = GUINT32_TO_LE(POSIX_ACL_XATTR_VERSION)};
    for (gsize i = 0; i < G_N_ELEMENTS(entries); i++)
        list.entries[i] = (struct posix_acl_xattr_entry){
            GUINT16_TO_LE(entries[i][0]), GUINT16_TO_LE(entries[i][1]),
            GUINT32_TO_LE(entries[i][0] == ACL_USER ? COLLEAGUE : G_MAXUINT32)};
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *shared = put_file(folder, "shared", "old", 0600);
    g_autofree char *private = put_file(folder, "private", "old", 0640);
    if (setxattr(shared, ACCESS_LIST, &list, sizeof list, 0) != 0) {
        g_test_skip("The temporary folder's file system has no access control lists.");
        return;
    }
    save(shared, "new");
    char found[2 * sizeof list];
    const gssize length = getxattr(shared, ACCESS_LIST, found, sizeof found);
    g_assert_true(length == sizeof list && memcmp(found, &list, sizeof list) == 0);
    g_assert_cmpuint(status_of(shared).st_mode & ALLPERMS, ==, 0660);

    g_assert_no_errno(setxattr(folder, "system.posix_acl_default", &list, sizeof list, 0));
    save(private, "new");
    g_assert_cmpint(getxattr(private, ACCESS_LIST, found, sizeof found), ==, -1);
    g_assert_cmpuint(status_of(private).st_mode & ALLPERMS, ==, 0640);
}

static void test_hard_link(void)
{
    static const gsize lengths[] = {3, 200000, 90000, 0, 200, 1};
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *path = put_file(folder, "a", "old", 0644);
    g_autofree char *other = add_link(folder, path);
    for (gsize i = 0; i < G_N_ELEMENTS(lengths); i++) {
        g_autofree char *text = g_strnfill(lengths[i], (char)('a' + i));
        save(path, text);
        g_assert_true(holds(path, text) && holds(other, text));
        g_assert_cmpuint(count_files(folder), ==, 2);
    }
}

static void test_colleague(void)
{
    if (geteuid() != 0) {
        g_test_skip("Only root can act as two users.");
        return;
    }
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *path = put_file(folder, "a", "old", 0660);
    g_assert_no_errno(chown(path, OWNER, TEAM));
    g_assert_no_errno(g_chmod(folder, 0777));
    /* What the owner's killed save left is the colleague's to clear too. */
    plan_fault(FAULT_KILL, 1);
    g_assert_true(WIFSIGNALED(await_child(start_save(path, "lost", FALSE))));
    g_assert_cmpint(await_child(start_save(path, "new", TRUE)), ==, 0);
    const GStatBuf status = status_of(path);
    g_assert_true(holds(path, "new"));
    g_assert_cmpuint(status.st_uid, ==, OWNER);
    g_assert_cmpuint(status.st_gid, ==, TEAM);
    g_assert_cmpuint(status.st_mode & ALLPERMS, ==, 0660);
    g_assert_cmpuint(count_files(folder), ==, 1);
}

static void test_read_only(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *closed = put_file(folder, "closed", "old", 0444);
    g_autofree char *open = put_file(folder, "open", "old", 0644);
    give_to_ordinary(folder);
    give_to_ordinary(closed);
    give_to_ordinary(open);
    g_assert_cmpint(await_child(start_save(closed, "new", TRUE)), !=, 0);
    g_assert_true(holds(closed, "old"));

    g_assert_no_errno(g_chmod(folder, 0555));
    give_to_ordinary(g_get_user_state_dir());
    g_assert_cmpint(await_child(start_save(open, "new", TRUE)), ==, 0);
    g_assert_no_errno(g_chmod(folder, 0700));
    g_assert_true(holds(open, "new"));
    g_autofree char *rescued = g_build_filename(g_get_user_state_dir(), "jointly", "rescued", NULL);
    g_assert_cmpuint(count_files(rescued), ==, 0);
}

/* The copy that a message names last. */
static char *find_named_copy(const GError *error)
{
    const char *start = g_strrstr(error->message, "“") + strlen("“");
    char *path = g_strndup(start, (gsize)(strstr(start, "”") - start));
    g_assert_true(g_pattern_match_simple("/*/a-rescued-*.jointly", path));
    return path;
}

static GError *fail_to_read(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    GError *error = NULL;
    g_assert_null(jt_file_read(file, &error));
    return error;
}

typedef struct {
    FaultKind kind;
    gboolean is_linked;
    gsize new_length; /* the old one is 5,000 */
} Accident;

/* Returns whether the fault struck. */
static gboolean save_with_fault(const Accident *accident, guint at, guint *n_rescued)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *old = g_strnfill(5000, 'o');
    g_autofree char *new = g_strnfill(accident->new_length, 'n');
    g_autofree char *path = put_file(folder, "a.jointly", old, 0640);
    g_autofree char *other = accident->is_linked ? add_link(folder, path) : NULL;
    const guint n_names = count_files(folder);
    g_autoptr(GError) error = NULL;
    plan_fault(accident->kind, at);
    const gboolean is_saved = accident->kind == FAULT_KILL
                                  ? await_child(start_save(path, new, FALSE)) == 0
                                  : jt_file_replace(path, new, strlen(new), &error);
    plan_fault(accident->kind, 0);
    if (is_saved) {
        g_assert_true(holds(path, new));
        return FALSE;
    }
    if (error != NULL)
        assert_contains(error->message, "No space left on device");
    const gboolean is_old = holds(path, old);
    /* Killed after its last write, a save leaves its copy too. */
    if (!is_old && holds(path, new))
        return TRUE;
    if (error == NULL && !is_old)
        error = fail_to_read(other);
    g_autofree char *copy = is_old ? NULL : find_named_copy(error);
    *n_rescued += !is_old;
    /* A later save clears any draft, and never the rescued copy. */
    save(path, "later");
    g_assert_cmpuint(count_files(folder), ==, n_names + !is_old);
    g_assert_true(is_old ||
                  (holds(copy, new) && status_of(copy).st_mode == status_of(path).st_mode));
    return TRUE;
}

/* In place there are five writes: the draft, the old contents aside, the notice, the body, and the
 * start. */
static void test_faults(void)
{
    static const struct {
        Accident accident;
        guint n_writes;
        guint n_rescued;
    } cases[] = {{{FAULT_FULL_ONCE, FALSE, 9000}, 1, 0},    {{FAULT_KILL, FALSE, 9000}, 1, 0},
                 {{FAULT_FULL_ONCE, TRUE, 9000}, 5, 1},     {{FAULT_FULL_ONCE, TRUE, 3000}, 5, 1},
                 {{FAULT_FULL_FOR_GOOD, TRUE, 9000}, 5, 3}, {{FAULT_KILL, TRUE, 9000}, 5, 2},
                 {{FAULT_KILL, TRUE, 3000}, 5, 2}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        guint n_writes = 0;
        guint n_rescued = 0;
        while (save_with_fault(&cases[i].accident, n_writes + 1, &n_rescued))
            n_writes++;
        g_assert_cmpuint(n_writes, ==, cases[i].n_writes);
        g_assert_cmpuint(n_rescued, ==, cases[i].n_rescued);
    }
}

static void test_drafts(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *path = put_file(folder, "a", "old", 0644);
    g_autofree char *bystander = put_file(folder, ".jointly-saving-notes", "mine", 0644);
    plan_fault(FAULT_STOP, 1);
    const pid_t running = start_save(path, "slow", FALSE);
    g_assert_true(WIFSTOPPED(await_child(running)));
    plan_fault(FAULT_KILL, 1);
    g_assert_true(WIFSIGNALED(await_child(start_save(path, "lost", FALSE))));
    g_assert_cmpuint(count_files(folder), ==, 4);
    save(path, "quick");
    g_assert_cmpuint(count_files(folder), ==, 3);
    g_assert_no_errno(kill(running, SIGCONT));
    g_assert_cmpint(await_child(running), ==, 0);
    g_assert_true(holds(path, "slow") && holds(bystander, "mine"));
    g_assert_cmpuint(count_files(folder), ==, 2);
}

static void test_at_once(gconstpointer is_linked)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *path = put_file(folder, "a", "old", 0644);
    g_autofree char *other = is_linked != NULL ? add_link(folder, path) : NULL;
    pid_t children[8];
    g_auto(GStrv) texts = g_new0(char *, G_N_ELEMENTS(children) + 1);
    for (gsize i = 0; i < G_N_ELEMENTS(children); i++) {
        texts[i] = g_strnfill(100000 + 10000 * i, (char)('a' + i));
        children[i] = start_save(path, texts[i], FALSE);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(children); i++)
        g_assert_cmpint(await_child(children[i]), ==, 0);
    g_autofree char *found = NULL;
    g_assert_true(g_file_get_contents(path, &found, NULL, NULL));
    g_assert_true(g_strv_contains((const char *const *)texts, found));
    g_assert_cmpuint(count_files(folder), ==, other != NULL ? 2 : 1);
}

static void test_make_folder(void)
{
    g_autoptr(Folder) folder = folder_new();
    g_autofree char *deep = g_build_filename(folder, "a", "b", NULL);
    g_assert_true(jt_file_make_folder(deep, 0700, NULL) && jt_file_make_folder(deep, 0777, NULL));
    g_assert_cmpuint(status_of(deep).st_mode & ACCESSPERMS, ==, 0700);
    g_autofree char *file = put_file(folder, "file", "", 0644);
    g_autoptr(GError) error = NULL;
    g_assert_false(jt_file_make_folder(file, 0700, &error));
    assert_contains(error->message, "file”: Not a directory.");
}

int main(int argc, char **argv)
{
    g_autoptr(Folder) state = folder_new();
    g_setenv("XDG_STATE_HOME", state, TRUE);
    /* Other file systems would start threads, beside which it is not safe to fork. */
    g_setenv("GIO_USE_VFS", "local", TRUE);
    support_init(&argc, &argv);
    g_test_add_func("/replace/new-file", test_new_file);
    g_test_add_func("/replace/owner-and-mode", test_owner_and_mode);
    g_test_add_func("/replace/extended-attributes", test_extended_attributes);
    g_test_add_func("/replace/access-list", test_access_list);
    g_test_add_func("/replace/hard-link", test_hard_link);
    g_test_add_func("/replace/colleague", test_colleague);
    g_test_add_func("/replace/read-only", test_read_only);
    g_test_add_func("/replace/faults", test_faults);
    g_test_add_func("/replace/drafts", test_drafts);
    g_test_add_data_func("/replace/at-once", NULL, test_at_once);
    g_test_add_data_func("/replace/at-once-in-place", "linked", test_at_once);
    g_test_add_func("/file/make-folder", test_make_folder);
    return g_test_run();
}
