#include "contenders.h"

typedef struct {
    Position *position;
    double cost;
    double distance_mw; /* to the nearest that was given out */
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

const Position *contenders_next(Contenders *contenders, const Board *board, double cost)
{
    const Contender *next = most_promising(contenders, cost);
    if (next == NULL)
        return NULL;
    for (Contender *c = contenders->at; c < contenders->at + contenders->count; c++)
        c->distance_mw =
            smaller(c->distance_mw, position_distance_mw(board, c->position, next->position));
    return next->position;
}
