/* Items in doubly linked lists, one list for each key, to find those with the smallest key. */
#ifndef CRO_LINALG_BUCKETS_H
#define CRO_LINALG_BUCKETS_H

#include "base/run.h"

/* The head of key k's list is the extra item `items + k`. previous is NONE for an item in no list.
 */
typedef struct {
    Int items, *next, *previous;
} Buckets;

static inline Buckets buckets_create(Run *run, Int items, Int largest_key) {
    Buckets buckets = {.items = items};
    buckets.next = NEW(run, Int, (int64_t)items + largest_key + 1);
    buckets.previous = NEW(run, Int, items);
    FILL_WITH_NONE(buckets.next + items, largest_key + 1);
    FILL_WITH_NONE(buckets.previous, items);
    return buckets;
}

static inline Int buckets_first(const Buckets *buckets, Int key) {
    return buckets->next[buckets->items + key];
}

static inline void buckets_insert(Buckets *buckets, Int item, Int key) {
    const Int head = buckets->items + key, first = buckets->next[head];
    buckets->next[item] = first;
    buckets->previous[item] = head;
    buckets->next[head] = item;
    if (first != NONE)
        buckets->previous[first] = item;
}

/* Harmless for an item in no list. Leaves next[item], so that a walk along the list can go on. */
static inline void buckets_remove(Buckets *buckets, Int item) {
    const Int before = buckets->previous[item];
    if (before == NONE)
        return;
    const Int after = buckets->next[item];
    buckets->next[before] = after;
    if (after != NONE)
        buckets->previous[after] = before;
    buckets->previous[item] = NONE;
}

#endif
