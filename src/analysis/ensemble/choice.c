#include "analysis/ensemble/choice.h"

#include "base/number.h"
#include "document/sheet-ranges.h"
#include "ensemble/programme.h"
#include "ensemble/soundness.h"

typedef struct {
    JtEnsembleReport *report;
    const JtModel *model;
    JtEnsemble *ensemble;
    GPtrArray *names;
    GPtrArray *labels;
    JtReference reference;
    GCancellable *cancellable;
} Chooser;

static void clear_chooser(Chooser *chooser)
{
    jt_reference_clear(&chooser->reference);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Chooser, clear_chooser)

static gboolean find_preferred(JtEnsembleReport *report, GError **error)
{
    static const JtMethodKind preferred[] = {JT_METHOD_OPTIMUM, JT_METHOD_MIXTURE,
                                             JT_METHOD_RANDOM_SCAN};
    for (gsize i = 0; i < G_N_ELEMENTS(preferred); i++) {
        const int position =
            jt_ensemble_find(report->ensemble, preferred[i], report->divergences.items[0]);
        report->chosen = (guint)position;
        if (position >= 0)
            return TRUE;
    }
    return JT_REFUSE(
        error,
        _("No method applies: the tables have no cycle, and the joint has more than %d cells."),
        JT_OPTIMUM_MOST_CELLS);
}

static gboolean refuse_name(const char *name, GError **error)
{
    return JT_REFUSE(
        error, _("There is no method “%s” for this model and these divergences. Choose another."),
        name);
}

static void choose_reference(const Chooser *chooser)
{
    chooser->report->chosen =
        jt_ensemble_add_reference(chooser->ensemble, chooser->model, chooser->reference.joint);
    g_ptr_array_add(chooser->names, jt_name_method(JT_METHOD_REFERENCE, 0));
    g_ptr_array_add(chooser->labels, jt_label_method(JT_METHOD_REFERENCE, 0, 0));
}

/* The model's tables, with the structural zeros of those that were typed. */
static JtRanges *read_ranges(const JtNamedModel *named)
{
    const JtModel *model = &named->model;
    JtRanges *ranges = jt_ranges_new();
    for (guint j = 0; j < named->names->len; j++) {
        const int position = jt_document_find_sheet(named->document, named->names->pdata[j]);
        g_auto(JtSheetRanges) typed = {0};
        g_autofree char *note = NULL;
        if (position >= 0)
            jt_sheet_to_ranges(named->document, jt_document_sheet(named->document, (guint)position),
                               JT_CELLS_AS_TYPED, &typed, &note, NULL);
        jt_ranges_add(
            ranges, (JtSignature){model->outline.signatures[j].of, jt_model_typed_given(model, j)},
            model->tables[j], model->tables[j], typed.is_impossible);
    }
    return ranges;
}

static JtReference find_reference(const JtEnsembleReport *report, GCancellable *cancellable)
{
    const JtReference reference = jt_reference_find(report->ensemble);
    /* A larger model is past the size of a repair. */
    if (reference.joint != NULL ||
        jt_model_count_table_cells(&report->named->model) > JT_PROGRAMME_MOST_TABLE_CELLS)
        return reference;
    g_autoptr(JtRanges) ranges = read_ranges(report->named);
    /* Ranges are read as written, which can give their joint another Δ than neighbours have. */
    return ranges->outline.delta == report->named->model.outline.delta
               ? jt_reference_of_ranges(ranges, cancellable)
               : reference;
}

static void describe_reference(const Chooser *chooser)
{
    if (chooser->reference.method < 0) {
        g_autofree char *change = jt_number_format(chooser->reference.change, 3);
        jt_result_say(chooser->report->result, JT_MESSAGE_NOTE,
                      _("The reference is the joint of greatest entropy among those within %s of "
                        "every cell of the tables."),
                      change);
        return;
    }
    jt_result_say(chooser->report->result, JT_MESSAGE_NOTE,
                  _("The reference is the joint of “%s”."),
                  (const char *)chooser->labels->pdata[chooser->reference.method]);
}

static int find_sound(const Chooser *chooser)
{
    return jt_ensemble_find_sound(chooser->ensemble, chooser->model, &chooser->reference,
                                  chooser->report->divergences.items[0], chooser->cancellable);
}

/* Replaces an unsound default, or warns about an unsound method that was asked for. */
static void check_soundness(const Chooser *chooser, gboolean was_asked_for)
{
    JtEnsembleReport *report = chooser->report;
    const JtStarvation starvation =
        jt_starvation_measure(chooser->model, chooser->reference.joint,
                              jt_ensemble_method(chooser->ensemble, report->chosen)->joint);
    if (!starvation.is_unsound)
        return;
    const char *unsound = chooser->labels->pdata[report->chosen];
    const char *table = report->named->names->pdata[starvation.table];
    g_autofree char *percent = jt_number_format(100 * starvation.share, 3);
    const int sound = find_sound(chooser);
    g_autofree char *better = sound >= 0 ? g_strdup(chooser->labels->pdata[sound])
                                         : jt_label_method(JT_METHOD_REFERENCE, 0, 0);
    if (was_asked_for) {
        jt_result_say(report->result, JT_MESSAGE_WARNING,
                      _("This joint is unsound: rows of “%s” that hold %s%% of the reference get "
                        "under a hundredth of that. The joint of “%s” is sound."),
                      table, percent, better);
    } else {
        jt_result_say(
            report->result, JT_MESSAGE_NOTE,
            _("The joint of “%s” was passed over as unsound: rows of “%s” that hold %s%% "
              "of the reference get under a hundredth of that, which the error does not "
              "punish. Of the sound joints compared, that of “%s” has the least %s error."),
            unsound, table, percent, better, JT_DIVERGENCES[report->divergences.items[0]].name);
        if (sound >= 0)
            report->chosen = (guint)sound;
        else
            choose_reference(chooser);
    }
    describe_reference(chooser);
}

/* Without a reference, a row is only seen to be neglected when next to nothing is left of it. */
static void check_rows(const JtEnsembleReport *report)
{
    const JtModel *model = &report->named->model;
    const JtTable *joint = jt_ensemble_method(report->ensemble, report->chosen)->joint;
    for (guint j = 0; j < model->outline.n_tables; j++) {
        g_autoptr(JtTable) mass = jt_table_margin(joint, jt_model_typed_given(model, j));
        g_autoptr(JtTable) defined = jt_table_margin(model->tables[j], mass->variables);
        for (gsize row = 0; row < mass->n_cells; row++) {
            if (defined->cells[row] <= 0 || mass->cells[row] * (double)mass->n_cells >= 1e-6)
                continue;
            jt_result_say(report->result, JT_MESSAGE_WARNING,
                          _("This joint makes rows of “%s” all but impossible, and no reference "
                            "was found to tell whether that is sound."),
                          (const char *)report->named->names->pdata[j]);
            return;
        }
    }
}

gboolean jt_choose_method(JtEnsembleReport *report, JtEnsemble *ensemble, GPtrArray *names,
                          GPtrArray *labels, const char *name, GCancellable *cancellable,
                          GError **error)
{
    g_autofree char *reference_name = jt_name_method(JT_METHOD_REFERENCE, 0);
    const gboolean wants_reference = g_strcmp0(name, reference_name) == 0;
    if (name == NULL && !find_preferred(report, error))
        return FALSE;
    if (name != NULL && !wants_reference &&
        !g_ptr_array_find_with_equal_func(names, name, g_str_equal, &report->chosen))
        return refuse_name(name, error);
    /* Where the tables fit, no method gains by starving a row. */
    if (!wants_reference && report->synthesis->is_compatible == JT_ANSWER_YES)
        return TRUE;

    g_auto(Chooser) chooser = {.report = report,
                               .model = &report->named->model,
                               .ensemble = ensemble,
                               .names = names,
                               .labels = labels,
                               .reference = find_reference(report, cancellable),
                               .cancellable = cancellable};
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;
    if (wants_reference && chooser.reference.joint == NULL)
        return refuse_name(name, error);
    if (wants_reference) {
        choose_reference(&chooser);
        describe_reference(&chooser);
    } else if (chooser.reference.joint != NULL) {
        check_soundness(&chooser, name != NULL);
    } else {
        check_rows(report);
    }
    return TRUE;
}
