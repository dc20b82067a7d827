#include "document/features.h"

int jt_feature_absent_level(const JtVariable *variable)
{
    static const char *const pairs[][2] = {{"0", "1"},        {"no", "yes"}, {"n", "y"},
                                           {"false", "true"}, {"f", "t"},    {"absent", "present"},
                                           {"-", "+"},        {"nein", "ja"}};
    for (gsize i = 0; i < G_N_ELEMENTS(pairs) && variable->levels->len == 2; i++) {
        for (int absent = 0; absent < 2; absent++) {
            if (g_ascii_strcasecmp(variable->levels->pdata[absent], pairs[i][0]) == 0 &&
                g_ascii_strcasecmp(variable->levels->pdata[1 - absent], pairs[i][1]) == 0)
                return absent;
        }
    }
    return -1;
}

gssize jt_features_empty_cell(const JtDocument *document, const JtSheet *sheet)
{
    const JtAxes axes = jt_sheet_axes(sheet);
    gssize cell = axes.n >= 2 ? 0 : -1;
    for (guint i = 0; i < axes.n && cell >= 0; i++) {
        const int absent =
            jt_feature_absent_level(jt_document_variable(document, axes.variables[i]));
        cell = absent >= 0 ? 2 * cell + absent : -1;
    }
    return cell;
}
