#include "gui/form/form.h"

GPtrArray *jt_form_list_tables(JtForm *self)
{
    JtRun *run = jt_form_get_run(self);
    const JtDocument *document = jt_run_document(run);
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < document->sheets->len; i++)
        g_ptr_array_add(names, jt_document_sheet(document, i)->name);
    for (guint i = 0; i < document->analyses->len; i++) {
        const json_t *analysis = jt_document_analysis(document, i);
        JtShape shape;
        if (analysis != jt_form_get_analysis(self) &&
            jt_run_shape(run, jt_analysis_name(analysis), &shape, NULL))
            g_ptr_array_add(names, (char *)jt_analysis_name(analysis));
    }
    return names;
}

json_t *jt_form_toggle_name(const json_t *list, const char *name)
{
    json_t *toggled = json_is_array(list) ? json_deep_copy(list) : json_array();
    const int position = jt_json_find_string(toggled, name);
    if (position >= 0)
        json_array_remove(toggled, (gsize)position);
    else
        json_array_append_new(toggled, json_string(name));
    return toggled;
}

void jt_form_toggle_listed(JtForm *self, const char *key, const char *name)
{
    const json_t *list = json_object_get(jt_form_get_analysis(self), key);
    jt_form_change(self, json_pack("{s:o}", key, jt_form_toggle_name(list, name)));
}

gboolean jt_form_read_model(JtForm *self, JtNamedModel *named)
{
    return jt_named_model_read(named, jt_form_get_run(self), jt_form_get_analysis(self), NULL);
}

static json_t *list_model(JtForm *self)
{
    g_auto(JtNamedModel) named = {0};
    jt_form_read_model(self, &named);
    return jt_named_model_names(&named);
}

json_t *jt_form_drop_from_model(JtForm *self, const char *name)
{
    g_autoptr(json_t) tables = list_model(self);
    if (name == NULL || jt_json_find_string(tables, name) < 0 ||
        jt_named_model_reads_every_table(jt_form_get_analysis(self)))
        return json_object();
    return json_pack("{s:o, s:n, s:n}", "tables", jt_form_toggle_name(tables, name), "cycle",
                     "phases");
}

/* An order belongs to one set of tables, so changing the set returns it to automatic. */
static void toggle_table(JtForm *self, const char *key, const char *name)
{
    g_autoptr(json_t) tables = list_model(self);
    jt_form_change(self, json_pack("{s:o, s:n, s:n}", key, jt_form_toggle_name(tables, name),
                                   "cycle", "phases"));
}

static void add_table_check(JtForm *self, const char *key, const char *name, gboolean is_checked)
{
    JtRun *run = jt_form_get_run(self);
    JtShape shape;
    const gboolean exists = jt_run_shape(run, name, &shape, NULL);
    if (exists && shape.kind == JT_SHEET_COUNTS && !is_checked)
        return;
    g_autofree char *signature = exists
                                     ? jt_describe_signature(jt_run_document(run), shape.signature)
                                     : g_strdup(_("Not available"));
    g_autofree char *help = jt_document_find_analysis(jt_run_document(run), name) >= 0
                                ? g_strdup_printf(_("%s, the result of that analysis"), signature)
                                : g_strdup(g_str_has_prefix(name, signature) ? NULL : signature);
    jt_form_add_check(self, key, name, name, help, is_checked, toggle_table);
}

void jt_form_add_model(JtForm *self, const JtSetting *setting)
{
    g_auto(JtNamedModel) named = {0};
    jt_form_read_model(self, &named);
    jt_form_add_title(self, setting);
    g_autoptr(GPtrArray) names = jt_form_list_tables(self);
    for (guint j = 0; j < named.names->len; j++) {
        if (!g_ptr_array_find_with_equal_func(names, named.names->pdata[j], g_str_equal, NULL))
            g_ptr_array_add(names, named.names->pdata[j]);
    }
    for (guint i = 0; i < names->len; i++)
        add_table_check(
            self, setting->key, names->pdata[i],
            g_ptr_array_find_with_equal_func(named.names, names->pdata[i], g_str_equal, NULL));
}
