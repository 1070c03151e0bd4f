#include "elimination.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/numbers.h"

enum { NONE = -1 };

typedef struct {
    double diagonal, least_pivot;
    double value; /* the right side, and in the end the unknown */
    int first_edge, degree;
    int first_term, term_count;
    bool eliminated;
} Node;

typedef struct {
    int end[2], next[2]; /* each end's list of edges runs through here */
    int next_in_bucket;
    double value;
} Edge;

/* A neighbour that a node still had when it was eliminated. */
typedef struct {
    int node;
    double value;
} Term;

struct Elimination {
    Arena *arena;
    Node *nodes;
    Edge *edges;
    Term *terms;
    int *buckets; /* a hash table of the edges */
    int *order;   /* the nodes eliminated so far, and then the rest */
    int node_count, edge_count, term_count, bucket_count;
    int node_room, edge_room, term_room, bucket_room, order_room;
};

Elimination *elimination_new(Arena *arena)
{
    Elimination *system = ARENA_ARRAY(arena, Elimination, 1);
    system->arena = arena;
    return system;
}

void elimination_clear(Elimination *system, int node_count)
{
    system->node_count = system->edge_count = system->term_count = 0;
    system->bucket_count = 16;
    while (system->bucket_count < 2 * node_count)
        system->bucket_count *= 2;
    ARENA_RESERVE(system->arena, system->buckets, system->bucket_room, system->bucket_count);
    memset(system->buckets, NONE, system->bucket_count * sizeof *system->buckets);
}

int elimination_add_node(Elimination *system, double diagonal, double right_side)
{
    ARENA_RESERVE(system->arena, system->nodes, system->node_room, system->node_count + 1);
    system->nodes[system->node_count] = (Node){
        .diagonal = diagonal, .least_pivot = diagonal, .value = right_side, .first_edge = NONE};
    return system->node_count++;
}

static void add_to_edge(Elimination *system, int low, int high, double value)
{
    uint32_t hash = (uint32_t)low * 0x9e3779b1U + (uint32_t)high;
    int *bucket = &system->buckets[(hash ^ hash >> 16) & (uint32_t)(system->bucket_count - 1)];
    for (int e = *bucket; e != NONE; e = system->edges[e].next_in_bucket) {
        if (system->edges[e].end[0] == low && system->edges[e].end[1] == high) {
            system->edges[e].value += value;
            return;
        }
    }
    ARENA_RESERVE(system->arena, system->edges, system->edge_room, system->edge_count + 1);
    Node *a = &system->nodes[low];
    Node *b = &system->nodes[high];
    system->edges[system->edge_count] =
        (Edge){{low, high}, {a->first_edge, b->first_edge}, *bucket, value};
    *bucket = a->first_edge = b->first_edge = system->edge_count++;
    a->degree++;
    b->degree++;
}

void elimination_add(Elimination *system, int a, int b, double value)
{
    if (a == b)
        system->nodes[a].diagonal += value;
    else
        add_to_edge(system, a < b ? a : b, a < b ? b : a, value);
}

static void collect_terms(Elimination *system, int index)
{
    Node *node = &system->nodes[index];
    ARENA_RESERVE(system->arena, system->terms, system->term_room,
                  system->term_count + node->degree + 1);
    node->first_term = system->term_count;
    node->term_count = node->degree;
    for (int e = node->first_edge; e != NONE;) {
        const Edge *edge = &system->edges[e];
        int side = edge->end[1] == index;
        if (!system->nodes[edge->end[!side]].eliminated)
            system->terms[system->term_count++] = (Term){edge->end[!side], edge->value};
        e = edge->next[side];
    }
}

static void eliminate(Elimination *system, int index)
{
    collect_terms(system, index);
    Node *node = &system->nodes[index];
    node->eliminated = true;
    /* Rounding must not cancel the pivot away, or turn its sign. */
    node->diagonal = node->least_pivot > 0 ? larger(node->diagonal, node->least_pivot)
                                           : smaller(node->diagonal, node->least_pivot);
    const Term *terms = &system->terms[node->first_term];
    for (int i = 0; i < node->term_count; i++) {
        Node *neighbour = &system->nodes[terms[i].node];
        double ratio = terms[i].value / node->diagonal;
        neighbour->degree--;
        neighbour->diagonal -= ratio * terms[i].value;
        neighbour->value -= ratio * node->value;
        for (int j = 0; j < i; j++)
            elimination_add(system, terms[i].node, terms[j].node, -ratio * terms[j].value);
    }
}

/* Sweeps for nodes of few neighbours, allowing more only when a sweep finds hardly any: nearly the
 * minimum-degree order, without its bookkeeping. */
static void eliminate_all(Elimination *system)
{
    int *order = system->order;
    int done = 0;
    for (int degree_max = 1; done < system->node_count;) {
        int left = system->node_count - done;
        int done_before = done;
        for (int i = done; i < system->node_count; i++) {
            int index = order[i];
            if (system->nodes[index].degree > degree_max)
                continue;
            eliminate(system, index);
            order[i] = order[done];
            order[done++] = index;
        }
        if (8 * (done - done_before) < left)
            degree_max += 1 + degree_max / 8;
    }
}

void elimination_solve(Elimination *system)
{
    ARENA_RESERVE(system->arena, system->order, system->order_room, system->node_count);
    for (int i = 0; i < system->node_count; i++)
        system->order[i] = i;
    eliminate_all(system);
    for (int i = system->node_count - 1; i >= 0; i--) {
        Node *node = &system->nodes[system->order[i]];
        const Term *terms = &system->terms[node->first_term];
        for (int k = 0; k < node->term_count; k++)
            node->value -= terms[k].value * system->nodes[terms[k].node].value;
        node->value /= node->diagonal;
    }
}

double elimination_value(const Elimination *system, int node)
{
    return system->nodes[node].value;
}
