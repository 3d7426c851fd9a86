#include "lp/bound_flips.h"

#include "linalg/lu/solve.h"
#include "lp/tuning.h"

Flips flips_create(Run *run, Int size) {
    Flips flips = {.heap = NEW(run, Breakpoint, size)};
    flips.variable = NEW(run, Int, size);
    return flips;
}

/* What the flip of a variable makes up of the shortfall. */
static Real gain_of_flip(const Tableau *tableau, const Move *move, Int k) {
    const Real range = tableau->primal.upper[k] - tableau->primal.lower[k];
    return tableau->point->status[k] == INACTIVE ? UNLIMITED
                                                 : real_abs(move->rates->value[k]) * range;
}

static void sift_down(Breakpoint *heap, Int count, Int place) {
    const Breakpoint own = heap[place];
    for (Int child; (child = 2 * place + 1) < count; place = child) {
        child += child + 1 < count && heap[child + 1].step < heap[child].step;
        if (own.step <= heap[child].step)
            break;
        heap[place] = heap[child];
    }
    heap[place] = own;
}

/* Only those up to the first, within its tolerance, that cannot flip. */
static Int list_breakpoints(const Tableau *tableau, const Move *move, Real missing,
                            Breakpoint *heap) {
    const Bounded *dual = &tableau->dual;
    Real farthest = UNLIMITED;
    Int count = 0;
    for (Int e = 0; e < move->rates->count; e++) {
        const Int k = move->rates->index[e];
        const Real rate = move->direction * move->rates->value[k], speed = real_abs(rate);
        const Real slack = slack_at_rate(dual, k, rate);
        if (!(slack < farthest * speed && speed > move->least_pivot))
            continue;
        heap[count++] = (Breakpoint){slack / speed, k};
        if (gain_of_flip(tableau, move, k) >= missing)
            farthest = real_min(farthest, (real_max(slack, 0) + dual->tolerance[k]) / speed);
    }
    Int kept = 0;
    for (Int e = 0; e < count; e++) {
        heap[kept] = heap[e];
        kept += heap[e].step <= farthest;
    }
    run_work(tableau->run, 2 * (int64_t)move->rates->count + 4 * (int64_t)count);
    return kept;
}

Blocker flipping_ratio_test(const Tableau *tableau, const Move *move, Real missing, Flips *flips) {
    const Blocker first = ratio_test(&tableau->dual, move);
    flips->count = 0;
    if (first.variable == NONE || gain_of_flip(tableau, move, first.variable) >= missing)
        return first;
    Breakpoint *heap = flips->heap;
    Int left = list_breakpoints(tableau, move, missing, heap), listed = 0;
    for (Int place = left / 2; place-- > 0;)
        sift_down(heap, left, place);
    /* The step ends at the last breakpoint with a fair pivot. */
    for (Real fastest = 0; left > 0 && missing > 0; listed++) {
        const Int k = flips->variable[listed] = heap[0].variable;
        const Real speed = real_abs(move->rates->value[k]);
        fastest = real_max(fastest, speed);
        flips->count = FAIR_PIVOT * speed >= fastest ? listed : flips->count;
        missing -= gain_of_flip(tableau, move, k) + tableau->primal.tolerance[k] * speed;
        heap[0] = heap[--left];
        sift_down(heap, left, 0);
    }
    while (left > 0)
        flips->variable[listed++] = heap[--left].variable;
    Move rest = *move;
    rest.rates =
        &(Vector){listed - flips->count, flips->variable + flips->count, move->rates->value};
    return ratio_test(&tableau->dual, &rest);
}

void apply_flips(Tableau *tableau, const Flips *flips, Vector *moved) {
    Basis *basis = &tableau->basis;
    Real *value = tableau->primal.value;
    for (Int e = 0; e < flips->count; e++) {
        const Int k = flips->variable[e];
        const Status side = (Status)-tableau->point->status[k];
        const Real bound = active_bound(tableau->model, k, side);
        basis_add_to_listed_rhs(basis, k, bound - value[k]);
        value[k] = bound;
        tableau_set_status(tableau, k, side);
    }
    lu_solve(&basis->lu, &basis->rhs, moved);
    vector_clear(&basis->rhs);
    advance(value, moved, 1);
}
