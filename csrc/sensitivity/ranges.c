#include "sensitivity/ranges.h"

#include "sensitivity/columns.h"

/* How far an entry's unknown can fall and rise. */
typedef struct {
    Real below, above;
} Slacks;

typedef struct {
    Kept *kept;
    BasicSet set;
    Rates rates;
    Columns columns; /* with no basis if every column is to be refined */
    Slacks *slacks;
    Vector falls; /* by entry: how fast each unknown falls as one given number rises */
} Ranging;

static void ranging_create(Ranging *ranging, Kept *kept) {
    Run *run = kept->run;
    const Model *model = &kept->model;
    const Normalised *normalised = &kept->normalised;
    const BasicSet *set = &ranging->set;
    *ranging = (Ranging){.kept = kept};
    ranging->rates = kept_rates(kept, &ranging->set);
    Engine *engine = &kept->engine;
    if (kept_factors_serve(kept))
        ranging->columns =
            columns_create(engine->quadratic ? &engine->kkt.basis : &engine->tableau.basis);
    ranging->falls = vector_create(run, set->size);
    ranging->slacks = NEW(run, Slacks, set->size);
    for (Int k = 0; k < set->size; k++) {
        const Real value = kept->point.value[k], unit = normalised->unit[k];
        const Real dual = kept->point.dual[k] * (unit / normalised->objective_unit);
        if (!set->held[k])
            ranging->slacks[k] =
                (Slacks){(value - model->lower[k]) / unit, (model->upper[k] - value) / unit};
        else if (is_fixed(model, k))
            ranging->slacks[k] = (Slacks){UNLIMITED, UNLIMITED};
        else
            ranging->slacks[k] =
                (Slacks){set->side[k] > 0 ? UNLIMITED : dual, set->side[k] < 0 ? UNLIMITED : -dual};
    }
}

static const Vector *falls_from_kkt(Ranging *ranging, Int k, const Vector *column) {
    const Kkt *kkt = &ranging->kept->engine.kkt;
    const Real factor = kkt->held[k] ? 1 : kkt->dual_factor;
    for (Int e = 0; e < column->count; e++) {
        const Int unknown = column->index[e];
        vector_append(&ranging->falls, entry_of(kkt, unknown),
                      column->value[unknown] *
                          (is_value(kkt, unknown) ? factor : factor / kkt->dual_factor));
    }
    return &ranging->falls;
}

static const Vector *find_falls(Ranging *ranging, Int k) {
    const Kkt *kkt = ranging->kept->engine.quadratic ? &ranging->kept->engine.kkt : NULL;
    const bool held = ranging->set.held[k];
    vector_clear(&ranging->falls);
    if (ranging->columns.basis && (kkt || held)) {
        const Int given = !kkt ? k : held ? value_unknown(kkt, k) : dual_unknown(kkt, k);
        const Vector *column = checked_column(&ranging->columns, given);
        if (column)
            return kkt ? falls_from_kkt(ranging, k, column) : column;
    }
    require_rates(ranging->kept, find_rates_of_entry(&ranging->rates, k, -1));
    for (Int other = 0; other < ranging->set.size; other++)
        if (rate_of(&ranging->rates, other) != 0)
            vector_append(&ranging->falls, other, rate_of(&ranging->rates, other));
    return &ranging->falls;
}

/* Narrows the steps t, down and up, to those for which an unknown can fall by t times the rate. */
static inline void narrow_steps(Interval *steps, Slacks slack, Real rate) {
    const Real speed = real_abs(rate), slacks[2] = {slack.below, slack.above};
    if (slacks[rate < 0] < steps->high * speed)
        steps->high = real_max(0, slacks[rate < 0]) / speed;
    if (slacks[rate > 0] < -steps->low * speed)
        steps->low = -real_max(0, slacks[rate > 0]) / speed;
}

/* The steps of entry k's given number. The columns of an LP's tableau hold its rows too, so with
 * `of_cost` a bound's column also narrows the steps of the costs. */
static Interval allowed_steps(Ranging *ranging, Int k, Interval *of_cost) {
    const Vector *falls = find_falls(ranging, k);
    Interval steps = {-UNLIMITED, UNLIMITED};
    for (Int e = 0; e < falls->count; e++) {
        const Int other = falls->index[e];
        narrow_steps(&steps, ranging->slacks[other], falls->value[other]);
        if (of_cost)
            narrow_steps(&of_cost[other], ranging->slacks[k], falls->value[other]);
    }
    run_work(ranging->set.run, 6 * (int64_t)falls->count);
    return steps;
}

/* To the other unknowns, a rise in the cost of a free variable is a fall in its multiplier. */
static Interval cost_steps(Ranging *ranging, Int j, const Interval *swept) {
    if (ranging->set.held[j])
        return (Interval){-ranging->slacks[j].below, ranging->slacks[j].above};
    if (swept)
        return swept[j];
    const Interval steps = allowed_steps(ranging, j, NULL);
    return (Interval){-steps.high, -steps.low};
}

static Interval around(Real value, Interval steps, Real unit) {
    return (Interval){value + steps.low * unit, value + steps.high * unit};
}

Ranges find_ranges(Kept *kept, const Selected *selected) {
    enum { SWEEP_ADVANTAGE = 32 }; /* of a plain column over a refined one */
    Run *run = kept->run;
    const Model *model = &kept->model;
    const Normalised *normalised = &kept->normalised;
    const Int size = model->n + model->m;
    Ranging ranging;
    ranging_create(&ranging, kept);
    const bool sweeps =
        !is_quadratic(&normalised->model) && selected->variables > size / SWEEP_ADVANTAGE;
    Interval *of_cost = sweeps ? NEW(run, Interval, size) : NULL,
             *of_bound = sweeps ? NEW(run, Interval, size) : NULL;
    for (Int k = 0; sweeps && k < size; k++)
        of_cost[k] = (Interval){-UNLIMITED, UNLIMITED};
    for (Int k = 0; sweeps && k < size; k++)
        if (ranging.set.held[k])
            of_bound[k] = allowed_steps(&ranging, k, of_cost);
    const Ranges ranges = {NEW(run, Interval, selected->variables),
                           NEW(run, Interval, selected->count),
                           NEW(run, Interval, selected->count)};
    for (Int place = 0; place < selected->count; place++) {
        const Int k = selected->entry[place];
        const Real value = kept->point.value[k], unit = normalised->unit[k];
        const Status status = kept->point.status[k];
        if (k < model->n)
            ranges.cost[place] = around(model->cost[k], cost_steps(&ranging, k, of_cost),
                                        normalised->objective_unit / unit);
        Interval own = {value, value};
        if (is_independent(status))
            own = around(value, sweeps ? of_bound[k] : allowed_steps(&ranging, k, NULL), unit);
        ranges.lower[place] = status == AT_LOWER
                                  ? (Interval){own.low, real_min(own.high, model->upper[k])}
                                  : (Interval){-UNLIMITED, value};
        ranges.upper[place] = status == AT_UPPER
                                  ? (Interval){real_max(own.low, model->lower[k]), own.high}
                                  : (Interval){value, UNLIMITED};
        if (is_fixed(model, k))
            ranges.lower[place] = ranges.upper[place] = own;
    }
    return ranges;
}
