#include "programme.h"

#include <string.h>

static void *with_room(Arena *arena, void *items, int count, int *room, size_t size)
{
    if (count < *room)
        return items;
    *room = 2 * count + 256;
    void *larger_items = arena_alloc(arena, *room, size);
    return count > 0 ? memcpy(larger_items, items, count * size) : larger_items;
}

int programme_add_columns(Programme *programme, const char *kind, int count, double cost,
                          double high)
{
    for (int t = 0; t < count; t++) {
        programme->columns =
            with_room(programme->arena, programme->columns, programme->column_count,
                      &programme->column_room, sizeof(Column));
        programme->columns[programme->column_count++] =
            (Column){.label = {programme->owner, kind, t}, .cost = cost, .high = high};
    }
    return programme->column_count - count;
}

int programme_add_row(Programme *programme, const char *kind, int period, double low, double high)
{
    programme->rows = with_room(programme->arena, programme->rows, programme->row_count,
                                &programme->row_room, sizeof(Row));
    programme->rows[programme->row_count] = (Row){{programme->owner, kind, period}, low, high};
    return programme->row_count++;
}

void programme_add_term(Programme *programme, double factor, int column)
{
    if (factor == 0)
        return;
    programme->terms = with_room(programme->arena, programme->terms, programme->term_count,
                                 &programme->term_room, sizeof(Term));
    programme->terms[programme->term_count++] = (Term){programme->row_count - 1, column, factor};
}

void programme_fix(Programme *programme, int column, double value)
{
    programme->columns[column].low = programme->columns[column].high = value;
}

Matrix programme_matrix(const Programme *programme)
{
    Matrix matrix = {ARENA_ARRAY(programme->arena, int, programme->column_count + 1),
                     ARENA_ARRAY(programme->arena, int, programme->term_count),
                     ARENA_ARRAY(programme->arena, double, programme->term_count)};
    for (int k = 0; k < programme->term_count; k++)
        matrix.starts[programme->terms[k].column]++;
    for (int j = 0; j < programme->column_count; j++)
        matrix.starts[j + 1] += matrix.starts[j];
    for (int k = programme->term_count - 1; k >= 0; k--) {
        const Term *term = &programme->terms[k];
        int place = --matrix.starts[term->column];
        matrix.rows[place] = term->row;
        matrix.factors[place] = term->factor;
    }
    return matrix;
}
