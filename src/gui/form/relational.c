#include "analysis/relational/relational.h"
#include "gui/form/cell-grid.h"
#include "gui/form/parts.h"
#include "gui/name-entry.h"
#include "gui/widgets.h"

enum {
    MOST_SUBSET_CHIPS = 24,
    MOST_RULES = 200,
    MATRIX = -1, /* shown in place of one subset */
};

static JtSubsetSpace space_of(JtForm *form)
{
    JtRun *run = jt_form_get_run(form);
    const json_t *analysis = jt_form_get_analysis(form);
    return (JtSubsetSpace){jt_run_document(run), jt_counts_sheet(jt_run_document(run), analysis),
                           jt_counts_axes(run, analysis)};
}

static const json_t *get_subsets(JtForm *form)
{
    return json_object_get(jt_form_get_analysis(form), "subsets");
}

static json_t *copy_subsets(JtForm *form)
{
    return json_is_array(get_subsets(form)) ? json_deep_copy(get_subsets(form)) : json_array();
}

static const char *name_of(const json_t *subsets, gsize subset)
{
    const char *name = json_string_value(json_object_get(json_array_get(subsets, subset), "name"));
    return name != NULL ? name : "";
}

static int get_shown(JtForm *form)
{
    return MIN(jt_form_get_place(form), (int)json_array_size(get_subsets(form)) - 1);
}

/* Takes ownership of the subsets. */
static void store(JtForm *form, json_t *subsets, int shown)
{
    jt_form_set_place(form, shown);
    jt_form_change(form, json_pack("{s:o}", "subsets", subsets));
}

static void append_subset(JtForm *form, json_t *subset)
{
    json_t *subsets = copy_subsets(form);
    json_array_append_new(subsets, subset);
    store(form, subsets, (int)json_array_size(subsets) - 1);
}

static int tag_of(GtkWidget *widget)
{
    return GPOINTER_TO_INT(g_object_get_data(G_OBJECT(widget), "tag"));
}

/* Its handler gets the form, and can ask the button for the tag. */
static GtkWidget *add_button(JtForm *form, GtkWidget *box, GType type, const char *label, int tag,
                             void (*clicked)(GtkWidget *, JtForm *))
{
    GtkWidget *button =
        jt_append(box, g_object_new(type, "child", jt_label_new(label, NULL), NULL));
    gtk_widget_add_css_class(button, "small");
    jt_set_accessible_label(button, label);
    jt_set_focus_name(button, "%s-%d", gtk_widget_get_name(box), tag);
    g_object_set_data(G_OBJECT(button), "tag",
                      GINT_TO_POINTER(tag)); /* NOLINT(performance-no-int-to-ptr) */
    g_signal_connect(button, "clicked", G_CALLBACK(clicked), form);
    return button;
}

static void on_preset(GtkWidget *button, JtForm *form)
{
    const JtSubsetSpace space = space_of(form);
    store(form, jt_subsets_new_preset(&space, (JtSubsetPreset)tag_of(button)), 0);
}

static void add_presets(JtForm *form)
{
    static const char *const labels[][2] = {
        {N_("Independent Features"), N_("A subset for the presence of each feature")},
        {N_("Quasi-independence"),
         N_("Independence on the possible cells, and off the diagonal of a square table")},
        {N_("Symmetry"), N_("Each cell equals its mirror image")},
        {N_("Quasi-symmetry"), N_("Symmetry, apart from differences between the margins")}};
    const JtSubsetSpace space = space_of(form);
    jt_form_add_heading(form, _("Presets"), _("Each replaces all the subsets."));
    GtkWidget *box = jt_form_add_chips(form, "preset");
    for (guint preset = 0; preset < G_N_ELEMENTS(labels); preset++) {
        if (jt_subsets_fit_preset(&space, preset))
            jt_set_tooltip(add_button(form, box, GTK_TYPE_BUTTON, _(labels[preset][0]), (int)preset,
                                      on_preset),
                           _(labels[preset][1]));
    }
}

static void on_subset_chosen(GtkWidget *button, JtForm *form)
{
    jt_form_set_place(form, tag_of(button));
}

static void on_subset_listed(GtkDropDown *list, GParamSpec *spec, JtForm *form)
{
    jt_form_set_place(form, (int)gtk_drop_down_get_selected(list) - 1);
}

static void on_new(GtkWidget *button, JtForm *form)
{
    const JtSubsetSpace space = space_of(form);
    json_t *subset = jt_subset_new_rule(&space, &(JtPoint){0});
    g_autofree char *name =
        g_strdup_printf(_("Subset %zu"), json_array_size(get_subsets(form)) + 1);
    json_t *weights = json_object_get(subset, "weights");
    for (gsize i = 0; i < json_array_size(weights); i++)
        json_integer_set(json_array_get(weights, i), 0);
    json_object_set_new(subset, "name", json_string(name));
    append_subset(form, subset);
}

/* No condition, and then each level of each variable. */
static GArray *list_rules(const JtSubsetSpace *space)
{
    GArray *rules = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(JtPoint)), 1);
    for (guint axis = 0; axis < space->axes.n; axis++) {
        const guint v = space->axes.variables[axis];
        for (JtPoint rule = {.variables = jt_set_of(v)};
             rule.level[v] < jt_document_variable(space->document, v)->levels->len &&
             rules->len < MOST_RULES;
             rule.level[v]++)
            g_array_append_val(rules, rule);
    }
    return rules;
}

static void apply_rule(JtForm *form, GVariant *number, GAction *action)
{
    const JtSubsetSpace space = space_of(form);
    g_autoptr(GArray) rules = list_rules(&space);
    const JtPoint *rule =
        &g_array_index(rules, JtPoint, MIN(g_variant_get_uint32(number), rules->len - 1));
    if (g_str_equal(g_action_get_name(action), "new")) {
        append_subset(form, jt_subset_new_rule(&space, rule));
        return;
    }
    json_t *subsets = copy_subsets(form);
    jt_subset_narrow(&space, json_array_get(subsets, (gsize)get_shown(form)), rule);
    store(form, subsets, get_shown(form));
}

static void add_rule_menu(JtForm *form, GtkWidget *box, const char *label, const char *name)
{
    const JtSubsetSpace space = space_of(form);
    g_autoptr(GArray) rules = list_rules(&space);
    g_autoptr(GMenu) menu = g_menu_new();
    g_autofree char *detailed = g_strconcat("rule.", name, NULL);
    for (guint i = g_str_equal(name, "new") ? 0 : 1; i < rules->len; i++) {
        g_autofree char *text =
            jt_subset_name_rule(space.document, &g_array_index(rules, JtPoint, i));
        jt_menu_append(menu, text, detailed, g_variant_new_uint32(i));
    }
    GtkWidget *button = jt_append(
        box, g_object_new(GTK_TYPE_MENU_BUTTON, "label", label, "menu-model", menu, NULL));
    gtk_widget_add_css_class(button, "small");
    jt_set_focus_name(button, "rule-%s", name);
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, G_VARIANT_TYPE_UINT32);
    g_signal_connect_swapped(action, "activate", G_CALLBACK(apply_rule), form);
    g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(action));
    gtk_widget_insert_action_group(button, "rule", G_ACTION_GROUP(actions));
}

static void add_chooser(JtForm *form)
{
    const json_t *subsets = get_subsets(form);
    const int n = (int)json_array_size(subsets);
    jt_form_add_heading(form, _("Subsets"),
                        _("Each has one parameter, which multiplies its cells."));
    if (n > MOST_SUBSET_CHIPS) {
        g_autofree const char **names = g_new0(const char *, (gsize)n + 2);
        for (int i = MATRIX; i < n; i++)
            names[i + 1] = i == MATRIX ? _("Whole Matrix") : name_of(subsets, (gsize)i);
        GtkWidget *list =
            jt_drop_down_new(names, (guint)(get_shown(form) + 1), _("Subset to show"));
        jt_set_focus_name(list, "subset");
        g_signal_connect(list, "notify::selected", G_CALLBACK(on_subset_listed), form);
        jt_form_add_widget(form, list);
    } else if (n > 0) {
        GtkWidget *chips = jt_form_add_chips(form, "subset");
        for (int k = 0; k <= n; k++) {
            const int i = k < n ? k : MATRIX;
            GtkWidget *chip = add_button(
                form, chips, GTK_TYPE_TOGGLE_BUTTON,
                i == MATRIX ? _("Whole Matrix") : name_of(subsets, (gsize)i), i, on_subset_chosen);
            gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(chip), i == get_shown(form));
        }
    }
    GtkWidget *box = jt_form_add_chips(form, "add");
    gtk_widget_remove_css_class(box, "choices");
    add_button(form, box, GTK_TYPE_BUTTON, _("New Subset"), 0, on_new);
    add_rule_menu(form, box, _("New by Rule"), "new");
}

static json_t *store_weights(JtForm *form, const JtSetting *unused, json_t *weights, guint subset)
{
    json_t *subsets = copy_subsets(form);
    json_object_set_new(json_array_get(subsets, subset), "weights", weights);
    return json_pack("{s:o}", "subsets", subsets);
}

static json_t *store_matrix(JtForm *form, const JtSetting *unused, json_t *columns, guint tag)
{
    g_autoptr(json_t) owned = columns;
    json_t *subsets = copy_subsets(form);
    for (gsize j = 0; j < json_array_size(subsets); j++)
        json_object_set(json_array_get(subsets, j), "weights", json_array_get(owned, j));
    return json_pack("{s:o}", "subsets", subsets);
}

static void add_matrix(JtForm *form)
{
    const json_t *subsets = get_subsets(form);
    g_autoptr(json_t) columns = json_array();
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (gsize j = 0; j < json_array_size(subsets); j++) {
        json_t *weights = json_object_get(json_array_get(subsets, j), "weights");
        json_array_append(columns, weights != NULL ? weights : json_null());
        g_ptr_array_add(names, g_strdup(name_of(subsets, j)));
    }
    jt_form_add_heading(form, _("Model matrix"), _("The weight of each cell in each subset."));
    jt_form_add_cell_grid(form, &(JtCellGrid){.name = "weights",
                                              .label = _("Model matrix"),
                                              .values = columns,
                                              .columns = names,
                                              .most = JT_MOST_WEIGHT,
                                              .store = store_matrix});
}

static void on_renamed(GtkWidget *entry, const char *name, JtForm *form)
{
    json_t *subsets = copy_subsets(form);
    json_object_set_new(json_array_get(subsets, (gsize)tag_of(entry)), "name", json_string(name));
    jt_form_change(form, json_pack("{s:o}", "subsets", subsets));
}

static void on_removed(GtkWidget *button, JtForm *form)
{
    json_t *subsets = copy_subsets(form);
    json_array_remove(subsets, (gsize)get_shown(form));
    store(form, subsets, get_shown(form));
}

static void on_filled(GtkWidget *button, JtForm *form)
{
    JtGrid *grid = g_object_get_data(G_OBJECT(gtk_widget_get_parent(button)), "grid");
    jt_cell_grid_fill(grid, tag_of(button));
    gtk_widget_grab_focus(GTK_WIDGET(grid));
}

static void add_subset(JtForm *form, int shown)
{
    const json_t *subsets = get_subsets(form);
    GtkWidget *header = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(header, "section");
    GtkWidget *entry = jt_append(
        header, jt_name_entry_new(jt_form_get_session(form), _("Name of the subset"), "heading"));
    jt_name_entry_set(JT_NAME_ENTRY(entry), name_of(subsets, (gsize)shown));
    jt_set_focus_name(entry, "subset-name");
    g_object_set_data(G_OBJECT(entry), "tag",
                      GINT_TO_POINTER(shown)); /* NOLINT(performance-no-int-to-ptr) */
    g_signal_connect(entry, "committed", G_CALLBACK(on_renamed), form);
    g_signal_connect(jt_append(header, jt_icon_button_new("user-trash-symbolic", _("Remove Subset"),
                                                          NULL, NULL)),
                     "clicked", G_CALLBACK(on_removed), form);
    jt_form_add_widget(form, header);
    JtGrid *grid = jt_form_add_cell_grid(
        form,
        &(JtCellGrid){.name = "weights",
                      .label = _("Weights of the subset"),
                      .values = json_object_get(json_array_get(subsets, (gsize)shown), "weights"),
                      .most = JT_MOST_WEIGHT,
                      .store = store_weights,
                      .tag = (guint)shown});
    GtkWidget *box = jt_form_add_chips(form, "fill");
    gtk_widget_remove_css_class(box, "choices");
    g_object_set_data(G_OBJECT(box), "grid", grid);
    if (grid != NULL) {
        add_button(form, box, GTK_TYPE_BUTTON, _("Put In"), 1, on_filled);
        add_button(form, box, GTK_TYPE_BUTTON, _("Take Out"), 0, on_filled);
    }
    add_rule_menu(form, box, _("Narrow by Rule"), "narrow");
    jt_form_add_widget(
        form,
        jt_paragraph_new(_("Select cells to put them in or take them out, or type any weight."),
                         "dim-label caption"));
}

static void add_subsets(JtForm *form, const JtSetting *setting)
{
    add_presets(form);
    add_chooser(form);
    if (get_shown(form) >= 0)
        add_subset(form, get_shown(form));
    else if (json_array_size(get_subsets(form)) > 0)
        add_matrix(form);
}

const JtFormPart JT_RELATIONAL_PARTS[] = {{"subsets", add_subsets}, {0}};
