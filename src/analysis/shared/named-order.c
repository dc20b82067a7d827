#include "analysis/shared/named-order.h"

#include "analysis/settings.h"

static gboolean has_phases(const json_t *analysis)
{
    return jt_settings_find(jt_settings_of(analysis), "phases") != NULL;
}

gboolean jt_named_order_is_set(const json_t *analysis)
{
    return json_array_size(jt_setting_get(analysis, "cycle")) > 0 ||
           (has_phases(analysis) && jt_setting_get(analysis, "phases") != NULL);
}

JtGoal jt_named_order_goal(const json_t *analysis)
{
    return has_phases(analysis) ? JT_GOAL_JOINT : JT_GOAL_ONE_CYCLE;
}

static int find_table(const JtNamedModel *named, const char *name)
{
    guint table = 0;
    return g_ptr_array_find_with_equal_func(named->names, name, g_str_equal, &table) ? (int)table
                                                                                     : -1;
}

static gboolean refuse_form(GError **error)
{
    return JT_REFUSE(error, _("The setting “phases” must be a list of phases, each a list of names "
                              "of tables and numbers of earlier results."));
}

static gboolean read_phase(JtNamedModel *named, const json_t *phase, GError **error)
{
    JtAgenda *agenda = &named->agenda;
    const gsize n = json_array_size(phase);
    if (n == 0)
        return refuse_form(error);
    if (n > JT_MAX_MODEL_TABLES || agenda->length + n >= JT_MOST_AGENDA_ENTRIES)
        return JT_REFUSE(error, _("The setting “phases” is longer than any plan of these tables."));
    for (gsize i = 0; i < n; i++) {
        const json_t *entry = json_array_get(phase, i);
        const char *name = json_string_value(entry);
        const double number = json_number_value(entry);
        if (name != NULL && find_table(named, name) < 0)
            return JT_REFUSE(
                error, _("A phase names “%s”, which is not one of the model's tables."), name);
        if (name == NULL && !(number >= 1 && number == floor(number) &&
                              named->names->len + number <= JT_END_OF_PHASE))
            return refuse_form(error);
        agenda->entries[agenda->length++] =
            (guint8)(name != NULL ? find_table(named, name) : named->names->len + number - 1);
    }
    agenda->entries[agenda->length++] = JT_END_OF_PHASE;
    return TRUE;
}

gboolean jt_named_order_read(JtNamedModel *named, const json_t *analysis, GError **error)
{
    g_autoptr(GPtrArray) cycle = jt_setting_list_names(jt_setting_get(analysis, "cycle"));
    for (guint i = 0; i < cycle->len; i++) {
        const int table = find_table(named, cycle->pdata[i]);
        if (table < 0)
            return JT_REFUSE(error,
                             _("The cycle names “%s”, which is not one of the model's tables."),
                             (const char *)cycle->pdata[i]);
        named->cycle.tables[named->cycle.length++] = (guint8)table;
    }
    named->agenda = jt_agenda_of(&named->cycle);
    const json_t *phases = has_phases(analysis) ? jt_setting_get(analysis, "phases") : NULL;
    if (phases != NULL && !json_is_array(phases))
        return refuse_form(error);
    if (json_array_size(phases) > 0 && cycle->len > 0)
        return JT_REFUSE(error, _("The settings “cycle” and “phases” cannot both be given."));
    for (gsize p = 0; p < json_array_size(phases); p++) {
        if (!read_phase(named, json_array_get(phases, p), error))
            return FALSE;
    }
    return TRUE;
}

/* Why `after` may not follow `before`, which it must not be able to. */
static char *explain_step(const JtDocument *document, JtSignature before, JtSignature after)
{
    const gboolean needs_more = jt_cycle_check_step(before, after) == JT_RULE_A;
    g_autofree char *variables = jt_describe_variables(
        document, needs_more ? after.given & ~jt_signature_variables(before) : before.of);
    if (needs_more)
        return g_strdup_printf(_("It needs %s, which the step before leaves out (Rule A)."),
                               variables);
    return g_strdup_printf(_("It makes no use of %s, which the step before updates (Rule B)."),
                           variables);
}

static gboolean check_cycle(const JtNamedModel *named, GError **error)
{
    const JtOutline *outline = &named->model.outline;
    guint position = 0;
    if (jt_cycle_check(outline, &named->cycle, &position) == JT_RULE_KEPT)
        return TRUE;
    const guint previous = named->cycle.tables[position];
    const guint next = named->cycle.tables[(position + 1) % named->cycle.length];
    g_autofree char *reason =
        explain_step(named->document, outline->signatures[previous], outline->signatures[next]);
    return JT_REFUSE(error, _("In this cycle “%s” cannot follow “%s”. %s"),
                     (const char *)named->names->pdata[next],
                     (const char *)named->names->pdata[previous], reason);
}

gboolean jt_named_order_check(const JtNamedModel *named, GError **error)
{
    if (named->cycle.length > 0)
        return check_cycle(named, error);
    if (named->agenda.length == 0)
        return TRUE;
    guint n_taken = 0;
    g_autoptr(JtPlan) plan = jt_plan_begin(&named->model.outline, &named->agenda, &n_taken);
    guint number = 1;
    for (guint i = 0; i < n_taken; i++)
        number += named->agenda.entries[i] == JT_END_OF_PHASE ? 1 : 0;
    if (n_taken == named->agenda.length)
        return TRUE;
    return JT_REFUSE(error,
                     plan->joint >= 0
                         ? _("Phase %u of the chosen order comes after the joint is reached.")
                         : _("Phase %u of the chosen order is neither a permissible cycle nor a "
                             "product of tables that are still free."),
                     number);
}

static json_t *phase_to_json(const JtNamedModel *named, const JtOrder *phase)
{
    const guint n_tables = named->names->len;
    json_t *list = json_array();
    for (guint i = 0; i < phase->length; i++)
        json_array_append_new(list, phase->tables[i] < n_tables
                                        ? json_string(named->names->pdata[phase->tables[i]])
                                        : json_integer(phase->tables[i] - n_tables + 1));
    return list;
}

static gboolean is_cycle_of_tables(const JtOutline *outline, const JtOrder *phase)
{
    guint broken = 0;
    for (guint i = 0; i < phase->length; i++) {
        if (phase->tables[i] >= outline->n_tables)
            return FALSE;
    }
    return jt_cycle_check(outline, phase, &broken) == JT_RULE_KEPT;
}

json_t *jt_named_order_to_settings(const JtNamedModel *named, const JtAgenda *agenda)
{
    /* Without `tables`, a cycle would decide which tables make the model. */
    json_t *settings =
        json_pack("{s:o, s:n, s:n}", "tables", jt_named_model_names(named), "cycle", "phases");
    g_autoptr(json_t) phases = json_array();
    const JtOrder first = jt_agenda_phase(agenda, 0);
    guint position = 0;
    for (JtOrder phase = first; position + phase.length < agenda->length;
         phase = jt_agenda_phase(agenda, position)) {
        json_array_append_new(phases, phase_to_json(named, &phase));
        position += phase.length + 1;
    }
    if (json_array_size(phases) == 1 && is_cycle_of_tables(&named->model.outline, &first))
        json_object_set(settings, "cycle", json_array_get(phases, 0));
    else if (json_array_size(phases) > 0)
        json_object_set(settings, "phases", phases);
    return settings;
}

static guint find_last_use(const JtPlan *plan, guint piece)
{
    guint last = 0;
    for (guint p = 0; p < plan->phases->len; p++) {
        for (guint i = 0; i < jt_plan_phase(plan, p)->n_inputs; i++)
            last = jt_plan_phase(plan, p)->inputs[i] == piece ? p : last;
    }
    return last;
}

char *jt_named_order_explain_move(const JtNamedModel *named, const JtSketch *sketch, guint piece,
                                  JtMove move)
{
    const JtOrder *draft = &sketch->draft;
    const JtPlan *plan = sketch->plan;
    g_autofree char *first = jt_named_model_piece(named, plan, draft->tables[0]);
    switch (move) {
    case JT_MOVE_BEGINS:
        return g_strdup(plan->phases->len > 0 ? _("May begin the next phase")
                                              : _("May come first"));
    case JT_MOVE_FOLLOWS:
        return g_strdup(_("May come next"));
    case JT_MOVE_MULTIPLIES:
        return g_strdup_printf(_("May be multiplied by “%s”"), first);
    case JT_MOVE_CLOSES:
        return g_strdup(_("The cycle may return here"));
    case JT_MOVE_PLACED:
        return g_strdup(_("Placed"));
    case JT_MOVE_SPENT:
        return g_strdup_printf(_("Used in phase %u"), find_last_use(plan, piece) + 1);
    case JT_MOVE_CANNOT_LEAD:
        return g_strdup(_("It cannot begin: no cycle leads back to it, and no table builds on it "
                          "alone."));
    case JT_MOVE_BREAKS_RULE:
        return explain_step(named->document,
                            jt_plan_piece(plan, draft->tables[draft->length - 1])->signature,
                            jt_plan_piece(plan, piece)->signature);
    case JT_MOVE_NO_RETURN:
        return g_strdup_printf(_("After it, nothing would lead back to “%s”."), first);
    case JT_MOVE_LEAVES_OUT:
        break;
    }
    return g_strdup(_("After it, no cycle would take in every table, as a sampler needs."));
}
