#include "analysis/shared/scan-name.h"

#include <string.h>

/* Names that begin one another, such as "a", "a a" and "a a a", can be split in very many ways. */
enum {
    MOST_TRIES = 100000
};

static const char BETWEEN_PHASES[] = " /";

char *jt_name_scan(const JtNamedModel *named, const JtPlan *plan, const GArray *phases)
{
    GString *text = g_string_new(JT_SCAN_WORD);
    for (guint p = 0; p < phases->len; p++) {
        const JtPhase *phase = &g_array_index(phases, JtPhase, p);
        g_string_append(text, p > 0 ? BETWEEN_PHASES : "");
        for (guint i = 0; i < phase->n_inputs; i++) {
            g_autofree char *name = jt_named_model_piece(named, plan, phase->inputs[i]);
            g_string_append_printf(text, " %s", name);
        }
    }
    return g_string_free(text, FALSE);
}

static gboolean updates_differ(const JtPlan *plan, const JtPhase *phase)
{
    JtVarSet updated = 0;
    for (guint i = 0; i < phase->n_inputs; i++) {
        const JtVarSet of = jt_plan_piece(plan, phase->inputs[i])->signature.of;
        if ((updated & of) != 0)
            return FALSE;
        updated |= of;
    }
    return TRUE;
}

static void append_updates(GString *text, const JtNamedModel *named, const JtPlan *plan,
                           const JtPhase *phase)
{
    const gboolean names_variables = named->document != NULL && updates_differ(plan, phase);
    for (guint i = 0; i < phase->n_inputs; i++) {
        const JtVarSet of = jt_plan_piece(plan, phase->inputs[i])->signature.of;
        g_autofree char *name = names_variables
                                    ? jt_describe_variables(named->document, of)
                                    : jt_named_model_piece(named, plan, phase->inputs[i]);
        g_string_append_printf(text, names_variables && jt_set_size(of) > 1 ? "%s(%s)" : "%s%s",
                               i > 0 ? ", " : "", name);
    }
}

char *jt_label_scan(const JtNamedModel *named, const JtPlan *plan, const GArray *phases)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint p = 0; p < phases->len; p++) {
        g_string_append(text, p > 0 ? "; " : "");
        append_updates(text, named, plan, &g_array_index(phases, JtPhase, p));
    }
    /* Translators: an order of updates, as in "Order: Vote, Region". */
    return g_strdup_printf(_("Order: %s"), text->str);
}

static int compare_pieces(const void *first, const void *second)
{
    return (int)*(const guint *)first - (int)*(const guint *)second;
}

/* The cycles of a plan, each with its inputs in the order of the tables. */
static GArray *list_cycles(const JtPlan *plan)
{
    GArray *cycles = g_array_new(FALSE, FALSE, sizeof(JtPhase));
    for (guint p = 0; p < plan->phases->len; p++) {
        const JtPhase *phase = jt_plan_phase(plan, p);
        JtPhase sorted = {.kind = phase->kind, .n_inputs = phase->n_inputs};
        memcpy(sorted.inputs, phase->inputs, phase->n_inputs * sizeof *phase->inputs);
        qsort(sorted.inputs, sorted.n_inputs, sizeof *sorted.inputs, compare_pieces);
        if (phase->kind == JT_PHASE_CYCLE)
            g_array_append_val(cycles, sorted);
    }
    return cycles;
}

typedef struct {
    const GArray *cycles;
    GArray *scan;     /* those cycles, in the orders read so far */
    GPtrArray *words; /* for each piece, a space and its name */
    guint tries;
} Reader;

/* Reads the rest of a name, in which the inputs at the positions `used` of a cycle have stood. */
static gboolean read_rest(Reader *reader, const char *rest, guint cycle, JtSet used)
{
    const JtPhase *phase = &g_array_index(reader->cycles, JtPhase, cycle);
    if (jt_set_size(used) == phase->n_inputs) {
        if (cycle + 1 == reader->cycles->len)
            return *rest == '\0';
        return g_str_has_prefix(rest, BETWEEN_PHASES) &&
               read_rest(reader, rest + strlen(BETWEEN_PHASES), cycle + 1, 0);
    }
    JT_FOR_EACH_MEMBER (i, jt_set_below(phase->n_inputs) & ~used) {
        const char *word = reader->words->pdata[phase->inputs[i]];
        if (reader->tries++ > MOST_TRIES || !g_str_has_prefix(rest, word))
            continue;
        g_array_index(reader->scan, JtPhase, cycle).inputs[jt_set_size(used)] = phase->inputs[i];
        if (read_rest(reader, rest + strlen(word), cycle, used | jt_set_of(i)))
            return TRUE;
    }
    return FALSE;
}

/* NULL unless the text names a scan of those cycles. */
static GArray *read_scan(const char *text, const JtNamedModel *named, const JtPlan *plan,
                         GArray *cycles)
{
    g_autoptr(GArray) scan = g_array_copy(cycles);
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    for (guint piece = 0; piece < plan->pieces->len; piece++) {
        g_autofree char *name = jt_named_model_piece(named, plan, piece);
        g_ptr_array_add(words, g_strconcat(" ", name, NULL));
    }
    Reader reader = {cycles, scan, words, 0};
    return cycles->len > 0 && read_rest(&reader, text + strlen(JT_SCAN_WORD), 0, 0)
               ? g_steal_pointer(&scan)
               : NULL;
}

char *jt_label_scan_name(const JtNamedModel *named, const JtPlan *plan, const char *name)
{
    g_autoptr(GArray) cycles = list_cycles(plan);
    g_autoptr(GArray) scan = read_scan(name, named, plan, cycles);
    return scan != NULL ? jt_label_scan(named, plan, scan) : NULL;
}

/* NULL if the model cannot be read. */
static JtPlan *plan_model(JtNamedModel *named, const JtDocument *document, guint analysis)
{
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    return jt_named_model_read(named, run, jt_document_analysis(document, analysis), NULL)
               ? jt_plan_new(&named->model.outline, NULL)
               : NULL;
}

char *jt_follow_scan_name(const char *text, const JtDocument *before, const JtDocument *after,
                          guint analysis)
{
    if (!g_str_has_prefix(text, JT_SCAN_WORD " "))
        return NULL;
    g_auto(JtNamedModel) old_model = {0};
    g_auto(JtNamedModel) new_model = {0};
    g_autoptr(JtPlan) old_plan = plan_model(&old_model, before, analysis);
    g_autoptr(JtPlan) new_plan = plan_model(&new_model, after, analysis);
    if (old_plan == NULL || new_plan == NULL)
        return NULL;
    g_autoptr(GArray) old_cycles = list_cycles(old_plan);
    g_autoptr(GArray) new_cycles = list_cycles(new_plan);
    g_autoptr(GArray) scan = read_scan(text, &old_model, old_plan, old_cycles);
    if (scan == NULL || old_cycles->len != new_cycles->len ||
        memcmp(old_cycles->data, new_cycles->data, old_cycles->len * sizeof(JtPhase)) != 0)
        return NULL;
    return jt_name_scan(&new_model, new_plan, scan);
}
