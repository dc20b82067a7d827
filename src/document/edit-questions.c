/* How the questions that analyses keep follow edits of variables and levels. */
#include "document/edit-private.h"

#include "document/question.h"

typedef struct {
    const char *variable;
    const GPtrArray *levels; /* NULL if the variable itself is meant */
    const char *new_name;    /* NULL for a removal */
} Change;

/* Here and below, FALSE means that the question can no longer be put. */
static gboolean change_levels(json_t *list, const Change *change)
{
    guint n_found = 0;
    for (guint i = 0; i < change->levels->len; i++)
        n_found += jt_json_find_string(list, change->levels->pdata[i]) >= 0 ? 1 : 0;
    if (n_found < change->levels->len)
        return n_found == 0;
    const gsize first = (gsize)jt_json_find_string(list, change->levels->pdata[0]);
    for (guint i = 0; i < change->levels->len; i++) {
        for (int at = 0; (at = jt_json_find_string(list, change->levels->pdata[i])) >= 0;)
            json_array_remove(list, (gsize)at);
    }
    if (change->new_name != NULL)
        json_array_insert_new(list, MIN(first, json_array_size(list)),
                              json_string(change->new_name));
    return json_array_size(list) > 0;
}

static gboolean change_side(json_t *question, const char *key, const Change *change)
{
    json_t *side = json_object_get(question, key);
    if (json_object_get(side, change->variable) == NULL)
        return TRUE;
    if (change->levels != NULL)
        return change_levels(json_object_get(side, change->variable), change);
    if (change->new_name == NULL)
        return FALSE;
    /* A new object keeps the order of the variables. */
    json_t *renamed = json_object();
    const char *variable = NULL;
    json_t *list = NULL;
    json_object_foreach (side, variable, list)
        json_object_set(
            renamed, g_str_equal(variable, change->variable) ? change->new_name : variable, list);
    json_object_set_new(question, key, renamed);
    return TRUE;
}

/* One that is named by its own wording stays so. */
static gboolean change_question(json_t *questions, gsize position, const Change *change)
{
    json_t *question = json_array_get(questions, position);
    g_autofree char *before = jt_question_describe(question);
    if (!change_side(question, "event", change) || !change_side(question, "given", change))
        return FALSE;
    g_autofree char *after = jt_question_describe(question);
    if (g_str_equal(jt_question_name(question), before) && jt_questions_find(questions, after) < 0)
        json_object_set_new(question, "name", json_string(after));
    return TRUE;
}

static void change_setting(JtDocument *draft, guint analysis, const char *key, const Change *change)
{
    const json_t *old = json_object_get(jt_document_analysis(draft, analysis), key);
    g_autoptr(json_t) questions = json_deep_copy(old);
    for (gsize i = json_array_size(questions); i-- > 0;) {
        if (!change_question(questions, i, change))
            json_array_remove(questions, i);
    }
    if (old != NULL && !json_equal(old, questions))
        jt_edit_set_setting(draft, analysis, key,
                            json_array_size(questions) > 0 ? json_incref(questions) : NULL);
}

void jt_edit_follow_in_questions(JtDocument *draft, const char *variable, const GPtrArray *levels,
                                 const char *new_name)
{
    const Change change = {variable, levels, new_name};
    for (guint i = 0; i < draft->analyses->len; i++) {
        JT_FOR_EACH_SETTING (setting, jt_settings_of(jt_document_analysis(draft, i))) {
            if (setting->type == JT_SETTING_QUERIES)
                change_setting(draft, i, setting->key, &change);
        }
    }
}
