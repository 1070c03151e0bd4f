/* An area that answers the game's posted prices by searching with IAOA. */
#ifndef TGCD_IAOA_GAME_BIDDER_H
#define TGCD_IAOA_GAME_BIDDER_H

#include "base/rng.h"
#include "game/board.h"
#include "merit.h"
#include "plan.h"

/* What the optimiser chooses for a period, in MW. */
enum { CHOICE_SUPPLY, CHOICE_GREEN, CHOICE_SOLD, CHOICE_BOUGHT, CHOICE_COUNT };

typedef struct {
    Merit green, others;
    double chosen_mw[CHOICE_COUNT];
    double unsettled_mw; /* how far from rest the last response was */
} Period;

typedef struct {
    const Board *board;
    AreaState *state;
    AreaResult *schedule; /* its latest response */
    Rng rng;              /* its own, so that threads change nothing */
    Plan *plans;          /* one for each unit */
    Period *periods;
    double *loading_mw; /* scratch: one for each security limit */
} Bidder;

/* A bidder with every unit on. It lives in the area's arena. */
Bidder bidder_new(const Board *board, AreaState *state, AreaResult *schedule, uint64_t seed);

/* How an area values its on/off plans. */
typedef struct {
    double firmness;    /* it counts on prices this many times as stiff as they are posted */
    bool wary_of_ramps; /* and on units only within one ramp of its last response */
} Caution;

/* Searches for better on/off plans. */
void bidder_choose_plans(Bidder *bidder, Caution caution);

/* Searches for each period's volumes under those plans, and sets each good's excess. */
void bidder_respond(Bidder *bidder);

/* A price that yields to excess demand, within bounds. */
typedef struct {
    double price, stiffness;
    Range bounds;
} Posting;

/* A good's posted price. */
Posting bidder_posting(const Bidder *bidder, int good, int period);

/* What the price becomes under that excess, and what leaving the excess costs. */
double posting_price(Posting posting, double excess_mw);
double posting_charge(Posting posting, double excess_mw);

/* The cost of a period's supply, with what its energy and security limits are charged at prices
 * `firmness` times as stiff as posted. Leaves each limit's excess in loading_mw. */
double bidder_supply_cost(const Bidder *bidder, int period, double green_mw, double other_mw,
                          double firmness);

#endif
