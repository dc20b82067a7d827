#include "document/footprint.h"

#include <string.h>

/* With what the allocator adds: a small block such as a JSON number, and an empty hash table. */
enum {
    BLOCK_BYTES = 48,
    OBJECT_BYTES = 256,
};

static gsize measure_text(const char *text)
{
    return BLOCK_BYTES + strlen(text);
}

static gsize measure_json(const json_t *value, const json_t *other)
{
    if (value == other || value == NULL)
        return 0;
    if (json_is_string(value))
        return BLOCK_BYTES + measure_text(json_string_value(value));
    gsize bytes = json_is_object(value) ? OBJECT_BYTES : BLOCK_BYTES;
    for (gsize i = 0; i < json_array_size(value); i++)
        bytes +=
            sizeof(json_t *) + measure_json(json_array_get(value, i), json_array_get(other, i));
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach ((json_t *)value, key, member)
        bytes += measure_text(key) + measure_json(member, json_object_get(other, key));
    return bytes;
}

static gsize measure_variable(const JtVariable *variable)
{
    gsize bytes = measure_text(variable->name) + measure_json(variable->extra, NULL);
    for (guint i = 0; i < variable->levels->len; i++)
        bytes += measure_text(variable->levels->pdata[i]);
    return bytes;
}

/* The part at a position, or NULL. A changed part has mostly kept its place. */
static gconstpointer part_at(const GPtrArray *parts, guint position)
{
    return position < parts->len ? parts->pdata[position] : NULL;
}

static void add_parts(GHashTable *set, const GPtrArray *parts)
{
    for (guint i = 0; i < parts->len; i++)
        g_hash_table_add(set, parts->pdata[i]);
}

gsize jt_document_measure_unshared(const JtDocument *document, const JtDocument *other)
{
    g_autoptr(GHashTable) shared = g_hash_table_new(NULL, NULL);
    add_parts(shared, other->variables);
    add_parts(shared, other->sheets);
    add_parts(shared, other->analyses);
    gsize bytes = OBJECT_BYTES + measure_text(document->title) + measure_text(document->notes) +
                  measure_json(document->extra, other->extra) +
                  sizeof(gpointer) *
                      (document->variables->len + document->sheets->len + document->analyses->len);
    for (guint i = 0; i < document->variables->len; i++) {
        if (!g_hash_table_contains(shared, jt_document_variable(document, i)))
            bytes += measure_variable(jt_document_variable(document, i));
    }
    for (guint i = 0; i < document->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(document, i);
        const JtSheet *twin = part_at(other->sheets, i);
        if (!g_hash_table_contains(shared, sheet))
            bytes += OBJECT_BYTES +
                     jt_cells_measure_unshared(sheet->cells, twin != NULL ? twin->cells : NULL);
    }
    for (guint i = 0; i < document->analyses->len; i++) {
        if (!g_hash_table_contains(shared, jt_document_analysis(document, i)))
            bytes += measure_json(jt_document_analysis(document, i), part_at(other->analyses, i));
    }
    return bytes;
}
