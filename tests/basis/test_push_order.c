/* The order of pushes on a tableau whose lengths are known. Its sources are compiled in. */
#include "foundation.c"

#include "basis/basis.c"
#include "basis/product_form.c"
#include "basis/push_order.c"

#include "internal.h"

enum { LINES = 300, WIDTH = 3000, LONG_EVERY = 30, LONG_LINES = LINES / LONG_EVERY };

static bool is_long(Int line) {
    return line % LONG_EVERY == 0;
}

static Sparse long_and_short_lines(Run *run) {
    Sparse matrix = sparse_create(run, LINES, WIDTH, LINES + LONG_LINES * WIDTH);
    for (Int line = 0, used = 0; line < LINES; line++) {
        for (Int k = is_long(line) ? 0 : line; k < (is_long(line) ? WIDTH : line + 1); k++) {
            matrix.index[used] = k;
            matrix.value[used++] = run_random_signed(run);
        }
        matrix.start[line + 1] = used;
    }
    return matrix;
}

/* In the basis of logicals, the tableau is the matrix itself. */
static void test_side(Run *run, TableauSide side) {
    const Sparse lines = long_and_short_lines(run), crossing = sparse_transpose(run, &lines);
    const Settings settings = default_settings();
    Basis basis;
    basis_create(&basis, run, side == BY_COLUMNS ? &lines : &crossing,
                 side == BY_COLUMNS ? &crossing : &lines, &settings);
    basis_select(&basis, NULL, 0, &basis.rule);
    const Int first = side == BY_COLUMNS ? 0 : basis.n;
    Int pending[LINES];
    for (Int k = 0; k < LINES; k++)
        pending[k] = first + k;
    put_short_vectors_first(&basis, side, pending, LINES);
    bool listed[LINES] = {false};
    for (Int k = 0; k < LINES; k++) {
        const Int line = pending[k] - first;
        CHECK(line >= 0 && line < LINES && !listed[line]);
        listed[line] = true;
        CHECK(is_long(line) == (k >= LINES - LONG_LINES));
    }
}

static void test_everything(Run *run, void *context) {
    (void)context;
    for (int trial = 0; trial < 10; trial++)
        test_side(run, trial % 2 ? BY_ROWS : BY_COLUMNS);
}

int main(void) {
    check_job(test_everything, 1);
    return 0;
}
