/* The table behind a plot, for those who cannot see the picture or want its numbers. */
#pragma once

#include "gui/session.h"
#include "plot/plot.h"

#include <gtk/gtk.h>

void jt_data_dialog_present(GtkWidget *parent, JtSession *session, const JtPlot *plot);
