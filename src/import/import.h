/* Reading a file of cases, of cells or of a crosstab as one table of counts. Whatever is guessed
 * or left out is reported, and a value that could be read in two ways is refused. */
#pragma once

#include "document/document.h"
#include "import/amount.h"

typedef enum {
    JT_LAYOUT_AUTO,
    JT_LAYOUT_CASES,
    JT_LAYOUT_CELLS,
    JT_LAYOUT_CROSSTAB,
} JtLayout;

/* In the order in which they are offered: automatic first, and a single column last. */
#define JT_SEPARATORS "\0,;\t| \n"

/* All zeros leaves every choice to the importer. */
typedef struct {
    JtLayout layout;
    char separator;
    JtDecimal decimal;
    const char *count;          /* the column of counts or weights */
    const char *const *columns; /* the variables to keep; ends in NULL */
    gboolean keeps_missing;     /* as a level; otherwise its rows are left out */
} JtImportOptions;

/* What could be made out is filled in even after a failure, for the user to correct. */
typedef struct {
    JtDocument *document; /* NULL after a failure */
    GError *error;
    GPtrArray *notes;   /* how the file was read, in sentences */
    GPtrArray *columns; /* the names of the possible variables */
    char *count;        /* the column that was used, or NULL */
} JtImport;

JtImport *jt_import(GBytes *bytes, const char *title, const JtImportOptions *options);
void jt_import_free(JtImport *import);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtImport, jt_import_free)
