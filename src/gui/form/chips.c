#include "gui/form/form.h"

#include "gui/widgets.h"

static void attach_changes(GtkWidget *control, json_t *changes)
{
    g_object_set_data_full(G_OBJECT(control), "changes", changes, (GDestroyNotify)json_decref);
}

GtkWidget *jt_form_add_chips(JtForm *self, const char *name)
{
    GtkWidget *box = jt_wrap_box_new();
    gtk_widget_add_css_class(box, "choices");
    jt_set_focus_name(box, "%s", name);
    jt_form_add_widget(self, box);
    return box;
}

/* A chip shows the document. It changes only when the form is rebuilt. */
static void on_chip_clicked(GtkToggleButton *chip, JtForm *form)
{
    gtk_toggle_button_set_active(chip, !gtk_toggle_button_get_active(chip));
    jt_form_change(form, json_incref(g_object_get_data(G_OBJECT(chip), "changes")));
}

GtkWidget *jt_form_add_chip(JtForm *self, GtkWidget *box, const char *label, gboolean is_on,
                            json_t *changes)
{
    GtkWidget *chip =
        jt_append(box, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", jt_label_new(label, NULL),
                                    "active", is_on, NULL));
    gtk_widget_add_css_class(chip, "small");
    jt_set_accessible_label(chip, label);
    jt_set_focus_name(chip, "%s-%s", gtk_widget_get_name(box), label);
    attach_changes(chip, changes);
    g_signal_connect(chip, "clicked", G_CALLBACK(on_chip_clicked), self);
    return chip;
}

static void on_option_chosen(GtkDropDown *drop_down, GParamSpec *spec, JtForm *form)
{
    json_t *changes = json_array_get(g_object_get_data(G_OBJECT(drop_down), "changes"),
                                     gtk_drop_down_get_selected(drop_down));
    if (changes != NULL)
        jt_form_change(form, json_incref(changes));
}

void jt_form_add_options(JtForm *self, const char *title, const char *const *labels, guint selected,
                         json_t *changes)
{
    GtkWidget *drop_down = jt_drop_down_new(labels, selected, title);
    gtk_widget_set_size_request(drop_down, 150, -1);
    gtk_widget_add_css_class(jt_form_add_row(self, title, NULL, drop_down), "compact");
    jt_set_focus_name(drop_down, "options-%s", title);
    attach_changes(drop_down, json_incref(changes));
    g_signal_connect(drop_down, "notify::selected", G_CALLBACK(on_option_chosen), self);
}
