/* The commands of jointly-cli. docs/command-line.md is their contract. */
#pragma once

#include "document/document.h"

typedef enum {
    JT_EXIT_SUCCESS = 0,
    JT_EXIT_ANALYSIS_FAILED = 1,
    JT_EXIT_WRONG_CALL = 2, /* or a file that cannot be read or written */
} JtExit;

/* Each gets the arguments from its own name on. With JT_EXIT_WRONG_CALL it sets `error`, unless it
 * has complained already. */
JtExit jt_command_run(int argc, char **argv, GError **error);
JtExit jt_command_import(int argc, char **argv, GError **error);
JtExit jt_command_report(int argc, char **argv, GError **error);
JtExit jt_command_table(int argc, char **argv, GError **error);

/* Parses the options, and checks that just the arguments named in `usage` are left. */
gboolean jt_command_parse(int *argc, char ***argv, const char *usage, int n_arguments,
                          const GOptionEntry *options, GError **error);

/* Prints an error on standard error, for a command that goes on after it. */
void jt_command_complain(const GError *error);
