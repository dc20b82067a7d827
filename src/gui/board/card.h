/* One table on the board, to be edited in place. A large one folds to its name and its size.
 *
 * Signals:
 *   moved     the cursor did, or the cells took the focus
 *   chosen    it was clicked while lit
 *   ran-out   Enter has gone past the last cell that needs typing, and the table is right */
#pragma once

#include "gui/edit/typist.h"
#include "gui/runner.h"

#define JT_TYPE_CARD (jt_card_get_type())
G_DECLARE_FINAL_TYPE(JtCard, jt_card, JT, CARD, GtkBox)

/* While an order of updates is being built, cards fold and say whether they may come next. */
typedef enum {
    JT_CARD_EDITABLE,
    JT_CARD_LIT,
    JT_CARD_PLACED,
    JT_CARD_DARK,
} JtCardLook;

typedef struct {
    /* Of a table of probabilities, of an analysis that stands for one, or of what a phase gives. */
    const char *name;
    JtCardLook look;
    const JtResult *result; /* whose marks and arithmetic are shown; may be NULL */
    gboolean is_stale;      /* that result is for an earlier state of the document */
    guint step;             /* its place in the order of updates, or 0 */
    const char *remark;     /* may be NULL, unless the card is lit */
    gboolean is_yield;      /* a phase gives it */
} JtCardFacts;

/* The runner and the typist must outlive it. */
GtkWidget *jt_card_new(JtRunner *runner, JtTypist *typist);

/* Cheap if nothing that it shows has changed. */
void jt_card_show(JtCard *self, const JtCardFacts *facts);

const char *jt_card_get_name(JtCard *self);
JtCardLook jt_card_get_look(JtCard *self);

/* The table and the cell under the cursor. FALSE if the card shows no cells. */
gboolean jt_card_get_cursor(JtCard *self, guint *sheet, gsize *index);

/* Takes the focus, with the cursor on the first cell. */
void jt_card_begin(JtCard *self);
