#include "base/error.h"

GQuark jt_error_quark(void)
{
    return g_quark_from_static_string("jt-error");
}
