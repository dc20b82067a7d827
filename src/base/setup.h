#pragma once

/* Prepares the process: the locale, translations, and GSL's error handling. Call it first. */
void jt_setup(void);

/* The folder `built` of the build folder if the program runs from there, and else `installed` of
 * its prefix, even if that has been moved. */
char *jt_data_folder(const char *built, const char *installed);
