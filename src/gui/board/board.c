#include "gui/board/board.h"

#include "gui/board/card.h"
#include "gui/board/graph-editor.h"
#include "gui/board/order-view.h"
#include "gui/edit/cell-slider.h"
#include "gui/widgets.h"

/* What a card stands for. */
typedef struct {
    char *name;
    gboolean is_in_model;
    guint piece; /* of the model's plan, if so */
} Place;

struct _JtBoard {
    GtkBox parent;
    JtRunner *runner;
    JtSession *session;
    JtTypist *typist;
    GtkWidget *column;
    GtkWidget *graph;
    GtkWidget *shelf;
    GPtrArray *cards;
    GArray *places;  /* one for each card */
    JtCard *current; /* whose cell the slider moves; may be NULL */
    GtkLabel *hint;
    JtOrdering *ordering;
    GtkWidget *order;   /* holds the order in use */
    GtkWidget *builder; /* and this the one that is being built */
    GtkWidget *foot;
    JtCellSlider *slider;
};

G_DEFINE_FINAL_TYPE(JtBoard, jt_board, GTK_TYPE_BOX)

static gboolean is_shown(const JtBoard *self)
{
    return jt_session_get_selection(self->session).kind == JT_ITEM_MODEL;
}

/* The card that was last used, or else the first that shows its cells. May be NULL. */
static JtCard *find_cursor(const JtBoard *self, guint *sheet, gsize *index)
{
    if (self->current != NULL && jt_card_get_cursor(self->current, sheet, index))
        return self->current;
    for (guint i = 0; i < self->cards->len; i++) {
        if (jt_card_get_cursor(self->cards->pdata[i], sheet, index))
            return self->cards->pdata[i];
    }
    return NULL;
}

static void show_slider(JtBoard *self)
{
    guint sheet = 0;
    gsize index = 0;
    const gboolean has_cell = find_cursor(self, &sheet, &index) != NULL;
    if (has_cell)
        jt_cell_slider_show(self->slider, sheet, index);
    gtk_widget_set_visible(self->foot, has_cell);
}

static void on_card_moved(JtBoard *self, JtCard *card)
{
    self->current = card;
    if (is_shown(self))
        show_slider(self);
}

/* The first tick comes before the layout that gives a new card its place. */
static gboolean scroll_to_card(GtkWidget *card, GdkFrameClock *clock, gpointer unused)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(card, GTK_TYPE_VIEWPORT);
    graphene_rect_t bounds;
    if (gtk_widget_get_height(card) == 0 || !gtk_widget_compute_bounds(card, viewport, &bounds))
        return G_SOURCE_CONTINUE;
    GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport));
    const double top = gtk_adjustment_get_value(adjustment) + bounds.origin.y;
    gtk_adjustment_clamp_page(adjustment, top - 6, top + bounds.size.height + 6);
    return G_SOURCE_REMOVE;
}

static void reach_card(JtCard *card)
{
    jt_card_begin(card);
    gtk_widget_add_tick_callback(GTK_WIDGET(card), scroll_to_card, NULL, NULL);
}

static void on_card_ran_out(JtBoard *self, JtCard *card)
{
    GtkWidget *next = gtk_widget_get_next_sibling(GTK_WIDGET(card));
    if (next != NULL)
        reach_card(JT_CARD(next));
}

static void on_card_chosen(JtBoard *self, JtCard *card)
{
    guint position = 0;
    if (g_ptr_array_find(self->cards, card, &position))
        jt_ordering_place(self->session, g_array_index(self->places, Place, position).piece);
}

void jt_board_reach_table(JtBoard *self, const char *name)
{
    for (guint i = 0; i < self->cards->len; i++) {
        if (g_str_equal(jt_card_get_name(self->cards->pdata[i]), name)) {
            reach_card(self->cards->pdata[i]);
            return;
        }
    }
    const int sheet = jt_document_find_sheet(jt_session_get_document(self->session), name);
    if (sheet >= 0)
        jt_session_select(self->session, (JtItem){JT_ITEM_SHEET, (guint)sheet});
}

/* Cards are kept and rewritten, so that the focus and the scrolling stay where they are. */
static void keep_cards(JtBoard *self, guint n)
{
    while (self->cards->len > n) {
        GtkWidget *card = g_ptr_array_steal_index(self->cards, self->cards->len - 1);
        if (self->current == JT_CARD(card))
            self->current = NULL;
        g_free(jt_take_focus_name(card));
        gtk_box_remove(GTK_BOX(self->shelf), card);
    }
    while (self->cards->len < n) {
        GtkWidget *card = jt_append(self->shelf, jt_card_new(self->runner, self->typist));
        g_signal_connect_swapped(card, "moved", G_CALLBACK(on_card_moved), self);
        g_signal_connect_swapped(card, "ran-out", G_CALLBACK(on_card_ran_out), self);
        g_signal_connect_swapped(card, "chosen", G_CALLBACK(on_card_chosen), self);
        g_ptr_array_add(self->cards, card);
    }
}

static void clear_place(Place *place)
{
    g_free(place->name);
}

static void add_table_place(JtBoard *self, const char *name)
{
    GPtrArray *members = self->ordering->named.names;
    Place place = {.name = g_strdup(name)};
    place.is_in_model = members != NULL &&
                        g_ptr_array_find_with_equal_func(members, name, g_str_equal, &place.piece);
    g_array_append_val(self->places, place);
}

/* The tables of probabilities, the analyses that the model takes as tables, and what the phases
 * built so far have given. Returns whether there was room for every table. */
static gboolean list_places(JtBoard *self, const JtDocument *document)
{
    const JtOrdering *ordering = self->ordering;
    const GPtrArray *members = ordering->named.names;
    gboolean has_room = TRUE;
    g_array_set_size(self->places, 0);
    for (guint i = 0; i < document->sheets->len && has_room; i++) {
        const JtSheet *sheet = jt_document_sheet(document, i);
        if (sheet->kind != JT_SHEET_PROBABILITIES)
            continue;
        has_room = self->places->len < JT_MAX_MODEL_TABLES;
        if (has_room && !ordering->is_building)
            add_table_place(self, sheet->name);
    }
    for (guint j = 0; members != NULL && j < MIN(members->len, JT_MAX_MODEL_TABLES); j++) {
        if (ordering->is_building || jt_document_find_analysis(document, members->pdata[j]) >= 0)
            add_table_place(self, members->pdata[j]);
    }
    const JtPlan *plan = ordering->sketch.plan;
    for (guint piece = 0; plan != NULL && piece < plan->pieces->len; piece++) {
        if (jt_plan_piece(plan, piece)->phase < 0 || !jt_plan_piece(plan, piece)->is_open)
            continue;
        const Place place = {jt_named_model_piece(&ordering->named, plan, piece), TRUE, piece};
        g_array_append_val(self->places, place);
    }
    return has_room;
}

static char *describe_absence(const json_t *analysis, const char *name)
{
    return g_strdup_printf(jt_named_model_starts_from(analysis, name) ? _("A start of “%s”")
                                                                      : _("Not used by “%s”"),
                           jt_analysis_name(analysis));
}

/* `facts` holds what all cards share. */
static void show_card(JtCard *card, const JtOrdering *ordering, const Place *place,
                      JtCardFacts facts)
{
    g_autofree char *remark = NULL;
    facts.name = place->name;
    facts.is_yield = place->is_in_model && place->piece >= ordering->named.names->len;
    if (place->is_in_model && place->piece < JT_MAX_MODEL_TABLES)
        facts.step = ordering->steps[place->piece];
    if (ordering->is_building) {
        const JtMove move = jt_sketch_judge(&ordering->sketch, place->piece);
        facts.look = jt_move_is_allowed(move) ? JT_CARD_LIT
                     : move == JT_MOVE_PLACED ? JT_CARD_PLACED
                                              : JT_CARD_DARK;
        remark =
            jt_named_order_explain_move(&ordering->named, &ordering->sketch, place->piece, move);
    } else if (!place->is_in_model && ordering->analysis != NULL) {
        remark = describe_absence(ordering->analysis, place->name);
    }
    facts.remark = remark;
    jt_card_show(card, &facts);
}

static void show_cards(JtBoard *self, const JtDocument *document)
{
    const JtOutcome outcome =
        jt_runner_get_outcome(self->runner, jt_session_get_analysis(self->session));
    const gboolean has_marks = outcome.latest != NULL && !self->ordering->is_building &&
                               jt_document_has_same_variables(document, outcome.latest->document);
    const JtCardFacts shared = {.result = has_marks ? outcome.latest : NULL,
                                .is_stale = outcome.is_outdated};
    keep_cards(self, self->places->len);
    for (guint i = 0; i < self->cards->len; i++)
        show_card(self->cards->pdata[i], self->ordering, &g_array_index(self->places, Place, i),
                  shared);
}

static void show_order(JtBoard *self)
{
    const JtOrdering *ordering = self->ordering;
    jt_remove_children(self->order);
    jt_remove_children(self->builder);
    if (ordering->has_order)
        jt_append(ordering->is_building ? self->builder : self->order,
                  jt_order_view_new(ordering, JT_ORDER_ON_BOARD));
    gtk_widget_set_visible(self->order, ordering->has_order && !ordering->is_building);
    gtk_widget_set_visible(self->graph, !ordering->is_building);
    gtk_widget_set_visible(self->builder, ordering->is_building);
}

static gboolean has_loose_variable(const JtDocument *document)
{
    JtVarSet loose = jt_set_below(document->variables->len);
    for (guint i = 0; i < document->sheets->len; i++) {
        const JtAxes axes = jt_sheet_axes(jt_document_sheet(document, i));
        loose &= ~jt_axes_set(&axes);
    }
    return loose != 0;
}

/* The next thing that a newcomer needs to know. */
static char *choose_hint(const JtDocument *document, gboolean has_room)
{
    if (!has_room)
        return g_strdup_printf(_("The board holds the first %d tables. The sidebar lists all."),
                               JT_MAX_MODEL_TABLES);
    if (document->variables->len == 0)
        return g_strdup(_("Begin by adding a variable."));
    if (has_loose_variable(document))
        return g_strdup(_("Click a hollow variable to give it a table. Drag one variable onto "
                          "another to draw an arrow."));
    return g_strdup(_("Type 0.25, 1/4 or 25%, a range such as 0.2..0.4, or ? if you do not know."));
}

static gboolean has_focus(GtkWidget *container)
{
    return (gtk_widget_get_state_flags(container) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;
}

static void refresh(JtBoard *self)
{
    if (!is_shown(self))
        return;
    const JtDocument *document = jt_session_get_document(self->session);
    g_autoptr(JtOrdering) earlier = self->ordering;
    self->ordering = jt_ordering_new(self->session, earlier);
    const gboolean is_other = earlier == NULL || g_strcmp0(earlier->key, self->ordering->key) != 0;
    /* Each step of building hides or replaces what has the focus. */
    const gboolean moves_focus =
        is_other && (self->ordering->is_building || (earlier != NULL && earlier->is_building) ||
                     has_focus(self->order));
    if (moves_focus)
        g_free(jt_take_focus_name(GTK_WIDGET(self)));
    const gboolean has_room = list_places(self, document);
    show_cards(self, document);
    if (is_other)
        show_order(self);
    g_autofree char *hint = choose_hint(document, has_room);
    gtk_label_set_text(self->hint, hint);
    gtk_widget_set_visible(GTK_WIDGET(self->hint), !self->ordering->is_building);
    if (moves_focus)
        gtk_widget_grab_focus(GTK_WIDGET(self));
    show_slider(self);
}

static gboolean jt_board_grab_focus(GtkWidget *widget)
{
    const JtBoard *self = JT_BOARD(widget);
    JtCard *card = find_cursor(self, &(guint){0}, &(gsize){0});
    if (card != NULL)
        return gtk_widget_grab_focus(GTK_WIDGET(card));
    for (guint i = 0; i < self->cards->len; i++) {
        if (gtk_widget_grab_focus(self->cards->pdata[i]))
            return TRUE;
    }
    return gtk_widget_child_focus(widget, GTK_DIR_TAB_FORWARD);
}

static void jt_board_finalize(GObject *object)
{
    JtBoard *self = JT_BOARD(object);
    g_ptr_array_unref(self->cards);
    g_array_unref(self->places);
    g_clear_pointer(&self->ordering, jt_ordering_free);
    jt_typist_free(self->typist);
    g_object_unref(self->runner);
    G_OBJECT_CLASS(jt_board_parent_class)->finalize(object);
}

static void jt_board_class_init(JtBoardClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_board_finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = jt_board_grab_focus;
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0,
                                        "win.cancel-order", NULL);
}

static void jt_board_init(JtBoard *self)
{
    self->cards = g_ptr_array_new();
    self->places = g_array_new(FALSE, FALSE, sizeof(Place));
    g_array_set_clear_func(self->places, (GDestroyNotify)clear_place);
}

GtkWidget *jt_board_new(JtRunner *runner)
{
    JtBoard *self = g_object_new(JT_TYPE_BOARD, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    GtkWidget *box = GTK_WIDGET(self);
    self->runner = g_object_ref(runner);
    self->session = jt_runner_get_session(runner);
    self->typist = jt_typist_new(self->session);
    jt_append(box, jt_scrolled_column_new(&self->column));
    self->graph = jt_append(self->column, jt_graph_editor_new(runner));
    g_signal_connect_swapped(self->graph, "table-chosen", G_CALLBACK(jt_board_reach_table), self);
    self->shelf = jt_append(self->column, jt_wrap_box_new());
    gtk_widget_add_css_class(self->shelf, "spacious");
    self->hint = GTK_LABEL(jt_append(self->column, jt_paragraph_new("", "dim-label caption")));
    self->order = jt_append(self->column, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    self->builder = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    jt_add_classes(self->builder, "board-foot builder");
    self->foot = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_widget_add_css_class(self->foot, "board-foot");
    self->slider = JT_CELL_SLIDER(jt_append(self->foot, jt_cell_slider_new(self->session)));
    /* The runner reports after each change of the session, too. */
    g_signal_connect_object(runner, "updated", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return box;
}
