#include "crossover/vertex.h"

#include "crossover/interior_steps.h"
#include "model/convexity.h"
#include "model/units.h"

/* An interior point with this error (1e-8) usually shows its active set. */
#define SHARP_ENOUGH DATA_EPSILON_TO(0.5)

/* Returns the error of the sharpened point. */
static Real sharpen_start(Run *run, const Model *model, Point *start, bool from_afar) {
    const Scope scope = scope_open(run);
    Normalised normalised;
    Point point;
    normalise(&normalised, run, model, start, &point);
    const Real error = sharpen_point(run, &normalised.model, &point, from_afar);
    restore_units(&normalised, &point, start);
    scope_close(run, scope);
    return error;
}

/* Tries the given point, then ever more expensive improvements on it. */
static bool cross_from_best_start(Run *run, const Model *model, const Point *given,
                                  const Settings *settings, Vertex *vertex) {
    if (attempt_crossover(run, model, given, settings, false, vertex))
        return true;

    Point near = point_copy(run, given, model);
    const Real near_error = sharpen_start(run, model, &near, false);
    const bool near_is_sharp = near_error <= SHARP_ENOUGH;
    if (near_is_sharp && attempt_crossover(run, model, &near, settings, true, vertex))
        return true;

    Point far = point_copy(run, given, model);
    const Real far_error = sharpen_start(run, model, &far, true);
    const Point *best_untried = near_is_sharp || far_error <= near_error ? &far : &near;
    return attempt_crossover(run, model, best_untried, settings, true, vertex) ||
           attempt_crossover(run, model, given, settings, true, vertex);
}

Vertex find_vertex(Run *run, const Model *model, const Point *start, const Settings *settings) {
    const bool surely_convex = check_convexity(run, model);
    Vertex vertex = {.point = point_create(run, model)};
    if (!cross_from_best_start(run, model, start, settings, &vertex))
        run_fail(run, CRO_INACCURATE, "no vertex could be verified to a relative error of %.3g",
                 (double)settings->tolerance);
    if (!surely_convex)
        check_convexity_at(run, model, &vertex.point);
    return vertex;
}
