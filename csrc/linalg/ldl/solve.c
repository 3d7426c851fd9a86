/* The factor holds the inverse of each pivot on its diagonal. */
#include "linalg/ldl/solve.h"

/* The columns that share each pass over the vector, and the partial sums for each of them. */
enum { SOLVE_GROUP = 4, SOLVE_LANES = 4 };

static inline void column_forwards(const Real *column, const Int *row, Int height, Real *x) {
    const Real own = x[row[0]];
    for (Int i = 1; i < height; i++)
        x[row[i]] -= own * column[i];
    x[row[0]] = own * column[0];
}

static inline void column_backwards(const Real *column, const Int *row, Int height, Real *x) {
    Real own = x[row[0]];
    for (Int i = height - 1; i > 0; i--) /* the newest entries last */
        own -= column[i] * x[row[i]];
    x[row[0]] = own;
}

/* Both take the columns from k on, and x by the supernode's own rows. */
static inline void group_forwards(Supernode node, Int k, Real *restrict x) {
    const Real *a = supernode_column(node, k), *b = a + node.height, *c = b + node.height,
               *d = c + node.height;
    const Real xa = x[k], xb = x[k + 1] - xa * a[k + 1];
    const Real xc = x[k + 2] - xa * a[k + 2] - xb * b[k + 2];
    const Real xd = x[k + 3] - xa * a[k + 3] - xb * b[k + 3] - xc * c[k + 3];
    for (Int i = k + SOLVE_GROUP; i < node.height; i++)
        x[i] -= (xa * a[i] + xb * b[i]) + (xc * c[i] + xd * d[i]);
    x[k] = xa * a[k];
    x[k + 1] = xb * b[k + 1];
    x[k + 2] = xc * c[k + 2];
    x[k + 3] = xd * d[k + 3];
}

static inline void group_backwards(Supernode node, Int k, Real *restrict x) {
    const Real *a = supernode_column(node, k);
    Real sum[SOLVE_GROUP][SOLVE_LANES] = {{0}};
    Int end = node.height;
    for (; end - SOLVE_LANES >= k + SOLVE_GROUP; end -= SOLVE_LANES) {
        const Real *from = a + end - SOLVE_LANES, *known = x + end - SOLVE_LANES;
        for (ptrdiff_t j = 0; j < SOLVE_GROUP; j++) {
            NOT_UNROLLED
            for (int lane = 0; lane < SOLVE_LANES; lane++)
                sum[j][lane] += from[j * node.height + lane] * known[lane];
        }
    }
    for (Int j = SOLVE_GROUP - 1; j >= 0; j--) {
        const Real *column = supernode_column(node, k + j);
        Real own = x[k + j] - ((sum[j][0] + sum[j][1]) + (sum[j][2] + sum[j][3]));
        for (Int i = end - 1; i > k + j; i--)
            own -= column[i] * x[i];
        x[k + j] = own;
    }
}

/* The columns that are solved in groups, on a gathered copy of x. */
static inline Int grouped_columns(Supernode node) {
    return node.height < SLIGHT_HEIGHT ? 0 : node.width - node.width % SOLVE_GROUP;
}

static inline void supernode_forwards(Supernode node, Real *x, Real *gathered) {
    const Int grouped = grouped_columns(node);
    Int k = 0;
    if (grouped > 0) {
        for (Int i = 0; i < node.height; i++)
            gathered[i] = x[node.row[i]];
        for (; k < grouped; k += SOLVE_GROUP)
            group_forwards(node, k, gathered);
        for (Int i = 0; i < node.height; i++)
            x[node.row[i]] = gathered[i];
    }
    for (; k < node.width; k++)
        column_forwards(supernode_column(node, k) + k, node.row + k, node.height - k, x);
}

static inline void supernode_backwards(Supernode node, Real *x, Real *gathered) {
    const Int grouped = grouped_columns(node);
    for (Int k = node.width - 1; k >= grouped; k--)
        column_backwards(supernode_column(node, k) + k, node.row + k, node.height - k, x);
    if (grouped == 0)
        return;
    for (Int i = 0; i < node.height; i++)
        gathered[i] = x[node.row[i]];
    for (Int k = grouped - SOLVE_GROUP; k >= 0; k -= SOLVE_GROUP)
        group_backwards(node, k, gathered);
    COPY(x + node.first, gathered, grouped);
}

VECTORISED static void solve_supernodes(const Ldl *ldl, Real *x, Real *gathered) {
    for (Int s = ldl->simplicial; s < ldl->supernodes; s++)
        supernode_forwards(supernode_at(ldl, s), x, gathered);
    for (Int s = ldl->supernodes - 1; s >= ldl->simplicial; s--)
        supernode_backwards(supernode_at(ldl, s), x, gathered);
}

typedef struct {
    const Ldl *ldl;
    const Int *place;
    const Real *rhs;
    Real *solution;
} LdlSolve;

static Real *vector_of_forest(const Ldl *ldl, Int forest) {
    return ldl->work + (ptrdiff_t)forest * ldl->size;
}

/* What it subtracts from the rows of the supernodes stays in its own vector. */
static void forest_forwards(const void *context, Part part) {
    const LdlSolve *solve = context;
    const Ldl *ldl = solve->ldl;
    const Int *start = ldl->row_start, first = ldl->forest_start[part.number],
              end = ldl->forest_start[part.number + 1];
    Real *x = vector_of_forest(ldl, part.number);
    for (Int k = first; k < end; k++)
        x[k] = solve->rhs[solve->place[k]];
    CLEAR(x + ldl->simplicial, ldl->size - ldl->simplicial);
    for (Int k = first; k < end; k++)
        column_forwards(ldl->value + start[k], ldl->row + start[k], start[k + 1] - start[k], x);
}

static void forest_backwards(const void *context, Part part) {
    const LdlSolve *solve = context;
    const Ldl *ldl = solve->ldl;
    const Int *start = ldl->row_start, first = ldl->forest_start[part.number],
              end = ldl->forest_start[part.number + 1];
    Real *x = vector_of_forest(ldl, part.number);
    if (part.number > 0)
        COPY(x + ldl->simplicial, ldl->work + ldl->simplicial, ldl->size - ldl->simplicial);
    for (Int k = end - 1; k >= first; k--)
        column_backwards(ldl->value + start[k], ldl->row + start[k], start[k + 1] - start[k], x);
    for (Int k = first; k < end; k++)
        solve->solution[solve->place[k]] = x[k];
}

void ldl_solve(const Ldl *ldl, const Int *place, const Real *rhs, Real *solution) {
    const LdlSolve solve = {ldl, place, rhs, solution};
    const int64_t in_forests = ldl->row_start[ldl->simplicial] + 10 * (int64_t)ldl->simplicial,
                  in_all = ldl->value_start[ldl->supernodes] + 10 * (int64_t)ldl->size;
    Real *x = ldl->work;
    run_in_parallel(ldl->run, forest_forwards, &solve, ldl->forests, in_forests / 2);
    for (Int k = ldl->simplicial; k < ldl->size; k++) {
        x[k] += rhs[place[k]];
        for (Int forest = 1; forest < ldl->forests; forest++)
            x[k] += vector_of_forest(ldl, forest)[k];
    }
    solve_supernodes(ldl, x, vector_of_forest(ldl, ldl->forests));
    for (Int k = ldl->simplicial; k < ldl->size; k++)
        solution[place[k]] = x[k];
    run_work(ldl->run, in_all - in_forests);
    run_in_parallel(ldl->run, forest_backwards, &solve, ldl->forests, in_forests / 2);
}
