/* Rebuilds Table 3 of doi:10.1038/s41598-024-81133-3 and prints it as Markdown. Fails if IAOA is
 * within ten times the paper's error on fewer than 12 functions. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "base/workers.h"
#include "iaoa/iaoa.h"
#include "optimiser/functions.h"
#include "optimiser/rivals.h"

enum { POPULATION = 30, ITERATIONS = 100, RUNS = 20, FUNCTIONS_WANTED = 12 };
enum { IAOA, AQUILA, WOLF, WHALE, SWARM, IN_PAPER, IAOA_AS_PRINTED = IN_PAPER, LONG_AQUILA, ALL };

static const struct {
    const char *name;
    Rival *rival; /* NULL for IAOA */
    int iterations;
    DiveTarget dive_target;
} ALGORITHMS[ALL] = {
    [IAOA] = {"IAOA", NULL, ITERATIONS, DIVE_TO_OWN_MEAN},
    [AQUILA] = {.name = "Aquila", plain_aquila, ITERATIONS},
    [WOLF] = {.name = "Grey wolf", grey_wolf, ITERATIONS},
    [WHALE] = {.name = "Whale", whale, ITERATIONS},
    [SWARM] = {.name = "Swarm", particle_swarm, ITERATIONS},
    [IAOA_AS_PRINTED] = {"IAOA, [44] as printed", NULL, ITERATIONS, DIVE_TO_FLOCK_MEAN},
    [LONG_AQUILA] = {.name = "Aquila, 200 iterations", plain_aquila, 2 * ITERATIONS},
};

static const double PAPER_MEANS[FUNCTION_COUNT][IN_PAPER] = {
    {6.1397e-31, 2.1358e-26, 1.2327e-02, 7.2064e-12, 4.0222e+00},
    {3.7175e-17, 2.8949e-16, 1.7496e-02, 1.8271e-08, 9.1641e+00},
    {6.5068e-32, 9.8205e-24, 3.5188e+02, 7.8766e+04, 8.6560e+02},
    {1.6860e-18, 1.4002e-16, 1.2019e+00, 6.3832e+01, 5.1169e+00},
    {1.8260e-02, 1.8426e-01, 3.0000e+01, 2.8766e+01, 1.5800e+03},
    {1.6431e-04, 2.8677e-03, 2.4393e+00, 1.8831e+00, 7.2263e+00},
    {8.8142e-05, 8.0655e-04, 3.2970e-02, 1.8657e-02, 7.5480e+00},
    {-3.7282e+03, -3.5249e+03, -4.0552e+03, -7.5734e+03, -2.8864e+03},
    {0, 0, 3.6812e+01, 3.0411e-12, 2.0944e+02},
    {4.4409e-15, 1.4557e-12, 2.4330e-02, 3.8480e-07, 3.0610e+00},
    {0, 0, 1.0007e-01, 4.8755e-12, 1.9732e+01},
    {2.2557e-07, 1.7285e-04, 6.9775e-01, 1.5048e-01, 1.3736e+00},
    {5.0362e-05, 1.0419e-04, 1.5306e+00, 8.3289e-01, 1.7448e+00},
    {9.9815e-01, 1.4950e+00, 6.8727e+00, 7.3658e+00, 1.5116e+00},
    {5.5518e-04, 1.0063e-03, 6.9381e-04, 1.4809e-03, 8.8895e-04},
};

typedef struct {
    double mean_error, deviation;
    long evaluations; /* in one run */
} Cell;

typedef struct {
    bool shifted;
    uint64_t first_seed;
    Cell cells[FUNCTION_COUNT][ALL];
} Table;

static double minimise(int algorithm, const SearchProblem *problem, uint64_t seed)
{
    int iterations = ALGORITHMS[algorithm].iterations;
    if (ALGORITHMS[algorithm].rival != NULL)
        return rival_minimise(ALGORITHMS[algorithm].rival, problem, POPULATION, iterations, seed);
    double best[DIMENSION_MAX];
    IaoaSettings settings = {POPULATION, iterations, seed, NULL, ALGORITHMS[algorithm].dive_target};
    return iaoa_minimise(problem, &settings, best).fitness.objective;
}

static void fill_cell(void *context, int index)
{
    Table *table = context;
    const TestFunction *function = &TEST_FUNCTIONS[index / ALL];
    Cell *cell = &table->cells[index / ALL][index % ALL];
    double errors[RUNS];
    for (int run = 0; run < RUNS; run++) {
        Landscape landscape;
        uint64_t seed = table->first_seed + run;
        SearchProblem problem = landscape_open(&landscape, function, table->shifted, seed);
        errors[run] = minimise(index % ALL, &problem, seed) - function->least;
        cell->evaluations = landscape.evaluations;
    }
    cell->mean_error = sum_of(errors, RUNS) / RUNS;
    for (int run = 0; run < RUNS; run++)
        cell->deviation = hypot(cell->deviation, (errors[run] - cell->mean_error) / sqrt(RUNS - 1));
}

static double paper_error(int function, int algorithm)
{
    return PAPER_MEANS[function][algorithm] - TEST_FUNCTIONS[function].least;
}

static void print_head(const char *title)
{
    printf("\n%s\n\n| Function |", title);
    for (int a = 0; a < ALL; a++)
        printf(" %s |", ALGORITHMS[a].name);
    printf("\n|---|");
    for (int a = 0; a < ALL; a++)
        printf("---|");
    printf("\n");
}

static void print_means(const Table *table, const char *title)
{
    print_head(title);
    for (int f = 0; f < FUNCTION_COUNT; f++) {
        printf("| %s |", TEST_FUNCTIONS[f].name);
        for (int a = 0; a < ALL; a++) {
            printf(" %.2g", table->cells[f][a].mean_error);
            if (!table->shifted && a < IN_PAPER)
                printf(" (%.2g)", paper_error(f, a));
            printf(" |");
        }
        printf("\n");
    }
    printf("| Evaluations a run |");
    for (int a = 0; a < ALL; a++)
        printf(" %ld |", table->cells[0][a].evaluations);
    printf("\n");
}

static void print_deviations(const Table *table, const char *title)
{
    print_head(title);
    for (int f = 0; f < FUNCTION_COUNT; f++) {
        printf("| %s |", TEST_FUNCTIONS[f].name);
        for (int a = 0; a < ALL; a++)
            printf(" %.2g |", table->cells[f][a].deviation);
        printf("\n");
    }
}

static int report_matches(const Table *table, int algorithm)
{
    int matches = 0;
    printf("\n%s misses ten times the paper's error on:", ALGORITHMS[algorithm].name);
    for (int f = 0; f < FUNCTION_COUNT; f++) {
        if (table->cells[f][algorithm].mean_error <= 10 * paper_error(f, IAOA))
            matches++;
        else
            printf(" F%d", f + 1);
    }
    printf("; it meets it on %d of %d.\n", matches, FUNCTION_COUNT);
    return matches;
}

int main(int argc, char **argv)
{
    uint64_t first_seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    Table in_place = {.shifted = false, .first_seed = first_seed};
    Table shifted = {.shifted = true, .first_seed = first_seed};
    Workers *workers = workers_new(0);
    workers_run(workers, FUNCTION_COUNT * ALL, fill_cell, &in_place);
    workers_run(workers, FUNCTION_COUNT * ALL, fill_cell, &shifted);
    workers_free(workers);

    print_means(&in_place, "Mean error above the known minimum (the paper's in brackets)");
    print_deviations(&in_place, "Standard deviation");
    print_means(&shifted, "Mean error on shifted copies");
    print_deviations(&shifted, "Standard deviation on shifted copies");
    report_matches(&in_place, IAOA_AS_PRINTED);
    return report_matches(&in_place, IAOA) >= FUNCTIONS_WANTED ? EXIT_SUCCESS : EXIT_FAILURE;
}
