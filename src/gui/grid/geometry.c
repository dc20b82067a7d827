/* Where the cells of a grid are, once it is laid out. */
#include "gui/grid/private.h"

double jt_grid_column_x(const JtGridLayout *layout, gsize column)
{
    double x = 0;
    for (guint i = 0; i < MIN(column, layout->n_widths); i++)
        x += layout->width[i];
    return column > layout->n_widths ? x + (double)(column - layout->n_widths) * layout->width[0]
                                     : x;
}

static double fold_top(const JtGridLayout *layout, guint fold)
{
    double top = 0;
    for (guint i = 0; i < fold; i++)
        top += layout->header_height + (double)layout->n_rows * layout->fold_row_height[i] +
               layout->footer_height;
    return top;
}

double jt_grid_layout_height(const JtGridLayout *layout)
{
    return fold_top(layout, layout->n_folds);
}

static double scrolled(const JtGrid *self, GtkOrientation orientation)
{
    return self->adjustments[orientation] != NULL
               ? round(gtk_adjustment_get_value(self->adjustments[orientation]))
               : 0;
}

/* Both count from the corner of the first cell of all. */
static gsize find_column(const JtGridLayout *layout, double x)
{
    gsize column = 0;
    for (; column < layout->n_widths && x >= layout->width[column]; column++)
        x -= layout->width[column];
    return column == layout->n_widths ? column + (gsize)(x / layout->width[0]) : column;
}

static gsize find_row(const JtGridView *view, double y)
{
    return (gsize)fmax(y / view->row_height, 0);
}

JtGridView jt_grid_view(const JtGrid *self, guint fold)
{
    const JtGridLayout *layout = &self->layout;
    const double width = gtk_widget_get_width(GTK_WIDGET(self));
    const double rows = (double)layout->n_rows * layout->fold_row_height[fold];
    JtGridView view = {.width = width - layout->header_width - layout->total_width,
                       .height = rows,
                       .row_height = layout->fold_row_height[fold]};
    if (self->is_folded) {
        view.top = fold_top(layout, fold);
        view.x = round(jt_grid_column_x(layout, layout->fold_start[fold]));
        view.width = fmin(view.width,
                          round(jt_grid_column_x(layout, layout->fold_start[fold + 1])) - view.x);
        view.first.column = layout->fold_start[fold];
        view.last = (JtGridPlace){layout->n_rows - 1, layout->fold_start[fold + 1] - 1};
        return view;
    }
    /* The totals follow the last row, or stay at the foot of the view. */
    const double room =
        gtk_widget_get_height(GTK_WIDGET(self)) - layout->header_height - layout->footer_height;
    view.height = CLAMP(room, 0, rows);
    view.x = scrolled(self, GTK_ORIENTATION_HORIZONTAL);
    view.y = scrolled(self, GTK_ORIENTATION_VERTICAL);
    const JtGridPlace end = {self->model->rows.count - 1, self->model->columns.count - 1};
    view.first = (JtGridPlace){MIN(find_row(&view, view.y), end.row),
                               MIN(find_column(layout, view.x + 0.5), end.column)};
    view.last = (JtGridPlace){MIN(find_row(&view, view.y + view.height - 1), end.row),
                              MIN(find_column(layout, view.x + view.width - 1), end.column)};
    return view;
}

graphene_rect_t jt_grid_view_cell(const JtGridLayout *layout, const JtGridView *view, gsize row,
                                  gsize column)
{
    const double left = round(jt_grid_column_x(layout, column));
    return GRAPHENE_RECT_INIT(
        (float)(layout->header_width + left - view->x),
        (float)(layout->header_height + (double)row * view->row_height - view->y),
        (float)(round(jt_grid_column_x(layout, column + 1)) - left), (float)view->row_height);
}

JtGridHit jt_grid_hit(const JtGrid *self, double x, double y)
{
    const JtGridLayout *layout = &self->layout;
    guint fold = 0;
    while (fold + 1 < layout->n_folds && y >= fold_top(layout, fold + 1))
        fold++;
    const JtGridView view = jt_grid_view(self, fold);
    const double across = x - layout->header_width;
    const double down = y - view.top - layout->header_height;
    JtGridHit hit = {.place = {MIN(find_row(&view, view.y + down), layout->n_rows - 1),
                               find_column(layout, view.x + across)},
                     .is_in_top = down < 0,
                     .is_in_side =
                         across<0, .is_in_totals = layout->total_width> 0 && across >= view.width,
                     .is_in_footer = layout->footer_height > 0 && down >= view.height};
    hit.place.column = self->is_folded
                           ? CLAMP(hit.place.column, view.first.column, view.last.column)
                           : MIN(hit.place.column, self->model->columns.count - 1);
    if (hit.is_in_footer)
        hit.last_row = find_row(&view, view.y + view.height - layout->row_height);
    return hit;
}

graphene_rect_t jt_grid_get_cell_bounds(JtGrid *self, gsize row, gsize column)
{
    const JtGridLayout *layout = &self->layout;
    guint fold = 0;
    while (fold + 1 < layout->n_folds && column >= layout->fold_start[fold + 1])
        fold++;
    const JtGridView view = jt_grid_view(self, fold);
    graphene_rect_t cell = jt_grid_view_cell(layout, &view, row, column);
    cell.origin.y += (float)view.top;
    return cell;
}
