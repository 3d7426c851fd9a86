#include "verify/factors/lu_factors.h"

#include "linalg/lu/factorize.h"

static bool update_factors(Basis *basis, Int leaving, Int entering) {
    const int64_t repairs = basis->repairs;
    const Real pivot = tableau_column(basis, entering)->value[leaving];
    if (!(real_abs(pivot) >= SMALL_PIVOT) || !basis_confirms(basis, leaving, entering, pivot))
        return false;
    basis_exchange(basis, leaving, entering);
    return basis->repairs == repairs;
}

static bool factorize_labels(Basis *basis, const Int *labels, Int count) {
    lu_factorize(&basis->lu, labels, count, &basis->rule);
    return basis->lu.rank == basis->m;
}

/* ---- An LP: the basis has the values of the free entries. ---- */

static void mark_outside_basis(const void *state, const Point *point, bool *held) {
    const Basis *basis = state;
    (void)point;
    for (Int k = 0; k < basis->n + basis->m; k++)
        held[k] = !in_basis(basis, k);
}

static void solve_by_basis(const BasicSet *set, const Wide *residual, Real *step, Real reduction) {
    Basis *basis = set->factors.state;
    const Int *core = set->core, variables = set->core_variables, n = basis->n;
    (void)reduction;
    for (Int place = variables; place < set->core_size; place++)
        if (residual[place].high != 0)
            vector_append(&basis->rhs, core[place] - n, residual[place].high);
    basis_solve(basis, true);
    for (Int place = 0; place < variables; place++) {
        step[place] = basis->column.value[core[place]];
        if (residual[place].high != 0)
            vector_append(&basis->rhs, core[place], -residual[place].high);
    }
    basis_solve_transposed(basis, true);
    for (Int place = variables; place < set->core_size; place++)
        step[place] = basis->inverse_row.value[core[place] - n];
}

static bool exchange_in_basis(const BasicSet *set, Int k, Int partner) {
    return update_factors(set->factors.state, set->held[k] ? k : partner,
                          set->held[k] ? partner : k);
}

static bool refactorize_basis(const BasicSet *set) {
    Int *labels = NEW(set->run, Int, set->size), count = 0;
    for (Int k = 0; k < set->size; k++)
        if (!set->held[k])
            labels[count++] = k;
    const bool complete = factorize_labels(set->factors.state, labels, count);
    RELEASE(set->run, labels);
    return complete;
}

Factors factors_of_basis(Basis *basis) {
    static const FactorMethods methods = {mark_outside_basis, solve_by_basis, exchange_in_basis,
                                          refactorize_basis};
    return (Factors){&methods, basis};
}

/* ---- A QP: the basis has the unknown of every entry. ---- */

static Int unknown_in_kkt(const Kkt *kkt, Int k, bool held) {
    return held ? dual_unknown(kkt, k) : value_unknown(kkt, k);
}

static void mark_held_in_kkt(const void *state, const Point *point, bool *held) {
    const Kkt *kkt = state;
    (void)point;
    COPY(held, kkt->held, kkt->pairs);
}

/* The unknowns of the core, x and y, have their entries' own numbers in the basis. */
static void solve_by_kkt(const BasicSet *set, const Wide *residual, Real *step, Real reduction) {
    Kkt *kkt = set->factors.state;
    Basis *basis = &kkt->basis;
    const Int variables = set->core_variables;
    (void)reduction;
    for (Int place = 0; place < set->core_size; place++) {
        const Real scaled = residual[place].high * (place < variables ? kkt->dual_factor : 1);
        if (scaled != 0)
            vector_append(&basis->rhs, set->core[place], scaled);
    }
    basis_solve(basis, true);
    const Real per_factor = 1 / kkt->dual_factor;
    for (Int place = 0; place < set->core_size; place++)
        step[place] = basis->column.value[set->core[place]] * (place < variables ? 1 : per_factor);
}

/* The entry's new unknown takes the place of the partner's old one, and then the reverse. */
static bool exchange_in_kkt(const BasicSet *set, Int k, Int partner) {
    Kkt *kkt = set->factors.state;
    const bool now = set->held[k];
    const Int fresh = unknown_in_kkt(kkt, k, now), old = unknown_in_kkt(kkt, k, !now);
    kkt->held[k] = now;
    if (partner == NONE)
        return update_factors(&kkt->basis, old, fresh);
    kkt->held[partner] = !now;
    return update_factors(&kkt->basis, unknown_in_kkt(kkt, partner, now), fresh) &&
           update_factors(&kkt->basis, old, unknown_in_kkt(kkt, partner, !now));
}

static bool refactorize_kkt(const BasicSet *set) {
    Kkt *kkt = set->factors.state;
    Int *labels = NEW(set->run, Int, set->size);
    for (Int k = 0; k < set->size; k++)
        labels[k] = unknown_in_kkt(kkt, k, kkt->held[k] = set->held[k]);
    const bool complete = factorize_labels(&kkt->basis, labels, set->size);
    RELEASE(set->run, labels);
    return complete;
}

Factors factors_of_kkt(Kkt *kkt) {
    static const FactorMethods methods = {mark_held_in_kkt, solve_by_kkt, exchange_in_kkt,
                                          refactorize_kkt};
    return (Factors){&methods, kkt};
}
