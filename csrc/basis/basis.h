/* A simplex basis of [A -I]: as many independent columns as A has rows.
 *
 * In this file and those that use it, "in the basis" has the simplex meaning. An active constraint
 * that is in the basis is one that CRO calls non-basic, and the reverse.
 *
 * The basis is always factorized and non-singular. If a refactorization finds it singular, the
 * dependent variables give way to logical ones and `repairs` goes up. */
#ifndef CRO_BASIS_BASIS_H
#define CRO_BASIS_BASIS_H

#include "basis/product_form.h"
#include "basis/tuning.h"
#include "linalg/lu/factors.h"
#include "model/settings.h"

typedef enum { BY_COLUMNS, BY_ROWS } TableauSide;

typedef struct {
    Int leaving, entering;
    Real pivot;
} Exchange;

typedef struct {
    Run *run;
    const Sparse *columns, *rows;
    Int n, m;
    Lu lu;
    LuRule rule;
    int64_t repairs;
    Real small_pivot; /* a smaller one is trusted only on fresh factors */
    Real confirmed_pivot;
    bool losing_accuracy;
    bool *exchanged; /* by variable, in the open batch; NULL if there is none */
    Exchange *batch;
    Int batch_size;
    ProductForm *products; /* of the open batch, if its caller keeps them */
    Vector column;         /* by variable: B^-1 times a column */
    Vector inverse_row;    /* by row: a solution of B'y = rhs */
    Vector row;            /* by variable: inverse_row times the columns outside the basis */
    Vector rhs;            /* for callers to fill; the solves clear it */
} Basis;

INTERNAL void basis_create(Basis *basis, Run *run, const Sparse *columns, const Sparse *rows,
                           const Settings *settings);

static inline bool in_basis(const Basis *basis, Int variable) {
    return basis->lu.slot_of_label[variable] != NONE;
}

static inline bool basis_is_fresh(const Basis *basis) {
    return basis->lu.updates == 0;
}

/* Starts from as many of the candidates as are independent under the rule. */
INTERNAL void basis_select(Basis *basis, const Int *candidates, Int count, const LuRule *rule);
INTERNAL void basis_refactorize(Basis *basis);
/* Makes later factorizations give up some sparsity for accuracy. */
INTERNAL void basis_grow_cautious(Basis *basis);

/* Adds a multiple of column k of [A -I]. The caller reindexes rhs before it solves. */
static inline void basis_add_to_rhs(Basis *basis, Int k, Real multiple) {
    if (k >= basis->n)
        basis->rhs.value[k - basis->n] -= multiple;
    else
        FOR_ENTRIES (e, basis->columns, k)
            basis->rhs.value[basis->columns->index[e]] += multiple * basis->columns->value[e];
}

/* The same, where so few are added that listing them costs less than reindexing. */
static inline void basis_add_to_listed_rhs(Basis *basis, Int k, Real multiple) {
    if (k >= basis->n)
        vector_add(&basis->rhs, k - basis->n, -multiple);
    else
        FOR_ENTRIES (e, basis->columns, k)
            vector_add(&basis->rhs, basis->columns->index[e], multiple * basis->columns->value[e]);
}

/* column = B^-1 rhs, and inverse_row = B^-T rhs. With `exactly`, nothing small is dropped. */
INTERNAL void basis_solve(Basis *basis, bool exactly);
INTERNAL void basis_solve_transposed(Basis *basis, bool exactly);
/* inverse_row = the row of B^-1 that belongs to a variable. */
INTERNAL void basis_invert_row(Basis *basis, Int variable);
/* result = B^-1 inverse_row */
INTERNAL void basis_solve_inverse_row(Basis *basis, Vector *result);
/* Computes `row` from inverse_row. */
INTERNAL void basis_price(Basis *basis);

/* The tableau's column for a variable outside the basis, and its row for one inside. */
INTERNAL const Vector *tableau_column(Basis *basis, Int variable);
INTERNAL const Vector *tableau_row(Basis *basis, Int variable);

/* Whether `pivot`, an entry of the tableau, can be trusted. If not, the basis has been
 * refactorized, and the caller must compute it again. */
INTERNAL bool basis_confirms(Basis *basis, Int leaving, Int entering, Real pivot);
/* Follows basis_confirms. It leaves the tableau's vectors alone. */
INTERNAL void basis_exchange(Basis *basis, Int leaving, Int entering);

/* While a batch is open, exchanges are only noted: the basis and its tableau stay the old ones.
 * Opening allocates in the current scope. */
INTERNAL void basis_open_batch(Basis *basis, Int most_exchanges);
/* A variable's column or row with the exchanges in `products`; NULL if that would cost too much. */
INTERNAL const Vector *tableau_vector(Basis *basis, TableauSide side, Int variable);
/* Unless another follows, a few exchanges are made as updates. */
INTERNAL void basis_close_batch(Basis *basis, bool another_follows);

/* The variable that changed places with the one that was pushed last. */
static inline Int last_blocker(const Basis *basis, TableauSide side) {
    const Exchange last = basis->batch[basis->batch_size - 1];
    return side == BY_COLUMNS ? last.leaving : last.entering;
}

static inline bool batch_has_exchanges(const Basis *basis) {
    return basis->batch_size > 0;
}

/* Each of these makes one correction, for a residual that is found in extra precision. The last
 * digits are the verifier's job.
 *
 * Corrects the values of the variables in the basis so that [A -I] value + offset = 0. The offset
 * may be NULL. */
INTERNAL void basis_solve_values(Basis *basis, const Real *offset, Real *value);
/* Corrects the multipliers outside the basis so that A'y + z = cost, which may be NULL for zero. */
INTERNAL void basis_solve_multipliers(Basis *basis, const Real *cost, Real *dual);

#endif
