#include "table/margins.h"

/* The slowest axis gives the longest runs, so it wins a tie. */
static guint find_rarest(const JtVarSet *sets, const guint *wanted, guint n, JtVarSet candidates)
{
    guint rarest = 0;
    guint least = G_MAXUINT;
    JT_FOR_EACH_MEMBER (v, candidates) {
        guint uses = 0;
        for (guint i = 0; i < n; i++)
            uses += jt_set_has(sets[wanted[i]], v) ? 1 : 0;
        rarest = uses < least ? v : rarest;
        least = MIN(least, uses);
    }
    return rarest;
}

static void take_margins(const JtTable *table, const JtVarSet *sets, guint *wanted, guint n,
                         GPtrArray *margins)
{
    JtVarSet any = 0;
    JtVarSet all = table->variables;
    for (guint i = 0; i < n; i++) {
        any |= sets[wanted[i]] & table->variables;
        all &= sets[wanted[i]];
    }
    g_autoptr(JtTable) sum =
        any == table->variables ? jt_table_ref(table) : jt_table_margin(table, any);
    if (any == all) {
        for (guint i = 0; i < n; i++)
            margins->pdata[wanted[i]] = jt_table_ref(sum);
        return;
    }
    const guint rarest = find_rarest(sets, wanted, n, any & ~all);
    guint n_with = 0;
    for (guint i = 0; i < n; i++) {
        const guint position = wanted[i];
        if (jt_set_has(sets[position], rarest)) {
            wanted[i] = wanted[n_with];
            wanted[n_with++] = position;
        }
    }
    take_margins(sum, sets, wanted, n_with, margins);
    take_margins(sum, sets, wanted + n_with, n - n_with, margins);
}

GPtrArray *jt_table_margins(const JtTable *table, const JtVarSet *sets, guint n)
{
    g_return_val_if_fail(table != NULL && (sets != NULL || n == 0), NULL);
    GPtrArray *margins = jt_table_array_new();
    g_ptr_array_set_size(margins, (int)n);
    g_autofree guint *wanted = g_new0(guint, n + 1);
    for (guint i = 0; i < n; i++)
        wanted[i] = i;
    if (n > 0)
        take_margins(table, sets, wanted, n, margins);
    return margins;
}
