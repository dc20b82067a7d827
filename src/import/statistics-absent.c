/* Takes the place of statistics.c in a build without ReadStat. */
#include "import/importer.h"

gboolean jt_read_statistics(JtImporter *importer, GBytes *bytes, JtStatisticsFormat format,
                            GError **error)
{
    g_set_error(error, JT_ERROR, JT_ERROR_UNSUPPORTED,
                _("This is a file of %s, and Jointly was built without ReadStat, which reads them. "
                  "Install ReadStat (libreadstat-dev on Debian and Ubuntu) and build Jointly "
                  "again, or save the data as CSV."),
                format == JT_STATISTICS_DTA ? "Stata" : "SPSS");
    return FALSE;
}
