#include "gui/alert.h"

#include "gui/dialog.h"
#include "gui/widgets.h"

struct _JtAlert {
    AdwWindow parent;
    GtkLabel *body;
    AdwBin *controls;
    GtkWidget *answers;
    gpointer data;
    GDestroyNotify free_data;
};

G_DEFINE_FINAL_TYPE(JtAlert, jt_alert, ADW_TYPE_WINDOW)

typedef struct {
    JtAlert *alert;
    JtAnswerFunc answered;
} Answer;

static void on_clicked(GtkButton *button, const Answer *answer)
{
    g_autoptr(JtAlert) self = g_object_ref(answer->alert);
    /* A button that is pressed by a key answers a moment later, when the alert may have closed. */
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    GtkWindow *window = gtk_window_get_transient_for(GTK_WINDOW(self));
    gtk_window_destroy(GTK_WINDOW(self));
    if (answer->answered != NULL)
        answer->answered(window, self->data);
}

static void free_answer(gpointer answer, GClosure *closure)
{
    g_free(answer);
}

GtkWidget *jt_alert_add_answer(JtAlert *self, const char *label, JtAnswerStyle style,
                               JtAnswerFunc answered)
{
    static const char *const classes[] = {[JT_ANSWER_PLAIN] = NULL,
                                          [JT_ANSWER_HARMFUL] = "destructive-action",
                                          [JT_ANSWER_SUGGESTED] = "suggested-action"};
    GtkWidget *button = jt_append(self->answers, gtk_button_new_with_mnemonic(label));
    jt_add_classes(button, classes[style]);
    Answer *answer = g_new(Answer, 1);
    *answer = (Answer){self, answered};
    g_signal_connect_data(button, "clicked", G_CALLBACK(on_clicked), answer, free_answer,
                          G_CONNECT_DEFAULT);
    if (style == JT_ANSWER_SUGGESTED || gtk_widget_get_prev_sibling(button) == NULL)
        gtk_window_set_default_widget(GTK_WINDOW(self), button);
    return button;
}

void jt_alert_set_controls(JtAlert *self, GtkWidget *controls)
{
    adw_bin_set_child(self->controls, controls);
    gtk_widget_set_visible(GTK_WIDGET(self->controls), TRUE);
}

void jt_alert_present(JtAlert *self, GtkWidget *parent)
{
    GtkWindow *window = GTK_WINDOW(self);
    if (parent != NULL)
        jt_dialog_attach(window, parent);
    else
        gtk_window_set_application(window, GTK_APPLICATION(g_application_get_default()));
    gtk_widget_grab_focus(gtk_window_get_default_widget(window));
    gtk_window_present(window);
}

static void jt_alert_finalize(GObject *object)
{
    JtAlert *self = JT_ALERT(object);
    if (self->free_data != NULL)
        self->free_data(self->data);
    G_OBJECT_CLASS(jt_alert_parent_class)->finalize(object);
}

static void jt_alert_class_init(JtAlertClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_alert_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, JT_RESOURCE("ui/alert.ui"));
    gtk_widget_class_bind_template_child(widget_class, JtAlert, body);
    gtk_widget_class_bind_template_child(widget_class, JtAlert, controls);
    gtk_widget_class_bind_template_child(widget_class, JtAlert, answers);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT_DIALOG);
}

static void jt_alert_init(JtAlert *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

JtAlert *jt_alert_new(const char *heading, const char *body, gpointer data,
                      GDestroyNotify free_data)
{
    JtAlert *self = g_object_new(JT_TYPE_ALERT, "title", heading, NULL);
    gtk_label_set_text(self->body, body);
    jt_set_accessible_description(GTK_WIDGET(self), body);
    self->data = data;
    self->free_data = free_data;
    return self;
}
