#include "gui/board/ordering.h"

#include "analysis/settings.h"
#include "analysis/shared/named-ranges.h"
#include "document/edit.h"

static gboolean shows_order(const JtKind *kind, const json_t *analysis)
{
    const JtSetting *cycle = jt_settings_find(kind->settings, "cycle");
    return cycle != NULL && jt_setting_is_shown(cycle, kind->settings, analysis);
}

static void append_agenda(GString *key, const JtAgenda *agenda)
{
    for (guint i = 0; agenda != NULL && i < agenda->length; i++)
        g_string_append_printf(key, "%u ", agenda->entries[i]);
    g_string_append(key, agenda != NULL ? "\n" : "none\n");
}

static char *make_key(const JtOrdering *self, const JtAgenda *sketched)
{
    const JtNamedModel *named = &self->named;
    const JtOutline *outline = &named->model.outline;
    GString *key = g_string_new(self->problem);
    g_string_append_printf(key, "\n%d %d %s\n", self->has_order,
                           jt_named_order_is_set(self->analysis),
                           jt_analysis_kind_name(self->analysis));
    for (guint j = 0; j < outline->n_tables; j++) {
        g_autofree char *signature = jt_describe_signature(named->document, outline->signatures[j]);
        g_string_append_printf(key, "%s\n%s\n", (const char *)named->names->pdata[j], signature);
    }
    append_agenda(key, &named->agenda);
    append_agenda(key, sketched);
    return g_string_free(key, FALSE);
}

/* A sampler has no use for phases. */
static JtPlan *find_plan(const JtOrdering *self)
{
    const JtOutline *outline = &self->named.model.outline;
    JtOrder cycle = self->named.cycle;
    if (jt_named_order_goal(self->analysis) == JT_GOAL_JOINT)
        return jt_plan_follow(outline, &self->named.agenda);
    return cycle.length == outline->n_tables ||
                   (cycle.length == 0 && jt_cycle_complete(outline, &cycle) == JT_ANSWER_YES)
               ? jt_plan_new(outline, &cycle)
               : NULL;
}

static void number_table(JtOrdering *self, guint piece, guint *n)
{
    if (piece < self->named.model.outline.n_tables && self->steps[piece] == 0)
        self->steps[piece] = ++*n;
}

static void number_steps(JtOrdering *self)
{
    const JtPlan *plan = self->is_building ? self->sketch.plan : self->plan;
    guint n = 0;
    for (guint p = 0; plan != NULL && p < plan->phases->len; p++) {
        for (guint i = 0; i < jt_plan_phase(plan, p)->n_inputs; i++)
            number_table(self, jt_plan_phase(plan, p)->inputs[i], &n);
    }
    for (guint i = 0; i < self->sketch.draft.length; i++)
        number_table(self, self->sketch.draft.tables[i], &n);
}

static void find_order(JtOrdering *self, const JtAgenda *sketched, JtOrdering *earlier)
{
    const JtOutline *outline = &self->named.model.outline;
    const JtGoal goal = jt_named_order_goal(self->analysis);
    if (earlier != NULL && g_strcmp0(earlier->key, self->key) == 0) {
        self->plan = g_steal_pointer(&earlier->plan);
        self->can_build = earlier->can_build;
    } else {
        g_auto(JtSketch) empty = {0};
        jt_sketch_init(&empty, outline, goal, &(JtAgenda){0});
        self->can_build = !jt_sketch_is_finished(&empty);
        self->plan = self->problem == NULL && sketched == NULL ? find_plan(self) : NULL;
    }
    self->is_building = sketched != NULL;
    if (self->is_building)
        jt_sketch_init(&self->sketch, outline, goal, sketched);
    number_steps(self);
}

JtOrdering *jt_ordering_new(JtSession *session, JtOrdering *earlier)
{
    JtOrdering *self = g_new0(JtOrdering, 1);
    const JtDocument *document = jt_session_get_document(session);
    const int shown = jt_session_get_analysis(session);
    const json_t *analysis = shown >= 0 ? jt_document_analysis(document, (guint)shown) : NULL;
    const JtKind *kind = analysis != NULL ? jt_kind_of(analysis) : NULL;
    if (kind == NULL || kind->reads_every_table == NULL)
        return self;
    self->run = jt_run_new(document, NULL);
    self->analysis = analysis;
    g_autoptr(GError) error = NULL;
    const gboolean is_read = jt_named_model_read(&self->named, self->run, analysis, &error);
    const gboolean is_set = jt_named_order_is_set(analysis);
    if (is_read)
        jt_named_order_check(&self->named, &error);
    self->problem = error != NULL && is_set ? g_strdup(error->message) : NULL;
    self->has_order =
        shows_order(kind, analysis) && (is_set || (is_read && self->named.names->len > 1 &&
                                                   !jt_named_model_is_partial(&self->named)));
    self->key = make_key(self, jt_session_get_sketch(session));
    if (self->has_order && is_read)
        find_order(self, jt_session_get_sketch(session), earlier);
    return self;
}

void jt_ordering_free(JtOrdering *self)
{
    jt_sketch_clear(&self->sketch);
    jt_named_model_clear(&self->named);
    g_clear_pointer(&self->plan, jt_plan_free);
    g_clear_pointer(&self->run, jt_run_free);
    g_free(self->problem);
    g_free(self->key);
    g_free(self);
}

void jt_ordering_store(JtSession *session, const JtAgenda *agenda)
{
    jt_session_flush(session);
    g_autoptr(JtOrdering) self = jt_ordering_new(session, NULL);
    if (self->analysis == NULL)
        return;
    g_autoptr(json_t) settings = jt_named_order_to_settings(&self->named, agenda);
    g_autoptr(JtDocument) draft = jt_session_draft(session);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (settings, key, value)
        jt_edit_set_setting(draft, (guint)jt_session_get_analysis(session), key,
                            json_is_null(value) ? NULL : json_incref(value));
    jt_session_commit(session, draft, _("Change Order of Updates"), NULL);
}

static void keep(JtSession *session, const JtSketch *sketch, const char *label)
{
    if (jt_sketch_is_finished(sketch))
        jt_ordering_store(session, &sketch->agenda);
    else
        jt_session_sketch(session, &sketch->agenda, label);
}

void jt_ordering_place(JtSession *session, guint piece)
{
    g_autoptr(JtOrdering) self = jt_ordering_new(session, NULL);
    if (!self->is_building || piece >= self->sketch.plan->pieces->len ||
        !jt_move_is_allowed(jt_sketch_judge(&self->sketch, piece)))
        return;
    jt_sketch_place(&self->sketch, piece);
    keep(session, &self->sketch, _("Place Card"));
}

void jt_ordering_end_phase(JtSession *session)
{
    g_autoptr(JtOrdering) self = jt_ordering_new(session, NULL);
    JtPhaseKind kind = JT_PHASE_CYCLE;
    if (!self->is_building || !jt_sketch_can_end_phase(&self->sketch, &kind))
        return;
    jt_sketch_end_phase(&self->sketch);
    keep(session, &self->sketch, _("End Phase"));
}
