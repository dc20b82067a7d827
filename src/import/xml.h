/* The XML files in a zip archive, read as streams. */
#pragma once

#include "import/archive.h"

/* Names lack their prefixes, since each program picks its own. */
typedef struct {
    const char *name;
    const char **attributes;
    const char **values;
} JtElement;

/* The first attribute of that name, or NULL. */
const char *jt_element_get(const JtElement *element, const char *name);

/* `fallback` without the attribute; at most G_MAXINT32; and 0 if it is no whole number. */
guint jt_element_get_number(const JtElement *element, const char *name, guint fallback);

/* Setting the error ends the reading. `end` and `text` may be NULL. */
typedef struct {
    void (*start)(gpointer data, const JtElement *element, GError **error);
    void (*end)(gpointer data, const char *name, GError **error);
    void (*text)(gpointer data, const char *text, gsize length);
} JtXmlHandlers;

gboolean jt_xml_parse(JtArchive *archive, const char *path, const JtXmlHandlers *handlers,
                      gpointer data, GError **error);
