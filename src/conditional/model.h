/* A conditionally specified model: a set of tables f(a | b). */
#pragma once

#include "base/error.h"
#include "table/table.h"

#define JT_MAX_MODEL_TABLES JT_SET_CAPACITY

/* Two ratios count as equal when they differ by no more than this, relatively. */
#define JT_RATIO_TOLERANCE 1e-8

typedef enum {
    JT_READING_AS_WRITTEN, /* f(a | b) is a conditional of the margin over a and b */
    JT_READING_NEIGHBOURS, /* f(a | b) is a full conditional that ignores the other variables */
} JtReading;

typedef struct {
    JtVarSet of;
    JtVarSet given;
} JtSignature;

static inline JtVarSet jt_signature_variables(JtSignature signature)
{
    return signature.of | signature.given;
}

/* The shape of a model, without its numbers. */
typedef struct {
    guint n_tables;
    JtSignature signatures[JT_MAX_MODEL_TABLES];
    JtVarSet variables;
    JtVarSet delta; /* Δ: the variables that every table is given */
} JtOutline;

void jt_outline_add(JtOutline *outline, JtSignature signature);

/* Under the neighbours reading, makes every table given all other variables. */
void jt_outline_apply_reading(JtOutline *outline, JtReading reading);

/* Whether a table involves every variable of the model. */
gboolean jt_outline_is_full(const JtOutline *outline, guint table);
gboolean jt_outline_is_saturated(const JtOutline *outline);

/* Each row of a table sums to 1, or is all zeros. A table lacks the variables of its signature
 * that it ignores, so the neighbours reading costs no memory. Zero-initialise, then add. */
typedef struct {
    JtOutline outline;
    JtTable *tables[JT_MAX_MODEL_TABLES];
} JtModel;

/* Takes a reference to the table. */
void jt_model_add(JtModel *model, JtSignature signature, const JtTable *table);
void jt_model_clear(JtModel *model);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtModel, jt_model_clear)

const JtSpace *jt_model_space(const JtModel *model);

/* The cells of the joint, and of all tables together. */
gsize jt_model_count_joint_cells(const JtModel *model);
gsize jt_model_count_table_cells(const JtModel *model);

/* The variables that a table was typed as given. */
JtVarSet jt_model_typed_given(const JtModel *model, guint table);

gboolean jt_model_has_zeros(const JtModel *model);
gboolean jt_model_has_zero_rows(const JtModel *model, guint table);
double jt_model_smallest_positive_cell(const JtModel *model);

/* 1 for each cell of the joint that no table rules out, else 0. */
JtTable *jt_model_allowed_cells(const JtModel *model);

/* The conditional of `joint` that corresponds to a table, as it was typed. */
JtTable *jt_model_conditional_of(const JtModel *model, guint table, const JtTable *joint);

/* How closely a joint has the tables as its conditionals. */
typedef struct {
    gboolean reproduces;   /* every cell, within JT_RATIO_TOLERANCE */
    double largest_gap;    /* a row that the joint omits counts as a row of zeros */
    double covered_gap;    /* the same without such rows */
    double largest_excess; /* of |p(a, b) − f(a | b) p(b)|, which a rare row cannot inflate */
    guint table;           /* where the largest gap is */
    JtPoint cell;
    double found; /* the joint's conditional there */
} JtFit;

/* Against the conditionals that the tables were typed as. */
JtFit jt_model_fit(const JtModel *model, const JtTable *joint);

/* Also against the full conditionals that the neighbours reading takes them for, wherever the joint
 * has any. That takes a pass over the joint for each table which leaves out a variable. */
JtFit jt_model_fit_as_read(const JtModel *model, const JtTable *joint);
