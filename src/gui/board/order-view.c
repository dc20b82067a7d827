#include "gui/board/order-view.h"

#include "gui/widgets.h"

enum {
    /* On the board, the tables of a larger model go by the numbers on their cards. */
    MOST_NAMED_TABLES = 6,
    /* While building, earlier phases leave their room to the cards. */
    RECENT_PHASES = 2,
};

typedef struct {
    const JtOrdering *ordering;
    const JtPlan *plan;
    gboolean uses_numbers;
    gboolean has_phases;
    GtkWidget *box;
} Drawing;

/* A sign stays with the chip that follows it when the line wraps. */
static void add_chip(GtkWidget *line, const char *sign, GtkWidget *chip)
{
    GtkWidget *step = jt_append(line, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    if (sign != NULL)
        jt_append(step, gtk_label_new(sign));
    jt_append(step, chip);
}

static GtkWidget *new_chip(const Drawing *drawing, guint piece)
{
    const JtNamedModel *named = &drawing->ordering->named;
    const gboolean is_table = piece < named->names->len;
    g_autofree char *name = jt_named_model_piece(named, drawing->plan, piece);
    g_autofree char *number = is_table && drawing->uses_numbers
                                  ? g_strdup_printf("%u", drawing->ordering->steps[piece])
                                  : NULL;
    GtkWidget *chip =
        jt_paragraph_new(number != NULL ? number : name, is_table ? "chip" : "chip yield");
    gtk_widget_set_hexpand(chip, FALSE);
    if (number != NULL)
        jt_set_tooltip(chip, name);
    return chip;
}

static GtkWidget *add_line(const Drawing *drawing, guint number, const char *verb)
{
    GtkWidget *phase = jt_append(drawing->box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    gtk_widget_add_css_class(phase, "track");
    g_autofree char *title = verb != NULL ? g_strdup_printf(_("Phase %u: %s"), number + 1, verb)
                                          : g_strdup_printf(_("Phase %u"), number + 1);
    if (drawing->has_phases)
        jt_append(phase, jt_label_new(title, "caption-heading"));
    return jt_append(phase, jt_wrap_box_new());
}

static void draw_phase(const Drawing *drawing, guint number)
{
    static const char *const signs[] = {[JT_PHASE_CYCLE] = "→",
                                        [JT_PHASE_PRODUCT] = "×",
                                        [JT_PHASE_UNIFORM] = "",
                                        [JT_PHASE_SCALING] = "&"};
    const JtPlan *plan = drawing->plan;
    const JtPhase *phase = jt_plan_phase(plan, number);
    GtkWidget *line = add_line(drawing, number, jt_describe_phase(phase->kind));
    for (guint i = 0; i < phase->n_inputs; i++)
        add_chip(line, i > 0 ? signs[phase->kind] : NULL, new_chip(drawing, phase->inputs[i]));
    if (phase->kind == JT_PHASE_CYCLE)
        jt_append(gtk_widget_get_last_child(line), gtk_label_new("↺"));
    const char *before = phase->n_inputs > 0 ? _("gives") : NULL;
    for (guint piece = 0; piece < plan->pieces->len && drawing->has_phases; piece++) {
        if (jt_plan_piece(plan, piece)->phase != (int)number ||
            !(jt_plan_piece(plan, piece)->is_used || drawing->ordering->is_building))
            continue;
        add_chip(line, before, new_chip(drawing, piece));
        before = NULL;
    }
}

static void draw_draft(const Drawing *drawing, const JtSketch *sketch)
{
    GtkWidget *line = add_line(drawing, sketch->plan->phases->len, NULL);
    for (guint i = 0; i < sketch->draft.length; i++)
        add_chip(line, i > 0 ? "→" : NULL, new_chip(drawing, sketch->draft.tables[i]));
    add_chip(line, sketch->draft.length > 0 ? "→" : NULL,
             jt_label_new(_("Click a card that is lit"), "chip open"));
}

static GtkWidget *add_button(GtkWidget *line, const char *label, const char *action)
{
    GtkWidget *button = jt_append(line, jt_button_new(label, action, NULL));
    gtk_widget_add_css_class(button, "small");
    return button;
}

static void add_building_buttons(GtkWidget *line, const JtSketch *sketch)
{
    JtPhaseKind kind = JT_PHASE_CYCLE;
    if (jt_sketch_can_end_phase(sketch, &kind))
        add_button(line, kind == JT_PHASE_CYCLE ? _("Close the Cycle") : _("Multiply"),
                   "win.end-phase");
    if (sketch->draft.length == 0 && sketch->agenda.length > 0)
        jt_set_tooltip(add_button(line, _("Finish"), "win.finish-order"),
                       _("Plan the remaining phases automatically"));
    if (sketch->agenda.length > 0)
        add_button(line, _("Back"), "win.undo");
    add_button(line, _("Cancel"), "win.cancel-order");
}

static void add_buttons(GtkWidget *line, const JtOrdering *ordering, JtOrderPlace place)
{
    if (ordering->is_building) {
        add_building_buttons(line, &ordering->sketch);
        return;
    }
    if (jt_named_order_is_set(ordering->analysis))
        add_button(line, _("Automatic"), "win.finish-order");
    if (ordering->can_build)
        add_button(line, place == JT_ORDER_ON_BOARD ? _("Build…") : _("Build on the Board…"),
                   "win.build-order");
}

/* What has to be said beside the drawing, or NULL. */
static char *describe_plan(const JtOrdering *ordering)
{
    const JtPlan *plan = ordering->plan;
    if (ordering->is_building || ordering->problem != NULL)
        return g_strdup(ordering->is_building ? NULL : ordering->problem);
    if (plan == NULL)
        return g_strdup(_("No cycle in use passes through all the tables, as a sampler needs."));
    if (plan->joint >= 0)
        return g_strdup(plan->phases->len == 0 ? _("One of the tables is the joint itself.")
                                               : NULL);
    g_autofree char *missing = jt_describe_signature(ordering->named.document, plan->missing);
    return g_strdup_printf(_("No plan leads to the joint, so only the tables' "
                             "equations can. A table %s would let a plan go on."),
                           missing);
}

GtkWidget *jt_order_view_new(const JtOrdering *ordering, JtOrderPlace place)
{
    const JtPlan *plan = ordering->is_building ? ordering->sketch.plan : ordering->plan;
    const guint n_phases = plan != NULL ? plan->phases->len : 0;
    const Drawing drawing = {.ordering = ordering,
                             .plan = plan,
                             .uses_numbers = place == JT_ORDER_ON_BOARD &&
                                             ordering->named.names->len > MOST_NAMED_TABLES,
                             .has_phases = n_phases > (ordering->is_building ? 0 : 1),
                             .box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6)};
    GtkWidget *top = jt_append(drawing.box, jt_wrap_box_new());
    const gboolean is_own = ordering->is_building || jt_named_order_is_set(ordering->analysis);
    const char *title = is_own ? _("Order of updates") : _("Order of updates (automatic)");
    g_object_set(jt_append(top, jt_paragraph_new(title, "heading")), "natural-wrap-mode",
                 GTK_NATURAL_WRAP_NONE, NULL);
    add_buttons(top, ordering, place);
    g_autofree char *remark = describe_plan(ordering);
    if (remark != NULL)
        jt_append(drawing.box,
                  jt_paragraph_new(remark, ordering->problem != NULL ? "error caption"
                                                                     : "dim-label caption"));
    for (guint p = ordering->is_building ? n_phases - MIN(n_phases, RECENT_PHASES) : 0;
         p < n_phases; p++)
        draw_phase(&drawing, p);
    if (ordering->is_building)
        draw_draft(&drawing, &ordering->sketch);
    return drawing.box;
}
