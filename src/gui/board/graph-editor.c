#include "gui/board/graph-editor.h"

#include "analysis/shared/named-model.h"
#include "document/edit.h"
#include "gui/board/graph-entry.h"
#include "gui/board/graph-margins.h"
#include "gui/board/graph-menus.h"
#include "gui/board/graph-view.h"
#include "gui/discard.h"
#include "gui/widgets.h"

enum {
    /* The automatic places of so few nodes do not depend on their arrows. */
    MOST_IN_FIXED_ORDER = 3,
    /* With more variables, going to a table would scroll the graph away between two arrows. */
    MOST_BESIDE_CARDS = 4,
};

#define JT_TYPE_GRAPH_EDITOR (jt_graph_editor_get_type())
G_DECLARE_FINAL_TYPE(JtGraphEditor, jt_graph_editor, JT, GRAPH_EDITOR, GtkBox)

struct _JtGraphEditor {
    GtkBox parent;
    JtSession *session;
    JtDocument *document; /* that is shown */
    JtGraphMargins *margins;
    JtVarSet with_bars;
    GtkStack *bar; /* the tools, the entry or the hint of a drag */
    GtkWidget *tools;
    GtkWidget *add;
    GtkWidget *advice;
    JtGraphEntry *entry;
    GtkWidget *hint;
    JtGraphView *view;
    GtkWidget *caption;
    /* An item of a node's menu may open a choice, so they are two. Either may be NULL. */
    GtkWidget *node_menu;
    GtkWidget *choice;
};

G_DEFINE_FINAL_TYPE(JtGraphEditor, jt_graph_editor, GTK_TYPE_BOX)

static GtkWidget *get_node(JtGraphEditor *self, guint variable)
{
    return GTK_WIDGET(jt_graph_view_get_node(self->view, variable));
}

static const char *name_of(JtGraphEditor *self, guint variable)
{
    return jt_document_variable(self->document, variable)->name;
}

/* Bars stay with their variable when it is moved, and at its position when it is renamed. */
static JtVarSet follow_variables(JtVarSet old, const JtDocument *before, const JtDocument *after)
{
    if (old != 0 && old == jt_set_below(before->variables->len))
        return jt_set_below(after->variables->len);
    JtVarSet followed = 0;
    JT_FOR_EACH_MEMBER (v, old) {
        const int found = jt_document_find_variable(after, jt_document_variable(before, v)->name);
        if (found >= 0 || before->variables->len == after->variables->len)
            followed |= jt_set_of(found >= 0 ? (guint)found : v);
    }
    return followed;
}

static void show_document(JtGraphEditor *self)
{
    const JtDocument *document = jt_session_get_document(self->session);
    if (document == self->document)
        return;
    GtkWidget *const menus[] = {self->node_menu, self->choice};
    for (gsize i = 0; i < G_N_ELEMENTS(menus); i++) {
        if (menus[i] != NULL)
            gtk_popover_popdown(GTK_POPOVER(menus[i]));
    }
    self->with_bars = follow_variables(self->with_bars, self->document, document);
    jt_discard_document(self->document);
    self->document = jt_document_ref(document);
    jt_graph_view_show(self->view, document);
    JtVarSet parents[JT_MAX_VARIABLES];
    JtNodePlace places[JT_MAX_VARIABLES];
    jt_document_read_arrows(document, parents);
    gboolean has_arrows = FALSE;
    for (guint v = 0; v < document->variables->len; v++)
        has_arrows |= parents[v] != 0;
    gtk_widget_set_visible(self->advice, !has_arrows && document->variables->len > 1);
    gtk_widget_set_visible(GTK_WIDGET(self->view), document->variables->len > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "graph.arrange",
                                  jt_document_read_places(document, places) != 0);
}

static void refresh(JtGraphEditor *self)
{
    show_document(self);
    jt_graph_margins_set_wanted(self->margins, self->with_bars != 0);
    const gboolean is_stale = self->with_bars != 0 && jt_graph_margins_are_stale(self->margins);
    for (guint v = 0; v < self->document->variables->len; v++) {
        JtGraphNode *node = jt_graph_view_get_node(self->view, v);
        if (jt_set_has(self->with_bars, v))
            jt_graph_node_show_bars(node, jt_graph_margins_get(self->margins, v), is_stale);
        else
            jt_graph_node_hide_bars(node);
    }
    gtk_widget_set_visible(self->caption, self->with_bars != 0);
    if (self->with_bars != 0) {
        g_autofree char *caption = jt_graph_margins_describe(self->margins);
        gtk_label_set_text(GTK_LABEL(self->caption), caption);
    }
}

/* Takes ownership of the menu. The focus returns to the node when it closes. */
static void pop_up(JtGraphEditor *self, GtkWidget **popover, GMenu *menu, guint variable)
{
    g_autoptr(GMenu) owned = menu;
    GtkWidget *node = get_node(self, variable);
    g_clear_pointer(popover, gtk_widget_unparent);
    graphene_rect_t box;
    if (!gtk_widget_compute_bounds(node, GTK_WIDGET(self), &box))
        return;
    gtk_widget_grab_focus(node);
    *popover = gtk_popover_menu_new_from_model(G_MENU_MODEL(owned));
    gtk_widget_set_parent(*popover, GTK_WIDGET(self));
    gtk_popover_set_pointing_to(GTK_POPOVER(*popover),
                                &(GdkRectangle){(int)box.origin.x, (int)box.origin.y,
                                                (int)box.size.width, (int)box.size.height});
    g_signal_connect_object(*popover, "closed", G_CALLBACK(gtk_widget_grab_focus), node,
                            G_CONNECT_SWAPPED);
    gtk_popover_popup(GTK_POPOVER(*popover));
}

/* Commits what is being typed, so that an action sees it. */
static JtGraphEditor *settle(GtkWidget *widget)
{
    jt_session_flush(JT_GRAPH_EDITOR(widget)->session);
    return JT_GRAPH_EDITOR(widget);
}

static void choose(JtGraphEditor *self, guint table)
{
    g_autofree char *name = g_strdup(jt_document_sheet(self->document, table)->name);
    g_signal_emit_by_name(self, "table-chosen", name);
}

static void add_own_table(JtGraphEditor *self, guint variable)
{
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    const guint table = draft->sheets->len;
    /* One variable cannot make too large a table. */
    jt_edit_add_sheet(draft, jt_set_of(variable), 0, NULL, NULL);
    jt_named_model_join(draft, jt_session_get_analysis(self->session));
    jt_session_commit(self->session, draft, _("Add Table"), NULL);
    choose(self, table);
    g_autofree char *text = g_strdup_printf(_("Added “%s”"), jt_document_sheet(draft, table)->name);
    jt_toast(GTK_WIDGET(self), text, TRUE);
}

static void on_reach(GtkWidget *widget, const char *action, GVariant *target)
{
    JtGraphEditor *self = settle(widget);
    const guint variable = g_variant_get_uint32(target);
    g_autoptr(GArray) tables = jt_document_find_tables_of(self->document, variable, 0);
    if (tables->len == 0)
        add_own_table(self, variable);
    else if (tables->len == 1)
        choose(self, g_array_index(tables, guint, 0));
    else
        pop_up(self, &self->choice, jt_graph_tables_menu_new(self->document, tables), variable);
}

static void on_choose(GtkWidget *widget, const char *action, GVariant *target)
{
    choose(JT_GRAPH_EDITOR(widget), g_variant_get_uint32(target));
}

/* The nodes keep the places that they have, or they would jump about while arrows are drawn. */
static JtDocument *draft_arrows(JtGraphEditor *self)
{
    JtDocument *draft = jt_session_draft(self->session);
    JtNodePlace places[JT_MAX_VARIABLES];
    if (draft->variables->len > MOST_IN_FIXED_ORDER ||
        jt_document_read_places(draft, places) != 0) {
        jt_graph_view_get_places(self->view, places);
        jt_edit_set_places(draft, places);
    }
    return draft;
}

static void add_arrow(JtGraphEditor *self, guint table, JtArrow arrow)
{
    g_autoptr(JtDocument) draft = draft_arrows(self);
    g_autoptr(GError) error = NULL;
    const gboolean is_new = table == JT_GRAPH_NO_SINGLE_TABLE;
    if (!(is_new
              ? jt_edit_add_sheet(draft, jt_set_of(arrow.to), jt_set_of(arrow.from), NULL, &error)
              : jt_edit_change_arrow(draft, table, arrow, JT_ARROW_ADD, &error))) {
        jt_toast(GTK_WIDGET(self), error->message, FALSE);
        return;
    }
    const guint changed = is_new ? draft->sheets->len - 1 : table;
    if (is_new)
        jt_named_model_join(draft, jt_session_get_analysis(self->session));
    jt_session_commit(self->session, draft, _("Add Arrow"), NULL);
    if (draft->variables->len <= MOST_BESIDE_CARDS)
        choose(self, changed);
}

static void remove_arrow(JtGraphEditor *self, guint table, JtArrow arrow)
{
    g_autoptr(JtDocument) draft = draft_arrows(self);
    g_autoptr(GArray) tables = jt_document_find_tables_of(draft, arrow.to, jt_set_of(arrow.from));
    g_autoptr(GError) error = NULL;
    for (guint i = 0; i < tables->len; i++) {
        const guint each = g_array_index(tables, guint, i);
        if ((table == each || table == JT_GRAPH_NO_SINGLE_TABLE) &&
            !jt_edit_change_arrow(draft, each, arrow, JT_ARROW_REMOVE, &error)) {
            jt_toast(GTK_WIDGET(self), error->message, FALSE);
            return;
        }
    }
    jt_session_commit(self->session, draft, _("Remove Arrow"), NULL);
    g_autofree char *text =
        g_strdup_printf(_("Averaged the rows over the levels of %s"), name_of(self, arrow.from));
    jt_toast(GTK_WIDGET(self), text, TRUE);
}

static void change_arrow(JtGraphEditor *self, guint table, JtArrow arrow, JtArrowChange change)
{
    (change == JT_ARROW_ADD ? add_arrow : remove_arrow)(self, table, arrow);
}

static void change_or_ask(JtGraphEditor *self, const GArray *tables, JtArrow arrow,
                          JtArrowChange change)
{
    if (jt_arrow_is_unambiguous(self->document, tables))
        change_arrow(self,
                     tables->len > 0 ? g_array_index(tables, guint, 0) : JT_GRAPH_NO_SINGLE_TABLE,
                     arrow, change);
    else
        pop_up(self, &self->choice, jt_graph_arrow_menu_new(self->document, tables, arrow, change),
               arrow.to);
}

static void on_add_arrow(GtkWidget *widget, const char *action, GVariant *target)
{
    JtGraphEditor *self = settle(widget);
    JtArrow arrow;
    g_variant_get(target, "(uu)", &arrow.from, &arrow.to);
    g_autoptr(GArray) tables = jt_document_find_tables_of(self->document, arrow.to, 0);
    g_autoptr(GArray) having =
        jt_document_find_tables_of(self->document, arrow.to, jt_set_of(arrow.from));
    if (having->len == 0) {
        change_or_ask(self, tables, arrow, JT_ARROW_ADD);
        return;
    }
    g_autofree char *text = g_strdup_printf(_("%s is already given %s"), name_of(self, arrow.to),
                                            name_of(self, arrow.from));
    jt_toast(widget, text, FALSE);
}

static void on_remove_arrow(GtkWidget *widget, const char *action, GVariant *target)
{
    JtGraphEditor *self = settle(widget);
    JtArrow arrow;
    g_variant_get(target, "(uu)", &arrow.from, &arrow.to);
    g_autoptr(GArray) tables =
        jt_document_find_tables_of(self->document, arrow.to, jt_set_of(arrow.from));
    if (tables->len > 0)
        change_or_ask(self, tables, arrow, JT_ARROW_REMOVE);
}

static void on_change(GtkWidget *widget, const char *action, GVariant *target)
{
    guint table = 0;
    guint change = 0;
    JtArrow arrow;
    g_variant_get(target, "(uuuu)", &table, &arrow.from, &arrow.to, &change);
    change_arrow(settle(widget), table, arrow, (JtArrowChange)change);
}

static void on_move(GtkWidget *widget, const char *action, GVariant *target)
{
    JtGraphEditor *self = settle(widget);
    guint variable = 0;
    double x = 0;
    int row = 0;
    g_variant_get(target, "(udi)", &variable, &x, &row);
    JtNodePlace places[JT_MAX_VARIABLES];
    jt_graph_view_get_places(self->view, places);
    if (!jt_places_move(places, self->document->variables->len, variable, x, row))
        return;
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    jt_edit_set_places(draft, places);
    jt_session_commit(self->session, draft, _("Move Variable"), NULL);
}

static void on_arrange(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtGraphEditor *self = settle(widget);
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    jt_edit_set_places(draft, NULL);
    jt_session_commit(self->session, draft, _("Arrange Automatically"), NULL);
}

static void on_remove(GtkWidget *widget, const char *action, GVariant *target)
{
    JtGraphEditor *self = settle(widget);
    const guint variable = g_variant_get_uint32(target);
    g_autofree char *text = g_strdup_printf(_("Removed “%s”"), name_of(self, variable));
    g_autoptr(JtDocument) draft = draft_arrows(self);
    jt_edit_remove_variable(draft, variable);
    if (draft->variables->len == 0)
        gtk_widget_grab_focus(self->add);
    jt_session_commit(self->session, draft, _("Remove Variable"), NULL);
    jt_toast(widget, text, TRUE);
}

static void on_menu(GtkWidget *widget, const char *action, GVariant *target)
{
    JtGraphEditor *self = settle(widget);
    const guint variable = g_variant_get_uint32(target);
    pop_up(self, &self->node_menu,
           jt_graph_node_menu_new(self->document, variable, self->with_bars), variable);
}

static void on_bars(GtkWidget *widget, const char *action, GVariant *target)
{
    JtGraphEditor *self = JT_GRAPH_EDITOR(widget);
    self->with_bars = g_variant_get_uint64(target) & jt_set_below(self->document->variables->len);
    refresh(self);
}

/* Adding has no target. */
static void on_type(GtkWidget *widget, const char *action, GVariant *target)
{
    JtGraphEditor *self = settle(widget);
    gtk_stack_set_visible_child(self->bar, GTK_WIDGET(self->entry));
    jt_graph_entry_begin(self->entry, target != NULL ? (int)g_variant_get_uint32(target) : -1);
}

static void on_entry_ended(JtGraphEditor *self, int variable, gboolean has_focus)
{
    gtk_stack_set_visible_child(self->bar, self->tools);
    if (has_focus)
        gtk_widget_grab_focus(variable >= 0 ? get_node(self, (guint)variable) : self->add);
}

static void on_hinted(JtGraphEditor *self, const char *text)
{
    if (text != NULL)
        gtk_label_set_text(GTK_LABEL(self->hint), text);
    gtk_stack_set_visible_child(self->bar, text != NULL ? self->hint : self->tools);
}

static void create_menu(GtkMenuButton *button, gpointer editor)
{
    JtGraphEditor *self = editor;
    g_autoptr(GMenu) menu = jt_graph_menu_new(self->document, self->with_bars);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static GtkWidget *new_tools(JtGraphEditor *self)
{
    GtkWidget *tools = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    jt_append(content, gtk_image_new_from_icon_name("list-add-symbolic"));
    jt_append(content, gtk_label_new(_("Variable")));
    self->add = g_object_new(GTK_TYPE_BUTTON, "child", content, "action-name", "graph.add",
                             "valign", GTK_ALIGN_CENTER, NULL);
    jt_add_classes(jt_append(tools, self->add), "flat small");
    jt_set_tooltip(self->add, _("Add Variable"));
    jt_set_accessible_label(self->add, _("Add Variable"));
    self->advice =
        jt_append(tools, jt_paragraph_new(_("Drag one onto another"), "caption dim-label"));
    GtkWidget *menu =
        g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic", "hexpand", TRUE,
                     "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_CENTER, NULL);
    jt_add_classes(jt_append(tools, menu), "flat small");
    jt_set_tooltip(menu, _("Graph Menu"));
    jt_set_accessible_label(menu, _("Graph Menu"));
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(menu), create_menu, self, NULL);
    return tools;
}

static void jt_graph_editor_dispose(GObject *object)
{
    JtGraphEditor *self = JT_GRAPH_EDITOR(object);
    g_clear_pointer(&self->node_menu, gtk_widget_unparent);
    g_clear_pointer(&self->choice, gtk_widget_unparent);
    g_clear_object(&self->margins);
    g_clear_object(&self->session);
    g_clear_pointer(&self->document, jt_discard_document);
    G_OBJECT_CLASS(jt_graph_editor_parent_class)->dispose(object);
}

static void jt_graph_editor_class_init(JtGraphEditorClass *class)
{
    static const struct {
        const char *name;
        const char *target;
        GtkWidgetActionActivateFunc activate;
    } actions[] = {
        {"graph.add", NULL, on_type},
        {"graph.edit", "u", on_type},
        {"graph.remove", "u", on_remove},
        {"graph.reach", "u", on_reach},
        {"graph.choose", "u", on_choose},
        {"graph.menu", "u", on_menu},
        {"graph.add-arrow", "(uu)", on_add_arrow},
        {"graph.remove-arrow", "(uu)", on_remove_arrow},
        {"graph.change", "(uuuu)", on_change},
        {"graph.move", "(udi)", on_move},
        {"graph.arrange", NULL, on_arrange},
        {"graph.bars", "t", on_bars},
    };
    G_OBJECT_CLASS(class)->dispose = jt_graph_editor_dispose;
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), actions[i].name, actions[i].target,
                                        actions[i].activate);
    g_signal_new("table-chosen", JT_TYPE_GRAPH_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void jt_graph_editor_init(JtGraphEditor *self)
{
    GtkWidget *box = GTK_WIDGET(self);
    jt_add_classes(box, "framed graph-editor");
    self->bar = GTK_STACK(jt_append(box, gtk_stack_new()));
    self->tools = new_tools(self);
    self->hint = jt_label_new("", "caption hint");
    gtk_stack_add_child(self->bar, self->tools);
    gtk_stack_add_child(self->bar, self->hint);
    self->view = jt_graph_view_new();
    jt_append(box, GTK_WIDGET(self->view));
    g_signal_connect_swapped(self->view, "hinted", G_CALLBACK(on_hinted), self);
    self->caption = jt_append(box, jt_paragraph_new("", "caption dim-label"));
}

GtkWidget *jt_graph_editor_new(JtRunner *runner)
{
    JtGraphEditor *self =
        g_object_new(JT_TYPE_GRAPH_EDITOR, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    self->session = g_object_ref(jt_runner_get_session(runner));
    self->margins = jt_graph_margins_new(runner);
    self->entry = jt_graph_entry_new(self->session);
    gtk_stack_add_child(self->bar, GTK_WIDGET(self->entry));
    g_signal_connect_swapped(self->entry, "ended", G_CALLBACK(on_entry_ended), self);
    g_signal_connect_object(self->session, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->margins, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return GTK_WIDGET(self);
}
