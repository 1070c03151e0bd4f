/* New limits leave every price valid, so the dual simplex method just goes on, and the cost only
 * rises on its way. */
#include "convex/probe.h"

#include <string.h>

#include "simplex.h"

typedef struct {
    double mw, high_mw;
} SavedColumn;

typedef struct {
    SavedColumn *columns;
    Stand *stands;
    Seat *seats;
    int *strays, stray_count;
    InverseMark *inverse;
    double rise;
} Saved;

struct Probe {
    Simplex simplex;
    int *rows;    /* for each column: where it had a seat last */
    Saved *saved; /* by depth */
    int saved_room;
};

static void note_seats(Probe *probe)
{
    const Basis *basis = &probe->simplex.basis;
    for (int r = 0; r < basis->convex->row_count; r++)
        if (basis->seats[r].column != NONE)
            probe->rows[basis->seats[r].column] = r;
}

/* NULL if it has none. */
static Seat *seat_of(const Probe *probe, int column)
{
    Seat *seat = &probe->simplex.basis.seats[probe->rows[column]];
    return seat->column == column ? seat : NULL;
}

Probe *probe_begin(Convex *convex, PivotSpec spec)
{
    Simplex simplex = simplex_begin(convex, spec);
    Probe *probe = ARENA_ARRAY(convex->scratch, Probe, 1);
    *probe = (Probe){simplex, .rows = ARENA_ARRAY(convex->scratch, int, convex->column_count)};
    note_seats(probe);
    return probe;
}

double probe_end(Probe *probe)
{
    double passes = simplex_passes(&probe->simplex);
    arena_clear(probe->simplex.basis.convex->scratch);
    return passes;
}

void probe_limit(Probe *probe, int column, double high_mw)
{
    Basis *basis = &probe->simplex.basis;
    Column *limited = &basis->convex->columns[column];
    if (limited->high_mw == high_mw)
        return;
    limited->high_mw = high_mw;
    Seat *seat = seat_of(probe, column);
    if (seat != NULL) {
        seat->high_mw = high_mw;
        basis_watch(basis, probe->rows[column]);
    } else {
        bool gains = probe_gain(probe, column) > convex_exact_price(probe->simplex.spec.scale);
        basis_move(basis, column, gains ? high_mw : smaller(limited->mw, high_mw));
    }
}

double probe_solve(Probe *probe, double cost_max)
{
    Basis *basis = &probe->simplex.basis;
    basis_make_up_for_moves(basis);
    for (int row = NONE; basis->rise <= cost_max && (row = basis_worst_stray(basis)) != NONE;) {
        if (simplex_passes(&probe->simplex) > probe->simplex.spec.passes_max ||
            !basis_pivot(basis, row))
            return INFINITY;
        probe->rows[basis->seats[row].column] = row;
    }
    return basis->rise;
}

double probe_mw(const Probe *probe, int column)
{
    const Seat *seat = seat_of(probe, column);
    return seat != NULL ? seat->mw : probe->simplex.basis.convex->columns[column].mw;
}

double probe_gain(const Probe *probe, int column)
{
    return -probe->simplex.basis.stands[column].loss;
}

static Saved *room_at(Probe *probe, int depth)
{
    Arena *arena = probe->simplex.basis.arena;
    const Convex *convex = probe->simplex.basis.convex;
    ARENA_RESERVE(arena, probe->saved, probe->saved_room, depth + 1);
    Saved *saved = &probe->saved[depth];
    if (saved->columns == NULL)
        *saved = (Saved){ARENA_ARRAY(arena, SavedColumn, convex->column_count),
                         ARENA_ARRAY(arena, Stand, convex->column_count),
                         ARENA_ARRAY(arena, Seat, convex->row_count),
                         .strays = ARENA_ARRAY(arena, int, convex->row_count)};
    return saved;
}

/* The inverse can be made anew only where nothing saved goes back to the old one. */
void probe_save(Probe *probe, int depth)
{
    const Basis *basis = &probe->simplex.basis;
    const Convex *convex = basis->convex;
    if (depth == 0) {
        simplex_seat_afresh(&probe->simplex);
        note_seats(probe);
    }
    Saved *saved = room_at(probe, depth);
    for (int c = 0; c < convex->column_count; c++)
        saved->columns[c] = (SavedColumn){convex->columns[c].mw, convex->columns[c].high_mw};
    memcpy(saved->stands, basis->stands, convex->column_count * sizeof *saved->stands);
    memcpy(saved->seats, basis->seats, convex->row_count * sizeof *saved->seats);
    memcpy(saved->strays, basis->strays, basis->stray_count * sizeof *saved->strays);
    saved->stray_count = basis->stray_count;
    saved->inverse = inverse_mark(basis->inverse, saved->inverse);
    saved->rise = basis->rise;
}

void probe_restore(Probe *probe, int depth)
{
    Basis *basis = &probe->simplex.basis;
    Convex *convex = basis->convex;
    const Saved *saved = &probe->saved[depth];
    for (int c = 0; c < convex->column_count; c++) {
        convex->columns[c].mw = saved->columns[c].mw;
        convex->columns[c].high_mw = saved->columns[c].high_mw;
    }
    memcpy(basis->stands, saved->stands, convex->column_count * sizeof *saved->stands);
    memcpy(basis->seats, saved->seats, convex->row_count * sizeof *saved->seats);
    memcpy(basis->strays, saved->strays, saved->stray_count * sizeof *saved->strays);
    basis->stray_count = saved->stray_count;
    inverse_rewind(basis->inverse, saved->inverse);
    basis->rise = saved->rise;
    note_seats(probe);
    /* A pivot that failed has left its work in these. */
    sparse_clear(&basis->column);
    sparse_clear(&basis->prices);
    sparse_clear(&basis->pulls);
}
