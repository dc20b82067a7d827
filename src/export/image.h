/* Plots as files, always in the light style on white. */
#pragma once

#include "plot/plot.h"

typedef enum {
    JT_IMAGE_SVG,
    JT_IMAGE_PDF,
    JT_IMAGE_PNG,
} JtImageFormat;

/* The file extensions, in the order of the formats. Ends in NULL. */
extern const char *const JT_IMAGE_EXTENSIONS[];

GBytes *jt_image_render(const JtPlot *plot, JtImageFormat format, GError **error);
gboolean jt_image_save(const JtPlot *plot, JtImageFormat format, const char *path, GError **error);
