#include "optimiser/functions.h"

#include <math.h>

#include "base/numbers.h"

static double square(double x)
{
    return x * x;
}

static double sphere(const double *x, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += square(x[i]);
    return sum;
}

static double sum_and_product(const double *x, int n)
{
    double sum = 0;
    double product = 1;
    for (int i = 0; i < n; i++) {
        sum += fabs(x[i]);
        product *= fabs(x[i]);
    }
    return sum + product;
}

static double running_sums(const double *x, int n)
{
    double sum = 0;
    double running = 0;
    for (int i = 0; i < n; i++) {
        running += x[i];
        sum += square(running);
    }
    return sum;
}

static double largest(const double *x, int n)
{
    double most = 0;
    for (int i = 0; i < n; i++)
        most = larger(most, fabs(x[i]));
    return most;
}

static double rosenbrock(const double *x, int n)
{
    double sum = 0;
    for (int i = 0; i + 1 < n; i++)
        sum += 100 * square(x[i + 1] - square(x[i])) + square(x[i] - 1);
    return sum;
}

/* Without the textbook's rounding down: Table 3's values for it are not multiples of 1/20. */
static double step(const double *x, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += square(x[i] + 0.5);
    return sum;
}

static double quartic(const double *x, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += (i + 1) * square(square(x[i]));
    return sum;
}

static double schwefel(const double *x, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum -= x[i] * sin(sqrt(fabs(x[i])));
    return sum;
}

static double cosine_sum(const double *x, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += cos(2 * M_PI * x[i]);
    return sum;
}

static double rastrigin(const double *x, int n)
{
    return sphere(x, n) - 10 * cosine_sum(x, n) + 10 * n;
}

static double ackley(const double *x, int n)
{
    return -20 * exp(-0.2 * sqrt(sphere(x, n) / n)) - exp(cosine_sum(x, n) / n) + 20 + M_E;
}

static double griewank(const double *x, int n)
{
    double product = 1;
    for (int i = 0; i < n; i++)
        product *= cos(x[i] / sqrt(i + 1));
    return sphere(x, n) / 4000 - product + 1;
}

static double wall_penalty(const double *x, int n, double wall)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += 100 * square(square(larger(fabs(x[i]) - wall, 0)));
    return sum;
}

static double penalised_1(const double *x, int n)
{
    double sum = 10 * square(sin(M_PI * (x[0] + 1) / 4)) + square((x[n - 1] + 1) / 4);
    for (int i = 0; i + 1 < n; i++)
        sum += square((x[i] + 1) / 4) * (1 + 10 * square(sin(M_PI * (x[i + 1] + 1) / 4)));
    return M_PI / n * sum + wall_penalty(x, n, 10);
}

static double penalised_2(const double *x, int n)
{
    double sum = square(sin(3 * M_PI * x[0])) +
                 square(x[n - 1] - 1) * (1 + square(sin(2 * M_PI * x[n - 1])));
    for (int i = 0; i + 1 < n; i++)
        sum += square(x[i] - 1) * (1 + square(sin(3 * M_PI * x[i + 1])));
    return 0.1 * sum + wall_penalty(x, n, 5);
}

static double foxholes(const double *x, int n)
{
    (void)n;
    double sum = 1.0 / 500;
    for (int row = 0; row < 5; row++) {
        for (int column = 0; column < 5; column++)
            sum += 1 / (5 * row + column + 1 + pow(x[0] - 16 * (column - 2), 6) +
                        pow(x[1] - 16 * (row - 2), 6));
    }
    return 1 / sum;
}

static double kowalik(const double *x, int n)
{
    static const double RATES[] = {0.1957, 0.1947, 0.1735, 0.16,   0.0844, 0.0627,
                                   0.0456, 0.0342, 0.0323, 0.0235, 0.0246};
    static const double DILUTIONS[] = {0.25, 0.5, 1, 2, 4, 6, 8, 10, 12, 14, 16};
    (void)n;
    double sum = 0;
    for (int i = 0; i < COUNT_OF(RATES); i++) {
        double b = 1 / DILUTIONS[i];
        sum += square(RATES[i] - x[0] * (b * b + b * x[1]) / (b * b + b * x[2] + x[3]));
    }
    return sum;
}

const TestFunction TEST_FUNCTIONS[FUNCTION_COUNT] = {
    {"F1 sphere", sphere, 30, 100, 0, 0},
    {"F2 Schwefel 2.22", sum_and_product, 30, 10, 0, 0},
    {"F3 Schwefel 1.2", running_sums, 30, 100, 0, 0},
    {"F4 Schwefel 2.21", largest, 30, 100, 0, 0},
    {"F5 Rosenbrock", rosenbrock, 30, 30, 0, 0},
    {"F6 step", step, 30, 100, 0, 0},
    {"F7 noisy quartic", quartic, 30, 1.28, 0, 1},
    {"F8 Schwefel 2.26", schwefel, 30, 500, -12569.486618173, 0},
    {"F9 Rastrigin", rastrigin, 30, 5.12, 0, 0},
    {"F10 Ackley", ackley, 30, 32, 0, 0},
    {"F11 Griewank", griewank, 30, 600, 0, 0},
    {"F12 penalised 1", penalised_1, 30, 50, 0, 0},
    {"F13 penalised 2", penalised_2, 30, 50, 0, 0},
    {"F14 foxholes", foxholes, 2, 65.536, 0.998003837794449, 0},
    {"F15 Kowalik", kowalik, 4, 5, 0.000307485987805, 0},
};

static Fitness evaluate(void *context, const double *point)
{
    Landscape *landscape = context;
    const TestFunction *function = landscape->function;
    double x[DIMENSION_MAX];
    for (int d = 0; d < function->dimension; d++)
        x[d] = point[d] - landscape->shift[d];
    landscape->evaluations++;
    return (Fitness){.objective = function->value(x, function->dimension) +
                                  function->noise * rng_unit(&landscape->rng)};
}

SearchProblem landscape_open(Landscape *landscape, const TestFunction *function, bool shifted,
                             uint64_t seed)
{
    *landscape = (Landscape){.function = function, .rng = {~seed}};
    for (int d = 0; d < function->dimension; d++) {
        double shift = shifted ? rng_between(&landscape->rng, -0.4, 0.4) * function->bound : 0;
        landscape->shift[d] = shift;
        landscape->low[d] = shift - function->bound;
        landscape->high[d] = shift + function->bound;
    }
    return (SearchProblem){function->dimension, landscape->low, landscape->high, evaluate,
                           landscape};
}
