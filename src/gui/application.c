#include "gui/application.h"

#include "gui/dialog.h"
#include "gui/files/autosave.h"
#include "gui/files/opening.h"
#include "gui/files/recovery.h"
#include "gui/preferences.h"
#include "gui/style.h"
#include "gui/widgets.h"
#include "gui/zoom.h"

static const GTimeSpan SHUTDOWN_PATIENCE = 3 * G_TIME_SPAN_SECOND;

static void on_about(GSimpleAction *action, GVariant *unused, gpointer application)
{
    GtkWindow *about =
        g_object_new(ADW_TYPE_ABOUT_WINDOW, "application-name", _("Jointly"), "application-icon",
                     JT_APPLICATION_ID, "version", JT_VERSION, "license-type", GTK_LICENSE_GPL_3_0,
                     "comments", _("The joint distributions behind discrete tables"), NULL);
    jt_dialog_attach(about, GTK_WIDGET(gtk_application_get_active_window(application)));
    gtk_window_present(about);
}

/* Each window asks about its own unsaved work, and the application ends with the last. */
static void on_quit(GSimpleAction *action, GVariant *unused, gpointer application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
    for (GList *window = windows; window != NULL; window = window->next)
        gtk_window_close(window->data);
}

/* The first window offers what an earlier run left unsaved. */
static JtWindow *add_window(GtkApplication *application)
{
    const gboolean is_first = gtk_application_get_windows(application) == NULL;
    JtWindow *window = jt_window_new(application);
    gtk_window_present(GTK_WINDOW(window));
    if (is_first)
        jt_recovery_offer(window);
    return window;
}

static void on_activate(GtkApplication *application)
{
    add_window(application);
}

static void on_new_window(GSimpleAction *action, GVariant *unused, gpointer application)
{
    add_window(application);
}

static void on_startup(GtkApplication *application)
{
    static const GActionEntry actions[] = {{.name = "about", .activate = on_about},
                                           {.name = "new-window", .activate = on_new_window},
                                           {.name = "quit", .activate = on_quit}};
    static const char *const shortcuts[][5] = {
        {"app.quit", "<Control>q"},
        {"app.new-window", "<Control><Shift>n"},
        {"win.new", "<Control>n"},
        {"win.open", "<Control>o"},
        {"win.home", "<Control>w"},
        {"win.save", "<Control>s"},
        {"win.save-as", "<Control><Shift>s"},
        {"win.undo", "<Control>z"},
        {"win.redo", "<Control><Shift>z", "<Control>y"},
        {"win.add-table", "<Control>t"},
        {"win.duplicate", "<Control>d"},
        {"win.next", "<Control>Page_Down"},
        {"win.previous", "<Control>Page_Up"},
        {"win.export-all", "<Control>e"},
        {"win.import-clipboard", "<Control><Shift>v"},
        {"win.run", "<Control>r"},
        {"win.cancel", "<Control>period"},
        {"app.zoom-in", "<Control>plus", "<Control>equal", "<Control>KP_Add"},
        {"app.zoom-out", "<Control>minus", "<Control>KP_Subtract"},
        {"app.zoom-reset", "<Control>0"},
        {"win.present", "F11"},
        {"win.help", "F1"},
        {"win.shortcuts", "<Control>question"},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                    application);
    jt_zoom_add_actions(G_ACTION_MAP(application));
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        gtk_application_set_accels_for_action(application, shortcuts[i][0], &shortcuts[i][1]);
    gtk_window_set_default_icon_name(JT_APPLICATION_ID);
    jt_style_follow_contrast();
}

/* Cancelled jobs still have files to remove, and must not outlive the libraries that they use. */
static void on_shutdown(GtkApplication *application)
{
    jt_autosave_wait_for_all();
    (void)jt_runner_wait_for_jobs(SHUTDOWN_PATIENCE);
}

static void on_open(GtkApplication *application, GFile **files, int n_files)
{
    for (int i = 0; i < n_files; i++) {
        JtWindow *owner = jt_window_find(application, files[i]);
        if (owner != NULL)
            gtk_window_present(GTK_WINDOW(owner));
        else
            jt_window_open_file(add_window(application), files[i]);
    }
}

/* Returns the exit status, or -1 to go on. */
static int check_installation(GApplication *application)
{
    if (jt_preferences() != NULL)
        return -1;
    g_autofree char *folder = g_canonicalize_filename(JT_SCHEMA_DIR, JT_PREFIX);
    g_printerr(_("Jointly is not fully installed: its settings schema is missing from “%s”.\n"),
               folder);
    return EXIT_FAILURE;
}

AdwApplication *jt_application_new(GApplicationFlags flags)
{
    g_set_application_name(_("Jointly"));
    AdwApplication *application =
        adw_application_new(JT_APPLICATION_ID, flags | G_APPLICATION_HANDLES_OPEN);
    g_signal_connect(application, "handle-local-options", G_CALLBACK(check_installation), NULL);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(application, "shutdown", G_CALLBACK(on_shutdown), NULL);
    g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
    return application;
}
