#include "crossover/engine.h"

#include "basis/conditioning.h"
#include "verify/factors/lu_factors.h"

bool engine_create(Engine *engine, Run *run, const Model *model, Point *point,
                   const Settings *settings) {
    engine->quadratic = is_quadratic(model);
    if (engine->quadratic) {
        kkt_create(&engine->kkt, run, model, point, settings);
        return kkt_factorize(&engine->kkt);
    }
    tableau_create(&engine->tableau, run, model, point, settings);
    return tableau_select_free(&engine->tableau);
}

void engine_load(Engine *engine, const Model *model, Point *point) {
    if (engine->quadratic)
        kkt_load(&engine->kkt, model, point);
    else
        tableau_load(&engine->tableau, model, point);
}

void engine_set_tolerances(Engine *engine, Real relative) {
    if (engine->quadratic)
        kkt_set_tolerances(&engine->kkt, relative);
    else
        tableau_set_tolerances(&engine->tableau, relative);
}

/* Pivots of a fair size do not prove independence, so the inverse is probed. */
bool engine_is_sound(Engine *engine) {
    return engine->quadratic ? kkt_find_flat_variable(&engine->kkt) == NONE
                             : basis_is_sound(&engine->tableau.basis);
}

Factors factors_of_engine(Engine *engine) {
    return engine->quadratic ? factors_of_kkt(&engine->kkt)
                             : factors_of_basis(&engine->tableau.basis);
}
