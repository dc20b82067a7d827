#include "document/places.h"

#include <math.h>

static const char KEY[] = "places";

static gboolean read_place(const json_t *pair, JtNodePlace *place)
{
    const json_t *x = json_array_get(pair, 0);
    const json_t *row = json_array_get(pair, 1);
    if (json_array_size(pair) != 2 || !json_is_number(x) || !json_is_number(row))
        return FALSE;
    place->x = CLAMP(json_number_value(x), 0, 1);
    place->row = (guint)CLAMP(round(json_number_value(row)), 0, JT_MAX_GRAPH_ROWS - 1);
    return TRUE;
}

JtVarSet jt_document_read_places(const JtDocument *document, JtNodePlace *places)
{
    const json_t *stored = json_object_get(document->extra, KEY);
    JtVarSet placed = 0;
    for (guint v = 0; v < document->variables->len; v++) {
        const json_t *pair = json_object_get(stored, jt_document_variable(document, v)->name);
        placed |= read_place(pair, &places[v]) ? jt_set_of(v) : 0;
    }
    return placed;
}

gboolean jt_places_move(JtNodePlace *places, guint n, guint node, double x, int row)
{
    int first = row;
    for (guint v = 0; v < n; v++)
        first = v != node ? MIN(first, (int)places[v].row) : first;
    gboolean has_changed = FALSE;
    for (guint v = 0; v < n; v++) {
        const int wanted = (v == node ? row : (int)places[v].row) - first;
        const JtNodePlace place = {v == node ? CLAMP(x, 0, 1) : places[v].x,
                                   (guint)MIN(wanted, JT_MAX_GRAPH_ROWS - 1)};
        has_changed |= place.x != places[v].x || place.row != places[v].row;
        places[v] = place;
    }
    return has_changed;
}

/* Takes ownership. The draft still shares its `extra` with earlier states. */
static void store(JtDocument *draft, json_t *places)
{
    g_autoptr(json_t) shared = draft->extra;
    g_autoptr(json_t) owned = places;
    draft->extra = shared != NULL ? json_copy(shared) : json_object();
    if (json_object_size(owned) > 0)
        json_object_set(draft->extra, KEY, owned);
    else
        json_object_del(draft->extra, KEY);
}

void jt_edit_set_places(JtDocument *draft, const JtNodePlace *places)
{
    json_t *stored = json_object();
    for (guint v = 0; places != NULL && v < draft->variables->len; v++)
        json_object_set_new(stored, jt_document_variable(draft, v)->name,
                            json_pack("[oi]", jt_json_number(round(1000 * places[v].x) / 1000),
                                      (int)places[v].row));
    store(draft, stored);
}

void jt_edit_follow_in_places(JtDocument *draft, const char *variable, const char *new_name)
{
    json_t *old = json_object_get(draft->extra, KEY);
    json_t *place = json_object_get(old, variable);
    if (place == NULL)
        return;
    json_t *stored = json_copy(old);
    json_object_del(stored, variable);
    if (new_name != NULL)
        json_object_set(stored, new_name, place);
    store(draft, stored);
}
