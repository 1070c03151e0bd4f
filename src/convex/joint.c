/* Systems that share unknowns: each eliminates what is cheap, and one joint system the rest. */
#include "elimination.h"
#include "graph.h"

/* Beyond this, a node left to the joint system costs it less than the fill from eliminating it. */
static const int REDUCED_DEGREE_MAX = 10;

void elimination_share(Elimination *system, int node, int joint_node)
{
    system->nodes[node].joint_node = joint_node;
}

/* Copies what is left into `remainder` and `edges` while it is still in this core's cache. */
static void pack_remainder(Elimination *system)
{
    const int *left = &system->order[system->eliminated_count];
    int count = system->node_count - system->eliminated_count;
    ARENA_RESERVE(system->arena, system->remainder, system->remainder_room, count);
    for (int i = 0; i < count; i++) {
        graph_tidy(system, left[i]);
        system->remainder[i] = system->nodes[left[i]];
    }
    int *places = system->met; /* free, now that all is tidy */
    for (int i = 0; i < count; i++)
        places[left[i]] = i;
    system->edge_count = 0;
    for (int i = 0; i < count; i++) {
        const Term *terms = &system->terms[system->remainder[i].first_term];
        for (int k = 0; k < system->remainder[i].term_count; k++)
            if (terms[k].node < left[i])
                graph_list_edge(system, (Edge){{i, places[terms[k].node]}, terms[k].value});
    }
}

void elimination_reduce(Elimination *system)
{
    graph_eliminate_up_to(system, REDUCED_DEGREE_MAX);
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
    graph_substitute_back(system);
}
