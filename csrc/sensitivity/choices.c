#include "sensitivity/choices.h"

#include "sensitivity/faces.h"

/* Only an independent constraint without a multiplier lets x move, and only a dependent one the
 * multipliers. */
static bool may_leave(const Kept *kept, Choice choice, Int k) {
    const Point *vertex = &kept->point;
    return choice == OF_SOLUTIONS
               ? is_held(vertex, k) && vertex->dual[k] == 0 && !is_fixed(&kept->model, k)
               : vertex->status[k] != INACTIVE && !is_independent(vertex->status[k]);
}

static bool is_plainly_unique(const Kept *kept, Choice choice) {
    for (Int k = 0; k < kept->model.n + kept->model.m; k++)
        if (may_leave(kept, choice, k))
            return false;
    return true;
}

static Face face_of(const Kept *kept, Choice choice) {
    return choice == OF_SOLUTIONS ? face_of_solutions(kept, 0) : face_of_multipliers(kept);
}

static Real *numbers_at(Run *run, const Face *face, const Point *point) {
    Real *numbers = NEW(run, Real, face->count);
    for (Int k = 0; k < face->count; k++)
        numbers[k] = number_at(face, point, k);
    return numbers;
}

/* Any other point will do, and a search in a bounded set is far quicker than one that ends on a
 * ray. So the numbers that may leave get bounds, at a distance that is typical of all the numbers.
 */
static void enclose_face(const Kept *kept, Choice choice, const Face *face, const Real *unit) {
    MeanSize mean = {0};
    for (Int k = 0; k < face->count; k++)
        include_in_mean(&mean, face->own[k] / unit[k]);
    for (Int k = 0; k < face->count; k++) {
        if (!may_leave(kept, choice, k))
            continue;
        const Real own = face->own[k], origin = face->relative ? own : 0;
        const Real reach = real_max(real_abs(own), power_of_two(mean_log(mean)) * unit[k]);
        if (!real_is_finite(face->lower[k]))
            face->model.lower[k] = (face->lower[k] = own - reach) - origin;
        if (!real_is_finite(face->upper[k]))
            face->model.upper[k] = (face->upper[k] = own + reach) - origin;
    }
}

/* The numbers that may leave determine all the others. Those with a bound can go only one way, so
 * the set is a point if their sum can not. Those without get random weights, and both signs. */
const Real *find_another(const Kept *kept, Choice choice) {
    Run *run = kept->run;
    if (is_plainly_unique(kept, choice))
        return NULL;
    const Face face = face_of(kept, choice);
    const Model *model = &face.model;
    Real *unit = NEW(run, Real, model->n + model->m),
         *weight = NEW_ZEROED(run, Real, model->n + model->m);
    bool both_ways = false;
    balance_units(run, model, unit);
    for (Int k = 0; k < face.count; k++) {
        if (may_leave(kept, choice, k)) {
            const Status side = nearer_side(model, k, face.relative ? 0 : face.own[k]);
            weight[k] = (side == AT_UPPER ? 1 : -1) * run_random(run) / unit[k];
            both_ways |= side == INACTIVE;
        }
    }
    enclose_face(kept, choice, &face, unit);
    for (int sign = 1; sign >= (both_ways ? -1 : 1); sign -= 2) {
        for (Int j = 0; j < model->n; j++)
            model->cost[j] = sign * (weight[j] + line_dot(&model->columns, j, weight + model->n));
        const Verdict verdict = solve_face(kept, &face);
        Real *numbers = numbers_at(run, &face, &verdict.point);
        if (verdict.status == CRO_UNBOUNDED)
            run_fail(run, CRO_INACCURATE,
                     "the set of solutions hangs on the last digits of the data");
        for (Int k = 0; k < face.count; k++)
            if (weight[k] != 0 && numbers[k] != face.own[k])
                return numbers;
    }
    return NULL;
}

const Real *find_least_norm(const Kept *kept, Choice choice) {
    if (is_plainly_unique(kept, choice))
        return choice == OF_SOLUTIONS ? kept->point.value : kept->point.dual;
    const Face face = face_of(kept, choice);
    const Model *model = &face.model;
    for (Int j = 0; j < model->n; j++) {
        model->hessian.start[j + 1] = j + 1;
        model->hessian.index[j] = j;
        model->hessian.value[j] = 1;
        model->cost[j] = face.relative ? face.own[j] : 0;
    }
    const Verdict verdict = solve_face(kept, &face);
    return numbers_at(kept->run, &face, &verdict.point);
}
