#include "game/proof.h"

#include <math.h>

#include "branch.h"
#include "ceilings.h"
#include "game/closing.h"
#include "game/position.h"

/* Each keeps a position, and each doubling of their number adds about as little as the last. */
enum { LEAVES_MAX = 512 };

/* A closing ends once its floor lacks no more than these shares of its own rise and of the rise
 * that is wanted in all. The next split makes up for that. */
static const double OWN_LACK = 0.3, WANTED_LACK = 0.02;

/* A branch that is not split yet. */
typedef struct {
    const Way *way;
    double floor;
    Fork fork;
    Position *position;
} Leaf;

struct Proof {
    Arena *arena;
    Board *board;
    Result *prices;
    double first_work, first_floor;
    int leaf_count;
    Leaf leaves[LEAVES_MAX];
};

/* The closing of one branch. */
typedef struct {
    const Proof *proof;
    double first_floor, floor, wanted;
} Raising;

static void raise_floor(Raising *raising)
{
    raising->floor =
        larger(branch_floor(raising->proof->board, raising->proof->prices), raising->floor);
}

/* A cost below the floor is that of a mix still out of balance. A branch that cannot be split has
 * no later chance. */
static bool is_raised(void *context, double cost)
{
    Raising *raising = context;
    raise_floor(raising);
    double lack = OWN_LACK * (cost - raising->first_floor) +
                  WANTED_LACK * (raising->wanted - raising->proof->first_floor);
    return raising->floor >= raising->wanted ||
           (fabs(cost - raising->floor) <= lack && fork_choose(raising->proof->board).kind != NULL);
}

/* The board follows the `way` already. */
static Leaf close_branch(const Proof *proof, const Way *way, double floor, double wanted)
{
    Board *board = proof->board;
    Raising raising = {proof, floor, floor, wanted};
    if (isinf(board_close_until(board, is_raised, &raising)))
        return (Leaf){way, raising.floor, .position = NULL};
    if (board->closed_exactly)
        raise_floor(&raising);
    return (Leaf){way, raising.floor, fork_choose(board), position_save(board)};
}

static Leaf grow(const Proof *proof, const Leaf *from, bool on, double wanted)
{
    const Way *way = arena_copy(proof->arena, &(Way){from->fork, on, from->way}, 1, sizeof *way);
    position_restore(proof->board, from->position);
    way_follow(proof->board, way);
    return close_branch(proof, way, from->floor, wanted);
}

Proof *proof_new(Board *board)
{
    Arena *arena = arena_new();
    Proof *proof = ARENA_ARRAY(arena, Proof, 1);
    proof->arena = arena;
    proof->board = board;
    proof->prices = branch_prices_new(arena, board);
    proof->first_work = board->work;
    proof->first_floor = branch_floor(board, proof->prices);
    proof->leaves[proof->leaf_count++] =
        (Leaf){NULL, proof->first_floor, fork_choose(board), position_save(board)};
    return proof;
}

void proof_free(Proof *proof)
{
    for (int i = 0; proof != NULL && i < proof->leaf_count; i++)
        position_free(proof->leaves[i].position);
    arena_free(proof != NULL ? proof->arena : NULL);
}

static int lowest_leaf(const Proof *proof)
{
    int lowest = 0;
    for (int i = 1; i < proof->leaf_count; i++)
        lowest = proof->leaves[i].floor < proof->leaves[lowest].floor ? i : lowest;
    return lowest;
}

/* Ceilings come before the first split, as they raise every branch. Returns false if the leaf can
 * be raised no further. */
static bool raise_leaf(Proof *proof, Leaf *leaf, double wanted)
{
    Leaf old = *leaf;
    if (old.way == NULL && old.position != NULL && board_add_passed_ceilings(proof->board)) {
        *leaf = close_branch(proof, NULL, old.floor, wanted);
    } else if (old.fork.kind != NULL) {
        *leaf = grow(proof, &old, false, wanted);
        proof->leaves[proof->leaf_count++] = grow(proof, &old, true, wanted);
    } else {
        return false;
    }
    position_free(old.position);
    return true;
}

void proof_extend(Proof *proof, double wanted, double work)
{
    while (proof->leaf_count < LEAVES_MAX && proof->board->work - proof->first_work < work) {
        Leaf *leaf = &proof->leaves[lowest_leaf(proof)];
        if (leaf->floor >= wanted || !raise_leaf(proof, leaf, wanted))
            return;
    }
}

double proof_bound(const Proof *proof)
{
    return proof->leaves[lowest_leaf(proof)].floor;
}
