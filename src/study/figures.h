/* The few figures that a study keeps of each cleared day. */
#ifndef TGCD_STUDY_FIGURES_H
#define TGCD_STUDY_FIGURES_H

#include "base/arena.h"
#include "model/market.h"
#include "model/result.h"
#include "settlement/settlement.h"

/* The areas in the order of their ids, which unlike a market's is the same at every point. */
typedef struct {
    int count;
    const char **ids;
    bool *sells; /* it has an outgoing line */
} Roster;

/* A buyer's spot purchases from one seller, over all the lines between them. */
typedef struct {
    int seller; /* in the roster */
    double mwh;
} Purchase;

/* Volumes are spot trade at the sending end. A figure that does not apply is NAN. */
typedef struct {
    double energy_price, certificate_price, reserve_price; /* means over the day */
    double sold_mwh, bought_mwh, green_sold_mwh, green_bought_mwh;
    double quota_mwh, quota_fulfilment, quota_shortfall_mwh;
    double curtailment_mwh, lost_load_mwh, reserve_short_mwh, discharge_mwh;
    double profit, profit_change;
    int purchase_count;
    Purchase *purchases; /* one for each seller that it has a line from, in the roster's order */
} AreaFigures;

typedef struct {
    const char *id;
    double price; /* the mean over the day */
} CorridorFigures;

typedef struct {
    Method method;
    Pricing pricing;
    double cost, gap;
    const char *warnings; /* the distinct codes, with spaces between them */
    AreaFigures *areas;   /* in the roster's order */
    int corridor_count;
    CorridorFigures *corridors; /* in the order of their ids */
} Figures;

/* What changes when one seller marks up its offers. */
typedef struct {
    double seller_gain, buyers_loss, other_sellers_gain, added_cost;
    double energy_price_change, certificate_price_change, sold_change_mwh;
    double gap;
} ScreenFigures;

/* The roster of a market. */
Roster roster_new(Arena *arena, const Market *market);

/* An area's place in the roster, or -1. */
int roster_find(const Roster *roster, const char *id);

/* Sums up a result; the figures keep no pointer into it. */
Figures *figures_new(Arena *arena, const Roster *roster, const Market *market, const Result *result,
                     const Settlement *settlement);

/* A purchase's part of all that its buyer bought, or NAN if it bought nothing. */
double purchase_split(const AreaFigures *buyer, const Purchase *purchase);

#endif
