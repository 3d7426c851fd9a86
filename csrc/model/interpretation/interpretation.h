/* The one reading of the caller's data. This folder decides all that is ever forgiven, and every
 * call makes the interpretation in the same way.
 *
 * The methods work on a model without specks and far bounds, which would mislead their scaling and
 * their pivots. That only steers them: the verifier solves their basic set with the specks back in
 * place. Only if a sign then objects is anything forgiven: a tie (rounding.h), the specks, or a
 * slight ray (forgiveness.h). None of that depends on the size of the problem, on other blocks of
 * it, or on the work that has been done. */
#ifndef CRO_MODEL_INTERPRETATION_INTERPRETATION_H
#define CRO_MODEL_INTERPRETATION_INTERPRETATION_H

#include "model/interpretation/specks.h"

typedef struct Interpretation {
    const Model *given;
    Specks specks;
    bool has_rounded_entries; /* in A or H */
    Real far_limit;           /* bounds beyond it are set aside */
    bool convex;              /* and not only nearly so */
    Adjustment for_convexity; /* what makes the given H semi-definite */
} Interpretation;

/* The specks alone, which is all that the rank of the constraints needs. Those that the point
 * depends on are real. */
INTERNAL Interpretation interpret_entries(Run *run, const Model *given, const Point *point,
                                          Real tolerance);
/* Those and the convexity of H. It fails the run if H is indefinite. */
INTERNAL Interpretation interpret(Run *run, const Model *given, const Point *point, Real tolerance);
/* The same, more quickly, where the given H is known to be convex. */
INTERNAL Interpretation interpret_convex(Run *run, const Model *given, const Point *point,
                                         Real tolerance);
/* For a convex model of our own making: nothing is set aside. */
INTERNAL Interpretation interpret_literally(const Model *given);
/* For a search that starts from the point. */
INTERNAL void set_aside_far_bounds(Interpretation *interpretation, const Point *start);
INTERNAL void take_specks_literally(Interpretation *interpretation);

/* The model that the methods work on. It shares with the given one whatever it can. */
INTERNAL Model interpretation_apply(Run *run, const Interpretation *interpretation);
/* Returns whether a verdict on that model is one on the given model, and completes its accuracy. */
INTERNAL bool interpretation_map_back(Run *run, Interpretation *interpretation, Verdict *verdict,
                                      Real tolerance);

typedef enum { NOTHING_TO_REVISE, TOOK_FAR_BOUNDS, MOVED_TO_FAR_BOUND, TOOK_SPECKS } Revision;

/* After a verdict that was not, takes at its word whatever may have spoiled it. With
 * MOVED_TO_FAR_BOUND, `start` has been replaced. */
INTERNAL Revision interpretation_revise(Run *run, Interpretation *interpretation,
                                        const Verdict *verdict, Real tolerance, Point *start);

/* A model that came from interpretation_apply, with its specks back in place. Its cost and bounds
 * may have been changed since, and its H removed. */
INTERNAL Model with_specks(const Model *model);

#endif
