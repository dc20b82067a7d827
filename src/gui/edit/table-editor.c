#include "gui/edit/editor.h"

#include "document/edit.h"
#include "document/sheet.h"
#include "gui/grid/grid.h"
#include "gui/widgets.h"

/* Past this the status line leaves checking to the analyses, which run off the main thread. */
static const gsize MOST_CHECKED_CELLS = 200000;

#define JT_TYPE_TABLE_EDITOR (jt_table_editor_get_type())
G_DECLARE_FINAL_TYPE(JtTableEditor, jt_table_editor, JT, TABLE_EDITOR, GtkBox)

struct _JtTableEditor {
    GtkBox parent;
    JtRunner *runner;
    JtSession *session;
    JtGrid *grid;
    GtkLabel *meaning;
    GtkLabel *problem;
    GtkWidget *marks_bar;
    GtkWidget *normalise;
    GtkWidget *notes_card;
    GtkLabel *notes;
    int shown;
    gboolean showed_marks;
};

G_DEFINE_FINAL_TYPE(JtTableEditor, jt_table_editor, GTK_TYPE_BOX)

static void on_edited(JtTableEditor *self, const JtGridEdit *edit)
{
    if (self->shown < 0)
        return;
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    JtSheet *sheet = jt_edit_open_sheet(draft, (guint)self->shown);
    const gsize width = jt_grid_get_model(self->grid)->columns.count;
    gboolean changed = FALSE;
    for (gsize row = 0; row < edit->range.n_rows; row++) {
        for (gsize column = 0; column < edit->range.n_columns; column++) {
            const char *text = jt_grid_edit_text(edit, row, column);
            if (text != NULL)
                changed |= jt_edit_type_cell(
                    sheet, (edit->range.row + row) * width + edit->range.column + column, text);
        }
    }
    if (changed)
        jt_session_commit(self->session, draft, _("Edit Cells"), NULL);
}

static void normalise(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtTableEditor *self = JT_TABLE_EDITOR(widget);
    jt_session_flush(self->session);
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    const JtSpace space = jt_document_space(draft);
    if (jt_edit_normalise_rows(jt_edit_open_sheet(draft, (guint)self->shown), &space) > 0)
        jt_session_commit(self->session, draft, _("Normalise Rows"), NULL);
    else
        jt_toast(widget, _("No row needed it. Rows with a cell that is no number are left alone."),
                 FALSE);
}

static void forward_to_grid(GtkWidget *widget, const char *action, GVariant *unused)
{
    GtkWidget *grid = GTK_WIDGET(JT_TABLE_EDITOR(widget)->grid);
    gtk_widget_activate_action(
        grid, g_str_equal(action, "table.copy") ? "grid.copy-table" : "grid.impossible", NULL);
    gtk_widget_grab_focus(grid);
}

static char *describe_meaning(const JtDocument *document, const JtSheet *sheet)
{
    const JtAxes axes = jt_sheet_axes(sheet);
    g_autofree char *of =
        jt_document_describe_axes(document, sheet->kind == JT_SHEET_COUNTS ? &axes : &sheet->of);
    g_autofree char *given = jt_document_describe_axes(document, &sheet->given);
    if (sheet->kind == JT_SHEET_COUNTS)
        return g_strdup_printf(_("Counts of %s."), of);
    if (sheet->given.n == 0)
        return g_strdup_printf(_("The probabilities of %s. All cells together sum to 1."), of);
    return g_strdup_printf(_("The probabilities of %s, given %s. Each row sums to 1."), of, given);
}

static char *find_problem(const JtDocument *document, const JtSheet *sheet)
{
    const JtSpace space = jt_document_space(document);
    const gsize length = jt_sheet_row_length(sheet, &space);
    char *problem = NULL;
    for (gsize row = 0; problem == NULL &&
                        (row + 1) * length <= MIN(jt_cells_count(sheet->cells), MOST_CHECKED_CELLS);
         row++) {
        const JtRowCheck check = jt_sheet_check_row(sheet, row, length);
        problem = jt_sheet_explain_row(document, sheet, row, &check);
    }
    return problem;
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

static void move_to_mark(JtTableEditor *self, const JtDocument *document, const JtSheet *sheet,
                         const JtPoint *mark)
{
    const JtSpace space = jt_document_space(document);
    const JtAxes axes = jt_sheet_axes(sheet);
    const gsize index = jt_axes_index(&axes, &space, mark);
    const gsize width = jt_grid_get_model(self->grid)->columns.count;
    jt_grid_move_to(self->grid, index / width, index % width);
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
    jt_grid_set_model(self->grid, jt_grid_model_for_sheet(document, item.position, marks));
    const gboolean marks_are_new = jt_runner_get_shows_marks(self->runner) && !self->showed_marks;
    self->showed_marks = jt_runner_get_shows_marks(self->runner);
    if (marks->len > 0 && (before != self->shown || marks_are_new))
        move_to_mark(self, document, sheet, &g_array_index(marks, JtPoint, 0));
    else if (before != self->shown)
        jt_grid_move_to(self->grid, 0, 0);

    g_autofree char *meaning = describe_meaning(document, sheet);
    g_autofree char *problem = find_problem(document, sheet);
    gtk_label_set_text(self->meaning, meaning);
    gtk_label_set_text(self->problem, problem != NULL ? problem : "");
    gtk_widget_set_visible(GTK_WIDGET(self->problem), problem != NULL);
    gtk_widget_set_visible(self->normalise, sheet->kind == JT_SHEET_PROBABILITIES);
    gtk_button_set_label(GTK_BUTTON(self->normalise),
                         sheet->given.n > 0 ? _("Normalise Rows") : _("Normalise"));
    gtk_label_set_text(self->notes, document->notes);
    gtk_widget_set_visible(self->notes_card, *document->notes != '\0' &&
                                                 jt_grid_get_model(self->grid)->rows.count <= 8);
}

static gboolean jt_table_editor_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(JT_TABLE_EDITOR(widget)->grid));
}

static void jt_table_editor_finalize(GObject *object)
{
    g_object_unref(JT_TABLE_EDITOR(object)->runner);
    G_OBJECT_CLASS(jt_table_editor_parent_class)->finalize(object);
}

static void jt_table_editor_class_init(JtTableEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = jt_table_editor_finalize;
    widget_class->grab_focus = jt_table_editor_grab_focus;
    gtk_widget_class_install_action(widget_class, "table.normalise", NULL, normalise);
    gtk_widget_class_install_action(widget_class, "table.copy", NULL, forward_to_grid);
    gtk_widget_class_install_action(widget_class, "table.impossible", NULL, forward_to_grid);
}

static void jt_table_editor_init(JtTableEditor *self)
{
    self->shown = -1;
}

static GtkWidget *new_notes_card(JtTableEditor *self)
{
    GtkWidget *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    gtk_widget_add_css_class(card, "notes");
    jt_append(card, jt_label_new(_("About this model"), "heading"));
    self->notes = GTK_LABEL(jt_append(card, jt_paragraph_new("", NULL)));
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "vexpand", TRUE, NULL);
    gtk_widget_set_valign(card, GTK_ALIGN_END);
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(scroller), card);
    return scroller;
}

GtkWidget *jt_table_editor_new(JtRunner *runner)
{
    JtTableEditor *self = g_object_new(JT_TYPE_TABLE_EDITOR, "orientation",
                                       GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
    GtkWidget *box = GTK_WIDGET(self);
    self->runner = g_object_ref(runner);
    self->session = jt_runner_get_session(runner);
    gtk_widget_add_css_class(box, "pane");

    GtkWidget *top = jt_append(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    jt_append(top, jt_item_header_new(self->session, JT_ITEM_SHEET));
    self->meaning = GTK_LABEL(jt_append(top, jt_paragraph_new("", "dim-label")));
    jt_append(box, jt_grid_new_framed(&self->grid, _("Cells of the table"), -1));
    self->marks_bar = jt_append(box, jt_wrap_box_new());

    GtkWidget *tools = jt_append(box, jt_wrap_box_new());
    self->normalise = jt_append(tools, jt_button_new("", "table.normalise", NULL));
    gtk_widget_set_tooltip_text(
        self->normalise,
        _("Scale each row to sum to 1, or share what is left among its empty cells"));
    gtk_widget_set_tooltip_text(
        jt_append(tools, jt_button_new(_("Mark Impossible"), "table.impossible", NULL)),
        _("Make the selected cells structural zeros: cells that cannot occur"));
    jt_append(box, jt_paragraph_new(_("Type 0.25, 1/4 or 25%, or * for a cell that cannot occur. "
                                      "You can paste a block from a spreadsheet."),
                                    "dim-label caption"));
    self->problem = GTK_LABEL(jt_append(box, jt_paragraph_new("", "error")));
    self->notes_card = jt_append(box, new_notes_card(self));

    g_signal_connect_swapped(self->grid, "edited", G_CALLBACK(on_edited), self);
    g_signal_connect_object(self->session, "flush", G_CALLBACK(jt_grid_flush), self->grid,
                            G_CONNECT_SWAPPED);
    /* The runner reports after each change of the session, too. */
    g_signal_connect_object(runner, "updated", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    refresh(self);
    return box;
}
