#include "gui/board/graph-margins.h"

#include "gui/discard.h"
#include "table/margins.h"

struct _JtGraphMargins {
    GObject parent;
    JtRunner *runner;
    gboolean is_wanted;
    JtResult *summing; /* on the worker, or NULL */
    JtResult *source;  /* the result that was last looked at, or NULL */
    GPtrArray *tables; /* by variable, or NULL if that has no joint */
};

G_DEFINE_FINAL_TYPE(JtGraphMargins, jt_graph_margins, G_TYPE_OBJECT)

static JtOutcome get_outcome(JtGraphMargins *self)
{
    return jt_runner_get_outcome(self->runner,
                                 jt_session_get_analysis(jt_runner_get_session(self->runner)));
}

static gboolean has_joint(const JtResult *result)
{
    return result != NULL && !jt_result_failed(result) && result->yield != NULL &&
           result->yield_signature.given == 0;
}

static void sum_margins(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const JtTable *joint = data;
    const JtAxes axes = jt_axes_from_set(joint->variables);
    JtVarSet sets[JT_MAX_VARIABLES];
    for (guint i = 0; i < axes.n; i++)
        sets[i] = jt_set_of(axes.variables[i]);
    g_autoptr(GPtrArray) sums = jt_table_margins(joint, sets, axes.n);
    GPtrArray *tables = jt_table_array_new();
    g_ptr_array_set_size(tables, JT_MAX_VARIABLES);
    /* A fit to counts yields counts. */
    for (guint i = 0; i < axes.n; i++)
        tables->pdata[axes.variables[i]] = jt_table_conditional(sums->pdata[i], sets[i], 0);
    g_task_return_pointer(task, tables, (GDestroyNotify)g_ptr_array_unref);
}

/* Takes ownership of both. */
static void keep(JtGraphMargins *self, JtResult *source, GPtrArray *tables)
{
    jt_discard_result(self->source);
    g_clear_pointer(&self->tables, g_ptr_array_unref);
    self->source = source;
    self->tables = tables;
}

static void follow(JtGraphMargins *self);

static void on_summed(GObject *source, GAsyncResult *task, gpointer data)
{
    g_autoptr(JtGraphMargins) self = data;
    keep(self, g_steal_pointer(&self->summing), g_task_propagate_pointer(G_TASK(task), NULL));
    follow(self);
}

static void follow(JtGraphMargins *self)
{
    const JtResult *latest = self->is_wanted ? get_outcome(self).latest : NULL;
    if (!has_joint(latest)) {
        keep(self, latest != NULL ? jt_result_ref(latest) : NULL, NULL);
    } else if (latest != self->source && self->summing == NULL) {
        /* The callback holds this object, so that a worker never finalises it. */
        g_autoptr(GTask) task = g_task_new(NULL, NULL, on_summed, g_object_ref(self));
        self->summing = jt_result_ref(latest);
        g_task_set_task_data(task, latest->yield, NULL);
        g_task_run_in_thread(task, sum_margins);
    }
    if (self->is_wanted)
        g_signal_emit_by_name(self, "changed");
}

static void jt_graph_margins_finalize(GObject *object)
{
    JtGraphMargins *self = JT_GRAPH_MARGINS(object);
    keep(self, NULL, NULL);
    g_object_unref(self->runner);
    G_OBJECT_CLASS(jt_graph_margins_parent_class)->finalize(object);
}

static void jt_graph_margins_class_init(JtGraphMarginsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_graph_margins_finalize;
    g_signal_new("changed", JT_TYPE_GRAPH_MARGINS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void jt_graph_margins_init(JtGraphMargins *self)
{
}

JtGraphMargins *jt_graph_margins_new(JtRunner *runner)
{
    JtGraphMargins *self = g_object_new(JT_TYPE_GRAPH_MARGINS, NULL);
    self->runner = g_object_ref(runner);
    g_signal_connect_object(runner, "updated", G_CALLBACK(follow), self, G_CONNECT_SWAPPED);
    return self;
}

void jt_graph_margins_set_wanted(JtGraphMargins *self, gboolean is_wanted)
{
    if (self->is_wanted == is_wanted)
        return;
    self->is_wanted = is_wanted;
    follow(self);
}

const JtTable *jt_graph_margins_get(JtGraphMargins *self, guint variable)
{
    const JtDocument *document = jt_session_get_document(jt_runner_get_session(self->runner));
    return self->tables != NULL && jt_document_has_same_variables(self->source->document, document)
               ? self->tables->pdata[variable]
               : NULL;
}

gboolean jt_graph_margins_are_stale(JtGraphMargins *self)
{
    const JtOutcome outcome = get_outcome(self);
    return outcome.is_outdated || outcome.latest != self->source;
}

char *jt_graph_margins_describe(JtGraphMargins *self)
{
    const JtResult *result = self->source;
    if (result == NULL)
        return g_strdup(_("There is no result to take margins from yet."));
    const char *name = jt_analysis_name(result->analysis);
    if (self->tables == NULL)
        return g_strdup_printf(_("“%s” gives no joint to take margins from."), name);
    const char *verdict = json_string_value(jt_result_find_value(result, "verdict"));
    if (verdict != NULL && !g_str_equal(verdict, "compatible"))
        return g_strdup_printf(_("Margins of “%s”, which may depart from the tables as typed."),
                               name);
    if (verdict != NULL && !json_is_true(jt_result_find_value(result, "unique")))
        return g_strdup_printf(_("Margins of “%s”. Other joints may fit too."), name);
    return g_strdup_printf(_("Margins of “%s”."), name);
}
