/* Small arithmetic for inner loops, where libm's fmin and fmax would be calls. */
#ifndef TGCD_BASE_NUMBERS_H
#define TGCD_BASE_NUMBERS_H

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return smaller(larger(value, low), high);
}

static inline double sum_of(const double *values, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

#endif
