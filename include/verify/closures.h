/* Where the rules on last resorts can keep a line's flow from rising. */
#ifndef TGCD_VERIFY_CLOSURES_H
#define TGCD_VERIFY_CLOSURES_H

#include "model/accounts.h"

/* Fills a series with those of a line's `closed` marks that a rule can call for: its sender sheds
 * load, its receiver spills, it leads to an area that sheds load, or it lies on a loop of lines. */
void closures_with_cause(const Market *market, const Result *result, const AreaAccount *accounts,
                         int line, bool *closed);

#endif
