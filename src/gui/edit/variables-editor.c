#include "gui/edit/editor.h"

#include "base/decimal-mark.h"
#include "document/edit.h"
#include "gui/name-entry.h"
#include "gui/widgets.h"

/* A variable with more levels shows them a page at a time. */
enum {
    LEVELS_ON_A_PAGE = 20
};

static const guint NOTES_MILLISECONDS = 1000;

/* In the target of an action, in place of a level. */
static const int WHOLE_VARIABLE = -1;

#define JT_TYPE_VARIABLES_EDITOR (jt_variables_editor_get_type())
G_DECLARE_FINAL_TYPE(JtVariablesEditor, jt_variables_editor, JT, VARIABLES_EDITOR, GtkBox)

typedef struct {
    JtNameEntry *entry;
    JtNameEntry *score; /* of a level, once it has been shown */
    guint variable;
    int level;
} Field;

struct _JtVariablesEditor {
    GtkBox parent;
    JtSession *session;
    JtNameEntry *title;
    GtkTextBuffer *notes;
    guint notes_timer;
    gboolean continues_notes; /* the last step is of the notes that are still being typed */
    GtkWidget *cards;
    GtkWidget *add;
    GArray *fields;
    JtSpace built; /* the numbers of levels that the cards were built for */
    guint first_level[JT_MAX_VARIABLES];
    GtkButton *score_buttons[JT_MAX_VARIABLES];
    JtVarSet asked_for_scores; /* listed scores show without being asked for */
};

G_DEFINE_FINAL_TYPE(JtVariablesEditor, jt_variables_editor, GTK_TYPE_BOX)

static void finish(JtVariablesEditor *self, const JtDocument *draft, const char *label,
                   const GError *error)
{
    if (error == NULL)
        jt_session_commit(self->session, draft, label, NULL);
    else
        jt_toast(GTK_WIDGET(self), error->message, FALSE);
}

/* "Age: young, old" does, and "Ratio 1:2" is only a name. */
static gboolean lists_levels(const char *text)
{
    const char *colon = strchr(text, ':');
    return colon != NULL && strpbrk(colon, ",;") != NULL;
}

static void on_field_committed(JtVariablesEditor *self, const char *name, JtNameEntry *entry)
{
    for (guint i = 0; i < self->fields->len; i++) {
        const Field field = g_array_index(self->fields, Field, i);
        if (field.entry != entry && field.score != entry)
            continue;
        g_autoptr(JtDocument) draft = jt_session_draft(self->session);
        g_autoptr(GError) error = NULL;
        g_autofree char *score = jt_swap_decimal_marks(name);
        if (field.score == entry)
            jt_edit_type_score(draft, field.variable, (guint)field.level, score, &error);
        else if (field.level == WHOLE_VARIABLE && lists_levels(name))
            jt_edit_set_variable_from_text(draft, field.variable, name, &error);
        else if (field.level == WHOLE_VARIABLE)
            jt_edit_rename_variable(draft, field.variable, name, &error);
        else
            jt_edit_rename_level(draft, field.variable, (guint)field.level, name, &error);
        finish(self, draft, field.score == entry ? _("Change Score") : _("Rename"), error);
        return;
    }
}

static void focus_field(JtVariablesEditor *self, guint variable, int level)
{
    g_autofree char *name = g_strdup_printf("name-%u-%d", variable, level);
    jt_restore_focus(self->cards, name);
}

typedef struct {
    JtVariablesEditor *editor;
    guint variable;
    int level;
} Spot;

/* Goes on to the next name that has not just been typed. The entry may be gone by now. */
static void on_field_entered(JtNameEntry *entry, const char *text, const Spot *spot)
{
    JtVariablesEditor *self = spot->editor;
    const gboolean skips_levels = spot->level == WHOLE_VARIABLE && lists_levels(text);
    for (guint i = 0; i < self->fields->len; i++) {
        const Field *field = &g_array_index(self->fields, Field, i);
        if (field->variable > spot->variable ||
            (field->variable == spot->variable && field->level > spot->level && !skips_levels)) {
            gtk_widget_grab_focus(GTK_WIDGET(field->entry));
            return;
        }
    }
    gtk_widget_grab_focus(self->add);
}

static void free_spot(gpointer spot, GClosure *closure)
{
    g_free(spot);
}

static void add_score(JtVariablesEditor *self, Field *field)
{
    GtkWidget *entry = jt_name_entry_new(self->session, _("Score of the level"), "score numeric");
    g_object_set(entry, "hexpand", FALSE, "width-chars", 5, "max-width-chars", 5, "xalign", 1.0,
                 "placeholder-text", "?", NULL);
    jt_set_tooltip(entry, _("Score of the level"));
    jt_set_focus_name(entry, "score-%u-%d", field->variable, field->level);
    g_signal_connect_swapped(entry, "committed", G_CALLBACK(on_field_committed), self);
    GtkWidget *name = GTK_WIDGET(field->entry);
    gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(name)), entry, name);
    field->score = JT_NAME_ENTRY(entry);
}

static void add_line(JtVariablesEditor *self, GtkWidget *card, guint variable, int level,
                     guint count)
{
    const gboolean is_variable = level == WHOLE_VARIABLE;
    const guint position = is_variable ? variable : (guint)level;
    GtkWidget *line = jt_append(card, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    gtk_widget_add_css_class(line, is_variable ? "variable" : "level");
    GtkWidget *entry = jt_append(
        line, jt_name_entry_new(self->session,
                                is_variable ? _("Name of the variable") : _("Name of the level"),
                                is_variable ? "heading" : NULL));
    jt_set_focus_name(entry, "name-%u-%d", variable, level);
    g_signal_connect_swapped(entry, "committed", G_CALLBACK(on_field_committed), self);
    const Spot spot = {self, variable, level};
    g_signal_connect_data(entry, "entered", G_CALLBACK(on_field_entered),
                          g_memdup2(&spot, sizeof spot), free_spot, G_CONNECT_DEFAULT);
    const Field field = {JT_NAME_ENTRY(entry), NULL, variable, level};
    g_array_append_val(self->fields, field);

    for (int by = -1; by <= 1; by += 2) {
        const gboolean can_move = by < 0 ? position > 0 : position + 1 < count;
        GtkWidget *button = jt_icon_button_new(
            by < 0 ? "go-up-symbolic" : "go-down-symbolic", by < 0 ? _("Move Up") : _("Move Down"),
            can_move ? "variables.move" : NULL, g_variant_new("(uii)", variable, level, by));
        gtk_widget_set_sensitive(button, can_move);
        jt_set_focus_name(jt_append(line, button), "move-%u-%d-%d", variable, level, by);
    }
    GtkWidget *remove =
        jt_icon_button_new(is_variable ? "user-trash-symbolic" : "list-remove-symbolic",
                           is_variable ? _("Remove Variable") : _("Remove Level"),
                           "variables.remove", g_variant_new("(ui)", variable, level));
    jt_set_focus_name(jt_append(line, remove), "remove-%u-%d", variable, level);
}

static GtkWidget *new_card(JtVariablesEditor *self, guint variable, guint n_variables)
{
    const guint n = self->built.levels[variable];
    const guint first = self->first_level[variable] =
        MIN(self->first_level[variable], n - 1) / LEVELS_ON_A_PAGE * LEVELS_ON_A_PAGE;
    const guint end = MIN(first + LEVELS_ON_A_PAGE, n);
    GtkWidget *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    jt_add_classes(card, "card variable-card");
    add_line(self, card, variable, WHOLE_VARIABLE, n_variables);
    for (guint level = first; level < end; level++)
        add_line(self, card, variable, (int)level, n);

    GtkWidget *foot = jt_append(card, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    gtk_widget_add_css_class(foot, "level");
    GtkWidget *add = jt_append(
        foot, jt_button_new(_("Add Level"), "variables.add-level", g_variant_new_uint32(variable)));
    jt_add_classes(add, "flat accent");
    GtkWidget *scores =
        jt_append(foot, jt_button_new("", "variables.scores", g_variant_new_uint32(variable)));
    g_object_set(scores, "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
    jt_set_tooltip(scores, _("Numbers for ordered levels, used by models with trends. They are 1, "
                             "2, … unless you change them"));
    jt_add_classes(scores, "flat scores");
    jt_set_focus_name(scores, "scores-%u", variable);
    self->score_buttons[variable] = GTK_BUTTON(scores);
    if (n <= LEVELS_ON_A_PAGE)
        return card;
    foot = jt_append(card, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    gtk_widget_add_css_class(foot, "level");
    g_autofree char *range = g_strdup_printf(_("%u–%u of %u"), first + 1, end, n);
    g_object_set(jt_append(foot, jt_label_new(range, "dim-label")), "hexpand", TRUE, "xalign", 1.0,
                 NULL);
    jt_set_focus_name(
        jt_append(foot,
                  jt_icon_button_new("go-previous-symbolic", _("Earlier Levels"), "variables.turn",
                                     g_variant_new("(uu)", variable, MAX(first, 1) - 1))),
        "earlier-%u", variable);
    jt_set_focus_name(
        jt_append(foot, jt_icon_button_new("go-next-symbolic", _("Later Levels"), "variables.turn",
                                           g_variant_new("(uu)", variable, end))),
        "later-%u", variable);
    return card;
}

static void rebuild(JtVariablesEditor *self, const JtDocument *document)
{
    g_array_set_size(self->fields, 0);
    g_autofree char *focus = jt_take_focus_name(self->cards);
    jt_remove_children(self->cards);
    self->built = jt_document_space(document);
    for (guint v = 0; v < document->variables->len; v++)
        jt_append(self->cards, new_card(self, v, document->variables->len));
    jt_restore_focus(self->cards, focus);
}

static char *get_notes(JtVariablesEditor *self)
{
    char *text = NULL;
    g_object_get(self->notes, "text", &text, NULL);
    return text;
}

static void show_scores(JtVariablesEditor *self, const JtDocument *document)
{
    JtVarSet shown = self->asked_for_scores;
    for (guint v = 0; v < document->variables->len; v++) {
        const gboolean is_listed = jt_variable_lists_scores(jt_document_variable(document, v));
        gtk_button_set_label(self->score_buttons[v], is_listed              ? _("Reset Scores")
                                                     : jt_set_has(shown, v) ? _("Hide Scores")
                                                                            : _("Scores"));
        shown |= is_listed ? jt_set_of(v) : 0;
    }
    for (guint i = 0; i < self->fields->len; i++) {
        Field *field = &g_array_index(self->fields, Field, i);
        if (field->score == NULL && field->level != WHOLE_VARIABLE &&
            jt_set_has(shown, field->variable))
            add_score(self, field);
        if (field->score == NULL)
            continue;
        const double score =
            jt_variable_score(jt_document_variable(document, field->variable), (guint)field->level);
        g_autofree char *text = isnan(score) ? g_strdup("") : jt_number_to_edit(score);
        jt_name_entry_set(field->score, text);
        gtk_widget_set_visible(GTK_WIDGET(field->score), jt_set_has(shown, field->variable));
    }
}

static void refresh(JtVariablesEditor *self)
{
    self->continues_notes = FALSE;
    if (jt_session_get_selection(self->session).kind != JT_ITEM_VARIABLES)
        return;
    const JtDocument *document = jt_session_get_document(self->session);
    const JtSpace space = jt_document_space(document);
    if (memcmp(&space, &self->built, sizeof space) != 0)
        rebuild(self, document);
    for (guint i = 0; i < self->fields->len; i++) {
        const Field *field = &g_array_index(self->fields, Field, i);
        jt_name_entry_set(field->entry,
                          field->level == WHOLE_VARIABLE
                              ? jt_document_variable(document, field->variable)->name
                              : jt_document_level(document, field->variable, (guint)field->level));
    }
    show_scores(self, document);
    jt_name_entry_set(self->title, document->title);
    g_autofree char *notes = get_notes(self);
    if (!gtk_text_buffer_get_modified(self->notes) && !g_str_equal(notes, document->notes)) {
        gtk_text_buffer_set_text(self->notes, document->notes, -1);
        gtk_text_buffer_set_modified(self->notes, FALSE);
    }
}

static void on_title_committed(JtVariablesEditor *self, const char *title)
{
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    jt_edit_set_title(draft, title);
    finish(self, draft, _("Change Title"), NULL);
}

static void commit_notes(JtVariablesEditor *self)
{
    if (!gtk_text_buffer_get_modified(self->notes))
        return;
    gtk_text_buffer_set_modified(self->notes, FALSE);
    g_autofree char *notes = get_notes(self);
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    if (g_str_equal(notes, draft->notes))
        return;
    jt_edit_set_notes(draft, notes);
    const gboolean continues = self->continues_notes;
    finish(self, draft, _("Change Notes"), NULL);
    if (continues)
        jt_session_join_steps(self->session);
    self->continues_notes = TRUE;
}

static gboolean on_notes_timer(gpointer editor)
{
    JT_VARIABLES_EDITOR(editor)->notes_timer = 0;
    commit_notes(editor);
    return G_SOURCE_REMOVE;
}

/* Long notes are committed as they grow, so that the backup has them. */
static void on_notes_typed(JtVariablesEditor *self)
{
    if (self->notes_timer == 0)
        self->notes_timer = g_timeout_add(NOTES_MILLISECONDS, on_notes_timer, self);
}

static JtDocument *begin(JtVariablesEditor *self)
{
    jt_session_flush(self->session);
    return jt_session_draft(self->session);
}

static void add_variable(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtVariablesEditor *self = JT_VARIABLES_EDITOR(widget);
    g_autoptr(JtDocument) draft = begin(self);
    g_autofree char *name = jt_edit_free_variable_name(draft);
    g_autoptr(GError) error = NULL;
    jt_edit_add_variable(draft, name, (const char *const[]){_("yes"), _("no"), NULL}, &error);
    finish(self, draft, _("Add Variable"), error);
    focus_field(self, draft->variables->len - 1, WHOLE_VARIABLE);
}

static void add_level(GtkWidget *widget, const char *action, GVariant *target)
{
    JtVariablesEditor *self = JT_VARIABLES_EDITOR(widget);
    const guint variable = g_variant_get_uint32(target);
    g_autoptr(JtDocument) draft = begin(self);
    const JtVariable *grown = jt_document_variable(draft, variable);
    const guint level = self->first_level[variable] = grown->levels->len;
    g_autofree char *name = jt_edit_free_level_name(grown);
    g_autoptr(GError) error = NULL;
    jt_edit_add_level(draft, variable, name, &error);
    finish(self, draft, _("Add Level"), error);
    focus_field(self, variable, (int)level);
}

static void toggle_scores(GtkWidget *widget, const char *action, GVariant *target)
{
    JtVariablesEditor *self = JT_VARIABLES_EDITOR(widget);
    const guint variable = g_variant_get_uint32(target);
    g_autoptr(JtDocument) draft = begin(self);
    if (jt_variable_lists_scores(jt_document_variable(draft, variable))) {
        self->asked_for_scores |= jt_set_of(variable);
        jt_edit_reset_scores(draft, variable);
        finish(self, draft, _("Reset Scores"), NULL);
        jt_toast(widget, _("The scores are 1, 2, … again"), TRUE);
    } else {
        self->asked_for_scores ^= jt_set_of(variable);
        refresh(self);
    }
}

static void move(GtkWidget *widget, const char *action, GVariant *target)
{
    JtVariablesEditor *self = JT_VARIABLES_EDITOR(widget);
    guint variable = 0;
    int level = 0;
    int by = 0;
    g_variant_get(target, "(uii)", &variable, &level, &by);
    g_autoptr(JtDocument) draft = begin(self);
    const guint moved = level == WHOLE_VARIABLE ? (guint)((int)variable + by) : variable;
    if (level == WHOLE_VARIABLE) {
        self->asked_for_scores = 0;
        jt_edit_move_variable(draft, variable, moved);
    } else {
        jt_edit_move_level(draft, variable, (guint)level, (guint)(level + by));
    }
    finish(self, draft, _("Move"), NULL);
    /* The focus goes along, so that pressing again moves the same thing further. */
    g_autofree char *name =
        g_strdup_printf("move-%u-%d-%d", moved, level == WHOLE_VARIABLE ? level : level + by, by);
    jt_restore_focus(self->cards, name);
}

static void remove_line(GtkWidget *widget, const char *action, GVariant *target)
{
    JtVariablesEditor *self = JT_VARIABLES_EDITOR(widget);
    guint variable = 0;
    int level = 0;
    g_variant_get(target, "(ui)", &variable, &level);
    g_autoptr(JtDocument) draft = begin(self);
    g_autoptr(GError) error = NULL;
    g_autofree char *message =
        level == WHOLE_VARIABLE
            ? g_strdup_printf(_("Removed “%s”. Tables were summed or averaged over it."),
                              jt_document_variable(draft, variable)->name)
            : g_strdup_printf(_("Removed “%s” and its cells"),
                              jt_document_level(draft, variable, (guint)level));
    if (level == WHOLE_VARIABLE) {
        self->asked_for_scores = 0;
        jt_edit_remove_variable(draft, variable);
    } else {
        jt_edit_remove_level(draft, variable, (guint)level, &error);
    }
    finish(self, draft, _("Remove"), error);
    if (error == NULL)
        jt_toast(widget, message, TRUE);
}

static void turn_page(GtkWidget *widget, const char *action, GVariant *target)
{
    JtVariablesEditor *self = JT_VARIABLES_EDITOR(widget);
    guint variable = 0;
    guint level = 0;
    g_variant_get(target, "(uu)", &variable, &level);
    jt_session_flush(self->session);
    self->first_level[variable] = level;
    rebuild(self, jt_session_get_document(self->session));
    refresh(self);
}

static void jt_variables_editor_finalize(GObject *object)
{
    g_clear_handle_id(&JT_VARIABLES_EDITOR(object)->notes_timer, g_source_remove);
    g_object_unref(JT_VARIABLES_EDITOR(object)->session);
    g_array_unref(JT_VARIABLES_EDITOR(object)->fields);
    G_OBJECT_CLASS(jt_variables_editor_parent_class)->finalize(object);
}

static void jt_variables_editor_class_init(JtVariablesEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_variables_editor_finalize;
    gtk_widget_class_install_action(widget_class, "variables.add", NULL, add_variable);
    gtk_widget_class_install_action(widget_class, "variables.add-level", "u", add_level);
    gtk_widget_class_install_action(widget_class, "variables.scores", "u", toggle_scores);
    gtk_widget_class_install_action(widget_class, "variables.move", "(uii)", move);
    gtk_widget_class_install_action(widget_class, "variables.remove", "(ui)", remove_line);
    gtk_widget_class_install_action(widget_class, "variables.turn", "(uu)", turn_page);
}

static void jt_variables_editor_init(JtVariablesEditor *self)
{
    self->fields = g_array_new(FALSE, FALSE, sizeof(Field));
}

static GtkWidget *new_notes_view(JtVariablesEditor *self)
{
    GtkWidget *view = g_object_new(GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR,
                                   "accepts-tab", FALSE, "top-margin", 10, "bottom-margin", 10,
                                   "left-margin", 14, "right-margin", 14, NULL);
    jt_set_accessible_label(view, _("Notes"));
    jt_set_focus_name(view, "notes");
    self->notes = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
    g_signal_connect_swapped(self->notes, "end-user-action", G_CALLBACK(on_notes_typed), self);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit_notes), self);
    gtk_widget_add_controller(view, focus);
    GtkWidget *frame =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "hscrollbar-policy", GTK_POLICY_NEVER,
                     "min-content-height", 200, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    gtk_widget_add_css_class(frame, "framed");
    return frame;
}

GtkWidget *jt_variables_editor_new(JtSession *session)
{
    JtVariablesEditor *self =
        g_object_new(JT_TYPE_VARIABLES_EDITOR, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    self->session = g_object_ref(session);
    GtkWidget *column = NULL;
    jt_append(GTK_WIDGET(self), jt_scrolled_column_new(&column));
    GtkWidget *top = jt_append(column, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    self->title = JT_NAME_ENTRY(
        jt_append(top, jt_name_entry_new(session, _("Title of the model"), "title-3")));
    jt_append(top,
              jt_paragraph_new(
                  _("The variables and their levels. Click a name to change it; the tables follow. "
                    "Typing “Age: young, middle, old” sets the levels too."),
                  "dim-label"));
    self->cards = jt_append(column, gtk_box_new(GTK_ORIENTATION_VERTICAL, 12));
    self->add = jt_append(column, jt_button_new(_("Add Variable"), "variables.add", NULL));
    gtk_widget_set_halign(self->add, GTK_ALIGN_START);
    jt_append(column, jt_label_new(_("Notes"), "heading section"));
    jt_append(column, new_notes_view(self));

    g_signal_connect_swapped(self->title, "committed", G_CALLBACK(on_title_committed), self);
    g_signal_connect_object(session, "flush", G_CALLBACK(commit_notes), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return GTK_WIDGET(self);
}
