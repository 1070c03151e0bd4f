#include "base/numbers.h"
#include "draft.h"

enum { NEIGHBOURHOOD = 6, DAYS_IN_MONTH = 30, DAYS_GONE = 20 };

typedef struct {
    Draft *draft;
    json_t *lines, *contracts;
} Network;

static void draw_contracts(const Network *network, const json_t *line, double max_mw, int count)
{
    Draft *draft = network->draft;
    double largest_share = draft->has[SHAPE_CONGESTION] ? 0.5 : 0.12;
    for (int c = 0; c < count; c++) {
        json_t *contract = new_item("K", (int)json_array_size(network->contracts));
        double daily_mwh = HOURS * max_mw * draw(draft, 0.02, largest_share);
        json_object_set(contract, "line", json_object_get(line, "id"));
        json_object_set_new(contract, "month", json_string("2026-06"));
        set_number(contract, "energy_mwh", DAYS_IN_MONTH * daily_mwh);
        double lag_days = draft->varied ? draw(draft, -1, 1) : draw(draft, -0.4, 0.4);
        set_number(contract, "delivered_mwh", (DAYS_GONE - lag_days) * daily_mwh);
        if (!rarely(draft, 0.3)) {
            set_number(contract, "daily_min_mwh", 0.6 * daily_mwh);
            set_number(contract, "daily_max_mwh", 1.25 * daily_mwh);
        }
        json_object_set_new(contract, "certificates", json_boolean(chance(draft, 0.4)));
        if (chance(draft, 0.5))
            set_number(contract, "price", draw(draft, 280, 420));
        json_array_append_new(network->contracts, contract);
    }
}

static void draw_movement_limits(Draft *draft, double max_mw, json_t *line)
{
    bool held = chance(draft, draft->has[SHAPE_HOLDS] ? 0.9 : 0.3);
    if (held)
        set_number(line, "hold_hours", draft->varied ? 1 + rng_below(&draft->rng, 6) : 2);
    if (held ? !rarely(draft, 0.3) : rarely(draft, 0.3))
        set_number(line, "ramp_mw_per_hour",
                   max_mw * (draft->varied ? draw(draft, 0.1, 0.8) : 0.2));
}

/* Adds what forces a flow; false if it added nothing. A minimum fits under any derating. */
static bool draw_obligations(const Network *network, double max_mw, json_t *line)
{
    Draft *draft = network->draft;
    bool has_minimum = rarely(draft, 0.12);
    bool has_initial = rarely(draft, 0.4);
    int contract_count = chance(draft, 0.55) ? 1 + rng_below(&draft->rng, 4) : 0;
    if (has_minimum)
        set_number(line, "min_mw", 0.1 * max_mw);
    if (has_initial)
        set_number(line, "initial_mw", max_mw * draw(draft, 0, 1));
    draw_contracts(network, line, max_mw, contract_count);
    return has_minimum || has_initial || contract_count > 0;
}

static void draw_capacity(Draft *draft, double max_mw, json_t *line)
{
    bool troubled = draft->has[SHAPE_OUTAGES] || draft->has[SHAPE_CONGESTION];
    if (!rarely(draft, troubled ? 0.5 : 0.1)) {
        set_number(line, "max_mw", max_mw);
        return;
    }
    bool closes = json_object_get(line, "min_mw") == NULL && chance(draft, 0.4);
    double left_mw = closes ? 0 : max_mw * draw(draft, 0.2, 0.7);
    json_object_set_new(line, "max_mw", series_with_spell(draft, max_mw, left_mw));
}

static void draw_line(const Network *network, int from, int to)
{
    Draft *draft = network->draft;
    Province *sender = &draft->provinces[from];
    double share = draft->has[SHAPE_CONGESTION] ? draw(draft, 0.02, 0.1)
                                                : draw(draft, 0.08, draft->varied ? 0.7 : 0.25);
    double max_mw = share * smaller(sender->size_mw, draft->provinces[to].size_mw);
    json_t *line = new_item("L", (int)json_array_size(network->lines));
    json_object_set_new(line, "from", json_sprintf("P%d", from + 1));
    json_object_set_new(line, "to", json_sprintf("P%d", to + 1));
    bool free_passage = draft->has[SHAPE_NEAR_TIES] && chance(draft, 0.7);
    set_number(line, "loss", free_passage ? 0 : draw(draft, 0.01, 0.07));
    set_number(line, "tariff", free_passage ? 0 : draw(draft, 15, 70));
    if (rarely(draft, 0.12))
        json_object_set_new(line, "green_only", json_true());
    draw_movement_limits(draft, max_mw, line);
    if (!sender->empty && draw_obligations(network, max_mw, line))
        sender->obliged_mw += max_mw + 1;
    draw_capacity(draft, max_mw, line);
    json_array_append_new(network->lines, line);
}

/* In a transit market all lines run one way along the row of provinces. */
static void link_provinces(const Network *network, int earlier, int later)
{
    const Draft *draft = network->draft;
    bool forward = draft->has[SHAPE_TRANSIT] ||
                   draft->provinces[earlier].fuel_price <= draft->provinces[later].fuel_price;
    draw_line(network, forward ? earlier : later, forward ? later : earlier);
}

void draw_network(Draft *draft, json_t *document)
{
    Network network = {draft, json_array(), json_array()};
    bool transit = draft->has[SHAPE_TRANSIT];
    for (int p = 1; p < draft->province_count; p++) {
        int reach = p < NEIGHBOURHOOD ? p : NEIGHBOURHOOD;
        int first = transit ? 0 : rng_below(&draft->rng, reach);
        int second = rng_below(&draft->rng, reach);
        link_provinces(&network, p - 1 - first, p);
        if (!transit && (second != first || rarely(draft, 0.2)))
            link_provinces(&network, p - 1 - second, p);
    }
    if (transit && draft->province_count > 2 && chance(draft, 0.4))
        draw_line(&network, draft->province_count - 1, 0);
    json_object_set_new(document, "lines", network.lines);
    json_object_set_new(document, "contracts", network.contracts);
}
