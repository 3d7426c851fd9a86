#include "model/verdict.h"

#include "model/certificates.h"

Verdict verdict_create(Run *run, const Model *model) {
    Verdict verdict = {.status = CRO_INACCURATE, .point = point_create(run, model)};
    verdict.trouble = (Trouble){TROUBLE_BUDGET, NONE, NONE, 0};
    verdict.ray = NEW(run, Real, model->n + model->m);
    return verdict;
}

void verdict_adopt_ray(Verdict *verdict, const Verdict *other, const Model *model) {
    verdict->status = other->status;
    verdict->reducible = other->reducible;
    COPY(verdict->ray, other->ray, model->n + model->m);
}

static void blame_residual(Verdict *verdict) {
    const Errors *errors = &verdict->accuracy.errors;
    const Error each[] = {errors->primal, errors->off_bound, errors->dual, errors->complementarity};
    for (size_t k = 0; k < sizeof each / sizeof *each; k++)
        if (each[k].size == worst_error(errors))
            verdict->trouble = (Trouble){TROUBLE_RESIDUAL, each[k].at, NONE, each[k].size};
}

bool verdict_holds(Run *run, Verdict *verdict, const Model *model, Real tolerance) {
    /* The tolerance has had its say on a ray, in units that suit the problem. */
    switch (verdict->status) {
    case CRO_SUCCESS:
        verdict->accuracy.errors = measure_errors(run, model, &verdict->point);
        if (worst_error(&verdict->accuracy.errors) <= tolerance)
            return true;
        blame_residual(verdict);
        return false;
    case CRO_INFEASIBLE:
        return check_conflict(model, &verdict->point, 0, verdict->ray);
    case CRO_UNBOUNDED:
        return check_descent(model, &verdict->point, 0, verdict->ray);
    default:
        return false;
    }
}
