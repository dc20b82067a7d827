/* The declaration of a setting of an analysis.
 *
 * Each kind of analysis has one table of these, which ends in an entry without a key. Reading and
 * checking, the rows of the form, following edits of the document and the report all come from it.
 */
#pragma once

#include "document/document.h"

#include <stddef.h>

/* Each with the type of its field. An absent name or JSON value is NULL, and both are borrowed. */
typedef enum {
    JT_SETTING_FLAG,   /* gboolean, FALSE by default */
    JT_SETTING_WHOLE,  /* gint64 */
    JT_SETTING_REAL,   /* double */
    JT_SETTING_CHOICE, /* an enum in the order of `choices`, the first by default */
    JT_SETTING_TEXT,   /* const char * */
    JT_SETTING_TABLE,  /* const char *: the name of a table, or of an analysis that yields one */

    /* The rest are a const json_t *. */
    JT_SETTING_CHOICES,       /* a list of some of `choices` */
    JT_SETTING_TABLES,        /* a list of names as for TABLE */
    JT_SETTING_ORDER,         /* the same, as an order of those in the setting `ordered` */
    JT_SETTING_TABLE_WEIGHTS, /* an object with a number for some names as for TABLE */
    JT_SETTING_VARIABLES,     /* a list of their names */

    /* Only the kind can check these, since they depend on its tables. */
    JT_SETTING_TERMS,   /* a list of lists of variables, or of {"scores": variable} */
    JT_SETTING_PHASES,  /* a list of lists of names as for TABLE, and of numbers */
    JT_SETTING_MODELS,  /* a list of TERMS */
    JT_SETTING_CELLS,   /* a number for each cell of the table that `gives_cells` */
    JT_SETTING_SUBSETS, /* a list of objects, each with a `name` and with CELLS as `weights` */
    JT_SETTING_QUERIES, /* a list of objects, each with a `name`, an `event` and perhaps `given` */
    JT_SETTING_OTHER,   /* anything that names neither a table nor a variable */
} JtSettingType;

/* In all of these structs, the texts for people are marked with N_(). */
typedef struct {
    const char *name; /* in the document; NULL ends a list */
    const char *label;
    const char *help;      /* may be NULL */
    const char *reference; /* the paper behind it, where that is not the kind's */
} JtChoice;

/* Holds if another setting, a choice or a flag, has one of some values. So does one without a key.
 */
typedef struct {
    const char *key;
    JtSet values;
} JtCondition;

#define JT_WITH(value) ((JtSet)1 << (value))

/* The tables that a form offers. */
typedef enum {
    JT_OFFER_ALL,
    JT_OFFER_PROBABILITIES, /* the tables of a model */
    JT_OFFER_MARGINS,       /* those that are given nothing */
    JT_OFFER_COUNTS,        /* the counts that the analysis is about */
    JT_OFFER_TYPED_COUNTS,  /* those of the document itself */
} JtOffer;

/* Where the value goes in the kind's own struct. It has no size if shared code reads the value. */
typedef struct {
    gsize offset;
    gsize size;
} JtField;

#define JT_FIELD(type, member) .field = {offsetof(type, member), sizeof(((type *)NULL)->member)}

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): entries give the first four in order */
typedef struct {
    const char *key;
    JtSettingType type;
    const char *title;
    const char *help; /* may be NULL */
    JtField field;

    /* Of a number, or of each one in it. For a list of names `most` is its length, if not 0. */
    double fallback;
    double least;
    double most;
    const JtChoice *choices;
    const char *missing; /* if not NULL, the setting is required and this is the error */
    JtCondition applies; /* otherwise it is neither checked nor shown */

    const char *ordered;
    gboolean gives_cells; /* the analysis's variables and cells are those of this table */

    /* For a text with names in it: what it becomes when they change from `before` to `after`, or
     * NULL to leave it. */
    char *(*follow)(const char *text, const JtDocument *before, const JtDocument *after,
                    guint analysis);

    /* The form. A heading starts a group, and without help of its own has that of the choice. */
    const char *heading;
    const char *heading_help;
    JtCondition is_shown; /* otherwise only a wrong value is */
    gboolean is_hidden;
    gboolean is_advanced; /* a first-time user need not decide it, so its row is folded away */
    JtOffer offer;
    const char *none; /* what an absent name or list is called */
    double step;      /* of a number's buttons, if not 1 */
    struct {
        double from;
        double to; /* above `from`, for a slider in place of the buttons */
        gboolean is_logarithmic;
    } slider;
} JtSetting;

/* NOLINTBEGIN(bugprone-macro-parentheses): `setting` is declared here */
#define JT_FOR_EACH_SETTING(setting, table)                                                        \
    for (const JtSetting *setting = table; setting->key != NULL; setting++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The table of an analysis's kind. A kind of a later release is taken to mean by each key what the
 * known kinds do, so that it follows renames too.
 *
 * This is all that a document knows of the kinds. They lie above it, and so analysis/kinds.c
 * defines it. */
const JtSetting *jt_settings_of(const json_t *analysis);

/* NULL if the table has no such key. */
const JtSetting *jt_settings_find(const JtSetting *table, const char *key);

/* NULL if the setting is absent or null. */
const json_t *jt_setting_get(const json_t *analysis, const char *key);

gboolean jt_setting_names_tables(const JtSetting *setting);
gboolean jt_setting_names_variables(const JtSetting *setting);
gboolean jt_setting_lists_cells(const JtSetting *setting);

/* The names of the tables and analyses that an analysis reads, borrowed, and perhaps repeated. */
GPtrArray *jt_analysis_list_inputs(const json_t *analysis);

/* The name in the setting that `gives_cells`, or NULL. */
const char *jt_analysis_cells_source(const json_t *analysis);
