/* minimise (x0 - 2)^2 + (x1 - 2)^2 subject to x0 + x1 <= 2, stated twice, and x >= 0.
 *
 *     cc plain.c $(pkg-config --cflags --libs cro) */
#include "cro_vertex.h"

#include <math.h>
#include <stdio.h>

int main(void) {
    const double H_val[] = {2, 2}, g[] = {-4, -4}, A_val[] = {1, 1, 3, 3};
    const int H_col[] = {0, 1}, H_ptr[] = {0, 1, 2}, A_col[] = {0, 1, 0, 1}, A_ptr[] = {0, 2, 4};
    const double c_l[] = {-INFINITY, -INFINITY}, c_u[] = {2, 6};
    const double x_l[] = {0, 0}, x_u[] = {INFINITY, INFINITY};

    /* What a solver might return: nearly right, with the multiplier shared between the rows. */
    double x[] = {0.9998, 1.0001}, y[] = {-1.001, -0.333}, z[] = {1e-5, 1e-5}, c[2];
    int x_stat[2], c_stat[2];

    const struct cro_vertex_options options = {.size = sizeof options, .time_limit = 10};
    struct cro_vertex_result result = {.size = sizeof result};
    if (cro_find_vertex(NULL, &options, &result, 2, 2, 2, H_val, H_col, H_ptr, 4, A_val, A_col,
                        A_ptr, g, c_l, c_u, x_l, x_u, x, c, y, z, x_stat, c_stat,
                        NULL) != CRO_SUCCESS) {
        (void)fprintf(stderr, "%s\n", result.message);
        return 1;
    }
    printf("x = (%.17g, %.17g), %d dependent\n", x[0], x[1], (int)result.dependent);
    for (int i = 0; i < 2; i++)
        printf("row %d: status %d, multiplier %g\n", i, c_stat[i], y[i]);
    return 0;
}
