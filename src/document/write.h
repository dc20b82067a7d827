/* Writing a document, with one variable, table or analysis a line. */
#pragma once

#include "document/document.h"

GString *jt_document_serialise(const JtDocument *document);

/* Atomic: after a failure the old file is whole. A document too large to be read again is refused.
 */
gboolean jt_document_save(const JtDocument *document, const char *path, GError **error);
