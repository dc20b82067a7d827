/* Reading the settings of an analysis by their table. A setting that is absent or null has its
 * default, and an error names the setting and what it must be. */
#pragma once

#include "document/setting.h"

/* Checks each setting that applies, and fills in the fields of the kind's struct. A setting that
 * is wrong gets its default, so the struct is whole even after a failure. */
gboolean jt_settings_read(const JtSetting *table, const json_t *analysis, gpointer fields,
                          GError **error);

gboolean jt_setting_check(const JtSetting *setting, const json_t *analysis, GError **error);

/* Whether a value is a number that the setting can have, or hold. */
gboolean jt_setting_allows(const JtSetting *setting, const json_t *value);

/* Of a number, and the position of a choice or 0 or 1 for a flag. The default if it is wrong. */
double jt_setting_number(const JtSetting *setting, const json_t *analysis);
guint jt_setting_choice(const JtSetting *setting, const json_t *analysis);

/* The names in a list that has been checked, borrowed. It may be NULL. */
GPtrArray *jt_setting_list_names(const json_t *list);

/* The position of a name among `choices`, or -1. */
int jt_choices_find(const JtChoice *choices, const char *name);

gboolean jt_condition_holds(JtCondition condition, const JtSetting *table, const json_t *analysis);

/* Whether a form has a control for it. */
gboolean jt_setting_is_shown(const JtSetting *setting, const JtSetting *table,
                             const json_t *analysis);

/* The value or the default, for reading. NULL for a default that only the kind knows. */
char *jt_setting_describe(const JtSetting *setting, const json_t *analysis);

/* Settings that several kinds have are macros, which begin an entry of a table. */
#define JT_SEED_SETTING(words)                                                                     \
    .key = "seed", .type = JT_SETTING_WHOLE, .title = N_("Random seed"), .help = (words),          \
    .fallback = 1, .most = 0x1p53, .is_advanced = TRUE

#define JT_SEED_HELP N_("The same number gives the same result")
