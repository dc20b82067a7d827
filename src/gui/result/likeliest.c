#include "gui/result/likeliest.h"

#include "base/number.h"
#include "gui/widgets.h"

enum {
    MOST_LISTED = 10
};

/* Returns how many of the positive cells it has put into `top`. */
static guint find_top(const JtTable *table, gsize top[MOST_LISTED])
{
    guint n = 0;
    for (gsize cell = 0; cell < table->n_cells; cell++) {
        if (table->cells[cell] <= (n == MOST_LISTED ? table->cells[top[n - 1]] : 0))
            continue;
        n = MIN(n + 1, MOST_LISTED);
        guint place = n - 1;
        for (; place > 0 && table->cells[top[place - 1]] < table->cells[cell]; place--)
            top[place] = top[place - 1];
        top[place] = cell;
    }
    return n;
}

static void add_line(GtkWidget *list, const char *words, double probability)
{
    g_autofree char *number = jt_number_format_fixed(probability, 4);
    GtkWidget *line = jt_append(list, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    gtk_widget_set_hexpand(jt_append(line, jt_paragraph_new(words, NULL)), TRUE);
    gtk_label_set_ellipsize(GTK_LABEL(jt_append(line, jt_label_new(number, "numeric"))),
                            PANGO_ELLIPSIZE_NONE);
}

GtkWidget *jt_likeliest_new(const JtDocument *document, const JtTable *joint,
                            const GPtrArray *known)
{
    g_autoptr(JtTable) admitted = jt_table_copy(joint);
    JtVarSet open = joint->variables;
    for (guint i = 0; i < known->len; i++) {
        const JtTable *levels = known->pdata[i];
        jt_table_scale(admitted, levels);
        if (jt_table_count_positive(levels) == 1)
            open &= ~levels->variables;
    }
    const double total = jt_table_total(admitted);
    const JtAxes axes = jt_axes_from_set(joint->variables);
    gsize top[MOST_LISTED] = {0};
    const guint n = find_top(admitted, top);
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    jt_add_classes(list, "framed values");
    gtk_widget_set_name(list, "likeliest");
    for (guint i = 0; i < n; i++) {
        JtPoint point = jt_axes_point(&axes, &joint->space, top[i]);
        /* What the selection fixes would be the same on every line. */
        point.variables = open != 0 ? open : joint->variables;
        g_autofree char *words = jt_document_describe_point(document, &point);
        add_line(list, words, admitted->cells[top[i]] / total);
    }
    return list;
}
