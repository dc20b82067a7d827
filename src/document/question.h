/* A question that an analysis keeps: an entry of a JT_SETTING_QUERIES. Its `event` and `given` are
 * objects with a list of levels for each of some variables, all by name. */
#pragma once

#include "base/json.h"

/* "" if it has none. */
const char *jt_question_name(const json_t *question);

/* The position in a list of the question with that name, or -1. */
int jt_questions_find(const json_t *questions, const char *name);

/* Refuses a name that is empty, or that one in the list has. */
gboolean jt_questions_check_name(const json_t *questions, const char *name, GError **error);

/* "Age = middle or old, Smoker = yes" */
char *jt_question_describe_levels(const json_t *levels);

/* "P(Cough = yes | Age = middle or old)". A malformed one is described as far as it goes. */
char *jt_question_describe(const json_t *question);
