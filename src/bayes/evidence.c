#include "bayes/evidence.h"

#include "bayes/integral.h"

#include <gsl/gsl_sf_gamma.h>

typedef enum {
    STEP_GATHER,   /* adds the cell's power to a running sum s */
    STEP_MULTIPLY, /* by Γ(s) / otherˢ, and starts a new sum */
    STEP_DIVIDE,   /* by Γ(s), likewise */
    STEP_MERGE,    /* adds the cell's power to that of the cell `other` */
} StepKind;

typedef struct {
    StepKind kind;
    guint32 cell;
    guint32 other;
} Step;

/* A part without a closed form. */
typedef struct {
    JtIntegral *integral;
    GArray *cells; /* of its rows, as guint32 */
} Remnant;

struct JtEvidence {
    guint n_cells;
    /* Cells that no term tells apart count as copies of the first. 0 outside the instance. */
    guint32 *copies;
    GArray *steps;
    GArray *remnants;
    guint rank;
    guint sampled_rank;
};

/* A cell with the keys that it is being sorted by. */
typedef struct {
    guint32 cell;
    guint32 class;
    guint64 group;
    guint64 rest;
} Entry;

/* Cells that are still to be taken apart, and the terms that matter on them. */
typedef struct {
    JtEvidence *evidence;
    const JtPartitions *model;
    GCancellable *cancellable;
    guint64 *scratch; /* one for each class of any term */
    Entry *entries;
    guint n;
    guint *terms;
    guint n_terms;
} Part;

static const guint32 GONE = G_MAXUINT32;

static guint32 class_of(const Part *part, guint term, guint entry)
{
    return jt_partitions_class(part->model, part->terms[term], part->entries[entry].cell);
}

static void add_step(const Part *part, StepKind kind, guint32 cell, guint32 other)
{
    const Step step = {kind, cell, other};
    g_array_append_val(part->evidence->steps, step);
}

static void clear_scratch(const Part *part, guint term)
{
    for (guint i = 0; i < part->n; i++)
        part->scratch[class_of(part, term, i)] = 0;
}

static int compare_entries(const void *first, const void *second)
{
    const Entry *a = first;
    const Entry *b = second;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (a->class != b->class)
        return a->class < b->class ? -1 : 1;
    if (a->rest != b->rest)
        return a->rest < b->rest ? -1 : 1;
    return a->cell < b->cell ? -1 : a->cell > b->cell;
}

/* Returns whether any entry was marked as gone. */
static gboolean sweep(Part *part)
{
    const guint before = part->n;
    part->n = 0;
    for (guint i = 0; i < before; i++) {
        if (part->entries[i].cell != GONE)
            part->entries[part->n++] = part->entries[i];
    }
    return part->n < before;
}

static guint64 stir(guint64 hash, guint64 value)
{
    hash = (hash + value + 1) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    hash = (hash ^ (hash >> 32)) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
    return hash ^ (hash >> 29);
}

/* Hashes only bring candidates together. agree_elsewhere() decides. */
static guint64 hash_elsewhere(const Part *part, guint term, guint entry)
{
    guint64 hash = 0;
    for (guint t = 0; t < part->n_terms; t++)
        hash = t != term ? stir(hash, class_of(part, t, entry)) : hash;
    return hash;
}

static gboolean agree_elsewhere(const Part *part, guint term, guint first, guint second)
{
    for (guint t = 0; t < part->n_terms; t++) {
        if (t != term && class_of(part, t, first) != class_of(part, t, second))
            return FALSE;
    }
    return TRUE;
}

static void merge_copies(Part *part)
{
    for (guint i = 0; i < part->n; i++)
        part->entries[i].rest = hash_elsewhere(part, part->n_terms, i);
    qsort(part->entries, part->n, sizeof(Entry), compare_entries);
    for (guint i = 1, first = 0; i < part->n; i++) {
        if (!agree_elsewhere(part, part->n_terms, first, i)) {
            first = i;
            continue;
        }
        add_step(part, STEP_MERGE, part->entries[i].cell, part->entries[first].cell);
        part->evidence->copies[part->entries[first].cell]++;
        part->entries[i].cell = GONE;
    }
    sweep(part);
}

static gboolean implies(const Part *part, guint fine, guint coarse)
{
    clear_scratch(part, fine);
    for (guint i = 0; i < part->n; i++) {
        guint64 *seen = &part->scratch[class_of(part, fine, i)];
        if (*seen != 0 && *seen != class_of(part, coarse, i) + 1)
            return FALSE;
        *seen = class_of(part, coarse, i) + 1;
    }
    return TRUE;
}

static void drop_implied_terms(Part *part)
{
    for (guint t = part->n_terms; t-- > 0 && !g_cancellable_is_cancelled(part->cancellable);) {
        for (guint other = 0; other < part->n_terms; other++) {
            if (other != t && implies(part, other, t)) {
                part->terms[t] = part->terms[--part->n_terms];
                break;
            }
        }
    }
}

static void take_free_cell(const Part *part, guint entry)
{
    const guint32 cell = part->entries[entry].cell;
    add_step(part, STEP_GATHER, cell, 0);
    add_step(part, STEP_MULTIPLY, 0, part->evidence->copies[cell]);
    part->evidence->rank++;
    part->entries[entry].cell = GONE;
}

static gboolean take_lone_cells(Part *part, guint term)
{
    clear_scratch(part, term);
    for (guint i = 0; i < part->n; i++)
        part->scratch[class_of(part, term, i)]++;
    for (guint i = 0; i < part->n; i++) {
        if (part->scratch[class_of(part, term, i)] == 1)
            take_free_cell(part, i);
    }
    return sweep(part);
}

/* In sorted entries. */
static guint class_size(const Part *part, guint first)
{
    guint end = first;
    while (end < part->n && part->entries[end].class == part->entries[first].class)
        end++;
    return end - first;
}

static gboolean are_twins(const Part *part, guint term, guint first, guint second, guint size)
{
    const guint32 *copies = part->evidence->copies;
    if (class_size(part, second) != size)
        return FALSE;
    for (guint k = 0; k < size; k++) {
        if (!agree_elsewhere(part, term, first + k, second + k) ||
            copies[part->entries[first + k].cell] != copies[part->entries[second + k].cell])
            return FALSE;
    }
    return TRUE;
}

/* Twin classes stand in the same free proportions wherever they meet the other terms. Those
 * proportions have a Dirichlet integral, and the sum of the classes is left. */
static void merge_twins(const Part *part, guint first, guint end, guint size)
{
    for (guint i = first; i < end; i++) {
        add_step(part, STEP_GATHER, part->entries[i].cell, 0);
        if ((i - first) % size == size - 1)
            add_step(part, STEP_MULTIPLY, 0, 1);
    }
    for (guint i = first + size; i < end; i++) {
        add_step(part, STEP_MERGE, part->entries[i].cell,
                 part->entries[first + (i - first) % size].cell);
        part->entries[i].cell = GONE;
    }
    for (guint i = first; i < first + size; i++)
        add_step(part, STEP_GATHER, part->entries[i].cell, 0);
    add_step(part, STEP_DIVIDE, 0, 1);
    part->evidence->rank += (end - first) / size - 1;
}

static gboolean take_twins(Part *part, guint term)
{
    clear_scratch(part, term);
    for (guint i = 0; i < part->n; i++) {
        Entry *entry = &part->entries[i];
        entry->class = class_of(part, term, i);
        entry->rest = hash_elsewhere(part, term, i);
        part->scratch[entry->class] += stir(entry->rest, part->evidence->copies[entry->cell]);
    }
    for (guint i = 0; i < part->n; i++)
        part->entries[i].group = part->scratch[part->entries[i].class];
    qsort(part->entries, part->n, sizeof(Entry), compare_entries);
    for (guint first = 0, end = 0; first < part->n; first = end) {
        const guint size = class_size(part, first);
        for (end = first + size; are_twins(part, term, first, end, size);)
            end += size;
        if (end > first + size)
            merge_twins(part, first, end, size);
    }
    return sweep(part);
}

static guint find_root(const Part *part, guint entry)
{
    Entry *entries = part->entries;
    while (entries[entry].group != entry) {
        entries[entry].group = entries[entries[entry].group].group;
        entry = (guint)entries[entry].group;
    }
    return entry;
}

/* Sorts the entries into groups that share no class, and returns whether there are several. */
static gboolean group_by_connection(const Part *part)
{
    for (guint i = 0; i < part->n; i++)
        part->entries[i].group = i;
    for (guint t = 0; t < part->n_terms; t++) {
        clear_scratch(part, t);
        for (guint i = 0; i < part->n; i++) {
            guint64 *last = &part->scratch[class_of(part, t, i)];
            const guint root = find_root(part, *last != 0 ? (guint)*last - 1 : i);
            part->entries[find_root(part, i)].group = root;
            *last = i + 1;
        }
    }
    for (guint i = 0; i < part->n; i++)
        part->entries[i].group = find_root(part, i);
    qsort(part->entries, part->n, sizeof(Entry), compare_entries);
    return part->entries[0].group != part->entries[part->n - 1].group;
}

/* Numbers a term's classes in `scratch` from 1, in order of appearance, and counts them. */
static guint number_classes(const Part *part, guint term)
{
    guint count = 0;
    clear_scratch(part, term);
    for (guint i = 0; i < part->n; i++) {
        if (part->scratch[class_of(part, term, i)] == 0)
            part->scratch[class_of(part, term, i)] = ++count;
    }
    return count;
}

/* The term with the most classes comes first, since the integral needs no sampling for that one.
 * Returns the classes of all terms. */
static guint sort_into_strata(const Part *part)
{
    guint total = 0;
    for (guint t = 0, most = 0; t < part->n_terms; t++) {
        const guint count = number_classes(part, t);
        total += count;
        if (count > most) {
            const guint first = part->terms[0];
            part->terms[0] = part->terms[t];
            part->terms[t] = first;
            most = count;
        }
    }
    for (guint i = 0; i < part->n; i++)
        part->entries[i] = (Entry){.cell = part->entries[i].cell, .class = class_of(part, 0, i)};
    qsort(part->entries, part->n, sizeof(Entry), compare_entries);
    return total;
}

static Remnant build_remnant(const Part *part, guint n_columns)
{
    const guint32 *copies = part->evidence->copies;
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint i = 0; i < part->n; i++) {
        for (guint k = 0; k < copies[part->entries[i].cell]; k++)
            g_array_append_val(cells, part->entries[i].cell);
    }
    g_autofree guint32 *columns = g_new(guint32, (gsize)cells->len * part->n_terms);
    for (guint t = 0, first = 0; t < part->n_terms; t++) {
        const guint count = number_classes(part, t);
        for (gsize row = 0; row < cells->len; row++) {
            const guint32 class = jt_partitions_class(part->model, part->terms[t],
                                                      g_array_index(cells, guint32, row));
            columns[row * part->n_terms + t] = first + (guint32)part->scratch[class] - 1;
        }
        first += count;
    }
    return (Remnant){
        jt_integral_new(cells->len, n_columns, part->n_terms, columns, part->cancellable), cells};
}

static void clear_remnant(Remnant *remnant)
{
    jt_integral_free(remnant->integral);
    g_array_unref(remnant->cells);
}

/* A cell can be free without being alone in any class, as when a zero breaks the only equation. */
static gboolean take_hidden_free_cells(Part *part, const Remnant *remnant)
{
    g_autofree double *leverages = jt_integral_leverages(remnant->integral, part->cancellable);
    for (guint i = 0, row = 0; i < part->n; i++) {
        const guint32 copies = part->evidence->copies[part->entries[i].cell];
        if (copies * leverages[row] > 1 - 1e-8)
            take_free_cell(part, i);
        row += copies;
    }
    return sweep(part);
}

static void simplify(Part *part)
{
    for (gboolean has_changed = TRUE; has_changed && part->n > 0;) {
        has_changed = FALSE;
        drop_implied_terms(part);
        for (guint t = 0; t < part->n_terms && !g_cancellable_is_cancelled(part->cancellable);
             t++) {
            has_changed |= take_lone_cells(part, t);
            has_changed |= take_twins(part, t);
        }
    }
}

static gboolean take_apart(Part *part, GError **error);

static gboolean take_groups_apart(const Part *whole, GError **error)
{
    for (guint first = 0, end = 0; first < whole->n; first = end) {
        while (end < whole->n && whole->entries[end].group == whole->entries[first].group)
            end++;
        g_autofree guint *terms = g_memdup2(whole->terms, whole->n_terms * sizeof(guint));
        Part part = *whole;
        part.entries += first;
        part.n = end - first;
        part.terms = terms;
        if (!take_apart(&part, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean take_apart(Part *part, GError **error)
{
    simplify(part);
    if (g_cancellable_set_error_if_cancelled(part->cancellable, error))
        return FALSE;
    if (part->n == 0)
        return TRUE;
    if (group_by_connection(part))
        return take_groups_apart(part, error);
    const guint n_columns = sort_into_strata(part);
    if (n_columns > JT_MOST_SAMPLED_COLUMNS) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The model has no closed form, and its margins have %u cells where at most "
                      "%d can be sampled. Choose a smaller model, or a decomposable one."),
                    n_columns, JT_MOST_SAMPLED_COLUMNS);
        return FALSE;
    }
    Remnant remnant = build_remnant(part, n_columns);
    if (take_hidden_free_cells(part, &remnant)) {
        clear_remnant(&remnant);
        return take_apart(part, error);
    }
    part->evidence->rank += jt_integral_rank(remnant.integral);
    part->evidence->sampled_rank += jt_integral_rank(remnant.integral);
    g_array_append_val(part->evidence->remnants, remnant);
    return !g_cancellable_set_error_if_cancelled(part->cancellable, error);
}

JtEvidence *jt_evidence_new(const JtPartitions *model, const JtInstances *instances, guint instance,
                            GCancellable *cancellable, GError **error)
{
    g_autoptr(JtEvidence) self = g_new(JtEvidence, 1);
    *self = (JtEvidence){.n_cells = model->n_cells,
                         .copies = g_new0(guint32, model->n_cells),
                         .steps = g_array_new(FALSE, FALSE, sizeof(Step)),
                         .remnants = g_array_new(FALSE, FALSE, sizeof(Remnant))};
    g_array_set_clear_func(self->remnants, (GDestroyNotify)clear_remnant);
    g_autofree guint64 *scratch = g_new0(guint64, model->n_cells);
    g_autofree Entry *entries = g_new0(Entry, model->n_cells);
    g_autofree guint *terms = g_new(guint, model->n_terms);
    Part part = {self, model, cancellable, scratch, entries, 0, terms, model->n_terms};
    for (guint t = 0; t < model->n_terms; t++)
        terms[t] = t;
    for (guint32 cell = 0; cell < model->n_cells; cell++) {
        if (jt_instance_lacks(instances, instance, cell))
            continue;
        self->copies[cell] = 1;
        entries[part.n++].cell = cell;
    }
    merge_copies(&part);
    return take_apart(&part, error) ? g_steal_pointer(&self) : NULL;
}

void jt_evidence_free(JtEvidence *evidence)
{
    g_free(evidence->copies);
    g_array_unref(evidence->steps);
    g_array_unref(evidence->remnants);
    g_free(evidence);
}

guint jt_evidence_rank(const JtEvidence *evidence)
{
    return evidence->rank;
}

guint jt_evidence_sampled_rank(const JtEvidence *evidence)
{
    return evidence->sampled_rank;
}

/* The logarithm of the factors in closed form. It leaves the powers as the remnants need them. */
static double follow_steps(const JtEvidence *self, double *powers)
{
    double value = 0;
    double sum = 0;
    for (guint i = 0; i < self->steps->len; i++) {
        const Step *step = &g_array_index(self->steps, Step, i);
        if (step->kind == STEP_GATHER) {
            sum += powers[step->cell];
        } else if (step->kind == STEP_MERGE) {
            powers[step->other] += powers[step->cell];
        } else {
            value += step->kind == STEP_DIVIDE ? -gsl_sf_lngamma(sum)
                                               : gsl_sf_lngamma(sum) - sum * log(step->other);
            sum = 0;
        }
    }
    return value;
}

/* J(a) / Γ(Σ a), for a = α + counts. `counts` may be NULL. */
static JtLogEstimate integrate(const JtEvidence *self, const double *alpha, const double *counts,
                               JtEffort effort)
{
    g_autofree double *powers = g_new0(double, self->n_cells);
    double total = 0;
    for (guint i = 0; i < self->n_cells; i++) {
        if (self->copies[i] > 0)
            total += powers[i] = alpha[i] + (counts != NULL ? counts[i] : 0);
    }
    JtLogEstimate estimate = {follow_steps(self, powers) - gsl_sf_lngamma(total), 0};
    for (guint r = 0; r < self->remnants->len && !isnan(estimate.log); r++) {
        const Remnant *remnant = &g_array_index(self->remnants, Remnant, r);
        g_autofree double *a = g_new(double, remnant->cells->len);
        for (guint row = 0; row < remnant->cells->len; row++) {
            const guint32 cell = g_array_index(remnant->cells, guint32, row);
            a[row] = powers[cell] / self->copies[cell];
        }
        const JtLogEstimate factor = jt_integral_estimate(remnant->integral, a, &effort);
        estimate = (JtLogEstimate){estimate.log + factor.log, estimate.variance + factor.variance};
        effort.stream += 2;
    }
    return estimate;
}

JtLogEstimate jt_evidence_estimate(const JtEvidence *evidence, const double *alpha,
                                   const double *counts, const JtEffort *effort)
{
    const double n_integrals = 2.0 * MAX(evidence->remnants->len, 1);
    JtEffort share = *effort;
    share.error /= sqrt(n_integrals);
    share.work /= n_integrals;
    /* An instance has fewer integrals than cells, so no two share a stream. */
    share.stream *= 2 * (guint64)evidence->n_cells;
    const JtLogEstimate prior = integrate(evidence, alpha, NULL, share);
    share.stream++;
    const JtLogEstimate posterior = integrate(evidence, alpha, counts, share);
    /* A reciprocal is too large on average, which would add up over many rough instances. */
    return (JtLogEstimate){posterior.log - prior.log - log1p(prior.variance),
                           posterior.variance + prior.variance};
}
