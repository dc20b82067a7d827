#include "export/listing.h"

#include "base/number.h"
#include "export/print.h"

enum {
    MOST_ACROSS = 10,
    LONGEST_NUMBER = 12,
};

JtListing *jt_listing_new(guint n_columns, guint n_labels, guint n_headings)
{
    JtListing *listing = g_new(JtListing, 1);
    *listing = (JtListing){n_columns, n_headings, g_array_new(FALSE, TRUE, sizeof(gboolean)),
                           g_ptr_array_new_with_free_func(g_free), FALSE};
    for (guint column = 0; column < n_columns; column++)
        g_array_append_vals(listing->is_text, &(gboolean){column < n_labels}, 1);
    return listing;
}

void jt_listing_free(JtListing *listing)
{
    g_array_unref(listing->is_text);
    g_ptr_array_unref(listing->texts);
    g_free(listing);
}

void jt_listing_add(JtListing *listing, const char *text)
{
    g_ptr_array_add(listing->texts, jt_print_tame(text));
}

JtListing *jt_listing_from_frame(const JtFrame *frame, gsize most_rows)
{
    const guint n_fields = jt_frame_count_fields(frame);
    const guint n = MIN(n_fields, JT_MOST_LISTED_COLUMNS);
    JtListing *listing = jt_listing_new(n, frame->axes.n, 1);
    listing->is_cut = n < n_fields || jt_frame_count_rows(frame) > most_rows;
    for (guint i = 0; i < n; i++) {
        const JtColumn *column =
            i >= frame->axes.n ? jt_frame_column(frame, i - frame->axes.n) : NULL;
        jt_listing_add(listing, column != NULL ? column->label : jt_frame_field_key(frame, i));
        g_array_index(listing->is_text, gboolean, i) =
            column == NULL || column->type == JT_COLUMN_TEXT;
    }
    g_autofree JtDatum *fields = g_new0(JtDatum, n_fields);
    for (gsize row = 0; row < MIN(jt_frame_count_rows(frame), most_rows); row++) {
        jt_frame_get_row(frame, row, fields);
        for (guint i = 0; i < n; i++) {
            g_autofree char *number =
                fields[i].text == NULL
                    ? jt_column_format(jt_frame_column(frame, i - frame->axes.n)->type,
                                       fields[i].number)
                    : NULL;
            jt_listing_add(listing, number != NULL ? number : fields[i].shown);
        }
    }
    return listing;
}

/* The last variable runs across, unless it has too many levels for a page. */
JtListing *jt_listing_from_sheet(const JtDocument *document, const JtSheet *sheet)
{
    const JtSpace space = jt_document_space(document);
    JtAxes down = jt_sheet_axes(sheet);
    const JtVariable *last = jt_document_variable(document, down.variables[down.n - 1]);
    const gboolean is_wide = last->levels->len <= MOST_ACROSS;
    const guint across = is_wide ? last->levels->len : 1;
    down.n -= is_wide ? 1 : 0;
    JtListing *listing = jt_listing_new(down.n + across, down.n, is_wide ? 2 : 1);
    for (guint column = 0; is_wide && column < listing->n_columns; column++)
        jt_listing_add(listing, column == down.n ? last->name : "");
    for (guint i = 0; i < down.n; i++)
        jt_listing_add(listing, jt_document_variable(document, down.variables[i])->name);
    for (guint k = 0; k < across; k++)
        jt_listing_add(listing, is_wide                          ? last->levels->pdata[k]
                                : sheet->kind == JT_SHEET_COUNTS ? _("Count")
                                                                 : _("Probability"));
    const gsize rows = jt_space_size(&space, jt_axes_set(&down));
    listing->is_cut = rows > JT_MOST_LISTED_ROWS;
    for (gsize row = 0; row < MIN(rows, JT_MOST_LISTED_ROWS); row++) {
        const JtPoint point = jt_axes_point(&down, &space, row);
        for (guint i = 0; i < down.n; i++)
            jt_listing_add(listing, jt_document_level(document, down.variables[i],
                                                      point.level[down.variables[i]]));
        for (guint k = 0; k < across; k++) {
            const JtCell cell = jt_cells_get(sheet->cells, row * across + k);
            g_autofree char *text = jt_cell_to_local_text(cell);
            g_autofree char *rounded = !isnan(cell.value) && strlen(text) > LONGEST_NUMBER
                                           ? jt_number_format(cell.value, 8)
                                           : NULL;
            jt_listing_add(listing, rounded != NULL ? rounded : text);
        }
    }
    return listing;
}
