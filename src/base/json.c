#include "base/json.h"

#include "base/number.h"

#include <math.h>

void jt_json_append_string(GString *out, const char *text)
{
    g_string_append_c(out, '"');
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(out, '\\');
        if (*at == '\n')
            g_string_append(out, "\\n");
        else if ((guchar)*at < 0x20)
            g_string_append_printf(out, "\\u%04x", (guint)*at);
        else
            g_string_append_c(out, *at);
    }
    g_string_append_c(out, '"');
}

void jt_json_append_number(GString *out, double value)
{
    char buffer[JT_NUMBER_SIZE];
    if (isnan(value))
        g_string_append(out, "null");
    else if (isinf(value))
        g_string_append(out, value > 0 ? "\"inf\"" : "\"-inf\"");
    else
        g_string_append(out, jt_number_exact(value, buffer));
}

static void append_members(GString *out, const json_t *object, const char *first_separator)
{
    const char *separator = first_separator;
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach ((json_t *)object, key, member) {
        g_string_append(out, separator);
        jt_json_append_string(out, key);
        g_string_append(out, ": ");
        jt_json_append(out, member);
        separator = ", ";
    }
}

void jt_json_append_members(GString *out, const json_t *object)
{
    append_members(out, object, ", ");
}

void jt_json_append(GString *out, const json_t *value)
{
    switch (json_typeof(value)) {
    case JSON_OBJECT:
        g_string_append_c(out, '{');
        append_members(out, value, "");
        g_string_append_c(out, '}');
        break;
    case JSON_ARRAY:
        g_string_append_c(out, '[');
        for (gsize i = 0; i < json_array_size(value); i++) {
            g_string_append(out, i > 0 ? ", " : "");
            jt_json_append(out, json_array_get(value, i));
        }
        g_string_append_c(out, ']');
        break;
    case JSON_STRING:
        jt_json_append_string(out, json_string_value(value));
        break;
    case JSON_INTEGER:
        g_string_append_printf(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        break;
    case JSON_REAL:
        jt_json_append_number(out, json_real_value(value));
        break;
    case JSON_TRUE:
    case JSON_FALSE:
        g_string_append(out, json_is_true(value) ? "true" : "false");
        break;
    case JSON_NULL:
        g_string_append(out, "null");
        break;
    }
}

int jt_json_find_string(const json_t *array, const char *text)
{
    for (gsize i = 0; i < json_array_size(array); i++) {
        if (g_strcmp0(json_string_value(json_array_get(array, i)), text) == 0)
            return (int)i;
    }
    return -1;
}

json_t *jt_json_number(double number)
{
    if (isnan(number))
        return json_null();
    if (isinf(number))
        return json_string(number > 0 ? "inf" : "-inf");
    return number == floor(number) && fabs(number) < 1e18 ? json_integer((json_int_t)number)
                                                          : json_real(number);
}
