/* Brings a point near a solution, by solving what it leaves undecided, pricing the whole, and
 * repeating. Each working set is solved by interior steps if those are affordable, and otherwise
 * gets a round of first-order steps. The model must be normalised, and `ordering` is that of
 * interior steps on all of it. */
#ifndef CRO_CROSSOVER_SIFTING_H
#define CRO_CROSSOVER_SIFTING_H

#include "linalg/ordering/ordering.h"
#include "model/model.h"

typedef enum {
    APPROACHED_CLOSELY, /* no other start would give a better point */
    APPROACHED_ROUGHLY  /* pivots may still be dear, since first-order steps can stall far from a
                           solution */
} Approach;

/* `pivot_work` is what a pivot costs on the whole model, or 0 if that is not known. */
INTERNAL Approach approach_from_point(Run *run, const Model *model, Point *point,
                                      Ordering *ordering, double pivot_work);
/* This ignores the point on entry. Most models just get interior steps. */
INTERNAL Approach approach_from_nothing(Run *run, const Model *model, Point *point,
                                        Ordering *ordering);

#endif
