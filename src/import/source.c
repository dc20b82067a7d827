/* Tells the format of a file from its first bytes, and hands it to its reader. */
#include "import/importer.h"

enum {
    PORTABLE_HEADER_BYTES = 480
};

static gboolean starts_with(GBytes *bytes, const char *signature)
{
    return g_bytes_get_size(bytes) >= strlen(signature) &&
           memcmp(g_bytes_get_data(bytes, NULL), signature, strlen(signature)) == 0;
}

static gboolean is_archive(GBytes *bytes)
{
    return starts_with(bytes, "PK\x03\x04");
}

/* Microsoft's container of the 1990s, in which a workbook with a password is still kept. */
static gboolean is_compound_file(GBytes *bytes)
{
    return starts_with(bytes, "\xd0\xcf\x11\xe0");
}

/* A portable file's signature follows its table of characters, and a line may break within it. */
static gboolean is_portable(const guchar *data, gsize length)
{
    g_autoptr(GString) header = g_string_new(NULL);
    for (gsize i = 0; i < MIN(length, PORTABLE_HEADER_BYTES); i++) {
        if (g_ascii_isgraph(data[i]))
            g_string_append_c(header, (char)data[i]);
    }
    return strstr(header->str, "SPSSPORT") != NULL && strstr(header->str, "0123456789ABC") != NULL;
}

static gboolean find_statistics_format(GBytes *bytes, JtStatisticsFormat *format)
{
    gsize length = 0;
    const guchar *data = g_bytes_get_data(bytes, &length);
    /* Before Stata 13 a file opens with its release, its byte order and a 1. */
    const gboolean is_old_stata = length > 3 && data[0] >= 104 && data[0] <= 115 &&
                                  (data[1] == 1 || data[1] == 2) && data[2] == 1;
    if (starts_with(bytes, "$FL2") || starts_with(bytes, "$FL3"))
        *format = JT_STATISTICS_SAV;
    else if (starts_with(bytes, "<stata_dta>") || is_old_stata)
        *format = JT_STATISTICS_DTA;
    else if (is_portable(data, length))
        *format = JT_STATISTICS_POR;
    else
        return FALSE;
    return TRUE;
}

gboolean jt_import_recognises(GBytes *bytes)
{
    JtStatisticsFormat format = JT_STATISTICS_SAV;
    return is_archive(bytes) || is_compound_file(bytes) || find_statistics_format(bytes, &format);
}

const char *jt_importer_add_sheet(const JtImporter *importer, const char *name)
{
    GPtrArray *sheets = importer->out->sheets;
    const char *tidy = jt_records_keep_name(importer->records, name);
    char *unique = g_strdup(tidy);
    for (guint number = sheets->len + 1;
         g_ptr_array_find_with_equal_func(sheets, unique, g_str_equal, NULL); number++) {
        g_free(unique);
        unique = g_strdup_printf("%s (%u)", tidy, number);
    }
    g_ptr_array_add(sheets, unique);
    return sheets->pdata[sheets->len - 1];
}

static gboolean read_workbook(JtImporter *importer, GBytes *bytes, GError **error)
{
    g_autoptr(JtArchive) archive = jt_archive_open(bytes, importer->options->cancellable, error);
    if (archive == NULL)
        return FALSE;
    if (jt_archive_has(archive, "content.xml"))
        return jt_read_ods(importer, archive, error);
    if (jt_archive_has(archive, "_rels/.rels"))
        return jt_read_xlsx(importer, archive, error);
    return JT_REFUSE(error, _("This is a zip archive, but no xlsx or ods workbook. Unpack it, or "
                              "save the table as xlsx or CSV."));
}

static gboolean check_sheet(const JtImporter *importer, GError **error)
{
    const JtImport *out = importer->out;
    const char *wanted = importer->options->sheet;
    g_autofree char *names = jt_quote_names(out->sheets);
    if (wanted != NULL && out->sheets->len == 0)
        return JT_REFUSE(error, _("The file has no sheets, so “%s” cannot be chosen."), wanted);
    if (wanted != NULL && out->sheet == NULL)
        return JT_REFUSE(error, _("The file has no sheet “%s”. It has %s."), wanted, names);
    if (out->source != JT_SOURCE_WORKBOOK)
        return TRUE;
    if (out->sheet == NULL)
        return JT_REFUSE(error, _("No visible sheet holds a table. The workbook has %s."), names);
    if (out->sheets->len > 1)
        jt_importer_note(importer, _("Read the sheet “%s”, one of %u."), out->sheet,
                         out->sheets->len);
    else
        jt_importer_note(importer, _("Read the sheet “%s”."), out->sheet);
    return importer->records->rows->len > 0 ||
           JT_REFUSE(error, _("The sheet “%s” is empty."), out->sheet);
}

gboolean jt_importer_read(JtImporter *importer, GBytes *bytes, GError **error)
{
    JtStatisticsFormat format = JT_STATISTICS_SAV;
    if (is_archive(bytes) || is_compound_file(bytes)) {
        importer->out->source = JT_SOURCE_WORKBOOK;
        if (is_compound_file(bytes))
            return JT_REFUSE(error, _("This is an old Excel file (xls), or a workbook with a "
                                      "password. Save it as xlsx or CSV, without a password."));
        if (!read_workbook(importer, bytes, error) || !check_sheet(importer, error))
            return FALSE;
        importer->is_listing = jt_records_look_like_listing(importer->records);
        return !importer->is_listing || jt_importer_read_listing(importer, error);
    }
    if (find_statistics_format(bytes, &format)) {
        importer->out->source = JT_SOURCE_STATISTICS;
        return check_sheet(importer, error) && jt_read_statistics(importer, bytes, format, error);
    }
    return jt_read_text(importer, bytes, error) &&
           (importer->is_listing ? jt_importer_read_listing(importer, error)
                                 : check_sheet(importer, error));
}
