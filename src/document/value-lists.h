/* The `values` of a document's tables, read straight from its text. As a tree of JSON they would
 * take several times the memory of the cells.
 *
 * Only lists that are sure to be valid and flat are taken. Any other is left to Jansson. */
#pragma once

#include "document/cells.h"

typedef struct {
    gsize table;       /* its position in `tables` */
    const char *start; /* in the text, after the opening bracket */
    const char *end;   /* after the closing one */
    gsize n;
} JtValueList;

/* Adds the lists of a text to an array of JtValueLists. They mean something only as far as the
 * text is valid JSON. */
void jt_value_lists_scan(const char *text, gsize length, GArray *lists);

/* The text with those lists emptied, which is valid JSON exactly if the text is. */
GString *jt_value_lists_strip(const char *text, gsize length, const GArray *lists);

/* Where a position in the stripped text lies in the whole one. */
const char *jt_value_lists_locate(const char *text, const GArray *lists, gsize stripped_position);

/* The list of a table, or NULL if it was left in the text. */
const JtValueList *jt_value_lists_find(const GArray *lists, gsize table);

JtCells *jt_value_list_read(const JtValueList *list);
