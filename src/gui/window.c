#include "gui/window.h"

#include "base/file.h"
#include "gui/board/board.h"
#include "gui/dialog.h"
#include "gui/edit/editor.h"
#include "gui/files/autosave.h"
#include "gui/files/exports.h"
#include "gui/files/opening.h"
#include "gui/files/saving.h"
#include "gui/fold.h"
#include "gui/help/help-window.h"
#include "gui/help/topics.h"
#include "gui/notes-panel.h"
#include "gui/preferences.h"
#include "gui/result/result-view.h"
#include "gui/sidebar.h"
#include "gui/start-page.h"
#include "gui/widgets.h"
#include "gui/zoom.h"

enum {
    LEAST_PANE_WIDTH = 340,
};

struct _JtWindow {
    AdwApplicationWindow parent;
    AdwWindowTitle *title;
    GtkWidget *home;
    GtkWidget *document_tools;
    GtkWidget *history_tools;
    GtkWidget *undo;
    GtkWidget *redo;
    GtkToggleButton *unfold;
    GtkToggleButton *notes;
    GtkMenuButton *export;
    AdwToastOverlay *toasts;
    GtkStack *pages;
    AdwBin *workspace;
    JtFold *fold;
    GtkPaned *panes; /* the sidebar, beside the editor and the result */
    GtkStack *editors;
    GtkWidget *result;
    gboolean showed_notes; /* before the sidebar folded */
    gboolean is_presenting;
    int divider; /* between the editor and the result before that, or -1 if it was never dragged */
    AdwToast *toast;
    JtRunner *runner;
    JtAutosave *autosave;
};

G_DEFINE_FINAL_TYPE(JtWindow, jt_window, ADW_TYPE_APPLICATION_WINDOW)

static const char *const EDITOR_NAMES[] = {[JT_ITEM_MODEL] = "board",
                                           [JT_ITEM_VARIABLES] = "variables",
                                           [JT_ITEM_SHEET] = "table",
                                           [JT_ITEM_ANALYSIS] = "analysis"};

JtSession *jt_window_get_session(JtWindow *self)
{
    return self->runner != NULL ? jt_runner_get_session(self->runner) : NULL;
}

JtRunner *jt_window_get_runner(JtWindow *self)
{
    return self->runner;
}

static char *describe_file(JtSession *session)
{
    GFile *file = jt_session_get_file(session);
    return file != NULL ? jt_file_display_name(file) : NULL;
}

char *jt_window_describe_document(JtWindow *self)
{
    JtSession *session = jt_window_get_session(self);
    return jt_name_document(jt_session_get_document(session)->title, jt_session_get_file(session));
}

static void describe_step(GtkWidget *button, const char *verb, const char *label)
{
    g_autofree char *tooltip =
        label != NULL ? g_strdup_printf("%s: %s", verb, label) : g_strdup(verb);
    jt_set_tooltip(button, tooltip);
}

static void refresh(JtWindow *self)
{
    JtSession *session = jt_window_get_session(self);
    jt_window_update_actions(self);
    gtk_widget_set_visible(self->home, session != NULL);
    gtk_widget_set_visible(self->document_tools, session != NULL);
    gtk_widget_set_visible(self->history_tools, session != NULL);
    gtk_stack_set_visible_child_name(self->pages, session != NULL ? "workspace" : "start");
    if (session == NULL) {
        gtk_widget_set_visible(GTK_WIDGET(self->unfold), FALSE);
        g_object_set(self->title, "title", _("Jointly"), "subtitle", "", NULL);
        gtk_window_set_title(GTK_WINDOW(self), _("Jointly"));
        return;
    }
    g_autofree char *name = jt_window_describe_document(self);
    g_autofree char *file = describe_file(session);
    g_autofree char *title = g_strconcat(jt_session_is_modified(session) ? "• " : "", name, NULL);
    g_object_set(self->title, "title", title, "subtitle",
                 file != NULL && !g_str_equal(file, name) ? file : "", NULL);
    gtk_window_set_title(GTK_WINDOW(self), title);
    describe_step(self->undo, _("Undo"), jt_session_get_undo_label(session));
    describe_step(self->redo, _("Redo"), jt_session_get_redo_label(session));
    const char *editor = EDITOR_NAMES[jt_session_get_selection(session).kind];
    /* The stack would hand the focus to the new editor's title, where typing renames it. */
    if (!g_str_equal(gtk_stack_get_visible_child_name(self->editors), editor))
        g_free(jt_take_focus_name(GTK_WIDGET(self->editors)));
    gtk_stack_set_visible_child_name(self->editors, editor);
}

/* A toast's Undo button must not outlive the edit that it speaks of. */
static void dismiss_toast(JtWindow *self)
{
    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    g_clear_object(&self->toast);
}

static void on_toast_dismissed(JtWindow *self, AdwToast *toast)
{
    if (self->toast == toast)
        g_clear_object(&self->toast);
}

static void on_session_changed(JtWindow *self)
{
    jt_fold_close(self->fold);
    if (self->toast != NULL && adw_toast_get_action_name(self->toast) != NULL)
        dismiss_toast(self);
}

static void show_toast(GtkWidget *widget, const char *action, GVariant *target)
{
    JtWindow *self = JT_WINDOW(widget);
    const char *text = NULL;
    gboolean offers_undo = FALSE;
    g_variant_get(target, "(&sb)", &text, &offers_undo);
    g_autofree char *markup = g_markup_escape_text(text, -1);
    dismiss_toast(self);
    self->toast = adw_toast_new(markup);
    if (offers_undo)
        g_object_set(self->toast, "button-label", _("Undo"), "action-name", "win.undo", NULL);
    g_signal_connect_object(self->toast, "dismissed", G_CALLBACK(on_toast_dismissed), self,
                            G_CONNECT_SWAPPED);
    adw_toast_overlay_add_toast(self->toasts, g_object_ref(self->toast));
}

static void focus_editor(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtWindow *self = JT_WINDOW(widget);
    if (self->runner == NULL)
        return;
    const JtItemKind kind = jt_session_get_selection(jt_window_get_session(self)).kind;
    if (kind == JT_ITEM_MODEL || kind == JT_ITEM_SHEET)
        gtk_widget_grab_focus(gtk_stack_get_visible_child(self->editors));
}

static void focus_table(GtkWidget *widget, const char *action, GVariant *name)
{
    GtkWidget *editor = gtk_stack_get_visible_child(JT_WINDOW(widget)->editors);
    if (JT_IS_BOARD(editor))
        jt_board_reach_table(JT_BOARD(editor), g_variant_get_string(name, NULL));
    else
        focus_editor(widget, NULL, NULL);
}

static GtkWidget *new_paned(GtkWidget *start, GtkWidget *end, gboolean resizes_start)
{
    return g_object_new(GTK_TYPE_PANED, "start-child", start, "end-child", end,
                        "resize-start-child", resizes_start, "shrink-start-child", FALSE,
                        "shrink-end-child", FALSE, NULL);
}

/* Where the sidebar has no room, neither have the notes. */
static void on_folded(JtWindow *self)
{
    const gboolean is_folded = jt_fold_is_folded(self->fold);
    if (is_folded)
        self->showed_notes = gtk_toggle_button_get_active(self->notes);
    gtk_toggle_button_set_active(self->notes, !is_folded && self->showed_notes);
}

static GtkWidget *new_workspace(JtWindow *self)
{
    self->editors = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "hhomogeneous", FALSE,
                                 "vhomogeneous", FALSE, NULL);
    gtk_stack_add_named(self->editors, jt_board_new(self->runner), EDITOR_NAMES[JT_ITEM_MODEL]);
    gtk_stack_add_named(self->editors, jt_variables_editor_new(jt_window_get_session(self)),
                        EDITOR_NAMES[JT_ITEM_VARIABLES]);
    gtk_stack_add_named(self->editors, jt_table_editor_new(self->runner),
                        EDITOR_NAMES[JT_ITEM_SHEET]);
    gtk_stack_add_named(self->editors, jt_analysis_editor_new(self->runner),
                        EDITOR_NAMES[JT_ITEM_ANALYSIS]);
    GtkWidget *middle = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "width-request", LEAST_PANE_WIDTH, NULL);
    jt_append(middle, GTK_WIDGET(self->editors));
    gtk_toggle_button_set_active(self->notes, TRUE);
    jt_append(middle, jt_notes_panel_new(jt_window_get_session(self), self->notes));
    self->result = jt_result_view_new(self->runner);
    /* Until it is dragged, a paned divides its room in the ratio of these. */
    gtk_widget_set_size_request(self->result, LEAST_PANE_WIDTH * 6 / 5, -1);
    self->panes = GTK_PANED(
        new_paned(jt_sidebar_new(self->runner), new_paned(middle, self->result, TRUE), FALSE));
    jt_preferences_restore_panes(self->panes);
    self->fold = jt_fold_new(self->panes, self->unfold, gtk_widget_get_width(GTK_WIDGET(self)));
    g_signal_connect_swapped(self->fold, "folded", G_CALLBACK(on_folded), self);
    if (jt_fold_is_folded(self->fold))
        on_folded(self);
    return GTK_WIDGET(self->fold);
}

static void remember_panes(JtWindow *self)
{
    if (!jt_fold_is_folded(self->fold))
        jt_preferences_keep_panes(self->panes);
}

static void begin_presenting(JtWindow *self, GtkPaned *inner)
{
    gboolean was_dragged = FALSE;
    g_object_get(inner, "position-set", &was_dragged, NULL);
    self->divider = was_dragged ? gtk_paned_get_position(inner) : -1;
    gtk_paned_set_position(inner, -1);
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(self));
    GdkMonitor *monitor =
        gdk_display_get_monitor_at_surface(gdk_surface_get_display(surface), surface);
    GdkRectangle screen = {0};
    if (monitor != NULL)
        gdk_monitor_get_geometry(monitor, &screen);
    jt_zoom_begin_presenting(screen.width, screen.height);
}

/* The editor and the result fill the screen. The editor can be dragged shut there. */
static void set_presenting(JtWindow *self, gboolean presents)
{
    if (presents == self->is_presenting)
        return;
    self->is_presenting = presents;
    GtkPaned *inner = GTK_PANED(gtk_paned_get_end_child(self->panes));
    gtk_paned_set_shrink_start_child(inner, presents);
    if (presents) {
        jt_fold_set_forced(self->fold, TRUE);
        begin_presenting(self, inner);
    } else {
        jt_zoom_end_presenting();
        jt_fold_set_forced(self->fold, FALSE);
        gtk_paned_set_position(inner, self->divider);
    }
}

static void on_present(JtWindow *self, GVariant *state, GSimpleAction *action)
{
    const gboolean presents = g_variant_get_boolean(state);
    if (presents == self->is_presenting)
        return;
    g_simple_action_set_state(action, state);
    set_presenting(self, presents);
    g_object_set(self, "fullscreened", presents, NULL);
    if (presents)
        jt_toast(GTK_WIDGET(self), _("Press Escape to leave full screen"), FALSE);
    else
        dismiss_toast(self);
}

/* Returns whether there was anything to leave. */
static gboolean leave_full_screen(JtWindow *self)
{
    if (!self->is_presenting)
        return FALSE;
    g_action_group_change_action_state(G_ACTION_GROUP(self), "present",
                                       g_variant_new_boolean(FALSE));
    return TRUE;
}

static gboolean on_escape(GtkWidget *widget, GVariant *unused, gpointer window)
{
    return leave_full_screen(window);
}

static void watch_escape(JtWindow *self, GtkWidget *widget)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                         gtk_callback_action_new(on_escape, self, NULL)));
    gtk_widget_add_controller(widget, keys);
}

/* The window manager has ways out of its own. */
static void on_fullscreened(GtkWindow *window)
{
    if (!gtk_window_is_fullscreen(window))
        leave_full_screen(JT_WINDOW(window));
}

static void show_help(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtWindow *self = JT_WINDOW(widget);
    const char *topic = "guide.md";
    if (self->result != NULL && gtk_widget_get_mapped(self->result)) {
        JtSession *session = jt_window_get_session(self);
        GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
        const gboolean is_in_result = focus != NULL && gtk_widget_is_ancestor(focus, self->result);
        topic =
            jt_help_find_topic(jt_session_get_document(session), jt_session_get_selection(session),
                               is_in_result ? jt_session_get_analysis(session) : -1);
    }
    jt_help_present(GTK_WINDOW(self), topic);
}

static void show_shortcuts(GtkWidget *widget, const char *action, GVariant *unused)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(JT_RESOURCE("ui/shortcuts.ui"));
    GtkWindow *shortcuts = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));
    jt_dialog_attach(shortcuts, widget);
    gtk_window_present(shortcuts);
}

static void drop_document(JtWindow *self)
{
    if (self->runner == NULL)
        return;
    dismiss_toast(self);
    remember_panes(self);
    set_presenting(self, FALSE);
    g_signal_handlers_disconnect_by_data(self->runner, self);
    g_signal_handlers_disconnect_by_data(jt_window_get_session(self), self);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    adw_bin_set_child(self->workspace, NULL);
    self->fold = NULL;
    self->panes = NULL;
    self->editors = NULL;
    self->result = NULL;
    g_clear_object(&self->runner);
    g_clear_object(&self->autosave);
}

static void on_autosave_failed(JtWindow *self, const char *cause)
{
    g_autofree char *text = g_strdup_printf(_("Unsaved work has no backup. %s"), cause);
    jt_toast(GTK_WIDGET(self), text, FALSE);
}

void jt_window_show_document(JtWindow *self, const JtDocument *document, GFile *file)
{
    g_autoptr(JtSession) session = document != NULL ? jt_session_new(document, file) : NULL;
    jt_window_show_session(self, session, NULL);
}

void jt_window_show_session(JtWindow *self, JtSession *session, JtBackup *backup)
{
    leave_full_screen(self);
    drop_document(self);
    if (session != NULL) {
        self->autosave = jt_autosave_new(session, backup);
        g_signal_connect_swapped(self->autosave, "failed", G_CALLBACK(on_autosave_failed), self);
        self->runner = jt_runner_new(session);
        adw_bin_set_child(self->workspace, new_workspace(self));
        g_signal_connect_swapped(self->runner, "updated", G_CALLBACK(refresh), self);
        g_signal_connect_swapped(session, "saved", G_CALLBACK(refresh), self);
        g_signal_connect_swapped(session, "changed", G_CALLBACK(on_session_changed), self);
    }
    refresh(self);
    focus_editor(GTK_WIDGET(self), NULL, NULL);
}

void jt_window_turn_to_opening(JtWindow *self)
{
    JtSession *session = jt_window_get_session(self);
    const JtDocument *document = jt_session_get_document(session);
    const json_t *opening = json_object_get(document->extra, "opens");
    const char *item = json_string_value(json_object_get(opening, "item"));
    const char *page = json_string_value(json_object_get(opening, "page"));
    const int sheet = item != NULL ? jt_document_find_sheet(document, item) : -1;
    const int analysis = item != NULL ? jt_document_find_analysis(document, item) : -1;
    if (sheet >= 0)
        jt_session_select(session, (JtItem){JT_ITEM_SHEET, (guint)sheet});
    else if (analysis >= 0)
        jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, (guint)analysis});
    if (page != NULL)
        jt_result_view_show_page(self->result, page);
    focus_editor(GTK_WIDGET(self), NULL, NULL);
}

static gboolean is_free(JtSession *session, GFile *same)
{
    jt_session_flush(session);
    GFile *file = jt_session_get_destination(session);
    return !jt_session_is_modified(session) && !jt_session_is_saving(session) &&
           (file == NULL || (same != NULL && g_file_equal(file, same)));
}

JtWindow *jt_window_make_room(JtWindow *self, GFile *same)
{
    if (self->runner == NULL || is_free(jt_window_get_session(self), same))
        return self;
    remember_panes(self);
    jt_preferences_keep_size(GTK_WINDOW(self));
    JtWindow *window = jt_window_new(gtk_window_get_application(GTK_WINDOW(self)));
    gtk_window_present(GTK_WINDOW(window));
    return window;
}

static void create_export_menu(GtkMenuButton *button, gpointer window)
{
    g_autoptr(GMenu) menu = jt_export_menu_new(JT_WINDOW(window)->runner);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static gboolean on_drop(JtWindow *self, const GValue *value)
{
    jt_window_open_file(self, g_value_get_object(value));
    return TRUE;
}

static gboolean jt_window_close_request(GtkWindow *window)
{
    jt_preferences_keep_size(window);
    return !jt_window_may_close(JT_WINDOW(window)) ||
           GTK_WINDOW_CLASS(jt_window_parent_class)->close_request(window);
}

static void jt_window_dispose(GObject *object)
{
    drop_document(JT_WINDOW(object));
    g_clear_object(&JT_WINDOW(object)->toast);
    G_OBJECT_CLASS(jt_window_parent_class)->dispose(object);
}

static void jt_window_class_init(JtWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = jt_window_dispose;
    GTK_WINDOW_CLASS(class)->close_request = jt_window_close_request;
    gtk_widget_class_set_template_from_resource(widget_class, JT_RESOURCE("ui/window.ui"));
    gtk_widget_class_bind_template_child(widget_class, JtWindow, title);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, home);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, document_tools);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, history_tools);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, undo);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, redo);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, notes);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, unfold);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, export);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, JtWindow, workspace);
    gtk_widget_class_install_action(widget_class, "win.help", NULL, show_help);
    gtk_widget_class_install_action(widget_class, "win.shortcuts", NULL, show_shortcuts);
    gtk_widget_class_install_action(widget_class, "win.toast", "(sb)", show_toast);
    gtk_widget_class_install_action(widget_class, "win.focus-editor", NULL, focus_editor);
    gtk_widget_class_install_action(widget_class, "win.focus-table", "s", focus_table);
}

static void jt_window_init(JtWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    jt_preferences_restore_size(GTK_WINDOW(self));
    /* A dialog then holds up its own window alone. */
    g_autoptr(GtkWindowGroup) group = gtk_window_group_new();
    gtk_window_group_add_window(group, GTK_WINDOW(self));
    jt_window_add_opening_actions(self);
    jt_window_add_saving_actions(self);
    jt_window_add_edit_actions(self);
    g_autoptr(GSimpleAction) present =
        g_simple_action_new_stateful("present", NULL, g_variant_new_boolean(FALSE));
    g_signal_connect_swapped(present, "change-state", G_CALLBACK(on_present), self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(present));
    g_signal_connect(self, "notify::fullscreened", G_CALLBACK(on_fullscreened), NULL);
    watch_escape(self, GTK_WIDGET(self));
    /* On its way up to the window, a toast would take the key. */
    watch_escape(self, GTK_WIDGET(self->pages));
    gtk_stack_add_named(self->pages, jt_start_page_new(), "start");
    gtk_menu_button_set_create_popup_func(self->export, create_export_menu, self, NULL);
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self->pages), GTK_EVENT_CONTROLLER(target));
    refresh(self);
}

JtWindow *jt_window_new(GtkApplication *application)
{
    return g_object_new(JT_TYPE_WINDOW, "application", application, NULL);
}
