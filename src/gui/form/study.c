#include "gui/form/parts.h"

#include "analysis/study/study.h"
#include "gui/name-entry.h"
#include "gui/widgets.h"

/* The preset has the design that needs a shape. */
static void pick_design(JtForm *form, const char *key, const char *design)
{
    json_t *changes = json_pack("{s:s}", key, design);
    g_autoptr(json_t) preset = JT_STUDY_KIND.preset(NULL, NULL);
    if (json_equal(json_object_get(changes, key), json_object_get(preset, key)) &&
        jt_setting_get(jt_form_get_analysis(form), "shape") == NULL)
        json_object_update(changes, preset);
    jt_form_change(form, changes);
}

static void add_design(JtForm *form, const JtSetting *setting)
{
    jt_form_add_choice(form, setting, pick_design);
}

static void on_shape_typed(GtkWidget *entry, const char *text, JtForm *form)
{
    g_auto(GStrv) parts = g_regex_split_simple("[\\s,;xX×*]+", text, 0, 0);
    g_autoptr(json_t) shape = json_array();
    for (guint i = 0; parts[i] != NULL; i++) {
        guint64 levels = 0;
        if (!g_ascii_string_to_unsigned(parts[i], 10, 2, JT_MAX_LEVELS, &levels, NULL)) {
            jt_toast(entry, _("Type each variable's number of levels, such as 3 × 4"), FALSE);
            return;
        }
        json_array_append_new(shape, json_integer((json_int_t)levels));
    }
    jt_name_entry_set(JT_NAME_ENTRY(entry), text);
    jt_form_change_quietly(form, json_pack("{s:O}", "shape", shape));
}

static void add_shape(JtForm *form, const JtSetting *setting)
{
    const json_t *shape = jt_form_get_value(form, setting);
    g_autoptr(GString) text = g_string_new(NULL);
    for (gsize v = 0; v < json_array_size(shape); v++)
        g_string_append_printf(text, "%s%g", v > 0 ? " × " : "",
                               json_number_value(json_array_get(shape, v)));
    GtkWidget *entry = jt_name_entry_new(jt_form_get_session(form), _(setting->title), NULL);
    gtk_widget_remove_css_class(entry, "name");
    g_object_set(entry, "hexpand", FALSE, "max-width-chars", 12, NULL);
    jt_name_entry_set(JT_NAME_ENTRY(entry), text->str);
    jt_set_focus_name(entry, "%s", setting->key);
    g_signal_connect(entry, "committed", G_CALLBACK(on_shape_typed), form);
    jt_form_add_row(form, _(setting->title), jt_form_get_help(setting), entry);
}

static void add_dimensions(JtForm *form, const JtSetting *setting)
{
    JtSet chosen = 0;
    jt_read_dimensions(jt_form_get_value(form, setting), &chosen, NULL);
    jt_form_add_title(form, setting);
    GtkWidget *box = jt_form_add_chips(form, "dimension");
    for (guint dimension = JT_LEAST_DIMENSION; dimension <= JT_MOST_DIMENSION; dimension++) {
        json_t *list = json_array();
        JT_FOR_EACH_MEMBER (member, chosen ^ jt_set_of(dimension))
            json_array_append_new(list, json_integer(member));
        g_autofree char *label = g_strdup_printf("%u", dimension);
        jt_form_add_chip(form, box, label, jt_set_has(chosen, dimension),
                         json_pack("{s:o}", setting->key, list));
    }
}

const JtFormPart JT_STUDY_PARTS[] = {{"design", add_design},
                                     {"shape", add_shape},
                                     {"divergences", jt_form_add_divergences},
                                     {"dimensions", add_dimensions},
                                     {0}};
