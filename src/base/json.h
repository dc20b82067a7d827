/* JSON text, and helpers around Jansson's values. */
#pragma once

#include <glib.h>
#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* These append compact JSON with a space after each separator. Jansson's own writer is not used,
 * because it prints 0.1 as 0.10000000000000001 and needs a whole table as a tree. */
void jt_json_append(GString *out, const json_t *value);
void jt_json_append_string(GString *out, const char *text);

/* Appends `null` for NaN, and "inf" or "-inf" as strings. */
void jt_json_append_number(GString *out, double value);

/* Appends `, "key": value` for each member of an object, which may be NULL. */
void jt_json_append_members(GString *out, const json_t *object);

/* The position of a string in an array, or -1. */
int jt_json_find_string(const json_t *array, const char *text);

/* A whole number as an integer, NaN as null, and an infinity as "inf" or "-inf". */
json_t *jt_json_number(double number);
