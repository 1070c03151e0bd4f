/* Requests that wait for something to happen. They hold no worker meanwhile, and go back to one
 * when the database or a study has changed. Only the network's thread uses these. */
#ifndef TGCD_API_WAITS_H
#define TGCD_API_WAITS_H

#include "pool.h"

/* Hands over each waiting job that has cause to look again, or to give up: its time is over, its
 * client has gone, or the daemon is stopping. */
void waits_review(Jobs *waiting, Service *service, Pool *pool);

#endif
