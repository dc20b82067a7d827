#include "export/image.h"

#include "base/error.h"
#include "base/file.h"
#include "plot/draw.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>

const char *const JT_IMAGE_EXTENSIONS[] = {"svg", "pdf", "png", NULL};

static const double WIDTH = 640;

/* A plot too tall for its format at the usual scale is drawn smaller. Cairo's pixel images end at
 * 32,767 a side, and below a scale of 1 their text cannot be read. PDF readers need not show a page
 * past 200 inches. Cairo's coordinates end at 2²³, which is the only limit of SVG. */
static const struct {
    double scale; /* of the plot's pixels, to those of the image or to points */
    double least_scale;
    double most_height;
} SIZES[] = {[JT_IMAGE_SVG] = {0.75, 0, 1 << 22},
             [JT_IMAGE_PDF] = {0.75, 0, 200 * 72},
             [JT_IMAGE_PNG] = {3, 1, G_MAXINT16}};

cairo_status_t jt_image_collect(void *bytes, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *new_surface(JtImageFormat format, GByteArray *bytes, double width,
                                    double height)
{
    if (format == JT_IMAGE_SVG)
        return cairo_svg_surface_create_for_stream(jt_image_collect, bytes, width, height);
    if (format == JT_IMAGE_PDF)
        return cairo_pdf_surface_create_for_stream(jt_image_collect, bytes, width, height);
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)round(width), (int)round(height));
}

GBytes *jt_image_render(const JtPlot *plot, JtImageFormat format, GError **error)
{
    const double height = ceil(jt_plot_natural_height(plot, WIDTH) * 1.15);
    const double scale = fmin(SIZES[format].scale, SIZES[format].most_height / height);
    if (scale < SIZES[format].least_scale) {
        g_set_error(error, JT_ERROR, JT_ERROR_LIMIT,
                    _("The plot “%s” needs a height of %.0f pixels, and the limit for PNG is %.0f. "
                      "Export it as SVG or PDF."),
                    plot->title, height, SIZES[format].most_height);
        return NULL;
    }
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_surface_t *surface = new_surface(format, bytes, WIDTH * scale, height * scale);
    cairo_t *cr = cairo_create(surface);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_scale(cr, scale, scale);
    jt_plot_draw(plot, cr, WIDTH, height, &(JtPlotStyle){0});
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    if (format == JT_IMAGE_PNG && status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_write_to_png_stream(surface, jt_image_collect, bytes);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS) {
        g_set_error(error, JT_ERROR, JT_ERROR_INVALID, _("The plot “%s” could not be drawn: %s."),
                    plot->title, cairo_status_to_string(status));
        return NULL;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

gboolean jt_image_save(const JtPlot *plot, JtImageFormat format, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = jt_image_render(plot, format, error);
    return bytes != NULL &&
           jt_file_replace(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}
