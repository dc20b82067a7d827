#include "gui/result/keep-dialog.h"

#include "document/edit.h"
#include "document/question.h"
#include "document/setting.h"
#include "gui/alert.h"
#include "gui/help/help-window.h"
#include "gui/widgets.h"

typedef struct {
    guint variable;
    guint level;
    GtkToggleButton *button;
} Choice;

typedef struct {
    JtSession *session;
    JtDocument *document;
    const json_t *analysis; /* in that document */
    json_t *given;
    GArray *choices;
    GtkLabel *outcome;
    GtkEditable *name;
    GtkWidget *keep;
} KeepDialog;

static const char *find_key(const json_t *analysis)
{
    JT_FOR_EACH_SETTING (setting, jt_settings_of(analysis)) {
        if (setting->type == JT_SETTING_QUERIES)
            return setting->key;
    }
    return NULL;
}

gboolean jt_keep_dialog_suits(const JtResult *result)
{
    return find_key(result->analysis) != NULL;
}

/* Without a typed name it is named by its wording. NULL while no level is chosen. */
static json_t *new_question(const KeepDialog *self)
{
    g_autoptr(json_t) event = json_object();
    for (guint i = 0; i < self->choices->len; i++) {
        const Choice *choice = &g_array_index(self->choices, Choice, i);
        const JtVariable *variable = jt_document_variable(self->document, choice->variable);
        if (!gtk_toggle_button_get_active(choice->button))
            continue;
        if (json_object_get(event, variable->name) == NULL)
            json_object_set_new(event, variable->name, json_array());
        json_array_append_new(json_object_get(event, variable->name),
                              json_string(variable->levels->pdata[choice->level]));
    }
    if (json_object_size(event) == 0)
        return NULL;
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(self->name)));
    json_t *question = json_pack("{s:s, s:O}", "name", name, "event", event);
    if (json_object_size(self->given) > 0)
        json_object_set(question, "given", self->given);
    g_autofree char *words = jt_question_describe(question);
    if (*name == '\0')
        json_object_set_new(question, "name", json_string(words));
    return question;
}

static void refresh(KeepDialog *self)
{
    g_autoptr(json_t) question = new_question(self);
    g_autoptr(GError) error = NULL;
    const gboolean is_ready =
        question != NULL &&
        jt_questions_check_name(json_object_get(self->analysis, find_key(self->analysis)),
                                jt_question_name(question), &error);
    g_autoptr(json_t) blank = json_pack("{s:O}", "given", self->given);
    g_autofree char *words = jt_question_describe(question != NULL ? question : blank);
    gtk_label_set_text(self->outcome, error != NULL ? error->message : words);
    jt_set_class(GTK_WIDGET(self->outcome), "error", error != NULL);
    gtk_widget_set_sensitive(self->keep, is_ready);
}

static void answer_keep(GtkWindow *window, gpointer data)
{
    const KeepDialog *self = data;
    g_autoptr(JtDocument) draft = jt_document_copy(self->document);
    const char *key = find_key(self->analysis);
    const json_t *old = json_object_get(self->analysis, key);
    json_t *questions = json_is_array(old) ? json_deep_copy(old) : json_array();
    json_array_append_new(questions, new_question(self));
    jt_edit_set_setting(draft,
                        (guint)jt_document_find_analysis(draft, jt_analysis_name(self->analysis)),
                        key, questions);
    jt_session_commit(self->session, draft, _("Keep Question"), NULL);
    jt_toast(GTK_WIDGET(window), _("The question is kept, and answered under the bars"), TRUE);
}

static void free_dialog(KeepDialog *self)
{
    g_object_unref(self->session);
    jt_document_unref(self->document);
    json_decref(self->given);
    g_array_unref(self->choices);
    g_free(self);
}

static void add_variable(KeepDialog *self, GtkWidget *list, guint v)
{
    const JtVariable *variable = jt_document_variable(self->document, v);
    GtkWidget *row = jt_append(list, gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    jt_append(row, jt_label_new(variable->name, "heading"));
    GtkWidget *levels = jt_append(row, jt_wrap_box_new());
    gtk_widget_add_css_class(levels, "choices");
    for (guint level = 0; level < variable->levels->len; level++) {
        const char *name = variable->levels->pdata[level];
        GtkWidget *label = jt_label_new(name, NULL);
        gtk_label_set_max_width_chars(GTK_LABEL(label), 24);
        GtkWidget *button =
            jt_append(levels, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", label, NULL));
        gtk_widget_add_css_class(button, "small");
        g_autofree char *tooltip = g_strdup_printf("%s = %s", variable->name, name);
        jt_set_tooltip(button, tooltip);
        jt_set_accessible_label(button, tooltip);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(refresh), self);
        const Choice choice = {v, level, GTK_TOGGLE_BUTTON(button)};
        g_array_append_val(self->choices, choice);
    }
}

/* A variable that is given as one level leaves nothing to ask, unless all are. */
static JtVarSet find_open(const KeepDialog *self, JtVarSet variables)
{
    JtVarSet open = 0;
    JT_FOR_EACH_MEMBER (v, variables) {
        const char *name = jt_document_variable(self->document, v)->name;
        if (json_array_size(json_object_get(self->given, name)) != 1)
            open |= jt_set_of(v);
    }
    return open != 0 ? open : variables;
}

static GtkWidget *new_content(KeepDialog *self, JtVarSet variables)
{
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_add_css_class(list, "values");
    const JtVarSet open = find_open(self, variables);
    JT_FOR_EACH_MEMBER (v, open)
        add_variable(self, list, v);
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 10);
    jt_append(content, jt_dialog_list_new(list));
    self->outcome = GTK_LABEL(jt_append(content, jt_paragraph_new("", "heading")));
    GtkWidget *name = jt_append(content, g_object_new(GTK_TYPE_ENTRY, "placeholder-text",
                                                      _("Name (optional)"), "activates-default",
                                                      TRUE, "truncate-multiline", TRUE, NULL));
    jt_set_accessible_label(name, _("Name of the question"));
    gtk_widget_set_name(name, "question-name");
    self->name = GTK_EDITABLE(name);
    g_signal_connect_swapped(name, "changed", G_CALLBACK(refresh), self);
    return content;
}

void jt_keep_dialog_present(GtkWidget *parent, JtSession *session, const JtResult *result,
                            JtVarSet variables, json_t *given)
{
    jt_session_flush(session);
    const JtDocument *document = jt_session_get_document(session);
    const int analysis = jt_document_find_analysis(document, jt_analysis_name(result->analysis));
    if (analysis < 0 || find_key(jt_document_analysis(document, (guint)analysis)) == NULL)
        return;
    /* The result may be of an earlier state, in which the variables had other places. */
    JtVarSet present = 0;
    JT_FOR_EACH_MEMBER (v, variables) {
        const int position =
            jt_document_find_variable(document, jt_document_variable(result->document, v)->name);
        present |= position >= 0 ? jt_set_of((guint)position) : 0;
    }
    KeepDialog *self = g_new0(KeepDialog, 1);
    self->session = g_object_ref(session);
    self->document = jt_document_ref(document);
    self->analysis = jt_document_analysis(document, (guint)analysis);
    self->given = json_incref(given);
    self->choices = g_array_new(FALSE, FALSE, sizeof(Choice));
    JtAlert *alert = jt_alert_new(
        _("Keep a Question"),
        _("Choose the levels whose probability you want. What is selected in the bars is given."),
        self, (GDestroyNotify)free_dialog);
    jt_alert_add_answer(alert, _("_Cancel"), JT_ANSWER_PLAIN, NULL);
    self->keep = jt_alert_add_answer(alert, _("_Keep"), JT_ANSWER_SUGGESTED, answer_keep);
    jt_alert_set_controls(alert, new_content(self, present));
    refresh(self);
    jt_help_offer(GTK_WINDOW(alert), "teaching.md#ask-the-joint");
    jt_alert_present(alert, parent);
    if (self->choices->len > 0)
        gtk_widget_grab_focus(GTK_WIDGET(g_array_index(self->choices, Choice, 0).button));
}
