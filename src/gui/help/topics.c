#include "gui/help/topics.h"

#include "analysis/kinds.h"

static const char *find_for_analysis(const json_t *analysis)
{
    const JtKind *kind = jt_kind_of(analysis);
    return kind != NULL ? kind->manual : "format.md";
}

const char *jt_help_find_topic(const JtDocument *document, JtItem item, int analysis)
{
    if (analysis >= 0)
        return find_for_analysis(jt_document_analysis(document, (guint)analysis));
    switch (item.kind) {
    case JT_ITEM_MODEL:
        return "guide.md#the-board";
    case JT_ITEM_VARIABLES:
        return "guide.md#variables";
    case JT_ITEM_SHEET:
        return jt_document_sheet(document, item.position)->kind == JT_SHEET_COUNTS
                   ? "counts.md"
                   : "guide.md#tables";
    case JT_ITEM_ANALYSIS:
        break;
    }
    return find_for_analysis(jt_document_analysis(document, item.position));
}
