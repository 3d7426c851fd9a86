/* The problem while it is being reduced, and the record that postsolve reads backwards.
 *
 * Lines keep the numbers that they have in the model: first the columns, then the rows. Each entry
 * of A is in the linked lists of both its lines. One that is removed becomes zero, and is unlinked
 * by the next walk that meets it. A variable that H acts on can be fixed, but never substituted. */
#ifndef CRO_PRESOLVE_WORKSPACE_H
#define CRO_PRESOLVE_WORKSPACE_H

#include "model/model.h"
#include "presolve/tuning.h"

typedef struct {
    Int line[2], next[2]; /* of its column, and of its row */
    Real value;
} Coefficient;

typedef struct {
    Real lower, upper;
} Bounds;

/* What a row's bounds on x allow: the sums of the finite terms, and the counts of the others. */
typedef struct {
    Real sum[2], terms; /* the least, the greatest, and the sizes of what went into them */
    Int unbounded[2];
    Real largest; /* of its entries */
} Activity;

typedef enum {
    FIXED_COLUMN, /* `line` is at own.lower */
    DROPPED_ROW,  /* if `factor` is 1 or -1, its lower or upper bound forced its variables */
    MOVED_BOUNDS, /* `line` was `factor` times `other`, which took the bounds that `own` flags */
    ADDED_ROW,    /* `line` gained `factor` times `other` */
    MERGED_COLUMN /* `other` lost `factor` times `line`, and its multiplier lost `cost` */
} ReductionKind;

typedef struct {
    ReductionKind kind;
    Int line, other;
    Int end; /* of its terms, which start at the end of the previous one's */
    Real factor, cost;
    Bounds own, of_other;
} Undo;

typedef struct {
    Int line;
    Real value;
} Term;

typedef struct {
    Run *run;
    const Model *model;
    Int n, size, lines_left;
    Coefficient *entry;
    Int *first, *length; /* by line; a removed one has the length NONE */
    Bounds *bounds;
    Real *cost;
    bool *changed;      /* by line, since it was last looked at */
    Activity *activity; /* by row, as of then */
    Undo *undo;
    Term *term;
    Int entries, undos, terms, entry_capacity, undo_capacity, term_capacity;
} Workspace;

static inline Int live_entry(Coefficient *entry, Int *link, bool of_row) {
    while (*link != NONE && entry[*link].value == 0)
        *link = entry[*link].next[of_row];
    return *link;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `e` is a name to declare */
#define FOR_LINE(e, work, k)                                                                       \
    for (Int e##_side = (k) >= (work)->n,                                                          \
             e = live_entry((work)->entry, &(work)->first[k], e##_side);                           \
         e != NONE; e = live_entry((work)->entry, &(work)->entry[e].next[e##_side], e##_side))
/* NOLINTEND(bugprone-macro-parentheses) */

static inline Bounds scaled_bounds(Bounds bounds, Real factor) {
    return factor > 0 ? (Bounds){factor * bounds.lower, factor * bounds.upper}
                      : (Bounds){factor * bounds.upper, factor * bounds.lower};
}

/* Zero where they cancel to their rounding. */
static inline Real clean_sum(Real a, Real b) {
    return real_abs(a + b) < ROUNDING_TOLERANCE * real_abs(a) ? 0 : a + b;
}

static inline bool is_equality(const Workspace *work, Int k) {
    return work->bounds[k].lower == work->bounds[k].upper;
}

INTERNAL void workspace_create(Workspace *work, Run *run, const Model *model);
/* Releases the problem, and leaves what postsolve reads. */
INTERNAL void workspace_keep_record(Workspace *work);

/* Whether the lists, their lengths and the bounds agree. */
INTERNAL bool workspace_is_consistent(Workspace *work);

/* Of a row that has changed since, it is found again. */
INTERNAL const Activity *activity_of(Workspace *work, Int row);

/* The lines that cross it count as changed. */
INTERNAL void set_bounds(Workspace *work, Int k, Bounds bounds);

/* The reductions of ReductionKind. Each keeps the problem equivalent, given what its caller has
 * found. */
INTERNAL void fix_column(Workspace *work, Int j, Real value);
INTERNAL void drop_row(Workspace *work, Int row, Real forcing);
INTERNAL void move_bounds(Workspace *work, Int row, Int to, Real factor);
/* The multiple of the equality that clears the entry from its row. */
INTERNAL void add_row(Workspace *work, Int entry, Int pivot);
/* Into the row that is all of its column, or into a column of which it is -factor times. */
INTERNAL void merge_column(Workspace *work, Int j, Int into, Real factor);

#endif
