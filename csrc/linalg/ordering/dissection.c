#include "linalg/ordering/dissection.h"

#include "linalg/ordering/separator.h"
#include "linalg/tuning.h"

/* The nodes in one part, of a graph whose nodes have the given names, or else their numbers. */
typedef struct {
    const Sparse *graph;
    const Int *name;
    const int8_t *part;
} Parted;

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than there are stages */
static void dissect_part(Run *run, Parted whole, int which, int own_stage, Int smallest,
                         int8_t *stage) {
    const Scope scope = scope_open(run);
    const Sparse *source = whole.graph;
    Int *place = NEW(run, Int, source->lines), *name = NEW(run, Int, source->lines), nodes = 0;
    int64_t entries = 1;
    for (Int node = 0; node < source->lines; node++) {
        place[node] = whole.part[node] == which ? nodes : NONE;
        if (place[node] != NONE) {
            name[nodes++] = whole.name ? whole.name[node] : node;
            entries += line_length(source, node);
        }
    }
    if (nodes > smallest && own_stage > 0) {
        Sparse graph = {nodes, nodes, NEW_ZEROED(run, Int, nodes + 1), NULL, NULL};
        graph.index = NEW(run, Int, entries);
        for (Int node = 0, used = 0; node < source->lines; node++) {
            if (place[node] == NONE)
                continue;
            FOR_ENTRIES (e, source, node) {
                graph.index[used] = place[source->index[e]];
                used += graph.index[used] != NONE && source->index[e] != node;
            }
            graph.start[place[node] + 1] = used;
        }
        int8_t *part = NEW(run, int8_t, nodes);
        find_separator(run, &graph, part);
        for (Int node = 0; node < nodes; node++)
            stage[name[node]] = (int8_t)(part[node] == SEPARATOR ? own_stage : 0);
        for (int side = 0; side < 2; side++)
            dissect_part(run, (Parted){&graph, name, part}, side, own_stage - 1, smallest, stage);
    }
    scope_close(run, scope);
}

void dissect_graph(Run *run, const Sparse *graph, int8_t *stage) {
    const Int smallest = int_max(SMALLEST_PART, graph->lines / MOST_PARTS);
    dissect_part(run, (Parted){graph, NULL, stage}, 0, DISSECTION_STAGES - 1, smallest, stage);
}
