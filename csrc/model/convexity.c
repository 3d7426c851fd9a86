#include "model/convexity.h"

#include "linalg/ldl/factorize.h"

/* The error put down to the data in one entry of H with a unit diagonal (1e-6), and in a whole row.
 */
#define ENTRY_ROUNDING real_max(DATA_EPSILON_TO(0.6), (Real)1e-6)
enum { MOST_ROUNDINGS = 100 };

/* Sets the factors that give H a unit diagonal. Returns whether that diagonal dominates. */
static bool inspect_diagonal(Run *run, const Sparse *hessian, Real *factor) {
    bool dominant = true;
    for (Int j = 0; j < hessian->lines; j++) {
        Real diagonal = 0, others = 0;
        FOR_ENTRIES (e, hessian, j) {
            if (hessian->index[e] == j)
                diagonal = hessian->value[e];
            else
                others += real_abs(hessian->value[e]);
        }
        if (diagonal < 0 || (diagonal == 0 && others > 0))
            run_fail(run, CRO_NOT_CONVEX, "H is not positive semi-definite: H[%lld, %lld] = %g%s",
                     (long long)j + run->first_index, (long long)j + run->first_index,
                     (double)diagonal, diagonal == 0 ? ", but its row is not zero" : "");
        dominant = dominant && others <= diagonal;
        factor[j] = diagonal > 0 ? 1 / real_sqrt(diagonal) : 1;
    }
    return dominant;
}

/* Tests diag(factor) H diag(factor), plus up to `roundings` entries' worth on each diagonal entry.
 */
static bool is_definite(Run *run, const Sparse *hessian, const Real *factor, Int roundings) {
    const Scope scope = scope_open(run);
    const Sparse scaled = sparse_scaled(run, hessian, factor, factor);
    Real *shift = NEW(run, Real, hessian->lines);
    for (Int j = 0; j < hessian->lines; j++)
        shift[j] = ENTRY_ROUNDING * (Real)int_min(roundings, 1 + line_length(hessian, j));
    Ldl ldl;
    ldl_analyse(&ldl, run, &scaled);
    const bool definite = ldl_factorize(&ldl, shift) == 0;
    scope_close(run, scope);
    return definite;
}

static _Noreturn void reject_hessian(Run *run) {
    run_fail(run, CRO_NOT_CONVEX, "H is not positive semi-definite: it has a negative eigenvalue");
}

bool check_convexity(Run *run, const Model *model) {
    const Scope scope = scope_open(run);
    Real *factor = NEW(run, Real, model->n);
    const bool certain = inspect_diagonal(run, &model->hessian, factor) ||
                         is_definite(run, &model->hessian, factor, 1);
    if (!certain && !is_definite(run, &model->hessian, factor, MOST_ROUNDINGS))
        reject_hessian(run);
    scope_close(run, scope);
    return certain;
}

void check_convexity_at(Run *run, const Model *model, const Point *point) {
    const Scope scope = scope_open(run);
    Real *factor = NEW(run, Real, model->n);
    inspect_diagonal(run, &model->hessian, factor);
    for (Int j = 0; j < model->n; j++)
        if (point->dual[j] != 0) /* a multiplier holds it on its bound */
            factor[j] = 0;
    if (!is_definite(run, &model->hessian, factor, 1))
        reject_hessian(run);
    scope_close(run, scope);
}
