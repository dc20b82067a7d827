/* Reading a file of cases, of cells or of a crosstab as one table. Whatever is guessed or left out
 * is reported, and a value that could be read in two ways is refused. */
#pragma once

#include "document/document.h"
#include "import/amount.h"

typedef enum {
    JT_SOURCE_TEXT,
    JT_SOURCE_WORKBOOK,   /* xlsx or ods */
    JT_SOURCE_STATISTICS, /* SPSS or Stata */
} JtSource;

typedef enum {
    JT_LAYOUT_AUTO,
    JT_LAYOUT_CASES,
    JT_LAYOUT_CELLS,
    JT_LAYOUT_CROSSTAB,
} JtLayout;

typedef enum {
    JT_CONTENT_COUNTS,
    JT_CONTENT_PROBABILITIES,
    JT_CONTENT_AUTO,
    JT_CONTENT_FEATURES, /* counts in which a case without any feature cannot occur */
} JtContent;

static inline gboolean jt_content_is_counts(JtContent content)
{
    return content == JT_CONTENT_COUNTS || content == JT_CONTENT_FEATURES;
}

/* In the order in which they are offered: automatic first, and a single column last. */
#define JT_SEPARATORS "\0,;\t| \n"

/* All zeros reads counts into a new document, and leaves every other choice to the importer. Each
 * list ends in NULL. */
typedef struct {
    JtLayout layout;
    char separator;
    JtDecimal decimal;
    const char *encoding;       /* of text, by a name that iconv knows */
    const char *sheet;          /* of a workbook, or the crosstab of a listing */
    const char *count;          /* the column of counts or weights */
    const char *const *columns; /* the variables to keep */
    gboolean keeps_missing;     /* as a level; otherwise its rows are left out */
    JtContent content;
    const char *const *given; /* of probabilities; an empty list for a joint */
    const JtDocument *into;   /* a document to add the table to */
    /* In pairs: a variable of the file, and the one of `into` that it is, or "" for a new one.
     * Any other is matched by its name. */
    const char *const *matches;
    GCancellable *cancellable;
} JtImportOptions;

typedef struct {
    char *text;
    gboolean is_warning;
} JtImportNote;

/* A column that could be a variable, and what became of it. */
typedef struct {
    char *name;
    gboolean is_kept;
    gboolean is_given;
    int match; /* its position among the variables of `into`, or -1 */
} JtImportColumn;

/* What could be made out is filled in even after a failure, for the user to correct. */
typedef struct {
    JtDocument *document; /* whose last table is the file's; NULL after a failure */
    GError *error;
    GArray *notes; /* of JtImportNote: how the file was read, in sentences */
    JtSource source;
    gboolean guessed_encoding;
    GPtrArray *sheets; /* the names of those to choose from */
    const char *sheet; /* the one of them that was read, or NULL */
    GArray *columns;   /* of JtImportColumn */
    char *count;       /* the column that was used, or NULL */
    JtSheetKind kind;
} JtImport;

/* The format is told from the bytes. `title` is that of a new document. */
JtImport *jt_import(GBytes *bytes, const char *title, const JtImportOptions *options);
void jt_import_free(JtImport *import);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtImport, jt_import_free)

static inline JtImportColumn *jt_import_column(const JtImport *import, guint position)
{
    return &g_array_index(import->columns, JtImportColumn, position);
}

/* The position of a column, or -1. */
int jt_import_find_column(const JtImport *import, const char *name);

/* Whether the first bytes of a file are those of a workbook, or of a file of SPSS or Stata. */
gboolean jt_import_recognises(GBytes *bytes);
