/* The preview's list of a file's columns: which are kept, which are given, and which variable of
 * the open document each one is. It shows the importer's choices until the user makes their own. */
#pragma once

#include "import/import.h"

#include <gtk/gtk.h>

#define JT_TYPE_IMPORT_COLUMNS (jt_import_columns_get_type())
G_DECLARE_FINAL_TYPE(JtImportColumns, jt_import_columns, JT, IMPORT_COLUMNS, GtkBox)

/* Signals "changed" after each choice of the user's. */
GtkWidget *jt_import_columns_new(void);

/* `into` is the document that the import was made for, or NULL. */
void jt_import_columns_show(JtImportColumns *self, const JtImport *import, const JtDocument *into);

/* Leaves all choices to the importer again. */
void jt_import_columns_forget(JtImportColumns *self);

/* The lists of JtImportOptions. The first two are NULL while the user has not chosen. */
GStrv jt_import_columns_list_kept(JtImportColumns *self);
GStrv jt_import_columns_list_given(JtImportColumns *self);
GStrv jt_import_columns_list_matches(JtImportColumns *self);
