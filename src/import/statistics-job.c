#include "import/statistics-job.h"

#include <readstat.h>

/* The field for the name of a set of labels, from each release of Stata's format on. */
enum {
    NAME_BYTES_104 = 9,
    NAME_BYTES_110 = 33,
    NAME_BYTES_118 = 129,
};

static const char *const JOBS[] = {
    [JT_STATISTICS_SAV] = "sav", [JT_STATISTICS_POR] = "por", [JT_STATISTICS_DTA] = "dta"};

typedef struct {
    JtStatisticsFormat format;
    const char *data;
    gsize length;
    gsize position;
    gsize name_bytes;
    int n_variables;
    int next; /* the variable whose value is due */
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

static int on_metadata(readstat_metadata_t *metadata, void *data)
{
    Reading *reading = data;
    const int release = readstat_get_file_format_version(metadata);
    if (reading->format == JT_STATISTICS_DTA && release < 118)
        reading->name_bytes = release < 110 ? NAME_BYTES_104 : NAME_BYTES_110;
    /* readstat_get_row_count() would cut the number down to an int. */
    jt_child_send_number(JT_TOLD_CASES, (double)metadata->row_count);
    return READSTAT_HANDLER_OK;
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

/* ReadStat passes on a field of a Stata file as it is, even if no zero ends it. */
static void send_set(const Reading *reading, guint8 tag, const char *field)
{
    g_autofree char *name = g_strndup(field, reading->name_bytes);
    jt_child_send_text(tag, name);
}

static int on_variable(int index, readstat_variable_t *variable, const char *label_set, void *data)
{
    Reading *reading = data;
    reading->n_variables++;
    jt_child_send_text(JT_TOLD_VARIABLE, readstat_variable_get_name(variable));
    if (label_set != NULL)
        send_set(reading, JT_TOLD_LABELLED_BY, label_set);
    jt_child_send_number(JT_TOLD_DATE_UNIT,
                         find_date_unit(reading->format, readstat_variable_get_format(variable)));
    return READSTAT_HANDLER_OK;
}

static int on_weight(readstat_variable_t *variable, void *data)
{
    if (variable != NULL && readstat_variable_get_name(variable) != NULL)
        jt_child_send_text(JT_TOLD_WEIGHT, readstat_variable_get_name(variable));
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

static void send_value(readstat_value_t value, guint8 if_number, guint8 if_text)
{
    if (readstat_value_type_class(value) == READSTAT_TYPE_CLASS_STRING)
        jt_child_send_text(if_text, readstat_string_value(value));
    else
        jt_child_send_number(if_number, readstat_value_type(value) == READSTAT_TYPE_FLOAT
                                            ? widen(readstat_float_value(value))
                                            : readstat_double_value(value));
}

static int on_value(int index, readstat_variable_t *variable, readstat_value_t value, void *data)
{
    Reading *reading = data;
    if (reading->n_variables == 0 || readstat_variable_get_index(variable) != reading->next)
        return READSTAT_HANDLER_ABORT;
    reading->next = reading->next + 1 < reading->n_variables ? reading->next + 1 : 0;
    if (!readstat_value_is_missing(value, variable))
        send_value(value, JT_TOLD_NUMBER, JT_TOLD_TEXT);
    else if (readstat_value_is_tagged_missing(value) || !readstat_value_is_system_missing(value))
        jt_child_send_text(JT_TOLD_DECLARED_MISSING, NULL);
    else
        jt_child_send_text(JT_TOLD_MISSING, NULL);
    return READSTAT_HANDLER_OK;
}

static int on_label(const char *set, readstat_value_t value, const char *label, void *data)
{
    if (set == NULL || label == NULL || readstat_value_is_system_missing(value) ||
        readstat_value_is_tagged_missing(value))
        return READSTAT_HANDLER_OK;
    send_set(data, JT_TOLD_SET, set);
    send_value(value, JT_TOLD_NUMBER_CODE, JT_TOLD_TEXT_CODE);
    jt_child_send_text(JT_TOLD_LABEL, label);
    return READSTAT_HANDLER_OK;
}

static readstat_error_t parse(Reading *reading)
{
    readstat_parser_t *parser = readstat_parser_init();
    if (parser == NULL)
        return READSTAT_ERROR_MALLOC;
    readstat_set_open_handler(parser, open_bytes);
    readstat_set_close_handler(parser, close_bytes);
    readstat_set_seek_handler(parser, seek_bytes);
    readstat_set_read_handler(parser, read_bytes);
    readstat_set_update_handler(parser, note_progress);
    readstat_set_io_ctx(parser, reading);
    readstat_set_metadata_handler(parser, on_metadata);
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

static void read_file(guint job, const char *data, gsize length)
{
    const readstat_error_t status = parse(&(Reading){.format = (JtStatisticsFormat)job,
                                                     .data = data,
                                                     .length = length,
                                                     .name_bytes = NAME_BYTES_118});
    if (status == READSTAT_OK)
        jt_child_send_text(JT_TOLD_SUCCESS, NULL);
    else
        jt_child_send_text(JT_TOLD_FAILURE,
                           readstat_error_message(status == READSTAT_ERROR_USER_ABORT
                                                      ? READSTAT_ERROR_ROW_WIDTH_MISMATCH
                                                      : status));
}

/* Runs before main(), so that any program with the importer in it can be its own second process,
 * and none has to be installed or found. No locale is set by then. */
__attribute__((constructor)) static void serve_if_asked(void)
{
    for (guint job = 0; job < G_N_ELEMENTS(JOBS); job++) {
        if (g_strcmp0(jt_child_job(), JOBS[job]) == 0)
            jt_child_serve(read_file, job);
    }
}

JtChild *jt_statistics_job_start(JtStatisticsFormat format, GBytes *bytes,
                                 GCancellable *cancellable, GError **error)
{
    return jt_child_start(JOBS[format], bytes, cancellable, error);
}
