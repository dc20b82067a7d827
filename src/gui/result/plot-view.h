/* A plot on a card, with values on hover. */
#pragma once

#include "plot/plot.h"

#include <gtk/gtk.h>

/* Its menu exports the plot that the shown result has under the same key. */
GtkWidget *jt_plot_view_new(const JtPlot *plot);

/* One item for each format. */
GMenu *jt_plot_export_menu_new(const JtPlot *plot);
