/* A unit that takes prices as given. */
#ifndef TGCD_GAME_PRICE_TAKER_H
#define TGCD_GAME_PRICE_TAKER_H

#include "commitment/unit_plan.h"

typedef struct {
    const UnitKind *kind;
    double price[PERIODS_MAX];
    Outlook outlook;
} PriceTaker;

/* Fills in the outlook from the kind and the prices. */
void price_taker_look(PriceTaker *taker);

#endif
