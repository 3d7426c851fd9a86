#include "crossover/refusal.h"

#include <stdio.h>

void refuse(Run *run, const Model *model, Trouble trouble, Real tolerance) {
    char place[2 * sizeof(EntryLabel) + 8] = "the basic set", cause[MESSAGE_SIZE] = "";
    if (trouble.entry != NONE)
        (void)snprintf(place, sizeof place, "%s%s%s", name_of_entry(run, model, trouble.entry).text,
                       trouble.other != NONE ? " and " : "",
                       trouble.other != NONE ? name_of_entry(run, model, trouble.other).text : "");
    const double size = (double)trouble.size, beyond = 1 / ((double)EPSILON * (double)EPSILON);
    switch (trouble.kind) {
    case TROUBLE_BUDGET:
        (void)snprintf(cause, sizeof cause,
                       "the pivots go round in circles among nearly dependent constraints; try "
                       "removing those that repeat others, or a looser tolerance");
        break;
    case TROUBLE_CONDITION:
        (void)snprintf(
            cause, sizeof cause,
            "the constraints are so nearly dependent that the condition passes %.0e; try "
            "removing those that repeat others, or shorter chains of growth",
            beyond);
        break;
    case TROUBLE_ACCURACY:
        (void)snprintf(cause, sizeof cause,
                       "its error may be %.1e, at a condition of about %.0e; try a looser "
                       "tolerance, or a better conditioned form",
                       size, fmax(1, (size - (double)DATA_EPSILON) * beyond));
        break;
    case TROUBLE_RAY:
        (void)snprintf(cause, sizeof cause,
                       "they are nearly the same constraint, and conflict by too little to prove "
                       "and too much to forgive; try removing one, or a looser tolerance");
        break;
    case TROUBLE_RESIDUAL:
        (void)snprintf(cause, sizeof cause,
                       "once the solution is rounded, its equation is off by %.1e; try units in "
                       "which the numbers fit the type, or a looser tolerance",
                       size);
        break;
    }
    run_fail(run, CRO_INACCURATE, "%s could not be settled to a relative error of %.3g: %s", place,
             (double)tolerance, cause);
}
