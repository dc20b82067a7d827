#include "gui/form/form.h"

#include "analysis/synthesis/synthesis.h"
#include "gui/form/cycle-builder.h"
#include "gui/result/plot-view.h"

static void pick_start(JtForm *form, const char *key, const char *name)
{
    json_t *changes = jt_form_drop_from_model(form, name);
    json_object_set_new(changes, key, name != NULL ? json_string(name) : json_null());
    jt_form_change(form, changes);
}

static void toggle_other_start(JtForm *form, const char *key, const char *name)
{
    json_t *changes = jt_form_drop_from_model(form, name);
    json_object_set_new(
        changes, key, jt_form_toggle_name(json_object_get(jt_form_get_analysis(form), key), name));
    jt_form_change(form, changes);
}

static void add_starts(JtForm *form, const JtNamedModel *named)
{
    const json_t *analysis = jt_form_get_analysis(form);
    const char *own = json_string_value(json_object_get(analysis, "start"));
    const json_t *others = json_object_get(analysis, "other_starts");
    g_autoptr(GPtrArray) names = jt_form_list_tables(form);
    /* Only what is given no more than the joint makes sense as a start. */
    for (guint i = names->len; i-- > 0;) {
        JtShape shape = {0};
        jt_run_shape(jt_form_get_run(form), names->pdata[i], &shape, NULL);
        const gboolean is_used = g_strcmp0(names->pdata[i], own) == 0 ||
                                 jt_json_find_string(others, names->pdata[i]) >= 0;
        if (!is_used && !jt_set_is_within(shape.signature.given, named->model.outline.delta))
            g_ptr_array_remove_index(names, i);
    }

    jt_form_add_heading(
        form, _("Start"),
        _("It matters only where the tables leave something open: the shares of separate regions, "
          "or a higher interaction. Any table that is given nothing can serve."));
    jt_form_add_table_choice(
        form, &(JtFormChoice){.key = "start", .title = _("Start from"), .pick = pick_start}, names,
        _("Uniform"));
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        g_autofree char *title = g_strdup_printf(_("Compare with “%s”"), name);
        const gboolean is_checked = jt_json_find_string(others, name) >= 0;
        if (is_checked ||
            (g_strcmp0(name, own) != 0 && jt_document_find_sheet(named->document, name) >= 0))
            jt_form_add_check(form, "other_starts", name, title, NULL, is_checked,
                              toggle_other_start);
    }
    jt_form_add_whole(form, &JT_RANDOM_STARTS_SETTING, _("Random starts"),
                      _("Overlaid in the plots"));
    jt_form_add_seed(form);
}

void jt_form_fill_synthesis(JtForm *form)
{
    g_auto(JtNamedModel) named = {0};
    if (jt_named_model_read(&named, jt_form_get_run(form), jt_form_get_analysis(form), NULL)) {
        jt_form_add_order(form, &named);
        g_autoptr(JtPlot) graph = jt_named_model_graph(&named, jt_form_get_run(form));
        GtkWidget *view = jt_plot_view_new(jt_form_get_session(form), graph);
        gtk_widget_add_css_class(view, "section");
        jt_form_add_widget(form, view);
    }
    jt_form_add_model(form, &named);
    add_starts(form, &named);
}
