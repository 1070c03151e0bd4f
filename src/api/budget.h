/* What each caller may ask: a rate of requests, a number at once, and memory for bodies and
 * replies. */
#ifndef TGCD_API_BUDGET_H
#define TGCD_API_BUDGET_H

#include <sys/socket.h>

#include "job.h"
#include "service/settings.h"

enum { TOKEN_ACCOUNTS = 1024, ADDRESS_ACCOUNTS = 4096 };

typedef struct {
    double debt, debt_at_s; /* requests not yet paid off at the allowed rate */
    int requests_open;
    size_t body_bytes, reply_bytes;
    Turns turns; /* the workers' own */
} Account;

/* All zero to start. Its size is fixed: callers whose keys collide share an account. */
typedef struct {
    Account tokens[TOKEN_ACCOUNTS], addresses[ADDRESS_ACCOUNTS];
    size_t body_bytes;
    Account anonymous; /* all addresses together */
} Budget;

/* The account of a token, or for 0 that of an address. An IPv6 network counts as one. */
Account *budget_account(Budget *budget, int token_id, const struct sockaddr *address);

/* Counts a request; false if it is over the rate. */
bool budget_take_request(Account *account, const Limits *limits, double now_s);

/* Lets an anonymous request hold one of `connections` while it is worked on or waits; false if it
 * would take the room of tokens, or of other addresses. */
bool budget_take_public_place(Budget *budget, Account *account, int connections, bool to_wait);

/* Gives that place back. */
void budget_return_public_place(Budget *budget, Account *account);

/* Lets a body that holds `held` bytes grow to `wanted`; false if there is no room. */
bool budget_take_bytes(Budget *budget, Account *account, const Limits *limits, size_t held,
                       size_t wanted);

/* Gives back a body's bytes. */
void budget_return_bytes(Budget *budget, Account *account, size_t held);

/* Holds a reply until its client has taken it, and then takes its bytes off the account that is
 * returned; NULL if the caller has too much untaken. */
Account *budget_hold_reply(Budget *budget, int token_id, const Limits *limits, size_t size);

#endif
