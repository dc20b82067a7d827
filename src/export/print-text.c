#include "export/print.h"

char *jt_print_tame(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *tame = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(tame, g_unichar_iscntrl(character) ? ' ' : character);
    }
    return g_string_free(tame, FALSE);
}

G_GNUC_PRINTF(2, 3) static void print_line(FILE *stream, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *tame = jt_print_tame(line);
    (void)fprintf(stream, "%s\n", g_strchomp(tame));
}

static gboolean is_text_field(const JtFrame *frame, guint field)
{
    return field < frame->axes.n ||
           jt_frame_column(frame, field - frame->axes.n)->type == JT_COLUMN_TEXT;
}

/* Row 0 is the heading. */
static GStrv format_row(const JtFrame *frame, gsize row)
{
    const guint n = jt_frame_count_fields(frame);
    g_autofree JtDatum *fields = g_new0(JtDatum, n);
    GStrv texts = g_new0(char *, n + 1);
    if (row > 0)
        jt_frame_get_row(frame, row - 1, fields);
    for (guint i = 0; i < n; i++) {
        if (row == 0 || fields[i].text != NULL)
            texts[i] = g_strdup(row == 0 ? jt_frame_field_key(frame, i) : fields[i].shown);
        else
            texts[i] =
                jt_column_format(jt_frame_column(frame, i - frame->axes.n)->type, fields[i].number);
    }
    return texts;
}

static void print_frame(FILE *stream, const JtFrame *frame)
{
    const guint n = jt_frame_count_fields(frame);
    /* What has been said so far need not wait while a large table is measured. */
    (void)fflush(stream);
    g_autofree glong *widths = g_new0(glong, n);
    for (gsize row = 0; row <= jt_frame_count_rows(frame) && !ferror(stream); row++) {
        g_auto(GStrv) texts = format_row(frame, row);
        for (guint i = 0; i < n; i++)
            widths[i] = MAX(widths[i], g_utf8_strlen(texts[i], -1));
    }
    (void)fputc('\n', stream);
    print_line(stream, "%s", frame->title);
    for (gsize row = 0; row <= jt_frame_count_rows(frame) && !ferror(stream); row++) {
        g_auto(GStrv) texts = format_row(frame, row);
        g_autoptr(GString) line = g_string_new(NULL);
        for (guint i = 0; i < n; i++) {
            const int padding = (int)(widths[i] - g_utf8_strlen(texts[i], -1));
            const gboolean is_text = is_text_field(frame, i);
            g_string_append_printf(line, "  %*s%s%*s", is_text ? 0 : padding, "", texts[i],
                                   is_text ? padding : 0, "");
        }
        print_line(stream, "%s", line->str);
    }
}

void jt_print_text(FILE *stream, const JtResult *result, gboolean with_tables)
{
    print_line(stream, "== %s ==", jt_analysis_name(result->analysis));
    print_line(stream, "%s. %s", jt_result_failed(result) ? _("Failed") : result->headline,
               result->answer);
    for (guint i = 0; i < result->messages->len; i++) {
        const JtMessage *message = &g_array_index(result->messages, JtMessage, i);
        print_line(stream, "%s: %s", message->level == JT_MESSAGE_NOTE ? _("Note") : _("Warning"),
                   message->text);
    }
    for (guint i = 0; i < result->values->len; i++) {
        const JtValue *value = &g_array_index(result->values, JtValue, i);
        print_line(stream, "  %s: %s", _(value->info->label), value->text);
    }
    for (guint i = 0; i < result->blocks->len && with_tables; i++) {
        const JtBlock *block = jt_result_block(result, i);
        if (block->frame != NULL && block->page != NULL)
            print_frame(stream, block->frame);
    }
}
