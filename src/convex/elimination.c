/* Each unknown has an array of its terms. Eliminating one leaves each neighbour a single note of
 * what it is owed, and the notes are worked off only when the array is full or its unknown may be
 * next: no search, and few jumps in memory. */
#include "elimination.h"

#include <limits.h>
#include <stdbool.h>

#include "base/numbers.h"
#include "cholesky.h"

enum { ELIMINATED = INT_MAX };
/* Nodes with more neighbours are left to dense panels, which are faster but cost an ordering. */
static const int SPARSE_DEGREE_MAX = 24;

/* Unknowns are nodes, and entries are edges. */
typedef struct {
    double diagonal, least_pivot;
    double value; /* the right side, and in the end the unknown */
    int first_term, term_count, term_room;
    int least_degree; /* its neighbours, less those that it has gained since it was tidied */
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
    Arena *scratch; /* for one remainder */
    Node *nodes;
    Edge *edges;
    Term *terms;
    double *sums; /* for each node, while another is tidied; those of eliminated nodes are waste */
    int *stamps;  /* for each node: the last tidying that met it, or ELIMINATED */
    int *met;     /* the nodes that this tidying has met */
    int tidying_count;
    int *order;   /* the nodes eliminated so far */
    int *waiting; /* the rest */
    int node_count, edge_count, term_count, eliminated_count, waiting_count;
    int node_room, edge_room, term_room, stamp_room, order_room, waiting_room, sum_room, met_room;
};

Elimination *elimination_new(Arena *arena)
{
    Elimination *system = ARENA_ARRAY(arena, Elimination, 1);
    system->arena = arena;
    system->scratch = arena_new_child(arena);
    return system;
}

void elimination_clear(Elimination *system)
{
    system->node_count = system->edge_count = system->term_count = 0;
}

int elimination_add_node(Elimination *system, double diagonal, double right_side)
{
    ARENA_RESERVE(system->arena, system->nodes, system->node_room, system->node_count + 1);
    system->nodes[system->node_count] =
        (Node){.diagonal = diagonal, .least_pivot = diagonal, .value = right_side};
    return system->node_count++;
}

void elimination_add(Elimination *system, int a, int b, double value)
{
    if (a == b) {
        system->nodes[a].diagonal += value;
        return;
    }
    ARENA_RESERVE(system->arena, system->edges, system->edge_room, system->edge_count + 1);
    system->edges[system->edge_count++] = (Edge){{a, b}, value};
    system->nodes[a].least_degree++;
    system->nodes[b].least_degree++;
}

static void list_nodes(Elimination *system)
{
    ARENA_RESERVE(system->arena, system->stamps, system->stamp_room, system->node_count);
    ARENA_RESERVE(system->arena, system->met, system->met_room, system->node_count + 1);
    ARENA_RESERVE(system->arena, system->order, system->order_room, system->node_count);
    ARENA_RESERVE(system->arena, system->waiting, system->waiting_room, system->node_count);
    ARENA_RESERVE(system->arena, system->sums, system->sum_room, system->node_count);
    system->eliminated_count = system->waiting_count = system->tidying_count = 0;
    for (int i = 0; i < system->node_count; i++) {
        system->sums[i] = 0;
        system->stamps[i] = 0;
        system->waiting[system->waiting_count++] = i;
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

/* The adding up of one node's terms. */
typedef struct {
    double *restrict sums;
    int *restrict stamps, *restrict met;
    int now, count;
} Tally;

/* Adds to a neighbour's sum, with no branch to mispredict. Returns whether it is eliminated. */
static inline bool meet(Tally *tally, int node, double value)
{
    int stamp = tally->stamps[node];
    tally->met[tally->count] = node;
    tally->count += stamp < tally->now;
    tally->stamps[node] = stamp > tally->now ? stamp : tally->now;
    tally->sums[node] += value;
    return stamp == ELIMINATED;
}

static inline void work_off(Elimination *system, Tally *tally, Term note)
{
    Node *pivot = &system->nodes[-1 - note.node];
    const Term *term = &system->terms[pivot->first_term], *end = term + pivot->term_count;
    if (pivot->absorbed) {
        for (; term < end; term++)
            tally->sums[term->node] += note.value * term->value;
        return;
    }
    bool absorbed = false;
    for (; term < end; term++)
        absorbed |= meet(tally, term->node, note.value * term->value);
    pivot->absorbed = absorbed;
}

/* Fills `met` and `sums` with the node's neighbours, and returns how many it has. */
static inline int sum_terms(Elimination *system, int index)
{
    const Node *node = &system->nodes[index];
    Tally tally = {system->sums, system->stamps, system->met, ++system->tidying_count, 0};
    tally.stamps[index] = tally.now; /* its own diagonal is always up to date */
    const Term *term = &system->terms[node->first_term];
    for (const Term *end = term + node->term_count; term < end; term++) {
        if (term->node >= 0)
            meet(&tally, term->node, term->value);
        else
            work_off(system, &tally, *term);
    }
    tally.sums[index] = 0;
    return tally.count;
}

/* Leaves the node one term for each neighbour that it still has. With `to_grow`, it also leaves so
 * much room that tidying costs no more than filling it. */
static inline void tidy(Elimination *system, int index, bool to_grow)
{
    Node *node = &system->nodes[index];
    int count = sum_terms(system, index);
    if (count + (to_grow ? 1 + count / 2 : 0) > node->term_room) {
        node->first_term = system->term_count;
        node->term_room = 2 * count + 1;
        system->term_count += node->term_room;
        ARENA_RESERVE(system->arena, system->terms, system->term_room, system->term_count);
    }
    Term *terms = &system->terms[node->first_term];
    for (int k = 0; k < count; k++) {
        terms[k] = (Term){system->met[k], system->sums[system->met[k]]};
        system->sums[system->met[k]] = 0;
    }
    node->least_degree = node->term_count = count;
}

static inline void leave_note(Elimination *system, int index, Term note)
{
    Node *node = &system->nodes[index];
    if (node->term_count == node->term_room)
        tidy(system, index, true);
    system->terms[node->first_term + node->term_count++] = note;
}

/* The node must be tidy; its terms then stay as they are, for the notes and the way back. */
static inline void eliminate(Elimination *system, int index)
{
    Node *node = &system->nodes[index];
    /* Rounding must not cancel the pivot away, or turn its sign. */
    node->diagonal = node->least_pivot > 0 ? larger(node->diagonal, node->least_pivot)
                                           : smaller(node->diagonal, node->least_pivot);
    for (int i = 0; i < node->term_count; i++) {
        Term term = system->terms[node->first_term + i];
        Node *neighbour = &system->nodes[term.node];
        double ratio = term.value / node->diagonal;
        neighbour->diagonal -= ratio * term.value;
        neighbour->value -= ratio * node->value;
        if (node->term_count > 1)
            leave_note(system, term.node, (Term){-1 - index, -ratio});
        neighbour->least_degree--;
    }
    system->stamps[index] = ELIMINATED; /* only now, when all its neighbours have their notes */
}

static void sweep(Elimination *system, int degree_max)
{
    int kept = 0;
    for (int i = 0; i < system->waiting_count; i++) {
        int index = system->waiting[i];
        Node *node = &system->nodes[index];
        if (node->least_degree <= degree_max)
            tidy(system, index, false);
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
static void eliminate_sparse(Elimination *system)
{
    list_nodes(system);
    list_terms(system);
    for (int degree_max = 1; system->waiting_count > 0 && degree_max <= SPARSE_DEGREE_MAX;) {
        int before = system->waiting_count;
        sweep(system, degree_max);
        if (8 * (before - system->waiting_count) < before)
            degree_max += 1 + degree_max / 8;
    }
}

/* Lists the entries among the nodes that are left, which it numbers by their places in `waiting`.
 */
static int list_remainder(Elimination *system, Arena *scratch, MatrixEntry **entries)
{
    int count = 0;
    for (int i = 0; i < system->waiting_count; i++) {
        tidy(system, system->waiting[i], false);
        count += system->nodes[system->waiting[i]].term_count;
    }
    int *places = system->met; /* free, now that all is tidy */
    for (int i = 0; i < system->waiting_count; i++)
        places[system->waiting[i]] = i;
    MatrixEntry *entry = *entries = ARENA_ARRAY(scratch, MatrixEntry, count);
    for (int i = 0; i < system->waiting_count; i++) {
        const Node *node = &system->nodes[system->waiting[i]];
        const Term *terms = &system->terms[node->first_term];
        for (int k = 0; k < node->term_count; k++)
            if (places[terms[k].node] > i)
                *entry++ = (MatrixEntry){i, places[terms[k].node], terms[k].value};
    }
    return (int)(entry - *entries);
}

static void solve_remainder(Elimination *system)
{
    Arena *scratch = system->scratch;
    MatrixEntry *entries = NULL;
    int entry_count = list_remainder(system, scratch, &entries);
    Unknown *unknowns = ARENA_ARRAY(scratch, Unknown, system->waiting_count);
    for (int i = 0; i < system->waiting_count; i++) {
        const Node *node = &system->nodes[system->waiting[i]];
        unknowns[i] = (Unknown){node->diagonal, node->least_pivot, node->value};
    }
    cholesky_solve(scratch, unknowns, system->waiting_count, entries, entry_count);
    for (int i = 0; i < system->waiting_count; i++)
        system->nodes[system->waiting[i]].value = unknowns[i].value;
    arena_clear(scratch);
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
    eliminate_sparse(system);
    if (system->waiting_count > 0)
        solve_remainder(system);
    substitute_back(system);
}

double elimination_value(const Elimination *system, int node)
{
    return system->nodes[node].value;
}
