#include "document/arrows.h"

#include "document/reshape.h"

typedef struct {
    JtVarSet of;
    JtVarSet given;
} Shape;

/* A table of counts has none. */
static Shape shape_of(const JtDocument *document, guint table)
{
    const JtSheet *sheet = jt_document_sheet(document, table);
    return sheet->kind == JT_SHEET_PROBABILITIES
               ? (Shape){jt_axes_set(&sheet->of), jt_axes_set(&sheet->given)}
               : (Shape){0};
}

JtVarSet jt_document_read_arrows(const JtDocument *document, JtVarSet *parents)
{
    JtVarSet described = 0;
    for (guint v = 0; v < document->variables->len; v++)
        parents[v] = 0;
    for (guint table = 0; table < document->sheets->len; table++) {
        const Shape shape = shape_of(document, table);
        described |= shape.of;
        JT_FOR_EACH_MEMBER (v, shape.of)
            parents[v] |= shape.given;
    }
    return described;
}

GArray *jt_document_find_tables_of(const JtDocument *document, guint variable, JtVarSet given)
{
    GArray *tables = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint table = 0; table < document->sheets->len; table++) {
        const Shape shape = shape_of(document, table);
        if (jt_set_has(shape.of, variable) && jt_set_is_within(given, shape.given))
            g_array_append_val(tables, table);
    }
    return tables;
}

gboolean jt_arrow_is_unambiguous(const JtDocument *document, const GArray *tables)
{
    return tables->len == 0 ||
           (tables->len == 1 &&
            jt_document_sheet(document, g_array_index(tables, guint, 0))->of.n == 1);
}

static Shape change_shape(Shape shape, JtArrow arrow, JtArrowChange change)
{
    const JtVarSet tail = jt_set_of(arrow.from);
    return change == JT_ARROW_ADD ? (Shape){shape.of & ~tail, shape.given | tail}
                                  : (Shape){shape.of, shape.given & ~tail};
}

char *jt_arrow_describe_change(const JtDocument *document, guint table, JtArrow arrow,
                               JtArrowChange change)
{
    const Shape shape = change_shape(shape_of(document, table), arrow, change);
    const JtAxes of = jt_axes_from_set(shape.of);
    const JtAxes given = jt_axes_from_set(shape.given);
    return jt_document_describe_conditional(document, &of, &given);
}

gboolean jt_edit_change_arrow(JtDocument *draft, guint table, JtArrow arrow, JtArrowChange change,
                              GError **error)
{
    const Shape shape = change_shape(shape_of(draft, table), arrow, change);
    return jt_edit_reshape_sheet(draft, table, shape.of, shape.given, error);
}
