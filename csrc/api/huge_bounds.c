#include "api/huge_bounds.h"

Real written_bound(const Arguments *arguments, Int k, Status side) {
    const Int n = arguments->n;
    return k < n ? (side < 0 ? arguments->x_l : arguments->x_u)[k]
                 : (side < 0 ? arguments->c_l : arguments->c_u)[k - n];
}

void note_crossed_bounds(const Arguments *arguments, const Point *vertex, Accuracy *accuracy) {
    for (Int k = 0; k < arguments->n + arguments->m; k++) {
        const Real value = vertex->value[k];
        if (real_abs(value) < arguments->infinity)
            continue;
        const Real beyond =
            value / written_bound(arguments, k, value < 0 ? AT_LOWER : AT_UPPER) - 1;
        note_adjustment(&accuracy->adjusted, (Adjustment){beyond, CRO_ADJUSTED_INFINITY, k, NONE});
    }
}

Int find_bound_across(const Arguments *arguments, const Real *descent) {
    for (Int k = 0; k < arguments->n + arguments->m; k++) {
        const Real bound = written_bound(arguments, k, descent[k] < 0 ? AT_LOWER : AT_UPPER);
        if (descent[k] != 0 && real_is_finite(bound) && real_abs(bound) >= arguments->infinity)
            return k;
    }
    return NONE;
}
