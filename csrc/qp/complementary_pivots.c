#include "qp/complementary_pivots.h"

typedef struct {
    Int goal, driver;
    Real target;
    Real goal_rate; /* per unit of the driver */
    Move move;
    Blocker blocker; /* NONE for the goal, or for the driver's own bound */
    bool driver_stops;
} Drive;

/* The first rate of the goal is the curvature p'Hp along the primal part p of the direction. Found
 * that way it is exact to second order, so if the solve disagrees, its figure is noise. */
static bool is_true_curvature(const Kkt *kkt, Int driver, Real rate, Real largest) {
    const Model *model = kkt->model;
    const Vector *column = &kkt->basis.column;
    Real *p = column->value, curvature = 0, terms = 0;
    p[driver] = -1;
    for (Int e = 0; e <= column->count; e++) {
        const Int j = e < column->count ? column->index[e] : driver;
        if (j < model->n) {
            Real size;
            curvature += p[j] * hessian_line_product(model, j, p, &size);
            terms += real_abs(p[j]) * size;
        }
    }
    p[driver] = 0;
    const Real least = LEAST_CURVED_SHARE * largest;
    return curvature > ROUNDING_TOLERANCE * terms &&
           kkt->curvature_factor * curvature > least * least &&
           real_abs(kkt->dual_factor * curvature - rate) < rate / 10;
}

/* Sets the least pivot for the protected side, and the goal's rate or zero if that is noise. */
static void weigh_rates(const ActiveSet *phase, Drive *drive) {
    const Kkt *kkt = phase->kkt;
    const Vector *rates = drive->move.rates;
    Real largest[2] = {0, 0};
    largest[is_value(kkt, drive->driver)] = 1;
    for (Int e = 0; e < rates->count; e++) {
        const bool side = is_value(kkt, rates->index[e]);
        largest[side] = real_max(largest[side], real_abs(rates->value[rates->index[e]]));
    }
    const Real overall = real_max(largest[0], largest[1]);
    drive->move.least_pivot =
        real_max(PIVOT_TOLERANCE * largest[phase->protects_values], 100 * (Real)EPSILON * overall);
    drive->goal_rate = drive->driver == drive->goal ? 1 : -rates->value[drive->goal];
    if (drive->driver == complement_of(kkt, drive->goal) &&
        drive->goal_rate < SAFE_PIVOT * overall * overall &&
        !is_true_curvature(kkt, drive->driver, drive->goal_rate,
                           largest[is_value(kkt, drive->driver)]))
        drive->goal_rate = 0;
}

static void plan_move(const ActiveSet *phase, Drive *drive, bool seeks_vertex) {
    Kkt *kkt = phase->kkt;
    const Real *value = kkt->unknowns.value, gap = drive->target - value[drive->goal];
    const Int driver = drive->driver, k = entry_of(kkt, driver);
    Move *move = &drive->move;
    *move = (Move){.rates = tableau_column(&kkt->basis, driver), .must_advance = !seeks_vertex};
    weigh_rates(phase, drive);
    move->direction = (gap > 0) == (drive->goal_rate >= 0) ? 1 : -1;
    move->limit = drive->goal_rate != 0 ? real_abs(gap / drive->goal_rate) : UNLIMITED;
    drive->driver_stops = false;
    if (phase->protects_values && is_value(kkt, driver)) {
        if (seeks_vertex && drive->goal_rate == 0) {
            move->direction = nearer_side(kkt->model, k, value[driver]);
            if (move->direction == 0) {
                drive->blocker = ratio_test_both_ways(&phase->guarded, move);
                return;
            }
        }
        const Real bound = active_bound(kkt->model, k, move->direction > 0 ? AT_UPPER : AT_LOWER);
        const Real slack = real_max(0, move->direction * (bound - value[driver]));
        drive->driver_stops = slack < move->limit;
        move->limit = real_min(move->limit, slack);
    }
    drive->blocker = ratio_test(&phase->guarded, move);
    run_work(kkt->run, 8 * (int64_t)move->rates->count);
}

/* The constraints that are held are independent, so a
 * conflict is irreducible. */
static void offer_endless_move(const ActiveSet *phase, const Drive *drive) {
    Kkt *kkt = phase->kkt;
    const Scope scope = scope_open(kkt->run);
    Real *ray = NEW_ZEROED(kkt->run, Real, kkt->unknown_count);
    ray[drive->driver] = drive->move.direction;
    basis_solve_values(&kkt->basis, NULL, ray);
    /* A conflict is (z, y). y lies in its place already, and z takes that of x. */
    for (Int j = 0; !phase->protects_values && j < kkt->model->n; j++)
        ray[j] = ray[dual_unknown(kkt, j)];
    kkt_export(kkt);
    offer_ray(kkt->certificate, phase->protects_values ? CRO_UNBOUNDED : CRO_INFEASIBLE, kkt->point,
              ray);
    scope_close(kkt->run, scope);
}

static void mark_endless_move(const ActiveSet *phase, const Drive *drive) {
    phase->on_ray[entry_of(phase->kkt, drive->goal)] =
        real_abs(drive->move.rates->value[drive->goal]) <= ROUNDING_TOLERANCE &&
        is_endless(&phase->guarded, drive->move);
}

static void make_move(ActiveSet *phase, const Drive *drive, Real step) {
    Real *value = phase->kkt->unknowns.value;
    run_step(phase->kkt->run);
    advance(value, drive->move.rates, step);
    value[drive->driver] += step;
    violations_update(&phase->violations, drive->move.rates);
    violations_note(&phase->violations, drive->driver);
}

/* An unknown has left the basis, or stays outside it: a value is then held, a multiplier is not. */
static void settle_pair(ActiveSet *phase, Int unknown, bool at_upper) {
    Kkt *kkt = phase->kkt;
    const Int k = entry_of(kkt, unknown);
    if (is_value(kkt, unknown))
        kkt_set_status(kkt, k, at_upper && !is_fixed(kkt->model, k) ? AT_UPPER : AT_LOWER, true);
    else
        kkt_set_status(kkt, k, INACTIVE, false);
    refresh_bounds(phase, dual_unknown(kkt, k));
    violations_note(&phase->violations, dual_unknown(kkt, k));
}

static void pin_driver(ActiveSet *phase, const Drive *drive) {
    make_move(phase, drive, -phase->kkt->unknowns.value[drive->driver]);
    phase->kkt->point->pinned[entry_of(phase->kkt, drive->driver)] = true;
}

/* After a move that may curve down, a driver that joined the free entries could make a saddle of
 * them. So it stays held where the move ends, and the blocker is held too, as in the
 * inertia-controlling method of Gill, Murray, Saunders and Wright (1991). Returns false, and spoils
 * the move's rates, if the blocker depends on those that are held. An exchange is then safe. */
static bool hold_blocker(ActiveSet *phase, Drive *drive) {
    Kkt *kkt = phase->kkt;
    Basis *basis = &kkt->basis;
    const Int blocker = drive->blocker.variable, multiplier = complement_of(kkt, blocker);
    const Vector *column = tableau_column(basis, multiplier);
    const Real pivot = column->value[blocker];
    if (!(pivot < 0 &&
          -pivot > PIVOT_TOLERANCE * real_max(1, real_abs(column->value[vector_peak(column)]))))
        return false;
    drive->move.rates = tableau_column(basis, drive->driver);
    make_move(phase, drive, drive->move.direction * drive->blocker.step);
    settle_pair(phase, blocker, drive->blocker.at_upper);
    kkt_set_status(kkt, entry_of(kkt, drive->driver), INACTIVE, true);
    refresh_bounds(phase, drive->goal);
    violations_note(&phase->violations, drive->goal);
    while (!basis_confirms(basis, blocker, multiplier, pivot))
        ;
    basis_exchange(basis, blocker, multiplier);
    return true;
}

DriveOutcome drive_to_bound(ActiveSet *phase, Int unknown) {
    Kkt *kkt = phase->kkt;
    Basis *basis = &kkt->basis;
    Real *value = kkt->unknowns.value;
    const Int partner = complement_of(kkt, unknown);
    const Real missing = shortfall(&phase->repaired, unknown);
    const bool seeks_vertex = missing == 0;
    const int64_t repairs = basis->repairs;
    Drive drive = {.goal = unknown, .driver = in_basis(basis, unknown) ? partner : unknown};
    drive.target = missing > 0 ? kkt->unknowns.lower[unknown] : kkt->unknowns.upper[unknown];
    if (!phase->protects_values) { /* the driver starts from zero or a shift, and only grows */
        phase->guarded.lower[partner] = -UNLIMITED;
        phase->guarded.upper[partner] = UNLIMITED;
    }
    for (Int pivots = 0; basis->repairs == repairs && pivots <= kkt->unknown_count;) {
        plan_move(phase, &drive, seeks_vertex);
        if (!real_is_finite(drive.blocker.step)) {
            if (seeks_vertex && pivots == 0) {
                pin_driver(phase, &drive);
                return DRIVE_DONE;
            }
            if (!basis_is_fresh(basis)) {
                basis_refactorize(basis);
                continue;
            }
            if (phase->on_ray)
                mark_endless_move(phase, &drive);
            else
                offer_endless_move(phase, &drive);
            refresh_bounds(phase, partner);
            return pivots == 0 ? DRIVE_STUCK : DRIVE_BROKE_BASIS;
        }
        const bool blocked = drive.blocker.variable != NONE;
        if (blocked && pivots == 0 && drive.goal_rate == 0 && kkt->downhill &&
            phase->protects_values) {
            if (hold_blocker(phase, &drive))
                return basis->repairs == repairs ? DRIVE_DONE : DRIVE_BROKE_BASIS;
            plan_move(phase, &drive, seeks_vertex);
        }
        const Int leaving = blocked              ? drive.blocker.variable
                            : drive.driver_stops ? drive.driver
                                                 : unknown;
        if (leaving != drive.driver &&
            !basis_confirms(basis, leaving, drive.driver, drive.move.rates->value[leaving]))
            continue;
        make_move(phase, &drive, drive.move.direction * drive.blocker.step);
        const Real moved =
            blocked ? drive.blocker.step * real_abs(drive.move.rates->value[leaving]) : UNLIMITED;
        if (blocked)
            phase->stalls = moved <= phase->guarded.tolerance[leaving] ? phase->stalls + 1 : 0;
        if (leaving == unknown)
            value[unknown] = drive.target;
        settle_pair(phase, leaving,
                    blocked              ? drive.blocker.at_upper
                    : drive.driver_stops ? drive.move.direction > 0
                                         : missing < 0);
        if (leaving != drive.driver)
            basis_exchange(basis, leaving, drive.driver);
        if (leaving == unknown || leaving == partner)
            return basis->repairs == repairs ? DRIVE_DONE : DRIVE_BROKE_BASIS;
        drive.driver = complement_of(kkt, leaving);
        pivots++;
    }
    return DRIVE_BROKE_BASIS;
}
