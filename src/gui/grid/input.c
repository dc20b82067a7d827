#include "gui/grid/private.h"

#include "base/decimal-mark.h"
#include "gui/widgets.h"

JtGridRange jt_grid_selection(const JtGrid *self)
{
    const JtGridPlace first = {MIN(self->anchor.row, self->cursor.row),
                               MIN(self->anchor.column, self->cursor.column)};
    return (JtGridRange){first.row, first.column,
                         MAX(self->anchor.row, self->cursor.row) - first.row + 1,
                         MAX(self->anchor.column, self->cursor.column) - first.column + 1};
}

static void fill_range(JtGrid *self, JtGridRange range, const char *text)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new();
    g_ptr_array_add(lines, (const char *[]){text, NULL});
    g_signal_emit_by_name(self, "edited", &(JtGridEdit){range, lines});
}

void jt_grid_fill_selection(JtGrid *self, const char *text)
{
    fill_range(self, jt_grid_selection(self), text);
}

void jt_grid_stop_editing(JtGrid *self)
{
    if (!self->is_editing)
        return;
    self->is_editing = FALSE;
    if (gtk_widget_is_focus(self->entry))
        gtk_widget_grab_focus(GTK_WIDGET(self));
    gtk_widget_hide(self->entry);
}

void jt_grid_flush(JtGrid *self)
{
    if (!self->is_editing)
        return;
    g_autofree char *text = jt_swap_decimal_marks(gtk_editable_get_text(GTK_EDITABLE(self->entry)));
    jt_grid_stop_editing(self);
    fill_range(self, (JtGridRange){self->cursor.row, self->cursor.column, 1, 1}, text);
}

/* With NULL, the cell's own text is edited. */
static void start_editing(JtGrid *self, const char *typed)
{
    if (!self->model->is_editable)
        return;
    jt_grid_select(self, self->cursor, self->cursor);
    g_autofree char *own = jt_cell_to_local_text(
        self->model->value(self->model, self->cursor.row, self->cursor.column));
    self->is_editing = TRUE;
    self->arrows_commit = typed != NULL;
    gtk_editable_set_text(GTK_EDITABLE(self->entry), typed != NULL ? typed : own);
    gtk_widget_show(self->entry);
    gtk_text_grab_focus_without_selecting(GTK_TEXT(self->entry));
    gtk_editable_set_position(GTK_EDITABLE(self->entry), -1);
    gtk_widget_queue_allocate(GTK_WIDGET(self));
}

static gsize step_back(gsize position, gsize by)
{
    return position > by ? position - by : 0;
}

/* Where a key leads from the cursor. Returns FALSE for a key that does not move. */
static gboolean find_target(const JtGrid *self, guint key, gboolean is_far, JtGridPlace *to)
{
    const gsize step = is_far ? G_MAXINT : 1;
    const gsize page = (gsize)fmax(jt_grid_view(self, 0).height / self->layout.row_height, 1);
    *to = self->cursor;
    if (key == GDK_KEY_Left || key == GDK_KEY_KP_Left)
        to->column = step_back(to->column, step);
    else if (key == GDK_KEY_Right || key == GDK_KEY_KP_Right)
        to->column += step;
    else if (key == GDK_KEY_Up || key == GDK_KEY_KP_Up || key == GDK_KEY_Page_Up)
        to->row = step_back(to->row, key == GDK_KEY_Page_Up ? page : step);
    else if (key == GDK_KEY_Down || key == GDK_KEY_KP_Down || key == GDK_KEY_Page_Down)
        to->row += key == GDK_KEY_Page_Down ? page : step;
    else if (key == GDK_KEY_Home)
        *to = (JtGridPlace){is_far ? 0 : to->row, 0};
    else if (key == GDK_KEY_End)
        *to = (JtGridPlace){is_far ? G_MAXINT : to->row, G_MAXINT};
    else
        return FALSE;
    return TRUE;
}

/* Tab reads on into the next row. Past either end it leaves the grid, which is no trap. */
static gboolean tab(JtGrid *self, gboolean backwards)
{
    const gboolean was_editing = self->is_editing;
    jt_grid_flush(self);
    const gsize width = self->model->columns.count;
    const gsize at = self->cursor.row * width + self->cursor.column;
    if (!self->model->is_editable ||
        (backwards ? at == 0 : at + 1 == self->model->rows.count * width))
        return was_editing;
    const gsize next = backwards ? at - 1 : at + 1;
    const gsize first_column = MIN(self->entry_column, self->cursor.column);
    jt_grid_move_to(self, next / width, next % width);
    self->entry_column = MIN(first_column, next % width);
    return TRUE;
}

/* Enter returns to the column in which a run of Tabs began, as in a spreadsheet. */
static void enter(JtGrid *self, gboolean backwards)
{
    const gsize row = backwards ? step_back(self->cursor.row, 1) : self->cursor.row + 1;
    if (row < self->model->rows.count) {
        jt_grid_move_to(self, row, MIN(self->entry_column, self->cursor.column));
        return;
    }
    jt_grid_move_to(self, self->cursor.row, self->cursor.column);
    self->entry_column = G_MAXSIZE;
    g_signal_emit_by_name(self, "ran-out");
}

static void sort(JtGrid *self, gsize column)
{
    self->model->sort(self->model, column);
    jt_grid_measure_content(self);
}

/* A folded grid has no bars of its own, so its page follows the keys. */
static void reveal_cursor(JtGrid *self)
{
    GtkWidget *page = gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_VIEWPORT);
    const graphene_rect_t cell =
        jt_grid_get_cell_bounds(self, self->cursor.row, self->cursor.column);
    graphene_point_t at;
    if (!self->is_folded || page == NULL ||
        !gtk_widget_compute_point(GTK_WIDGET(self), gtk_viewport_get_child(GTK_VIEWPORT(page)),
                                  &cell.origin, &at))
        return;
    gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(page)),
                              at.y - self->layout.header_height, at.y + 2 * cell.size.height);
}

static gboolean on_key_pressed(JtGrid *self, guint key, guint code, GdkModifierType state)
{
    const gboolean has_shift = (state & GDK_SHIFT_MASK) != 0;
    const gboolean has_control = (state & GDK_CONTROL_MASK) != 0;
    if (self->menu != NULL && gtk_widget_get_visible(self->menu))
        return FALSE;
    const gboolean is_tab = key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab;
    /* The scroller of the page would take Ctrl+Tab as a wish to leave the whole page. */
    if (is_tab && self->is_folded) {
        g_signal_emit_by_name(self, "move-focus",
                              has_shift ? GTK_DIR_TAB_BACKWARD : GTK_DIR_TAB_FORWARD);
        return TRUE;
    }
    if (is_tab)
        return !has_control && tab(self, has_shift);
    if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) {
        enter(self, has_shift);
        reveal_cursor(self);
        return TRUE;
    }
    if (key == GDK_KEY_space && self->model->sort != NULL) {
        sort(self, has_shift ? self->model->columns.count : self->cursor.column);
        return TRUE;
    }
    if (key == GDK_KEY_Escape && self->is_editing) {
        jt_grid_stop_editing(self);
        return TRUE;
    }
    JtGridPlace target;
    const gboolean is_vertical = key == GDK_KEY_Up || key == GDK_KEY_Down;
    if ((!self->is_editing || self->arrows_commit || is_vertical) &&
        find_target(self, key, has_control, &target)) {
        jt_grid_flush(self);
        jt_grid_select(self, has_shift ? self->anchor : target, target);
        reveal_cursor(self);
        self->entry_column = G_MAXSIZE;
        return TRUE;
    }
    if (self->is_editing || !self->model->is_editable ||
        (state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0)
        return FALSE;
    char typed[8] = {0};
    const gunichar character = gdk_keyval_to_unicode(key);
    if (key != GDK_KEY_F2 && !g_unichar_isgraph(character))
        return FALSE;
    g_unichar_to_utf8(character, typed);
    start_editing(self, key == GDK_KEY_F2 ? NULL : typed);
    return TRUE;
}

static gboolean is_selected(const JtGrid *self, JtGridPlace place)
{
    const JtGridRange range = jt_grid_selection(self);
    return place.row - range.row < range.n_rows && place.column - range.column < range.n_columns;
}

static void show_menu(JtGrid *self, GdkRectangle at)
{
    if (self->menu == NULL) {
        g_autoptr(GMenuModel) items = jt_grid_new_menu();
        self->menu = gtk_popover_menu_new_from_model(items);
        g_object_set(self->menu, "has-arrow", FALSE, "halign", GTK_ALIGN_START, NULL);
        gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
    }
    gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &at);
    gtk_popover_popup(GTK_POPOVER(self->menu));
}

static gboolean on_menu_key(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
    JtGrid *self = JT_GRID(widget);
    const graphene_rect_t cell =
        jt_grid_get_cell_bounds(self, self->cursor.row, self->cursor.column);
    show_menu(self, (GdkRectangle){(int)cell.origin.x, (int)cell.origin.y, (int)cell.size.width,
                                   (int)cell.size.height});
    return TRUE;
}

static gboolean is_on_entry(JtGrid *self, double x, double y)
{
    return self->is_editing &&
           gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT) == self->entry;
}

/* The page would scroll to show all of a tall grid, and take the cell from under the pointer. */
static void grab_focus_in_place(GtkWidget *grid)
{
    GtkViewport *page = GTK_VIEWPORT(gtk_widget_get_ancestor(grid, GTK_TYPE_VIEWPORT));
    const gboolean follows = page != NULL && gtk_viewport_get_scroll_to_focus(page);
    if (follows)
        gtk_viewport_set_scroll_to_focus(page, FALSE);
    gtk_widget_grab_focus(grid);
    if (follows)
        gtk_viewport_set_scroll_to_focus(page, TRUE);
}

static void on_pressed(JtGrid *self, int presses, double x, double y, GtkGesture *gesture)
{
    if (is_on_entry(self, x, y))
        return;
    jt_grid_flush(self);
    grab_focus_in_place(GTK_WIDGET(self));
    self->entry_column = G_MAXSIZE;
    const JtGridHit hit = jt_grid_hit(self, x, y);
    const JtGridPlace at = hit.place;
    const gboolean in_top = hit.is_in_top;
    const gboolean in_side = hit.is_in_side;
    const GdkModifierType state =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
    if (gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)) ==
        GDK_BUTTON_SECONDARY) {
        if (!is_selected(self, at))
            jt_grid_select(self, at, at);
        gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
        show_menu(self, (GdkRectangle){(int)x, (int)y, 1, 1});
    } else if (in_top && self->model->sort != NULL) {
        sort(self, in_side ? self->model->columns.count : at.column);
    } else if (hit.is_in_footer) {
        /* The row that is hidden behind the totals must not take the cursor. */
        const JtGridPlace above = {hit.last_row, at.column};
        jt_grid_select(self, above, above);
    } else if (in_top || in_side) {
        /* A header selects its whole column or row, and the corner selects all. */
        jt_grid_select(self,
                       (JtGridPlace){in_top ? G_MAXINT : at.row, in_side ? G_MAXINT : at.column},
                       (JtGridPlace){in_top ? 0 : at.row, in_side ? 0 : at.column});
    } else if (presses == 2) {
        jt_grid_select(self, at, at);
        start_editing(self, NULL);
    } else {
        jt_grid_select(self, (state & GDK_SHIFT_MASK) != 0 ? self->anchor : at, at);
    }
}

static void on_dragged(JtGrid *self, double dx, double dy, GtkGestureDrag *gesture)
{
    double x = 0;
    double y = 0;
    gtk_gesture_drag_get_start_point(gesture, &x, &y);
    const JtGridHit start = jt_grid_hit(self, x, y);
    if (!self->is_editing && !start.is_in_side && !start.is_in_top)
        jt_grid_select(self, self->anchor, jt_grid_hit(self, x + dx, y + dy).place);
}

/* Moving the focus from inside a focus change would undo that change, so this waits. */
static gboolean commit_if_left(gpointer data)
{
    JtGrid *self = data;
    if (self->entry != NULL && !gtk_widget_is_focus(self->entry))
        jt_grid_flush(self);
    return G_SOURCE_REMOVE;
}

static void on_focus_moved(JtGrid *self)
{
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (self->is_editing)
        g_idle_add_full(G_PRIORITY_HIGH, commit_if_left, g_object_ref(self), g_object_unref);
}

void jt_grid_init_input(JtGrid *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    self->entry_column = G_MAXSIZE;
    self->entry = g_object_new(GTK_TYPE_TEXT, "visible", FALSE, "xalign", 0.5, "width-chars", 1,
                               "truncate-multiline", TRUE, NULL);
    jt_set_accessible_label(self->entry, _("Value of the cell"));
    gtk_widget_set_parent(self->entry, widget);

    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    gtk_widget_add_controller(widget, keys);

    GtkEventController *shortcuts = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(shortcuts),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string("Menu|<Shift>F10"),
                         gtk_callback_action_new(on_menu_key, NULL, NULL)));
    gtk_widget_add_controller(widget, shortcuts);

    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));

    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_dragged), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));

    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "notify::contains-focus", G_CALLBACK(on_focus_moved), self);
    gtk_widget_add_controller(widget, focus);
}
