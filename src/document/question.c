#include "document/question.h"

#include "base/error.h"

const char *jt_question_name(const json_t *question)
{
    const char *name = json_string_value(json_object_get(question, "name"));
    return name != NULL ? name : "";
}

int jt_questions_find(const json_t *questions, const char *name)
{
    for (gsize i = 0; i < json_array_size(questions); i++) {
        if (g_str_equal(jt_question_name(json_array_get(questions, i)), name))
            return (int)i;
    }
    return -1;
}

gboolean jt_questions_check_name(const json_t *questions, const char *name, GError **error)
{
    if (*name == '\0')
        return JT_REFUSE(error, _("A name cannot be empty."));
    if (jt_questions_find(questions, name) >= 0)
        return JT_REFUSE(error, _("Another question is already named “%s”."), name);
    return TRUE;
}

static void append_level(GString *text, const json_t *level)
{
    if (json_is_string(level))
        g_string_append(text, json_string_value(level));
    else
        jt_json_append(text, level);
}

char *jt_question_describe_levels(const json_t *levels)
{
    GString *text = g_string_new(NULL);
    const char *variable = NULL;
    const json_t *list = NULL;
    json_object_foreach ((json_t *)levels, variable, list) {
        g_string_append_printf(text, "%s%s = ", text->len > 0 ? ", " : "", variable);
        if (json_array_size(list) == 0)
            append_level(text, list);
        for (gsize i = 0; i < json_array_size(list); i++) {
            g_string_append(text, i > 0 ? _(" or ") : "");
            append_level(text, json_array_get(list, i));
        }
    }
    return g_string_free(text, FALSE);
}

char *jt_question_describe(const json_t *question)
{
    g_autofree char *event = jt_question_describe_levels(json_object_get(question, "event"));
    g_autofree char *given = jt_question_describe_levels(json_object_get(question, "given"));
    return g_strdup_printf("P(%s%s%s)", *event != '\0' ? event : "…", *given != '\0' ? " | " : "",
                           given);
}
