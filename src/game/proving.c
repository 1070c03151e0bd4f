#include "proving.h"

#include <math.h>

#include "game/proof.h"

/* Against the gap: the proof aims a little within it, so that rounding does not undo that. */
static const double AIM = 0.99;
/* The proof's work against the search's. Its closings mix plans, and are slower for their size. */
static const double WORK_SHARE = 0.6;

/* As proof_extend takes it. */
typedef struct {
    double wanted, work;
} Order;

typedef struct {
    Order *at;
    int count, room;
} Orders;

struct Proving {
    Arena *arena;
    HullPrices *hull;
    Workers *workers;
    double gap, mix_cost;
    Orders waiting;

    /* The job's, while it runs. */
    WorkerJob job;
    Orders begun;
    Board *board;
    Proof *proof;
};

Proving *proving_new(HullPrices *hull, const Solving *solving, double gap, double mix_cost)
{
    Arena *arena = arena_new();
    Proving *proving = ARENA_ARRAY(arena, Proving, 1);
    *proving = (Proving){arena, hull, solving->long_workers, gap, .mix_cost = mix_cost};
    return proving;
}

static void prove_task(void *context, int index)
{
    (void)index;
    Proving *proving = context;
    proving->proof = proving->proof != NULL ? proving->proof : proof_new(proving->board);
    for (int i = 0; i < proving->begun.count; i++)
        proof_extend(proving->proof, proving->begun.at[i].wanted, proving->begun.at[i].work);
}

/* No job may be at work. */
static void begin_waiting_orders(Proving *proving)
{
    if (proving->waiting.count == 0 || (proving->board = hull_prices_board(proving->hull)) == NULL)
        return;
    Orders done = proving->begun;
    proving->begun = proving->waiting;
    proving->waiting = (Orders){done.at, 0, done.room};
    proving->job = (WorkerJob){.task = prove_task, .context = proving, .count = 1};
    workers_begin(proving->workers, &proving->job);
}

void proving_order(Proving *proving, double cost, double work)
{
    Orders *waiting = &proving->waiting;
    double wanted = cost - AIM * proving->gap * fabs(cost);
    if (isfinite(cost) && wanted > proving->mix_cost) {
        ARENA_RESERVE(proving->arena, waiting->at, waiting->room, waiting->count + 1);
        waiting->at[waiting->count++] = (Order){wanted, WORK_SHARE * work};
    }
    if (hull_prices_are_found(proving->hull) && workers_has_ended(proving->workers, &proving->job))
        begin_waiting_orders(proving);
}

double proving_await(Proving *proving)
{
    workers_await(proving->workers, &proving->job);
    begin_waiting_orders(proving);
    workers_await(proving->workers, &proving->job);
    return proving->proof != NULL ? proof_bound(proving->proof) : -INFINITY;
}

double proving_end(Proving *proving)
{
    double bound = proving_await(proving);
    proof_free(proving->proof);
    arena_free(proving->arena);
    return bound;
}
