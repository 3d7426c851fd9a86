/* Problems on which small residuals mislead, in whichever precision this is compiled for. */
#include "kept.h"

#ifdef REAL_32
#define LARGE_OFFSET 1e7
#define NEARLY_NOTHING 0x1p-12
#define FEW_ROUNDINGS 1e-6
#define SLIGHT_BEND 2e-5
#elif defined(REAL_128)
#define LARGE_OFFSET 1e18
#define NEARLY_NOTHING 0x1p-50
#define FEW_ROUNDINGS 1e-30
#define SLIGHT_BEND 2e-7
#else
#define LARGE_OFFSET 1e11
#define NEARLY_NOTHING 0x1p-23
#define FEW_ROUNDINGS 1e-14
#define SLIGHT_BEND 2e-7
#endif

static struct cro_vertex_result result;

/* No rows yet, no curvature and no cost, with x >= 0. */
static Case with_variables(int n) {
    Case p = {.n = n};
    for (int j = 0; j < n; j++)
        p.x_u[j] = INFINITY;
    return p;
}

static void add_entry(Case *p, int j, rpc_ value) {
    p->A_col[p->a_ne] = j;
    p->A_val[p->a_ne++] = value;
}

static void end_row(Case *p, rpc_ lower, rpc_ upper) {
    p->c_l[p->m] = lower;
    p->c_u[p->m] = upper;
    p->A_ptr[++p->m] = p->a_ne;
}

static void add_pair(Case *p, int j, rpc_ first, rpc_ second) {
    add_entry(p, j, first);
    add_entry(p, j + 1, second);
}

static void set_hessian_of_two(Case *p, rpc_ first, rpc_ between, rpc_ second) {
    p->H_val[0] = first;
    p->H_val[1] = between;
    p->H_val[2] = second;
    p->H_col[2] = p->H_ptr[1] = 1;
    p->H_ptr[2] = p->h_ne = 3;
}

/* Two coefficients and three residuals, for the rows `scale` * (1, 1 + i * `slope`). */
static Case least_squares(rpc_ scale, rpc_ slope, const rpc_ target[3]) {
    Case p = with_variables(5);
    for (int i = 0; i < 3; i++) {
        add_pair(&p, 0, scale, scale * (1 + (rpc_)i * slope));
        add_entry(&p, 2 + i, -1);
        end_row(&p, target[i], target[i]);
        p.x_l[2 + i] = -INFINITY;
        p.H_col[i] = 2 + i;
        p.H_val[i] = 1;
        p.H_ptr[3 + i] = ++p.h_ne;
    }
    return p;
}

static void solve(Case *p) {
    const struct cro_vertex_options options = {.size = sizeof options, .x_unknown = 1};
    result = (struct cro_vertex_result){.size = sizeof result};
    CHECK(cross_over(NULL, &options, &result, p) == 0);
    CHECK(0 < result.error_bound && result.error_bound <= ACCURACY);
}

static bool is_near(rpc_ found, Exact expected) {
    const Exact error = (Exact)found / expected - 1;
    return -FEW_ROUNDINGS <= error && error <= FEW_ROUNDINGS;
}

static void test_small_numbers(void) {
    const rpc_ unit = (rpc_)0x1p-100;
    Case p = with_variables(2);
    p.g[0] = -1;
    p.g[1] = -2;
    add_pair(&p, 0, 1, 1);
    end_row(&p, -INFINITY, 4 * unit);
    add_pair(&p, 0, 1, 3);
    end_row(&p, -INFINITY, 6 * unit);
    solve(&p);
    CHECK(p.at.x[0] == 3 * unit && p.at.x[1] == unit && result.adjusted == 0);
}

static void test_variables_in_tiny_units(void) {
    const rpc_ unit = (rpc_)0x1p-70, size = (rpc_)0x1p-27;
    Case p = least_squares(unit, 1, (rpc_[]){2 * size, 3 * size, 4 * size});
    solve(&p);
    CHECK(p.at.x[0] == size / unit && p.at.x[1] == size / unit && result.adjusted == 0);
}

static void test_large_terms(void) {
    Case p = with_variables(8);
    p.x_l[0] = p.x_l[1] = -INFINITY;
    for (int i = 0; i < 3; i++) {
        add_pair(&p, 0, 1, (rpc_)LARGE_OFFSET + (rpc_)i);
        add_pair(&p, 2 + 2 * i, 1, -1);
        end_row(&p, (rpc_)i, (rpc_)i);
        p.g[2 + 2 * i] = p.g[3 + 2 * i] = 1;
    }
    solve(&p);
    CHECK(result.objective == 0 && p.at.x[0] == -(rpc_)LARGE_OFFSET && p.at.x[1] == 1);
}

static void test_ill_conditioned_basis(void) {
    Case p = with_variables(MOST);
    p.x_l[0] = 1;
    for (int j = 0; j < p.n; j++)
        p.g[j] = p.x_u[j] = 1;
    for (int j = 0; j + 1 < p.n; j++) {
        add_pair(&p, j, 10, -1);
        end_row(&p, -INFINITY, 9);
    }
    solve(&p);
    for (int j = 0; j < p.n; j++)
        CHECK(p.at.x[j] == 1);
}

static void test_nearly_dependent_columns(void) {
    Case p = least_squares(1, (rpc_)NEARLY_NOTHING, (rpc_[]){1, 2, 4});
    p.x_l[0] = p.x_l[1] = -INFINITY;
    solve(&p);
    CHECK(is_near(p.at.x[1], (Exact)1.5 / (Exact)NEARLY_NOTHING) && result.adjusted == 0);
    CHECK(is_near(p.at.x[2], (Exact)-1 / 6) && is_near(p.at.x[3], (Exact)1 / 3));
}

static void test_rounded_convex_data(void) {
    Case p = with_variables(2);
    set_hessian_of_two(&p, (rpc_)8.35736e-7, (rpc_)1.31694e-6, (rpc_)2.07520e-6);
    add_pair(&p, 0, 1, 1);
    end_row(&p, 1, 1);
    solve(&p);
    CHECK(p.at.x[0] == 1 && p.at.x[1] == 0 && 0 < result.adjusted && result.adjusted < 1e-3);
}

static void test_saddle(void) {
    Case p = with_variables(2);
    set_hessian_of_two(&p, 1, (rpc_)(1 + SLIGHT_BEND), 1);
    p.x_u[0] = 1000;
    p.x_l[1] = -1000;
    p.x_u[1] = 0;
    solve(&p);
    CHECK(p.at.x[0] == 1000 && p.at.x[1] == -1000);
}

static void test_update_to_other_units(void) {
    struct cro_vertex *vertex;
    Answers unused;
    Case p = with_variables(2);
    p.g[0] = 1;
    p.g[1] = 2;
    add_pair(&p, 0, 1, 1);
    end_row(&p, 1, 1);
    solve(&p);
    CHECK(p.at.x[0] == 1 && keep(&vertex, NULL, &p) == 0);
    p.g[0] = (rpc_)2e-35;
    p.g[1] = (rpc_)1e-35;
    CHECK(call_kept(vertex, UPDATE_VECTORS, &p, &unused) == 0 && p.at.x[0] == 0 && p.at.x[1] == 1);
    cro_vertex_destroy(vertex);
}

static void test_small_rates(void) {
    struct cro_vertex *vertex;
    Case p = with_variables(MOST);
    p.g[0] = 1;
    p.x_l[0] = 1000000;
    p.x_u[MOST - 1] = 2000000;
    for (int j = 0; j + 1 < p.n; j++) {
        add_pair(&p, j, 1, -16);
        end_row(&p, 0, 0);
        p.x_u[MOST - 1] /= 16;
    }
    solve(&p);
    rpc_ ends[2 * MOST];
    const struct cro_vertex_intervals intervals = {.size = sizeof intervals, .x_l = ends};
    CHECK(keep(&vertex, NULL, &p) == 0 &&
          cro_vertex_ranges(vertex, NULL, NULL, NULL, &intervals) == 0 && ends[1] == 2000000);
    cro_vertex_destroy(vertex);
}

int main(void) {
    test_small_numbers();
    test_variables_in_tiny_units();
    test_large_terms();
    test_ill_conditioned_basis();
    test_nearly_dependent_columns();
    test_rounded_convex_data();
    test_saddle();
    test_update_to_other_units();
    test_small_rates();
    return 0;
}
