/* A window that goes through an iteration step by step. */
#pragma once

#include "analysis/result.h"
#include "gui/session.h"

#include <gtk/gtk.h>

/* The result has a replay. */
void jt_replay_dialog_present(GtkWidget *parent, JtSession *session, const JtResult *result);
