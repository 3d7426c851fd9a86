#include "verify/parametric.h"

#include "linalg/rank/modular.h"
#include "model/certificates.h"
#include "verify/forgiveness.h"
#include "verify/rates.h"

typedef struct {
    Judgement *judgement;
    BasicSet *set;
    /* For each unit of t, an entry's bounds move out by `widening`, and the zero of its multiplier
     * moves by `tilt`. The solution then moves by `drift`. */
    Real t, *widening, *tilt;
    WideSolution drift;
    Rates column; /* of a move, as one entry's given number leaves its limit */
    bool literal; /* rates that rounded data explains count too */
    Real *ray;
    Int restarts;
} Path;

typedef struct {
    Int entry; /* NONE if there is none */
    Status side;
    Real step; /* of a blocker */
} Event;

typedef enum { STEP_MADE, STEP_FORGIVEN, STEP_PROVED, STEP_ENDLESS, STEP_FAILED } StepOutcome;

static void start_path(Path *path) {
    const BasicSet *set = path->set;
    for (Int k = 0; k < set->size; k++) {
        const Real amount = run_random(set->run);
        path->widening[k] = set->held[k] ? 0 : amount;
        path->tilt[k] = set->side[k] * amount;
    }
    solution_clear(set, &path->drift);
    path->t = UNLIMITED;
}

static bool find_drift(Path *path) {
    const BasicSet *set = path->set;
    solution_clear(set, &path->drift);
    for (Int k = 0; k < set->size; k++) {
        if (set->held[k])
            path->drift.value[k] = widen(set->side[k] * path->widening[k]);
        else
            path->drift.dual[k] = widen(path->tilt[k]);
    }
    return solve_accurately(path->set, NULL, &path->drift, 0);
}

/* The room that a unit of t adds. */
static Real room_gained(const Path *path, Int k, Status side) {
    const Wide rate = *unknown_of(path->set, &path->drift, k);
    const Real own = path->set->held[k] ? side * path->tilt[k] : path->widening[k];
    return (own - side * rate.high) - side * rate.low;
}

/* The violation that a falling t meets first. Sets t to where it does, unless that is behind. */
static Event find_breakpoint(Path *path, bool *behind) {
    Event event = {NONE, INACTIVE, 0};
    Real latest = -1;
    for (Int k = 0; k < path->set->size; k++) {
        if (!is_violated(path->judgement, k))
            continue;
        const Limit limit = path->judgement->limit[k];
        if (is_pinned(path->set, k)) { /* its line slopes, whatever t is */
            *behind = false;
            return (Event){k, limit.side, 0};
        }
        const Real gain = room_gained(path, k, limit.side);
        const Real t = gain > 0 ? -limit.room / gain : UNLIMITED;
        if (t > latest) {
            latest = t;
            event = (Event){k, limit.side, 0};
        }
    }
    *behind = !(latest < 2 * path->t);
    path->t = latest;
    return event;
}

/* A held entry leaves its bound; a free one gains the multiplier that would hold it there. */
static bool find_column(Path *path, Event driver) {
    path->column.trust = is_pinned(path->set, driver.entry) && !is_small(path->set->model)
                             ? LINE_TOLERANCE
                             : ENTRY_TOLERANCE;
    return find_rates_of_entry(&path->column, driver.entry, -driver.side);
}

static Real rate_in_column(const Path *path, Int k) {
    return path->literal ? literal_rate(&path->column, k) : rate_of(&path->column, k);
}

/* The ratio test at t, among the values if the driver is held, and else among the multipliers. */
static Event find_blocker(const Path *path, Event driver, Real t) {
    const Judgement *judgement = path->judgement;
    const BasicSet *set = path->set;
    const Model *model = set->model;
    const Int own = driver.entry;
    Event blocker = {NONE, INACTIVE, UNLIMITED};
    Real fastest = 0;
    if (set->held[own] && real_is_finite(model->upper[own] - model->lower[own])) {
        const Real widened = t > 0 ? 2 * t * path->widening[own] : 0;
        blocker =
            (Event){own, (Status)-driver.side, model->upper[own] - model->lower[own] + widened};
    }
    for (Int k = 0; k < set->size; k++) {
        const Real rate = set->held[k] != set->held[own] ? rate_in_column(path, k) : 0;
        const Status side = rate > 0 ? AT_UPPER : AT_LOWER;
        if (rate == 0 || side == -set->side[k]) /* a pinned entry blocks either way */
            continue;
        Real room = room_on_side(judgement, k, side);
        if (!real_is_finite(room))
            continue;
        room = real_abs(room) <= judgement->doubt[k] ? 0 : room;
        room = real_max(0, t > 0 ? room + t * room_gained(path, k, side) : room);
        const Real step = room / real_abs(rate);
        if (step < blocker.step || (step == blocker.step && real_abs(rate) > fastest)) {
            blocker = (Event){k, side, step};
            fastest = real_abs(rate);
        }
    }
    return blocker;
}

static void change_side(const Path *path, Event event, bool holds) {
    path->set->side[event.entry] = holds ? event.side : INACTIVE;
    path->judgement->shift[event.entry].excused = 0;
}

static bool make_pivot(const Path *path, Event driver, Event blocker) {
    BasicSet *set = path->set;
    const bool was_held = set->held[driver.entry];
    run_step(set->run);
    change_side(path, driver, !was_held);
    if (blocker.entry != NONE)
        change_side(path, blocker, was_held);
    return blocker.entry == driver.entry ||
           (basic_set_pivot(set, driver.entry, blocker.entry) && refinement_contracts(set)) ||
           basic_set_factorize_doubled(set);
}

/* The column as a conflict or a descent. With `endless`, rates are left out where its bounds rule
 * them out; and only there, since the others may have to cancel. */
static const Real *column_as_ray(const Path *path, Event driver, bool endless) {
    const BasicSet *set = path->set;
    const bool conflict = !set->held[driver.entry];
    for (Int k = 0; k < set->size; k++) {
        const Real rate = set->held[k] == conflict ? literal_rate(&path->column, k) : 0;
        const Status side = (rate > 0) == conflict ? AT_LOWER : AT_UPPER;
        const bool allowed = conflict ? side == set->side[k] || is_fixed(set->model, k)
                                      : !real_is_finite(active_bound(set->model, k, side));
        path->ray[k] = allowed || !endless ? rate : 0;
    }
    path->ray[driver.entry] = -driver.side;
    return path->ray;
}

/* The rate at which the driver's own unknown returns to its limit. */
static Real curvature_of(const Path *path, Event driver, bool literal) {
    const Real rate = (literal ? literal_rate : rate_of)(&path->column, driver.entry);
    return is_quadratic(path->set->model) ? -driver.side * rate : 0;
}

/* A curvature that rounding could explain still turns a slight slope round before a distant
 * blocker. Then either that slope is rounding too, or neither is. */
static bool overshoots(const Path *path, Event driver, Event blocker) {
    const Int k = driver.entry;
    return path->set->held[k] && blocker.entry != NONE && is_violated(path->judgement, k) &&
           curvature_of(path, driver, true) * blocker.step > -path->judgement->limit[k].room;
}

static StepOutcome pivot_on(Path *path, Event driver, Real t) {
    const Event none = {NONE, INACTIVE, 0};
    const bool curved = curvature_of(path, driver, path->literal) > 0;
    Event blocker = curved ? none : find_blocker(path, driver, t);
    if (!curved && blocker.entry == NONE)
        return STEP_ENDLESS;
    if (overshoots(path, driver, blocker)) {
        if (forgive_ray(path->judgement, driver.entry, column_as_ray(path, driver, false)))
            return STEP_FORGIVEN;
        blocker = none;
    }
    return make_pivot(path, driver, blocker) ? STEP_MADE : STEP_FAILED;
}

/* A rate may cancel beyond doubled precision and still not be zero. A ray says that its rows, or
 * its variables, cancel wherever it has no rate. Where no rounded data has a part, that must be
 * exact. */
static bool cannot_cancel(const Path *path, bool conflict) {
    const BasicSet *set = path->set;
    const Model *model = set->model;
    const Int n = model->n, first = conflict ? n : 0, end = conflict ? set->size : n;
    if (dense_largest(path->column.effect, set->size) > 0)
        return false;
    Int *place = NEW(set->run, Int, set->size), width = 0, count = 0;
    for (Int k = 0; k < set->size; k++) {
        const bool cancels =
            k >= first && k < end ? !conflict && is_curved(model, k) : path->ray[k] == 0;
        place[k] = cancels ? width++ : NONE;
        count += k >= first && k < end && path->ray[k] != 0;
    }
    Sparse lines = sparse_create(set->run, count, width, model_size(model));
    for (Int k = first, line = 0; k < end; k++) {
        if (path->ray[k] == 0)
            continue;
        lines.start[line + 1] = lines.start[line];
        if (conflict) {
            sparse_extend_line(&lines, line, &model->rows, k - n, place, 1);
        } else {
            sparse_extend_line(&lines, line, &model->hessian, k, place, 1);
            sparse_extend_line(&lines, line, &model->columns, k, place + n, 1);
        }
        line++;
    }
    return is_surely_independent(set->run, &lines);
}

/* For a step that is endless. If the ray holds as a proof, the verdict gets it in our units. */
static StepOutcome follow_ray(const Path *path, Event driver) {
    Judgement *judgement = path->judgement;
    if (forgive_ray(judgement, driver.entry, column_as_ray(path, driver, true)))
        return STEP_FORGIVEN;
    const Scope scope = scope_open(judgement->run);
    Verdict *verdict = judgement->verdict;
    Certificate certificate = {
        .run = judgement->run, .model = judgement->model, .ray = verdict->ray};
    const int status = path->set->held[driver.entry] ? CRO_UNBOUNDED : CRO_INFEASIBLE;
    const Point point = rounded_solution(judgement);
    const bool proves = check_ray(&certificate, status, &point, path->ray) &&
                        !cannot_cancel(path, status == CRO_INFEASIBLE);
    verdict->status = proves ? status : CRO_INACCURATE;
    verdict->reducible = certificate.reducible;
    scope_close(judgement->run, scope);
    return proves ? STEP_PROVED : STEP_ENDLESS;
}

bool pins_are_on_lines(Judgement *judgement) {
    const BasicSet *set = &judgement->set;
    const Model *model = set->model;
    Int first = 0;
    while (first < set->size && !is_pinned(set, first))
        first++;
    if (first == set->size)
        return true;
    const Scope scope = scope_open(set->run);
    Rates line = rates_create(judgement->normalised, &judgement->set);
    line.trust = is_small(model) ? ENTRY_TOLERANCE : LINE_TOLERANCE;
    for (Int k = first; k < set->size; k++)
        line.solution.value[k] = widen(is_pinned(set, k) ? run_random_signed(set->run) : 0);
    bool on_lines = find_rates(&line, NULL);
    Real explained = 0, effect = 0;
    for (Int k = 0; on_lines && k < set->size; k++) {
        if ((!set->held[k] && nearer_side(model, k, 0) == INACTIVE) || literal_rate(&line, k) == 0)
            continue;
        on_lines = rate_of(&line, k) == 0;
        explained += real_abs(literal_rate(&line, k));
        effect += line.effect[k];
    }
    if (on_lines && explained > 0)
        judgement->adjusted = real_max(judgement->adjusted, explained / effect);
    scope_close(set->run, scope);
    return on_lines;
}

/* What stays pinned lies on a line, and does so in every other basic set. */
static bool release_pins(Path *path) {
    Judgement *judgement = path->judgement;
    if (pins_are_on_lines(judgement))
        return true;
    for (Int k = 0; k < path->set->size; k++) {
        StepOutcome outcome = STEP_ENDLESS;
        for (int way = 0; way < 2 && outcome == STEP_ENDLESS && is_pinned(path->set, k); way++) {
            const Event driver = {k, (Status)((1 - 2 * way) * judgement->limit[k].side), 0};
            outcome = find_column(path, driver) ? pivot_on(path, driver, 0) : STEP_FAILED;
        }
        if (outcome == STEP_FAILED || (outcome != STEP_ENDLESS && solve_afresh(judgement) == NONE))
            return false;
    }
    return true;
}

/* Rates that count as zero put the path off by their size, which violations of that size cannot
 * bear. So if it keeps being lost, more of the data's last digits are doubted. */
static void restart_path(Path *path) {
    enum { RESTARTS_AT_EACH_TRUST = 8 };
    if (++path->restarts % RESTARTS_AT_EACH_TRUST == 0) {
        path->judgement->with_vectors = true;
        doubt_more_digits(path->judgement);
    }
    start_path(path);
}

/* A ray that is neither forgiven nor a proof shows that the rates left out of it were real. */
static StepOutcome take_careful_step(Path *path, Event driver) {
    path->literal = false;
    if (!find_column(path, driver))
        return STEP_FAILED;
    StepOutcome outcome = pivot_on(path, driver, path->t);
    if (outcome == STEP_ENDLESS)
        outcome = follow_ray(path, driver);
    path->literal = true;
    return outcome == STEP_ENDLESS ? pivot_on(path, driver, path->t) : outcome;
}

static bool suspect_proves(Path *path, Int suspect) {
    if (suspect == NONE || !is_violated(path->judgement, suspect))
        return false;
    const Event driver = {suspect, path->judgement->limit[suspect].side, 0};
    if (!find_column(path, driver))
        return false;
    const Event blocker = find_blocker(path, driver, 0);
    return blocker.entry == NONE && !(curvature_of(path, driver, false) > 0) &&
           follow_ray(path, driver) == STEP_PROVED;
}

/* The constraint with the largest rate in the last column is the nearest to the entry's own. */
static int give_up(const Path *path, Int entry, Doubt doubt) {
    Trouble *trouble = &path->judgement->verdict->trouble;
    *trouble = (Trouble){doubt, entry == NONE ? trouble->entry : entry, NONE, 0};
    Real largest = 0;
    for (Int k = 0; k < path->set->size; k++) {
        const Real rate = real_abs(unknown_of(path->set, &path->column.solution, k)->high);
        if (k != trouble->entry && rate > largest) {
            largest = rate;
            trouble->other = k;
        }
    }
    return CRO_INACCURATE;
}

int pivot_to_verdict(Judgement *judgement, Int suspect) {
    Run *run = judgement->run;
    Path path = {.judgement = judgement, .set = &judgement->set};
    path.column = rates_create(judgement->normalised, path.set);
    path.ray = NEW(run, Real, path.set->size);
    path.widening = NEW(run, Real, path.set->size);
    path.tilt = NEW(run, Real, path.set->size);
    path.drift = solution_create(path.set);
    if (suspect_proves(&path, suspect))
        return judgement->verdict->status;
    if (judgement->trust == 0)
        doubt_more_digits(judgement);
    if (!release_pins(&path))
        return give_up(&path, NONE, DOUBT_CONDITION);
    start_path(&path);
    for (;;) {
        const Int violations = solve_afresh(judgement);
        if (violations <= 0)
            return violations == 0 ? CRO_SUCCESS : give_up(&path, NONE, DOUBT_CONDITION);
        bool behind;
        Event driver = find_breakpoint(&path, &behind);
        if (behind) {
            restart_path(&path);
            driver = find_breakpoint(&path, &behind);
        }
        note_trouble(judgement, driver.entry, DOUBT_BUDGET);
        const StepOutcome outcome = take_careful_step(&path, driver);
        if (outcome == STEP_PROVED)
            return judgement->verdict->status;
        if (outcome == STEP_FORGIVEN) {
            judgement->with_vectors = true;
            restart_path(&path);
        } else if (outcome != STEP_MADE || !find_drift(&path)) {
            return give_up(&path, driver.entry,
                           outcome == STEP_ENDLESS ? DOUBT_RAY : DOUBT_CONDITION);
        }
    }
}
