/* Approximate minimum degree, after Amestoy, Davis and Duff (1996), scored by fill.
 *
 * Elimination is simulated on the quotient graph. A node is a variable until it is eliminated; it
 * then becomes an element, which stands for the clique of its neighbours. A variable's list holds
 * its elements first and its other neighbours after them, and never grows. Variables with equal
 * lists merge into one of greater weight. */
#include "linalg/ordering/minimum_degree.h"

#include "linalg/buckets.h"
#include "linalg/ordering/dissection.h"
#include "linalg/ordering/trimming.h"

typedef struct {
    Int start, length, elements;
    Int weight; /* 0 once merged or eliminated; negated while in the new element */
    Int degree; /* of a variable, a bound on its neighbours' weight; of an element, its weight */
    /* For an element: 0 once absorbed, else, when at least `stamp`, the stamp plus the weight that
     * it has outside the new element. */
    int64_t outside;
} Node;

typedef struct {
    Run *run;
    Int size, *lists, used, capacity;
    Node *node;
    Buckets by_score;
    Int *next_merged, *last_merged; /* the chain of nodes that each one stands for */
    Int *hash, *hash_first, *hash_next;
    Int remaining, least_score;
    const int8_t *stage; /* only the nodes up to the open one are candidates */
    int open_stage;
    int64_t stamp;
} Graph;

static Graph load_graph(Run *run, const Sparse *matrix, const Trimmed *trimmed) {
    const Int size = matrix->lines;
    const int64_t capacity = (int64_t)sparse_entries(matrix) * 3 / 2 + 2 * (int64_t)size;
    Graph graph = {.run = run, .size = size, .stamp = 2};
    graph.lists = NEW(run, Int, capacity);
    graph.capacity = (Int)capacity;
    graph.node = NEW(run, Node, size);
    graph.by_score = buckets_create(run, size, size);
    graph.next_merged = NEW(run, Int, size);
    graph.last_merged = NEW(run, Int, size);
    graph.hash = NEW(run, Int, size);
    graph.hash_first = NEW(run, Int, size);
    graph.hash_next = NEW(run, Int, size);
    for (Int i = 0; i < size; i++) {
        graph.node[i] = (Node){.weight = trimmed->degree[i] != NONE, .outside = 1};
        graph.next_merged[i] = graph.hash_first[i] = graph.hash[i] = NONE;
        graph.last_merged[i] = i;
    }
    for (Int i = 0; i < size; i++) {
        Node *node = &graph.node[i];
        if (node->weight == 0)
            continue;
        node->start = graph.used;
        Int *listed_by = graph.hash; /* not yet in use */
        listed_by[i] = i;
        FOR_ENTRIES (e, matrix, i) {
            const Int next = matrix->index[e],
                      j = trimmed->ends[next] == NONE ? next : trimmed->ends[next] - i;
            if (trimmed->degree[j] != NONE && listed_by[j] != i) {
                listed_by[j] = i;
                graph.lists[graph.used++] = j;
            }
        }
        node->degree = node->length = graph.used - node->start;

        graph.remaining++;
    }
    return graph;
}

static void merge_into(Graph *graph, Int keeper, Int merged) {
    graph->next_merged[graph->last_merged[keeper]] = merged;
    graph->last_merged[keeper] = graph->last_merged[merged];
    graph->node[merged].weight = 0;
}

static void gather_variables(Graph *graph, Node *element, Int first, Int end) {
    for (Int k = first; k < end; k++) {
        const Int i = graph->lists[k];
        Node *node = &graph->node[i];
        if (node->weight > 0) {
            element->degree += node->weight;
            node->weight = -node->weight;
            graph->lists[graph->used++] = i;
            buckets_remove(&graph->by_score, i);
        }
    }
}

/* The pivot becomes an element that holds all its neighbours, and absorbs its own elements. */
static void form_element(Graph *graph, Node *pivot) {
    if (pivot->degree > graph->capacity - graph->used) {
        const int64_t capacity = (int64_t)graph->capacity * 3 / 2 + pivot->degree;
        RESIZE(graph->run, graph->lists, capacity);
        graph->capacity = (Int)capacity;
    }
    const Int start = graph->used, neighbours = pivot->start + pivot->elements;
    graph->remaining -= pivot->weight;
    pivot->weight = pivot->degree = 0;
    for (Int k = pivot->start; k < neighbours; k++) {
        Node *element = &graph->node[graph->lists[k]];
        if (element->outside != 0)
            gather_variables(graph, pivot, element->start, element->start + element->length);
        element->outside = 0;
    }
    gather_variables(graph, pivot, neighbours, pivot->start + pivot->length);
    pivot->start = start;
    pivot->length = graph->used - start;
}

static void weigh_elements(Graph *graph, const Node *pivot) {
    for (Int k = pivot->start; k < pivot->start + pivot->length; k++) {
        const Node *node = &graph->node[graph->lists[k]];
        for (Int e = node->start; e < node->start + node->elements; e++) {
            Node *element = &graph->node[graph->lists[e]];
            if (element->outside >= graph->stamp)
                element->outside += node->weight;
            else if (element->outside != 0)
                element->outside = graph->stamp + element->degree + node->weight;
        }
    }
}

/* Prunes the list of variable i, adds the new element to it, and bounds its degree outside it. */
static void update_variable(Graph *graph, Int i, Int pivot) {
    Node *node = &graph->node[i];
    Int *list = graph->lists + node->start, kept = 0;
    int64_t degree = 0;
    uint64_t hash = 0;
    for (Int k = 0; k < node->elements; k++) {
        Node *element = &graph->node[list[k]];
        if (element->outside > graph->stamp) {
            degree += element->outside - graph->stamp;
            hash += (uint64_t)(list[kept++] = list[k]);
        } else {
            element->outside = 0;
        }
    }
    const Int elements = kept;
    for (Int k = node->elements; k < node->length; k++) {
        if (graph->node[list[k]].weight > 0) {
            degree += graph->node[list[k]].weight;
            hash += (uint64_t)(list[kept++] = list[k]);
        }
    }
    run_work(graph->run, 10 + 2 * (int64_t)node->length);
    if (kept == 0) { /* nothing outside the new element: eliminate it along with the pivot */
        graph->node[pivot].degree += node->weight;
        graph->remaining += node->weight;
        merge_into(graph, pivot, i);
        return;
    }
    if (degree < node->degree)
        node->degree = (Int)degree;
    list[kept] = list[elements];
    list[elements] = list[0];
    list[0] = pivot;
    node->elements = elements + 1;
    node->length = kept + 1;
    graph->hash[i] = (Int)(((hash * 2654435761U) & UINT32_MAX) * (uint64_t)graph->size >> 32);
    graph->hash_next[i] = graph->hash_first[graph->hash[i]];
    graph->hash_first[graph->hash[i]] = i;
}

static bool has_stamped_list(const Graph *graph, const Node *node, const Node *like) {
    if (node->weight == 0 || node->length != like->length || node->elements != like->elements)
        return false;
    for (Int k = node->start + 1; k < node->start + node->length; k++)
        if (graph->node[graph->lists[k]].outside != graph->stamp)
            return false;
    return true;
}

static void merge_twins(Graph *graph, Int hash) {
    Int i = graph->hash_first[hash];
    graph->hash_first[hash] = NONE;
    for (; i != NONE && graph->hash_next[i] != NONE; i = graph->hash_next[i]) {
        Node *node = &graph->node[i];
        if (node->weight == 0)
            continue;
        for (Int k = node->start + 1; k < node->start + node->length; k++)
            graph->node[graph->lists[k]].outside = graph->stamp;
        for (Int j = graph->hash_next[i]; j != NONE; j = graph->hash_next[j]) {
            if (has_stamped_list(graph, &graph->node[j], node)) {
                node->weight += graph->node[j].weight;
                merge_into(graph, i, j);
            }
        }
        graph->stamp++;
    }
}

/* The degree of a lone node that would cause as much fill. The neighbours in the new element are
 * joined already, and merged nodes share their fill (Rothberg and Eisenstat, 1998). */
static Int fill_score(const Node *node, Int joined) {
    const double degree = (double)node->degree, clique = (double)int_min(node->degree, joined);
    const double fill = degree * (degree - 1) - clique * (clique - 1);
    return int_min(node->degree,
                   1 + (Int)sqrt(node->weight == 1 ? fill : fill / sqrt((double)node->weight)));
}

static void finish_element(Graph *graph, Node *pivot) {
    const Int end = pivot->start + pivot->length;
    graph->used = pivot->start;
    for (Int k = pivot->start; k < end; k++) {
        const Int i = graph->lists[k];
        Node *node = &graph->node[i];
        if (node->weight == 0)
            continue;
        node->weight = -node->weight;
        node->degree = int_min(node->degree + pivot->degree, graph->remaining) - node->weight;
        const Int score = fill_score(node, pivot->degree - node->weight);
        if (graph->stage[i] <= graph->open_stage)
            buckets_insert(&graph->by_score, i, score);
        graph->least_score = int_min(graph->least_score, score);
        graph->lists[graph->used++] = i;
    }
    pivot->length = graph->used - pivot->start;
}

static void eliminate_node(Graph *graph, Int chosen) {
    Node *pivot = &graph->node[chosen];
    buckets_remove(&graph->by_score, chosen);
    form_element(graph, pivot);
    weigh_elements(graph, pivot);
    const Int *members = graph->lists + pivot->start;
    for (Int k = 0; k < pivot->length; k++)
        update_variable(graph, members[k], chosen);
    graph->stamp += graph->size + 1;
    for (Int k = 0; k < pivot->length; k++)
        if (graph->node[members[k]].weight != 0)
            merge_twins(graph, graph->hash[members[k]]);
    finish_element(graph, pivot);
}

bool minimum_degree_order(Run *run, const Sparse *matrix, bool dissected, double most, Int *order) {
    const Scope scope = scope_open(run);
    const Trimmed trimmed = trim_graph(run, matrix, order);
    int8_t *stage = NEW_ZEROED(run, int8_t, matrix->lines);
    for (Int i = 0; dissected && i < matrix->lines; i++)
        stage[i] = (int8_t)(is_crowded(matrix, i) ? NONE : 0);
    if (dissected)
        dissect_graph(run, matrix, stage);
    Graph graph = load_graph(run, matrix, &trimmed);
    graph.stage = stage;
    double operations = 0, at_least = 0;
    for (Int placed = trimmed.placed; graph.remaining > 0 && at_least <= most; graph.open_stage++) {
        for (Int i = graph.least_score = 0; i < graph.size; i++)
            if (stage[i] == graph.open_stage && graph.node[i].weight > 0)
                buckets_insert(&graph.by_score, i, graph.node[i].degree);
        while (graph.remaining > 0 && graph.least_score < graph.size && at_least <= most) {
            const Int chosen = buckets_first(&graph.by_score, graph.least_score);
            if (chosen == NONE) {
                graph.least_score++;
                continue;
            }
            eliminate_node(&graph, chosen);
            /* Its neighbours are now a clique, which must be factorized in some order. */
            const double clique = (double)graph.node[chosen].degree;
            for (Int i = chosen; i != NONE; i = graph.next_merged[i]) {
                order[placed++] = i;
                operations += clique * clique;
            }
            at_least = operations + clique * clique * clique / 3;
        }
    }
    scope_close(run, scope);
    return at_least <= most;
}
