#include "gui/result/ask-view.h"

#include "base/number.h"
#include "document/question.h"
#include "gui/result/ask-bounds.h"
#include "gui/result/bounded-bar.h"
#include "gui/result/keep-dialog.h"
#include "gui/result/likeliest.h"
#include "gui/widgets.h"
#include "table/query.h"

enum {
    MOST_CELLS = 1 << 20,
    MOST_LEVELS = 100,
};

enum {
    NAME_CHARACTERS = 8
};

#define JT_TYPE_ASK_VIEW (jt_ask_view_get_type())
G_DECLARE_FINAL_TYPE(JtAskView, jt_ask_view, JT, ASK_VIEW, GtkBox)

typedef struct {
    guint variable;
    guint level;
    GtkToggleButton *button;
    JtBoundedBar *bar;
    GtkLabel *share;
} Bar;

struct _JtAskView {
    GtkBox parent;
    JtSession *session;
    JtResult *result;
    const JtTable *joint;
    JtAskState *state;
    json_t *given; /* the selection, by name and as tables */
    GPtrArray *known;
    double probability;
    GCancellable *bounding;
    GArray *bars; /* variable by variable */
    GtkLabel *answer;
    GtkWidget *spinner;
    GtkWidget *clear;
    GtkWidget *likeliest;
};

G_DEFINE_FINAL_TYPE(JtAskView, jt_ask_view, GTK_TYPE_BOX)

static const JtTable *find_joint(const JtResult *result)
{
    if (result->asked != NULL)
        return result->asked;
    return result->yield_signature.given == 0 ? result->yield : NULL;
}

gboolean jt_ask_view_suits(const JtResult *result)
{
    const JtTable *joint = find_joint(result);
    if (joint == NULL || joint->n_cells > MOST_CELLS)
        return FALSE;
    guint n_levels = 0;
    JT_FOR_EACH_MEMBER (v, joint->variables)
        n_levels += joint->space.levels[v];
    return n_levels <= MOST_LEVELS;
}

static char *key_of(const JtAskView *self, guint variable, guint level)
{
    const JtDocument *document = self->result->document;
    const char *name = jt_document_variable(document, variable)->name;
    return g_strdup_printf("%zu:%s%s", strlen(name), name,
                           jt_document_level(document, variable, level));
}

static gboolean is_picked(const JtAskView *self, guint variable, guint level)
{
    g_autofree char *key = key_of(self, variable, level);
    return g_hash_table_contains(self->state->picked, key);
}

static void read_selection(JtAskView *self)
{
    json_decref(self->given);
    g_clear_pointer(&self->known, g_ptr_array_unref);
    self->given = json_object();
    self->known = jt_table_array_new();
    JT_FOR_EACH_MEMBER (v, self->joint->variables) {
        const JtVariable *variable = jt_document_variable(self->result->document, v);
        g_autoptr(JtTable) admitted = jt_table_new(&self->joint->space, jt_set_of(v));
        g_autoptr(json_t) names = json_array();
        for (guint level = 0; level < admitted->n_cells; level++) {
            if (!is_picked(self, v, level))
                continue;
            admitted->cells[level] = 1;
            json_array_append_new(names, json_string(variable->levels->pdata[level]));
        }
        if (json_array_size(names) > 0) {
            json_object_set(self->given, variable->name, names);
            g_ptr_array_add(self->known, g_steal_pointer(&admitted));
        }
    }
}

/* A text, with the bounds after it if they say anything. They may be NULL. */
static char *add_bounds(const char *text, const JtBounds *bounds)
{
    g_autofree char *words = bounds != NULL ? jt_bounds_describe(*bounds) : NULL;
    return words != NULL ? g_strdup_printf("%s (%s)", text, words) : g_strdup(text);
}

static void show_heading(JtAskView *self, const JtBounds *bounds)
{
    g_autofree char *words = jt_question_describe_levels(self->given);
    g_autofree char *number = jt_number_format(self->probability, 4);
    g_autofree char *probability = add_bounds(number, bounds);
    g_autofree char *answer =
        self->known->len == 0 ? g_strdup(_("Click what you know, and the other bars follow."))
        : self->probability > 0
            ? g_strdup_printf("P(%s) = %s", words, probability)
            : g_strdup_printf(_("P(%s) = 0, so nothing follows from it."), words);
    gtk_label_set_text(self->answer, answer);
}

static void show_likeliest(JtAskView *self)
{
    const gboolean is_shown = self->state->lists_likeliest && self->probability > 0;
    jt_remove_children(self->likeliest);
    gtk_widget_set_visible(self->likeliest, is_shown);
    if (is_shown)
        jt_append(self->likeliest,
                  jt_likeliest_new(self->result->document, self->joint, self->known));
}

/* A bar without a line must not be taken for a fixed one while its bounds are on their way. */
static void set_busy(JtAskView *self, gboolean is_busy)
{
    jt_set_class(self->spinner, "busy", is_busy);
    gtk_spinner_set_spinning(GTK_SPINNER(self->spinner), is_busy);
}

static void stop_bounding(JtAskView *self)
{
    g_cancellable_cancel(self->bounding);
    g_clear_object(&self->bounding);
}

/* The view cancels its job before it goes, so one that was not cancelled still has it. */
static void on_bounded(GObject *unused, GAsyncResult *result, gpointer view)
{
    g_autofree JtBounds *bounds = jt_ask_bounds_finish(result);
    if (bounds == NULL)
        return;
    JtAskView *self = view;
    for (guint i = 0; i < self->bars->len; i++) {
        const Bar *bar = &g_array_index(self->bars, Bar, i);
        g_autofree char *description = add_bounds(gtk_label_get_text(bar->share), &bounds[i]);
        jt_bounded_bar_set_bounds(bar->bar, bounds[i]);
        jt_set_accessible_description(GTK_WIDGET(bar->button), description);
    }
    show_heading(self, &bounds[self->bars->len]);
    set_busy(self, FALSE);
}

static void start_bounding(JtAskView *self)
{
    const gboolean has_bounds = self->result->ranges != NULL && self->probability > 0;
    stop_bounding(self);
    set_busy(self, has_bounds);
    if (!has_bounds)
        return;
    self->bounding = g_cancellable_new();
    jt_ask_bounds_async(self->result->ranges, self->joint, self->known, self->bounding, on_bounded,
                        self);
}

static void show_answer(JtAskView *self)
{
    read_selection(self);
    g_autoptr(JtQuery) query = jt_query_new(self->joint, self->known);
    self->probability = query->probability;
    show_heading(self, NULL);
    gtk_widget_set_sensitive(self->clear, self->known->len > 0);
    glong longest = 6;
    for (guint i = 0; i < self->bars->len; i++) {
        const Bar *bar = &g_array_index(self->bars, Bar, i);
        const double share = query->margins[bar->variable]->cells[bar->level];
        g_autofree char *text = jt_number_format_fixed(share, 4);
        gtk_toggle_button_set_active(bar->button, is_picked(self, bar->variable, bar->level));
        jt_bounded_bar_set_value(bar->bar, share);
        gtk_label_set_text(bar->share, query->probability > 0 ? text : "–");
        jt_set_accessible_description(GTK_WIDGET(bar->button), gtk_label_get_text(bar->share));
        longest = MAX(longest, g_utf8_strlen(gtk_label_get_text(bar->share), -1));
    }
    /* All bars keep one length, so that they can be compared. */
    for (guint i = 0; i < self->bars->len; i++)
        gtk_label_set_width_chars(g_array_index(self->bars, Bar, i).share, (int)longest);
    show_likeliest(self);
    start_bounding(self);
}

static void on_clicked(JtAskView *self, GtkToggleButton *button)
{
    for (guint i = 0; i < self->bars->len; i++) {
        const Bar *bar = &g_array_index(self->bars, Bar, i);
        if (bar->button != button)
            continue;
        g_autofree char *key = key_of(self, bar->variable, bar->level);
        if (!g_hash_table_remove(self->state->picked, key))
            g_hash_table_add(self->state->picked, g_steal_pointer(&key));
    }
    show_answer(self);
}

static void on_cleared(JtAskView *self)
{
    g_hash_table_remove_all(self->state->picked);
    show_answer(self);
}

static void on_keep_clicked(JtAskView *self)
{
    jt_keep_dialog_present(GTK_WIDGET(self), self->session, self->result, self->joint->variables,
                           self->given);
}

static void on_likeliest_toggled(JtAskView *self, GtkToggleButton *button)
{
    self->state->lists_likeliest = gtk_toggle_button_get_active(button);
    show_likeliest(self);
}

static GtkWidget *add_bar(JtAskView *self, guint variable, guint level)
{
    const JtDocument *document = self->result->document;
    const char *name = jt_document_level(document, variable, level);
    /* The name and the number stand level with the bar, above its bounds. */
    const GtkAlign align = self->result->ranges != NULL ? GTK_ALIGN_START : GTK_ALIGN_FILL;
    /* A box would widen a name that wraps, to keep it on one line. */
    GtkGrid *line = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", line, NULL);
    gtk_widget_add_css_class(button, "flat");
    jt_set_focus_name(button, "ask-%u-%u", variable, level);
    GtkWidget *label = jt_paragraph_new(name, NULL);
    g_object_set(label, "width-chars", 10, "max-width-chars", 10, "hexpand", FALSE, "valign", align,
                 NULL);
    gtk_grid_attach(line, label, 0, 0, 1, 1);
    g_autofree char *tooltip =
        g_strdup_printf("%s = %s", jt_document_variable(document, variable)->name, name);
    jt_set_tooltip(button, tooltip);
    jt_set_accessible_label(button, tooltip);
    Bar bar = {.variable = variable, .level = level, .button = GTK_TOGGLE_BUTTON(button)};
    bar.bar = JT_BOUNDED_BAR(jt_bounded_bar_new(self->result->ranges != NULL));
    bar.share = GTK_LABEL(jt_label_new("", "numeric"));
    gtk_grid_attach(line, GTK_WIDGET(bar.bar), 1, 0, 1, 1);
    gtk_grid_attach(line, GTK_WIDGET(bar.share), 2, 0, 1, 1);
    g_object_set(bar.share, "width-chars", 6, "xalign", 1.0, "ellipsize", PANGO_ELLIPSIZE_NONE,
                 "valign", align, NULL);
    g_array_append_val(self->bars, bar);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_clicked), self);
    return button;
}

static void add_variable(JtAskView *self, GtkWidget *list, guint variable)
{
    const JtVariable *source = jt_document_variable(self->result->document, variable);
    /* A long name stands above its levels. */
    const gboolean is_long = g_utf8_strlen(source->name, -1) > NAME_CHARACTERS;
    GtkWidget *row = jt_append(
        list, gtk_box_new(is_long ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL, 6));
    GtkWidget *name = jt_append(row, jt_label_new(source->name, "heading"));
    g_object_set(name, "width-chars", NAME_CHARACTERS, "max-width-chars", NAME_CHARACTERS, "valign",
                 GTK_ALIGN_START, "margin-top", 3, NULL);
    GtkWidget *levels = jt_append(row, gtk_box_new(GTK_ORIENTATION_VERTICAL, 1));
    for (guint level = 0; level < source->levels->len; level++)
        jt_append(levels, add_bar(self, variable, level));
}

static void jt_ask_view_dispose(GObject *object)
{
    stop_bounding(JT_ASK_VIEW(object));
    G_OBJECT_CLASS(jt_ask_view_parent_class)->dispose(object);
}

static void jt_ask_view_finalize(GObject *object)
{
    JtAskView *self = JT_ASK_VIEW(object);
    jt_result_unref(self->result);
    g_object_unref(self->session);
    json_decref(self->given);
    g_ptr_array_unref(self->known);
    g_array_unref(self->bars);
    G_OBJECT_CLASS(jt_ask_view_parent_class)->finalize(object);
}

static void jt_ask_view_class_init(JtAskViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = jt_ask_view_dispose;
    G_OBJECT_CLASS(class)->finalize = jt_ask_view_finalize;
}

static void jt_ask_view_init(JtAskView *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
    self->bars = g_array_new(FALSE, FALSE, sizeof(Bar));
}

static GtkWidget *new_caption(const JtResult *result)
{
    g_autoptr(GString) text = g_string_new(
        _("Each bar is the probability of its level in this analysis's result, given all "
          "that is selected. Two levels of one variable mean either of them."));
    if (result->ranges_caption != NULL)
        g_string_append_printf(text, " %s", result->ranges_caption);
    return jt_paragraph_new(text->str, "dim-label caption");
}

static GtkWidget *new_tools(JtAskView *self)
{
    GtkWidget *tools = jt_wrap_box_new();
    GtkWidget *lists =
        jt_append(tools, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _("Most Probable"), "active",
                                      self->state->lists_likeliest, NULL));
    gtk_widget_add_css_class(lists, "small");
    jt_set_tooltip(lists, _("List the most probable combinations, given what is selected"));
    g_signal_connect_swapped(lists, "toggled", G_CALLBACK(on_likeliest_toggled), self);
    if (jt_keep_dialog_suits(self->result)) {
        GtkWidget *keep = jt_append(tools, gtk_button_new_with_label(_("Keep Question…")));
        gtk_widget_add_css_class(keep, "small");
        jt_set_tooltip(keep, _("Save a question in the document, to be answered after every edit"));
        g_signal_connect_swapped(keep, "clicked", G_CALLBACK(on_keep_clicked), self);
    }
    return tools;
}

GtkWidget *jt_ask_view_new(JtSession *session, const JtResult *result, JtAskState *state)
{
    JtAskView *self = g_object_new(JT_TYPE_ASK_VIEW, NULL);
    GtkWidget *box = GTK_WIDGET(self);
    self->result = jt_result_ref(result);
    self->session = g_object_ref(session);
    self->joint = find_joint(result);
    self->state = state;
    GtkWidget *header = jt_append(box, g_object_new(GTK_TYPE_GRID, "column-spacing", 8, NULL));
    GtkWidget *answer = jt_paragraph_new("", "heading question");
    gtk_widget_set_hexpand(answer, TRUE);
    gtk_grid_attach(GTK_GRID(header), answer, 0, 0, 1, 1);
    self->answer = GTK_LABEL(answer);
    self->clear =
        g_object_new(GTK_TYPE_BUTTON, "label", _("Clear"), "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(self->clear, "small");
    gtk_grid_attach(GTK_GRID(header), self->clear, 2, 0, 1, 1);
    self->spinner = g_object_new(GTK_TYPE_SPINNER, "visible", result->ranges != NULL, NULL);
    gtk_grid_attach(GTK_GRID(header), self->spinner, 1, 0, 1, 1);
    g_signal_connect_swapped(self->clear, "clicked", G_CALLBACK(on_cleared), self);
    GtkWidget *list = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    jt_add_classes(list, "framed values bars");
    jt_set_class(list, "bounded", result->ranges != NULL);
    JT_FOR_EACH_MEMBER (v, self->joint->variables)
        add_variable(self, list, v);
    jt_append(box, new_caption(result));
    jt_append(box, new_tools(self));
    self->likeliest = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    show_answer(self);
    return box;
}
