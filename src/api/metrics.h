/* The daemon's figures, in Prometheus's text format. */
#ifndef TGCD_API_METRICS_H
#define TGCD_API_METRICS_H

#include "request.h"

Handler get_metrics;

#endif
