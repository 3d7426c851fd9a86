#include "first_order/hybrid_gradient.h"

#include "first_order/tuning.h"

/* The arrays hold x and then y, so they are indexed like the model's entries. */
typedef struct {
    Run *run;
    const Model *model;
    Real *current, *anchor;
    Real *stepped;   /* the plain step from `current`; kept only where `measures` */
    Real *reflected; /* 2x+ - x */
    Real *step;      /* the diagonals of T and S */
    Real *line_sum;
    Real pull; /* the share of the anchor in the next iterate */
    bool measures;
    Int *part_start, column_parts, row_parts;
} Stepper;

static inline Real short_dot(const Sparse *matrix, Int line, const Real *dense) {
    Real sum = 0;
    FOR_ENTRIES (e, matrix, line)
        sum += matrix->value[e] * dense[matrix->index[e]];
    return sum;
}

static void step_columns(const void *context, Part part) {
    const Stepper own = *(const Stepper *)context;
    const Model model = *own.model;
    const Real *y = own.current + model.n;
    for (Int j = own.part_start[part.number]; j < own.part_start[part.number + 1]; j++) {
        const Real x = own.current[j], gradient = model.cost[j] - short_dot(&model.columns, j, y);
        const Real next = real_clamp(x - own.step[j] * gradient, model.lower[j], model.upper[j]);
        const Real reflected = own.reflected[j] = 2 * next - x;
        own.current[j] = reflected + own.pull * (own.anchor[j] - reflected);
        if (own.measures)
            own.stepped[j] = next;
    }
}

static void step_rows(const void *context, Part part) {
    const Stepper own = *(const Stepper *)context;
    const Model model = *own.model;
    const Int *start = own.part_start + own.column_parts;
    for (Int k = start[part.number]; k < start[part.number + 1]; k++) {
        const Real y = own.current[k], c = line_dot(&model.rows, k - model.n, own.reflected);
        const Real pressed = own.step[k] * c - y;
        const Real next =
            real_clamp(pressed, own.step[k] * model.lower[k], own.step[k] * model.upper[k]) -
            pressed;
        const Real reflected = 2 * next - y;
        own.current[k] = reflected + own.pull * (own.anchor[k] - reflected);
        if (own.measures)
            own.stepped[k] = next;
    }
}

static void take_one_step(Stepper *stepper, int64_t since_restart, bool measures) {
    const Model *model = stepper->model;
    const int64_t entries = sparse_entries(&model->rows);
    stepper->pull = 1 / (Real)(since_restart + 2);
    stepper->measures = measures;
    run_in_parallel(stepper->run, step_columns, stepper, stepper->column_parts,
                    entries + WORK_OF_LINE * (int64_t)model->n);
    run_in_parallel(stepper->run, step_rows, stepper, stepper->row_parts,
                    entries + WORK_OF_LINE * (int64_t)model->m);
    run_step(stepper->run);
}

/* Cuts the lines into parts of equal work, whose starts follow `start[0]`. Returns their number. */
static Int cut_into_parts(const Sparse *matrix, Int *start) {
    Int parts = 0;
    int64_t work = 0;
    for (Int line = 0; line < matrix->lines; line++) {
        work += WORK_OF_LINE + line_length(matrix, line);
        if (work >= WORK_OF_GRADIENT_PART || line == matrix->lines - 1) {
            start[++parts] = start[0] + line + 1;
            work = 0;
        }
    }
    return parts;
}

static Stepper stepper_create(Run *run, const Model *model, const Point *point) {
    const Int n = model->n, size = n + model->m;
    Stepper stepper = {.run = run, .model = model, .current = NEW(run, Real, size)};
    stepper.anchor = NEW(run, Real, size);
    stepper.stepped = NEW(run, Real, size);
    stepper.reflected = NEW(run, Real, n);
    stepper.step = NEW(run, Real, size);
    stepper.line_sum = NEW(run, Real, size);
    for (Int k = 0; k < size; k++) {
        const Sparse *lines = k < n ? &model->columns : &model->rows;
        Real sum = 0;
        FOR_ENTRIES (e, lines, k < n ? k : k - n)
            sum += real_abs(lines->value[e]);
        stepper.line_sum[k] = sum > 0 ? sum : 1;
        stepper.stepped[k] =
            k < n ? real_clamp(point->value[k], model->lower[k], model->upper[k]) : point->dual[k];
    }
    stepper.part_start =
        NEW_ZEROED(run, Int, 3 + model_size(model) * 2 * WORK_OF_LINE / WORK_OF_GRADIENT_PART);
    stepper.column_parts = cut_into_parts(&model->columns, stepper.part_start);
    stepper.row_parts = cut_into_parts(&model->rows, stepper.part_start + stepper.column_parts);
    return stepper;
}

/* Of x and of y, in the norms that the step sizes have for a weight of 1. */
typedef struct {
    Real x, y;
} Lengths;

/* `from` may be NULL for zero. */
static Lengths distance_between(const Stepper *stepper, const Real *from, const Real *to) {
    const Int n = stepper->model->n;
    Real squares[2] = {0, 0};
    for (Int k = 0; k < n + stepper->model->m; k++) {
        const Real change = to[k] - (from ? from[k] : 0);
        squares[k >= n] += stepper->line_sum[k] * change * change;
    }
    return (Lengths){real_sqrt(squares[0]), real_sqrt(squares[1])};
}

/* The length of the last plain step, which is zero only at a solution. The iterate that it began
 * from is recovered from the one that it led to. */
static Real fixed_point_error(const Stepper *stepper, Real weight) {
    const Model *model = stepper->model;
    const Int n = model->n;
    Real *move = stepper->reflected, square = 0;
    for (Int j = 0; j < n; j++) {
        move[j] -= stepper->stepped[j];
        square += weight * stepper->line_sum[j] * move[j] * move[j];
    }
    for (Int k = n; k < n + model->m; k++) {
        const Real reflected =
            (stepper->current[k] - stepper->pull * stepper->anchor[k]) / (1 - stepper->pull);
        const Real dy = reflected - stepper->stepped[k];
        square += dy * (stepper->line_sum[k] * dy / weight +
                        2 * STEP_SHARE * line_dot(&model->rows, k - n, move));
    }
    run_work(stepper->run, model_size(model));
    return real_sqrt(real_max(square, 0));
}

/* Steps from the anchor until a restart is due: the error has fallen far, or has fallen and begins
 * to rise, or these steps are a fair share of all so far. Returns the last error. */
static Real step_until_restart(Stepper *stepper, Real weight, int64_t *all_steps) {
    take_one_step(stepper, 0, true);
    const Real first = fixed_point_error(stepper, weight);
    Real last = UNLIMITED;
    for (int64_t steps = 1;; steps++) {
        const bool measures = (steps + 1) % STEPS_BETWEEN_LOOKS == 0;
        take_one_step(stepper, steps, measures);
        if (!measures)
            continue;
        *all_steps += STEPS_BETWEEN_LOOKS;
        const Real error = fixed_point_error(stepper, weight);
        if (!(error > SUFFICIENT_FALL * first) ||
            (error <= NECESSARY_FALL * first && error > last) ||
            (double)steps >= LONGEST_SHARE * (double)*all_steps)
            return error;
        last = error;
    }
}

static void restart(Stepper *stepper, Real weight) {
    const Int n = stepper->model->n;
    for (Int k = 0; k < n + stepper->model->m; k++) {
        stepper->anchor[k] = stepper->current[k] = stepper->stepped[k];
        stepper->step[k] = STEP_SHARE * (k < n ? 1 / weight : weight) / stepper->line_sum[k];
    }
}

static Int count_changes(const Stepper *stepper) {
    const Model *model = stepper->model;
    const Real *old = stepper->anchor, *now = stepper->stepped;
    Int changes = 0;
    for (Int j = 0; j < model->n; j++)
        changes += (old[j] == model->lower[j]) != (now[j] == model->lower[j]) ||
                   (old[j] == model->upper[j]) != (now[j] == model->upper[j]);
    for (Int k = model->n; k < model->n + model->m; k++)
        changes += (old[k] == 0) != (now[k] == 0) && !is_fixed(model, k);
    return changes;
}

static bool is_usable(Lengths lengths) {
    return lengths.x > 0 && lengths.y > 0 && real_is_finite(lengths.y / lengths.x);
}

/* The ratio of the sizes of y and x. Unlike the weight itself, a multiple of this suits any part of
 * the problem. */
static Real natural_weight(const Stepper *stepper) {
    const Lengths size = distance_between(stepper, NULL, stepper->stepped);
    return is_usable(size) ? size.y / size.x : 1;
}

void take_first_order_steps(Run *run, const Model *model, Point *point, Pace *pace, int64_t work) {
    const Scope scope = scope_open(run);
    const int64_t until = run->work + work;
    Stepper stepper = stepper_create(run, model, point);
    Real weight = (pace->weight > 0 ? pace->weight : 1) * natural_weight(&stepper);
    run_enter(run, PHASE_INTERIOR);
    route_add_step(&run->route, "first-order steps");
    do {
        restart(&stepper, weight);
        const Real error = step_until_restart(&stepper, weight, &pace->steps);
        const Lengths size = distance_between(&stepper, NULL, stepper.stepped);
        const Lengths moved = distance_between(&stepper, stepper.anchor, stepper.stepped);
        const Real length = real_sqrt(weight * size.x * size.x + size.y * size.y / weight);
        if (!real_is_finite(error + length)) {
            COPY(stepper.stepped, stepper.anchor, model->n + model->m);
            pace->changes = 0;
            break;
        }
        pace->error = length > 0 ? error / length : 0;
        pace->changes = count_changes(&stepper);
        run->remaining = (double)pace->error;
        /* The best weight makes the two distances to a solution equal. */
        if (is_usable(moved))
            weight = real_sqrt(weight * moved.y / moved.x);
    } while (run->work < until && (pace->changes > 0 || pace->error > IDENTIFIABLE_ERROR));
    pace->weight = weight / natural_weight(&stepper);
    COPY(point->value, stepper.stepped, model->n);
    COPY(point->dual + model->n, stepper.stepped + model->n, model->m);
    scope_close(run, scope);
}
