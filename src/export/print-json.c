#include "export/print.h"

enum {
    FLUSH_BYTES = 1 << 16
};

/* A failed write shows in ferror(), which the caller checks once at the end. */
static void flush(FILE *stream, GString *out)
{
    (void)fwrite(out->str, 1, out->len, stream);
    g_string_truncate(out, 0);
}

static void append_message(GString *out, JtMessageLevel level, const char *text)
{
    static const char *const levels[] = {
        [JT_MESSAGE_NOTE] = "note", [JT_MESSAGE_WARNING] = "warning", [JT_MESSAGE_ERROR] = "error"};
    g_string_append_printf(out, "{\"level\": \"%s\", \"text\": ", levels[level]);
    jt_json_append_string(out, text);
    g_string_append_c(out, '}');
}

static void append_frame(FILE *stream, GString *out, const JtFrame *frame)
{
    const guint n = jt_frame_count_fields(frame);
    jt_json_append_string(out, frame->key);
    g_string_append(out, ": {\"columns\": [");
    for (guint i = 0; i < n; i++) {
        g_string_append(out, i > 0 ? ", " : "");
        jt_json_append_string(out, jt_frame_field_key(frame, i));
    }
    g_string_append(out, "], \"rows\": [");
    g_autofree JtDatum *fields = g_new0(JtDatum, n);
    for (gsize row = 0; row < jt_frame_count_rows(frame) && !ferror(stream); row++) {
        jt_frame_get_row(frame, row, fields);
        g_string_append(out, row > 0 ? ", [" : "[");
        for (guint i = 0; i < n; i++) {
            g_string_append(out, i > 0 ? ", " : "");
            if (fields[i].text != NULL)
                jt_json_append_string(out, fields[i].text);
            else
                jt_json_append_number(out, fields[i].number);
        }
        g_string_append_c(out, ']');
        if (out->len > FLUSH_BYTES)
            flush(stream, out);
    }
    g_string_append(out, "]}");
}

void jt_print_json(FILE *stream, const JtResult *result, gboolean with_tables)
{
    g_autoptr(GString) out = g_string_new("{\"name\": ");
    jt_json_append_string(out, jt_analysis_name(result->analysis));
    g_string_append(out, ", \"kind\": ");
    jt_json_append_string(out, jt_analysis_kind_name(result->analysis));
    g_string_append_printf(out, ", \"status\": \"%s\",\n  \"messages\": [",
                           jt_result_failed(result) ? "failed" : "ok");
    append_message(out, jt_result_failed(result) ? JT_MESSAGE_ERROR : JT_MESSAGE_NOTE,
                   result->answer);
    for (guint i = 0; i < result->messages->len; i++) {
        const JtMessage *message = &g_array_index(result->messages, JtMessage, i);
        g_string_append(out, ", ");
        append_message(out, message->level, message->text);
    }

    g_string_append(out, "],\n  \"values\": {");
    for (guint i = 0; i < result->values->len; i++) {
        const JtValue *value = &g_array_index(result->values, JtValue, i);
        g_string_append_printf(out, "%s\"%s\": ", i > 0 ? ", " : "", value->info->key);
        jt_json_append(out, value->json);
    }

    g_string_append(out, "},\n  \"tables\": {");
    const char *separator = "\n    ";
    for (guint i = 0; i < result->blocks->len && with_tables; i++) {
        if (jt_result_block(result, i)->frame == NULL)
            continue;
        g_string_append(out, separator);
        append_frame(stream, out, jt_result_block(result, i)->frame);
        separator = ",\n    ";
    }
    g_string_append(out, "}}");
    flush(stream, out);
}
