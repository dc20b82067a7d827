/* The analysis `synthesis`: from conditionals to a joint. */
#pragma once

#include "analysis/settings.h"

#define JT_MOST_OTHER_STARTS 8

extern const JtWholeSetting JT_RANDOM_STARTS_SETTING;
