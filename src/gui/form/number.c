/* A row with a spin button for a number. GTK's own text for it has a fixed number of decimals and
 * is read back whenever the focus leaves, so the text is ours: it is the document's value in full,
 * and only a step or another text changes that. */
#include "gui/form/form.h"

#include "base/decimal-mark.h"
#include "base/number.h"
#include "base/text.h"
#include "gui/widgets.h"

enum {
    SHORT_CHARACTERS = 4,
    LONG_CHARACTERS = 8,
    MOST_CHARACTERS = 24, /* of the longest double */
};

typedef struct {
    JtForm *form;
    const JtSetting *setting;
    char *table; /* whose weight it is, or NULL */
    GtkSpinButton *spin;
    char *text;
    gboolean is_typing;
} Number;

static void free_number(Number *number)
{
    g_free(number->table);
    g_free(number->text);
    g_free(number);
}

static char *format_value(const JtSetting *setting, double value)
{
    return setting->type == JT_SETTING_WHOLE ? g_strdup_printf("%.0f", value)
                                             : jt_number_to_edit(value);
}

gboolean jt_form_parse_number(GtkWidget *control, const JtSetting *setting, const char *text,
                              double *value)
{
    g_autofree char *stored = jt_swap_decimal_marks(text);
    const gboolean is_whole = setting->type == JT_SETTING_WHOLE;
    if (jt_number_parse(stored, value) && *value >= setting->least && *value <= setting->most &&
        (!is_whole || *value == floor(*value)))
        return TRUE;
    g_autofree char *message =
        is_whole ? g_strdup_printf(_("“%s” is not a whole number from %.0f to %.0f"), text,
                                   setting->least, setting->most)
                 : g_strdup_printf(_("“%s” is not a number from %.10g to %.10g"), text,
                                   setting->least, setting->most);
    jt_toast(control, message, FALSE);
    return FALSE;
}

char *jt_form_format_number(const JtSetting *setting, const json_t *value)
{
    if (value == NULL || jt_setting_allows(setting, value))
        return format_value(setting, value != NULL ? json_number_value(value) : setting->fallback);
    g_autoptr(GString) json = g_string_new(NULL);
    jt_json_append(json, value);
    g_autofree char *text = jt_swap_decimal_marks(json->str);
    return jt_text_shorten(text, MOST_CHARACTERS);
}

static gboolean show_text(Number *number)
{
    GtkEditable *editable = GTK_EDITABLE(number->spin);
    const int least = number->setting->fallback >= 100 ? LONG_CHARACTERS : SHORT_CHARACTERS;
    const int width = MAX(least, (int)g_utf8_strlen(number->text, -1));
    gtk_editable_set_width_chars(editable, width);
    gtk_editable_set_max_width_chars(editable, MAX(width, LONG_CHARACTERS));
    if (!g_str_equal(gtk_editable_get_text(editable), number->text))
        gtk_editable_set_text(editable, number->text);
    return TRUE;
}

static void store(Number *number, double value)
{
    g_free(number->text);
    number->text = format_value(number->setting, value);
    show_text(number);
    jt_set_class(GTK_WIDGET(number->spin), "error", FALSE);
    json_t *stored = jt_json_number(value);
    if (number->table != NULL) {
        const json_t *old = jt_form_get_value(number->form, number->setting);
        json_t *weights = json_is_object(old) ? json_deep_copy(old) : json_object();
        json_object_set_new(weights, number->table, stored);
        stored = weights;
    }
    jt_form_change_quietly(number->form, json_pack("{s:o}", number->setting->key, stored));
}

static int read_text(Number *number, double *position)
{
    GtkAdjustment *adjustment = gtk_spin_button_get_adjustment(number->spin);
    g_autofree char *typed = g_strdup(gtk_editable_get_text(GTK_EDITABLE(number->spin)));
    double value = 0;
    if (!g_str_equal(typed, number->text) &&
        jt_form_parse_number(GTK_WIDGET(number->spin), number->setting, typed, &value)) {
        number->is_typing = TRUE;
        gtk_adjustment_set_value(adjustment, value);
        number->is_typing = FALSE;
        store(number, value);
    }
    *position = gtk_adjustment_get_value(adjustment);
    return TRUE;
}

/* Three steps of 0.1 make 0.3, and not 0.30000000000000004. */
static void on_stepped(Number *number, GtkAdjustment *adjustment)
{
    char digits[JT_NUMBER_SIZE];
    const double value = gtk_adjustment_get_value(adjustment);
    if (!number->is_typing)
        store(number,
              number->setting->type == JT_SETTING_WHOLE
                  ? value
                  : g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.12g", value), NULL));
}

static GtkWidget *new_spin(JtForm *form, const JtSetting *setting, const char *table,
                           const json_t *value)
{
    const gboolean is_valid = jt_setting_allows(setting, value);
    const double step = setting->step > 0 ? setting->step : 1;
    GtkAdjustment *adjustment =
        gtk_adjustment_new(is_valid ? json_number_value(value) : setting->fallback, setting->least,
                           setting->most, step, 10 * step, 0);
    GtkWidget *spin = gtk_spin_button_new(adjustment, step, 0);
    Number *number = g_new(Number, 1);
    *number = (Number){form,
                       setting,
                       g_strdup(table),
                       GTK_SPIN_BUTTON(spin),
                       jt_form_format_number(setting, value),
                       FALSE};
    g_object_set_data_full(G_OBJECT(spin), "number", number, (GDestroyNotify)free_number);
    show_text(number);
    jt_set_class(spin, "error", value != NULL && !is_valid);
    jt_set_focus_name(spin, "%s-%s", setting->key, table != NULL ? table : "");
    g_signal_connect_swapped(spin, "output", G_CALLBACK(show_text), number);
    g_signal_connect_swapped(spin, "input", G_CALLBACK(read_text), number);
    g_signal_connect_swapped(adjustment, "value-changed", G_CALLBACK(on_stepped), number);
    g_signal_connect_object(jt_form_get_session(form), "flush", G_CALLBACK(gtk_spin_button_update),
                            spin, G_CONNECT_SWAPPED);
    return spin;
}

void jt_form_add_number(JtForm *self, const JtSetting *setting)
{
    jt_form_add_row(self, _(setting->title), jt_form_get_help(setting),
                    new_spin(self, setting, NULL, jt_form_get_value(self, setting)));
}

void jt_form_add_weight(JtForm *self, const JtSetting *setting, const char *table)
{
    jt_form_add_row(
        self, table, NULL,
        new_spin(self, setting, table, json_object_get(jt_form_get_value(self, setting), table)));
}
