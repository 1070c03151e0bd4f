/* The thread that closes gates by the clock, and clears and publishes one frozen day at a time. */
#ifndef TGCD_DAEMON_SCHEDULER_H
#define TGCD_DAEMON_SCHEDULER_H

#include "service/service.h"

/* Starts the thread. It ends once the service is stopping; a clearing that is cut short starts
 * again with the next daemon. */
pthread_t scheduler_start(Service *service);

#endif
