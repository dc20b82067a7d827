/* A plot on screen, with its values on hover and a menu to enlarge, copy and export it. */
#pragma once

#include "gui/session.h"
#include "plot/plot.h"

#include <gtk/gtk.h>

GtkWidget *jt_plot_view_new(JtSession *session, const JtPlot *plot);
