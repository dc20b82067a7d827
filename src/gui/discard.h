/* Letting go of documents and results on another thread. Freeing a million cells takes tens of
 * milliseconds, and a long history holds many. Main thread only; NULL is ignored. */
#pragma once

#include "analysis/result.h"

void jt_discard_document(JtDocument *document);
void jt_discard_result(JtResult *result);

/* Returns once all that was handed over has been freed. From any thread. */
void jt_discard_wait(void);
