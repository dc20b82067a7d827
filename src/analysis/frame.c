#include "analysis/frame.h"

#include "base/number.h"

#include <langinfo.h>

static void free_column(JtColumn *column)
{
    g_free(column->key);
    g_free(column->label);
    g_clear_pointer(&column->texts, g_ptr_array_unref);
    g_clear_pointer(&column->fixed, g_ptr_array_unref);
    g_clear_pointer(&column->numbers, g_array_unref);
    jt_table_unref(column->table);
    g_free(column);
}

JtFrame *jt_frame_new(const char *key, const char *title)
{
    JtFrame *frame = g_atomic_rc_box_new0(JtFrame);
    frame->key = g_strdup(key);
    frame->title = g_strdup(title);
    frame->columns = g_ptr_array_new_with_free_func((GDestroyNotify)free_column);
    return frame;
}

JtFrame *jt_frame_new_cells(const char *key, const char *title, const JtDocument *document,
                            JtVarSet variables, JtVarSet given)
{
    JtFrame *frame = jt_frame_new(key, title);
    frame->document = jt_document_ref(document);
    frame->axes = jt_axes_from_set(variables);
    frame->given = given;
    return frame;
}

JtFrame *jt_frame_new_distribution(const char *key, const char *title, const JtDocument *document,
                                   const JtTable *table, JtVarSet given)
{
    JtFrame *frame = jt_frame_new_cells(key, title, document, table->variables, given);
    jt_frame_add_table(frame, "probability", title, JT_COLUMN_PROBABILITY, table);
    return frame;
}

JtFrame *jt_frame_ref(const JtFrame *frame)
{
    return g_atomic_rc_box_acquire((JtFrame *)frame);
}

static void clear_frame(JtFrame *frame)
{
    g_free(frame->key);
    g_free(frame->title);
    g_free(frame->caption);
    g_clear_pointer(&frame->document, jt_document_unref);
    g_ptr_array_unref(frame->columns);
}

void jt_frame_unref(JtFrame *frame)
{
    g_atomic_rc_box_release_full(frame, (GDestroyNotify)clear_frame);
}

JtColumn *jt_frame_add_column(JtFrame *frame, const char *key, const char *label, JtColumnType type)
{
    JtColumn *column = g_new0(JtColumn, 1);
    *column = (JtColumn){.key = g_strdup(key), .label = g_strdup(label), .type = type};
    if (type == JT_COLUMN_TEXT)
        column->texts = g_ptr_array_new_with_free_func(g_free);
    else
        column->numbers = g_array_new(FALSE, FALSE, sizeof(double));
    g_ptr_array_add(frame->columns, column);
    return column;
}

void jt_frame_add_table(JtFrame *frame, const char *key, const char *label, JtColumnType type,
                        const JtTable *table)
{
    jt_frame_add_column(frame, key, label, type)->table = jt_table_ref(table);
}

static gsize column_length(const JtColumn *column)
{
    if (column->table != NULL)
        return column->table->n_cells;
    return column->texts != NULL ? column->texts->len : column->numbers->len;
}

static JtColumn *next_column(const JtFrame *frame)
{
    for (guint i = 1; i < frame->columns->len; i++) {
        if (column_length(frame->columns->pdata[i]) < column_length(frame->columns->pdata[0]))
            return frame->columns->pdata[i];
    }
    return frame->columns->pdata[0];
}

void jt_frame_append_text(JtFrame *frame, const char *text)
{
    g_ptr_array_add(next_column(frame)->texts, g_strdup(text));
}

void jt_frame_append_translated(JtFrame *frame, const char *fixed, const char *shown)
{
    JtColumn *column = next_column(frame);
    if (!g_str_equal(fixed, shown)) {
        if (column->fixed == NULL)
            column->fixed = g_ptr_array_new_with_free_func(g_free);
        g_ptr_array_set_size(column->fixed, (gint)column->texts->len);
        g_ptr_array_add(column->fixed, g_strdup(fixed));
    }
    g_ptr_array_add(column->texts, g_strdup(shown));
}

void jt_frame_append_word(JtFrame *frame, const char *word)
{
    jt_frame_append_translated(frame, word, _(word));
}

void jt_frame_append_number(JtFrame *frame, double number)
{
    g_array_append_val(next_column(frame)->numbers, number);
}

gsize jt_frame_count_rows(const JtFrame *frame)
{
    return frame->columns->len > 0 ? column_length(jt_frame_column(frame, 0)) : 0;
}

guint jt_frame_count_fields(const JtFrame *frame)
{
    return frame->axes.n + frame->columns->len;
}

const char *jt_frame_field_key(const JtFrame *frame, guint field)
{
    if (field < frame->axes.n)
        return jt_document_variable(frame->document, frame->axes.variables[field])->name;
    return jt_frame_column(frame, field - frame->axes.n)->key;
}

static JtDatum text_at(const JtColumn *column, gsize row)
{
    const char *shown = column->texts->pdata[row];
    const char *fixed =
        column->fixed != NULL && row < column->fixed->len ? column->fixed->pdata[row] : NULL;
    return (JtDatum){.text = fixed != NULL ? fixed : shown, .shown = shown};
}

void jt_frame_get_row(const JtFrame *frame, gsize row, JtDatum *fields)
{
    gsize cell = row;
    if (jt_frame_has_cells(frame)) {
        const JtTable *table = jt_frame_column(frame, 0)->table;
        const JtPoint point = jt_axes_point(&frame->axes, &table->space, row);
        for (guint i = 0; i < frame->axes.n; i++) {
            const guint v = frame->axes.variables[i];
            const char *level = jt_document_level(frame->document, v, point.level[v]);
            fields[i] = (JtDatum){.text = level, .shown = level};
        }
        cell = jt_space_index(&table->space, table->variables, &point);
    }
    for (guint i = 0; i < frame->columns->len; i++) {
        const JtColumn *column = jt_frame_column(frame, i);
        JtDatum *field = &fields[frame->axes.n + i];
        if (column->texts != NULL)
            *field = text_at(column, row);
        else
            *field = (JtDatum){.number = column->table != NULL
                                             ? column->table->cells[cell]
                                             : g_array_index(column->numbers, double, row)};
    }
}

char *jt_frame_fix_numeral(const char *numeral)
{
    GString *text = g_string_new(numeral);
    g_string_replace(text, nl_langinfo(RADIXCHAR), ".", 0);
    return g_string_free(text, FALSE);
}

char *jt_column_format(JtColumnType type, double number)
{
    if (type == JT_COLUMN_WHOLE)
        return jt_number_format_fixed(number, 0);
    if (type == JT_COLUMN_RESIDUAL || type == JT_COLUMN_STATISTIC)
        return jt_number_format_fixed(round(100 * number) / 100 + 0.0, 2);
    if (type == JT_COLUMN_PERCENT)
        return jt_number_format_fixed(round(10 * number) / 10 + 0.0, 1);
    /* No p-value is 0, however far below the least double it lies. */
    if (type == JT_COLUMN_P_VALUE)
        return number < 1e-4 ? g_strdup_printf("<%.4f", 1e-4) : jt_number_format_fixed(number, 4);
    if (number != 0 && fabs(number) < 1e-3)
        return jt_number_format(number, 3);
    return jt_number_format_fixed(number, 4);
}
