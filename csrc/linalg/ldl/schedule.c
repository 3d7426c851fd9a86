#include "linalg/ldl/schedule.h"

#include "linalg/ldl/updates.h"

static Int supernode_of_row(const Ldl *ldl, Int s, Int row) {
    const Int place = ldl->row_start[s] + row;
    return place < ldl->row_start[s + 1] ? ldl->supernode_of_pivot[ldl->row[place]] : NONE;
}

static Int parent_supernode(const Ldl *ldl, Int s) {
    return supernode_of_row(ldl, s, supernode_at(ldl, s).width);
}

/* Counts the updates of each supernode at its cursor, or lists them there. */
static void distribute_updates(const Ldl *ldl, Int *cursor, Update *list) {
    for (Int s = ldl->simplicial; s < ldl->supernodes; s++) {
        const Supernode node = supernode_at(ldl, s);
        for (Int from = node.width, to = from; from < node.height; from = to) {
            const Int target = supernode_of_row(ldl, s, from), place = cursor[target]++;
            while (to < node.height && node.row[to] < ldl->first_pivot[target + 1])
                to++;
            if (list)
                list[place] = (Update){s, from, to};
        }
    }
}

static void list_updates(const Ldl *ldl, Schedule *schedule) {
    const Int count = ldl->supernodes - ldl->simplicial;
    Int *first = schedule->first_update = NEW(ldl->run, Int, ldl->supernodes + 2);
    CLEAR(first + ldl->simplicial, count + 2);
    distribute_updates(ldl, first + 1, NULL);
    lengths_to_cursors(first + ldl->simplicial, count + 1);
    schedule->update = NEW(ldl->run, Update, first[ldl->supernodes + 1]);
    distribute_updates(ldl, first + 1, schedule->update);
}

static int64_t work_of_supernode(const Ldl *ldl, const Schedule *schedule, Int s) {
    const Supernode node = supernode_at(ldl, s);
    int64_t work =
        10 + (int64_t)node.height * node.width * (2 + node.width / 2 / PRODUCTS_PER_WORK);
    for (Int u = schedule->first_update[s]; u < schedule->first_update[s + 1]; u++)
        work += work_of_update(ldl, schedule->update[u]);
    return work;
}

/* Level 0 is that of the subtrees. Above them a supernode is one higher than its children. */
static void find_levels(const Ldl *ldl, const int64_t *work, int64_t total, Int *level) {
    const double most = fmin((double)total / SUBTREE_SHARE, LARGEST_SUBTREE);
    int64_t *below = NEW(ldl->run, int64_t, ldl->supernodes);
    for (Int s = ldl->simplicial; s < ldl->supernodes; s++)
        below[s] = level[s] = 0;
    for (Int s = ldl->simplicial; s < ldl->supernodes; s++) {
        const Int parent = parent_supernode(ldl, s);
        level[s] += (double)(below[s] + work[s]) > most;
        if (parent != NONE) {
            below[parent] += below[s] + work[s];
            level[parent] = int_max(level[parent], level[s]);
        }
    }
}

static void sort_by_level(const Ldl *ldl, const Int *level, Int *in_order) {
    const Int count = ldl->supernodes - ldl->simplicial;
    Int *start = NEW_ZEROED(ldl->run, Int, count + 2);
    for (Int s = ldl->simplicial; s < ldl->supernodes; s++)
        start[level[s] + 1]++;
    lengths_to_cursors(start, count + 1);
    for (Int s = ldl->simplicial; s < ldl->supernodes; s++)
        in_order[start[level[s] + 1]++] = s;
}

Schedule schedule_supernodes(const Ldl *ldl) {
    Run *run = ldl->run;
    const Int count = ldl->supernodes - ldl->simplicial;
    Schedule schedule = {.part_start = NEW_ZEROED(run, Int, count + 1)};
    schedule.in_order = NEW(run, Int, count);
    schedule.part_of = NEW(run, Int, ldl->supernodes);
    list_updates(ldl, &schedule);
    const Scope scope = scope_open(run);
    int64_t *work = NEW(run, int64_t, ldl->supernodes), in_part = 0;
    Int *level = NEW(run, Int, ldl->supernodes);
    for (Int s = ldl->simplicial; s < ldl->supernodes; s++)
        schedule.work += work[s] = work_of_supernode(ldl, &schedule, s);
    find_levels(ldl, work, schedule.work, level);
    sort_by_level(ldl, level, schedule.in_order);
    for (Int k = 0; k < count; k++) {
        const Int s = schedule.in_order[k], parent = parent_supernode(ldl, s);
        schedule.part_of[s] = schedule.parts;
        in_part += work[s];
        if (k == count - 1 ||
            (in_part >= SMALLEST_LDL_PART && (parent == NONE || level[parent] > 0))) {
            schedule.part_start[++schedule.parts] = k + 1;
            in_part = 0;
        }
    }
    scope_close(run, scope);
    return schedule;
}
