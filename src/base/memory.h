/* How much memory this process can still get. */
#pragma once

#include <glib.h>

typedef struct {
    double total; /* what the process could hold in all, counting what it holds now */
    double spare; /* what it could take besides */
} JtMemory;

/* In bytes, under the tightest of the machine's available memory, the limits of the process's
 * control groups, and its limits on address space and data. Infinite where none is known. */
JtMemory jt_memory_measure(void);

/* The same, reading `proc` and `sys` below another folder than "/". */
JtMemory jt_memory_measure_below(const char *root);
