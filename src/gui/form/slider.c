/* A slider for a setting, beside an entry for typing it exactly. */
#include "gui/form/form.h"

#include "gui/name-entry.h"
#include "gui/widgets.h"

enum {
    LEAST_CHARACTERS = 5
};

typedef struct {
    JtForm *form;
    const JtSetting *setting;
    GtkRange *range;
    GtkWidget *entry;
    JtDocument *dragged; /* what the drag in progress last made of the document, or NULL */
} Slider;

static void end_drag(Slider *slider)
{
    g_clear_pointer(&slider->dragged, jt_document_unref);
}

static void free_slider(Slider *slider)
{
    end_drag(slider);
    g_free(slider);
}

static double position_of(const Slider *slider, double value)
{
    return slider->setting->slider.is_logarithmic ? log10(value) : value;
}

/* Two decimals, or two significant digits. */
static double value_at(const Slider *slider, double position)
{
    if (!slider->setting->slider.is_logarithmic)
        return round(100 * position) / 100;
    const double scale = pow(10, 1 - floor(position));
    return round(scale * pow(10, position)) / scale;
}

static void show_value(const Slider *slider, const json_t *value)
{
    g_autofree char *text = jt_form_format_number(slider->setting, value);
    const int width = MAX(LEAST_CHARACTERS, (int)g_utf8_strlen(text, -1));
    g_object_set(slider->entry, "width-chars", width, "max-width-chars", width, NULL);
    jt_set_class(slider->entry, "error",
                 value != NULL && !jt_setting_allows(slider->setting, value));
    jt_name_entry_set(JT_NAME_ENTRY(slider->entry), text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(slider->range),
                                   GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text, -1);
}

/* Returns whether that changed the document. */
static gboolean store(const Slider *slider, double value)
{
    JtSession *session = jt_form_get_session(slider->form);
    g_autoptr(JtDocument) before = jt_document_ref(jt_session_get_document(session));
    json_t *number = jt_json_number(value);
    show_value(slider, number);
    jt_form_change_quietly(slider->form, json_pack("{s:o}", slider->setting->key, number));
    return jt_session_get_document(session) != before;
}

static void on_moved(Slider *slider)
{
    JtSession *session = jt_form_get_session(slider->form);
    const gboolean goes_on = slider->dragged == jt_session_get_document(session);
    if (!store(slider, value_at(slider, gtk_range_get_value(slider->range))))
        return;
    if (goes_on)
        jt_session_join_steps(session);
    end_drag(slider);
    slider->dragged = jt_document_ref(jt_session_get_document(session));
}

static void on_typed(Slider *slider, const char *text)
{
    double value = 0;
    if (!jt_form_parse_number(slider->entry, slider->setting, text, &value))
        return;
    g_signal_handlers_block_matched(slider->range, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, slider);
    gtk_range_set_value(slider->range, position_of(slider, value));
    g_signal_handlers_unblock_matched(slider->range, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, slider);
    store(slider, value);
}

static void add_range(Slider *slider, GtkWidget *box)
{
    const JtSetting *setting = slider->setting;
    const double value = jt_setting_number(setting, jt_form_get_analysis(slider->form));
    GtkWidget *scale =
        jt_append(box, gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL,
                                                position_of(slider, setting->slider.from),
                                                position_of(slider, setting->slider.to),
                                                setting->slider.is_logarithmic ? 0.05 : 0.01));
    slider->range = GTK_RANGE(scale);
    gtk_range_set_value(slider->range, position_of(slider, value));
    gtk_widget_set_hexpand(scale, TRUE);
    jt_set_accessible_label(scale, _(setting->title));
    jt_set_focus_name(scale, "slider-%s", setting->key);
    g_signal_connect_swapped(scale, "value-changed", G_CALLBACK(on_moved), slider);
    jt_on_drag_ends(box, g_cclosure_new_swap(G_CALLBACK(end_drag), slider, NULL));
}

void jt_form_add_slider(JtForm *form, const JtSetting *setting)
{
    Slider *slider = g_new(Slider, 1);
    *slider = (Slider){.form = form, .setting = setting};
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    g_object_set_data_full(G_OBJECT(column), "slider", slider, (GDestroyNotify)free_slider);
    jt_set_tooltip(jt_append(column, jt_paragraph_new(_(setting->title), NULL)),
                   jt_form_get_help(setting));
    GtkWidget *line = jt_append(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    add_range(slider, line);
    gtk_accessible_update_property(GTK_ACCESSIBLE(slider->range),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, jt_form_get_help(setting),
                                   -1);
    slider->entry =
        jt_append(line, jt_name_entry_new(jt_form_get_session(form), _(setting->title), NULL));
    gtk_widget_remove_css_class(slider->entry, "name");
    g_object_set(slider->entry, "xalign", 1.0, "hexpand", FALSE, "valign", GTK_ALIGN_CENTER,
                 "placeholder-text", NULL, NULL);
    jt_set_focus_name(slider->entry, "entry-%s", setting->key);
    g_signal_connect_swapped(slider->entry, "committed", G_CALLBACK(on_typed), slider);
    show_value(slider, jt_form_get_value(form, setting));
    jt_form_add_widget(form, column);
}
