/* Asking, dragging, presenting and handing in. */
#include "gui/driver.h"
#include "gui/zoom.h"

/* The example's joint is in 318ths. All five vote yes in 9 of them, and France in 164. */
static void test_ask(void)
{
    driver_open_window();
    driver_click("Five votes");
    driver_expect("the chance of no veto");
    driver_click("France = yes");
    driver_expect("P(France = yes) = 0.5157");
    driver_click("China = yes");
    driver_click("Russia = yes");
    driver_click("US = yes");
    driver_expect("0.4737");
    driver_click("UK = yes");
    driver_expect("US = yes, UK = yes) = 0.0283");
    driver_click("UK = veto");
    driver_expect("UK = yes or veto) = 0.05975");
    driver_click("Clear");
    driver_expect("Click what you know");
}

static void test_drag(void)
{
    driver_open_window();
    driver_click("Two opinions");
    driver_click_cell(driver_grid(TRUE), 1, 1);
    driver_drag(driver_find("cell-slider"), driver_find("Joint"));
    driver_expect_cells(TRUE, "1/4 3/4; 1 0");
    driver_keys("End");
    driver_expect_cells(TRUE, "1/4 3/4; 0 1");
    driver_keys("Left");
    driver_expect_cells(TRUE, "1/4 3/4; 0.01 0.99");
    driver_keys("ctrl+z ctrl+z ctrl+z");
    driver_expect_cells(TRUE, "1/4 3/4; 1/3 2/3");

    driver_click("Sweep");
    driver_click("Plot Menu");
    driver_click("Export as SVG…");
    driver_choose_file("sweep.svg");
    g_autofree char *picture = driver_read_file("sweep.svg");
    assert_contains(picture, "<svg");
}

/* The second step multiplies the margin 7/24, 17/24 by P(Region | Vote). */
static void test_step_through(void)
{
    driver_open_window();
    driver_expect("Do these tables fit one joint?");
    driver_click("Two opinions");
    driver_click("Step Through");
    driver_expect("Step 1 of the first 20: P(Vote | Region)");
    driver_expect_cells(FALSE, "0.25 0.25; 0.25 0.25");
    driver_click("Step Forward");
    driver_click("Step Forward");
    driver_expect_cells(FALSE, "0.09722 0.07083; 0.1944 0.6375");
    driver_click("Step Back");
    driver_expect("Step 2 of the first 20: P(Region | Vote)");
    driver_click("Play");
    driver_expect("Step 3 of");
    driver_click("Pause");
    driver_find("Play");
    driver_keys("Escape");
    driver_expect("Incompatible");
}

/* The size of its font on the screen. Its height would depend on how the lines are rounded. */
static double measure_font(const char *text)
{
    PangoLayout *layout = gtk_label_get_layout(GTK_LABEL(driver_find(text)));
    const PangoGlyphItem *run = pango_layout_get_line_readonly(layout, 0)->runs->data;
    g_autoptr(PangoFontDescription) font =
        pango_font_describe_with_absolute_size(run->item->analysis.font);
    return pango_units_to_double(pango_font_description_get_size(font));
}

static void test_present(void)
{
    driver_open_window();
    driver_click("Two opinions");
    const double size = measure_font("Incompatible");
    driver_keys("ctrl+plus ctrl+plus ctrl+plus");
    assert_near(jt_zoom_get(), 1.5, 0);
    driver_settle();
    assert_near(measure_font("Incompatible"), 1.5 * size, 0.01);
    driver_keys("ctrl+0");
    driver_settle();
    assert_near(measure_font("Incompatible"), size, 0);

    driver_click("Steps");
    driver_expect("Each table allows a line of joints");
    driver_click("Plot Menu");
    driver_click("Full Screen");
    driver_expect_gone("Incompatible");
    driver_click("Leave Full Screen");
    driver_expect("Incompatible");
}

static void test_hand_in(void)
{
    JtWindow *window = driver_open_window();
    GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(window));
    driver_click("Two opinions");
    driver_click("Export");
    driver_click("Report as HTML…");
    driver_choose_file("report.html");
    g_autofree char *report = driver_read_file("report.html");
    assert_contains(report, "Two opinions");
    assert_contains(report, "9/2");

    driver_click_cell(driver_grid(TRUE), 0, 0);
    driver_keys("Menu");
    driver_click("Copy Table as LaTeX");
    g_auto(GValue) text = G_VALUE_INIT;
    g_value_init(&text, G_TYPE_STRING);
    g_assert_true(
        gdk_content_provider_get_value(gdk_clipboard_get_content(clipboard), &text, NULL));
    assert_contains(g_value_get_string(&text), "& 1/4 & 3/4");

    driver_click("Convergence");
    driver_click("Plot Menu");
    driver_click("Copy as Image");
    driver_expect("Plot copied");
    g_assert_true(
        gdk_content_formats_contain_mime_type(gdk_clipboard_get_formats(clipboard), "image/png"));
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/classroom/ask", test_ask);
    g_test_add_func("/classroom/drag", test_drag);
    g_test_add_func("/classroom/step-through", test_step_through);
    g_test_add_func("/classroom/present", test_present);
    g_test_add_func("/classroom/hand-in", test_hand_in);
    return g_test_run();
}
