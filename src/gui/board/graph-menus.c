#include "gui/board/graph-menus.h"

#include "document/places.h"
#include "gui/widgets.h"

static const char *name_of(const JtDocument *document, guint variable)
{
    return jt_document_variable(document, variable)->name;
}

static void append_bars(GMenu *menu, const char *label, JtVarSet with_bars)
{
    jt_menu_append(menu, label, "graph.bars", g_variant_new_uint64(with_bars));
}

GMenu *jt_graph_menu_new(const JtDocument *document, JtVarSet with_bars)
{
    const JtVarSet all = jt_set_below(document->variables->len);
    GMenu *menu = g_menu_new();
    if (with_bars != all)
        append_bars(menu, _("Show All Margins"), all);
    if (with_bars != 0)
        append_bars(menu, _("Hide All Margins"), 0);
    g_menu_append(menu, _("Arrange Automatically"), "graph.arrange");
    return menu;
}

static void append_arrow(GMenu *menu, const JtDocument *document, const char *action, guint from,
                         guint to)
{
    g_autofree char *label =
        g_strdup_printf("%s → %s", name_of(document, from), name_of(document, to));
    jt_menu_append(menu, label, action, g_variant_new("(uu)", from, to));
}

static void append_submenu(GMenu *menu, const char *label, GMenu *submenu)
{
    if (g_menu_model_get_n_items(G_MENU_MODEL(submenu)) > 0)
        g_menu_append_submenu(menu, label, G_MENU_MODEL(submenu));
}

static GMenu *new_arrows_section(const JtDocument *document, guint variable)
{
    JtVarSet parents[JT_MAX_VARIABLES];
    jt_document_read_arrows(document, parents);
    g_autoptr(GMenu) absent = g_menu_new();
    g_autoptr(GMenu) present = g_menu_new();
    JT_FOR_EACH_MEMBER (from, parents[variable])
        append_arrow(present, document, "graph.remove-arrow", from, variable);
    JT_FOR_EACH_MEMBER (to, jt_set_below(document->variables->len) & ~jt_set_of(variable)) {
        if (jt_set_has(parents[to], variable))
            append_arrow(present, document, "graph.remove-arrow", variable, to);
        else
            append_arrow(absent, document, "graph.add-arrow", variable, to);
    }
    GMenu *section = g_menu_new();
    append_submenu(section, _("Add Arrow"), absent);
    append_submenu(section, _("Remove Arrow"), present);
    return section;
}

static void append_with_key(GMenu *menu, const char *label, const char *action, guint variable,
                            const char *key)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, action, "u", variable);
    g_menu_item_set_attribute(item, "accel", "s", key);
    g_menu_append_item(menu, item);
}

GMenu *jt_graph_node_menu_new(const JtDocument *document, guint variable, JtVarSet with_bars)
{
    g_autoptr(GMenu) arrows = new_arrows_section(document, variable);
    g_autoptr(GMenu) own = g_menu_new();
    append_bars(own, jt_set_has(with_bars, variable) ? _("Hide Margin") : _("Show Margin"),
                with_bars ^ jt_set_of(variable));
    append_with_key(own, _("Edit Variable"), "graph.edit", variable, "F2");
    append_with_key(own, _("Remove Variable"), "graph.remove", variable, "Delete");
    GMenu *menu = g_menu_new();
    g_menu_append_section(menu, NULL, G_MENU_MODEL(arrows));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(own));
    return menu;
}

GMenu *jt_graph_tables_menu_new(const JtDocument *document, const GArray *tables)
{
    GMenu *menu = g_menu_new();
    for (guint i = 0; i < tables->len; i++) {
        const guint table = g_array_index(tables, guint, i);
        jt_menu_append(menu, jt_document_sheet(document, table)->name, "graph.choose",
                       g_variant_new_uint32(table));
    }
    return menu;
}

static void append_change(GMenu *menu, const char *label, guint table, JtArrow arrow,
                          JtArrowChange change)
{
    jt_menu_append(menu, label, "graph.change",
                   g_variant_new("(uuuu)", table, arrow.from, arrow.to, (guint)change));
}

GMenu *jt_graph_arrow_menu_new(const JtDocument *document, const GArray *tables, JtArrow arrow,
                               JtArrowChange change)
{
    GMenu *menu = g_menu_new();
    for (guint i = 0; i < tables->len; i++) {
        const guint table = g_array_index(tables, guint, i);
        g_autofree char *shape = jt_arrow_describe_change(document, table, arrow, change);
        /* Translators: a table's name, and what it would become, such as P(A | B). */
        g_autofree char *label = g_strdup_printf(_("Change “%s” to %s"),
                                                 jt_document_sheet(document, table)->name, shape);
        append_change(menu, label, table, arrow, change);
    }
    if (change == JT_ARROW_ADD) {
        g_autofree char *label =
            g_strdup_printf(_("Add a Table P(%s | %s)"), name_of(document, arrow.to),
                            name_of(document, arrow.from));
        append_change(menu, label, JT_GRAPH_NO_SINGLE_TABLE, arrow, change);
    } else if (tables->len > 1) {
        append_change(menu, _("Change All of These"), JT_GRAPH_NO_SINGLE_TABLE, arrow, change);
    }
    return menu;
}
