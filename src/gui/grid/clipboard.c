#include "gui/grid/private.h"

#include "base/decimal-mark.h"
#include "base/number.h"
#include "export/csv.h"
#include "export/listing.h"
#include "gui/widgets.h"

/* Other programs get decimals, because a spreadsheet would read 1/3 as a date. The grid itself
 * gets the cells as they were typed. */
static void set_clipboard(JtGrid *self, const GString *plain, GString *typed)
{
    GdkContentProvider *providers[] = {gdk_content_provider_new_typed(G_TYPE_STRING, plain->str),
                                       gdk_content_provider_new_typed(G_TYPE_GSTRING, typed)};
    g_autoptr(GdkContentProvider) content =
        gdk_content_provider_new_union(providers, G_N_ELEMENTS(providers));
    gdk_clipboard_set_content(gtk_widget_get_clipboard(GTK_WIDGET(self)), content);
}

static void append_row(const JtGridModel *model, JtGridRange range, gsize row, GString *plain,
                       GString *typed)
{
    for (gsize column = range.column; column < range.column + range.n_columns; column++) {
        const JtCell value = model->value(model, row, column);
        g_autofree char *text = jt_cell_to_local_text(value);
        const char end = column + 1 < range.column + range.n_columns ? '\t' : '\n';
        jt_csv_append_cell(plain, value, JT_SEPARATOR_TAB);
        g_string_append_c(plain, end);
        g_string_append_printf(typed, "%s%c", g_strdelimit(text, "\t\r\n", ' '), end);
    }
}

static void copy(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtGrid *self = JT_GRID(widget);
    const JtGridRange range = jt_grid_selection(self);
    g_autoptr(GString) plain = g_string_new(NULL);
    g_autoptr(GString) typed = g_string_new(NULL);
    for (gsize row = range.row; row < range.row + range.n_rows; row++)
        append_row(self->model, range, row, plain, typed);
    set_clipboard(self, plain, typed);
    if (g_str_equal(action, "grid.cut"))
        jt_grid_fill_selection(self, "");
}

static void append_label(GString *out, const char *label, char end)
{
    jt_csv_append_text(out, label != NULL ? label : "", JT_SEPARATOR_TAB);
    g_string_append_c(out, end);
}

void jt_grid_copy_table(JtGrid *self)
{
    jt_grid_flush(self);
    const JtGridModel *model = self->model;
    g_autoptr(GString) plain = g_string_new(NULL);
    g_autoptr(GString) typed = g_string_new(NULL);
    for (guint i = 0; i < model->rows.depth; i++)
        append_label(plain, model->rows.bands[i].title, '\t');
    for (gsize column = 0; column < model->columns.count; column++) {
        g_autofree char *label = jt_grid_header_describe(&model->columns, column);
        append_label(plain, label, column + 1 < model->columns.count ? '\t' : '\n');
    }
    for (gsize row = 0; row < model->rows.count; row++) {
        for (guint i = 0; i < model->rows.depth; i++)
            append_label(plain, jt_grid_band_label(&model->rows.bands[i], row), '\t');
        append_row(model, (JtGridRange){.n_columns = model->columns.count}, row, plain, typed);
    }
    set_clipboard(self, plain, typed);
    jt_toast(GTK_WIDGET(self), _("Table copied"), FALSE);
}

static void copy_table(GtkWidget *widget, const char *action, GVariant *unused)
{
    jt_grid_copy_table(JT_GRID(widget));
}

/* The texts as they are shown, with one line of headings. */
static JtListing *list_table(const JtGridModel *model)
{
    const guint depth = model->rows.depth;
    JtListing *listing = jt_listing_new(depth + (guint)model->columns.count, depth, 1);
    for (guint i = 0; i < depth; i++)
        jt_listing_add(listing,
                       model->rows.bands[i].title != NULL ? model->rows.bands[i].title : "");
    for (gsize column = 0; column < model->columns.count; column++) {
        g_autofree char *label = jt_grid_header_describe(&model->columns, column);
        jt_listing_add(listing, label);
    }
    for (gsize row = 0; row < model->rows.count; row++) {
        for (guint i = 0; i < depth; i++)
            jt_listing_add(listing, jt_grid_band_label(&model->rows.bands[i], row));
        for (guint column = 0; column < model->columns.count; column++) {
            const JtGridCell cell = model->cell(model, row, column);
            jt_listing_add(listing, cell.state == JT_GRID_CELL_IMPOSSIBLE ? JT_IMPOSSIBLE_TEXT
                                    : cell.text != NULL                   ? cell.text
                                                                          : "");
            g_array_index(listing->is_text, gboolean, depth + column) |=
                cell.state == JT_GRID_CELL_TEXT;
            g_free(cell.text);
        }
    }
    return listing;
}

static void copy_markup(GtkWidget *widget, const char *action, GVariant *unused)
{
    JtGrid *self = JT_GRID(widget);
    jt_grid_flush(self);
    if (self->model->rows.count > JT_MOST_LISTED_ROWS ||
        self->model->columns.count > JT_MOST_LISTED_COLUMNS) {
        g_autofree char *message =
            g_strdup_printf(_("Nothing was copied: the limit is %d rows and %d columns"),
                            JT_MOST_LISTED_ROWS, JT_MOST_LISTED_COLUMNS);
        jt_toast(widget, message, FALSE);
        return;
    }
    g_autoptr(JtListing) listing = list_table(self->model);
    g_autofree char *text = g_str_equal(action, "grid.copy-latex")
                                ? jt_listing_to_latex(listing)
                                : jt_listing_to_markdown(listing);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
    jt_toast(widget, _("Table copied"), FALSE);
}

/* "0.2 - 0.4" is one range, but "1 -1" are two numbers. */
static gboolean is_one_cell(const char *line)
{
    double value = 0;
    if (jt_number_parse(line, &value))
        return TRUE;
    g_autofree char *range = jt_range_normalise(line);
    return range != NULL && !g_regex_match_simple("\\s(-|−)\\S", line, 0, 0);
}

/* The two points of a range are none. */
static gboolean has_decimal_point(const char *line)
{
    const char *point = strchr(line, '.');
    while (point != NULL && point[1] == '.')
        point = strchr(point + 2, '.');
    return point != NULL;
}

/* A spreadsheet separates by tabs. Text from a book or a file has semicolons, spaces or commas. */
static GStrv split_line(const char *line, gboolean has_tabs)
{
    if (has_tabs || is_one_cell(line))
        return g_strsplit(line, "\t", -1);
    if (strchr(line, ';') != NULL)
        return g_strsplit(line, ";", -1);
    g_autofree char *trimmed = g_strstrip(g_strdup(line));
    if (has_decimal_point(line) && strchr(line, ',') != NULL)
        return g_strsplit(trimmed, ",", -1);
    /* Without any point, a comma that no space follows may be a decimal one. */
    return strstr(line, ", ") != NULL ? g_strsplit(trimmed, ", ", -1)
                                      : g_regex_split_simple("\\s+(?![\\s%])", trimmed, 0, 0);
}

static GPtrArray *split_block(const char *text, gsize *width)
{
    g_autoptr(GString) block = g_string_new(text);
    g_string_replace(block, "\r\n", "\n", 0);
    g_strdelimit(block->str, "\r", '\n');
    while (block->len > 0 && block->str[block->len - 1] == '\n')
        g_string_truncate(block, block->len - 1);
    g_auto(GStrv) rows = g_strsplit(block->str, "\n", -1);
    GPtrArray *lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    const gboolean has_tabs = strchr(block->str, '\t') != NULL;
    *width = 0;
    for (gsize i = 0; rows[i] != NULL; i++) {
        g_ptr_array_add(lines, split_line(rows[i], has_tabs));
        *width = MAX(*width, g_strv_length(lines->pdata[i]));
    }
    return lines;
}

static void paste_text(JtGrid *self, const char *text)
{
    JtGridRange range = jt_grid_selection(self);
    gsize width = 0;
    g_autoptr(GPtrArray) lines = split_block(text, &width);
    if (width == 0)
        return;
    if (lines->len > 1 || width > 1) {
        range.n_rows = lines->len;
        range.n_columns = width;
    }
    const gsize room[2] = {self->model->rows.count - range.row,
                           self->model->columns.count - range.column};
    if (range.n_rows > room[0] || range.n_columns > room[1]) {
        g_autofree char *message = g_strdup_printf(
            _("Nothing was pasted: the block is %zu × %zu, and there is room for %zu × %zu"),
            range.n_rows, range.n_columns, room[0], room[1]);
        jt_toast(GTK_WIDGET(self), message, FALSE);
        return;
    }
    for (guint i = 0; i < lines->len; i++) {
        const gsize length = g_strv_length(lines->pdata[i]);
        char **line = lines->pdata[i] = g_renew(char *, lines->pdata[i], width + 1);
        for (gsize k = 0; k < length; k++) {
            g_autofree char *typed = line[k];
            line[k] = jt_swap_decimal_marks(typed);
        }
        for (gsize k = length; k <= width; k++)
            line[k] = NULL;
    }
    g_signal_emit_by_name(self, "edited", &(JtGridEdit){range, lines});
    jt_grid_select(self,
                   (JtGridPlace){range.row + range.n_rows - 1, range.column + range.n_columns - 1},
                   (JtGridPlace){range.row, range.column});
}

static void on_text_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(JtGrid) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (text != NULL && gtk_widget_get_mapped(GTK_WIDGET(self)))
        paste_text(self, text);
}

static void paste(GtkWidget *widget, const char *action, GVariant *unused)
{
    GdkClipboard *clipboard = gtk_widget_get_clipboard(widget);
    GdkContentProvider *own = gdk_clipboard_get_content(clipboard);
    g_auto(GValue) typed = G_VALUE_INIT;
    g_value_init(&typed, G_TYPE_GSTRING);
    if (own != NULL && gdk_content_provider_get_value(own, &typed, NULL))
        paste_text(JT_GRID(widget), ((const GString *)g_value_get_boxed(&typed))->str);
    else
        gdk_clipboard_read_text_async(clipboard, NULL, on_text_read, g_object_ref(widget));
}

static void clear(GtkWidget *widget, const char *action, GVariant *unused)
{
    jt_grid_flush(JT_GRID(widget));
    jt_grid_fill_selection(JT_GRID(widget), "");
}

static void select_all(GtkWidget *widget, const char *action, GVariant *unused)
{
    jt_grid_select(JT_GRID(widget), (JtGridPlace){G_MAXINT, G_MAXINT}, (JtGridPlace){0, 0});
}

void jt_grid_install_actions(GtkWidgetClass *class)
{
    static const struct {
        const char *name;
        GtkWidgetActionActivateFunc activate;
        guint key;
        GdkModifierType modifiers;
    } actions[] = {
        {"grid.cut", copy, GDK_KEY_x, GDK_CONTROL_MASK},
        {"grid.copy", copy, GDK_KEY_c, GDK_CONTROL_MASK},
        {"grid.copy-table", copy_table, GDK_KEY_C, GDK_CONTROL_MASK | GDK_SHIFT_MASK},
        {"grid.paste", paste, GDK_KEY_v, GDK_CONTROL_MASK},
        {"grid.select-all", select_all, GDK_KEY_a, GDK_CONTROL_MASK},
        {"grid.clear", clear, GDK_KEY_Delete, 0},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
        gtk_widget_class_install_action(class, actions[i].name, NULL, actions[i].activate);
        gtk_widget_class_add_binding_action(class, actions[i].key, actions[i].modifiers,
                                            actions[i].name, NULL);
    }
    gtk_widget_class_install_action(class, "grid.copy-latex", NULL, copy_markup);
    gtk_widget_class_install_action(class, "grid.copy-markdown", NULL, copy_markup);
    gtk_widget_class_add_binding_action(class, GDK_KEY_BackSpace, 0, "grid.clear", NULL);
    gtk_widget_class_install_property_action(class, "grid.impossible", "impossible");
    gtk_widget_class_add_binding_action(class, GDK_KEY_i, GDK_CONTROL_MASK, "grid.impossible",
                                        NULL);
}

GMenuModel *jt_grid_new_menu(void)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(JT_RESOURCE("ui/grid-menu.ui"));
    return g_object_ref(G_MENU_MODEL(gtk_builder_get_object(builder, "menu")));
}
