/* Jobs in a second process, which is this test started again. */
#include "base/fixtures.h"
#include "import/child.h"

enum {
    ECHO,
    CRASH,
    WAIT,
    ASK_FOR_MEMORY,
};

static void work(guint which, const char *input, gsize length)
{
    g_autofree char *text = g_strndup(input, length);
    for (guint i = 0; which == ECHO && i < 100; i++) {
        jt_child_send_number(1, i / 4.0);
        jt_child_send_text(2, text);
    }
    if (which == CRASH)
        abort();
    if (which == WAIT)
        pause();
    if (which == ASK_FOR_MEMORY) {
        char *memory = g_malloc((gsize)3 << 30);
        *memory = '\0';
        jt_child_send_text(3, memory);
        g_free(memory);
    }
}

static JtChild *start(guint which, const char *text, GCancellable *cancellable)
{
    g_autofree char *job = g_strdup_printf("%u", which);
    g_autoptr(GBytes) input = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    JtChild *child = jt_child_start(job, input, cancellable, &error);
    g_assert_no_error(error);
    return child;
}

static void assert_ends(JtChild *child)
{
    g_autoptr(GError) error = NULL;
    g_assert_false(jt_child_receive(child, &(JtChildMessage){0}, &error));
    g_assert_no_error(error);
}

/* Far more than a pipe or a buffer holds, so that messages arrive in pieces. */
static void test_messages(void)
{
    g_autofree char *text = g_strnfill(40000, 'x');
    g_autoptr(JtChild) child = start(ECHO, text, NULL);
    JtChildMessage message = {0};
    for (guint i = 0; i < 100; i++) {
        g_assert_true(jt_child_receive(child, &message, NULL));
        g_assert_cmpuint(message.tag, ==, 1);
        g_assert_cmpfloat(message.number, ==, i / 4.0);
        g_assert_true(jt_child_receive(child, &message, NULL));
        g_assert_cmpuint(message.tag, ==, 2);
        g_assert_cmpstr(message.text, ==, text + 40000 - 32767);
    }
    assert_ends(child);
}

static void test_closed_input(void)
{
    const int saved = dup(STDIN_FILENO);
    close(STDIN_FILENO);
    JtChild *child = start(ECHO, "x", NULL);
    g_assert_true(jt_child_receive(child, &(JtChildMessage){0}, NULL));
    jt_child_free(child);
    dup2(saved, STDIN_FILENO);
    close(saved);
}

static void test_death(gconstpointer which)
{
    g_autoptr(JtChild) child = start(GPOINTER_TO_UINT(which), "x", NULL);
    assert_ends(child);
}

static void test_cancelled(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(JtChild) child = start(WAIT, "x", cancellable);
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_false(jt_child_receive(child, &(JtChildMessage){0}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    if (jt_child_job() != NULL)
        jt_child_serve(work, (guint)g_ascii_strtoull(jt_child_job(), NULL, 10));
    support_init(&argc, &argv);
    limit_time(NULL);
    g_test_add_func("/import/child/messages", test_messages);
    g_test_add_data_func("/import/child/crash", GUINT_TO_POINTER(CRASH), test_death);
    g_test_add_data_func("/import/child/memory", GUINT_TO_POINTER(ASK_FOR_MEMORY), test_death);
    g_test_add_func("/import/child/cancelled", test_cancelled);
    g_test_add_func("/import/child/closed-input", test_closed_input);
    return g_test_run();
}
