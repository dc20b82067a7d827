/* The kinds of analysis. Each is a pure function from a document and its settings to a result. */
#pragma once

#include "analysis/kind-list.h"
#include "analysis/result.h"
#include "analysis/settings.h"

typedef struct JtRun JtRun;

/* Several analyses that the user adds in one step. */
typedef struct {
    const char *title; /* marked with N_() */
    /* `counts` names a table of two or more `variables`. */
    void (*add)(JtDocument *draft, const char *counts, JtVarSet variables);
} JtBundle;

typedef struct {
    const char *name;    /* in the document */
    const char *title;   /* these three are marked with N_() */
    const char *command; /* the title in the capitals of menus and buttons */
    const char *description;
    const char *manual;    /* its page of docs/, with an optional "#heading" */
    const char *reference; /* the paper behind its method, or NULL */
    const JtSetting *settings;

    /* Fills in `result`, whose `analysis` holds the settings. */
    gboolean (*run)(JtRun *run, JtResult *result, GError **error);

    /* The shape of the table that it yields, found without computing it. NULL if it yields none. */
    gboolean (*signature)(JtRun *run, const json_t *analysis, JtSignature *signature,
                          GError **error);

    gboolean yields_counts;

    /* Whether it reads tables that its settings do not name. NULL for a kind that starts from
     * counts. */
    gboolean (*reads_every_table)(const json_t *analysis);

    /* The settings of a new one. `counts` names the table of counts that the user has in hand, or
     * is NULL. May be NULL. */
    json_t *(*preset)(const JtDocument *document, const char *counts);

    const JtBundle *bundle; /* offered beside it; may be NULL */

    /* It takes long, so the window runs it only on request. */
    gboolean waits;
} JtKind;

/* JT_SYNTHESIS_KIND and so on, for each folder that meson.build lists. */
#define JT_DECLARE_KIND(name) extern const JtKind name;
JT_FOR_EACH_KIND(JT_DECLARE_KIND)

/* Ends in NULL. */
extern const JtKind *const JT_KINDS[];

/* NULL for a kind that this release does not know. */
const JtKind *jt_kind_named(const char *name);
const JtKind *jt_kind_of(const json_t *analysis);

/* With the kind's title and its preset. */
json_t *jt_kind_new_analysis(const JtKind *kind, const JtDocument *document, const char *counts);

/* The paper behind an analysis's method, as a static text, or NULL. */
const char *jt_kind_reference(const json_t *analysis);
