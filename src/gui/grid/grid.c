#include "gui/grid/private.h"

#include "gui/widgets.h"

typedef enum {
    PROP_HADJUSTMENT = 1,
    PROP_VADJUSTMENT,
    PROP_HSCROLL_POLICY,
    PROP_VSCROLL_POLICY,
    PROP_IMPOSSIBLE,
} Property;

G_DEFINE_FINAL_TYPE_WITH_CODE(JtGrid, jt_grid, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

/* The size of the cells, and of the headers and totals that stay in view. */
static double body_size(const JtGrid *self, const JtGridLayout *layout, GtkOrientation orientation)
{
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        return jt_grid_column_x(layout, self->model->columns.count);
    return (double)self->model->rows.count * layout->row_height;
}

static double fixed_size(const JtGridLayout *layout, GtkOrientation orientation)
{
    return orientation == GTK_ORIENTATION_HORIZONTAL
               ? layout->header_width + layout->total_width
               : layout->header_height + layout->footer_height;
}

int jt_grid_find_whole_width(const JtGrid *self)
{
    if (!jt_grid_has_cells(self))
        return 0;
    return (int)fmin(ceil(fixed_size(&self->natural, GTK_ORIENTATION_HORIZONTAL) +
                          body_size(self, &self->natural, GTK_ORIENTATION_HORIZONTAL)),
                     JT_GRID_LARGEST_REQUEST);
}

/* The natural size is that below which it scrolls. Its frame shows the bars by that. */
static void jt_grid_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                            int *natural, int *least_baseline, int *natural_baseline)
{
    const JtGrid *self = JT_GRID(widget);
    *least = *natural = 0;
    if (!jt_grid_has_cells(self))
        return;
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        *natural = jt_grid_find_unscrolled_width(self);
        return;
    }
    const JtGridLayout layout = for_size < 0 ? self->natural : jt_grid_lay_out(self, for_size);
    *natural = (int)fmin(jt_grid_layout_height(&layout), JT_GRID_LARGEST_REQUEST);
}

static GtkSizeRequestMode jt_grid_get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void configure(JtGrid *self, GtkOrientation orientation, int size)
{
    GtkAdjustment *adjustment = self->adjustments[orientation];
    if (adjustment == NULL)
        return;
    const double page = fmax(size - fixed_size(&self->layout, orientation), 1);
    const double upper = fmax(round(body_size(self, &self->layout, orientation)), page);
    gtk_adjustment_configure(adjustment, fmin(gtk_adjustment_get_value(adjustment), upper - page),
                             0, upper, self->layout.row_height, 0.9 * page, page);
}

/* To the cells that are laid out. */
static JtGridPlace clamp_place(const JtGrid *self, JtGridPlace place)
{
    const JtGridLayout *layout = &self->layout;
    return (JtGridPlace){MIN(place.row, layout->n_rows - 1),
                         MIN(place.column, layout->fold_start[layout->n_folds] - 1)};
}

static void jt_grid_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    JtGrid *self = JT_GRID(widget);
    if (!jt_grid_has_cells(self))
        return;
    self->layout = jt_grid_lay_out(self, width);
    self->cursor = clamp_place(self, self->cursor);
    self->anchor = clamp_place(self, self->anchor);
    configure(self, GTK_ORIENTATION_HORIZONTAL, width);
    configure(self, GTK_ORIENTATION_VERTICAL, height);
    if (self->is_editing) {
        const graphene_rect_t cell =
            jt_grid_get_cell_bounds(self, self->cursor.row, self->cursor.column);
        GtkRequisition least;
        gtk_widget_get_preferred_size(self->entry, &least, NULL);
        const GtkAllocation place = {
            (int)CLAMP(cell.origin.x, -1e4F, 1e4F), (int)CLAMP(cell.origin.y, -1e4F, 1e4F),
            MAX((int)cell.size.width, least.width), MAX((int)cell.size.height, least.height)};
        gtk_widget_size_allocate(self->entry, &place, -1);
    }
    if (self->menu != NULL)
        gtk_popover_present(GTK_POPOVER(self->menu));
}

static void jt_grid_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    JtGrid *self = JT_GRID(widget);
    if (!jt_grid_has_cells(self))
        return;
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                      (float)gtk_widget_get_height(widget)));
    jt_grid_draw(self, cr);
    cairo_destroy(cr);
    if (self->is_editing)
        gtk_widget_snapshot_child(widget, self->entry, snapshot);
}

static void jt_grid_css_changed(GtkWidget *widget, GtkCssStyleChange *change)
{
    GTK_WIDGET_CLASS(jt_grid_parent_class)->css_changed(widget, change);
    JtGrid *self = JT_GRID(widget);
    /* The font is known only once the grid is in a window, and can change later. */
    g_autoptr(PangoLayout) text = jt_grid_new_text(self);
    const double sample = jt_grid_text_width(text, "0123456789");
    if (sample != self->font_sample) {
        self->font_sample = sample;
        jt_grid_measure_content(self);
    }
}

/* A heading that had to be shortened shows whole on hover. */
static char *describe_heading(const JtGrid *self, double x, gsize column)
{
    for (guint i = 0; i < self->model->rows.depth; i++) {
        x -= self->layout.band_width[i];
        if (x < 0)
            return g_strdup(self->model->rows.bands[i].title);
    }
    return column < self->model->columns.count
               ? jt_grid_header_describe(&self->model->columns, column)
               : NULL;
}

/* In a result, text is a label rather than a number as it was typed. */
static char *describe_value(const JtGridModel *model, JtGridPlace at)
{
    const JtCell value = model->value(model, at.row, at.column);
    return value.text != NULL && !model->is_editable ? g_strdup(value.text)
                                                     : jt_cell_to_local_text(value);
}

static gboolean jt_grid_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                      GtkTooltip *tooltip)
{
    JtGrid *self = JT_GRID(widget);
    if (!jt_grid_has_cells(self) || self->is_editing)
        return FALSE;
    const JtGridModel *model = self->model;
    const JtGridHit hit =
        by_keyboard ? (JtGridHit){.place = self->cursor} : jt_grid_hit(self, x, y);
    if (hit.is_in_footer)
        return FALSE;
    const JtGridPlace at = {hit.place.row,
                            hit.is_in_totals ? model->columns.count : hit.place.column};
    g_autofree char *text = NULL;
    if (hit.is_in_top)
        text = describe_heading(self, x, at.column);
    else if (hit.is_in_side)
        text = jt_grid_header_describe(&model->rows, at.row);
    else if (model->remark != NULL)
        text = model->remark(model, at.row, at.column);
    else if (at.column < model->columns.count)
        text = describe_value(model, at);
    const gboolean is_cell = !hit.is_in_top && !hit.is_in_side && at.column < model->columns.count;
    /* A number that is typed and whole needs no repeating. */
    g_autofree char *shown =
        is_cell && model->is_editable ? model->cell(model, at.row, at.column).text : NULL;
    gtk_tooltip_set_text(tooltip, text);
    return text != NULL && *text != '\0' && g_strcmp0(text, shown) != 0;
}

static void on_scrolled(JtGrid *self)
{
    if (jt_grid_has_cells(self) && jt_grid_measure_view(self))
        gtk_widget_queue_resize(GTK_WIDGET(self));
    else
        gtk_widget_queue_allocate(GTK_WIDGET(self));
}

static void set_adjustment(JtGrid *self, GtkOrientation orientation, GtkAdjustment *adjustment)
{
    if (self->adjustments[orientation] != NULL)
        g_signal_handlers_disconnect_by_data(self->adjustments[orientation], self);
    g_clear_object(&self->adjustments[orientation]);
    if (adjustment == NULL)
        return;
    self->adjustments[orientation] = g_object_ref_sink(adjustment);
    g_signal_connect_swapped(adjustment, "value-changed", G_CALLBACK(on_scrolled), self);
}

static gboolean is_selection_impossible(const JtGrid *self)
{
    if (!jt_grid_has_cells(self))
        return FALSE;
    const JtGridRange range = jt_grid_selection(self);
    for (gsize row = range.row; row < range.row + range.n_rows; row++) {
        for (gsize column = range.column; column < range.column + range.n_columns; column++) {
            if (!jt_cell_is_impossible(self->model->value(self->model, row, column)))
                return FALSE;
        }
    }
    return TRUE;
}

static void set_selection_impossible(JtGrid *self, gboolean is_impossible)
{
    jt_grid_flush(self);
    const JtGridRange range = jt_grid_selection(self);
    if (is_impossible)
        jt_grid_fill_selection(self, JT_IMPOSSIBLE_TEXT);
    else
        g_signal_emit_by_name(self, "allowed", &range);
}

static void jt_grid_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
        set_adjustment(JT_GRID(object),
                       id == PROP_HADJUSTMENT ? GTK_ORIENTATION_HORIZONTAL
                                              : GTK_ORIENTATION_VERTICAL,
                       g_value_get_object(value));
    else if (id == PROP_IMPOSSIBLE)
        set_selection_impossible(JT_GRID(object), g_value_get_boolean(value));
}

static void jt_grid_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
        g_value_set_object(value, JT_GRID(object)->adjustments[id - PROP_HADJUSTMENT]);
    else if (id == PROP_IMPOSSIBLE)
        g_value_set_boolean(value, is_selection_impossible(JT_GRID(object)));
    else
        g_value_set_enum(value, GTK_SCROLL_NATURAL);
}

static void jt_grid_dispose(GObject *object)
{
    JtGrid *self = JT_GRID(object);
    self->is_editing = FALSE;
    set_adjustment(self, GTK_ORIENTATION_HORIZONTAL, NULL);
    set_adjustment(self, GTK_ORIENTATION_VERTICAL, NULL);
    g_clear_pointer(&self->entry, gtk_widget_unparent);
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    if (self->model != NULL)
        self->model->free(self->model);
    self->model = NULL;
    G_OBJECT_CLASS(jt_grid_parent_class)->dispose(object);
}

static void jt_grid_class_init(JtGridClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    object_class->dispose = jt_grid_dispose;
    object_class->set_property = jt_grid_set_property;
    object_class->get_property = jt_grid_get_property;
    widget_class->measure = jt_grid_measure;
    widget_class->get_request_mode = jt_grid_get_request_mode;
    widget_class->size_allocate = jt_grid_size_allocate;
    widget_class->snapshot = jt_grid_snapshot;
    widget_class->css_changed = jt_grid_css_changed;
    widget_class->query_tooltip = jt_grid_query_tooltip;
    g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
    g_signal_new("moved", JT_TYPE_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("ran-out", JT_TYPE_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("edited", JT_TYPE_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_POINTER);
    g_signal_new("allowed", JT_TYPE_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_POINTER);
    g_object_class_install_property(
        object_class, PROP_IMPOSSIBLE,
        g_param_spec_boolean("impossible", NULL, NULL, FALSE,
                             G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
    gtk_widget_class_set_css_name(widget_class, "datagrid");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GRID);
    jt_grid_install_actions(widget_class);
}

static void jt_grid_init(JtGrid *self)
{
    g_object_set(self, "focusable", TRUE, "has-tooltip", TRUE, "overflow", GTK_OVERFLOW_HIDDEN,
                 NULL);
    jt_grid_init_input(self);
}

/* Drawn cells are not accessible objects, so the grid describes its current one. */
static void announce(JtGrid *self)
{
    const JtGridCell cell = self->model->cell(self->model, self->cursor.row, self->cursor.column);
    g_autofree char *row = jt_grid_header_describe(&self->model->rows, self->cursor.row);
    g_autofree char *column = jt_grid_header_describe(&self->model->columns, self->cursor.column);
    g_autofree char *text = g_strdup_printf("%s; %s: %s", row, column, cell.text);
    jt_set_accessible_description(GTK_WIDGET(self), text);
    g_free(cell.text);
    g_object_notify(G_OBJECT(self), "impossible");
}

void jt_grid_set_model(JtGrid *self, JtGridModel *model)
{
    JtGridModel *old = self->model;
    if (old != NULL &&
        (old->rows.count != model->rows.count || old->columns.count != model->columns.count))
        jt_grid_stop_editing(self);
    self->model = model;
    if (old != NULL)
        old->free(old);
    gtk_widget_set_focusable(GTK_WIDGET(self), jt_grid_has_cells(self));
    gtk_widget_set_can_target(GTK_WIDGET(self), jt_grid_has_cells(self));
    static const char *const edits[] = {"grid.cut", "grid.paste", "grid.clear", "grid.impossible"};
    for (gsize i = 0; i < G_N_ELEMENTS(edits); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), edits[i], model->is_editable);
    jt_grid_measure_content(self);
    if (jt_grid_has_cells(self)) {
        self->cursor = clamp_place(self, self->cursor);
        self->anchor = clamp_place(self, self->anchor);
        announce(self);
    }
}

const JtGridModel *jt_grid_get_model(JtGrid *self)
{
    return self->model;
}

void jt_grid_select(JtGrid *self, JtGridPlace anchor, JtGridPlace cursor)
{
    self->anchor = clamp_place(self, anchor);
    self->cursor = cursor = clamp_place(self, cursor);
    if (self->adjustments[GTK_ORIENTATION_HORIZONTAL] != NULL &&
        gtk_widget_get_width(GTK_WIDGET(self)) > 0) {
        const double top = (double)cursor.row * self->layout.row_height;
        gtk_adjustment_clamp_page(self->adjustments[GTK_ORIENTATION_VERTICAL], top,
                                  top + self->layout.row_height);
        gtk_adjustment_clamp_page(self->adjustments[GTK_ORIENTATION_HORIZONTAL],
                                  jt_grid_column_x(&self->layout, cursor.column),
                                  jt_grid_column_x(&self->layout, cursor.column + 1));
    }
    announce(self);
    g_signal_emit_by_name(self, "moved");
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void jt_grid_get_cursor(JtGrid *self, gsize *row, gsize *column)
{
    *row = self->cursor.row;
    *column = self->cursor.column;
}

void jt_grid_move_to(JtGrid *self, gsize row, gsize column)
{
    jt_grid_flush(self);
    jt_grid_select(self, (JtGridPlace){row, column}, (JtGridPlace){row, column});
}

const char *jt_grid_edit_text(const JtGridEdit *edit, gsize row, gsize column)
{
    char **first = edit->lines->pdata[0];
    if (edit->lines->len == 1 && first[0] != NULL && first[1] == NULL)
        return first[0];
    char **line = edit->lines->pdata[row];
    return line[column];
}
