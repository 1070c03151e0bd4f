/* What the files that read a case share. */
#ifndef TGCD_FORMAT_CASE_READER_H
#define TGCD_FORMAT_CASE_READER_H

#include "format/fields.h"
#include "model/market.h"

/* Wide enough for any real market, and narrow enough to catch a slip of units and to keep the
 * solvers' arithmetic sound. */
extern const Range POWER_MW, SIGNED_POWER_MW, ENERGY_MWH, PRICE, SIGNED_PRICE, FRACTION;
extern const Range RAMP_MW_PER_HOUR, HOURS, FACTOR;

typedef struct {
    FieldReader fields;
    Market *market; /* as far as it has been read */
    bool has_date;
    json_t *area_ids, *line_ids; /* id to index; NULL where references are not to be followed */
    int unit_count, offer_count, storage_count; /* so far, in all areas */
} CaseReader;

/* Enters an item's id in `ids`, unless it is NULL or, as a problem, already there. */
void case_claim_id(CaseReader *reader, const Node *item, const char *id, json_t *ids);

/* Refuses an offered price, or series of them, that is outside the market's limits. */
void case_check_price(CaseReader *reader, const Node *node, const Range *limits);

/* The index of the line that is named at `node`; -1 if it is unknown, which is a problem. */
int case_follow_line(CaseReader *reader, const Node *node, const char *id);

/* Each reads one object, and checks all that it can tell from that and the rules. */
void case_read_unit(CaseReader *reader, const Node *node, Unit *unit);
void case_read_storage(CaseReader *reader, const Node *node, Storage *store);
void case_read_bid(CaseReader *reader, const Node *node, Area *area);
void case_read_forecast(CaseReader *reader, const Node *node, Area *area);
void case_read_area(CaseReader *reader, const Node *node, bool is_standing, Area *area);
void case_read_line(CaseReader *reader, const Node *node, bool only_limits, Line *line);
void case_read_corridor(CaseReader *reader, const Node *node, bool only_limits, Corridor *corridor);
void case_read_contract(CaseReader *reader, const Node *node, Contract *contract);

/* Refuses a case that makes an area send or store power which it can neither make nor import. */
void case_check_supply(CaseReader *reader, const Node *root);

#endif
