/* The reason why no joint has a model's tables as its conditionals. */
#pragma once

#include "conditional/model.h"

typedef enum {
    JT_WITNESS_NONE,
    JT_WITNESS_ZERO,       /* one cell, positive in `first` and ruled out by `second` */
    JT_WITNESS_ODDS_RATIO, /* a loop of cells with one odds ratio in `first`, another in `second` */
    JT_WITNESS_RATIO,      /* the ratio of the first two cells of a loop, directly and round it */
    JT_WITNESS_FORCED,     /* the tables force a joint, whose conditional differs at one cell */
    JT_WITNESS_EQUATIONS,  /* the equations of `second` leave no mass for a cell of `first` */
    JT_WITNESS_DUAL,       /* those of `second` leave none at all, or none for a row of `first` */
} JtWitnessKind;

/* The ratio of two cells of one row of a table. */
typedef struct {
    guint table;
    gboolean is_second; /* it is a factor of `second_value`, and not of `first_value` */
    JtPoint above;
    JtPoint below;
} JtWitnessFactor;

typedef struct {
    JtWitnessKind kind;
    JtSet first; /* tables */
    JtSet second;
    double first_value;
    double second_value;
    GArray *cells;   /* of JtPoint */
    GArray *factors; /* of JtWitnessFactor, for a loop; else NULL */
} JtWitness;

/* Sets a witness of one cell. */
void jt_witness_set(JtWitness *witness, JtWitnessKind kind, guint table, JtSet others,
                    const JtPoint *cell);
void jt_witness_clear(JtWitness *witness);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtWitness, jt_witness_clear)

/* Looks for a positive cell of a table with no allowed cell of the joint beneath it. */
gboolean jt_witness_find_stranded(const JtModel *model, const JtTable *allowed, JtWitness *witness);
