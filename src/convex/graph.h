/* How a system is stored while it is eliminated: unknowns are nodes, and entries are edges. */
#ifndef TGCD_CONVEX_GRAPH_H
#define TGCD_CONVEX_GRAPH_H

#include <stdbool.h>

#include "elimination.h"

enum { PRIVATE = -1 };

typedef struct {
    double diagonal, least_pivot;
    double value; /* the right side, and in the end the unknown */
    int first_term, term_count, term_room;
    int least_degree; /* its neighbours, less those that it has gained since it was tidied */
    int joint_node;   /* or PRIVATE */
    bool absorbed;    /* one of its neighbours has gone since, whose notes name all the others */
} Node;

typedef struct {
    int end[2];
    double value;
} Edge;

/* A neighbour; or, as -1 - node, a note: `value` times the terms of that eliminated node. */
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
    double *sums; /* for each node, while another is tidied; those of eliminated nodes are waste */
    int *stamps;  /* for each node: the last tidying that met it, or ELIMINATED */
    int *met;     /* the nodes that this tidying has met */
    int tidying_count;
    int *order; /* the nodes eliminated so far; from the far end, those left to the joint system */
    int *waiting; /* the rest */
    int node_count, edge_count, term_count, eliminated_count, waiting_count;
    int node_room, edge_room, term_room, stamp_room, order_room, waiting_room, remainder_room,
        sum_room, met_room;
};

static inline void graph_list_edge(Elimination *system, Edge edge)
{
    ARENA_RESERVE(system->arena, system->edges, system->edge_room, system->edge_count + 1);
    system->edges[system->edge_count++] = edge;
}

/* Eliminates private nodes until all that are left have more than about `last_degree` neighbours.
 */
void graph_eliminate_up_to(Elimination *system, int last_degree);

/* Leaves a node that is left one term for each of its neighbours. */
void graph_tidy(Elimination *system, int node);

/* Solves for the eliminated nodes, given the values of those that were left. */
void graph_substitute_back(Elimination *system);

#endif
