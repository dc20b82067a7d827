#include "plot/scale.h"

#include "base/number.h"

#include <math.h>

/* Below this a divergence is rounding error, and would only squeeze the rest of the plot. */
static const double LOWEST_POWER = -20;

JtScale jt_scale_new(const JtPlotAxis *axis)
{
    return (JtScale){.is_logarithmic = axis->is_logarithmic, .low = INFINITY, .high = -INFINITY};
}

static double transform(const JtScale *scale, double value)
{
    if (!scale->is_logarithmic)
        return value;
    return value >= pow(10, LOWEST_POWER) ? log10(value) : -INFINITY;
}

void jt_scale_include(JtScale *scale, double value)
{
    const double along = isnan(value) ? NAN : transform(scale, value);
    scale->has_floor |= isinf(along) && along < 0;
    scale->has_ceiling |= isinf(along) && along > 0;
    if (isfinite(along)) {
        scale->low = fmin(scale->low, along);
        scale->high = fmax(scale->high, along);
    }
}

static double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));
    const double leading = least / power;
    if (leading <= 1)
        return power;
    return power * (leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

void jt_scale_round(JtScale *scale, const JtPlotAxis *axis, double ticks)
{
    if (scale->low > scale->high) {
        scale->low = scale->is_logarithmic ? -10 : 0;
        scale->high = scale->is_logarithmic ? 0 : 1;
    }
    const double size = fmax(fabs(scale->low), fabs(scale->high));
    if (scale->high - scale->low <= 1e-12 * size)
        scale->high =
            scale->low + (scale->is_logarithmic || axis->is_whole || size == 0 ? 1 : size);
    const double least = (scale->high - scale->low) / fmax(ticks, 2);
    scale->step = round_step(scale->is_logarithmic || axis->is_whole ? fmax(least, 1) : least);
    scale->low = floor(scale->low / scale->step + 1e-9) * scale->step;
    scale->high =
        fmax(ceil(scale->high / scale->step - 1e-9) * scale->step, scale->low + scale->step);
}

guint jt_scale_count_ticks(const JtScale *scale)
{
    return (guint)round((scale->high - scale->low) / scale->step) + 1;
}

static double tick_along(const JtScale *scale, guint tick)
{
    return (round(scale->low / scale->step) + tick) * scale->step + 0.0;
}

double jt_scale_tick(const JtScale *scale, guint tick)
{
    return scale->is_logarithmic ? pow(10, tick_along(scale, tick)) : tick_along(scale, tick);
}

char *jt_scale_tick_label(const JtScale *scale, guint tick)
{
    const double along = tick_along(scale, tick);
    if (scale->is_logarithmic)
        return along == 0 ? g_strdup("1") : jt_number_format_power((int)along);
    if (scale->step < 1e-4 || scale->step >= 1e9)
        return jt_number_format(along, 3);
    const int decimals = (int)fmax(-floor(log10(scale->step) + 1e-9), 0);
    return g_strdup_printf("%s%.*f", along < 0 ? "−" : "", decimals, fabs(along));
}

char *jt_scale_floor_label(const JtScale *scale)
{
    return g_strdup(scale->is_logarithmic ? "≈ 0" : "−∞");
}

gboolean jt_scale_holds(const JtScale *scale, double value)
{
    const double along = transform(scale, value);
    const double slack = 1e-6 * scale->step;
    return along >= scale->low - slack && along <= scale->high + slack;
}

double jt_scale_position(const JtScale *scale, double value)
{
    const double strip = copysign(scale->strip, scale->to - scale->from);
    const double first = scale->from + (scale->has_floor ? strip : 0);
    const double last = scale->to - (scale->has_ceiling ? strip : 0);
    const double along = transform(scale, value);
    if (!jt_scale_holds(scale, value))
        return along < scale->low ? scale->from : scale->to;
    return first + (last - first) * (along - scale->low) / (scale->high - scale->low);
}
