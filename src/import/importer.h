/* Shared by the files of the importer. */
#pragma once

#include "import/import.h"
#include "import/records.h"

typedef struct {
    const JtImportOptions *options;
    JtImport *out;
    JtRecords *records;
    guint width;
    JtLayout layout;
    guint first_row; /* of the body */
    guint stub;      /* of a crosstab: the columns of labels */
    gboolean has_row_of_names;
    int count_column;
    JtDecimal decimal;
    /* The body in long form: an entry has a label for each of out->columns, and an amount. */
    GPtrArray *labels;
    GArray *entries;
} JtImporter;

typedef struct {
    guint line;
    const char *amount; /* NULL for one case */
} JtEntry;

void jt_importer_note(const JtImporter *importer, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Drops titles and footnotes, and settles the layout (layout.c). */
gboolean jt_importer_find_layout(JtImporter *importer, GError **error);

/* Whether a heading names a column of identifiers (layout.c). */
gboolean jt_names_identifier(const char *heading);

/* Fills in the columns, labels and entries (entries.c). */
gboolean jt_importer_list_entries(JtImporter *importer, GError **error);

/* Whether a label marks a total (entries.c). */
gboolean jt_is_total(const char *label);

/* Adds the entries up into the document (tally.c). */
gboolean jt_importer_tally(JtImporter *importer, JtDocument *document, GError **error);
