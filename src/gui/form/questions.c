/* The questions that an analysis keeps, to rename and to remove. The page Ask adds them. */
#include "document/question.h"
#include "gui/form/form.h"
#include "gui/name-entry.h"
#include "gui/widgets.h"

/* What a row's controls act on. It is the data of the row. */
typedef struct {
    JtForm *form;
    const JtSetting *setting;
    json_t *shown; /* the list when the row was made */
    gsize position;
} Place;

static void free_place(Place *place)
{
    json_decref(place->shown);
    g_free(place);
}

/* NULL if the form has moved on, as it has when a row reports while it is being removed. */
static json_t *copy_questions(const Place *place)
{
    const json_t *questions = jt_form_get_value(place->form, place->setting);
    return json_equal(questions, place->shown) ? json_deep_copy(questions) : NULL;
}

static void store(const Place *place, json_t *questions)
{
    jt_form_change(place->form, json_pack("{s:O?}", place->setting->key,
                                          json_array_size(questions) > 0 ? questions : NULL));
}

static void on_renamed(GtkWidget *entry, const char *name, const Place *place)
{
    g_autoptr(json_t) questions = copy_questions(place);
    g_autoptr(GError) error = NULL;
    if (questions == NULL)
        return;
    if (!jt_questions_check_name(questions, name, &error)) {
        jt_toast(entry, error->message, FALSE);
        return;
    }
    json_object_set_new(json_array_get(questions, place->position), "name", json_string(name));
    store(place, questions);
}

static void on_removed(const Place *place)
{
    g_autoptr(json_t) questions = copy_questions(place);
    if (questions == NULL)
        return;
    json_array_remove(questions, place->position);
    store(place, questions);
}

static GtkWidget *new_row(JtForm *form, const JtSetting *setting, gsize position)
{
    Place *place = g_new(Place, 1);
    *place =
        (Place){form, setting, json_incref((json_t *)jt_form_get_value(form, setting)), position};
    const json_t *question = json_array_get(place->shown, position);
    GtkWidget *row = g_object_new(GTK_TYPE_GRID, "column-spacing", 6, NULL);
    g_object_set_data_full(G_OBJECT(row), "place", place, (GDestroyNotify)free_place);

    GtkWidget *name = jt_name_entry_new(jt_form_get_session(form), _("Name of the question"), NULL);
    jt_name_entry_set(JT_NAME_ENTRY(name), jt_question_name(question));
    jt_set_focus_name(name, "question-name-%zu", position);
    g_signal_connect(name, "committed", G_CALLBACK(on_renamed), place);
    gtk_grid_attach(GTK_GRID(row), name, 0, 0, 1, 1);

    g_autofree char *tooltip = g_strdup_printf(_("Remove “%s”"), jt_question_name(question));
    GtkWidget *remove = jt_icon_button_new("user-trash-symbolic", tooltip, NULL, NULL);
    jt_set_focus_name(remove, "question-remove-%zu", position);
    g_signal_connect_swapped(remove, "clicked", G_CALLBACK(on_removed), place);
    gtk_grid_attach(GTK_GRID(row), remove, 1, 0, 1, 1);

    g_autofree char *words = jt_question_describe(question);
    if (!g_str_equal(words, jt_question_name(question)))
        gtk_grid_attach(GTK_GRID(row), jt_paragraph_new(words, "dim-label"), 0, 1, 2, 1);
    return row;
}

void jt_form_add_questions(JtForm *self, const JtSetting *setting)
{
    if (setting->heading == NULL)
        jt_form_add_title(self, setting);
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    jt_add_classes(list, "framed questions");
    /* What is no list gets one row, by which it can be removed. */
    for (gsize i = 0; i < MAX(json_array_size(jt_form_get_value(self, setting)), 1); i++)
        jt_append(list, new_row(self, setting, i));
    jt_form_add_widget(self, list);
}
