#include "gui/form/cycle-builder.h"

#include "base/number.h"
#include "gui/widgets.h"

enum {
    CYCLES_AT_A_TIME = 6
};

/* The list of permissible cycles, which grows on request. */
typedef struct {
    JtForm *form;
    JtOutline outline;
    GStrv names;
    JtOrder current;
    JtOrder next;
    GArray *listed;
    GtkWidget *more;
} CycleList;

void jt_form_set_order(JtForm *form, const JtOrder *order)
{
    g_auto(JtNamedModel) named = {0};
    if (!jt_form_read_model(form, &named))
        return;
    json_t *cycle = order->length > 0 ? json_array() : json_null();
    for (guint i = 0; i < order->length; i++)
        json_array_append_new(cycle, json_string(named.names->pdata[order->tables[i]]));
    /* Without `tables` the cycle would decide which tables make the model. */
    json_t *tables = jt_named_model_names(&named);
    jt_form_change(form, json_pack("{s:o, s:o}", "tables", tables, "cycle", cycle));
}

static void add_chip(GtkWidget *line, const char *before, const char *name, const char *classes)
{
    GtkWidget *step = jt_append(line, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    if (before != NULL)
        jt_append(step, gtk_label_new(before));
    jt_set_tooltip(jt_append(step, jt_label_new(name, classes)), name);
}

static GtkWidget *draw_phase(const JtNamedModel *named, const JtPlan *plan, guint number)
{
    static const char *const signs[] = {[JT_PHASE_CYCLE] = "→",
                                        [JT_PHASE_PRODUCT] = "×",
                                        [JT_PHASE_UNIFORM] = "",
                                        [JT_PHASE_SCALING] = "&"};
    const JtPhase *phase = jt_plan_phase(plan, number);
    GtkWidget *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    jt_add_classes(card, "card phase");
    g_autofree char *title =
        g_strdup_printf(_("Phase %u: %s"), number + 1, jt_describe_phase(phase->kind));
    jt_append(card, jt_label_new(title, "caption-heading"));
    GtkWidget *line = jt_append(card, jt_wrap_box_new());
    for (guint i = 0; i < phase->n_inputs; i++) {
        g_autofree char *name = jt_named_model_piece(named, plan, phase->inputs[i]);
        add_chip(line, i > 0 ? signs[phase->kind] : NULL, name,
                 phase->inputs[i] < named->names->len ? "chip" : "chip yield");
    }
    const char *before = _("gives");
    for (guint piece = 0; piece < plan->pieces->len; piece++) {
        if (jt_plan_piece(plan, piece)->phase != (int)number ||
            !jt_plan_piece(plan, piece)->is_used)
            continue;
        g_autofree char *name = jt_named_model_piece(named, plan, piece);
        add_chip(line, before, name, "chip yield");
        before = NULL;
    }
    return card;
}

static void add_plan(JtForm *form, const JtNamedModel *named, const JtPlan *plan)
{
    g_autofree char *missing = jt_describe_signature(named->document, plan->missing);
    g_autofree char *stuck = g_strdup_printf(_("No plan leads to the joint, so only the tables' "
                                               "equations can. A table %s would let a plan go on."),
                                             missing);
    const char *help = plan->phases->len > 0
                           ? _("No one cycle gives the joint, so it is put together in phases.")
                           : _("One of the tables is the joint itself.");
    jt_form_add_heading(form, _("Plan"), plan->joint >= 0 ? help : stuck);
    for (guint p = 0; p < plan->phases->len; p++)
        jt_form_add_widget(form, draw_phase(named, plan, p));
}

static gboolean is_rotation(const JtOrder *first, const JtOrder *second)
{
    for (guint shift = 0; shift < first->length && first->length == second->length; shift++) {
        guint same = 0;
        while (same < first->length &&
               first->tables[same] == second->tables[(same + shift) % first->length])
            same++;
        if (same == first->length)
            return TRUE;
    }
    return FALSE;
}

static void list_more(GtkListBox *box, CycleList *list)
{
    gboolean has_next = TRUE;
    for (guint i = 0; i < CYCLES_AT_A_TIME && has_next; i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (guint k = 0; k < list->next.length; k++)
            g_string_append_printf(text, "%s%s", k > 0 ? "  →  " : "",
                                   list->names[list->next.tables[k]]);
        GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
        gtk_widget_add_css_class(line, "cycle");
        gtk_widget_set_opacity(
            jt_append(line, gtk_image_new_from_icon_name("object-select-symbolic")),
            is_rotation(&list->next, &list->current) ? 1 : 0);
        jt_append(line, jt_paragraph_new(text->str, NULL));
        gtk_list_box_insert(box, line, (int)list->listed->len);
        jt_set_focus_name(gtk_widget_get_parent(line), "cycle-%u", list->listed->len);
        jt_set_accessible_label(gtk_widget_get_parent(line), text->str);
        jt_set_accessible_description(gtk_widget_get_parent(line),
                                      is_rotation(&list->next, &list->current) ? _("In use") : "");
        g_array_append_val(list->listed, list->next);
        has_next = jt_cycle_advance(&list->outline, &list->next) == JT_ANSWER_YES;
    }
    gtk_widget_set_visible(list->more, has_next);
}

static void on_cycle_picked(GtkListBox *box, GtkListBoxRow *row, CycleList *list)
{
    if (GTK_WIDGET(row) == list->more)
        list_more(box, list);
    else
        jt_form_set_order(list->form,
                          &g_array_index(list->listed, JtOrder, gtk_list_box_row_get_index(row)));
}

static void free_cycle_list(gpointer data, GClosure *closure)
{
    CycleList *list = data;
    g_strfreev(list->names);
    g_array_unref(list->listed);
    g_free(list);
}

static void count_cycles(GTask *task, gpointer label, gpointer outline, GCancellable *cancellable)
{
    const double count = jt_cycle_count(outline, cancellable);
    g_autofree char *number = jt_number_format_fixed(count, 0);
    char *text = isnan(count) ? g_strdup(_("Too many permissible cycles to count"))
                              : g_strdup_printf(ngettext("%s permissible cycle",
                                                         "%s permissible cycles", (gulong)count),
                                                number);
    g_task_return_pointer(task, text, g_free);
}

static void on_counted(GObject *source, GAsyncResult *task, gpointer data)
{
    g_autoptr(GtkLabel) label = data;
    g_autofree char *text = g_task_propagate_pointer(G_TASK(task), NULL);
    if (text != NULL)
        gtk_label_set_text(label, text);
}

static void add_cycles(JtForm *form, const JtNamedModel *named, const JtOrder *first,
                       const JtOrder *current)
{
    GtkWidget *heading = jt_label_new(_("Permissible cycles"), "heading section");
    jt_form_add_widget(form, heading);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_signal_connect_object(heading, "unrealize", G_CALLBACK(g_cancellable_cancel), cancellable,
                            G_CONNECT_SWAPPED);
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, on_counted, g_object_ref(heading));
    g_task_set_task_data(task, g_memdup2(&named->model.outline, sizeof(JtOutline)), g_free);
    g_task_run_in_thread(task, count_cycles);

    CycleList *list = g_new(CycleList, 1);
    *list = (CycleList){.form = form,
                        .outline = named->model.outline,
                        .names = g_new0(char *, named->names->len + 1),
                        .current = *current,
                        .next = *first,
                        .listed = g_array_new(FALSE, FALSE, sizeof(JtOrder)),
                        .more = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child",
                                             jt_label_new(_("Show More"), "cycle accent"), NULL)};
    jt_set_accessible_label(list->more, _("Show More"));
    for (guint j = 0; j < named->names->len; j++)
        list->names[j] = g_strdup(named->names->pdata[j]);
    GtkWidget *box = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(box, "boxed-list");
    gtk_list_box_append(GTK_LIST_BOX(box), list->more);
    list_more(GTK_LIST_BOX(box), list);
    g_signal_connect_data(box, "row-activated", G_CALLBACK(on_cycle_picked), list, free_cycle_list,
                          G_CONNECT_DEFAULT);
    jt_form_add_widget(form, box);
}

void jt_form_add_order(JtForm *form, const JtNamedModel *named)
{
    const JtOutline *outline = &named->model.outline;
    JtOrder first = {0};
    const gboolean has_cycle = jt_cycle_complete(outline, &first) == JT_ANSWER_YES;
    const JtOrder *current = named->cycle.length > 0 ? &named->cycle : &first;
    guint broken = 0;
    const gboolean is_permissible = jt_cycle_check(outline, &named->cycle, &broken) == JT_RULE_KEPT;
    g_autoptr(JtPlan) plan = jt_plan_new(outline, is_permissible ? &named->cycle : NULL);

    if (is_permissible && (current->length < outline->n_tables || plan->phases->len > 1))
        add_plan(form, named, plan);
    if (outline->n_tables < 2 && named->cycle.length == 0)
        return;
    jt_form_add_heading(
        form, named->cycle.length > 0 ? _("Order of updates") : _("Order of updates (automatic)"),
        _("A table may follow another if it is given nothing beyond that table (Rule A), and "
          "something that it updates (Rule B)."));
    jt_form_add_widget(form, jt_cycle_builder_new(form, current));
    if (has_cycle)
        add_cycles(form, named, &first, current);
}
