#include "import/unicode.h"

#include <string.h>

enum {
    PIECE_BYTES = 128
};

/* Nothing below U+0300, whose first byte is this, is changed by composing. */
static const char *skip_composed(const char *text)
{
    while (*text != '\0' && (guchar)*text < 0xcc)
        text++;
    return text;
}

/* A piece ends before ASCII or, once it is long, before anything but an accent. No language piles
 * up so many of those that the last bound matters. */
static const char *find_end_of_piece(const char *start)
{
    const char *end = g_utf8_next_char(start);
    while ((guchar)*end > 127 &&
           (end - start < PIECE_BYTES ||
            (end - start < 2L * PIECE_BYTES && g_unichar_ismark(g_utf8_get_char(end)))))
        end = g_utf8_next_char(end);
    return end;
}

/* g_utf8_normalize() moves all the rest of a text for each letter that it composes, and would take
 * hours over a large file. So it is given short pieces. */
char *jt_compose(char *text)
{
    const char *doubt = skip_composed(text);
    if (*doubt == '\0')
        return text;
    GString *composed = g_string_new(NULL);
    const char *done = text;
    for (; *doubt != '\0'; doubt = skip_composed(done)) {
        const char *start = doubt > done ? g_utf8_prev_char(doubt) : doubt;
        g_string_append_len(composed, done, start - done);
        done = find_end_of_piece(doubt);
        g_autofree char *piece = g_utf8_normalize(start, done - start, G_NORMALIZE_NFC);
        g_string_append(composed, piece);
    }
    g_string_append(composed, done);
    g_free(text);
    return g_string_free(composed, FALSE);
}

static gboolean is_space(const char *at)
{
    return (guchar)*at < 128 ? g_ascii_isspace(*at) : g_unichar_isspace(g_utf8_get_char(at));
}

char *jt_trim(char *start, char *end)
{
    /* Nearly every field of a large file has nothing to cut. */
    if (end > start && g_ascii_isgraph(*start) && g_ascii_isgraph(end[-1])) {
        *end = '\0';
        return start;
    }
    while (end > start) {
        char *last = (guchar)end[-1] < 128 ? end - 1 : g_utf8_prev_char(end);
        if (!is_space(last))
            break;
        end = last;
    }
    *end = '\0';
    while (*start != '\0' && is_space(start))
        start = g_utf8_next_char(start);
    return start;
}

char *jt_fold_name(const char *name)
{
    g_autofree char *plain = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    return g_utf8_casefold(plain, (gssize)strlen(plain) - (g_str_has_suffix(plain, ".") ? 1 : 0));
}
