/* The cancer example, with the ξ slider. The factors are 1 / 0.17294 and 1 / 0.54990. */
#include "gui/driver.h"

static void test_slider(void)
{
    JtWindow *window = driver_open_window();
    driver_click("Cancer in Alaska");
    driver_expect("5.78 times as likely under the saturated model");
    JtSession *session = jt_window_get_session(window);
    jt_session_select(session, (JtItem){JT_ITEM_ANALYSIS, 0});

    driver_drag(driver_find("slider-xi"), driver_find("entry-xi"));
    driver_expect_gone("5.78 times");
    const json_t *analysis = jt_document_analysis(jt_session_get_document(session), 0);
    assert_near(json_number_value(json_object_get(analysis, "xi")), 0.95, 0);
    driver_keys("Home");
    driver_expect("1.82 times as likely under the saturated model");
    driver_expect("poor evidence against");

    /* One step undoes the key, and one the whole drag. */
    driver_keys("ctrl+z");
    driver_expect_gone("1.82 times");
    driver_keys("ctrl+z");
    driver_expect("5.78 times");
    g_assert_null(jt_session_get_undo_label(session));
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/bayes/slider", test_slider);
    return g_test_run();
}
