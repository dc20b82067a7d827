#include "gui/form/order.h"

#include "base/number.h"
#include "gui/board/order-view.h"
#include "gui/widgets.h"

enum {
    CYCLES_AT_A_TIME = 6
};

/* The list of permissible cycles, which grows on request. */
typedef struct {
    JtForm *form;
    JtOutline outline;
    GStrv names;
    JtOrder current;
    JtOrder next;
    GArray *listed;
    GtkWidget *more;
} CycleList;

static gboolean is_rotation(const JtOrder *first, const JtOrder *second)
{
    for (guint shift = 0; shift < first->length && first->length == second->length; shift++) {
        guint same = 0;
        while (same < first->length &&
               first->tables[same] == second->tables[(same + shift) % first->length])
            same++;
        if (same == first->length)
            return TRUE;
    }
    return FALSE;
}

static void list_more(GtkListBox *box, CycleList *list)
{
    gboolean has_next = TRUE;
    for (guint i = 0; i < CYCLES_AT_A_TIME && has_next; i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (guint k = 0; k < list->next.length; k++)
            g_string_append_printf(text, "%s%s", k > 0 ? "  →  " : "",
                                   list->names[list->next.tables[k]]);
        GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
        gtk_widget_add_css_class(line, "cycle");
        gtk_widget_set_opacity(
            jt_append(line, gtk_image_new_from_icon_name("object-select-symbolic")),
            is_rotation(&list->next, &list->current) ? 1 : 0);
        jt_append(line, jt_paragraph_new(text->str, NULL));
        gtk_list_box_insert(box, line, (int)list->listed->len);
        jt_set_focus_name(gtk_widget_get_parent(line), "cycle-%u", list->listed->len);
        jt_set_accessible_label(gtk_widget_get_parent(line), text->str);
        jt_set_accessible_description(gtk_widget_get_parent(line),
                                      is_rotation(&list->next, &list->current) ? _("In use") : "");
        g_array_append_val(list->listed, list->next);
        has_next = jt_cycle_advance(&list->outline, &list->next) == JT_ANSWER_YES;
    }
    gtk_widget_set_visible(list->more, has_next);
}

static void on_cycle_picked(GtkListBox *box, GtkListBoxRow *row, CycleList *list)
{
    if (GTK_WIDGET(row) == list->more) {
        list_more(box, list);
        return;
    }
    const JtAgenda agenda =
        jt_agenda_of(&g_array_index(list->listed, JtOrder, gtk_list_box_row_get_index(row)));
    jt_ordering_store(jt_form_get_session(list->form), &agenda);
}

static void free_cycle_list(gpointer data, GClosure *closure)
{
    CycleList *list = data;
    g_strfreev(list->names);
    g_array_unref(list->listed);
    g_free(list);
}

static void count_cycles(GTask *task, gpointer label, gpointer outline, GCancellable *cancellable)
{
    const double count = jt_cycle_count(outline, cancellable);
    g_autofree char *number = jt_number_format_fixed(count, 0);
    char *text = isnan(count) ? g_strdup(_("Too many permissible cycles to count"))
                              : g_strdup_printf(ngettext("%s permissible cycle",
                                                         "%s permissible cycles", (gulong)count),
                                                number);
    g_task_return_pointer(task, text, g_free);
}

static void on_counted(GObject *source, GAsyncResult *task, gpointer data)
{
    g_autoptr(GtkLabel) label = data;
    g_autofree char *text = g_task_propagate_pointer(G_TASK(task), NULL);
    if (text != NULL)
        gtk_label_set_text(label, text);
}

static void add_cycles(JtForm *form, const JtNamedModel *named, const JtOrder *first,
                       const JtOrder *current)
{
    GtkWidget *heading = jt_label_new(_("Permissible cycles"), "heading section");
    jt_form_add_widget(form, heading);
    jt_form_add_widget(
        form,
        jt_paragraph_new(
            _("A table may follow another if it is given nothing beyond that table (Rule A), and "
              "something that it updates (Rule B)."),
            "dim-label caption"));
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_signal_connect_object(heading, "unrealize", G_CALLBACK(g_cancellable_cancel), cancellable,
                            G_CONNECT_SWAPPED);
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, on_counted, g_object_ref(heading));
    g_task_set_task_data(task, g_memdup2(&named->model.outline, sizeof(JtOutline)), g_free);
    g_task_run_in_thread(task, count_cycles);

    CycleList *list = g_new(CycleList, 1);
    *list = (CycleList){.form = form,
                        .outline = named->model.outline,
                        .names = g_new0(char *, named->names->len + 1),
                        .current = *current,
                        .next = *first,
                        .listed = g_array_new(FALSE, FALSE, sizeof(JtOrder)),
                        .more = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child",
                                             jt_label_new(_("Show More"), "cycle accent"), NULL)};
    jt_set_accessible_label(list->more, _("Show More"));
    for (guint j = 0; j < named->names->len; j++)
        list->names[j] = g_strdup(named->names->pdata[j]);
    GtkWidget *box = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(box, "boxed-list");
    gtk_list_box_append(GTK_LIST_BOX(box), list->more);
    list_more(GTK_LIST_BOX(box), list);
    g_signal_connect_data(box, "row-activated", G_CALLBACK(on_cycle_picked), list, free_cycle_list,
                          G_CONNECT_DEFAULT);
    jt_form_add_widget(form, box);
}

void jt_form_add_order(JtForm *form)
{
    g_autoptr(JtOrdering) ordering = jt_ordering_new(jt_form_get_session(form), NULL);
    if (!ordering->has_order)
        return;
    GtkWidget *view = jt_order_view_new(ordering, JT_ORDER_IN_FORM);
    gtk_widget_add_css_class(view, "section");
    jt_form_add_widget(form, view);
    const JtNamedModel *named = &ordering->named;
    JtOrder first = {0};
    if (named->model.outline.n_tables != named->names->len ||
        jt_cycle_complete(&named->model.outline, &first) != JT_ANSWER_YES)
        return;
    add_cycles(form, named, &first, named->agenda.length > 0 ? &named->cycle : &first);
}
