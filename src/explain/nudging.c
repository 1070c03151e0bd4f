#include "nudging.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"

/* A tilt can happen to lie across an indifference and miss it, so one quiet tilt proves little. */
enum { QUIET_TILTS = 3 };

typedef struct {
    Inquiry *inquiry;
    const Party *party;
    Arena *arena;
    bool tried[PLACES];
    int direction_count;
    double *directions[PLACES]; /* orthonormal: the changes of plan seen so far */
} Search;

bool mw_differ(double one_mw, double other_mw)
{
    return fabs(one_mw - other_mw) > 1e-4;
}

int periods_apart(const Plan *one, const Plan *other)
{
    int count = 0;
    for (int t = 0; t < PERIODS_MAX; t++)
        count += mw_differ(one->mw[t], other->mw[t]);
    return count;
}

void price_energy(Party *party, int count)
{
    for (int t = 0; t < count; t++)
        party->priced[ENERGY + t] = true;
}

static double dot(const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < PLACES; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Leaves the part of the vector that is priced and not yet seen, and returns its length. */
static double keep_unseen(const Search *search, double *vector)
{
    for (int i = 0; i < PLACES; i++)
        vector[i] = search->party->priced[i] ? vector[i] : 0;
    for (int d = 0; d < search->direction_count; d++) {
        double along = dot(vector, search->directions[d]);
        for (int i = 0; i < PLACES; i++)
            vector[i] -= along * search->directions[d][i];
    }
    return sqrt(dot(vector, vector));
}

static double unseen_change(const Search *search, const Plan *plans, double *change)
{
    for (int i = 0; i < PLACES; i++)
        change[i] = plans[0].mw[i] - plans[1].mw[i];
    double length_mw = keep_unseen(search, change);
    return mw_differ(length_mw, 0) ? length_mw : 0;
}

static void remember(Search *search, const double *change, double length_mw)
{
    double *direction = ARENA_ARRAY(search->arena, double, PLACES);
    for (int i = 0; i < PLACES; i++)
        direction[i] = change[i] / length_mw;
    search->directions[search->direction_count++] = direction;
}

/* False if the party is not indifferent between the two plans after all. */
static bool record(Search *search, const Plan *plans)
{
    double change[PLACES];
    double length_mw = unseen_change(search, plans, change);
    if (length_mw == 0)
        return true;
    const Party *party = search->party;
    if (!party->compare(search->inquiry, party->self, &plans[0], &plans[1]))
        return false;
    remember(search, change, length_mw);
    return true;
}

static void respond_both_ways(const Party *party, const double *tilt, Plan *plans)
{
    double most = 0;
    for (int i = 0; i < PLACES; i++)
        most = larger(most, fabs(tilt[i]));
    for (int side = 0; side < 2; side++) {
        double nudge[PLACES];
        for (int i = 0; i < PLACES; i++)
            nudge[i] = tilt[i] / most * (side == 0 ? SAME_PRICE : -SAME_PRICE);
        memset(&plans[side], 0, sizeof(Plan));
        party->respond(party->self, nudge, &plans[side]);
    }
}

/* Records the change from the second plan to the first in the periods up to `end` alone. */
static void record_piece(Search *search, const Plan *plans, int first, int end)
{
    Plan piece[2] = {plans[1], plans[1]};
    for (int t = first; t < end; t++) {
        piece[0].on[t] = plans[0].on[t];
        piece[0].mw[ENERGY + t] = plans[0].mw[ENERGY + t];
        piece[0].mw[SECOND + t] = plans[0].mw[SECOND + t];
    }
    record(search, piece);
}

static double change_mw(const Plan *plans, int place)
{
    return plans[0].mw[place] - plans[1].mw[place];
}

typedef enum { PIECE_PERIOD, PIECE_LEVEL_STRETCH, PIECE_STRETCH, PIECE_KINDS } PieceKind;

static bool piece_goes_on(const Plan *plans, PieceKind kind, int period)
{
    if (kind == PIECE_LEVEL_STRETCH)
        return !mw_differ(change_mw(plans, period), change_mw(plans, period - 1));
    return kind == PIECE_STRETCH && mw_differ(change_mw(plans, period), 0);
}

/* Plans that differ in many periods often hide several plain indifferences, which explain best. */
static void record_pieces(Search *search, const Plan *plans)
{
    for (PieceKind kind = 0; kind < PIECE_KINDS; kind++) {
        for (int first = 0, end = 1; first < PERIODS_MAX; first = end++) {
            if (!mw_differ(change_mw(plans, first), 0))
                continue;
            while (end < PERIODS_MAX && piece_goes_on(plans, kind, end))
                end++;
            if (kind != PIECE_PERIOD || plans[0].on[first] == plans[1].on[first])
                record_piece(search, plans, first, end);
        }
    }
}

/* A nudge to one price alone brings out the indifference that bears on it, and little else. */
static void nudge_each_place(Search *search, const Plan *plans)
{
    double change[PLACES];
    for (int i = 0; i < PLACES && unseen_change(search, plans, change) > 0; i++) {
        if (search->tried[i] || !mw_differ(change[i], 0))
            continue;
        search->tried[i] = true;
        double tilt[PLACES] = {0};
        tilt[i] = 1;
        Plan nudged[2];
        respond_both_ways(search->party, tilt, nudged);
        record_pieces(search, nudged);
        record(search, nudged);
    }
}

/* Whether the tilt brought a new change of plan to light. */
static bool try_tilt(Search *search, const double *tilt)
{
    int seen_before = search->direction_count;
    Plan plans[2];
    respond_both_ways(search->party, tilt, plans);
    record_pieces(search, plans);
    nudge_each_place(search, plans);
    double change[PLACES];
    if (search->direction_count == seen_before && !record(search, plans))
        remember(search, change, unseen_change(search, plans, change));
    return search->direction_count > seen_before;
}

/* Tilts lie across all that has been seen, so that only a new indifference can answer them. */
void nudge_party(Inquiry *inquiry, const Party *party)
{
    Search search = {inquiry, party, .arena = arena_new()};
    Rng rng = {0};
    for (int round = 0, quiet = 0; quiet < QUIET_TILTS; round++) {
        double tilt[PLACES];
        for (int i = 0; i < PLACES; i++)
            tilt[i] = round == 0 ? 1 : rng_between(&rng, -1, 1);
        if (!mw_differ(keep_unseen(&search, tilt), 0))
            break;
        quiet = try_tilt(&search, tilt) ? 0 : quiet + 1;
    }
    arena_free(search.arena);
}
