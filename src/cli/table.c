#include "cli/commands.h"

#include "export/csv.h"

#include <stdio.h>

JtExit jt_command_table(int argc, char **argv, GError **error)
{
    if (!jt_command_parse(&argc, &argv, _("FILE NAME"), 2, NULL, error))
        return JT_EXIT_WRONG_CALL;
    g_autoptr(JtDocument) document = jt_command_load(argv[1], error);
    if (document == NULL)
        return JT_EXIT_WRONG_CALL;
    const int position = jt_document_find_sheet(document, argv[2]);
    if (position < 0) {
        (void)JT_REFUSE(error, _("The document has no table named “%s”."), argv[2]);
        return JT_EXIT_WRONG_CALL;
    }
    g_autoptr(GString) text = jt_csv_from_sheet(
        document, jt_document_sheet(document, (guint)position), JT_SEPARATOR_COMMA);
    (void)fwrite(text->str, 1, text->len, stdout);
    return JT_EXIT_SUCCESS;
}
