/* The form of the selected analysis. It is filled from the table of its kind's settings, and again
 * whenever the document changes. */
#pragma once

#include "analysis/shared/named-model.h"
#include "counts/terms.h"
#include "gui/runner.h"

#include <adwaita.h>

#define JT_TYPE_FORM (jt_form_get_type())
G_DECLARE_FINAL_TYPE(JtForm, jt_form, JT, FORM, GtkBox)

const json_t *jt_form_get_analysis(JtForm *self);

/* NULL if the setting is absent or null. */
const json_t *jt_form_get_value(JtForm *self, const JtSetting *setting);

/* Translated, or NULL. */
const char *jt_form_get_help(const JtSetting *setting);

/* For asking about the shapes of tables. It computes nothing. */
JtRun *jt_form_get_run(JtForm *self);

/* Changes the settings as one undo step. Takes ownership of the object, in which null stands for
 * a setting's default. */
void jt_form_change(JtForm *self, json_t *changes);

/* The same without a rebuild, which would take a button from under the finger that holds it. */
void jt_form_change_quietly(JtForm *self, json_t *changes);

JtSession *jt_form_get_session(JtForm *self);

/* Which of its parts a form shows. That is no setting, and is 0 for a newly selected analysis.
 * Setting it rebuilds the form. */
int jt_form_get_place(JtForm *self);
void jt_form_set_place(JtForm *self, int place);

/* Starts a group of rows. `help` may be NULL. */
void jt_form_add_heading(JtForm *self, const char *title, const char *help);
/* The same with the title of a setting that takes more than a row. */
void jt_form_add_title(JtForm *self, const JtSetting *setting);
void jt_form_add_widget(JtForm *self, GtkWidget *widget);

/* Whatever is added after this goes into the section Advanced. That stays as the user left it while
 * the analysis is selected. It starts open if a setting in it `is_used`, and opens whenever one
 * `is_wrong`. */
void jt_form_begin_advanced(JtForm *self, gboolean is_used, gboolean is_wrong);

/* A row in the current group, and one with a control at its end. */
AdwActionRow *jt_form_add_plain_row(JtForm *self, const char *title, const char *help);
GtkWidget *jt_form_add_row(JtForm *self, const char *title, const char *help, GtkWidget *control);

/* Rows whose control is bound to one setting (controls.c). */

/* Called with the value that the user picked, which is NULL for "none". */
typedef void (*JtFormPick)(JtForm *form, const char *key, const char *value);

/* In both, a NULL `pick` simply stores the value. */
void jt_form_add_choice(JtForm *self, const JtSetting *setting, JtFormPick pick);
void jt_form_add_name_choice(JtForm *self, const JtSetting *setting, const GPtrArray *names,
                             JtFormPick pick);

/* The same where names are not for reading, with a label for each. */
void jt_form_add_labelled_choice(JtForm *self, const JtSetting *setting, const GPtrArray *names,
                                 const GPtrArray *labels, JtFormPick pick);

void jt_form_add_flag(JtForm *self, const JtSetting *setting);

/* A row with a check box. Toggling it calls `pick` with `value`. */
void jt_form_add_check(JtForm *self, const char *key, const char *value, const char *title,
                       const char *help, gboolean is_checked, JtFormPick pick);

/* Numbers (number.c). */

void jt_form_add_number(JtForm *self, const JtSetting *setting);
void jt_form_add_weight(JtForm *self, const JtSetting *setting, const char *table);

/* With all its digits. A wrong value shows as it stands in the document, and NULL as the default.
 */
char *jt_form_format_number(const JtSetting *setting, const json_t *value);

/* Tells the user if the setting cannot have what was typed. */
gboolean jt_form_parse_number(GtkWidget *control, const JtSetting *setting, const char *text,
                              double *value);

/* Beside an entry for typing it exactly. One drag is one undo step (slider.c). */
void jt_form_add_slider(JtForm *form, const JtSetting *setting);

/* A grid with a number for each cell of the counts (cell-setting.c). */
void jt_form_add_cell_setting(JtForm *form, const JtSetting *setting);

/* A row for each kept question (questions.c). */
void jt_form_add_questions(JtForm *self, const JtSetting *setting);

/* Controls that carry their own changes to the settings (chips.c). */

/* A box for chips, whose names for the focus start with `name`. */
GtkWidget *jt_form_add_chips(JtForm *self, const char *name);

/* Takes ownership of the changes that a click makes. */
GtkWidget *jt_form_add_chip(JtForm *self, GtkWidget *box, const char *label, gboolean is_on,
                            json_t *changes);

/* A row with a drop-down. `changes` is an array with those of each label. */
void jt_form_add_options(JtForm *self, const char *title, const char *const *labels, guint selected,
                         json_t *changes);

/* Parts of the forms of conditional models (model.c). */

/* The names that can stand for a table in this analysis, borrowed from the document. */
GPtrArray *jt_form_list_tables(JtForm *self);

/* `named` is to be cleared even after a failure. */
gboolean jt_form_read_model(JtForm *self, JtNamedModel *named);

/* Which tables make the model. */
void jt_form_add_model(JtForm *self, const JtSetting *setting);

/* The model's tables without one, as the changes to the settings that this needs. */
json_t *jt_form_drop_from_model(JtForm *self, const char *name);

/* The list in a setting, with a name added if it was absent and removed if it was present. */
json_t *jt_form_toggle_name(const json_t *list, const char *name);

/* A JtFormPick that does so to a setting. */
void jt_form_toggle_listed(JtForm *self, const char *key, const char *name);

/* Parts of the forms that compare methods (methods.c). */
void jt_form_add_divergences(JtForm *self, const JtSetting *setting);
void jt_form_add_scan_weights(JtForm *self, const JtSetting *setting);

/* Parts of the forms of models of counts (counts.c). */

void jt_form_add_counts(JtForm *self, const JtSetting *setting);

/* Those of the counts, or none if there are no counts. */
JtVarSet jt_form_get_variables(JtForm *self);

/* The setting `terms`, or independence where that cannot be read. */
JtTerms *jt_form_read_terms(JtForm *self);

/* The graph with its presets and formula, and the terms to tick (terms.c). */
void jt_form_add_graph(JtForm *self, JtVarSet variables, const JtTerms *terms);
void jt_form_add_term_list(JtForm *self, JtVarSet variables, const JtTerms *terms);
