#include "crossover/mend/careful_pivots.h"

#include "linalg/rank/modular.h"
#include "model/certificates.h"
#include "verify/rates.h"

typedef struct {
    Verifier *verifier;
    Signs *signs;
    BasicSet *set;
    Verdict *verdict;
    /* For each unit of t, an entry's bounds move out by `widening`, and the zero of its multiplier
     * moves by `tilt`. The solution then moves by `drift`. */
    Real t, *widening, *tilt;
    WideSolution drift;
    Rates column; /* of a move, as one entry's given number leaves its limit */
    bool literal; /* rates that rounded data explains count too */
    Real *ray;
} Path;

typedef struct {
    Int entry; /* NONE if there is none */
    Status side;
    Real step; /* of a blocker */
} Event;

typedef enum { STEP_MADE, STEP_FORGIVEN, STEP_PROVED, STEP_ENDLESS, STEP_FAILED } StepOutcome;

/* The shifts outlast the path, so they come before its scope. */
static Path path_create(Verifier *verifier, Verdict *verdict, Scope *scope) {
    Signs *signs = &verifier->signs;
    BasicSet *set = &signs->set;
    Run *run = set->run;
    route_add_step(&run->route, "careful pivots");
    if (!signs->shift)
        signs->shift = NEW_ZEROED(run, Shift, set->size);
    *scope = scope_open(run);
    Path path = {verifier, signs, set, verdict, .column = rates_create(set)};
    path.ray = NEW(run, Real, set->size);
    path.widening = NEW(run, Real, set->size);
    path.tilt = NEW(run, Real, set->size);
    path.drift = solution_create(set);
    return path;
}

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
    return solve_accurately(path->set, NULL, &path->drift, SOLVED_FULLY) != NOT_SOLVED;
}

/* The slack that a unit of t adds. */
static Real slack_gained(const Path *path, Int k, Status side) {
    const Wide rate = *unknown_of(path->set, &path->drift, k);
    const Real own = path->set->held[k] ? side * path->tilt[k] : path->widening[k];
    return (own - side * rate.high) - side * rate.low;
}

/* The violation that a falling t meets first. Sets t to where it does, unless that is behind. */
static Event find_breakpoint(Path *path, bool *behind) {
    Event event = {NONE, INACTIVE, 0};
    Real latest = -1;
    for (Int k = 0; k < path->set->size; k++) {
        if (!is_violated(path->signs, k))
            continue;
        const Status side = path->signs->side[k];
        if (is_pinned(path->set, k)) { /* its line slopes, whatever t is */
            *behind = false;
            return (Event){k, side, 0};
        }
        const Real gain = slack_gained(path, k, side);
        const Real t = gain > 0 ? -path->signs->slack[k] / gain : UNLIMITED;
        if (t > latest) {
            latest = t;
            event = (Event){k, side, 0};
        }
    }
    *behind = !(latest < 2 * path->t);
    path->t = latest;
    return event;
}

/* A held entry leaves its bound; a free one gains the multiplier that would hold it there. */
static bool find_column(Path *path, Event driver) {
    path->column.of_line = is_pinned(path->set, driver.entry);
    return find_rates_of_entry(&path->column, driver.entry, -driver.side);
}

static Real rate_in_column(const Path *path, Int k) {
    return path->literal ? literal_rate(&path->column, k) : rate_of(&path->column, k);
}

/* The ratio test at t, among the values if the driver is held, and else among the multipliers. */
static Event find_blocker(const Path *path, Event driver, Real t) {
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
        Real slack = slack_on_side(path->signs, k, side);
        if (!real_is_finite(slack))
            continue;
        slack = real_abs(slack) <= path->signs->uncertainty[k] ? 0 : slack;
        slack = real_max(0, t > 0 ? slack + t * slack_gained(path, k, side) : slack);
        const Real step = slack / real_abs(rate);
        if (step < blocker.step || (step == blocker.step && real_abs(rate) > fastest)) {
            blocker = (Event){k, side, step};
            fastest = real_abs(rate);
        }
    }
    return blocker;
}

static void change_side(const Path *path, Event event, bool holds) {
    path->set->side[event.entry] = holds ? event.side : INACTIVE;
    path->signs->shift[event.entry].excused = 0;
    path->verifier->on_ray[event.entry] = false;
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
    return path->set->held[k] && blocker.entry != NONE && is_violated(path->signs, k) &&
           curvature_of(path, driver, true) * blocker.step > -path->signs->slack[k];
}

/* A held equality that has given way lies on the side that did. */
static bool forgive(const Path *path, Event driver, const Real *weight) {
    const Signs *signs = path->signs;
    const BasicSet *set = path->set;
    Run *run = set->run;
    const Scope scope = scope_open(run);
    const Point point = known_point(signs);
    const Scales scales = scales_create(run, &set->whole, &point);
    const Ray ray = {!set->held[driver.entry], weight, driver.entry, -signs->slack[driver.entry]};
    const bool forgiven = forgive_ray(run, &scales, ray, path->verifier->settings->tolerance,
                                      signs->shift, &path->verifier->for_rays);
    for (Int k = 0; forgiven && ray.conflict && k < set->size; k++)
        if (set->held[k] && weight[k] != 0 && !stays_fixed(signs, k))
            set->side[k] = weight[k] > 0 ? AT_LOWER : AT_UPPER;
    scope_close(run, scope);
    return forgiven;
}

static StepOutcome pivot_on(Path *path, Event driver, Real t) {
    const Event none = {NONE, INACTIVE, 0};
    const bool curved = curvature_of(path, driver, path->literal) > 0;
    Event blocker = curved ? none : find_blocker(path, driver, t);
    if (!curved && blocker.entry == NONE)
        return STEP_ENDLESS;
    if (overshoots(path, driver, blocker)) {
        if (forgive(path, driver, column_as_ray(path, driver, false)))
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
    if (dense_largest(path->column.explained, set->size) > 0)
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
    if (forgive(path, driver, column_as_ray(path, driver, true)))
        return STEP_FORGIVEN;
    Run *run = path->set->run;
    const Scope scope = scope_open(run);
    Verdict *verdict = path->verdict;
    Certificate certificate = {.run = run, .model = path->set->model, .ray = verdict->ray};
    const int status = path->set->held[driver.entry] ? CRO_UNBOUNDED : CRO_INFEASIBLE;
    const Point point = known_point(path->signs);
    const bool proves = check_ray(&certificate, status, &point, path->ray) &&
                        !cannot_cancel(path, status == CRO_INFEASIBLE);
    verdict->status = proves ? status : CRO_INACCURATE;
    verdict->reducible = certificate.reducible;
    scope_close(run, scope);
    return proves ? STEP_PROVED : STEP_ENDLESS;
}

/* The constraint with the largest rate in the last column is the nearest to the entry's own. */
static CarefulOutcome give_up(const Path *path, Int entry, TroubleKind kind) {
    Trouble *trouble = &path->verdict->trouble;
    *trouble = (Trouble){kind, entry == NONE ? trouble->entry : entry, NONE, 0};
    Real largest = 0;
    for (Int k = 0; k < path->set->size; k++) {
        const Real rate = real_abs(unknown_of(path->set, &path->column.solution, k)->high);
        if (k != trouble->entry && rate > largest) {
            largest = rate;
            trouble->other = k;
        }
    }
    return CAREFUL_STUCK;
}

CarefulOutcome follow_suspected_ray(Verifier *verifier, Int suspect, Verdict *verdict) {
    Scope scope;
    Path path = path_create(verifier, verdict, &scope);
    const Event driver = {suspect, path.signs->side[suspect], 0};
    const bool endless = find_column(&path, driver) &&
                         find_blocker(&path, driver, 0).entry == NONE &&
                         !(curvature_of(&path, driver, false) > 0);
    const bool proved = endless && follow_ray(&path, driver) == STEP_PROVED;
    scope_close(path.set->run, scope);
    return proved ? CAREFUL_PROVED : CAREFUL_CHANGED;
}

/* Tries both ways. Returns false if the set can no longer be solved. */
static bool release_pin(Path *path, Int k) {
    StepOutcome outcome = STEP_ENDLESS;
    for (int way = 0; way < 2 && outcome == STEP_ENDLESS; way++) {
        const Event driver = {k, (Status)((1 - 2 * way) * path->signs->side[k]), 0};
        outcome = find_column(path, driver) ? pivot_on(path, driver, 0) : STEP_FAILED;
    }
    return outcome == STEP_ENDLESS ||
           (outcome != STEP_FAILED && verify_signs_afresh(path->verifier) != NONE);
}

/* What stays pinned lies on a line, and does so in every other basic set. */
CarefulOutcome release_pins(Verifier *verifier, Verdict *verdict) {
    Scope scope;
    Path path = path_create(verifier, verdict, &scope);
    CarefulOutcome outcome = CAREFUL_CHANGED;
    for (Int k = 0; k < path.set->size && outcome == CAREFUL_CHANGED; k++)
        if (is_pinned(path.set, k) && !release_pin(&path, k))
            outcome = give_up(&path, k, TROUBLE_CONDITION);
    scope_close(path.set->run, scope);
    return outcome;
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

/* Rates that count as zero put the path off by their size. If a breakpoint then lies behind, a new
 * path starts from there. */
static CarefulOutcome follow_path(Path *path) {
    start_path(path);
    for (;;) {
        bool behind;
        Event driver = find_breakpoint(path, &behind);
        if (behind) {
            start_path(path);
            driver = find_breakpoint(path, &behind);
        }
        path->verdict->trouble = (Trouble){TROUBLE_BUDGET, driver.entry, NONE, 0};
        const StepOutcome outcome = take_careful_step(path, driver);
        if (outcome == STEP_PROVED || outcome == STEP_FORGIVEN)
            return outcome == STEP_PROVED ? CAREFUL_PROVED : CAREFUL_CHANGED;
        if (outcome != STEP_MADE || !find_drift(path))
            return give_up(path, driver.entry,
                           outcome == STEP_ENDLESS ? TROUBLE_RAY : TROUBLE_CONDITION);
        const Int violations = verify_signs_afresh(path->verifier);
        if (violations <= 0)
            return violations == 0 ? CAREFUL_OPTIMAL : give_up(path, NONE, TROUBLE_CONDITION);
    }
}

CarefulOutcome pivot_carefully(Verifier *verifier, Verdict *verdict) {
    Scope scope;
    Path path = path_create(verifier, verdict, &scope);
    const CarefulOutcome outcome = follow_path(&path);
    scope_close(path.set->run, scope);
    return outcome;
}
