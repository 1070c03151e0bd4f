/* A result as people read it on a terminal. */
#ifndef TGCD_FORMAT_RESULT_SUMMARY_H
#define TGCD_FORMAT_RESULT_SUMMARY_H

#include <stdio.h>

#include "base/arena.h"
#include "model/market.h"
#include "model/result.h"

/* Prints the totals, a table of areas and one of lines, a small market's prices, and warnings. */
void result_print_summary(Arena *arena, const Market *market, const Result *result, FILE *out);

#endif
