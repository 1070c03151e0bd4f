/* Lost load can pay for any other shortage, but not for power that must be sent or stored and is
 * not there. */
#include <string.h>

#include "base/numbers.h"
#include "case_reader.h"
#include "model/unit_room.h"

/* The most that an area could make and import. */
static void find_most_to_send(const Market *market, int area_index, double *mw)
{
    const Area *area = &market->areas[area_index];
    memcpy(mw, area->renewables_mw, market->period_count * sizeof *mw);
    for (int u = 0; u < area->unit_count; u++)
        unit_add_highest_output(market, &area->units[u], mw);
    for (int s = 0; s < area->sell_count; s++)
        for (int t = 0; t < market->period_count; t++)
            mw[t] += area->sell[s].mw[t];
    for (const Line *line = market->lines; line < market->lines + market->line_count; line++)
        for (int t = 0; t < market->period_count && line->to == area_index; t++)
            mw[t] += (1 - line->loss) * line->max_mw[t];
}

static void check_forced_exports(CaseReader *reader, const Node *root, int area_index)
{
    const Market *market = reader->market;
    const Area *area = &market->areas[area_index];
    double forced_mw[PERIODS_MAX] = {0};
    int last_line[PERIODS_MAX] = {0};
    for (int l = 0; l < market->line_count; l++) {
        for (int t = 0; t < market->period_count && market->lines[l].from == area_index; t++) {
            forced_mw[t] += market->lines[l].min_mw[t];
            last_line[t] = market->lines[l].min_mw[t] > 0 ? l : last_line[t];
        }
    }
    if (sum_of(forced_mw, market->period_count) == 0)
        return;
    double most_mw[PERIODS_MAX];
    find_most_to_send(market, area_index, most_mw);
    double discharge_mw = 0;
    for (int s = 0; s < area->storage_count; s++)
        discharge_mw += area->storage[s].discharge_mw;
    for (int t = 0; t < market->period_count; t++) {
        if (forced_mw[t] > most_mw[t] + discharge_mw + 1e-6) {
            Node lines = node_member(root, "lines");
            Node line = node_item(&lines, last_line[t]);
            field_problem(&reader->fields, &line, "min_mw",
                          "area \"%s\" must send %.12g MW in period %d, more than it can make and "
                          "import",
                          area->id, forced_mw[t], t + 1);
            return;
        }
    }
}

/* The most that a store could gain in the day, were the whole area to work for it. */
static double most_gain_mwh(const Market *market, int area_index, const Storage *store)
{
    const Area *area = &market->areas[area_index];
    double most_mw[PERIODS_MAX];
    find_most_to_send(market, area_index, most_mw);
    double charge_mwh = 0;
    for (int t = 0; t < market->period_count; t++)
        charge_mwh += smaller(most_mw[t], store->charge_mw) * market->period_hours;
    for (const Storage *other = area->storage; other < area->storage + area->storage_count; other++)
        charge_mwh += larger(other->initial_mwh - other->final_mwh, 0);
    return store->efficiency * charge_mwh;
}

static void check_final_levels(CaseReader *reader, const Node *root, int area_index)
{
    const Area *area = &reader->market->areas[area_index];
    Node areas = node_member(root, "areas");
    Node item = node_item(&areas, area_index);
    Node bid = node_member(&item, "bid");
    Node stores = node_member(&bid, "storage");
    for (int s = 0; s < area->storage_count; s++) {
        const Storage *store = &area->storage[s];
        if (store->final_mwh <= store->initial_mwh)
            continue;
        double reach_mwh = store->initial_mwh + most_gain_mwh(reader->market, area_index, store);
        Node node = node_item(&stores, s);
        if (store->final_mwh > reach_mwh + 1e-6)
            field_problem(&reader->fields, &node, "final_mwh",
                          "is %.12g, but all that the area can make and import reaches only %.12g",
                          store->final_mwh, reach_mwh);
    }
}

void case_check_supply(CaseReader *reader, const Node *root)
{
    for (int a = 0; a < reader->market->area_count; a++) {
        check_forced_exports(reader, root, a);
        check_final_levels(reader, root, a);
    }
}
