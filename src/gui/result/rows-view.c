#include "gui/result/frame-view.h"

#include "gui/grid/grid.h"
#include "gui/result/data-dialog.h"
#include "gui/widgets.h"

typedef struct {
    JtSession *session;
    JtFrame *frame;
} Source;

static void free_source(gpointer data, GClosure *unused)
{
    Source *source = data;
    g_object_unref(source->session);
    jt_frame_unref(source->frame);
    g_free(source);
}

static void show_whole(GtkWidget *button, const Source *source)
{
    jt_data_dialog_present_table(button, source->session, source->frame,
                                 jt_grid_model_for_frame(source->frame));
}

GtkWidget *jt_rows_view_new(JtSession *session, const JtFrame *frame)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    GtkWidget *header = jt_append(box, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
    gtk_widget_set_hexpand(jt_append(header, jt_label_new(frame->title, "heading")), TRUE);
    GtkWidget *copy =
        jt_append(header, jt_icon_button_new("edit-copy-symbolic", _("Copy Table"), NULL, NULL));
    jt_append(header, jt_icon_button_new("document-save-symbolic", _("Export as CSV"),
                                         "win.export-frame", g_variant_new_string(frame->key)));

    JtGrid *grid = NULL;
    GtkWidget *more = NULL;
    jt_append(box, jt_grid_new_folded(&grid, frame->title, &more));
    const Source source = {g_object_ref(session), jt_frame_ref(frame)};
    g_signal_connect_data(more, "clicked", G_CALLBACK(show_whole),
                          g_memdup2(&source, sizeof source), free_source, 0);
    jt_grid_set_model(grid, jt_grid_model_for_frame(frame));
    g_signal_connect_object(copy, "clicked", G_CALLBACK(jt_grid_copy_table), grid,
                            G_CONNECT_SWAPPED);
    if (frame->caption != NULL)
        jt_append(box, jt_paragraph_new(frame->caption, "dim-label caption"));
    return box;
}
