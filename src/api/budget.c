#include "budget.h"

#include <netinet/in.h>
#include <string.h>

#include "base/numbers.h"
#include "base/rng.h"

/* A province's bid gets in however many large bodies are under way: any small body does, and as
 * much as a share of the largest from each caller. */
enum { LARGE_BODIES_AT_ONCE = 4, SMALL_BODY_BYTES = 128 << 10, OWN_SHARES_IN_LARGEST = 16 };

/* Of the connections, for all anonymous callers and for one address; and of those, for waits. */
static const double PUBLIC_SHARE = 0.75, ADDRESS_SHARE = 0.625, WAITING_SHARE = 0.875;

static uint64_t network_of(const struct sockaddr *address)
{
    uint64_t network = 0;
    if (address != NULL && address->sa_family == AF_INET) {
        network = ((const struct sockaddr_in *)address)->sin_addr.s_addr;
    } else if (address != NULL && address->sa_family == AF_INET6) {
        const struct in6_addr *six = &((const struct sockaddr_in6 *)address)->sin6_addr;
        memcpy(&network, six->s6_addr + (IN6_IS_ADDR_V4MAPPED(six) ? 8 : 0), sizeof network);
    }
    return network;
}

Account *budget_account(Budget *budget, int token_id, const struct sockaddr *address)
{
    if (token_id != 0)
        return &budget->tokens[token_id % TOKEN_ACCOUNTS];
    Rng mixer = {network_of(address)};
    return &budget->addresses[rng_next(&mixer) % ADDRESS_ACCOUNTS];
}

bool budget_take_request(Account *account, const Limits *limits, double now_s)
{
    double paid = (now_s - account->debt_at_s) * limits->requests_per_second;
    account->debt = clamp(account->debt - paid, 0, limits->request_burst);
    account->debt_at_s = now_s;
    if (account->debt + 1 > limits->request_burst)
        return false;
    account->debt++;
    return true;
}

bool budget_take_public_place(Budget *budget, Account *account, int connections, bool to_wait)
{
    double places = connections * (to_wait ? WAITING_SHARE : 1);
    if (budget->anonymous.requests_open + 1 > places * PUBLIC_SHARE ||
        account->requests_open + 1 > places * ADDRESS_SHARE)
        return false;
    budget->anonymous.requests_open++;
    account->requests_open++;
    return true;
}

void budget_return_public_place(Budget *budget, Account *account)
{
    budget->anonymous.requests_open--;
    account->requests_open--;
}

bool budget_take_bytes(Budget *budget, Account *account, const Limits *limits, size_t held,
                       size_t wanted)
{
    size_t largest = (size_t)limits->body_mib << 20;
    size_t more = wanted - held;
    bool assured =
        wanted <= SMALL_BODY_BYTES || account->body_bytes + more <= largest / OWN_SHARES_IN_LARGEST;
    if (account->body_bytes + more > largest ||
        (!assured && budget->body_bytes + more > LARGE_BODIES_AT_ONCE * largest))
        return false;
    account->body_bytes += more;
    budget->body_bytes += more;
    return true;
}

void budget_return_bytes(Budget *budget, Account *account, size_t held)
{
    account->body_bytes -= held;
    budget->body_bytes -= held;
}

Account *budget_hold_reply(Budget *budget, int token_id, const Limits *limits, size_t size)
{
    Account *account = token_id != 0 ? budget_account(budget, token_id, NULL) : &budget->anonymous;
    if (size > SMALL_BODY_BYTES && account->reply_bytes > (size_t)limits->body_mib << 20)
        return NULL;
    account->reply_bytes += size;
    return account;
}
