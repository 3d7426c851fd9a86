#include "support.h"

static int random_below(uint64_t *state, int limit) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (int)((*state >> 33) % (uint64_t)limit);
}

static int sparse_integer(uint64_t *state) {
    return random_below(state, 3) ? 0 : random_below(state, 5) - 2;
}

static Exact size_of(Exact a) {
    return a < 0 ? -a : a;
}

/* Chooses a side, bounds around `value`, and returns a multiplier that fits them. */
static int plant_bounds(uint64_t *state, rpc_ value, bool equal, rpc_ *lower, rpc_ *upper,
                        ipc_ *side) {
    *side = equal ? -1 : random_below(state, 3) - 1;
    *lower = *side < 0 ? value : (random_below(state, 2) ? value - 3 : -INFINITY);
    *upper = *side > 0 || equal ? value : (random_below(state, 2) ? value + 2 : INFINITY);
    return equal ? random_below(state, 5) - 2 : -(int)*side * random_below(state, 3);
}

static void plant_rows(Case *p, uint64_t *state) {
    int A[MOST][MOST];
    for (int i = 0; i < p->m; i++) {
        const bool combined = i > 1 && random_below(state, 3) == 0;
        const int first = random_below(state, i + !i), second = random_below(state, i + !i);
        for (int j = 0; j < p->n; j++) {
            A[i][j] = combined ? A[first][j] - A[second][j] : sparse_integer(state);
            p->at.c[i] += (rpc_)A[i][j] * p->at.x[j];
        }
        p->at.y[i] = (rpc_)plant_bounds(state, p->at.c[i], i < p->m_equal, &p->c_l[i], &p->c_u[i],
                                        &p->at.c_stat[i]);
        for (int j = 0; j < p->n; j++) {
            p->g[j] += (rpc_)A[i][j] * p->at.y[i];
            p->A_col[p->a_ne] = j;
            p->A_val[p->a_ne] = (rpc_)A[i][j];
            p->a_ne += A[i][j] != 0;
        }
        p->A_ptr[i + 1] = p->a_ne;
    }
}

static void plant_hessian(Case *p, uint64_t *state) {
    int H[MOST][MOST] = {{0}};
    for (int terms = random_below(state, 2) * random_below(state, (int)p->n + 2); terms > 0;
         terms--) {
        int f[MOST];
        for (int i = 0; i < p->n; i++) {
            f[i] = sparse_integer(state);
            for (int j = 0; j <= i; j++)
                H[j][i] = H[i][j] += f[i] * f[j];
        }
    }
    for (int i = 0; i < p->n; i++) {
        for (int j = 0; j < p->n; j++) {
            p->g[i] -= (rpc_)H[i][j] * p->at.x[j];
            p->H_col[p->h_ne] = j;
            p->H_val[p->h_ne] = (rpc_)H[i][j];
            p->h_ne += j <= i && H[i][j] != 0;
        }
        p->H_ptr[i + 1] = p->h_ne;
    }
}

int plant_case(Case *p, uint64_t seed) {
    memset(p, 0, sizeof *p);
    seed = seed * 2654435761U + 1;
    p->n = 1 + random_below(&seed, MOST - 1);
    p->m = random_below(&seed, MOST);
    p->m_equal = random_below(&seed, (int)p->m / 2 + 1);
    for (int j = 0; j < p->n; j++) {
        p->at.x[j] = (rpc_)(random_below(&seed, 7) - 3);
        p->g[j] = p->at.z[j] =
            (rpc_)plant_bounds(&seed, p->at.x[j], false, &p->x_l[j], &p->x_u[j], &p->at.x_stat[j]);
    }
    plant_rows(p, &seed);
    plant_hessian(p, &seed);
    return basic_rank(p, false);
}

void page_case(Case *p, int base) {
    static const int first_column[] = {0, 2, 1};
    static const double y[] = {-1, 1.5, -2}, c[] = {10, 9, 10};
    memset(p, 0, sizeof *p);
    p->n = 11;
    p->m = 3;
    p->m_equal = 1;
    p->H_ptr[0] = p->A_ptr[0] = base;
    for (int j = 0; j < p->n; j++) {
        for (int k = j - (j > 0); k <= j; k++) {
            p->H_col[p->h_ne] = k + base;
            p->H_val[p->h_ne++] = (rpc_)(k == j ? 1 : 0.5);
        }
        p->H_ptr[j + 1] = p->h_ne + base;
        p->g[j] = (rpc_)(j == 0 ? 0.5 : (j == 1 || j == 10 ? -0.5 : -1));
        p->at.x[j] = p->x_l[j] = (rpc_)(j > 0);
        p->x_u[j] = INFINITY;
        p->at.z[j] = (rpc_)(j == 0 ? 2 : (j == 1 ? 4 : 2.5));
        p->at.x_stat[j] = -1;
    }
    for (int i = 0; i < p->m; i++) {
        for (int j = first_column[i]; j < p->n; j++) {
            p->A_col[p->a_ne] = j + base;
            p->A_val[p->a_ne++] = 1;
        }
        p->A_ptr[i + 1] = p->a_ne + base;
        p->at.c[i] = p->c_l[i] = p->c_u[i] = (rpc_)c[i];
        p->at.y[i] = (rpc_)y[i];
        p->at.c_stat[i] = i < 2 ? -1 : 1;
    }
    p->c_u[1] = INFINITY;
    p->c_l[2] = -INFINITY;
}

void make_infeasible(Case *p) {
    rpc_ row[MOST] = {0}, bound = 1;
    for (int i = 0; i < p->m; i++)
        for (ipc_ e = p->A_ptr[i]; e < p->A_ptr[i + 1]; e++)
            row[p->A_col[e]] += (rpc_)p->at.c_stat[i] * p->A_val[e];
    for (int j = 0; j < p->n; j++) {
        p->A_col[p->a_ne] = j;
        p->A_val[p->a_ne] = row[j] + (rpc_)p->at.x_stat[j];
        bound += p->A_val[p->a_ne++] * p->at.x[j];
    }
    p->c_l[p->m] = bound;
    p->c_u[p->m] = INFINITY;
    p->A_ptr[++p->m] = p->a_ne;
}

void make_unbounded(Case *p) {
    p->g[p->n] = -1;
    p->x_u[p->n] = INFINITY;
    p->H_ptr[++p->n] = p->h_ne;
}

void disturb_point(Case *p, uint64_t seed, double noise) {
    for (int k = 0; k < MOST; k++) {
        p->at.x[k] += (rpc_)(noise * (random_below(&seed, 2001) - 1000) / 1000);
        p->at.y[k] += (rpc_)(noise * (random_below(&seed, 2001) - 1000) / 1000);
        p->at.z[k] += (rpc_)(noise * (random_below(&seed, 2001) - 1000) / 1000);
    }
}

/* Adds factor times (A'y + z) to sum, and the sizes of its terms to size. */
static void add_pull(const Case *p, const Solution *at, int factor, Exact *sum, Exact *size) {
    for (int j = 0; j < p->n; j++) {
        sum[j] += factor * (Exact)at->z[j];
        size[j] += size_of(at->z[j]);
    }
    for (int i = 0; i < p->m && p->a_ne > 0; i++) {
        for (ipc_ e = p->A_ptr[i]; e < p->A_ptr[i + 1]; e++) {
            sum[p->A_col[e]] += factor * (Exact)p->A_val[e] * at->y[i];
            size[p->A_col[e]] += size_of((Exact)p->A_val[e] * at->y[i]);
        }
    }
}

static void check_multiplier(ipc_ status, rpc_ dual, bool fixed) {
    CHECK(status >= -2 && status <= 2 && size_of(dual) < INFINITY);
    CHECK((status != 2 && status != -2) || dual == 0);
    CHECK(fixed || (Exact)status * dual <= 0);
}

static void check_kept(ipc_ before, ipc_ after, rpc_ dual_before, rpc_ dual_after) {
    CHECK((before > 0) == (after > 0) && (before < 0) == (after < 0));
    CHECK(before != 0 || dual_before == dual_after);
}

void check_reduction(const Case *p, const Solution *given, double tolerance) {
    Exact change[MOST] = {0}, size[MOST] = {0}, unused[MOST] = {0}, largest = 0;
    add_pull(p, given, -1, change, size);
    add_pull(p, &p->at, 1, change, unused);
    for (int j = 0; j < p->n; j++)
        largest = size[j] > largest ? size[j] : largest;
    for (int j = 0; j < p->n; j++) {
        CHECK(p->at.x[j] == given->x[j] && size_of(change[j]) <= tolerance * (1 + largest));
        check_multiplier(p->at.x_stat[j], p->at.z[j], p->x_l[j] == p->x_u[j]);
        check_kept(given->x_stat[j], p->at.x_stat[j], given->z[j], p->at.z[j]);
    }
    for (int i = 0; i < p->m; i++) {
        check_multiplier(p->at.c_stat[i], p->at.y[i], p->c_l[i] == p->c_u[i]);
        check_kept(given->c_stat[i], p->at.c_stat[i], given->y[i], p->at.y[i]);
    }
}

static void check_constraint(Exact value, Exact allowed, rpc_ lower, rpc_ upper, ipc_ status,
                             rpc_ dual) {
    const double infinity = 1e19;
    CHECK(lower <= -infinity || value >= lower - allowed);
    CHECK(upper >= infinity || value <= upper + allowed);
    CHECK(status == 0 ? dual == 0 && lower != upper
                      : size_of(value - (status < 0 ? lower : upper)) <= allowed);
    check_multiplier(status, dual, lower == upper);
}

/* Adds Hx to sum, and the sizes of its terms to size. */
static void add_curvature(const Case *p, const rpc_ *x, Exact *sum, Exact *size) {
    for (int i = 0; i < p->n && p->h_ne > 0; i++) {
        for (ipc_ e = p->H_ptr[i]; e < p->H_ptr[i + 1]; e++) {
            const ipc_ j = p->H_col[e];
            const Exact own = (Exact)p->H_val[e] * x[j],
                        mirrored = j == i ? 0 : (Exact)p->H_val[e] * x[i];
            sum[i] += own;
            size[i] += size_of(own);
            sum[j] += mirrored;
            size[j] += size_of(mirrored);
        }
    }
}

static Exact row_value(const Case *p, int i, const rpc_ *x, Exact *terms) {
    Exact value = *terms = 0;
    for (ipc_ e = p->A_ptr[i]; p->a_ne > 0 && e < p->A_ptr[i + 1]; e++) {
        value += (Exact)p->A_val[e] * x[p->A_col[e]];
        *terms += size_of((Exact)p->A_val[e] * x[p->A_col[e]]);
    }
    return value;
}

static Exact allowance(double tolerance, Exact datum, Exact terms) {
    return tolerance * (1 + size_of(datum) + SHARE_OF_TERMS * terms);
}

void check_optimality(const Case *p, double tolerance) {
    const Solution *at = &p->at;
    Exact residual[MOST] = {0}, size[MOST] = {0}, terms;
    add_pull(p, at, -1, residual, size);
    add_curvature(p, at->x, residual, size);
    for (int j = 0; j < p->n; j++) {
        CHECK(size_of(residual[j] + p->g[j]) <= allowance(tolerance, p->g[j], size[j]));
        check_constraint(at->x[j], 0, p->x_l[j], p->x_u[j], at->x_stat[j], at->z[j]);
    }
    for (int i = 0; i < p->m; i++) {
        const Exact value = row_value(p, i, at->x, &terms);
        check_constraint(value, allowance(tolerance, value, terms), p->c_l[i], p->c_u[i],
                         at->c_stat[i], at->y[i]);
    }
}

static bool is_bound(rpc_ bound) {
    return size_of(bound) < (rpc_)1e19;
}

static Exact weighted_bound(rpc_ weight, rpc_ lower, rpc_ upper) {
    CHECK(weight == 0 || is_bound(weight > 0 ? lower : upper));
    return weight == 0 ? 0 : (Exact)weight * (weight > 0 ? lower : upper);
}

void check_infeasibility(const Case *p, const rpc_ *y, const rpc_ *z) {
    Solution weights;
    Exact sum[MOST] = {0}, size[MOST] = {0}, gap = 0;
    memcpy(weights.y, y, (size_t)p->m * sizeof *y);
    memcpy(weights.z, z, (size_t)p->n * sizeof *z);
    add_pull(p, &weights, 1, sum, size);
    for (int j = 0; j < p->n; j++) {
        CHECK(size_of(sum[j]) <= ACCURACY * size[j]);
        gap += weighted_bound(z[j], p->x_l[j], p->x_u[j]);
    }
    for (int i = 0; i < p->m; i++)
        gap += weighted_bound(y[i], p->c_l[i], p->c_u[i]);
    CHECK(gap > 0);
}

void check_unboundedness(const Case *p, const rpc_ *x, const rpc_ *ray) {
    Exact curvature[MOST] = {0}, size[MOST] = {0}, slope = 0, terms;
    add_curvature(p, ray, curvature, size);
    for (int j = 0; j < p->n; j++) {
        CHECK(size_of(curvature[j]) <= ACCURACY * size[j]);
        CHECK(ray[j] == 0 || !is_bound(ray[j] > 0 ? p->x_u[j] : p->x_l[j]));
        CHECK((x[j] >= p->x_l[j] || !is_bound(p->x_l[j])) &&
              (x[j] <= p->x_u[j] || !is_bound(p->x_u[j])));
        slope += (Exact)p->g[j] * ray[j];
    }
    for (int i = 0; i < p->m; i++) {
        const Exact rate = row_value(p, i, ray, &terms);
        CHECK(size_of(rate) <= ACCURACY * terms || !is_bound(rate > 0 ? p->c_u[i] : p->c_l[i]));
        const Exact value = row_value(p, i, x, &terms), allowed = allowance(ACCURACY, value, terms);
        CHECK(value >= p->c_l[i] - allowed || !is_bound(p->c_l[i]));
        CHECK(value <= p->c_u[i] + allowed || !is_bound(p->c_u[i]));
    }
    CHECK(slope < 0);
}

/* The entries are whole numbers, so elimination modulo a large prime finds the rank without
 * rounding. */
static int modular_rank(int64_t matrix[][MOST], int rows, int columns) {
    const int64_t prime = 2147483629;
    int rank = 0;
    for (int i = 0; i < rows; i++) {
        int j = 0;
        while (j < columns && matrix[i][j] == 0)
            j++;
        for (int later = i + 1; j < columns && later < rows; later++) {
            const int64_t factor = matrix[later][j];
            for (int k = 0; k < columns; k++)
                matrix[later][k] =
                    (matrix[later][k] * matrix[i][j] - factor * matrix[i][k]) % prime;
        }
        rank += j < columns;
    }
    return rank;
}

int basic_rank(const Case *p, bool with_hessian) {
    int64_t matrix[3 * MOST][MOST] = {{0}};
    for (int j = 0; j < p->n; j++) {
        matrix[j][j] =
            p->at.x_stat[j] == 1 || p->at.x_stat[j] == -1 || (with_hessian && p->at.x_pinned[j]);
        for (ipc_ e = p->H_ptr[j]; with_hessian && e < p->H_ptr[j + 1]; e++)
            matrix[MOST + j][p->H_col[e]] = matrix[MOST + p->H_col[e]][j] = (int64_t)p->H_val[e];
    }
    for (int i = 0; i < p->m; i++)
        if (p->at.c_stat[i] == 1 || p->at.c_stat[i] == -1)
            for (ipc_ e = p->A_ptr[i]; e < p->A_ptr[i + 1]; e++)
                matrix[2 * MOST + i][p->A_col[e]] = (int64_t)p->A_val[e];
    return modular_rank(matrix, 3 * MOST, (int)p->n);
}

int count_status(const Case *p, int size) {
    int count = 0;
    for (int j = 0; j < p->n; j++)
        count += p->at.x_stat[j] == size || p->at.x_stat[j] == -size;
    for (int i = 0; i < p->m; i++)
        count += p->at.c_stat[i] == size || p->at.c_stat[i] == -size;
    return count;
}
