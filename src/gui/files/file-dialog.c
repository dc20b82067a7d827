#include "gui/files/file-dialog.h"

#include "base/decimal-mark.h"
#include "base/error.h"
#include "gui/alert.h"
#include "gui/preferences.h"

/* The task is made only once there is a file, since one that never returns is an error. */
typedef struct {
    GtkWindow *window;
    GAsyncReadyCallback done;
    gpointer data;
    GDestroyNotify free_data;
    gboolean offers_csv_forms;
} Question;

/* The key of the preference, and the name of the chooser's choice. */
static const char CSV_FORM[] = "csv-form";

JtSeparator jt_file_dialog_get_csv_form(void)
{
    g_autofree char *form = g_settings_get_string(jt_preferences(), CSV_FORM);
    return g_str_equal(form, "semicolons") ||
                   (g_str_equal(form, "locale") && jt_uses_decimal_comma())
               ? JT_SEPARATOR_SEMICOLON
               : JT_SEPARATOR_COMMA;
}

/* GTK 4.8 always shows the first option, whichever is set. */
static void offer_csv_forms(GtkFileChooser *chooser)
{
    const char *const forms[] = {"commas", "semicolons"};
    const char *const labels[] = {_("Commas, and decimal points"),
                                  _("Semicolons, and decimal commas")};
    const gsize first = jt_file_dialog_get_csv_form() == JT_SEPARATOR_SEMICOLON;
    gtk_file_chooser_add_choice(chooser, CSV_FORM, _("Form of CSV"),
                                (const char *[]){forms[first], forms[1 - first], NULL},
                                (const char *[]){labels[first], labels[1 - first], NULL});
    gtk_file_chooser_set_choice(chooser, CSV_FORM, forms[first]);
}

static void on_response(GtkFileChooser *chooser, int response, Question *question)
{
    GFile *file = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    const char *form = file != NULL && question->offers_csv_forms
                           ? gtk_file_chooser_get_choice(chooser, CSV_FORM)
                           : NULL;
    if (form != NULL)
        g_settings_set_string(jt_preferences(), CSV_FORM, form);
    if (file != NULL) {
        g_autoptr(GTask) task = g_task_new(question->window, NULL, question->done, NULL);
        g_task_set_task_data(task, question->data, question->free_data);
        g_task_return_pointer(task, file, g_object_unref);
    } else if (question->free_data != NULL) {
        question->free_data(question->data);
    }
    g_free(question);
    g_object_unref(chooser);
}

/* GTK would leave the chooser open, with nobody to hear its answer. */
static void on_window_closed(GtkNativeDialog *chooser)
{
    if (!gtk_native_dialog_get_visible(chooser))
        return;
    gtk_native_dialog_hide(chooser);
    g_signal_emit_by_name(chooser, "response", GTK_RESPONSE_CANCEL);
}

static void add_filters(GtkFileChooser *chooser, const JtFileRequest *request)
{
    g_autoptr(GtkFileFilter) own = gtk_file_filter_new();
    gtk_file_filter_set_name(own, request->type);
    gtk_file_filter_add_suffix(own, request->extension);
    gtk_file_chooser_add_filter(chooser, own);
    g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    gtk_file_chooser_add_filter(chooser, all);
}

void jt_file_dialog_ask(GtkWidget *widget, const JtFileRequest *request, GAsyncReadyCallback done,
                        gpointer data, GDestroyNotify free_data)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget));
    GtkFileChooserNative *native =
        gtk_file_chooser_native_new(request->title, window, request->action, NULL, NULL);
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(native);
    if (request->extension != NULL)
        add_filters(chooser, request);
    if (request->offers_csv_forms)
        offer_csv_forms(chooser);
    g_autoptr(GFile) folder = request->near != NULL ? g_file_get_parent(request->near) : NULL;
    if (folder != NULL)
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    if (request->name != NULL)
        gtk_file_chooser_set_current_name(chooser, request->name);

    Question *question = g_new(Question, 1);
    *question = (Question){window, done, data, free_data, request->offers_csv_forms};
    g_signal_connect(native, "response", G_CALLBACK(on_response), question);
    g_signal_connect_object(window, "unrealize", G_CALLBACK(on_window_closed), native,
                            G_CONNECT_SWAPPED);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(native), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(native));
}

GFile *jt_file_dialog_finish(GAsyncResult *task)
{
    return g_task_propagate_pointer(G_TASK(task), NULL);
}

void jt_show_error(GtkWindow *window, const char *heading, const GError *error)
{
    JtAlert *alert = jt_alert_new(heading, error->message, NULL, NULL);
    jt_alert_add_answer(alert, _("_Close"), JT_ANSWER_PLAIN, NULL);
    jt_alert_present(alert, GTK_WIDGET(window));
}
