#include "gui/form/cycle-builder.h"

#include "gui/widgets.h"

#define JT_TYPE_CYCLE_BUILDER (jt_cycle_builder_get_type())
G_DECLARE_FINAL_TYPE(JtCycleBuilder, jt_cycle_builder, JT, CYCLE_BUILDER, GtkBox)

struct _JtCycleBuilder {
    GtkBox parent;
    JtForm *form;
    JtDocument *document; /* which the model's names belong to */
    JtNamedModel named;
    JtOrder current;
    JtOrder draft;
    GtkWidget *track;
    GtkWidget *status;
    GtkWidget *cards;
};

G_DEFINE_FINAL_TYPE(JtCycleBuilder, jt_cycle_builder, GTK_TYPE_BOX)

typedef enum {
    CARD_FREE,
    CARD_NEXT,
    CARD_DEAD_END,
    CARD_BLOCKED,
    CARD_PLACED,
} CardState;

/* `reason` receives the words for the card, or NULL. */
static CardState judge_card(const JtCycleBuilder *self, guint table, char **reason)
{
    JtOrder order = self->draft;
    if (order.length == 0)
        return CARD_FREE;
    for (guint i = 0; i < order.length; i++) {
        if (order.tables[i] == table) {
            *reason = g_strdup_printf(_("Step %u"), i + 1);
            return CARD_PLACED;
        }
    }
    *reason = jt_named_model_explain_step(&self->named, order.tables[order.length - 1], table);
    if (*reason != NULL)
        return CARD_BLOCKED;
    order.tables[order.length++] = (guint8)table;
    const gboolean is_dead_end =
        jt_cycle_complete(&self->named.model.outline, &order) == JT_ANSWER_NO;
    *reason = g_strdup(
        is_dead_end ? _("Dead end: it may come next, but then no cycle takes in every table.")
                    : _("May come next"));
    return is_dead_end ? CARD_DEAD_END : CARD_NEXT;
}

static void make_draggable(GtkWidget *card, guint table)
{
    GtkDragSource *source = gtk_drag_source_new();
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_UINT, table);
    g_autoptr(GdkPaintable) picture =
        gtk_widget_paintable_new(gtk_button_get_child(GTK_BUTTON(card)));
    gtk_drag_source_set_content(source, content);
    gtk_drag_source_set_icon(source, picture, -12, -12);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(source), GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(card, GTK_EVENT_CONTROLLER(source));
}

static void add_card(JtCycleBuilder *self, guint table)
{
    static const char *const looks[][2] = {
        [CARD_FREE] = {"free", "list-add-symbolic"},
        [CARD_NEXT] = {"next", "go-next-symbolic"},
        [CARD_DEAD_END] = {"dead-end", "dialog-warning-symbolic"},
        [CARD_BLOCKED] = {"blocked", "action-unavailable-symbolic"},
        [CARD_PLACED] = {"placed", "object-select-symbolic"}};
    g_autofree char *reason = NULL;
    const CardState state = judge_card(self, table, &reason);
    const char *name = self->named.names->pdata[table];
    g_autofree char *signature =
        jt_describe_signature(self->document, self->named.model.outline.signatures[table]);

    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    jt_append(content, gtk_image_new_from_icon_name(looks[state][1]));
    GtkWidget *texts =
        jt_append(content, g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                        "valign", GTK_ALIGN_CENTER, NULL));
    GtkWidget *title = jt_append(texts, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    jt_append(title, jt_label_new(name, "heading"));
    if (!g_str_has_prefix(name, signature))
        jt_append(title, jt_label_new(signature, "dim-label"));
    if (reason != NULL)
        jt_append(texts, jt_paragraph_new(reason, "caption"));

    GtkWidget *card = jt_append(self->cards, g_object_new(GTK_TYPE_BUTTON, "child", content, NULL));
    jt_add_classes(card, "table-card");
    jt_add_classes(card, looks[state][0]);
    jt_set_accessible_label(card, name);
    jt_set_accessible_description(card, reason != NULL ? reason : signature);
    jt_set_focus_name(card, "card-%u", table);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(card), "u", table);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(card), "cycle.place");
    if (state != CARD_BLOCKED && state != CARD_PLACED)
        make_draggable(card, table);
}

static void fill_track(JtCycleBuilder *self)
{
    const gboolean is_building = self->draft.length > 0;
    const JtOrder *order = is_building ? &self->draft : &self->current;
    for (guint i = 0; i < order->length; i++) {
        GtkWidget *step = jt_append(self->track, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
        jt_append(step, jt_label_new(self->named.names->pdata[order->tables[i]], "chip"));
        jt_append(step, gtk_label_new(i + 1 < order->length || is_building ? "→" : "↺"));
    }
    if (is_building)
        jt_append(self->track, jt_label_new("?", "chip open"));
    else if (order->length == 0)
        jt_append(self->track, jt_label_new(_("No single cycle"), "chip open"));
}

static void fill_status(JtCycleBuilder *self)
{
    const JtOutline *outline = &self->named.model.outline;
    const JtOrder *draft = &self->draft;
    if (draft->length == 0) {
        jt_append(self->status,
                  jt_paragraph_new(_("Click or drag the cards to build an order of your own."),
                                   "dim-label caption"));
        if (self->named.cycle.length > 0)
            jt_add_classes(
                jt_append(self->status, jt_button_new(_("Automatic"), "cycle.automatic", NULL)),
                "small");
        return;
    }
    g_autofree char *closing = jt_named_model_explain_step(
        &self->named, draft->tables[draft->length - 1], draft->tables[0]);
    g_autofree char *text =
        draft->length == outline->n_tables && closing != NULL
            ? g_strdup_printf(_("The cycle cannot return to “%s”. %s"),
                              (const char *)self->named.names->pdata[draft->tables[0]], closing)
            : g_strdup_printf(_("%u of %u placed"), draft->length, outline->n_tables);
    jt_append(self->status,
              jt_paragraph_new(text, draft->length == outline->n_tables ? "error caption"
                                                                        : "dim-label caption"));
    if (closing == NULL) {
        GtkWidget *close =
            jt_append(self->status, jt_button_new(_("Close Here"), "cycle.close", NULL));
        jt_set_tooltip(
            close, _("Use this shorter cycle as the first phase, and plan the rest automatically"));
        jt_add_classes(close, "small");
    }
    GtkWidget *back = jt_append(self->status, jt_button_new(_("Back"), "cycle.back", NULL));
    jt_add_classes(back, "small");
    jt_set_focus_name(back, "back");
}

static void refresh(JtCycleBuilder *self)
{
    g_autofree char *focus = jt_take_focus_name(GTK_WIDGET(self));
    jt_remove_children(self->track);
    jt_remove_children(self->status);
    jt_remove_children(self->cards);
    fill_track(self);
    fill_status(self);
    for (guint table = 0; table < self->named.names->len; table++)
        add_card(self, table);
    jt_restore_focus(GTK_WIDGET(self), focus);
}

static void store(JtCycleBuilder *self)
{
    jt_form_set_order(self->form, &self->draft);
    self->draft.length = 0;
}

static void place(JtCycleBuilder *self, guint table)
{
    g_autofree char *reason = NULL;
    const CardState state = judge_card(self, table, &reason);
    guint broken = 0;
    if (state == CARD_BLOCKED)
        return;
    if (state == CARD_PLACED) {
        /* Takes back that card, and those after it. */
        while (self->draft.tables[--self->draft.length] != table)
            continue;
    } else {
        self->draft.tables[self->draft.length++] = (guint8)table;
    }
    if (self->draft.length == self->named.names->len &&
        jt_cycle_check(&self->named.model.outline, &self->draft, &broken) == JT_RULE_KEPT)
        store(self);
    refresh(self);
}

static void on_place(GtkWidget *widget, const char *action, GVariant *target)
{
    place(JT_CYCLE_BUILDER(widget), g_variant_get_uint32(target));
}

static void on_command(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtCycleBuilder *self = JT_CYCLE_BUILDER(widget);
    if (g_str_equal(action, "cycle.back"))
        self->draft.length = MAX(self->draft.length, 1) - 1;
    else
        store(self);
    refresh(self);
}

static gboolean on_drop(JtCycleBuilder *self, const GValue *value)
{
    if (g_value_get_uint(value) >= self->named.names->len)
        return FALSE;
    place(self, g_value_get_uint(value));
    return TRUE;
}

static void jt_cycle_builder_finalize(GObject *object)
{
    jt_named_model_clear(&JT_CYCLE_BUILDER(object)->named);
    jt_document_unref(JT_CYCLE_BUILDER(object)->document);
    G_OBJECT_CLASS(jt_cycle_builder_parent_class)->finalize(object);
}

static void jt_cycle_builder_class_init(JtCycleBuilderClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_cycle_builder_finalize;
    gtk_widget_class_install_action(widget_class, "cycle.place", "u", on_place);
    gtk_widget_class_install_action(widget_class, "cycle.back", NULL, on_command);
    gtk_widget_class_install_action(widget_class, "cycle.close", NULL, on_command);
    gtk_widget_class_install_action(widget_class, "cycle.automatic", NULL, on_command);
}

static void jt_cycle_builder_init(JtCycleBuilder *self)
{
    GtkWidget *box = GTK_WIDGET(self);
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    self->track = jt_append(box, jt_wrap_box_new());
    self->status =
        jt_append(box, g_object_new(GTK_TYPE_BOX, "spacing", 6, "height-request", 30, NULL));
    self->cards = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 5));
    jt_add_classes(self->track, "track");
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_UINT, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(self->track, GTK_EVENT_CONTROLLER(target));
}

GtkWidget *jt_cycle_builder_new(JtForm *form, const JtOrder *current)
{
    JtCycleBuilder *self = g_object_new(JT_TYPE_CYCLE_BUILDER, NULL);
    self->form = form;
    self->document = jt_document_ref(jt_run_document(jt_form_get_run(form)));
    self->current = *current;
    jt_named_model_read(&self->named, jt_form_get_run(form), jt_form_get_analysis(form), NULL);
    refresh(self);
    return GTK_WIDGET(self);
}
