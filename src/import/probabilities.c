/* Tells probabilities from counts, and which variables they are given, by what sums to 1. */
#include "import/importer.h"

#include "base/number.h"
#include "document/sheet.h"

/* As wide as a document allows a row's sum to be off. */
static const double WIDEST_SUM_ERROR = 0.02 + 1e-12;
static const double EXACT_SUM_ERROR = 1e-9;

enum {
    MOST_SEARCHED_CELLS = 1 << 27
};

/* From worse to better. */
typedef enum {
    FIT_NONE,
    FIT_ROUNDED_WITH_EMPTY_ROWS,
    FIT_EXACT_WITH_EMPTY_ROWS,
    FIT_ROUNDED,
    FIT_EXACT,
} Fit;

typedef struct {
    JtVarSet given;
    double unit; /* 1, or 100 for percentages without their sign */
    Fit fit;
} Reading;

typedef struct {
    Reading best;
    Reading rival; /* fits just as well, unless its fit is FIT_NONE */
} Search;

static Reading try_given(const JtSums *sums, JtVarSet given)
{
    g_autoptr(JtTable) rows = jt_table_margin(sums->amounts, given);
    const gsize filled = jt_table_count_positive(rows);
    const gboolean is_out_of_100 = jt_table_total(rows) > 10 * (double)filled &&
                                   !sums->has_percentages && !sums->has_fractions;
    Reading reading = {.given = given, .unit = is_out_of_100 ? 100 : 1};
    double widest = 0;
    for (gsize i = 0; i < rows->n_cells; i++)
        widest = fmax(widest, rows->cells[i] > 0 ? fabs(rows->cells[i] / reading.unit - 1) : 0);
    if (filled == 0 || widest > WIDEST_SUM_ERROR)
        return reading;
    if (filled < rows->n_cells)
        reading.fit =
            widest > EXACT_SUM_ERROR ? FIT_ROUNDED_WITH_EMPTY_ROWS : FIT_EXACT_WITH_EMPTY_ROWS;
    else
        reading.fit = widest > EXACT_SUM_ERROR ? FIT_ROUNDED : FIT_EXACT;
    return reading;
}

static void consider(Search *search, const JtSums *sums, JtVarSet given)
{
    const Reading reading = try_given(sums, given);
    if (reading.fit > search->best.fit)
        *search = (Search){.best = reading};
    else if (reading.fit == search->best.fit && given != search->best.given)
        search->rival = reading;
}

static Search search_given(const JtSums *sums)
{
    /* A variable of one level fits either way, and is taken as not given. */
    const JtTable *amounts = sums->amounts;
    JtVarSet open = 0;
    JT_FOR_EACH_MEMBER (v, amounts->variables)
        open |= amounts->space.levels[v] > 1 ? jt_set_of(v) : 0;
    Search search = {0};
    consider(&search, sums, 0);
    if (amounts->n_cells << jt_set_size(open) <= MOST_SEARCHED_CELLS) {
        for (JtVarSet given = (open - 1) & open; given != 0; given = (given - 1) & open)
            consider(&search, sums, given);
        return search;
    }
    /* Too many to try: but a table is nearly always of its last variables, or of a single one. */
    JT_FOR_EACH_MEMBER (v, open) {
        consider(&search, sums, open & jt_set_below(v));
        consider(&search, sums, open & ~jt_set_of(v));
    }
    return search;
}

static gboolean is_whole(const JtTable *amounts)
{
    for (gsize i = 0; i < amounts->n_cells; i++) {
        if (amounts->cells[i] != floor(amounts->cells[i]))
            return FALSE;
    }
    return TRUE;
}

static char *describe(const JtDocument *document, JtVarSet given)
{
    const JtAxes of = jt_axes_from_set(jt_set_below(document->variables->len) & ~given);
    const JtAxes given_axes = jt_axes_from_set(given);
    return jt_document_describe_conditional(document, &of, &given_axes);
}

static gboolean read_given(const JtImporter *importer, const JtDocument *document, JtVarSet *given,
                           GError **error)
{
    for (const char *const *name = importer->options->given; *name != NULL; name++) {
        const int v = jt_document_find_variable(document, *name);
        if (v < 0)
            return JT_REFUSE(error, _("“%s” cannot be given: it is no variable of the table."),
                             *name);
        *given |= jt_set_of((guint)v);
    }
    return *given != jt_set_below(document->variables->len) ||
           JT_REFUSE(error, _("Every variable is given, so the table is of none."));
}

static gboolean check_search(const Search *search, const JtSums *sums, const JtDocument *document,
                             GError **error)
{
    if (search->best.fit == FIT_NONE) {
        g_autofree char *total = jt_number_format(jt_table_total(sums->amounts), 6);
        return JT_REFUSE(error,
                         _("The numbers add up to %s, and not to 1 or 100%% within any variables. "
                           "Choose those that are given, or import the numbers as counts."),
                         total);
    }
    g_autofree char *best = describe(document, search->best.given);
    g_autofree char *rival = describe(document, search->rival.given);
    return search->rival.fit == FIT_NONE ||
           JT_REFUSE(error, _("The table could be %s or %s. Choose the variables that are given."),
                     best, rival);
}

/* A percentage stays one, so that the place to which it was rounded is not lost. */
static void store(JtCells *cells, gsize index, double value, const JtSums *sums, double unit)
{
    if (sums->has_fractions) {
        jt_cells_set_computed(cells, index, value);
    } else if (sums->has_percentages || unit > 1) {
        char buffer[JT_NUMBER_SIZE];
        g_ascii_formatd(buffer, sizeof buffer, "%.15g", value * (100 / unit));
        g_autofree char *text = g_strconcat(buffer, "%", NULL);
        jt_cells_set(cells, index, jt_cell_from_text(text));
    } else {
        jt_cells_set(cells, index, (JtCell){.value = value});
    }
}

static void add_sheet(const JtSums *sums, const Reading *reading, JtDocument *document)
{
    const JtTable *amounts = sums->amounts;
    const JtAxes of = jt_axes_from_set(amounts->variables & ~reading->given);
    const JtAxes given = jt_axes_from_set(reading->given);
    const JtAxes axes = jt_axes_join(&given, &of);
    g_autofree guint32 *place = jt_axes_map(&axes, &amounts->space);
    JtCells *cells = jt_cells_new(amounts->n_cells, (JtCell){.value = 0});
    for (gsize i = 0; i < amounts->n_cells; i++) {
        if (amounts->cells[place[i]] > 0)
            store(cells, i, amounts->cells[place[i]], sums, reading->unit);
        else if (sums->is_impossible[place[i]])
            jt_cells_set(cells, i, JT_CELL_IMPOSSIBLE);
    }
    g_autofree char *name = describe(document, reading->given);
    g_ptr_array_add(document->sheets,
                    jt_sheet_new(name, JT_SHEET_PROBABILITIES, &of, &given, cells));
}

static void report(const JtImporter *importer, const JtDocument *document)
{
    const JtSheet *sheet = jt_document_sheet(document, 0);
    const JtSpace space = jt_document_space(document);
    const gsize length = jt_sheet_row_length(sheet, &space);
    jt_importer_note(importer, _("The numbers are the probabilities %s."), sheet->name);
    for (guint i = 0; i < sheet->given.n; i++) {
        const int column = jt_import_find_column(
            importer->out, jt_document_variable(document, sheet->given.variables[i])->name);
        jt_import_column(importer->out, (guint)column)->is_given = TRUE;
    }
    gsize empty = 0;
    g_autofree char *problem = NULL;
    for (gsize row = 0; row < jt_cells_count(sheet->cells) / length; row++) {
        const JtRowCheck check = jt_sheet_check_row(sheet, row, length);
        empty += check.state == JT_ROW_IMPOSSIBLE;
        if (problem == NULL)
            problem = jt_sheet_explain_row(document, sheet, row, &check);
    }
    if (problem != NULL)
        jt_importer_warn(importer, "%s", problem);
    if (empty > 0)
        jt_importer_warn(importer, _("Rows of zeros, which say that they cannot occur: %zu."),
                         empty);
}

gboolean jt_importer_try_probabilities(const JtImporter *importer, const JtSums *sums,
                                       JtDocument *document, GError **error)
{
    const JtImportOptions *options = importer->options;
    const char *heading = importer->out->count;
    const gboolean is_asked = options->content == JT_CONTENT_PROBABILITIES;
    if (importer->layout == JT_LAYOUT_CASES)
        return !is_asked ||
               JT_REFUSE(error, _("A list of cases holds no probabilities. Choose another layout, "
                                  "or import it as counts."));
    const gboolean is_certain = is_asked || sums->has_percentages || sums->has_fractions;
    /* Groups of 100 are common in counts, and so are weights that were scaled to sum to 1. */
    const gboolean is_likely = heading != NULL && jt_names_probability(heading);
    if (!is_certain && !is_likely &&
        (is_whole(sums->amounts) || (heading != NULL && jt_names_count(heading))))
        return TRUE;
    Search search = {0};
    if (options->given == NULL || jt_content_is_counts(options->content)) {
        search = search_given(sums);
        if (search.best.fit == FIT_NONE && !is_certain && is_likely)
            jt_importer_warn(importer,
                             _("“%s” was read as counts: it sums to 1 or 100 within no variables."),
                             heading);
        if (search.best.fit == FIT_NONE && !is_certain)
            return TRUE;
    }
    if (jt_content_is_counts(options->content)) {
        g_autofree char *name = describe(document, search.best.given);
        jt_importer_warn(importer, _("The numbers were read as counts, but look like %s."), name);
        return TRUE;
    }
    importer->out->kind = JT_SHEET_PROBABILITIES;
    if (options->given != NULL ? !read_given(importer, document, &search.best.given, error)
                               : !check_search(&search, sums, document, error))
        return FALSE;
    const Reading reading = try_given(sums, search.best.given);
    add_sheet(sums, &reading, document);
    report(importer, document);
    return TRUE;
}
