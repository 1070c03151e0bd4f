/* A statement's keys end in their unit, so one walk lists every figure, whatever it holds. */
#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "format/published_tables.h"
#include "record_field.h"

/* The objects whose keys are ids. */
static const char KEYED_BY_ID[] = "areas|lines|corridors|contracts|units|sell|buy|storage|";

// clang-format off
static const char *const IN_CHINESE[][2] = {
    {"statement", "结算单"}, {"date", "日期"}, {"month", "月份"}, {"area", "省份"},
    {"section", "类别"}, {"id", "编号"}, {"item", "项目"}, {"yuan", "金额(元)"},
    {"mwh", "电量(MWh)"}, {"text", "说明"},
    {"areas", "省份"}, {"totals", "合计"}, {"sales", "售出"}, {"purchases", "购入"},
    {"lines", "联络线"}, {"corridors", "断面"}, {"contracts", "合同"}, {"units", "机组"},
    {"sell", "售电"}, {"buy", "购电"}, {"storage", "储能"}, {"quota", "配额"}, {"reserve", "备用"},
    {"out_of_pocket", "未回收成本"}, {"adjustments", "调整"}, {"days", "结算日"},
    {"received", "收入"}, {"paid", "支出"}, {"net", "净额"}, {"due", "应结金额"},
    {"payments", "付款"}, {"receipts", "收款"}, {"tariff", "输电费"}, {"tariffs", "输电费"},
    {"penalty", "罚金"}, {"penalties", "罚金"}, {"energy", "电能"}, {"certificates", "绿证"},
    {"contract", "合同"}, {"green", "绿电"}, {"other", "其他电量"}, {"amount", "金额"},
    {"total", "合计"}, {"renewables", "新能源"}, {"owed", "应完成"}, {"held", "已持有"},
    {"shortfall", "缺额"}, {"spare", "富余"}, {"worth", "价值"}, {"congestion_rent", "阻塞盈余"},
    {"corridor_rent", "断面阻塞盈余"}, {"required", "需求"}, {"short", "缺额"}, {"charge", "充电"},
    {"discharge", "放电"}, {"earned", "收益"}, {"delivered", "已交割"}, {"undelivered", "未交割"},
    {"scheduled", "计划"}, {"metered", "计量"}, {"line", "联络线"}, {"from", "送端"}, {"to", "受端"},
    {"closed", "已结账"}, {"closed_at", "结账时间"}, {"revision", "版本"}, {"reason", "原因"},
};
// clang-format on

typedef struct {
    Arena *arena;
    Tables *tables;
    const char *when;
    bool in_chinese;
} Writer;

/* Where in the statement a figure stands. */
typedef struct {
    const char *area, *section, *id;
} Place;

static const char *word(const Writer *writer, const char *key)
{
    for (int w = 0; w < COUNT_OF(IN_CHINESE) && writer->in_chinese; w++)
        if (strcmp(IN_CHINESE[w][0], key) == 0)
            return IN_CHINESE[w][1];
    return key;
}

static const char *joined(const Writer *writer, const char *outer, const char *inner)
{
    return *outer != '\0' ? arena_printf(writer->arena, "%s / %s", outer, inner) : inner;
}

static void write_figure(const Writer *writer, Place place, const char *key, const json_t *value)
{
    const char *unit = strrchr(key, '_');
    bool is_money = unit != NULL && strcmp(unit, "_fen") == 0;
    bool is_energy = unit != NULL && strcmp(unit, "_mwh") == 0;
    const char *item =
        is_money || is_energy ? arena_printf(writer->arena, "%.*s", (int)(unit - key), key) : key;
    const char *const labels[] = {writer->when, place.area, place.section, place.id,
                                  word(writer, item)};
    for (int l = 0; l < COUNT_OF(labels); l++)
        tables_text(writer->tables, labels[l]);
    tables_number(writer->tables, is_money ? json_number_value(value) / 100 : NAN, 2);
    tables_number(writer->tables, is_energy ? json_number_value(value) : NAN, 3);
    field_write(writer->tables, is_money || is_energy ? NULL : value, writer->in_chinese);
    tables_end_row(writer->tables);
}

static void write_object(const Writer *writer, Place place, const json_t *object);

static void write_part(const Writer *writer, Place outer, const char *key, const json_t *part)
{
    Place place = {outer.area, joined(writer, outer.section, word(writer, key)), outer.id};
    for (size_t i = 0; i < json_array_size(part); i++) {
        const json_t *item = json_array_get(part, i);
        place.id = joined(writer, outer.id, arena_printf(writer->arena, "%zu", i + 1));
        if (json_is_object(item))
            write_object(writer, place, item);
        else
            write_figure(writer, outer, key, item);
    }
    if (!name_matches(key, KEYED_BY_ID)) {
        write_object(writer, place, part);
        return;
    }
    const char *id = NULL;
    const json_t *member = NULL;
    json_object_foreach ((json_t *)part, id, member) {
        place.id = joined(writer, outer.id, id);
        write_object(writer,
                     strcmp(key, "areas") == 0 ? (Place){id, outer.section, outer.id} : place,
                     member);
    }
}

/* Sums come before what they are made of. */
static void write_object(const Writer *writer, Place place, const json_t *object)
{
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)object, key, value) {
        bool is_in_every_row = *place.section == '\0' && name_matches(key, "date|month|area|");
        if (!json_is_object(value) && !json_is_array(value) && !json_is_null(value) &&
            !is_in_every_row)
            write_figure(writer, place, key, value);
    }
    json_object_foreach ((json_t *)object, key, value)
        if (json_is_object(value) || json_is_array(value))
            write_part(writer, place, key, value);
}

Tables *statement_tables(Arena *arena, const json_t *statement, bool in_chinese)
{
    const char *span = json_object_get(statement, "month") != NULL ? "month" : "date";
    const char *const headings[] = {span, "area", "section", "id", "item", "yuan", "mwh", "text"};
    const char *area = json_string_value(json_object_get(statement, "area"));
    Writer writer = {arena, tables_new(arena), json_string_value(json_object_get(statement, span)),
                     in_chinese};
    tables_start(writer.tables, word(&writer, "statement"));
    for (int h = 0; h < COUNT_OF(headings); h++)
        tables_text(writer.tables, word(&writer, headings[h]));
    tables_end_row(writer.tables);
    write_object(&writer, (Place){area != NULL ? area : "", "", ""}, statement);
    return writer.tables;
}
