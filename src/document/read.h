/* Reading a document. docs/format.md describes the file. */
#pragma once

#include "document/document.h"

/* Takes UTF-8, or UTF-16 as some editors save it. The values of tables and the settings of
 * analyses are not judged here, so that work in progress always opens. */
JtDocument *jt_document_parse(const char *bytes, gsize length, GError **error);

/* An error names the file. */
JtDocument *jt_document_load(GFile *file, GError **error);
