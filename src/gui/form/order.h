/* The order of updates in a form. It is built on the board. */
#pragma once

#include "gui/form/form.h"

/* Adds the order that is in use, and the permissible cycles to pick from. */
void jt_form_add_order(JtForm *form);
