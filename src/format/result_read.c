#include "format/result_json.h"

#include <math.h>
#include <string.h>

#include "format/fields.h"
#include "result_fields.h"

enum { TRACE_ROUNDS_MAX = 1000 };

/* Any number that the verifier's sums can hold; whether it is right is for the verifier to say. */
static const Range ANY_NUMBER = {-1e30, 1e30};
static const Range COUNT = {0, 1e9};

/* Fields that it does not know are passed over: a later release or another program may add some. */
typedef struct {
    FieldReader fields;
    const Market *market;
    Result *result;
} Reader;

static bool is_whole_series(Reader *reader, const Node *node)
{
    int count = reader->market->period_count;
    if (json_array_size(node->json) == (size_t)count)
        return true;
    field_problem(&reader->fields, node, NULL, "must be a list of %d numbers, one for each period",
                  count);
    return false;
}

static void read_series(Reader *reader, const Node *parent, const char *key, double *values)
{
    Node node = node_member(parent, key);
    if (is_whole_series(reader, &node))
        field_numbers(&reader->fields, &node, &ANY_NUMBER, values, reader->market->period_count);
}

static double read_optional(Reader *reader, const Node *parent, const char *key, const Range *range)
{
    Node node = node_member(parent, key);
    if (node.json == NULL || json_is_null(node.json))
        return 0;
    double value = field_number(&reader->fields, &node, range);
    return isnan(value) ? 0 : value;
}

static const char *optional_text(Reader *reader, const json_t *value)
{
    return json_is_string(value) ? arena_strdup(reader->fields.arena, json_string_value(value))
                                 : NULL;
}

static bool is_present(Reader *reader, const Node *object)
{
    if (object->json == NULL)
        field_problem(&reader->fields, object, NULL, "is missing");
    return field_is_object(&reader->fields, object);
}

static bool is_to_be_read(const Reader *reader, const ResultField *field, const Node *member)
{
    if (reader->result->has_hull_prices || field->presence == ALWAYS || field->presence == OPTIONAL)
        return true;
    return field->presence == SINCE_RELEASE_2 && member->json != NULL;
}

static bool read_object(Reader *reader, const Node *node, const ResultField *field, void *target)
{
    if (!is_present(reader, node))
        return false;
    for (; field->name != NULL; field++) {
        void *slot = (char *)target + field->offset;
        Node member = node_member(node, field->name);
        if (!is_to_be_read(reader, field, &member))
            continue;
        if (field->is_series)
            read_series(reader, node, field->name, *(double **)slot);
        else if (field->presence == OPTIONAL)
            *(double *)slot = read_optional(reader, node, field->name, &ANY_NUMBER);
        else
            *(double *)slot = field_number(&reader->fields, &member, &ANY_NUMBER);
    }
    return true;
}

/* An object keyed by id. With each of the case's ids looked up, any more must be strangers. */
static Node keyed_member(Reader *reader, const Node *parent, const char *key, int count)
{
    Node node = node_member(parent, key);
    if (field_is_object(&reader->fields, &node) && json_object_size(node.json) > (size_t)count)
        field_problem(&reader->fields, &node, NULL, "has %zu entries, but the case has %d",
                      json_object_size(node.json), count);
    return node;
}

static void read_flags(Reader *reader, const Node *parent, const char *key, bool *on)
{
    Node node = node_member(parent, key);
    if (!is_whole_series(reader, &node))
        return;
    for (int t = 0; t < reader->market->period_count; t++) {
        Node item = node_item(&node, t);
        double value = json_number_value(item.json);
        on[t] = value == 1 || json_is_true(item.json);
        if (!json_is_boolean(item.json) && !(json_is_number(item.json) && value == on[t]))
            field_problem(&reader->fields, &item, NULL, "must be 0 or 1");
    }
}

/* Flags that are left out where none is set. */
static void read_marks(Reader *reader, const Node *parent, const char *key, bool *marks)
{
    if (json_object_get(parent->json, key) != NULL)
        read_flags(reader, parent, key, marks);
}

static void read_units(Reader *reader, const Node *parent, const Area *area, UnitResult *units)
{
    Node all = keyed_member(reader, parent, "units", area->unit_count);
    for (int u = 0; u < area->unit_count; u++) {
        Node node = node_member(&all, area->units[u].id);
        if (is_present(reader, &node)) {
            read_flags(reader, &node, "on", units[u].on);
            read_series(reader, &node, "mw", units[u].mw);
        }
    }
}

static void read_stores(Reader *reader, const Node *parent, const Area *area, StorageResult *stores)
{
    Node all = keyed_member(reader, parent, "storage", area->storage_count);
    for (int s = 0; s < area->storage_count; s++) {
        Node node = node_member(&all, area->storage[s].id);
        read_object(reader, &node, STORAGE_RESULT_FIELDS, &stores[s]);
        read_marks(reader, &node, "one_way", stores[s].one_way);
    }
}

static void read_multipliers(Reader *reader, const Node *parent, const char *key, const Area *area,
                             AreaMultipliers *prices)
{
    Node node = node_member(parent, key);
    prices->given = node.json != NULL && read_object(reader, &node, MULTIPLIER_FIELDS, prices);
    Node security = keyed_member(reader, &node, "security_price", area->security_count);
    for (int s = 0; s < area->security_count && prices->given; s++)
        read_series(reader, &security, area->security[s].id, prices->security_price[s]);
}

static void read_area(Reader *reader, const Node *areas, const Area *area, AreaResult *plan)
{
    Node node = node_member(areas, area->id);
    if (!read_object(reader, &node, AREA_RESULT_FIELDS, plan))
        return;
    read_units(reader, &node, area, plan->units);
    Node sell = keyed_member(reader, &node, "sell_mw", area->sell_count);
    for (int s = 0; s < area->sell_count; s++)
        read_series(reader, &sell, area->sell[s].id, plan->sell_mw[s]);
    Node buy = keyed_member(reader, &node, "buy_mw", area->buy_count);
    for (int b = 0; b < area->buy_count; b++)
        read_series(reader, &buy, area->buy[b].id, plan->buy_mw[b]);
    read_stores(reader, &node, area, plan->storage);
    read_multipliers(reader, &node, "multipliers", area, &plan->multipliers);
    read_multipliers(reader, &node, "hull_multipliers", area, &plan->hull_multipliers);
}

static void read_schedules(Reader *reader, const Node *root)
{
    const Market *market = reader->market;
    Node contracts = keyed_member(reader, root, "contracts", market->contract_count);
    for (int c = 0; c < market->contract_count; c++) {
        Node node = node_member(&contracts, market->contracts[c].id);
        read_object(reader, &node, CONTRACT_RESULT_FIELDS, &reader->result->contracts[c]);
    }
    Node lines = keyed_member(reader, root, "lines", market->line_count);
    for (int l = 0; l < market->line_count; l++) {
        Node node = node_member(&lines, market->lines[l].id);
        read_object(reader, &node, LINE_RESULT_FIELDS, &reader->result->lines[l]);
        read_marks(reader, &node, "closed", reader->result->lines[l].closed);
    }
    Node corridors = keyed_member(reader, root, "corridors", market->corridor_count);
    for (int c = 0; c < market->corridor_count; c++) {
        Node node = node_member(&corridors, market->corridors[c].id);
        read_object(reader, &node, CORRIDOR_RESULT_FIELDS, &reader->result->corridors[c]);
    }
    Node areas = keyed_member(reader, root, "areas", market->area_count);
    for (int a = 0; a < market->area_count; a++)
        read_area(reader, &areas, &market->areas[a], &reader->result->areas[a]);
}

static double *read_area_prices(Reader *reader, const Node *round, const char *key)
{
    Node node = node_member(round, key);
    double *prices = ARENA_ARRAY(reader->fields.arena, double, reader->market->area_count);
    for (int a = 0; a < reader->market->area_count; a++)
        prices[a] = read_optional(reader, &node, reader->market->areas[a].id, &ANY_NUMBER);
    return prices;
}

static GameRound read_round(Reader *reader, const Node *node)
{
    const Market *market = reader->market;
    GameRound round = {.green_share = ARENA_ARRAY(reader->fields.arena, double, market->line_count),
                       .other_share =
                           ARENA_ARRAY(reader->fields.arena, double, market->line_count)};
    round.round = (int)read_optional(reader, node, "round", &COUNT);
    round.imbalance_mwh = read_optional(reader, node, "imbalance_mwh", &ANY_NUMBER);
    round.energy_price = read_area_prices(reader, node, "energy_price");
    round.certificate_price = read_area_prices(reader, node, "certificate_price");
    Node shares = node_member(node, "shares");
    for (int l = 0; l < market->line_count; l++) {
        Node line = node_member(&shares, market->lines[l].id);
        round.green_share[l] = read_optional(reader, &line, "green", &ANY_NUMBER);
        round.other_share[l] = read_optional(reader, &line, "other", &ANY_NUMBER);
    }
    return round;
}

/* A seller's part goes to the first of its lines to that buyer. */
static void read_splits(Reader *reader, const Node *game)
{
    const Market *market = reader->market;
    size_t area_count = market->area_count;
    bool *seen = ARENA_ARRAY(reader->fields.arena, bool, area_count *area_count);
    Node splits = node_member(game, "splits");
    for (int l = 0; l < market->line_count; l++) {
        const Line *line = &market->lines[l];
        Node buyer = node_member(&splits, market->areas[line->to].id);
        if (!seen[line->to * area_count + line->from])
            reader->result->lines[l].buyer_split =
                read_optional(reader, &buyer, market->areas[line->from].id, &ANY_NUMBER);
        seen[line->to * area_count + line->from] = true;
    }
}

static void read_game(Reader *reader, const Node *root)
{
    GameReport *game = &reader->result->game;
    Node node = node_member(root, "game");
    if (!json_is_object(node.json) || !read_object(reader, &node, GAME_TOTALS, game))
        return;
    game->rounds = (int)read_optional(reader, &node, "rounds", &COUNT);
    game->converged = json_is_true(json_object_get(node.json, "converged"));
    read_splits(reader, &node);
    Node trace = node_member(&node, "trace");
    game->trace_count = field_list_length(&reader->fields, &trace, TRACE_ROUNDS_MAX);
    game->trace = ARENA_ARRAY(reader->fields.arena, GameRound, game->trace_count);
    for (int i = 0; i < game->trace_count; i++) {
        Node round = node_item(&trace, i);
        game->trace[i] = read_round(reader, &round);
    }
}

static void read_warnings(Reader *reader, const Node *root)
{
    const json_t *messages = json_object_get(root->json, "warnings");
    const json_t *details = json_object_get(root->json, "warning_details");
    Warning **end = &reader->result->warnings;
    for (size_t i = 0; i < json_array_size(messages); i++) {
        const json_t *detail = json_array_get(details, i);
        const char *code = optional_text(reader, json_object_get(detail, "code"));
        const char *message = optional_text(reader, json_array_get(messages, i));
        *end = ARENA_ARRAY(reader->fields.arena, Warning, 1);
        **end = (Warning){.code = code != NULL ? code : "other",
                          .area_id = optional_text(reader, json_object_get(detail, "area")),
                          .message = message != NULL ? message : ""};
        end = &(*end)->next;
    }
}

static void read_heading(Reader *reader, const Node *root)
{
    DateText date = date_format(reader->market->date);
    double minutes = 60 * reader->market->period_hours;
    const char *stated_date = json_string_value(json_object_get(root->json, "date"));
    const char *method = json_string_value(json_object_get(root->json, "method"));
    if (stated_date == NULL || strcmp(stated_date, date.text) != 0)
        field_problem(&reader->fields, root, "date", "must be the case's, %s", date.text);
    if (json_number_value(json_object_get(root->json, "period_minutes")) != minutes)
        field_problem(&reader->fields, root, "period_minutes", "must be the case's, %g", minutes);
    if (method == NULL || !method_parse(method, &reader->result->method))
        field_problem(&reader->fields, root, "method", "must be game, central, iaoa or fallback");
    reader->result->fallback_reason =
        optional_text(reader, json_object_get(root->json, "fallback_reason"));
}

Result *result_read(Arena *arena, const Market *market, const json_t *document, Problems *problems)
{
    size_t known_problems = problems->count;
    Reader reader = {{.arena = arena, .problems = problems}, market, result_new(arena, market)};
    Node root = {.json = document};
    Node pricing = node_member(&root, "pricing");
    reader.result->pricing = field_pricing(&reader.fields, &pricing);
    reader.result->has_hull_prices =
        pricing.json != NULL || json_object_get(document, "hull_bound") != NULL;
    if (!read_object(&reader, &root, RESULT_TOTALS, reader.result))
        return NULL;
    read_heading(&reader, &root);
    read_warnings(&reader, &root);
    read_game(&reader, &root);
    read_schedules(&reader, &root);
    return problems->count == known_problems ? reader.result : NULL;
}
