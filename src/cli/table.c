#include "cli/commands.h"

#include "cli/input.h"
#include "export/csv.h"

JtExit jt_command_table(int argc, char **argv, GError **error)
{
    gboolean has_semicolons = FALSE;
    const GOptionEntry entries[] = {
        {"semicolons", 0, 0, G_OPTION_ARG_NONE, &has_semicolons,
         N_("Write CSV with semicolons and decimal commas"), NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (!jt_command_parse(&argc, &argv, _("FILE NAME"), 2, entries, error))
        return JT_EXIT_WRONG_CALL;
    g_autoptr(JtDocument) document = jt_input_load(argv[1], error);
    if (document == NULL)
        return JT_EXIT_WRONG_CALL;
    const int position = jt_document_find_sheet(document, argv[2]);
    if (position < 0) {
        (void)JT_REFUSE(error, _("The document has no table named “%s”."), argv[2]);
        return JT_EXIT_WRONG_CALL;
    }
    const JtCsvTable table = {.document = document,
                              .sheet = jt_document_sheet(document, (guint)position),
                              .separator =
                                  has_semicolons ? JT_SEPARATOR_SEMICOLON : JT_SEPARATOR_COMMA};
    jt_csv_write(stdout, &table);
    return JT_EXIT_SUCCESS;
}
