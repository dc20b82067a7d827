/* An order of variables, and the numbering of cells in that order. */
#pragma once

#include "table/space.h"

/* Variables by their positions in the document, in an order of the user's. */
typedef struct {
    guint n;
    guint8 variables[JT_MAX_VARIABLES];
} JtAxes;

JtAxes jt_axes_from_set(JtVarSet variables);
JtVarSet jt_axes_set(const JtAxes *axes);
JtAxes jt_axes_join(const JtAxes *first, const JtAxes *second);

/* A variable's position among the axes, or -1. */
int jt_axes_find(const JtAxes *axes, guint variable);
void jt_axes_remove(JtAxes *axes, guint variable);

/* How far apart the cells of a variable's neighbouring levels are, or 0 if it is no axis. */
gsize jt_axes_stride(const JtAxes *axes, const JtSpace *space, guint variable);

/* Cells numbered row-major over the axes, in the axes' order. */
JtPoint jt_axes_point(const JtAxes *axes, const JtSpace *space, gsize index);
gsize jt_axes_index(const JtAxes *axes, const JtSpace *space, const JtPoint *point);

/* For each cell over the axes, its number in a JtTable over the same variables. */
guint32 *jt_axes_map(const JtAxes *axes, const JtSpace *space);
