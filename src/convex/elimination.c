/* Each unknown has an array of its terms. New ones are appended unchecked, and repeats are added up
 * only when the array is full or its unknown may be next: no search, and few jumps in memory. */
#include "elimination.h"

#include <limits.h>
#include <string.h>

#include "base/numbers.h"

enum { UNSEEN = -1, ELIMINATED = -2, PRIVATE = -1 };
/* Beyond this, a node left to the joint system costs it less than the fill from eliminating it. */
static const int REDUCED_DEGREE_MAX = 6;

typedef struct {
    double diagonal, least_pivot;
    double value; /* the right side, and in the end the unknown */
    int first_term, term_count, term_room;
    int least_degree; /* its neighbours, less those that it has gained since it was tidied */
    int joint_node;   /* or PRIVATE */
} Node;

typedef struct {
    int end[2];
    double value;
} Edge;

typedef struct {
    int node;
    double value;
} Term;

struct Elimination {
    Arena *arena;
    Node *nodes;
    Node *remainder; /* those left to the joint system */
    Edge *edges;
    Term *terms;
    int *places; /* of each node in the array being tidied, or UNSEEN, or ELIMINATED */
    int *order;  /* the nodes eliminated so far; from the far end, those left to the joint system */
    int *waiting; /* the rest */
    int node_count, edge_count, term_count, eliminated_count, waiting_count;
    int node_room, edge_room, term_room, place_room, order_room, waiting_room, remainder_room;
};

Elimination *elimination_new(Arena *arena)
{
    Elimination *system = ARENA_ARRAY(arena, Elimination, 1);
    system->arena = arena;
    return system;
}

void elimination_clear(Elimination *system)
{
    system->node_count = system->edge_count = system->term_count = 0;
}

int elimination_add_node(Elimination *system, double diagonal, double right_side)
{
    ARENA_RESERVE(system->arena, system->nodes, system->node_room, system->node_count + 1);
    system->nodes[system->node_count] = (Node){
        .diagonal = diagonal, .least_pivot = diagonal, .value = right_side, .joint_node = PRIVATE};
    return system->node_count++;
}

static inline void list_edge(Elimination *system, Edge edge)
{
    ARENA_RESERVE(system->arena, system->edges, system->edge_room, system->edge_count + 1);
    system->edges[system->edge_count++] = edge;
}

void elimination_add(Elimination *system, int a, int b, double value)
{
    if (a == b) {
        system->nodes[a].diagonal += value;
        return;
    }
    list_edge(system, (Edge){{a, b}, value});
    system->nodes[a].least_degree++;
    system->nodes[b].least_degree++;
}

void elimination_share(Elimination *system, int node, int joint_node)
{
    system->nodes[node].joint_node = joint_node;
}

static void list_nodes(Elimination *system)
{
    ARENA_RESERVE(system->arena, system->places, system->place_room, system->node_count);
    ARENA_RESERVE(system->arena, system->order, system->order_room, system->node_count);
    ARENA_RESERVE(system->arena, system->waiting, system->waiting_room, system->node_count);
    system->eliminated_count = system->waiting_count = 0;
    for (int i = 0, last = system->node_count; i < system->node_count; i++) {
        system->places[i] = UNSEEN;
        if (system->nodes[i].joint_node == PRIVATE)
            system->waiting[system->waiting_count++] = i;
        else
            system->order[--last] = i;
    }
}

static void list_terms(Elimination *system)
{
    for (int i = 0; i < system->node_count; i++) {
        Node *node = &system->nodes[i];
        node->first_term = system->term_count;
        node->term_room = node->least_degree + (node->least_degree > 1);
        system->term_count += node->term_room;
    }
    ARENA_RESERVE(system->arena, system->terms, system->term_room, system->term_count + 1);
    for (const Edge *edge = system->edges; edge < system->edges + system->edge_count; edge++)
        for (int side = 0; side < 2; side++) {
            Node *node = &system->nodes[edge->end[side]];
            system->terms[node->first_term + node->term_count++] =
                (Term){edge->end[!side], edge->value};
        }
}

/* Leaves the node one term for each neighbour that it still has. */
static inline void tidy(Elimination *system, Node *node)
{
    Term *terms = &system->terms[node->first_term];
    int kept = 0;
    for (int k = 0; k < node->term_count; k++) {
        int *place = &system->places[terms[k].node];
        if (*place == UNSEEN) {
            *place = kept;
            terms[kept++] = terms[k];
        } else if (*place != ELIMINATED) {
            terms[*place].value += terms[k].value;
        }
    }
    for (int k = 0; k < kept; k++)
        system->places[terms[k].node] = UNSEEN;
    node->least_degree = node->term_count = kept;
}

/* Leaves enough to spare that tidying costs no more than appending does. */
static void make_room(Elimination *system, Node *node, int more)
{
    tidy(system, node);
    int needed = node->term_count + more;
    if (needed + node->term_count / 2 <= node->term_room)
        return;
    node->term_room = 3 * needed;
    ARENA_RESERVE(system->arena, system->terms, system->term_room,
                  system->term_count + node->term_room);
    memcpy(&system->terms[system->term_count], &system->terms[node->first_term],
           node->term_count * sizeof *system->terms);
    node->first_term = system->term_count;
    system->term_count += node->term_room;
}

/* The node must be tidy; its terms then stay as they are, for the way back. */
static inline void eliminate(Elimination *system, int index)
{
    Node *node = &system->nodes[index];
    system->places[index] = ELIMINATED;
    /* Rounding must not cancel the pivot away, or turn its sign. */
    node->diagonal = node->least_pivot > 0 ? larger(node->diagonal, node->least_pivot)
                                           : smaller(node->diagonal, node->least_pivot);
    int others = node->term_count - 1;
    for (int i = 0; i <= others; i++) {
        Term term = system->terms[node->first_term + i];
        Node *neighbour = &system->nodes[term.node];
        double ratio = term.value / node->diagonal;
        neighbour->least_degree--;
        neighbour->diagonal -= ratio * term.value;
        neighbour->value -= ratio * node->value;
        if (neighbour->term_count + others > neighbour->term_room)
            make_room(system, neighbour, others);
        const Term *terms = &system->terms[node->first_term];
        Term *fill = &system->terms[neighbour->first_term + neighbour->term_count];
        for (int j = 0; j < others; j++) {
            const Term *other = &terms[j + (j >= i)];
            fill[j] = (Term){other->node, -ratio * other->value};
        }
        neighbour->term_count += others;
    }
}

static void sweep(Elimination *system, int degree_max)
{
    int kept = 0;
    for (int i = 0; i < system->waiting_count; i++) {
        int index = system->waiting[i];
        Node *node = &system->nodes[index];
        if (node->least_degree <= degree_max)
            tidy(system, node);
        if (node->least_degree > degree_max) {
            system->waiting[kept++] = index;
            continue;
        }
        eliminate(system, index);
        system->order[system->eliminated_count++] = index;
    }
    system->waiting_count = kept;
}

/* Sweeps for nodes of few neighbours, allowing more only when a sweep finds hardly any: nearly the
 * minimum-degree order, without its bookkeeping. */
static void eliminate_up_to(Elimination *system, int last_degree)
{
    list_nodes(system);
    list_terms(system);
    for (int degree_max = 1; system->waiting_count > 0 && degree_max <= last_degree;) {
        int before = system->waiting_count;
        sweep(system, degree_max);
        if (8 * (before - system->waiting_count) < before)
            degree_max += 1 + degree_max / 8;
    }
}

static void substitute_back(Elimination *system)
{
    for (int i = system->eliminated_count - 1; i >= 0; i--) {
        Node *node = &system->nodes[system->order[i]];
        const Term *terms = &system->terms[node->first_term];
        for (int k = 0; k < node->term_count; k++)
            node->value -= terms[k].value * system->nodes[terms[k].node].value;
        node->value /= node->diagonal;
    }
}

void elimination_solve(Elimination *system)
{
    eliminate_up_to(system, INT_MAX);
    substitute_back(system);
}

double elimination_value(const Elimination *system, int node)
{
    return system->nodes[node].value;
}

/* Copies what is left into `remainder` and `edges` while it is still in this core's cache. */
static void pack_remainder(Elimination *system)
{
    const int *left = &system->order[system->eliminated_count];
    int count = system->node_count - system->eliminated_count;
    ARENA_RESERVE(system->arena, system->remainder, system->remainder_room, count);
    for (int i = 0; i < count; i++) {
        tidy(system, &system->nodes[left[i]]);
        system->remainder[i] = system->nodes[left[i]];
    }
    for (int i = 0; i < count; i++)
        system->places[left[i]] = i;
    system->edge_count = 0;
    for (int i = 0; i < count; i++) {
        const Term *terms = &system->terms[system->remainder[i].first_term];
        for (int k = 0; k < system->remainder[i].term_count; k++)
            if (terms[k].node < left[i])
                list_edge(system, (Edge){{i, system->places[terms[k].node]}, terms[k].value});
    }
}

void elimination_reduce(Elimination *system)
{
    eliminate_up_to(system, REDUCED_DEGREE_MAX);
    for (int i = 0; i < system->waiting_count; i++)
        system->order[system->eliminated_count + i] = system->waiting[i];
    pack_remainder(system);
}

void elimination_hand_over(Elimination *system, Elimination *joint)
{
    Node *remainder = system->remainder;
    for (int i = 0; i < system->node_count - system->eliminated_count; i++) {
        if (remainder[i].joint_node == PRIVATE)
            remainder[i].joint_node = elimination_add_node(joint, 0, 0);
        Node *sum = &joint->nodes[remainder[i].joint_node];
        sum->diagonal += remainder[i].diagonal;
        sum->least_pivot += remainder[i].least_pivot;
        sum->value += remainder[i].value;
    }
    for (const Edge *edge = system->edges; edge < system->edges + system->edge_count; edge++)
        elimination_add(joint, remainder[edge->end[0]].joint_node,
                        remainder[edge->end[1]].joint_node, edge->value);
}

void elimination_finish(Elimination *system, const Elimination *joint)
{
    const int *left = &system->order[system->eliminated_count];
    for (int i = 0; i < system->node_count - system->eliminated_count; i++)
        system->nodes[left[i]].value = joint->nodes[system->remainder[i].joint_node].value;
    substitute_back(system);
}
