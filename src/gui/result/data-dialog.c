#include "gui/result/data-dialog.h"

#include "export/plot-table.h"
#include "gui/dialog.h"
#include "gui/files/exports.h"
#include "gui/grid/grid.h"
#include "gui/widgets.h"

#define JT_TYPE_DATA_DIALOG (jt_data_dialog_get_type())
G_DECLARE_FINAL_TYPE(JtDataDialog, jt_data_dialog, JT, DATA_DIALOG, AdwWindow)

struct _JtDataDialog {
    AdwWindow parent;
    JtSession *session;
    JtFrame *frame;
    JtGrid *grid;
    AdwToastOverlay *toasts;
};

G_DEFINE_FINAL_TYPE(JtDataDialog, jt_data_dialog, ADW_TYPE_WINDOW)

static void copy(GtkWidget *widget, const char *action, GVariant *unused)
{
    jt_grid_copy_table(JT_DATA_DIALOG(widget)->grid);
}

static void export(GtkWidget *widget, const char *action, GVariant *unused)
{
    jt_export_frame(widget, JT_DATA_DIALOG(widget)->session, JT_DATA_DIALOG(widget)->frame);
}

static void show_toast(GtkWidget *widget, const char *action, GVariant *target)
{
    const char *text = NULL;
    g_variant_get_child(target, 0, "&s", &text);
    g_autofree char *markup = g_markup_escape_text(text, -1);
    adw_toast_overlay_add_toast(JT_DATA_DIALOG(widget)->toasts, adw_toast_new(markup));
}

static void jt_data_dialog_finalize(GObject *object)
{
    g_object_unref(JT_DATA_DIALOG(object)->session);
    jt_frame_unref(JT_DATA_DIALOG(object)->frame);
    G_OBJECT_CLASS(jt_data_dialog_parent_class)->finalize(object);
}

static void jt_data_dialog_class_init(JtDataDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_data_dialog_finalize;
    gtk_widget_class_install_action(widget_class, "data.copy", NULL, copy);
    gtk_widget_class_install_action(widget_class, "data.export", NULL, export);
    gtk_widget_class_install_action(widget_class, "win.toast", "(sb)", show_toast);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void jt_data_dialog_init(JtDataDialog *self)
{
    g_object_set(self, "modal", TRUE, "default-width", 760, "default-height", 640, NULL);
    self->toasts = ADW_TOAST_OVERLAY(adw_toast_overlay_new());
    adw_window_set_content(ADW_WINDOW(self), GTK_WIDGET(self->toasts));
}

void jt_data_dialog_present_table(GtkWidget *parent, JtSession *session, const JtFrame *frame,
                                  JtGridModel *model)
{
    JtDataDialog *self = g_object_new(JT_TYPE_DATA_DIALOG, "title", frame->title, NULL);
    jt_dialog_attach(GTK_WINDOW(self), parent);
    self->session = g_object_ref(session);
    self->frame = jt_frame_ref(frame);
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    AdwHeaderBar *header = ADW_HEADER_BAR(jt_append(content, adw_header_bar_new()));
    adw_header_bar_pack_start(
        header, jt_icon_button_new("edit-copy-symbolic", _("Copy Table"), "data.copy", NULL));
    adw_header_bar_pack_start(header, jt_icon_button_new("document-save-symbolic",
                                                         _("Export as CSV"), "data.export", NULL));
    GtkWidget *page = jt_append(content, gtk_box_new(GTK_ORIENTATION_VERTICAL, 12));
    gtk_widget_add_css_class(page, "pane");
    if (frame->caption != NULL)
        jt_append(page, jt_paragraph_new(frame->caption, "dim-label"));
    jt_append(page, jt_grid_new_framed(&self->grid, frame->title, -1));
    jt_grid_set_model(self->grid, model);
    adw_toast_overlay_set_child(self->toasts, content);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(GTK_WIDGET(self->grid));
}

void jt_data_dialog_present(GtkWidget *parent, JtSession *session, const JtPlot *plot)
{
    g_autoptr(JtFrame) frame = jt_plot_to_frame(plot);
    frame->caption = g_strdup(plot->description);
    jt_data_dialog_present_table(parent, session, frame, jt_grid_model_for_frame(frame));
}
