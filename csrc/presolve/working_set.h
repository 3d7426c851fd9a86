/* The part of a problem that a point leaves undecided (sifting: Bixby and others, 1992).
 *
 * A variable outside the working set is held on its bound, and a row outside it keeps its
 * multiplier. As with presolve, only a point is mapped back, so a poor choice costs time and never
 * truth. */
#ifndef CRO_PRESOLVE_WORKING_SET_H
#define CRO_PRESOLVE_WORKING_SET_H

#include "model/model.h"

typedef struct {
    const Model *whole;
    Model model;
    Point point;
    Int *original; /* of each entry */
} WorkingSet;

/* Flags what is undecided at a point whose rows' values and variables' multipliers are up to date.
 * That is each variable off its bounds and each row that presses on one; as many again of
 * those that are nearest to joining them; and whatever would join if the point moved
 * again as it has since `earlier`. Flags that are set stay so. Returns the size of that part, as
 * model_size counts it. */
INTERNAL int64_t choose_working_set(Run *run, const Model *model, const Point *point,
                                    const Point *earlier, bool *chosen);

/* `wider` gets those, and for each of their rows the held variables that first stop its multiplier
 * from rising and from falling. Interior steps end in the middle of the set's own optimal
 * multipliers, which would otherwise be far from those of the whole. */
INTERNAL void add_nearest_blockers(Run *run, const Model *model, const Point *point,
                                   const bool *chosen, bool *wider);

INTERNAL void working_set_create(WorkingSet *set, Run *run, const Model *whole, const Point *point,
                                 const bool *chosen);

/* Copies x and y from the set's point, and prices the whole: it finds all of c and z. */
INTERNAL void working_set_restore(const WorkingSet *set, Run *run, Point *point);
INTERNAL void price_whole_model(Run *run, const Model *model, Point *point);

/* The entries outside the set that object to the point: a held variable whose multiplier has the
 * wrong sign, or a row that is violated. */
INTERNAL Int count_objections(const Model *model, const Point *point, const bool *chosen);

#endif
