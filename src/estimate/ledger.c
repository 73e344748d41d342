// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/ledger.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HEAD = 2, FEWEST_SLOTS = 64 };

static size_t slots_for(size_t count)
{
    size_t slots = FEWEST_SLOTS;
    while (slots < 2 * count)
        slots *= 2;
    return slots;
}

static bool index_records(rgl_ledger *ledger, size_t slot_count)
{
    rgl_ledger_slot *slots = rgl_allocate(slot_count, sizeof *slots);
    if (!slots)
        return false;
    free(ledger->slots);
    ledger->slots = slots;
    ledger->slot_count = slot_count;
    const double *records = ledger->records.items;
    for (size_t at = 0; at < ledger->records.count; at += HEAD + (size_t)records[at + 1]) {
        const uint64_t key = (uint64_t)records[at];
        *rgl_slot_of(ledger, key) = (rgl_ledger_slot){(uint32_t)(at + HEAD), (uint32_t)key};
    }
    return true;
}

double *rgl_ledger_append(rgl_ledger *ledger, uint64_t key, size_t length)
{
    const size_t start = ledger->records.count + HEAD;
    if (start + length > UINT32_MAX || !RGL_RESERVE(ledger->records, start + length) ||
        (2 * (ledger->count + 1) > ledger->slot_count &&
         !index_records(ledger, slots_for(ledger->count + 1))))
        return NULL;
    double *numbers = &ledger->records.items[start];
    numbers[-2] = (double)key;
    numbers[-1] = (double)length;
    memset(numbers, 0, length * sizeof *numbers);
    *rgl_slot_of(ledger, key) = (rgl_ledger_slot){(uint32_t)start, (uint32_t)key};
    ledger->records.count = start + length;
    ledger->count++;
    return numbers;
}

static bool is_count(double number, double most)
{
    return number >= 0 && number <= most && number == floor(number);
}

bool rgl_ledger_reindex(rgl_ledger *ledger)
{
    const double *records = ledger->records.items;
    const size_t end = ledger->records.count;
    size_t count = 0, at = 0;
    for (; at + HEAD <= end && is_count(records[at], (double)RGL_KEYS) &&
           is_count(records[at + 1], (double)(end - at - HEAD));
         count++)
        at += HEAD + (size_t)records[at + 1];
    ledger->count = count;
    if (at == end && end <= UINT32_MAX && index_records(ledger, slots_for(count)))
        return true;
    rgl_ledger_clear(ledger);
    return false;
}

void rgl_ledger_clear(rgl_ledger *ledger)
{
    ledger->records.count = ledger->count = 0;
    if (ledger->slots)
        memset(ledger->slots, 0, ledger->slot_count * sizeof *ledger->slots);
}

void rgl_ledger_free(rgl_ledger *ledger)
{
    free(ledger->records.items);
    free(ledger->slots);
}

double rgl_ledger_bytes(const rgl_ledger *ledger)
{
    return (double)(ledger->records.count * sizeof(double) +
                    slots_for(ledger->count) * sizeof(rgl_ledger_slot));
}
