/* Files of SPSS and Stata, from what ReadStat tells of them. Codes are labelled once all is read.
 */
#include "import/statistics-job.h"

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
    double stated_cases;
    GArray *columns;
    GHashTable *label_sets; /* from a set's name to a table from codes to labels */
    GHashTable *set;        /* of the label that is being told */
    const char *code;
    guint declared_missing;
} Reading;

static const char *name_program(JtStatisticsFormat format)
{
    return format == JT_STATISTICS_DTA ? "Stata" : "SPSS";
}

static gboolean refuse_damage(const Reading *reading, GError **error)
{
    return JT_REFUSE(error, _("This file of %s is damaged, and cannot be read."),
                     name_program(reading->format));
}

static gboolean refuse_size(GError **error)
{
    return JT_REFUSE(error,
                     _("The file has more than %zu values, which is the limit. Save it with "
                       "fewer variables."),
                     JT_MAX_CELLS);
}

static gboolean add_variable(const Reading *reading, const char *name, GError **error)
{
    JtRecords *records = reading->importer->records;
    if (records->fields->len != reading->columns->len)
        return refuse_damage(reading, error);
    if (reading->columns->len == JT_MAX_FIELDS)
        return JT_REFUSE(error, _("The file has more than %d variables, which is the limit."),
                         JT_MAX_FIELDS);
    g_array_set_size(reading->columns, reading->columns->len + 1);
    g_ptr_array_add(records->fields, (char *)jt_records_keep_text(records, name));
    return reading->stated_cases * reading->columns->len <= JT_MAX_CELLS || refuse_size(error);
}

static gboolean describe_variable(const Reading *reading, const JtChildMessage *message,
                                  GError **error)
{
    if (reading->columns->len == 0)
        return refuse_damage(reading, error);
    Column *column = &g_array_index(reading->columns, Column, reading->columns->len - 1);
    if (message->tag == JT_TOLD_DATE_UNIT)
        column->unit = message->number;
    else
        column->label_set =
            g_string_chunk_insert_const(reading->importer->records->strings, message->text);
    return TRUE;
}

static const char *keep_code(JtRecords *records, const JtChildMessage *message)
{
    if (message->tag == JT_TOLD_TEXT || message->tag == JT_TOLD_TEXT_CODE)
        return jt_records_keep_text(records, message->text);
    return isfinite(message->number) ? jt_records_keep_number(records, message->number) : "";
}

static void open_set(Reading *reading, const char *name)
{
    reading->set = g_hash_table_lookup(reading->label_sets, name);
    if (reading->set != NULL)
        return;
    reading->set = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_insert(reading->label_sets, g_strdup(name), reading->set);
}

static gboolean add_label(const Reading *reading, const char *label, GError **error)
{
    if (reading->set == NULL || reading->code == NULL)
        return refuse_damage(reading, error);
    g_hash_table_insert(reading->set, (char *)reading->code,
                        (char *)jt_records_keep_name(reading->importer->records, label));
    return TRUE;
}

static gboolean add_value(Reading *reading, const JtChildMessage *message, GError **error)
{
    JtRecords *records = reading->importer->records;
    const guint width = reading->columns->len;
    if (width == 0)
        return refuse_damage(reading, error);
    if (records->fields->len - width == JT_MAX_CELLS)
        return refuse_size(error);
    reading->declared_missing += message->tag == JT_TOLD_DECLARED_MISSING;
    const double unit = g_array_index(reading->columns, Column, records->fields->len % width).unit;
    const double epoch = reading->format == JT_STATISTICS_DTA ? STATA_EPOCH : SPSS_EPOCH;
    const char *date = unit > 0 && message->tag == JT_TOLD_NUMBER
                           ? jt_records_keep_date(records, epoch + unit * message->number)
                           : NULL;
    g_ptr_array_add(records->fields, (char *)(date != NULL ? date : keep_code(records, message)));
    return message->tag != JT_TOLD_TEXT ||
           jt_records_count_text(records, (double)strlen(message->text), error);
}

/* A job that has gone astray may say anything, in any order. */
static gboolean heed(Reading *reading, const JtChildMessage *message, GError **error)
{
    JtRecords *records = reading->importer->records;
    switch (message->tag) {
    case JT_TOLD_CASES:
        reading->stated_cases = message->number;
        return message->number <= JT_MAX_CELLS || refuse_size(error);
    case JT_TOLD_VARIABLE:
        return add_variable(reading, message->text, error);
    case JT_TOLD_LABELLED_BY:
    case JT_TOLD_DATE_UNIT:
        return describe_variable(reading, message, error);
    case JT_TOLD_WEIGHT:
        reading->importer->weight = jt_records_keep_text(records, message->text);
        return TRUE;
    case JT_TOLD_SET:
        open_set(reading, message->text);
        return TRUE;
    case JT_TOLD_NUMBER_CODE:
    case JT_TOLD_TEXT_CODE:
        reading->code = keep_code(records, message);
        return jt_records_count_text(records, (double)strlen(reading->code), error);
    case JT_TOLD_LABEL:
        return add_label(reading, message->text, error) &&
               jt_records_count_text(records, (double)strlen(message->text), error);
    case JT_TOLD_NUMBER:
    case JT_TOLD_TEXT:
    case JT_TOLD_MISSING:
    case JT_TOLD_DECLARED_MISSING:
        return add_value(reading, message, error);
    case JT_TOLD_FAILURE:
        /* Translators: the second %s is a sentence in English. */
        return JT_REFUSE(
            error, _("This file of %s is damaged, or cannot be read. ReadStat says: %s."),
            name_program(reading->format), jt_records_keep_name(records, message->text));
    default:
        return refuse_damage(reading, error);
    }
}

static gboolean read_all(Reading *reading, GBytes *bytes, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(JtChild) child = jt_statistics_job_start(
        reading->format, bytes, reading->importer->options->cancellable, &cause);
    if (child == NULL)
        return JT_REFUSE(error, _("The process that reads files of %s cannot be started: %s."),
                         name_program(reading->format), cause->message);
    JtChildMessage message = {0};
    while (jt_child_receive(child, &message, &cause) && message.tag != JT_TOLD_SUCCESS) {
        if (!heed(reading, &message, error))
            return FALSE;
    }
    if (cause != NULL) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    const guint width = reading->columns->len;
    return (message.tag == JT_TOLD_SUCCESS && width > 0 &&
            reading->importer->records->fields->len % width == 0) ||
           refuse_damage(reading, error);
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
    for (guint row = 0; row < importer->records->fields->len / width; row++) {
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
        jt_importer_warn(importer, _("The file lacks the value labels that it names for %s."),
                         names);
}

/* ReadStat passes over a Stata file's value labels if they are cut off, and a portable file does
 * not state its number of cases. But both have a mark at their end. */
static gboolean is_cut_short(GBytes *bytes, JtStatisticsFormat format)
{
    gsize end = 0;
    const guchar *data = g_bytes_get_data(bytes, &end);
    const char *mark = format == JT_STATISTICS_POR ? "Z" : data[0] == '<' ? "</stata_dta>" : "";
    while (end > 0 && data[end - 1] <= ' ')
        end--;
    return end < strlen(mark) || memcmp(data + end - strlen(mark), mark, strlen(mark)) != 0;
}

gboolean jt_read_statistics(JtImporter *importer, GBytes *bytes, JtStatisticsFormat format,
                            GError **error)
{
    if (is_cut_short(bytes, format))
        return JT_REFUSE(error, _("This file of %s is damaged: its end is missing."),
                         name_program(format));
    g_autoptr(GArray) columns = g_array_new(FALSE, TRUE, sizeof(Column));
    g_autoptr(GHashTable) label_sets =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_hash_table_unref);
    Reading reading = {
        .importer = importer, .format = format, .columns = columns, .label_sets = label_sets};
    if (!read_all(&reading, bytes, error))
        return FALSE;
    make_rows(&reading);
    jt_importer_note(importer, _("Read as a file of %s, with its value labels."),
                     name_program(format));
    if (reading.declared_missing > 0)
        jt_importer_note(importer, _("Values that the file declares missing: %u."),
                         reading.declared_missing);
    return importer->records->rows->len > 1 || JT_REFUSE(error, _("The file holds no cases."));
}
