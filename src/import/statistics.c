/* Files of SPSS and Stata, through ReadStat. What it passes to a handler lives only for that call,
 * and a Stata file's value labels follow its data, so codes are labelled once all is read. */
#include "import/importer.h"

#include <readstat.h>

/* The day that each program counts from, in seconds since 1970. */
static const double SPSS_EPOCH = -12219379200.0;
static const double STATA_EPOCH = -315619200.0;

typedef struct {
    const char *label_set; /* NULL if it has none */
    double unit;           /* of a date, in seconds; 0 for any other variable */
} Column;

typedef struct {
    JtImporter *importer;
    JtStatisticsFormat format;
    const char *data;
    gsize length;
    gsize position;
    GArray *columns;
    GHashTable *label_sets; /* from a set's name to a table from codes to labels */
    guint declared_missing;
    GError *error; /* of a handler that stopped the reading */
} Reading;

static int open_bytes(const char *path, void *data)
{
    ((Reading *)data)->position = 0;
    return 0;
}

static int close_bytes(void *data)
{
    return 0;
}

static readstat_off_t seek_bytes(readstat_off_t offset, readstat_io_flags_t whence, void *data)
{
    Reading *reading = data;
    const readstat_off_t origin = (readstat_off_t)(whence == READSTAT_SEEK_SET   ? 0
                                                   : whence == READSTAT_SEEK_CUR ? reading->position
                                                                                 : reading->length);
    if (offset < -origin || offset > (readstat_off_t)reading->length - origin)
        return -1;
    reading->position = (gsize)(origin + offset);
    return origin + offset;
}

static ssize_t read_bytes(void *buffer, size_t wanted, void *data)
{
    Reading *reading = data;
    const gsize n = MIN(wanted, reading->length - reading->position);
    if (n > 0)
        memcpy(buffer, reading->data + reading->position, n);
    reading->position += n;
    return (ssize_t)n;
}

/* ReadStat's own would take our context for that of an open file. */
static readstat_error_t note_progress(long size, readstat_progress_handler handler, void *user,
                                      void *data)
{
    return READSTAT_OK;
}

static double find_date_unit(JtStatisticsFormat format, const char *display)
{
    if (display == NULL)
        return 0;
    if (format != JT_STATISTICS_DTA)
        return g_regex_match_simple("^([AEJS]?DATE|MOYR|QYR|WKYR|YMDHMS)", display, G_REGEX_RAW, 0);
    if (g_regex_match_simple("^%-?t?d", display, G_REGEX_RAW, 0))
        return JT_SECONDS_A_DAY;
    return g_regex_match_simple("^%-?tc", display, G_REGEX_RAW, 0) ? 1e-3 : 0;
}

static int on_variable(int index, readstat_variable_t *variable, const char *label_set, void *data)
{
    Reading *reading = data;
    JtRecords *records = reading->importer->records;
    if (reading->columns->len == JT_MAX_FIELDS) {
        (void)JT_REFUSE(&reading->error,
                        _("The file has more than %d variables, which is the limit."),
                        JT_MAX_FIELDS);
        return READSTAT_HANDLER_ABORT;
    }
    const char *name = readstat_variable_get_name(variable);
    const Column column = {label_set != NULL ? g_string_chunk_insert(records->strings, label_set)
                                             : NULL,
                           find_date_unit(reading->format, readstat_variable_get_format(variable))};
    g_array_append_val(reading->columns, column);
    g_ptr_array_add(records->fields,
                    (char *)jt_records_keep_text(records, name != NULL ? name : ""));
    return READSTAT_HANDLER_OK;
}

static int on_weight(readstat_variable_t *variable, void *data)
{
    JtImporter *importer = ((Reading *)data)->importer;
    const char *name = variable != NULL ? readstat_variable_get_name(variable) : NULL;
    importer->weight = name != NULL ? jt_records_keep_text(importer->records, name) : NULL;
    return READSTAT_HANDLER_OK;
}

/* The shortest decimal that the float stands for: 0.1, and not 0.10000000149. */
static double widen(float value)
{
    char buffer[G_ASCII_DTOSTR_BUF_SIZE];
    static const char *const formats[] = {"%.6g", "%.7g", "%.8g"};
    for (gsize i = 0; i < G_N_ELEMENTS(formats) && value != floorf(value); i++) {
        const double wide =
            g_ascii_strtod(g_ascii_formatd(buffer, sizeof buffer, formats[i], value), NULL);
        if ((float)wide == value)
            return wide;
    }
    return value;
}

static const char *keep_code(JtRecords *records, readstat_value_t value)
{
    if (readstat_value_type_class(value) == READSTAT_TYPE_CLASS_STRING) {
        const char *text = readstat_string_value(value);
        return jt_records_keep_text(records, text != NULL ? text : "");
    }
    const double number = readstat_value_type(value) == READSTAT_TYPE_FLOAT
                              ? widen(readstat_float_value(value))
                              : readstat_double_value(value);
    return isfinite(number) ? jt_records_keep_number(records, number) : "";
}

static const char *keep_value(Reading *reading, const Column *column, readstat_variable_t *variable,
                              readstat_value_t value)
{
    JtRecords *records = reading->importer->records;
    if (readstat_value_is_missing(value, variable)) {
        reading->declared_missing +=
            readstat_value_is_tagged_missing(value) || !readstat_value_is_system_missing(value);
        return "";
    }
    const double epoch = reading->format == JT_STATISTICS_DTA ? STATA_EPOCH : SPSS_EPOCH;
    const char *date =
        column->unit > 0
            ? jt_records_keep_date(records, epoch + column->unit * readstat_double_value(value))
            : NULL;
    return date != NULL ? date : keep_code(records, value);
}

static int on_value(int index, readstat_variable_t *variable, readstat_value_t value, void *data)
{
    Reading *reading = data;
    GPtrArray *fields = reading->importer->records->fields;
    const guint column = (guint)readstat_variable_get_index(variable);
    if (column >= reading->columns->len || column != fields->len % reading->columns->len)
        return READSTAT_HANDLER_ABORT;
    if (fields->len >= JT_MAX_CELLS) {
        (void)JT_REFUSE(&reading->error,
                        _("The file has more than %zu values, which is the limit. Save it with "
                          "fewer variables."),
                        JT_MAX_CELLS);
        return READSTAT_HANDLER_ABORT;
    }
    if (column == 0 && g_cancellable_set_error_if_cancelled(reading->importer->options->cancellable,
                                                            &reading->error))
        return READSTAT_HANDLER_ABORT;
    g_ptr_array_add(fields,
                    (char *)keep_value(reading, &g_array_index(reading->columns, Column, column),
                                       variable, value));
    return READSTAT_HANDLER_OK;
}

static int on_label(const char *set_name, readstat_value_t value, const char *label, void *data)
{
    const Reading *reading = data;
    JtRecords *records = reading->importer->records;
    if (set_name == NULL || label == NULL || readstat_value_is_system_missing(value) ||
        readstat_value_is_tagged_missing(value))
        return READSTAT_HANDLER_OK;
    GHashTable *set = g_hash_table_lookup(reading->label_sets, set_name);
    if (set == NULL) {
        set = g_hash_table_new(g_str_hash, g_str_equal);
        g_hash_table_insert(reading->label_sets, g_string_chunk_insert(records->strings, set_name),
                            set);
    }
    g_hash_table_insert(set, (char *)keep_code(records, value),
                        (char *)jt_records_keep_text(records, label));
    return READSTAT_HANDLER_OK;
}

static readstat_error_t parse(Reading *reading)
{
    readstat_parser_t *parser = readstat_parser_init();
    readstat_set_open_handler(parser, open_bytes);
    readstat_set_close_handler(parser, close_bytes);
    readstat_set_seek_handler(parser, seek_bytes);
    readstat_set_read_handler(parser, read_bytes);
    readstat_set_update_handler(parser, note_progress);
    readstat_set_io_ctx(parser, reading);
    readstat_set_variable_handler(parser, on_variable);
    readstat_set_fweight_handler(parser, on_weight);
    readstat_set_value_handler(parser, on_value);
    readstat_set_value_label_handler(parser, on_label);
    const readstat_error_t status =
        (reading->format == JT_STATISTICS_SAV   ? readstat_parse_sav
         : reading->format == JT_STATISTICS_POR ? readstat_parse_por
                                                : readstat_parse_dta)(parser, "", reading);
    readstat_parser_free(parser);
    return status;
}

/* Two codes stay two levels, even if they have one label. */
static const char *name_code(JtRecords *records, GHashTable *labels, GHashTable *codes,
                             const char *code)
{
    const char *label = g_hash_table_lookup(labels, code);
    const char *name = label != NULL && *label != '\0' ? label : code;
    while (g_hash_table_contains(codes, name)) {
        g_autofree char *longer = g_strdup_printf("%s (%s)", name, code);
        name = jt_records_keep_text(records, longer);
    }
    g_hash_table_insert(codes, (char *)name, (char *)code);
    return name;
}

static void label_column(const JtImporter *importer, guint column, GHashTable *labels)
{
    JtRecords *records = importer->records;
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    GHashTable *codes = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_insert(importer->codes, (char *)jt_records_field(records, 0, column), codes);
    for (guint row = 1; row < records->rows->len; row++) {
        gpointer *field = &records->fields->pdata[jt_records_row(records, row)->first + column];
        if (*(const char *)*field == '\0')
            continue;
        const char *name = g_hash_table_lookup(names, *field);
        if (name == NULL) {
            name = name_code(records, labels, codes, *field);
            g_hash_table_insert(names, *field, (char *)name);
        }
        *field = (char *)name;
    }
}

static void make_rows(const Reading *reading)
{
    const JtImporter *importer = reading->importer;
    const guint width = reading->columns->len;
    for (guint row = 0; width > 0 && row < importer->records->fields->len / width; row++) {
        const JtRecord record = {.line = row, .first = row * width, .n = width};
        g_array_append_val(importer->records->rows, record);
    }
    const char *count =
        importer->options->count != NULL ? importer->options->count : importer->weight;
    g_autoptr(GPtrArray) unlabelled = g_ptr_array_new();
    for (guint column = 0; column < width; column++) {
        const char *set = g_array_index(reading->columns, Column, column).label_set;
        GHashTable *labels = set != NULL ? g_hash_table_lookup(reading->label_sets, set) : NULL;
        if (labels != NULL && (importer->options->layout == JT_LAYOUT_CASES ||
                               g_strcmp0(count, jt_importer_field(importer, 0, column)) != 0))
            label_column(importer, column, labels);
        if (labels == NULL && set != NULL && reading->format == JT_STATISTICS_DTA)
            g_ptr_array_add(unlabelled, (char *)jt_importer_field(importer, 0, column));
    }
    g_autofree char *names = jt_quote_names(unlabelled);
    if (unlabelled->len > 0)
        jt_importer_warn(importer, _("the file lacks the value labels that it names for %s."),
                         names);
}

/* ReadStat passes over a Stata file's value labels if they are cut off, and a portable file does
 * not state its number of cases. But both have a mark at their end. */
static gboolean is_cut_short(const Reading *reading)
{
    const char *mark = reading->format == JT_STATISTICS_POR ? "Z"
                       : reading->data[0] == '<'            ? "</stata_dta>"
                                                            : "";
    gsize end = reading->length;
    while (end > 0 && (guchar)reading->data[end - 1] <= ' ')
        end--;
    return end < strlen(mark) ||
           memcmp(reading->data + end - strlen(mark), mark, strlen(mark)) != 0;
}

gboolean jt_read_statistics(JtImporter *importer, GBytes *bytes, JtStatisticsFormat format,
                            GError **error)
{
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(Column));
    g_autoptr(GHashTable) label_sets =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_hash_table_unref);
    Reading reading = {.importer = importer,
                       .format = format,
                       .data = g_bytes_get_data(bytes, NULL),
                       .length = g_bytes_get_size(bytes),
                       .columns = columns,
                       .label_sets = label_sets};
    const char *program = format == JT_STATISTICS_DTA ? "Stata" : "SPSS";
    if (is_cut_short(&reading))
        return JT_REFUSE(error, _("This file of %s is damaged: its end is missing."), program);
    const readstat_error_t status = parse(&reading);
    if (reading.error != NULL) {
        g_propagate_error(error, reading.error);
        return FALSE;
    }
    const gboolean is_whole =
        columns->len > 0 && importer->records->fields->len % columns->len == 0;
    if (status != READSTAT_OK || !is_whole)
        return JT_REFUSE(
            error, _("This file of %s is damaged, or cannot be read: %s."), program,
            readstat_error_message(status == READSTAT_OK || status == READSTAT_ERROR_USER_ABORT
                                       ? READSTAT_ERROR_ROW_WIDTH_MISMATCH
                                       : status));
    make_rows(&reading);
    jt_importer_note(importer, _("Read as a file of %s, with its value labels."), program);
    if (reading.declared_missing > 0)
        jt_importer_note(importer, _("Values that the file declares missing: %u."),
                         reading.declared_missing);
    return importer->records->rows->len > 1 || JT_REFUSE(error, _("The file holds no cases."));
}
