#include "qp/equations.h"

#include "linalg/dense/product.h"
#include "linalg/ldl/solve.h"
#include "linalg/scaling.h"
#include "model/optimality_matrix.h"
#include "model/settings.h"

/* Barrier terms span the whole range of the type, so the rounding of a pivot, which is below this
 * share of its terms, can exceed any regularization. */
#define PIVOT_ROUNDING (8 * (Real)EPSILON)

static void equilibrate_equations(Equations *equations, Real curvature) {
    Sparse *matrix = &equations->matrix;
    Real *factor = equations->factor;
    equilibrate_symmetric(equations->run, matrix, factor);
    for (Int k = 0; k < equations->size; k++)
        FOR_ENTRIES (e, matrix, k)
            matrix->value[e] *= factor[k] * factor[matrix->index[e]];
    const Real root = real_sqrt(curvature);
    for (Int k = 0; k < equations->size; k++)
        factor[k] *= k < equations->variables ? root : 1 / root;
}

void equations_create(Equations *equations, Run *run, const Model *model, const bool *included,
                      Ordering *of_interior) {
    const bool equilibrate = !of_interior;
    const Int n = model->n;
    Int *equation = NEW(run, Int, n + model->m), *entry = NEW(run, Int, n + model->m);
    Int size = 0, variables = 0;
    for (Int k = 0; k < n + model->m; k++) {
        equation[k] = included[k] ? size : NONE;
        if (included[k]) {
            entry[size++] = k;
            variables += k < n;
        }
    }
    /* An even power of two, since each side of the matrix takes its root. */
    const Real root = equilibrate ? power_of_two(rough_log2(curvature_factor(model)) / 2) : 1;
    *equations = (Equations){.run = run,
                             .entries = n + model->m,
                             .size = size,
                             .variables = variables,
                             .entry = entry,
                             .matrix = optimality_matrix(run, model, equation, root * root, 1, 1)};
    RELEASE(run, equation);
    equations->factor = dense_filled(run, 1, size);
    equations->diagonal = NEW(run, Real, size);
    equations->residual = NEW(run, Real, size);
    equations->solution = NEW(run, Real, size);
    for (int step = 0; step < MOST_KRYLOV_STEPS; step++) { /* grown when first used */
        equations->direction[step] = NEW(run, Real, 0);
        equations->image[step] = NEW(run, Real, 0);
    }
    if (equilibrate)
        equilibrate_equations(equations, root * root);
    ldl_analyse(&equations->ldl, run, &equations->matrix, variables, equilibrate ? 1 : USUAL_STEPS,
                of_interior);
    equations->entry_of_pivot = of_interior ? NEW(run, Int, size) : NULL;
    for (Int k = 0; of_interior && k < size; k++)
        equations->entry_of_pivot[k] = entry[equations->ldl.node_of_pivot[k]];
}

void equations_factorize(Equations *equations, const Real *diagonal, Real regularization) {
    Real *shift = equations->residual;
    for (Int k = 0; k < equations->size; k++) {
        const Real sign = k < equations->variables ? 1 : -1, factor = equations->factor[k];
        equations->diagonal[k] =
            diagonal ? sign * diagonal[equations->entry[k]] * factor * factor : 0;
        shift[k] = equations->diagonal[k] + sign * regularization;
    }
    ldl_factorize(&equations->ldl, shift, diagonal ? PIVOT_ROUNDING : 0);
}

static void multiply_equations(const Equations *equations, const Real *vector, Real *product) {
    for (Int k = 0; k < equations->size; k++)
        product[k] = line_dot(&equations->matrix, k, vector) + equations->diagonal[k] * vector[k];
    run_work(equations->run, sparse_entries(&equations->matrix) + 8 * (int64_t)equations->size);
}

/* The generalized conjugate residual method (Eisenstat, Elman and Schultz, 1983), preconditioned by
 * the factors. It solves for `residual`, which it uses up. */
VECTORISED static Real minimise_residual(Equations *equations, int steps, Real reduction) {
    Run *run = equations->run;
    const Int size = equations->size;
    Real *residual = equations->residual, squared_image[MOST_KRYLOV_STEPS];
    CLEAR(equations->solution, size);
    const Real first = dense_dot(residual, residual, size);
    Real left = first;
    for (int step = 0, stalls = 0;
         step < steps && stalls < 2 && left > reduction * reduction * first; step++) {
        Real *direction = RESIZE(run, equations->direction[step], size);
        Real *image = RESIZE(run, equations->image[step], size);
        ldl_solve(&equations->ldl, equations->ldl.node_of_pivot, residual, direction);
        multiply_equations(equations, direction, image);
        for (int earlier = 0; earlier < step; earlier++) {
            const Real overlap =
                dense_dot(image, equations->image[earlier], size) / squared_image[earlier];
            subtract_multiple(image, overlap, equations->image[earlier], size);
            subtract_multiple(direction, overlap, equations->direction[earlier], size);
        }
        squared_image[step] = dense_dot(image, image, size);
        const Real length = dense_dot(image, residual, size) / squared_image[step];
        if (!real_is_finite(length) || !real_is_finite(squared_image[step]))
            break;
        subtract_multiple(equations->solution, -length, direction, size);
        subtract_multiple(residual, length, image, size);
        const Real before = left;
        left = dense_dot(residual, residual, size);
        stalls = left > (Real)0.8 * before ? stalls + 1 : 0;
        run->ldl.refinements += step > 0;
    }
    return first > 0 ? real_sqrt(left / first) : 0;
}

void equations_solve_roughly(Equations *equations, const Real *rhs, Real *solution) {
    ldl_solve(&equations->ldl, equations->entry_of_pivot, rhs, solution);
    for (Int k = equations->variables; k < equations->size; k++)
        solution[equations->entry[k]] *= -1;
}

Real equations_solve(Equations *equations, Real *vector, int steps, Real reduction) {
    for (Int k = 0; k < equations->size; k++)
        equations->residual[k] = vector[equations->entry[k]] * equations->factor[k];
    /* Krylov steps square the residual, which must not underflow. */
    const Real size = power_of_two(rough_log2(dense_largest(equations->residual, equations->size)));
    const Real inverse = 1 / size;
    for (Int k = 0; k < equations->size; k++)
        equations->residual[k] *= inverse;
    const Real achieved = minimise_residual(equations, steps, reduction);
    for (Int k = 0; k < equations->size; k++) {
        const Real step = equations->solution[k] * size * equations->factor[k];
        vector[equations->entry[k]] = k < equations->variables ? step : -step;
    }
    return achieved;
}

/* Tries to recover a random vector from its product with the matrix. Its part in the null space, or
 * near it, cannot be recovered, however the factors err. The null space splits into x and y parts.
 */
Uniqueness equations_probe(Equations *equations) {
    enum { MOST_ROUNDS = 3 };
    Run *run = equations->run;
    const Int size = equations->size, variables = equations->variables;
    Real *missing = NEW(run, Real, size), last_x = UNLIMITED, last_y = UNLIMITED;
    for (Int k = 0; k < size; k++)
        missing[k] = run_random_signed(run);
    Uniqueness unique = {false, false};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        multiply_equations(equations, missing, equations->residual);
        for (Int k = 0; k < size; k++) /* so that nearly singular counts as singular */
            equations->residual[k] +=
                10 * PROBE_RECOVERY * SINGULAR_TOLERANCE * run_random_signed(run);
        minimise_residual(equations, MOST_KRYLOV_STEPS, IDENTIFIABLE_ERROR);
        subtract_multiple(missing, 1, equations->solution, size);
        const Real x = real_sqrt(dense_dot(missing, missing, variables));
        const Real y =
            real_sqrt(dense_dot(missing + variables, missing + variables, size - variables));
        unique = (Uniqueness){x <= PROBE_RECOVERY, y <= PROBE_RECOVERY};
        /* A proof for y only saves a reduction, which is cheaper than a long search for it. */
        if (unique.x ? unique.y || y > real_min(last_y / 2, 1) : x > last_x / 2)
            break;
        last_x = x;
        last_y = y;
    }
    return unique;
}
