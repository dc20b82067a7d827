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
