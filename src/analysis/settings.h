/* Reading the settings of an analysis. A setting that is absent or null has its default, and an
 * error names the setting and what it must be. */
#pragma once

#include "document/document.h"

/* NULL if the setting is absent or null. */
const json_t *jt_setting_get(const json_t *analysis, const char *key);

/* `name` is borrowed, and NULL by default. */
gboolean jt_setting_name(const json_t *analysis, const char *key, const char **name,
                         GError **error);

/* Appends borrowed names, none twice. */
gboolean jt_setting_names(const json_t *analysis, const char *key, GPtrArray *names,
                          GError **error);

/* The position among `choices`, which end in NULL. The first is the default. */
gboolean jt_setting_choice(const json_t *analysis, const char *key, const char *const *choices,
                           guint *choice, GError **error);

/* FALSE by default. */
gboolean jt_setting_flag(const json_t *analysis, const char *key, gboolean *flag, GError **error);

typedef struct {
    const char *key;
    gint64 fallback;
    gint64 least;
    gint64 most;
} JtWholeSetting;

extern const JtWholeSetting JT_SEED_SETTING;

gboolean jt_setting_whole(const json_t *analysis, const JtWholeSetting *setting, gint64 *value,
                          GError **error);

typedef struct {
    const char *key;
    double fallback;
    double least;
    double most;
} JtRealSetting;

gboolean jt_setting_real(const json_t *analysis, const JtRealSetting *setting, double *value,
                         GError **error);
