#include "gui/files/exports.h"

#include "analysis/run.h"
#include "base/file.h"
#include "export/csv.h"
#include "export/folder.h"
#include "gui/files/file-dialog.h"
#include "gui/widgets.h"

/* One of `frame`, `plot`, `document` and `result` is set. With `results`, the document is a report.
 */
typedef struct {
    JtFrame *frame;
    JtPlot *plot;
    JtImageFormat format;
    JtDocument *document;
    guint sheet;
    GPtrArray *results;
    GArray *is_due; /* of gboolean, by analysis */
    char *title;
    JtReportFormat report;
    JtResult *result;
    GFile *file;
    JtSeparator separator;
} Export;

static void clear_export(Export *export)
{
    g_clear_pointer(&export->frame, jt_frame_unref);
    g_clear_pointer(&export->plot, jt_plot_unref);
    g_clear_pointer(&export->document, jt_document_unref);
    g_clear_pointer(&export->result, jt_result_unref);
    g_clear_pointer(&export->results, g_ptr_array_unref);
    g_clear_pointer(&export->is_due, g_array_unref);
    g_free(export->title);
    g_clear_object(&export->file);
}

static void release_export(Export *export)
{
    g_atomic_rc_box_release_full(export, (GDestroyNotify)clear_export);
}

/* An analysis that was still being computed in the window is run here, rather than left out. */
static void complete_results(const Export *export)
{
    g_autoptr(JtRun) run = jt_run_new(export->document, NULL);
    for (guint i = 0; i < export->results->len; i++) {
        if (export->results->pdata[i] == NULL && g_array_index(export->is_due, gboolean, i))
            export->results->pdata[i] = jt_run_analysis(run, i);
    }
}

/* A name that ends in another format's extension asks for that format. */
static gboolean write_export(const Export *export, GError **error)
{
    const char *path = g_file_peek_path(export->file);
    if (path == NULL)
        return JT_REFUSE(error, _("Files can be written only to folders on this computer."));
    if (export->plot != NULL)
        return jt_image_save(export->plot,
                             jt_file_find_extension(path, JT_IMAGE_EXTENSIONS, export->format),
                             path, error);
    if (export->results != NULL) {
        complete_results(export);
        g_autoptr(GArray) pieces =
            jt_report_compose(export->document, export->title, export->results);
        return jt_report_save(pieces,
                              jt_file_find_extension(path, JT_REPORT_EXTENSIONS, export->report),
                              path, error);
    }
    if (export->result != NULL) {
        g_autoptr(JtFolder) folder = jt_folder_open(path, JT_IMAGE_SVG, export->separator, error);
        return folder != NULL && jt_folder_add(folder, export->result, error);
    }
    JtCsvTable table = {.frame = export->frame, .separator = export->separator};
    if (export->frame == NULL) {
        table.document = export->document;
        table.sheet = jt_document_sheet(export->document, export->sheet);
    }
    return jt_csv_save(&table, path, error);
}

static void work(GTask *task, gpointer window, gpointer export, GCancellable *cancellable)
{
    GError *error = NULL;
    if (write_export(export, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_written(GObject *source, GAsyncResult *task, gpointer data)
{
    g_autoptr(GtkWidget) window = data;
    const Export *export = g_task_get_task_data(G_TASK(task));
    g_autoptr(GError) error = NULL;
    g_autofree char *shown = jt_file_display_name(export->file);
    g_autofree char *message = g_strdup_printf(_("Exported to “%s”"), shown);
    if (!g_task_propagate_boolean(G_TASK(task), &error))
        jt_show_error(gtk_widget_get_visible(window) ? GTK_WINDOW(window) : NULL,
                      _("Could Not Export"), error);
    else if (gtk_widget_get_visible(window))
        jt_toast(window, message, FALSE);
    g_application_release(g_application_get_default());
}

static void on_file_chosen(GObject *window, GAsyncResult *question, gpointer unused)
{
    Export *export = g_task_get_task_data(G_TASK(question));
    export->file = jt_file_dialog_finish(question);
    export->separator = jt_file_dialog_get_csv_form();
    g_application_hold(g_application_get_default());
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_written, g_object_ref(window));
    g_task_set_task_data(task, g_atomic_rc_box_acquire(export), (GDestroyNotify)release_export);
    g_task_run_in_thread(task, work);
}

static void ask(GtkWidget *widget, JtSession *session, JtFileRequest request, const Export *export)
{
    request.near = jt_session_get_file(session);
    jt_file_dialog_ask(widget, &request, on_file_chosen,
                       (Export *)g_atomic_rc_box_dup(sizeof *export, export),
                       (GDestroyNotify)release_export);
}

static char *name_for(JtSession *session, const char *key, const char *extension)
{
    const JtDocument *document = jt_session_get_document(session);
    return jt_folder_file_name(*document->title != '\0' ? document->title : _("model"), key,
                               extension);
}

static void ask_for_csv(GtkWidget *widget, JtSession *session, const char *key,
                        const Export *export)
{
    g_autofree char *name = name_for(session, key, "csv");
    ask(widget, session,
        (JtFileRequest){GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Table"), name, .type = "CSV",
                        .extension = "csv", .offers_csv_forms = TRUE},
        export);
}

void jt_export_frame(GtkWidget *widget, JtSession *session, const JtFrame *frame)
{
    ask_for_csv(widget, session, frame->key, &(Export){.frame = jt_frame_ref(frame)});
}

void jt_export_selected_sheet(GtkWidget *widget, JtSession *session)
{
    jt_session_flush(session);
    ask_for_csv(widget, session, jt_session_get_selected_name(session),
                &(Export){.document = jt_document_ref(jt_session_get_document(session)),
                          .sheet = jt_session_get_selection(session).position});
}

void jt_export_plot(GtkWidget *widget, JtSession *session, const JtPlot *plot, JtImageFormat format)
{
    const char *extension = JT_IMAGE_EXTENSIONS[format];
    g_autofree char *name = name_for(session, plot->key, extension);
    g_autofree char *type = g_ascii_strup(extension, -1);
    ask(widget, session,
        (JtFileRequest){GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Plot"), name, .type = type,
                        .extension = extension},
        &(Export){.plot = jt_plot_ref(plot), .format = format});
}

void jt_export_result(GtkWidget *widget, JtSession *session, const JtResult *result)
{
    ask(widget, session,
        (JtFileRequest){.action = GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                        .title = _("Export All Tables and Plots"),
                        .offers_csv_forms = TRUE},
        &(Export){.result = jt_result_ref(result)});
}

void jt_export_report(GtkWidget *widget, JtRunner *runner, const char *title, JtReportFormat format)
{
    JtSession *session = jt_runner_get_session(runner);
    jt_session_flush(session);
    const JtDocument *document = jt_session_get_document(session);
    const Export export = {.document = jt_document_ref(document),
                           .results =
                               g_ptr_array_new_with_free_func((GDestroyNotify)jt_result_unref),
                           .is_due = g_array_new(FALSE, FALSE, sizeof(gboolean)),
                           .title = g_strdup(title),
                           .report = format};
    for (guint i = 0; i < document->analyses->len; i++) {
        const JtOutcome outcome = jt_runner_get_outcome(runner, (int)i);
        const gboolean is_done = outcome.latest != NULL && !outcome.is_outdated &&
                                 !outcome.is_pending && (!outcome.waits || outcome.progress >= 1);
        g_ptr_array_add(export.results, is_done ? jt_result_ref(outcome.latest) : NULL);
        g_array_append_vals(export.is_due, &(gboolean){!outcome.waits}, 1);
    }
    const char *extension = JT_REPORT_EXTENSIONS[format];
    g_autofree char *name = name_for(session, _("report"), extension);
    g_autofree char *type = g_ascii_strup(extension, -1);
    ask(widget, session,
        (JtFileRequest){GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Report"), name, .type = type,
                        .extension = extension},
        &export);
}

GMenu *jt_export_plot_menu_new(const JtPlot *plot, const char *action)
{
    static const char *const labels[] = {[JT_IMAGE_SVG] = N_("Export as SVG…"),
                                         [JT_IMAGE_PDF] = N_("Export as PDF…"),
                                         [JT_IMAGE_PNG] = N_("Export as PNG…")};
    GMenu *menu = g_menu_new();
    for (guint format = 0; format < G_N_ELEMENTS(labels); format++)
        jt_menu_append(menu, _(labels[format]), action, g_variant_new("(su)", plot->key, format));
    return menu;
}

GMenu *jt_export_menu_new(JtRunner *runner)
{
    JtSession *session = jt_runner_get_session(runner);
    const JtResult *result = jt_runner_get_current(runner, jt_session_get_analysis(session));
    g_autoptr(GMenu) tables = g_menu_new();
    g_autoptr(GMenu) plots = g_menu_new();
    if (jt_session_get_selection(session).kind == JT_ITEM_SHEET)
        jt_menu_append(tables, jt_session_get_selected_name(session), "win.export-table", NULL);
    for (guint i = 0; result != NULL && i < result->blocks->len; i++) {
        const JtBlock *block = jt_result_block(result, i);
        if (block->plot != NULL) {
            g_autoptr(GMenu) formats = jt_export_plot_menu_new(block->plot, "win.export-plot");
            g_menu_append_submenu(plots, block->plot->title, G_MENU_MODEL(formats));
        } else if (jt_frame_count_rows(block->frame) > 0) {
            jt_menu_append(tables, block->frame->title, "win.export-frame",
                           g_variant_new_string(block->frame->key));
        }
    }
    GMenu *menu = g_menu_new();
    jt_menu_append(menu, _("Report as HTML…"), "win.export-report",
                   g_variant_new_uint32(JT_REPORT_HTML));
    jt_menu_append(menu, _("Report as PDF…"), "win.export-report",
                   g_variant_new_uint32(JT_REPORT_PDF));
    g_menu_append(menu, _("Whole Result to a Folder…"), "win.export-all");
    g_menu_append_section(menu, _("Plots"), G_MENU_MODEL(plots));
    g_menu_append_section(menu, _("Tables as CSV"), G_MENU_MODEL(tables));
    return menu;
}
