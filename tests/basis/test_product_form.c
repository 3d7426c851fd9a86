/* The product form against pivots on a whole dense tableau. Its sources are compiled in. */
#include "foundation.c"

#include "basis/product_form.c"

#include "internal.h"

/* Variable PLACES + k is that of push k. */
enum { PLACES = 40, PUSHES = 60, VARIABLES = PLACES + PUSHES };
typedef Real Table[PUSHES][VARIABLES];

static void load_vector(Vector *vector, const Real *dense) {
    COPY(vector->value, dense, VARIABLES);
    vector_reindex(vector, VARIABLES);
}

static void check_vector(const Vector *vector, const Real *expected) {
    bool listed[VARIABLES] = {false};
    for (Int e = 0; e < vector->count; e++) {
        CHECK(!listed[vector->index[e]]);
        listed[vector->index[e]] = true;
    }
    for (Int k = 0; k < VARIABLES; k++) {
        CHECK(listed[k] == (vector->value[k] != 0));
        CHECK(real_abs(vector->value[k] - expected[k]) <= 1e-9 * (1 + real_abs(expected[k])));
    }
}

static void pivot_table(Table table, Int push, Real own_rate, Int other) {
    table[push][PLACES + push] = own_rate;
    for (Int later = push + 1; later < PUSHES; later++) {
        const Real multiple = table[later][other] / table[push][other];
        for (Int k = 0; k < VARIABLES; k++)
            table[later][k] = k == other ? 0 : table[later][k] - multiple * table[push][k];
    }
}

static void test_random_pushes(Run *run, Real own_rate) {
    static Table old, now;
    for (Int push = 0; push < PUSHES; push++)
        for (Int k = 0; k < VARIABLES; k++)
            now[push][k] = old[push][k] =
                k < PLACES && run_random(run) < 0.54 ? run_random_signed(run) : 0;
    ProductForm form = product_form_create(run, VARIABLES, PUSHES);
    Vector vector = vector_create(run, VARIABLES);
    for (Int push = 0; push < PUSHES; push++) {
        load_vector(&vector, old[push]);
        CHECK(product_form_apply(&form, &vector, (Real)1e-14, INT64_MAX));
        check_vector(&vector, now[push]);
        const Int other = vector_peak(&vector);
        if (other != NONE && real_abs(vector.value[other]) > 0.1 && push % 3 == 0) {
            product_form_add(&form, &vector, PLACES + push, own_rate, other);
            pivot_table(now, push, own_rate, other);
        }
    }
    CHECK(form.work > 0);
}

static void test_refusals(Run *run) {
    const Real first[VARIABLES] = {1, 1}, weak[VARIABLES] = {[2] = (Real)1e-12, [3] = 1};
    ProductForm form = product_form_create(run, VARIABLES, 2);
    Vector vector = vector_create(run, VARIABLES);
    load_vector(&vector, first);
    product_form_add(&form, &vector, PLACES, -1, 0);
    CHECK(!product_form_apply(&form, &vector, 0, 1));
    load_vector(&vector, weak);
    product_form_add(&form, &vector, PLACES + 1, -1, 2);
    CHECK(!product_form_apply(&form, &vector, 0, INT64_MAX));
    load_vector(&vector, first);
    CHECK(product_form_apply(&form, &vector, (Real)1e-14, INT64_MAX));
    CHECK(vector.count == 1 && vector.value[PLACES] == 1);
}

static void test_everything(Run *run, void *context) {
    (void)context;
    for (int trial = 0; trial < 50; trial++)
        test_random_pushes(run, trial % 2 ? 1 : -1);
    test_refusals(run);
}

int main(void) {
    check_job(test_everything, 1);
    return 0;
}
