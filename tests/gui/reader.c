#include "gui/reader.h"

#include "gui/wait.h"

#include <gio/gio.h>

static const char ACCESSIBLE[] = "org.a11y.atspi.Accessible";
static const char ROOT[] = "/org/a11y/atspi/accessible/root";

/* Roles that GTK calls focusable, though it mostly passes the focus on. test-screens checks those
 * on which Tab stops. */
static const char *const CONTAINERS[] = {"generic", "group", "list", "widget", NULL};

/* GTK 4.22 makes an object without a name for each link of a label. It is read as part of the text.
 */
static const char LINK[] = "link";

/* Bits of AT-SPI's first word of states. */
enum {
    STATE_FOCUSABLE = 1 << 11,
    STATE_FOCUSED = 1 << 12,
};

typedef struct {
    GDBusConnection *bus;
    GPtrArray *items;
    int is_done;
} Reading;

static void free_item(ReaderItem *item)
{
    g_free(item->role);
    g_free(item->name);
    g_free(item->description);
    g_free(item);
}

/* NULL for a widget that has gone meanwhile. */
static GVariant *call(GDBusConnection *bus, const char *owner, const char *path,
                      const char *interface, const char *method, GVariant *arguments)
{
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_sync(bus, owner, path, interface, method, arguments, NULL,
                                    G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL);
    return reply != NULL ? g_variant_get_child_value(reply, 0) : NULL;
}

static char *read_text(const Reading *reading, const char *owner, const char *path,
                       const char *property)
{
    g_autoptr(GVariant) boxed = call(reading->bus, owner, path, "org.freedesktop.DBus.Properties",
                                     "Get", g_variant_new("(ss)", ACCESSIBLE, property));
    g_autoptr(GVariant) text = boxed != NULL ? g_variant_get_variant(boxed) : NULL;
    return g_strdup(text != NULL ? g_variant_get_string(text, NULL) : "?");
}

static void read_item(Reading *reading, const char *owner, const char *path)
{
    g_autoptr(GVariant) states = call(reading->bus, owner, path, ACCESSIBLE, "GetState", NULL);
    guint32 bits = 0;
    if (states != NULL)
        g_variant_get_child(states, 0, "u", &bits);
    g_autoptr(GVariant) role = (bits & STATE_FOCUSABLE) != 0 ? call(reading->bus, owner, path,
                                                                    ACCESSIBLE, "GetRoleName", NULL)
                                                             : NULL;
    if (role == NULL || g_strv_contains(CONTAINERS, g_variant_get_string(role, NULL)) ||
        g_str_equal(g_variant_get_string(role, NULL), LINK))
        return;
    ReaderItem *item = g_new(ReaderItem, 1);
    *item = (ReaderItem){.role = g_variant_dup_string(role, NULL),
                         .name = read_text(reading, owner, path, "Name"),
                         .has_focus = (bits & STATE_FOCUSED) != 0};
    item->description = item->has_focus ? read_text(reading, owner, path, "Description") : NULL;
    item->has_name =
        *item->name != '\0' && !g_regex_match_simple("^(Gtk|Adw|Jt)[A-Z]", item->name, 0, 0);
    g_ptr_array_add(reading->items, item);
}

static void read_children(Reading *reading, const char *owner, const char *path)
{
    g_autoptr(GVariant) children = call(reading->bus, owner, path, ACCESSIBLE, "GetChildren", NULL);
    for (gsize i = 0; children != NULL && i < g_variant_n_children(children); i++) {
        const char *child_owner = NULL;
        const char *child = NULL;
        g_variant_get_child(children, i, "(&s&o)", &child_owner, &child);
        read_item(reading, child_owner, child);
        read_children(reading, child_owner, child);
    }
}

static GDBusConnection *connect_to_bus(void)
{
    g_autoptr(GDBusConnection) session = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    g_autoptr(GVariant) address =
        call(session, "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress", NULL);
    g_assert_nonnull(address);
    return g_dbus_connection_new_for_address_sync(
        g_variant_get_string(address, NULL),
        G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
            G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
        NULL, NULL, NULL);
}

/* The windows answer on the main thread. */
static gpointer read_all(gpointer data)
{
    Reading *reading = data;
    g_autoptr(GDBusConnection) bus = connect_to_bus();
    reading->bus = bus;
    read_children(reading, "org.a11y.atspi.Registry", ROOT);
    g_dbus_connection_close_sync(bus, NULL, NULL);
    g_atomic_int_set(&reading->is_done, TRUE);
    g_main_context_wakeup(NULL);
    return NULL;
}

void reader_init(void)
{
    g_unsetenv("GTK_A11Y");
}

GPtrArray *reader_read(void)
{
    Reading reading = {.items = g_ptr_array_new_with_free_func((GDestroyNotify)free_item)};
    GThread *thread = g_thread_new("reader", read_all, &reading);
    wait_until(g_atomic_int_get(&reading.is_done));
    g_thread_join(thread);
    g_assert_cmpuint(reading.items->len, >, 0);
    return reading.items;
}
