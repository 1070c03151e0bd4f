/* One pivot. Prices move in the one way that leaves the other seated columns without a loss.
 * Columns that come to gain go to their other limits, until one can take over what is left of the
 * stray's excess: so one pivot climbs many cost steps. */
#include "basis.h"

/* A weaker pull may be rounding, and would make the basis nearly singular. */
static const double PULL_MIN = 1e-7;
/* Added to each loss, so that among equal entrants the strongest comes first. */
static const double LOSS_SLACK = 1e-9;

/* Sets the way that prices move, and its pull on each column. Returns that way's squared length. */
static double find_pulls(Basis *basis, int row, double sign)
{
    double square = 0;
    sparse_add(&basis->prices, row, sign);
    inverse_price(basis->inverse, &basis->prices);
    for (int k = 0; k < basis->prices.count; k++) {
        int r = basis->prices.listed[k];
        double way = basis->prices.values[r];
        square += way * way;
        const Member *end = &basis->members[basis->first_member[r + 1]];
        for (const Member *m = &basis->members[basis->first_member[r]]; way != 0 && m < end; m++)
            sparse_add(&basis->pulls, m->column, way * m->factor);
    }
    return square;
}

static int list_entrants(Basis *basis)
{
    int count = 0;
    for (int k = 0; k < basis->pulls.count; k++) {
        int c = basis->pulls.listed[k];
        double pull = basis->pulls.values[c];
        double room_mw = pull > 0 ? basis->stands[c].up_mw : basis->stands[c].down_mw;
        basis->entrants[count] = (Entrant){c, pull, 0};
        count += (fabs(pull) > PULL_MIN) & (room_mw > 0);
    }
    for (Entrant *e = basis->entrants; e < basis->entrants + count; e++)
        e->stirs_at = (basis->stands[e->column].loss + copysign(LOSS_SLACK, e->pull)) / e->pull;
    return count;
}

/* Moves the one that stirs first to the end of the list. */
static Entrant take_first(Entrant *entrants, int count)
{
    int first = 0;
    double least = entrants[0].stirs_at;
    for (int k = 1; k < count; k++) {
        first = entrants[k].stirs_at < least ? k : first;
        least = smaller(least, entrants[k].stirs_at);
    }
    Entrant taken = entrants[first];
    entrants[first] = entrants[count - 1];
    return entrants[count - 1] = taken;
}

static double far_limit_mw(const Basis *basis, Entrant entrant)
{
    const Column *column = &basis->convex->columns[entrant.column];
    return entrant.pull > 0 ? column->high_mw : column->low_mw;
}

/* Returns the entrant that takes the seat; those before it move to their other limits. If all of
 * them are too little, none moves and its column is NONE. */
static Entrant pass_entrants(Basis *basis, double excess_mw)
{
    int listed = list_entrants(basis);
    for (int count = listed; count > 0; count--) {
        Entrant entrant = take_first(basis->entrants, count);
        excess_mw -= (far_limit_mw(basis, entrant) - basis->convex->columns[entrant.column].mw) *
                     entrant.pull;
        if (excess_mw > basis->tolerance_mw)
            continue;
        for (const Entrant *e = basis->entrants + listed - 1; e >= basis->entrants + count; e--)
            basis_move(basis, e->column, far_limit_mw(basis, *e));
        return entrant;
    }
    return (Entrant){.column = NONE};
}

static void move_prices(Basis *basis, double length)
{
    for (const int *c = basis->pulls.listed; c < basis->pulls.listed + basis->pulls.count; c++)
        basis->stands[*c].loss -= length * basis->pulls.values[*c];
    for (const int *r = basis->prices.listed; r < basis->prices.listed + basis->prices.count; r++)
        basis->convex->rows[*r].price += length * basis->prices.values[*r];
    basis->visits += basis->pulls.count + VISITS_A_NUMBER * basis->prices.count;
    sparse_clear(&basis->pulls);
    sparse_clear(&basis->prices);
}

/* The Devex rule: each seat takes on a multiple of the row whose squared length is `square`. */
static void reweigh(Basis *basis, int row, double square)
{
    const Sparse *sum = &basis->column;
    double weight = square / (sum->values[row] * sum->values[row]);
    for (const int *r = sum->listed; r < sum->listed + sum->count; r++)
        basis->seats[*r].weight =
            larger(basis->seats[*r].weight, sum->values[*r] * sum->values[*r] * weight);
    basis->seats[row].weight = weight;
    basis->visits += VISITS_A_NUMBER * sum->count;
}

/* The column moves until the row's seat is at `limit_mw`, and then takes it. */
static void take_over(Basis *basis, int row, int column, double limit_mw)
{
    double move_mw = (basis->seats[row].mw - limit_mw) / basis->column.values[row];
    basis_make_up(basis, move_mw);
    basis->convex->columns[column].mw += move_mw;
    basis_seat(basis, row, column);
    basis_watch(basis, row);
}

bool basis_pivot(Basis *basis, int row)
{
    Seat stray = basis->seats[row];
    double limit_mw = seat_kept_mw(&stray), sign = stray.mw > limit_mw ? 1 : -1;
    double square = find_pulls(basis, row, sign);
    Entrant entrant = pass_entrants(basis, fabs(stray.mw - limit_mw));
    if (entrant.column == NONE)
        return false;
    double length = larger(basis->stands[entrant.column].loss / entrant.pull, 0);
    move_prices(basis, length);
    basis_make_up_for_moves(basis);
    basis->rise += length * fabs(basis->seats[row].mw - limit_mw);
    basis_gather(basis, entrant.column, 1);
    inverse_express(basis->inverse, &basis->column);
    /* The same number by two ways; if they differ, rounding has spoilt the inverse. */
    if (!(fabs(sign * basis->column.values[row] - entrant.pull) < 0.01 * fabs(entrant.pull)))
        return false;
    reweigh(basis, row, square);
    take_over(basis, row, entrant.column, limit_mw);
    sparse_clear(&basis->column);
    if (stray.column != NONE)
        basis_stand(basis, stray.column, limit_mw, -sign * length);
    return true;
}
