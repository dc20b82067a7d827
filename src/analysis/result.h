/* What an analysis returns. A result is only data: the window, the command line, the exports and
 * the tests all read the same one. */
#pragma once

#include "analysis/frame.h"
#include "analysis/remedy.h"
#include "analysis/replay.h"
#include "conditional/ranges.h"
#include "plot/plot.h"

typedef enum {
    JT_MESSAGE_NOTE,
    JT_MESSAGE_WARNING,
    JT_MESSAGE_ERROR,
} JtMessageLevel;

typedef struct {
    JtMessageLevel level;
    char *text;
} JtMessage;

/* How the answer reads at a glance. */
typedef enum {
    JT_TONE_NEUTRAL,
    JT_TONE_GOOD,
    JT_TONE_BAD,
    JT_TONE_UNSURE,
    JT_TONE_FAILED,
    JT_TONE_NEARLY, /* good, but for rounding */
} JtTone;

/* The static texts of a named value. */
typedef struct {
    const char *key;
    const char *label; /* these two are marked with N_() */
    const char *help;
} JtValueInfo;

typedef struct {
    const JtValueInfo *info;
    json_t *json;
    char *text; /* for reading */
} JtValue;

/* A frame or a plot. Neighbouring frames of cells on a page are shown as one, with a chooser. */
typedef struct {
    const char *page; /* a static title, marked with N_(); NULL to appear in exports alone */
    JtFrame *frame;
    JtPlot *plot;
    gboolean is_featured; /* it is shown on the first page as well */
} JtBlock;

/* Cells of one of the document's tables that the answer points to. */
typedef struct {
    char *table;
    JtPoint cell;
} JtMark;

/* Arithmetic on the marked cells of a table, which a reader can repeat. */
typedef struct {
    char *table;
    char *text;
} JtWorking;

typedef struct {
    JtDocument *document;
    const json_t *analysis; /* in that document */
    JtTone tone;
    char *headline;        /* a word or two */
    char *answer;          /* one plain sentence; after a failure, the cause */
    gboolean lacks_memory; /* it failed for that, and may succeed another time */
    GArray *messages;
    GArray *values;
    GArray *blocks;
    GArray *marks;
    GArray *workings;
    JtTable *yield; /* what the analysis stands for where a table is named; may be NULL */
    JtSignature yield_signature;
    /* Questions are put to `asked`, or else to the yield. With `ranges` their answers have bounds,
     * and the static caption says over what, or why there are none. All three may be NULL. */
    JtTable *asked;
    JtRanges *ranges;
    const char *ranges_caption;
    JtRemedy *remedy;        /* may be NULL */
    const char *remedy_page; /* that shows what it would do, or NULL */
    gboolean is_answered;    /* of a result so far: its answer is final, and details follow */
    JtReplay *replay;        /* may be NULL */
    /* An analysis that the user is likely to want next, or NULL. With a label, it is offered as
     * new settings for this one instead. */
    json_t *sequel;
    const char *sequel_label;
} JtResult;

/* Reference-counted. */
JtResult *jt_result_new(const JtDocument *document, const json_t *analysis);
JtResult *jt_result_ref(const JtResult *result);
void jt_result_unref(JtResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtResult, jt_result_unref)

/* Shares its tables and plots, and can be added to. */
JtResult *jt_result_copy(const JtResult *result);

static inline gboolean jt_result_failed(const JtResult *result)
{
    return result->tone == JT_TONE_FAILED;
}

/* Takes ownership of the answer. */
void jt_result_set_answer(JtResult *result, JtTone tone, const char *headline, char *answer);
void jt_result_say(JtResult *result, JtMessageLevel level, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Takes ownership of the JSON. */
void jt_result_add_value(JtResult *result, const JtValueInfo *info, json_t *json, const char *text);
void jt_result_add_number(JtResult *result, const JtValueInfo *info, double number);
void jt_result_add_answer(JtResult *result, const JtValueInfo *info, JtAnswer answer);
void jt_result_add_variables(JtResult *result, const JtValueInfo *info, const JtAxes *axes);

/* These take ownership. */
void jt_result_add_frame(JtResult *result, const char *page, JtFrame *frame);
void jt_result_add_plot(JtResult *result, const char *page, JtPlot *plot);

/* Shows the block that was added last on the first page as well. */
void jt_result_feature(JtResult *result);

void jt_result_mark(JtResult *result, const char *table, const JtPoint *cell);
void jt_result_add_working(JtResult *result, const char *table, const char *text);

static inline const JtBlock *jt_result_block(const JtResult *result, guint i)
{
    return &g_array_index(result->blocks, JtBlock, i);
}

/* By key, or NULL. */
const json_t *jt_result_find_value(const JtResult *result, const char *key);
const JtFrame *jt_result_find_frame(const JtResult *result, const char *key);
