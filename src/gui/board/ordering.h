/* The model of the analysis that is shown, with its order of updates: the one in use, or the one
 * that is being built. */
#pragma once

#include "analysis/shared/named-order.h"
#include "gui/session.h"

typedef struct {
    JtRun *run;
    const json_t *analysis; /* NULL unless it is one of a model, and then all the rest is zeros */
    JtNamedModel named;     /* has its names even if it is wrong */
    gboolean has_order;     /* the analysis updates in an order that is worth showing */
    char *problem;          /* with the order that it names, or NULL */
    JtPlan *plan;           /* in use; NULL if there is none to draw */
    gboolean can_build;
    gboolean is_building;
    JtSketch sketch;                  /* while building */
    guint steps[JT_MAX_MODEL_TABLES]; /* each table's place in the order, from 1; else 0 */
    char *key;                        /* the same for any two that are drawn alike */
} JtOrdering;

/* `earlier` may be NULL. If it has the same key, it gives up its plan, which spares a search. */
JtOrdering *jt_ordering_new(JtSession *session, JtOrdering *earlier);
void jt_ordering_free(JtOrdering *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtOrdering, jt_ordering_free)

/* Each of these is one undo step. An order is stored as soon as nothing is left to choose. */
void jt_ordering_place(JtSession *session, guint piece);
void jt_ordering_end_phase(JtSession *session);

/* Stores the finished phases of an agenda, and leaves the rest automatic. */
void jt_ordering_store(JtSession *session, const JtAgenda *agenda);
