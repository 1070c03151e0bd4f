/* The market's rules as columns and rows. Each `int` below is the index of the first of a run with
 * one member a period; docs/market-rules.md explains the programme. */
#ifndef TGCD_CENTRAL_FORMULATION_H
#define TGCD_CENTRAL_FORMULATION_H

#include "model/accounts.h"
#include "model/market.h"
#include "model/result.h"
#include "programme.h"

enum { ABSENT = -1 };

/* Output is min_mw when on, plus one piece for each cost step above it. */
typedef struct {
    int on, start, stop;
    int pieces, piece_count; /* runs that follow each other */
} UnitPlaces;

typedef struct {
    int green, other, flow;
    int change; /* ABSENT unless the line is held */
} LinePlaces;

typedef struct {
    UnitPlaces *units;
    int *sell, *buy;
    int renewable, lost, spill, net_export, sold, bought;
    int unbacked; /* ABSENT unless allowed */
    int reserve_rows, quota_rows, delivery_rows, energy_rows;
    int *security_rows;
} AreaPlaces;

typedef struct {
    const Market *market;
    const Result *result; /* read for the contracts' flows */
    const AreaAccount *accounts;
    bool allow_unbacked; /* lets an area send what it cannot raise even with all its load shed */
    Programme programme;
    AreaPlaces *areas;
    LinePlaces *lines;
} Formulation;

/* An empty programme for this market. */
Formulation formulation_new(Arena *arena, const Market *market, const Result *result);

/* Adds every line and area, and the balances that join them. */
void formulate_market(Formulation *formulation);

/* Adds a line's flows and limits. */
void formulate_line(Formulation *formulation, int line);

/* Adds an area, whose inbound lines must be there already. Nothing ties its net_export and sold. */
void formulate_area(Formulation *formulation, int area);

/* Adds a unit, under the programme's current owner. */
UnitPlaces formulate_unit(Programme *programme, const Market *market, const Unit *unit);

/* Adds `factor` times a unit's output to the open row. */
void add_unit_output(Formulation *formulation, int area, int unit, int period, double factor);

/* Adds what an area's inbound lines deliver to the open row. */
void add_inflows(Formulation *formulation, int area, int period);

/* Writes a solution's on/off plans, outputs and flows into a result. */
void formulation_read_schedules(const Formulation *formulation, const Solution *solution,
                                Result *result);

#endif
