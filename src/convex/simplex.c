/* The dual simplex method, from the owners' numbers to an exact optimum. It keeps no basis from one
 * programme to the next: the columns that are between their limits at no loss are that basis. */
#include "simplex.h"

/* Against the exact limit on a row. */
static const double TOLERANCE = 0.03;
/* The inverse is made afresh when pivots have added this many numbers for each row. */
static const int GROWTH_MAX = 4;
/* These take about as long as one column does in one of Newton's iterations. */
static const double VISITS_A_PASS = 10;

static void seat_the_marginal(Simplex *simplex)
{
    Basis *basis = &simplex->basis;
    const Convex *convex = basis->convex;
    double loss_max = larger(simplex->spec.price_error, convex_exact_price(simplex->spec.scale));
    int count = 0;
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        simplex->first_mw[c] = column->mw;
        if (smaller(column->high_mw - column->mw, column->mw - column->low_mw) >
                basis->tolerance_mw &&
            fabs(column_loss(convex, column)) <= loss_max)
            simplex->listed[count++] = c;
    }
    basis_seat_all(basis, simplex->listed, count,
                   ARENA_ARRAY(basis->arena, bool, convex->row_count));
}

/* Moves prices so that the seated columns have no loss at all. */
static void price_the_seated(Basis *basis)
{
    Convex *convex = basis->convex;
    for (int r = 0; r < convex->row_count; r++) {
        int c = basis->seats[r].column;
        double loss = c != NONE ? column_loss(convex, &convex->columns[c]) : 0;
        if (loss != 0)
            sparse_add(&basis->prices, r, loss);
    }
    inverse_price(basis->inverse, &basis->prices);
    for (const int *r = basis->prices.listed; r < basis->prices.listed + basis->prices.count; r++)
        convex->rows[*r].price += basis->prices.values[*r];
    sparse_clear(&basis->prices);
}

/* A column that gains without limit gets one, far out. */
static double called_for_mw(Simplex *simplex, int c, double loss)
{
    Column *column = &simplex->basis.convex->columns[c];
    double *limit_mw = loss > 0 ? &column->low_mw : &column->high_mw;
    if (isinf(*limit_mw)) {
        *limit_mw = column->mw + copysign(simplex->spec.far_mw, *limit_mw);
        simplex->fenced[simplex->fenced_count++] = c;
    }
    return *limit_mw;
}

static void stand_the_rest(Simplex *simplex)
{
    Basis *basis = &simplex->basis;
    const Convex *convex = basis->convex;
    double exact_price = convex_exact_price(simplex->spec.scale);
    for (int c = 0; c < convex->column_count; c++) {
        double loss = column_loss(convex, &convex->columns[c]);
        if (fabs(loss) <= exact_price)
            basis_stand(basis, c, convex->columns[c].mw, 0);
        else
            basis_stand(basis, c, called_for_mw(simplex, c, loss), loss);
    }
    for (const Seat *seat = basis->seats; seat < basis->seats + convex->row_count; seat++)
        if (seat->column != NONE)
            basis->stands[seat->column] = (Stand){0};
}

/* Lists the seated columns, which it stands as near to their seats' MW as their limits allow. */
static int stand_the_seated(Simplex *simplex)
{
    Basis *basis = &simplex->basis;
    int count = 0;
    for (const Seat *seat = basis->seats; seat < basis->seats + basis->convex->row_count; seat++) {
        if (seat->column != NONE) {
            basis_stand(basis, seat->column, seat_kept_mw(seat), 0);
            simplex->listed[count++] = seat->column;
        }
    }
    return count;
}

void simplex_seat_afresh(Simplex *simplex)
{
    Basis *basis = &simplex->basis;
    bool *stays_empty = ARENA_ARRAY(basis->arena, bool, basis->convex->row_count);
    for (int r = 0; r < basis->convex->row_count; r++)
        stays_empty[r] = basis->seats[r].column == NONE;
    basis_seat_all(basis, simplex->listed, stand_the_seated(simplex), stays_empty);
    basis_balance(basis);
}

double simplex_passes(const Simplex *simplex)
{
    const Basis *basis = &simplex->basis;
    return (basis->visits + (double)inverse_visits(basis->inverse)) / VISITS_A_PASS /
           larger(basis->convex->column_count, 1);
}

static bool is_balanced(Simplex *simplex)
{
    Convex *convex = simplex->basis.convex;
    stand_the_seated(simplex);
    convex_measure(convex);
    for (const Row *row = convex->rows; row < convex->rows + convex->row_count; row++)
        if (!(fabs(row->shortfall_mw) <= convex_exact_mw(simplex->spec.scale)))
            return false;
    return true;
}

/* Seating afresh also clears what rounding has left in the rows. */
static bool pivot_to_the_end(Simplex *simplex)
{
    Basis *basis = &simplex->basis;
    int fresh_size = inverse_size(basis->inverse);
    while (simplex_passes(simplex) <= simplex->spec.passes_max) {
        int row = basis_worst_stray(basis);
        if (row == NONE && is_balanced(simplex))
            return true;
        if (row != NONE && !basis_pivot(basis, row))
            return false;
        if (row == NONE ||
            inverse_size(basis->inverse) > fresh_size + GROWTH_MAX * basis->convex->row_count) {
            simplex_seat_afresh(simplex);
            fresh_size = inverse_size(basis->inverse);
        }
    }
    return false;
}

/* Takes the fences down, and returns whether one held its column back. */
static bool lift_fences(const Simplex *simplex)
{
    bool held_back = false;
    for (const int *c = simplex->fenced; c < simplex->fenced + simplex->fenced_count; c++) {
        Column *column = &simplex->basis.convex->columns[*c];
        double first_mw = simplex->first_mw[*c], far_mw = simplex->spec.far_mw;
        held_back |= fabs(column->mw - first_mw) > far_mw / 2;
        column->low_mw = column->low_mw == first_mw - far_mw ? -INFINITY : column->low_mw;
        column->high_mw = column->high_mw == first_mw + far_mw ? INFINITY : column->high_mw;
    }
    return held_back;
}

static double tell(const Simplex *simplex)
{
    Convex *convex = simplex->basis.convex;
    double exact_price = convex_exact_price(simplex->spec.scale), moved_mw = 0;
    for (Row *row = convex->rows; row < convex->rows + convex->row_count; row++)
        row->price = row->slack != NONE && fabs(row->price) <= exact_price ? 0 : row->price;
    for (int c = 0; c < convex->column_count; c++)
        moved_mw = larger(moved_mw, fabs(convex->columns[c].mw - simplex->first_mw[c]));
    convex_tell_columns(convex);
    convex_tell_prices(convex);
    return moved_mw;
}

Simplex simplex_begin(Convex *convex, PivotSpec spec)
{
    convex_seal(convex);
    Arena *arena = convex->scratch =
        convex->scratch != NULL ? convex->scratch : arena_new_child(convex->arena);
    int column_count = convex->column_count;
    Simplex simplex = {basis_new(arena, convex, TOLERANCE * convex_exact_mw(spec.scale)), spec,
                       ARENA_ARRAY(arena, double, column_count),
                       ARENA_ARRAY(arena, int, column_count),
                       .fenced = ARENA_ARRAY(arena, int, column_count)};
    seat_the_marginal(&simplex);
    price_the_seated(&simplex.basis);
    stand_the_rest(&simplex);
    basis_balance(&simplex.basis);
    return simplex;
}

PivotOutcome convex_pivot(Convex *convex, PivotSpec spec)
{
    Simplex simplex = simplex_begin(convex, spec);
    bool ended = pivot_to_the_end(&simplex);
    PivotOutcome outcome = {.solved = ended && !lift_fences(&simplex),
                            .passes = simplex_passes(&simplex)};
    outcome.moved_mw = outcome.solved ? tell(&simplex) : 0;
    arena_clear(convex->scratch);
    return outcome;
}
