#include "gui/result/result-view.h"

#include "analysis/kinds.h"
#include "gui/discard.h"
#include "gui/result/ask-view.h"
#include "gui/result/frame-view.h"
#include "gui/result/plot-view.h"
#include "gui/result/replay-dialog.h"
#include "gui/widgets.h"

static const char *const ASK = N_("Ask");
static const char *const DETAILS = N_("Details");

#define JT_TYPE_RESULT_VIEW (jt_result_view_get_type())
G_DECLARE_FINAL_TYPE(JtResultView, jt_result_view, JT, RESULT_VIEW, GtkBox)

struct _JtResultView {
    GtkBox parent;
    GtkStack *stack;
    GtkWidget *banner;
    GtkImage *icon;
    GtkLabel *headline;
    GtkLabel *name;
    GtkLabel *answer;
    GtkSpinner *spinner;
    GtkWidget *commands;
    GtkToggleButton *marks;
    GtkButton *remedy;
    GtkButton *sequel;
    GtkWidget *replay;
    GtkButton *run;
    GtkWidget *cancel;
    GtkProgressBar *progress;
    GtkWidget *body;
    GtkWidget *tabs;
    GtkWidget *page;
    JtRunner *runner;
    JtSession *session;
    JtResult *shown;
    GSimpleAction *page_action;
    char *wanted_page;
    GPtrArray *pages; /* that have tabs */
    JtAskState ask;
    GHashTable *states; /* of JtViewState, by analysis and page */
};

G_DEFINE_FINAL_TYPE(JtResultView, jt_result_view, GTK_TYPE_BOX)

/* In the order of their first blocks, and then Ask and the details. */
static GPtrArray *list_pages(const JtResult *result)
{
    GPtrArray *pages = g_ptr_array_new();
    gboolean has_ask = jt_ask_view_suits(result);
    for (guint i = 0; i < result->blocks->len; i++) {
        const char *page = jt_result_block(result, i)->page;
        if (g_strcmp0(page, ASK) == 0)
            has_ask = TRUE;
        else if (page != NULL && !g_str_equal(page, DETAILS) &&
                 !g_ptr_array_find_with_equal_func(pages, page, g_str_equal, NULL))
            g_ptr_array_add(pages, (char *)page);
    }
    if (has_ask)
        g_ptr_array_add(pages, (char *)ASK);
    g_ptr_array_add(pages, (char *)DETAILS);
    return pages;
}

static void add_messages(JtResultView *self, JtMessageLevel level)
{
    for (guint i = 0; i < self->shown->messages->len; i++) {
        const JtMessage *message = &g_array_index(self->shown->messages, JtMessage, i);
        if (message->level != level)
            continue;
        const gboolean is_note = level == JT_MESSAGE_NOTE;
        /* A box would ask the text's width for a height, which takes dozens of trial layouts. */
        GtkWidget *line =
            jt_append(self->page, g_object_new(GTK_TYPE_GRID, "column-spacing", 8, NULL));
        jt_add_classes(line, is_note ? "message" : "message caution");
        GtkWidget *icon = gtk_image_new_from_icon_name(is_note ? "dialog-information-symbolic"
                                                               : "dialog-warning-symbolic");
        gtk_widget_set_valign(icon, GTK_ALIGN_START);
        gtk_grid_attach(GTK_GRID(line), icon, 0, 0, 1, 1);
        gtk_grid_attach(GTK_GRID(line), jt_paragraph_new(message->text, NULL), 1, 0, 1, 1);
    }
}

static void add_values(JtResultView *self)
{
    GtkWidget *list = jt_append(self->page, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    jt_add_classes(list, "framed values");
    for (guint i = 0; i < self->shown->values->len; i++) {
        const JtValue *value = &g_array_index(self->shown->values, JtValue, i);
        GtkWidget *line = jt_append(list, gtk_box_new(GTK_ORIENTATION_VERTICAL, 1));
        GtkWidget *top = jt_append(line, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
        jt_append(top, gtk_label_new(_(value->info->label)));
        g_object_set(jt_append(top, jt_paragraph_new(value->text, "heading numeric")), "xalign",
                     1.0, "justify", GTK_JUSTIFY_RIGHT, "hexpand", TRUE, NULL);
        jt_append(line, jt_paragraph_new(_(value->info->help), "dim-label caption"));
    }
}

static JtViewState *find_state(JtResultView *self, const char *page)
{
    g_autofree char *key = g_strconcat(page, ":", jt_analysis_name(self->shown->analysis), NULL);
    if (!g_hash_table_contains(self->states, key))
        g_hash_table_insert(self->states, g_strdup(key), g_new0(JtViewState, 1));
    return g_hash_table_lookup(self->states, key);
}

static gboolean is_cells_on(const JtResult *result, guint block, const char *page)
{
    const JtBlock *candidate = block < result->blocks->len ? jt_result_block(result, block) : NULL;
    return candidate != NULL && g_strcmp0(candidate->page, page) == 0 && candidate->frame != NULL &&
           jt_frame_has_cells(candidate->frame);
}

/* Only the result for the present document knows which cells to change. */
static void apply_remedy(JtResultView *self)
{
    jt_session_flush(self->session);
    const JtResult *result =
        jt_runner_get_current(self->runner, jt_session_get_analysis(self->session));
    if (result == NULL || result->remedy == NULL)
        return;
    const char *label = result->remedy->label;
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    jt_remedy_apply(result->remedy, draft);
    /* The next conflict is to open on its verdict, and not on its repair. */
    if (g_strcmp0(self->wanted_page, result->remedy_page) == 0)
        g_clear_pointer(&self->wanted_page, g_free);
    jt_session_commit(self->session, draft, label, NULL);
    jt_toast(GTK_WIDGET(self), _("The cells were changed"), TRUE);
}

static void add_remedy(JtResultView *self)
{
    GtkWidget *button =
        jt_append(self->page, gtk_button_new_with_label(self->shown->remedy->label));
    gtk_widget_set_halign(button, GTK_ALIGN_START);
    gtk_widget_add_css_class(button, "suggested-action");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(apply_remedy), self);
}

static void fill_page(JtResultView *self, const char *page, gboolean is_first)
{
    const JtResult *result = self->shown;
    gboolean owes_notes = is_first;
    if (result->remedy != NULL && g_strcmp0(result->remedy_page, page) == 0)
        add_remedy(self);
    add_messages(self, JT_MESSAGE_WARNING);
    if (g_str_equal(page, DETAILS))
        add_values(self);
    if (g_str_equal(page, ASK) && jt_ask_view_suits(result))
        jt_append(self->page, jt_ask_view_new(self->session, result, &self->ask));
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtBlock *block = jt_result_block(result, i);
        if (g_strcmp0(block->page, page) != 0 && !(is_first && block->is_featured))
            continue;
        if (block->plot != NULL) {
            GtkWidget *figure = jt_append(self->page, gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
            jt_append(figure, jt_plot_view_new(self->session, block->plot));
            jt_append(figure, jt_paragraph_new(block->plot->description, "dim-label caption"));
        } else if (jt_frame_has_cells(block->frame)) {
            g_autoptr(GPtrArray) frames =
                g_ptr_array_new_with_free_func((GDestroyNotify)jt_frame_unref);
            g_ptr_array_add(frames, jt_frame_ref(block->frame));
            while (is_cells_on(result, i + 1, page))
                g_ptr_array_add(frames, jt_frame_ref(jt_result_block(result, ++i)->frame));
            jt_append(self->page, jt_cells_view_new(self->session, frames, find_state(self, page)));
        } else if (jt_frame_count_rows(block->frame) > 0) {
            jt_append(self->page, jt_rows_view_new(self->session, block->frame));
        }
        /* The notes are about the first thing shown, so they come straight beneath it. */
        if (owes_notes)
            add_messages(self, JT_MESSAGE_NOTE);
        owes_notes = FALSE;
    }
    if (owes_notes)
        add_messages(self, JT_MESSAGE_NOTE);
}

static void show_page(JtResultView *self)
{
    g_free(jt_take_focus_name(self->page));
    jt_remove_children(self->page);
    if (self->shown == NULL)
        return;
    g_autoptr(GPtrArray) pages = list_pages(self->shown);
    guint position = 0;
    if (self->wanted_page == NULL ||
        !g_ptr_array_find_with_equal_func(pages, self->wanted_page, g_str_equal, &position))
        position = 0;
    g_simple_action_set_state(self->page_action, g_variant_new_string(pages->pdata[position]));
    fill_page(self, pages->pdata[position], position == 0);
}

/* Tabs that stay the same are kept, so that a click on one survives a study's updates. */
static void show_tabs(JtResultView *self, GPtrArray *pages)
{
    gboolean are_same = pages->len == self->pages->len;
    for (guint i = 0; i < pages->len && are_same; i++)
        are_same = g_str_equal(pages->pdata[i], self->pages->pdata[i]);
    if (are_same)
        return;
    g_ptr_array_unref(self->pages);
    self->pages = g_ptr_array_ref(pages);
    g_free(jt_take_focus_name(self->tabs));
    jt_remove_children(self->tabs);
    for (guint i = 0; i < pages->len; i++) {
        GtkWidget *tab =
            jt_append(self->tabs, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _(pages->pdata[i]),
                                               "hexpand", TRUE, NULL));
        gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(tab))),
                                PANGO_ELLIPSIZE_END);
        gtk_widget_add_css_class(tab, "flat");
        gtk_actionable_set_action_target(GTK_ACTIONABLE(tab), "s", pages->pdata[i]);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(tab), "result.page");
    }
}

static void show_result(JtResultView *self, const JtResult *result)
{
    if (result == self->shown)
        return;
    JtResult *old = self->shown;
    self->shown = result != NULL ? jt_result_ref(result) : NULL;
    g_autoptr(GPtrArray) pages = result != NULL ? list_pages(result) : g_ptr_array_new();
    show_tabs(self, pages);
    show_page(self);
    jt_discard_result(old);
}

/* A study or a slow job has no answer while it is out of date, and none but its result so far until
 * it ends, unless that is answered. */
static void show_answer(JtResultView *self, const JtOutcome *outcome)
{
    static const char *const tones[] = {
        [JT_TONE_NEUTRAL] = "neutral", [JT_TONE_GOOD] = "good",     [JT_TONE_BAD] = "bad",
        [JT_TONE_UNSURE] = "unsure",   [JT_TONE_FAILED] = "unsure", [JT_TONE_NEARLY] = "nearly"};
    const JtResult *result = outcome->waits && outcome->is_outdated ? NULL : outcome->latest;
    const JtTone tone = result != NULL ? result->tone : JT_TONE_NEUTRAL;
    const char *headline = result != NULL ? result->headline : _("Working…");
    const char *answer = result != NULL ? result->answer : "";
    const gboolean is_unfinished =
        outcome->waits && !outcome->is_answered && (outcome->is_pending || outcome->progress < 1);
    if (is_unfinished && outcome->is_pending) {
        headline = _("Running…");
    } else if (is_unfinished && result != NULL) {
        headline = _("Stopped early");
    } else if (outcome->is_held) {
        headline = _("Restored");
        answer = _("The analyses wait, in case one of them ended the program. Save your work, and "
                   "then run them.");
    } else if (is_unfinished) {
        headline = _("Ready to run");
        answer = outcome->latest != NULL ? _("The result below is out of date.")
                                         : _("This can take a while, so it waits for you.");
    }
    gtk_widget_set_css_classes(self->banner, (const char *[]){"banner", tones[tone], NULL});
    jt_image_set_tone(self->icon, tone);
    gtk_widget_set_visible(GTK_WIDGET(self->icon), result != NULL && !is_unfinished);
    gtk_label_set_text(self->headline, headline);
    gtk_label_set_text(self->answer, answer);
}

static void show_commands(JtResultView *self, const JtOutcome *outcome)
{
    /* The board always shows them. */
    const gboolean has_marks = outcome->latest != NULL && outcome->latest->marks->len > 0 &&
                               jt_session_get_selection(self->session).kind != JT_ITEM_MODEL;
    const json_t *sequel = outcome->latest != NULL ? outcome->latest->sequel : NULL;
    const gboolean has_replay = outcome->latest != NULL && outcome->latest->replay != NULL;
    const gboolean has_page = outcome->latest != NULL && outcome->latest->remedy_page != NULL;
    const gboolean has_remedy =
        has_page || (outcome->latest != NULL && outcome->latest->remedy != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->remedy), has_remedy);
    if (has_remedy)
        gtk_button_set_label(self->remedy,
                             has_page ? _("Repair…") : outcome->latest->remedy->label);
    gtk_widget_set_visible(self->commands, has_remedy || has_marks || sequel != NULL ||
                                               has_replay || outcome->waits);
    gtk_widget_set_visible(self->replay, has_replay);
    gtk_widget_set_visible(GTK_WIDGET(self->marks), has_marks);
    gtk_toggle_button_set_active(self->marks, jt_runner_get_shows_marks(self->runner));
    gtk_widget_set_visible(GTK_WIDGET(self->sequel), sequel != NULL);
    if (sequel != NULL)
        gtk_button_set_label(self->sequel, outcome->latest->sequel_label != NULL
                                               ? outcome->latest->sequel_label
                                               : _(jt_kind_of(sequel)->command));
    gtk_widget_set_visible(GTK_WIDGET(self->run), outcome->waits && !outcome->is_pending);
    gtk_button_set_label(self->run, outcome->is_outdated ? _("Run") : _("Run Again"));
    jt_set_class(GTK_WIDGET(self->run), "suggested-action", outcome->is_outdated);
    gtk_widget_set_visible(self->cancel, outcome->waits && outcome->is_pending);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), outcome->waits && outcome->is_pending);
    gtk_progress_bar_set_fraction(self->progress, outcome->progress);
}

static void refresh(JtResultView *self)
{
    const int analysis = jt_session_get_analysis(self->session);
    const JtOutcome outcome = jt_runner_get_outcome(self->runner, analysis);
    gtk_stack_set_visible_child_name(self->stack, analysis >= 0 ? "result" : "empty");
    if (analysis >= 0)
        gtk_label_set_text(self->name,
                           jt_analysis_name(jt_document_analysis(
                               jt_session_get_document(self->session), (guint)analysis)));
    show_answer(self, &outcome);
    show_commands(self, &outcome);
    /* While a row is half typed, the last result stays in place, dimmed. */
    show_result(self, outcome.last_good);
    const gboolean is_void =
        outcome.latest != outcome.last_good || (outcome.waits && outcome.is_outdated);
    jt_set_class(self->banner, "stale",
                 outcome.is_outdated && outcome.latest != NULL && !outcome.waits);
    jt_set_class(self->body, "stale", outcome.is_outdated || is_void);
    jt_set_class(GTK_WIDGET(self->spinner), "busy", outcome.is_pending);
    gtk_spinner_set_spinning(self->spinner, outcome.is_pending);
    gtk_widget_set_can_target(self->body, !is_void);
    gtk_widget_set_can_focus(self->body, !is_void);
}

static void on_page_chosen(JtResultView *self, GVariant *page)
{
    g_free(self->wanted_page);
    self->wanted_page = g_variant_dup_string(page, NULL);
    show_page(self);
    GtkWidget *scroller = gtk_widget_get_ancestor(self->page, GTK_TYPE_SCROLLED_WINDOW);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller)), 0);
}

static void on_remedy_clicked(JtResultView *self)
{
    const JtResult *result =
        jt_runner_get_outcome(self->runner, jt_session_get_analysis(self->session)).latest;
    if (result != NULL && result->remedy_page != NULL)
        g_action_change_state(G_ACTION(self->page_action),
                              g_variant_new_string(result->remedy_page));
    else
        apply_remedy(self);
}

static void on_replay_clicked(JtResultView *self)
{
    const JtResult *result =
        jt_runner_get_outcome(self->runner, jt_session_get_analysis(self->session)).latest;
    if (result != NULL && result->replay != NULL)
        jt_replay_dialog_present(GTK_WIDGET(self), self->session, result);
}

static void on_marks_toggled(JtResultView *self)
{
    const gboolean shows = gtk_toggle_button_get_active(self->marks);
    if (shows == jt_runner_get_shows_marks(self->runner))
        return;
    jt_runner_set_shows_marks(self->runner, shows);
    const JtResult *result =
        jt_runner_get_current(self->runner, jt_session_get_analysis(self->session));
    int first = -1;
    for (guint i = 0; shows && result != NULL && i < result->marks->len; i++) {
        const char *table = g_array_index(result->marks, JtMark, i).table;
        if (g_strcmp0(table, jt_session_get_selected_name(self->session)) == 0)
            return;
        first = first >= 0 ? first
                           : jt_document_find_sheet(jt_session_get_document(self->session), table);
    }
    if (first < 0)
        return;
    const JtSheet *sheet = jt_document_sheet(jt_session_get_document(self->session), (guint)first);
    const gboolean is_counts = sheet->kind == JT_SHEET_COUNTS;
    jt_runner_set_shows_marks(self->runner, is_counts);
    jt_session_select(self->session,
                      (JtItem){is_counts ? JT_ITEM_SHEET : JT_ITEM_MODEL, (guint)first});
    gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-table", "s", sheet->name);
}

static void jt_result_view_dispose(GObject *object)
{
    gtk_widget_dispose_template(GTK_WIDGET(object), JT_TYPE_RESULT_VIEW);
    G_OBJECT_CLASS(jt_result_view_parent_class)->dispose(object);
}

static void jt_result_view_finalize(GObject *object)
{
    JtResultView *self = JT_RESULT_VIEW(object);
    jt_discard_result(self->shown);
    g_object_unref(self->runner);
    g_object_unref(self->page_action);
    g_free(self->wanted_page);
    g_ptr_array_unref(self->pages);
    g_hash_table_unref(self->ask.picked);
    g_hash_table_unref(self->states);
    G_OBJECT_CLASS(jt_result_view_parent_class)->finalize(object);
}

static void jt_result_view_class_init(JtResultViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = jt_result_view_dispose;
    G_OBJECT_CLASS(class)->finalize = jt_result_view_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, JT_RESOURCE("ui/result-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, JtResultView, stack);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, banner);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, icon);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, headline);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, name);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, answer);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, spinner);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, commands);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, marks);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, remedy);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, sequel);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, replay);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, run);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, cancel);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, progress);
    gtk_widget_class_bind_template_child(widget_class, JtResultView, body);
}

static void jt_result_view_init(JtResultView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    jt_box_wrap(self->commands);
    self->tabs = jt_append(self->body, jt_wrap_box_new());
    gtk_widget_add_css_class(self->tabs, "tabs");
    gtk_widget_set_name(self->tabs, "tabs");
    jt_append(self->body, jt_scrolled_column_new(&self->page));
    self->pages = g_ptr_array_new();
    self->ask.picked = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->states = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    self->page_action =
        g_simple_action_new_stateful("page", G_VARIANT_TYPE_STRING, g_variant_new_string(""));
    g_signal_connect_swapped(self->page_action, "change-state", G_CALLBACK(on_page_chosen), self);
    g_signal_connect_swapped(self->remedy, "clicked", G_CALLBACK(on_remedy_clicked), self);
    g_signal_connect_swapped(self->replay, "clicked", G_CALLBACK(on_replay_clicked), self);
    g_signal_connect_swapped(self->marks, "toggled", G_CALLBACK(on_marks_toggled), self);
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(self->page_action));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "result", G_ACTION_GROUP(actions));
}

GtkWidget *jt_result_view_new(JtRunner *runner)
{
    JtResultView *self = g_object_new(JT_TYPE_RESULT_VIEW, NULL);
    self->runner = g_object_ref(runner);
    self->session = jt_runner_get_session(runner);
    g_signal_connect_object(runner, "updated", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return GTK_WIDGET(self);
}

void jt_result_view_show_page(GtkWidget *view, const char *page)
{
    g_action_change_state(G_ACTION(JT_RESULT_VIEW(view)->page_action), g_variant_new_string(page));
}
