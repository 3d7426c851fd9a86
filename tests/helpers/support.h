/* What the C tests share: a small problem in fixed arrays, calls on it, and checks of the results.
 */
#ifndef CRO_TESTS_SUPPORT_H
#define CRO_TESTS_SUPPORT_H

#include "cro_vertex.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                           \
    ((condition) ? (void)0                                                                         \
                 : ((void)fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition),  \
                    abort()))

/* Checks are made in a type with at least the precision and a wider range than the data. */
#ifdef REAL_128
typedef rpc_ Exact;
#define ACCURACY 1e-25
#define SHARE_OF_TERMS 1e-3
#define ROUNDING_OF_ZERO 1e-34
#elif defined(REAL_32)
typedef long double Exact;
#define ACCURACY 1.2e-4
#define SHARE_OF_TERMS 0.02
#define ROUNDING_OF_ZERO 4e-9
#else
typedef long double Exact;
#define ACCURACY 1.001e-9
#define SHARE_OF_TERMS 1e-3
#define ROUNDING_OF_ZERO 6e-17
#endif

enum { MOST = 24 };

typedef struct {
    rpc_ x[MOST], c[MOST], y[MOST], z[MOST];
    ipc_ x_stat[MOST], c_stat[MOST], x_pinned[MOST];
} Solution;

typedef struct {
    ipc_ n, m, m_equal, h_ne, a_ne;
    ipc_ H_ptr[MOST + 1], H_col[MOST * MOST], A_ptr[MOST + 1], A_col[MOST * MOST];
    rpc_ H_val[MOST * MOST], A_val[MOST * MOST];
    rpc_ g[MOST], c_l[MOST], c_u[MOST], x_l[MOST], x_u[MOST];
    Solution at;
} Case;

#define CASE_ARRAYS(p)                                                                             \
    (p)->h_ne, (p)->H_val, (p)->H_col, (p)->H_ptr, (p)->a_ne, (p)->A_val, (p)->A_col, (p)->A_ptr,  \
        (p)->g, (p)->c_l, (p)->c_u, (p)->x_l, (p)->x_u, (p)->at.x, (p)->at.c, (p)->at.y,           \
        (p)->at.z, (p)->at.x_stat, (p)->at.c_stat

static inline int reduce(void **data, struct cro_control_type *control,
                         struct cro_inform_type *inform, Case *p) {
    cro_crossover_solution(data, control, inform, p->n, p->m, p->m_equal, CASE_ARRAYS(p));
    return (int)inform->status;
}

static inline int cross_over(void **data, const struct cro_vertex_options *options,
                             struct cro_vertex_result *result, Case *p) {
    return cro_find_vertex(data, options, result, p->n, p->m, CASE_ARRAYS(p), p->at.x_pinned);
}

static inline bool same_bytes(const void *a, const void *b, size_t size) {
    return memcmp(a, b, size) == 0;
}

/* A degenerate problem with small whole numbers, which every precision holds exactly, and one of
 * its solutions. Returns the rank of the active constraints. */
int plant_case(Case *p, uint64_t seed);
/* The problem on GALAHAD's page about CRO; `base` is 1 for Fortran indexing. */
void page_case(Case *p, int base);
/* Adds a row that asks too much of the active ones, or a variable that pays without end. */
void make_infeasible(Case *p);
void make_unbounded(Case *p);
void disturb_point(Case *p, uint64_t seed, double noise);

/* These take zero-based cases, and abort on a fault. */
void check_reduction(const Case *p, const Solution *given, double tolerance);
void check_optimality(const Case *p, double tolerance);
void check_infeasibility(const Case *p, const rpc_ *y, const rpc_ *z);
void check_unboundedness(const Case *p, const rpc_ *x, const rpc_ *ray);
/* The rank of the gradients with status +-1; with `with_hessian`, of H and pinned variables too. */
int basic_rank(const Case *p, bool with_hessian);
int count_status(const Case *p, int size);

#endif
