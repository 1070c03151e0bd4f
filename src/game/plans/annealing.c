/* Which of several near-equal units should run is a knapsack problem, and changing one at a time
 * gets stuck in it. Annealing tries one or two at once, and sometimes takes a change for the worse.
 */
#include <math.h>

#include "area_model.h"
#include "base/rng.h"

/* For each candidate, at an effort of 1: more finds cheaper plans, in proportionate time. */
static const double TRIES_A_CANDIDATE = 60;
/* More draws find a better partner for a move, but always the same few. */
enum { PARTNER_DRAWS = 3, STAGES = 12 };
/* From one stage to the next: faster cooling freezes in whatever it has. */
static const double COOLING = 0.7;

/* A candidate, among its kind's. */
typedef struct {
    Candidate *candidate;
    int first, count;
    int best_count;
} Choice;

typedef struct {
    AreaModel *model;
    Rng rng;
    int count;
    Choice *choices;
    double cost, best_cost; /* against the start */
} Annealing;

static void list_choices(Annealing *annealing, double loss_max)
{
    const AreaModel *model = annealing->model;
    int room = 0;
    for (const Kind *kind = model->kinds; kind < model->kinds + model->state->kind_count; kind++) {
        int first = annealing->count, count = 0;
        for (const Candidate *c = kind->candidates; c != NULL; c = c->next)
            count += c->listed_loss <= loss_max || c->count > 0;
        for (Candidate *c = kind->candidates; count > 1 && c != NULL; c = c->next) {
            ARENA_RESERVE(model->arena, annealing->choices, room, annealing->count + 1);
            if (c->listed_loss <= loss_max || c->count > 0)
                annealing->choices[annealing->count++] = (Choice){c, first, count, c->count};
        }
    }
}

/* Any candidate, and one of its kind's that has a unit to give. */
static Move draw_move(Annealing *annealing)
{
    const Choice *to = &annealing->choices[rng_below(&annealing->rng, annealing->count)];
    int from = rng_below(&annealing->rng, to->count);
    while (annealing->choices[to->first + from].candidate->count == 0)
        from = from + 1 < to->count ? from + 1 : 0;
    return (Move){annealing->choices[to->first + from].candidate, to->candidate};
}

/* Of a few draws, the move that best makes up for the energy of the first. */
static Move draw_partner(Annealing *annealing, Move one)
{
    Move best = {one.from, one.from};
    double added_mw = one.to->total_mw - one.from->total_mw, least_mw = INFINITY;
    for (int draw = 0; draw < PARTNER_DRAWS; draw++) {
        Move other = draw_move(annealing);
        double left_mw = fabs(added_mw + other.to->total_mw - other.from->total_mw);
        if (left_mw < least_mw && (other.from != one.from || one.from->count > 1)) {
            least_mw = left_mw;
            best = other;
        }
    }
    return best;
}

static void try_change(Annealing *annealing, double temperature)
{
    Move one = draw_move(annealing);
    if (one.from == one.to)
        return;
    Move other = rng_below(&annealing->rng, 3) > 0 ? draw_partner(annealing, one)
                                                   : (Move){one.from, one.from};
    double added = model_try(annealing->model, one, other);
    /* The product of two draws stands in for an exponential one, whose logarithm need not be the
     * same on every machine. */
    double allowed =
        4 * temperature * rng_between(&annealing->rng, 0, 1) * rng_between(&annealing->rng, 0, 1);
    if (added >= allowed)
        return;
    model_make(annealing->model, one);
    model_make(annealing->model, other);
    annealing->cost += added;
    if (annealing->cost >= annealing->best_cost)
        return;
    annealing->best_cost = annealing->cost;
    for (Choice *choice = annealing->choices; choice < annealing->choices + annealing->count;
         choice++)
        choice->best_count = choice->candidate->count;
}

void model_anneal(AreaModel *model, double loss_max, double temperature, double effort,
                  uint64_t seed)
{
    Annealing annealing = {.model = model, .rng = {seed}};
    list_choices(&annealing, loss_max);
    double start_cost = model_refresh(model);
    long tries = lrint(effort * TRIES_A_CANDIDATE * annealing.count / STAGES);
    for (int stage = 0; annealing.choices != NULL && stage < STAGES; stage++) {
        for (long done = 0; done < tries; done++)
            try_change(&annealing, temperature);
        annealing.cost = model_refresh(model) - start_cost;
        temperature *= COOLING;
    }
    for (const Choice *choice = annealing.choices; choice < annealing.choices + annealing.count;
         choice++)
        choice->candidate->count = choice->best_count;
    model_refresh(model);
}
