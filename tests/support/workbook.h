// SPDX-License-Identifier: GPL-3.0-or-later
// Writes small .xlsx workbooks.
#ifndef REGRETLAB_SUPPORT_WORKBOOK_H
#define REGRETLAB_SUPPORT_WORKBOOK_H

#include <stddef.h>

typedef struct test_sheet {
    const char *attributes; /* such as name="Game" */
    const char *rows;       /* as XML */
} test_sheet;

/* Style 1 shows a date. Shared string 0 is "left", and 1 is "R&D" in two runs. */
void write_workbook(const char *path, const test_sheet *sheets, size_t count);

#endif
