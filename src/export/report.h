/* A whole document to hand in: its tables, settings, results, plots and references. */
#pragma once

#include "analysis/result.h"
#include "export/listing.h"

typedef enum {
    JT_PIECE_TITLE,
    JT_PIECE_SECTION,
    JT_PIECE_HEADING,
    JT_PIECE_ANSWER,
    JT_PIECE_PARAGRAPH,
    JT_PIECE_WARNING,
    JT_PIECE_CAPTION,
    JT_PIECE_LISTING,
    JT_PIECE_PLOT,
} JtReportPieceKind;

typedef struct {
    JtReportPieceKind kind;
    char *text;
    JtListing *listing;
    JtPlot *plot;
} JtReportPiece;

/* An array of JtReportPiece, of which the first is the title. `results` has one for each analysis,
 * or NULL for one that was not run. */
GArray *jt_report_compose(const JtDocument *document, const char *title, const GPtrArray *results);

typedef enum {
    JT_REPORT_HTML, /* one file that loads nothing else */
    JT_REPORT_PDF,
} JtReportFormat;

/* The file extensions, in the order of the formats. Ends in NULL. */
extern const char *const JT_REPORT_EXTENSIONS[];

gboolean jt_report_save(const GArray *pieces, JtReportFormat format, const char *path,
                        GError **error);

/* Each format has a file of its own. */
GBytes *jt_report_render_html(const GArray *pieces, GError **error);
GBytes *jt_report_render_pdf(const GArray *pieces, GError **error);
