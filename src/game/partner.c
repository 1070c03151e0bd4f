#include "partner.h"

#include "game/closing.h"
#include "tries.h"

struct Partner {
    Arena *arena;
    const Lane *first;
    Solving solving; /* with no listener, as that is the caller's thread's */
    Lane lane;

    /* Of the try that runs. */
    WorkerJob job;
    const Standing *standing;
    int number;
    Outcome found;
};

Partner *partner_new(Lane *first)
{
    Board *board = first->board;
    Arena *arena = arena_new();
    Partner *partner = ARENA_ARRAY(arena, Partner, 1);
    *partner = (Partner){.arena = arena, .first = first, .solving = *board->solving};
    partner->solving.listener = NULL;
    Board *copy = board_copy_at(board, first->mix, &partner->solving,
                                result_with_contracts(arena, board->market, board->result));
    partner->lane = lane_begin(copy, rng_next(&first->chooser.rng));
    shortlists_adopt(partner->lane.chooser.shortlists, copy, first->chooser.shortlists);
    partner->lane.has_swapped = first->has_swapped;
    return partner;
}

void partner_free(Partner *partner)
{
    if (partner == NULL)
        return;
    lane_end(&partner->lane);
    board_free(partner->lane.board);
    arena_free(partner->arena);
}

static void try_task(void *context, int index)
{
    (void)index;
    Partner *partner = context;
    partner->found = try_again(&partner->lane, partner->standing, partner->number);
}

void partner_begin(Partner *partner, const Standing *standing, int number)
{
    const Lane *first = partner->first;
    Lane *lane = &partner->lane;
    lane->chooser.effort = first->chooser.effort;
    lane->work_max = lane->board->work + (first->work_max - first->board->work);
    partner->standing = standing;
    partner->number = number;
    partner->job = (WorkerJob){.task = try_task, .context = partner, .count = 1};
    workers_begin(partner->solving.long_workers, &partner->job);
}

Outcome partner_await(Partner *partner)
{
    workers_await(partner->solving.long_workers, &partner->job);
    return partner->found;
}
