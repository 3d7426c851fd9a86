/* The choice of the violation to work on next. */
#ifndef CRO_BASIS_VIOLATIONS_H
#define CRO_BASIS_VIOLATIONS_H

#include "basis/ratio_test.h"
#include "basis/tuning.h"

/* A list that holds every variable with a shortfall, and perhaps some that had one. */
typedef struct {
    const Bounded *bounded;
    Int count, *variable, next;
    bool *listed;
    Real *weight;       /* the squared length of each variable's edge, as far as it is known */
    Real magnification; /* of the shortfalls, so that their squares do not underflow */
} Violations;

INTERNAL Violations violations_create(Run *run, const Bounded *bounded, Int size);
INTERNAL void violations_scan(Violations *violations, Int size);
/* Takes note of the variables that a move has changed. */
INTERNAL void violations_update(Violations *violations, const Vector *moved);
/* The largest shortfall for its weight; NONE if there is none. A long list is searched a window at
 * a time. */
INTERNAL Int violations_worst(Run *run, Violations *violations);

static inline void violations_note(Violations *violations, Int k) {
    if (!violations->listed[k] && shortfall(violations->bounded, k) != 0) {
        violations->listed[k] = true;
        violations->variable[violations->count++] = k;
    }
}

#endif
