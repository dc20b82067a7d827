/* Reads the program's own windows as a screen reader does, over the accessibility bus. */
#pragma once

#include <glib.h>

typedef struct {
    char *role;
    char *name;
    char *description;
    const char *before; /* the last name that came before it */
    gboolean has_name;  /* for want of one, GTK gives that of the class */
    gboolean is_control;
    gboolean has_focus;
} ReaderItem;

/* To be called before GTK starts. */
void reader_init(void);

/* Everything that is shown, in order. Runs the main loop meanwhile. */
GPtrArray *reader_read(void);
