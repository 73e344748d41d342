// SPDX-License-Identifier: GPL-3.0-or-later
// Where charts put their points and ticks.
#include "config.h"

#include "chart/svg.h"
#include "chart/text.h"
#include "support/support.h"

/* y = 1000 / x, from 1 to 1000. */
static chart_list falling_line(void)
{
    chart_list charts = {0};
    chart *plot = add_chart(
        &charts, (chart){.x_label = "t", .log_x = true, .log_y = true, .quotes_last_y = true}, "τ",
        "y");
    series *line = add_series(plot, 0, "line");
    add_point(line, 1, 1000);
    add_point(line, 10, (double)NAN);
    add_point(line, 1000, 1);
    return charts;
}

TEST(a_power_law_is_a_diagonal_with_decade_ticks)
{
    static const char *const expected[] = {
        "+ tau -------------------+", "| 1k+*****               |", "|100+    ******          |",
        "| 10+         ******     |", "|  1+              ***** |", "|   ++-----+-----+-----+ |",
        "|    1    10    100   1k |", "| * line  1              |", "+-------------------- t -+",
    };
    chart_list charts = falling_line();
    canvas sheet = canvas_new(26, RGL_COUNT(expected), true);
    draw_charts(&sheet, (area){0, 0, sheet.width, sheet.height}, charts.items, 1);
    for (int y = 0; y < sheet.height; y++) {
        rgl_buffer line = {0};
        canvas_row(&sheet, y, false, &line);
        assert_string_equal(line.bytes, expected[y]);
        rgl_buffer_free(&line);
    }
    canvas_free(&sheet);
    free_charts(&charts);
}

TEST(a_chart_of_any_size_and_range_stays_in_its_box)
{
    gsl_rng *random = seeded(3);
    for (int trial = 0; trial < 400; trial++) {
        chart_list charts = falling_line();
        charts.items[0].log_y = trial % 2;
        series *wild = add_series(charts.items, 1, "a label that is much too long to fit");
        for (int i = 0; i < trial % 5; i++)
            add_point(wild, i,
                      (gsl_rng_uniform(random) - 0.3) *
                          pow(10, 600 * gsl_rng_uniform(random) - 300));
        const area box = {1, 1, 10 + trial % 50, 3 + trial % 17};
        canvas sheet = canvas_new(box.width + 2, box.height + 2, trial % 3 == 0);
        draw_charts(&sheet, box, charts.items, 1);
        for (int y = 0; y < sheet.height; y++) {
            for (int x = 0; x < sheet.width; x++) {
                const uint32_t character = canvas_cell(&sheet, x, y)->character;
                assert_true(character == ' ' ||
                            (x > 0 && y > 0 && x <= box.width && y <= box.height));
                assert_true(!sheet.ascii || character < 0x80);
            }
        }
        rgl_buffer svg = {0};
        write_svg(&svg, charts.items, 1);
        assert_true(!strstr(svg.bytes, "nan") && !strstr(svg.bytes, "inf"));
        rgl_buffer_free(&svg);
        canvas_free(&sheet);
        free_charts(&charts);
    }
    gsl_rng_free(random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_power_law_is_a_diagonal_with_decade_ticks),
        cmocka_unit_test(a_chart_of_any_size_and_range_stays_in_its_box),
    };
    return RUN_TESTS(tests);
}
