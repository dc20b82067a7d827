#include "base/text.h"

#include <string.h>

const char *jt_text_wide_encoding(const char *bytes, gsize length)
{
    if (length < 2)
        return NULL;
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] != '\0' && bytes[1] == '\0'))
        return "UTF-16LE";
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (bytes[0] == '\0' && bytes[1] != '\0'))
        return "UTF-16BE";
    return NULL;
}

char *jt_text_shorten_with(const char *text, gsize most_characters, const char *ending)
{
    const char *end = text;
    for (gsize kept = 0; kept < most_characters && *end != '\0'; kept++)
        end = g_utf8_next_char(end);
    GString *shortened = g_string_new_len(text, end - text);
    return g_string_free(g_string_append(shortened, *end != '\0' ? ending : ""), FALSE);
}

char *jt_text_shorten(const char *text, gsize most_characters)
{
    return jt_text_shorten_with(text, most_characters, "…");
}

char *jt_text_shorten_middle(const char *text, gsize most_characters)
{
    g_return_val_if_fail(most_characters > 0, NULL);
    const gsize length = (gsize)g_utf8_strlen(text, -1);
    if (length <= most_characters)
        return g_strdup(text);
    g_autofree char *head = jt_text_shorten(text, most_characters / 2);
    const gsize tail = length - (most_characters - 1) / 2;
    return g_strconcat(head, g_utf8_offset_to_pointer(text, (glong)tail), NULL);
}
