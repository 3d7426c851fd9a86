#include "api/galahad/already_basic.h"

#include "linalg/rank/independence.h"

VECTORISED static bool signs_are_right(const ipc_ *status, const rpc_ *dual, const rpc_ *lower,
                                       const rpc_ *upper, Int count) {
    int wrong = 0;
    for (Int k = 0; k < count; k++)
        wrong |= ((Real)status[k] * dual[k] > 0) & (lower[k] != upper[k]);
    return !wrong;
}

/* Returns how many are active. Like the general case, it leaves them no negative zero. */
static Int mark_basic(ipc_ *status, rpc_ *dual, Int count) {
    Int active = 0;
    for (Int k = 0; k < count; k++) {
        if (status[k] != 0) {
            status[k] = (ipc_)side_of(status[k]);
            dual[k] += 0;
            active++;
        }
    }
    return active;
}

bool accept_if_basic(Run *run, const Arguments *arguments, const Sparse *rows) {
    const Int n = arguments->n, m = arguments->m;
    run_enter(run, PHASE_BASIS);
    if (signs_are_right(arguments->x_stat, arguments->z, arguments->x_l, arguments->x_u, n) &&
        signs_are_right(arguments->c_stat, arguments->y, arguments->c_l, arguments->c_u, m) &&
        prove_rows_independent(run, rows, arguments->c_stat, arguments->x_stat)) {
        run->lu.rank = mark_basic(arguments->x_stat, arguments->z, n) +
                       mark_basic(arguments->c_stat, arguments->y, m);
        return true;
    }
    run_enter(run, PHASE_SETUP);
    return false;
}
