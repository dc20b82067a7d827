#include "gui/files/fingerprint.h"

#include "base/file.h"
#include "document/read.h"
#include "document/write.h"

char *jt_fingerprint(const JtDocument *document)
{
    g_autoptr(GString) text = jt_document_serialise(document);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, (gssize)text->len);
}

gboolean jt_file_differs(GFile *file, const JtDocument *document)
{
    if (g_file_query_file_type(file, G_FILE_QUERY_INFO_NONE, NULL) != G_FILE_TYPE_REGULAR)
        return FALSE;
    g_autoptr(GBytes) bytes = jt_file_read(file, NULL);
    if (bytes == NULL)
        return TRUE;
    g_autoptr(GBytes) expected = g_string_free_to_bytes(jt_document_serialise(document));
    if (g_bytes_equal(bytes, expected))
        return FALSE;
    g_autoptr(JtDocument) found =
        jt_document_parse(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL);
    g_autoptr(GBytes) tidied =
        found != NULL ? g_string_free_to_bytes(jt_document_serialise(found)) : NULL;
    return tidied == NULL || !g_bytes_equal(tidied, expected);
}
