#include "document/value-lists.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* Within these no number overflows, as an integer or as a real. */
enum {
    MOST_WHOLE_DIGITS = 18,
    MOST_EXPONENT_DIGITS = 2,
};

/* How many objects and lists are open around the members of each. */
enum {
    IN_DOCUMENT = 1,
    IN_TABLES,
    IN_TABLE,
};

typedef struct {
    const char *at;
    const char *end;
} Cursor;

static int peek(const Cursor *cursor)
{
    return cursor->at < cursor->end ? (guchar)*cursor->at : 0;
}

static gboolean skip(Cursor *cursor, const char *word)
{
    const gsize length = strlen(word);
    if ((gsize)(cursor->end - cursor->at) < length || memcmp(cursor->at, word, length) != 0)
        return FALSE;
    cursor->at += length;
    return TRUE;
}

static void skip_space(Cursor *cursor)
{
    while (peek(cursor) == ' ' || peek(cursor) == '\n' || peek(cursor) == '\r' ||
           peek(cursor) == '\t')
        cursor->at++;
}

static gboolean skip_sign(Cursor *cursor, const char *sign)
{
    skip_space(cursor);
    return skip(cursor, sign);
}

/* Returns whether there were any, and at most so many. */
static gboolean skip_digits(Cursor *cursor, gsize most)
{
    const char *start = cursor->at;
    while (peek(cursor) >= '0' && peek(cursor) <= '9')
        cursor->at++;
    return cursor->at > start && (gsize)(cursor->at - start) <= most;
}

static gboolean skip_number(Cursor *cursor)
{
    skip(cursor, "-");
    if (!skip(cursor, "0") && !skip_digits(cursor, MOST_WHOLE_DIGITS))
        return FALSE;
    if (skip(cursor, ".") && !skip_digits(cursor, G_MAXSIZE))
        return FALSE;
    if (!skip(cursor, "e") && !skip(cursor, "E"))
        return TRUE;
    if (skip(cursor, "-"))
        return skip_digits(cursor, G_MAXSIZE);
    skip(cursor, "+");
    return skip_digits(cursor, MOST_EXPONENT_DIGITS);
}

/* From the opening quotation mark. Returns whether the string is valid and has no escapes. */
static gboolean skip_string(Cursor *cursor)
{
    const char *start = ++cursor->at;
    gboolean is_plain = TRUE;
    while (cursor->at < cursor->end && *cursor->at != '"') {
        const guchar byte = (guchar)*cursor->at++;
        is_plain &= byte >= 0x20 && byte != '\\';
        if (byte == '\\' && cursor->at < cursor->end)
            cursor->at++;
    }
    return skip(cursor, "\"") && is_plain && g_utf8_validate(start, cursor->at - start, NULL);
}

static gboolean skip_value(Cursor *cursor)
{
    return peek(cursor) == '"' ? skip_string(cursor) : skip(cursor, "null") || skip_number(cursor);
}

/* From the end of the key. */
static gboolean find_list(Cursor cursor, JtValueList *list)
{
    if (!skip_sign(&cursor, ":") || !skip_sign(&cursor, "["))
        return FALSE;
    list->start = cursor.at;
    do {
        skip_space(&cursor);
        if (!skip_value(&cursor))
            return FALSE;
        list->n++;
    } while (skip_sign(&cursor, ","));
    const gboolean is_closed = skip(&cursor, "]");
    list->end = cursor.at;
    return is_closed;
}

void jt_value_lists_scan(const char *text, gsize length, GArray *lists)
{
    Cursor cursor = {text, text + length};
    gssize depth = 0;
    gboolean is_in_tables = FALSE;
    gsize table = 0;
    while (cursor.at < cursor.end && depth <= JSON_PARSER_MAX_DEPTH) {
        const char next = *cursor.at;
        JtValueList list = {.table = table};
        if (next != '"') {
            cursor.at++;
            depth += (next == '{' || next == '[') - (next == '}' || next == ']');
            table += next == ',' && is_in_tables && depth == IN_TABLES;
        } else if (depth == IN_DOCUMENT) {
            is_in_tables = skip(&cursor, "\"tables\"");
            if (!is_in_tables)
                skip_string(&cursor);
        } else if (!is_in_tables || depth != IN_TABLE || !skip(&cursor, "\"values\"")) {
            skip_string(&cursor);
        } else if (find_list(cursor, &list)) {
            g_array_append_val(lists, list);
            cursor.at = list.end;
        }
    }
}

GString *jt_value_lists_strip(const char *text, gsize length, const GArray *lists)
{
    GString *rest = g_string_new(NULL);
    const char *copied = text;
    for (guint i = 0; i < lists->len; i++) {
        const JtValueList *list = &g_array_index(lists, JtValueList, i);
        g_string_append_len(rest, copied, list->start - copied);
        copied = list->end - 1;
    }
    return g_string_append_len(rest, copied, text + length - copied);
}

const char *jt_value_lists_locate(const char *text, const GArray *lists, gsize stripped_position)
{
    const char *place = text + stripped_position;
    for (guint i = 0; i < lists->len; i++) {
        const JtValueList *list = &g_array_index(lists, JtValueList, i);
        place += list->start < place ? list->end - 1 - list->start : 0;
    }
    return place;
}

static int compare_tables(const void *first, const void *second)
{
    const gsize a = ((const JtValueList *)first)->table;
    const gsize b = ((const JtValueList *)second)->table;
    return (a > b) - (a < b);
}

const JtValueList *jt_value_lists_find(const GArray *lists, gsize table)
{
    return lists->len > 0 ? bsearch(&(JtValueList){.table = table}, lists->data, lists->len,
                                    sizeof(JtValueList), compare_tables)
                          : NULL;
}

/* A whole number of at most 18 digits is exact as an integer, and so is rounded only once. */
static double read_number(const char *start, const char *end)
{
    gint64 whole = 0;
    for (const char *at = start; at < end; at++) {
        if (*at < '0' || *at > '9')
            return g_ascii_strtod(start, NULL) + 0.0;
        whole = 10 * whole + (*at - '0');
    }
    return (double)whole;
}

JtCells *jt_value_list_read(const JtValueList *list)
{
    JtCells *cells = jt_cells_new(list->n, JT_CELL_IMPOSSIBLE);
    Cursor cursor = {list->start, list->end};
    for (gsize i = 0; i < list->n; i++) {
        skip_space(&cursor);
        const char *start = cursor.at;
        skip_value(&cursor);
        if (*start == '"') {
            g_autofree char *text = g_strndup(start + 1, (gsize)(cursor.at - start - 2));
            jt_cells_set(cells, i, jt_cell_from_text(text));
        } else if (*start != 'n') {
            jt_cells_set(cells, i, (JtCell){.value = read_number(start, cursor.at)});
        }
        skip_sign(&cursor, ",");
    }
    return cells;
}
