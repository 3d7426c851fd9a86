/* The problem on GALAHAD's page, with every part of the result asserted. */
#include "support.h"

static void test_page_problem(bool f_indexing) {
    void *data;
    struct cro_control_type control;
    struct cro_inform_type inform;
    ipc_ status;
    Case p;
    page_case(&p, f_indexing);
    const Solution given = p.at;
    cro_initialize(&data, &control, &status);
    CHECK(status == 0 && !control.f_indexing);
    control.f_indexing = f_indexing;
    for (int thorough = 0; thorough < 2; thorough++) {
        p.at = given;
        control.check_io = control.refine_solution = thorough;
        CHECK(reduce(&data, &control, &inform, &p) == 0);
        CHECK(inform.dependent == 3 && inform.uls_inform.rank == 11);
        for (int j = 0; j < p.n; j++)
            CHECK(p.at.x[j] == given.x[j] && p.at.z[j] == 1 && p.at.x_stat[j] == -1);
        for (int i = 0; i < p.m; i++)
            CHECK(p.at.c[i] == given.c[i] && p.at.y[i] == 0 && p.at.c_stat[i] == (i < 2 ? -2 : 2));
    }
    cro_terminate(&data, &control, &inform);
    CHECK(data == NULL);
}

int main(void) {
    test_page_problem(false);
    test_page_problem(true);
    return 0;
}
