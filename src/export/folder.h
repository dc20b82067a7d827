/* Every table and plot of some results, as files in one folder. */
#pragma once

#include "analysis/result.h"
#include "export/csv.h"
#include "export/image.h"

typedef struct JtFolder JtFolder;

/* Creates the folder if need be. */
JtFolder *jt_folder_open(const char *path, JtImageFormat format, JtSeparator separator,
                         GError **error);
void jt_folder_free(JtFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtFolder, jt_folder_free)

/* Writes ANALYSIS-KEY.csv and ANALYSIS-KEY.svg. Names that would clash get a number. A file
 * that fails does not stop the rest: the error names the first few, and counts the others. */
gboolean jt_folder_add(JtFolder *folder, const JtResult *result, GError **error);

/* The name of such a file, with any extension. */
char *jt_folder_file_name(const char *analysis, const char *key, const char *extension);
