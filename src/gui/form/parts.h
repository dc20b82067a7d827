/* What is special in a form. Every other setting gets the row of its type, in the order of its
 * kind's table (rows.c). */
#pragma once

#include "gui/form/form.h"

/* Stands in for the row of one setting. The entry without a key ends a list; its `add` may be NULL,
 * and is called last, without a setting. */
typedef struct {
    const char *key;
    void (*add)(JtForm *form, const JtSetting *setting);
} JtFormPart;

/* A file each. */
extern const JtFormPart JT_SYNTHESIS_PARTS[];
extern const JtFormPart JT_ENSEMBLE_PARTS[];
extern const JtFormPart JT_STUDY_PARTS[];
extern const JtFormPart JT_LOGLINEAR_PARTS[];
extern const JtFormPart JT_COMPARE_PARTS[];
extern const JtFormPart JT_CONDITIONAL_PARTS[];
extern const JtFormPart JT_RELATIONAL_PARTS[];

/* Whether a setting that is absent gets no row, since it would change nothing in this model. */
gboolean jt_synthesis_form_omits(JtForm *form, const JtSetting *setting);

void jt_form_fill(JtForm *form, const JtKind *kind);

/* The row of a setting's type. */
void jt_form_add_setting(JtForm *form, const JtSetting *setting);
