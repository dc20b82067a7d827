/* Shared by the files that make up the edits. */
#pragma once

#include "document/edit.h"
#include "document/setting.h"

/* Every edit of levels is a regrouping: each new level is made of some of the old ones. None makes
 * a level that is added, several a merged one, and one group of all a sum over the variable. */
typedef struct {
    JtSpace space; /* before the edit */
    guint variable;
    GPtrArray *groups; /* for each new level, a GArray of the old ones as guints */
} JtRegrouping;

/* The old cells that make up one new cell. */
typedef struct {
    const GArray *levels;
    gsize first; /* the cell at the variable's first level */
    gsize stride;
} JtParts;

static inline gsize jt_part(const JtParts *parts, guint i)
{
    return parts->first + g_array_index(parts->levels, guint, i) * parts->stride;
}

typedef enum {
    JT_COMBINE_SUM,
    JT_COMBINE_MEAN,
    JT_COMBINE_LARGEST,
} JtCombination;

/* regroup.c */

/* A regrouping that changes nothing yet. */
JtRegrouping jt_regrouping_new(const JtDocument *document, guint variable);
void jt_regrouping_clear(JtRegrouping *regrouping);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(JtRegrouping, jt_regrouping_clear)

/* The number of cells that a sheet will have, and the parts of one of them. `stride` is that of the
 * variable in the sheet. */
gsize jt_regrouping_count(const JtRegrouping *regrouping, const JtSheet *sheet);
JtParts jt_regrouping_parts(const JtRegrouping *regrouping, gsize stride, gsize index);

/* The variable's stride in a sheet, or 0 if the sheet does not use it. */
gsize jt_regrouping_stride(const JtRegrouping *regrouping, const JtSheet *sheet);

/* Regroups the cells of a sheet, and the settings that have an entry for each of them. A cell with
 * a bad part is left empty. */
JtSheet *jt_edit_regroup_sheet(JtDocument *draft, guint position, const JtRegrouping *regrouping,
                               JtCombination combination);

/* edit-settings.c */

typedef gboolean (*JtSettingTest)(const JtSetting *setting);

void jt_edit_rename_in_settings(JtDocument *draft, JtSettingTest holds_name, const char *old_name,
                                const char *new_name);

/* Lets the texts with names in them follow an edit that has kept every analysis in its place. */
void jt_edit_follow_in_texts(JtDocument *draft, const JtDocument *before);

void jt_edit_drop_item_from_settings(JtDocument *draft, const char *name);

/* To be called while the sheet still has its old cells. */
void jt_edit_regroup_settings(JtDocument *draft, const JtSheet *sheet,
                              const JtRegrouping *regrouping);

/* Drops a variable from the analyses that get their cells from `table`, or from all for NULL. */
void jt_edit_drop_from_settings(JtDocument *draft, const char *variable, const char *table);

/* edit-questions.c */

/* Some `levels` of a variable become one with a new name; for NULL `levels` the variable gets that
 * name. Without a name they are removed. So is a question that can no longer be put. */
void jt_edit_follow_in_questions(JtDocument *draft, const char *variable, const GPtrArray *levels,
                                 const char *new_name);

/* edit-variables.c */

JtVariable *jt_edit_open_variable(JtDocument *draft, guint position);

/* For each sheet whether it still has the name that it was given for its variables. Those that had
 * it before an edit get the one that now fits. */
gboolean *jt_edit_find_plain_names(const JtDocument *document);
void jt_edit_renew_plain_names(JtDocument *draft, const gboolean *was_plain);

/* Sums a sheet over a variable that it is of, or averages it over one that it is given. */
void jt_edit_merge_over(JtDocument *draft, guint position, guint variable);

/* edit-sheets.c */

/* "P(Vote | Region)" or "Counts of Region, Vote" */
char *jt_edit_plain_name(const JtDocument *document, const JtSheet *sheet);
