#pragma once

#include <adwaita.h>

/* The application, with its shortcuts. Each file that it is asked to open gets a window. */
AdwApplication *jt_application_new(GApplicationFlags flags);
