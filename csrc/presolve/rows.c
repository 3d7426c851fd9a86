#include "presolve/rows.h"

void presolve_row(Workspace *work, Int row) {
    if (work->length[row] == 1) {
        const Coefficient only = work->entry[live_entry(work->entry, &work->first[row], true)];
        move_bounds(work, row, only.line[0], only.value);
        return;
    }
    const Activity *activity = activity_of(work, row);
    const Real least = activity->unbounded[0] > 0 ? -UNLIMITED : activity->sum[0],
               most = activity->unbounded[1] > 0 ? UNLIMITED : activity->sum[1];
    const Bounds old = work->bounds[row];
    const bool lower_idle = clean_sum(old.lower, -least) <= 0 || !real_is_finite(old.lower),
               upper_idle = clean_sum(old.upper, -most) >= 0 || !real_is_finite(old.upper);
    if (work->length[row] == 0 || (lower_idle && upper_idle))
        drop_row(work, row, 0);
    else if (clean_sum(old.lower, -most) >= 0)
        drop_row(work, row, 1);
    else if (clean_sum(old.upper, -least) <= 0)
        drop_row(work, row, -1);
    else if ((lower_idle || upper_idle) && real_is_finite(old.upper - old.lower))
        set_bounds(work, row,
                   lower_idle ? (Bounds){-UNLIMITED, old.upper} : (Bounds){old.lower, UNLIMITED});
}
