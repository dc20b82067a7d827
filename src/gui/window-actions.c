#include "gui/window.h"

#include "analysis/run.h"
#include "document/edit.h"
#include "gui/board/ordering.h"
#include "gui/edit/table-dialog.h"
#include "gui/files/exports.h"
#include "gui/widgets.h"

static const JtResult *current_result(JtWindow *self)
{
    JtSession *session = jt_window_get_session(self);
    return session != NULL
               ? jt_runner_get_current(jt_window_get_runner(self), jt_session_get_analysis(session))
               : NULL;
}

/* Commits what is being typed, so that a command sees it. */
static JtSession *settled_session(JtWindow *self)
{
    jt_session_flush(jt_window_get_session(self));
    return jt_window_get_session(self);
}

static void on_undo(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_session_undo(jt_window_get_session(window));
}

static void on_redo(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_session_redo(jt_window_get_session(window));
}

static void on_select(GSimpleAction *action, GVariant *target, gpointer window)
{
    guint kind = 0;
    guint position = 0;
    g_variant_get(target, "(uu)", &kind, &position);
    jt_session_select(jt_window_get_session(window),
                      (JtItem){(JtItemKind)MIN(kind, JT_ITEM_ANALYSIS), position});
}

/* Steps through the sidebar's items, as one list that closes into a ring. */
static void on_step(GSimpleAction *action, GVariant *unused, gpointer window)
{
    JtSession *session = jt_window_get_session(window);
    const guint n_sheets = jt_session_get_document(session)->sheets->len;
    const guint n_pages = jt_session_has_board(session) ? 2 : 1;
    const guint n = n_pages + n_sheets + jt_session_get_document(session)->analyses->len;
    const JtItem item = jt_session_get_selection(session);
    const guint first[] = {[JT_ITEM_MODEL] = 0,
                           [JT_ITEM_VARIABLES] = n_pages - 1,
                           [JT_ITEM_SHEET] = n_pages,
                           [JT_ITEM_ANALYSIS] = n_pages + n_sheets};
    const guint next = (first[item.kind] + item.position +
                        (g_str_equal(g_action_get_name(G_ACTION(action)), "next") ? 1 : n - 1)) %
                       n;
    JtItemKind kind = JT_ITEM_ANALYSIS;
    while (next < first[kind])
        kind--;
    jt_session_select(session, (JtItem){kind, next - first[kind]});
    gtk_widget_activate_action(window, "win.focus-editor", NULL);
}

static void on_add_table(GSimpleAction *action, GVariant *unused, gpointer window)
{
    JtSession *session = settled_session(window);
    if (jt_session_get_document(session)->variables->len > 0) {
        jt_table_dialog_present(window, jt_window_get_runner(window));
        return;
    }
    jt_session_select(session, (JtItem){JT_ITEM_VARIABLES, 0});
    jt_toast(window, _("A table needs variables. Add one first."), FALSE);
}

static void add_analysis(JtSession *session, const json_t *analysis)
{
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    jt_edit_add_analysis(draft, analysis);
    jt_session_commit(session, draft, _("Add Analysis"),
                      &(JtItem){JT_ITEM_ANALYSIS, draft->analyses->len - 1});
}

/* The selected table of counts, or the one that the shown analysis reads, or else the first. */
static const char *find_counts(JtSession *session)
{
    const JtDocument *document = jt_session_get_document(session);
    const JtItem item = jt_session_get_selection(session);
    if (item.kind == JT_ITEM_SHEET &&
        jt_document_sheet(document, item.position)->kind == JT_SHEET_COUNTS)
        return jt_document_sheet(document, item.position)->name;
    const int shown = jt_session_get_analysis(session);
    const char *name = shown < 0 ? NULL
                                 : json_string_value(json_object_get(
                                       jt_document_analysis(document, (guint)shown), "counts"));
    for (guint i = 0; i < document->sheets->len && name == NULL; i++) {
        if (jt_document_sheet(document, i)->kind == JT_SHEET_COUNTS)
            name = jt_document_sheet(document, i)->name;
    }
    return name;
}

static void on_add_analysis(GSimpleAction *action, GVariant *kind_name, gpointer window)
{
    JtSession *session = settled_session(window);
    const JtKind *kind = jt_kind_named(g_variant_get_string(kind_name, NULL));
    if (kind == NULL)
        return;
    g_autoptr(json_t) analysis =
        jt_kind_new_analysis(kind, jt_session_get_document(session), find_counts(session));
    add_analysis(session, analysis);
}

static void on_add_bundle(GSimpleAction *action, GVariant *kind_name, gpointer window)
{
    const JtKind *kind = jt_kind_named(g_variant_get_string(kind_name, NULL));
    if (kind == NULL || kind->bundle == NULL)
        return;
    JtSession *session = settled_session(window);
    const char *counts = find_counts(session);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    g_autoptr(JtRun) run = jt_run_new(jt_session_get_document(session), NULL);
    JtShape shape = {0};
    if (counts == NULL || !jt_run_shape(run, counts, &shape, NULL) ||
        jt_set_size(jt_signature_variables(shape.signature)) < 2) {
        jt_toast(window, _("That needs a table of counts of two or more variables"), FALSE);
        return;
    }
    kind->bundle->add(draft, counts, jt_signature_variables(shape.signature));
    jt_session_commit(session, draft, _("Add Analyses"),
                      &(JtItem){JT_ITEM_ANALYSIS, draft->analyses->len - 1});
}

static gboolean agree_on(const json_t *first, const json_t *second, const char *key)
{
    return json_object_get(first, key) == json_object_get(second, key) ||
           json_equal(json_object_get(first, key), json_object_get(second, key));
}

/* Goes to the analysis that the result suggests, and adds it unless the document has it. */
static void on_sequel(GSimpleAction *action, GVariant *unused, gpointer window)
{
    g_autoptr(json_t) sequel = json_deep_copy(current_result(window)->sequel);
    const char *label = current_result(window)->sequel_label;
    JtSession *session = settled_session(window);
    if (label != NULL) {
        g_autoptr(JtDocument) draft = jt_session_draft(session);
        const char *key = NULL;
        json_t *value = NULL;
        json_object_foreach (sequel, key, value)
            jt_edit_set_setting(draft, (guint)jt_session_get_analysis(session), key,
                                json_is_null(value) ? NULL : json_incref(value));
        jt_session_commit(session, draft, label, NULL);
        return;
    }
    const JtDocument *document = jt_session_get_document(session);
    for (guint i = 0; i < document->analyses->len; i++) {
        const json_t *analysis = jt_document_analysis(document, i);
        if (agree_on(analysis, sequel, "kind") && agree_on(analysis, sequel, "tables") &&
            agree_on(analysis, sequel, "reading")) {
            jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, i});
            return;
        }
    }
    add_analysis(session, sequel);
}

static void on_build_order(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_session_sketch(jt_window_get_session(window), &(JtAgenda){0}, _("Build Order of Updates"));
    gtk_widget_activate_action(window, "win.focus-editor", NULL);
}

static void on_end_phase(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_ordering_end_phase(jt_window_get_session(window));
}

/* What has not been chosen becomes automatic, which between buildings is everything. */
static void on_finish_order(GSimpleAction *action, GVariant *unused, gpointer window)
{
    JtSession *session = jt_window_get_session(window);
    const JtAgenda *sketch = jt_session_get_sketch(session);
    const JtAgenda agenda = sketch != NULL ? *sketch : (JtAgenda){0};
    jt_ordering_store(session, &agenda);
}

static void on_cancel_order(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_session_give_up_sketch(jt_window_get_session(window));
}

static void on_run(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_runner_start(jt_window_get_runner(window),
                    (guint)jt_session_get_analysis(settled_session(window)));
}

static void on_cancel(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_runner_cancel(jt_window_get_runner(window),
                     (guint)jt_session_get_analysis(jt_window_get_session(window)));
}

static void on_duplicate(GSimpleAction *action, GVariant *unused, gpointer window)
{
    JtSession *session = settled_session(window);
    const JtItem item = jt_session_get_selection(session);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    if (item.kind == JT_ITEM_SHEET)
        jt_edit_duplicate_sheet(draft, item.position);
    else
        jt_edit_add_analysis(draft, jt_document_analysis(draft, item.position));
    jt_session_commit(session, draft, _("Duplicate"), &(JtItem){item.kind, G_MAXUINT});
}

static void on_remove(GSimpleAction *action, GVariant *unused, gpointer window)
{
    JtSession *session = settled_session(window);
    g_autofree char *message =
        g_strdup_printf(_("Removed “%s”"), jt_session_get_selected_name(session));
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    jt_edit_remove_item(draft, jt_session_get_selected_name(session));
    jt_session_commit(session, draft, _("Remove"), NULL);
    jt_toast(window, message, TRUE);
}

static void on_export_table(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_export_selected_sheet(window, jt_window_get_session(window));
}

static void on_export_frame(GSimpleAction *action, GVariant *key, gpointer window)
{
    const JtFrame *frame =
        jt_result_find_frame(current_result(window), g_variant_get_string(key, NULL));
    if (frame != NULL)
        jt_export_frame(window, jt_window_get_session(window), frame);
}

static void on_export_plot(GSimpleAction *action, GVariant *target, gpointer window)
{
    const JtResult *result = current_result(window);
    const char *key = NULL;
    guint format = 0;
    g_variant_get(target, "(&su)", &key, &format);
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtPlot *plot = jt_result_block(result, i)->plot;
        if (plot != NULL && g_str_equal(plot->key, key))
            jt_export_plot(window, jt_window_get_session(window), plot,
                           (JtImageFormat)MIN(format, JT_IMAGE_PNG));
    }
}

static void on_export_all(GSimpleAction *action, GVariant *unused, gpointer window)
{
    jt_export_result(window, jt_window_get_session(window), current_result(window));
}

static void on_export_report(GSimpleAction *action, GVariant *format, gpointer window)
{
    g_autofree char *title = jt_window_describe_document(window);
    jt_export_report(window, jt_window_get_runner(window), title,
                     (JtReportFormat)MIN(g_variant_get_uint32(format), JT_REPORT_PDF));
}

void jt_window_add_edit_actions(JtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "undo", .activate = on_undo},
        {.name = "redo", .activate = on_redo},
        {.name = "select", .activate = on_select, .parameter_type = "(uu)"},
        {.name = "next", .activate = on_step},
        {.name = "previous", .activate = on_step},
        {.name = "add-table", .activate = on_add_table},
        {.name = "add-analysis", .activate = on_add_analysis, .parameter_type = "s"},
        {.name = "add-bundle", .activate = on_add_bundle, .parameter_type = "s"},
        {.name = "sequel", .activate = on_sequel},
        {.name = "build-order", .activate = on_build_order},
        {.name = "end-phase", .activate = on_end_phase},
        {.name = "finish-order", .activate = on_finish_order},
        {.name = "cancel-order", .activate = on_cancel_order},
        {.name = "run", .activate = on_run},
        {.name = "cancel", .activate = on_cancel},
        {.name = "duplicate", .activate = on_duplicate},
        {.name = "remove", .activate = on_remove},
        {.name = "export-table", .activate = on_export_table},
        {.name = "export-frame", .activate = on_export_frame, .parameter_type = "s"},
        {.name = "export-plot", .activate = on_export_plot, .parameter_type = "(su)"},
        {.name = "export-report", .activate = on_export_report, .parameter_type = "u"},
        {.name = "export-all", .activate = on_export_all},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}

static void enable(JtWindow *self, const char *names, gboolean is_enabled)
{
    g_auto(GStrv) list = g_strsplit(names, " ", -1);
    for (guint i = 0; list[i] != NULL; i++)
        g_simple_action_set_enabled(
            G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), list[i])), is_enabled);
}

void jt_window_update_actions(JtWindow *self)
{
    JtSession *session = jt_window_get_session(self);
    const JtItemKind kind =
        session != NULL ? jt_session_get_selection(session).kind : JT_ITEM_VARIABLES;
    enable(self, "home save save-as select next previous add-table add-analysis add-bundle",
           session != NULL);
    enable(self, "export-report present build-order finish-order", session != NULL);
    enable(self, "end-phase cancel-order",
           session != NULL && jt_session_get_sketch(session) != NULL);
    enable(self, "undo", session != NULL && jt_session_get_undo_label(session) != NULL);
    enable(self, "redo", session != NULL && jt_session_get_redo_label(session) != NULL);
    enable(self, "duplicate remove", kind == JT_ITEM_SHEET || kind == JT_ITEM_ANALYSIS);
    const JtOutcome outcome =
        session != NULL
            ? jt_runner_get_outcome(jt_window_get_runner(self), jt_session_get_analysis(session))
            : (JtOutcome){0};
    enable(self, "run", outcome.waits && !outcome.is_pending);
    enable(self, "cancel", outcome.waits && outcome.is_pending);
    enable(self, "sequel", current_result(self) != NULL && current_result(self)->sequel != NULL);
    enable(self, "export-table", kind == JT_ITEM_SHEET);
    enable(self, "export-frame export-plot export-all", current_result(self) != NULL);
}
