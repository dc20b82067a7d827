/* Plots as files, always in the light style on white. */
#pragma once

#include "plot/plot.h"

#include <cairo.h>

typedef enum {
    JT_IMAGE_SVG,
    JT_IMAGE_PDF,
    JT_IMAGE_PNG,
} JtImageFormat;

/* The file extensions, in the order of the formats. Ends in NULL. */
extern const char *const JT_IMAGE_EXTENSIONS[];

/* A plot that is too tall for the format is drawn smaller. Only as PNG can it become too small to
 * read, and then fails with JT_ERROR_LIMIT. */
GBytes *jt_image_render(const JtPlot *plot, JtImageFormat format, GError **error);
gboolean jt_image_save(const JtPlot *plot, JtImageFormat format, const char *path, GError **error);

/* A cairo_write_func_t that appends to a GByteArray. */
cairo_status_t jt_image_collect(void *bytes, const unsigned char *data, unsigned int length);
