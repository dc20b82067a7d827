/* Edits. Each changes a draft: a copy from jt_document_copy() that nothing else refers to yet.
 * After a failure the draft is to be thrown away. */
#pragma once

#include "document/document.h"
#include "table/table.h"

/* Variables (edit-variables.c). Tables and the settings of analyses follow, and keep the values
 * that still apply. A table still named for its variables is renamed too. */

gboolean jt_edit_add_variable(JtDocument *draft, const char *name, const char *const *levels,
                              GError **error);
gboolean jt_edit_rename_variable(JtDocument *draft, guint variable, const char *name,
                                 GError **error);
void jt_edit_move_variable(JtDocument *draft, guint from, guint to);

/* A table is summed over a variable that it is of, and averaged over one that it is given. A
 * table of that variable alone is removed. */
void jt_edit_remove_variable(JtDocument *draft, guint variable);

/* Sums one table over some of its variables, which stay in the document: in place, or as a new
 * last table. Refuses a table with a bad cell, which a sum would hide. */
gboolean jt_edit_check_sum(const JtDocument *document, guint position, JtVarSet variables,
                           GError **error);
gboolean jt_edit_sum_sheet(JtDocument *draft, guint position, JtVarSet variables, GError **error);
gboolean jt_edit_add_summed_sheet(JtDocument *draft, guint position, JtVarSet variables,
                                  GError **error);

/* Variables as one line of text (edit-typed-variables.c): "Age: young, middle, old". Semicolons, if
 * there are any, separate the levels in place of commas. */

/* Without levels in the text, the variable has "yes" and "no". */
gboolean jt_edit_add_variable_from_text(JtDocument *draft, const char *text, GError **error);

/* Renames a variable, and gives it the levels of the text, if that has any. A level that is named
 * again keeps its cells, and the others are renamed in order, added or removed. */
gboolean jt_edit_set_variable_from_text(JtDocument *draft, guint variable, const char *text,
                                        GError **error);

/* A text that leaves the variable as it is. It is only the name if a level holds a semicolon. */
char *jt_variable_to_text(const JtVariable *variable);

/* Levels (edit-levels.c). Tables, listed scores and the settings with an entry for each cell
 * follow, as do kept questions, unless they can no longer be put and so are removed. A uniform
 * table stays uniform when a level is added or removed. */

/* New probabilities are left unfilled, and new counts are 0. */
gboolean jt_edit_add_level(JtDocument *draft, guint variable, const char *name, GError **error);
gboolean jt_edit_rename_level(JtDocument *draft, guint variable, guint level, const char *name,
                              GError **error);
void jt_edit_move_level(JtDocument *draft, guint variable, guint from, guint to);
gboolean jt_edit_remove_level(JtDocument *draft, guint variable, guint level, GError **error);

/* Makes one level of those flagged in `is_merged`, in the place of the first and with the mean of
 * their listed scores. Cells add, as do the ends of ranges, and the sum is impossible only if all
 * its parts are. Refuses a bad cell among them, and a table of probabilities that is given them and
 * has unequal rows. */
gboolean jt_edit_check_merge(const JtDocument *document, guint variable, const gboolean *is_merged,
                             const char *name, GError **error);
gboolean jt_edit_merge_levels(JtDocument *draft, guint variable, const gboolean *is_merged,
                              const char *name, GError **error);

/* Typing one score lists them all, and resetting returns to 1, 2, … */
gboolean jt_edit_type_score(JtDocument *draft, guint variable, guint level, const char *typed,
                            GError **error);
void jt_edit_reset_scores(JtDocument *draft, guint variable);

/* Tables (edit-sheets.c). A new one comes last, and is named for what it is. */

/* Uniform, or the conditional of `joint` if that is not NULL. */
gboolean jt_edit_add_sheet(JtDocument *draft, JtVarSet of, JtVarSet given, const JtTable *joint,
                           GError **error);

/* Zeros, or a copy of `counts` if that is not NULL. */
gboolean jt_edit_add_counts(JtDocument *draft, JtVarSet variables, const JtTable *counts,
                            GError **error);

void jt_edit_duplicate_sheet(JtDocument *draft, guint position);

/* Replaces a sheet of the draft by a copy, and returns that to be changed. */
JtSheet *jt_edit_open_sheet(JtDocument *draft, guint position);

/* What the user typed or pasted is read once, so that it can fill many cells. The caller frees
 * `text`. Putting it returns whether the cell changed. */
typedef struct {
    char *text;
    JtCell cell;
} JtTyped;

JtTyped jt_edit_read_typed(const JtSheet *sheet, const char *typed);
gboolean jt_edit_put_typed(JtSheet *sheet, gsize index, const JtTyped *typed);

/* Puts a typed cell, and lets a row of probabilities complete itself: its one empty cell, or else
 * its last, takes what is left of 1, written as the others are. A row that now sums nearly to 1 is
 * taken to be rounded, and left alone unless it was exact before (edit-rest.c). */
gboolean jt_edit_put_and_complete(JtSheet *sheet, const JtSpace *space, gsize index,
                                  const JtTyped *typed);

/* Scales each row to sum to 1, or fills its empty cells equally with what is left. Returns the
 * number of rows changed; those with a bad cell, an unknown one or a range are passed over. */
gsize jt_edit_normalise_rows(JtSheet *sheet, const JtSpace *space);

/* Returns their number. */
gsize jt_edit_make_empty_cells_unknown(JtSheet *sheet);

/* Sets a probability, and scales the rest of its row to what is left, or shares that equally if
 * they are all 0. That needs a row of numbers, with this cell and another possible. */
gboolean jt_edit_can_slide_cell(const JtSheet *sheet, const JtSpace *space, gsize index);
gboolean jt_edit_slide_cell(JtSheet *sheet, const JtSpace *space, gsize index, double value);

/* The cells of a uniform table. */
JtCells *jt_edit_uniform_cells(gsize n, gsize row_length);

/* Names and analyses (edit-names.c). An item is a table or an analysis. */

void jt_edit_set_title(JtDocument *draft, const char *title);
void jt_edit_set_notes(JtDocument *draft, const char *notes);

/* `wanted`, or that with the first number that makes it free. */
char *jt_edit_free_name(const JtDocument *document, const char *wanted);

/* Names for a new variable and a new level: "X3" and "level 3". */
char *jt_edit_free_variable_name(const JtDocument *document);
char *jt_edit_free_level_name(const JtVariable *variable);

/* Settings that name the item follow. */
gboolean jt_edit_rename_item(JtDocument *draft, const char *old_name, const char *new_name,
                             GError **error);
void jt_edit_remove_item(JtDocument *draft, const char *name);

/* Appends a copy of an analysis, under a free name. */
void jt_edit_add_analysis(JtDocument *draft, const json_t *analysis);

/* Takes ownership of the value. NULL returns the setting to its default (edit-settings.c). */
void jt_edit_set_setting(JtDocument *draft, guint analysis, const char *key, json_t *value);
