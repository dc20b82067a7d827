#include "analysis/settings.h"

#include "base/decimal-mark.h"
#include "base/text.h"
#include "document/question.h"

#include <string.h>

enum {
    LONGEST_QUOTE = 60
};

/* A wrong setting may be of any size, and the message shows only its start. */
static char *quote(const json_t *value)
{
    g_autoptr(GString) text = g_string_new(NULL);
    jt_json_append(text, value);
    return jt_text_shorten(text->str, LONGEST_QUOTE);
}

int jt_choices_find(const JtChoice *choices, const char *name)
{
    for (int i = 0; choices[i].name != NULL; i++) {
        if (g_strcmp0(choices[i].name, name) == 0)
            return i;
    }
    return -1;
}

static gboolean check_choice(const JtSetting *setting, const json_t *value, GError **error)
{
    if (jt_choices_find(setting->choices, json_string_value(value)) >= 0)
        return TRUE;
    g_autoptr(GString) listed = g_string_new(NULL);
    for (const JtChoice *choice = setting->choices; choice->name != NULL; choice++)
        g_string_append_printf(listed, "%s%s", listed->len > 0 ? ", " : "", choice->name);
    g_autofree char *found = quote(value);
    return JT_REFUSE(error,
                     setting->type == JT_SETTING_CHOICE
                         ? _("The setting “%s” is %s, and must be one of: %s.")
                         : _("The setting “%s” lists %s, which is not one of: %s."),
                     setting->key, found, listed->str);
}

gboolean jt_setting_allows(const JtSetting *setting, const json_t *value)
{
    const double number = json_number_value(value);
    return json_is_number(value) && number >= setting->least && number <= setting->most &&
           (setting->type != JT_SETTING_WHOLE || number == floor(number));
}

static gboolean check_number(const JtSetting *setting, const json_t *value, GError **error)
{
    if (jt_setting_allows(setting, value))
        return TRUE;
    g_autofree char *found = quote(value);
    if (setting->type == JT_SETTING_WHOLE)
        return JT_REFUSE(error,
                         _("The setting “%s” is %s, and must be a whole number from %lld to %lld."),
                         setting->key, found, (long long)setting->least, (long long)setting->most);
    return JT_REFUSE(error, _("The setting “%s” is %s, and must be a number from %.10g to %.10g."),
                     setting->key, found, setting->least, setting->most);
}

static gboolean check_names(const JtSetting *setting, const json_t *list, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (gsize i = 0; i < json_array_size(list) || !json_is_array(list); i++) {
        const json_t *entry = json_array_get(list, i);
        const char *name = json_string_value(entry);
        if (name == NULL)
            return JT_REFUSE(error, _("The setting “%s” must be a list of names."), setting->key);
        if (!g_hash_table_add(seen, (char *)name))
            return JT_REFUSE(error, _("The setting “%s” names “%s” twice."), setting->key, name);
        if (setting->choices != NULL && !check_choice(setting, entry, error))
            return FALSE;
    }
    if (setting->most > 0 && (double)json_array_size(list) > setting->most)
        return JT_REFUSE(error, _("The setting “%s” lists %zu names, and the limit is %.0f."),
                         setting->key, json_array_size(list), setting->most);
    return TRUE;
}

static gboolean check_weights(const JtSetting *setting, const json_t *weights, GError **error)
{
    if (!json_is_object(weights))
        return JT_REFUSE(error,
                         _("The setting “%s” must give a weight for the name of each table."),
                         setting->key);
    const char *name = NULL;
    const json_t *weight = NULL;
    json_object_foreach ((json_t *)weights, name, weight) {
        if (!jt_setting_allows(setting, weight))
            return JT_REFUSE(
                error,
                _("In the setting “%s”, the weight of “%s” must be a number from %.10g to %.10g."),
                setting->key, name, setting->least, setting->most);
    }
    return TRUE;
}

gboolean jt_setting_check(const JtSetting *setting, const json_t *analysis, GError **error)
{
    const json_t *value = jt_setting_get(analysis, setting->key);
    if (value == NULL)
        return setting->missing == NULL || JT_REFUSE(error, "%s", _(setting->missing));
    switch (setting->type) {
    case JT_SETTING_FLAG:
        return json_is_boolean(value) ||
               JT_REFUSE(error, _("The setting “%s” must be true or false."), setting->key);
    case JT_SETTING_WHOLE:
    case JT_SETTING_REAL:
        return check_number(setting, value, error);
    case JT_SETTING_CHOICE:
        return check_choice(setting, value, error);
    case JT_SETTING_TEXT:
    case JT_SETTING_TABLE:
        return json_is_string(value) ||
               JT_REFUSE(error, _("The setting “%s” must be a name."), setting->key);
    case JT_SETTING_CHOICES:
    case JT_SETTING_TABLES:
    case JT_SETTING_ORDER:
    case JT_SETTING_VARIABLES:
        return check_names(setting, value, error);
    case JT_SETTING_TABLE_WEIGHTS:
        return check_weights(setting, value, error);
    default:
        return TRUE;
    }
}

double jt_setting_number(const JtSetting *setting, const json_t *analysis)
{
    const json_t *value = json_object_get(analysis, setting->key);
    return jt_setting_allows(setting, value) ? json_number_value(value) : setting->fallback;
}

guint jt_setting_choice(const JtSetting *setting, const json_t *analysis)
{
    const json_t *value = json_object_get(analysis, setting->key);
    if (setting->type == JT_SETTING_FLAG)
        return json_is_true(value);
    return (guint)MAX(jt_choices_find(setting->choices, json_string_value(value)), 0);
}

GPtrArray *jt_setting_list_names(const json_t *list)
{
    GPtrArray *names = g_ptr_array_new();
    for (gsize i = 0; i < json_array_size(list); i++)
        g_ptr_array_add(names, (char *)json_string_value(json_array_get(list, i)));
    return names;
}

gboolean jt_condition_holds(JtCondition condition, const JtSetting *table, const json_t *analysis)
{
    return condition.key == NULL ||
           jt_set_has(condition.values,
                      jt_setting_choice(jt_settings_find(table, condition.key), analysis));
}

gboolean jt_setting_is_shown(const JtSetting *setting, const JtSetting *table,
                             const json_t *analysis)
{
    const json_t *value = jt_setting_get(analysis, setting->key);
    if (setting->type == JT_SETTING_QUERIES &&
        (value == NULL || (json_is_array(value) && json_array_size(value) == 0)))
        return FALSE;
    return !setting->is_hidden && jt_condition_holds(setting->applies, table, analysis) &&
           (jt_condition_holds(setting->is_shown, table, analysis) ||
            !jt_setting_check(setting, analysis, NULL));
}

/* `analysis` is NULL for the default. */
static void fill_field(const JtSetting *setting, const json_t *analysis, char *fields)
{
    union {
        guint choice;
        gint64 whole;
        double real;
        const char *name;
        const json_t *json;
    } value;
    gsize size = sizeof value.json;
    if (setting->type == JT_SETTING_FLAG || setting->type == JT_SETTING_CHOICE) {
        value.choice = jt_setting_choice(setting, analysis);
        size = sizeof value.choice;
    } else if (setting->type == JT_SETTING_WHOLE) {
        value.whole = (gint64)jt_setting_number(setting, analysis);
        size = sizeof value.whole;
    } else if (setting->type == JT_SETTING_REAL) {
        value.real = jt_setting_number(setting, analysis);
        size = sizeof value.real;
    } else if (setting->type == JT_SETTING_TEXT || setting->type == JT_SETTING_TABLE) {
        value.name = json_string_value(json_object_get(analysis, setting->key));
    } else {
        value.json = jt_setting_get(analysis, setting->key);
    }
    g_assert(setting->field.size == size);
    memcpy(fields + setting->field.offset, &value, size);
}

gboolean jt_settings_read(const JtSetting *table, const json_t *analysis, gpointer fields,
                          GError **error)
{
    gboolean are_valid = TRUE;
    JT_FOR_EACH_SETTING (setting, table) {
        const gboolean applies = jt_condition_holds(setting->applies, table, analysis);
        const gboolean is_valid =
            !applies || jt_setting_check(setting, analysis, are_valid ? error : NULL);
        are_valid &= is_valid;
        if (setting->field.size > 0)
            fill_field(setting, applies && is_valid ? analysis : NULL, fields);
    }
    return are_valid;
}

/* What stands between the entries of a list, from the outermost inwards. */
static const char *const *find_separators(JtSettingType type)
{
    static const char *const of_models[] = {"; ", " + ", "*", NULL};
    static const char *const of_others[] = {", ", NULL};
    return type == JT_SETTING_MODELS  ? of_models
           : type == JT_SETTING_TERMS ? of_models + 1
                                      : of_others;
}

static void append_value(GString *text, const json_t *value, const char *const *separators)
{
    const char *scored = json_string_value(json_object_get(value, "scores"));
    if (json_is_string(value)) {
        g_string_append(text, json_string_value(value));
    } else if (scored != NULL) {
        g_string_append_printf(text, "scores(%s)", scored);
    } else if (json_array_size(value) == 0 || *separators == NULL) {
        jt_json_append(text, value);
    } else {
        for (gsize i = 0; i < json_array_size(value); i++) {
            g_string_append(text, i > 0 ? *separators : "");
            append_value(text, json_array_get(value, i), separators + 1);
        }
    }
}

static char *describe_questions(const json_t *questions)
{
    GString *text = g_string_new(NULL);
    for (gsize i = 0; i < json_array_size(questions); i++) {
        const char *name = jt_question_name(json_array_get(questions, i));
        g_autofree char *words = jt_question_describe(json_array_get(questions, i));
        g_string_append_printf(text, "%s%s", i > 0 ? "; " : "", name);
        if (!g_str_equal(name, words))
            g_string_append_printf(text, ": %s", words);
    }
    return g_string_free(text, FALSE);
}

char *jt_setting_describe(const JtSetting *setting, const json_t *analysis)
{
    const json_t *value = jt_setting_get(analysis, setting->key);
    const gboolean is_valid = jt_setting_check(setting, analysis, NULL);
    if (is_valid && setting->type == JT_SETTING_FLAG)
        return g_strdup(json_is_true(value) ? _("yes") : _("no"));
    if (is_valid && setting->type == JT_SETTING_WHOLE)
        return g_strdup_printf("%.0f", jt_setting_number(setting, analysis));
    if (is_valid && setting->type == JT_SETTING_REAL)
        return jt_number_to_edit(jt_setting_number(setting, analysis));
    if (is_valid && setting->type == JT_SETTING_CHOICE)
        return g_strdup(_(setting->choices[jt_setting_choice(setting, analysis)].label));
    if (value == NULL)
        return setting->none != NULL ? g_strdup(_(setting->none)) : NULL;
    if (setting->type == JT_SETTING_QUERIES && json_array_size(value) > 0)
        return describe_questions(value);
    GString *text = g_string_new(NULL);
    append_value(text, value, find_separators(setting->type));
    return g_string_free(text, FALSE);
}
