/* A result as JSON or as readable text. Tables are streamed, so a large one needs no memory. */
#pragma once

#include "analysis/result.h"

#include <stdio.h>

/* One object of the list `analyses` in docs/command-line.md. The answer is its first message. */
void jt_print_json(FILE *stream, const JtResult *result, gboolean with_tables);

void jt_print_text(FILE *stream, const JtResult *result, gboolean with_tables);

/* Returns text in which no control character of a user's can drive a terminal. */
char *jt_print_tame(const char *text);
