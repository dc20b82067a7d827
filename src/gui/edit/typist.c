#include "gui/edit/typist.h"

#include "document/edit.h"
#include "gui/widgets.h"

struct JtTypist {
    JtSession *session;
    JtCells *covered; /* what marking cells impossible replaced, else 0; may be NULL */
    JtSheet *typed;   /* the state of the table that `covered` is true of */
};

JtTypist *jt_typist_new(JtSession *session)
{
    JtTypist *self = g_new0(JtTypist, 1);
    self->session = session;
    return self;
}

static void forget(JtTypist *self)
{
    g_clear_pointer(&self->covered, jt_cells_free);
    g_clear_pointer(&self->typed, jt_sheet_unref);
}

void jt_typist_free(JtTypist *self)
{
    forget(self);
    g_free(self);
}

static JtSheet *open_sheet(JtTypist *self, JtDocument *draft, guint position)
{
    if (jt_document_sheet(draft, position) != self->typed)
        forget(self);
    return jt_edit_open_sheet(draft, position);
}

static void commit(JtTypist *self, const JtDocument *draft, const JtSheet *sheet, const char *label)
{
    g_clear_pointer(&self->typed, jt_sheet_unref);
    self->typed = jt_sheet_ref(sheet);
    jt_session_commit(self->session, draft, label, NULL);
}

static JtCells *get_covered(JtTypist *self, const JtSheet *sheet)
{
    if (self->covered == NULL)
        self->covered = jt_cells_new(jt_cells_count(sheet->cells), (JtCell){.value = 0});
    return self->covered;
}

void jt_typist_type(JtTypist *self, guint position, const JtPivotTable *pivoted,
                    const JtGridEdit *edit)
{
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    JtSheet *sheet = open_sheet(self, draft, position);
    const gboolean is_single = edit->range.n_rows == 1 && edit->range.n_columns == 1;
    gboolean changed = FALSE;
    const char *last_text = NULL;
    JtTyped typed = {0};
    for (gsize row = 0; row < edit->range.n_rows; row++) {
        for (gsize column = 0; column < edit->range.n_columns; column++) {
            const char *text = jt_grid_edit_text(edit, row, column);
            const gsize index =
                jt_pivot_table_index(pivoted, edit->range.row + row, edit->range.column + column);
            if (text == NULL)
                continue;
            if (text != last_text) {
                g_free(typed.text);
                typed = jt_edit_read_typed(sheet, text);
                last_text = text;
            }
            const JtCell old = jt_cells_get(sheet->cells, index);
            if (jt_cell_is_impossible(typed.cell) && !jt_cell_is_impossible(old))
                jt_cells_set(get_covered(self, sheet), index, old);
            changed |= is_single ? jt_edit_put_and_complete(sheet, &pivoted->space, index, &typed)
                                 : jt_edit_put_typed(sheet, index, &typed);
        }
    }
    g_free(typed.text);
    if (changed)
        commit(self, draft, sheet, _("Edit Cells"));
}

void jt_typist_allow(JtTypist *self, guint position, const JtPivotTable *pivoted,
                     const JtGridRange *range)
{
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    JtSheet *sheet = open_sheet(self, draft, position);
    gboolean changed = FALSE;
    for (gsize row = range->row; row < range->row + range->n_rows; row++) {
        for (gsize column = range->column; column < range->column + range->n_columns; column++) {
            const gsize index = jt_pivot_table_index(pivoted, row, column);
            if (jt_cell_is_impossible(jt_cells_get(sheet->cells, index))) {
                jt_cells_set(sheet->cells, index, jt_cells_get(get_covered(self, sheet), index));
                changed = TRUE;
            }
        }
    }
    if (changed)
        commit(self, draft, sheet, _("Make Cells Possible"));
}

void jt_typist_normalise(JtTypist *self, guint position, GtkWidget *widget)
{
    jt_session_flush(self->session);
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    const JtSpace space = jt_document_space(draft);
    if (jt_edit_normalise_rows(jt_edit_open_sheet(draft, position), &space) > 0)
        jt_session_commit(self->session, draft, _("Normalise Rows"), NULL);
    else
        jt_toast(widget, _("No row needed it. Rows with a cell that is no number are left alone."),
                 FALSE);
}

void jt_typist_make_unknown(JtTypist *self, guint position)
{
    g_autoptr(JtDocument) draft = jt_session_draft(self->session);
    JtSheet *sheet = open_sheet(self, draft, position);
    if (jt_edit_make_empty_cells_unknown(sheet) > 0)
        commit(self, draft, sheet, _("Make Empty Cells Unknown"));
}
