#include "export/report.h"

#include "analysis/kinds.h"
#include "base/file.h"
#include "base/text.h"

enum {
    LONGEST_SETTING = 1200,
    MOST_RESULT_ROWS = 100,
    MOST_DETAIL_ROWS = 64,
};

const char *const JT_REPORT_EXTENSIONS[] = {"html", "pdf", NULL};

static void clear_piece(JtReportPiece *piece)
{
    g_free(piece->text);
    g_clear_pointer(&piece->listing, jt_listing_free);
    g_clear_pointer(&piece->plot, jt_plot_unref);
}

static void add_text(GArray *pieces, JtReportPieceKind kind, const char *text)
{
    if (text != NULL && *text != '\0')
        g_array_append_vals(pieces, &(JtReportPiece){.kind = kind, .text = g_strdup(text)}, 1);
}

/* Takes ownership of the listing. */
static void add_listing(GArray *pieces, const char *title, JtListing *listing, const char *caption)
{
    add_text(pieces, JT_PIECE_HEADING, title);
    g_array_append_vals(pieces, &(JtReportPiece){.kind = JT_PIECE_LISTING, .listing = listing}, 1);
    if (listing->is_cut)
        add_text(pieces, JT_PIECE_WARNING,
                 _("The table is cut off here. Export it as CSV for the rest."));
    add_text(pieces, JT_PIECE_CAPTION, caption);
}

static void add_data(GArray *pieces, const JtDocument *document)
{
    if (document->sheets->len > 0)
        add_text(pieces, JT_PIECE_SECTION, _("Tables"));
    for (guint i = 0; i < document->sheets->len; i++) {
        const JtSheet *sheet = jt_document_sheet(document, i);
        g_autofree char *conditional =
            jt_document_describe_conditional(document, &sheet->of, &sheet->given);
        add_listing(pieces, sheet->name, jt_listing_from_sheet(document, sheet),
                    sheet->kind == JT_SHEET_COUNTS
                        ? _("Counts. A star marks a cell that cannot occur.")
                    : g_str_equal(conditional, sheet->name) ? NULL
                                                            : conditional);
    }
    for (guint v = 0; v < document->variables->len; v++) {
        const JtVariable *variable = jt_document_variable(document, v);
        if (json_object_get(variable->extra, "scores") == NULL)
            continue;
        g_autoptr(GString) scores = g_string_new(NULL);
        jt_json_append(scores, json_object_get(variable->extra, "scores"));
        g_autofree char *text =
            g_strdup_printf(_("The scores of %s are %s."), variable->name, scores->str);
        add_text(pieces, JT_PIECE_PARAGRAPH, text);
    }
}

static void add_setting(JtListing *listing, const char *title, const char *value, const char *key)
{
    g_autofree char *shortened =
        jt_text_shorten_with(value, LONGEST_SETTING, _("… (the document has the rest)"));
    jt_listing_add(listing, title);
    jt_listing_add(listing, shortened);
    jt_listing_add(listing, key);
}

/* Those that the form shows, any other that is set, and the keys that this release does not know.
 */
static void add_settings(GArray *pieces, const json_t *analysis)
{
    static const JtSetting none[] = {{0}};
    const JtKind *kind = jt_kind_of(analysis);
    const JtSetting *table = kind != NULL ? kind->settings : none;
    JtListing *listing = jt_listing_new(3, 3, 0);
    add_setting(listing, _("Analysis"), kind != NULL ? _(kind->title) : "",
                jt_analysis_kind_name(analysis));
    JT_FOR_EACH_SETTING (setting, table) {
        g_autofree char *value = jt_setting_describe(setting, analysis);
        if (value != NULL && (jt_setting_get(analysis, setting->key) != NULL ||
                              jt_setting_is_shown(setting, table, analysis)))
            add_setting(listing, _(setting->title), value, setting->key);
    }
    const char *key = NULL;
    json_t *unknown = NULL;
    json_object_foreach ((json_t *)analysis, key, unknown) {
        if (g_str_equal(key, "name") || g_str_equal(key, "kind") ||
            jt_settings_find(table, key) != NULL)
            continue;
        g_autoptr(GString) text = g_string_new(NULL);
        jt_json_append(text, unknown);
        add_setting(listing, _("Not known to this release"), text->str, key);
    }
    add_listing(pieces, _("Settings"), listing,
                _("Each with its key in the document. Any other setting has its default."));
}

static void add_values(GArray *pieces, const JtResult *result)
{
    if (result->values->len == 0)
        return;
    JtListing *listing = jt_listing_new(3, 3, 0);
    for (guint i = 0; i < result->values->len; i++) {
        const JtValue *value = &g_array_index(result->values, JtValue, i);
        jt_listing_add(listing, _(value->info->label));
        jt_listing_add(listing, value->text);
        jt_listing_add(listing, _(value->info->help));
    }
    add_listing(pieces, _("Values"), listing, NULL);
}

static void add_result(GArray *pieces, const JtResult *result)
{
    g_autofree char *answer = g_strdup_printf("%s. %s", result->headline, result->answer);
    add_text(pieces, jt_result_failed(result) ? JT_PIECE_WARNING : JT_PIECE_ANSWER, answer);
    for (guint i = 0; i < result->messages->len; i++) {
        const JtMessage *message = &g_array_index(result->messages, JtMessage, i);
        add_text(pieces, message->level == JT_MESSAGE_NOTE ? JT_PIECE_PARAGRAPH : JT_PIECE_WARNING,
                 message->text);
    }
    for (guint i = 0; i < result->blocks->len; i++) {
        const JtBlock *block = jt_result_block(result, i);
        if (block->page == NULL)
            continue;
        if (block->plot != NULL) {
            g_array_append_vals(
                pieces, &(JtReportPiece){.kind = JT_PIECE_PLOT, .plot = jt_plot_ref(block->plot)},
                1);
            add_text(pieces, JT_PIECE_CAPTION, block->plot->description);
            continue;
        }
        /* A long trace adds pages, and nothing to its plot. */
        const gsize rows = jt_frame_count_rows(block->frame);
        if (rows > 0 && (rows <= MOST_DETAIL_ROWS || !g_str_equal(block->page, "Details")))
            add_listing(pieces, block->frame->title,
                        jt_listing_from_frame(block->frame, MOST_RESULT_ROWS),
                        block->frame->caption);
    }
    add_values(pieces, result);
}

GArray *jt_report_compose(const JtDocument *document, const char *title, const GPtrArray *results)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(JtReportPiece));
    g_array_set_clear_func(pieces, (GDestroyNotify)clear_piece);
    g_autofree char *name = jt_name_document(title, NULL);
    add_text(pieces, JT_PIECE_TITLE, name);
    add_text(pieces, JT_PIECE_CAPTION,
             json_string_value(json_object_get(document->extra, "source")));
    add_text(pieces, JT_PIECE_PARAGRAPH, document->notes);
    add_data(pieces, document);
    g_autoptr(GPtrArray) references = g_ptr_array_new();
    for (guint i = 0; i < document->analyses->len; i++) {
        const json_t *analysis = jt_document_analysis(document, i);
        add_text(pieces, JT_PIECE_SECTION, jt_analysis_name(analysis));
        if (results->pdata[i] != NULL)
            add_result(pieces, results->pdata[i]);
        else
            add_text(pieces, JT_PIECE_WARNING, _("This analysis was not run."));
        add_settings(pieces, analysis);
        const char *reference = jt_kind_reference(analysis);
        if (reference != NULL && !g_ptr_array_find(references, reference, NULL))
            g_ptr_array_add(references, (char *)reference);
    }
    add_text(pieces, JT_PIECE_SECTION, _("References"));
    for (guint i = 0; i < references->len; i++)
        add_text(pieces, JT_PIECE_PARAGRAPH, references->pdata[i]);
    g_autofree char *program = g_strdup_printf(_("Computed with Jointly %s."), JT_VERSION);
    add_text(pieces, JT_PIECE_PARAGRAPH, program);
    return pieces;
}

gboolean jt_report_save(const GArray *pieces, JtReportFormat format, const char *path,
                        GError **error)
{
    g_autoptr(GBytes) bytes =
        (format == JT_REPORT_HTML ? jt_report_render_html : jt_report_render_pdf)(pieces, error);
    return bytes != NULL &&
           jt_file_replace(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}
