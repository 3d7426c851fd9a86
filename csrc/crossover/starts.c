#include "crossover/starts.h"

#include "crossover/cross_over.h"
#include "crossover/interior_steps.h"
#include "model/units.h"

/* An interior point with this error (1e-8) usually shows its active set. */
#define SHARP_ENOUGH DATA_EPSILON_TO(0.5)

/* Returns the error of the sharpened point. */
static Real sharpen_start(Run *run, const Model *model, Point *start, bool from_afar) {
    const Scope scope = scope_open(run);
    Normalised normalised;
    Point point;
    normalise(&normalised, run, model, start, &point);
    run_follow(run, point.value, normalised.unit);
    const Real error = sharpen_point(run, &normalised.model, &point, from_afar);
    run_follow(run, NULL, NULL);
    restore_units(&normalised, &point, start);
    scope_close(run, scope);
    return error;
}

/* Newton steps settle many QPs from anywhere. For the rest, interior steps are the surer way. */
static bool cross_from_scratch(Run *run, const Model *model, const Point *given,
                               const Settings *settings, Verdict *verdict) {
    if (is_quadratic(model) && cross_over_from(run, model, given, settings, PIVOT_NEVER, verdict))
        return true;
    Point far = point_copy(run, given, model);
    sharpen_start(run, model, &far, true);
    return cross_over_from(run, model, &far, settings, PIVOT_PATIENTLY, verdict) ||
           cross_over_from(run, model, given, settings, PIVOT_TO_THE_END, verdict) ||
           cross_over_from(run, model, given, settings, PIVOT_CAREFULLY, verdict);
}

bool cross_from_best_start(Run *run, const Model *model, const Point *given,
                           const Settings *settings, Verdict *verdict) {
    if (settings->from_scratch)
        return cross_from_scratch(run, model, given, settings, verdict);
    if (cross_over_from(run, model, given, settings, PIVOT_BRIEFLY, verdict))
        return true;

    Point near = point_copy(run, given, model);
    const Real near_error = sharpen_start(run, model, &near, false);
    const bool near_is_sharp = near_error <= SHARP_ENOUGH;
    if (near_is_sharp && cross_over_from(run, model, &near, settings, PIVOT_PATIENTLY, verdict))
        return true;

    Point far = point_copy(run, given, model);
    const Real far_error = sharpen_start(run, model, &far, true);
    const Point *best_untried = near_is_sharp || far_error <= near_error ? &far : &near;
    return cross_over_from(run, model, best_untried, settings, PIVOT_PATIENTLY, verdict) ||
           cross_over_from(run, model, given, settings, PIVOT_TO_THE_END, verdict) ||
           cross_over_from(run, model, given, settings, PIVOT_CAREFULLY, verdict);
}
