/* The whole library as one translation unit. Each file in builds/ chooses the types and includes
 * it. */
#if !defined(_WIN32) && !defined(_POSIX_C_SOURCE)
#define _POSIX_C_SOURCE 200809L /* for the clocks */
#endif

#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE /* for huge pages */
#endif

#define CRO_ONE_UNIT
#if defined(_WIN32)
#define CRO_API __declspec(dllexport)
#elif defined(__GNUC__)
#define CRO_API __attribute__((visibility("default")))
#endif

#include "base/arena.c"
#include "base/clock.c"
#include "base/pool.c"
#include "base/run.c"
#include "base/sparse.c"
#include "base/team.c"

#include "linalg/dense/product.c"
#include "linalg/dense/substitution.c"
#include "linalg/dense/tiles.c"
#include "linalg/dense/triangles.c"
#include "linalg/ldl/analyse.c"
#include "linalg/ldl/factorize.c"
#include "linalg/ldl/minimum_degree.c"
#include "linalg/ldl/trimming.c"
#include "linalg/lu/dense_phase.c"
#include "linalg/lu/factorize.c"
#include "linalg/lu/factors.c"
#include "linalg/lu/front.c"
#include "linalg/lu/markowitz.c"
#include "linalg/lu/nucleus.c"
#include "linalg/lu/pivot_search.c"
#include "linalg/lu/row_operation.c"
#include "linalg/lu/singletons.c"
#include "linalg/lu/solve.c"
#include "linalg/lu/solve_many.c"
#include "linalg/lu/update.c"
#include "linalg/rank/folded_rows.c"
#include "linalg/rank/independence.c"
#include "linalg/rank/sparse_rows.c"
#include "linalg/rank/triangle.c"
#include "linalg/scaling.c"

#include "model/allowances.c"
#include "model/certificates.c"
#include "model/convexity.c"
#include "model/errors.c"
#include "model/far_bounds.c"
#include "model/model.c"
#include "model/optimality_matrix.c"
#include "model/specks.c"
#include "model/units.c"
#include "model/verdict.c"

#include "basis/basis.c"
#include "basis/conditioning.c"
#include "basis/dual_push.c"
#include "basis/primal_push.c"
#include "basis/push_batches.c"
#include "basis/ratio_test.c"
#include "basis/spreading.c"
#include "basis/tableau.c"
#include "basis/tableau_blocks.c"
#include "basis/violations.c"

#include "lp/basic_solution.c"
#include "lp/dual_simplex.c"
#include "lp/primal_simplex.c"
#include "lp/simplex.c"

#include "qp/active_set.c"
#include "qp/complementary_pivots.c"
#include "qp/equations.c"
#include "qp/kkt_basis.c"
#include "qp/newton.c"

#include "reduce/multiplier_sum.c"
#include "reduce/reduce.c"
#include "reduce/refine.c"

#include "crossover/cross_over.c"
#include "crossover/identify.c"
#include "crossover/interior_steps.c"
#include "crossover/pivoting.c"
#include "crossover/proofs.c"
#include "crossover/saddles.c"
#include "crossover/starts.c"
#include "crossover/state.c"
#include "crossover/verify.c"
#include "crossover/vertex.c"

#include "sensitivity/derivative.c"
#include "sensitivity/gradient.c"
#include "sensitivity/kept.c"
#include "sensitivity/prices.c"
#include "sensitivity/ranges.c"
#include "sensitivity/update.c"

#include "api/arguments.c"
#include "api/check_arguments.c"
#include "api/find_vertex.c"
#include "api/galahad/already_basic.c"
#include "api/galahad/binding.c"
#include "api/galahad/check_io.c"
#include "api/galahad/control_fields.c"
#include "api/galahad/controls.c"
#include "api/galahad/entry_points.c"
#include "api/galahad/inform.c"
#include "api/galahad/inform_fields.c"
#include "api/galahad/reduction.c"
#include "api/galahad/specfile.c"
#include "api/galahad/specfile_text.c"
#include "api/handle.c"
#include "api/no_solution.c"
#include "api/report.c"
#include "api/sensitivity/moves.c"
#include "api/sensitivity/questions.c"
#include "api/sensitivity/vertex_handle.c"
#include "api/symmetry.c"
#include "api/words.c"
