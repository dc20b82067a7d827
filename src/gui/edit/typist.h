/* Turns what is done in a grid into edits of a table of the session's document, each one undo step.
 */
#pragma once

#include "gui/grid/grid.h"
#include "gui/session.h"

typedef struct JtTypist JtTypist;

/* The session must outlive it. */
JtTypist *jt_typist_new(JtSession *session);
void jt_typist_free(JtTypist *self);

/* `pivoted` is the table at `position`, as the grid lays it out. A single typed probability lets
 * its row complete itself. */
void jt_typist_type(JtTypist *self, guint position, const JtPivotTable *pivoted,
                    const JtGridEdit *edit);

/* Makes structural zeros possible again. A cell gets back what it held if only typing has changed
 * the table since, else 0. */
void jt_typist_allow(JtTypist *self, guint position, const JtPivotTable *pivoted,
                     const JtGridRange *range);

/* Says in the window of `widget` if no row needed it. */
void jt_typist_normalise(JtTypist *self, guint position, GtkWidget *widget);

void jt_typist_make_unknown(JtTypist *self, guint position);
