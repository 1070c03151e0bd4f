#include "programme.h"

#include <stdlib.h>

int programme_add_columns(Programme *programme, const char *kind, int count, double cost,
                          double high)
{
    ARENA_RESERVE(programme->arena, programme->columns, programme->column_room,
                  programme->column_count + count);
    for (int t = 0; t < count; t++)
        programme->columns[programme->column_count++] =
            (Column){.label = {programme->owner, kind, t}, .cost = cost, .high = high};
    return programme->column_count - count;
}

int programme_add_row(Programme *programme, const char *kind, int period, double low, double high)
{
    ARENA_RESERVE(programme->arena, programme->rows, programme->row_room, programme->row_count + 1);
    programme->rows[programme->row_count] =
        (Row){.label = {programme->owner, kind, period}, .low = low, .high = high};
    return programme->row_count++;
}

void programme_add_to_row(Programme *programme, int row, double factor, int column)
{
    if (column == CONSTANT) {
        programme->rows[row].low -= factor;
        programme->rows[row].high -= factor;
    } else if (factor != 0) {
        ARENA_RESERVE(programme->arena, programme->terms, programme->term_room,
                      programme->term_count + 1);
        programme->terms[programme->term_count++] = (Term){row, column, factor};
    }
}

void programme_add_term(Programme *programme, double factor, int column)
{
    if (factor != 0)
        programme_add_to_row(programme, programme->row_count - 1, factor, column);
}

static int by_row(const void *first, const void *second)
{
    const Term *a = first, *b = second;
    return a->row != b->row ? a->row - b->row : (a->factor > b->factor) - (a->factor < b->factor);
}

void programme_merge_terms(Programme *programme, int first_term)
{
    Term *terms = programme->terms;
    int end = first_term;
    qsort(terms + first_term, programme->term_count - first_term, sizeof *terms, by_row);
    for (int k = first_term; k < programme->term_count; k++) {
        if (end > first_term && terms[end - 1].row == terms[k].row)
            terms[end - 1].factor += terms[k].factor;
        else
            terms[end++] = terms[k];
    }
    programme->term_count = end;
}

void programme_fix(Programme *programme, int column, double value)
{
    programme->columns[column].low = programme->columns[column].high = value;
}

Matrix programme_matrix(Arena *arena, const Programme *programme)
{
    Matrix matrix = {ARENA_ARRAY(arena, int, programme->column_count + 1),
                     ARENA_ARRAY(arena, int, programme->term_count),
                     ARENA_ARRAY(arena, double, programme->term_count)};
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

double *programme_row_sums(Arena *arena, const Programme *programme, const double *values)
{
    double *sums = ARENA_ARRAY(arena, double, programme->row_count);
    for (int k = 0; k < programme->term_count; k++) {
        const Term *term = &programme->terms[k];
        sums[term->row] += term->factor * values[term->column];
    }
    return sums;
}

double *programme_reduced_costs(Arena *arena, const Programme *programme, const double *duals)
{
    double *costs = ARENA_ARRAY(arena, double, programme->column_count);
    for (int j = 0; j < programme->column_count; j++)
        costs[j] = programme->columns[j].cost;
    for (int k = 0; k < programme->term_count; k++) {
        const Term *term = &programme->terms[k];
        costs[term->column] -= term->factor * duals[term->row];
    }
    return costs;
}
