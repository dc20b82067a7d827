#pragma once

#include "gui/window.h"

/* Shows how a file of data is read, and lets the user correct that. The table then joins the open
 * document, or opens as a new one with that title. */
void jt_import_dialog_present(JtWindow *parent, GBytes *bytes, const char *title);
