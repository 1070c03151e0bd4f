#include "format/result_json.h"

#include <stdlib.h>
#include <string.h>

#include "format/json_writer.h"
#include "model/id_order.h"
#include "model/pricing.h"
#include "result_fields.h"

typedef struct {
    TextBuffer *out;
    const Market *market;
    const Result *result;
    const int *areas, *lines; /* indexes in id order */
} Writer;

static void put_fields(const Writer *writer, const ResultField *field, const void *source)
{
    for (; field->name != NULL; field++) {
        const void *slot = (const char *)source + field->offset;
        if (field->presence == WITH_HULL_PRICES && !writer->result->has_hull_prices)
            continue;
        if (field->is_series)
            put_numbers(writer->out, field->name, *(double *const *)slot,
                        writer->market->period_count, field->decimals);
        else
            put_number(writer->out, field->name, *(const double *)slot, field->decimals);
    }
}

static void put_flags(TextBuffer *out, const char *key, const bool *on, int count)
{
    char digits[PERIODS_MAX][2];
    for (int t = 0; t < count; t++) {
        digits[t][0] = on[t] ? '1' : '0';
        digits[t][1] = t + 1 < count ? ',' : ']';
    }
    put_open(out, key, "[");
    text_buffer_add_bytes(out, (const char *)digits, count * sizeof *digits);
}

static void put_object(const Writer *writer, const char *key, const ResultField *fields,
                       const void *source)
{
    put_open(writer->out, key, "{");
    put_fields(writer, fields, source);
    text_buffer_add(writer->out, "}");
}

/* An object with flags that are left out where none is set. */
static void put_marked(const Writer *writer, const char *key, const ResultField *fields,
                       const void *source, const char *marks_key, const bool *marks)
{
    put_open(writer->out, key, "{");
    put_fields(writer, fields, source);
    if (memchr(marks, true, writer->market->period_count) != NULL)
        put_flags(writer->out, marks_key, marks, writer->market->period_count);
    text_buffer_add(writer->out, "}");
}

static void put_warnings(TextBuffer *out, const Warning *first)
{
    put_open(out, "warnings", "[");
    for (const Warning *warning = first; warning != NULL; warning = warning->next)
        put_text(out, NULL, warning->message);
    text_buffer_add(out, "]");
    put_open(out, "warning_details", "[");
    for (const Warning *warning = first; warning != NULL; warning = warning->next) {
        put_open(out, NULL, "{");
        put_text(out, "code", warning->code);
        if (warning->area_id != NULL)
            put_text(out, "area", warning->area_id);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "]");
}

static int compare_ends(const void *left, const void *right, void *context)
{
    const Market *market = context;
    const Line *a = &market->lines[*(const int *)left];
    const Line *b = &market->lines[*(const int *)right];
    if (a->to != b->to)
        return strcmp(market->areas[a->to].id, market->areas[b->to].id);
    if (a->from != b->from)
        return strcmp(market->areas[a->from].id, market->areas[b->from].id);
    return *(const int *)left - *(const int *)right;
}

/* Parallel lines from one seller count together. */
static void put_splits(const Writer *writer)
{
    const Market *market = writer->market;
    int count = market->line_count;
    int *order = arena_copy(writer->out->arena, writer->lines, count, sizeof *order);
    qsort_r(order, count, sizeof *order, compare_ends, (void *)market);
    put_open(writer->out, "splits", "{");
    double split = 0;
    for (int i = 0; i < count; i++) {
        const Line *line = &market->lines[order[i]];
        bool ends_buyer = i + 1 == count || market->lines[order[i + 1]].to != line->to;
        if (i == 0 || market->lines[order[i - 1]].to != line->to)
            put_open(writer->out, market->areas[line->to].id, "{");
        split += writer->result->lines[order[i]].buyer_split;
        if (ends_buyer || market->lines[order[i + 1]].from != line->from) {
            put_number(writer->out, market->areas[line->from].id, split, FINE_DECIMALS);
            split = 0;
        }
        text_buffer_add(writer->out, ends_buyer ? "}" : "");
    }
    text_buffer_add(writer->out, "}");
}

static void put_area_prices(const Writer *writer, const char *key, const double *prices)
{
    put_open(writer->out, key, "{");
    for (int i = 0; i < writer->market->area_count; i++)
        put_number(writer->out, writer->market->areas[writer->areas[i]].id,
                   prices[writer->areas[i]], MONEY_DECIMALS);
    text_buffer_add(writer->out, "}");
}

static void put_round(const Writer *writer, const GameRound *round)
{
    TextBuffer *out = writer->out;
    put_open(out, NULL, "{");
    put_number(out, "round", round->round, 0);
    put_number(out, "imbalance_mwh", round->imbalance_mwh, MW_DECIMALS);
    put_area_prices(writer, "energy_price", round->energy_price);
    put_area_prices(writer, "certificate_price", round->certificate_price);
    put_open(out, "shares", "{");
    for (int i = 0; i < writer->market->line_count; i++) {
        int l = writer->lines[i];
        put_open(out, writer->market->lines[l].id, "{");
        put_number(out, "green", round->green_share[l], FINE_DECIMALS);
        put_number(out, "other", round->other_share[l], FINE_DECIMALS);
        text_buffer_add(out, "}");
    }
    text_buffer_add(out, "}}");
}

static void put_game(const Writer *writer)
{
    const GameReport *game = &writer->result->game;
    put_open(writer->out, "game", "{");
    put_number(writer->out, "rounds", game->rounds, 0);
    put_flag(writer->out, "converged", game->converged);
    put_fields(writer, GAME_TOTALS, game);
    put_splits(writer);
    put_open(writer->out, "trace", "[");
    for (int i = 0; i < game->trace_count; i++)
        put_round(writer, &game->trace[i]);
    text_buffer_add(writer->out, "]}");
}

static void put_network(const Writer *writer)
{
    const Market *market = writer->market;
    const int *contracts = ID_ORDER(writer->out->arena, market->contracts, market->contract_count);
    put_open(writer->out, "contracts", "{");
    for (int i = 0; i < market->contract_count; i++)
        put_object(writer, market->contracts[contracts[i]].id, CONTRACT_RESULT_FIELDS,
                   &writer->result->contracts[contracts[i]]);
    text_buffer_add(writer->out, "}");
    put_open(writer->out, "lines", "{");
    for (const int *l = writer->lines; l < writer->lines + market->line_count; l++)
        put_marked(writer, market->lines[*l].id, LINE_RESULT_FIELDS, &writer->result->lines[*l],
                   "closed", writer->result->lines[*l].closed);
    text_buffer_add(writer->out, "}");
    const int *corridors = ID_ORDER(writer->out->arena, market->corridors, market->corridor_count);
    put_open(writer->out, "corridors", "{");
    for (int i = 0; i < market->corridor_count; i++)
        put_object(writer, market->corridors[corridors[i]].id, CORRIDOR_RESULT_FIELDS,
                   &writer->result->corridors[corridors[i]]);
    text_buffer_add(writer->out, "}");
}

static void put_units(const Writer *writer, const Area *area, const UnitResult *units)
{
    int period_count = writer->market->period_count;
    const int *order = ID_ORDER(writer->out->arena, area->units, area->unit_count);
    put_open(writer->out, "units", "{");
    for (int i = 0; i < area->unit_count; i++) {
        put_open(writer->out, area->units[order[i]].id, "{");
        put_flags(writer->out, "on", units[order[i]].on, period_count);
        put_numbers(writer->out, "mw", units[order[i]].mw, period_count, MW_DECIMALS);
        text_buffer_add(writer->out, "}");
    }
    text_buffer_add(writer->out, "}");
}

static void put_offers(const Writer *writer, const char *key, const Offer *offers, int count,
                       double *const *mw)
{
    const int *order = ID_ORDER(writer->out->arena, offers, count);
    put_open(writer->out, key, "{");
    for (int i = 0; i < count; i++)
        put_numbers(writer->out, offers[order[i]].id, mw[order[i]], writer->market->period_count,
                    MW_DECIMALS);
    text_buffer_add(writer->out, "}");
}

static void put_stores(const Writer *writer, const Area *area, const StorageResult *stores)
{
    const int *order = ID_ORDER(writer->out->arena, area->storage, area->storage_count);
    put_open(writer->out, "storage", "{");
    for (const int *s = order; s < order + area->storage_count; s++)
        put_marked(writer, area->storage[*s].id, STORAGE_RESULT_FIELDS, &stores[*s], "one_way",
                   stores[*s].one_way);
    text_buffer_add(writer->out, "}");
}

static void put_multipliers(const Writer *writer, const char *key, const Area *area,
                            const AreaMultipliers *prices)
{
    const int *order = ID_ORDER(writer->out->arena, area->security, area->security_count);
    put_open(writer->out, key, "{");
    put_fields(writer, MULTIPLIER_FIELDS, prices);
    put_open(writer->out, "security_price", "{");
    for (int i = 0; i < area->security_count; i++)
        put_numbers(writer->out, area->security[order[i]].id, prices->security_price[order[i]],
                    writer->market->period_count, FINE_DECIMALS);
    text_buffer_add(writer->out, "}}");
}

static void put_areas(const Writer *writer)
{
    put_open(writer->out, "areas", "{");
    for (int i = 0; i < writer->market->area_count; i++) {
        const Area *area = &writer->market->areas[writer->areas[i]];
        const AreaResult *plan = &writer->result->areas[writer->areas[i]];
        put_open(writer->out, area->id, "{");
        put_fields(writer, AREA_RESULT_FIELDS, plan);
        put_units(writer, area, plan->units);
        put_offers(writer, "sell_mw", area->sell, area->sell_count, plan->sell_mw);
        put_offers(writer, "buy_mw", area->buy, area->buy_count, plan->buy_mw);
        put_stores(writer, area, plan->storage);
        if (plan->multipliers.given)
            put_multipliers(writer, "multipliers", area, &plan->multipliers);
        if (writer->result->has_hull_prices)
            put_multipliers(writer, "hull_multipliers", area, &plan->hull_multipliers);
        text_buffer_add(writer->out, "}");
    }
    text_buffer_add(writer->out, "}");
}

static void put_heading(const Writer *writer)
{
    const Result *result = writer->result;
    put_text(writer->out, "date", date_format(writer->market->date).text);
    put_number(writer->out, "period_minutes", 60 * writer->market->period_hours, 0);
    put_text(writer->out, "method", method_name(result->method));
    if (result->fallback_reason != NULL)
        put_text(writer->out, "fallback_reason", result->fallback_reason);
    if (result->has_hull_prices)
        put_text(writer->out, "pricing", pricing_name(result->pricing));
    put_fields(writer, RESULT_TOTALS, result);
    put_number(writer->out, "gap", result_gap(result), FRACTION_DECIMALS);
    put_flag(writer->out, "verified", true);
    put_warnings(writer->out, result->warnings);
}

/* Generous, since pages that are never written cost nothing. */
static size_t likely_size(const Market *market)
{
    enum { SERIES_AN_ITEM = 2, BYTES_A_NUMBER = 8, OTHER_ITEMS_AN_AREA = 12 };
    size_t items =
        market->contract_count + 4 * (size_t)(market->line_count + market->corridor_count);
    for (const Area *area = market->areas; area < market->areas + market->area_count; area++)
        items += OTHER_ITEMS_AN_AREA + area->unit_count + area->sell_count + area->buy_count +
                 area->storage_count;
    return items * market->period_count * SERIES_AN_ITEM * BYTES_A_NUMBER;
}

char *result_write(Arena *arena, const Market *market, const Result *result, size_t *size)
{
    TextBuffer out = {.arena = arena};
    Writer writer = {&out, market, result, ID_ORDER(arena, market->areas, market->area_count),
                     ID_ORDER(arena, market->lines, market->line_count)};
    text_buffer_reserve(&out, likely_size(market));
    put_open(&out, NULL, "{");
    put_heading(&writer);
    put_game(&writer);
    put_network(&writer);
    put_areas(&writer);
    text_buffer_add(&out, "}");
    if (size != NULL)
        *size = out.size;
    return out.bytes;
}
