// SPDX-License-Identifier: GPL-3.0-or-later
// Runs of numbers that are found by a key, and added when the key is first met. They lie one after
// another in one array of doubles, so that a checkpoint or a file can hold them as they are.
#ifndef REGRETLAB_ESTIMATE_LEDGER_H
#define REGRETLAB_ESTIMATE_LEDGER_H

#include "game/rules.h"

/* A key is a whole number below this, which a double holds exactly. */
#define RGL_KEYS (UINT64_C(1) << 53)

typedef struct rgl_ledger_slot {
    uint32_t start; /* of a record's numbers, or 0 if it is free */
    uint32_t tag;   /* the low bits of the key, which spare most looks at the record */
} rgl_ledger_slot;

/* Start one as {0}. Each record is its key, its length, and then its numbers. */
typedef struct rgl_ledger {
    rgl_numbers records;
    size_t count;
    rgl_ledger_slot *slots; /* open addressing */
    size_t slot_count;
} rgl_ledger;

/* Eight keys in a row start in one cache line, since a best response asks for them in a row. */
static inline rgl_ledger_slot *rgl_slot_of(const rgl_ledger *ledger, uint64_t key)
{
    const size_t mask = ledger->slot_count - 1;
    for (size_t at = ((key / 8 * UINT64_C(0x9e3779b97f4a7c15)) >> 32) * 8 + key % 8;; at++) {
        rgl_ledger_slot *slot = &ledger->slots[at & mask];
        if (!slot->start || (slot->tag == (uint32_t)key &&
                             ledger->records.items[slot->start - 2] == (double)(int64_t)key))
            return slot;
    }
}

/* NULL if there is none. It lasts until the next is added. */
static inline double *rgl_ledger_find(const rgl_ledger *ledger, uint64_t key)
{
    const uint32_t start = ledger->count ? rgl_slot_of(ledger, key)->start : 0;
    return start ? &ledger->records.items[start] : NULL;
}

static inline size_t rgl_record_length(const double *numbers)
{
    return (size_t)numbers[-1];
}

/* In the order of arrival, from NULL to NULL. */
static inline double *rgl_next_record(const rgl_ledger *ledger, const double *numbers)
{
    const size_t end =
        numbers ? (size_t)(numbers - ledger->records.items) + rgl_record_length(numbers) : 0;
    return end < ledger->records.count ? &ledger->records.items[end + 2] : NULL;
}

/* Zeros, for a key that is not there yet. NULL if memory runs out. */
double *rgl_ledger_append(rgl_ledger *ledger, uint64_t key, size_t length);

/* Finds the key's numbers, or appends them. */
static inline double *rgl_ledger_add(rgl_ledger *ledger, uint64_t key, size_t length)
{
    double *found = rgl_ledger_find(ledger, key);
    if (!found)
        return rgl_ledger_append(ledger, key, length);
    return rgl_record_length(found) == length ? found : NULL;
}

/* After `records` has been replaced. False if they are not records, or memory runs out. */
bool rgl_ledger_reindex(rgl_ledger *ledger);
void rgl_ledger_clear(rgl_ledger *ledger);
void rgl_ledger_free(rgl_ledger *ledger);
/* It depends only on the records. */
double rgl_ledger_bytes(const rgl_ledger *ledger);

#endif
