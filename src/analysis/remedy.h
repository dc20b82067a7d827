/* An edit of the document that a result offers, such as the repair of tables that conflict. */
#pragma once

#include "document/document.h"

typedef struct {
    const char *label; /* static and translated: for its button, and for the undo step */
    GArray *changes;
} JtRemedy;

/* Reference-counted. */
JtRemedy *jt_remedy_new(const char *label);
JtRemedy *jt_remedy_ref(const JtRemedy *remedy);
void jt_remedy_unref(JtRemedy *remedy);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtRemedy, jt_remedy_unref)

/* Copies the name and the cell. `index` is in the order of the table's `values`. */
void jt_remedy_set_cell(JtRemedy *remedy, const char *table, gsize index, JtCell cell);

/* To a draft for which the result is current. */
void jt_remedy_apply(const JtRemedy *remedy, JtDocument *draft);
