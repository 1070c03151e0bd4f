#include "basis.h"

/* Against the tolerance: a row that is missed by less is met. */
static const double NEGLIGIBLE = 1e-4;

static void list_members(Basis *basis)
{
    const Convex *convex = basis->convex;
    int *first = basis->first_member = ARENA_ARRAY(basis->arena, int, convex->row_count + 2);
    for (int e = 0; e < convex->entry_count; e++)
        first[convex->entries[e].row + 2]++;
    for (int r = 0; r < convex->row_count; r++)
        first[r + 2] += first[r + 1];
    basis->members = ARENA_ARRAY(basis->arena, Member, convex->entry_count);
    for (int c = 0; c < convex->column_count; c++)
        for (const Entry *entry = first_entry(convex, c), *end = end_entry(convex, c); entry < end;
             entry++)
            basis->members[first[entry->row + 1]++] = (Member){c, entry->factor};
}

Basis basis_new(Arena *arena, Convex *convex, double tolerance_mw)
{
    int rows = convex->row_count, columns = convex->column_count;
    Basis basis = {convex,
                   arena,
                   tolerance_mw,
                   .stands = ARENA_ARRAY(arena, Stand, columns),
                   .seats = ARENA_ARRAY(arena, Seat, rows),
                   .inverse = inverse_new(arena, rows),
                   .strays = ARENA_ARRAY(arena, int, rows + 1),
                   .column = sparse_new(arena, rows),
                   .prices = sparse_new(arena, rows),
                   .pulls = sparse_new(arena, columns),
                   .entrants = ARENA_ARRAY(arena, Entrant, columns + 1)};
    list_members(&basis);
    return basis;
}

void basis_make_up(Basis *basis, double mw)
{
    const Sparse *sum = &basis->column;
    for (int k = 0; k < sum->count; k++) {
        basis->seats[sum->listed[k]].mw -= mw * sum->values[sum->listed[k]];
        basis_watch(basis, sum->listed[k]);
    }
}

void basis_make_up_for_moves(Basis *basis)
{
    if (basis->column.count == 0)
        return;
    inverse_express(basis->inverse, &basis->column);
    basis_make_up(basis, 1);
    sparse_clear(&basis->column);
}

void basis_balance(Basis *basis)
{
    Convex *convex = basis->convex;
    convex_measure(convex);
    for (int r = 0; r < convex->row_count; r++)
        if (fabs(convex->rows[r].shortfall_mw) > NEGLIGIBLE * basis->tolerance_mw)
            sparse_add(&basis->column, r, convex->rows[r].shortfall_mw);
    inverse_express(basis->inverse, &basis->column);
    basis_make_up(basis, -1);
    sparse_clear(&basis->column);
}

int basis_worst_stray(Basis *basis)
{
    int worst = NONE, kept = 0;
    double most = 0;
    for (int k = 0; k < basis->stray_count; k++) {
        int row = basis->strays[k];
        Seat *seat = &basis->seats[row];
        double excess_mw = seat->mw - seat_kept_mw(seat);
        seat->is_listed = fabs(excess_mw) > basis->tolerance_mw;
        basis->strays[kept] = row;
        kept += seat->is_listed;
        if (seat->is_listed && excess_mw * excess_mw > most * seat->weight) {
            most = excess_mw * excess_mw / seat->weight;
            worst = row;
        }
    }
    basis->stray_count = kept;
    return worst;
}
