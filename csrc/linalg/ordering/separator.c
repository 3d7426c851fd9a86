#include "linalg/ordering/separator.h"

#include "linalg/tuning.h"

/* A node or an edge weighs what it stands for in the finest graph. */
typedef struct {
    Run *run;
    Sparse graph;
    Int *weight, *edge_weight; /* the second is NULL in the finest */
    Int total;
} Level;

typedef struct {
    Int gain, node;
} Offer;

/* A pass of Fiduccia and Mattheyses's method, which moves nodes from the separator to one part.
 * Each pulls its neighbours in the other part into the separator. */
typedef struct {
    const Level *level;
    int8_t *part, to;
    Int size[3], *gain;
    Offer *heap; /* may hold gains that are out of date */
    Int offers, *changed, changes;
} Pass;

static void offer_node(Pass *pass, Int node) {
    Int place = pass->offers++;
    for (; place > 0 && pass->heap[(place - 1) / 2].gain <= pass->gain[node];
         place = (place - 1) / 2)
        pass->heap[place] = pass->heap[(place - 1) / 2];
    pass->heap[place] = (Offer){pass->gain[node], node};
}

static Offer take_offer(Pass *pass) {
    Offer *heap = pass->heap;
    const Offer best = heap[0], last = heap[--pass->offers];
    Int place = 0;
    for (Int child; (child = 2 * place + 1) < pass->offers; place = child) {
        child += child + 1 < pass->offers && heap[child + 1].gain > heap[child].gain;
        if (last.gain >= heap[child].gain)
            break;
        heap[place] = heap[child];
    }
    heap[place] = last;
    return best;
}

static void rate_node(Pass *pass, Int node) {
    const Sparse *graph = &pass->level->graph;
    Int gain = pass->level->weight[node];
    FOR_ENTRIES (e, graph, node)
        gain -= pass->part[graph->index[e]] == !pass->to ? pass->level->weight[graph->index[e]] : 0;
    pass->gain[node] = gain;
    offer_node(pass, node);
    run_work(pass->level->run, 10 + 3 * (int64_t)line_length(graph, node));
}

static void set_part(Pass *pass, Int node, int part) {
    pass->size[pass->part[node]] -= pass->level->weight[node];
    pass->size[pass->part[node] = (int8_t)part] += pass->level->weight[node];
}

static void move_node(Pass *pass, Int node) {
    const Sparse *graph = &pass->level->graph;
    set_part(pass, pass->changed[pass->changes++] = node, pass->to);
    FOR_ENTRIES (e, graph, node) {
        const Int pulled = graph->index[e];
        if (pass->part[pulled] != !pass->to)
            continue;
        set_part(pass, pass->changed[pass->changes++] = pulled, SEPARATOR);
        rate_node(pass, pulled);
        FOR_ENTRIES (f, graph, pulled) {
            if (pass->part[graph->index[f]] == SEPARATOR) {
                pass->gain[graph->index[f]] += pass->level->weight[pulled];
                offer_node(pass, graph->index[f]);
            }
        }
    }
}

/* The separator's weight, raised as the parts grow unequal. */
static double badness(const Pass *pass) {
    return (double)pass->size[SEPARATOR] /
           sqrt((0.5 + (double)pass->size[0]) * (0.5 + (double)pass->size[1]));
}

/* It goes on through some losses, and then back to the best state. */
static bool improve_separator(Pass *pass) {
    const Int nodes = pass->level->graph.lines;
    pass->offers = pass->changes = 0;
    for (Int node = 0; node < nodes; node++)
        if (pass->part[node] == SEPARATOR)
            rate_node(pass, node);
    const Int patience = int_min(SEPARATOR_PATIENCE, 3 * pass->offers);
    double best = badness(pass);
    Int kept = 0;
    for (Int idle = 0; pass->offers > 0 && idle < patience &&
                       pass->size[pass->to] < pass->level->total / 4 * 3;) {
        const Offer offer = take_offer(pass);
        if (pass->part[offer.node] != SEPARATOR || pass->gain[offer.node] != offer.gain)
            continue;
        move_node(pass, offer.node);
        idle++;
        if (badness(pass) < best) {
            best = badness(pass);
            kept = pass->changes;
            idle = 0;
        }
    }
    while (pass->changes > kept) {
        const Int node = pass->changed[--pass->changes];
        set_part(pass, node, pass->part[node] == SEPARATOR ? !pass->to : SEPARATOR);
    }
    return kept > 0;
}

static double refine_separator(const Level *level, int8_t *part) {
    Run *run = level->run;
    const Scope scope = scope_open(run);
    const Int nodes = level->graph.lines;
    Pass pass = {.level = level, .part = part, .gain = NEW(run, Int, nodes)};
    pass.heap = NEW(run, Offer, (int64_t)nodes + sparse_entries(&level->graph));
    pass.changed = NEW(run, Int, 2 * (int64_t)nodes);
    for (Int node = 0; node < nodes; node++)
        pass.size[part[node]] += level->weight[node];
    pass.to = (int8_t)(pass.size[1] < pass.size[0]);
    for (int round = 0, failures = 0; round < SEPARATOR_PASSES && failures < 2;
         round++, pass.to ^= 1)
        failures = improve_separator(&pass) ? 0 : failures + 1;
    scope_close(run, scope);
    return badness(&pass);
}

static Int random_node(const Level *level) {
    return (Int)((2 * run_random(level->run) - 1) * (Real)level->graph.lines);
}

/* Grows part 0 breadth first, to half of the weight. Its front is the separator. */
static void grow_part(const Level *level, int8_t *part, Int *queue) {
    const Sparse *graph = &level->graph;
    memset(part, 1, (size_t)graph->lines);
    for (Int done = 0, queued = 0, weight = 0, seed = random_node(level);
         2 * weight < level->total - level->total / 10; done++) {
        while (done == queued && part[seed] != 1)
            seed = (seed + 1) % graph->lines;
        const Int node = done == queued ? queue[queued++] = seed : queue[done];
        part[node] = 0;
        weight += level->weight[node];
        FOR_ENTRIES (e, graph, node)
            if (part[graph->index[e]] == 1)
                part[queue[queued++] = graph->index[e]] = SEPARATOR;
    }
}

static void separate_smallest(const Level *level, int8_t *part) {
    const Int nodes = level->graph.lines;
    int8_t *trial = NEW(level->run, int8_t, nodes);
    Int *queue = NEW(level->run, Int, nodes);
    double best = INFINITY;
    for (int attempt = 0; attempt < SEPARATOR_SEEDS; attempt++) {
        grow_part(level, trial, queue);
        const double found = refine_separator(level, trial);
        if (found < best)
            COPY(part, trial, nodes);
        best = fmin(best, found);
    }
}

/* Along the heaviest edges, for their nodes' weights. Nodes that are left pair up through a common
 * neighbour. Returns the number of groups. */
static Int match_nodes(const Level *level, Int *mate, Int *group) {
    const Sparse *graph = &level->graph;
    const Int heaviest = 1 + 3 * (level->total / SMALLEST_GRAPH) / 2;
    Int *waiting = FILL_WITH_NONE(group, graph->lines), groups = 0;
    FILL_WITH_NONE(mate, graph->lines);
    for (Int node = 0; node < graph->lines; node++) {
        if (mate[node] != NONE)
            continue;
        Int best = node;
        double merit = 0;
        FOR_ENTRIES (e, graph, node) {
            const Int other = graph->index[e];
            if (mate[other] != NONE || level->weight[node] + level->weight[other] > heaviest)
                continue;
            const double own = (double)(level->edge_weight ? level->edge_weight[e] : 1) /
                               (double)(level->weight[other] + line_length(graph, other));
            best = own > merit ? other : best;
            merit = fmax(merit, own);
        }
        if (best == node && 2 * level->weight[node] <= heaviest) {
            Int *other =
                &waiting[line_length(graph, node) > 0 ? graph->index[graph->start[node]] : 0];
            best = *other == NONE ? node : *other;
            *other = *other == NONE ? node : NONE;
        }
        mate[mate[node] = best] = node;
    }
    for (Int node = 0; node < graph->lines; node++)
        if (mate[node] >= node)
            group[node] = group[mate[node]] = groups++;
    return groups;
}

static Level contract_level(const Level *fine, const Int *mate, const Int *group, Int groups) {
    Run *run = fine->run;
    const Sparse *graph = &fine->graph;
    Level coarse = {
        run, {groups, groups, NEW_ZEROED(run, Int, groups + 1), NULL, NULL}, .total = fine->total};
    Int *index = coarse.graph.index = NEW(run, Int, sparse_entries(graph));
    Int *edge_weight = coarse.edge_weight = NEW(run, Int, sparse_entries(graph));
    Int *place = FILL_WITH_NONE(NEW(run, Int, groups), groups), used = 0;
    coarse.weight = NEW_ZEROED(run, Int, groups);
    for (Int first = 0; first < graph->lines; first++) {
        const Int own = group[first], start = used;
        for (Int node = first; mate[first] >= first; node = mate[first]) {
            coarse.weight[own] += fine->weight[node];
            FOR_ENTRIES (e, graph, node) {
                const Int other = group[graph->index[e]];
                if (other == own)
                    continue;
                if (place[other] < start) {
                    index[place[other] = used] = other;
                    edge_weight[used++] = 0;
                }
                edge_weight[place[other]] += fine->edge_weight ? fine->edge_weight[e] : 1;
            }
            coarse.graph.start[own + 1] = used;
            if (node == mate[first])
                break;
        }
    }
    run_work(run, 8 * ((int64_t)sparse_entries(graph) + graph->lines));
    return coarse;
}

/* NOLINTNEXTLINE(misc-no-recursion): each level is a tenth smaller at least */
static void separate_level(const Level *level, int8_t *part) {
    Run *run = level->run;
    const Scope scope = scope_open(run);
    const Int nodes = level->graph.lines;
    Int *mate = NEW(run, Int, nodes), *group = NEW(run, Int, nodes);
    const Int groups = nodes > SMALLEST_GRAPH ? match_nodes(level, mate, group) : nodes;
    if (groups >= nodes - nodes / 10) {
        separate_smallest(level, part);
    } else {
        const Level coarse = contract_level(level, mate, group, groups);
        int8_t *coarse_part = NEW(run, int8_t, groups);
        separate_level(&coarse, coarse_part);
        for (Int node = 0; node < nodes; node++)
            part[node] = coarse_part[group[node]];
        refine_separator(level, part);
    }
    scope_close(run, scope);
}

void find_separator(Run *run, const Sparse *graph, int8_t *part) {
    const Scope scope = scope_open(run);
    const Level level = {run, *graph, NEW(run, Int, graph->lines), NULL, graph->lines};
    for (Int node = 0; node < graph->lines; node++)
        level.weight[node] = 1;
    separate_level(&level, part);
    scope_close(run, scope);
}
