/* A problem and a point.
 *
 * Variables and constraints are treated alike: entry k < n of an array belongs to x_k, and entry
 * n + i to the row c_i = (Ax)_i. So `value` is (x, c), `dual` is (z, y), and [A -I] value = 0. */
#ifndef CRO_MODEL_MODEL_H
#define CRO_MODEL_MODEL_H

#include "base/sparse.h"

typedef struct Model {
    Int n, m;
    Sparse rows, columns; /* A, both ways */
    Sparse hessian;       /* both triangles, with sorted lines */
    Real *cost;
    Real *lower, *upper; /* +-UNLIMITED where there is no bound */
    /* Errors are relative to the size of their own terms plus one of these. They are 1 in the
     * caller's model. There is a dual_unit for each x_k only. */
    Real *primal_unit, *dual_unit;
    bool may_have_specks;
    /* How it differs from the caller's problem; NULL in that one. */
    const struct Interpretation *interpretation;
} Model;

typedef int8_t Status;

/* While a crossover runs, a status only tells the side, and DEPENDENT does not occur. */
enum { AT_LOWER = -1, INACTIVE = 0, AT_UPPER = 1, DEPENDENT = 2 };

typedef struct {
    Real *value, *dual;
    Status *status;
    bool *pinned; /* held at zero on a line of solutions */
} Point;

static inline bool is_fixed(const Model *model, Int k) {
    return model->lower[k] == model->upper[k];
}

static inline bool is_quadratic(const Model *model) {
    return sparse_entries(&model->hessian) > 0;
}

/* What one pass over the data reads. */
static inline int64_t model_size(const Model *model) {
    return (int64_t)sparse_entries(&model->rows) + sparse_entries(&model->hessian) + model->n +
           model->m;
}

/* Many dense pivots on every constraint, so that only a method that is lost runs out. */
static inline Budget patient_budget(const Model *model) {
    const int64_t steps = 200 + 20 * ((int64_t)model->n + model->m);
    const double work = 100 * (double)steps * (double)(1000 + model_size(model));
    return (Budget){.work = (int64_t)fmin(1e18, work), .steps = steps};
}

/* Whether H acts on the entry. */
static inline bool is_curved(const Model *model, Int k) {
    return k < model->n && line_length(&model->hessian, k) > 0;
}

static inline bool is_independent(Status status) {
    return status == AT_LOWER || status == AT_UPPER;
}

static inline bool is_held(const Point *point, Int k) {
    return is_independent(point->status[k]) || point->pinned[k];
}

static inline Status side_of(Int status) {
    return (Status)((status > 0) - (status < 0));
}

static inline Real active_bound(const Model *model, Int k, Status status) {
    return status < 0 ? model->lower[k] : model->upper[k];
}

/* The side of the nearer finite bound; INACTIVE if there is none. */
static inline Status nearer_side(const Model *model, Int k, Real value) {
    if (model->upper[k] - value < value - model->lower[k] && !is_fixed(model, k))
        return AT_UPPER;
    return real_is_finite(model->lower[k]) ? AT_LOWER : INACTIVE;
}

/* The part of a multiplier that its status allows. */
static inline Real allowed_dual(const Model *model, Int k, Status status, Real dual) {
    const bool allowed = is_independent(status) && (is_fixed(model, k) || status * dual < 0);
    return allowed && dual != 0 ? dual : 0;
}

typedef struct {
    char text[32];
} EntryLabel;

/* "variable 3" or "row 0", as the caller counts. */
INTERNAL EntryLabel name_of_entry(const Run *run, const Model *model, Int k);

/* All zero. */
INTERNAL Point point_create(Run *run, const Model *model);
/* The same with the numbers still to be set. */
INTERNAL Point point_allocate(Run *run, const Model *model);
INTERNAL void point_assign(Point *to, const Point *from, const Model *model);
INTERNAL Point point_copy(Run *run, const Point *point, const Model *model);

INTERNAL Int count_dependent(const Model *model, const Point *point);
/* Rounds to the caller's precision, so that what is verified is what the caller gets. */
INTERNAL void round_to_data(Real *numbers, Int count);
/* Rounds a point likewise, and makes exact what a result promises: values within their bounds and
 * on them where active, and multipliers as their statuses allow. Scaling may have lost that to
 * underflow. */
INTERNAL void enforce_statuses(const Model *model, Point *point);
/* Whether all that holds. */
INTERNAL bool statuses_agree(const Model *model, const Point *point);

/* Sets c = Ax. */
INTERNAL void evaluate_rows(const Model *model, Real *value);
/* (Hx + g - A'y)_j, which z_j should equal. */
INTERNAL Real reduced_cost(const Model *model, const Point *point, Int j);
INTERNAL Real objective_value(const Model *model, const Real *x);
/* The sum of the sizes of its terms. */
INTERNAL Real objective_terms(const Model *model, const Real *x);
INTERNAL Real hessian_diagonal(const Model *model, Int j);
/* A power of two that brings the diagonal of H near 1. */
INTERNAL Real curvature_factor(const Model *model);

/* Names each entry's block: the entries that rows connect it with, and H too if `through_hessian`.
 * An empty row has NONE. Returns the number of blocks. */
INTERNAL Int find_blocks(const Model *model, bool through_hessian, Int *block);

/* The active rows of A. `original` gets the entry that each variable, and then each of them, is. */
INTERNAL Sparse active_rows(Run *run, const Model *model, const Status *status, Int *original);

/* sum += Hx, and terms += |H||x|; either may be NULL. It costs only the lines where x is not zero.
 */
INTERNAL void add_hessian_product(const Model *model, const Real *x, Real *sum, Real *terms);

/* sum += factor times line j of H */
INTERNAL void add_hessian_line(const Model *model, Int j, Real factor, Real *sum);

/* (Hx)_j, and in `size` (|H||x|)_j. */
INTERNAL Real hessian_line_product(const Model *model, Int j, const Real *x, Real *size);

#endif
