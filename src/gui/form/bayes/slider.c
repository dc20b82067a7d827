#include "gui/form/bayes/slider.h"

#include "base/decimal-mark.h"
#include "base/number.h"
#include "gui/name-entry.h"
#include "gui/widgets.h"

typedef struct {
    JtForm *form;
    const JtRealSetting *setting;
    gboolean is_logarithmic;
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
    return slider->is_logarithmic ? log10(value) : value;
}

/* Two decimals, or two significant digits. */
static double value_at(const Slider *slider, double position)
{
    if (!slider->is_logarithmic)
        return round(100 * position) / 100;
    const double scale = pow(10, 1 - floor(position));
    return round(scale * pow(10, position)) / scale;
}

static void show_value(const Slider *slider, double value)
{
    g_autofree char *text = jt_number_to_edit(value);
    jt_name_entry_set(JT_NAME_ENTRY(slider->entry), text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(slider->range),
                                   GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text, -1);
}

/* Returns whether that changed the document. */
static gboolean store(const Slider *slider, double value)
{
    JtSession *session = jt_form_get_session(slider->form);
    g_autoptr(JtDocument) before = jt_document_ref(jt_session_get_document(session));
    show_value(slider, value);
    jt_form_change_quietly(slider->form,
                           json_pack("{s:o}", slider->setting->key, jt_json_number(value)));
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
    const JtRealSetting *setting = slider->setting;
    double value = 0;
    g_autofree char *number = jt_swap_decimal_marks(text);
    if (!jt_number_parse(number, &value) || value < setting->least || value > setting->most) {
        g_autofree char *message = g_strdup_printf(_("“%s” is not a number from %.10g to %.10g"),
                                                   text, setting->least, setting->most);
        jt_toast(slider->entry, message, FALSE);
        jt_setting_real(jt_form_get_analysis(slider->form), setting, &value, NULL);
        show_value(slider, value);
        return;
    }
    g_signal_handlers_block_matched(slider->range, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, slider);
    gtk_range_set_value(slider->range, position_of(slider, value));
    g_signal_handlers_unblock_matched(slider->range, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, slider);
    store(slider, value);
}

static void add_range(Slider *slider, GtkWidget *box, const JtFormSlider *spec, double value)
{
    GtkWidget *scale = jt_append(box, gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL,
                                                               position_of(slider, spec->from),
                                                               position_of(slider, spec->to),
                                                               spec->is_logarithmic ? 0.05 : 0.01));
    slider->range = GTK_RANGE(scale);
    gtk_range_set_value(slider->range, position_of(slider, value));
    gtk_widget_set_hexpand(scale, TRUE);
    jt_set_accessible_label(scale, spec->title);
    jt_set_focus_name(scale, "slider-%s", spec->setting->key);
    g_signal_connect_swapped(scale, "value-changed", G_CALLBACK(on_moved), slider);
    jt_on_drag_ends(box, g_cclosure_new_swap(G_CALLBACK(end_drag), slider, NULL));
}

void jt_form_add_slider(JtForm *form, const JtFormSlider *spec)
{
    double value = 0;
    jt_setting_real(jt_form_get_analysis(form), spec->setting, &value, NULL);
    Slider *slider = g_new(Slider, 1);
    *slider =
        (Slider){.form = form, .setting = spec->setting, .is_logarithmic = spec->is_logarithmic};
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    g_object_set_data_full(G_OBJECT(column), "slider", slider, (GDestroyNotify)free_slider);
    jt_set_tooltip(jt_append(column, jt_paragraph_new(spec->title, NULL)), spec->help);
    GtkWidget *line = jt_append(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    add_range(slider, line, spec, value);
    gtk_accessible_update_property(GTK_ACCESSIBLE(slider->range),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, spec->help, -1);
    slider->entry =
        jt_append(line, jt_name_entry_new(jt_form_get_session(form), spec->title, NULL));
    gtk_widget_remove_css_class(slider->entry, "name");
    g_object_set(slider->entry, "width-chars", 5, "max-width-chars", 5, "xalign", 1.0, "hexpand",
                 FALSE, "valign", GTK_ALIGN_CENTER, "placeholder-text", NULL, NULL);
    jt_set_focus_name(slider->entry, "entry-%s", spec->setting->key);
    g_signal_connect_swapped(slider->entry, "committed", G_CALLBACK(on_typed), slider);
    show_value(slider, value);
    jt_form_add_widget(form, column);
}
