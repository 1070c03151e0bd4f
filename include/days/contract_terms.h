/* Which version of a contract holds for a month. An id that is sent again for another month stays
 * with the first too, if a day of that month has scheduled it by then; otherwise the contract has
 * moved, as when its month was mistyped. JSON belongs to the transaction. */
#ifndef TGCD_DAYS_CONTRACT_TERMS_H
#define TGCD_DAYS_CONTRACT_TERMS_H

#include "store/submissions.h"

typedef struct {
    json_t *document;        /* NULL if the month has no contract of this id */
    double stated_mwh;       /* the operator's last figure for `delivered_mwh` */
    int64_t stated_sequence; /* it covers the days published before this; 0 if there is none */
} ContractTerms;

/* One contract of a month such as 2030-07, as of a sequence. */
ContractTerms contract_terms(Transaction *transaction, const char *id, const char *month,
                             int64_t through);

/* The list of all that month's contracts, in order of id. */
json_t *contracts_of_month(Transaction *transaction, const char *month, int64_t through);

/* A contract's line as it last stood, even if it has been deleted; NULL for no contract. */
const json_t *contract_line(Transaction *transaction, const json_t *contract);

/* Appends a {code, message} if a stored version took its id from another month. */
void contract_warn_of_id(Transaction *transaction, const Submission *version, json_t *warnings);

#endif
