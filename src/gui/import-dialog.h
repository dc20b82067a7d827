#pragma once

#include "gui/window.h"

/* Shows how a file of data is read, lets the user correct that, and opens it as a new document. */
void jt_import_dialog_present(JtWindow *parent, GBytes *bytes, const char *title);
