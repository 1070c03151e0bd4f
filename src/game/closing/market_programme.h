/* All areas and lines as one convex programme, in a part for each zone. */
#ifndef TGCD_GAME_MARKET_PROGRAMME_H
#define TGCD_GAME_MARKET_PROGRAMME_H

#include "game/board.h"

typedef struct MarketProgramme MarketProgramme;

/* As in an AreaProgramme. */
typedef struct {
    double firmness, price_width;
} Boldness;

MarketProgramme *market_programme_new(Board *board);
void market_programme_free(MarketProgramme *programme);

/* Builds the programme around the board's position, and moves that by one proximal step. */
ConvexOutcome market_programme_step(MarketProgramme *programme, Boldness boldness, StepSpec spec);

#endif
