#include "api/sensitivity/edits.h"

typedef struct cro_vertex_entries NewValues;

/* The variables or the rows. Edits number them with the new ones after the old. */
typedef struct {
    const char *name;
    Int old, all, kept;
    Int *place; /* in the edited problem, or NONE; NULL if none is removed */
} Axis;

static Int place_on(const Axis *axis, Int index) {
    return axis->place ? axis->place[index] : index;
}

static void check_indices(Run *run, const char *name, const ipc_ *index, int64_t count,
                          const Axis *axis) {
    if (count < 0 || count > INT_LARGEST / 4)
        run_fail(run, CRO_BAD_INPUT, "the edit of %s has a count of %lld", name, (long long)count);
    if (count > 0 && !index)
        run_fail(run, CRO_BAD_INPUT, "the edit of %s has no array for its %s", name, axis->name);
    for (Int e = 0; e < count; e++)
        if (index[e] < run->first_index || index[e] - run->first_index >= axis->all)
            run_fail(run, CRO_BAD_INPUT, "the edit of %s names %lld, but there are %lld %s", name,
                     (long long)index[e], (long long)axis->all, axis->name);
}

static Axis axis_create(Run *run, const char *name, Int old, int64_t added, const ipc_ *removed,
                        int64_t removals) {
    if (added < 0 || added > INT_LARGEST / 8 - old)
        run_fail(run, CRO_BAD_INPUT, "%lld %s cannot be added", (long long)added, name);
    Axis axis = {name, old, old + (Int)added, old + (Int)added, NULL};
    check_indices(run, "what is removed", removed, removals, &axis);
    if (removals == 0)
        return axis;
    axis.place = NEW_ZEROED(run, Int, axis.all);
    for (Int e = 0; e < removals; e++)
        axis.place[removed[e] - run->first_index] = NONE;
    axis.kept = 0;
    for (Int index = 0; index < axis.all; index++)
        axis.place[index] = axis.place[index] == NONE ? NONE : axis.kept++;
    return axis;
}

static void set_entries(Run *run, const char *name, const rpc_ *vector, const Axis *axis,
                        const ipc_ *index, const NewValues *entries) {
    check_indices(run, name, index, entries->count, axis);
    if (entries->count > 0 && !entries->value)
        run_fail(run, CRO_BAD_INPUT, "the edit of %s has no values", name);
    for (Int e = 0; e < entries->count; e++) {
        const Int place = place_on(axis, index[e] - run->first_index);
        if (place != NONE)
            ((rpc_ *)vector)[place] = entries->value[e];
    }
}

static void set_all_vectors(Run *run, const Arguments *problem, const Axis *variables,
                            const Axis *rows, const struct cro_vertex_edits *edits) {
    set_entries(run, "g", problem->g, variables, edits->g.column, &edits->g);
    set_entries(run, "x_l", problem->x_l, variables, edits->x_l.column, &edits->x_l);
    set_entries(run, "x_u", problem->x_u, variables, edits->x_u.column, &edits->x_u);
    set_entries(run, "c_l", problem->c_l, rows, edits->c_l.row, &edits->c_l);
    set_entries(run, "c_u", problem->c_u, rows, edits->c_u.row, &edits->c_u);
}

bool edits_matrices(const struct cro_vertex_edits *edits) {
    return edits->new_variables != 0 || edits->new_rows != 0 || edits->H.count != 0 ||
           edits->A.count != 0 || edits->removed_variable_count != 0 ||
           edits->removed_row_count != 0;
}

bool sets_old_entries(const Run *run, const Arguments *problem, const NewValues *entries) {
    bool sets = false;
    for (Int e = 0; e < entries->count; e++)
        sets |= (entries->row[e] - run->first_index < problem->m) &
                (entries->column[e] - run->first_index < problem->n);
    return sets;
}

void edit_vectors(Run *run, const Arguments *problem, const struct cro_vertex_edits *edits) {
    const Axis variables = axis_create(run, "variables", problem->n, 0, NULL, 0),
               rows = axis_create(run, "rows", problem->m, 0, NULL, 0);
    set_all_vectors(run, problem, &variables, &rows, edits);
}

static rpc_ *resized_vector(Run *run, const rpc_ *old, const Axis *axis, Real of_new) {
    rpc_ *vector = NEW(run, rpc_, axis->kept);
    for (Int index = 0; index < axis->all; index++)
        if (place_on(axis, index) != NONE)
            vector[place_on(axis, index)] = index < axis->old ? old[index] : (rpc_)of_new;
    return vector;
}

/* A counting sort of `order` by `key`, which keeps the order of equals. */
static Int *sorted_by(Run *run, const Int *order, Int count, const ipc_ *key, Int keys) {
    Int *start = NEW_ZEROED(run, Int, keys + 2), *sorted = NEW(run, Int, count);
    for (Int e = 0; e < count; e++)
        start[key[e] - run->first_index + 1]++;
    for (Int k = 0; k < keys; k++)
        start[k + 1] += start[k];
    for (Int e = 0; e < count; e++)
        sorted[start[key[order[e]] - run->first_index]++] = order[e];
    return sorted;
}

/* The numbers of the entries, by row and then by column. */
static const Int *order_entries(Run *run, const char *name, const NewValues *entries,
                                const Axis *rows, const Axis *columns) {
    check_indices(run, name, entries->row, entries->count, rows);
    check_indices(run, name, entries->column, entries->count, columns);
    const Int count = (Int)entries->count;
    const ipc_ *row = entries->row, *column = entries->column;
    if (count > 0 && !entries->value)
        run_fail(run, CRO_BAD_INPUT, "the edit of %s has no values", name);
    Int *order = NEW(run, Int, count);
    bool in_order = true;
    for (Int e = 0; e < count; e++) {
        if (!real_is_finite(entries->value[e]))
            run_fail(run, CRO_BAD_INPUT, "%s[%lld, %lld] = %g is not finite", name,
                     (long long)row[e], (long long)column[e], (double)entries->value[e]);
        if (rows == columns && column[e] > row[e])
            run_fail(run, CRO_UPPER_ENTRY, "%s[%lld, %lld] is above the diagonal", name,
                     (long long)row[e], (long long)column[e]);
        order[e] = e;
        in_order &=
            e == 0 || row[e] > row[e - 1] || (row[e] == row[e - 1] && column[e] >= column[e - 1]);
    }
    return in_order ? order
                    : sorted_by(run, sorted_by(run, order, count, column, columns->all), count, row,
                                rows->all);
}

/* A matrix that is being written, row by row, as the caller would have it. */
typedef struct {
    const Axis *columns;
    Int first_index, used;
    ipc_ *column;
    rpc_ *value;
} Writer;

static void write_entry(Writer *writer, Int column, Real value) {
    const Int place = place_on(writer->columns, column);
    writer->column[writer->used] = place + writer->first_index;
    writer->value[writer->used] = (rpc_)value;
    writer->used += place != NONE && value != 0;
}

/* Copies the entries from `from` on whose columns are before `end`, and returns where they stop. */
static Int copy_entries(Writer *writer, const Sparse *old, Int from, Int last, Int end) {
    Int stop = last > from && old->index[last - 1] < end ? last : from;
    while (stop < last && old->index[stop] < end)
        stop++;
    if (writer->columns->place) {
        for (Int e = from; e < stop; e++)
            write_entry(writer, old->index[e], old->value[e]);
        return stop;
    }
    ipc_ *column = writer->column + writer->used;
    rpc_ *value = writer->value + writer->used;
    const Int first_index = writer->first_index;
    for (Int e = from; e < stop; e++) {
        column[e - from] = old->index[e] + first_index;
        value[e - from] = (rpc_)old->value[e];
    }
    writer->used += stop - from;
    return stop;
}

/* Merges the entries into the sorted rows of `old`. It is H if both axes are the same, and then
 * only its lower triangle is written. */
static MatrixArguments edited_matrix(Run *run, const char *name, const Sparse *old,
                                     const NewValues *entries, const Axis *rows,
                                     const Axis *columns) {
    const Int base = run->first_index;
    const int64_t most = sparse_entries(old) + (entries->count > 0 ? entries->count : 0) + 1;
    ipc_ *start = NEW(run, ipc_, rows->kept + 1);
    const Int *order = order_entries(run, name, entries, rows, columns);
    Writer writer = {columns, base, 0, NEW(run, ipc_, most), NEW(run, rpc_, most)};
    start[0] = base;
    for (Int i = 0, next = 0; i < rows->all; i++) {
        const Int before = writer.used, last = i < rows->old ? old->start[i + 1] : 0;
        Int from = i < rows->old ? old->start[i] : 0;
        for (; next < entries->count && entries->row[order[next]] - base == i; next++) {
            const Int own = order[next], j = entries->column[own] - base;
            const bool replaced = next + 1 < entries->count &&
                                  entries->row[order[next + 1]] == entries->row[own] &&
                                  entries->column[order[next + 1]] == entries->column[own];
            from = copy_entries(&writer, old, from, last, j);
            from += from < last && old->index[from] == j;
            if (!replaced)
                write_entry(&writer, j, entries->value[own]);
        }
        copy_entries(&writer, old, from, last, rows == columns ? i + 1 : columns->all);
        if (place_on(rows, i) == NONE)
            writer.used = before;
        else
            start[place_on(rows, i) + 1] = writer.used + base;
    }
    run_work(run, most);
    return (MatrixArguments){writer.used, writer.value, writer.column, start, false};
}

static void list_origins(const Axis *axis, Int first, Int *origin) {
    for (Int index = 0; index < axis->all; index++)
        if (place_on(axis, index) != NONE)
            origin[place_on(axis, index)] = index < axis->old ? first + index : NONE;
}

Arguments edited_problem(Run *run, const Arguments *problem, const Model *model,
                         const struct cro_vertex_edits *edits, Int **origin) {
    const Axis variables = axis_create(run, "variables", problem->n, edits->new_variables,
                                       edits->removed_variables, edits->removed_variable_count);
    const Axis rows = axis_create(run, "rows", problem->m, edits->new_rows, edits->removed_rows,
                                  edits->removed_row_count);
    if (variables.kept == 0)
        run_fail(run, CRO_BAD_INPUT, "the edit would leave no variable");
    Arguments edited = {.n = variables.kept, .m = rows.kept, .infinity = problem->infinity};
    edited.H = edited_matrix(run, "H", &model->hessian, &edits->H, &variables, &variables);
    edited.A = edited_matrix(run, "A", &model->rows, &edits->A, &rows, &variables);
    edited.g = resized_vector(run, problem->g, &variables, 0);
    edited.x_l = resized_vector(run, problem->x_l, &variables, -UNLIMITED);
    edited.x_u = resized_vector(run, problem->x_u, &variables, UNLIMITED);
    edited.c_l = resized_vector(run, problem->c_l, &rows, -UNLIMITED);
    edited.c_u = resized_vector(run, problem->c_u, &rows, UNLIMITED);
    set_all_vectors(run, &edited, &variables, &rows, edits);
    *origin = NEW(run, Int, edited.n + edited.m);
    list_origins(&variables, 0, *origin);
    list_origins(&rows, problem->n, *origin + edited.n);
    return edited;
}
