/* One step of a replay as a calculation that a student could repeat: tables with signs between
 * them, and the arithmetic of one cell. */
#pragma once

#include "analysis/replay.h"

#define JT_MOST_OPERANDS 5
#define JT_N_STAGES 2

typedef struct {
    const char *sign; /* before it, or NULL */
    char *title;
    JtTable *table;
    JtPivot pivot;    /* a variable is on the same side in every operand of a step */
    const char *name; /* of the document's table that it is, or NULL */
    JtVarSet used;    /* the worked cell takes the cells that share its levels of these */
    gboolean is_result;
} JtOperand;

typedef struct {
    char *instruction;
    guint n_operands;
    JtOperand operands[JT_MOST_OPERANDS];
} JtStage;

/* Reference-counted. */
typedef struct {
    JtReplay *replay;
    guint step;
    JtStage stages[JT_N_STAGES];
} JtCalculation;

JtCalculation *jt_calculation_new(const JtReplay *replay, guint step);
JtCalculation *jt_calculation_ref(const JtCalculation *calculation);
void jt_calculation_unref(JtCalculation *calculation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtCalculation, jt_calculation_unref)

/* The first cell of the result, as it is read, in which there is something to work out. */
JtPoint jt_calculation_pick_cell(const JtCalculation *calculation);

/* A number as it stands both in the tables and in the arithmetic. A cell that the user typed as a
 * fraction stays one. */
char *jt_calculation_format(const JtCalculation *calculation, double value);
char *jt_calculation_format_cell(const JtCalculation *calculation, const JtOperand *operand,
                                 const JtPoint *cell);

typedef struct {
    const char *subject; /* static and translated */
    char *arithmetic;    /* with ≈ for = if any of its numbers is rounded */
} JtWorkedLine;

/* The JtWorkedLines that lead to one cell of the result (worked-cell.c). */
GArray *jt_calculation_work_out(const JtCalculation *calculation, const JtPoint *cell);
