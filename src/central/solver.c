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
enum { CLP_BASIC = 1, CLP_AT_LOWER_BOUND = 3, CLP_PERTURB_IF_STALLED = 50 };
/* Clp ends a programme with fewer terms in moments, which is not worth a process of its own. */
enum { TERMS_TO_ISOLATE = 20000 };
static const double CBC_SHARE_OF_TIME = 0.75; /* the rest lets it wind up before it is killed */

static const int RIVAL_CUT_PASSES = 1;

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

typedef struct {
    const Programme *programme;
    SearchLimits limits;
    const Solution *start; /* may be NULL */
    Change change;
    Arena *scratch;
} Question;

typedef struct {
    atomic_bool found; /* set last, as the solver may be killed at any moment */
    double cost, lower_bound;
    int pivot_count;
    double numbers[]; /* the columns' values, the rows' duals, then a byte of status for each */
} Answer;

/* The programme as both solvers load it. */
typedef struct {
    Matrix matrix;
    double *cost, *low, *high, *row_low, *row_high;
} Arrays;

static Arrays arrays_of(Arena *arena, const Programme *programme)
{
    Arrays arrays = {programme_matrix(arena, programme),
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
    answer->cost = cost + programme->fixed_cost;
    atomic_store(&answer->found, true);
}

static unsigned char *basis_in(const Programme *programme, Answer *answer)
{
    return (unsigned char *)(answer->numbers + programme->column_count + programme->row_count);
}

static void start_cold(Clp_Simplex *model)
{
    Clp_Solve *options = ClpSolve_new();
    ClpSolve_setSpecialOption(options, CLP_OPTION_INTERRUPTS, CLP_NO_INTERRUPT_HANDLER, -1);
    ClpSolve_setSolveType(options, CLP_DUAL_SIMPLEX, -1);
    Clp_initialSolveWithOptions(model, options);
    ClpSolve_delete(options);
}

static void start_warm(Clp_Simplex *model, const Question *question)
{
    const Solution *start = question->start;
    int columns = question->programme->column_count, rows = question->programme->row_count;
    unsigned char *basis = ARENA_ARRAY(question->scratch, unsigned char, columns + rows);
    memset(basis, CLP_AT_LOWER_BOUND, columns);
    memset(basis + columns, CLP_BASIC, rows);
    memcpy(basis, start->basis, start->column_count);
    memcpy(basis + columns, start->basis + start->column_count, start->row_count);
    Clp_copyinStatus(model, basis);
    memcpy(Clp_primalColumnSolution(model), start->values, start->column_count * sizeof(double));
    Clp_setPerturbation(model, CLP_PERTURB_IF_STALLED);
    (question->change == CHANGED_LIMITS_OR_ROWS ? Clp_dual : Clp_primal)(model, 0);
}

static void run_clp(const void *asked, void *answered)
{
    const Question *question = asked;
    const Programme *programme = question->programme;
    Answer *answer = answered;
    Arrays arrays = arrays_of(question->scratch, programme);
    Clp_Simplex *model = Clp_newModel();
    Clp_setLogLevel(model, 0);
    Clp_loadProblem(model, programme->column_count, programme->row_count, arrays.matrix.starts,
                    arrays.matrix.rows, arrays.matrix.factors, arrays.low, arrays.high, arrays.cost,
                    arrays.row_low, arrays.row_high);
    if (question->start != NULL)
        start_warm(model, question);
    else
        start_cold(model);
    answer->pivot_count = Clp_getIterationCount(model);
    /* Presolve and scaling can each leave a little infeasibility behind, or report a false one. */
    if (question->start == NULL || !Clp_isProvenOptimal(model) || Clp_secondaryStatus(model) != 0) {
        Clp_scaling(model, 0);
        Clp_primal(model, 0);
    }
    if (Clp_isProvenOptimal(model)) {
        memcpy(answer->numbers + programme->column_count, Clp_getRowPrice(model),
               programme->row_count * sizeof(double));
        memcpy(basis_in(programme, answer), Clp_statusArray(model),
               (size_t)programme->column_count + programme->row_count);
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
    if (limits.gap_cost > 0)
        Cbc_setParameter(model, "allowableGap", arena_printf(arena, "%g", limits.gap_cost));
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
    Arrays arrays = arrays_of(question->scratch, programme);
    Cbc_Model *model = Cbc_newModel();
    Cbc_loadProblem(model, programme->column_count, programme->row_count, arrays.matrix.starts,
                    arrays.matrix.rows, arrays.matrix.factors, arrays.low, arrays.high, arrays.cost,
                    arrays.row_low, arrays.row_high);
    for (int j = 0; j < programme->column_count; j++) {
        if (programme->columns[j].whole)
            Cbc_setInteger(model, j);
    }
    limit_search(question->scratch, model, question->limits);
    Cbc_solve(model);
    if (Cbc_bestSolution(model) != NULL) {
        double cost = Cbc_getObjValue(model);
        /* After a stop on the gap, Cbc may give the solution's own cost as its bound. */
        double gap_cost = larger(question->limits.gap * fabs(cost), question->limits.gap_cost);
        answer->lower_bound =
            programme->fixed_cost + smaller(Cbc_getBestPossibleObjValue(model), cost - gap_cost);
        load_answer(programme, Cbc_bestSolution(model), cost, answer);
    }
    Cbc_deleteModel(model);
}

/* Both solvers overrun their own time limits, and Cbc's search may abort on a failed assertion. */
static const Answer *ask(IsolatedJob *solver, Question question, Solution *solution)
{
    const Programme *programme = question.programme;
    double deadline_s = question.limits.deadline_s;
    size_t size = sizeof(Answer) +
                  ((size_t)programme->column_count + programme->row_count) * (sizeof(double) + 1);
    Answer *answer = arena_alloc(programme->arena, 1, size);
    if (stopwatch_now_s() >= deadline_s)
        return answer;
    question.scratch = arena_new();
    pthread_mutex_lock(&turn);
    if (solver == run_cbc || (isfinite(deadline_s) && programme->term_count >= TERMS_TO_ISOLATE))
        run_isolated(solver, &question, answer, size, deadline_s);
    else
        solver(&question, answer);
    pthread_mutex_unlock(&turn);
    arena_free(question.scratch);
    if (answer->found)
        *solution = (Solution){.cost = answer->cost,
                               .values = answer->numbers,
                               .duals = answer->numbers + programme->column_count,
                               .basis = solver == run_clp ? basis_in(programme, answer) : NULL,
                               .column_count = programme->column_count,
                               .row_count = programme->row_count,
                               .pivot_count = answer->pivot_count};
    return answer;
}

bool solve_linear(const Programme *programme, double deadline_s, Solution *solution)
{
    return ask(run_clp, (Question){programme, .limits.deadline_s = deadline_s}, solution)->found;
}

bool solve_linear_again(const Programme *programme, Change change, double deadline_s,
                        Solution *solution)
{
    Question question = {programme, {.deadline_s = deadline_s}, solution, .change = change};
    return (solution->basis != NULL && ask(run_clp, question, solution)->found) ||
           solve_linear(programme, deadline_s, solution);
}

bool solve_mixed(const Programme *programme, SearchLimits limits, Solution *solution,
                 double *lower_bound)
{
    const Answer *answer = ask(run_cbc, (Question){programme, .limits = limits}, solution);
    if (answer->found)
        *lower_bound = larger(*lower_bound, answer->lower_bound);
    return answer->found;
}
