#include "presolve/parallel.h"

/* Parallel lines have the same ratio of their products with two random vectors. */
typedef struct {
    Real weight[2], product[2];
} Fingerprint;

static Fingerprint *find_fingerprints(Workspace *work) {
    Fingerprint *print = NEW(work->run, Fingerprint, work->size);
    for (Int k = 0; k < work->size; k++)
        print[k] = (Fingerprint){{run_random(work->run), 0}, {0, 0}};
    for (Int k = 0; k < work->size; k++)
        print[k].weight[1] = run_random(work->run);
    for (Int e = 0; e < work->entries; e++) {
        const Coefficient entry = work->entry[e];
        for (int side = 0; entry.value != 0 && side < 2; side++)
            for (int which = 0; which < 2; which++)
                print[entry.line[side]].product[which] +=
                    entry.value * print[entry.line[!side]].weight[which];
    }
    run_work(work->run, 4 * ((int64_t)work->entries + work->size));
    return print;
}

/* The factor by which line k is the other one; 0 if there is none. `dense` is all zero. */
static Real factor_between(Workspace *work, Int k, Int other, Real *dense) {
    const bool across = k < work->n;
    if (work->length[k] != work->length[other] || across != (other < work->n))
        return 0;
    FOR_LINE (e, work, other)
        dense[work->entry[e].line[across]] = work->entry[e].value;
    const Coefficient first = work->entry[live_entry(work->entry, &work->first[k], !across)];
    Real factor = dense[first.line[across]] != 0 ? first.value / dense[first.line[across]] : 0;
    FOR_LINE (e, work, k)
        if (clean_sum(work->entry[e].value, -factor * dense[work->entry[e].line[across]]) != 0)
            factor = 0;
    FOR_LINE (e, work, other)
        dense[work->entry[e].line[across]] = 0;
    run_work(work->run, 8 * (int64_t)work->length[k]);
    return factor;
}

void merge_parallel_lines(Workspace *work) {
    enum { ROUNDED_BITS = 16 };
    const Scope scope = scope_open(work->run);
    const Fingerprint *print = find_fingerprints(work);
    const uint64_t places = 2 * (uint64_t)work->lines_left + 1;
    Int *table = FILL_WITH_NONE(NEW(work->run, Int, (int64_t)places), places);
    Real *dense = NEW_ZEROED(work->run, Real, work->size);
    for (Int k = 0; k < work->size; k++) {
        if (work->length[k] < 2 || is_curved(work->model, k))
            continue;
        const Real cost = k < work->n ? work->cost[k] : 0;
        const double key = (double)(print[k].product[0] / print[k].product[1]),
                     price = (double)(cost / print[k].product[1]);
        uint64_t bits[2];
        memcpy(bits, (double[]){key, price + 0}, sizeof bits);
        const uint64_t hash =
            ((bits[0] >> ROUNDED_BITS) + 31 * (bits[1] >> ROUNDED_BITS)) * 0x9e3779b97f4a7c15U;
        Int *other = &table[(hash >> 20) % places];
        const bool promising =
            *other != NONE &&
            real_abs(print[*other].product[0] - (Real)key * print[*other].product[1]) <=
                SLIGHT_DISTANCE * real_abs(print[*other].product[0]);
        const Real factor = promising ? factor_between(work, k, *other, dense) : 0;
        if (factor != 0 && k >= work->n)
            move_bounds(work, k, *other, factor);
        else if (factor != 0 && clean_sum(cost, -factor * work->cost[*other]) == 0)
            merge_column(work, k, *other, -factor);
        else
            *other = k;
    }
    scope_close(work->run, scope);
}
