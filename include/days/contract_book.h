/* How far a month's contracts have come: the operator's last figure for `delivered_mwh`, plus
 * each day published since, as metered or else as scheduled. */
#ifndef TGCD_DAYS_CONTRACT_BOOK_H
#define TGCD_DAYS_CONTRACT_BOOK_H

#include "model/market.h"
#include "model/result.h"
#include "store/store.h"

typedef struct ContractBook ContractBook;

/* A new {contract: MWh} of what a day scheduled. */
json_t *contract_book_day_entry(const Market *market, const Result *result);

/* The month's published days, with submissions as of a sequence. */
const ContractBook *contract_book_open(Transaction *transaction, const char *month,
                                       int64_t through);

/* A contract's progress as the API shows it, which belongs to the transaction. */
json_t *contract_book_progress(const ContractBook *book, const json_t *contract);

#endif
