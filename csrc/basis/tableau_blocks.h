/* The tableau's columns, or its rows, for a long list of pushes through dense factors.
 *
 * They are solved for a block at a time, from the factors as they were when the batch opened. Each
 * exchange since then is applied to a whole block as a matrix product: its own vector is kept, and
 * multiples of that clear its pivot from the later ones. A column is kept only in the variables,
 * and a row only in the rows of A. The rest follows by a product with A. */
#ifndef CRO_BASIS_TABLEAU_BLOCKS_H
#define CRO_BASIS_TABLEAU_BLOCKS_H

#include "basis/basis.h"
#include "linalg/lu/solve_many.h"

enum { BLOCK_PARTS = 4, BLOCK_VECTORS = BLOCK_PARTS * LU_LANES };

typedef struct {
    Basis *basis;
    TableauSide side;
    const Int *variables; /* of the pushes, in order */
    Int count;
    Int length, *kept, *place; /* the variables or rows that a vector is kept in, and the inverse */
    Sparse rest;               /* by variable that is not kept: its rate, from the kept ones */
    /* Its lines that are not empty, by length, so that the end of each can be predicted. */
    Sparse sorted_rest;
    Int *line_of_sorted;
    Real *rest_rates;
    Real *noise; /* by variable: what a rate must exceed; unlimited if it has none in this basis */
    Lanes *lanes;
    Panel block, multiples;
    /* Other threads solve for the next block during the pushes of this one. With none, that is put
     * off until this one is done with, and they share their memory. */
    Panel next_block;
    Int next_start;
    Int block_caught_up, group_caught_up; /* the exchanges applied to each */
    /* The vector of each exchange, with a 1 at its pivot, and its rates at the later pivots. */
    Panel history, crossings;
    Int *pivot, exchanges, most_exchanges;
} TableauBlocks;

/* What a push would cost that way. */
INTERNAL int64_t work_of_push_in_block(const Basis *basis, TableauSide side, Int count);

/* A batch must have just been opened. It may take on only the first of the pushes. */
INTERNAL void blocks_create(TableauBlocks *blocks, Basis *basis, TableauSide side,
                            const Int *variables, Int count);
/* Must precede the closing of the batch. */
INTERNAL void blocks_finish(TableauBlocks *blocks);
/* The vector of push k, with all exchanges so far. Each k must come in its turn. */
INTERNAL const Vector *blocks_vector(TableauBlocks *blocks, Int k);
/* Takes note that push k was an exchange with `other`. Returns false if the batch should close. */
INTERNAL bool blocks_exchange(TableauBlocks *blocks, Int k, Int other);

#endif
