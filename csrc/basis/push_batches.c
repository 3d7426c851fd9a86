#include "basis/push_batches.h"

#include "basis/push_order.h"

static void keep_exchange(Basis *basis, TableauSide side, Int pushed) {
    product_form_add(basis->products, side == BY_COLUMNS ? &basis->column : &basis->row, pushed,
                     side == BY_COLUMNS ? -1 : 1, last_blocker(basis, side));
}

/* Sorting costs a part of a factorization, so it pays if the pushes that are left will cost a whole
 * one.  */
static bool repays_sorting(const Basis *basis, int64_t work, Int done, Int left) {
    return left >= SHORTEST_LIST && (double)work * (double)left >
                                        (double)basis->lu.factor_work * (double)(done + FEW_PUSHES);
}

/* Returns how many are left in the list. It stops trying once its exchanges have cost the later
 * pushes as much as a factorization, whose work is the slower kind (hence the 2), or once blocks
 * would be cheaper. */
static Int push_batch(Basis *basis, TableauSide side, Int *pending, Int count, Push *push,
                      void *context) {
    Run *run = basis->run;
    const Scope scope = scope_open(run);
    basis_open_batch(basis, count);
    ProductForm products = product_form_create(run, basis->n + basis->m, count);
    basis->products = &products;
    const int64_t in_block = work_of_push_in_block(basis, side, count);
    int64_t spent = 0, wasted = 0;
    Int left = 0, k = 0;
    for (bool sorted = false; k < count && wasted + products.work <= 2 * basis->lu.factor_work &&
                              spent <= (k - left + LU_LANES / 2) * in_block;
         k++) {
        if (!sorted && repays_sorting(basis, spent, k, count - k)) {
            put_short_vectors_first(basis, side, pending + k, count - k);
            sorted = true;
        }
        const Int variable = pending[k], exchanges = basis->batch_size;
        const int64_t started = run->work, mended = products.work;
        if (!push(context, variable, NULL)) {
            pending[left++] = variable;
            wasted += run->work - started - (products.work - mended);
        } else if (basis->batch_size > exchanges) {
            keep_exchange(basis, side, variable);
        }
        spent += run->work - started;
    }
    while (k < count)
        pending[left++] = pending[k++];
    basis_close_batch(basis, left >= SHORTEST_LIST);
    scope_close(run, scope);
    return left;
}

/* Each of these returns how many it pushed, from the start of the list. */
static Int push_in_blocks(Basis *basis, TableauSide side, const Int *pending, Int count, Push *push,
                          void *context) {
    const Scope scope = scope_open(basis->run);
    const int64_t repairs = basis->repairs;
    basis_open_batch(basis, count);
    Int done = 0;
    if (basis->repairs == repairs) {
        TableauBlocks blocks;
        blocks_create(&blocks, basis, side, pending, count);
        for (bool open = true; open && done < blocks.count; done++) {
            const Int exchanges = basis->batch_size;
            push(context, pending[done], blocks_vector(&blocks, done));
            if (basis->batch_size > exchanges)
                open = blocks_exchange(&blocks, done, last_blocker(basis, side));
        }
        blocks_finish(&blocks);
    }
    basis_close_batch(basis, true);
    scope_close(basis->run, scope);
    return done;
}

/* Stops once the pushes have cost so much more than those of a block would that a factorization is
 * paid for. */
static Int push_singly(Basis *basis, TableauSide side, const Int *pending, Int count, Push *push,
                       void *context) {
    const int64_t in_block = count < LU_LANES ? 0 : work_of_push_in_block(basis, side, count);
    int64_t extra_work = 0;
    for (Int done = 0; done < count; done++) {
        if (extra_work > basis->lu.factor_work / 4 + LU_LANES * in_block &&
            count - done >= LU_LANES)
            return done;
        const int64_t before = basis->run->work;
        push(context, pending[done], NULL);
        extra_work += basis->run->work - before - in_block;
        extra_work = extra_work > 0 ? extra_work : 0;
    }
    return count;
}

/* Drops the variables that a repair of the basis, or a push of many at once, has dealt with. */
static Int keep_waiting(const Basis *basis, TableauSide side, Int *pending, Int done, Int count) {
    Int left = 0;
    for (Int k = done; k < count; k++)
        if (in_basis(basis, pending[k]) == (side == BY_ROWS))
            pending[left++] = pending[k];
    return left;
}

void push_all(Basis *basis, TableauSide side, Int *pending, Int count, Push *push, void *context) {
    for (bool worthwhile = true; worthwhile && count >= SHORTEST_LIST;) {
        const Int before = count;
        count = push_batch(basis, side, pending, count, push, context);
        worthwhile =
            before - count >= int_max(SMALLEST_BATCH, int_min(basis->lu.update_limit, before / 8));
    }
    for (bool in_blocks = false; count > 0;) {
        const Int done =
            (in_blocks ? push_in_blocks : push_singly)(basis, side, pending, count, push, context);
        count = keep_waiting(basis, side, pending, done, count);
        in_blocks = !in_blocks || (done >= LU_LANES && count >= LU_LANES);
    }
}
