/* What the importer tells the user. */
#include "import/importer.h"

#include "base/text.h"

enum {
    MOST_QUOTED_NAMES = 12,
    LONGEST_QUOTED_NAME = 100,
    LONGEST_MESSAGE = 3000,
};

char *jt_tidy_message(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return jt_text_shorten_middle(valid, LONGEST_MESSAGE);
}

static void add_note(const JtImporter *importer, const char *text, gboolean is_warning)
{
    const JtImportNote note = {jt_tidy_message(text), is_warning};
    g_array_append_val(importer->out->notes, note);
}

void jt_importer_note(const JtImporter *importer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add_note(importer, text, FALSE);
}

void jt_importer_warn(const JtImporter *importer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    /* Translators: %s is one or more whole sentences. */
    g_autofree char *warning = g_strdup_printf(_("Warning: %s"), text);
    add_note(importer, warning, TRUE);
}

char *jt_quote_names(const GPtrArray *names)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(names->len, MOST_QUOTED_NAMES); i++) {
        g_autofree char *name = jt_text_shorten_middle(names->pdata[i], LONGEST_QUOTED_NAME);
        g_string_append(text, i > 0 ? ", " : "");
        g_string_append_printf(text, _("“%s”"), name);
    }
    if (names->len <= MOST_QUOTED_NAMES)
        return g_strdup(text->str);
    const guint rest = names->len - MOST_QUOTED_NAMES;
    /* Translators: %s is a list of names in quotation marks. */
    return g_strdup_printf(ngettext("%s and %u more", "%s and %u more", rest), text->str, rest);
}
