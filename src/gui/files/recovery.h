/* Offering the work that an earlier run left unsaved. */
#pragma once

#include "gui/window.h"

/* Asks over the window if there is any. Each document that is restored gets a window. */
void jt_recovery_offer(JtWindow *window);
