#include "gui/edit/sweep-view.h"

#include "analysis/synthesis/cell-sweep.h"
#include "gui/result/plot-view.h"
#include "gui/widgets.h"

struct _JtSweepView {
    GtkBox parent;
    JtSession *session;
    GCancellable *cancellable;
    JtSweepOutcome *outcome; /* that is shown, or NULL once it is out of date */
};

G_DEFINE_FINAL_TYPE(JtSweepView, jt_sweep_view, GTK_TYPE_BOX)

typedef struct {
    JtDocument *document;
    JtCellSweep sweep;
} Job;

static void free_job(Job *job)
{
    jt_document_unref(job->document);
    g_free(job);
}

static void show_child(JtSweepView *self, GtkWidget *child)
{
    g_free(jt_take_focus_name(GTK_WIDGET(self)));
    jt_remove_children(GTK_WIDGET(self));
    jt_append(GTK_WIDGET(self), child);
    jt_set_class(GTK_WIDGET(self), "stale", FALSE);
}

static void work(GTask *task, gpointer unused, gpointer data, GCancellable *cancellable)
{
    const Job *job = data;
    g_task_return_pointer(task, jt_cell_sweep(job->document, job->sweep, cancellable),
                          (GDestroyNotify)jt_sweep_outcome_free);
}

static void on_taken(JtSweepView *self)
{
    /* What is still being typed outdates the sweep. */
    jt_session_flush(self->session);
    if (self->outcome == NULL || self->outcome->remedy == NULL)
        return;
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    jt_remedy_apply(self->outcome->remedy, draft);
    jt_session_commit(self->session, draft, self->outcome->remedy->label, NULL);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-editor", NULL);
}

static GtkWidget *new_content(JtSweepView *self)
{
    const JtSweepOutcome *outcome = self->outcome;
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    /* Beside the button, the sentence would ask for the height of one letter on each line. */
    jt_append(box, jt_paragraph_new(outcome->sentence, NULL));
    if (outcome->remedy != NULL) {
        GtkWidget *take = jt_append(box, gtk_button_new_with_label(outcome->button));
        gtk_widget_set_halign(take, GTK_ALIGN_START);
        jt_add_classes(take, "small suggested-action");
        g_signal_connect_swapped(take, "clicked", G_CALLBACK(on_taken), self);
    }
    if (outcome->plot != NULL)
        jt_append(box, jt_plot_view_new(self->session, outcome->plot));
    return box;
}

/* The view cancels its job before it goes, so one that was not cancelled still has it. */
static void on_done(GObject *unused, GAsyncResult *task, gpointer view)
{
    JtSweepOutcome *outcome = g_task_propagate_pointer(G_TASK(task), NULL);
    if (outcome == NULL)
        return;
    JtSweepView *self = view;
    self->outcome = outcome;
    show_child(self, new_content(self));
}

static void cancel(JtSweepView *self)
{
    g_cancellable_cancel(self->cancellable);
    g_clear_object(&self->cancellable);
    g_clear_pointer(&self->outcome, jt_sweep_outcome_free);
}

void jt_sweep_view_show(JtSweepView *self, guint sheet, gsize index)
{
    cancel(self);
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    const JtDocument *document = jt_session_get_document(self->session);
    const int analysis =
        jt_cell_sweep_find_analysis(document, sheet, jt_session_get_analysis(self->session));
    if (analysis < 0) {
        show_child(self, jt_paragraph_new(_("A sweep needs an analysis “Joint” of this table."),
                                          "dim-label"));
        return;
    }
    if (gtk_widget_get_first_child(GTK_WIDGET(self)) == NULL)
        show_child(self, jt_label_new(_("Working…"), NULL));
    jt_set_class(GTK_WIDGET(self), "stale", TRUE);
    self->cancellable = g_cancellable_new();
    Job *job = g_new(Job, 1);
    *job = (Job){jt_document_ref(document), {(guint)analysis, sheet, index}};
    g_autoptr(GTask) task = g_task_new(NULL, self->cancellable, on_done, self);
    g_task_set_task_data(task, job, (GDestroyNotify)free_job);
    g_task_run_in_thread(task, work);
}

static void jt_sweep_view_dispose(GObject *object)
{
    cancel(JT_SWEEP_VIEW(object));
    g_clear_object(&JT_SWEEP_VIEW(object)->session);
    G_OBJECT_CLASS(jt_sweep_view_parent_class)->dispose(object);
}

static void jt_sweep_view_class_init(JtSweepViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = jt_sweep_view_dispose;
}

static void jt_sweep_view_init(JtSweepView *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "visible", FALSE, NULL);
}

GtkWidget *jt_sweep_view_new(JtSession *session)
{
    JtSweepView *self = g_object_new(JT_TYPE_SWEEP_VIEW, NULL);
    self->session = g_object_ref(session);
    return GTK_WIDGET(self);
}
