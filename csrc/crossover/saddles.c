#include "crossover/saddles.h"

#include "crossover/cross_over.h"
#include "crossover/starts.h"
#include "model/convexity.h"

/* A descent that starts outside the bounds may pass a saddle on its way in; the next cannot. */
enum { MOST_DESCENTS = 3 };

void settle_on_minimum(Run *run, const Model *model, const Point *start, const Settings *settings,
                       Verdict *verdict) {
    const Scope scope = scope_open(run);
    Verdict other = verdict_create(run, model);
    if (verdict->status == CRO_SUCCESS) {
        check_convexity_at(run, model, &verdict->point);
        start = &verdict->point;
    } else if (verdict->status == CRO_INACCURATE) {
        const Model convex = convexified(run, model);
        if (cross_from_best_start(run, &convex, start, settings, &other) &&
            other.status == CRO_SUCCESS)
            start = &other.point;
    }
    for (int descent = 0; descent < MOST_DESCENTS; descent++) {
        const bool wanted = verdict->status == CRO_SUCCESS ? is_saddle(run, model, &verdict->point)
                                                           : verdict->status == CRO_INACCURATE;
        if (!wanted || !cross_over_from(run, model, start, settings, PIVOT_DOWNHILL, &other))
            break;
        verdict_adopt_ray(verdict, &other, model);
        verdict->errors = other.errors;
        point_assign(&verdict->point, &other.point, model);
        start = &verdict->point;
        if (verdict->status == CRO_SUCCESS)
            check_convexity_at(run, model, start);
    }
    scope_close(run, scope);
}
