/* The memory that one state of a document takes beside another, with which it shares parts. */
#pragma once

#include "document/document.h"

/* About the bytes that dropping `document` would free, if `other` alone were kept. The time goes
 * with the number of pages of cells, and with what differs. */
gsize jt_document_measure_unshared(const JtDocument *document, const JtDocument *other);
