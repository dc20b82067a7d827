#include "gui/form/graph.h"

#include "gui/widgets.h"
#include "gui/zoom.h"

enum {
    MARGIN = 10,
    REACH = 12, /* how near the pointer must come to an edge */
};

#define JT_TYPE_MODEL_GRAPH (jt_model_graph_get_type())
G_DECLARE_FINAL_TYPE(JtModelGraph, jt_model_graph, JT, MODEL_GRAPH, GtkWidget)

struct _JtModelGraph {
    GtkWidget parent;
    JtVarSet variables;
    JtVarSet neighbours[JT_MAX_VARIABLES];
    JtTerms *terms;
    GtkWidget *nodes[JT_MAX_VARIABLES];
    graphene_rect_t places[JT_MAX_VARIABLES];
    JtVarSet hovered; /* the ends of the edge under the pointer */
};

G_DEFINE_FINAL_TYPE(JtModelGraph, jt_model_graph, GTK_TYPE_WIDGET)

static guint toggled_signal;

static void toggle(JtModelGraph *self, JtVarSet ends)
{
    const guint first = jt_set_next(ends, 0);
    g_signal_emit(self, toggled_signal, 0, first, jt_set_next(ends, first + 1));
}

static JtPlotPoint centre_of(const JtModelGraph *self, guint v)
{
    graphene_point_t centre;
    graphene_rect_get_center(&self->places[v], &centre);
    return (JtPlotPoint){centre.x, centre.y};
}

static JtVarSet find_edge(const JtModelGraph *self, double x, double y)
{
    JtVarSet nearest = 0;
    double least = REACH;
    JT_FOR_EACH_MEMBER (v, self->variables) {
        if (graphene_rect_contains_point(&self->places[v],
                                         &GRAPHENE_POINT_INIT((float)x, (float)y)))
            return 0;
        JT_FOR_EACH_MEMBER (w, self->variables & jt_set_below(v)) {
            const JtPlotPoint a = centre_of(self, v);
            const JtPlotPoint b = centre_of(self, w);
            const double along = ((x - a.x) * (b.x - a.x) + (y - a.y) * (b.y - a.y)) /
                                 pow(hypot(b.x - a.x, b.y - a.y), 2);
            const double distance =
                hypot(a.x + along * (b.x - a.x) - x, a.y + along * (b.y - a.y) - y);
            if (along > 0 && along < 1 && distance < least) {
                least = distance;
                nearest = jt_set_of(v) | jt_set_of(w);
            }
        }
    }
    return nearest;
}

static void hover(JtModelGraph *self, JtVarSet edge)
{
    if (edge == self->hovered)
        return;
    self->hovered = edge;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), edge != 0 ? "pointer" : NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_motion(JtModelGraph *self, double x, double y)
{
    hover(self, find_edge(self, x, y));
}

static void on_leave(JtModelGraph *self)
{
    hover(self, 0);
}

static void on_released(JtModelGraph *self, int presses, double x, double y)
{
    if (find_edge(self, x, y) != 0)
        toggle(self, find_edge(self, x, y));
}

static void on_node_toggled(JtModelGraph *self)
{
    JtVarSet pressed = 0;
    JT_FOR_EACH_MEMBER (v, self->variables)
        pressed |=
            gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->nodes[v])) ? jt_set_of(v) : 0;
    if (jt_set_size(pressed) == 2)
        toggle(self, pressed);
}

static void set_colour(GtkWidget *widget, cairo_t *cr, const char *name, double opacity)
{
    GdkRGBA colour = {0.5F, 0.5F, 0.5F, 1};
    gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &colour);
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha * opacity);
}

static void draw_edge(JtModelGraph *self, cairo_t *cr, guint v, guint w)
{
    static const double dashes[] = {3, 4};
    const gboolean is_present = jt_set_has(self->neighbours[v], w);
    const gboolean is_hovered = self->hovered == (jt_set_of(v) | jt_set_of(w));
    set_colour(GTK_WIDGET(self), cr, is_present || is_hovered ? "accent_color" : "view_fg_color",
               is_present || is_hovered ? 1 : 0.3);
    cairo_set_line_width(cr, (is_present ? 2.5 : 1) + (is_hovered ? 2 : 0));
    cairo_set_dash(cr, dashes, is_present ? 0 : 2, 0);
    cairo_move_to(cr, centre_of(self, v).x, centre_of(self, v).y);
    cairo_line_to(cr, centre_of(self, w).x, centre_of(self, w).y);
    cairo_stroke(cr);
}

static void jt_model_graph_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    JtModelGraph *self = JT_MODEL_GRAPH(widget);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                      (float)gtk_widget_get_height(widget)));
    /* Edges alone cannot show an interaction of three or more. */
    for (guint i = 0; i < self->terms->len; i++) {
        const JtVarSet term = jt_term_variables(jt_terms_at(self->terms, i));
        JT_FOR_EACH_MEMBER (v, jt_set_size(term) > 2 ? term : 0)
            cairo_line_to(cr, centre_of(self, v).x, centre_of(self, v).y);
        set_colour(widget, cr, "accent_color", 0.4 / MAX(self->terms->len, 3));
        cairo_fill(cr);
    }
    JT_FOR_EACH_MEMBER (v, self->variables) {
        JT_FOR_EACH_MEMBER (w, self->variables & jt_set_below(v))
            draw_edge(self, cr, v, w);
    }
    cairo_destroy(cr);
    GTK_WIDGET_CLASS(jt_model_graph_parent_class)->snapshot(widget, snapshot);
}

static void jt_model_graph_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                   int *least, int *natural, int *least_baseline,
                                   int *natural_baseline)
{
    const int n = (int)jt_set_size(JT_MODEL_GRAPH(widget)->variables);
    const int height = n <= 2 ? 64 : MAX(110 + 16 * n, 28 * n);
    *least = *natural =
        orientation == GTK_ORIENTATION_HORIZONTAL ? 240 : (int)(height * jt_zoom_get());
}

/* Nodes stand round an ellipse, the first at the top. Two stand side by side. */
static void jt_model_graph_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    JtModelGraph *self = JT_MODEL_GRAPH(widget);
    const guint n = jt_set_size(self->variables);
    const int widest = MIN(width * 2 / 5 - MARGIN, (int)(150 * jt_zoom_get()));
    guint number = 0;
    JT_FOR_EACH_MEMBER (v, self->variables) {
        GtkRequisition least;
        GtkRequisition size;
        gtk_widget_get_preferred_size(self->nodes[v], &least, &size);
        size.width = MAX(MIN(size.width, widest), least.width);
        const double angle = 2 * G_PI * number++ / n - (n == 2 ? G_PI : G_PI / 2);
        const double lowest = n % 2 == 1 ? cos(G_PI / n) : 1;
        const double across =
            n == 1 ? 0
                   : fmin((width - widest) / 2.0 - MARGIN, fmax(0.7 * height, 100 * jt_zoom_get()));
        const double y =
            n <= 2 ? (height - size.height) / 2.0
                   : MARGIN + (height - size.height - 2 * MARGIN) * (1 + sin(angle)) / (1 + lowest);
        const GtkAllocation place = {(int)((width - size.width) / 2.0 + across * cos(angle)),
                                     (int)y, size.width, size.height};
        gtk_widget_size_allocate(self->nodes[v], &place, -1);
        graphene_rect_init(&self->places[v], (float)place.x, (float)place.y, (float)place.width,
                           (float)place.height);
    }
}

static void jt_model_graph_dispose(GObject *object)
{
    JtModelGraph *self = JT_MODEL_GRAPH(object);
    JT_FOR_EACH_MEMBER (v, self->variables)
        g_clear_pointer(&self->nodes[v], gtk_widget_unparent);
    g_clear_pointer(&self->terms, g_array_unref);
    G_OBJECT_CLASS(jt_model_graph_parent_class)->dispose(object);
}

static void jt_model_graph_class_init(JtModelGraphClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = jt_model_graph_dispose;
    widget_class->measure = jt_model_graph_measure;
    widget_class->size_allocate = jt_model_graph_size_allocate;
    widget_class->snapshot = jt_model_graph_snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    toggled_signal = g_signal_new("toggled", JT_TYPE_MODEL_GRAPH, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_UINT);
}

static void jt_model_graph_init(JtModelGraph *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
    jt_add_classes(GTK_WIDGET(self), "framed model-graph");
    jt_set_accessible_label(GTK_WIDGET(self), _("Graph of the model"));
}

/* The lines are only drawn, so each node says where its own lead. */
static void describe_node(GtkWidget *node, const JtDocument *document, JtVarSet neighbours)
{
    const JtAxes axes = jt_axes_from_set(neighbours);
    g_autofree char *names = jt_document_describe_axes(document, &axes);
    g_autofree char *text = neighbours != 0 ? g_strdup_printf(_("Joined to %s"), names)
                                            : g_strdup(_("Joined to no variable"));
    jt_set_accessible_description(node, text);
}

GtkWidget *jt_model_graph_new(const JtDocument *document, JtVarSet variables, const JtTerms *terms)
{
    JtModelGraph *self = g_object_new(JT_TYPE_MODEL_GRAPH, NULL);
    self->variables = variables;
    self->terms = jt_terms_copy(terms);
    JT_FOR_EACH_MEMBER (v, variables) {
        const char *name = jt_document_variable(document, v)->name;
        g_autofree char *tooltip =
            g_strdup_printf(_("Press %s and then another variable to join or part them"), name);
        self->neighbours[v] = jt_terms_neighbours(terms, v);
        self->nodes[v] =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", jt_label_new(name, NULL), NULL);
        jt_set_tooltip(self->nodes[v], tooltip);
        jt_set_accessible_label(self->nodes[v], name);
        describe_node(self->nodes[v], document, self->neighbours[v] & ~jt_set_of(v));
        g_object_set(gtk_button_get_child(GTK_BUTTON(self->nodes[v])), "xalign", 0.5, "ellipsize",
                     PANGO_ELLIPSIZE_MIDDLE, NULL);
        jt_set_focus_name(self->nodes[v], "node-%s", name);
        gtk_widget_set_parent(self->nodes[v], GTK_WIDGET(self));
        g_signal_connect_swapped(self->nodes[v], "toggled", G_CALLBACK(on_node_toggled), self);
    }
    return GTK_WIDGET(self);
}
