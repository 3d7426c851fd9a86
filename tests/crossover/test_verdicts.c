/* Proofs, specks and huge bounds, in whichever precision this is compiled for. */
#include "support.h"

static rpc_ y[MOST], z[MOST], x[MOST], ray[MOST];
static const struct cro_vertex_options with_proofs = {.size = sizeof with_proofs,
                                                      .certificate_y = y,
                                                      .certificate_z = z,
                                                      .feasible_x = x,
                                                      .ray = ray};

static void test_conflict(uint64_t seed) {
    Case p;
    plant_case(&p, seed);
    make_infeasible(&p);
    const Solution given = p.at;
    CHECK(cross_over(NULL, &with_proofs, NULL, &p) == CRO_INFEASIBLE);
    CHECK(same_bytes(&p.at, &given, sizeof given));
    check_infeasibility(&p, y, z);

    /* Irreducible: the gradients have just one dependence. */
    for (int k = 0; k < MOST; k++) {
        p.at.x_stat[k] = k < p.n && z[k] != 0;
        p.at.c_stat[k] = k < p.m && y[k] != 0;
    }
    CHECK(basic_rank(&p, false) == count_status(&p, 1) - 1);
}

static void test_descent(uint64_t seed) {
    Case p;
    plant_case(&p, seed);
    make_unbounded(&p);
    disturb_point(&p, seed, 1);
    CHECK(cross_over(NULL, &with_proofs, NULL, &p) == CRO_UNBOUNDED);
    check_unboundedness(&p, x, ray);

    /* The options of a program that was compiled before there were proofs. */
    struct cro_vertex_options older = with_proofs;
    older.size = offsetof(struct cro_vertex_options, certificate_y);
    ray[0] = x[0] = 77;
    CHECK(cross_over(NULL, &older, NULL, &p) == CRO_UNBOUNDED && ray[0] == 77 && x[0] == 77);
}

/* Gives each row that has any entries a speck in a column that has too. */
static void add_specks(Case *p, const Case *plain) {
    p->a_ne = 0;
    for (int i = 0; i < p->m; i++) {
        for (ipc_ e = plain->A_ptr[i]; e < plain->A_ptr[i + 1]; e++) {
            p->A_col[p->a_ne] = plain->A_col[e];
            p->A_val[p->a_ne++] = plain->A_val[e];
        }
        if (p->a_ne > p->A_ptr[i]) {
            p->A_col[p->a_ne] = plain->A_col[7 * i % plain->a_ne];
            p->A_val[p->a_ne++] = (rpc_)ROUNDING_OF_ZERO;
        }
        p->A_ptr[i + 1] = p->a_ne;
    }
}

static void test_specks_and_huge_bounds(void **data, struct cro_control_type *control,
                                        uint64_t seed) {
    struct cro_inform_type inform;
    Case plain, p;
    const int rank = plant_case(&plain, seed);
    p = plain;
    add_specks(&p, &plain);
    for (int j = 0; j < p.n; j++) {
        p.x_l[j] = p.x_l[j] < -1e15 ? (rpc_)-1e15 : p.x_l[j];
        p.x_u[j] = p.x_u[j] > 1e15 ? (rpc_)1e15 : p.x_u[j];
    }
    CHECK(reduce(data, control, &inform, &p) == 0 && count_status(&p, 1) == rank);
    disturb_point(&p, seed, 1e-4);
    CHECK(cross_over(data, NULL, NULL, &p) == 0);
    check_optimality(&p, ACCURACY);
    plain.at = p.at;
    check_optimality(&plain, ACCURACY);
    CHECK(basic_rank(&plain, false) == count_status(&plain, 1) && basic_rank(&plain, true) == p.n);
}

int main(void) {
    void *data;
    struct cro_control_type control;
    ipc_ status;
    cro_initialize(&data, &control, &status);
    for (uint64_t seed = 0; seed < 200; seed++) {
        test_conflict(seed);
        test_descent(seed);
        test_specks_and_huge_bounds(&data, &control, seed);
    }
    cro_terminate(&data, &control, NULL);
    return 0;
}
