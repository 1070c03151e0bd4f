/* What an area's day would cost under other plans, in a fraction of a microsecond.
 *
 * At any prices, a period costs at least what its demand is worth less what its units and
 * everything else would gain as price takers; at the right prices, exactly that. The model keeps a
 * few dozen trial prices for each period and takes the highest of those bounds. Each plan's gains
 * at the trial prices are worked out once, so changing a plan is one subtraction and one maximum.
 */
#ifndef TGCD_GAME_AREA_MODEL_H
#define TGCD_GAME_AREA_MODEL_H

#include "game/plans.h"

enum { ENERGY_TRIALS = 24, LIMIT_TRIALS = 32, LIMITS_MAX = 3 };
enum { TRIALS_MAX = ENERGY_TRIALS + LIMITS_MAX * LIMIT_TRIALS };

/* The prices that a period's trials depart from, and how far each departs. A limit's trials follow
 * those of energy and of earlier limits. */
typedef struct {
    double energy_price, limit_prices[LIMITS_MAX];
    float energy_shift[TRIALS_MAX], limit_shift[TRIALS_MAX];
    double more_mw[ENERGY_TRIALS]; /* what the area alone would add at each of energy's trials */
} Trials;

/* An area's trial prices, which its neighbours read too. */
typedef struct {
    int limit_count, trial_count;
    const Good *limits[LIMITS_MAX];
    double shedding_weight; /* how many times its price lost load counts */
    Trials *periods;
} Outlook;

typedef struct Candidate {
    const bool *plan;
    double net_cost; /* at the central prices */
    double *mw;      /* its best outputs there */
    float *gains;    /* for each period and trial, above that */
    float *marks; /* for each period: a digest of those, to tell quickly where two plans differ */
    double total_mw;
    double listed_loss; /* INFINITY unless it is on the shortlist */
    int count;          /* of the units that follow it */
    struct Candidate *next;
} Candidate;

typedef struct {
    Asset *asset;
    Quote quote; /* at the central prices */
    Candidate *candidates;
    Candidate *always_on;
    double least_net_cost; /* of any plan */
} Kind;

typedef struct {
    Arena *arena;
    const Board *board;
    const AreaState *state;
    const Outlook *outlook;
    int period_count, trial_count;
    Kind *kinds;
    Group *scratch;
    Hopes hopes;
    double *base;  /* for each period and trial: the bound with no unit on */
    float *bounds; /* and with the candidates' counts */
    float period_costs[PERIODS_MAX];
} AreaModel;

/* How much the model has been found to overrate the units, where they were needed most: downwards
 * and upwards for energy, and for each limit. */
typedef struct {
    double mw[2 + LIMITS_MAX][PERIODS_MAX];
} Cushions;

/* After a closing: whether the area sheds load then, or has the price of a neighbour that does. */
bool area_is_short(const Board *board, const AreaState *state, int period);

/* The same for any price far above the offers'. */
bool area_is_dear(const Board *board, const AreaState *state, int period);

/* Chooses the trial prices around those of the last closing. */
Outlook outlook_new(Arena *arena, const Board *board, const AreaState *state, bool sheds);

/* Fills `gains` with what all but the area's units would gain at each period's trials, by departing
 * from the last closing. `outlooks` are those of all areas. */
void add_others_gains(const AreaModel *model, const Outlook *outlooks, double *gains);

/* A model whose units follow the groups' plans, in the nearest whole numbers. */
AreaModel *model_new(Arena *arena, const Board *board, int area, const Outlook *outlooks,
                     Hopes hopes);

/* Makes the model allow for the cushions, after adding to them wherever the last closing used a
 * last resort that the model would not have. */
void model_cushion(AreaModel *model, Cushions *cushions);

/* The kind's candidate with this plan, made if need be; NULL if the plan breaks a limit. */
Candidate *model_candidate(AreaModel *model, Kind *kind, const bool *plan);

/* Works the bounds out afresh from the counts, and returns the model's cost. */
double model_refresh(AreaModel *model);

/* How far that cost is above the one at which every unit had its best plan at the central prices.
 */
double model_gap(AreaModel *model);

/* One unit's change of plan. */
typedef struct {
    Candidate *from, *to;
} Move;

/* What two moves together would add to the cost; the second may go nowhere. */
double model_try(const AreaModel *model, Move one, Move other);
void model_make(AreaModel *model, Move move);

/* Gives units their best plans against the model, one at a time, until none gains. */
void model_descend(AreaModel *model);

/* Searches by simulated annealing, from about this `temperature` down, among the candidates in use
 * and those listed with a loss up to `loss_max`. */
void model_anneal(AreaModel *model, double loss_max, double temperature, double effort,
                  uint64_t seed);

#endif
