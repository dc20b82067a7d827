#include "plot/overlap.h"

#include <math.h>

enum {
    PROBES = 24, /* evenly along a curve */
    LEAST_COVERED = 8,
};

static const double TOUCHING = 1.5;

static JtPlotPoint point_at(const GArray *curve, guint i)
{
    return g_array_index(curve, JtPlotPoint, i);
}

/* Of the segment that ends at a point. Across a break there is none. */
static double length_to(const GArray *curve, guint i)
{
    const double length = hypot(point_at(curve, i).x - point_at(curve, i - 1).x,
                                point_at(curve, i).y - point_at(curve, i - 1).y);
    return isnan(length) ? 0 : length;
}

static JtPlotPoint between(JtPlotPoint from, JtPlotPoint to, double share)
{
    return (JtPlotPoint){from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

static void place_probes(const GArray *curve, JtPlotPoint probes[PROBES])
{
    double total = 0;
    for (guint i = 1; i < curve->len; i++)
        total += length_to(curve, i);
    for (guint k = 0; k < PROBES; k++)
        probes[k] = curve->len > 0 ? point_at(curve, 0) : (JtPlotPoint){NAN, NAN};
    guint k = 0;
    double passed = 0;
    for (guint i = 1; i < curve->len; i++) {
        const double length = length_to(curve, i);
        for (; k < PROBES && total * (k + 0.5) / PROBES < passed + length; k++)
            probes[k] = between(point_at(curve, i - 1), point_at(curve, i),
                                (total * (k + 0.5) / PROBES - passed) / length);
        passed += length;
    }
}

static gboolean touches(const GArray *curve, JtPlotPoint probe)
{
    for (guint i = 0; i < curve->len; i++) {
        const JtPlotPoint to = point_at(curve, i);
        const JtPlotPoint from =
            i > 0 && !isnan(point_at(curve, i - 1).y) ? point_at(curve, i - 1) : to;
        if (probe.x < MIN(from.x, to.x) - TOUCHING || probe.x > MAX(from.x, to.x) + TOUCHING)
            continue;
        const JtPlotPoint way = {to.x - from.x, to.y - from.y};
        const double square = way.x * way.x + way.y * way.y;
        const double share =
            square > 0 ? ((probe.x - from.x) * way.x + (probe.y - from.y) * way.y) / square : 0;
        const JtPlotPoint nearest = between(from, to, CLAMP(share, 0, 1));
        if (hypot(probe.x - nearest.x, probe.y - nearest.y) <= TOUCHING)
            return TRUE;
    }
    return FALSE;
}

guint *jt_count_covers(const GPtrArray *curves)
{
    guint *covers = g_new0(guint, curves->len + 1);
    for (guint lower = curves->len; lower-- > 0;) {
        JtPlotPoint probes[PROBES];
        place_probes(curves->pdata[lower], probes);
        for (guint upper = lower + 1; upper < curves->len; upper++) {
            guint covered = 0;
            for (guint k = 0; k < PROBES && covers[upper] >= covers[lower]; k++)
                covered += touches(curves->pdata[upper], probes[k]) ? 1 : 0;
            if (covered >= LEAST_COVERED)
                covers[lower] = covers[upper] + 1;
        }
    }
    return covers;
}
