#include "contenders.h"

#include "retime.h"

/* Against the gap: holds seldom add less. */
static const double HOLDS_COST_MIN = 0.25;
enum { RETIMED_MAX = 3 };

typedef struct {
    Position *position;
    double cost;
    double distance_mw; /* to the nearest that was retimed */
} Contender;

struct Contenders {
    Arena *arena;
    Contender *at;
    int count, room;
};

Contenders *contenders_new(void)
{
    Arena *arena = arena_new();
    return arena_copy(arena, &(Contenders){.arena = arena}, 1, sizeof(Contenders));
}

void contenders_free(Contenders *contenders)
{
    for (int i = 0; i < contenders->count; i++)
        position_free(contenders->at[i].position);
    arena_free(contenders->arena);
}

void contenders_add(Contenders *contenders, const Board *board, double cost)
{
    ARENA_RESERVE(contenders->arena, contenders->at, contenders->room, contenders->count + 1);
    double far_mw = board->size_mw * board->period_count;
    contenders->at[contenders->count++] = (Contender){position_save(board), cost, far_mw};
}

/* Plans that are much alike meet the same trouble with holds. NULL if none is below `cost`. */
static const Contender *most_promising(const Contenders *contenders, double cost)
{
    const Contender *best = NULL;
    double most = 0;
    for (const Contender *c = contenders->at; c < contenders->at + contenders->count; c++) {
        double promise = c->distance_mw * (cost - c->cost);
        best = promise > most ? c : best;
        most = larger(most, promise);
    }
    return best;
}

static void note_retimed(Contenders *contenders, const Board *board, const Position *retimed)
{
    for (Contender *c = contenders->at; c < contenders->at + contenders->count; c++)
        c->distance_mw = smaller(c->distance_mw, position_distance_mw(board, c->position, retimed));
}

void contenders_retime(Contenders *contenders, Trial *trial, const Outcome *rival)
{
    const Contender *next = most_promising(contenders, rival->cost);
    for (int done = 1; next != NULL; done++) {
        retime(trial, next->position);
        if (done == RETIMED_MAX || !trial_goes_on(trial, trial->best))
            return;
        note_retimed(contenders, trial->board, next->position);
        double holds_cost = HOLDS_COST_MIN * (rival->cost - trial->standing->bound);
        next = most_promising(contenders, rival->cost - holds_cost);
    }
}
