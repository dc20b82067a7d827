/* What is remembered between runs. data/settings describes the keys. */
#pragma once

#include <gio/gio.h>

/* NULL if the schema is not installed, in which case the program cannot start. */
GSettings *jt_preferences(void);
