#include "gui/board/board.h"

#include "analysis/shared/named-model.h"
#include "gui/board/card.h"
#include "gui/board/graph-editor.h"
#include "gui/edit/cell-slider.h"
#include "gui/widgets.h"

struct _JtBoard {
    GtkBox parent;
    JtRunner *runner;
    JtSession *session;
    JtTypist *typist;
    GtkWidget *column;
    GtkWidget *shelf;
    GPtrArray *cards;
    JtCard *current; /* whose cell the slider moves; may be NULL */
    GtkLabel *hint;
    GtkWidget *foot;
    JtCellSlider *slider;
};

G_DEFINE_FINAL_TYPE(JtBoard, jt_board, GTK_TYPE_BOX)

static gboolean is_shown(const JtBoard *self)
{
    return jt_session_get_selection(self->session).kind == JT_ITEM_MODEL;
}

static void show_slider(JtBoard *self)
{
    guint sheet = 0;
    gsize index = 0;
    gboolean has_cell = self->current != NULL && jt_card_get_cursor(self->current, &sheet, &index);
    for (guint i = 0; i < self->cards->len && !has_cell; i++)
        has_cell = jt_card_get_cursor(self->cards->pdata[i], &sheet, &index);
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
        g_ptr_array_add(self->cards, card);
    }
}

/* The tables of probabilities, and then the analyses that the model takes as tables. */
static GArray *list_items(const JtDocument *document, const GPtrArray *members)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(JtItem));
    for (guint i = 0; i < document->sheets->len; i++) {
        if (jt_document_sheet(document, i)->kind == JT_SHEET_PROBABILITIES)
            g_array_append_vals(items, &(JtItem){JT_ITEM_SHEET, i}, 1);
    }
    for (guint j = 0; members != NULL && j < members->len; j++) {
        const int analysis = jt_document_find_analysis(document, members->pdata[j]);
        if (analysis >= 0)
            g_array_append_vals(items, &(JtItem){JT_ITEM_ANALYSIS, (guint)analysis}, 1);
    }
    return items;
}

/* Why a table plays no part in the model that is shown, or NULL. */
static char *describe_absence(const JtNamedModel *named, const json_t *analysis, const char *name)
{
    if (named->names == NULL ||
        g_ptr_array_find_with_equal_func(named->names, name, g_str_equal, NULL))
        return NULL;
    return g_strdup_printf(jt_named_model_starts_from(analysis, name) ? _("A start of “%s”")
                                                                      : _("Not used by “%s”"),
                           jt_analysis_name(analysis));
}

static void show_hint(JtBoard *self, guint n_tables)
{
    g_autofree char *more = g_strdup_printf(
        _("The board holds the first %d tables. The sidebar lists all."), JT_MAX_MODEL_TABLES);
    gtk_label_set_text(
        self->hint,
        n_tables == 0 ? _("There are no tables yet. Press + beside Tables in the sidebar.")
        : n_tables > JT_MAX_MODEL_TABLES
            ? more
            : _("Type 0.25, 1/4 or 25%, a range such as 0.2..0.4, or ? if you do not know."));
}

static void refresh(JtBoard *self)
{
    if (!is_shown(self))
        return;
    const JtDocument *document = jt_session_get_document(self->session);
    const int shown = jt_session_get_analysis(self->session);
    const json_t *analysis = shown >= 0 ? jt_document_analysis(document, (guint)shown) : NULL;
    const JtKind *kind = analysis != NULL ? jt_kind_of(analysis) : NULL;
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    g_auto(JtNamedModel) named = {0};
    if (kind != NULL && kind->reads_every_table != NULL)
        jt_named_model_read(&named, run, analysis, NULL);

    const JtOutcome outcome = jt_runner_get_outcome(self->runner, shown);
    const gboolean has_marks = outcome.latest != NULL &&
                               jt_document_has_same_variables(document, outcome.latest->document);
    g_autoptr(GArray) items = list_items(document, named.names);
    keep_cards(self, MIN(items->len, JT_MAX_MODEL_TABLES));
    for (guint i = 0; i < self->cards->len; i++) {
        const JtItem item = g_array_index(items, JtItem, i);
        g_autofree char *aside =
            item.kind == JT_ITEM_SHEET
                ? describe_absence(&named, analysis,
                                   jt_document_sheet(document, item.position)->name)
                : NULL;
        jt_card_show(self->cards->pdata[i],
                     &(JtCardFacts){.item = item,
                                    .result = has_marks ? outcome.latest : NULL,
                                    .is_stale = outcome.is_outdated,
                                    .aside = aside});
    }
    show_hint(self, items->len);
    show_slider(self);
}

static gboolean jt_board_grab_focus(GtkWidget *widget)
{
    const JtBoard *self = JT_BOARD(widget);
    if (self->cards->len == 0)
        return gtk_widget_child_focus(self->column, GTK_DIR_TAB_FORWARD);
    return gtk_widget_grab_focus(self->current != NULL ? GTK_WIDGET(self->current)
                                                       : self->cards->pdata[0]);
}

static void jt_board_finalize(GObject *object)
{
    JtBoard *self = JT_BOARD(object);
    g_ptr_array_unref(self->cards);
    jt_typist_free(self->typist);
    g_object_unref(self->runner);
    G_OBJECT_CLASS(jt_board_parent_class)->finalize(object);
}

static void jt_board_class_init(JtBoardClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_board_finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = jt_board_grab_focus;
}

static void jt_board_init(JtBoard *self)
{
    self->cards = g_ptr_array_new();
}

GtkWidget *jt_board_new(JtRunner *runner)
{
    JtBoard *self = g_object_new(JT_TYPE_BOARD, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    GtkWidget *box = GTK_WIDGET(self);
    self->runner = g_object_ref(runner);
    self->session = jt_runner_get_session(runner);
    self->typist = jt_typist_new(self->session);
    jt_append(box, jt_scrolled_column_new(&self->column));
    g_signal_connect_swapped(jt_append(self->column, jt_graph_editor_new(runner)), "table-chosen",
                             G_CALLBACK(jt_board_reach_table), self);
    self->shelf = jt_append(self->column, jt_wrap_box_new());
    gtk_widget_add_css_class(self->shelf, "spacious");
    self->hint = GTK_LABEL(jt_append(self->column, jt_paragraph_new("", "dim-label caption")));
    self->foot = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_widget_add_css_class(self->foot, "board-foot");
    self->slider = JT_CELL_SLIDER(jt_append(self->foot, jt_cell_slider_new(self->session)));
    /* The runner reports after each change of the session, too. */
    g_signal_connect_object(runner, "updated", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return box;
}
