#include "analysis/bayes/bayes.h"

#include "gui/form/bayes/slider.h"
#include "gui/form/cell-grid.h"
#include "gui/widgets.h"

static void add_priors(JtForm *form)
{
    jt_form_add_heading(form, _("Prior"), NULL);
    jt_form_add_slider(form,
                       &(JtFormSlider){.setting = &JT_XI_SETTING,
                                       .title = _("ξ, the chance that a cell is impossible"),
                                       .help = _("At 0 the analysis is the conventional one."),
                                       .to = 0.95});
    jt_form_add_slider(
        form, &(JtFormSlider){.setting = &JT_PSEUDO_COUNT_SETTING,
                              .title = _("α, the pseudo-count of each cell"),
                              .help = _("1 gives the uniform prior, and 0.5 gives Jeffreys's."),
                              .from = 0.1,
                              .to = 10,
                              .is_logarithmic = TRUE});
    jt_form_add_slider(
        form, &(JtFormSlider){.setting = &JT_MODEL_PRIOR_SETTING,
                              .title = _("Prior probability of the model"),
                              .help = _("The saturated model has the rest. The Bayes factor does "
                                        "not depend on this."),
                              .from = 0.01,
                              .to = 0.99});
}

/* A list that says nothing is left out of the document. */
static json_t *store_cells(const char *key, json_t *values)
{
    g_autoptr(json_t) list = values;
    gboolean is_used = FALSE;
    for (gsize i = 0; i < json_array_size(list); i++)
        is_used |= json_number_value(json_array_get(list, i)) != 0;
    return json_pack("{s:O?}", key, is_used ? list : NULL);
}

static json_t *store_alpha(JtForm *form, json_t *values, guint tag)
{
    return store_cells("cell_alpha", values);
}

static json_t *store_marks(JtForm *form, json_t *values, guint tag)
{
    return store_cells("possible", values);
}

static void on_mark(JtGrid *grid)
{
    jt_cell_grid_fill(grid, 1);
}

static void on_unmark(JtGrid *grid)
{
    jt_cell_grid_fill(grid, 0);
}

static void add_grid_button(GtkWidget *box, JtGrid *grid, const char *label, GCallback handler)
{
    GtkWidget *button = jt_append(box, gtk_button_new_with_label(label));
    gtk_widget_add_css_class(button, "small");
    jt_set_focus_name(button, "possible-%s", label);
    g_signal_connect_object(button, "clicked", handler, grid, G_CONNECT_SWAPPED);
}

static void add_cells(JtForm *form)
{
    const json_t *analysis = jt_form_get_analysis(form);
    jt_form_add_heading(form, _("Certainly possible cells"),
                        _("A cell with 1 is known to be possible, so no instance lacks it."));
    JtGrid *grid =
        jt_form_add_cell_grid(form, &(JtCellGrid){.name = "possible",
                                                  .label = _("Certainly possible cells"),
                                                  .values = jt_setting_get(analysis, "possible"),
                                                  .most = 1,
                                                  .store = store_marks});
    if (grid == NULL)
        return;
    GtkWidget *buttons = jt_form_add_chips(form, "marks");
    add_grid_button(buttons, grid, _("Mark Selected"), G_CALLBACK(on_mark));
    add_grid_button(buttons, grid, _("Unmark"), G_CALLBACK(on_unmark));
    jt_form_add_heading(form, _("α cell by cell"), _("A blank cell has the slider's α."));
    jt_form_add_cell_grid(form, &(JtCellGrid){.name = "cell-alpha",
                                              .label = _("α cell by cell"),
                                              .values = jt_setting_get(analysis, "cell_alpha"),
                                              .blank = NAN,
                                              .least = JT_PSEUDO_COUNT_SETTING.least,
                                              .most = JT_PSEUDO_COUNT_SETTING.most,
                                              .store = store_alpha});
}

void jt_form_fill_bayes(JtForm *form)
{
    const JtVarSet variables = jt_form_add_counts(form);
    if (variables == 0)
        return;
    g_autoptr(JtTerms) terms = jt_form_read_terms(form, variables);
    add_priors(form);
    jt_form_add_graph(form, variables, terms);
    jt_form_add_term_list(form, variables, terms);
    add_cells(form);
    jt_form_add_heading(form, _("Sampling"), _("Used only where there is no closed form."));
    jt_form_add_seed(form);
}
