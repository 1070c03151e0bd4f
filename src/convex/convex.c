/* Builds a programme, and passes its answer on. */
#include "convex/convex.h"

#include <math.h>

#include "base/numbers.h"
#include "layout.h"

static void begin_part(Convex *convex, int place)
{
    ARENA_RESERVE(convex->arena, convex->parts, convex->part_room, convex->part_count + 1);
    convex->parts[convex->part_count++] = (Part){
        .place = place, .first_row = convex->row_count, .columns.first = convex->column_count};
}

static void end_part(Convex *convex)
{
    Part *part = &convex->parts[convex->part_count - 1];
    part->end_row = convex->row_count;
    part->columns.end = convex->column_count;
}

Convex *convex_new(Arena *arena)
{
    Convex *convex = ARENA_ARRAY(arena, Convex, 1);
    convex->arena = arena;
    convex_clear(convex);
    return convex;
}

void convex_clear(Convex *convex)
{
    convex->row_count = convex->column_count = convex->entry_count = convex->part_count = 0;
    convex->fixed_cost = 0;
    begin_part(convex, 0);
}

void convex_set_place(Convex *convex, int place)
{
    end_part(convex);
    begin_part(convex, place);
}

int convex_add_row(Convex *convex, const RowSpec *spec)
{
    ARENA_EXTEND(convex->arena, convex->rows, convex->row_room, convex->row_count + 1);
    convex->rows[convex->row_count] =
        (Row){.spec = *spec, .price = spec->price != NULL ? *spec->price : 0, .slack = NONE};
    return convex->row_count++;
}

int convex_row_count(const Convex *convex)
{
    return convex->row_count;
}

void convex_add_constant(Convex *convex, int row, double mw)
{
    convex->rows[row].constant_mw += mw;
}

void convex_add_constants(Convex *convex, int first_row, int count, double factor, const double *mw)
{
    for (int i = 0; i < count; i++)
        convex->rows[first_row + i].constant_mw += factor * mw[i];
}

void convex_add_cost(Convex *convex, double cost)
{
    convex->fixed_cost += cost;
}

void convex_add_column(Convex *convex, const ColumnSpec *spec)
{
    ARENA_EXTEND(convex->arena, convex->columns, convex->column_room, convex->column_count + 1);
    double mw =
        clamp(spec->mw != NULL ? *spec->mw - spec->from_mw : 0, spec->low_mw, spec->high_mw);
    convex->columns[convex->column_count++] =
        (Column){.mw = mw,
                 .low_mw = spec->low_mw,
                 .high_mw = spec->high_mw,
                 .price = spec->price,
                 .first_entry = convex->entry_count,
                 .rank = spec->rank,
                 .taken_mw = spec->taken_mw,
                 .offered_mw = spec->offered_mw,
                 .owner_mw = spec->mw,
                 .freedom = spec->freedom > 0 ? spec->freedom : 1,
                 .draws_on_day = spec->draws_on_day};
}

void convex_add_entry(Convex *convex, int row, double factor)
{
    if (factor == 0)
        return;
    ARENA_EXTEND(convex->arena, convex->entries, convex->entry_room, convex->entry_count + 1);
    convex->entries[convex->entry_count++] = (Entry){row, factor};
    convex->columns[convex->column_count - 1].entry_count++;
}

void convex_measure(Convex *convex)
{
    for (Row *row = convex->rows; row < convex->rows + convex->row_count; row++)
        row->shortfall_mw = row->wanted_mw;
    for (const Column *c = convex->columns; c < convex->columns + convex->column_count; c++)
        for (int e = c->first_entry; e < c->first_entry + c->entry_count; e++)
            convex->rows[convex->entries[e].row].shortfall_mw -= convex->entries[e].factor * c->mw;
}

void convex_seal(Convex *convex)
{
    end_part(convex);
    for (Row *row = convex->rows; row < convex->rows + convex->row_count; row++)
        row->wanted_mw = -row->constant_mw;
    convex_measure(convex);
    for (int r = 0; r < convex->row_count; r++) {
        Row *row = &convex->rows[r];
        double sum_mw = -row->shortfall_mw;
        double kept_mw = clamp(sum_mw, row->spec.low_mw, row->spec.high_mw);
        row->shortfall_mw += kept_mw;
        if (row->spec.high_mw <= row->spec.low_mw) {
            row->wanted_mw += kept_mw;
            continue;
        }
        row->slack = convex->column_count;
        convex_add_column(convex,
                          &(ColumnSpec){.low_mw = row->spec.low_mw, .high_mw = row->spec.high_mw});
        convex_add_entry(convex, r, -1);
        convex->columns[row->slack].mw = kept_mw;
    }
}

void convex_tell_columns(Convex *convex)
{
    Column *end = convex->columns + convex->column_count;
    for (const Column *column = convex->columns; column < end; column++)
        if (column->owner_mw != NULL)
            *column->owner_mw = 0;
    for (const Column *column = convex->columns; column < end; column++)
        if (column->owner_mw != NULL)
            *column->owner_mw += column->mw;
}

void convex_tell_prices(const Convex *convex)
{
    for (const Row *row = convex->rows; row < convex->rows + convex->row_count; row++)
        if (row->spec.price != NULL)
            *row->spec.price = row->price;
}

double convex_newest_gain(const Convex *convex)
{
    return -column_loss(convex, &convex->columns[convex->column_count - 1]);
}

typedef struct {
    double *place, value;
} Saved;

struct ConvexState {
    int count;
    Saved *numbers;
};

ConvexState *convex_save(Arena *arena, const Convex *convex)
{
    ConvexState *state = ARENA_ARRAY(arena, ConvexState, 1);
    state->numbers = ARENA_ARRAY(arena, Saved, convex->row_count + convex->column_count);
    for (const Row *row = convex->rows; row < convex->rows + convex->row_count; row++)
        if (row->spec.price != NULL)
            state->numbers[state->count++] = (Saved){row->spec.price, *row->spec.price};
    for (const Column *c = convex->columns; c < convex->columns + convex->column_count; c++)
        if (c->owner_mw != NULL)
            state->numbers[state->count++] = (Saved){c->owner_mw, *c->owner_mw};
    return state;
}

void convex_restore(const ConvexState *state)
{
    for (const Saved *saved = state->numbers; saved < state->numbers + state->count; saved++)
        *saved->place = saved->value;
}

void convex_copy_numbers(const Convex *convex, const Convex *part)
{
    for (int r = 0; r < part->row_count; r++)
        if (part->rows[r].spec.price != NULL)
            *part->rows[r].spec.price = *convex->rows[r].spec.price;
    for (int c = 0; c < part->column_count; c++)
        if (part->columns[c].owner_mw != NULL)
            *part->columns[c].owner_mw = *convex->columns[c].owner_mw;
}

double convex_shortfall_mw(const Convex *convex, int row)
{
    return convex->rows[row].shortfall_mw;
}

double convex_shortfall_worth(const Convex *convex)
{
    double worth = 0;
    for (const Row *row = convex->rows; row < convex->rows + convex->row_count; row++)
        worth += row->price * row->shortfall_mw;
    return worth;
}

int convex_column_count(const Convex *convex)
{
    return convex->column_count;
}

double convex_cost(const Convex *convex, int column_count)
{
    double cost = convex->fixed_cost;
    for (const Column *c = convex->columns; c < convex->columns + column_count; c++)
        cost += c->price * c->mw;
    return cost;
}

double convex_cost_from_price(const Convex *convex, int column_count, double least_price)
{
    double cost = 0;
    for (const Column *c = convex->columns; c < convex->columns + column_count; c++)
        cost += c->price >= least_price ? c->price * c->mw : 0;
    return cost;
}

static Leeway leeway_of(const Convex *convex, const Column *column, Entry entry)
{
    double one_mw = entry.factor * (column->low_mw - column->mw);
    double other_mw = entry.factor * (column->high_mw - column->mw);
    return (Leeway){entry.row,
                    {smaller(one_mw, other_mw), larger(one_mw, other_mw)},
                    convex->rows[entry.row].price + column_loss(convex, column) / entry.factor,
                    column->draws_on_day};
}

void convex_list_leeway(const Convex *convex, ColumnRun columns, int first_row, int row_count,
                        LeewayListener *listener, void *context)
{
    for (const Column *c = &convex->columns[columns.first]; c < &convex->columns[columns.end];
         c++) {
        const Entry *entries = &convex->entries[c->first_entry];
        for (const Entry *entry = entries; entry < entries + c->entry_count; entry++) {
            if (entry->row >= first_row && entry->row < first_row + row_count) {
                Leeway leeway = leeway_of(convex, c, *entry);
                listener(context, &leeway);
            }
        }
    }
    for (int r = first_row; r < first_row + row_count; r++) {
        if (convex->rows[r].slack != NONE) {
            Leeway leeway =
                leeway_of(convex, &convex->columns[convex->rows[r].slack], (Entry){r, -1});
            listener(context, &leeway);
        }
    }
}
