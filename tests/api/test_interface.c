/* What only a C caller can do: pass NULLs, garbage, huge sizes and structs of another version. */
#include "support.h"

static void *data;
static struct cro_control_type control;
static struct cro_inform_type inform;

static void test_handles(void) {
    Case p;
    page_case(&p, 0);
    const Solution given = p.at;
    void *garbage;
    for (int fill = 0; fill < 256; fill += 51) {
        memset((void *)&garbage, fill, sizeof garbage);
        CHECK(reduce(&garbage, &control, &inform, &p) == CRO_BAD_INPUT);
        CHECK(cross_over(&garbage, NULL, NULL, &p) == CRO_BAD_INPUT);
        CHECK(strstr(cro_last_message(&garbage), "cro_initialize"));
        cro_terminate(&garbage, &control, &inform);
    }
    CHECK(reduce(NULL, &control, &inform, &p) == CRO_BAD_INPUT);
    CHECK(reduce(&data, NULL, &inform, &p) == CRO_BAD_INPUT);
    CHECK(same_bytes(&p.at, &given, sizeof given));
}

static void test_inform_holds_no_garbage(void) {
    struct cro_inform_type informs[2];
    for (int k = 0; k < 2; k++) {
        Case p;
        page_case(&p, 0);
        memset(&informs[k], k ? 0xff : 0x11, sizeof informs[k]);
        CHECK(reduce(&data, &control, &informs[k], &p) == 0);
        CHECK(informs[k].time.clock_total > 0 && informs[k].time.total >= 0);
        memset(&informs[k].time, 0, sizeof informs[k].time);
    }
    CHECK(same_bytes(&informs[0], &informs[1], sizeof informs[0]));
    CHECK(strcmp(informs[0].uls_inform.solver, "cro_sparse_lu") == 0 &&
          cro_last_message(&data)[0] == '\0');
}

static void test_terminate_before_any_call(void) {
    void *unused;
    ipc_ status;
    cro_initialize(&unused, &control, &status);
    memset(&inform, 0xff, sizeof inform);
    cro_terminate(&unused, &control, &inform);
    CHECK(unused == NULL && inform.status == 0 && inform.dependent == 0);
}

static void test_null_arrays(void) {
    const rpc_ g[] = {1}, lower[] = {0}, upper[] = {INFINITY};
    rpc_ x[] = {0}, z[] = {1};
    ipc_ x_stat[] = {-7};
    cro_crossover_solution(&data, &control, &inform, 1, 0, 0, 0, NULL, NULL, NULL, 0, NULL, NULL,
                           NULL, g, NULL, NULL, lower, upper, x, NULL, NULL, z, x_stat, NULL);
    CHECK(inform.status == 0 && x_stat[0] == -1 && z[0] == 1);
    cro_crossover_solution(&data, &control, &inform, 1, 0, 0, 0, NULL, NULL, NULL, 0, NULL, NULL,
                           NULL, g, NULL, NULL, lower, NULL, x, NULL, NULL, z, x_stat, NULL);
    CHECK(inform.status == CRO_BAD_INPUT && strcmp(cro_last_message(&data), "x_u is NULL") == 0);
}

/* The arrays are far shorter than these sizes, so they must be refused before any is read. */
static void test_sizes_beyond_the_index_type(void) {
    const ipc_ largest = (ipc_)(UINT64_MAX >> (65 - 8 * sizeof(ipc_)));
    for (int which = 0; which < 4; which++) {
        Case p;
        page_case(&p, 0);
        ipc_ *sizes[] = {&p.n, &p.m, &p.h_ne, &p.a_ne};
        *sizes[which] = largest - which;
        CHECK(reduce(&data, &control, &inform, &p) == CRO_NO_MEMORY);
        CHECK(inform.alloc_status == 2 && inform.bad_alloc[0] != '\0');
        CHECK(cross_over(&data, NULL, NULL, &p) == CRO_NO_MEMORY);
    }
}

static int stop_at_second_call(const struct cro_vertex_progress *progress, void *context) {
    CHECK(progress->size == sizeof *progress && progress->phase[0] != '\0');
    return ++*(int *)context == 2;
}

static void test_options_and_results(void) {
    Case p;
    page_case(&p, 1);
    disturb_point(&p, 1, 1e-4);
    const Solution given = p.at;
    int calls = 0;
    struct cro_vertex_options options = {.size = sizeof options,
                                         .f_indexing = 1,
                                         .progress = stop_at_second_call,
                                         .context = &calls};
    struct cro_vertex_result result = {.size = sizeof result};
    CHECK(cross_over(&data, &options, &result, &p) == CRO_STOPPED && result.status == CRO_STOPPED);
    CHECK(calls == 2 && same_bytes(&p.at, &given, sizeof given));
    options.size = 0;
    CHECK(cross_over(&data, &options, &result, &p) == CRO_BAD_INPUT &&
          strstr(result.message, "size"));

    /* A program compiled when the structs were shorter: nothing beyond them is read or written. */
    options.size = offsetof(struct cro_vertex_options, progress);
    result = (struct cro_vertex_result){.size = offsetof(struct cro_vertex_result, dependent),
                                        .dependent = -99};
    calls = 1;
    CHECK(cross_over(&data, &options, &result, &p) == 0 && calls == 1);
    CHECK(result.objective == 0.5 && result.dependent == -99);
}

static void test_structs_of_other_sizes(void) {
    Case p;
    page_case(&p, 0);
    struct {
        struct cro_vertex_options known;
        int64_t future;
    } longer = {{.size = sizeof longer}, 0};
    struct cro_vertex_result result = {.size = sizeof result};
    CHECK(cross_over(&data, &longer.known, &result, &p) == 0);
    longer.future = 1;
    CHECK(cross_over(&data, &longer.known, &result, &p) == CRO_BAD_INPUT);
    CHECK(strstr(result.message, "knows only"));

    result = (struct cro_vertex_result){.size = 0};
    CHECK(cross_over(&data, &longer.known, &result, &p) == CRO_BAD_INPUT);
    CHECK(result.status == CRO_BAD_INPUT);
}

static void test_last_point(void) {
    Case p;
    page_case(&p, 0);
    disturb_point(&p, 1, 1e-4);
    const Solution given = p.at;
    rpc_ last_x[MOST];
    for (int j = 0; j < p.n; j++)
        last_x[j] = NAN;
    int calls = 0;
    const struct cro_vertex_options options = {.size = sizeof options,
                                               .progress = stop_at_second_call,
                                               .context = &calls,
                                               .last_x = last_x};
    CHECK(cross_over(&data, &options, NULL, &p) == CRO_STOPPED);
    CHECK(same_bytes(&p.at, &given, sizeof given));
    for (int j = 0; j < p.n; j++)
        CHECK(fabs((double)(last_x[j] - given.x[j])) < 1e-3);
}

int main(void) {
    ipc_ status;
    cro_initialize(&data, &control, &status);
    CHECK(status == 0);
    test_handles();
    test_inform_holds_no_garbage();
    test_terminate_before_any_call();
    test_null_arrays();
    test_sizes_beyond_the_index_type();
    test_options_and_results();
    test_structs_of_other_sizes();
    test_last_point();
    cro_terminate(&data, &control, &inform);
    cro_terminate(&data, &control, &inform);
    return 0;
}
