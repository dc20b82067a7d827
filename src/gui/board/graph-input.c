/* The pointer and the keys in the graph. */
#include "gui/board/graph-view-private.h"

#include "gui/widgets.h"

/* How near the pointer must come to an arrow, and to a node that it drops another on. */
static const double ARROW_REACH = 7;
static const double NODE_REACH = 6;

/* How far a key moves a node sideways, as a share of the width. */
static const double KEY_STEP = 0.05;

static int find_node(JtGraphView *self, JtPlotPoint point, double reach)
{
    for (guint v = 0; v < self->graph.n; v++) {
        if (jt_rect_contains(self->boxes.boxes[v], point, reach))
            return (int)v;
    }
    return JT_GRAPH_NONE;
}

static int find_route(JtGraphView *self, JtPlotPoint point)
{
    if (find_node(self, point, 0) != JT_GRAPH_NONE)
        return JT_GRAPH_NONE;
    int nearest = JT_GRAPH_NONE;
    double least = ARROW_REACH;
    for (guint i = 0; i < self->routes->len; i++) {
        const double distance = jt_route_distance(&g_array_index(self->routes, JtRoute, i), point);
        nearest = distance < least ? (int)i : nearest;
        least = fmin(least, distance);
    }
    return nearest;
}

static const char *name_of(JtGraphView *self, guint variable)
{
    return jt_document_variable(self->document, variable)->name;
}

static void hover(JtGraphView *self, int route)
{
    if (route == self->hovered)
        return;
    self->hovered = route;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), route != JT_GRAPH_NONE ? "pointer" : NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_motion(JtGraphView *self, double x, double y)
{
    hover(self, self->drag.has_begun ? JT_GRAPH_NONE : find_route(self, (JtPlotPoint){x, y}));
}

static void on_leave(JtGraphView *self)
{
    hover(self, JT_GRAPH_NONE);
}

static JtArrow get_selected(JtGraphView *self)
{
    return g_array_index(self->routes, JtRoute, self->selected).arrow;
}

static void select_route(JtGraphView *self, int route)
{
    self->selected = route;
    const JtArrow arrow = get_selected(self);
    g_autofree char *label = g_strdup_printf(_("Remove the arrow from %s to %s"),
                                             name_of(self, arrow.from), name_of(self, arrow.to));
    jt_set_tooltip(self->remove, label);
    jt_set_accessible_label(self->remove, label);
    gtk_widget_set_visible(self->remove, TRUE);
    gtk_widget_queue_allocate(GTK_WIDGET(self));
    gtk_widget_grab_focus(self->remove);
}

static void unselect(JtGraphView *self)
{
    if (self->selected == JT_GRAPH_NONE)
        return;
    const guint head = get_selected(self).to;
    self->selected = JT_GRAPH_NONE;
    if (gtk_widget_is_focus(self->remove))
        gtk_widget_grab_focus(GTK_WIDGET(self->nodes[head]));
    gtk_widget_set_visible(self->remove, FALSE);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* The focus is on its way elsewhere, and must not be disturbed. */
static gboolean unselect_unless_focused(gpointer view)
{
    JtGraphView *self = view;
    if (self->remove != NULL && !gtk_widget_is_focus(self->remove))
        unselect(self);
    return G_SOURCE_REMOVE;
}

static void on_remove_left(JtGraphView *self)
{
    if (self->selected != JT_GRAPH_NONE)
        g_idle_add_full(G_PRIORITY_DEFAULT, unselect_unless_focused, g_object_ref(self),
                        g_object_unref);
}

static void remove_selected(JtGraphView *self)
{
    const JtArrow arrow = get_selected(self);
    unselect(self);
    gtk_widget_activate_action(GTK_WIDGET(self), "graph.remove-arrow", "(uu)", arrow.from,
                               arrow.to);
}

static void on_pressed(JtGraphView *self, int n_presses, double x, double y, GtkGesture *click)
{
    const JtPlotPoint point = {x, y};
    const int node = find_node(self, point, 0);
    const GtkWidget *picked = gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT);
    const int route = picked == GTK_WIDGET(self) ? find_route(self, point) : JT_GRAPH_NONE;
    GdkEvent *event = gtk_event_controller_get_current_event(GTK_EVENT_CONTROLLER(click));
    if (route != JT_GRAPH_NONE) {
        select_route(self, route);
    } else if (picked == GTK_WIDGET(self)) {
        unselect(self);
    } else if (node != JT_GRAPH_NONE && event != NULL && gdk_event_triggers_context_menu(event)) {
        gtk_gesture_set_state(click, GTK_EVENT_SEQUENCE_CLAIMED);
        gtk_widget_activate_action(GTK_WIDGET(self), "graph.menu", "u", (guint)node);
    }
}

static void set_target(JtGraphView *self, int target)
{
    if (self->drag.target == target)
        return;
    if (self->drag.target != JT_GRAPH_NONE)
        gtk_widget_remove_css_class(GTK_WIDGET(self->nodes[self->drag.target]), "target");
    if (target != JT_GRAPH_NONE)
        gtk_widget_add_css_class(GTK_WIDGET(self->nodes[target]), "target");
    self->drag.target = target;
}

static void end_drag(JtGraphView *self)
{
    set_target(self, JT_GRAPH_NONE);
    if (self->drag.has_begun) {
        g_signal_emit_by_name(self, "hinted", NULL);
        gtk_widget_queue_draw(GTK_WIDGET(self));
    }
    self->drag = (JtGraphDrag){.node = JT_GRAPH_NONE, .target = JT_GRAPH_NONE};
}

static void on_drag_begin(JtGraphView *self, double x, double y)
{
    end_drag(self);
    self->drag.start = (JtPlotPoint){x, y};
    self->drag.node = find_node(self, self->drag.start, 0);
}

/* Puts the outline in the row that is nearest to the pointer, which may be a new one. */
static void aim(JtGraphView *self, JtPlotPoint point, double offset)
{
    const JtGraphBoxes *boxes = &self->boxes;
    const double gap = JT_GRAPH_ROW_GAP * self->graph.line;
    JtRect box = boxes->boxes[self->drag.node];
    int row = -1;
    while (row < (int)boxes->n_rows && point.y >= boxes->tops[row + 1] - gap / 2)
        row++;
    box.x = fmax(fmin(box.x + offset, boxes->width - box.width), 0);
    box.y = row < 0 ? -gap / 3 - box.height
            : row == (int)boxes->n_rows
                ? boxes->height + gap / 3
                : (boxes->tops[row] + boxes->tops[row + 1] - gap - box.height) / 2;
    self->drag.row = row;
    self->drag.outline = box;
}

static char *describe_drop(JtGraphView *self)
{
    const JtGraphDrag *drag = &self->drag;
    if (drag->target == JT_GRAPH_NONE)
        return g_strdup(_("Drop it on a variable, or in a new place"));
    /* Translators: two variables, as in "Cough given Smoker". */
    return g_strdup_printf(_("%s given %s"), name_of(self, (guint)drag->target),
                           name_of(self, (guint)drag->node));
}

static void on_drag_update(JtGraphView *self, double dx, double dy, GtkGesture *gesture)
{
    JtGraphDrag *drag = &self->drag;
    if (drag->node == JT_GRAPH_NONE ||
        (!drag->has_begun && !gtk_drag_check_threshold(GTK_WIDGET(self), 0, 0, (int)dx, (int)dy)))
        return;
    if (!drag->has_begun) {
        gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
        drag->has_begun = TRUE;
    }
    const JtPlotPoint point = {drag->start.x + dx, drag->start.y + dy};
    const int under = find_node(self, point, NODE_REACH);
    set_target(self, under != drag->node ? under : JT_GRAPH_NONE);
    drag->moves = drag->target == JT_GRAPH_NONE &&
                  jt_rect_contains((JtRect){0, 0, self->boxes.width, self->boxes.height}, point,
                                   4 * self->graph.line);
    aim(self, point, dx);
    g_autofree char *hint = describe_drop(self);
    g_signal_emit_by_name(self, "hinted", hint);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drag_end(JtGraphView *self)
{
    const JtGraphDrag drag = self->drag;
    end_drag(self);
    if (drag.target != JT_GRAPH_NONE)
        gtk_widget_activate_action(GTK_WIDGET(self), "graph.add-arrow", "(uu)", (guint)drag.node,
                                   (guint)drag.target);
    else if (drag.moves)
        gtk_widget_activate_action(GTK_WIDGET(self), "graph.move", "(udi)", (guint)drag.node,
                                   (drag.outline.x + drag.outline.width / 2) / self->boxes.width,
                                   drag.row);
}

static gboolean move_by_key(JtGraphView *self, guint variable, guint key)
{
    const int across = key == GDK_KEY_Right ? 1 : key == GDK_KEY_Left ? -1 : 0;
    const int down = key == GDK_KEY_Down ? 1 : key == GDK_KEY_Up ? -1 : 0;
    if (across == 0 && down == 0)
        return GDK_EVENT_PROPAGATE;
    JtNodePlace places[JT_MAX_VARIABLES];
    jt_graph_view_get_places(self, places);
    gtk_widget_activate_action(GTK_WIDGET(self), "graph.move", "(udi)", variable,
                               places[variable].x + across * KEY_STEP,
                               (int)places[variable].row + down);
    return GDK_EVENT_STOP;
}

static gboolean is_delete(guint key)
{
    return key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete;
}

static gboolean press_on_node(JtGraphView *self, guint variable, guint key, gboolean has_shift)
{
    const char *action = key == GDK_KEY_Menu || (has_shift && key == GDK_KEY_F10) ? "graph.menu"
                         : key == GDK_KEY_F2                                      ? "graph.edit"
                         : is_delete(key)                                         ? "graph.remove"
                                                                                  : NULL;
    if (action != NULL)
        return gtk_widget_activate_action(GTK_WIDGET(self), action, "u", variable);
    return has_shift && move_by_key(self, variable, key);
}

static gboolean on_key(JtGraphView *self, guint key, guint code, GdkModifierType modifiers)
{
    GtkWidget *focus = gtk_widget_get_focus_child(GTK_WIDGET(self));
    if (key == GDK_KEY_Escape && (self->drag.has_begun || self->selected != JT_GRAPH_NONE))
        jt_graph_view_reset_input(self);
    else if (self->selected != JT_GRAPH_NONE && (is_delete(key) || key == GDK_KEY_BackSpace))
        remove_selected(self);
    else
        return JT_IS_GRAPH_NODE(focus) && (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) == 0 &&
               press_on_node(self, jt_graph_node_get_variable(JT_GRAPH_NODE(focus)), key,
                             (modifiers & GDK_SHIFT_MASK) != 0);
    return GDK_EVENT_STOP;
}

void jt_graph_view_reset_input(JtGraphView *self)
{
    end_drag(self);
    unselect(self);
    hover(self, JT_GRAPH_NONE);
}

static void add_remove_button(JtGraphView *self)
{
    self->remove =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic", "visible", FALSE, NULL);
    jt_add_classes(self->remove, "circular destructive-action");
    gtk_widget_set_parent(self->remove, GTK_WIDGET(self));
    g_signal_connect_swapped(self->remove, "clicked", G_CALLBACK(remove_selected), self);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_remove_left), self);
    gtk_widget_add_controller(self->remove, focus);
}

void jt_graph_view_add_input(JtGraphView *self)
{
    self->hovered = self->selected = self->drag.node = self->drag.target = JT_GRAPH_NONE;
    add_remove_button(self);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *keys = gtk_event_controller_key_new();
    /* In a later phase than the drag, the click would miss the release that ends one. */
    GtkGesture *click = g_object_new(GTK_TYPE_GESTURE_CLICK, "button", 0, "propagation-phase",
                                     GTK_PHASE_CAPTURE, NULL);
    GtkGesture *drag =
        g_object_new(GTK_TYPE_GESTURE_DRAG, "propagation-phase", GTK_PHASE_CAPTURE, NULL);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(end_drag), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
}
