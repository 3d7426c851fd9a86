#include "presolve/columns.h"

#include "presolve/rows.h"

static Real bound_towards(Bounds bounds, Real way) {
    return way > 0 ? bounds.upper : bounds.lower;
}

/* NULL for a long row that has changed in this pass, since each of its columns might ask. */
static const Activity *cheap_activity_of(Workspace *work, Int row) {
    const bool known = work->activity[row - work->n].unbounded[0] != NONE;
    return known || work->length[row] <= SHORT_ROW ? activity_of(work, row) : NULL;
}

/* Whether the entry's row keeps its variable within its bound, as that moves this way. */
static bool row_implies_bound(Workspace *work, Int e, Real way) {
    const Coefficient entry = work->entry[e];
    const Int row = entry.line[1];
    const Bounds own = work->bounds[entry.line[0]];
    const Real row_way = way * entry.value, limit = bound_towards(work->bounds[row], row_way);
    const Activity *activity = real_is_finite(limit) ? cheap_activity_of(work, row) : NULL;
    if (!activity)
        return false;
    const Real back = entry.value * bound_towards(own, -way);
    if (activity->unbounded[row_way < 0] > !real_is_finite(back))
        return false;
    const Real others = activity->sum[row_way < 0] - (real_is_finite(back) ? back : 0);
    const Real violation =
        (row_way > 0 ? 1 : -1) * (limit - others - entry.value * bound_towards(own, way));
    return violation <= ROUNDING_TOLERANCE * real_abs(limit);
}

static bool is_implied(Workspace *work, Int j, Real way) {
    if (!real_is_finite(bound_towards(work->bounds[j], way)))
        return true;
    FOR_LINE (e, work, j)
        if (row_implies_bound(work, e, way))
            return true;
    return false;
}

/* A variable that costs nothing this way goes to its bound if no row objects. If one row alone
 * stops it, and before that bound, the row is an equality. Returns whether the column is gone. */
static bool move_downhill(Workspace *work, Int j, Real way) {
    const Bounds own = work->bounds[j];
    Int lock = NONE;
    FOR_LINE (e, work, j) {
        const Coefficient entry = work->entry[e];
        if (!real_is_finite(bound_towards(work->bounds[entry.line[1]], way * entry.value)))
            continue;
        if (lock != NONE || is_equality(work, entry.line[1]))
            return false;
        lock = e;
    }
    const bool bounded = real_is_finite(bound_towards(own, way));
    if (lock == NONE && bounded)
        fix_column(work, j, bound_towards(own, way));
    if (lock != NONE && (work->length[j] == 1 || work->length[work->entry[lock].line[1]] == 2) &&
        (!bounded || row_implies_bound(work, lock, way))) {
        const Int row = work->entry[lock].line[1];
        const Real side = bound_towards(work->bounds[row], way * work->entry[lock].value);
        set_bounds(work, j,
                   way > 0 ? (Bounds){own.lower, UNLIMITED} : (Bounds){-UNLIMITED, own.upper});
        set_bounds(work, row, (Bounds){side, side});
    }
    return work->length[j] == NONE;
}

static bool is_stable_pivot(Workspace *work, Int pivot) {
    const Coefficient entry = work->entry[pivot];
    const Activity *activity = cheap_activity_of(work, entry.line[1]);
    return activity && activity->largest <= SUBSTITUTION_THRESHOLD * real_abs(entry.value);
}

/* In the shortest equality; NONE if there is none, or if it would fill in. */
static Int choose_equality(Workspace *work, Int j) {
    Int pivot = NONE, length = INT_LARGEST;
    FOR_LINE (e, work, j) {
        const Int row = work->entry[e].line[1];
        if (work->length[row] < length && is_equality(work, row)) {
            pivot = e;
            length = work->length[row];
        }
    }
    const int64_t fill = (int64_t)(length - 2) * (work->length[j] - 2) - 2;
    return pivot != NONE && length > 1 && fill <= MOST_FILL && is_stable_pivot(work, pivot) ? pivot
                                                                                            : NONE;
}

/* Adding the equality to its other rows leaves a singleton. The bounds of that pass to the row,
 * which then goes too, if they were implied or if it has one entry left. */
static void substitute_column(Workspace *work, Int j) {
    const Int pivot = choose_equality(work, j);
    if (pivot == NONE)
        return;
    const Coefficient entry = work->entry[pivot];
    const Int row = entry.line[1];
    if (work->length[row] > 2) {
        if (!is_implied(work, j, -1) || !is_implied(work, j, 1))
            return;
        work->bounds[j] = (Bounds){-UNLIMITED, UNLIMITED};
    }
    FOR_LINE (e, work, j)
        if (e != pivot)
            add_row(work, e, pivot);
    merge_column(work, j, row, entry.value);
    presolve_row(work, row);
}

void presolve_column(Workspace *work, Int j) {
    const Real cost = work->cost[j];
    run_work(work->run, 10 + 3 * (int64_t)work->length[j]);
    if (is_equality(work, j)) {
        fix_column(work, j, work->bounds[j].lower);
        return;
    }
    if (is_curved(work->model, j) || (cost >= 0 && move_downhill(work, j, -1)) ||
        (cost <= 0 && move_downhill(work, j, 1)))
        return;
    if (work->length[j] == 1) {
        const Coefficient only = work->entry[live_entry(work->entry, &work->first[j], false)];
        if (cost == 0 || is_equality(work, only.line[1]))
            merge_column(work, j, only.line[1], only.value);
    } else if (work->length[j] > 1) {
        substitute_column(work, j);
    }
}
