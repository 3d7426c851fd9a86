#include "reduce/reduce.h"

#include "basis/spanning.h"
#include "linalg/scaling.h"
#include "model/allowances.h"
#include "model/interpretation/interpretation.h"
#include "reduce/multiplier_sum.h"

/* The active rows alone, scaled. Its bounds only tell which entries are fixed. */
typedef struct {
    Model model;
    Point point;
    Int *original;     /* of each entry */
    Real *dual_factor; /* scaled multiplier = the original one times this */
} ActivePart;

static void extract_active_part(ActivePart *part, Run *run, const Model *model,
                                const Point *point) {
    const Int n = model->n;
    part->original = NEW(run, Int, n + model->m);
    const Sparse rows = active_rows(run, model, point->status, part->original);
    const Int size = n + rows.lines;
    Real *factor = part->dual_factor = NEW(run, Real, size);
    balance_matrix(run, &rows, factor + n, factor);
    part->model =
        (Model){.n = n, .m = rows.lines, .rows = sparse_scaled(run, &rows, factor + n, factor)};
    part->model.columns = sparse_transpose(run, &part->model.rows);
    part->model.lower = NEW_ZEROED(run, Real, size);
    part->model.upper = NEW(run, Real, size);
    part->point = (Point){.dual = NEW(run, Real, size)};
    part->point.status = NEW(run, Status, size);
    for (Int k = 0; k < size; k++) {
        const Int original = part->original[k];
        const Status status = point->status[original];
        if (k >= n)
            factor[k] = 1 / factor[k];
        part->model.upper[k] = is_fixed(model, original) ? 0 : 1;
        part->point.status[k] = side_of(status);
        part->point.dual[k] = status != INACTIVE ? point->dual[original] * factor[k] : 0;
    }
}

/* Makes each equality an inequality, on the side that its multiplier points at. */
static void freeze_signs(ActivePart *part) {
    for (Int k = 0; k < part->model.n + part->model.m; k++) {
        if (is_fixed(&part->model, k) && part->point.status[k] != INACTIVE)
            part->point.status[k] = part->point.dual[k] < 0 ? AT_UPPER : AT_LOWER;
        part->model.upper[k] = 1;
    }
}

/* The largest term of the caller's A'y + z that a unit of each scaled multiplier makes. */
static Real *term_weights(Run *run, const ActivePart *part, const Model *model) {
    const Int n = model->n;
    Real *weight = NEW(run, Real, n + part->model.m);
    for (Int k = 0; k < n + part->model.m; k++)
        weight[k] =
            (k < n ? 1 : line_largest(&model->rows, part->original[k] - n)) / part->dual_factor[k];
    return weight;
}

/* A multiplier may cross zero by what changes no entry of A'y + z by more than rounding error. */
static void set_push_tolerances(Tableau *tableau, const ActivePart *part, const Model *model) {
    const Int n = model->n;
    const Real *dual = part->point.dual;
    Real *size = tableau->dual.tolerance, total = 0;
    for (Int j = 0; j < n; j++)
        total += size[j] = real_abs(dual[j]) + line_dot_size(&part->model.columns, j, dual + n);
    const Real typical = total / (Real)n + (Real)DBL_MIN;
    for (Int j = 0; j < n; j++)
        size[j] += real_min(typical, model->dual_unit[j] * part->dual_factor[j]);
    spread_dual_sizes(&part->model.rows, size);
    for (Int k = 0; k < tableau->size; k++)
        size[k] *= 10 * ROUNDING_TOLERANCE;
}

static bool reduce_once(Run *run, const Model *model, Point *point, const Settings *settings,
                        bool shrinking) {
    const Scope scope = scope_open(run);
    ActivePart part;
    extract_active_part(&part, run, model, point);
    if (shrinking)
        freeze_signs(&part);

    run_enter(run, PHASE_BASIS);
    Tableau tableau;
    tableau_create(&tableau, run, &part.model, &part.point, settings);
    bool settled = select_spanning(&tableau, settings->rank_tolerance);
    if (settled && has_active_in_basis(&tableau)) {
        set_push_tolerances(&tableau, &part, model);
        settled =
            push_to_secure_basis(&tableau, shrinking ? term_weights(run, &part, model) : NULL);
    }
    run->lu.rank = 0;
    for (Int k = 0; settled && k < tableau.size; k++) {
        const Int original = part.original[k];
        const Status side = side_of(point->status[original]);
        if (side == INACTIVE)
            continue;
        const Status status = point->status[original] =
            (Status)(in_basis(&tableau.basis, k) ? DEPENDENT * side : side);
        point->dual[original] =
            allowed_dual(model, original, status, part.point.dual[k] / part.dual_factor[k]);
        run->lu.rank += is_independent(status);
    }
    scope_close(run, scope);
    return settled;
}

/* The quick pushes can build up huge multipliers that cancel, and lose A'y + z in their rounding
 * errors. Shrinking ones cannot, but need many more exchanges. */
void reduce_to_basis(Run *run, const Model *model, Point *point, const Settings *settings,
                     Real sign_tolerance) {
    const Scope scope = scope_open(run);
    const Int size = model->n + model->m;
    const Real *given = dense_copy(run, point->dual, size);
    const Interpretation interpretation = interpret_entries(run, model, point, settings->tolerance);
    const Model plain = interpretation_apply(run, &interpretation);
    SumChange change = {.at = NONE};
    for (int attempt = 0; attempt < 2 && !change.from_wrong_signs; attempt++) {
        COPY(point->dual, given, size);
        if (!reduce_once(run, &plain, point, settings, attempt > 0))
            continue;
        run_enter(run, PHASE_VERIFY);
        round_to_data(point->dual, size);
        change = find_sum_change(run, model, point, given, settings->tolerance, sign_tolerance);
        if (change.at == NONE) {
            scope_close(run, scope);
            return;
        }
    }
    if (change.at == NONE)
        run_fail(run, CRO_UNSYMMETRIC_FACTOR_FAILED,
                 "the active constraints are too nearly dependent to settle their rank");
    run_fail(run, CRO_INACCURATE, "(A'y + z)[%lld] would change by %.3g%s",
             (long long)change.at + run->first_index, (double)change.size,
             change.from_wrong_signs ? ": a multiplier has the wrong sign" : "");
}
