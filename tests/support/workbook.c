// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "workbook.h"

#include "support.h"

#include <zip.h>

/* The archive takes the text over. */
static void add_part(zip_t *archive, const char *name, char *text)
{
    zip_source_t *source = zip_source_buffer(archive, text, strlen(text), 1);
    const zip_int64_t index = zip_file_add(archive, name, source, 0);
    assert_true(index >= 0);
    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_DEFLATE, 1);
}

void write_workbook(const char *path, const test_sheet *sheets, size_t count)
{
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    rgl_buffer list = {0}, links = {0};
    assert_non_null(archive);
    for (size_t i = 0; i < count; i++) {
        rgl_buffer_printf(&list, "<sheet %s r:id='id%zu'/>", sheets[i].attributes, i);
        rgl_buffer_printf(&links,
                          "<Relationship Id='id%zu' Type='x/worksheet' Target='%ss%zu.xml'/>", i,
                          i % 2 ? "/xl/" : "", i);
        add_part(archive, rgl_phrase_of("xl/s%zu.xml", i).text,
                 format_text("<worksheet><sheetData>%s</sheetData></worksheet>", sheets[i].rows));
    }
    add_part(archive, "xl/workbook.xml",
             format_text("<workbook><sheets>%s</sheets></workbook>", list.bytes));
    add_part(archive, "xl/_rels/workbook.xml.rels",
             format_text(
                 "<Relationships>%s<Relationship Id='a' Type='x/sharedStrings' Target='texts.xml'/>"
                 "<Relationship Id='b' Type='x/styles' Target='styles.xml'/></Relationships>",
                 links.bytes));
    add_part(archive, "xl/texts.xml",
             must_copy("<sst><si><t>left</t><rPh><t>ignored</t></rPh></si>"
                       "<si><r><t>R&amp;</t></r><r><t>D</t></r></si></sst>"));
    add_part(
        archive, "xl/styles.xml",
        must_copy("<styleSheet><numFmts><numFmt numFmtId='164' formatCode='d\\-mmm'/></numFmts>"
                  "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>"));
    assert_int_equal(zip_close(archive), 0);
    rgl_buffer_free(&list);
    rgl_buffer_free(&links);
}
