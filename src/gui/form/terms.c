/* Building a log-linear model: by its graph, from presets, by ticking terms, or as a formula. */
#include "analysis/shared/formula.h"
#include "analysis/shared/named-counts.h"
#include "gui/form/form.h"
#include "gui/form/graph.h"
#include "gui/name-entry.h"
#include "gui/widgets.h"

enum {
    MOST_CHIPS = 45,
    MOST_SCORE_ROWS = 12,
};

typedef struct {
    JtForm *form;
    JtDocument *document;
    JtVarSet variables;
    JtTerms *terms;
    GtkLabel *problem;
} Builder;

static void free_builder(Builder *builder)
{
    jt_document_unref(builder->document);
    g_array_unref(builder->terms);
    g_free(builder);
}

/* Submodels belong to one model, so they return to automatic. */
static json_t *changes_for(const Builder *builder, const JtTerms *terms)
{
    return json_pack("{s:o, s:n}", "terms", jt_terms_to_json(builder->document, terms),
                     "submodels");
}

/* A term of scores alone lies within every other term of the same variables. */
static json_t *changes_switching(const Builder *builder, JtVarSet variables, gboolean *is_present)
{
    const JtTerm weakest = {.scored = variables};
    *is_present = jt_terms_imply(builder->terms, weakest);
    g_autoptr(JtTerms) terms = jt_terms_copy(builder->terms);
    if (*is_present)
        jt_terms_remove(terms, weakest);
    else
        jt_terms_add(terms, (JtTerm){.factors = variables});
    return changes_for(builder, terms);
}

static void on_edge_toggled(const Builder *builder, guint first, guint second)
{
    gboolean is_present = FALSE;
    jt_form_change(builder->form,
                   changes_switching(builder, jt_set_of(first) | jt_set_of(second), &is_present));
}

static void on_formula_typed(GtkWidget *entry, const char *text, const Builder *builder)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(JtTerms) terms =
        jt_formula_parse(builder->document, builder->variables, text, &error);
    /* What was typed stays, to be corrected. */
    jt_name_entry_set(JT_NAME_ENTRY(entry), text);
    jt_set_class(entry, "error", terms == NULL);
    gtk_label_set_text(builder->problem, terms == NULL ? error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(builder->problem), terms == NULL);
    if (terms != NULL)
        jt_form_change(builder->form, changes_for(builder, terms));
}

static void add_formula(Builder *builder)
{
    g_autofree char *formula = jt_formula_format(builder->document, builder->terms);
    GtkWidget *entry = jt_name_entry_new(jt_form_get_session(builder->form), _("Formula"), NULL);
    gtk_widget_remove_css_class(entry, "name");
    jt_set_tooltip(entry, _("The model as a formula. Type A*B + C, [AB][BC], .^2 for "
                            "all pairs, or scores(A) for a variable's scores."));
    jt_name_entry_set(JT_NAME_ENTRY(entry), formula);
    jt_set_focus_name(entry, "formula");
    g_signal_connect(entry, "committed", G_CALLBACK(on_formula_typed), builder);
    /* The entry commits as it loses the focus, so the builder lives as long as it does. */
    g_object_set_data_full(G_OBJECT(entry), "builder", builder, (GDestroyNotify)free_builder);
    jt_form_add_widget(builder->form, entry);
    builder->problem = GTK_LABEL(jt_paragraph_new("", "error caption"));
    gtk_widget_hide(GTK_WIDGET(builder->problem));
    jt_form_add_widget(builder->form, GTK_WIDGET(builder->problem));
}

/* Takes ownership of the terms, which are NULL if they would be too many. */
static void add_preset(const Builder *builder, GtkWidget *box, const char *label, const char *help,
                       JtTerms *preset)
{
    g_autoptr(JtTerms) terms = preset;
    if (terms == NULL)
        return;
    const gboolean is_current =
        jt_terms_are_within(terms, builder->terms) && jt_terms_are_within(builder->terms, terms);
    jt_set_tooltip(jt_form_add_chip(builder->form, box, label, is_current,
                                    is_current ? json_object() : changes_for(builder, terms)),
                   help);
}

static void add_presets(const Builder *builder)
{
    const guint n = jt_set_size(builder->variables);
    GtkWidget *box = jt_form_add_chips(builder->form, "preset");
    add_preset(builder, box, _("Independence"), _("No association at all"),
               jt_terms_new_uniform(builder->variables, 1));
    if (n > 2)
        add_preset(builder, box, _("All Pairs"),
                   _("Each pair is associated, in the same way at all levels of the others"),
                   jt_terms_new_uniform(builder->variables, 2));
    add_preset(builder, box, _("Saturated"), _("Every interaction, which fits any counts"),
               jt_terms_new_uniform(builder->variables, n));
    if (jt_terms_scored(builder->terms) == 0 && !jt_terms_are_graphical(builder->terms))
        add_preset(builder, box, _("Graphical"), _("Every interaction that this graph allows"),
                   jt_terms_cliques(builder->terms));
}

static void add_term_chip(const Builder *builder, GtkWidget *box, JtVarSet variables)
{
    gboolean is_present = FALSE;
    g_autofree char *label = jt_describe_term(builder->document, (JtTerm){.factors = variables});
    json_t *changes = changes_switching(builder, variables, &is_present);
    jt_form_add_chip(builder->form, box, label, is_present, changes);
}

static int compare_terms(gconstpointer first, gconstpointer second)
{
    const JtVarSet a = jt_term_variables(*(const JtTerm *)first);
    const JtVarSet b = jt_term_variables(*(const JtTerm *)second);
    if (jt_set_size(a) != jt_set_size(b))
        return (int)jt_set_size(a) - (int)jt_set_size(b);
    return a == b ? 0 : jt_set_has(a, jt_set_next(a ^ b, 0)) ? -1 : 1;
}

/* All pairs if they are few, and whatever else can be added or dropped in one step. */
static void add_term_chips(const Builder *builder)
{
    g_autoptr(JtTerms) pairs = jt_terms_new_uniform(builder->variables, 2);
    g_autoptr(GArray) offered = jt_terms_list_additions(builder->terms, builder->variables);
    for (guint i = 0; i < builder->terms->len; i++) {
        if (jt_set_size(jt_term_variables(jt_terms_at(builder->terms, i))) > 1)
            g_array_append_vals(offered, &g_array_index(builder->terms, JtTerm, i), 1);
    }
    if (pairs->len <= MOST_CHIPS)
        g_array_append_vals(offered, pairs->data, pairs->len);
    g_array_sort(offered, compare_terms);
    jt_form_add_heading(builder->form, _("Terms"),
                        _("A higher interaction is offered once all its parts are in."));
    GtkWidget *box = jt_form_add_chips(builder->form, "term");
    guint shown = 0;
    for (guint i = 0; i < offered->len && shown < MOST_CHIPS; i++) {
        const JtTerm *term = &g_array_index(offered, JtTerm, i);
        if (i > 0 && compare_terms(term - 1, term) == 0)
            continue;
        add_term_chip(builder, box, jt_term_variables(*term));
        shown++;
    }
    if (shown == MOST_CHIPS)
        jt_form_add_widget(
            builder->form,
            jt_paragraph_new(_("Type any further terms into the formula."), "dim-label caption"));
}

static void add_score_row(const Builder *builder, JtTerm term)
{
    const JtVarSet pair = jt_term_variables(term);
    const JtAxes axes = jt_axes_from_set(pair);
    const JtVarSet scorings[] = {0, pair, jt_set_of(axes.variables[1]),
                                 jt_set_of(axes.variables[0])};
    g_autoptr(json_t) changes = json_array();
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    guint selected = 0;
    for (guint i = 0; i < G_N_ELEMENTS(scorings); i++) {
        g_autoptr(JtTerms) terms = jt_terms_copy(builder->terms);
        jt_terms_remove(terms, (JtTerm){.scored = pair});
        jt_terms_add(terms, (JtTerm){pair & ~scorings[i], scorings[i]});
        json_array_append_new(changes, changes_for(builder, terms));
        g_ptr_array_add(
            labels,
            i == 0 ? g_strdup(_("No scores"))
            : i == 1
                ? g_strdup(_("Linear by linear"))
                : g_strdup_printf(
                      _("Linear in %s"),
                      jt_document_variable(builder->document, jt_set_next(scorings[i], 0))->name));
        selected = scorings[i] == term.scored ? i : selected;
    }
    g_ptr_array_add(labels, NULL);
    g_autofree char *title = jt_describe_term(builder->document, (JtTerm){.factors = pair});
    jt_form_add_options(builder->form, title, (const char *const *)labels->pdata, selected,
                        changes);
}

static void add_scores(const Builder *builder)
{
    const JtSpace space = jt_document_space(builder->document);
    JtVarSet last = 0;
    guint shown = 0;
    g_autoptr(GArray) sorted = jt_terms_copy(builder->terms);
    g_array_sort(sorted, compare_terms);
    for (guint i = 0; i < sorted->len && shown < MOST_SCORE_ROWS; i++) {
        const JtTerm term = jt_terms_at(sorted, i);
        const JtVarSet pair = jt_term_variables(term);
        if (jt_set_size(pair) != 2 || jt_space_size(&space, pair) <= 4 || pair == last)
            continue;
        if (shown++ == 0)
            jt_form_add_heading(
                builder->form, _("Ordered levels"),
                _("Scores describe an association with fewer parameters. Linear in "
                  "one variable gives row or column effects. Set them under Variables."));
        add_score_row(builder, term);
        last = pair;
    }
}

void jt_form_add_graph(JtForm *self, JtVarSet variables, const JtTerms *terms)
{
    Builder *builder = g_new(Builder, 1);
    *builder = (Builder){self, jt_document_ref(jt_run_document(jt_form_get_run(self))), variables,
                         jt_terms_copy(terms), NULL};
    const gboolean is_searched = jt_is_searched(jt_form_get_analysis(self));
    jt_form_add_heading(self, is_searched ? _("Model to start from") : _("Model"),
                        _("Click a line to add or remove an association."));
    GtkWidget *graph = jt_model_graph_new(builder->document, variables, terms);
    g_signal_connect_swapped(graph, "toggled", G_CALLBACK(on_edge_toggled), builder);
    jt_form_add_widget(self, graph);
    add_presets(builder);
    add_formula(builder);
    jt_form_add_widget(self, jt_paragraph_new(jt_describe_structure(terms), "dim-label caption"));
}

void jt_form_add_term_list(JtForm *self, JtVarSet variables, const JtTerms *terms)
{
    const Builder builder = {self, (JtDocument *)jt_run_document(jt_form_get_run(self)), variables,
                             (JtTerms *)terms, NULL};
    if (jt_set_size(variables) > 2)
        add_term_chips(&builder);
    add_scores(&builder);
}
