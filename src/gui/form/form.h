/* The form of the selected analysis. Each kind of analysis has a function that fills it with
 * rows, which is called again whenever the document changes. */
#pragma once

#include "analysis/settings.h"
#include "analysis/shared/named-model.h"
#include "counts/terms.h"
#include "gui/runner.h"

#include <adwaita.h>

#define JT_TYPE_FORM (jt_form_get_type())
G_DECLARE_FINAL_TYPE(JtForm, jt_form, JT, FORM, GtkBox)

const json_t *jt_form_get_analysis(JtForm *self);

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
void jt_form_add_widget(JtForm *self, GtkWidget *widget);

/* A row in the current group, and one with a control at its end. */
AdwActionRow *jt_form_add_plain_row(JtForm *self, const char *title, const char *help);
GtkWidget *jt_form_add_row(JtForm *self, const char *title, const char *help, GtkWidget *control);

/* Rows whose control is bound to one setting (controls.c). */

/* Called with the value that the user picked, which is NULL for "none". */
typedef void (*JtFormPick)(JtForm *form, const char *key, const char *value);

typedef struct {
    const char *key;
    const char *title;
    const char *help;
    const char *const *values; /* ends in NULL; the first is the default, and "" is none */
    const char *const *labels;
    JtFormPick pick; /* NULL simply stores the value */
} JtFormChoice;

void jt_form_add_choice(JtForm *self, const JtFormChoice *choice);

/* A choice among `names`, or none. Its `values` and `labels` are not read. */
void jt_form_add_table_choice(JtForm *self, const JtFormChoice *choice, const GPtrArray *names,
                              const char *none);

void jt_form_add_whole(JtForm *self, const JtWholeSetting *setting, const char *title,
                       const char *help);

void jt_form_add_seed(JtForm *self);

void jt_form_add_real(JtForm *self, const JtRealSetting *setting, const char *title,
                      const char *help, double step);

/* A row with a check box. Toggling it calls `pick` with `value`. */
void jt_form_add_check(JtForm *self, const char *key, const char *value, const char *title,
                       const char *help, gboolean is_checked, JtFormPick pick);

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

/* Which tables make the model, and how they are read. `named` may have failed to read. */
void jt_form_add_model(JtForm *self, const JtNamedModel *named);

/* The model's tables without one, as the changes to the settings that this needs. */
json_t *jt_form_drop_from_model(JtForm *self, const char *name);

/* The list in a setting, with a name added if it was absent and removed if it was present. */
json_t *jt_form_toggle_name(const json_t *list, const char *name);

/* A JtFormPick that switches a setting between true and false. */
void jt_form_toggle_flag(JtForm *self, const char *key, const char *unused);

/* A JtFormPick that does so to a setting. */
void jt_form_toggle_listed(JtForm *self, const char *key, const char *name);

/* Parts of the forms that compare methods (comparison.c). */
void jt_form_add_divergences(JtForm *self);
void jt_form_add_observed(JtForm *self);
void jt_form_add_sampling(JtForm *self);
void jt_form_add_scan_weights(JtForm *self, const JtNamedModel *named);

/* Parts of the forms of models of counts (counts.c). */

/* The choice of the counts. Returns their variables, or none if there are no counts. */
JtVarSet jt_form_add_counts(JtForm *self);

/* The setting `terms`, or independence where that cannot be read. */
JtTerms *jt_form_read_terms(JtForm *self, JtVarSet variables);
void jt_form_add_search(JtForm *self, const char *help);
void jt_form_add_mosaic(JtForm *self, JtVarSet variables);

/* The graph with its presets and formula, and the terms to tick (terms.c). */
void jt_form_add_graph(JtForm *self, JtVarSet variables, const JtTerms *terms);
void jt_form_add_term_list(JtForm *self, JtVarSet variables, const JtTerms *terms);

/* The forms, a file each. */

void jt_form_fill_synthesis(JtForm *form);
void jt_form_fill_ensemble(JtForm *form);
void jt_form_fill_gibbs(JtForm *form);
void jt_form_fill_study(JtForm *form);
void jt_form_fill_rake(JtForm *form);
void jt_form_fill_loglinear(JtForm *form);
void jt_form_fill_compare(JtForm *form);
void jt_form_fill_conditional(JtForm *form);
void jt_form_fill_relational(JtForm *form);
void jt_form_fill_bayes(JtForm *form);
