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

/* Adds the lists of a text to an array of JtValueLists, and returns the text with those emptied.
 * That is valid JSON exactly if the text is, and only then do the lists mean anything. */
GString *jt_value_lists_take(const char *text, gsize length, GArray *lists);

/* The list of a table, or NULL if it was left in the text. */
const JtValueList *jt_value_lists_find(const GArray *lists, gsize table);

JtCells *jt_value_list_read(const JtValueList *list);
