/* Variables that say whether a feature is present. */
#pragma once

#include "document/document.h"

/* The level that stands for absence, if the two levels are such as 0 and 1 or no and yes; else −1.
 */
int jt_feature_absent_level(const JtVariable *variable);

/* The number in a sheet of the cell with no feature, or −1 unless it is of two or more features. */
gssize jt_features_empty_cell(const JtDocument *document, const JtSheet *sheet);
