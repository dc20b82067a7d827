/* The order of a model's updates as an analysis names it, in the setting `cycle` or `phases`. */
#pragma once

#include "analysis/shared/named-model.h"
#include "conditional/sketch.h"

/* The last part of jt_named_model_read(), and the first of jt_named_model_check(). */
gboolean jt_named_order_read(JtNamedModel *named, const json_t *analysis, GError **error);
gboolean jt_named_order_check(const JtNamedModel *named, GError **error);

/* Whether the analysis has an order of its own, right or wrong. */
gboolean jt_named_order_is_set(const json_t *analysis);

/* What an order for the analysis has to achieve. */
JtGoal jt_named_order_goal(const json_t *analysis);

/* The settings that store an agenda's finished phases, with null for those that are to go. An empty
 * agenda returns to the automatic order. `named` need not have been read without error. */
json_t *jt_named_order_to_settings(const JtNamedModel *named, const JtAgenda *agenda);

/* In plain words, what it means to choose a piece next, or why that is not allowed. */
char *jt_named_order_explain_move(const JtNamedModel *named, const JtSketch *sketch, guint piece,
                                  JtMove move);
