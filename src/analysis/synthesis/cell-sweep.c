#include "analysis/synthesis/cell-sweep.h"

#include "analysis/shared/named-ranges.h"
#include "base/budget.h"
#include "base/decimal-mark.h"
#include "base/number.h"
#include "conditional/synthesis.h"
#include "document/edit.h"
#include "ranges/bounds.h"
#include "ranges/fit.h"
#include "ranges/repair.h"

enum {
    INTERVALS = 40,
    HALVINGS = 24, /* of an interval, which leaves the least gap within 10⁻⁸ */
    LARGEST_DENOMINATOR = 1000,
    MOST_CELLS_FOR_CHANGES = 128, /* in all tables; the curve takes 500 linear programmes */
};

/* Of the curve, in which less would not show. */
static const double PRECISION = 2e-4;

/* Ends that lie closer are one value. */
static const double NARROWEST = 1e-9;

static gboolean judges(const JtDocument *document, guint analysis, guint sheet)
{
    return jt_kind_of(jt_document_analysis(document, analysis)) == &JT_SYNTHESIS_KIND &&
           jt_analysis_reads_sheet(document, analysis, sheet);
}

int jt_cell_sweep_find_analysis(const JtDocument *document, guint sheet, int preferred)
{
    if (preferred >= 0 && judges(document, (guint)preferred, sheet))
        return preferred;
    for (guint i = 0; i < document->analyses->len; i++) {
        if (judges(document, i, sheet))
            return (int)i;
    }
    return -1;
}

typedef struct {
    const JtDocument *document;
    JtCellSweep sweep;
    GCancellable *cancellable;
    gboolean plots_changes; /* or else gaps */
    JtSweepOutcome *outcome;
} Sweeper;

static JtDocument *slide(const Sweeper *sweeper, double value)
{
    JtDocument *draft = jt_document_copy(sweeper->document);
    const JtSpace space = jt_document_space(draft);
    jt_edit_slide_cell(jt_edit_open_sheet(draft, sweeper->sweep.sheet), &space,
                       sweeper->sweep.index, value);
    return draft;
}

typedef struct {
    JtAnswer is_compatible;
    double height; /* exactly 0 if it is compatible, and NaN if it is not known */
} Sample;

static Sample judge(const Sweeper *sweeper, const JtDocument *document, gboolean measures)
{
    const json_t *analysis = jt_document_analysis(document, sweeper->sweep.analysis);
    g_autoptr(JtRun) run = jt_run_new(document, sweeper->cancellable);
    g_autoptr(JtResult) notes = jt_result_new(document, analysis);
    g_auto(JtNamedModel) named = {0};
    Sample sample = {JT_ANSWER_UNKNOWN, NAN};
    if (g_cancellable_is_cancelled(sweeper->cancellable) ||
        !jt_named_model_read(&named, run, analysis, NULL) || !jt_named_model_check(&named, NULL))
        return sample;
    const gboolean is_partial = jt_named_model_is_partial(&named);
    g_autoptr(JtRanges) ranges =
        (is_partial || sweeper->plots_changes) && jt_named_model_suits_ranges(&named)
            ? jt_named_model_ranges(&named, run, JT_CELLS_AS_TYPED, NULL, NULL)
            : NULL;
    if (is_partial && ranges != NULL) {
        g_auto(JtRangeFit) fit = jt_ranges_fit(ranges, sweeper->cancellable);
        sample.is_compatible = fit.fits;
    } else if (!is_partial && jt_named_model_load_tables(&named, run, notes, NULL)) {
        g_autoptr(JtSynthesis) synthesis =
            jt_synthesise(&named.model, &named.agenda, NULL, sweeper->cancellable);
        if (synthesis != NULL)
            sample = (Sample){synthesis->is_compatible,
                              synthesis->joint != NULL ? synthesis->fit.largest_gap : NAN};
    }
    if (sample.is_compatible == JT_ANSWER_YES)
        sample.height = 0;
    else if (measures && sweeper->plots_changes)
        sample.height =
            ranges != NULL ? jt_ranges_least_change(ranges, PRECISION, sweeper->cancellable) : NAN;
    return sample;
}

static JtPlotPoint measure(const Sweeper *sweeper, double value)
{
    g_autoptr(JtDocument) draft = slide(sweeper, value);
    return (JtPlotPoint){value, judge(sweeper, draft, TRUE).height};
}

/* The simplest fraction that close, or else the value itself. */
static double simplify(double value, double within)
{
    for (int denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
        const double fraction = round(value * denominator) / denominator;
        if (fabs(fraction - value) <= within)
            return fraction;
    }
    return value;
}

/* A short decimal, or else a fraction, or else rounded. */
static char *format_value(double value)
{
    if (value == round(1000 * value) / 1000)
        return jt_number_to_edit(value);
    char *fraction = jt_number_as_fraction(value);
    return fraction != NULL ? fraction : jt_number_format(value, 4);
}

/* Offers to take a value, if the model is then compatible. */
static gboolean offer(const Sweeper *sweeper, double value)
{
    g_autoptr(JtDocument) slid = slide(sweeper, value);
    const JtSheet *sheet = jt_document_sheet(slid, sweeper->sweep.sheet);
    const JtSpace space = jt_document_space(slid);
    const gsize length = jt_sheet_row_length(sheet, &space);
    const gsize first = sweeper->sweep.index - sweeper->sweep.index % length;
    g_autoptr(JtRemedy) remedy = jt_remedy_new(_("Take Compatible Value"));
    for (gsize i = first; i < first + length; i++) {
        const JtCell cell = jt_cells_get(sheet->cells, i);
        g_autofree char *fraction = cell.value != round(1000 * cell.value) / 1000
                                        ? jt_number_as_fraction(cell.value)
                                        : NULL;
        jt_remedy_set_cell(remedy, sheet->name, i,
                           fraction != NULL ? jt_cell_from_text(fraction) : cell);
    }
    g_autoptr(JtDocument) draft = jt_document_copy(sweeper->document);
    jt_remedy_apply(remedy, draft);
    if (judge(sweeper, draft, FALSE).is_compatible != JT_ANSWER_YES)
        return FALSE;
    g_autofree char *text = format_value(value);
    sweeper->outcome->remedy = g_steal_pointer(&remedy);
    sweeper->outcome->button = g_strdup_printf(_("Take %s"), text);
    return TRUE;
}

/* UNKNOWN also where the table reaches the model by way of an analysis. */
static JtAnswer find_interval(Sweeper *sweeper, JtBounds *bounds)
{
    const JtDocument *document = sweeper->document;
    const JtSheet *sheet = jt_document_sheet(document, sweeper->sweep.sheet);
    g_autoptr(JtRun) run = jt_run_new(document, sweeper->cancellable);
    g_auto(JtNamedModel) named = {0};
    if (!jt_named_model_read(&named, run, jt_document_analysis(document, sweeper->sweep.analysis),
                             NULL) ||
        !jt_named_model_check(&named, NULL) || !jt_named_model_suits_ranges(&named))
        return JT_ANSWER_UNKNOWN;
    int table = -1;
    for (guint j = 0; j < named.names->len; j++) {
        const int source = jt_document_find_analysis(document, named.names->pdata[j]);
        if (source >= 0 && jt_analysis_reads_sheet(document, (guint)source, sweeper->sweep.sheet))
            return JT_ANSWER_UNKNOWN;
        table = jt_named_model_sheet(&named, j) == sheet ? (int)j : table;
    }
    g_autoptr(JtRanges) ranges =
        table >= 0 ? jt_named_model_ranges(&named, run, JT_CELLS_AS_TYPED, NULL, NULL) : NULL;
    if (ranges == NULL)
        return JT_ANSWER_UNKNOWN;
    gsize cells = 0;
    for (guint j = 0; j < ranges->outline.n_tables; j++)
        cells += ranges->tables[j].lower->n_cells;
    sweeper->plots_changes =
        cells <= MOST_CELLS_FOR_CHANGES &&
        jt_space_size(jt_ranges_space(ranges), ranges->outline.variables) <= MOST_CELLS_FOR_CHANGES;
    g_autofree guint32 *place =
        jt_named_model_map_cells(&named, (guint)table, ranges->outline.signatures[table]);
    return jt_ranges_bound_cell(ranges, (guint)table, place[sweeper->sweep.index], bounds,
                                sweeper->cancellable);
}

/* An end may be approached and never reached, as 0 is where another table needs the cell. */
static char *describe_interval(const Sweeper *sweeper, JtBounds bounds, double present,
                               gboolean fits_now)
{
    g_autofree char *lowest = format_value(bounds.lowest);
    g_autofree char *highest = format_value(bounds.highest);
    const double nearest = CLAMP(present, bounds.lowest, bounds.highest);
    const gboolean is_reached = fits_now || offer(sweeper, nearest) ||
                                offer(sweeper, simplify((bounds.lowest + bounds.highest) / 2,
                                                        (bounds.highest - bounds.lowest) / 4));
    if (!is_reached)
        return g_strdup(_("No value of this cell was found that makes the tables compatible."));
    if (bounds.highest - bounds.lowest < NARROWEST)
        return g_strdup_printf(_("The tables are compatible only if this cell is %s."), lowest);
    if (bounds.lowest == 0 && bounds.highest == 1)
        return g_strdup(
            _("The tables are compatible for every value of this cell between 0 and 1."));
    return g_strdup_printf(
        _("The tables are compatible for the values of this cell between %s and %s."), lowest,
        highest);
}

/* The least is a corner, which the grid would cut off. */
static JtPlotPoint refine(const Sweeper *sweeper, JtPlotPoint least)
{
    for (int i = 1; i <= HALVINGS && least.y > 0 && isfinite(least.y); i++) {
        const double centre = least.x;
        for (int side = -1; side <= 1; side += 2) {
            const JtPlotPoint point =
                measure(sweeper, CLAMP(centre + ldexp(side, -i) / INTERVALS, 0, 1));
            least = point.y < least.y ? point : least;
        }
    }
    return least;
}

/* Without the interval, all that is known is the values that were tried. */
static char *describe_samples(const Sweeper *sweeper, JtPlotSeries *series, gboolean fits_now)
{
    JtPlotPoint least = {0, INFINITY};
    for (guint i = 0; i < series->points->len; i++)
        least =
            jt_plot_series_point(series, i).y < least.y ? jt_plot_series_point(series, i) : least;
    if (fits_now)
        return g_strdup(
            _("The tables are compatible at the present value, and wherever the curve is 0."));
    const double value = simplify(refine(sweeper, least).x, 1e-7);
    if (!isfinite(least.y) || !offer(sweeper, value))
        return g_strdup(_("No value of this cell was found that makes the tables compatible."));
    g_autofree char *text = format_value(value);
    jt_plot_series_add(series, value, 0);
    return g_strdup_printf(_("The tables are compatible if this cell is %s."), text);
}

static JtPlot *new_plot(const Sweeper *sweeper, double present)
{
    JtPlot *plot =
        jt_plot_new(JT_PLOT_LINES, "sweep", _("Incompatibility along this cell"),
                    sweeper->plots_changes
                        ? _("How far cells would have to move, for each value of the selected "
                            "cell. It is 0 where the tables are compatible.")
                        : _("The largest gap between a table and the joint, for each value of the "
                            "selected cell. It is 0 where the tables are compatible."));
    plot->x.title = g_strdup(_("Probability"));
    plot->y.title = g_strdup(sweeper->plots_changes ? _("Least change") : _("Largest gap"));
    g_autofree char *text = format_value(present);
    jt_plot_add_mark(plot, g_strdup_printf(_("Now %s"), text), present);
    JtPlotSeries *series = jt_plot_add_series(plot, plot->y.title);
    for (guint i = 0; i <= INTERVALS; i++) {
        const JtPlotPoint point = measure(sweeper, (double)i / INTERVALS);
        if (isfinite(point.y))
            jt_plot_series_add(series, point.x, point.y);
    }
    return plot;
}

static int compare_points(gconstpointer a, gconstpointer b)
{
    const double difference = ((const JtPlotPoint *)a)->x - ((const JtPlotPoint *)b)->x;
    return (difference > 0) - (difference < 0);
}

static void work(GCancellable *cancellable, gpointer data)
{
    Sweeper *sweeper = data;
    sweeper->cancellable = cancellable;
    g_clear_pointer(&sweeper->outcome, jt_sweep_outcome_free);
    JtSweepOutcome *outcome = sweeper->outcome = g_new0(JtSweepOutcome, 1);
    const double present =
        jt_cells_get(jt_document_sheet(sweeper->document, sweeper->sweep.sheet)->cells,
                     sweeper->sweep.index)
            .value;
    const gboolean fits_now =
        judge(sweeper, sweeper->document, FALSE).is_compatible == JT_ANSWER_YES;
    JtBounds bounds = {0};
    const JtAnswer exists = find_interval(sweeper, &bounds);
    bounds = (JtBounds){simplify(bounds.lowest, 1e-11), simplify(bounds.highest, 1e-11)};
    const gboolean is_flat = exists == JT_ANSWER_YES && bounds.lowest == 0 && bounds.highest == 1;
    g_autoptr(JtPlot) plot = is_flat ? NULL : new_plot(sweeper, present);
    JtPlotSeries *series = is_flat ? NULL : plot->series->pdata[0];
    if (exists == JT_ANSWER_YES)
        outcome->sentence = describe_interval(sweeper, bounds, present, fits_now);
    else if (exists == JT_ANSWER_NO && !fits_now)
        outcome->sentence = g_strdup(_("No value of this cell alone makes the tables compatible, "
                                       "if the rest of its row keeps its proportions."));
    else
        outcome->sentence = describe_samples(sweeper, series, fits_now);
    if (series == NULL || series->points->len == 0)
        return;
    if (exists == JT_ANSWER_YES && (fits_now || outcome->remedy != NULL)) {
        jt_plot_series_add(series, bounds.lowest, 0);
        if (bounds.highest - bounds.lowest >= NARROWEST)
            jt_plot_series_add(series, bounds.highest, 0);
    }
    g_array_sort(series->points, compare_points);
    outcome->plot = g_steal_pointer(&plot);
}

JtSweepOutcome *jt_cell_sweep(const JtDocument *document, JtCellSweep sweep,
                              GCancellable *cancellable)
{
    Sweeper sweeper = {.document = document, .sweep = sweep};
    if (jt_budget_run(work, &sweeper, cancellable).needed > 0) {
        jt_sweep_outcome_free(sweeper.outcome);
        sweeper.outcome = g_new0(JtSweepOutcome, 1);
        sweeper.outcome->sentence = g_strdup(_("There is not enough memory for that at present"));
    }
    if (g_cancellable_is_cancelled(cancellable))
        g_clear_pointer(&sweeper.outcome, jt_sweep_outcome_free);
    return sweeper.outcome;
}

void jt_sweep_outcome_free(JtSweepOutcome *outcome)
{
    g_free(outcome->sentence);
    g_free(outcome->button);
    g_clear_pointer(&outcome->plot, jt_plot_unref);
    g_clear_pointer(&outcome->remedy, jt_remedy_unref);
    g_free(outcome);
}
