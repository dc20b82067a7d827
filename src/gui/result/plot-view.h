/* A plot on screen, with its values on hover and a menu to enlarge, copy and export it. */
#pragma once

#include "gui/session.h"
#include "plot/draw.h"

#include <gtk/gtk.h>

GtkWidget *jt_plot_view_new(JtSession *session, const JtPlot *plot);

/* Follows the desktop's style. */
JtPlotStyle jt_plot_style_for_screen(void);
