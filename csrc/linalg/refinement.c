#include "linalg/refinement.h"

Residual refine(const Refinement *refinement, void *context) {
    Residual left = refinement->measure(context);
    for (int round = 0, stalls = 0;
         !left.small_enough && round < refinement->most_rounds && stalls < refinement->most_stalls;
         round++) {
        const Real before = left.size;
        refinement->correct(context);
        left = refinement->measure(context);
        stalls += before > 0 && !(left.size < before / (Real)refinement->least_gain);
    }
    return left;
}
