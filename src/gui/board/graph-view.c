#include "gui/board/graph-view-private.h"

#include "gui/discard.h"
#include "gui/widgets.h"

enum {
    LEAST_WIDTH = 200,
    USUAL_WIDTH = 360,
    WIDTH_STEP = 40,   /* the layout changes only so often while the pane is resized */
    MOST_IN_FULL = 12, /* more nodes than this are set in smaller type */
};

/* In lines. */
static const double WIDEST_NODE = 11;
static const double WIDEST_WITH_BARS = 14;
static const double ARROW_SPACING = 0.55;
static const double ARROW_HEAD = 0.52;

G_DEFINE_FINAL_TYPE(JtGraphView, jt_graph_view, GTK_TYPE_WIDGET)

static double measure_line(JtGraphView *self)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), "0");
    int height = 0;
    pango_layout_get_pixel_size(layout, NULL, &height);
    return MAX(height, 1);
}

/* The layout goes by the names alone, so that showing bars shuffles no nodes. Two always fit side
 * by side. */
static void measure_names(JtGraphView *self, double width, JtGraph *graph)
{
    graph->line = measure_line(self);
    const double widest = floor(fmin(width / 2 - graph->line, WIDEST_NODE * graph->line));
    for (guint v = 0; v < graph->n; v++)
        graph->widths[v] = fmin(jt_graph_node_measure_without_bars(self->nodes[v]), widest);
}

static void measure_nodes(JtGraphView *self, double width, JtGraph *graph)
{
    const double widest = floor(fmin(width, WIDEST_WITH_BARS * graph->line));
    for (guint v = 0; v < graph->n; v++) {
        GtkRequisition least;
        GtkRequisition natural;
        gtk_widget_get_preferred_size(GTK_WIDGET(self->nodes[v]), &least, &natural);
        if (jt_graph_node_has_bars(self->nodes[v]))
            graph->widths[v] = fmin(natural.width, widest);
        graph->widths[v] = fmax(graph->widths[v], least.width);
        graph->heights[v] = natural.height;
    }
}

static gboolean has_same_arrows_and_places(const JtGraph *first, const JtGraph *second)
{
    gboolean is_same = first->n == second->n && first->placed == second->placed;
    for (guint v = 0; is_same && v < first->n; v++) {
        is_same = first->parents[v] == second->parents[v] &&
                  first->places[v].x == second->places[v].x &&
                  first->places[v].row == second->places[v].row;
    }
    return is_same;
}

static gboolean answers(const JtGraphArrangement *known, const JtGraph *graph, double width)
{
    gboolean is_same = known->width == width && known->asked.line == graph->line &&
                       has_same_arrows_and_places(&known->asked, graph);
    for (guint v = 0; is_same && v < graph->n; v++)
        is_same = known->asked.widths[v] == graph->widths[v];
    return is_same;
}

static const JtNodePlace *find_places(JtGraphView *self, const JtGraph *graph, double width)
{
    for (gsize i = 0; i < G_N_ELEMENTS(self->arrangements); i++) {
        if (answers(&self->arrangements[i], graph, width))
            return self->arrangements[i].arranged.places;
    }
    JtGraphArrangement *oldest =
        &self->arrangements[self->n_arranged++ % G_N_ELEMENTS(self->arrangements)];
    *oldest = (JtGraphArrangement){.asked = *graph, .width = width, .arranged = *graph};
    jt_graph_arrange(&oldest->arranged, width, jt_graph_count_rows(graph, width));
    return oldest->arranged.places;
}

/* The graph with its sizes, and with a place for every node. */
static void arrange(JtGraphView *self, int allocated, JtGraph *graph)
{
    const double width = MAX(allocated - allocated % WIDTH_STEP, LEAST_WIDTH);
    *graph = self->stored;
    measure_names(self, width, graph);
    memcpy(graph->places, find_places(self, graph, width), sizeof graph->places);
    graph->placed = jt_set_below(graph->n);
    measure_nodes(self, width, graph);
}

static GtkSizeRequestMode jt_graph_view_get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void jt_graph_view_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                  int *least, int *natural, int *least_baseline,
                                  int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        *least = LEAST_WIDTH;
        *natural = USUAL_WIDTH;
    } else if (for_size >= 0) {
        JtGraph graph;
        JtGraphBoxes boxes;
        arrange(JT_GRAPH_VIEW(widget), for_size, &graph);
        jt_graph_find_boxes(&graph, for_size, &boxes);
        *least = *natural = (int)ceil(boxes.height);
    }
}

static const JtRoute *get_route(JtGraphView *self, guint i)
{
    return &g_array_index(self->routes, JtRoute, i);
}

static void allocate_child(GtkWidget *child, JtRect box)
{
    gtk_widget_size_allocate(
        child,
        &(GtkAllocation){(int)round(box.x), (int)round(box.y), (int)box.width, (int)box.height},
        -1);
}

/* Beside the arrow, which it would otherwise hide, and on the side away from an opposite one. */
static void allocate_remove_button(JtGraphView *self)
{
    const JtRoute *route = get_route(self, (guint)self->selected);
    const JtPlotPoint middle = jt_route_point(route, 0.5);
    const double angle = atan2(route->tip.y - route->tail.y, route->tip.x - route->tail.x);
    GtkRequisition size;
    gtk_widget_get_preferred_size(self->remove, NULL, &size);
    const double away = size.height / 2.0 + 2;
    allocate_child(self->remove, (JtRect){middle.x + away * sin(angle) - size.width / 2.0,
                                          middle.y - away * cos(angle) - size.height / 2.0,
                                          size.width, size.height});
}

static void jt_graph_view_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    JtGraphView *self = JT_GRAPH_VIEW(widget);
    arrange(self, width, &self->graph);
    jt_graph_find_boxes(&self->graph, width, &self->boxes);
    g_array_unref(self->routes);
    self->routes =
        jt_graph_find_routes(&self->graph, &self->boxes, ARROW_SPACING * self->graph.line);
    for (guint v = 0; v < self->graph.n; v++)
        allocate_child(GTK_WIDGET(self->nodes[v]), self->boxes.boxes[v]);
    if (self->selected != JT_GRAPH_NONE)
        allocate_remove_button(self);
    gtk_widget_queue_draw(widget);
}

static void set_colour(JtGraphView *self, cairo_t *cr, const char *name, double opacity)
{
    GdkRGBA colour = {0.5F, 0.5F, 0.5F, 1};
    gtk_style_context_lookup_color(gtk_widget_get_style_context(GTK_WIDGET(self)), name, &colour);
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha * opacity);
}

/* The node whose arrows stand out from a large graph, as a set. */
static JtVarSet find_attended(JtGraphView *self)
{
    JtVarSet focused = 0;
    for (guint v = 0; self->graph.n > MOST_IN_FULL / 2 && v < self->graph.n; v++) {
        const GtkStateFlags state = gtk_widget_get_state_flags(GTK_WIDGET(self->nodes[v]));
        if ((state & GTK_STATE_FLAG_PRELIGHT) != 0)
            return jt_set_of(v);
        focused |= (state & GTK_STATE_FLAG_FOCUSED) != 0 ? jt_set_of(v) : 0;
    }
    return focused;
}

static void draw_arrows(JtGraphView *self, cairo_t *cr, gboolean those_that_stand_out)
{
    const JtVarSet attended = self->drag.has_begun ? 0 : find_attended(self);
    const gboolean is_strong = those_that_stand_out ||
                               adw_style_manager_get_high_contrast(adw_style_manager_get_default());
    const double head = ARROW_HEAD * self->graph.line * (those_that_stand_out ? 1.15 : 1);
    set_colour(self, cr, those_that_stand_out ? "accent_color" : "view_fg_color",
               is_strong ? 1 : 0.6);
    cairo_set_line_width(cr, self->graph.line / (those_that_stand_out ? 8 : 14));
    for (guint i = 0; i < self->routes->len; i++) {
        const JtArrow arrow = get_route(self, i)->arrow;
        const gboolean stands_out = (int)i == self->hovered || (int)i == self->selected ||
                                    jt_set_has(attended, arrow.from) ||
                                    jt_set_has(attended, arrow.to);
        if (stands_out == those_that_stand_out)
            jt_route_draw(get_route(self, i), cr, head);
    }
}

static void draw_drag(JtGraphView *self, cairo_t *cr)
{
    static const double dashes[] = {4, 3};
    const JtGraphDrag *drag = &self->drag;
    const JtRect from = self->boxes.boxes[drag->node];
    const JtRect to = drag->moves ? drag->outline : self->boxes.boxes[drag->target];
    set_colour(self, cr, "accent_color", drag->moves ? 0.7 : 1);
    cairo_set_line_width(cr, self->graph.line / (drag->moves ? 12 : 7));
    cairo_set_dash(cr, dashes, drag->moves ? 2 : 0, 0);
    if (drag->moves) {
        jt_canvas_rounded_rectangle(&(JtCanvas){.cr = cr}, to,
                                    fmin(to.height / 2, 0.75 * self->graph.line));
        cairo_stroke(cr);
    }
    const JtRoute route = jt_route_between(from, to);
    const gboolean is_apart =
        fabs(to.y - from.y) > from.height || fabs(to.x - from.x) > from.width + self->graph.line;
    if (is_apart || !drag->moves)
        jt_route_draw(&route, cr, 1.15 * ARROW_HEAD * self->graph.line);
}

/* Bends, and the outline of a node on its way to a new row, reach beyond the nodes. */
static cairo_t *begin_drawing(JtGraphView *self, GtkSnapshot *snapshot, double margin)
{
    return gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT((float)-self->graph.line, (float)-margin,
                                      (float)(self->boxes.width + 2 * self->graph.line),
                                      (float)(self->boxes.height + 2 * margin)));
}

static void jt_graph_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    JtGraphView *self = JT_GRAPH_VIEW(widget);
    if (self->routes->len > 0) {
        cairo_t *cr = begin_drawing(self, snapshot, self->graph.line);
        draw_arrows(self, cr, FALSE);
        draw_arrows(self, cr, TRUE);
        cairo_destroy(cr);
    }
    GTK_WIDGET_CLASS(jt_graph_view_parent_class)->snapshot(widget, snapshot);
    if (self->drag.has_begun && (self->drag.moves || self->drag.target != JT_GRAPH_NONE)) {
        cairo_t *cr =
            begin_drawing(self, snapshot, self->drag.outline.height + 2 * self->graph.line);
        draw_drag(self, cr);
        cairo_destroy(cr);
    }
}

static void jt_graph_view_dispose(GObject *object)
{
    JtGraphView *self = JT_GRAPH_VIEW(object);
    self->selected = JT_GRAPH_NONE;
    g_clear_pointer(&self->remove, gtk_widget_unparent);
    while (self->stored.n > 0)
        gtk_widget_unparent(GTK_WIDGET(self->nodes[--self->stored.n]));
    G_OBJECT_CLASS(jt_graph_view_parent_class)->dispose(object);
}

static void jt_graph_view_finalize(GObject *object)
{
    JtGraphView *self = JT_GRAPH_VIEW(object);
    g_array_unref(self->routes);
    jt_discard_document(self->document);
    G_OBJECT_CLASS(jt_graph_view_parent_class)->finalize(object);
}

static void jt_graph_view_class_init(JtGraphViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = jt_graph_view_dispose;
    G_OBJECT_CLASS(class)->finalize = jt_graph_view_finalize;
    widget_class->get_request_mode = jt_graph_view_get_request_mode;
    widget_class->measure = jt_graph_view_measure;
    widget_class->size_allocate = jt_graph_view_size_allocate;
    widget_class->snapshot = jt_graph_view_snapshot;
    gtk_widget_class_set_css_name(widget_class, "graph");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    g_signal_new("hinted", JT_TYPE_GRAPH_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_STRING);
}

static void jt_graph_view_init(JtGraphView *self)
{
    self->routes = g_array_new(FALSE, FALSE, sizeof(JtRoute));
    jt_set_accessible_label(GTK_WIDGET(self), _("Graph of the model"));
    jt_graph_view_add_input(self);
}

JtGraphView *jt_graph_view_new(void)
{
    return g_object_new(JT_TYPE_GRAPH_VIEW, NULL);
}

static void set_node_count(JtGraphView *self, guint n)
{
    for (guint v = self->stored.n; v < n; v++) {
        self->nodes[v] = jt_graph_node_new(v);
        gtk_actionable_set_action_target(GTK_ACTIONABLE(self->nodes[v]), "u", v);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(self->nodes[v]), "graph.reach");
        gtk_widget_insert_before(GTK_WIDGET(self->nodes[v]), GTK_WIDGET(self), self->remove);
        g_signal_connect_object(self->nodes[v], "state-flags-changed",
                                G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
    }
    for (guint v = self->stored.n; v-- > n;) {
        if (v > 0 && gtk_widget_is_focus(GTK_WIDGET(self->nodes[v])))
            gtk_widget_grab_focus(GTK_WIDGET(self->nodes[v - 1]));
        gtk_widget_unparent(GTK_WIDGET(g_steal_pointer(&self->nodes[v])));
    }
    jt_set_class(GTK_WIDGET(self), "caption", n > MOST_IN_FULL);
}

void jt_graph_view_show(JtGraphView *self, const JtDocument *document)
{
    JtGraph graph = {.n = document->variables->len};
    const JtVarSet described = jt_document_read_arrows(document, graph.parents);
    graph.placed = jt_document_read_places(document, graph.places);
    const gboolean is_same = self->document != NULL && described == self->described &&
                             jt_document_has_same_variables(self->document, document) &&
                             has_same_arrows_and_places(&self->stored, &graph);
    jt_discard_document(self->document);
    self->document = jt_document_ref(document);
    if (is_same)
        return;
    jt_graph_view_reset_input(self);
    set_node_count(self, graph.n);
    self->stored = graph;
    self->described = described;
    self->graph.n = 0;
    g_array_set_size(self->routes, 0);
    for (guint v = 0; v < graph.n; v++)
        jt_graph_node_show(self->nodes[v], document, graph.parents, described);
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

JtGraphNode *jt_graph_view_get_node(JtGraphView *self, guint variable)
{
    g_return_val_if_fail(variable < self->stored.n, NULL);
    return self->nodes[variable];
}

void jt_graph_view_get_places(JtGraphView *self, JtNodePlace *places)
{
    JtGraph graph;
    arrange(self, gtk_widget_get_width(GTK_WIDGET(self)), &graph);
    memcpy(places, graph.places, graph.n * sizeof *places);
}
