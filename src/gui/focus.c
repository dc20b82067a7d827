/* Keeping the focus while widgets are rebuilt. */
#include "gui/widgets.h"

void jt_set_focus_name(GtkWidget *widget, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *name = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    gtk_widget_set_name(widget, name);
}

char *jt_take_focus_name(GtkWidget *container)
{
    GtkRoot *root = gtk_widget_get_root(container);
    GtkWidget *focus = root != NULL ? gtk_root_get_focus(root) : NULL;
    if (focus == NULL || !gtk_widget_is_ancestor(focus, container))
        return NULL;
    /* A widget without a name answers with its type's. */
    while (focus != container && g_str_equal(gtk_widget_get_name(focus), G_OBJECT_TYPE_NAME(focus)))
        focus = gtk_widget_get_parent(focus);
    char *name = focus != container ? g_strdup(gtk_widget_get_name(focus)) : NULL;
    gtk_root_set_focus(root, NULL);
    return name;
}

void jt_restore_focus(GtkWidget *container, const char *name)
{
    for (GtkWidget *child = gtk_widget_get_first_child(container); child != NULL && name != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        if (g_str_equal(gtk_widget_get_name(child), name))
            gtk_widget_grab_focus(child);
        else
            jt_restore_focus(child, name);
    }
}
