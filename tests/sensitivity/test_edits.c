/* Random edits of every kind, in whichever precision this is compiled for. A dense copy of the
 * problem follows them, and each step is held against a fresh solve of that. */
#include "kept.h"

typedef struct {
    int n, m;
    rpc_ H[MOST][MOST], A[MOST][MOST]; /* the lower triangle of the first */
    rpc_ g[MOST], x_l[MOST], x_u[MOST], c_l[MOST], c_u[MOST];
} Dense;

typedef struct {
    ipc_ row[2 * MOST], column[2 * MOST];
    rpc_ value[2 * MOST];
} Buffers;

typedef struct {
    struct cro_vertex_edits edits;
    Buffers of_H, of_A, of_g, of_x_l, of_x_u, of_c_l, of_c_u;
    ipc_ removed_row, removed_variable, base;
    uint64_t state;
} Editor;

static int draw(Editor *editor, int least, int most) {
    editor->state = editor->state * 6364136223846793005U + 1442695040888963407U;
    return least + (int)((editor->state >> 33) % (uint64_t)(most - least + 1));
}

static void note(const Editor *editor, struct cro_vertex_entries *entries, Buffers *buffers,
                 int row, int column, rpc_ *in_copy, int value) {
    buffers->row[entries->count] = row + editor->base;
    buffers->column[entries->count] = column + editor->base;
    buffers->value[entries->count] = *in_copy = (rpc_)value;
    *entries = (struct cro_vertex_entries){entries->count + 1, buffers->row, buffers->column,
                                           buffers->value};
}

#define SET(name, row, column, place, value)                                                       \
    note(e, &e->edits.name, &e->of_##name, row, column, &d->name place, value)

static void add_variable(Editor *e, Dense *d, bool curved) {
    const int j = d->n++;
    e->edits.new_variables++;
    SET(g, 0, j, [j], draw(e, -5, 5));
    SET(x_l, 0, j, [j], draw(e, -3, 0));
    SET(x_u, 0, j, [j], draw(e, 0, 4));
    memset(d->H[j], 0, sizeof d->H[j]);
    SET(H, j, j, [j][j], curved ? draw(e, 1, 3) : 0);
    for (int i = d->m - 1; i >= 0; i--)
        SET(A, i, j, [i][j], draw(e, -2, 2));
}

static void add_row(Editor *e, Dense *d) {
    const int i = d->m++;
    e->edits.new_rows++;
    SET(c_l, i, 0, [i], draw(e, -6, 1));
    SET(c_u, i, 0, [i], (int)d->c_l[i] + draw(e, 0, 7));
    for (int j = 0; j < d->n; j++)
        SET(A, i, j, [i][j], draw(e, -2, 2));
}

static void close_gap(void *array, size_t size, int gap, int count) {
    char *at = (char *)array + size * (size_t)gap;
    memmove(at, at + size, size * (size_t)(count - gap - 1));
}

static void remove_row(Editor *e, Dense *d) {
    const int i = draw(e, 0, d->m - 1);
    e->removed_row = i + e->base;
    e->edits.removed_rows = &e->removed_row;
    e->edits.removed_row_count = 1;
    close_gap(d->A, sizeof d->A[0], i, d->m);
    close_gap(d->c_l, sizeof(rpc_), i, d->m);
    close_gap(d->c_u, sizeof(rpc_), i, d->m--);
}

static void remove_variable(Editor *e, Dense *d) {
    const int j = draw(e, 0, d->n - 1);
    e->removed_variable = j + e->base;
    e->edits.removed_variables = &e->removed_variable;
    e->edits.removed_variable_count = 1;
    close_gap(d->H, sizeof d->H[0], j, d->n);
    for (int i = 0; i < MOST; i++) {
        close_gap(d->H[i], sizeof(rpc_), j, d->n);
        close_gap(d->A[i], sizeof(rpc_), j, d->n);
    }
    close_gap(d->g, sizeof(rpc_), j, d->n);
    close_gap(d->x_l, sizeof(rpc_), j, d->n);
    close_gap(d->x_u, sizeof(rpc_), j, d->n--);
}

static void draw_edits(Editor *e, Dense *d, int curved_share) {
    enum { LARGEST = 12 };
    e->edits = (struct cro_vertex_edits){.size = sizeof e->edits};
    if (d->n < LARGEST && draw(e, 0, 2) == 0)
        add_variable(e, d, draw(e, 1, 2) <= curved_share);
    if (d->m < LARGEST && draw(e, 0, 2) == 0)
        add_row(e, d);
    const int j = draw(e, 0, d->n - 1), i = d->m > 0 ? draw(e, 0, d->m - 1) : 0;
    if (draw(e, 0, 1))
        SET(g, 0, j, [j], draw(e, -5, 5));
    if (draw(e, 0, 2) == 0)
        SET(x_u, 0, j, [j], draw(e, 0, 4));
    if (d->m > 0 && draw(e, 0, 3) == 0)
        SET(A, i, j, [i][j], draw(e, -2, 2));
    if (d->m > 0 && draw(e, 0, 4) == 0)
        remove_row(e, d);
    if (d->n > 1 && draw(e, 0, 4) == 0)
        remove_variable(e, d);
}

static Case case_of(const Dense *d) {
    Case p = {.n = d->n, .m = d->m};
    for (int i = 0; i < MOST; i++) {
        for (int j = 0; j < d->n; j++) {
            if (i < d->n && j <= i && d->H[i][j] != 0) {
                p.H_col[p.h_ne] = j;
                p.H_val[p.h_ne++] = d->H[i][j];
            }
            if (i < d->m && d->A[i][j] != 0) {
                p.A_col[p.a_ne] = j;
                p.A_val[p.a_ne++] = d->A[i][j];
            }
        }
        p.H_ptr[i + 1] = p.h_ne;
        p.A_ptr[i + 1] = p.a_ne;
    }
    memcpy(p.g, d->g, sizeof p.g);
    memcpy(p.x_l, d->x_l, sizeof p.g);
    memcpy(p.x_u, d->x_u, sizeof p.g);
    memcpy(p.c_l, d->c_l, sizeof p.g);
    memcpy(p.c_u, d->c_u, sizeof p.g);
    return p;
}

static void check_holds_problem(const struct cro_vertex *vertex, const Case *p, ipc_ base) {
    struct cro_vertex_data own = {.size = sizeof own};
    ipc_ n, m;
    CHECK(cro_vertex_problem(vertex, &n, &m, &own) == 0);
    CHECK(n == p->n && m == p->m && own.a_ne == p->a_ne && own.h_ne == p->h_ne);
    for (int e = 0; e < p->a_ne; e++)
        CHECK(own.A_col[e] == p->A_col[e] + base && own.A_val[e] == p->A_val[e]);
    for (int j = 0; j < n; j++)
        CHECK(own.g[j] == p->g[j] && own.x_u[j] == p->x_u[j]);
}

/* Returns how many of the edits had a solution. */
static int test_edits(uint64_t seed) {
    Editor editor = {.base = seed % 2, .state = seed};
    Dense dense = {.n = 1, .g = {1}, .x_u = {1}};
    Case p = case_of(&dense);
    struct cro_vertex_point point = point_of(&p.at);
    const struct cro_vertex_data data = data_of(&p, false);
    const struct cro_vertex_options options = {.size = sizeof options,
                                               .f_indexing = (int32_t)editor.base};
    const struct cro_vertex_options bare = {.size = sizeof bare, .x_unknown = 1};
    struct cro_vertex_result result = {.size = sizeof result}, fresh = result;
    struct cro_vertex *vertex, *copy;
    CHECK(cro_vertex_solve(&vertex, &options, NULL, 1, 0, &data, &point) == 0);
    int solved = 0;
    for (int step = 0; step < 60; step++) {
        Dense edited = dense;
        draw_edits(&editor, &edited, (int)(seed % 3));
        Case next = case_of(&edited), again = next;
        point = point_of(&next.at);
        const int status = cro_vertex_edit(vertex, NULL, &result, &editor.edits, &point);
        CHECK(status == cross_over(NULL, &bare, &fresh, &again));
        if (status == 0) {
            check_optimality(&next, ACCURACY);
            CHECK(basic_rank(&next, false) == count_status(&next, 1) &&
                  basic_rank(&next, true) == next.n);
            CHECK(fabs(result.objective - fresh.objective) <=
                  (ACCURACY + 1e-15) * (1 + fabs(fresh.objective)));
            dense = edited;
            p = next;
            solved++;
        }
        check_holds_problem(vertex, &p, editor.base);
        if (step % 7 == 0) {
            CHECK(cro_vertex_copy(&copy, vertex, NULL) == 0);
            cro_vertex_destroy(vertex);
            vertex = copy;
        }
    }
    editor.edits = (struct cro_vertex_edits){.size = sizeof editor.edits,
                                             .g = {1, NULL, &(ipc_){MOST}, &(rpc_){1}}};
    CHECK(cro_vertex_edit(vertex, NULL, &result, &editor.edits, NULL) == CRO_BAD_INPUT);
    CHECK(strstr(result.message, "the edit of g names 24"));
    cro_vertex_destroy(vertex);
    return solved;
}

int main(void) {
    int solved = 0;
    for (uint64_t seed = 0; seed < 18; seed++)
        solved += test_edits(seed);
    CHECK(solved > 18 * 30);
    return 0;
}
