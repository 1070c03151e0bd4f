/* The market's rules as columns and rows. An area opens its rows, and each kind of resource, in a
 * file of its own, adds itself to them. Unless it says otherwise, each `int` below is the index of
 * the first of a run with one member a period. */
#ifndef TGCD_CENTRAL_FORMULATION_H
#define TGCD_CENTRAL_FORMULATION_H

#include "../programme.h"
#include "model/accounts.h"
#include "model/market.h"
#include "model/result.h"

enum { ABSENT = -1 };

/* The order in which ties are broken. */
enum { RANK_OFFERS = 1, RANK_MOVEMENTS, RANK_CERTIFICATES_MOVED };
enum { RANK_RULE_PRICES = 1, RANK_CERTIFICATE_PRICES, RANK_ENERGY_PRICES, RANK_LIMIT_PRICES };

/* The market's whole-number choices. */
typedef struct {
    bool ***on;     /* a series for each area and unit */
    bool **changes; /* a series for each line: where a held flow may differ from the one before */
} Plans;

/* Alike units that follow one plan. Together they give `low_mw` plus the pieces. */
typedef struct {
    int count;
    double *low_mw;
    int *first_piece; /* for each period, and one more to end the last */
} Dispatch;

typedef struct {
    int on;                   /* of a unit that is free to choose */
    const Dispatch *dispatch; /* of one that follows a plan */
} UnitPlaces;

typedef struct {
    int charge, discharge;
} StorePlaces;

typedef struct {
    int green, other, flow;
    int change; /* ABSENT unless the line is held and free to choose */
} LinePlaces;

typedef struct {
    UnitPlaces *units;
    StorePlaces *stores;
    int *sell, *buy;
    int renewable, lost, spill, net_export, sold, bought;
    int unbacked;      /* ABSENT unless allowed */
    int reserve_short; /* ABSENT, like reserve_rows, where no reserve is asked for */
    int balance_rows, green_rows, quota_rows, delivery_rows, reserve_rows;
    int energy_rows, certificate_rows;
    int *security_rows;
} AreaPlaces;

typedef struct {
    const Market *market;
    const Result *result; /* read for the contracts' flows */
    const AreaAccount *accounts;
    bool allow_unbacked; /* lets an area send what it cannot raise even with all its load shed */
    double last_resort_weight; /* multiplies every price from lost_load_price up */
    Programme programme;
    AreaPlaces *areas;
    LinePlaces *lines;
    int *corridor_rows;
} Formulation;

/* market.c */

/* An empty programme for this market. */
Formulation formulation_new(Arena *arena, const Market *market, const Result *result);

/* Adds everything but the units, and the ramps and holds of lines. Every formulation of a whole
 * market begins so, and so the duals of one can be read as prices by another. */
void formulate_grid(Formulation *formulation);

/* Adds the whole market, with its choices free or as planned. */
void formulate_free_market(Formulation *formulation);
void formulate_planned_market(Formulation *formulation, const Plans *plans);

/* What a MW over one period costs at this price. */
double period_cost(const Formulation *formulation, double price);

/* Adds a run of columns at `price` a MWh, each up to its `high_mw` (NULL: unlimited). */
int add_series(Formulation *formulation, const char *kind, double price, const double *high_mw);

/* Opens a run of rows, each with these limits. */
int add_rows(Formulation *formulation, const char *kind, double low, double high);

/* plans.c */

/* Plans with everything off and held; those that a result follows; those of a free market's
 * solution. */
Plans plans_new(Arena *arena, const Market *market);
Plans plans_of_result(Arena *arena, const Market *market, const Result *result);
Plans plans_of_solution(Arena *arena, const Formulation *formulation, const double *values);

/* area.c */

/* What a MW counts as, in security limits and certificates. */
typedef enum { POWER_THERMAL, POWER_GREEN, POWER_DEMAND_FORGONE } PowerKind;

/* Adds an area but for its units. Its inbound lines must be there already, and nothing ties its
 * net_export and sold. */
void formulate_area(Formulation *formulation, int area);

/* Adds `factor` times a column, or CONSTANT, to an area's supply in a period. */
void add_power(Formulation *formulation, int area, int period, PowerKind kind, double factor,
               int column);
void add_unit_power(Formulation *formulation, int area, int unit, int period, double factor,
                    int column);

/* Adds what an area's inbound lines deliver to the open row. */
void add_inflows(Formulation *formulation, int area, int period);

/* A MWh's worth at these duals, from a unit or, for ABSENT, from any other thermal source. */
double thermal_price(const Formulation *formulation, const double *duals, int area, int unit,
                     int period);

/* What an area has: limits first, as they open rows, and then resources. */
void formulate_security(Formulation *formulation, int area);
void formulate_certificates(Formulation *formulation, int area);
void formulate_reserve(Formulation *formulation, int area);
void formulate_offers(Formulation *formulation, int area);
void formulate_storage(Formulation *formulation, int area);

/* certificates.c: adds `factor` times a column to the certificates that an area has in a period. */
void add_green_output(Formulation *formulation, int area, int period, double factor, int column);

/* reserve.c: adds `factor` times a column, or CONSTANT, to an area's reserve, if it needs any. */
void add_reserve(Formulation *formulation, int area, int period, double factor, int column);
double reserve_price(const Formulation *formulation, const double *duals, int area, int period);

/* free_unit.c: adds a unit with its on/off choices. */
void formulate_free_unit(Formulation *formulation, int area, int unit);

/* planned_unit.c */

/* How many units from this one on are alike, in the area's security limits too. */
int count_alike_units(const Market *market, const Area *area, int unit);

/* True if a unit must run, or loses nothing by running. Its plan is then unit_always_on(). */
bool unit_has_no_choice(const Unit *unit);

/* Adds `count` alike units, from this one on, with one plan; or all of an area's units. */
void formulate_planned_unit(Formulation *formulation, int area, int unit, int count,
                            const bool *on);
void formulate_planned_units(Formulation *formulation, int area, const Plans *plans);

/* line.c */

/* Adds a line's flows. */
void formulate_line(Formulation *formulation, int line);

/* Adds its ramp, and lets a held flow change only at `changes` (NULL: anywhere). */
void formulate_planned_changes(Formulation *formulation, int line, const bool *changes);

/* Adds its ramp and its hold, with the choice of when to change. */
void formulate_free_changes(Formulation *formulation, int line);

/* corridor.c: adds every corridor, whose lines must be there already. */
void formulate_corridors(Formulation *formulation);

/* reading.c */

/* Writes a planned market's outputs and flows into a result. */
void read_schedules(const Formulation *formulation, const Plans *plans, const double *values,
                    Result *result);

/* Writes duals into a result, as the shadow prices or the hull prices, with their multipliers. */
void read_prices(const Formulation *formulation, const double *duals, Pricing pricing,
                 Result *result);

#endif
