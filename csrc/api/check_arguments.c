#include "api/check_arguments.h"

#include "model/interpretation/specks.h"

#include <stdio.h>

/* Runs the statement that follows for each k < count that is faulty. Most input has no fault, and a
 * first pass shows that without a branch, so that it vectorises. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `k` is a name to declare */
#define FOR_FAULTS(k, count, faulty)                                                               \
    int faults = 0;                                                                                \
    for (Int k = 0; k < (count); k++)                                                              \
        faults |= (faulty);                                                                        \
    for (Int k = 0; faults && k < (count); k++)                                                    \
        if (faulty)
/* NOLINTEND(bugprone-macro-parentheses) */

EntryName name_entry(const Run *run, Int n, Int k, const char *of_variable, const char *of_row) {
    EntryName name;
    (void)snprintf(name.text, sizeof name.text, "%s[%lld]", k < n ? of_variable : of_row,
                   (long long)(k < n ? k : k - n) + run->first_index);
    return name;
}

static void require_array(Run *run, const void *array, Int length, const char *name,
                          const char *suffix) {
    if (!array && length > 0)
        run_fail(run, CRO_BAD_INPUT, "%s%s is NULL", name, suffix);
}

static void check_sizes(Run *run, const Arguments *arguments) {
    const long long n = arguments->n, m = arguments->m;
    const long long h_ne = arguments->H.entries, a_ne = arguments->A.entries;
    if (n <= 0)
        run_fail(run, CRO_BAD_INPUT, "n = %lld is not positive", n);
    if (m < 0 || h_ne < 0 || a_ne < 0)
        run_fail(run, CRO_BAD_INPUT, "%s = %lld is negative",
                 m < 0 ? "m" : (h_ne < 0 ? "h_ne" : "a_ne"), m < 0 ? m : (h_ne < 0 ? h_ne : a_ne));
    /* The largest matrix that is ever indexed has 2(n + m) columns and both H and A twice over. */
    const long long most = INT_LARGEST / 8;
    if (n > most - m || h_ne > 2 * most - a_ne) {
        run->allocation_fault = ALLOCATION_TOO_LARGE;
        run->allocation_purpose = "the problem";
        run_fail(run, CRO_NO_MEMORY,
                 "n = %lld, m = %lld, h_ne = %lld and a_ne = %lld are too large for %d-bit indices",
                 n, m, h_ne, a_ne, (int)(CHAR_BIT * sizeof(Int)));
    }
}

static void check_pointers(Run *run, const MatrixArguments *matrix, Int rows, const char *name) {
    const long long base = run->first_index;
    require_array(run, matrix->start, matrix->entries, name, "_ptr");
    require_array(run, matrix->column, matrix->entries, name, "_col");
    require_array(run, matrix->value, matrix->entries, name, "_val");
    if (!matrix->start || (rows == 0 && matrix->entries == 0))
        return;
    if (matrix->start[0] != base)
        run_fail(run, CRO_BAD_INPUT, "%s_ptr[%lld] = %lld, but must be %lld (see f_indexing)", name,
                 base, (long long)matrix->start[0], base);
    FOR_FAULTS (i, rows, matrix->start[i + 1] < matrix->start[i])
        run_fail(run, CRO_BAD_INPUT, "%s_ptr[%lld] = %lld is less than the pointer before it", name,
                 i + 1 + base, (long long)matrix->start[i + 1]);
    if (matrix->start[rows] - base != matrix->entries)
        run_fail(run, CRO_BAD_INPUT, "%s_ptr[%lld] = %lld disagrees with the %lld entries given",
                 name, rows + base, (long long)matrix->start[rows], (long long)matrix->entries);
}

static _Noreturn void reject_entry(Run *run, const MatrixArguments *matrix, const char *name,
                                   Int row, Int entry, Int width) {
    const long long base = run->first_index, column = matrix->column[entry];
    if (column < base || column - base >= width)
        run_fail(run, CRO_BAD_INPUT, "%s_col[%lld] = %lld is out of range", name, entry + base,
                 column);
    if (!real_is_finite(matrix->value[entry]))
        run_fail(run, CRO_BAD_INPUT, "%s_val[%lld] = %g (row %lld, column %lld) is not finite",
                 name, entry + base, (double)matrix->value[entry], row + base, column);
    run_fail(run, CRO_UPPER_ENTRY, "%s_col[%lld] = %lld is above the diagonal in row %lld", name,
             entry + base, column, row + base);
}

/* Whether the rows are sorted within their range, and hold finite numbers other than zero. */
VECTORISED static bool is_tidy(const MatrixArguments *matrix, Int rows, Int width, Int base,
                               bool triangle) {
    const ipc_ *column = matrix->column, *start = matrix->start;
    int faults = 0;
    for (Int e = 0; e < matrix->entries; e++) {
        const rpc_ value = matrix->value[e];
        faults |= (value == 0) | !real_is_finite(value);
    }
    /* The columns may fail to rise only where a row begins. Its ends then vouch for the rest. */
    Int falls = 0;
    for (Int e = 1; e < matrix->entries; e++)
        falls += column[e] <= column[e - 1];
    for (Int i = 0, previous = base - 1; matrix->entries > 0 && i < rows; i++) {
        if (start[i] == start[i + 1])
            continue;
        const Int first = column[start[i] - base], last = column[start[i + 1] - base - 1];
        falls -= first <= previous;
        faults |= (first < base) | (last > (triangle ? i : width - 1) + base);
        previous = last;
    }
    return !faults && falls == 0;
}

static void check_matrix(Run *run, MatrixArguments *matrix, Int rows, Int width, bool triangle) {
    const Int base = run->first_index;
    const char *name = triangle ? "H" : "A";
    check_pointers(run, matrix, rows, name);
    matrix->tidy = is_tidy(matrix, rows, width, base, triangle);
    for (Int i = 0; !matrix->tidy && i < rows; i++) {
        const Int last = (triangle ? i : width - 1) + base;
        for (Int e = matrix->start[i] - base; e < matrix->start[i + 1] - base; e++)
            if (matrix->column[e] < base || matrix->column[e] > last ||
                !real_is_finite(matrix->value[e]))
                reject_entry(run, matrix, name, i, e, width);
    }
}

VECTORISED static void check_numbers(Run *run, const rpc_ *numbers, Int count, const char *name,
                                     bool finite) {
    require_array(run, numbers, count, name, "");
    FOR_FAULTS (k, count,
                finite ? !real_is_finite(numbers[k]) : !(real_abs(numbers[k]) <= UNLIMITED))
        run_fail(run, CRO_BAD_INPUT, "%s[%lld] = %g is not %s", name,
                 (long long)k + run->first_index, (double)numbers[k],
                 finite ? "finite" : "a number");
}

VECTORISED static void check_bounds(Run *run, const rpc_ *lower, const rpc_ *upper, Int count,
                                    Real infinity, char of, int status) {
    FOR_FAULTS (k, count,
                (lower[k] > upper[k]) | (lower[k] >= infinity) | (upper[k] <= -infinity)) {
        const bool crossed = lower[k] > upper[k];
        run_fail(run, status, "%c_l[%lld] = %.17g %s %c_u[%lld] = %.17g%s", of,
                 (long long)k + run->first_index, (double)lower[k], crossed ? "is above" : "and",
                 of, (long long)k + run->first_index, (double)upper[k],
                 crossed ? "" : " admit no finite value");
    }
}

void check_matrices(Run *run, Arguments *arguments) {
    check_sizes(run, arguments);
    check_matrix(run, &arguments->H, arguments->n, arguments->n, true);
    check_matrix(run, &arguments->A, arguments->m, arguments->n, false);
}

void check_finite(Run *run, const rpc_ *numbers, Int count, const char *name) {
    check_numbers(run, numbers, count, name, true);
}

void check_vectors(Run *run, const Arguments *arguments) {
    const Int n = arguments->n, m = arguments->m;
    check_numbers(run, arguments->g, n, "g", true);
    check_numbers(run, arguments->x_l, n, "x_l", false);
    check_numbers(run, arguments->x_u, n, "x_u", false);
    check_numbers(run, arguments->c_l, m, "c_l", false);
    check_numbers(run, arguments->c_u, m, "c_u", false);
    check_bounds(run, arguments->x_l, arguments->x_u, n, arguments->infinity, 'x', CRO_BAD_BOUNDS);
    check_bounds(run, arguments->c_l, arguments->c_u, m, arguments->infinity, 'c', CRO_INFEASIBLE);
}

void check_problem(Run *run, Arguments *arguments) {
    check_matrices(run, arguments);
    check_vectors(run, arguments);
    /* Duplicates may cancel, and leave a speck that none of them is. */
    arguments->may_have_specks = !arguments->A.tidy || !arguments->H.tidy ||
                                 may_have_specks(arguments->A.value, arguments->A.entries) ||
                                 may_have_specks(arguments->H.value, arguments->H.entries);
}

void check_point(Run *run, const Arguments *arguments, Known known) {
    const Int n = arguments->n, m = arguments->m;
    require_array(run, arguments->c, m, "c", "");
    require_array(run, arguments->y, m, "y", "");
    require_array(run, arguments->z, n, "z", "");
    require_array(run, arguments->x_stat, n, "x_stat", "");
    require_array(run, arguments->c_stat, m, "c_stat", "");
    require_array(run, arguments->x, n, "x", "");
    check_numbers(run, arguments->x, known.x ? n : 0, "x", true);
    check_numbers(run, arguments->y, known.y ? m : 0, "y", true);
    check_numbers(run, arguments->z, known.z ? n : 0, "z", true);
}

VECTORISED static void check_sides(Run *run, const ipc_ *status, const rpc_ *lower,
                                   const rpc_ *upper, Int count, Real infinity, char of) {
    FOR_FAULTS (k, count,
                ((lower[k] <= -infinity) & (status[k] < 0)) |
                    ((upper[k] >= infinity) & (status[k] > 0)))
        run_fail(run, CRO_BAD_INPUT, "%c_stat[%lld] = %lld, but the %s bound is infinite", of,
                 (long long)k + run->first_index, (long long)status[k],
                 status[k] < 0 ? "lower" : "upper");
}

void check_active_set(Run *run, const Arguments *arguments) {
    check_numbers(run, arguments->c, arguments->m, "c", true);
    check_sides(run, arguments->x_stat, arguments->x_l, arguments->x_u, arguments->n,
                arguments->infinity, 'x');
    check_sides(run, arguments->c_stat, arguments->c_l, arguments->c_u, arguments->m,
                arguments->infinity, 'c');
}
