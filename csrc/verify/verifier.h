/* The one verifier of a basic set. It trusts nothing else of the method that found the set: not its
 * numbers, its tolerances or its units. It only decides, and never pivots. */
#ifndef CRO_VERIFY_VERIFIER_H
#define CRO_VERIFY_VERIFIER_H

#include "model/settings.h"
#include "verify/signs.h"

typedef struct {
    Signs signs;
    const Settings *settings;
    Depth first_depth;
    bool *on_ray; /* by entry: no pivot could remove its violation */
    Adjustment for_ties, for_rays;
    Real error; /* the largest relative one, and where it is */
    Int least_accurate;
    bool without_specks; /* there are some, and the equations lack them */
    bool has_slight;     /* some number is so small that it could be a tie */
} Verifier;

/* The unknowns start from the point's if `near`, and otherwise from zero. */
INTERNAL void verifier_create(Verifier *verifier, Run *run, const Normalised *normalised,
                              const Settings *settings, const Point *point, Factors factors,
                              bool near);

/* Solves for the set, and decides each sign: with the specks in place and then, if any sign
 * objects, without them from here on. Returns the number of violations, or NONE if the set cannot
 * be solved. */
INTERNAL Int verify_given_set(Verifier *verifier);
/* The same for the set as it stands, from the unknowns as they are. */
INTERNAL Int verify_signs(Verifier *verifier);
/* The same from zero, for a set that has changed. Then a solution that the arithmetic can reach
 * exactly is not missed, and nor is one that spans many scales. */
INTERNAL Int verify_signs_afresh(Verifier *verifier);
/* The same for the solution as it is, after a change in `on_ray`. */
INTERNAL Int decide_signs(Verifier *verifier);

/* Whether all the pinned entries lie on lines that nothing stops or bends. */
INTERNAL bool pins_are_on_lines(Verifier *verifier);

/* Writes the basic solution, in which free entries that lie on a bound are DEPENDENT. */
INTERNAL void export_solution(const Verifier *verifier, Point *point);
/* With no errors measured. */
INTERNAL Accuracy accuracy_of(const Verifier *verifier);

#endif
