/* The sizes of the variables, and the numbering of cells.
 *
 * Cells over a set of variables are always numbered row-major in the order of the variables,
 * the last varying fastest. Two tables over the same set thus line up cell by cell. */
#pragma once

#include "table/set.h"

#define JT_MAX_VARIABLES JT_SET_CAPACITY

/* A level's number then fits 16 bits. */
#define JT_MAX_LEVELS 10000

/* A table then takes at most 512 MiB, and a cell's number fits 32 bits. */
#define JT_MAX_CELLS ((gsize)1 << 26)

typedef struct {
    guint16 levels[JT_MAX_VARIABLES];
} JtSpace;

/* A level for each of some variables: one cell, or a slice of a larger table. */
typedef struct {
    JtVarSet variables;
    guint16 level[JT_MAX_VARIABLES];
} JtPoint;

/* Whether each of the variables has a level, and together they have at most JT_MAX_CELLS cells. */
gboolean jt_space_is_tabulable(const JtSpace *space, JtVarSet variables);

/* Refuses a table past JT_MAX_CELLS. `subject` opens the message, as in "The joint". */
gboolean jt_space_check_size(const JtSpace *space, JtVarSet variables, const char *subject,
                             GError **error);

/* The next three take O(variables). They are called for each cell, and so check nothing. */

/* The number of cells. The set must have passed jt_space_check_size(). */
gsize jt_space_size(const JtSpace *space, JtVarSet variables);

/* The cell with a number. */
JtPoint jt_space_point(const JtSpace *space, JtVarSet variables, gsize index);

/* The number of a point's cell in a table over `variables`. Those that the point does not set
 * are taken at their first level. */
gsize jt_space_index(const JtSpace *space, JtVarSet variables, const JtPoint *point);

/* For each cell over `from`, its number by jt_space_index() in a table over `to`. O(cells). */
guint32 *jt_space_map(const JtSpace *space, JtVarSet from, JtVarSet to);
