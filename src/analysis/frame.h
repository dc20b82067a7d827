/* A tidy table of a result: named columns of text or numbers.
 *
 * In a frame of cells the first columns are variables, with one row for each combination of their
 * levels. Those are never stored, and each other column is a JtTable. */
#pragma once

#include "document/document.h"
#include "table/table.h"

typedef enum {
    JT_COLUMN_TEXT,
    JT_COLUMN_WHOLE,
    JT_COLUMN_PERCENT,
    JT_COLUMN_NUMBER,
    JT_COLUMN_STATISTIC, /* such as G², for which two decimals are plenty */
    JT_COLUMN_PROBABILITY,
    JT_COLUMN_P_VALUE,
    JT_COLUMN_RESIDUAL, /* signed, on the scale of a standard normal, and not to be summed */
} JtColumnType;

typedef struct {
    char *key;   /* in exports, the same in every language */
    char *label; /* in the window */
    JtColumnType type;
    GPtrArray *texts; /* for reading */
    GPtrArray *fixed; /* by row, where scripts get another text; may be NULL, or shorter */
    GArray *numbers;
    JtTable *table;
    gboolean is_export_only; /* of a frame of cells: the window does not offer it */
} JtColumn;

typedef struct {
    char *key;
    char *title;
    char *caption; /* a sentence that explains it; may be NULL */
    JtDocument *document;
    JtAxes axes;    /* of a frame of cells */
    JtVarSet given; /* the variables that its probabilities are conditioned on */
    GPtrArray *columns;
} JtFrame;

/* A text if `text` is set, else a number. */
typedef struct {
    const char *text; /* the same in every language */
    double number;
    const char *shown; /* the text for reading, in the user's language */
} JtDatum;

/* Reference-counted. */
JtFrame *jt_frame_new(const char *key, const char *title);
JtFrame *jt_frame_new_cells(const char *key, const char *title, const JtDocument *document,
                            JtVarSet variables, JtVarSet given);
JtFrame *jt_frame_ref(const JtFrame *frame);
void jt_frame_unref(JtFrame *frame);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtFrame, jt_frame_unref)

/* A frame of cells with the one column `probability`. */
JtFrame *jt_frame_new_distribution(const char *key, const char *title, const JtDocument *document,
                                   const JtTable *table, JtVarSet given);

JtColumn *jt_frame_add_column(JtFrame *frame, const char *key, const char *label,
                              JtColumnType type);
void jt_frame_add_table(JtFrame *frame, const char *key, const char *label, JtColumnType type,
                        const JtTable *table);

/* Fills the next empty place, row by row. */
void jt_frame_append_text(JtFrame *frame, const char *text);
void jt_frame_append_number(JtFrame *frame, double number);

/* A text that depends on the language or the locale has a fixed form for JSON and CSV. */
void jt_frame_append_translated(JtFrame *frame, const char *fixed, const char *shown);

/* For a text that is marked with N_(). */
void jt_frame_append_word(JtFrame *frame, const char *word);

static inline const JtColumn *jt_frame_column(const JtFrame *frame, guint column)
{
    return frame->columns->pdata[column];
}

static inline gboolean jt_frame_has_cells(const JtFrame *frame)
{
    return frame->document != NULL;
}

/* The frame as it is exported, with the variables as columns. */
gsize jt_frame_count_rows(const JtFrame *frame);
guint jt_frame_count_fields(const JtFrame *frame);
const char *jt_frame_field_key(const JtFrame *frame, guint field);
void jt_frame_get_row(const JtFrame *frame, gsize row, JtDatum *fields);

/* The fixed form of a number that was formatted in the locale: it has a decimal point. */
char *jt_frame_fix_numeral(const char *numeral);

/* Rounds a number of a column for reading. */
char *jt_column_format(JtColumnType type, double number);
