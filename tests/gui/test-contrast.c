/* The sheet for high contrast applies when the desktop asks for it, and only then. */
#include "gui/driver.h"

/* libadwaita reads the setting once, so each runs in a process of its own. */
typedef struct {
    const char *path;
    const char *is_high;
    double opacity; /* of a result that is out of date */
} Style;

static const Style STYLES[] = {{"/contrast/usual", "0", 0.4}, {"/contrast/high", "1", 0.6}};

static double find_opacity(GtkWidget *widget)
{
    g_autoptr(GdkPaintable) image = gtk_widget_paintable_new(widget);
    GtkSnapshot *snapshot = gtk_snapshot_new();
    gdk_paintable_snapshot(image, snapshot, gdk_paintable_get_intrinsic_width(image),
                           gdk_paintable_get_intrinsic_height(image));
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    if (node == NULL)
        return NAN;
    g_autoptr(GBytes) bytes = gsk_render_node_serialize(node);
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    assert_contains(text, "opacity: ");
    return g_ascii_strtod(strstr(text, "opacity: ") + strlen("opacity: "), NULL);
}

static void test_style(gconstpointer data)
{
    const Style *style = data;
    if (!g_test_subprocess()) {
        g_setenv("ADW_DEBUG_HIGH_CONTRAST", style->is_high, TRUE);
        g_test_trap_subprocess(NULL, PATIENCE_FOR_WORK, G_TEST_SUBPROCESS_INHERIT_STDERR);
        g_test_trap_assert_passed();
        return;
    }
    GtkWidget *label = gtk_label_new("Out of date");
    gtk_widget_add_css_class(label, "stale");
    gtk_window_present(g_object_new(GTK_TYPE_WINDOW, "child", label, NULL));
    wait_until(!isnan(find_opacity(label)));
    assert_near(find_opacity(label), style->opacity, 1.0 / 255);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(STYLES); i++)
        g_test_add_data_func(STYLES[i].path, &STYLES[i], test_style);
    return g_test_run();
}
