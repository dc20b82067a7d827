#include "gui/edit/cell-slider.h"

#include "document/edit.h"
#include "gui/edit/sweep-view.h"
#include "gui/widgets.h"

struct _JtCellSlider {
    GtkBox parent;
    JtSession *session;
    GtkLabel *label;
    GtkRange *range;
    GtkToggleButton *sweeps;
    JtSweepView *sweep;
    guint sheet;
    gsize index;
    /* Each move starts from the document before the drag, so that the rest of the row keeps its
     * proportions even through 1. Both are NULL between drags. */
    JtDocument *before;
    JtDocument *dragged;
    gboolean is_moving;
};

G_DEFINE_FINAL_TYPE(JtCellSlider, jt_cell_slider, GTK_TYPE_BOX)

static void end_drag(JtCellSlider *self)
{
    g_clear_pointer(&self->before, jt_document_unref);
    g_clear_pointer(&self->dragged, jt_document_unref);
}

static void on_moved(JtCellSlider *self)
{
    if (self->is_moving)
        return;
    self->is_moving = TRUE;
    jt_session_flush(self->session);
    const gboolean goes_on = self->dragged == jt_session_get_document(self->session);
    g_autoptr(JtDocument) before =
        jt_document_ref(goes_on ? self->before : jt_session_get_document(self->session));
    g_autoptr(JtDocument) draft = jt_document_copy(before);
    const JtSpace space = jt_document_space(draft);
    end_drag(self);
    if (jt_edit_slide_cell(jt_edit_open_sheet(draft, self->sheet), &space, self->index,
                           round(100 * gtk_range_get_value(self->range)) / 100)) {
        jt_session_commit(self->session, draft, _("Drag Probability"), NULL);
        if (goes_on)
            jt_session_join_steps(self->session);
        self->before = g_steal_pointer(&before);
        self->dragged = jt_document_ref(jt_session_get_document(self->session));
    }
    self->is_moving = FALSE;
}

/* "P(yes | yes)" would not say which cell it is. */
static gboolean is_shared(const JtDocument *document, guint variable, const char *level)
{
    for (guint v = 0; v < document->variables->len; v++) {
        if (v != variable &&
            g_ptr_array_find_with_equal_func(jt_document_variable(document, v)->levels, level,
                                             g_str_equal, NULL))
            return TRUE;
    }
    return FALSE;
}

static char *describe_cell(const JtDocument *document, const JtSheet *sheet, gsize index)
{
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    const JtPoint point = jt_axes_point(&axes, &space, index);
    const JtAxes order = jt_axes_join(&sheet->of, &sheet->given);
    GString *text = g_string_new("P(");
    for (guint i = 0; i < order.n; i++) {
        const guint v = order.variables[i];
        if (i > 0)
            g_string_append(text, i == sheet->of.n ? " | " : ", ");
        const char *level = jt_document_level(document, v, point.level[v]);
        if (is_shared(document, v, level))
            g_string_append_printf(text, "%s = ", jt_document_variable(document, v)->name);
        g_string_append(text, level);
    }
    return g_string_free(g_string_append_c(text, ')'), FALSE);
}

static void show_sweep(JtCellSlider *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->sweep), gtk_toggle_button_get_active(self->sweeps) &&
                                                        gtk_widget_get_sensitive(GTK_WIDGET(self)));
    jt_sweep_view_show(self->sweep, self->sheet, self->index);
}

void jt_cell_slider_show(JtCellSlider *self, guint sheet, gsize index)
{
    const JtDocument *document = jt_session_get_document(self->session);
    const JtSheet *source = jt_document_sheet(document, sheet);
    const JtSpace space = jt_document_space(document);
    gtk_widget_set_visible(GTK_WIDGET(self), source->kind == JT_SHEET_PROBABILITIES);
    if (source->kind != JT_SHEET_PROBABILITIES || self->is_moving)
        return;
    if (sheet != self->sheet || index != self->index)
        end_drag(self);
    self->sheet = sheet;
    self->index = index;
    g_autofree char *label = describe_cell(document, source, index);
    gtk_label_set_text(self->label, label);
    const gboolean can_slide = jt_edit_can_slide_cell(source, &space, index);
    gtk_widget_set_sensitive(GTK_WIDGET(self), can_slide);
    show_sweep(self);
    self->is_moving = TRUE;
    gtk_range_set_value(self->range, can_slide ? jt_cells_get(source->cells, index).value : 0);
    self->is_moving = FALSE;
}

GtkWidget *jt_cell_slider_get_sweep(JtCellSlider *self)
{
    return GTK_WIDGET(self->sweep);
}

static void jt_cell_slider_finalize(GObject *object)
{
    end_drag(JT_CELL_SLIDER(object));
    g_object_unref(JT_CELL_SLIDER(object)->session);
    G_OBJECT_CLASS(jt_cell_slider_parent_class)->finalize(object);
}

static void jt_cell_slider_class_init(JtCellSliderClass *class)
{
    G_OBJECT_CLASS(class)->finalize = jt_cell_slider_finalize;
}

static void jt_cell_slider_init(JtCellSlider *self)
{
    GtkWidget *box = jt_append(GTK_WIDGET(self), gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    self->label = GTK_LABEL(jt_append(box, jt_paragraph_new("", NULL)));
    g_object_set(self->label, "max-width-chars", 30, "hexpand", FALSE, "natural-wrap-mode",
                 GTK_NATURAL_WRAP_NONE, NULL);
    GtkWidget *scale =
        jt_append(box, gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01));
    self->range = GTK_RANGE(scale);
    g_object_set(scale, "hexpand", TRUE, "width-request", 120, NULL);
    jt_set_accessible_label(scale, _("Probability of the selected cell"));
    jt_set_tooltip(scale, _("Drag the selected probability. The rest of its row makes room"));
    jt_set_focus_name(scale, "cell-slider");
    g_signal_connect_swapped(scale, "value-changed", G_CALLBACK(on_moved), self);
    GtkWidget *sweeps = jt_append(box, gtk_toggle_button_new_with_label(_("Sweep")));
    self->sweeps = GTK_TOGGLE_BUTTON(sweeps);
    gtk_widget_set_valign(sweeps, GTK_ALIGN_CENTER);
    gtk_widget_add_css_class(sweeps, "small");
    jt_set_tooltip(sweeps, _("Find the values of this cell at which the tables are compatible"));
    g_signal_connect_swapped(sweeps, "toggled", G_CALLBACK(show_sweep), self);
    jt_on_drag_ends(box, g_cclosure_new_swap(G_CALLBACK(end_drag), self, NULL));
}

GtkWidget *jt_cell_slider_new(JtSession *session)
{
    JtCellSlider *self = g_object_new(JT_TYPE_CELL_SLIDER, "orientation", GTK_ORIENTATION_VERTICAL,
                                      "spacing", 6, NULL);
    self->session = g_object_ref(session);
    self->sweep = JT_SWEEP_VIEW(jt_append(GTK_WIDGET(self), jt_sweep_view_new(session)));
    return GTK_WIDGET(self);
}
