/* What whole plans cost at least, by the prices of each closing so far.
 *
 * At any prices, the market costs at least a constant plus what each unit's plan costs a price
 * taker; at a closing's own prices and plans, exactly that. So every closing is a cut that rules
 * out other plans, with all that it knows of ramps, lines and reserve. */
#ifndef TGCD_GAME_CUTS_H
#define TGCD_GAME_CUTS_H

#include "shortlists.h"

/* The first cut is at the mix's prices. The swaps of one try end with the last. */
enum { HULL_CUT = 0, CUTS_MAX = 62 };

/* A plan that some of a kind's units could follow. */
typedef struct Option {
    struct Option *next;
    bool *plan;
    int count;                  /* of the units that follow it in the best plans */
    int priced_count;           /* of the cuts, from the first */
    double net_costs[CUTS_MAX]; /* in money */
} Option;

typedef struct {
    Asset *kind;
    double least_net_cost; /* of any plan, at the mix's prices */
    Option *options;
} Menu;

typedef struct {
    Arena *arena, *scratch;
    Board *board;
    int menu_count, cut_count;
    Menu *menus;
    double *prices[CUTS_MAX]; /* every good of every area */
    double levels[CUTS_MAX];  /* what each cut says of the best plans */
} Cuts;

/* The board stands on the best plans, which cost `cost`, and the mix cost `bound`. The mix's prices
 * give the only cut so far. */
Cuts *cuts_new(Arena *arena, Board *board, const Shortlists *shortlists, double cost, double bound);

/* Puts on the menus the plans that are a small step from the best ones, if they lose no more than
 * `loss_max` at the mix's prices. */
void cuts_list_neighbours(Cuts *cuts, double loss_max);

/* Adds the cut of the closing just made, at this `cost`, in whatever plans the board has. There
 * must be room. */
void cuts_add(Cuts *cuts, double cost);

/* Takes the board's plans as the best. They must be on the menus. */
void cuts_follow_board(Cuts *cuts);

#endif
