/* Reads the program's own windows as a screen reader does, over the accessibility bus. */
#pragma once

#include <glib.h>

typedef struct {
    char *role;
    char *name;
    char *description; /* NULL unless it has the focus */
    gboolean has_name; /* for want of one, GTK gives that of the class */
    gboolean has_focus;
} ReaderItem;

/* To be called before GTK starts. */
void reader_init(void);

/* The controls, in order. Runs the main loop meanwhile. */
GPtrArray *reader_read(void);
