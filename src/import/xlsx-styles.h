/* Which cells of an xlsx workbook are dates: only the format of its number tells. */
#pragma once

#include "import/xml.h"

typedef enum {
    JT_SHOWN_AS_NUMBER,
    JT_SHOWN_AS_DATE,
    JT_SHOWN_AS_TIME,
} JtShownAs;

/* Appends a JtShownAs for each style of cells. */
gboolean jt_xlsx_read_styles(JtArchive *archive, const char *path, GByteArray *styles,
                             GError **error);
