#include "model/verdict.h"

#include "model/certificates.h"

Verdict verdict_create(Run *run, const Model *model) {
    Verdict verdict = {.status = CRO_INACCURATE, .point = point_create(run, model)};
    verdict.ray = NEW(run, Real, model->n + model->m);
    return verdict;
}

void verdict_adopt_ray(Verdict *verdict, const Verdict *other, const Model *model) {
    verdict->status = other->status;
    verdict->reducible = other->reducible;
    COPY(verdict->ray, other->ray, model->n + model->m);
}

bool verdict_holds(Run *run, Verdict *verdict, const Model *model, const Model *other,
                   Real tolerance) {
    /* The tolerance has had its say on a ray, in units that suit the problem. */
    switch (verdict->status) {
    case CRO_SUCCESS:
        verdict->errors = measure_errors_twice(run, model, other, &verdict->point);
        return worst_error(&verdict->errors) <= tolerance && verdict->errors.unitless <= tolerance;
    case CRO_INFEASIBLE:
        return check_conflict(model, &verdict->point, 0, verdict->ray) == RAY_DECISIVE;
    case CRO_UNBOUNDED:
        return check_descent(model, &verdict->point, 0, verdict->ray) == RAY_DECISIVE;
    default:
        return false;
    }
}
