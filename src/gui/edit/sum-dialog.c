#include "gui/edit/count-dialogs.h"

#include "document/edit.h"
#include "gui/alert.h"
#include "gui/help/help-window.h"
#include "gui/widgets.h"

typedef struct {
    GtkWidget *parent;
    JtSession *session;
    JtDocument *document;
    guint sheet;
    JtAxes axes;
    GtkCheckButton *ticks[JT_MAX_VARIABLES]; /* by axis */
    GtkLabel *outcome;
    GtkWidget *replace;
    GtkWidget *add;
} SumDialog;

static JtVarSet ticked_variables(const SumDialog *self)
{
    JtVarSet ticked = 0;
    for (guint i = 0; i < self->axes.n; i++)
        ticked |=
            gtk_check_button_get_active(self->ticks[i]) ? jt_set_of(self->axes.variables[i]) : 0;
    return ticked;
}

static void refresh(SumDialog *self)
{
    const JtVarSet ticked = ticked_variables(self);
    const JtSpace space = jt_document_space(self->document);
    const gsize n_cells = jt_space_size(&space, jt_axes_set(&self->axes) & ~ticked);
    g_autoptr(GError) error = NULL;
    const gboolean is_ready = jt_edit_check_sum(self->document, self->sheet, ticked, &error);
    g_autofree char *size = g_strdup_printf(
        ngettext("The sum has %zu cell.", "The sum has %zu cells.", n_cells), n_cells);
    gtk_label_set_text(self->outcome, is_ready ? size : error->message);
    jt_set_class(GTK_WIDGET(self->outcome), "error", !is_ready && ticked != 0);
    jt_set_class(GTK_WIDGET(self->outcome), "dim-label", is_ready || ticked == 0);
    gtk_widget_set_sensitive(self->replace, is_ready);
    gtk_widget_set_sensitive(self->add, is_ready);
}

static void sum(SumDialog *self, gboolean adds)
{
    g_autoptr(JtDocument) draft = jt_document_copy(self->document);
    g_autoptr(GError) error = NULL;
    if (!(adds ? jt_edit_add_summed_sheet : jt_edit_sum_sheet)(draft, self->sheet,
                                                               ticked_variables(self), &error)) {
        jt_toast(self->parent, error->message, FALSE);
        return;
    }
    jt_session_commit(self->session, draft, _("Sum Over Variables"),
                      &(JtItem){JT_ITEM_SHEET, adds ? draft->sheets->len - 1 : self->sheet});
    gtk_widget_grab_focus(self->parent);
}

static void answer_replace(GtkWindow *window, gpointer self)
{
    sum(self, FALSE);
}

static void answer_add(GtkWindow *window, gpointer self)
{
    sum(self, TRUE);
}

static void free_dialog(SumDialog *self)
{
    g_object_unref(self->parent);
    jt_document_unref(self->document);
    g_object_unref(self->session);
    g_free(self);
}

static GtkWidget *new_content(SumDialog *self, JtVarSet ticked)
{
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_add_css_class(list, "ticks");
    for (guint i = 0; i < self->axes.n; i++) {
        const guint v = self->axes.variables[i];
        const char *name = jt_document_variable(self->document, v)->name;
        self->ticks[i] = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", jt_label_new(name, NULL),
                                      "active", jt_set_has(ticked, v), NULL);
        jt_set_accessible_label(jt_append(list, GTK_WIDGET(self->ticks[i])), name);
        g_signal_connect_swapped(self->ticks[i], "toggled", G_CALLBACK(refresh), self);
    }
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
    jt_append(content, jt_dialog_list_new(list));
    self->outcome = GTK_LABEL(jt_append(content, jt_paragraph_new("", NULL)));
    return content;
}

void jt_sum_dialog_present(GtkWidget *parent, JtSession *session, guint sheet, JtVarSet ticked)
{
    SumDialog *self = g_new0(SumDialog, 1);
    self->parent = g_object_ref(parent);
    self->session = g_object_ref(session);
    self->document = jt_document_ref(jt_session_get_document(session));
    self->sheet = sheet;
    self->axes = jt_sheet_axes(jt_document_sheet(self->document, sheet));
    JtAlert *alert =
        jt_alert_new(_("Sum Over Variables"),
                     _("The ticked variables leave the table, and stay in the document."), self,
                     (GDestroyNotify)free_dialog);
    jt_alert_add_answer(alert, _("_Cancel"), JT_ANSWER_PLAIN, NULL);
    self->replace =
        jt_alert_add_answer(alert, _("_Replace Table"), JT_ANSWER_PLAIN, answer_replace);
    self->add = jt_alert_add_answer(alert, _("_New Table"), JT_ANSWER_SUGGESTED, answer_add);
    jt_alert_set_controls(alert, new_content(self, ticked));
    refresh(self);
    jt_help_offer(GTK_WINDOW(alert), "counts.md#summing-over-variables");
    jt_alert_present(alert, parent);
    gtk_widget_grab_focus(GTK_WIDGET(self->ticks[0]));
}
