/* Where the variables stand in the graph of a model. The places are no part of the variables, so
 * changing them outdates no result. */
#pragma once

#include "document/document.h"

#define JT_MAX_GRAPH_ROWS 100

typedef struct {
    double x;  /* of the node's centre, from 0 to 1 across the graph */
    guint row; /* from the top, below JT_MAX_GRAPH_ROWS */
} JtNodePlace;

/* Fills in the places, by variable, and returns the variables that have one. An entry of the
 * document that is no place is passed over. */
JtVarSet jt_document_read_places(const JtDocument *document, JtNodePlace *places);

/* Moves one of `n` nodes, as far as the graph's edges allow. Row −1 is a new first one, and empty
 * rows above the first node are closed. Returns whether any place changed. */
gboolean jt_places_move(JtNodePlace *places, guint n, guint node, double x, int row);

/* Edits, as those of document/edit.h are. */

/* Takes a place for each variable. With NULL the layout is automatic again. */
void jt_edit_set_places(JtDocument *draft, const JtNodePlace *places);

/* Lets a place follow its variable to a new name, or drops it for NULL. */
void jt_edit_follow_in_places(JtDocument *draft, const char *variable, const char *new_name);
