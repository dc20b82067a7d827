/* Fills a form from the table of its kind's settings. */
#include "gui/form/order.h"
#include "gui/form/parts.h"

static const struct {
    const JtKind *kind;
    const JtFormPart *parts;
} SPECIAL[] = {
    {&JT_SYNTHESIS_KIND, JT_SYNTHESIS_PARTS},   {&JT_ENSEMBLE_KIND, JT_ENSEMBLE_PARTS},
    {&JT_STUDY_KIND, JT_STUDY_PARTS},           {&JT_LOGLINEAR_KIND, JT_LOGLINEAR_PARTS},
    {&JT_COMPARE_KIND, JT_COMPARE_PARTS},       {&JT_CONDITIONAL_KIND, JT_CONDITIONAL_PARTS},
    {&JT_RELATIONAL_KIND, JT_RELATIONAL_PARTS},
};

static gboolean is_offered(JtForm *form, const JtSetting *setting, const char *name)
{
    JtRun *run = jt_form_get_run(form);
    JtShape shape = {0};
    jt_run_shape(run, name, &shape, NULL);
    if (setting->offer == JT_OFFER_TYPED_COUNTS)
        return shape.kind == JT_SHEET_COUNTS &&
               jt_document_find_sheet(jt_run_document(run), name) >= 0;
    if (setting->offer == JT_OFFER_MARGINS)
        return (shape.kind == JT_SHEET_COUNTS || shape.signature.given == 0) &&
               g_strcmp0(name, jt_analysis_cells_source(jt_form_get_analysis(form))) != 0;
    return TRUE;
}

/* An optional table that there is nothing to choose for gets no row. */
static void add_table(JtForm *form, const JtSetting *setting)
{
    g_autoptr(GPtrArray) names = jt_form_list_tables(form);
    for (guint i = names->len; i-- > 0;) {
        if (!is_offered(form, setting, names->pdata[i]))
            g_ptr_array_remove_index(names, i);
    }
    if (names->len > 0 || setting->missing != NULL || jt_form_get_value(form, setting) != NULL)
        jt_form_add_name_choice(form, setting, names, NULL);
}

static void add_tables(JtForm *form, const JtSetting *setting)
{
    JtRun *run = jt_form_get_run(form);
    const json_t *chosen = jt_form_get_value(form, setting);
    g_autoptr(GPtrArray) names = jt_form_list_tables(form);
    jt_form_add_title(form, setting);
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        const gboolean is_checked = jt_json_find_string(chosen, name) >= 0;
        JtShape shape = {0};
        jt_run_shape(run, name, &shape, NULL);
        g_autofree char *variables =
            jt_describe_variables(jt_run_document(run), jt_signature_variables(shape.signature));
        if (is_checked || is_offered(form, setting, name))
            jt_form_add_check(form, setting->key, name, name, variables, is_checked,
                              jt_form_toggle_listed);
    }
}

/* Those of the table that the analysis yields, or else of its counts. */
static JtVarSet find_variables(JtForm *form)
{
    JtShape shape;
    return jt_run_shape(jt_form_get_run(form), jt_analysis_name(jt_form_get_analysis(form)), &shape,
                        NULL)
               ? jt_signature_variables(shape.signature)
               : jt_form_get_variables(form);
}

static void add_variables(JtForm *form, const JtSetting *setting)
{
    const JtDocument *document = jt_run_document(jt_form_get_run(form));
    const json_t *chosen = jt_form_get_value(form, setting);
    const gboolean is_full = setting->most > 0 && (double)json_array_size(chosen) >= setting->most;
    const JtVarSet variables = find_variables(form);
    jt_form_add_title(form, setting);
    GtkWidget *box = jt_form_add_chips(form, setting->key);
    if (setting->none != NULL)
        jt_form_add_chip(form, box, _(setting->none), json_array_size(chosen) == 0,
                         json_pack("{s:n}", setting->key));
    JT_FOR_EACH_MEMBER (v, variables) {
        const char *name = jt_document_variable(document, v)->name;
        const gboolean is_on = jt_json_find_string(chosen, name) >= 0;
        gtk_widget_set_sensitive(
            jt_form_add_chip(form, box, name, is_on,
                             json_pack("{s:o}", setting->key, jt_form_toggle_name(chosen, name))),
            is_on || !is_full);
    }
}

static void add_terms(JtForm *form)
{
    const JtVarSet variables = jt_form_get_variables(form);
    g_autoptr(JtTerms) terms = jt_form_read_terms(form);
    jt_form_add_graph(form, variables, terms);
    jt_form_add_term_list(form, variables, terms);
}

void jt_form_add_setting(JtForm *form, const JtSetting *setting)
{
    switch (setting->type) {
    case JT_SETTING_FLAG:
        jt_form_add_flag(form, setting);
        break;
    case JT_SETTING_WHOLE:
    case JT_SETTING_REAL:
        (setting->slider.to > setting->slider.from ? jt_form_add_slider
                                                   : jt_form_add_number)(form, setting);
        break;
    case JT_SETTING_CHOICE:
        jt_form_add_choice(form, setting, NULL);
        break;
    case JT_SETTING_TABLE:
        (setting->offer == JT_OFFER_COUNTS ? jt_form_add_counts : add_table)(form, setting);
        break;
    case JT_SETTING_TABLES:
        (setting->offer == JT_OFFER_PROBABILITIES ? jt_form_add_model : add_tables)(form, setting);
        break;
    case JT_SETTING_ORDER:
        jt_form_add_order(form);
        break;
    case JT_SETTING_TABLE_WEIGHTS:
        jt_form_add_scan_weights(form, setting);
        break;
    case JT_SETTING_VARIABLES:
        add_variables(form, setting);
        break;
    case JT_SETTING_TERMS:
        add_terms(form);
        break;
    case JT_SETTING_CELLS:
        jt_form_add_cell_setting(form, setting);
        break;
    case JT_SETTING_QUERIES:
        jt_form_add_questions(form, setting);
        break;
    default:
        g_critical("The setting %s needs a JtFormPart", setting->key);
    }
}

/* For a NULL key, the entry that ends the list. */
static const JtFormPart *find_part(const JtKind *kind, const char *key)
{
    for (gsize i = 0; i < G_N_ELEMENTS(SPECIAL); i++) {
        for (const JtFormPart *part = SPECIAL[i].parts; SPECIAL[i].kind == kind; part++) {
            if (g_strcmp0(part->key, key) == 0)
                return part;
            if (part->key == NULL)
                break;
        }
    }
    return NULL;
}

static void add_heading(JtForm *form, const JtSetting *setting)
{
    const char *help = setting->heading_help;
    if (help == NULL && setting->type == JT_SETTING_CHOICE)
        help = setting->choices[jt_setting_choice(setting, jt_form_get_analysis(form))].help;
    jt_form_add_heading(form, _(setting->heading), help != NULL ? _(help) : NULL);
}

static gboolean has_row(JtForm *form, const JtKind *kind, const JtSetting *setting)
{
    return jt_setting_is_shown(setting, kind->settings, jt_form_get_analysis(form)) &&
           !(kind == &JT_SYNTHESIS_KIND && jt_synthesis_form_omits(form, setting));
}

static void add_part(JtForm *form, const JtKind *kind, const JtSetting *setting)
{
    if (setting->heading != NULL)
        add_heading(form, setting);
    const JtFormPart *part = find_part(kind, setting->key);
    (part != NULL ? part->add : jt_form_add_setting)(form, setting);
}

static void add_advanced(JtForm *form, const JtKind *kind)
{
    g_autoptr(GPtrArray) settings = g_ptr_array_new();
    gboolean is_used = FALSE;
    gboolean is_wrong = FALSE;
    JT_FOR_EACH_SETTING (setting, kind->settings) {
        if (!setting->is_advanced || !has_row(form, kind, setting))
            continue;
        g_ptr_array_add(settings, (JtSetting *)setting);
        is_used |= jt_form_get_value(form, setting) != NULL;
        is_wrong |= !jt_setting_check(setting, jt_form_get_analysis(form), NULL);
    }
    if (settings->len > 0)
        jt_form_begin_advanced(form, is_used, is_wrong);
    for (guint i = 0; i < settings->len; i++)
        add_part(form, kind, settings->pdata[i]);
}

void jt_form_fill(JtForm *form, const JtKind *kind)
{
    JT_FOR_EACH_SETTING (setting, kind->settings) {
        if (setting->is_advanced || !has_row(form, kind, setting))
            continue;
        add_part(form, kind, setting);
        /* Nothing else can be chosen before the counts are. */
        if (setting->offer == JT_OFFER_COUNTS && jt_form_get_variables(form) == 0)
            return;
    }
    const JtFormPart *last = find_part(kind, NULL);
    if (last != NULL && last->add != NULL)
        last->add(form, NULL);
    add_advanced(form, kind);
}
