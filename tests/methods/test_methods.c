/* Each method on its own, with no fallback that could hide a broken one. They share one program,
 * since each needs most of the library compiled in. */
#include "library.c"

#include "internal.h"
#include "models.h"

#include "active_set.h"
#include "dense_steps.h"
#include "first_order.h"
#include "interior.h"
#include "simplex.h"
#include "verifier.h"

#include "presolve.h" /* which solves with the others */

static void test_everything(Run *run, void *context) {
    (void)context;
    test_simplex_methods(run);
    test_active_set_steps(run);
    test_dense_steps(run);
    test_interior_steps(run);
    test_first_order_steps(run);
    test_sifting(run);
    test_presolve(run);
    test_verifier(run);
}

int main(void) {
    check_job(test_everything, 1);
}
