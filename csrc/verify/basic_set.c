#include "verify/basic_set.h"

#include "linalg/lu/factorize.h"

static bool *mark_dependent(const BasicSet *set) {
    const Equations *equations = set->factors.equations;
    bool *dependent = NEW(set->run, bool, set->size);
    for (Int k = 0; k < set->size; k++)
        dependent[k] = k < set->model->n && !set->held[k];
    for (Int e = 0; e < equations->size; e++)
        dependent[equations->entry[e]] =
            e >= equations->variables && !set->held[equations->entry[e]];
    return dependent;
}

void basic_set_create(BasicSet *set, Run *run, const Model *model, const Point *point,
                      Factors factors) {
    const Int size = model->n + model->m;
    *set = (BasicSet){.run = run, .model = model, .size = size, .factors = factors};
    set->held = NEW(run, bool, size);
    set->side = NEW(run, Status, size);
    for (Int k = 0; k < size; k++) {
        const Status status = point->status[k];
        set->held[k] = factors.kkt                             ? factors.kkt->held[k]
                       : factors.simplex && !factors.equations ? !in_basis(factors.simplex, k)
                                                               : is_held(point, k);
        set->side[k] = (Status)(!set->held[k]        ? INACTIVE
                                : status != INACTIVE ? side_of(status)
                                : point->pinned[k]   ? INACTIVE
                                                     : nearer_side(model, k, point->value[k]));
    }
    set->dependent = factors.equations && factors.simplex ? mark_dependent(set) : NULL;
    set->in_y = NEW(run, Real, model->m);
    set->in_z = NEW(run, Real, model->n);
    wide_lu_create(&set->wide, run);
}

/* in_z = H step - excess, for the step in x alone */
static void find_step_in_gradient(const BasicSet *set, const Wide *excess, const Real *step) {
    for (Int j = 0; j < set->model->n; j++)
        set->in_z[j] = -excess[j].high;
    add_hessian_product(set->model, step, set->in_z, NULL);
}

/* Given that and the step in y, the stationarity of a held variable gives the step in its z. */
static void complete_multipliers(const BasicSet *set, Real *step) {
    const Model *model = set->model;
    subtract_lines(set->in_z, &model->rows, set->in_y);
    for (Int j = 0; j < model->n; j++)
        step[j] = set->held[j] ? set->in_z[j] : step[j];
    run_work(set->run, model_size(model));
}

/* The step in the values of the variables in the basis, with the others at rest. */
static const Real *solve_rows_by_basis(const BasicSet *set, const Wide *excess) {
    Basis *basis = set->factors.simplex;
    for (Int i = 0; i < basis->m; i++)
        basis->rhs.value[i] = excess[basis->n + i].high;
    vector_reindex(&basis->rhs, basis->m);
    basis_solve(basis, true);
    return basis->column.value;
}

static void solve_by_simplex_basis(const BasicSet *set, const Wide *excess, Real *step) {
    Basis *basis = set->factors.simplex;
    const Int n = set->model->n;
    COPY(step, solve_rows_by_basis(set, excess), set->size);
    for (Int j = 0; j < n; j++) {
        set->in_z[j] = -excess[j].high;
        basis->rhs.value[j] = set->held[j] ? 0 : set->in_z[j];
    }
    vector_reindex(&basis->rhs, n);
    basis_solve_transposed(basis, true);
    for (Int k = n; k < set->size; k++)
        step[k] += set->in_y[k - n] = set->held[k] ? basis->inverse_row.value[k - n] : 0;
    complete_multipliers(set, step);
}

static void solve_by_kkt_basis(const BasicSet *set, const Wide *excess, Real *step) {
    Kkt *kkt = set->factors.kkt;
    Basis *basis = &kkt->basis;
    for (Int k = 0; k < set->size; k++)
        if (excess[k].high != 0)
            vector_append(&basis->rhs, k,
                          excess[k].high * (k < set->model->n ? kkt->dual_factor : 1));
    basis_solve(basis, true);
    for (Int k = 0; k < set->size; k++)
        step[k] = set->held[k] ? basis->column.value[dual_unknown(kkt, k)] / kkt->dual_factor
                               : basis->column.value[value_unknown(kkt, k)];
}

/* Newton's equations hold the dependent constraints too. The basis tells how those move with the
 * others, which keeps the equations consistent. */
static void move_dependent(const BasicSet *set, const Wide *excess, Real *moved, Real *rhs) {
    const Model *model = set->model;
    const Int n = model->n;
    const Real *with_basis = solve_rows_by_basis(set, excess);
    for (Int k = 0; k < set->size; k++)
        moved[k] = set->dependent[k] ? with_basis[k] : 0;
    for (Int k = n; k < set->size; k++)
        rhs[k] += moved[k];
    subtract_lines(rhs, &model->hessian, moved);
    subtract_lines(rhs + n, &model->columns, moved);
}

/* A dual push takes the steps in their multipliers off them again. */
static void push_dependent(const BasicSet *set) {
    Basis *basis = set->factors.simplex;
    const Int n = basis->n;
    for (Int k = 0; k < set->size; k++)
        if (set->dependent[k])
            vector_append(&basis->rhs, k,
                          k < n ? set->in_z[k] - line_dot(basis->columns, k, set->in_y)
                                : set->in_y[k - n]);
    basis_solve_transposed(basis, true);
    for (Int k = n; k < set->size; k++)
        set->in_y[k - n] = set->held[k] ? set->in_y[k - n] + basis->inverse_row.value[k - n] : 0;
}

static void solve_by_equations(const BasicSet *set, const Wide *excess, Real *step,
                               Real reduction) {
    const Model *model = set->model;
    const Int n = model->n;
    const bool *dependent = set->dependent;
    Real *moved = dependent ? NEW(set->run, Real, set->size) : NULL;
    for (Int k = 0; k < set->size; k++)
        step[k] = excess[k].high;
    if (dependent)
        move_dependent(set, excess, moved, step);
    equations_solve(set->factors.equations, step, MOST_KRYLOV_STEPS, reduction);
    for (Int j = 0; j < n; j++)
        step[j] = set->held[j] ? 0 : dependent && dependent[j] ? moved[j] : step[j];
    for (Int k = n; k < set->size; k++)
        set->in_y[k - n] = set->held[k] || (dependent && dependent[k]) ? step[k] : 0;
    find_step_in_gradient(set, excess, step);
    if (dependent)
        push_dependent(set);
    for (Int k = n; k < set->size; k++)
        step[k] = set->held[k] ? set->in_y[k - n]
                  : dependent && dependent[k]
                      ? moved[k]
                      : line_dot(&model->rows, k - n, step) - excess[k].high;
    complete_multipliers(set, step);
}

void basic_set_solve(BasicSet *set, Wide *excess, Real *step, Real reduction) {
    const Scope scope = scope_open(set->run);
    if (set->doubled) {
        Wide *solution = NEW(set->run, Wide, set->size);
        wide_lu_solve(&set->wide, excess, solution);
        for (Int k = 0; k < set->size; k++)
            step[k] = solution[k].high;
    } else if (set->factors.equations) {
        solve_by_equations(set, excess, step, reduction);
    } else if (set->factors.kkt) {
        solve_by_kkt_basis(set, excess, step);
    } else {
        solve_by_simplex_basis(set, excess, step);
    }
    scope_close(set->run, scope);
}

static Basis *basis_of(const BasicSet *set) {
    return set->factors.kkt ? &set->factors.kkt->basis : set->factors.simplex;
}

/* The basis's label for the unknown that an entry has while it is held, or free. */
static Int label_of(const BasicSet *set, Int k, bool held) {
    const Kkt *kkt = set->factors.kkt;
    return kkt ? (held ? dual_unknown(kkt, k) : value_unknown(kkt, k)) : (held ? NONE : k);
}

bool basic_set_factorize(BasicSet *set) {
    Basis *basis = basis_of(set);
    const Scope scope = scope_open(set->run);
    Int *labels = NEW(set->run, Int, set->size), count = 0;
    for (Int k = 0; k < set->size; k++)
        count += (labels[count] = label_of(set, k, set->held[k])) != NONE;
    lu_factorize(&basis->lu, labels, count, &basis->rule);
    scope_close(set->run, scope);
    set->doubled = false;
    return basis->lu.rank == basis->m;
}

bool basic_set_factorize_doubled(BasicSet *set) {
    Run *run = set->run;
    const Model *model = set->model;
    const Int n = model->n;
    const Scope scope = scope_open(run);
    Int *place = NEW(run, Int, set->size);
    for (Int k = 0; k < set->size; k++)
        place[k] = set->held[k] == (k >= n) ? k : NONE;
    Sparse rows =
        sparse_create(run, set->size, set->size, model_size(model) + sparse_entries(&model->rows));
    for (Int k = 0; k < set->size; k++) {
        rows.start[k + 1] = rows.start[k];
        if (k < n) {
            sparse_extend_line(&rows, k, &model->hessian, k, place, 1);
            sparse_extend_line(&rows, k, &model->columns, k, place + n, -1);
        } else {
            sparse_extend_line(&rows, k, &model->rows, k - n, place, 1);
        }
        if (place[k] == NONE) {
            rows.index[rows.start[k + 1]] = k;
            rows.value[rows.start[k + 1]++] = -1;
        }
    }
    set->doubled = wide_lu_factorize(&set->wide, &rows);
    scope_close(run, scope);
    return set->doubled;
}

/* False if the factors would be better made afresh. */
static bool update_factors(Basis *basis, Int leaving, Int entering) {
    if (leaving == NONE)
        return true;
    const int64_t repairs = basis->repairs;
    const Real pivot = tableau_column(basis, entering)->value[leaving];
    if (!(real_abs(pivot) >= DOUBTFUL_PIVOT) || !basis_confirms(basis, leaving, entering, pivot))
        return false;
    basis_exchange(basis, leaving, entering);
    return basis->repairs == repairs;
}

/* The entry's new unknown takes the place of the partner's old one, and then the reverse. */
bool basic_set_pivot(BasicSet *set, Int k, Int partner) {
    Basis *basis = basis_of(set);
    const bool was = set->held[k], now = !was;
    const Int displaced = partner == NONE ? label_of(set, k, was) : label_of(set, partner, now);
    bool updated = !set->doubled && update_factors(basis, displaced, label_of(set, k, now));
    set->held[k] = now;
    if (partner != NONE) {
        set->held[partner] = was;
        updated =
            updated && update_factors(basis, label_of(set, k, was), label_of(set, partner, was));
    }
    return updated || basic_set_factorize(set);
}
