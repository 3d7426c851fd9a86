/* Prints the median and the worst microseconds of a step of predictive control.
 *
 * A chain of masses and springs is pushed back to rest by limited forces, and is knocked now and
 * then. The states are eliminated, so that the QP is dense and each step changes only g. */
#define _POSIX_C_SOURCE 200809L
#include "cro_sensitivity.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MASSES = 3, STATES = 2 * MASSES, HORIZON = 20, N = MASSES * HORIZON };
enum { TICKS = 5000, TICKS_BETWEEN_KNOCKS = 100, REPLAYS = 5 };
static const double TICK = 0.2, FORCE_WEIGHT = 0.1;

static double response[N][HORIZON][STATES]; /* the states after a unit of each variable */
static double H_val[N * (N + 1) / 2], g[N], x_l[N], x_u[N], x[N], microseconds[TICKS];
static int H_col[N * (N + 1) / 2], H_ptr[N + 1];

/* A state has the positions, and then the speeds. */
static void advance(double *state, const double *force) {
    for (int i = 0; i < MASSES; i++) {
        const double left = i > 0 ? state[i - 1] : 0, right = i + 1 < MASSES ? state[i + 1] : 0;
        state[MASSES + i] += TICK * (left + right - 2 * state[i] + force[i]);
    }
    for (int i = 0; i < MASSES; i++)
        state[i] += TICK * state[MASSES + i];
}

static void predict(const double *start, const double *forces, double path[HORIZON][STATES]) {
    for (int k = 0; k < HORIZON; k++) {
        memcpy(path[k], k ? path[k - 1] : start, sizeof path[k]);
        advance(path[k], forces + k * MASSES);
    }
}

static double overlap(double a[HORIZON][STATES], double b[HORIZON][STATES]) {
    double sum = 0;
    for (int k = 0; k < HORIZON; k++)
        for (int s = 0; s < STATES; s++)
            sum += a[k][s] * b[k][s];
    return sum;
}

static void build_problem(void) {
    const double rest[STATES] = {0};
    for (int j = 0, entry = 0; j < N; j++) {
        double forces[N] = {0};
        forces[j] = 1;
        predict(rest, forces, response[j]);
        for (int i = 0; i <= j; i++, entry++) {
            H_col[entry] = i;
            H_val[entry] = overlap(response[i], response[j]) + (i == j ? FORCE_WEIGHT : 0);
        }
        H_ptr[j + 1] = entry;
        x_l[j] = -0.5, x_u[j] = 0.5;
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e6 * (double)time.tv_sec + 1e-3 * (double)time.tv_nsec;
}

/* Each tick keeps its least time over the replays, which leaves out the system's interruptions. */
static int replay(struct cro_vertex_result *result) {
    const struct cro_vertex_data problem = {.size = sizeof problem,
                                            .g = g,
                                            .x_l = x_l,
                                            .x_u = x_u,
                                            .h_ne = H_ptr[N],
                                            .H_val = H_val,
                                            .H_col = H_col,
                                            .H_ptr = H_ptr};
    const struct cro_vertex_data new_state = {.size = sizeof new_state, .g = g};
    const struct cro_vertex_point point = {.size = sizeof point, .x = x};
    const double no_forces[N] = {0};
    double state[STATES] = {0}, drift[HORIZON][STATES];
    struct cro_vertex *vertex = NULL;
    int status = cro_vertex_solve(&vertex, NULL, result, N, 0, &problem, &point);
    for (int tick = 0; status == CRO_SUCCESS && tick < TICKS; tick++) {
        for (int s = 0; s < STATES; s++)
            state[s] += (tick % TICKS_BETWEEN_KNOCKS ? 0.02 : 1.5) * sin(1.0 + tick * (s + 1.0));
        predict(state, no_forces, drift);
        for (int j = 0; j < N; j++)
            g[j] = overlap(response[j], drift);
        const double start = now();
        status = cro_vertex_update(vertex, NULL, result, &new_state, &point);
        microseconds[tick] = fmin(microseconds[tick], now() - start);
        advance(state, x);
    }
    cro_vertex_destroy(vertex);
    return status;
}

static int ascending(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

int main(void) {
    struct cro_vertex_result result = {.size = sizeof result};
    build_problem();
    for (int tick = 0; tick < TICKS; tick++)
        microseconds[tick] = INFINITY;
    for (int round = 0; round < REPLAYS; round++)
        if (replay(&result) != CRO_SUCCESS)
            return fprintf(stderr, "%s\n", result.message) > 0;
    qsort(microseconds, TICKS, sizeof *microseconds, ascending);
    printf("%.1f %.1f\n", microseconds[TICKS / 2], microseconds[TICKS - 1]);
    return 0;
}
