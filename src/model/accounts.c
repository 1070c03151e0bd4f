#include "model/accounts.h"

#include "base/numbers.h"

static void list_lines(Arena *arena, const Market *market, AreaAccount *accounts)
{
    for (int l = 0; l < market->line_count; l++) {
        accounts[market->lines[l].to].inbound_count++;
        accounts[market->lines[l].from].outbound_count++;
    }
    for (int a = 0; a < market->area_count; a++) {
        AreaAccount *account = &accounts[a];
        account->inbound = ARENA_ARRAY(arena, int, account->inbound_count);
        account->outbound = ARENA_ARRAY(arena, int, account->outbound_count);
        account->inbound_count = account->outbound_count = 0;
    }
    for (int l = 0; l < market->line_count; l++) {
        AreaAccount *to = &accounts[market->lines[l].to];
        AreaAccount *from = &accounts[market->lines[l].from];
        to->inbound[to->inbound_count++] = l;
        from->outbound[from->outbound_count++] = l;
    }
}

static void open_account(Arena *arena, int period_count, const Area *area, AreaAccount *account)
{
    account->green_mw = arena_copy(arena, area->renewables_mw, period_count, sizeof(double));
    account->reserved_mw = ARENA_ARRAY(arena, double, period_count);
    account->certificates_mw = ARENA_ARRAY(arena, double, period_count);
    for (int t = 0; t < period_count; t++) {
        account->certificates_mw[t] = -area->quota.share * area->load_mw[t];
        for (int s = 0; s < area->sell_count; s++)
            account->green_mw[t] += area->sell[s].green ? area->sell[s].mw[t] : 0;
    }
}

static void book_certificates(const Market *market, const Line *line, const double *mw,
                              AreaAccount *accounts)
{
    AreaAccount *from = &accounts[line->from];
    for (int t = 0; t < market->period_count; t++) {
        from->reserved_mw[t] = smaller(from->reserved_mw[t] + mw[t], from->green_mw[t]);
        from->certificates_mw[t] -= mw[t];
        accounts[line->to].certificates_mw[t] += (1 - line->loss) * mw[t];
    }
}

AreaAccount *area_accounts(Arena *arena, const Market *market, const Result *result)
{
    AreaAccount *accounts = ARENA_ARRAY(arena, AreaAccount, market->area_count);
    list_lines(arena, market, accounts);
    for (int a = 0; a < market->area_count; a++)
        open_account(arena, market->period_count, &market->areas[a], &accounts[a]);
    for (int c = 0; c < market->contract_count; c++) {
        const Contract *contract = &market->contracts[c];
        if (contract->certificates)
            book_certificates(market, &market->lines[contract->line], result->contracts[c].mw,
                              accounts);
    }
    return accounts;
}
