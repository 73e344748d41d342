// SPDX-License-Identifier: GPL-3.0-or-later
// Sheets of .xlsx workbooks.
#include "config.h"

#include "base/file_read.h"
#include "formats/xlsx.h"
#include "support/support.h"
#include "support/workbook.h"

#include <unistd.h>

#define ROW(cells) "<row>" cells "</row>"
#define NUMBER(value) "<c><v>" #value "</v></c>"
#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"

TEST(a_sheet_is_chosen_and_read_cell_by_cell)
{
    const test_sheet sheets[] = {
        {"name='Old' state='hidden'", ROW(NUMBER(9))},
        {"name='Cover'", ROW(TEXT("Homework 3"))},
        {"name='My game'",
         "<row r='3'><c r='C3' t='s'><v>0</v></c><c r='D3' t='s'><v>1</v></c></row>"
         "<row r='4'><c r='B4' t='str'><f>A1</f><v>up, 2</v></c><c r='C4'><v>1.234</v></c>"
         "<c r='D4'><f>1+1</f><v>2</v></c><c r='E4' s='1'/></row>"
         "<row r='5'><c r='B5' t='inlineStr'><is><t>0,5</t></is></c><c r='C5'><v>-3E-1</v></c>"
         "<c r='D5'><v>7</v></c></row>"},
        {"name='Policy'",
         ROW(TEXT("state") TEXT("R&amp;D") TEXT("left")) ROW(TEXT("p2:") NUMBER(1) NUMBER(0))},
        {"name='Sides'",
         ROW(TEXT("state") TEXT("side")) ROW(TEXT("p1:") NUMBER(1)) ROW(TEXT("p2:") NUMBER(2))},
    };
    write_workbook("w.xlsx", sheets, RGL_COUNT(sheets));
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    assert_near(figure_after(&lab, "load w.xlsx sheet=1", "value"), 9, 0);
    assert_contains(succeed(&lab, "load w.xlsx sheet=Old,1"), "gets Old, and the column player 1");
    assert_contains(refuse(&lab, "load w.xlsx sheet=New"), "it has Old, Cover, My game");
    assert_contains(succeed(&lab, "load w.xlsx"), "Sheet 'My game' was read");
    assert_contains(succeed(&lab, "load w.xlsx sheet=\"my game\" labels=both"),
                    "rows up, 2, 0,5; columns left, R&D");
    assert_near(figure_after(&lab, "status", "value"), (1.234 + 2 - 0.3 + 7) / 4, 1e-15);
    succeed(&lab, "evaluate w.xlsx sheet=Policy");
    assert_near(number_in(record(&lab, "evaluation", 0), "value"), 7, 0);
    assert_contains(succeed(&lab, "attributes w.xlsx sheet=Sides"), "numeric");
    recorder_close(&lab);
}

TEST(a_cell_that_holds_no_number_is_refused)
{
    static const char *const cases[][2] = {
        {ROW(NUMBER(1) NUMBER(2)) ROW(NUMBER(3) "<c s='1'><v>45293</v></c>"),
         "w.xlsx:2: column 2: '(a date)'"},
        {ROW(NUMBER(1) NUMBER(2)) ROW(NUMBER(3) "<c t='e'><v>#REF!</v></c>"),
         "w.xlsx:2: column 2: '#REF!'"},
        {ROW(NUMBER(1) "<c><f>A1*2</f><v/></c>"),
         "w.xlsx:1: column 2 has a formula, but no saved value"},
        {ROW(NUMBER(1) "<c t='s'><v>2</v></c>"), "a text is missing"},
        {"<row r='2'>" NUMBER(1) "</row><row r='1'>" NUMBER(1) "</row>", "out of order"},
        {"<row>", "damaged: xl/s0.xml: not valid XML"},
        {"", "no visible sheet"},
    };
    for (size_t i = 0; i < RGL_COUNT(cases); i++) {
        rgl_error error;
        write_workbook("w.xlsx", &(test_sheet){"name='A'", cases[i][0]}, 1);
        assert_null(rgl_game_read("w.xlsx", &error));
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(a_workbook_that_is_cut_off_or_too_large_is_refused)
{
    rgl_error error;
    const size_t size = (size_t)RGL_MAX_UNPACKED_MEGABYTES * RGL_MEGABYTE;
    char *spaces = must_allocate(size + 1, 1);
    write_workbook("w.xlsx", &(test_sheet){"name='A'", memset(spaces, ' ', size)}, 1);
    free(spaces);
    assert_null(rgl_game_read("w.xlsx", &error));
    assert_contains(error.message, "unpacks to more than the limit of 256 MB");
    assert_int_equal(truncate("w.xlsx", 1000), 0);
    assert_null(rgl_game_read("w.xlsx", &error));
    assert_contains(error.message, "cut off or damaged");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sheet_is_chosen_and_read_cell_by_cell),
        cmocka_unit_test(a_cell_that_holds_no_number_is_refused),
        cmocka_unit_test(a_workbook_that_is_cut_off_or_too_large_is_refused),
    };
    return RUN_TESTS(tests);
}
