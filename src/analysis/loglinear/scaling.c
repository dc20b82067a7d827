#include "analysis/loglinear/loglinear.h"
#include "analysis/shared/formula.h"
#include "analysis/shared/loglinear-report.h"

enum {
    MOST_TRACED_STEPS = 2000,
    MOST_DRAWN_SUBMODELS = 12,
    PROFILE_POINTS = 24,
};

/* For each algorithm, in passes over one cell. The plots follow every keystroke. */
static const double MOST_TRACING_WORK = 6e6;

GPtrArray *jt_read_family(const JtDocument *document, const json_t *list, const JtTerms *terms,
                          GError **error)
{
    if (list == NULL)
        return jt_terms_span(terms);
    if (!json_is_array(list) || json_array_size(list) > JT_MAX_TERMS) {
        g_set_error(error, JT_ERROR, JT_ERROR_INVALID,
                    _("The setting “submodels” must be a list of at most %d models."),
                    JT_MAX_TERMS);
        return NULL;
    }
    g_autoptr(GPtrArray) family = jt_family_new();
    for (gsize i = 0; i < json_array_size(list); i++) {
        JtTerms *submodel = jt_read_terms(document, json_array_get(list, i), ~(JtVarSet)0, error);
        if (submodel == NULL)
            return NULL;
        g_ptr_array_add(family, submodel);
    }
    return g_steal_pointer(&family);
}

gboolean jt_check_family(const JtDocument *document, const GPtrArray *family, const JtTerms *terms,
                         GError **error)
{
    for (guint i = 0; i < family->len; i++) {
        const JtTerms *submodel = family->pdata[i];
        if (submodel->len == 0)
            return JT_REFUSE(error, _("Submodel %u has no term."), i + 1);
        if (!jt_terms_are_within(submodel, terms))
            return JT_REFUSE(error, _("Submodel %u has a term that the model lacks."), i + 1);
        if (!jt_terms_decompose(submodel, NULL))
            return JT_REFUSE(error, _("Submodel %u is not decomposable: its terms close a cycle."),
                             i + 1);
    }
    for (guint t = 0; t < terms->len; t++) {
        gboolean is_covered = FALSE;
        for (guint i = 0; i < family->len && !is_covered; i++)
            is_covered = jt_terms_imply(family->pdata[i], jt_terms_at(terms, t));
        g_autofree char *name = jt_describe_term(document, jt_terms_at(terms, t));
        if (!is_covered)
            return JT_REFUSE(error, _("No submodel holds the term %s."), name);
    }
    return TRUE;
}

static void report_family(JtResult *result, const GPtrArray *family, JtVarSet variables)
{
    JtPlot *plot =
        jt_plot_new(JT_PLOT_SUBGRAPHS, "submodels", _("Decomposable submodels"),
                    _("Algorithms 1 to 3 scale by each in turn. Together they hold every "
                      "term of the model."));
    JtFrame *frame = jt_frame_new("submodels", _("Terms of the submodels"));
    jt_frame_add_column(frame, "submodel", _("Submodel"), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "terms", _("Terms"), JT_COLUMN_TEXT);
    JT_FOR_EACH_MEMBER (v, variables)
        g_ptr_array_add(plot->labels, g_strdup(jt_document_variable(result->document, v)->name));
    for (guint i = 0; i < family->len; i++) {
        g_autofree char *formula = jt_formula_format(result->document, family->pdata[i]);
        jt_frame_append_number(frame, i + 1);
        jt_frame_append_text(frame, formula);
        g_autofree char *name = g_strdup_printf("%u", i + 1);
        JtPlotSeries *edges = i < MOST_DRAWN_SUBMODELS ? jt_plot_add_series(plot, name) : NULL;
        JT_FOR_EACH_MEMBER (v, edges != NULL ? variables : 0) {
            const JtVarSet earlier = jt_terms_neighbours(family->pdata[i], v) & jt_set_below(v);
            JT_FOR_EACH_MEMBER (w, earlier)
                jt_plot_series_add(edges, jt_set_size(variables & jt_set_below(w)),
                                   jt_set_size(variables & jt_set_below(v)));
        }
    }
    jt_result_add_plot(result, N_("Scaling"), plot);
    jt_result_add_frame(result, N_("Details"), frame);
}

static void report_race(JtResult *result, const JtSample *sample, const JtTerms *terms,
                        const JtScaling *chosen, const JtLoglinear *fit, GCancellable *cancellable)
{
    JtPlot *plot = jt_plot_new(JT_PLOT_LINES, "convergence", _("The four algorithms"),
                               _("The distance of each iterate from the fit. A step by a submodel "
                                 "adjusts several margins, and costs that much more."));
    plot->x = (JtPlotAxis){.title = g_strdup(_("Step")), .is_whole = TRUE};
    plot->y = (JtPlotAxis){.title = g_strdup(_("Σ |p − fit|")), .is_logarithmic = TRUE};
    JtFrame *frame = jt_frame_new("trace", _("Convergence"));
    jt_frame_add_column(frame, "algorithm", _("Algorithm"), JT_COLUMN_TEXT);
    jt_frame_add_column(frame, "step", _("Step"), JT_COLUMN_WHOLE);
    jt_frame_add_column(frame, "distance", _("Distance"), JT_COLUMN_NUMBER);
    g_autoptr(JtTable) goal = jt_table_conditional(fit->fitted, fit->fitted->variables, 0);
    JtScaling scaling = *chosen;
    for (guint algorithm = JT_ALGORITHM_IPS; algorithm <= JT_ALGORITHM_EXACT; algorithm++) {
        scaling.algorithm = algorithm;
        g_autoptr(JtScaler) scaler =
            jt_scaler_new(sample->counts, fit->face, terms, &scaling, cancellable);
        JtPlotSeries *series = jt_plot_add_series(plot, _(JT_ALGORITHMS[algorithm].label));
        const double most = fmin(MOST_TRACED_STEPS, MOST_TRACING_WORK / (double)goal->n_cells /
                                                        jt_scaler_cost(scaler));
        for (guint step = 0; !g_cancellable_is_cancelled(cancellable); step++) {
            const double distance = jt_table_distance(jt_scaler_table(scaler), goal);
            jt_plot_series_add(series, step, distance);
            jt_frame_append_text(frame, JT_ALGORITHMS[algorithm].name);
            jt_frame_append_number(frame, step);
            jt_frame_append_number(frame, distance);
            if (distance < 1e-9 || step >= most || jt_scaler_has_converged(scaler))
                break;
            jt_scaler_step(scaler);
        }
    }
    jt_result_add_plot(result, N_("Scaling"), plot);
    jt_result_add_frame(result, NULL, frame);
}

/* The first step from a uniform table is exact, so the one after a whole round shows more. */
static void report_step(JtResult *result, const JtSample *sample, const JtTerms *terms,
                        const JtScaling *chosen, const JtLoglinear *fit)
{
    const JtScaling scaling = {JT_ALGORITHM_EXACT, chosen->family, 0};
    g_autoptr(JtScaler) scaler = jt_scaler_new(sample->counts, fit->face, terms, &scaling, NULL);
    const guint before = scaling.family->len > 1 ? scaling.family->len : 0;
    for (guint step = 0; step < before; step++)
        jt_scaler_step(scaler);
    const double root = jt_scaler_root(scaler);
    if (!(jt_scaler_try(scaler, root).gain > 1e-20))
        return;
    const double best = jt_scaler_best_power(scaler);
    const double last = jt_scaler_last_power(scaler);
    if (isnan(best) || isnan(last))
        return;
    g_autofree char *title = g_strdup_printf(_("Step %u against α"), before + 1);
    g_autofree char *description =
        g_strdup_printf(_("The total returns to 1 at α₀ = %.3f, the power that Algorithm 3 takes. "
                          "The likelihood gains most at α₁ = %.3f, and loses beyond α₂ = %.3f. "
                          "Near the fit, α₁ tends to α₀, and α₂ to 2α₀."),
                        root, best, last);
    JtPlot *plot = jt_plot_new(JT_PLOT_LINES, "step", title, description);
    plot->x.title = g_strdup(_("Power α of the scaling factor"));
    plot->y.title = g_strdup(C_("amount", "Change"));
    plot->guide_label = g_strdup("");
    jt_plot_add_mark(plot, g_strdup("α₀"), root);
    jt_plot_add_mark(plot, g_strdup("α₁"), best);
    jt_plot_add_mark(plot, g_strdup("α₂"), last);
    JtPlotSeries *total = jt_plot_add_series(plot, _("Log of the total"));
    JtPlotSeries *gain = jt_plot_add_series(plot, _("Log-likelihood per case"));
    JtFrame *frame = jt_frame_new("step", title);
    jt_frame_add_column(frame, "alpha", "α", JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "log_total", total->name, JT_COLUMN_NUMBER);
    jt_frame_add_column(frame, "gain", gain->name, JT_COLUMN_NUMBER);
    for (guint i = 0; i < PROFILE_POINTS; i++) {
        const double alpha = fmax(root / 10, last / (PROFILE_POINTS - 2)) * i;
        const JtStepEffect effect = jt_scaler_try(scaler, alpha);
        jt_plot_series_add(total, alpha, effect.log_total);
        jt_plot_series_add(gain, alpha, effect.gain);
        jt_frame_append_number(frame, alpha);
        jt_frame_append_number(frame, effect.log_total);
        jt_frame_append_number(frame, effect.gain);
    }
    jt_result_add_plot(result, N_("Scaling"), plot);
    jt_result_add_frame(result, NULL, frame);
}

void jt_report_scaling(JtResult *result, const JtSample *sample, const JtTerms *terms,
                       const JtScaling *scaling, const JtLoglinear *fit, GCancellable *cancellable)
{
    /* A race of less than a few rounds would show nothing. */
    const double cells = (double)sample->counts->n_cells;
    if (fit->has_converged && 200 * cells * (scaling->family->len + 1) <= MOST_TRACING_WORK) {
        report_race(result, sample, terms, scaling, fit, cancellable);
        report_step(result, sample, terms, scaling, fit);
    }
    report_family(result, scaling->family, sample->counts->variables);
}
