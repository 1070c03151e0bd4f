#include "iaoa/filter.h"

static void drop_dominated(Filter *filter, Fitness fitness)
{
    int kept = 0;
    for (int i = 0; i < filter->count; i++) {
        if (!fitness_dominates(fitness, filter->entries[i]))
            filter->entries[kept++] = filter->entries[i];
    }
    filter->count = kept;
}

static bool replace_most_violating(Filter *filter, Fitness fitness)
{
    Fitness *worst = &filter->entries[0];
    for (int i = 1; i < filter->count; i++) {
        if (filter->entries[i].violation > worst->violation)
            worst = &filter->entries[i];
    }
    if (fitness.violation > worst->violation)
        return false;
    *worst = fitness;
    return true;
}

bool filter_admit(Filter *filter, Fitness fitness)
{
    for (int i = 0; i < filter->count; i++) {
        if (fitness_dominates(filter->entries[i], fitness))
            return false;
    }
    drop_dominated(filter, fitness);
    if (filter->count == FILTER_ENTRIES_MAX)
        return replace_most_violating(filter, fitness);
    filter->entries[filter->count++] = fitness;
    return true;
}
