/* A document in memory.
 *
 * A document and its parts are reference-counted, and never change once shared. An edit is made
 * on a copy, which shares every part that the edit does not replace. The undo history and the
 * worker threads simply keep references. */
#pragma once

#include "base/error.h"
#include "base/json.h"
#include "document/axes.h"
#include "document/cells.h"

#define JT_FORMAT_VERSION 1

/* In each part, `extra` holds the keys that this release does not know, to be saved again. */
typedef struct {
    char *name;
    GPtrArray *levels; /* of strings */
    json_t *extra;
} JtVariable;

typedef enum {
    JT_SHEET_PROBABILITIES,
    JT_SHEET_COUNTS,
} JtSheetKind;

/* A table as it was typed, which may be unfinished or wrong. Its cells are row-major over `given`
 * and then `of`. */
typedef struct {
    char *name;
    JtSheetKind kind;
    JtAxes of;
    JtAxes given;
    JtCells *cells;
    json_t *extra;
} JtSheet;

typedef struct {
    char *title;
    char *notes;
    GPtrArray *variables;
    GPtrArray *sheets;
    GPtrArray *analyses; /* of JSON objects, each with a name, a kind and its settings */
    json_t *extra;
} JtDocument;

JtVariable *jt_variable_new(const char *name);
JtVariable *jt_variable_copy(const JtVariable *variable);
void jt_variable_unref(JtVariable *variable);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtVariable, jt_variable_unref)

gboolean jt_variable_lists_scores(const JtVariable *variable);

/* The ordinal score of a level: 1, 2, … unless the variable lists `scores`. NaN if that list has
 * another length than the levels, or no number for this one. */
double jt_variable_score(const JtVariable *variable, guint level);

/* Takes ownership of the cells. */
JtSheet *jt_sheet_new(const char *name, JtSheetKind kind, const JtAxes *of, const JtAxes *given,
                      JtCells *cells);
JtSheet *jt_sheet_copy(const JtSheet *sheet);
JtSheet *jt_sheet_ref(const JtSheet *sheet);
void jt_sheet_unref(JtSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtSheet, jt_sheet_unref)

JtDocument *jt_document_new(void);
JtDocument *jt_document_copy(const JtDocument *document);
JtDocument *jt_document_ref(const JtDocument *document);
void jt_document_unref(JtDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtDocument, jt_document_unref)

static inline const JtVariable *jt_document_variable(const JtDocument *document, guint position)
{
    return document->variables->pdata[position];
}

static inline const char *jt_document_level(const JtDocument *document, guint variable, guint level)
{
    return jt_document_variable(document, variable)->levels->pdata[level];
}

static inline const JtSheet *jt_document_sheet(const JtDocument *document, guint position)
{
    return document->sheets->pdata[position];
}

static inline const json_t *jt_document_analysis(const JtDocument *document, guint position)
{
    return document->analyses->pdata[position];
}

const char *jt_analysis_name(const json_t *analysis);
const char *jt_analysis_kind_name(const json_t *analysis);

/* Positions by name, or -1. */
int jt_document_find_variable(const JtDocument *document, const char *name);
int jt_document_find_sheet(const JtDocument *document, const char *name);
int jt_document_find_analysis(const JtDocument *document, const char *name);

JtSpace jt_document_space(const JtDocument *document);

/* Parts never change, so two states of a document that share them are sure to agree on them. */
gboolean jt_document_has_same_variables(const JtDocument *first, const JtDocument *second);
gboolean jt_document_has_same_sheets(const JtDocument *first, const JtDocument *second);

/* A sheet's `given` and then its `of`. */
JtAxes jt_sheet_axes(const JtSheet *sheet);

/* The names, as a setting lists them. */
json_t *jt_axes_to_json(const JtDocument *document, const JtAxes *axes);

/* "Vote, Region" */
char *jt_document_describe_axes(const JtDocument *document, const JtAxes *axes);

/* The same in the document's order. */
char *jt_describe_variables(const JtDocument *document, JtVarSet variables);

/* "P(Vote | Region)" */
char *jt_document_describe_conditional(const JtDocument *document, const JtAxes *of,
                                       const JtAxes *given);

/* "yes, North" */
char *jt_document_describe_levels(const JtDocument *document, const JtPoint *point);

/* "Vote = yes, Region = North" */
char *jt_document_describe_point(const JtDocument *document, const JtPoint *point);
