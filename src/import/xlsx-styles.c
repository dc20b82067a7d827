#include "import/xlsx-styles.h"

typedef struct {
    GByteArray *styles;
    GHashTable *formats; /* from the number of a custom format to its JtShownAs */
    gboolean in_formats;
    gboolean in_cell_styles;
} Styles;

/* The built-in formats are listed in ECMA-376, part 1, 18.8.30. */
static JtShownAs classify_built_in(guint id)
{
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33)
        return JT_SHOWN_AS_TIME;
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
               ? JT_SHOWN_AS_DATE
               : JT_SHOWN_AS_NUMBER;
}

/* Quoted and escaped text, padding, colours and locales say nothing; "[h]" is a duration. */
static const char *skip_literal(const char *at)
{
    if (strchr("\\_*", *at) != NULL && at[1] != '\0')
        return at + 2;
    if (*at == '"' || (*at == '[' && at[1 + strspn(at + 1, "hmsHMS")] != ']')) {
        const char *end = strchr(at + 1, *at == '"' ? '"' : ']');
        return end != NULL ? end + 1 : at + strlen(at);
    }
    return at;
}

static JtShownAs classify_code(const char *code)
{
    gboolean has_time = FALSE;
    gboolean has_month = FALSE; /* or minutes, beside hours or seconds */
    for (const char *at = code; *at != '\0';) {
        const char *after = skip_literal(at);
        if (after > at) {
            at = after;
            continue;
        }
        const char letter = g_ascii_tolower(*at++);
        if (letter == 'd' || letter == 'y')
            return JT_SHOWN_AS_DATE;
        has_time |= letter == 'h' || letter == 's';
        has_month |= letter == 'm';
    }
    return has_time ? JT_SHOWN_AS_TIME : has_month ? JT_SHOWN_AS_DATE : JT_SHOWN_AS_NUMBER;
}

static void on_start(gpointer data, const JtElement *element, GError **error)
{
    Styles *self = data;
    self->in_formats |= g_str_equal(element->name, "numFmts");
    self->in_cell_styles |= g_str_equal(element->name, "cellXfs");
    const guint id = jt_element_get_number(element, "numFmtId", 0);
    const char *code = jt_element_get(element, "formatCode");
    if (self->in_formats && code != NULL)
        g_hash_table_insert(self->formats, GUINT_TO_POINTER(id),
                            GUINT_TO_POINTER(classify_code(code)));
    if (self->in_cell_styles && g_str_equal(element->name, "xf")) {
        gpointer custom = NULL;
        const guint8 shown = (guint8)(g_hash_table_lookup_extended(
                                          self->formats, GUINT_TO_POINTER(id), NULL, &custom)
                                          ? GPOINTER_TO_UINT(custom)
                                          : classify_built_in(id));
        g_byte_array_append(self->styles, &shown, 1);
    }
}

static void on_end(gpointer data, const char *name, GError **error)
{
    Styles *self = data;
    self->in_formats &= !g_str_equal(name, "numFmts");
    self->in_cell_styles &= !g_str_equal(name, "cellXfs");
}

gboolean jt_xlsx_read_styles(JtArchive *archive, const char *path, GByteArray *styles,
                             GError **error)
{
    g_autoptr(GHashTable) formats = g_hash_table_new(NULL, NULL);
    return jt_xml_parse(archive, path, &(JtXmlHandlers){.start = on_start, .end = on_end},
                        &(Styles){.styles = styles, .formats = formats}, error);
}
