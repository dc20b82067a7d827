#include "analysis/result.h"

#include "base/number.h"

static void clear_message(JtMessage *message)
{
    g_free(message->text);
}

static void clear_value(JtValue *value)
{
    json_decref(value->json);
    g_free(value->text);
}

static void clear_block(JtBlock *block)
{
    g_clear_pointer(&block->frame, jt_frame_unref);
    g_clear_pointer(&block->plot, jt_plot_unref);
}

static void clear_mark(JtMark *mark)
{
    g_free(mark->table);
}

static void clear_working(JtWorking *working)
{
    g_free(working->table);
    g_free(working->text);
}

static GArray *new_array(guint element_size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, FALSE, element_size);
    g_array_set_clear_func(array, clear);
    return array;
}

JtResult *jt_result_new(const JtDocument *document, const json_t *analysis)
{
    JtResult *result = g_atomic_rc_box_new0(JtResult);
    result->document = jt_document_ref(document);
    result->analysis = analysis;
    result->messages = new_array(sizeof(JtMessage), (GDestroyNotify)clear_message);
    result->values = new_array(sizeof(JtValue), (GDestroyNotify)clear_value);
    result->blocks = new_array(sizeof(JtBlock), (GDestroyNotify)clear_block);
    result->marks = new_array(sizeof(JtMark), (GDestroyNotify)clear_mark);
    result->workings = new_array(sizeof(JtWorking), (GDestroyNotify)clear_working);
    return result;
}

JtResult *jt_result_ref(const JtResult *result)
{
    return g_atomic_rc_box_acquire((JtResult *)result);
}

static void copy_lists(JtResult *copy, const JtResult *result)
{
    for (guint i = 0; i < result->messages->len; i++) {
        const JtMessage *message = &g_array_index(result->messages, JtMessage, i);
        jt_result_say(copy, message->level, "%s", message->text);
    }
    for (guint i = 0; i < result->values->len; i++) {
        const JtValue *value = &g_array_index(result->values, JtValue, i);
        jt_result_add_value(copy, value->info, json_incref(value->json), value->text);
    }
    for (guint i = 0; i < result->blocks->len; i++) {
        JtBlock block = *jt_result_block(result, i);
        block.frame = block.frame != NULL ? jt_frame_ref(block.frame) : NULL;
        block.plot = block.plot != NULL ? jt_plot_ref(block.plot) : NULL;
        g_array_append_val(copy->blocks, block);
    }
    for (guint i = 0; i < result->marks->len; i++) {
        const JtMark *mark = &g_array_index(result->marks, JtMark, i);
        jt_result_mark(copy, mark->table, &mark->cell);
    }
    for (guint i = 0; i < result->workings->len; i++) {
        const JtWorking *working = &g_array_index(result->workings, JtWorking, i);
        jt_result_add_working(copy, working->table, working->text);
    }
}

JtResult *jt_result_copy(const JtResult *result)
{
    JtResult *copy = jt_result_new(result->document, result->analysis);
    jt_result_set_answer(copy, result->tone, result->headline, g_strdup(result->answer));
    copy_lists(copy, result);
    copy->yield = result->yield != NULL ? jt_table_ref(result->yield) : NULL;
    copy->yield_signature = result->yield_signature;
    copy->asked = result->asked != NULL ? jt_table_ref(result->asked) : NULL;
    copy->ranges = result->ranges != NULL ? jt_ranges_ref(result->ranges) : NULL;
    copy->ranges_caption = result->ranges_caption;
    copy->remedy = result->remedy != NULL ? jt_remedy_ref(result->remedy) : NULL;
    copy->remedy_page = result->remedy_page;
    copy->replay = result->replay != NULL ? jt_replay_ref(result->replay) : NULL;
    copy->sequel = json_incref(result->sequel);
    copy->sequel_label = result->sequel_label;
    return copy;
}

static void clear_result(JtResult *result)
{
    jt_document_unref(result->document);
    g_free(result->headline);
    g_free(result->answer);
    g_array_unref(result->messages);
    g_array_unref(result->values);
    g_array_unref(result->blocks);
    g_array_unref(result->marks);
    g_array_unref(result->workings);
    jt_table_unref(result->yield);
    jt_table_unref(result->asked);
    g_clear_pointer(&result->ranges, jt_ranges_unref);
    g_clear_pointer(&result->remedy, jt_remedy_unref);
    g_clear_pointer(&result->replay, jt_replay_unref);
    json_decref(result->sequel);
}

void jt_result_unref(JtResult *result)
{
    if (result != NULL)
        g_atomic_rc_box_release_full(result, (GDestroyNotify)clear_result);
}

void jt_result_set_answer(JtResult *result, JtTone tone, const char *headline, char *answer)
{
    char *old = result->headline; /* which `headline` may be */
    g_free(result->answer);
    result->tone = tone;
    result->headline = g_strdup(headline);
    result->answer = answer;
    g_free(old);
}

void jt_result_say(JtResult *result, JtMessageLevel level, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const JtMessage message = {.level = level, .text = g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_array_append_val(result->messages, message);
}

void jt_result_add_value(JtResult *result, const JtValueInfo *info, json_t *json, const char *text)
{
    const JtValue value = {.info = info, .json = json, .text = g_strdup(text)};
    g_array_append_val(result->values, value);
}

void jt_result_add_number(JtResult *result, const JtValueInfo *info, double number)
{
    g_autofree char *text = jt_number_format(number, 4);
    jt_result_add_value(result, info, jt_json_number(number),
                        isnan(number) ? _("not known") : text);
}

void jt_result_add_answer(JtResult *result, const JtValueInfo *info, JtAnswer answer)
{
    if (answer == JT_ANSWER_UNKNOWN)
        jt_result_add_value(result, info, json_null(), _("not known"));
    else
        jt_result_add_value(result, info, json_boolean(answer == JT_ANSWER_YES),
                            answer == JT_ANSWER_YES ? _("yes") : _("no"));
}

void jt_result_add_variables(JtResult *result, const JtValueInfo *info, const JtAxes *axes)
{
    g_autofree char *names = jt_document_describe_axes(result->document, axes);
    jt_result_add_value(result, info, jt_axes_to_json(result->document, axes),
                        axes->n > 0 ? names : C_("variables", "none"));
}

void jt_result_add_frame(JtResult *result, const char *page, JtFrame *frame)
{
    const JtBlock block = {.page = page, .frame = frame};
    g_array_append_val(result->blocks, block);
}

void jt_result_add_plot(JtResult *result, const char *page, JtPlot *plot)
{
    const JtBlock block = {.page = page, .plot = plot};
    g_array_append_val(result->blocks, block);
}

void jt_result_feature(JtResult *result)
{
    g_array_index(result->blocks, JtBlock, result->blocks->len - 1).is_featured = TRUE;
}

void jt_result_add_working(JtResult *result, const char *table, const char *text)
{
    const JtWorking working = {g_strdup(table), g_strdup(text)};
    g_array_append_val(result->workings, working);
}

void jt_result_mark(JtResult *result, const char *table, const JtPoint *cell)
{
    const JtMark mark = {.table = g_strdup(table), .cell = *cell};
    g_array_append_val(result->marks, mark);
}

const JtFrame *jt_result_find_frame(const JtResult *result, const char *key)
{
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtFrame *frame = jt_result_block(result, i)->frame;
        if (frame != NULL && g_str_equal(frame->key, key))
            return frame;
    }
    return NULL;
}

const json_t *jt_result_find_value(const JtResult *result, const char *key)
{
    for (guint i = 0; i < result->values->len; i++) {
        const JtValue *value = &g_array_index(result->values, JtValue, i);
        if (g_str_equal(value->info->key, key))
            return value->json;
    }
    return NULL;
}
