/* What a kind of resource provides, and what it is built with. */
#ifndef TGCD_GAME_RESOURCE_H
#define TGCD_GAME_RESOURCE_H

#include "game/resources.h"

typedef struct {
    /* Adds any goods of its own to the area, and returns its state. */
    void *(*open)(const Board *board, AreaState *state);
    void (*add)(const AreaProgramme *programme, void *own);
    /* As resources_curb; may be NULL. */
    bool (*curb)(Board *board, AreaState *state, void *own);
} Resource;

extern const Resource ENERGY_BALANCE, CERTIFICATES, SECURITY_LIMITS, RESERVE, OFFERS, STORAGE;

/* The least breach of a rule that is acted on: under half a published step. */
static const double BREACH_MW = 4e-4;

/* Appends a good to the area's. */
Good *area_add_good(const Board *board, AreaState *state, double price);

/* Adds a column of power, with its effect on each of the area's goods. */
void area_add_power(const AreaProgramme *programme, Role role, int period, const ColumnSpec *spec);

/* Lets what a good lacks in each period be made up at a price. */
void area_add_shortfalls(const AreaProgramme *programme, const Good *good, double *mw,
                         double price);

/* Adds a row of the resource's own, over about `size_mw`, and returns its number. */
int area_add_row(const AreaProgramme *programme, double *price, Range limits, double size_mw);

/* The area's alike units, each kind on whenever it may be, with room for its lines after them. */
void units_open(const Board *board, AreaState *state);

#endif
