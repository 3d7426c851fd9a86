#include "model/convexity.h"

#include "linalg/ldl/factorize.h"
#include "model/optimality_matrix.h"
#include "model/settings.h"

/* The error of its arithmetic in an entry of H with a unit diagonal, and how many add up in a row.
 */
#define ARITHMETIC_ROUNDING real_min(LAST_DIGITS, ROUNDING_TOLERANCE)
enum { MOST_ROUNDINGS = 100 };
/* A held row acts as a penalty of the inverse of this (1e-3): ample against curvatures of rounding
 * size, yet too mild for its own rounding errors to swamp them. */
#define ROW_SOFTNESS real_sqrt(2 * SLIGHT_DISTANCE)

/* A diagonal entry that is not positive may be one that rounding has lost beside its neighbours'.
 * Returns the most that it could have been; not positive if that is no excuse. */
static Real lost_diagonal(const Model *model, Int j) {
    Real largest = 0;
    FOR_ENTRIES (e, &model->hessian, j)
        if (real_abs(model->hessian.value[e]) <=
            real_sqrt(ROUNDING_TOLERANCE) * hessian_diagonal(model, model->hessian.index[e]))
            largest = real_max(largest, hessian_diagonal(model, model->hessian.index[e]));
    return ROUNDING_TOLERANCE * largest + hessian_diagonal(model, j);
}

static bool has_bad_diagonal(const Model *model, Int j) {
    return is_curved(model, j) && hessian_diagonal(model, j) <= 0;
}

/* Sets the factors that give H a unit diagonal, and in `missing` 1 where that is only assumed.
 * NEARLY_CONVEX means that the diagonal does not dominate. */
static Convexity inspect_diagonal(const Model *model, Real *factor, Real *missing) {
    Convexity convexity = CONVEX;
    for (Int j = 0; j < model->n; j++) {
        missing[j] = has_bad_diagonal(model, j);
        const Real diagonal = missing[j] > 0 ? lost_diagonal(model, j) : hessian_diagonal(model, j);
        if (missing[j] > 0 && diagonal <= 0)
            return INDEFINITE;
        Real sum = 0;
        FOR_ENTRIES (e, &model->hessian, j)
            sum += real_abs(model->hessian.value[e]);
        if (sum > 2 * diagonal || missing[j] > 0)
            convexity = NEARLY_CONVEX;
        factor[j] = diagonal > 0 ? 1 / real_sqrt(diagonal) : 1;
    }
    return convexity;
}

/* The error of a row of H, for that of each entry. */
static Real row_rounding(const Sparse *hessian, Int j, Real entry) {
    return entry * (Real)int_min(MOST_ROUNDINGS, 1 + line_length(hessian, j));
}

/* H with a unit diagonal, ready to be factorized with any shift. */
typedef struct {
    Real *factor, *missing, *shift;
    Sparse scaled;
    Ldl ldl;
} UnitHessian;

/* Returns as inspect_diagonal does, and prepares the factorization only if that calls for it. */
static Convexity unit_hessian_create(UnitHessian *unit, Run *run, const Model *model) {
    unit->factor = NEW(run, Real, model->n);
    unit->missing = NEW(run, Real, model->n);
    const Convexity convexity = inspect_diagonal(model, unit->factor, unit->missing);
    if (convexity == NEARLY_CONVEX) {
        unit->shift = NEW(run, Real, model->n);
        unit->scaled = sparse_scaled(run, &model->hessian, unit->factor, unit->factor);
        ldl_analyse(&unit->ldl, run, &unit->scaled, 0, 1, NULL);
    }
    return convexity;
}

static bool is_definite(UnitHessian *unit, Real entry) {
    for (Int j = 0; j < unit->ldl.size; j++)
        unit->shift[j] = row_rounding(&unit->scaled, j, entry) + unit->missing[j];
    return ldl_count_negative(&unit->ldl, unit->shift) == 0;
}

Convexity find_convexity(Run *run, const Model *model) {
    const Scope scope = scope_open(run);
    UnitHessian unit;
    Convexity convexity = unit_hessian_create(&unit, run, model);
    if (convexity == NEARLY_CONVEX) {
        if (dense_largest(unit.missing, model->n) == 0 && is_definite(&unit, ARITHMETIC_ROUNDING))
            convexity = CONVEX;
        else if (!is_definite(&unit, HESSIAN_ROUNDING))
            convexity = INDEFINITE;
    }
    scope_close(run, scope);
    return convexity;
}

/* By bisection of the exponent. The change is that of the diagonal entry of the longest row. */
Real change_to_convex(Run *run, const Model *model) {
    enum { BISECTIONS = 4 };
    const Scope scope = scope_open(run);
    UnitHessian unit;
    Real low = ARITHMETIC_ROUNDING, high = HESSIAN_ROUNDING, change = 0;
    const bool nearly = unit_hessian_create(&unit, run, model) == NEARLY_CONVEX;
    for (int step = 0; nearly && step < BISECTIONS; step++) {
        const Real middle = real_sqrt(low * high);
        *(is_definite(&unit, middle) ? &high : &low) = middle;
    }
    for (Int j = 0; nearly && j < model->n; j++)
        change = real_max(change, row_rounding(&model->hessian, j, high));
    scope_close(run, scope);
    return change;
}

void reject_indefinite(Run *run, const Model *model) {
    for (Int j = 0; j < model->n; j++) {
        const double diagonal = (double)hessian_diagonal(model, j);
        if (has_bad_diagonal(model, j))
            run_fail(run, CRO_NOT_CONVEX, "H is not positive semi-definite: H[%lld, %lld] = %g%s",
                     (long long)j + run->first_index, (long long)j + run->first_index, diagonal,
                     diagonal == 0 ? ", but its row is not zero" : "");
    }
    run_fail(run, CRO_NOT_CONVEX, "H is not positive semi-definite: it has a negative eigenvalue");
}

/* Scales the curved variables to a unit diagonal, each row to size 1 in those, and the other
 * variables to size 1 in the rows. */
static void scale_for_curvature(const Sparse *matrix, Int variables, const Real *diagonal,
                                Real *factor) {
    for (Int k = 0; k < variables; k++)
        factor[k] = diagonal[k] > 0 ? 1 / real_sqrt(diagonal[k]) : 0;
    for (int pass = 0; pass < 2; pass++) {
        for (Int k = pass == 0 ? variables : 0; k < (pass == 0 ? matrix->lines : variables); k++) {
            Real size = 0;
            FOR_ENTRIES (e, matrix, k)
                size = real_max(size, real_abs(matrix->value[e]) * factor[matrix->index[e]]);
            if (pass == 0 && size == 0)
                size = line_largest(matrix, k);
            if (pass == 0 || factor[k] == 0)
                factor[k] = size > 0 ? 1 / size : 1;
        }
    }
}

/* H is definite on the null space of the held rows if [H A'; A -d] has just one negative eigenvalue
 * for each of those. */
bool curves_down(Run *run, const Model *model, const Point *point, bool weak) {
    const Scope scope = scope_open(run);
    const Int n = model->n;
    Int *place = NEW(run, Int, n + model->m), size = 0, variables = 0;
    Real *diagonal = NEW(run, Real, n), *shift = NEW(run, Real, n + model->m);
    for (Int k = 0; k < n + model->m; k++) {
        const bool held =
            is_fixed(model, k) || (weak ? point->status[k] != INACTIVE : point->dual[k] != 0);
        place[k] = held == (k >= n) ? size++ : NONE;
        if (place[k] != NONE && k < n)
            diagonal[variables++] = hessian_diagonal(model, k);
        if (place[k] != NONE)
            shift[place[k]] = k < n ? ENTRY_TOLERANCE : -ROW_SOFTNESS;
    }
    const Sparse matrix = optimality_matrix(run, model, place, 1, 1, 1);
    Real *factor = NEW(run, Real, size);
    scale_for_curvature(&matrix, variables, diagonal, factor);
    const Sparse scaled = sparse_scaled(run, &matrix, factor, factor);
    Ldl ldl;
    ldl_analyse(&ldl, run, &scaled, variables, 1, NULL);
    const bool down = ldl_count_negative(&ldl, shift) > size - variables;
    scope_close(run, scope);
    return down;
}

Model convexified(Run *run, const Model *model) {
    Model convex = *model;
    Sparse *hessian = &convex.hessian;
    hessian->value = dense_copy(run, hessian->value, sparse_entries(hessian));
    for (Int j = 0; j < model->n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (hessian->index[e] == j)
                hessian->value[e] *= 1 + row_rounding(hessian, j, HESSIAN_ROUNDING);
    return convex;
}
