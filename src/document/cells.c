#include "document/cells.h"

#include "base/decimal-mark.h"
#include "base/number.h"

#include <string.h>

enum {
    PAGE_CELLS = 1024,
    TEXT_BYTES = 64, /* of a short GRefString, with its header and the allocator's */
};

typedef struct {
    gatomicrefcount references;
    gsize n;
    JtCell cells[]; /* whose texts are GRefStrings */
} Page;

struct JtCells {
    gsize n;
    gsize n_pages;
    Page **pages;
};

JtCell jt_cell_from_text(const char *text)
{
    JtCell cell = {.text = text};
    if (!jt_number_parse(text, &cell.value))
        cell.value = NAN;
    return cell;
}

gboolean jt_cell_range(JtCell cell, double *lower, double *upper)
{
    double from = 0;
    double to = 0;
    if (cell.text == NULL || !isnan(cell.value) || !jt_range_parse(cell.text, &from, &to) ||
        from < 0 || from > to || to > 1)
        return FALSE;
    *lower = from;
    *upper = to;
    return TRUE;
}

gboolean jt_cell_is_range(JtCell cell)
{
    double lower = 0;
    double upper = 0;
    return jt_cell_range(cell, &lower, &upper);
}

char *jt_cell_to_text(JtCell cell)
{
    char buffer[JT_NUMBER_SIZE];
    if (cell.text != NULL)
        return g_strdup(cell.text);
    return g_strdup(jt_cell_is_impossible(cell) ? JT_IMPOSSIBLE_TEXT
                                                : jt_number_exact(cell.value, buffer));
}

char *jt_cell_to_local_text(JtCell cell)
{
    g_autofree char *stored = jt_cell_to_text(cell);
    return jt_swap_decimal_marks(stored);
}

static JtCell share(JtCell cell)
{
    if (cell.text != NULL)
        g_ref_string_acquire((char *)cell.text);
    return cell;
}

static JtCell own(JtCell cell)
{
    return (JtCell){.value = cell.value,
                    .text = cell.text != NULL ? g_ref_string_new(cell.text) : NULL};
}

static void release(JtCell cell)
{
    if (cell.text != NULL)
        g_ref_string_release((char *)cell.text);
}

static Page *new_page(gsize n)
{
    Page *page = g_malloc0(sizeof(Page) + n * sizeof(JtCell));
    g_atomic_ref_count_init(&page->references);
    page->n = n;
    return page;
}

static Page *ref_page(Page *page)
{
    g_atomic_ref_count_inc(&page->references);
    return page;
}

static void unref_page(Page *page)
{
    if (!g_atomic_ref_count_dec(&page->references))
        return;
    for (gsize i = 0; i < page->n; i++)
        release(page->cells[i]);
    g_free(page);
}

static JtCells *new_cells(gsize n)
{
    JtCells *cells = g_new(JtCells, 1);
    cells->n = n;
    cells->n_pages = (n + PAGE_CELLS - 1) / PAGE_CELLS;
    cells->pages = g_new(Page *, cells->n_pages);
    return cells;
}

JtCells *jt_cells_new(gsize n, JtCell fill)
{
    JtCells *cells = new_cells(n);
    const JtCell owned = own(fill);
    Page *page = new_page(MIN(n, PAGE_CELLS));
    for (gsize i = 0; i < page->n; i++)
        page->cells[i] = share(owned);
    for (gsize p = 0; p < cells->n_pages; p++)
        cells->pages[p] = ref_page(page);
    unref_page(page);
    release(owned);
    return cells;
}

JtCells *jt_cells_copy(const JtCells *cells)
{
    JtCells *copy = new_cells(cells->n);
    for (gsize p = 0; p < copy->n_pages; p++)
        copy->pages[p] = ref_page(cells->pages[p]);
    return copy;
}

void jt_cells_free(JtCells *cells)
{
    for (gsize p = 0; p < cells->n_pages; p++)
        unref_page(cells->pages[p]);
    g_free(cells->pages);
    g_free(cells);
}

gsize jt_cells_count(const JtCells *cells)
{
    return cells->n;
}

JtCell jt_cells_get(const JtCells *cells, gsize index)
{
    return cells->pages[index / PAGE_CELLS]->cells[index % PAGE_CELLS];
}

void jt_cells_set(JtCells *cells, gsize index, JtCell cell)
{
    /* A run of equal texts, as after filling a range, keeps one copy. */
    const char *before =
        cell.text != NULL && index > 0 ? jt_cells_get(cells, index - 1).text : NULL;
    const JtCell owned = before != NULL && strcmp(before, cell.text) == 0
                             ? share((JtCell){cell.value, before})
                             : own(cell);
    Page **page = &cells->pages[index / PAGE_CELLS];
    if (!g_atomic_ref_count_compare(&(*page)->references, 1)) {
        Page *copy = new_page((*page)->n);
        for (gsize i = 0; i < copy->n; i++)
            copy->cells[i] = share((*page)->cells[i]);
        unref_page(*page);
        *page = copy;
    }
    release((*page)->cells[index % PAGE_CELLS]);
    (*page)->cells[index % PAGE_CELLS] = owned;
}

void jt_cells_set_computed(JtCells *cells, gsize index, double value)
{
    g_autofree char *fraction = jt_number_as_fraction(value);
    const gboolean is_fraction = fraction != NULL && strchr(fraction, '/') != NULL;
    jt_cells_set(cells, index,
                 is_fraction ? jt_cell_from_text(fraction) : (JtCell){.value = value});
}

gsize jt_cells_find_change(const JtCells *first, const JtCells *second, gsize from)
{
    for (gsize i = from; i < first->n; i++) {
        if (first->pages[i / PAGE_CELLS] == second->pages[i / PAGE_CELLS]) {
            i += PAGE_CELLS - 1 - i % PAGE_CELLS;
            continue;
        }
        const JtCell one = jt_cells_get(first, i);
        const JtCell other = jt_cells_get(second, i);
        if (isnan(one.value) && isnan(other.value)
                ? jt_cell_is_impossible(one) != jt_cell_is_impossible(other) ||
                      jt_cell_is_empty(one) != jt_cell_is_empty(other)
                : one.value != other.value)
            return i;
    }
    return first->n;
}

/* A page or a text that repeats the one before it is stored once. */
gsize jt_cells_measure_unshared(const JtCells *cells, const JtCells *other)
{
    gsize bytes = cells->n_pages * sizeof(Page *);
    for (gsize p = 0; p < cells->n_pages; p++) {
        const Page *page = cells->pages[p];
        const Page *twin = other != NULL && p < other->n_pages ? other->pages[p] : NULL;
        if (page == twin || (p > 0 && page == cells->pages[p - 1]))
            continue;
        bytes += page->n * sizeof(JtCell);
        for (gsize i = 0; i < page->n; i++) {
            const char *text = page->cells[i].text;
            if (text != NULL && (i == 0 || text != page->cells[i - 1].text) &&
                (twin == NULL || i >= twin->n || text != twin->cells[i].text))
                bytes += TEXT_BYTES;
        }
    }
    return bytes;
}
