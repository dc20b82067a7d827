#include "plot/side-labels.h"

#include <math.h>

enum {
    MOST_LABELS = 64,
    MOST_LINES = 3,
};

static const double GAP = 6;
static const double LEADER = 6; /* the room for lines to the tiles */

typedef struct {
    const char *text;
    double middle; /* of its tile */
    double length;
    double size;  /* of its text, along the side */
    double reach; /* and away from it */
    double at;    /* the middle of its text */
} Label;

struct JtSideLabels {
    JtSide side;
    GArray *labels;
    double wrap_width;
    gboolean is_upright;
    gboolean has_leaders;
};

JtSideLabels *jt_side_labels_new(JtSide side)
{
    JtSideLabels *self = g_new(JtSideLabels, 1);
    *self = (JtSideLabels){.side = side, .labels = g_array_new(FALSE, FALSE, sizeof(Label))};
    return self;
}

void jt_side_labels_free(JtSideLabels *self)
{
    g_array_unref(self->labels);
    g_free(self);
}

static Label *label_at(const JtSideLabels *self, guint i)
{
    return &g_array_index(self->labels, Label, i);
}

static gboolean runs_across(const JtSideLabels *self)
{
    return self->side == JT_SIDE_TOP || self->side == JT_SIDE_BOTTOM;
}

static gboolean is_repeated(const JtSideLabels *self, guint i)
{
    for (guint j = 0; j < self->labels->len; j++) {
        if (j != i && label_at(self, j)->text == label_at(self, i)->text)
            return TRUE;
    }
    return FALSE;
}

/* A level that is named elsewhere on the side goes before one that is not. */
static void drop_one(JtSideLabels *self)
{
    guint least = 0;
    gboolean has_repeat = FALSE;
    for (guint i = 0; i < self->labels->len; i++) {
        const gboolean repeats = is_repeated(self, i);
        if (repeats == has_repeat ? label_at(self, i)->length < label_at(self, least)->length
                                  : repeats) {
            least = i;
            has_repeat = repeats;
        }
    }
    g_array_remove_index(self->labels, least);
}

void jt_side_labels_add(JtSideLabels *self, const char *text, double start, double length)
{
    const Label label = {.text = text, .middle = start + length / 2, .length = length};
    g_array_append_val(self->labels, label);
    if (self->labels->len > MOST_LABELS)
        drop_one(self);
}

static void measure(JtSideLabels *self, const JtCanvas *canvas, double width, gboolean is_upright)
{
    self->wrap_width = width;
    self->is_upright = is_upright;
    const gboolean reads_along = runs_across(self) && !is_upright;
    for (guint i = 0; i < self->labels->len; i++) {
        Label *label = label_at(self, i);
        const JtPlotPoint size =
            jt_canvas_paragraph_size(canvas, label->text, JT_TEXT_MUTED, width, MOST_LINES);
        label->size = reads_along ? size.x + GAP : size.y - 0.1 * canvas->line;
        label->reach = reads_along ? size.y : size.x;
    }
}

static double total_size(const JtSideLabels *self)
{
    double total = 0;
    for (guint i = 0; i < self->labels->len; i++)
        total += label_at(self, i)->size;
    return total;
}

/* Labels that would overlap move as one run, which is centred on where they want to be. */
static void spread(JtSideLabels *self, double from, double to)
{
    const guint n = self->labels->len;
    for (guint last = 0; last < n; last++) {
        double size = 0;
        double ends = 0; /* the sum of where each label would have the run end */
        for (guint first = last + 1; first-- > 0;) {
            ends += label_at(self, first)->middle + label_at(self, first)->size / 2 + size;
            size += label_at(self, first)->size;
            double start = fmax(fmin(ends / (last - first + 1), to) - size, from);
            if (first > 0 &&
                start < label_at(self, first - 1)->at + label_at(self, first - 1)->size / 2)
                continue;
            for (guint i = first; i <= last; i++) {
                label_at(self, i)->at = start + label_at(self, i)->size / 2;
                start += label_at(self, i)->size;
            }
            break;
        }
    }
}

static gboolean is_beside_its_tile(const Label *label)
{
    return fabs(label->at - label->middle) <= fmax(label->length / 2 - label->size / 4, 2);
}

static double find_widest(const JtSideLabels *self, const JtCanvas *canvas, gboolean of_words)
{
    double widest = 0;
    for (guint i = 0; i < self->labels->len; i++) {
        const char *text = label_at(self, i)->text;
        widest =
            fmax(widest, of_words ? jt_canvas_narrowest(canvas, text, JT_TEXT_MUTED, MOST_LINES)
                                  : jt_canvas_text_width(canvas, text, JT_TEXT_MUTED));
    }
    return widest;
}

/* Names across are level if they can be, wrapped if need be, and else upright if they are short. */
static void choose_form(JtSideLabels *self, const JtCanvas *canvas, double length, double room)
{
    const double whole = find_widest(self, canvas, FALSE);
    const double narrowest = find_widest(self, canvas, TRUE);
    if (!runs_across(self)) {
        measure(self, canvas, whole <= room ? whole : fmin(fmax(narrowest, 0.7 * room), room),
                FALSE);
        return;
    }
    measure(self, canvas, fmin(whole, length - GAP), FALSE);
    if (total_size(self) <= length)
        return;
    measure(self, canvas, fmin(narrowest, length - GAP), FALSE);
    if (total_size(self) > length && whole <= room)
        measure(self, canvas, whole, TRUE);
}

double jt_side_labels_arrange(JtSideLabels *self, const JtCanvas *canvas, double from, double to,
                              double room)
{
    choose_form(self, canvas, to - from, room);
    while (self->labels->len > 1 && total_size(self) > to - from)
        drop_one(self);
    spread(self, from, to);
    double reach = 0;
    self->has_leaders = FALSE;
    for (guint i = 0; i < self->labels->len; i++) {
        reach = fmax(reach, label_at(self, i)->reach);
        self->has_leaders |= !is_beside_its_tile(label_at(self, i));
    }
    return reach + (runs_across(self) ? 2 + (self->has_leaders ? LEADER : 0) : 3 + LEADER);
}

/* The point at a place along the side, and some way out from the body. */
static JtPlotPoint point_at(JtSide side, JtRect body, double along, double out)
{
    const JtPlotPoint points[] = {[JT_SIDE_TOP] = {along, body.y - out},
                                  [JT_SIDE_LEFT] = {body.x - out, along},
                                  [JT_SIDE_BOTTOM] = {along, body.y + body.height + out},
                                  [JT_SIDE_RIGHT] = {body.x + body.width + out, along}};
    return points[side];
}

void jt_side_labels_draw(const JtSideLabels *self, const JtCanvas *canvas, JtRect body)
{
    const double out = self->has_leaders ? 2 + LEADER : runs_across(self) ? 2 : 5;
    const double outwards = self->side == JT_SIDE_TOP || self->side == JT_SIDE_LEFT ? 1 : 0;
    for (guint i = 0; i < self->labels->len; i++) {
        const Label *label = label_at(self, i);
        const JtPlotPoint at = point_at(self->side, body, label->at, out);
        if (self->has_leaders) {
            jt_canvas_set_ink(canvas, 0.45);
            jt_canvas_line(canvas, point_at(self->side, body, label->middle, 1),
                           point_at(self->side, body, label->at, out - 1));
        }
        JtPlace place = {.x = at.x,
                         .y = at.y,
                         .align_x = self->is_upright ? 1 - outwards : outwards,
                         .align_y = 0.5,
                         .max_width = self->wrap_width,
                         .is_upright = self->is_upright};
        if (runs_across(self) && !self->is_upright) {
            place.align_x = 0.5;
            place.align_y = outwards;
        }
        jt_canvas_paragraph(canvas, label->text, JT_TEXT_MUTED, place, MOST_LINES);
    }
}
