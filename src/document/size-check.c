#include "document/size-check.h"

#include "base/error.h"
#include "document/value-lists.h"
#include "table/space.h"

#include <jansson.h>
#include <string.h>

/* How many objects and lists are open around the members of each. */
enum {
    IN_DOCUMENT = 1,
    IN_VARIABLES,
    IN_VARIABLE,
    IN_LEVELS,
};

typedef struct {
    gssize depth;
    gboolean is_in_variables;
    gboolean is_in_levels;
    gsize containers;
    gsize values; /* these three count commas, so each list has one member more */
    gsize variables;
    gsize levels;
} Survey;

/* From the opening quotation mark to the closing one, or to the last byte. */
static const char *pass_string(Survey *survey, const char *start, const char *end)
{
    const char *at = start + 1;
    while (at < end && *at != '"')
        at += *at == '\\' && at + 1 < end ? 2 : 1;
    const gsize length = (gsize)(at - start);
    if (survey->depth == IN_DOCUMENT)
        survey->is_in_variables =
            length == strlen("\"variables") && memcmp(start, "\"variables", length) == 0;
    else if (survey->depth == IN_VARIABLE)
        survey->is_in_levels =
            length == strlen("\"levels") && memcmp(start, "\"levels", length) == 0;
    return MIN(at, end - 1);
}

static gboolean pass_comma(Survey *survey, GError **error)
{
    if (++survey->values >= JT_MAX_JSON_VALUES) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("Outside its tables, the document has more values than the limit of %zu."),
                    JT_MAX_JSON_VALUES);
        return FALSE;
    }
    if (!survey->is_in_variables)
        return TRUE;
    if (survey->depth == IN_VARIABLES && ++survey->variables >= JT_MAX_VARIABLES) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The document has more variables than the limit of %d."), JT_MAX_VARIABLES);
        return FALSE;
    }
    if (survey->depth < IN_LEVELS)
        survey->levels = 0;
    if (survey->depth == IN_LEVELS && survey->is_in_levels && ++survey->levels >= JT_MAX_LEVELS) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("Variable %zu has more levels than the limit of %d."), survey->variables + 1,
                    JT_MAX_LEVELS);
        return FALSE;
    }
    return TRUE;
}

static gboolean pass_opening(Survey *survey, GError **error)
{
    survey->depth++;
    if (++survey->containers <= JT_MAX_JSON_CONTAINERS)
        return TRUE;
    g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                _("The document has more lists and objects than the limit of %zu."),
                JT_MAX_JSON_CONTAINERS);
    return FALSE;
}

gboolean jt_check_document_size(const char *text, gsize length, const GArray *lists, GError **error)
{
    Survey survey = {0};
    const char *end = text + length;
    guint next = 0;
    /* Jansson refuses deeper nesting at once, and says where. */
    for (const char *at = text; at < end && survey.depth <= JSON_PARSER_MAX_DEPTH; at++) {
        if (next < lists->len && at >= g_array_index(lists, JtValueList, next).start)
            at = g_array_index(lists, JtValueList, next++).end - 1;
        if (*at == '"')
            at = pass_string(&survey, at, end);
        else if (*at == '}' || *at == ']')
            survey.depth--;
        else if ((*at == ',' && !pass_comma(&survey, error)) ||
                 ((*at == '{' || *at == '[') && !pass_opening(&survey, error)))
            return FALSE;
    }
    return TRUE;
}
