#include "gui/random-edits.h"

#include "analysis/kinds.h"
#include "document/edit.h"
#include "support/support.h"

enum {
    MOST_CELLS = 24,
    MOST_ITEMS = 7,
};

typedef gboolean (*Edit)(GRand *random, JtDocument *draft);

static guint pick(GRand *random, gsize n)
{
    return (guint)g_rand_int_range(random, 0, (gint32)n);
}

static const char *pick_name(GRand *random)
{
    static const char *const names[] = {"A",     "B",  "Größe", "<b>&amp;", "=1+1", "a_b", "x, y",
                                        "\"q\"", "%s", "1",     "*",        " ",    "`"};
    return names[pick(random, G_N_ELEMENTS(names))];
}

static JtVarSet pick_variables(GRand *random, const JtDocument *draft)
{
    return pick(random, 1U << draft->variables->len);
}

static gsize count_cells(const JtDocument *draft)
{
    gsize n = 1;
    for (guint v = 0; v < draft->variables->len; v++)
        n *= jt_document_variable(draft, v)->levels->len;
    return n;
}

static gboolean edit_variables(GRand *random, JtDocument *draft)
{
    const guint n = draft->variables->len;
    switch (n < 2 ? 0 : pick(random, 4)) {
    case 0:
        return jt_edit_add_variable(draft, pick_name(random), (const char *[]){"no", "yes", NULL},
                                    NULL);
    case 1:
        return jt_edit_rename_variable(draft, pick(random, n), pick_name(random), NULL);
    case 2:
        jt_edit_move_variable(draft, pick(random, n), n - 1);
        return TRUE;
    default:
        jt_edit_remove_variable(draft, pick(random, n));
        return n > 2;
    }
}

static gboolean edit_levels(GRand *random, JtDocument *draft)
{
    const guint v = pick(random, draft->variables->len);
    const guint n = jt_document_variable(draft, v)->levels->len;
    const guint level = pick(random, n);
    gboolean is_merged[MOST_CELLS] = {TRUE};
    is_merged[level] = TRUE;
    switch (pick(random, 7)) {
    case 0:
    case 1:
        return jt_edit_add_level(draft, v, pick_name(random), NULL);
    case 2:
        return jt_edit_rename_level(draft, v, level, pick_name(random), NULL);
    case 3:
        jt_edit_move_level(draft, v, level, 0);
        return TRUE;
    case 4:
        return jt_edit_remove_level(draft, v, level, NULL);
    case 5:
        return jt_edit_merge_levels(draft, v, is_merged, pick_name(random), NULL);
    default:
        return jt_edit_type_score(draft, v, level, "2.5", NULL);
    }
}

static gboolean edit_cells(GRand *random, JtDocument *draft)
{
    static const char *const texts[] = {"1",   "2",   "7", "30", "12", "5", "0",   "1/3",
                                        "25%", "0,5", "*", "",   "x",  "?", "<0.6"};
    if (draft->sheets->len == 0)
        return FALSE;
    const JtSpace space = jt_document_space(draft);
    JtSheet *sheet = jt_edit_open_sheet(draft, pick(random, draft->sheets->len));
    const gsize n = jt_cells_count(sheet->cells);
    const gsize cell = pick(random, n);
    const guint how = pick(random, 4);
    if (how == 0)
        return support_type_cell(sheet, cell, texts[pick(random, G_N_ELEMENTS(texts))]);
    if (how == 1 && jt_edit_can_slide_cell(sheet, &space, cell))
        return jt_edit_slide_cell(sheet, &space, cell, g_rand_double(random));
    for (gsize i = 0; i < n; i++)
        (void)support_type_cell(sheet, i, texts[pick(random, 7)]);
    if (sheet->kind == JT_SHEET_PROBABILITIES)
        (void)jt_edit_normalise_rows(sheet, &space);
    return TRUE;
}

static gboolean add_sheet(GRand *random, JtDocument *draft)
{
    const JtVarSet of = pick_variables(random, draft);
    const JtVarSet given = pick_variables(random, draft) & ~of;
    const guint how = pick(random, 3);
    if (of == 0)
        return FALSE;
    if (how == 0 && draft->sheets->len > 0)
        return jt_edit_add_summed_sheet(draft, pick(random, draft->sheets->len), of, NULL);
    return how == 1 ? jt_edit_add_counts(draft, of | given, NULL, NULL)
                    : jt_edit_add_sheet(draft, of, given, NULL, NULL);
}

static gboolean add_analysis(GRand *random, JtDocument *draft)
{
    const char *counts = NULL;
    for (guint i = 0; i < draft->sheets->len; i++) {
        if (jt_document_sheet(draft, i)->kind == JT_SHEET_COUNTS &&
            (counts == NULL || g_rand_boolean(random)))
            counts = jt_document_sheet(draft, i)->name;
    }
    gsize n_kinds = 0;
    while (JT_KINDS[n_kinds] != NULL)
        n_kinds++;
    g_autoptr(json_t) analysis =
        jt_kind_new_analysis(JT_KINDS[pick(random, n_kinds)], draft, counts);
    jt_edit_add_analysis(draft, analysis);
    return TRUE;
}

static gboolean edit_item(GRand *random, JtDocument *draft)
{
    const gboolean is_sheet = g_rand_boolean(random);
    const guint n = (is_sheet ? draft->sheets : draft->analyses)->len;
    if (n == 0)
        return FALSE;
    const guint i = pick(random, n);
    g_autofree char *name = g_strdup(is_sheet ? jt_document_sheet(draft, i)->name
                                              : jt_analysis_name(jt_document_analysis(draft, i)));
    if (n < 4 || g_rand_boolean(random))
        return jt_edit_rename_item(draft, name, pick_name(random), NULL);
    jt_edit_remove_item(draft, name);
    return TRUE;
}

static gboolean edit_setting(GRand *random, JtDocument *draft)
{
    static const char *const settings[][2] = {
        {"reading", "neighbours"}, {"algorithm", "ips"}, {"search", "aic"},  {"scan", "random"},
        {"family", "multinomial"}, {"method", "lp"},     {"family", "none"}, {"counts", "A"}};
    if (draft->analyses->len == 0)
        return FALSE;
    const char *const *setting = settings[pick(random, G_N_ELEMENTS(settings))];
    const gboolean resets = g_rand_boolean(random);
    jt_edit_set_setting(draft, pick(random, draft->analyses->len), setting[0],
                        resets ? NULL : json_string(setting[1]));
    return TRUE;
}

static gboolean edit_text(GRand *random, JtDocument *draft)
{
    if (g_rand_boolean(random))
        jt_edit_set_title(draft, pick_name(random));
    else
        jt_edit_set_notes(draft, pick_name(random));
    return TRUE;
}

gboolean random_edit(GRand *random, JtDocument *draft)
{
    static const Edit edits[] = {
        edit_cells, edit_cells,   edit_cells,   edit_cells, edit_cells, edit_variables, edit_levels,
        add_sheet,  add_analysis, add_analysis, edit_item,  edit_item,  edit_setting,   edit_text};
    return edits[pick(random, G_N_ELEMENTS(edits))](random, draft) &&
           count_cells(draft) <= MOST_CELLS && draft->sheets->len <= MOST_ITEMS &&
           draft->analyses->len <= MOST_ITEMS;
}
