#include "dense_qp/clear_signs.h"

#include "linalg/refinement.h"

/* 1e-10: a number is clear of zero from this share of the largest on. No tie is that large. */
#define CLEAR_SHARE RANK_TOLERANCE
/* Each estimate of the error that a solve leaves is multiplied by this, for chance. */
enum { MARGIN_OF_ESTIMATE = 1024 };

/* All sizes are in the one unit of inverse.h. */
typedef struct {
    HeldSet *set;
    const Model *model;
    Real *x;
    Wide *sum;
    Real *residual, *x_step, *multiplier_step;
    Real largest, smallest; /* of the free variables and the multipliers; the first of all x */
    Real contraction;       /* the share of its error that a correction leaves */
    Real error;             /* of each of those; infinite before the first correction */
} Check;

static Wide exact_line_dot(const Sparse *matrix, Int line, const Real *x) {
    const Int first = matrix->start[line], length = line_length(matrix, line);
    if (length > 0 && matrix->index[first + length - 1] - matrix->index[first] == length - 1)
        return dense_dot_wide(matrix->value + first, x + matrix->index[first], length);
    Wide sum = widen(0);
    FOR_ENTRIES (e, matrix, line)
        sum = wide_add_exact_product(sum, matrix->value[e], x[matrix->index[e]]);
    return sum;
}

/* `residual` gets that of Hx + g - A'y - z, and `multiplier_step` those of the held entries. */
static void find_exact_residuals(const Check *check) {
    const HeldSet *set = check->set;
    const Model *model = check->model;
    const Sparse *rows = &model->rows;
    const Int n = model->n;
    Wide *sum = check->sum;
    for (Int j = 0; j < n; j++)
        sum[j] = wide_add(exact_line_dot(&model->hessian, j, check->x), widen(model->cost[j]));
    for (Int p = 0; p < set->count; p++) {
        const Int k = set->entry[p];
        const Real multiplier = set->multiplier[p];
        if (k < n) {
            sum[k] = wide_add(sum[k], widen(-multiplier));
            check->multiplier_step[p] = 0;
            continue;
        }
        FOR_ENTRIES (e, rows, k - n)
            sum[rows->index[e]] =
                wide_add_exact_product(sum[rows->index[e]], rows->value[e], -multiplier);
        check->multiplier_step[p] = narrow(wide_add(exact_line_dot(rows, k - n, check->x),
                                                    widen(-active_bound(model, k, set->side[k]))));
    }
    for (Int j = 0; j < n; j++)
        check->residual[j] = narrow(sum[j]);
}

/* Subtracts the step that removes the residuals, and returns its size. */
static Real subtract_step(Check *check) {
    HeldSet *set = check->set;
    const Inverse *inverse = &set->inverse;
    const Int n = inverse->n;
    Real *dx = CLEAR(check->x_step, n), *dy = check->multiplier_step, step = 0;
    add_dense_lines(dx, inverse->responses, n, NULL, check->residual, n);
    for (Int p = 0; p < set->count; p++)
        dy[p] -= value_of_entry(check->model, set->entry[p], dx);
    solve_with_held(set, dy);
    add_dense_lines(dx, inverse->responses, n, set->entry, dy, set->count);
    check->largest = 0;
    check->smallest = UNLIMITED;
    for (Int j = 0; j < n; j++) {
        const bool is_free = set->side[j] == INACTIVE;
        check->x[j] -= is_free ? dx[j] : 0;
        const Real size = real_abs(check->x[j]) * inverse->weight[j];
        step = real_worst(step, real_abs(dx[j]) * inverse->weight[j]);
        check->largest = real_worst(check->largest, size);
        check->smallest = real_min(check->smallest, is_free ? size : UNLIMITED);
    }
    for (Int p = 0; p < set->count; p++) {
        const Real length = inverse->length[set->entry[p]];
        const Real size = real_abs(set->multiplier[p] -= dy[p]) * length;
        step = real_worst(step, real_abs(dy[p]) * length);
        check->largest = real_worst(check->largest, size);
        check->smallest = real_min(check->smallest, size);
    }
    return step;
}

/* The first step is the error of a solve with these factors, so it shows their contraction too. */
static void correct_once(void *context) {
    Check *check = context;
    find_exact_residuals(check);
    const Real step = subtract_step(check);
    if (!real_is_finite(check->error))
        check->contraction =
            real_worst(check->contraction, MARGIN_OF_ESTIMATE * step / check->largest);
    check->error = check->contraction * (step + (Real)EPSILON * check->largest);
}

static Residual error_left(void *context) {
    const Check *check = context;
    return (Residual){real_min(check->error, (Real)DBL_MAX),
                      check->error <= (Real)EPSILON * check->smallest};
}

static bool signs_are_clear(const Check *check) {
    const HeldSet *set = check->set;
    const Model *model = check->model;
    const Real clear = CLEAR_SHARE * check->largest, *value = check->x;
    bool all_clear = check->smallest > real_max(clear, real_sqrt(NEAR_UNDERFLOW));
    for (Int p = 0; p < set->count; p++)
        all_clear &=
            set->side[set->entry[p]] * set->multiplier[p] < 0 || is_fixed(model, set->entry[p]);
    for (Int k = 0; k < model->n + model->m; k++)
        all_clear &= (set->side[k] != INACTIVE) |
                     (real_min(value[k] - model->lower[k], model->upper[k] - value[k]) >
                      clear * set->inverse.length[k]);
    return all_clear;
}

bool verify_clear_signs(HeldSet *set, Run *run, const Model *model, Real tolerance,
                        Verdict *verdict) {
    static const Refinement refinement = {error_left, correct_once, .most_rounds = 3,
                                          .most_stalls = 1, .least_gain = 2};
    const Int n = model->n, m = model->m;
    Point *point = &verdict->point;
    Check check = {set, model, point->value, .sum = NEW(run, Wide, n), .error = UNLIMITED};
    check.residual = NEW(run, Real, n);
    check.x_step = NEW(run, Real, n);
    check.multiplier_step = NEW(run, Real, n);
    if (set->condition == 0)
        estimate_held_condition(set, run);
    check.contraction =
        MARGIN_OF_ESTIMATE * (Real)EPSILON * set->inverse.condition * set->condition;
    for (Int p = 0; p < set->count; p++)
        point->value[set->entry[p]] = active_bound(model, set->entry[p], set->side[set->entry[p]]);
    refine(&refinement, &check);
    add_dense_lines(CLEAR(point->value + n, m), set->inverse.columns, m, NULL, point->value, n);
    CLEAR(point->dual, n + m);
    for (Int p = 0; p < set->count; p++)
        point->dual[set->entry[p]] = set->multiplier[p];
    const Real error = check.error / check.smallest;
    if (!(check.contraction < (Real)0.5 && error <= NOTABLE_ERROR && signs_are_clear(&check)))
        return false;
    COPY(point->status, set->side, n + m);
    CLEAR(point->pinned, n + m);
    enforce_statuses(model, point);
    verdict->accuracy = (Accuracy){.error_bound = (Real)DATA_EPSILON + error};
    verdict->status = CRO_SUCCESS;
    if (verdict->accuracy.error_bound <= tolerance && verdict_holds(run, verdict, model, tolerance))
        return true;
    verdict->status = CRO_INACCURATE;
    return false;
}
