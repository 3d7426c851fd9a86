/* The whole library as one translation unit. Each file in builds/ chooses the types and includes
 * it. */
#if !defined(_WIN32) && !defined(_POSIX_C_SOURCE)
#define _POSIX_C_SOURCE 200809L /* for the clocks */
#endif

#define CRO_ONE_UNIT
#if defined(_WIN32)
#define CRO_API __declspec(dllexport)
#elif defined(__GNUC__)
#define CRO_API __attribute__((visibility("default")))
#endif

#include "base/clock.c"
#include "base/pool.c"
#include "base/run.c"
#include "base/sparse.c"

#include "linalg/dense.c"
#include "linalg/independence.c"
#include "linalg/ldl_analyse.c"
#include "linalg/ldl_factorize.c"
#include "linalg/lu_dense.c"
#include "linalg/lu_factorize.c"
#include "linalg/lu_nucleus.c"
#include "linalg/lu_row_operation.c"
#include "linalg/lu_search.c"
#include "linalg/lu_singletons.c"
#include "linalg/lu_solve.c"
#include "linalg/lu_store.c"
#include "linalg/lu_update.c"
#include "linalg/ordering.c"
#include "linalg/proof_folded.c"
#include "linalg/proof_sparse.c"
#include "linalg/proof_triangle.c"
#include "linalg/scaling.c"

#include "crossover/absorb.c"
#include "crossover/active_set.c"
#include "crossover/attempt.c"
#include "crossover/basis.c"
#include "crossover/certificates.c"
#include "crossover/conditioning.c"
#include "crossover/convexity.c"
#include "crossover/drive.c"
#include "crossover/dual_push.c"
#include "crossover/dual_simplex.c"
#include "crossover/equations.c"
#include "crossover/errors.c"
#include "crossover/identify.c"
#include "crossover/interior.c"
#include "crossover/kkt_basis.c"
#include "crossover/model.c"
#include "crossover/newton.c"
#include "crossover/normalise.c"
#include "crossover/primal_push.c"
#include "crossover/primal_simplex.c"
#include "crossover/pull.c"
#include "crossover/push_order.c"
#include "crossover/ratio_test.c"
#include "crossover/reduce.c"
#include "crossover/refine.c"
#include "crossover/simplex.c"
#include "crossover/tableau.c"
#include "crossover/vertex.c"

#include "api/already_basic.c"
#include "api/arguments.c"
#include "api/binding.c"
#include "api/check_arguments.c"
#include "api/check_io.c"
#include "api/control_fields.c"
#include "api/controls.c"
#include "api/find_vertex.c"
#include "api/galahad.c"
#include "api/handle.c"
#include "api/inform.c"
#include "api/inform_fields.c"
#include "api/reduction.c"
#include "api/report.c"
#include "api/specfile.c"
#include "api/specfile_text.c"
