/* Calls of cro_sensitivity.h on a Case. */
#include "cro_sensitivity.h"
#include "support.h"

typedef struct {
    rpc_ first[2 * MOST], second[2 * MOST], of_H[MOST * MOST], of_A[MOST * MOST];
} Answers;

enum {
    UPDATE_VECTORS,
    UPDATE_ALL,
    DERIVATIVE,
    GRADIENT,
    RANGES,
    PRICES,
    VARIABILITY,
    UNIQUENESS,
    LEAST_NORM,
    EDIT,
    LEXICOGRAPHIC,
    KEPT_CALLS
};

static inline struct cro_vertex_data data_of(const Case *p, bool with_matrices) {
    const struct cro_vertex_data all = {sizeof all, p->g,     p->c_l,   p->c_u,   p->x_l,
                                        p->x_u,     p->h_ne,  p->H_val, p->H_col, p->H_ptr,
                                        p->a_ne,    p->A_val, p->A_col, p->A_ptr};
    struct cro_vertex_data data = all;
    data.size = with_matrices ? sizeof data : offsetof(struct cro_vertex_data, h_ne);
    return data;
}

static inline struct cro_vertex_point point_of(Solution *at) {
    return (struct cro_vertex_point){sizeof(struct cro_vertex_point),
                                     at->x,
                                     at->c,
                                     at->y,
                                     at->z,
                                     at->x_stat,
                                     at->c_stat,
                                     at->x_pinned};
}

static inline int keep(struct cro_vertex **vertex, const struct cro_vertex_options *options,
                       Case *p) {
    const struct cro_vertex_data data = data_of(p, true);
    const struct cro_vertex_point point = point_of(&p->at);
    return cro_vertex_create(vertex, options, NULL, p->n, p->m, &data, &point);
}

/* An update takes the case's data and writes its point. A derivative is in the direction of its g,
 * and its c as the rate of the row bounds. */
static inline int call_kept(struct cro_vertex *vertex, int which, Case *p, Answers *to) {
    const struct cro_vertex_data data = data_of(p, which == UPDATE_ALL);
    const struct cro_vertex_data direction = {
        .size = sizeof direction, .g = p->g, .c_l = p->at.c, .c_u = p->at.c};
    const struct cro_vertex_point point = point_of(&p->at);
    struct cro_vertex_rates rates = {.size = sizeof rates, .x = to->first, .y = to->second};
    struct cro_vertex_gradients gradients = {.size = sizeof gradients,
                                             .g = to->first,
                                             .c_l = to->second,
                                             .H_val = to->of_H,
                                             .A_val = to->of_A};
    const struct cro_vertex_intervals intervals = {.size = sizeof intervals,
                                                   .g = to->first,
                                                   .c_l = to->second,
                                                   .z = to->first,
                                                   .y = to->second,
                                                   .x = to->first,
                                                   .c = to->second};
    struct cro_vertex_solution solution = {
        .size = sizeof solution, .x = to->first, .y = to->second};
    /* A new row comes and goes, so the case stays true. */
    const struct cro_vertex_edits edits = {.size = sizeof edits,
                                           .new_rows = 1,
                                           .A = {1, &p->m, &(ipc_){0}, &(rpc_){1}},
                                           .removed_row_count = 1,
                                           .removed_rows = &p->m};
    switch (which) {
    case EDIT:
        return cro_vertex_edit(vertex, NULL, NULL, &edits, &point);
    case LEXICOGRAPHIC:
        return cro_vertex_lexicographic(
            vertex, NULL, NULL, 1, p->g,
            &(struct cro_vertex_point){.size = sizeof point, .x = to->first});
    case DERIVATIVE:
        return cro_vertex_derivative(vertex, NULL, NULL, &direction, &rates);
    case GRADIENT:
        return cro_vertex_gradient(vertex, NULL, NULL, p->g, &gradients);
    case RANGES:
        return cro_vertex_ranges(vertex, NULL, NULL, NULL, &intervals);
    case PRICES:
        return cro_vertex_prices(vertex, NULL, NULL, NULL, &intervals);
    case VARIABILITY:
        return cro_vertex_variability(vertex, NULL, NULL, NULL, &intervals);
    case UNIQUENESS:
        return cro_vertex_uniqueness(vertex, NULL, NULL, &solution);
    case LEAST_NORM:
        return cro_vertex_least_norm(vertex, NULL, NULL, &solution);
    default:
        return cro_vertex_update(vertex, NULL, NULL, &data, &point);
    }
}
