/* Rows whose control is bound to one setting. */
#include "gui/form/form.h"

#include "gui/widgets.h"

/* What a control stands for. */
typedef struct {
    JtForm *form;
    char *key;
    GStrv values;
    JtFormPick pick;
} Binding;

static void free_binding(gpointer data, GClosure *closure)
{
    Binding *binding = data;
    g_free(binding->key);
    g_strfreev(binding->values);
    g_free(binding);
}

static void bind(JtForm *self, GtkWidget *control, const char *signal, GCallback handler,
                 const char *key, const char *const *values, JtFormPick pick)
{
    Binding *binding = g_new(Binding, 1);
    *binding = (Binding){self, g_strdup(key), g_strdupv((char **)values), pick};
    g_signal_connect_data(control, signal, handler, binding, free_binding, G_CONNECT_DEFAULT);
    jt_set_focus_name(control, "%s-%s", key, values[0]);
}

static void on_choice_made(GtkDropDown *drop_down, GParamSpec *spec, const Binding *binding)
{
    const guint selected = gtk_drop_down_get_selected(drop_down);
    if (selected >= g_strv_length(binding->values))
        return;
    const char *value = *binding->values[selected] != '\0' ? binding->values[selected] : NULL;
    if (binding->pick != NULL)
        binding->pick(binding->form, binding->key, value);
    else
        jt_form_change(binding->form, json_pack("{s:s?}", binding->key, value));
}

/* The first of the `choices` is the default, and an empty name stands for none. */
static void add_drop_down(JtForm *self, const JtSetting *setting, const char *help,
                          const JtChoice *choices, JtFormPick pick)
{
    const json_t *value = jt_form_get_value(self, setting);
    int selected = value != NULL ? jt_choices_find(choices, json_string_value(value)) : 0;
    if (value == NULL && setting->missing != NULL && *choices->name != '\0')
        selected = -1;
    g_autoptr(GPtrArray) values = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) labels = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const JtChoice *choice = choices; choice->name != NULL; choice++) {
        g_ptr_array_add(values, (char *)choice->name);
        g_ptr_array_add(labels,
                        (char *)(choices == setting->choices ? _(choice->label) : choice->label));
    }
    /* A wrong value from a file has an entry of its own, so that any right one is a change. */
    if (selected < 0)
        g_ptr_array_add(labels, _("(not valid)"));
    GtkWidget *drop_down =
        jt_drop_down_new((const char *const *)labels->pdata,
                         selected < 0 ? values->len : (guint)selected, _(setting->title));
    gtk_widget_set_size_request(drop_down, 150, -1);
    jt_form_add_row(self, _(setting->title), help, drop_down);
    bind(self, drop_down, "notify::selected", G_CALLBACK(on_choice_made), setting->key,
         (const char *const *)values->pdata, pick);
}

void jt_form_add_choice(JtForm *self, const JtSetting *setting, JtFormPick pick)
{
    const char *meaning =
        setting->choices[jt_setting_choice(setting, jt_form_get_analysis(self))].help;
    const gboolean is_in_heading = setting->heading != NULL && setting->heading_help == NULL;
    add_drop_down(self, setting,
                  meaning != NULL && !is_in_heading ? _(meaning) : jt_form_get_help(setting),
                  setting->choices, pick);
}

void jt_form_add_name_choice(JtForm *self, const JtSetting *setting, const GPtrArray *names,
                             JtFormPick pick)
{
    jt_form_add_labelled_choice(self, setting, names, names, pick);
}

void jt_form_add_labelled_choice(JtForm *self, const JtSetting *setting, const GPtrArray *names,
                                 const GPtrArray *labels, JtFormPick pick)
{
    g_autofree JtChoice *choices = g_new0(JtChoice, names->len + 2);
    choices[0] =
        (JtChoice){.name = "", .label = setting->none != NULL ? _(setting->none) : _("None")};
    for (guint i = 0; i < names->len; i++)
        choices[i + 1] = (JtChoice){.name = names->pdata[i], .label = labels->pdata[i]};
    add_drop_down(self, setting, jt_form_get_help(setting), choices, pick);
}

static void on_toggled(GtkCheckButton *check, const Binding *binding)
{
    binding->pick(binding->form, binding->key, binding->values[0]);
}

void jt_form_add_check(JtForm *self, const char *key, const char *value, const char *title,
                       const char *help, gboolean is_checked, JtFormPick pick)
{
    AdwActionRow *row = jt_form_add_plain_row(self, title, help);
    GtkWidget *check =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "active", is_checked, "valign", GTK_ALIGN_CENTER, NULL);
    jt_set_accessible_label(check, title);
    gtk_widget_add_css_class(GTK_WIDGET(row), "compact");
    adw_action_row_add_prefix(row, check);
    adw_action_row_set_activatable_widget(row, check);
    bind(self, check, "toggled", G_CALLBACK(on_toggled), key, (const char *const[]){value, NULL},
         pick);
}

static void toggle_flag(JtForm *self, const char *key, const char *unused)
{
    const gboolean is_set = json_is_true(json_object_get(jt_form_get_analysis(self), key));
    jt_form_change(self, json_pack("{s:b}", key, !is_set));
}

void jt_form_add_flag(JtForm *self, const JtSetting *setting)
{
    jt_form_add_check(self, setting->key, "", _(setting->title), jt_form_get_help(setting),
                      json_is_true(jt_form_get_value(self, setting)), toggle_flag);
}
