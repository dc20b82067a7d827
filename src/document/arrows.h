/* The tables of probabilities as a graph: an arrow leads from each variable that a table is given
 * to each that it is of. Cycles are allowed. */
#pragma once

#include "document/document.h"

/* Between two different variables. */
typedef struct {
    guint from;
    guint to;
} JtArrow;

/* Fills in, for each variable, those from which an arrow leads to it. Returns the variables that
 * some table is of. */
JtVarSet jt_document_read_arrows(const JtDocument *document, JtVarSet *parents);

/* The positions, as guints, of the tables of probabilities that are of a variable and given at
 * least `given`. */
GArray *jt_document_find_tables_of(const JtDocument *document, guint variable, JtVarSet given);

/* Whether an arrow's edit can only mean these tables, and changes no other arrow: there is none,
 * or one that is of a single variable. Otherwise the user has to choose. */
gboolean jt_arrow_is_unambiguous(const JtDocument *document, const GArray *tables);

typedef enum {
    JT_ARROW_ADD,
    JT_ARROW_REMOVE,
} JtArrowChange;

/* "P(Cough | Smoker, Age)": what a table that is of the arrow's head would become. */
char *jt_arrow_describe_change(const JtDocument *document, guint table, JtArrow arrow,
                               JtArrowChange change);

/* Makes it that, by jt_edit_reshape_sheet(). */
gboolean jt_edit_change_arrow(JtDocument *draft, guint table, JtArrow arrow, JtArrowChange change,
                              GError **error);
