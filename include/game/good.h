/* Something that has a price in each period: an area's energy or certificates, its reserve, or the
 * room under a limit. Each is a series of rows in a programme. */
#ifndef TGCD_GAME_GOOD_H
#define TGCD_GAME_GOOD_H

#include "convex/convex.h"

/* The parts that power plays in an area. */
typedef enum {
    ROLE_GREEN,
    ROLE_OTHER,
    ROLE_CHARGE,
    ROLE_DEMAND,
    ROLE_LOST_LOAD,
    ROLE_SPILL,
    ROLE_COUNT
} Role;

/* Every `double *` is a series. */
typedef struct {
    double *wanted_mw;
    bool is_limit;                   /* more than is wanted will do, and is then worth nothing */
    double role_factors[ROLE_COUNT]; /* what a MW in each role adds to it */
    Rank rank;                       /* its turn, where a range of prices would do */
    double *own_price; /* its worth to the area at the last response, or the closing's price */
    int first_row;     /* in the programme last built */

    /* In the rounds. */
    double *price;         /* as posted */
    double *stiffness;     /* how far that moves for each MW of excess demand */
    double *opening_price; /* with which the game on whole plans begins */
    double base_stiffness;
    double *carried_mw;               /* what the lines take out of the area, net */
    double *excess_mw;                /* that, less what the area offers */
    double *excess_sum_mw, *moved_mw; /* the excess, and how far volumes moved, since it adapted */
} Good;

/* What a MW of a unit's output, or of a line's flow, adds to a good. */
typedef struct {
    Good *good;
    double factor;
} Effect;

/* A good of which nothing is wanted, at one flat price. */
Good good_new(Arena *arena, int period_count, double price, double stiffness);

/* Against a good's base: firmer rows are met sooner, and take more Newton iterations. */
static const double FIRMNESS = 30;

/* Adds its rows: for a response at its posted price and less what is carried, else at its own. */
void good_add_rows(Good *good, int period_count, bool posted, Convex *convex);

#endif
