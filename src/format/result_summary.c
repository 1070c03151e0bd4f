#include "format/result_summary.h"

#include "base/numbers.h"
#include "base/text.h"
#include "format/text_table.h"
#include "model/id_order.h"
#include "model/pricing.h"

/* More areas' prices, period by period, would not fit across a terminal. */
enum { PRICED_AREAS_MAX = 6 };

typedef struct {
    Arena *arena;
    const Market *market;
    const Result *result;
    FILE *out;
    const int *areas; /* indexes in id order */
    bool *sends;      /* for each area: it has an outgoing line, and so a certificate price */
} Summary;

static double energy_mwh(const Market *market, const double *mw)
{
    return sum_of(mw, market->period_count) * market->period_hours;
}

static TextTable *new_table(const Summary *summary, const char *const *headings, int column_count,
                            int row_count)
{
    TextTable *table = text_table_new(summary->arena, row_count + 1, column_count);
    for (int c = 0; c < column_count; c++)
        text_table_text(table, headings[c]);
    return table;
}

static double lost_opportunity(const Summary *summary)
{
    double lost = 0;
    for (int a = 0; a < summary->market->area_count; a++)
        lost += summary->result->areas[a].lost_opportunity;
    return lost;
}

static void print_totals(const Summary *summary)
{
    const Result *result = summary->result;
    Arena *arena = summary->arena;
    (void)fprintf(summary->out, "%s, %d periods: cleared by the %s method, and verified\n",
                  date_format(summary->market->date).text, summary->market->period_count,
                  method_name(result->method));
    if (result->fallback_reason != NULL)
        (void)fprintf(summary->out, "That was the fallback: %s\n",
                      text_harmless(arena, result->fallback_reason));
    (void)fprintf(summary->out, "Cost %s; no schedule costs less than %s (gap %.4f%%)\n",
                  text_grouped(arena, result->cost, 2), text_grouped(arena, result->lower_bound, 2),
                  100 * result_gap(result));
    if (result->has_hull_prices)
        (void)fprintf(summary->out, "Pricing is %s; at the hull prices the areas forgo %s\n",
                      pricing_name(result->pricing),
                      text_grouped(arena, lost_opportunity(summary), 2));
    if (result->game.rounds > 0)
        (void)fprintf(summary->out,
                      "The game %s after %d rounds, with an imbalance of %s MWh on %s traded\n",
                      result->game.converged ? "converged" : "stopped", result->game.rounds,
                      text_grouped(arena, result->game.imbalance_mwh, 1),
                      text_grouped(arena, result->game.traded_mwh, 0));
}

static void add_certificate_price(TextTable *table, bool sends, double price)
{
    if (sends)
        text_table_number(table, price, 2);
    else
        text_table_text(table, "-");
}

static void print_areas(const Summary *summary)
{
    static const char *const headings[] = {"Area",       "Energy price", "Certificate", "Load",
                                           "Renewables", "Curtailed",    "Profit"};
    const Market *market = summary->market;
    int count = market->period_count;
    TextTable *table = new_table(summary, headings, COUNT_OF(headings), market->area_count);
    for (const int *a = summary->areas; a < summary->areas + market->area_count; a++) {
        const Area *area = &market->areas[*a];
        const AreaResult *plan = &summary->result->areas[*a];
        text_table_text(table, area->id);
        text_table_number(table, sum_of(plan->energy_price, count) / count, 2);
        add_certificate_price(table, summary->sends[*a],
                              sum_of(plan->certificate_price, count) / count);
        text_table_number(table, energy_mwh(market, area->load_mw), 0);
        text_table_number(table, energy_mwh(market, plan->renewable_mw), 0);
        text_table_number(
            table, energy_mwh(market, area->renewables_mw) - energy_mwh(market, plan->renewable_mw),
            0);
        text_table_number(table, plan->profit, 0);
    }
    (void)fputs("\nAreas (mean prices per MWh; energy in MWh)\n", summary->out);
    text_table_print(table, summary->out);
}

static void print_lines(const Summary *summary)
{
    static const char *const headings[] = {"Line",  "From",  "To",       "Contract",
                                           "Green", "Other", "Of limit", "Buyer's split"};
    const Market *market = summary->market;
    const int *order = ID_ORDER(summary->arena, market->lines, market->line_count);
    TextTable *table = new_table(summary, headings, COUNT_OF(headings), market->line_count);
    for (const int *l = order; l < order + market->line_count; l++) {
        const Line *line = &market->lines[*l];
        const LineResult *flows = &summary->result->lines[*l];
        double used =
            energy_mwh(market, flows->flow_mw) / larger(energy_mwh(market, line->max_mw), 1e-3);
        text_table_text(table, line->id);
        text_table_text(table, market->areas[line->from].id);
        text_table_text(table, market->areas[line->to].id);
        text_table_number(table, energy_mwh(market, flows->contract_mw), 0);
        text_table_number(table, energy_mwh(market, flows->green_mw), 0);
        text_table_number(table, energy_mwh(market, flows->other_mw), 0);
        text_table_text(table, arena_printf(summary->arena, "%.0f%%", 100 * used));
        text_table_text(table, arena_printf(summary->arena, "%.0f%%", 100 * flows->buyer_split));
    }
    (void)fputs("\nLines (MWh sent)\n", summary->out);
    text_table_print(table, summary->out);
}

static void print_corridors(const Summary *summary)
{
    static const char *const headings[] = {"Corridor", "Flow", "Limit", "Price"};
    const Market *market = summary->market;
    int count = market->period_count;
    const int *order = ID_ORDER(summary->arena, market->corridors, market->corridor_count);
    TextTable *table = new_table(summary, headings, COUNT_OF(headings), market->corridor_count);
    for (const int *c = order; c < order + market->corridor_count; c++) {
        const CorridorResult *use = &summary->result->corridors[*c];
        text_table_text(table, market->corridors[*c].id);
        text_table_number(table, energy_mwh(market, use->flow_mw), 0);
        text_table_number(table, energy_mwh(market, market->corridors[*c].max_mw), 0);
        text_table_number(table,
                          sum_of(corridor_price(use, summary->result->pricing), count) / count, 2);
    }
    (void)fputs("\nCorridors (MWh; mean price per MWh)\n", summary->out);
    text_table_print(table, summary->out);
}

static void print_prices(const Summary *summary)
{
    const Market *market = summary->market;
    const char *headings[1 + 2 * PRICED_AREAS_MAX] = {"Until"};
    const double *series[1 + 2 * PRICED_AREAS_MAX] = {NULL};
    int count = 1;
    for (const int *a = summary->areas; a < summary->areas + market->area_count; a++) {
        headings[count] = market->areas[*a].id;
        series[count++] = summary->result->areas[*a].energy_price;
    }
    for (const int *a = summary->areas; a < summary->areas + market->area_count; a++) {
        if (!summary->sends[*a])
            continue;
        headings[count] = arena_printf(summary->arena, "TGC %s", market->areas[*a].id);
        series[count++] = summary->result->areas[*a].certificate_price;
    }
    TextTable *table = new_table(summary, headings, count, market->period_count);
    for (int t = 0; t < market->period_count; t++) {
        int minute = (t + 1) * 24 * 60 / market->period_count;
        text_table_text(table, arena_printf(summary->arena, "%02d:%02d", minute / 60, minute % 60));
        for (int c = 1; c < count; c++)
            text_table_number(table, series[c][t], 2);
    }
    (void)fputs("\nPrices per MWh of energy, and of green certificates (TGC)\n", summary->out);
    text_table_print(table, summary->out);
}

void result_print_summary(Arena *arena, const Market *market, const Result *result, FILE *out)
{
    Summary summary = {arena,
                       market,
                       result,
                       out,
                       ID_ORDER(arena, market->areas, market->area_count),
                       ARENA_ARRAY(arena, bool, market->area_count)};
    for (int l = 0; l < market->line_count; l++)
        summary.sends[market->lines[l].from] = true;
    print_totals(&summary);
    print_areas(&summary);
    if (market->line_count > 0)
        print_lines(&summary);
    if (market->corridor_count > 0)
        print_corridors(&summary);
    if (market->area_count <= PRICED_AREAS_MAX)
        print_prices(&summary);
    (void)fputs(result->warnings != NULL ? "\n" : "", out);
    for (const Warning *warning = result->warnings; warning != NULL; warning = warning->next)
        (void)fprintf(out, "Warning: %s\n", text_harmless(arena, warning->message));
}
