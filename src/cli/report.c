#include "cli/commands.h"

#include "base/file.h"
#include "cli/input.h"
#include "cli/interrupt.h"
#include "cli/progress.h"
#include "export/print.h"
#include "export/report.h"

JtExit jt_command_report(int argc, char **argv, GError **error)
{
    if (!jt_command_parse(&argc, &argv, _("FILE REPORT"), 2, NULL, error))
        return JT_EXIT_WRONG_CALL;
    const guint format = jt_file_find_extension(argv[2], JT_REPORT_EXTENSIONS, G_MAXUINT);
    if (format == G_MAXUINT) {
        (void)JT_REFUSE(error, _("The report's name, “%s”, must end in .html or .pdf."), argv[2]);
        return JT_EXIT_WRONG_CALL;
    }
    g_autoptr(JtDocument) document = jt_input_load(argv[1], error);
    if (document == NULL)
        return JT_EXIT_WRONG_CALL;
    g_autoptr(JtRun) run = jt_run_new(document, NULL);
    g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)jt_result_unref);
    JtExit status = JT_EXIT_SUCCESS;
    for (guint i = 0; i < document->analyses->len; i++) {
        JtResult *result = jt_progress_run(run, i, i + 1, document->analyses->len);
        g_ptr_array_add(results, result);
        if (jt_result_failed(result)) {
            jt_print_text(stderr, result, FALSE);
            status = JT_EXIT_ANALYSIS_FAILED;
        }
    }
    jt_interrupt_hold();
    g_autofree char *stem = jt_input_title(argv[1]);
    g_autofree char *title =
        jt_name_document(*document->title != '\0' ? document->title : stem, NULL);
    g_autoptr(GArray) pieces = jt_report_compose(document, title, results);
    const gboolean is_saved = jt_report_save(pieces, format, argv[2], error);
    jt_interrupt_release(NULL);
    return is_saved ? status : JT_EXIT_WRONG_CALL;
}
