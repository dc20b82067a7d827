#include "gui/board/graph-node.h"

#include "gui/widgets.h"

enum {
    MOST_BARS = 6,        /* with more levels, the last bar holds all the rest */
    MOST_WITH_ADVICE = 8, /* in a larger graph, a long tooltip would hide the node's arrows */
};

enum {
    COLUMN_LEVEL,
    COLUMN_BAR,
    COLUMN_SHARE,
};

struct _JtGraphNode {
    GtkButton parent;
    guint position;
    JtVariable *variable;
    GtkLabel *name;
    GtkGrid *bars; /* NULL while they are hidden */
    char *arrows;  /* in words */
    gboolean gives_advice;
};

G_DEFINE_FINAL_TYPE(JtGraphNode, jt_graph_node, GTK_TYPE_BUTTON)

static void jt_graph_node_finalize(GObject *object)
{
    JtGraphNode *self = JT_GRAPH_NODE(object);
    g_clear_pointer(&self->variable, jt_variable_unref);
    g_free(self->arrows);
    G_OBJECT_CLASS(jt_graph_node_parent_class)->finalize(object);
}

/* The tooltip is not a property, which would cost a call to the display for each change. */
static gboolean jt_graph_node_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                            GtkTooltip *tooltip)
{
    JtGraphNode *self = JT_GRAPH_NODE(widget);
    const char *advice = _("Click for its table, or right-click for more.\n"
                           "Drag it onto another variable for an arrow.\n"
                           "Drag it elsewhere, or press Shift and an arrow key, to move it.");
    g_autofree char *about = g_strjoin("\n", self->variable->name, self->arrows, NULL);
    g_autofree char *text = g_strjoin("\n\n", about, self->gives_advice ? advice : NULL, NULL);
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

static void jt_graph_node_class_init(JtGraphNodeClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_graph_node_finalize;
    GTK_WIDGET_CLASS(class)->query_tooltip = jt_graph_node_query_tooltip;
}

static void jt_graph_node_init(JtGraphNode *self)
{
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    self->name = GTK_LABEL(jt_append(column, jt_label_new("", NULL)));
    g_object_set(self->name, "xalign", 0.5, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
    gtk_widget_set_valign(column, GTK_ALIGN_CENTER);
    g_object_set(self, "child", column, "has-tooltip", TRUE, "hexpand", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "node");
}

JtGraphNode *jt_graph_node_new(guint variable)
{
    JtGraphNode *self = g_object_new(JT_TYPE_GRAPH_NODE, NULL);
    self->position = variable;
    return self;
}

guint jt_graph_node_get_variable(JtGraphNode *self)
{
    return self->position;
}

/* The arrows are only drawn, so each node says where its own lead. */
static char *describe_arrows(const JtDocument *document, guint variable, const JtVarSet *parents,
                             gboolean has_table)
{
    JtVarSet children = 0;
    for (guint v = 0; v < document->variables->len; v++)
        children |= jt_set_has(parents[v], variable) ? jt_set_of(v) : 0;
    g_autofree char *from = jt_describe_variables(document, parents[variable]);
    g_autofree char *to = jt_describe_variables(document, children);
    GString *text = g_string_new(NULL);
    if (parents[variable] != 0)
        g_string_printf(text, _("It is given %s."), from);
    else
        g_string_assign(text,
                        has_table ? _("It is given no variable.") : _("It has no table yet."));
    if (children != 0) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("Its arrows lead to %s."), to);
    }
    return g_string_free(text, FALSE);
}

void jt_graph_node_show(JtGraphNode *self, const JtDocument *document, const JtVarSet *parents,
                        JtVarSet described)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const gboolean has_table = jt_set_has(described, self->position);
    if (self->variable != jt_document_variable(document, self->position)) {
        g_clear_pointer(&self->variable, jt_variable_unref);
        self->variable = g_atomic_rc_box_acquire(document->variables->pdata[self->position]);
        gtk_label_set_text(self->name, self->variable->name);
        jt_set_accessible_label(widget, self->variable->name);
        jt_set_focus_name(widget, "variable-%s", self->variable->name);
        jt_graph_node_hide_bars(self);
    }
    self->gives_advice = document->variables->len <= MOST_WITH_ADVICE;
    g_free(self->arrows);
    self->arrows = describe_arrows(document, self->position, parents, has_table);
    jt_set_accessible_description(widget, self->arrows);
    jt_set_class(widget, "bare", !has_table);
}

static guint count_bars(JtGraphNode *self)
{
    return MIN(self->variable->levels->len, MOST_BARS);
}

static void build_bars(JtGraphNode *self)
{
    const GPtrArray *levels = self->variable->levels;
    self->bars = g_object_new(GTK_TYPE_GRID, "column-spacing", 5, NULL);
    jt_add_classes(GTK_WIDGET(self->bars), "bars caption");
    for (guint i = 0; i < count_bars(self); i++) {
        const guint n_levels = i + 1 == MOST_BARS ? levels->len - i : 1;
        /* Translators: the levels of a variable that share the last bar; there are two or more. */
        g_autofree char *rest = g_strdup_printf(_("%u others"), n_levels);
        GtkWidget *level = jt_label_new(n_levels > 1 ? rest : levels->pdata[i], NULL);
        GtkWidget *bar =
            g_object_new(GTK_TYPE_PROGRESS_BAR, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
        GtkWidget *share = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, "width-chars", 4, NULL);
        gtk_widget_add_css_class(share, "numeric");
        jt_set_accessible_label(bar, gtk_label_get_text(GTK_LABEL(level)));
        gtk_grid_attach(self->bars, level, COLUMN_LEVEL, (int)i, 1, 1);
        gtk_grid_attach(self->bars, bar, COLUMN_BAR, (int)i, 1, 1);
        gtk_grid_attach(self->bars, share, COLUMN_SHARE, (int)i, 1, 1);
    }
    jt_append(gtk_button_get_child(GTK_BUTTON(self)), GTK_WIDGET(self->bars));
    gtk_widget_add_css_class(GTK_WIDGET(self), "with-bars");
}

/* What is merely rare must not read as impossible, nor the rest as certain. */
static char *format_share(double share)
{
    const double percent = round(100 * share);
    const gboolean is_rare = percent == 0 && share > 0;
    const gboolean is_usual = percent == 100 && share < 1 - 1e-12;
    /* Translators: a percentage, perhaps after < or >. */
    return g_strdup_printf(_("%s%d%%"),
                           is_rare    ? "<"
                           : is_usual ? ">"
                                      : "",
                           is_rare    ? 1
                           : is_usual ? 99
                                      : (int)percent);
}

static double sum_bar(const JtTable *margin, guint bar)
{
    double sum = 0;
    for (gsize i = bar; i < (bar + 1 == MOST_BARS ? margin->n_cells : bar + 1); i++)
        sum += margin->cells[i];
    return sum;
}

void jt_graph_node_show_bars(JtGraphNode *self, const JtTable *margin, gboolean is_stale)
{
    if (self->bars == NULL)
        build_bars(self);
    g_autoptr(GString) spoken = g_string_new(self->arrows);
    for (guint i = 0; i < count_bars(self); i++) {
        const double share = margin != NULL ? sum_bar(margin, i) : 0;
        g_autofree char *text = margin != NULL ? format_share(share) : g_strdup("–");
        gtk_progress_bar_set_fraction(
            GTK_PROGRESS_BAR(gtk_grid_get_child_at(self->bars, COLUMN_BAR, (int)i)), share);
        gtk_label_set_text(GTK_LABEL(gtk_grid_get_child_at(self->bars, COLUMN_SHARE, (int)i)),
                           text);
        GtkWidget *level = gtk_grid_get_child_at(self->bars, COLUMN_LEVEL, (int)i);
        if (margin != NULL && !is_stale)
            g_string_append_printf(spoken, " %s: %s.", gtk_label_get_text(GTK_LABEL(level)), text);
    }
    jt_set_class(GTK_WIDGET(self->bars), "stale", is_stale);
    jt_set_accessible_description(GTK_WIDGET(self), spoken->str);
}

static int measure_width(gpointer widget)
{
    int natural = 0;
    gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &natural, NULL, NULL);
    return natural;
}

int jt_graph_node_measure_without_bars(JtGraphNode *self)
{
    return measure_width(self) - measure_width(gtk_button_get_child(GTK_BUTTON(self))) +
           measure_width(self->name);
}

gboolean jt_graph_node_has_bars(JtGraphNode *self)
{
    return self->bars != NULL;
}

void jt_graph_node_hide_bars(JtGraphNode *self)
{
    if (self->bars == NULL)
        return;
    gtk_box_remove(GTK_BOX(gtk_button_get_child(GTK_BUTTON(self))), GTK_WIDGET(self->bars));
    self->bars = NULL;
    gtk_widget_remove_css_class(GTK_WIDGET(self), "with-bars");
    jt_set_accessible_description(GTK_WIDGET(self), self->arrows);
}
