#include "gui/result/frame-view.h"

#include "analysis/shared/named-model.h"
#include "base/budget.h"
#include "document/edit.h"
#include "gui/files/exports.h"
#include "gui/grid/grid.h"
#include "gui/grid/pivot-bar.h"
#include "gui/result/data-dialog.h"
#include "gui/widgets.h"

#define JT_TYPE_CELLS_VIEW (jt_cells_view_get_type())
G_DECLARE_FINAL_TYPE(JtCellsView, jt_cells_view, JT, CELLS_VIEW, GtkBox)

typedef struct {
    const JtFrame *frame;
    const JtColumn *column;
} Layer;

struct _JtCellsView {
    GtkBox parent;
    JtSession *session;
    GPtrArray *frames;
    GArray *layers;
    JtViewState *state;
    GtkLabel *title;
    GtkLabel *caption;
    GtkWidget *keep;
    JtPivotBar *chips;
    JtGrid *grid;
    JtTable *shown;
    JtSignature signature; /* of what is shown */
    JtPivot pivot;
};

G_DEFINE_FINAL_TYPE(JtCellsView, jt_cells_view, GTK_TYPE_BOX)

static Layer current_layer(const JtCellsView *self)
{
    return g_array_index(self->layers, Layer, MIN(self->state->layer, self->layers->len - 1));
}

/* What the layer is given as it stands. Only probabilities are given anything. */
static JtVarSet own_given(Layer layer)
{
    return layer.column->type == JT_COLUMN_PROBABILITY ? layer.frame->given : 0;
}

/* The variables that the user may sum over or condition on. */
static JtVarSet summable(Layer layer)
{
    return layer.column->type == JT_COLUMN_RESIDUAL
               ? 0
               : layer.column->table->variables & ~own_given(layer);
}

/* Counts stay counts until they are conditioned on something. */
static JtColumnType shown_type(const JtCellsView *self)
{
    return self->signature.given == 0 ? current_layer(self).column->type : JT_COLUMN_PROBABILITY;
}

static void show_words(JtCellsView *self)
{
    const JtFrame *frame = current_layer(self).frame;
    g_autofree char *title = shown_type(self) == JT_COLUMN_PROBABILITY
                                 ? jt_describe_signature(frame->document, self->signature)
                                 : jt_describe_variables(frame->document, self->signature.of);
    gtk_label_set_text(self->title, title);
    g_autofree char *caption =
        g_strjoin(" ", frame->caption != NULL ? frame->caption : "",
                  shown_type(self) == JT_COLUMN_RESIDUAL
                      ? _("Blue is positive and orange is negative, with the full shade from ±4.")
                      : NULL,
                  NULL);
    gtk_label_set_text(self->caption, g_strstrip(caption));
    gtk_widget_set_visible(GTK_WIDGET(self->caption), *caption != '\0');
}

/* Tells the user if there is no memory for so many copies of a table. */
static gboolean has_room(JtCellsView *self, const JtTable *table, double copies)
{
    const gboolean fits = jt_budget_has_room(copies * (double)(table->n_cells * sizeof(double)));
    if (!fits)
        jt_toast(GTK_WIDGET(self), _("There is not enough memory for that at present"), FALSE);
    return fits;
}

static JtGridModel *new_model(const JtCellsView *self)
{
    return jt_grid_model_for_table(current_layer(self).frame->document, self->shown, &self->pivot,
                                   shown_type(self));
}

static void show_table(JtCellsView *self)
{
    const Layer layer = current_layer(self);
    const JtTable *table = layer.column->table;
    const JtViewState *state = self->state;
    JtVarSet given = own_given(layer) | (state->given & summable(layer));
    JtVarSet of = table->variables & ~given & ~(state->summed & summable(layer));
    if (of == 0 || ((given != own_given(layer) || (of | given) != table->variables) &&
                    !has_room(self, table, 2))) {
        given = own_given(layer);
        of = table->variables & ~given;
    }
    self->signature = (JtSignature){of, given};
    jt_table_unref(self->shown);
    if (given != own_given(layer))
        self->shown = jt_table_conditional(table, of, given);
    else
        self->shown = (of | given) == table->variables ? jt_table_ref(table)
                                                       : jt_table_margin(table, of | given);

    /* Given variables come first, so that each block of rows is one distribution. */
    const JtAxes given_rows = jt_axes_from_set(given & ~state->across);
    const JtAxes other_rows = jt_axes_from_set(of & ~state->across);
    self->pivot = (JtPivot){jt_axes_join(&given_rows, &other_rows),
                            jt_axes_from_set((of | given) & state->across)};
    jt_grid_set_model(self->grid, new_model(self));
    jt_pivot_bar_show(self->chips, &self->pivot, given);
    show_words(self);
}

static JtVarSet with_member(JtVarSet set, guint member, gboolean is_in)
{
    return is_in ? set | jt_set_of(member) : set & ~jt_set_of(member);
}

static void on_requested(JtCellsView *self, guint v, JtPivotRequest request)
{
    const Layer layer = current_layer(self);
    JtViewState state = *self->state;
    if (request == JT_PIVOT_TOGGLE_GIVEN)
        state.given ^= jt_set_of(v);
    else
        state.across = with_member(state.across, v, request == JT_PIVOT_TO_COLUMNS);
    state.summed = with_member(state.summed, v, request == JT_PIVOT_SUM_OUT);
    state.given &= ~state.summed;
    const JtVarSet left = summable(layer) & ~state.given & ~state.summed;
    if (left == 0 && summable(layer) != 0) {
        jt_toast(GTK_WIDGET(self), _("At least one variable must be neither summed out nor given"),
                 FALSE);
        return;
    }
    /* A conditional reads best with what it is given down the side, so that rows sum to 1. */
    if (jt_set_has(state.given & ~self->state->given, v))
        state.across = jt_set_size(left) <= 2 ? left : with_member(state.across, v, FALSE);
    *self->state = state;
    show_table(self);
}

static void show_layer(JtCellsView *self)
{
    const Layer layer = current_layer(self);
    const JtVarSet variables = layer.column->table->variables;
    if (!self->state->is_set || (self->state->across & variables) == 0) {
        const JtAxes axes = jt_axes_from_set(variables & ~layer.frame->given &
                                             ~(self->state->summed & summable(layer)));
        const JtPivot pivot = jt_pivot_for_axes(&axes, &layer.column->table->space);
        self->state->across = jt_axes_set(&pivot.columns);
        self->state->is_set = TRUE;
    }
    jt_pivot_bar_clear(self->chips);
    JT_FOR_EACH_MEMBER (v, variables)
        jt_pivot_bar_add(self->chips, v, jt_document_variable(layer.frame->document, v)->name,
                         jt_set_has(summable(layer), v) ? JT_CHIP_SUMMABLE : JT_CHIP_PLACED);
    const gboolean can_keep = layer.column->type != JT_COLUMN_RESIDUAL;
    gtk_widget_set_visible(self->keep, can_keep);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "cells.keep", can_keep);
    show_table(self);
}

static void on_layer_chosen(GtkDropDown *chooser, GParamSpec *spec, JtCellsView *self)
{
    self->state->layer = gtk_drop_down_get_selected(chooser);
    show_layer(self);
}

static void copy(GtkWidget *widget, const char *action, GVariant *unused)
{
    jt_grid_copy_table(JT_CELLS_VIEW(widget)->grid);
}

static JtFrame *new_shown_frame(const JtCellsView *self)
{
    const JtFrame *source = current_layer(self).frame;
    JtFrame *frame = jt_frame_new_cells(source->key, source->title, source->document,
                                        self->shown->variables, self->signature.given);
    const JtColumn *column = current_layer(self).column;
    jt_frame_add_table(frame,
                       shown_type(self) == JT_COLUMN_PROBABILITY ? "probability" : column->key,
                       column->label, shown_type(self), self->shown);
    return frame;
}

static void export(GtkWidget *widget, const char *action, GVariant *unused)
{
    g_autoptr(JtFrame) frame = new_shown_frame(JT_CELLS_VIEW(widget));
    jt_export_frame(widget, JT_CELLS_VIEW(widget)->session, frame);
}

static void show_whole(JtCellsView *self)
{
    g_autoptr(JtFrame) frame = new_shown_frame(self);
    frame->caption = g_strdup(gtk_label_get_text(self->title));
    jt_data_dialog_present_table(GTK_WIDGET(self), self->session, frame, new_model(self));
}

static void keep_as_table(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtCellsView *self = JT_CELLS_VIEW(widget);
    /* A cell of the document is two numbers, and is made by way of a conditional and a map. */
    if (!has_room(self, self->shown, 4))
        return;
    g_autoptr(JtSession) session = g_object_ref(self->session);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    /* A result must not become an input of the analysis that it came from. */
    jt_named_model_pin_all(draft);
    if (jt_document_has_same_variables(draft, current_layer(self).frame->document) &&
        (shown_type(self) != JT_COLUMN_PROBABILITY
             ? jt_edit_add_counts(draft, self->signature.of, self->shown, NULL)
             : jt_edit_add_sheet(draft, self->signature.of, self->signature.given, self->shown,
                                 NULL)))
        jt_session_commit(session, draft, _("Add Table"),
                          &(JtItem){JT_ITEM_SHEET, draft->sheets->len - 1});
}

static void jt_cells_view_finalize(GObject *object)
{
    JtCellsView *self = JT_CELLS_VIEW(object);
    g_ptr_array_unref(self->frames);
    g_array_unref(self->layers);
    g_object_unref(self->session);
    jt_table_unref(self->shown);
    G_OBJECT_CLASS(jt_cells_view_parent_class)->finalize(object);
}

static void jt_cells_view_class_init(JtCellsViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_cells_view_finalize;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "cells.copy", NULL, copy);
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "cells.export", NULL, export);
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "cells.keep", NULL, keep_as_table);
}

static void jt_cells_view_init(JtCellsView *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, NULL);
    self->layers = g_array_new(FALSE, FALSE, sizeof(Layer));
}

static void add_chooser(JtCellsView *self)
{
    g_autofree const char **labels = g_new0(const char *, self->layers->len + 1);
    for (guint i = 0; i < self->layers->len; i++)
        labels[i] = g_array_index(self->layers, Layer, i).column->label;
    GtkWidget *chooser = jt_append(
        GTK_WIDGET(self), jt_drop_down_new(labels, MIN(self->state->layer, self->layers->len - 1),
                                           _("Table to show")));
    g_signal_connect(chooser, "notify::selected", G_CALLBACK(on_layer_chosen), self);
}

GtkWidget *jt_cells_view_new(JtSession *session, GPtrArray *frames, JtViewState *state)
{
    JtCellsView *self = g_object_new(JT_TYPE_CELLS_VIEW, NULL);
    GtkWidget *box = GTK_WIDGET(self);
    self->session = g_object_ref(session);
    self->frames = g_ptr_array_ref(frames);
    self->state = state;
    for (guint f = 0; f < frames->len; f++) {
        const JtFrame *frame = frames->pdata[f];
        for (guint c = 0; c < frame->columns->len; c++) {
            if (!jt_frame_column(frame, c)->is_export_only)
                g_array_append_vals(self->layers, &(Layer){frame, jt_frame_column(frame, c)}, 1);
        }
    }
    if (self->layers->len > 1)
        add_chooser(self);
    GtkWidget *header = jt_append(box, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    self->title = GTK_LABEL(jt_append(header, jt_label_new("", "heading")));
    gtk_widget_set_hexpand(GTK_WIDGET(self->title), TRUE);
    self->keep = jt_append(
        header, jt_icon_button_new("list-add-symbolic", _("Keep as a Table"), "cells.keep", NULL));
    jt_append(header,
              jt_icon_button_new("edit-copy-symbolic", _("Copy Table"), "cells.copy", NULL));
    jt_append(header, jt_icon_button_new("document-save-symbolic", _("Export as CSV"),
                                         "cells.export", NULL));
    self->chips = JT_PIVOT_BAR(jt_append(box, jt_pivot_bar_new()));
    g_signal_connect_swapped(self->chips, "requested", G_CALLBACK(on_requested), self);
    GtkWidget *more = NULL;
    jt_append(box, jt_grid_new_folded(&self->grid, _("Cells of the result"), &more));
    g_signal_connect_swapped(more, "clicked", G_CALLBACK(show_whole), self);
    self->caption = GTK_LABEL(jt_append(box, jt_paragraph_new("", "dim-label caption")));
    show_layer(self);
    return box;
}
