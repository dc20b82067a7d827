#include "gui/result/frame-view.h"

#include "analysis/named-model.h"
#include "document/edit.h"
#include "gui/exports.h"
#include "gui/grid/grid.h"
#include "gui/widgets.h"

enum {
    MOST_HEIGHT = 420
};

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
    GSimpleActionGroup *actions;
    GtkLabel *title;
    GtkLabel *caption;
    GtkWidget *chips;
    GtkLabel *roles[JT_MAX_VARIABLES];
    JtGrid *grid;
    JtTable *shown;
    JtSignature signature; /* of what is shown */
};

G_DEFINE_FINAL_TYPE(JtCellsView, jt_cells_view, GTK_TYPE_BOX)

static Layer current_layer(const JtCellsView *self)
{
    return g_array_index(self->layers, Layer, MIN(self->state->layer, self->layers->len - 1));
}

/* Counts stay counts until they are conditioned on something. */
static gboolean shows_counts(const JtCellsView *self)
{
    return current_layer(self).column->type != JT_COLUMN_PROBABILITY && self->signature.given == 0;
}

static void sync_action(JtCellsView *self, const char *prefix, guint variable, GVariant *state)
{
    g_autofree char *name = g_strdup_printf("%s-%u", prefix, variable);
    g_simple_action_set_state(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), name)), state);
}

static void sync_chip(JtCellsView *self, guint v)
{
    const gboolean is_summed = !jt_set_has(self->shown->variables, v);
    const gboolean is_given = jt_set_has(self->signature.given, v);
    const gboolean is_across = jt_set_has(self->state->across, v);
    sync_action(self, "place", v,
                g_variant_new_string(is_summed   ? "summed"
                                     : is_across ? "columns"
                                                 : "rows"));
    sync_action(self, "given", v, g_variant_new_boolean(is_given));
    gtk_label_set_text(self->roles[v], is_summed   ? _("summed")
                                       : is_given  ? _("given")
                                       : is_across ? _("columns")
                                                   : _("rows"));
}

static void show_table(JtCellsView *self)
{
    const Layer layer = current_layer(self);
    const JtTable *table = layer.column->table;
    const JtViewState *state = self->state;
    JtVarSet given = layer.frame->given | (state->given & table->variables);
    JtVarSet of = table->variables & ~given & ~state->summed;
    if (of == 0) {
        given = layer.frame->given;
        of = table->variables & ~given;
    }
    self->signature = (JtSignature){of, given};
    jt_table_unref(self->shown);
    if (given != layer.frame->given)
        self->shown = jt_table_conditional(table, of, given);
    else
        self->shown = (of | given) == table->variables ? jt_table_ref(table)
                                                       : jt_table_margin(table, of | given);

    /* Given variables come first, so that each block of rows is one distribution. */
    const JtAxes given_rows = jt_axes_from_set(given & ~state->across);
    const JtAxes other_rows = jt_axes_from_set(of & ~state->across);
    const JtPivot pivot = {jt_axes_join(&given_rows, &other_rows),
                           jt_axes_from_set((of | given) & state->across)};
    jt_grid_set_model(
        self->grid,
        jt_grid_model_for_table(layer.frame->document, self->shown, &pivot,
                                shows_counts(self) ? layer.column->type : JT_COLUMN_PROBABILITY));
    g_autofree char *title = shows_counts(self)
                                 ? jt_describe_variables(layer.frame->document, of)
                                 : jt_describe_signature(layer.frame->document, self->signature);
    gtk_label_set_text(self->title, title);
    gtk_label_set_text(self->caption, layer.frame->caption != NULL ? layer.frame->caption : "");
    gtk_widget_set_visible(GTK_WIDGET(self->caption), layer.frame->caption != NULL);
    JT_FOR_EACH_MEMBER (v, table->variables)
        sync_chip(self, v);
}

static JtVarSet with_member(JtVarSet set, guint member, gboolean is_in)
{
    return is_in ? set | jt_set_of(member) : set & ~jt_set_of(member);
}

static void on_role_changed(GSimpleAction *action, GVariant *value, JtCellsView *self)
{
    const char *name = g_action_get_name(G_ACTION(action));
    const guint v = (guint)g_ascii_strtoull(strchr(name, '-') + 1, NULL, 10);
    const Layer layer = current_layer(self);
    JtViewState state = *self->state;
    if (g_str_has_prefix(name, "given")) {
        state.given = with_member(state.given, v, g_variant_get_boolean(value));
        state.summed = with_member(state.summed, v, FALSE);
    } else {
        const char *place = g_variant_get_string(value, NULL);
        state.across = with_member(state.across, v, g_str_equal(place, "columns"));
        state.summed = with_member(state.summed, v, g_str_equal(place, "summed"));
        state.given &= ~state.summed;
    }
    const JtVarSet left =
        layer.column->table->variables & ~layer.frame->given & ~state.given & ~state.summed;
    if (left == 0) {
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

static void add_role_action(JtCellsView *self, const char *name, GVariant *state,
                            gboolean is_enabled)
{
    const gboolean is_choice = g_variant_is_of_type(state, G_VARIANT_TYPE_STRING);
    g_autoptr(GSimpleAction) action =
        g_simple_action_new_stateful(name, is_choice ? G_VARIANT_TYPE_STRING : NULL, state);
    g_simple_action_set_enabled(action, is_enabled);
    g_signal_connect_object(action, "change-state", G_CALLBACK(on_role_changed), self,
                            G_CONNECT_DEFAULT);
    g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
}

static void add_chip(JtCellsView *self, const JtFrame *frame, guint v)
{
    const gboolean is_free = !jt_set_has(frame->given, v);
    g_autofree char *place = g_strdup_printf("pivot.place-%u", v);
    g_autofree char *given = g_strdup_printf("pivot.given-%u", v);
    add_role_action(self, strchr(place, '.') + 1, g_variant_new_string(""), TRUE);
    add_role_action(self, strchr(given, '.') + 1, g_variant_new_boolean(FALSE), is_free);
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) section = g_menu_new();
    jt_menu_append(menu, _("In Rows"), place, g_variant_new_string("rows"));
    jt_menu_append(menu, _("In Columns"), place, g_variant_new_string("columns"));
    if (is_free)
        jt_menu_append(menu, _("Summed Out"), place, g_variant_new_string("summed"));
    jt_menu_append(section, _("Given"), given, NULL);
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));

    const char *name = jt_document_variable(frame->document, v)->name;
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
    jt_append(content, jt_label_new(name, NULL));
    self->roles[v] = GTK_LABEL(jt_append(content, jt_label_new("", "dim-label role")));
    GtkWidget *chip = g_object_new(GTK_TYPE_MENU_BUTTON, "child", content, "always-show-arrow",
                                   TRUE, "menu-model", menu, "tooltip-text",
                                   _("Move this variable, sum over it or condition on it"), NULL);
    jt_add_classes(chip, "small");
    jt_set_accessible_label(jt_append(self->chips, chip), name);
}

static void show_layer(JtCellsView *self)
{
    const Layer layer = current_layer(self);
    const JtVarSet variables = layer.column->table->variables;
    if (!self->state->is_set || (self->state->across & variables) == 0) {
        /* As many of the last variables go across as fit in a few columns. */
        const JtAxes axes =
            jt_axes_from_set(variables & ~layer.frame->given & ~self->state->summed);
        JtVarSet across = axes.n > 0 ? jt_set_of(axes.variables[axes.n - 1]) : 0;
        if (axes.n > 3 && jt_space_size(&layer.column->table->space,
                                        across | jt_set_of(axes.variables[axes.n - 2])) <= 4)
            across |= jt_set_of(axes.variables[axes.n - 2]);
        self->state->across = across;
        self->state->is_set = TRUE;
    }
    jt_remove_children(self->chips);
    JT_FOR_EACH_MEMBER (v, variables)
        add_chip(self, layer.frame, v);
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

static void export(GtkWidget *widget, const char *action, GVariant *unused)
{
    const JtCellsView *self = JT_CELLS_VIEW(widget);
    const JtFrame *source = current_layer(self).frame;
    g_autoptr(JtFrame) frame = jt_frame_new_cells(source->key, source->title, source->document,
                                                  self->shown->variables, self->signature.given);
    const JtColumn *column = current_layer(self).column;
    jt_frame_add_table(frame, shows_counts(self) ? column->key : "probability", column->label,
                       column->type, self->shown);
    jt_export_frame(widget, self->session, frame);
}

static void keep_as_table(GtkWidget *widget, const char *action, GVariant *unused)
{
    const JtCellsView *self = JT_CELLS_VIEW(widget);
    g_autoptr(JtSession) session = g_object_ref(self->session);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    /* A result must not become an input of the analysis that it came from. */
    jt_named_model_pin_all(draft);
    if (jt_document_has_same_variables(draft, current_layer(self).frame->document) &&
        (shows_counts(self) ? jt_edit_add_counts(draft, self->signature.of, self->shown, NULL)
                            : jt_edit_add_sheet(draft, self->signature.of, self->signature.given,
                                                self->shown, NULL)))
        jt_session_commit(session, draft, _("Add Table"),
                          &(JtItem){JT_ITEM_SHEET, draft->sheets->len - 1});
}

static void jt_cells_view_finalize(GObject *object)
{
    JtCellsView *self = JT_CELLS_VIEW(object);
    g_ptr_array_unref(self->frames);
    g_array_unref(self->layers);
    g_object_unref(self->actions);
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
    self->actions = g_simple_action_group_new();
    gtk_widget_insert_action_group(GTK_WIDGET(self), "pivot", G_ACTION_GROUP(self->actions));
}

static void add_chooser(JtCellsView *self)
{
    g_autofree const char **labels = g_new0(const char *, self->layers->len + 1);
    for (guint i = 0; i < self->layers->len; i++)
        labels[i] = g_array_index(self->layers, Layer, i).column->label;
    GtkWidget *chooser = jt_append(
        GTK_WIDGET(self), jt_drop_down_new(labels, MIN(self->state->layer, self->layers->len - 1),
                                           _("Distribution to show")));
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
        for (guint c = 0; c < frame->columns->len; c++)
            g_array_append_vals(self->layers, &(Layer){frame, jt_frame_column(frame, c)}, 1);
    }
    if (self->layers->len > 1)
        add_chooser(self);
    GtkWidget *header = jt_append(box, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    self->title = GTK_LABEL(jt_append(header, jt_label_new("", "heading")));
    gtk_widget_set_hexpand(GTK_WIDGET(self->title), TRUE);
    jt_append(header,
              jt_icon_button_new("list-add-symbolic", _("Keep as a Table"), "cells.keep", NULL));
    jt_append(header,
              jt_icon_button_new("edit-copy-symbolic", _("Copy Table"), "cells.copy", NULL));
    jt_append(header, jt_icon_button_new("document-save-symbolic", _("Export as CSV"),
                                         "cells.export", NULL));
    self->chips = jt_append(box, jt_wrap_box_new());
    jt_append(box, jt_grid_new_framed(&self->grid, _("Cells of the result"), MOST_HEIGHT));
    self->caption = GTK_LABEL(jt_append(box, jt_paragraph_new("", "dim-label caption")));
    show_layer(self);
    return box;
}
