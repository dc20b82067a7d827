#include "gui/result/frame-view.h"

#include "gui/grid/grid.h"
#include "gui/widgets.h"

enum {
    MOST_HEIGHT = 340
};

GtkWidget *jt_rows_view_new(const JtFrame *frame)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    GtkWidget *header = jt_append(box, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    gtk_widget_set_hexpand(jt_append(header, jt_label_new(frame->title, "heading")), TRUE);
    GtkWidget *copy =
        jt_append(header, jt_icon_button_new("edit-copy-symbolic", _("Copy Table"), NULL, NULL));
    jt_append(header, jt_icon_button_new("document-save-symbolic", _("Export as CSV"),
                                         "win.export-frame", g_variant_new_string(frame->key)));

    JtGrid *grid = NULL;
    jt_append(box, jt_grid_new_framed(&grid, frame->title, MOST_HEIGHT));
    jt_grid_set_model(grid, jt_grid_model_for_frame(frame));
    g_signal_connect_object(copy, "clicked", G_CALLBACK(jt_grid_copy_table), grid,
                            G_CONNECT_SWAPPED);
    if (frame->caption != NULL)
        jt_append(box, jt_paragraph_new(frame->caption, "dim-label caption"));
    return box;
}
