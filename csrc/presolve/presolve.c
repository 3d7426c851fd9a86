#include "presolve/presolve.h"

#include "presolve/columns.h"
#include "presolve/parallel.h"
#include "presolve/rows.h"

/* Rows first, since they cost least and their activities serve the columns. */
static void presolve_changed_lines(Workspace *work, int64_t work_limit) {
    for (Int turn = 0; turn < work->size && work->run->work < work_limit; turn++) {
        const Int k = turn < work->size - work->n ? work->n + turn : turn - (work->size - work->n);
        if (work->changed[k] && work->length[k] != NONE) {
            work->changed[k] = false;
            (k < work->n ? presolve_column : presolve_row)(work, k);
        }
    }
    ASSERT(workspace_is_consistent(work));
}

static void extract_model(Presolved *presolved) {
    Workspace *work = &presolved->work;
    Run *run = work->run;
    Model *model = &presolved->model;
    Int *place = NEW(run, Int, work->size), size = 0, n = 0;
    int64_t entries = 0;
    presolved->original = NEW(run, Int, work->lines_left);
    for (Int k = 0; k < work->size; k++) {
        place[k] = work->length[k] == NONE ? NONE : size;
        if (place[k] != NONE)
            presolved->original[size++] = k;
        n += place[k] != NONE && k < work->n;
        entries += k < work->n ? int_max(0, work->length[k]) : 0;
    }
    *model = (Model){.n = n, .m = size - n, .cost = NEW(run, Real, n)};
    model->lower = NEW(run, Real, size);
    model->upper = NEW(run, Real, size);
    model->primal_unit = model->dual_unit = dense_filled(run, 1, size);
    Sparse hessian = sparse_create(run, n, n, sparse_entries(&work->model->hessian)),
           rows = sparse_create(run, model->m, n, entries);
    for (Int k = 0, used = 0; k < size; k++) {
        const Int own = presolved->original[k];
        model->lower[k] = work->bounds[own].lower;
        model->upper[k] = work->bounds[own].upper;
        if (k < n) {
            model->cost[k] = work->cost[own];
            hessian.start[k + 1] = hessian.start[k];
            sparse_extend_line(&hessian, k, &work->model->hessian, own, place, 1);
            continue;
        }
        Int end = rows.start[k - n + 1] = used += work->length[own];
        FOR_LINE (e, work, own) {
            rows.index[--end] = place[work->entry[e].line[0]];
            rows.value[end] = work->entry[e].value;
        }
    }
    model->hessian = hessian;
    model->rows = rows;
    RELEASE(run, place);
    workspace_keep_record(work);
    model->columns = sparse_transpose(run, &rows);
    run_work(run, 4 * model_size(model));
}

void presolve(Presolved *presolved, Run *run, const Model *model, bool reduces) {
    Workspace *work = &presolved->work;
    workspace_create(work, run, model);
    const int64_t work_limit = run->work + MOST_PRESOLVE_WORK * model_size(model);
    bool searched = false;
    for (int pass = 0; reduces && pass < MOST_PRESOLVE_PASSES; pass++) {
        const Int before = work->lines_left;
        presolve_changed_lines(work, work_limit);
        if (!searched && before - work->lines_left <= before / FAIR_GAIN * 10) {
            merge_parallel_lines(work);
            searched = true;
        }
        if (before - work->lines_left <= before / FAIR_GAIN)
            break;
    }
    extract_model(presolved);
}

static void undo_fixed_column(const Undo *undo, const Term *term, Int terms, Int n, Point *point) {
    Real dual = undo->cost;
    point->value[undo->line] = undo->own.lower;
    for (Int t = 0; t < terms; t++) {
        const Int k = term[t].line;
        dual += term[t].value * (k < n ? point->value[k] : -point->dual[k]);
        if (k >= n)
            point->value[k] += term[t].value * undo->own.lower;
    }
    point->dual[undo->line] = dual;
}

/* A forcing row takes the least multiplier that leaves its variables' with the right signs. */
static void undo_dropped_row(const Undo *undo, const Term *term, Int terms, Point *point) {
    Real value = 0, size = 0;
    for (Int t = 0; t < terms; t++) {
        value += term[t].value * point->value[term[t].line];
        size = real_max(size, undo->factor * point->dual[term[t].line] / term[t].value);
    }
    point->value[undo->line] = value;
    point->dual[undo->line] = undo->factor * size;
    for (Int t = 0; size > 0 && t < terms; t++)
        point->dual[term[t].line] -= term[t].value * undo->factor * size;
}

/* The variable stays as near to a bound of its own as the other line allows. */
static void undo_merged_column(const Undo *undo, Point *point) {
    const Bounds own = scaled_bounds(undo->own, undo->factor);
    const Real rest = point->value[undo->other];
    const Real wanted = real_is_finite(own.lower)   ? own.lower
                        : real_is_finite(own.upper) ? own.upper
                                                    : 0;
    const Real term =
        real_clamp(real_clamp(wanted, undo->of_other.lower - rest, undo->of_other.upper - rest),
                   own.lower, own.upper);
    point->value[undo->line] = term / undo->factor;
    point->value[undo->other] += term;
    point->dual[undo->line] = -undo->factor * point->dual[undo->other];
    point->dual[undo->other] += undo->cost;
}

void postsolve(const Presolved *presolved, const Point *from, Point *to) {
    const Workspace *work = &presolved->work;
    Real *value = to->value, *dual = to->dual;
    for (Int k = 0; k < work->lines_left; k++) {
        value[presolved->original[k]] = from->value[k];
        dual[presolved->original[k]] = from->dual[k];
    }
    for (Int step = work->undos - 1; step >= 0; step--) {
        const Undo *undo = &work->undo[step];
        const Int first = step > 0 ? undo[-1].end : 0;
        if (undo->kind == FIXED_COLUMN) {
            undo_fixed_column(undo, work->term + first, undo->end - first, work->n, to);
        } else if (undo->kind == DROPPED_ROW) {
            undo_dropped_row(undo, work->term + first, undo->end - first, to);
        } else if (undo->kind == MERGED_COLUMN) {
            undo_merged_column(undo, to);
        } else if (undo->kind == ADDED_ROW) {
            dual[undo->other] += undo->factor * dual[undo->line];
            value[undo->line] -= undo->factor * value[undo->other];
        } else if (dual[undo->other] > 0 ? undo->own.lower != 0 : undo->own.upper != 0) {
            dual[undo->line] = dual[undo->other] / undo->factor;
            dual[undo->other] = 0;
        }
    }
}
