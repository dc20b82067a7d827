/* Adds a question to those that an analysis keeps. */
#pragma once

#include "analysis/result.h"
#include "gui/session.h"

#include <gtk/gtk.h>

/* Whether the result's kind of analysis keeps questions. */
gboolean jt_keep_dialog_suits(const JtResult *result);

/* Asks for the event, among the levels of `variables`, and for a name. `given` is as in
 * document/question.h, and may be empty. */
void jt_keep_dialog_present(GtkWidget *parent, JtSession *session, const JtResult *result,
                            JtVarSet variables, json_t *given);
