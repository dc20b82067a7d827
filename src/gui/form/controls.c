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
                 const JtFormChoice *choice)
{
    Binding *binding = g_new(Binding, 1);
    *binding =
        (Binding){self, g_strdup(choice->key), g_strdupv((char **)choice->values), choice->pick};
    g_signal_connect_data(control, signal, handler, binding, free_binding, G_CONNECT_DEFAULT);
    jt_set_focus_name(control, "%s-%s", choice->key,
                      choice->values != NULL ? choice->values[0] : "");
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

void jt_form_add_choice(JtForm *self, const JtFormChoice *choice)
{
    guint selected = 0;
    if (!jt_setting_choice(jt_form_get_analysis(self), choice->key, choice->values, &selected,
                           NULL))
        selected = GTK_INVALID_LIST_POSITION;
    /* A wrong value from a file shows as itself, so that any right one is a change. */
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    g_strv_builder_addv(labels, (const char **)choice->labels);
    if (selected == GTK_INVALID_LIST_POSITION)
        g_strv_builder_add(labels, _("(not valid)"));
    g_auto(GStrv) entries = g_strv_builder_end(labels);
    GtkWidget *drop_down = jt_drop_down_new(
        (const char *const *)entries, MIN(selected, g_strv_length(entries) - 1), choice->title);
    gtk_widget_set_size_request(drop_down, 150, -1);
    jt_form_add_row(self, choice->title, choice->help, drop_down);
    bind(self, drop_down, "notify::selected", G_CALLBACK(on_choice_made), choice);
}

void jt_form_add_table_choice(JtForm *self, const JtFormChoice *choice, const GPtrArray *names,
                              const char *none)
{
    g_autofree const char **values = g_new0(const char *, names->len + 2);
    g_autofree const char **labels = g_new0(const char *, names->len + 2);
    values[0] = "";
    labels[0] = none;
    for (guint i = 0; i < names->len; i++)
        values[i + 1] = labels[i + 1] = names->pdata[i];
    JtFormChoice filled = *choice;
    filled.values = values;
    filled.labels = labels;
    jt_form_add_choice(self, &filled);
}

static void on_number_changed(GtkSpinButton *spin, const Binding *binding)
{
    const double value = gtk_spin_button_get_value(spin);
    jt_form_change_quietly(binding->form, json_pack("{s:o}", binding->key,
                                                    gtk_spin_button_get_digits(spin) == 0
                                                        ? json_integer((json_int_t)value)
                                                        : json_real(round(100 * value) / 100)));
}

static void add_spin(JtForm *self, const char *key, const char *title, const char *help,
                     GtkWidget *spin)
{
    jt_form_add_row(self, title, help, spin);
    bind(self, spin, "value-changed", G_CALLBACK(on_number_changed), &(JtFormChoice){.key = key});
    g_signal_connect_object(jt_form_get_session(self), "flush", G_CALLBACK(gtk_spin_button_update),
                            spin, G_CONNECT_SWAPPED);
}

void jt_form_add_seed(JtForm *self)
{
    jt_form_add_whole(self, &JT_SEED_SETTING, _("Seed"), _("The same seed gives the same result"));
}

void jt_form_add_real(JtForm *self, const JtRealSetting *setting, const char *title,
                      const char *help, double step)
{
    double value = 0;
    jt_setting_real(jt_form_get_analysis(self), setting, &value, NULL);
    GtkWidget *spin = gtk_spin_button_new_with_range(setting->least, setting->most, step);
    g_object_set(spin, "digits", 2, "width-chars", 4, "max-width-chars", 6, "value", value, NULL);
    add_spin(self, setting->key, title, help, spin);
}

void jt_form_add_whole(JtForm *self, const JtWholeSetting *setting, const char *title,
                       const char *help)
{
    gint64 value = 0;
    jt_setting_whole(jt_form_get_analysis(self), setting, &value, NULL);
    GtkWidget *spin = gtk_spin_button_new_with_range((double)setting->least, (double)setting->most,
                                                     setting->fallback >= 1000 ? 1000 : 1);
    g_object_set(spin, "width-chars", setting->fallback >= 100 ? 8 : 4, "max-width-chars", 8,
                 "value", (double)value, NULL);
    add_spin(self, setting->key, title, help, spin);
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
    bind(self, check, "toggled", G_CALLBACK(on_toggled),
         &(JtFormChoice){.key = key, .values = (const char *const[]){value, NULL}, .pick = pick});
}
