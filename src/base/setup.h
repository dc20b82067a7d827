#pragma once

/* Prepares the process: the locale, translations, and GSL's error handling. Call it first. */
void jt_setup(void);
