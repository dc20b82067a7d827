/* Seeded edits of every kind, which keep a document small. */
#pragma once

#include "document/document.h"

/* Changes a draft. Returns FALSE if the edit was refused, and the draft is to be thrown away. */
gboolean random_edit(GRand *random, JtDocument *draft);
