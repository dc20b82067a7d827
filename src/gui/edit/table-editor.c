#include "gui/edit/editor.h"

#include "document/sheet.h"
#include "gui/edit/cell-slider.h"
#include "gui/edit/count-dialogs.h"
#include "gui/edit/pivot-memory.h"
#include "gui/edit/table-dialog.h"
#include "gui/edit/typist.h"
#include "gui/grid/grid.h"
#include "gui/grid/pivot-bar.h"
#include "gui/widgets.h"

#define JT_TYPE_TABLE_EDITOR (jt_table_editor_get_type())
G_DECLARE_FINAL_TYPE(JtTableEditor, jt_table_editor, JT, TABLE_EDITOR, GtkBox)

struct _JtTableEditor {
    GtkBox parent;
    JtRunner *runner;
    JtSession *session;
    JtGrid *grid;
    JtPivotTable *pivoted;
    JtPivotMemory *pivots;
    JtPivotBar *chips;
    JtCellSlider *slider;
    JtDocument *seen; /* the document at the last refresh */
    JtTypist *typist;
    GtkWidget *merge;
    GtkWidget *sum;
    GtkLabel *zeros;
    GtkLabel *hint;
    GtkLabel *meaning;
    GtkLabel *problem;
    GtkWidget *marks_bar;
    GtkWidget *normalise;
    GtkWidget *unknown;
    int shown;
    gboolean showed_marks;
};

G_DEFINE_FINAL_TYPE(JtTableEditor, jt_table_editor, GTK_TYPE_BOX)

static void refresh(JtTableEditor *self);

static void on_edited(JtTableEditor *self, const JtGridEdit *edit)
{
    if (self->shown >= 0)
        jt_typist_type(self->typist, (guint)self->shown, self->pivoted, edit);
}

static void on_allowed(JtTableEditor *self, const JtGridRange *range)
{
    if (self->shown >= 0)
        jt_typist_allow(self->typist, (guint)self->shown, self->pivoted, range);
}

static void on_pivot_requested(JtTableEditor *self, guint variable, JtPivotRequest request)
{
    jt_grid_move_to(self->grid, 0, 0);
    JtPivot pivot = self->pivoted->pivot;
    if (request == JT_PIVOT_EARLIER || request == JT_PIVOT_LATER)
        jt_pivot_shift(&pivot, variable, request == JT_PIVOT_EARLIER);
    else
        jt_pivot_place(&pivot, variable, request == JT_PIVOT_TO_COLUMNS);
    jt_pivot_memory_keep(self->pivots, jt_document_sheet(self->seen, (guint)self->shown), &pivot);
    refresh(self);
}

/* The first variable with levels to spare, for a merge that names none. */
static guint suggest_variable(const JtPivotTable *pivoted)
{
    for (guint i = 0; i < pivoted->axes.n; i++) {
        if (pivoted->space.levels[pivoted->axes.variables[i]] > 2)
            return pivoted->axes.variables[i];
    }
    return pivoted->axes.variables[0];
}

/* The target of these two is the set of the variable to begin with, which may be empty. */
static void merge_levels(GtkWidget *widget, const char *action, GVariant *target)
{
    JtTableEditor *self = JT_TABLE_EDITOR(widget);
    const JtVarSet chosen = g_variant_get_uint64(target);
    jt_session_flush(self->session);
    jt_merge_dialog_present(widget, self->session, (guint)self->shown,
                            chosen != 0 ? jt_set_next(chosen, 0) : suggest_variable(self->pivoted));
}

static void sum_over(GtkWidget *widget, const char *action, GVariant *target)
{
    JtTableEditor *self = JT_TABLE_EDITOR(widget);
    jt_session_flush(self->session);
    jt_sum_dialog_present(widget, self->session, (guint)self->shown, g_variant_get_uint64(target));
}

static void reshape(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtTableEditor *self = JT_TABLE_EDITOR(widget);
    jt_table_dialog_present_change(widget, self->session, (guint)self->shown);
}

static void normalise(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtTableEditor *self = JT_TABLE_EDITOR(widget);
    jt_typist_normalise(self->typist, (guint)self->shown, widget);
}

static void make_unknown(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtTableEditor *self = JT_TABLE_EDITOR(widget);
    jt_session_flush(self->session);
    /* The button is about to go. */
    gtk_widget_grab_focus(widget);
    jt_typist_make_unknown(self->typist, (guint)self->shown);
}

static void copy_table(GtkWidget *widget, const char *action, GVariant *unused)
{
    jt_grid_copy_table(JT_TABLE_EDITOR(widget)->grid);
    gtk_widget_grab_focus(widget);
}

static char *describe_meaning(const JtDocument *document, const JtSheet *sheet,
                              const JtPivotTable *pivoted)
{
    /* The chips name the variables of counts. */
    const gsize n = jt_cells_count(sheet->cells);
    g_autofree char *total = jt_grid_format_count(pivoted->total.sum);
    if (sheet->kind == JT_SHEET_COUNTS && pivoted->total.is_partial)
        return g_strdup_printf(ngettext("Counts in %zu cell.", "Counts in %zu cells.", n), n);
    if (sheet->kind == JT_SHEET_COUNTS)
        return g_strdup_printf(ngettext("Counts in %zu cell, with a total of %s.",
                                        "Counts in %zu cells, with a total of %s.", n),
                               n, total);
    g_autofree char *of = jt_document_describe_axes(document, &sheet->of);
    g_autofree char *given = jt_document_describe_axes(document, &sheet->given);
    if (sheet->given.n == 0)
        return g_strdup_printf(_("The probabilities of %s. All cells together sum to 1."), of);
    return g_strdup_printf(_("The probabilities of %s, given %s. Each row sums to 1."), of, given);
}

static char *find_problem(const JtDocument *document, const JtSheet *sheet,
                          const JtPivotTable *pivoted)
{
    g_autoptr(GError) error = NULL;
    if (sheet->kind != JT_SHEET_COUNTS)
        return jt_sheet_explain_first_rows(document, sheet);
    return !pivoted->total.is_partial ||
                   jt_sheet_check_cell(document, sheet, jt_pivot_table_find_bad_cell(pivoted),
                                       &error)
               ? NULL
               : g_strdup(error->message);
}

/* Collects this table's marks, and offers a way to each other table that has some. */
static GArray *show_marks(JtTableEditor *self, const JtDocument *document, const JtSheet *sheet)
{
    const JtResult *result =
        jt_runner_get_current(self->runner, jt_session_get_analysis(self->session));
    GArray *marks = g_array_new(FALSE, FALSE, sizeof(JtPoint));
    g_autofree char *focus = jt_take_focus_name(self->marks_bar);
    jt_remove_children(self->marks_bar);
    int last = -1;
    for (guint i = 0;
         result != NULL && jt_runner_get_shows_marks(self->runner) && i < result->marks->len; i++) {
        const JtMark *mark = &g_array_index(result->marks, JtMark, i);
        const int position = jt_document_find_sheet(document, mark->table);
        if (g_str_equal(mark->table, sheet->name)) {
            g_array_append_val(marks, mark->cell);
        } else if (position >= 0 && position != last) {
            if (last < 0)
                jt_append(self->marks_bar, jt_label_new(_("The conflict also involves"), NULL));
            GtkWidget *button = jt_button_new(mark->table, "win.select",
                                              g_variant_new("(uu)", JT_ITEM_SHEET, position));
            gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button))),
                                    PANGO_ELLIPSIZE_END);
            jt_set_focus_name(jt_append(self->marks_bar, button), "other-table");
            last = position;
        }
    }
    gtk_widget_set_visible(self->marks_bar, last >= 0);
    jt_restore_focus(self->marks_bar, focus);
    return marks;
}

static void move_to_mark(JtTableEditor *self, const JtPoint *mark)
{
    const JtPivotTable *pivoted = self->pivoted;
    jt_grid_move_to(self->grid, jt_axes_index(&pivoted->pivot.rows, &pivoted->space, mark),
                    jt_axes_index(&pivoted->pivot.columns, &pivoted->space, mark));
}

static void build_chips(JtTableEditor *self, const JtDocument *document, const JtSheet *sheet)
{
    const JtAxes axes = jt_sheet_axes(sheet);
    jt_pivot_bar_clear(self->chips);
    for (guint i = 0; i < axes.n && sheet->kind == JT_SHEET_COUNTS; i++) {
        const guint v = axes.variables[i];
        GMenu *menu = jt_pivot_bar_add(self->chips, v, jt_document_variable(document, v)->name,
                                       JT_CHIP_ORDERED);
        g_autoptr(GMenu) edits = g_menu_new();
        jt_menu_append(edits, _("Merge Levels…"), "table.merge",
                       g_variant_new_uint64(jt_set_of(v)));
        jt_menu_append(edits, _("Sum Over…"), "table.sum", g_variant_new_uint64(jt_set_of(v)));
        g_menu_append_section(menu, NULL, G_MENU_MODEL(edits));
    }
}

/* Brings the pivoted table and its chips up to date, and keeps whatever of them still holds. */
static void lay_out(JtTableEditor *self, const JtDocument *document, gboolean is_other_sheet)
{
    const JtSheet *sheet = jt_document_sheet(document, (guint)self->shown);
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    if (is_other_sheet || !jt_document_has_same_variables(document, self->seen) ||
        document->sheets->len != self->seen->sheets->len || axes.n != self->pivoted->axes.n)
        build_chips(self, document, sheet);
    g_clear_pointer(&self->seen, jt_document_unref);
    self->seen = jt_document_ref(document);
    const JtPivot pivot = jt_pivot_memory_recall(self->pivots, document, (guint)self->shown);
    if (self->pivoted == NULL || !jt_pivot_table_follow(self->pivoted, sheet, &space, &pivot)) {
        g_clear_pointer(&self->pivoted, jt_pivot_table_unref);
        self->pivoted = jt_pivot_table_new(sheet, &space, &pivot);
    }
    jt_pivot_bar_show(self->chips, &pivot, 0);
}

static void show_words(JtTableEditor *self, const JtDocument *document, const JtSheet *sheet)
{
    const gboolean is_counts = sheet->kind == JT_SHEET_COUNTS;
    const gsize n_impossible = self->pivoted->n_impossible;
    g_autofree char *meaning = describe_meaning(document, sheet, self->pivoted);
    g_autofree char *problem = find_problem(document, sheet, self->pivoted);
    g_autofree char *zeros = g_strdup_printf(
        ngettext("%zu cell is impossible: a structural zero, shown as *.",
                 "%zu cells are impossible: structural zeros, shown as *.", n_impossible),
        n_impossible);
    gtk_label_set_text(self->meaning, meaning);
    gtk_label_set_text(self->problem, problem != NULL ? problem : "");
    gtk_widget_set_visible(GTK_WIDGET(self->problem), problem != NULL);
    gtk_label_set_text(self->zeros, zeros);
    gtk_widget_set_visible(GTK_WIDGET(self->zeros), n_impossible > 0);
    gtk_label_set_text(
        self->hint,
        is_counts ? _("Type a count, or * for a cell that cannot occur. "
                      "You can paste a block from a spreadsheet.")
                  : _("Type 0.25, 1/4 or 25%, a range such as 0.2..0.4, ? if you do not know, or * "
                      "for a cell that cannot occur. You can paste a block from a spreadsheet."));
}

/* In a small window a sweep needs its room. */
static void show_asides(JtTableEditor *self)
{
    const gboolean sweeps = gtk_widget_get_visible(GTK_WIDGET(self->slider)) &&
                            gtk_widget_get_visible(jt_cell_slider_get_sweep(self->slider));
    gtk_widget_set_visible(GTK_WIDGET(self->hint), !sweeps);
}

static void show_slider(JtTableEditor *self)
{
    gsize row = 0;
    gsize column = 0;
    jt_grid_get_cursor(self->grid, &row, &column);
    if (self->shown >= 0 && self->seen == jt_session_get_document(self->session))
        jt_cell_slider_show(self->slider, (guint)self->shown,
                            jt_pivot_table_index(self->pivoted, row, column));
}

static void show_tools(JtTableEditor *self, const JtSheet *sheet)
{
    const gboolean is_counts = sheet->kind == JT_SHEET_COUNTS;
    gtk_widget_set_visible(GTK_WIDGET(self->chips), is_counts);
    gtk_widget_set_visible(self->merge, is_counts);
    gtk_widget_set_visible(self->sum, is_counts);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "table.sum", self->pivoted->axes.n > 1);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "table.reshape", !is_counts);
    gtk_widget_set_visible(self->normalise, !is_counts);
    gtk_widget_set_visible(self->unknown, !is_counts && self->pivoted->n_empty > 0);
    gtk_button_set_label(GTK_BUTTON(self->normalise),
                         sheet->given.n > 0 ? _("Normalise Rows") : _("Normalise"));
}

static void refresh(JtTableEditor *self)
{
    const JtItem item = jt_session_get_selection(self->session);
    const int before = self->shown;
    self->shown = item.kind == JT_ITEM_SHEET ? (int)item.position : -1;
    if (self->shown < 0)
        return;
    const JtDocument *document = jt_session_get_document(self->session);
    const JtSheet *sheet = jt_document_sheet(document, item.position);
    g_autoptr(GArray) marks = show_marks(self, document, sheet);
    lay_out(self, document, before != self->shown);
    jt_grid_set_model(self->grid,
                      jt_grid_model_for_pivoted(document, item.position, self->pivoted, marks));
    const gboolean marks_are_new = jt_runner_get_shows_marks(self->runner) && !self->showed_marks;
    self->showed_marks = jt_runner_get_shows_marks(self->runner);
    if (marks->len > 0 && (before != self->shown || marks_are_new))
        move_to_mark(self, &g_array_index(marks, JtPoint, 0));
    else if (before != self->shown)
        jt_grid_move_to(self->grid, 0, 0);
    show_words(self, document, sheet);
    show_tools(self, sheet);
    show_slider(self);
    show_asides(self);
}

/* Most news of the runner is of results, which matter here only through their marks. */
static void on_updated(JtTableEditor *self)
{
    const JtItem item = jt_session_get_selection(self->session);
    if (item.kind != JT_ITEM_SHEET || (int)item.position != self->shown ||
        jt_session_get_document(self->session) != self->seen || self->showed_marks ||
        jt_runner_get_shows_marks(self->runner))
        refresh(self);
}

static gboolean jt_table_editor_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(JT_TABLE_EDITOR(widget)->grid));
}

static void jt_table_editor_finalize(GObject *object)
{
    JtTableEditor *self = JT_TABLE_EDITOR(object);
    g_clear_pointer(&self->pivoted, jt_pivot_table_unref);
    g_clear_pointer(&self->seen, jt_document_unref);
    jt_pivot_memory_free(self->pivots);
    jt_typist_free(self->typist);
    g_object_unref(self->runner);
    G_OBJECT_CLASS(jt_table_editor_parent_class)->finalize(object);
}

static void jt_table_editor_class_init(JtTableEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_table_editor_finalize;
    widget_class->grab_focus = jt_table_editor_grab_focus;
    gtk_widget_class_install_action(widget_class, "table.normalise", NULL, normalise);
    gtk_widget_class_install_action(widget_class, "table.make-unknown", NULL, make_unknown);
    gtk_widget_class_install_action(widget_class, "table.reshape", NULL, reshape);
    gtk_widget_class_install_action(widget_class, "table.copy", NULL, copy_table);
    gtk_widget_class_install_action(widget_class, "table.merge", "t", merge_levels);
    gtk_widget_class_install_action(widget_class, "table.sum", "t", sum_over);
}

static void jt_table_editor_init(JtTableEditor *self)
{
    self->shown = -1;
    self->pivots = jt_pivot_memory_new();
}

static GtkWidget *new_tools(JtTableEditor *self)
{
    GtkWidget *tools = jt_wrap_box_new();
    gtk_widget_add_css_class(tools, "table-tools");
    self->normalise = jt_append(tools, jt_button_new(_("Normalise"), "table.normalise", NULL));
    jt_set_tooltip(self->normalise,
                   _("Scale each row to sum to 1, or share what is left among its empty cells"));
    GtkWidget *impossible =
        jt_append(tools, gtk_toggle_button_new_with_label(_("Mark Impossible")));
    jt_set_tooltip(impossible, _("Make the selected cells structural zeros, which "
                                 "cannot occur. Press again to take that back"));
    g_object_bind_property(self->grid, "impossible", impossible, "active", G_BINDING_BIDIRECTIONAL);
    g_signal_connect_swapped(impossible, "clicked", G_CALLBACK(gtk_widget_grab_focus), self);
    self->merge =
        jt_append(tools, jt_button_new(_("Merge Levels…"), "table.merge", g_variant_new_uint64(0)));
    jt_set_tooltip(self->merge, _("Make one level of several, adding their counts"));
    self->sum =
        jt_append(tools, jt_button_new(_("Sum Over…"), "table.sum", g_variant_new_uint64(0)));
    jt_set_tooltip(self->sum, _("Add up the counts over some of the variables"));
    return tools;
}

GtkWidget *jt_table_editor_new(JtRunner *runner)
{
    JtTableEditor *self = g_object_new(JT_TYPE_TABLE_EDITOR, "orientation",
                                       GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
    GtkWidget *box = GTK_WIDGET(self);
    self->runner = g_object_ref(runner);
    self->session = jt_runner_get_session(runner);
    self->typist = jt_typist_new(self->session);
    gtk_widget_add_css_class(box, "pane");

    GtkWidget *top = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    jt_append(top, jt_item_header_new(self->session, JT_ITEM_SHEET));
    self->meaning = GTK_LABEL(jt_append(top, jt_paragraph_new("", "dim-label")));
    self->chips = JT_PIVOT_BAR(jt_append(box, jt_pivot_bar_new()));
    jt_append(box, jt_grid_new_framed(&self->grid, _("Cells of the table"), -1));
    self->slider = JT_CELL_SLIDER(jt_append(box, jt_cell_slider_new(self->session)));
    self->marks_bar = jt_append(box, jt_wrap_box_new());
    jt_append(box, new_tools(self));
    GtkWidget *foot = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    self->zeros = GTK_LABEL(jt_append(foot, jt_paragraph_new("", "caption")));
    self->hint = GTK_LABEL(jt_append(foot, jt_paragraph_new("", "dim-label caption")));
    self->problem = GTK_LABEL(jt_append(box, jt_paragraph_new("", "error")));
    self->unknown =
        jt_append(box, jt_button_new(_("Make Empty Cells Unknown"), "table.make-unknown", NULL));
    gtk_widget_set_halign(self->unknown, GTK_ALIGN_START);

    g_signal_connect_swapped(self->grid, "edited", G_CALLBACK(on_edited), self);
    g_signal_connect_swapped(self->grid, "moved", G_CALLBACK(show_slider), self);
    g_signal_connect_swapped(self->grid, "allowed", G_CALLBACK(on_allowed), self);
    g_signal_connect_swapped(jt_cell_slider_get_sweep(self->slider), "notify::visible",
                             G_CALLBACK(show_asides), self);
    g_signal_connect_swapped(self->chips, "requested", G_CALLBACK(on_pivot_requested), self);
    g_signal_connect_object(self->session, "flush", G_CALLBACK(jt_grid_flush), self->grid,
                            G_CONNECT_SWAPPED);
    /* The runner reports after each change of the session, too. */
    g_signal_connect_object(runner, "updated", G_CALLBACK(on_updated), self, G_CONNECT_SWAPPED);
    refresh(self);
    return box;
}
