#include "basis/dual_push.h"

#include "basis/conditioning.h"
#include "basis/push_batches.h"

static bool awaits_push(const Tableau *tableau, Int k) {
    return in_basis(&tableau->basis, k) && tableau->dual.value[k] != 0;
}

/* One solve moves all the multipliers to zero together. Often no sign objects. */
static bool push_duals_together(Tableau *tableau, const Int *pending, Int count) {
    Basis *basis = &tableau->basis;
    Real *dual = tableau->dual.value, largest = 0;
    for (Int k = 0; k < count; k++)
        largest = real_max(largest, real_abs(dual[pending[k]]));
    const Real unit = power_of_two(rough_log2(largest));
    for (Int k = 0; k < count; k++)
        vector_append(&basis->rhs, pending[k], dual[pending[k]] / unit);
    basis_solve_transposed(basis, true);
    basis_price(basis);
    const Move move = {.rates = &basis->row, .direction = 1, .limit = unit};
    if (ratio_test(&tableau->dual, &move).variable != NONE)
        return false;
    run_step(tableau->run);
    advance(dual, &basis->row, unit);
    for (Int k = 0; k < count; k++)
        dual[pending[k]] = 0;
    return true;
}

typedef struct {
    Tableau *tableau;
    Real least_pivot;
    const Real *weight;
    /* A push that needs a small pivot waits, since others may make it easy. This many more dense
     * ones may: each wastes its solve. */
    Int waits_left;
} DualPush;

static Blocker find_dual_blocker(const Tableau *tableau, Move *move) {
    const Blocker blocker = ratio_test(&tableau->dual, move);
    if (blocker.variable == NONE || real_abs(move->rates->value[blocker.variable]) >= (Real)0.01)
        return blocker;
    /* The noise in a row grows with its largest entry, which is worth finding for a small pivot. */
    move->least_pivot *= real_max(1, real_abs(move->rates->value[vector_peak(move->rates)]));
    return ratio_test(&tableau->dual, move);
}

/* Turns the move round if that way the multipliers' sizes fall in sum. One of them then blocks. */
static void prefer_shrinking(const DualPush *push, Int leaving, Move *move, Blocker *blocker) {
    const Status *status = push->tableau->point->status;
    Real slope = status[leaving] * push->weight[leaving];
    for (Int e = 0; e < move->rates->count; e++) {
        const Int k = move->rates->index[e];
        slope += status[k] * push->weight[k] * move->rates->value[k];
    }
    if (slope * move->direction <= 0)
        return;
    Move back = {move->rates, -move->direction, UNLIMITED, push->least_pivot, false};
    const Blocker found = find_dual_blocker(push->tableau, &back);
    if (found.variable != NONE) {
        *move = back;
        *blocker = found;
    }
}

/* Returns false if it has to wait for the next batch. */
static bool push_one_dual(const DualPush *push, Int leaving, const Vector *rates) {
    Tableau *tableau = push->tableau;
    Basis *basis = &tableau->basis;
    Real *dual = tableau->dual.value;
    while (awaits_push(tableau, leaving)) {
        Move move = {.rates = rates ? rates : tableau_vector(basis, BY_ROWS, leaving),
                     .direction = dual[leaving] > 0 ? 1 : -1,
                     .limit = real_abs(dual[leaving]),
                     .least_pivot = push->least_pivot};
        if (!move.rates)
            return false;
        Blocker blocker = find_dual_blocker(tableau, &move);
        if (push->weight)
            prefer_shrinking(push, leaving, &move, &blocker);
        const Int entering = blocker.variable;
        if (entering != NONE) {
            const Real pivot = move.rates->value[entering];
            if (push->waits_left > 0 && real_abs(pivot) < 10 * SMALL_PIVOT)
                break;
            if (!basis_confirms(basis, leaving, entering, pivot))
                continue;
        }
        run_step(tableau->run);
        advance(dual, move.rates, move.direction * blocker.step);
        dual[leaving] -= move.direction * blocker.step;
        if (entering != NONE) {
            dual[entering] = 0;
            basis_exchange(basis, leaving, entering);
        }
        break;
    }
    return true;
}

static bool push_dual(void *context, Int leaving, const Vector *rates) {
    DualPush *push = context;
    const Tableau *tableau = push->tableau;
    const int64_t work_before = tableau->run->work;
    if (!push_one_dual(push, leaving, rates))
        return false;
    if (!batch_has_exchanges(&tableau->basis) && awaits_push(tableau, leaving))
        push->waits_left -= tableau->run->work - work_before > tableau->size / DENSE_SHARE;
    return true;
}

bool push_duals(Tableau *tableau, Real least_pivot, const Real *weight) {
    enum { MOST_PASSES = 6 }; /* a third is needed only after a repair of the basis */
    Run *run = tableau->run;
    const Scope scope = scope_open(run);
    Int *pending = NEW(run, Int, tableau->basis.m), count = 0;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        count = 0;
        for (Int k = 0; k < tableau->size; k++)
            if (awaits_push(tableau, k))
                pending[count++] = k;
        if (count == 0)
            break;
        run_enter(run, PHASE_DUAL_PUSH);
        if (count == 1 || weight || !push_duals_together(tableau, pending, count))
            push_all(&tableau->basis, BY_ROWS, pending, count, push_dual,
                     &(DualPush){tableau, least_pivot, weight,
                                 .waits_left = pass == 0 ? MOST_WAITS : 0});
    }
    scope_close(run, scope);
    return count == 0;
}

void select_and_push_duals(Tableau *tableau, const Status *offered) {
    const LuRule rule = {.rank_tolerance = SMALL_PIVOT, .least_row_size = 1};
    if (!select_inactive(&tableau->basis, offered, rule))
        secure_independence(&tableau->basis, tableau->point->status);
    push_duals(tableau, SMALL_PIVOT, NULL);
}
