/* The grid of a setting that has a number for each cell of the counts. */
#include "gui/form/cell-grid.h"
#include "gui/widgets.h"

/* A list that says nothing is left out of the document. */
static json_t *store_cells(JtForm *form, const JtSetting *setting, json_t *values, guint unused)
{
    g_autoptr(json_t) list = values;
    gboolean is_used = FALSE;
    for (gsize i = 0; i < json_array_size(list); i++)
        is_used |= json_is_number(json_array_get(list, i)) &&
                   json_number_value(json_array_get(list, i)) != setting->fallback;
    return json_pack("{s:O?}", setting->key, is_used ? list : NULL);
}

static void on_mark(JtGrid *grid)
{
    jt_cell_grid_fill(grid, 1);
}

static void on_unmark(JtGrid *grid)
{
    jt_cell_grid_fill(grid, 0);
}

static void add_grid_button(GtkWidget *box, JtGrid *grid, const char *label, GCallback handler)
{
    GtkWidget *button = jt_append(box, gtk_button_new_with_label(label));
    gtk_widget_add_css_class(button, "small");
    jt_set_focus_name(button, "%s-%s", gtk_widget_get_name(box), label);
    g_signal_connect_object(button, "clicked", handler, grid, G_CONNECT_SWAPPED);
}

void jt_form_add_cell_setting(JtForm *form, const JtSetting *setting)
{
    jt_form_add_title(form, setting);
    JtGrid *grid =
        jt_form_add_cell_grid(form, &(JtCellGrid){.name = setting->key,
                                                  .label = _(setting->title),
                                                  .values = jt_form_get_value(form, setting),
                                                  .blank = setting->fallback,
                                                  .least = setting->least,
                                                  .most = setting->most,
                                                  .store = store_cells,
                                                  .setting = setting});
    const gboolean holds_marks = setting->least == 0 && setting->most == 1;
    if (grid == NULL || !holds_marks)
        return;
    GtkWidget *buttons = jt_form_add_chips(form, setting->key);
    add_grid_button(buttons, grid, _("Mark Selected"), G_CALLBACK(on_mark));
    add_grid_button(buttons, grid, _("Unmark"), G_CALLBACK(on_unmark));
}
