/* Telling whether a file still holds the document that was read from it. What counts is the
 * content, so a file that was only touched, copied back or laid out anew has not changed. */
#pragma once

#include "document/document.h"

#include <gio/gio.h>

char *jt_fingerprint(const JtDocument *document);

/* TRUE if there is a file, and it is anything but this document. */
gboolean jt_file_differs(GFile *file, const JtDocument *document);
