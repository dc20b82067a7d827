/* A slider for a setting, beside an entry for typing it exactly. */
#pragma once

#include "gui/form/form.h"

typedef struct {
    const JtRealSetting *setting;
    const char *title;
    const char *help;
    /* What can be reached by dragging. The entry takes all that the setting does. */
    double from;
    double to;
    gboolean is_logarithmic;
} JtFormSlider;

/* The setting follows every move, and one drag is one undo step. */
void jt_form_add_slider(JtForm *form, const JtFormSlider *spec);
