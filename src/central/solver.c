#include "solver.h"

#include <Cbc_C_Interface.h>
#include <Clp_C_Interface.h>
#include <float.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/numbers.h"
#include "base/stopwatch.h"
#include "isolate.h"

enum { CLP_DUAL_SIMPLEX = 0, CLP_OPTION_INTERRUPTS = 2, CLP_NO_INTERRUPT_HANDLER = 1 };
static const double CBC_SHARE_OF_TIME = 0.75; /* the rest lets it wind up before it is killed */

static const int RIVAL_CUT_PASSES = 1;

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

typedef struct {
    const Programme *programme;
    SearchLimits limits;
} Question;

typedef struct {
    atomic_bool found; /* set last, as the solver may be killed at any moment */
    double cost, lower_bound;
    double numbers[]; /* the columns' values, then the rows' duals */
} Answer;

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

static void load_answer(const Programme *programme, const double *values, double cost,
                        Answer *answer)
{
    memcpy(answer->numbers, values, programme->column_count * sizeof(double));
    answer->cost = cost;
    atomic_store(&answer->found, true);
}

static void run_clp(const void *asked, void *answered)
{
    const Programme *programme = ((const Question *)asked)->programme;
    Answer *answer = answered;
    Arrays arrays = arrays_of(programme);
    Clp_Simplex *model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_loadProblem(model, programme->column_count, programme->row_count, arrays.matrix.starts,
                    arrays.matrix.rows, arrays.matrix.factors, arrays.low, arrays.high, arrays.cost,
                    arrays.row_low, arrays.row_high);
    Clp_Solve *options = ClpSolve_new();
    ClpSolve_setSpecialOption(options, CLP_OPTION_INTERRUPTS, CLP_NO_INTERRUPT_HANDLER, -1);
    ClpSolve_setSolveType(options, CLP_DUAL_SIMPLEX, -1);
    Clp_initialSolveWithOptions(model, options);
    ClpSolve_delete(options);
    /* Presolve and scaling can each leave a little infeasibility behind, or report a false one. */
    Clp_scaling(model, 0);
    Clp_primal(model, 0);
    if (Clp_isProvenOptimal(model)) {
        memcpy(answer->numbers + programme->column_count, Clp_getRowPrice(model),
               programme->row_count * sizeof(double));
        load_answer(programme, Clp_getColSolution(model), Clp_getObjValue(model), answer);
    }
    Clp_deleteModel(model);
}

static void limit_search(Arena *arena, Cbc_Model *model, SearchLimits limits)
{
    Cbc_setLogLevel(model, 0);
    Cbc_setParameter(model, "log", "0");
    Cbc_setParameter(model, "slog", "0");
    Cbc_setParameter(model, "ratioGap", arena_printf(arena, "%g", limits.gap));
    Cbc_setParameter(model, "maxNodes", arena_printf(arena, "%d", limits.node_count));
    if (limits.has_rival) {
        /* The feasibility pump is slow, and finds only first solutions. */
        Cbc_setParameter(model, "feasibilityPump", "off");
        Cbc_setParameter(model, "passCuts", arena_printf(arena, "%d", RIVAL_CUT_PASSES));
        Cbc_setParameter(model, "cutoff", arena_printf(arena, "%.17g", limits.rival_cost));
    }
    if (isfinite(limits.deadline_s)) {
        double seconds = CBC_SHARE_OF_TIME * larger(limits.deadline_s - stopwatch_now_s(), 1e-3);
        Cbc_setParameter(model, "timeMode", "elapsed");
        Cbc_setParameter(model, "seconds", arena_printf(arena, "%g", seconds));
    }
}

static void run_cbc(const void *asked, void *answered)
{
    const Question *question = asked;
    const Programme *programme = question->programme;
    Answer *answer = answered;
    Arrays arrays = arrays_of(programme);
    Cbc_Model *model = Cbc_newModel();
    Cbc_loadProblem(model, programme->column_count, programme->row_count, arrays.matrix.starts,
                    arrays.matrix.rows, arrays.matrix.factors, arrays.low, arrays.high, arrays.cost,
                    arrays.row_low, arrays.row_high);
    for (int j = 0; j < programme->column_count; j++) {
        if (programme->columns[j].whole)
            Cbc_setInteger(model, j);
    }
    limit_search(programme->arena, model, question->limits);
    Cbc_solve(model);
    if (Cbc_bestSolution(model) != NULL) {
        double cost = Cbc_getObjValue(model);
        /* After a stop on the gap, Cbc may give the solution's own cost as its bound. */
        answer->lower_bound =
            smaller(Cbc_getBestPossibleObjValue(model), cost - question->limits.gap * fabs(cost));
        load_answer(programme, Cbc_bestSolution(model), cost, answer);
    }
    Cbc_deleteModel(model);
}

/* Both solvers overrun their own time limits, and Cbc's search may abort on a failed assertion. */
static const Answer *ask(IsolatedJob *solver, Question question, Solution *solution)
{
    const Programme *programme = question.programme;
    size_t size =
        sizeof(Answer) + ((size_t)programme->column_count + programme->row_count) * sizeof(double);
    Answer *answer = arena_alloc(programme->arena, 1, size);
    pthread_mutex_lock(&turn);
    if (solver == run_cbc || isfinite(question.limits.deadline_s))
        run_isolated(solver, &question, answer, size, question.limits.deadline_s);
    else
        solver(&question, answer);
    pthread_mutex_unlock(&turn);
    if (answer->found)
        *solution =
            (Solution){answer->cost, answer->numbers, answer->numbers + programme->column_count};
    return answer;
}

bool solve_linear(const Programme *programme, double deadline_s, Solution *solution)
{
    return ask(run_clp, (Question){programme, {.deadline_s = deadline_s}}, solution)->found;
}

bool solve_mixed(const Programme *programme, SearchLimits limits, Solution *solution,
                 double *lower_bound)
{
    const Answer *answer = ask(run_cbc, (Question){programme, limits}, solution);
    if (answer->found)
        *lower_bound = larger(*lower_bound, answer->lower_bound);
    return answer->found;
}
