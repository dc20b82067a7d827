#include "gui/result/calculation-view.h"

#include "gui/grid/grid.h"
#include "gui/result/operand-model.h"
#include "gui/widgets.h"

enum {
    MOST_HEIGHT = 8192, /* so the page scrolls, and rows stay beside each other */
};

struct _JtCalculationView {
    GtkBox parent;
    GtkWidget *worked;
    JtCalculation *calculation;
    GPtrArray *grids;
    JtPoint picked; /* by the user; it has no variables until then */
    JtPoint cell;   /* that is worked out. The grids' models read it */
};

G_DEFINE_FINAL_TYPE(JtCalculationView, jt_calculation_view, GTK_TYPE_BOX)

static const JtReplayStep *get_step(const JtCalculationView *self)
{
    return jt_replay_step(self->calculation->replay, self->calculation->step);
}

static void show_arithmetic(JtCalculationView *self)
{
    g_free(jt_take_focus_name(self->worked));
    jt_remove_children(self->worked);
    g_autofree char *place =
        jt_document_describe_point(self->calculation->replay->document, &self->cell);
    g_autofree char *title = g_strdup_printf(_("Worked out for %s"), place);
    jt_append(self->worked, jt_paragraph_new(title, "heading"));
    /* A GtkGrid would ask for the height of the lines at their narrowest. */
    g_autoptr(GtkSizeGroup) subjects = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    g_autoptr(GArray) lines = jt_calculation_work_out(self->calculation, &self->cell);
    for (guint i = 0; i < lines->len; i++) {
        const JtWorkedLine *line = &g_array_index(lines, JtWorkedLine, i);
        GtkWidget *row = jt_append(self->worked, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 18));
        GtkWidget *subject = g_object_new(GTK_TYPE_LABEL, "label", line->subject, "xalign", 0.0,
                                          "yalign", 0.0, NULL);
        gtk_size_group_add_widget(subjects, jt_append(row, subject));
        jt_append(row, jt_paragraph_new(line->arithmetic, "numeric"));
    }
}

static void on_cursor_moved(JtCalculationView *self, JtGrid *grid)
{
    const JtReplayStep *step = get_step(self);
    const JtAxes axes = jt_axes_join(&step->pivot.rows, &step->pivot.columns);
    gsize row = 0;
    gsize column = 0;
    jt_grid_get_cursor(grid, &row, &column);
    self->picked = self->cell = jt_axes_point(
        &axes, &step->after->space, row * jt_grid_get_model(grid)->columns.count + column);
    for (guint i = 0; i < self->grids->len; i++)
        gtk_widget_queue_draw(self->grids->pdata[i]);
    show_arithmetic(self);
}

static void follow_cursor(JtCalculationView *self, JtGrid *result)
{
    const JtReplayStep *step = get_step(self);
    jt_grid_move_to(result, jt_axes_index(&step->pivot.rows, &step->after->space, &self->cell),
                    jt_axes_index(&step->pivot.columns, &step->after->space, &self->cell));
    g_signal_connect_object(result, "moved", G_CALLBACK(on_cursor_moved), self, G_CONNECT_SWAPPED);
    jt_set_focus_name(GTK_WIDGET(result), "result-of-step");
}

static GtkWidget *new_operand(JtCalculationView *self, const JtStage *stage,
                              const JtOperand *operand)
{
    GtkGrid *box = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "row-spacing", 4, "valign",
                                GTK_ALIGN_START, "hexpand", FALSE, NULL);
    JtGrid *grid = NULL;
    GtkWidget *frame = jt_grid_new_whole(&grid, operand->title, MOST_HEIGHT);
    jt_grid_set_model(grid,
                      jt_grid_model_for_operand(self->calculation, stage, operand, &self->cell));
    g_ptr_array_add(self->grids, grid);
    if (operand->is_result)
        follow_cursor(self, grid);
    gtk_grid_attach(box, jt_label_new(operand->title, "heading"), 1, 0, 1, 1);
    gtk_grid_attach(box, frame, 1, 1, 1, 1);
    if (operand->sign != NULL) {
        GtkWidget *sign = gtk_label_new(operand->sign);
        jt_add_classes(sign, "sign");
        gtk_widget_set_valign(sign, GTK_ALIGN_START);
        gtk_grid_attach(box, sign, 0, 1, 1, 1);
    }
    return GTK_WIDGET(box);
}

static void add_stage(JtCalculationView *self, guint position)
{
    const JtStage *stage = &self->calculation->stages[position];
    g_autofree char *instruction = g_strdup_printf("%u. %s", position + 1, stage->instruction);
    jt_append(GTK_WIDGET(self), jt_paragraph_new(instruction, position > 0 ? "section" : NULL));
    GtkWidget *line = jt_append(GTK_WIDGET(self), jt_wrap_box_new());
    for (guint i = 0; i < stage->n_operands; i++)
        jt_append(line, new_operand(self, stage, &stage->operands[i]));
}

void jt_calculation_view_show(JtCalculationView *self, const JtCalculation *calculation)
{
    g_autofree char *focus = jt_take_focus_name(GTK_WIDGET(self));
    jt_remove_children(GTK_WIDGET(self));
    g_ptr_array_set_size(self->grids, 0);
    g_clear_pointer(&self->calculation, jt_calculation_unref);
    self->calculation = jt_calculation_ref(calculation);
    self->cell = self->picked.variables == get_step(self)->after->variables
                     ? self->picked
                     : jt_calculation_pick_cell(calculation);
    for (guint s = 0; s < JT_N_STAGES; s++)
        add_stage(self, s);
    jt_append(GTK_WIDGET(self),
              jt_paragraph_new(_("Click another cell of the result to work it out."),
                               "dim-label caption"));
    show_arithmetic(self);
    jt_restore_focus(GTK_WIDGET(self), focus);
}

static void jt_calculation_view_finalize(GObject *object)
{
    JtCalculationView *self = JT_CALCULATION_VIEW(object);
    g_clear_pointer(&self->calculation, jt_calculation_unref);
    g_ptr_array_unref(self->grids);
    G_OBJECT_CLASS(jt_calculation_view_parent_class)->finalize(object);
}

static void jt_calculation_view_class_init(JtCalculationViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_calculation_view_finalize;
}

static void jt_calculation_view_init(JtCalculationView *self)
{
    self->grids = g_ptr_array_new();
}

GtkWidget *jt_calculation_view_new(GtkWidget *worked)
{
    JtCalculationView *self = g_object_new(JT_TYPE_CALCULATION_VIEW, "orientation",
                                           GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
    self->worked = worked;
    return GTK_WIDGET(self);
}
