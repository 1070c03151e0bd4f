#include "solver.h"

#include <Cbc_C_Interface.h>
#include <Clp_C_Interface.h>
#include <float.h>
#include <math.h>
#include <pthread.h>

#include "base/numbers.h"
#include "base/stopwatch.h"

enum { CLP_OPTION_INTERRUPTS = 2, CLP_NO_INTERRUPT_HANDLER = 1 };

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER; // NOLINT(*-non-const-global-variables)

/* The programme as both solvers load it. */
typedef struct {
    Matrix matrix;
    double *cost, *low, *high, *row_low, *row_high;
} Arrays;

static Arrays arrays_of(const Programme *programme)
{
    Arena *arena = programme->arena;
    Arrays arrays = {programme_matrix(programme),
                     ARENA_ARRAY(arena, double, programme->column_count),
                     ARENA_ARRAY(arena, double, programme->column_count),
                     ARENA_ARRAY(arena, double, programme->column_count),
                     ARENA_ARRAY(arena, double, programme->row_count),
                     ARENA_ARRAY(arena, double, programme->row_count)};
    for (int j = 0; j < programme->column_count; j++) {
        arrays.cost[j] = programme->columns[j].cost;
        arrays.low[j] = larger(programme->columns[j].low, -DBL_MAX);
        arrays.high[j] = smaller(programme->columns[j].high, DBL_MAX);
    }
    for (int i = 0; i < programme->row_count; i++) {
        arrays.row_low[i] = larger(programme->rows[i].low, -DBL_MAX);
        arrays.row_high[i] = smaller(programme->rows[i].high, DBL_MAX);
    }
    return arrays;
}

static double seconds_until(double deadline_s)
{
    return larger(deadline_s - stopwatch_now_s(), 1e-3);
}

static void run_clp(Clp_Simplex *model)
{
    Clp_Solve *options = ClpSolve_new();
    ClpSolve_setSpecialOption(options, CLP_OPTION_INTERRUPTS, CLP_NO_INTERRUPT_HANDLER, -1);
    ClpSolve_setSolveType(options, 0, -1); /* the dual simplex */
    Clp_initialSolveWithOptions(model, options);
    ClpSolve_delete(options);
    /* Presolve and scaling can each leave a little infeasibility behind, or report a false one. */
    Clp_scaling(model, 0);
    Clp_primal(model, 0);
}

bool solve_linear(const Programme *programme, double deadline_s, Solution *solution)
{
    Arrays arrays = arrays_of(programme);
    pthread_mutex_lock(&turn);
    Clp_Simplex *model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_loadProblem(model, programme->column_count, programme->row_count, arrays.matrix.starts,
                    arrays.matrix.rows, arrays.matrix.factors, arrays.low, arrays.high, arrays.cost,
                    arrays.row_low, arrays.row_high);
    if (isfinite(deadline_s))
        Clp_setMaximumSeconds(model, seconds_until(deadline_s));
    run_clp(model);
    bool solved = Clp_isProvenOptimal(model);
    if (solved)
        *solution = (Solution){Clp_getObjValue(model),
                               arena_copy(programme->arena, Clp_getColSolution(model),
                                          programme->column_count, sizeof(double)),
                               arena_copy(programme->arena, Clp_getRowPrice(model),
                                          programme->row_count, sizeof(double))};
    Clp_deleteModel(model);
    pthread_mutex_unlock(&turn);
    return solved;
}

static void limit_search(Arena *arena, Cbc_Model *model, SearchLimits limits)
{
    Cbc_setLogLevel(model, 0);
    Cbc_setParameter(model, "log", "0");
    Cbc_setParameter(model, "slog", "0");
    Cbc_setParameter(model, "ratioGap", arena_printf(arena, "%g", limits.gap));
    Cbc_setParameter(model, "maxNodes", arena_printf(arena, "%d", limits.node_count));
    if (isfinite(limits.deadline_s)) {
        Cbc_setParameter(model, "timeMode", "elapsed");
        Cbc_setParameter(model, "seconds",
                         arena_printf(arena, "%g", seconds_until(limits.deadline_s)));
    }
}

bool solve_mixed(const Programme *programme, SearchLimits limits, Solution *solution,
                 double *lower_bound)
{
    Arrays arrays = arrays_of(programme);
    pthread_mutex_lock(&turn);
    Cbc_Model *model = Cbc_newModel();
    Cbc_loadProblem(model, programme->column_count, programme->row_count, arrays.matrix.starts,
                    arrays.matrix.rows, arrays.matrix.factors, arrays.low, arrays.high, arrays.cost,
                    arrays.row_low, arrays.row_high);
    for (int j = 0; j < programme->column_count; j++) {
        if (programme->columns[j].whole)
            Cbc_setInteger(model, j);
    }
    limit_search(programme->arena, model, limits);
    Cbc_solve(model);
    const double *best = Cbc_bestSolution(model);
    bool found = best != NULL;
    if (found) {
        double cost = Cbc_getObjValue(model);
        *solution = (Solution){
            .cost = cost,
            .values = arena_copy(programme->arena, best, programme->column_count, sizeof(double))};
        /* After a stop on the gap, Cbc may give the solution's own cost as its bound. */
        *lower_bound = smaller(Cbc_getBestPossibleObjValue(model), cost - limits.gap * fabs(cost));
    }
    Cbc_deleteModel(model);
    pthread_mutex_unlock(&turn);
    return found;
}
