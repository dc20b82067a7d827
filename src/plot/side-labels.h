/* The names of levels along one side of a mosaic. Each is whole, and lies beside its tile or has a
 * line to it. Where they cannot all be, those of the smallest tiles are left to the hover. */
#pragma once

#include "plot/canvas.h"

typedef enum {
    JT_SIDE_TOP,
    JT_SIDE_LEFT,
    JT_SIDE_BOTTOM,
    JT_SIDE_RIGHT,
} JtSide;

typedef struct JtSideLabels JtSideLabels;

JtSideLabels *jt_side_labels_new(JtSide side);
void jt_side_labels_free(JtSideLabels *self);

/* Names the stretch of the side from `start`. They are added in order, and the text is borrowed. */
void jt_side_labels_add(JtSideLabels *self, const char *text, double start, double length);

/* Places them between `from` and `to`, and returns how far they reach out: at most `room`, unless
 * one line of text needs more. */
double jt_side_labels_arrange(JtSideLabels *self, const JtCanvas *canvas, double from, double to,
                              double room);

void jt_side_labels_draw(const JtSideLabels *self, const JtCanvas *canvas, JtRect body);
