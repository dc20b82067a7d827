#include "gui/driver.h"

#include "gui/application.h"
#include "gui/board/card.h"

#include <X11/extensions/XTest.h>
#include <gdk/x11/gdkx.h>

static AdwApplication *application;

/* How many presses of the mouse's button have reached a window of this program. */
static guint n_presses;

typedef gboolean (*Match)(GtkWidget *widget, const char *text);

static void run_for(gint64 milliseconds)
{
    const gint64 end = g_get_monotonic_time() + milliseconds * G_TIME_SPAN_MILLISECOND;
    while (g_get_monotonic_time() < end) {
        if (!g_main_context_iteration(NULL, FALSE))
            g_usleep(1000);
    }
}

void driver_settle(void)
{
    for (guint round = 0; round < 3; round++) {
        gdk_display_sync(gdk_display_get_default());
        run_for(25);
    }
}

static GtkWidget *search(GtkWidget *widget, Match match, const char *text)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        GtkWidget *found = search(child, match, text);
        if (found != NULL)
            return found;
    }
    return match(widget, text) ? widget : NULL;
}

static gboolean is_open_popover(GtkWidget *widget, const char *text)
{
    return GTK_IS_POPOVER(widget);
}

GtkWidget *driver_front(void)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
        if (gtk_widget_get_mapped(window))
            return window;
    }
    return NULL;
}

/* A dialog or a popover hides what is behind it. */
static GtkWidget *search_front(Match match, const char *text)
{
    GtkWidget *window = driver_front();
    if (window == NULL)
        return NULL;
    GtkWidget *popover = search(window, is_open_popover, NULL);
    return search(popover != NULL ? popover : window, match, text);
}

static gboolean print_label(GtkWidget *widget, const char *text)
{
    if (GTK_IS_LABEL(widget))
        g_printerr("  on screen: %s\n", gtk_label_get_text(GTK_LABEL(widget)));
    return FALSE;
}

static GtkWidget *wait_for(Match match, const char *text, gboolean is_present)
{
    const gint64 end = g_get_monotonic_time() + PATIENCE_FOR_WINDOW;
    for (; g_get_monotonic_time() < end; run_for(10)) {
        GtkWidget *found = search_front(match, text);
        if ((found != NULL) == is_present)
            return found;
    }
    search_front(print_label, NULL);
    g_error("“%s” did not %s", text, is_present ? "appear" : "go away");
}

static gboolean is_called(GtkWidget *widget, const char *text)
{
    const gboolean matches =
        (GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text)) ||
        g_strcmp0(gtk_widget_get_tooltip_text(widget), text) == 0 ||
        g_str_equal(gtk_widget_get_name(widget), text);
    return matches && gtk_widget_is_sensitive(widget) && gtk_widget_get_width(widget) > 0;
}

static gboolean says(GtkWidget *widget, const char *text)
{
    return GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text) != NULL;
}

GtkWidget *driver_find(const char *text)
{
    return wait_for(is_called, text, TRUE);
}

GtkWidget *driver_find_part(const char *text)
{
    return wait_for(says, text, TRUE);
}

void driver_expect(const char *text)
{
    wait_for(says, text, TRUE);
}

void driver_expect_gone(const char *text)
{
    wait_for(says, text, FALSE);
}

static GSubprocess *start_xdotool(const char *commands, const char *last, GSubprocessFlags flags)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(GStrv) words = g_strsplit(commands, " ", -1);
    g_strv_builder_add(builder, "xdotool");
    g_strv_builder_addv(builder, (const char **)words);
    if (last != NULL)
        g_strv_builder_add(builder, last);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    /* With this flag GLib need not fork, which would hold up a window with large tables. */
    GSubprocess *process =
        g_subprocess_newv((const char *const *)argv, flags | G_SUBPROCESS_FLAGS_INHERIT_FDS, NULL);
    g_assert_nonnull(process);
    return process;
}

static void send(const char *commands, const char *last)
{
    g_autoptr(GSubprocess) process = start_xdotool(commands, last, G_SUBPROCESS_FLAGS_NONE);
    wait_within(PATIENCE_FOR_WINDOW, g_subprocess_get_identifier(process) == NULL);
    g_assert_true(g_subprocess_get_successful(process));
    driver_settle();
}

static gboolean count_presses(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                              gpointer unused)
{
    if (gdk_event_get_event_type(g_value_peek_pointer(&values[1])) == GDK_BUTTON_PRESS)
        n_presses++;
    return TRUE;
}

/* GTK makes up a motion of the pointer after a layout, from the server's present state. If that has
 * the button up while the release is still on its way, GTK cancels the click. So the button is not
 * left to another process: its event has arrived before the main loop runs again, and events come
 * before frames. */
static void set_button(gboolean is_down)
{
    GdkDisplay *display = gdk_display_get_default();
    XTestFakeButtonEvent(gdk_x11_display_get_xdisplay(display), Button1, is_down, CurrentTime);
    gdk_display_sync(display);
}

/* The window manager sees a press first, and holds back what follows until it has passed it on. */
static void press_button(void)
{
    const guint n_before = n_presses;
    set_button(TRUE);
    wait_within(PATIENCE_FOR_WINDOW, n_presses > n_before);
}

static void release_button(void)
{
    set_button(FALSE);
    driver_settle();
}

static void click(void)
{
    press_button();
    release_button();
}

static void scroll_to(GtkWidget *widget)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT);
    graphene_rect_t bounds;
    if (viewport != NULL && gtk_widget_get_native(viewport) == gtk_widget_get_native(widget) &&
        gtk_widget_compute_bounds(widget, gtk_viewport_get_child(GTK_VIEWPORT(viewport)), &bounds))
        gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)),
                                  bounds.origin.y, bounds.origin.y + bounds.size.height + 30);
    driver_settle();
}

static char *point_at(GtkWidget *widget, double x, double y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    double left = 0;
    double top = 0;
    g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
    gtk_native_get_surface_transform(native, &left, &top);
    /* The server is asked for the position, since xdotool's own counts the frame twice. */
    Display *display = gdk_x11_display_get_xdisplay(gdk_display_get_default());
    int screen[2] = {0};
    Window child = 0;
    XTranslateCoordinates(display, gdk_x11_surface_get_xid(gtk_native_get_surface(native)),
                          DefaultRootWindow(display), (int)(x + left), (int)(y + top), &screen[0],
                          &screen[1], &child);
    return g_strdup_printf("mousemove %d %d", screen[0], screen[1]);
}

static char *point_at_centre(GtkWidget *widget)
{
    return point_at(widget, gtk_widget_get_width(widget) / 2.0,
                    gtk_widget_get_height(widget) / 2.0);
}

void driver_click_widget(GtkWidget *widget)
{
    scroll_to(widget);
    g_autofree char *move = point_at_centre(widget);
    send(move, NULL);
    click();
}

/* Settling may rebuild the widget or move its window, so it is looked for until it stays put. */
void driver_click(const char *text)
{
    scroll_to(driver_find(text));
    const gint64 end = g_get_monotonic_time() + PATIENCE_FOR_WINDOW;
    g_autofree char *move = NULL;
    for (;; wait_check_deadline(end, "the widget to click stays put")) {
        g_autofree char *before = g_steal_pointer(&move);
        move = point_at_centre(driver_find(text));
        if (g_strcmp0(move, before) == 0)
            break;
        send(move, NULL);
    }
    click();
}

void driver_click_between(GtkWidget *first, GtkWidget *second)
{
    scroll_to(first);
    double x = 0;
    double y = 0;
    g_assert_true(gtk_widget_translate_coordinates(second, first,
                                                   gtk_widget_get_width(second) / 2.0,
                                                   gtk_widget_get_height(second) / 2.0, &x, &y));
    driver_click_point(first, (x + gtk_widget_get_width(first) / 2.0) / 2,
                       (y + gtk_widget_get_height(first) / 2.0) / 2);
}

void driver_click_point(GtkWidget *widget, double x, double y)
{
    g_autofree char *move = point_at(widget, x, y);
    send(move, NULL);
    click();
}

void driver_click_cell(JtGrid *grid, gsize row, gsize column)
{
    driver_settle();
    const graphene_rect_t cell = jt_grid_get_cell_bounds(grid, row, column);
    driver_click_point(GTK_WIDGET(grid), cell.origin.x + cell.size.width / 2,
                       cell.origin.y + cell.size.height / 2);
}

void driver_drag(GtkWidget *from, GtkWidget *to)
{
    driver_settle();
    g_autofree char *start = point_at_centre(from);
    g_autofree char *end = point_at_centre(to);
    const char *const steps[] = {start, "mousedown 1 sleep 0.2",
                                 "mousemove_relative 20 2 sleep 0.2", end,
                                 "mousemove_relative 2 0 sleep 0.2"};
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
        send(steps[i], NULL);
    release_button();
}

void driver_drag_by(GtkWidget *widget, double across, double down, const char *keys)
{
    scroll_to(widget);
    g_autofree char *start = point_at_centre(widget);
    g_autofree char *end = point_at(widget, gtk_widget_get_width(widget) / 2.0 + across,
                                    gtk_widget_get_height(widget) / 2.0 + down);
    send(start, NULL);
    press_button();
    send(end, NULL);
    if (keys != NULL)
        driver_keys(keys);
    release_button();
}

guint driver_count_clicks(void)
{
    return n_presses;
}

void driver_type(const char *text)
{
    /* xdotool presses Return for a carriage return, and another key for a line feed. */
    g_autofree char *keys = g_strdelimit(g_strdup(text), "\n", '\r');
    send("type --", keys);
}

void driver_keys(const char *keys)
{
    g_autofree char *command = g_strconcat("key ", keys, NULL);
    send(command, NULL);
}

static gboolean is_active_chooser(GtkWidget *widget, const char *text)
{
    return g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkFileChooserDialog") &&
           gtk_window_is_active(GTK_WINDOW(widget));
}

static gboolean has_file(GtkWidget *widget, const char *path)
{
    return (ADW_IS_APPLICATION_WINDOW(widget) || ADW_IS_WINDOW(widget)) &&
           gtk_window_is_active(GTK_WINDOW(widget)) && g_file_test(path, G_FILE_TEST_EXISTS);
}

void driver_choose_file(const char *name)
{
    g_autofree char *path = g_build_filename(g_get_home_dir(), name, NULL);
    GtkWidget *dialog = wait_for(is_active_chooser, "a file dialog", TRUE);
    driver_settle();
    if (gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) == GTK_FILE_CHOOSER_ACTION_OPEN)
        driver_keys("ctrl+l");
    driver_keys("ctrl+a");
    /* Inserted whole, because the dialog's completion would race with typed keys. */
    gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(GTK_WINDOW(dialog))), path);
    run_for(400);
    driver_keys("Return");
    wait_for(has_file, path, TRUE);
    driver_settle();
}

char *driver_read_file(const char *name)
{
    g_autofree char *path = g_build_filename(g_get_home_dir(), name, NULL);
    char *contents = NULL;
    g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    return contents;
}

static gboolean is_editable_grid(GtkWidget *widget, const char *text)
{
    return JT_IS_GRID(widget) && jt_grid_get_model(JT_GRID(widget))->is_editable;
}

static gboolean is_result_grid(GtkWidget *widget, const char *text)
{
    return JT_IS_GRID(widget) && !is_editable_grid(widget, text);
}

JtGrid *driver_grid(gboolean is_editable)
{
    return JT_GRID(wait_for(is_editable ? is_editable_grid : is_result_grid, "a grid", TRUE));
}

static gboolean is_card_named(GtkWidget *widget, const char *table)
{
    return JT_IS_CARD(widget) && g_str_equal(jt_card_get_name(JT_CARD(widget)), table);
}

GtkWidget *driver_card(const char *table)
{
    return wait_for(is_card_named, table, TRUE);
}

static gboolean is_grid_of_card(GtkWidget *widget, const char *table)
{
    return JT_IS_GRID(widget) &&
           is_card_named(gtk_widget_get_ancestor(widget, JT_TYPE_CARD), table);
}

JtGrid *driver_card_grid(const char *table)
{
    return JT_GRID(wait_for(is_grid_of_card, table, TRUE));
}

static char *read_cells(const JtGridModel *model, gboolean with_marks)
{
    GString *text = g_string_new(NULL);
    for (gsize row = 0; row < model->rows.count; row++) {
        for (gsize column = 0; column < model->columns.count; column++) {
            const JtGridCell cell = model->cell(model, row, column);
            g_string_append_printf(text, "%s%s%s",
                                   column > 0 ? " "
                                   : row > 0  ? "; "
                                              : "",
                                   cell.text, with_marks && cell.is_marked ? "!" : "");
            g_free(cell.text);
        }
    }
    return g_string_free(text, FALSE);
}

/* `table` is the name of a card, or NULL. */
static void expect_cells(gboolean is_editable, const char *table, const char *cells)
{
    const gint64 end = g_get_monotonic_time() + PATIENCE_FOR_WINDOW;
    for (;; run_for(10)) {
        JtGrid *grid = table != NULL ? driver_card_grid(table) : driver_grid(is_editable);
        g_autofree char *found =
            read_cells(jt_grid_get_model(grid), table != NULL || strchr(cells, '!') != NULL);
        if (g_str_equal(found, cells))
            return;
        if (g_get_monotonic_time() > end)
            g_error("The grid shows “%s”, not “%s”", found, cells);
    }
}

void driver_expect_cells(gboolean is_editable, const char *cells)
{
    expect_cells(is_editable, NULL, cells);
}

void driver_expect_card(const char *table, const char *cells)
{
    expect_cells(TRUE, table, cells);
}

static gboolean is_title_in_focus(const char *title)
{
    g_autoptr(GSubprocess) process =
        start_xdotool("getactivewindow getwindowname", NULL,
                      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    wait_within(PATIENCE_FOR_WINDOW, g_subprocess_get_identifier(process) == NULL);
    g_autofree char *found = NULL;
    g_assert_true(g_subprocess_communicate_utf8(process, NULL, NULL, &found, NULL, NULL));
    return strstr(found, title) != NULL;
}

void driver_expect_other_window(const char *title)
{
    wait_within(PATIENCE_FOR_WINDOW, is_title_in_focus(title));
    driver_settle();
}

void driver_close_windows(void)
{
    while (gtk_application_get_windows(GTK_APPLICATION(application)) != NULL)
        gtk_window_destroy(gtk_application_get_windows(GTK_APPLICATION(application))->data);
    driver_settle();
}

JtWindow *driver_open_window(void)
{
    driver_close_windows();
    JtWindow *window = jt_window_new(GTK_APPLICATION(application));
    gtk_window_present(GTK_WINDOW(window));
    wait_for(has_file, g_get_home_dir(), TRUE);
    driver_settle();
    return window;
}

void driver_init(int *argc, char ***argv)
{
    support_init(argc, argv);
    application = jt_application_new(G_APPLICATION_NON_UNIQUE);
    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
    g_signal_add_emission_hook(g_signal_lookup("event", GDK_TYPE_SURFACE), 0, count_presses, NULL,
                               NULL);
}

void driver_export_plot(const char *title, const char *format, const char *name, const char *magic)
{
    driver_click("Export");
    driver_click(title);
    driver_click(format);
    driver_choose_file(name);
    g_autofree char *contents = driver_read_file(name);
    g_assert_true(g_str_has_prefix(contents, magic));
}

JtWindow *driver_import(const char *relative)
{
    g_autofree char *source = support_path(relative);
    g_autofree char *contents = NULL;
    g_autofree char *path = g_build_filename(g_get_home_dir(), "counts.csv", NULL);
    g_assert_true(g_file_get_contents(source, &contents, NULL, NULL));
    g_assert_true(g_file_set_contents(path, contents, -1, NULL));
    JtWindow *window = driver_open_window();
    driver_click("Import Counts…");
    driver_choose_file("counts.csv");
    driver_expect("cells");
    driver_find("Import");
    driver_keys("Return");
    return window;
}

/* NULL until the window has drawn its first frame. */
static GskRenderNode *snapshot_window(GtkWidget *window, graphene_rect_t *bounds)
{
    g_autoptr(GdkPaintable) image = gtk_widget_paintable_new(window);
    GtkSnapshot *snapshot = gtk_snapshot_new();
    *bounds = GRAPHENE_RECT_INIT(0, 0, (float)gdk_paintable_get_intrinsic_width(image),
                                 (float)gdk_paintable_get_intrinsic_height(image));
    gdk_paintable_snapshot(image, snapshot, bounds->size.width, bounds->size.height);
    return gtk_snapshot_free_to_node(snapshot);
}

void driver_take_picture(const char *name)
{
    const char *folder = g_getenv("JOINTLY_PICTURES");
    if (folder == NULL)
        return;
    driver_settle();
    GtkWidget *window = driver_front();
    graphene_rect_t bounds;
    g_autoptr(GskRenderNode) node = NULL;
    wait_within(PATIENCE_FOR_WINDOW, (node = snapshot_window(window, &bounds)) != NULL);
    g_autoptr(GdkTexture) picture =
        gsk_renderer_render_texture(gtk_native_get_renderer(GTK_NATIVE(window)), node, &bounds);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_assert_true(gdk_texture_save_to_png(picture, path));
}
