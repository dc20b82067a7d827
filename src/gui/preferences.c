#include "gui/preferences.h"

#include "base/setup.h"
#include "config.h"

/* The system does not look in every prefix, nor in the build folder. */
static GSettingsSchema *find_schema(void)
{
    g_autofree char *folder = jt_data_folder("data/settings", JT_SCHEMA_DIR);
    GSettingsSchemaSource *system = g_settings_schema_source_get_default();
    GSettingsSchemaSource *own =
        g_settings_schema_source_new_from_directory(folder, system, TRUE, NULL);
    GSettingsSchemaSource *source = own != NULL ? own : system;
    GSettingsSchema *schema =
        source != NULL ? g_settings_schema_source_lookup(source, JT_APPLICATION_ID, TRUE) : NULL;
    g_clear_pointer(&own, g_settings_schema_source_unref);
    return schema;
}

GSettings *jt_preferences(void)
{
    static GSettings *settings;
    g_autoptr(GSettingsSchema) schema = settings == NULL ? find_schema() : NULL;
    if (schema != NULL)
        settings = g_settings_new_full(schema, NULL, NULL);
    return settings;
}

void jt_preferences_keep_size(GtkWindow *window)
{
    int width = 0;
    int height = 0;
    gtk_window_get_default_size(window, &width, &height);
    g_settings_set_int(jt_preferences(), "window-width", MAX(width, 1));
    g_settings_set_int(jt_preferences(), "window-height", MAX(height, 1));
    g_settings_set_boolean(jt_preferences(), "window-maximized", gtk_window_is_maximized(window));
}

void jt_preferences_restore_size(GtkWindow *window)
{
    gtk_window_set_default_size(window, g_settings_get_int(jt_preferences(), "window-width"),
                                g_settings_get_int(jt_preferences(), "window-height"));
    if (g_settings_get_boolean(jt_preferences(), "window-maximized"))
        gtk_window_maximize(window);
}

void jt_preferences_keep_panes(GtkPaned *outer)
{
    GtkPaned *inner = GTK_PANED(gtk_paned_get_end_child(outer));
    gboolean was_dragged = FALSE;
    g_object_get(inner, "position-set", &was_dragged, NULL);
    g_settings_set_int(jt_preferences(), "sidebar-width", gtk_paned_get_position(outer));
    if (was_dragged)
        g_settings_set_int(jt_preferences(), "editor-width", gtk_paned_get_position(inner));
}

void jt_preferences_restore_panes(GtkPaned *outer)
{
    gtk_paned_set_position(outer, g_settings_get_int(jt_preferences(), "sidebar-width"));
    const int editor_width = g_settings_get_int(jt_preferences(), "editor-width");
    if (editor_width > 0)
        gtk_paned_set_position(GTK_PANED(gtk_paned_get_end_child(outer)), editor_width);
}
