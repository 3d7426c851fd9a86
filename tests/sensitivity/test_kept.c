/* A kept vertex, in whichever precision this is compiled for. */
#include "kept.h"

static void check_answers(struct cro_vertex *vertex, Case *p) {
    Answers answers;
    CHECK(call_kept(vertex, RANGES, p, &answers) == 0);
    for (int j = 0; j < p->n; j++)
        CHECK(answers.first[2 * j] <= p->g[j] && p->g[j] <= answers.first[2 * j + 1]);
    CHECK(call_kept(vertex, PRICES, p, &answers) == 0);
    for (int i = 0; i < p->m; i++)
        CHECK(answers.second[2 * i] <= p->at.y[i] && p->at.y[i] <= answers.second[2 * i + 1]);
    CHECK(call_kept(vertex, GRADIENT, p, &answers) == 0);
    const int status = call_kept(vertex, DERIVATIVE, p, &answers);
    CHECK(status == 0 || status == CRO_NOT_DIFFERENTIABLE || status == CRO_INFEASIBLE);
}

/* Two other solutions lie within the variability, as does the vertex. */
static void check_solution_set(struct cro_vertex *vertex, Case *p) {
    Answers ends, other;
    CHECK(call_kept(vertex, VARIABILITY, p, &ends) == 0);
    for (int which = UNIQUENESS; which <= LEAST_NORM; which++) {
        CHECK(call_kept(vertex, which, p, &other) == 0);
        rpc_ square = 0, own_square = 0;
        for (int j = 0; j < p->n; j++) {
            const rpc_ low = ends.first[2 * j], high = ends.first[2 * j + 1], x = other.first[j];
            const rpc_ slack = ACCURACY * (1 + (x < 0 ? -x : x));
            CHECK(low <= p->at.x[j] && p->at.x[j] <= high && low - slack <= x && x <= high + slack);
            square += x * x;
            own_square += p->at.x[j] * p->at.x[j];
        }
        CHECK(which != LEAST_NORM || square <= own_square * (1 + ACCURACY));
    }
}

static void test_updates(uint64_t seed) {
    struct cro_vertex *vertex;
    Answers unused;
    Case p;
    plant_case(&p, seed);
    CHECK(cross_over(NULL, NULL, NULL, &p) == 0 && keep(&vertex, NULL, &p) == 0);
    for (int round = 0; round < 8; round++) {
        Case changed = p;
        changed.g[(seed + (uint64_t)round) % (uint64_t)p.n] += round % 2 ? 3 : -2;
        changed.x_l[round % p.n] -= 1;
        Case fresh = changed;
        const int status =
            call_kept(vertex, round % 4 == 3 ? UPDATE_ALL : UPDATE_VECTORS, &changed, &unused);
        CHECK(status == cross_over(NULL, NULL, NULL, &fresh));
        CHECK(status == 0 || same_bytes(&changed.at, &p.at, sizeof p.at));
        if (status == 0)
            p = changed;
        check_optimality(&p, ACCURACY);
        CHECK(basic_rank(&p, false) == count_status(&p, 1) && basic_rank(&p, true) == p.n);
        check_answers(vertex, &p);
        check_solution_set(vertex, &p);
    }
    cro_vertex_destroy(vertex);
}

static void test_fortran_indexing_and_faults(void) {
    const struct cro_vertex_options options = {.size = sizeof options, .f_indexing = 1};
    struct cro_vertex_result result = {.size = sizeof result};
    struct cro_vertex *vertex;
    Case p;
    page_case(&p, 1);
    CHECK(keep(&vertex, &options, &p) == CRO_BAD_INPUT && !vertex);
    CHECK(cross_over(NULL, &options, NULL, &p) == 0 && keep(&vertex, &options, &p) == 0);

    rpc_ ends[2];
    ipc_ variable = 1;
    const struct cro_vertex_selection first = {sizeof first, &variable, NULL, 1, 0, 0};
    const struct cro_vertex_intervals intervals = {.size = sizeof intervals, .x_u = ends};
    CHECK(cro_vertex_ranges(vertex, NULL, NULL, &first, &intervals) == 0 && ends[0] == 0 &&
          ends[1] == INFINITY);
    variable = 0;
    CHECK(cro_vertex_ranges(vertex, NULL, &result, &first, &intervals) == CRO_BAD_INPUT &&
          strstr(result.message, "variables[1] = 0"));
    CHECK(cro_vertex_update(vertex, NULL, &result, NULL, NULL) == 0 && result.objective == 0.5);
    CHECK(cro_vertex_gradient(vertex, NULL, NULL, NULL, NULL) == CRO_BAD_INPUT);
    CHECK(cro_vertex_update(NULL, NULL, &result, NULL, NULL) == CRO_BAD_INPUT &&
          strstr(result.message, "cro_vertex_create"));
    CHECK(keep(NULL, &options, &p) == CRO_BAD_INPUT);
    cro_vertex_destroy(vertex);
    cro_vertex_destroy(NULL);
}

int main(void) {
    for (uint64_t seed = 0; seed < 60; seed++)
        test_updates(seed);
    test_fortran_indexing_and_faults();
    return 0;
}
