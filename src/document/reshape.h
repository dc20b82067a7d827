/* Changing which variables a table of probabilities is of, and which it is given. */
#pragma once

#include "document/document.h"

/* An edit, as those of document/edit.h are. It keeps what it can of the cells:
 *
 *   added to Given           the rows are repeated, as they were typed
 *   taken from Given         the rows are averaged; cells that agree stay as they were typed
 *   taken from Of            the table is summed over it
 *   moved from Of to Given   the table is conditioned on it
 *   brought to Of            its levels are taken to be equally likely
 *
 * A table that keeps none of the variables that it was of becomes uniform. Variables stay in their
 * order, and a table still named for them is renamed. */
gboolean jt_edit_reshape_sheet(JtDocument *draft, guint position, JtVarSet of, JtVarSet given,
                               GError **error);
