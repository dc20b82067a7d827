/* A table as texts for reading, ready to be set in any markup. */
#pragma once

#include "analysis/frame.h"

/* Past these a listing is cut off, and says so. */
#define JT_MOST_LISTED_ROWS 500
#define JT_MOST_LISTED_COLUMNS 40

typedef struct {
    guint n_columns;
    guint n_headings; /* the rows at the top */
    GArray *is_text;  /* of gboolean: which columns are set to the left */
    GPtrArray *texts; /* row by row */
    gboolean is_cut;
} JtListing;

/* The first `n_labels` columns are text. */
JtListing *jt_listing_new(guint n_columns, guint n_labels, guint n_headings);
void jt_listing_free(JtListing *listing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JtListing, jt_listing_free)

/* Fills the next place. Control characters become spaces. */
void jt_listing_add(JtListing *listing, const char *text);

static inline guint jt_listing_count_rows(const JtListing *listing)
{
    return listing->n_columns > 0 ? listing->texts->len / listing->n_columns : 0;
}

static inline const char *jt_listing_at(const JtListing *listing, guint row, guint column)
{
    return listing->texts->pdata[row * listing->n_columns + column];
}

static inline gboolean jt_listing_is_text(const JtListing *listing, guint column)
{
    return g_array_index(listing->is_text, gboolean, column);
}

JtListing *jt_listing_from_frame(const JtFrame *frame, gsize most_rows);
JtListing *jt_listing_from_sheet(const JtDocument *document, const JtSheet *sheet);

/* Every character that either language gives a meaning is escaped (markup.c). The LaTeX needs no
 * package. */
char *jt_listing_to_latex(const JtListing *listing);
char *jt_listing_to_markdown(const JtListing *listing);
