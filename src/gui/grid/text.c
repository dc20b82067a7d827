/* The texts of a grid: how wide they are, and how they wrap. */
#include "gui/grid/private.h"

PangoLayout *jt_grid_new_text(const JtGrid *self)
{
    PangoLayout *text = gtk_widget_create_pango_layout(GTK_WIDGET(self), NULL);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
    pango_layout_set_attributes(text, attributes);
    pango_layout_set_single_paragraph_mode(text, TRUE);
    return text;
}

void jt_grid_set_bold(PangoLayout *text, gboolean is_bold)
{
    PangoFontDescription *bold = is_bold ? pango_font_description_from_string("Bold") : NULL;
    pango_layout_set_font_description(text, bold);
    pango_font_description_free(bold);
}

static double width_of(PangoLayout *text)
{
    int width = 0;
    pango_layout_get_pixel_size(text, &width, NULL);
    return width;
}

double jt_grid_text_width(PangoLayout *text, const char *string)
{
    pango_layout_set_width(text, -1);
    pango_layout_set_text(text, string != NULL ? string : "", -1);
    return width_of(text);
}

/* Fractions line up on their stroke, and decimals on their point. */
const char *jt_grid_find_tail(const char *number)
{
    return strpbrk(number, ".,/%");
}

static guint wrap_words(PangoLayout *text, double room)
{
    pango_layout_set_ellipsize(text, PANGO_ELLIPSIZE_NONE);
    pango_layout_set_wrap(text, PANGO_WRAP_WORD);
    pango_layout_set_width(text, (int)(fmax(room, 1) * PANGO_SCALE));
    return (guint)pango_layout_get_line_count(text);
}

void jt_grid_extent_include(JtGridExtent *extent, PangoLayout *text, const char *string)
{
    const double whole = jt_grid_text_width(text, string);
    extent->whole = fmax(extent->whole, whole);
    if (whole <= extent->word)
        return;
    wrap_words(text, 1);
    const double word = fmin(width_of(text), whole);
    extent->word = fmax(extent->word, word);
    double halved = fmax(word, whole / 2);
    while (halved < whole && wrap_words(text, halved) > 2)
        halved *= 1.1;
    extent->halved = fmax(extent->halved, ceil(fmin(halved, whole)));
}

guint jt_grid_count_lines(PangoLayout *text, const char *string, double room)
{
    if (jt_grid_text_width(text, string) <= room)
        return 1;
    wrap_words(text, room);
    pango_layout_set_wrap(text, PANGO_WRAP_WORD_CHAR);
    return (guint)MIN(pango_layout_get_line_count(text), JT_GRID_MOST_LINES);
}

void jt_grid_wrap_text(PangoLayout *text, const char *string, double room, guint lines)
{
    if (jt_grid_text_width(text, string) <= room)
        return;
    wrap_words(text, room);
    pango_layout_set_wrap(text, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_height(text, -(int)lines);
    /* Names that begin alike often differ in their last word. */
    pango_layout_set_ellipsize(text, PANGO_ELLIPSIZE_MIDDLE);
}

double jt_grid_text_room(double width, gboolean is_centred)
{
    return width - JT_GRID_LABEL_GAP -
           (is_centred ? JT_GRID_LABEL_GAP : fmin(JT_GRID_PADDING, width / 6));
}

char *jt_grid_join_titles(const JtGridHeader *header)
{
    GString *titles = g_string_new(NULL);
    for (guint i = 0; i < header->depth && header->bands[i].title != NULL; i++)
        g_string_append_printf(titles, "%s%s", i > 0 ? " › " : "", header->bands[i].title);
    return g_string_free(titles, FALSE);
}

GPtrArray *jt_grid_sample_labels(const JtGridBand *band)
{
    const GPtrArray *labels = band->labels;
    GPtrArray *sample = g_ptr_array_new();
    guint longest = 0;
    gsize most = 0;
    for (guint i = 0; i < labels->len; i++) {
        const gsize length = strlen(labels->pdata[i]);
        if (i < JT_GRID_MEASURED_ROWS)
            g_ptr_array_add(sample, labels->pdata[i]);
        longest = length >= most ? i : longest;
        most = MAX(most, length);
    }
    if (longest >= JT_GRID_MEASURED_ROWS)
        g_ptr_array_add(sample, labels->pdata[longest]);
    return sample;
}

char *jt_grid_sign_total(const JtGridModel *model, JtGridCell total)
{
    const char *sign = total.state == JT_GRID_CELL_GOOD                       ? " ✓"
                       : total.state == JT_GRID_CELL_NEARLY                   ? " ≈"
                       : total.state == JT_GRID_CELL_BAD && !model->is_counts ? " ✗"
                                                                              : "";
    return g_strconcat(total.text, sign, NULL);
}
