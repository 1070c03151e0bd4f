/* L D L', panel by panel: each takes what earlier panels owe it, and is then factorised densely.
 * A panel keeps its pivots on its diagonal. */
#include "cholesky.h"

#include <stdbool.h>

#include "base/numbers.h"
#include "base/vectors.h"
#include "panels.h"

enum { NO_PANEL = -1, COLUMNS_AT_ONCE = 4 };

typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(1), may_alias));

static inline double pivot_of(const Panel *panel, int column)
{
    return panel->values[(size_t)column * panel->height + column];
}

static inline void pay_from_column(const Panel *from, int first, int end, const Panel *to,
                                   const int *spots)
{
    for (int j = first; j < end; j++) {
        double *target = &to->values[(size_t)(from->rows[j] - to->first) * to->height];
        double factor = from->values[j] * from->values[0];
        for (int i = j; i < from->height; i++)
            target[spots[from->rows[i]]] -= factor * from->values[i];
    }
}

/* What `from` owes to up to four of the columns of `to`, which are its own rows from `first` on. */
static inline __attribute__((always_inline)) void pay_block(const Panel *from, int first, int count,
                                                            const Panel *to, const int *spots)
{
    double factors[PANEL_WIDTH_MAX][COLUMNS_AT_ONCE];
    for (int k = 0; k < from->width; k++)
        for (int j = 0; j < COLUMNS_AT_ONCE; j++)
            factors[k][j] = from->values[(size_t)k * from->height + first + j] * pivot_of(from, k);
    for (int top = first; top < from->height; top += LANES) {
        Lanes one = {0}, two = {0}, three = {0}, four = {0};
        for (int k = 0; k < from->width; k++) {
            Lanes values = *(const Lanes *)&from->values[(size_t)k * from->height + top];
            one += values * factors[k][0];
            two += values * factors[k][1];
            three += values * factors[k][2];
            four += values * factors[k][3];
        }
        Lanes sums[COLUMNS_AT_ONCE] = {one, two, three, four};
        int lanes = from->height - top < LANES ? from->height - top : LANES;
        int spot = spots[from->rows[top]];
        bool unbroken = lanes == LANES && spots[from->rows[top + LANES - 1]] == spot + LANES - 1;
        for (int j = 0; j < count; j++) {
            double *target = &to->values[(size_t)(from->rows[first + j] - to->first) * to->height];
            if (unbroken)
                *(Lanes *)&target[spot] -= sums[j];
            for (int i = 0; !unbroken && i < lanes; i++)
                target[spots[from->rows[top + i]]] -= sums[j][i];
        }
    }
}

/* Takes what the panel's earlier columns owe to this one. */
static inline __attribute__((always_inline)) void pay_within(const Panel *panel, int column)
{
    double factors[PANEL_WIDTH_MAX];
    for (int k = 0; k < column; k++)
        factors[k] = panel->values[(size_t)k * panel->height + column] * pivot_of(panel, k);
    double *target = &panel->values[(size_t)column * panel->height];
    for (int top = column; column > 0 && top < panel->height; top += LANES) {
        Lanes sum = {0};
        for (int k = 0; k < column; k++)
            sum += *(const Lanes *)&panel->values[(size_t)k * panel->height + top] * factors[k];
        if (top + LANES <= panel->height)
            *(Lanes *)&target[top] -= sum;
        for (int i = 0; top + LANES > panel->height && top + i < panel->height; i++)
            target[top + i] -= sum[i];
    }
}

/* Queues a panel with the next one that it owes anything. */
static inline void wait_from_row(Cholesky *factor, int p, int row)
{
    const Panel *panel = &factor->panels[p];
    if (row >= panel->height)
        return;
    int *first = &factor->first_waiting[factor->panel_of[panel->rows[row]]];
    factor->next_row[p] = row;
    factor->next_panel[p] = *first;
    *first = p;
}

WIDEST_VECTORS static void collect(Cholesky *factor, int p)
{
    const Panel *to = &factor->panels[p];
    for (int i = 0; i < to->height; i++)
        factor->spots[to->rows[i]] = i;
    for (int d = factor->first_waiting[p], next = 0; d != NO_PANEL; d = next) {
        const Panel *from = &factor->panels[d];
        int first = factor->next_row[d], end = first;
        while (end < from->height && from->rows[end] < to->first + to->width)
            end++;
        if (from->width == 1)
            pay_from_column(from, first, end, to, factor->spots);
        for (int j = first; from->width > 1 && j < end; j += COLUMNS_AT_ONCE)
            pay_block(from, j, end - j < COLUMNS_AT_ONCE ? end - j : COLUMNS_AT_ONCE, to,
                      factor->spots);
        next = factor->next_panel[d];
        wait_from_row(factor, d, end);
    }
}

WIDEST_VECTORS static void factorise_panel(const Panel *panel, const double *least_pivots)
{
    for (int column = 0; column < panel->width; column++) {
        pay_within(panel, column);
        double *values = &panel->values[(size_t)column * panel->height];
        double least = least_pivots[panel->first + column];
        /* Rounding must not cancel the pivot away, or turn its sign. */
        values[column] = least > 0 ? larger(values[column], least) : smaller(values[column], least);
        double inverse = 1 / values[column];
        for (int i = column + 1; i < panel->height; i++)
            values[i] *= inverse;
    }
}

static inline void solve_forward(const Panel *panel, double *x)
{
    const double *values = panel->values;
    for (int column = 0; column < panel->width; column++, values += panel->height) {
        double known = x[panel->first + column];
        for (int i = column + 1; i < panel->height; i++)
            x[panel->rows[i]] -= values[i] * known;
        x[panel->first + column] = known / values[column];
    }
}

static inline void solve_backward(const Panel *panel, double *x)
{
    for (int column = panel->width - 1; column >= 0; column--) {
        const double *values = &panel->values[(size_t)column * panel->height];
        double even = 0, odd = 0;
        int i = column + 1;
        for (; i + 1 < panel->height; i += 2) {
            even += values[i] * x[panel->rows[i]];
            odd += values[i + 1] * x[panel->rows[i + 1]];
        }
        even += i < panel->height ? values[i] * x[panel->rows[i]] : 0;
        x[panel->first + column] -= even + odd;
    }
}

void cholesky_solve(Arena *scratch, Unknown *unknowns, int size, const MatrixEntry *entries,
                    int entry_count)
{
    Cholesky *factor = panels_new(scratch, size, entries, entry_count);
    double *x = ARENA_ARRAY(scratch, double, size),
           *least_pivots = ARENA_ARRAY(scratch, double, size);
    for (int i = 0; i < size; i++) {
        int turn = factor->place_of[i];
        const Panel *panel = &factor->panels[factor->panel_of[turn]];
        panel->values[(size_t)(turn - panel->first) * (panel->height + 1)] = unknowns[i].diagonal;
        least_pivots[turn] = unknowns[i].least_pivot;
        x[turn] = unknowns[i].value;
        factor->first_waiting[i] = NO_PANEL;
    }
    for (int p = 0; p < factor->panel_count; p++) {
        collect(factor, p);
        factorise_panel(&factor->panels[p], least_pivots);
        wait_from_row(factor, p, factor->panels[p].width);
        solve_forward(&factor->panels[p], x);
    }
    for (int p = factor->panel_count - 1; p >= 0; p--)
        solve_backward(&factor->panels[p], x);
    for (int i = 0; i < size; i++)
        unknowns[i].value = x[factor->place_of[i]];
}
