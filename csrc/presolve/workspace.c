#include "presolve/workspace.h"

static inline void link_entry(Workspace *work, Int e, Int j, Int row, Real value) {
    work->entry[e] = (Coefficient){{j, row}, {work->first[j], work->first[row]}, value};
    work->first[j] = work->first[row] = e;
    work->length[j]++;
    work->length[row]++;
}

void workspace_create(Workspace *work, Run *run, const Model *model) {
    const Int n = model->n, size = n + model->m, entries = sparse_entries(&model->rows);
    *work = (Workspace){.run = run, .model = model, .n = n, .size = size, .lines_left = size};
    work->entry = NEW(run, Coefficient, work->entry_capacity = work->entries = entries);
    work->first = FILL_WITH_NONE(NEW(run, Int, size), size);
    work->length = NEW_ZEROED(run, Int, size);
    work->bounds = NEW(run, Bounds, size);
    work->cost = dense_copy(run, model->cost, n);
    work->changed = NEW(run, bool, size);
    work->activity = NEW(run, Activity, model->m);
    work->undo = NEW(run, Undo, 0);
    work->term = NEW(run, Term, 0);
    for (Int k = 0; k < size; k++) {
        work->bounds[k] = (Bounds){model->lower[k], model->upper[k]};
        work->changed[k] = true;
    }
    for (Int i = 0; i < model->m; i++) {
        work->activity[i].unbounded[0] = NONE;
        FOR_ENTRIES (e, &model->rows, i)
            link_entry(work, e, model->rows.index[e], n + i, model->rows.value[e]);
    }
    run_work(run, 4 * model_size(model));
}

void workspace_keep_record(Workspace *work) {
    RELEASE(work->run, work->entry);
    RELEASE(work->run, work->first);
    RELEASE(work->run, work->length);
    RELEASE(work->run, work->bounds);
    RELEASE(work->run, work->cost);
    RELEASE(work->run, work->activity);
}

bool workspace_is_consistent(Workspace *work) {
    bool consistent = true;
    for (Int k = 0; k < work->size; k++) {
        Int length = 0;
        FOR_LINE (e, work, k)
            length += work->entry[e].line[k >= work->n] == k;
        consistent &=
            length == int_max(0, work->length[k]) && work->bounds[k].lower <= work->bounds[k].upper;
    }
    return consistent;
}

static inline void note_change(Workspace *work, Int k) {
    work->changed[k] = true;
    if (k >= work->n)
        work->activity[k - work->n].unbounded[0] = NONE;
}

const Activity *activity_of(Workspace *work, Int row) {
    Activity *kept = &work->activity[row - work->n];
    if (kept->unbounded[0] != NONE)
        return kept;
    Activity activity = {{0, 0}, 0, {0, 0}, 0};
    FOR_LINE (e, work, row) {
        activity.largest = real_max(activity.largest, real_abs(work->entry[e].value));
        const Bounds term =
            scaled_bounds(work->bounds[work->entry[e].line[0]], work->entry[e].value);
        for (int side = 0; side < 2; side++) {
            const Real end = side ? term.upper : term.lower, finite = real_is_finite(end) ? end : 0;
            activity.sum[side] += finite;
            activity.terms += real_abs(finite);
            activity.unbounded[side] += finite != end;
        }
    }
    run_work(work->run, 3 * (int64_t)work->length[row]);
    *kept = activity;
    return kept;
}

void set_bounds(Workspace *work, Int k, Bounds bounds) {
    work->bounds[k] = bounds;
    work->changed[k] = true;
    FOR_LINE (e, work, k)
        note_change(work, work->entry[e].line[k < work->n]);
    run_work(work->run, work->length[k]);
}

static void save_term(Workspace *work, Int line, Real value) {
    if (work->terms == work->term_capacity) {
        RESIZE(work->run, work->term, 2 * (int64_t)work->terms + work->size);
        work->term_capacity = 2 * work->terms + work->size;
    }
    work->term[work->terms++] = (Term){line, value};
}

static void save_undo(Workspace *work, Undo undo) {
    if (work->undos == work->undo_capacity) {
        RESIZE(work->run, work->undo, 2 * (int64_t)work->undos + 256);
        work->undo_capacity = 2 * work->undos + 256;
    }
    undo.end = work->terms;
    work->undo[work->undos++] = undo;
}

static void remove_entry(Workspace *work, Int e) {
    work->entry[e].value = 0;
    for (int side = 0; side < 2; side++) {
        work->length[work->entry[e].line[side]]--;
        note_change(work, work->entry[e].line[side]);
    }
}

static void remove_line(Workspace *work, Int k) {
    run_work(work->run, 20 + 6 * (int64_t)work->length[k]);
    FOR_LINE (e, work, k)
        remove_entry(work, e);
    work->length[k] = NONE;
    work->lines_left--;
}

static void shift_bounds(Workspace *work, Int k, Bounds by) {
    const Bounds old = work->bounds[k];
    const Real lower = clean_sum(old.lower, by.lower);
    work->bounds[k] = (Bounds){lower, real_max(lower, clean_sum(old.upper, by.upper))};
}

void fix_column(Workspace *work, Int j, Real value) {
    const Sparse *hessian = &work->model->hessian;
    const Real cost = work->cost[j];
    FOR_ENTRIES (e, hessian, j) {
        if (work->length[hessian->index[e]] != NONE) {
            save_term(work, hessian->index[e], hessian->value[e]);
            work->cost[hessian->index[e]] += hessian->value[e] * value;
        }
    }
    FOR_LINE (e, work, j) {
        const Coefficient entry = work->entry[e];
        save_term(work, entry.line[1], entry.value);
        shift_bounds(work, entry.line[1], (Bounds){-entry.value * value, -entry.value * value});
    }
    save_undo(work, (Undo){FIXED_COLUMN, j, .cost = cost, .own = {value, value}});
    remove_line(work, j);
}

void drop_row(Workspace *work, Int row, Real forcing) {
    const Int first = work->terms;
    FOR_LINE (e, work, row)
        save_term(work, work->entry[e].line[0], work->entry[e].value);
    save_undo(work, (Undo){DROPPED_ROW, row, .factor = forcing});
    remove_line(work, row);
    for (Int t = first, end = work->terms; forcing != 0 && t < end; t++) {
        const Term term = work->term[t];
        const Bounds bounds = work->bounds[term.line];
        fix_column(work, term.line, term.value * forcing > 0 ? bounds.upper : bounds.lower);
    }
}

/* Bounds that would cross meet instead. The crossover finds the conflict, if it is one. */
void move_bounds(Workspace *work, Int row, Int to, Real factor) {
    const Bounds old = work->bounds[to], offered = scaled_bounds(work->bounds[row], 1 / factor);
    Bounds bounds = {real_clamp(offered.lower, old.lower, old.upper),
                     real_clamp(offered.upper, old.lower, old.upper)};
    if (clean_sum(bounds.upper, -bounds.lower) == 0)
        bounds.upper = bounds.lower;
    save_undo(work, (Undo){MOVED_BOUNDS, row, to, .factor = factor,
                           .own = {offered.lower > old.lower, offered.upper < old.upper}});
    drop_row(work, row, 0);
    if (bounds.lower != old.lower || bounds.upper != old.upper)
        set_bounds(work, to, bounds);
}

static void add_to_entry(Workspace *work, Int j, Int row, Real change) {
    const Int shorter = work->length[j] < work->length[row] ? j : row;
    run_work(work->run, 4 + 2 * (int64_t)work->length[shorter]);
    note_change(work, j);
    FOR_LINE (e, work, shorter) {
        if (work->entry[e].line[0] == j && work->entry[e].line[1] == row) {
            work->entry[e].value = clean_sum(work->entry[e].value, change);
            if (work->entry[e].value == 0)
                remove_entry(work, e);
            return;
        }
    }
    if (work->entries == work->entry_capacity) {
        RESIZE(work->run, work->entry, (int64_t)work->entries / 4 * 5 + work->size);
        work->entry_capacity = work->entries / 4 * 5 + work->size;
    }
    if (change != 0)
        link_entry(work, work->entries++, j, row, change);
}

void add_row(Workspace *work, Int entry, Int pivot) {
    const Int row = work->entry[entry].line[1], equality = work->entry[pivot].line[1];
    const Real factor = -work->entry[entry].value / work->entry[pivot].value;
    remove_entry(work, entry);
    FOR_LINE (e, work, equality)
        if (e != pivot)
            add_to_entry(work, work->entry[e].line[0], row, factor * work->entry[e].value);
    shift_bounds(work, row, scaled_bounds(work->bounds[equality], factor));
    save_undo(work, (Undo){ADDED_ROW, row, equality, .factor = factor});
}

void merge_column(Workspace *work, Int j, Int into, Real factor) {
    const Real price = into >= work->n ? work->cost[j] / factor : 0;
    const bool was_equality = is_equality(work, into);
    ASSERT(price == 0 || was_equality);
    save_undo(work, (Undo){MERGED_COLUMN, j, into, .factor = factor, .cost = price,
                           .own = work->bounds[j], .of_other = work->bounds[into]});
    remove_line(work, j);
    if (price != 0)
        FOR_LINE (e, work, into)
            work->cost[work->entry[e].line[0]] =
                clean_sum(work->cost[work->entry[e].line[0]], -price * work->entry[e].value);
    shift_bounds(work, into, scaled_bounds(work->bounds[j], -factor));
    if (was_equality || into < work->n)
        set_bounds(work, into, work->bounds[into]);
}
