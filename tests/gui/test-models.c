/* From a file of counts to a model, with the mouse. */
#include "gui/driver.h"

/* Each G² is from R's loglin(). */
static void test_file_to_mosaic(void)
{
    driver_import("tests/data/dayton_survey.csv");
    driver_expect("G² = 1325.93 on 26 df");
    driver_click_between(driver_find("node-cigarette"), driver_find("node-alcohol"));
    driver_expect("G² = 883.74 on 25 df");
    driver_click("node-alcohol");
    driver_click("node-marijuana");
    driver_expect("cigarette is independent of marijuana, given alcohol");
    driver_click("All Pairs");
    driver_expect("G² = 15.34 on 16 df");
    driver_export_plot("Mosaic of a margin", "Export as SVG…", "mosaic.svg", "<?xml");

    driver_click("formula");
    driver_keys("ctrl+a");
    driver_type("[CA][MX]\n");
    driver_expect("“MX” is not a variable");
    driver_keys("ctrl+a");
    driver_type("[CA][M][S][R]\n");
    driver_expect("G² = 883.74 on 25 df");
    driver_click("Off");
    driver_click("By BIC");
    driver_click("Keep This Model");
    driver_expect_gone("Steps of the search");
    driver_expect("cigarette*marijuana");
}

/* The slides of Klimova and Rudas have this model, and the same fit. */
static void test_subsets_by_selection(void)
{
    driver_open_window();
    driver_click("Two malformations");
    driver_click("B present");
    driver_click("Remove Subset");
    driver_expect("Defect A = No, Defect B = Yes is in no subset");
    driver_click("New Subset");
    driver_expect_cells(TRUE, "* 0; 0 0");
    driver_click_cell(driver_grid(TRUE), 0, 1);
    driver_keys("shift+Down");
    driver_click("Put In");
    driver_expect_cells(TRUE, "* 1; 0 1");
    driver_expect("γ = 1.0387 times");

    driver_click("New by Rule");
    driver_click("All cells");
    driver_expect("has an overall effect");
    driver_click("Narrow by Rule");
    driver_click("Defect A absent");
    driver_click("Whole Matrix");
    driver_expect_cells(TRUE, "* * *; 0 1 1; 1 0 0; 1 1 0");
    driver_click_cell(driver_grid(TRUE), 1, 0);
    driver_keys("Right Right");
    driver_type("0\t");
    driver_keys("Down Home");
    driver_type("2\n");
    driver_expect("p(Yes, Yes) = p(No, Yes) · p(Yes, No)^2");
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/models/file-to-mosaic", test_file_to_mosaic);
    g_test_add_func("/models/subsets-by-selection", test_subsets_by_selection);
    return g_test_run();
}
