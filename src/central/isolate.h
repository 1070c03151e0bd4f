/* Runs a solver in a process of its own, where it can overrun or abort without harm. */
#ifndef TGCD_CENTRAL_ISOLATE_H
#define TGCD_CENTRAL_ISOLATE_H

#include <stddef.h>

typedef void IsolatedJob(const void *question, void *answer);

/* Calls job() in a child that is killed at the deadline, and copies back what it wrote to `answer`.
 * If no child can be made, the job runs here. */
void run_isolated(IsolatedJob *job, const void *question, void *answer, size_t answer_size,
                  double deadline_s);

#endif
