/* The layers that know nothing of QPs. Their tests compile these alone. */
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
#include "base/route.c"
#include "base/run.c"
#include "base/sparse.c"
#include "base/team.c"

#include "linalg/dense/product.c"
#include "linalg/dense/substitution.c"
#include "linalg/dense/tiles.c"
#include "linalg/dense/triangles.c"
#include "linalg/ldl/analyse.c"
#include "linalg/ldl/factorize.c"
#include "linalg/ldl/schedule.c"
#include "linalg/ldl/solve.c"
#include "linalg/ldl/updates.c"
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
#include "linalg/lu/wide_lu.c"
#include "linalg/ordering/dissection.c"
#include "linalg/ordering/minimum_degree.c"
#include "linalg/ordering/ordering.c"
#include "linalg/ordering/separator.c"
#include "linalg/ordering/trimming.c"
#include "linalg/rank/folded_rows.c"
#include "linalg/rank/independence.c"
#include "linalg/rank/modular.c"
#include "linalg/rank/sparse_rows.c"
#include "linalg/refinement.c"
#include "linalg/scaling.c"
