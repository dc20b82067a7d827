#include "document/decode.h"

#include "base/error.h"
#include "base/text.h"
#include "document/size-check.h"
#include "document/value-lists.h"

#include <string.h>

/* The tree of a shorter text costs little, and the reader can then name what is past a limit. */
static const gsize LEAST_SURVEYED_BYTES = 1 << 20;

static json_t *load(const char *text, gsize length, json_error_t *problem)
{
    json_t *root = json_loadb(text, length, JSON_REJECT_DUPLICATES, problem);
    /* Integers are read exactly where they can be, so that unknown keys are saved unchanged. */
    if (root == NULL && json_error_code(problem) == json_error_numeric_overflow)
        root = json_loadb(text, length, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, problem);
    return root;
}

/* Jansson saw the text without the values, so lines and characters are counted here. */
static void explain(const json_error_t *problem, const char *text, const char *place,
                    GError **error)
{
    int line = 1;
    int column = 0;
    for (const char *at = text; at < place; at++) {
        line += *at == '\n';
        column = *at == '\n' ? 0 : column + (((guchar)*at & 0xc0) != 0x80);
    }
    g_autofree char *reason = g_utf8_make_valid(problem->text, -1);
    if (json_error_code(problem) == json_error_invalid_utf8)
        (void)JT_REFUSE(
            error, _("Line %d is not UTF-8 text. Save the file with the UTF-8 encoding."), line);
    else if (json_error_code(problem) == json_error_premature_end_of_input)
        (void)JT_REFUSE(error, _("The file ends too early, at line %d. It may have been cut off."),
                        line);
    else
        (void)JT_REFUSE(error, _("Line %d, column %d is not valid JSON: %s."), line, column,
                        reason);
}

static json_t *parse(const char *text, gsize length, GArray *lists, GError **error)
{
    jt_value_lists_scan(text, length, lists);
    if (length >= LEAST_SURVEYED_BYTES && !jt_check_document_size(text, length, lists, error))
        return NULL;
    g_autoptr(GString) rest = lists->len > 0 ? jt_value_lists_strip(text, length, lists) : NULL;
    json_error_t problem;
    json_t *root =
        rest != NULL ? load(rest->str, rest->len, &problem) : load(text, length, &problem);
    if (root == NULL)
        explain(&problem, text, jt_value_lists_locate(text, lists, (gsize)problem.position), error);
    return root;
}

json_t *jt_decode_document(const char *bytes, gsize length, char **converted, GArray *lists,
                           GError **error)
{
    const char *encoding = jt_text_wide_encoding(bytes, length);
    if (encoding != NULL) {
        bytes = *converted =
            g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &length, NULL);
        if (bytes == NULL) {
            (void)JT_REFUSE(error, _("The file is neither UTF-8 nor whole UTF-16 text."));
            return NULL;
        }
    }
    while (length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0) {
        bytes += 3;
        length -= 3;
    }
    if (length == 0) {
        (void)JT_REFUSE(error, _("The file is empty."));
        return NULL;
    }
    const char *zero = memchr(bytes, '\0', length);
    if (zero != NULL) {
        (void)JT_REFUSE(error, _("The file is not text: byte %zu is zero."),
                        (gsize)(zero - bytes) + 1);
        return NULL;
    }
    return parse(bytes, length, lists, error);
}
