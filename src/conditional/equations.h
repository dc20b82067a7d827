/* A model's tables as linear equations in its joint: p(a, b) = f(a | b) p(b).
 *
 * Floating-point programmes can be wrong either way, so neither answer is taken on trust. A
 * solution must reproduce the tables, and a refusal must come with multipliers that prove it. */
#pragma once

#include "conditional/witness.h"

#define JT_EQUATIONS_MOST_CELLS 4096

/* Finds, with GLPK, the solution of largest support within the `allowed` cells. Returns YES with
 * the `solution` if it gives mass to every defined row, and NO with a `witness` if no solution
 * does. Of many solutions it prefers the one closest to `start`. `hint`, which may be NULL, is a
 * guess at the sizes of the cells. */
JtAnswer jt_equations_solve(const JtModel *model, const JtTable *allowed, const JtTable *start,
                            const JtTable *hint, JtTable **solution, JtWitness *witness,
                            GCancellable *cancellable);

/* Whether the equations leave, on the support of a solution, just one free direction for each
 * combination of Δ that occurs. O(cells² · equations); UNKNOWN past a limit on that. */
JtAnswer jt_equations_pin_down(const JtModel *model, const JtTable *solution,
                               GCancellable *cancellable);
