/* What a fuzz target defines. libFuzzer calls it with inputs of its own making, and replay.c with
 * those kept in inputs/. */
#pragma once

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
