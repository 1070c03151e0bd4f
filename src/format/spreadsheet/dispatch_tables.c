#include "base/numbers.h"
#include "format/published_tables.h"

typedef struct {
    const char *names[2]; /* in English and in Chinese */
    const char *group;    /* an object keyed by id, or NULL for the area's own series */
    const char *key;      /* within each of its members; NULL if they are series themselves */
} Item;

// clang-format off
static const Item AREA_ITEMS[] = {
    {{"energy_price", "电能价格(元/MWh)"}, NULL, "energy_price"},
    {{"certificate_price", "绿证价格(元/MWh)"}, NULL, "certificate_price"},
    {{"reserve_price", "备用价格(元/MWh)"}, NULL, "reserve_price"},
    {{"renewable_mw", "新能源出力(MW)"}, NULL, "renewable_mw"},
    {{"unit_mw", "机组出力(MW)"}, "units", "mw"},
    {{"unit_on", "机组开机"}, "units", "on"},
    {{"sell_mw", "售电(MW)"}, "sell_mw", NULL},
    {{"buy_mw", "购电(MW)"}, "buy_mw", NULL},
    {{"charge_mw", "储能充电(MW)"}, "storage", "charge_mw"},
    {{"discharge_mw", "储能放电(MW)"}, "storage", "discharge_mw"},
    {{"lost_load_mw", "失负荷(MW)"}, NULL, "lost_load_mw"},
    {{"spill_mw", "过剩电力(MW)"}, NULL, "spill_mw"},
    {{"reserve_short_mw", "备用缺额(MW)"}, NULL, "reserve_short_mw"},
};

static const Item NETWORK_ITEMS[] = {
    {{"line_flow_mw", "联络线潮流(MW)"}, "lines", "flow_mw"},
    {{"line_contract_mw", "联络线合同电力(MW)"}, "lines", "contract_mw"},
    {{"line_green_mw", "联络线绿电(MW)"}, "lines", "green_mw"},
    {{"line_other_mw", "联络线其他电力(MW)"}, "lines", "other_mw"},
    {{"corridor_flow_mw", "断面潮流(MW)"}, "corridors", "flow_mw"},
    {{"contract_mw", "合同电力(MW)"}, "contracts", "mw"},
};
// clang-format on

typedef struct {
    Tables *tables;
    const char *date, *area;
    bool in_chinese;
} Writer;

static void write_series(const Writer *writer, const Item *item, const char *id,
                         const json_t *series)
{
    if (!json_is_array(series))
        return;
    tables_text(writer->tables, writer->date);
    tables_text(writer->tables, writer->area);
    tables_text(writer->tables, item->names[writer->in_chinese]);
    tables_text(writer->tables, id);
    for (size_t t = 0; t < json_array_size(series); t++)
        tables_number(writer->tables, json_number_value(json_array_get(series, t)), DECIMALS_EXACT);
    tables_end_row(writer->tables);
}

static void write_items(const Writer *writer, const Item *items, int count, const json_t *source)
{
    for (const Item *item = items; item < items + count; item++) {
        const char *id = NULL;
        const json_t *member = NULL;
        if (item->group == NULL)
            write_series(writer, item, "", json_object_get(source, item->key));
        json_object_foreach (json_object_get(source, item->group), id, member)
            write_series(writer, item, id,
                         item->key != NULL ? json_object_get(member, item->key) : member);
    }
}

Tables *dispatch_tables(Arena *arena, const json_t *published, bool in_chinese)
{
    static const char *const headings[][2] = {
        {"date", "日期"}, {"area", "省份"}, {"item", "项目"}, {"id", "编号"}};
    const char *own_area = json_string_value(json_object_get(published, "area"));
    Writer writer = {tables_new(arena), json_string_value(json_object_get(published, "date")),
                     own_area, in_chinese};
    int period_count =
        24 * 60 / (int)json_number_value(json_object_get(published, "period_minutes"));
    tables_start(writer.tables, in_chinese ? "调度计划" : "dispatch");
    for (int h = 0; h < COUNT_OF(headings); h++)
        tables_text(writer.tables, headings[h][in_chinese]);
    for (int t = 0; t < period_count; t++)
        tables_period(writer.tables, t, period_count);
    tables_end_row(writer.tables);
    if (own_area != NULL)
        write_items(&writer, AREA_ITEMS, COUNT_OF(AREA_ITEMS), published);
    const json_t *area = NULL;
    json_object_foreach (json_object_get(published, "areas"), writer.area, area)
        write_items(&writer, AREA_ITEMS, COUNT_OF(AREA_ITEMS), area);
    writer.area = own_area != NULL ? own_area : "";
    write_items(&writer, NETWORK_ITEMS, COUNT_OF(NETWORK_ITEMS), published);
    return writer.tables;
}
