/* Builds a convex programme and prices it; step.c takes the steps. */
#include "convex/convex.h"

#include <math.h>

#include "base/numbers.h"
#include "layout.h"

Convex *convex_new(Arena *arena)
{
    Convex *convex = ARENA_ARRAY(arena, Convex, 1);
    convex->arena = arena;
    convex->system = elimination_new(arena);
    convex->joint_system = elimination_new(arena);
    return convex;
}

void convex_clear(Convex *convex)
{
    convex->row_count = convex->column_count = convex->entry_count = convex->step_count = 0;
    convex->loan_count = convex->shared_count = 0;
    convex->fixed_cost = 0;
}

int convex_add_row(Convex *convex, const RowSpec *spec)
{
    ARENA_RESERVE(convex->arena, convex->rows, convex->row_room, convex->row_count + 1);
    convex->rows[convex->row_count] =
        (Row){.spec = *spec, .price = *spec->price, .joint_node = NONE, .slack = NONE};
    return convex->row_count++;
}

/* The copy asks for nothing and resists nothing: it only collects for the owner. */
int convex_borrow_row(Convex *convex, RowPlace owner, double *price)
{
    int row = convex_add_row(convex, &(RowSpec){.price = price, .stiffness = INFINITY});
    convex->rows[row].spec.price = NULL;
    ARENA_RESERVE(convex->arena, convex->loans, convex->loan_room, convex->loan_count + 1);
    convex->loans[convex->loan_count++] = (Loan){row, owner};
    return row;
}

int convex_row_count(const Convex *convex)
{
    return convex->row_count;
}

void convex_add_constant(Convex *convex, int row, double mw)
{
    convex->rows[row].constant_mw += mw;
}

/* Copies the steps that lie between the column's limits; returns the cost at its lower limit. */
static double add_steps(Convex *convex, const ColumnSpec *spec)
{
    ARENA_RESERVE(convex->arena, convex->steps, convex->step_room,
                  convex->step_count + spec->step_count);
    double cost = 0;
    double from_mw = 0;
    int s = 0;
    for (; s + 1 < spec->step_count && spec->steps[s].to_mw <= spec->low_mw; s++) {
        cost += spec->steps[s].price * (spec->steps[s].to_mw - from_mw);
        from_mw = spec->steps[s].to_mw;
    }
    cost += spec->steps[s].price * (spec->low_mw - from_mw);
    for (; s + 1 < spec->step_count && spec->steps[s].to_mw < spec->high_mw; s++)
        convex->steps[convex->step_count++] =
            (CostStep){spec->count * spec->steps[s].to_mw, spec->steps[s].price};
    convex->steps[convex->step_count++] =
        (CostStep){spec->count * spec->high_mw, spec->steps[s].price};
    return spec->count * cost;
}

void convex_add_column(Convex *convex, const ColumnSpec *spec)
{
    ARENA_RESERVE(convex->arena, convex->columns, convex->column_room, convex->column_count + 1);
    int first_step = convex->step_count;
    convex->fixed_cost += add_steps(convex, spec);
    double mw = spec->count * clamp(*spec->mw, spec->low_mw, spec->high_mw);
    convex->columns[convex->column_count++] = (Column){
        .anchor_mw = mw,
        .mw = mw,
        .low_mw = spec->count * spec->low_mw,
        .give = spec->count * spec->give,
        .count = spec->count,
        .each_mw = spec->mw,
        .steps = {first_step, convex->step_count - first_step},
        .entries = {.first = convex->entry_count},
        .curve = NONE,
    };
}

void convex_add_entry(Convex *convex, int row, double factor)
{
    if (factor == 0)
        return;
    ARENA_RESERVE(convex->arena, convex->entries, convex->entry_room, convex->entry_count + 1);
    convex->entries[convex->entry_count++] = (Entry){row, factor};
    Column *column = &convex->columns[convex->column_count - 1];
    column->entries.count++;
    column->price += factor * convex->rows[row].price;
    convex->rows[row].shortfall_mw -= factor * column->mw;
}

double convex_shortfall_mw(const Convex *convex, int row)
{
    return convex->rows[row].shortfall_mw;
}

double convex_cost(const Convex *convex)
{
    double cost = convex->fixed_cost;
    for (int c = 0; c < convex->column_count; c++) {
        const Column *column = &convex->columns[c];
        const CostStep *steps = &convex->steps[column->steps.first];
        for (int s = 0; s < column->steps.count; s++) {
            double from_mw = s > 0 ? steps[s - 1].to_mw : column->low_mw;
            cost += steps[s].price * clamp(column->mw - from_mw, 0, steps[s].to_mw - from_mw);
        }
    }
    return cost;
}

/* The least of the column's cost above its lower limit, less its earnings at the rows' prices. */
static double least_net_cost(const Convex *convex, const Column *column)
{
    const CostStep *steps = &convex->steps[column->steps.first];
    double cost = -column->price * column->low_mw;
    for (int s = 0; s < column->steps.count; s++) {
        double from_mw = s > 0 ? steps[s - 1].to_mw : column->low_mw;
        cost += smaller(steps[s].price - column->price, 0) * (steps[s].to_mw - from_mw);
    }
    return cost;
}

double convex_bound(const Convex *convex)
{
    double bound = convex->fixed_cost;
    for (int c = 0; c < convex->column_count; c++)
        bound += least_net_cost(convex, &convex->columns[c]);
    for (int r = 0; r < convex->row_count; r++) {
        const Row *row = &convex->rows[r];
        double limit_mw = row->price >= 0 ? row->spec.low_mw : row->spec.high_mw;
        if (row->price != 0)
            bound += row->price * (limit_mw - row->constant_mw);
    }
    return bound;
}
