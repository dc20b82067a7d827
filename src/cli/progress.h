/* Running an analysis with a line of progress on standard error, if that is a terminal. */
#pragma once

#include "analysis/run.h"

/* The analysis is the `number`th of `total`, from 1. The line is gone when this returns. */
JtResult *jt_progress_run(JtRun *run, guint position, guint number, guint total);

/* Removes the line, if there is one. Any thread may call this. */
void jt_progress_erase(void);
