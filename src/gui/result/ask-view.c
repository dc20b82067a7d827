#include "gui/result/ask-view.h"

#include "base/number.h"
#include "gui/widgets.h"
#include "table/query.h"

enum {
    MOST_CELLS = 1 << 20,
    MOST_LEVELS = 100,
};

#define JT_TYPE_ASK_VIEW (jt_ask_view_get_type())
G_DECLARE_FINAL_TYPE(JtAskView, jt_ask_view, JT, ASK_VIEW, GtkBox)

typedef struct {
    guint variable;
    guint level;
    GtkToggleButton *button;
    GtkProgressBar *bar;
    GtkLabel *share;
} Bar;

struct _JtAskView {
    GtkBox parent;
    JtResult *result;
    GHashTable *picked;
    GArray *bars; /* variable by variable */
    GtkLabel *answer;
    GtkWidget *clear;
};

G_DEFINE_FINAL_TYPE(JtAskView, jt_ask_view, GTK_TYPE_BOX)

gboolean jt_ask_view_suits(const JtResult *result)
{
    const JtTable *joint = result->yield;
    if (joint == NULL || result->yield_signature.given != 0 || joint->n_cells > MOST_CELLS)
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
    return g_hash_table_contains(self->picked, key);
}

/* Adds the variable's selected levels, if it has any, to the conditions and to their wording. */
static void add_condition(const JtAskView *self, guint variable, GPtrArray *known, GString *words)
{
    const JtDocument *document = self->result->document;
    g_autoptr(JtTable) admitted = jt_table_new(&self->result->yield->space, jt_set_of(variable));
    guint n = 0;
    for (guint level = 0; level < admitted->n_cells; level++) {
        admitted->cells[level] = is_picked(self, variable, level) ? 1 : 0;
        if (admitted->cells[level] == 0)
            continue;
        if (n++ == 0)
            g_string_append_printf(words, "%s%s = ", words->len > 0 ? ", " : "",
                                   jt_document_variable(document, variable)->name);
        else
            g_string_append(words, _(" or "));
        g_string_append(words, jt_document_level(document, variable, level));
    }
    if (n > 0)
        g_ptr_array_add(known, g_steal_pointer(&admitted));
}

static void show_answer(JtAskView *self)
{
    g_autoptr(GPtrArray) known = jt_table_array_new();
    g_autoptr(GString) words = g_string_new(NULL);
    JT_FOR_EACH_MEMBER (v, self->result->yield->variables)
        add_condition(self, v, known, words);
    g_autoptr(JtQuery) query = jt_query_new(self->result->yield, known);
    g_autofree char *probability = jt_number_format(query->probability, 4);
    g_autofree char *answer =
        known->len == 0 ? g_strdup(_("Click what you know, and the other bars follow."))
        : query->probability > 0
            ? g_strdup_printf("P(%s) = %s", words->str, probability)
            : g_strdup_printf(_("P(%s) = 0, so nothing follows from it."), words->str);
    gtk_label_set_text(self->answer, answer);
    gtk_widget_set_sensitive(self->clear, known->len > 0);
    for (guint i = 0; i < self->bars->len; i++) {
        const Bar *bar = &g_array_index(self->bars, Bar, i);
        const double share = query->margins[bar->variable]->cells[bar->level];
        g_autofree char *text = jt_number_format_fixed(share, 4);
        gtk_toggle_button_set_active(bar->button, is_picked(self, bar->variable, bar->level));
        gtk_progress_bar_set_fraction(bar->bar, share);
        gtk_label_set_text(bar->share, query->probability > 0 ? text : "–");
        jt_set_accessible_description(GTK_WIDGET(bar->button), gtk_label_get_text(bar->share));
    }
}

static void on_clicked(JtAskView *self, GtkToggleButton *button)
{
    for (guint i = 0; i < self->bars->len; i++) {
        const Bar *bar = &g_array_index(self->bars, Bar, i);
        if (bar->button != button)
            continue;
        g_autofree char *key = key_of(self, bar->variable, bar->level);
        if (!g_hash_table_remove(self->picked, key))
            g_hash_table_add(self->picked, g_steal_pointer(&key));
    }
    show_answer(self);
}

static void on_cleared(JtAskView *self)
{
    g_hash_table_remove_all(self->picked);
    show_answer(self);
}

static GtkWidget *add_bar(JtAskView *self, guint variable, guint level)
{
    const JtDocument *document = self->result->document;
    const char *name = jt_document_level(document, variable, level);
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", line, NULL);
    gtk_widget_add_css_class(button, "flat");
    jt_set_focus_name(button, "ask-%u-%u", variable, level);
    g_object_set(jt_append(line, jt_label_new(name, NULL)), "width-chars", 10, "max-width-chars",
                 10, NULL);
    g_autofree char *tooltip =
        g_strdup_printf("%s = %s", jt_document_variable(document, variable)->name, name);
    jt_set_tooltip(button, tooltip);
    jt_set_accessible_label(button, tooltip);
    Bar bar = {.variable = variable, .level = level, .button = GTK_TOGGLE_BUTTON(button)};
    bar.bar = GTK_PROGRESS_BAR(jt_append(line, g_object_new(GTK_TYPE_PROGRESS_BAR, "hexpand", TRUE,
                                                            "valign", GTK_ALIGN_CENTER, NULL)));
    bar.share = GTK_LABEL(jt_append(line, jt_label_new("", "numeric")));
    g_object_set(bar.share, "width-chars", 6, "xalign", 1.0, "ellipsize", PANGO_ELLIPSIZE_NONE,
                 NULL);
    g_array_append_val(self->bars, bar);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_clicked), self);
    return button;
}

static void add_variable(JtAskView *self, GtkWidget *list, guint variable)
{
    const JtVariable *source = jt_document_variable(self->result->document, variable);
    GtkWidget *row = jt_append(list, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    GtkWidget *name = jt_append(row, jt_label_new(source->name, "heading"));
    g_object_set(name, "width-chars", 8, "max-width-chars", 8, "valign", GTK_ALIGN_START,
                 "margin-top", 3, NULL);
    GtkWidget *levels = jt_append(row, gtk_box_new(GTK_ORIENTATION_VERTICAL, 1));
    for (guint level = 0; level < source->levels->len; level++)
        jt_append(levels, add_bar(self, variable, level));
}

static void jt_ask_view_finalize(GObject *object)
{
    JtAskView *self = JT_ASK_VIEW(object);
    jt_result_unref(self->result);
    g_hash_table_unref(self->picked);
    g_array_unref(self->bars);
    G_OBJECT_CLASS(jt_ask_view_parent_class)->finalize(object);
}

static void jt_ask_view_class_init(JtAskViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_ask_view_finalize;
}

static void jt_ask_view_init(JtAskView *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
    self->bars = g_array_new(FALSE, FALSE, sizeof(Bar));
}

GtkWidget *jt_ask_view_new(const JtResult *result, GHashTable *picked)
{
    JtAskView *self = g_object_new(JT_TYPE_ASK_VIEW, NULL);
    GtkWidget *box = GTK_WIDGET(self);
    self->result = jt_result_ref(result);
    self->picked = g_hash_table_ref(picked);
    GtkWidget *header = jt_append(box, g_object_new(GTK_TYPE_GRID, "column-spacing", 8, NULL));
    GtkWidget *answer = jt_paragraph_new("", "heading question");
    gtk_widget_set_hexpand(answer, TRUE);
    gtk_grid_attach(GTK_GRID(header), answer, 0, 0, 1, 1);
    self->answer = GTK_LABEL(answer);
    self->clear =
        g_object_new(GTK_TYPE_BUTTON, "label", _("Clear"), "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(self->clear, "small");
    gtk_grid_attach(GTK_GRID(header), self->clear, 1, 0, 1, 1);
    g_signal_connect_swapped(self->clear, "clicked", G_CALLBACK(on_cleared), self);
    GtkWidget *list = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    jt_add_classes(list, "framed values bars");
    JT_FOR_EACH_MEMBER (v, result->yield->variables)
        add_variable(self, list, v);
    jt_append(box,
              jt_paragraph_new(
                  _("Each bar is the probability of its level in this analysis's result, given all "
                    "that is selected. Two levels of one variable mean either of them."),
                  "dim-label caption"));
    show_answer(self);
    return box;
}
