#include "gui/help/markdown.h"

#include "gui/widgets.h"

#include <md4c.h>

typedef struct {
    GtkWidget *column;
    GString *markup; /* of the block being read */
    GtkGrid *grid;   /* the table or list being read, or NULL */
    int row;
    int cell;
    guint number; /* of the next item of a numbered list, else 0 */
    gboolean is_in_picture;
} Reader;

static gboolean on_link(GtkWidget *label, const char *target)
{
    if (g_uri_peek_scheme(target) != NULL)
        return GDK_EVENT_PROPAGATE;
    gtk_widget_activate_action(label, "help.open", "s", target);
    return GDK_EVENT_STOP;
}

static GtkWidget *take_label(Reader *reader, const char *classes)
{
    GtkWidget *label = jt_paragraph_new("", classes);
    gtk_label_set_markup(GTK_LABEL(label), g_strchomp(reader->markup->str));
    gtk_label_set_yalign(GTK_LABEL(label), 0);
    g_signal_connect(label, "activate-link", G_CALLBACK(on_link), NULL);
    g_string_truncate(reader->markup, 0);
    return label;
}

static int enter_block(MD_BLOCKTYPE type, void *detail, void *data)
{
    Reader *reader = data;
    if (type == MD_BLOCK_TABLE || type == MD_BLOCK_UL || type == MD_BLOCK_OL) {
        reader->grid = GTK_GRID(jt_append(reader->column, gtk_grid_new()));
        jt_add_classes(GTK_WIDGET(reader->grid), type == MD_BLOCK_TABLE ? "framed" : "items");
        reader->row = reader->cell = 0;
        reader->number = type == MD_BLOCK_OL ? ((const MD_BLOCK_OL_DETAIL *)detail)->start : 0;
    }
    return 0;
}

static void add_item(Reader *reader)
{
    g_autofree char *sign =
        reader->number > 0 ? g_strdup_printf("%u.", reader->number++) : g_strdup("•");
    gtk_grid_attach(reader->grid, g_object_new(GTK_TYPE_LABEL, "label", sign, "yalign", 0.0, NULL),
                    0, reader->row, 1, 1);
    gtk_grid_attach(reader->grid, take_label(reader, NULL), 1, reader->row++, 1, 1);
}

static void add_cell(Reader *reader, gboolean is_heading)
{
    GtkWidget *label = take_label(reader, is_heading ? "heading" : "cell");
    gtk_label_set_wrap_mode(GTK_LABEL(label), PANGO_WRAP_WORD);
    g_object_set(label, "hexpand", TRUE, "max-width-chars", 60, NULL);
    gtk_grid_attach(reader->grid, label, reader->cell++, reader->row, 1, 1);
}

/* The anchor is the heading in lower case, without punctuation, and with hyphens for spaces. */
static void add_heading(Reader *reader, guint level)
{
    static const char *const classes[] = {"title-1", "title-3 section", "heading section"};
    GtkWidget *heading =
        jt_append(reader->column, take_label(reader, classes[CLAMP(level, 1, 3) - 1]));
    g_autoptr(GString) anchor = g_string_new("#");
    for (const char *at = gtk_label_get_text(GTK_LABEL(heading)); *at != '\0'; at++) {
        if (g_ascii_isalnum(*at) || *at == '-' || *at == ' ')
            g_string_append_c(anchor, *at == ' ' ? '-' : g_ascii_tolower(*at));
    }
    gtk_widget_set_name(heading, anchor->str);
}

static int leave_block(MD_BLOCKTYPE type, void *detail, void *data)
{
    Reader *reader = data;
    if (type == MD_BLOCK_H) {
        add_heading(reader, ((const MD_BLOCK_H_DETAIL *)detail)->level);
    } else if (type == MD_BLOCK_CODE) {
        jt_append(reader->column, take_label(reader, "monospace notes"));
    } else if (type == MD_BLOCK_P && reader->grid == NULL && reader->markup->len > 0) {
        jt_append(reader->column, take_label(reader, NULL));
    } else if (type == MD_BLOCK_LI && reader->grid != NULL) {
        add_item(reader);
    } else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD) {
        add_cell(reader, type == MD_BLOCK_TH);
    } else if (type == MD_BLOCK_TR) {
        reader->row++;
        reader->cell = 0;
    } else if (type == MD_BLOCK_TABLE || type == MD_BLOCK_UL || type == MD_BLOCK_OL) {
        reader->grid = NULL;
    }
    return 0;
}

static const char *tag_of(MD_SPANTYPE type)
{
    return type == MD_SPAN_STRONG ? "b"
           : type == MD_SPAN_CODE ? "tt"
           : type == MD_SPAN_A    ? "a"
                                  : "i";
}

static int enter_span(MD_SPANTYPE type, void *detail, void *data)
{
    Reader *reader = data;
    if (type == MD_SPAN_IMG) {
        reader->is_in_picture = TRUE;
    } else if (type == MD_SPAN_A) {
        const MD_ATTRIBUTE *target = &((const MD_SPAN_A_DETAIL *)detail)->href;
        g_autofree char *escaped = g_markup_escape_text(target->text, target->size);
        g_string_append_printf(reader->markup, "<a href=\"%s\">", escaped);
    } else {
        g_string_append_printf(reader->markup, "<%s>", tag_of(type));
    }
    return 0;
}

/* A picture is a paragraph of its own, whose text describes it. */
static int leave_span(MD_SPANTYPE type, void *detail, void *data)
{
    Reader *reader = data;
    if (type != MD_SPAN_IMG) {
        g_string_append_printf(reader->markup, "</%s>", tag_of(type));
        return 0;
    }
    const MD_ATTRIBUTE *source = &((const MD_SPAN_IMG_DETAIL *)detail)->src;
    g_autofree char *path =
        g_strdup_printf(JT_RESOURCE("docs/%.*s"), (int)source->size, source->text);
    GtkWidget *picture = jt_append(reader->column, gtk_picture_new_for_resource(path));
    gtk_picture_set_alternative_text(GTK_PICTURE(picture), reader->markup->str);
    gtk_widget_add_css_class(picture, "frame");
    g_string_truncate(reader->markup, 0);
    reader->is_in_picture = FALSE;
    return 0;
}

static int add_text(MD_TEXTTYPE type, const MD_CHAR *text, MD_SIZE size, void *data)
{
    const Reader *reader = data;
    g_autofree char *piece = type == MD_TEXT_SOFTBR  ? g_strdup(" ")
                             : reader->is_in_picture ? g_strndup(text, size)
                                                     : g_markup_escape_text(text, size);
    g_string_append(reader->markup, piece);
    return 0;
}

void jt_markdown_fill(GtkWidget *column, GBytes *page)
{
    static const MD_PARSER parser = {.flags = MD_FLAG_TABLES | MD_FLAG_NOHTML,
                                     .enter_block = enter_block,
                                     .leave_block = leave_block,
                                     .enter_span = enter_span,
                                     .leave_span = leave_span,
                                     .text = add_text};
    g_autoptr(GString) markup = g_string_new(NULL);
    md_parse(g_bytes_get_data(page, NULL), (MD_SIZE)g_bytes_get_size(page), &parser,
             &(Reader){.column = column, .markup = markup});
}
