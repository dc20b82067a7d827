#include "gui/board/card.h"

#include "document/edit.h"
#include "document/sheet.h"
#include "gui/discard.h"
#include "gui/edit/table-dialog.h"
#include "gui/widgets.h"

enum {
    MOST_ROWS = 12,
    MOST_COLUMNS = 6,
    /* Texts wrap at this many characters, unless the cells make the card wider. */
    TEXT_WIDTH = 18,
};

struct _JtCard {
    GtkBox parent;
    JtRunner *runner;
    JtSession *session;
    JtTypist *typist;
    JtItem item;
    char *name;
    JtCardLook look;
    JtDocument *seen;      /* in which the table was last laid out; NULL for an analysis */
    const JtSheet *sheet;  /* in that document */
    JtPivotTable *pivoted; /* NULL while folded */
    GArray *marks;         /* of JtPoint */
    GtkLabel *step;
    GtkLabel *title;
    GtkLabel *meaning;
    GtkWidget *menu;
    GtkWidget *frame;
    JtGrid *grid;
    GtkWidget *open;
    GtkLabel *working;
    GtkLabel *problem;
    GtkWidget *unknown;
    GtkLabel *remark;
    GtkWidget *choice;
    GtkLabel *choice_text;
};

G_DEFINE_FINAL_TYPE(JtCard, jt_card, GTK_TYPE_BOX)

static void show_text(GtkLabel *label, const char *text)
{
    if (text != NULL && !g_str_equal(gtk_label_get_text(label), text))
        gtk_label_set_text(label, text);
    gtk_widget_set_visible(GTK_WIDGET(label), text != NULL && *text != '\0');
}

/* Returns whether they are others than before. */
static gboolean collect_marks(JtCard *self, const JtResult *result)
{
    g_autoptr(GArray) old = self->marks;
    self->marks = g_array_new(FALSE, FALSE, sizeof(JtPoint));
    for (guint i = 0; result != NULL && i < result->marks->len; i++) {
        const JtMark *mark = &g_array_index(result->marks, JtMark, i);
        if (g_str_equal(mark->table, self->name))
            g_array_append_val(self->marks, mark->cell);
    }
    return old->len > 0 || self->marks->len > 0;
}

static void show_working(JtCard *self, const JtCardFacts *facts)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; facts->result != NULL && i < facts->result->workings->len; i++) {
        const JtWorking *working = &g_array_index(facts->result->workings, JtWorking, i);
        if (g_str_equal(working->table, self->name))
            g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", working->text);
    }
    if (text->len == 0 && self->marks->len > 0 && self->pivoted == NULL)
        g_string_append(text, _("It has cells of the conflict."));
    show_text(self->working, text->str);
    jt_set_class(GTK_WIDGET(self->working), "stale", facts->is_stale);
}

static void lay_out(JtCard *self, const JtDocument *document, const JtSheet *sheet)
{
    jt_discard_document(self->seen);
    self->seen = jt_document_ref(document);
    self->sheet = sheet;
    const JtSpace space = jt_document_space(document);
    const JtPivot pivot = jt_pivot_for_sheet(sheet, &space);
    const gsize n_rows = jt_space_size(&space, jt_axes_set(&pivot.rows));
    const gsize n_columns = jt_space_size(&space, jt_axes_set(&pivot.columns));
    g_clear_pointer(&self->pivoted, jt_pivot_table_unref);
    if (n_rows <= MOST_ROWS && n_columns <= MOST_COLUMNS)
        self->pivoted = jt_pivot_table_new(sheet, &space, &pivot);

    g_autofree char *meaning =
        jt_document_describe_conditional(document, &sheet->of, &sheet->given);
    g_autofree char *problem = jt_sheet_explain_first_rows(document, sheet);
    g_autofree char *open = g_strdup_printf(_("Open %zu × %zu Cells"), n_rows, n_columns);
    show_text(self->meaning, g_str_has_prefix(sheet->name, meaning) ? NULL : meaning);
    show_text(self->problem, problem);
    gtk_button_set_label(GTK_BUTTON(self->open), open);
}

static void show_sheet(JtCard *self, const JtDocument *document, gboolean has_other_marks)
{
    const JtSheet *sheet = jt_document_sheet(document, self->item.position);
    const gboolean is_other =
        sheet != self->sheet || !jt_document_has_same_variables(document, self->seen);
    if (is_other)
        lay_out(self, document, sheet);
    if (self->pivoted == NULL || !(is_other || has_other_marks))
        return;
    JtGridModel *model =
        jt_grid_model_for_pivoted(document, self->item.position, self->pivoted, self->marks);
    /* Rows complete themselves, and a wrong sum is told in words. */
    model->total = NULL;
    jt_grid_set_model(self->grid, model);
}

static void show_no_sheet(JtCard *self, const char *meaning)
{
    g_clear_pointer(&self->seen, jt_discard_document);
    g_clear_pointer(&self->pivoted, jt_pivot_table_unref);
    self->sheet = NULL;
    show_text(self->meaning, meaning);
    show_text(self->problem, NULL);
    gtk_button_set_label(GTK_BUTTON(self->open), _("Open"));
}

static void show_name(JtCard *self, const char *name)
{
    if (g_strcmp0(name, self->name) == 0)
        return;
    g_free(self->name);
    self->name = g_strdup(name);
    show_text(self->title, name);
    jt_set_accessible_label(GTK_WIDGET(self->grid), name);
    jt_set_accessible_label(self->choice, name);
    jt_set_accessible_description(self->menu, name);
    jt_set_accessible_description(self->open, name);
}

static void show_look(JtCard *self, const JtCardFacts *facts)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const gboolean is_editable = facts->look == JT_CARD_EDITABLE;
    const gboolean is_lit = facts->look == JT_CARD_LIT;
    self->look = facts->look;
    jt_set_class(widget, "lit", is_lit);
    jt_set_class(widget, "dark", facts->look == JT_CARD_DARK);
    gtk_widget_set_visible(self->frame, is_editable && self->pivoted != NULL);
    gtk_widget_set_visible(self->open, is_editable && self->pivoted == NULL);
    gtk_widget_set_visible(self->menu, is_editable && self->sheet != NULL);
    gtk_widget_set_visible(self->unknown,
                           is_editable && self->pivoted != NULL && self->pivoted->n_empty > 0);
    gtk_widget_action_set_enabled(widget, "card.copy", self->pivoted != NULL);
    gtk_widget_set_visible(self->choice, is_lit);
    show_text(self->remark, is_lit ? NULL : facts->remark);
    if (is_lit) {
        show_text(self->choice_text, facts->remark);
        jt_set_accessible_description(self->choice, facts->remark);
    }
    g_autofree char *step = g_strdup_printf("%u", facts->step);
    show_text(self->step, facts->step > 0 ? step : NULL);
}

void jt_card_show(JtCard *self, const JtCardFacts *facts)
{
    const JtDocument *document = jt_session_get_document(self->session);
    const int sheet = facts->is_yield ? -1 : jt_document_find_sheet(document, facts->name);
    const int analysis = jt_document_find_analysis(document, facts->name);
    self->item = sheet >= 0 ? (JtItem){JT_ITEM_SHEET, (guint)sheet}
                            : (JtItem){JT_ITEM_ANALYSIS, (guint)MAX(analysis, 0)};
    show_name(self, facts->name);
    const gboolean has_other_marks = collect_marks(self, facts->result);
    if (sheet >= 0)
        show_sheet(self, document, has_other_marks);
    else
        show_no_sheet(self, facts->is_yield ? _("The result of a phase")
                                            : _("The result of an analysis"));
    show_look(self, facts);
    show_working(self, facts);
}

JtCardLook jt_card_get_look(JtCard *self)
{
    return self->look;
}

const char *jt_card_get_name(JtCard *self)
{
    return self->name;
}

gboolean jt_card_get_cursor(JtCard *self, guint *sheet, gsize *index)
{
    if (self->pivoted == NULL || self->look != JT_CARD_EDITABLE)
        return FALSE;
    gsize row = 0;
    gsize column = 0;
    jt_grid_get_cursor(self->grid, &row, &column);
    *sheet = self->item.position;
    *index = jt_pivot_table_index(self->pivoted, row, column);
    return TRUE;
}

void jt_card_begin(JtCard *self)
{
    if (self->pivoted != NULL)
        jt_grid_move_to(self->grid, 0, 0);
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void on_edited(JtCard *self, const JtGridEdit *edit)
{
    if (self->pivoted == NULL)
        return;
    g_autoptr(JtPivotTable) pivoted = jt_pivot_table_ref(self->pivoted);
    jt_typist_type(self->typist, self->item.position, pivoted, edit);
}

static void on_allowed(JtCard *self, const JtGridRange *range)
{
    g_autoptr(JtPivotTable) pivoted = jt_pivot_table_ref(self->pivoted);
    jt_typist_allow(self->typist, self->item.position, pivoted, range);
}

static void on_moved(JtCard *self)
{
    g_signal_emit_by_name(self, "moved");
}

/* Typing goes down the columns. It leaves out the last one if its cells complete their rows. */
static void on_ran_out(JtCard *self)
{
    gsize row = 0;
    gsize column = 0;
    jt_grid_get_cursor(self->grid, &row, &column);
    const gboolean completes = self->pivoted->pivot.rows.n == self->sheet->given.n;
    if (column + (completes ? 2 : 1) < self->pivoted->columns.count)
        jt_grid_move_to(self->grid, 0, column + 1);
    else if (!gtk_widget_get_visible(GTK_WIDGET(self->problem)))
        g_signal_emit_by_name(self, "ran-out");
}

static void on_chosen(JtCard *self)
{
    if (self->look == JT_CARD_LIT)
        g_signal_emit_by_name(self, "chosen");
}

static void remove_table(JtCard *self)
{
    g_autofree char *message = g_strdup_printf(_("Removed “%s”"), self->name);
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(self)));
    jt_edit_remove_item(draft, self->name);
    jt_session_commit(self->session, draft, _("Remove"), NULL);
    jt_toast(window, message, TRUE);
}

static void on_action(GtkWidget *widget, const char *action, GVariant *unused)
{
    g_autoptr(JtCard) self = g_object_ref(JT_CARD(widget));
    jt_session_flush(self->session);
    if (g_str_equal(action, "card.reshape")) {
        jt_table_dialog_present_change(widget, self->session, self->item.position);
    } else if (g_str_equal(action, "card.normalise")) {
        jt_typist_normalise(self->typist, self->item.position, widget);
    } else if (g_str_equal(action, "card.make-unknown")) {
        gtk_widget_grab_focus(widget);
        jt_typist_make_unknown(self->typist, self->item.position);
    } else if (g_str_equal(action, "card.copy")) {
        jt_grid_copy_table(self->grid);
    } else if (g_str_equal(action, "card.remove")) {
        remove_table(self);
    } else {
        jt_runner_set_shows_marks(self->runner, self->marks->len > 0);
        jt_session_select(self->session, self->item);
        gtk_widget_activate_action(widget, "win.focus-editor", NULL);
    }
}

static gboolean jt_card_grab_focus(GtkWidget *widget)
{
    JtCard *self = JT_CARD(widget);
    if (self->look != JT_CARD_EDITABLE)
        return self->look == JT_CARD_LIT && gtk_widget_grab_focus(self->choice);
    return gtk_widget_grab_focus(self->pivoted != NULL ? GTK_WIDGET(self->grid) : self->open);
}

static void jt_card_finalize(GObject *object)
{
    JtCard *self = JT_CARD(object);
    g_free(self->name);
    jt_discard_document(self->seen);
    g_clear_pointer(&self->pivoted, jt_pivot_table_unref);
    g_array_unref(self->marks);
    G_OBJECT_CLASS(jt_card_parent_class)->finalize(object);
}

static void jt_card_class_init(JtCardClass *class)
{
    static const char *const actions[] = {"card.open", "card.reshape",      "card.normalise",
                                          "card.copy", "card.make-unknown", "card.remove"};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_card_finalize;
    widget_class->grab_focus = jt_card_grab_focus;
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], NULL, on_action);
    g_signal_new("moved", JT_TYPE_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("chosen", JT_TYPE_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("ran-out", JT_TYPE_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static GtkLabel *add_text(GtkWidget *box, const char *classes)
{
    GtkWidget *label = jt_append(box, jt_paragraph_new("", classes));
    gtk_label_set_max_width_chars(GTK_LABEL(label), TEXT_WIDTH);
    return GTK_LABEL(label);
}

static GtkWidget *add_button(GtkWidget *box, const char *label, const char *action)
{
    GtkWidget *button = jt_append(box, jt_button_new(label, action, NULL));
    gtk_widget_set_halign(button, GTK_ALIGN_START);
    gtk_widget_add_css_class(button, "small");
    return button;
}

static GtkWidget *new_menu_button(void)
{
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append(menu, _("Change _Of and Given…"), "card.reshape");
    g_menu_append(menu, _("_Normalise"), "card.normalise");
    g_menu_append(menu, _("_Copy Table"), "card.copy");
    g_menu_append(menu, _("Open on Its Own _Page"), "card.open");
    g_autoptr(GMenu) section = g_menu_new();
    g_menu_append(section, _("_Remove"), "card.remove");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    return jt_menu_button_new("view-more-symbolic", _("Table Menu"), menu);
}

/* A grid, since a box would ask the title's width for a height. */
static GtkWidget *new_heading(JtCard *self)
{
    GtkWidget *heading = g_object_new(GTK_TYPE_GRID, "column-spacing", 6, NULL);
    self->step = g_object_new(GTK_TYPE_LABEL, "valign", GTK_ALIGN_CENTER, NULL);
    jt_add_classes(GTK_WIDGET(self->step), "step numeric");
    jt_set_tooltip(GTK_WIDGET(self->step), _("Its place in the order of updates"));
    self->title = GTK_LABEL(jt_paragraph_new("", "heading"));
    self->menu = new_menu_button();
    gtk_grid_attach(GTK_GRID(heading), GTK_WIDGET(self->step), 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(heading), GTK_WIDGET(self->title), 1, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(heading), self->menu, 2, 0, 1, 1);
    return heading;
}

/* The button is for the keyboard. The pointer may click anywhere on the card. */
static GtkWidget *new_choice(JtCard *self)
{
    self->choice_text = GTK_LABEL(jt_paragraph_new("", "caption-heading"));
    gtk_label_set_max_width_chars(self->choice_text, TEXT_WIDTH);
    GtkWidget *line = g_object_new(GTK_TYPE_GRID, "column-spacing", 4, NULL);
    gtk_grid_attach(GTK_GRID(line), gtk_image_new_from_icon_name("go-next-symbolic"), 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(line), GTK_WIDGET(self->choice_text), 1, 0, 1, 1);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", line, NULL);
    jt_add_classes(button, "flat accent choice");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_chosen), self);
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_chosen), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
    return button;
}

static void jt_card_init(JtCard *self)
{
    GtkWidget *box = GTK_WIDGET(self);
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, "hexpand", TRUE,
                 NULL);
    jt_add_classes(box, "card board-card");
    self->marks = g_array_new(FALSE, FALSE, sizeof(JtPoint));
    jt_append(box, new_heading(self));
    self->meaning = add_text(box, "dim-label caption");
    self->frame = jt_append(box, jt_grid_new_whole(&self->grid, "", -1));
    self->open = add_button(box, "", "card.open");
    self->working = add_text(box, "caption numeric");
    self->problem = add_text(box, "error caption");
    self->unknown = add_button(box, _("Make Empty Cells Unknown"), "card.make-unknown");
    self->remark = add_text(box, "dim-label caption");
    self->choice = jt_append(box, new_choice(self));

    g_signal_connect_swapped(self->grid, "edited", G_CALLBACK(on_edited), self);
    g_signal_connect_swapped(self->grid, "allowed", G_CALLBACK(on_allowed), self);
    g_signal_connect_swapped(self->grid, "moved", G_CALLBACK(on_moved), self);
    g_signal_connect_swapped(self->grid, "ran-out", G_CALLBACK(on_ran_out), self);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "enter", G_CALLBACK(on_moved), self);
    gtk_widget_add_controller(GTK_WIDGET(self->grid), focus);
}

GtkWidget *jt_card_new(JtRunner *runner, JtTypist *typist)
{
    JtCard *self = g_object_new(JT_TYPE_CARD, NULL);
    self->runner = runner;
    self->session = jt_runner_get_session(runner);
    self->typist = typist;
    g_signal_connect_object(self->session, "flush", G_CALLBACK(jt_grid_flush), self->grid,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
