#include "gui/form/parts.h"

#include "analysis/shared/named-ranges.h"

static void pick_start(JtForm *form, const char *key, const char *name)
{
    json_t *changes = jt_form_drop_from_model(form, name);
    json_object_set_new(changes, key, name != NULL ? json_string(name) : json_null());
    jt_form_change(form, changes);
}

static void toggle_other_start(JtForm *form, const char *key, const char *name)
{
    json_t *changes = jt_form_drop_from_model(form, name);
    json_object_set_new(
        changes, key, jt_form_toggle_name(json_object_get(jt_form_get_analysis(form), key), name));
    jt_form_change(form, changes);
}

/* Only what is given no more than the joint makes sense as a start. */
static GPtrArray *list_starts(JtForm *form)
{
    g_auto(JtNamedModel) named = {0};
    jt_form_read_model(form, &named);
    const json_t *analysis = jt_form_get_analysis(form);
    GPtrArray *names = jt_form_list_tables(form);
    for (guint i = names->len; i-- > 0;) {
        JtShape shape = {0};
        jt_run_shape(jt_form_get_run(form), names->pdata[i], &shape, NULL);
        if (!jt_named_model_starts_from(analysis, names->pdata[i]) &&
            !jt_set_is_within(shape.signature.given, named.model.outline.delta))
            g_ptr_array_remove_index(names, i);
    }
    return names;
}

static void add_start(JtForm *form, const JtSetting *setting)
{
    g_autoptr(GPtrArray) names = list_starts(form);
    jt_form_add_name_choice(form, setting, names, pick_start);
}

static void add_other_starts(JtForm *form, const JtSetting *setting)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    g_autoptr(GPtrArray) names = list_starts(form);
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        g_autofree char *title = g_strdup_printf(_("Compare with “%s”"), name);
        const gboolean is_checked =
            jt_json_find_string(jt_form_get_value(form, setting), name) >= 0;
        if (is_checked || (!jt_named_model_starts_from(jt_form_get_analysis(form), name) &&
                           jt_document_find_sheet(document, name) >= 0))
            jt_form_add_check(form, setting->key, name, title, NULL, is_checked,
                              toggle_other_start);
    }
}

/* A partial model is not iterated. The starts go together, so that their heading stays with any. */
gboolean jt_synthesis_form_omits(JtForm *form, const JtSetting *setting)
{
    static const char *const keys[] = {"start", "other_starts", "random_starts", "seed", NULL};
    if (!g_strv_contains(keys, setting->key))
        return FALSE;
    for (const char *const *key = keys; *key != NULL; key++) {
        if (jt_setting_get(jt_form_get_analysis(form), *key) != NULL)
            return FALSE;
    }
    g_auto(JtNamedModel) named = {0};
    return jt_form_read_model(form, &named) && jt_named_model_is_partial(&named);
}

const JtFormPart JT_SYNTHESIS_PARTS[] = {
    {"start", add_start}, {"other_starts", add_other_starts}, {0}};
