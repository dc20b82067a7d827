#include "analysis/settings.h"

enum {
    LONGEST_QUOTE = 60
};

const JtWholeSetting JT_SEED_SETTING = {"seed", 1, 0, (gint64)1 << 53};

/* A wrong setting may be of any size, and the message shows only its start. */
static char *quote(const json_t *value)
{
    g_autoptr(GString) text = g_string_new(NULL);
    jt_json_append(text, value);
    if (g_utf8_strlen(text->str, -1) > LONGEST_QUOTE) {
        g_string_truncate(text,
                          (gsize)(g_utf8_offset_to_pointer(text->str, LONGEST_QUOTE) - text->str));
        g_string_append(text, "…");
    }
    return g_strdup(text->str);
}

const json_t *jt_setting_get(const json_t *analysis, const char *key)
{
    const json_t *value = json_object_get(analysis, key);
    return json_is_null(value) ? NULL : value;
}

gboolean jt_setting_name(const json_t *analysis, const char *key, const char **name, GError **error)
{
    const json_t *value = jt_setting_get(analysis, key);
    *name = json_string_value(value);
    if (value != NULL && *name == NULL)
        return JT_REFUSE(error, _("The setting “%s” must be a name."), key);
    return TRUE;
}

gboolean jt_setting_names(const json_t *analysis, const char *key, GPtrArray *names, GError **error)
{
    const json_t *list = jt_setting_get(analysis, key);
    if (list != NULL && !json_is_array(list))
        return JT_REFUSE(error, _("The setting “%s” must be a list of names."), key);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (gsize i = 0; i < json_array_size(list); i++) {
        const char *name = json_string_value(json_array_get(list, i));
        if (name == NULL)
            return JT_REFUSE(error, _("The setting “%s” must be a list of names."), key);
        if (!g_hash_table_add(seen, (char *)name))
            return JT_REFUSE(error, _("The setting “%s” names “%s” twice."), key, name);
        g_ptr_array_add(names, (char *)name);
    }
    return TRUE;
}

gboolean jt_setting_choice(const json_t *analysis, const char *key, const char *const *choices,
                           guint *choice, GError **error)
{
    const json_t *value = jt_setting_get(analysis, key);
    for (*choice = 0; choices[*choice] != NULL; ++*choice) {
        if (value == NULL || g_strcmp0(json_string_value(value), choices[*choice]) == 0)
            return TRUE;
    }
    *choice = 0;
    g_autofree char *listed = g_strjoinv(", ", (char **)choices);
    g_autofree char *found = quote(value);
    return JT_REFUSE(error, _("The setting “%s” is %s, and must be one of: %s."), key, found,
                     listed);
}

gboolean jt_setting_flag(const json_t *analysis, const char *key, gboolean *flag, GError **error)
{
    const json_t *value = jt_setting_get(analysis, key);
    *flag = json_is_true(value);
    if (value != NULL && !json_is_boolean(value))
        return JT_REFUSE(error, _("The setting “%s” must be true or false."), key);
    return TRUE;
}

gboolean jt_setting_whole(const json_t *analysis, const JtWholeSetting *setting, gint64 *value,
                          GError **error)
{
    const json_t *json = jt_setting_get(analysis, setting->key);
    *value = setting->fallback;
    if (json == NULL)
        return TRUE;
    const double number = json_number_value(json);
    if (json_is_number(json) && number == floor(number) && number >= (double)setting->least &&
        number <= (double)setting->most) {
        *value = (gint64)number;
        return TRUE;
    }
    g_autofree char *found = quote(json);
    return JT_REFUSE(error,
                     _("The setting “%s” is %s, and must be a whole number from %lld to %lld."),
                     setting->key, found, (long long)setting->least, (long long)setting->most);
}

gboolean jt_setting_real(const json_t *analysis, const JtRealSetting *setting, double *value,
                         GError **error)
{
    const json_t *json = jt_setting_get(analysis, setting->key);
    const double number = json_number_value(json);
    const gboolean is_valid =
        json_is_number(json) && number >= setting->least && number <= setting->most;
    *value = is_valid ? number : setting->fallback;
    if (json == NULL || is_valid)
        return TRUE;
    g_autofree char *found = quote(json);
    return JT_REFUSE(error, _("The setting “%s” is %s, and must be a number from %.10g to %.10g."),
                     setting->key, found, setting->least, setting->most);
}
