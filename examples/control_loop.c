/* Predictive control of a cart with a limited force. Each tick changes only the right-hand sides of
 * the first step, and re-solves from the vertex of the tick before. */
#include "cro_sensitivity.h"

#include <stdio.h>

/* Step k has the variables force, position and speed, and two rows for the dynamics. */
enum { STEPS = 20, N = 3 * STEPS, M = 2 * STEPS, TICKS = 120 };
static const double TICK = 0.1;

static double H_val[N], A_val[3 * M], g[N], b[M], x_l[N], x_u[N];
static int H_col[N], H_ptr[N + 1], A_col[3 * M], A_ptr[M + 1], entries;

static void add_entry(int row, int column, double value) {
    if (column >= 0) {
        A_col[entries] = column;
        A_val[entries++] = value;
    }
    A_ptr[row + 1] = entries;
}

static void build_problem(void) {
    static const double weight[] = {0.1, 10, 1};
    for (int j = 0; j < N; j++) {
        H_val[j] = weight[j % 3];
        H_col[j] = j;
        H_ptr[j + 1] = j + 1;
        x_u[j] = j % 3 == 0 ? 1 : 1e20;
        x_l[j] = -x_u[j];
    }
    for (int k = 0; k < STEPS; k++) {
        const int force = 3 * k, position = force + 1, speed = force + 2;
        add_entry(2 * k, position - 3, -1);
        add_entry(2 * k, speed - 3, -TICK);
        add_entry(2 * k, position, 1);
        add_entry(2 * k + 1, speed - 3, -1);
        add_entry(2 * k + 1, force, -TICK);
        add_entry(2 * k + 1, speed, 1);
    }
}

int main(void) {
    static double x[N], c[M], y[M], z[N];
    static int x_stat[N], c_stat[M];
    const struct cro_vertex_options from_scratch = {.size = sizeof from_scratch, .x_unknown = 1};
    struct cro_vertex_result result = {.size = sizeof result};
    build_problem();
    const struct cro_vertex_data problem = {
        sizeof problem, g, b, b, x_l, x_u, N, H_val, H_col, H_ptr, entries, A_val, A_col, A_ptr};
    const struct cro_vertex_data new_state = {.size = sizeof new_state, .c_l = b, .c_u = b};
    const struct cro_vertex_point point = {sizeof point, x, c, y, z, x_stat, c_stat, NULL};

    struct cro_vertex *vertex = NULL;
    int status =
        cro_find_vertex(NULL, &from_scratch, &result, N, M, N, H_val, H_col, H_ptr, entries, A_val,
                        A_col, A_ptr, g, b, b, x_l, x_u, x, c, y, z, x_stat, c_stat, NULL);
    if (status == CRO_SUCCESS)
        status = cro_vertex_create(&vertex, NULL, &result, N, M, &problem, &point);

    double position = 3, speed = 0;
    int saturated = 0;
    for (int tick = 0; status == CRO_SUCCESS && tick < TICKS; tick++) {
        b[0] = position + TICK * speed;
        b[1] = speed;
        status = cro_vertex_update(vertex, NULL, &result, &new_state, &point);
        saturated += x_stat[0] != 0;
        position = x[1];
        speed = x[2];
    }
    cro_vertex_destroy(vertex);
    if (status != CRO_SUCCESS)
        return fprintf(stderr, "%s\n", result.message) > 0;
    printf("%.4f from the goal, after %d ticks at full force\n",
           position < 0 ? -position : position, saturated);
    return 0;
}
