#include "gui/grid/pivot-bar.h"

#include "gui/widgets.h"

/* So as to leave the room to the grid, more chips than this are made small, or wait behind a
 * button. */
enum {
    MOST_WORDY_CHIPS = 4,
    MOST_OPEN_CHIPS = 12,
};

typedef struct {
    JtPivotBar *bar;
    guint variable;
    JtChipKind kind;
    GtkWidget *button; /* owns the label and the actions */
    GtkLabel *role;
    GActionMap *actions;
} Chip;

struct _JtPivotBar {
    GtkBox parent;
    GtkWidget *opener;
    GtkWidget *box;
    JtVarSet variables;
    Chip chips[JT_MAX_VARIABLES];
};

G_DEFINE_FINAL_TYPE(JtPivotBar, jt_pivot_bar, GTK_TYPE_BOX)

static void request(const Chip *chip, JtPivotRequest what)
{
    g_signal_emit_by_name(chip->bar, "requested", chip->variable, what);
}

static void on_place(GSimpleAction *action, GVariant *target, gpointer chip)
{
    request(chip, g_variant_get_uint32(target));
}

static void on_given(GSimpleAction *action, GVariant *unused, gpointer chip)
{
    request(chip, JT_PIVOT_TOGGLE_GIVEN);
}

static void on_earlier(GSimpleAction *action, GVariant *unused, gpointer chip)
{
    request(chip, JT_PIVOT_EARLIER);
}

static void on_later(GSimpleAction *action, GVariant *unused, gpointer chip)
{
    request(chip, JT_PIVOT_LATER);
}

static GMenu *new_menu(JtChipKind kind)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) section = g_menu_new();
    jt_menu_append(menu, _("In Rows"), "chip.place", g_variant_new_uint32(JT_PIVOT_TO_ROWS));
    jt_menu_append(menu, _("In Columns"), "chip.place", g_variant_new_uint32(JT_PIVOT_TO_COLUMNS));
    if (kind == JT_CHIP_SUMMABLE) {
        jt_menu_append(menu, _("Summed Out"), "chip.place", g_variant_new_uint32(JT_PIVOT_SUM_OUT));
        jt_menu_append(section, _("Given"), "chip.given", NULL);
    } else if (kind == JT_CHIP_ORDERED) {
        jt_menu_append(section, _("Move Earlier"), "chip.earlier", NULL);
        jt_menu_append(section, _("Move Later"), "chip.later", NULL);
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    return menu;
}

GMenu *jt_pivot_bar_add(JtPivotBar *self, guint variable, const char *name, JtChipKind kind)
{
    static const GActionEntry entries[] = {
        {.name = "place", .activate = on_place, .parameter_type = "u", .state = "uint32 0"},
        {.name = "given", .activate = on_given, .state = "false"},
        {.name = "earlier", .activate = on_earlier},
        {.name = "later", .activate = on_later},
    };
    Chip *chip = &self->chips[variable];
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    *chip = (Chip){self, variable, kind, .actions = G_ACTION_MAP(actions)};
    self->variables |= jt_set_of(variable);
    g_action_map_add_action_entries(chip->actions, entries, G_N_ELEMENTS(entries), chip);

    g_autoptr(GMenu) menu = new_menu(kind);
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
    gtk_label_set_ellipsize(GTK_LABEL(jt_append(content, jt_label_new(name, NULL))),
                            PANGO_ELLIPSIZE_MIDDLE);
    chip->role = GTK_LABEL(jt_append(content, jt_label_new("", "dim-label role")));
    chip->button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", content, NULL);
    jt_menu_button_set_menu(chip->button, menu);
    jt_set_tooltip(chip->button, kind == JT_CHIP_SUMMABLE
                                     ? _("Move this variable, sum over it or condition on it")
                                     : _("Move this variable to the rows or the columns"));
    gtk_widget_insert_action_group(chip->button, "chip", G_ACTION_GROUP(actions));
    jt_add_classes(chip->button, "small");
    jt_set_focus_name(chip->button, "chip-%s", name);
    jt_set_accessible_label(jt_append(self->box, chip->button), name);
    return menu;
}

static GSimpleAction *find_action(const Chip *chip, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(chip->actions, name));
}

static void show_chip(const Chip *chip, const JtPivot *pivot, gboolean is_given, gboolean is_terse)
{
    const gboolean is_across = jt_axes_find(&pivot->columns, chip->variable) >= 0;
    const JtAxes *side = is_across ? &pivot->columns : &pivot->rows;
    const int position = jt_axes_find(side, chip->variable);
    g_simple_action_set_state(find_action(chip, "place"),
                              g_variant_new_uint32(position < 0 ? JT_PIVOT_SUM_OUT
                                                   : is_across  ? JT_PIVOT_TO_COLUMNS
                                                                : JT_PIVOT_TO_ROWS));
    g_simple_action_set_state(find_action(chip, "given"), g_variant_new_boolean(is_given));
    g_simple_action_set_enabled(find_action(chip, "earlier"), position > 0);
    g_simple_action_set_enabled(find_action(chip, "later"), position + 1 < (int)side->n);
    const char *role = position < 0 ? _("summed")
                       : is_given   ? _("given")
                       : is_across  ? _("columns")
                                    : _("rows");
    const char *arrow = is_across ? "→" : "↓";
    gtk_label_set_text(chip->role, is_terse && position >= 0 && !is_given ? arrow : role);
    gtk_menu_button_set_always_show_arrow(GTK_MENU_BUTTON(chip->button), !is_terse);
    jt_set_class(chip->button, "terse", is_terse);
    jt_set_accessible_description(chip->button, role);
}

static void show_box(JtPivotBar *self)
{
    const gboolean are_many = jt_set_size(self->variables) > MOST_OPEN_CHIPS;
    gtk_widget_set_visible(self->opener, are_many);
    gtk_widget_set_visible(
        self->box, !are_many || gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->opener)));
}

void jt_pivot_bar_show(JtPivotBar *self, const JtPivot *pivot, JtVarSet given)
{
    show_box(self);
    JT_FOR_EACH_MEMBER (v, self->variables)
        show_chip(&self->chips[v], pivot, jt_set_has(given, v),
                  jt_set_size(self->variables) > MOST_WORDY_CHIPS);
    const JtAxes order = jt_axes_join(&pivot->rows, &pivot->columns);
    GtkWidget *previous = NULL;
    for (guint i = 0; i < order.n; i++) {
        const Chip *chip = &self->chips[order.variables[i]];
        if (!jt_set_has(self->variables, order.variables[i]) || chip->kind != JT_CHIP_ORDERED)
            continue;
        gtk_box_reorder_child_after(GTK_BOX(self->box), chip->button, previous);
        previous = chip->button;
    }
}

void jt_pivot_bar_clear(JtPivotBar *self)
{
    self->variables = 0;
    g_free(jt_take_focus_name(self->box));
    jt_remove_children(self->box);
}

static void jt_pivot_bar_class_init(JtPivotBarClass *class)
{
    g_signal_new("requested", JT_TYPE_PIVOT_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_UINT);
}

static void jt_pivot_bar_init(JtPivotBar *self)
{
    self->opener =
        jt_append(GTK_WIDGET(self), gtk_toggle_button_new_with_label(_("Rows and Columns")));
    g_object_set(self->opener, "halign", GTK_ALIGN_START, "visible", FALSE, NULL);
    jt_add_classes(self->opener, "small");
    g_signal_connect_swapped(self->opener, "toggled", G_CALLBACK(show_box), self);
    gtk_box_set_spacing(GTK_BOX(self), 6);
    self->box = jt_append(GTK_WIDGET(self), jt_wrap_box_new());
}

GtkWidget *jt_pivot_bar_new(void)
{
    return g_object_new(JT_TYPE_PIVOT_BAR, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
}
