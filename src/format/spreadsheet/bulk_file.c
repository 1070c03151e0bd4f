#include "format/bulk_file.h"

#include "base/date.h"
#include "format/fields.h"
#include "records.h"

/* Each list starts with the id, and its template leaves out the last. */
// clang-format off
#define REMARK_FIELD {"note", "备注", AS_REMARK, .aliases = "notes|remark|remarks|comment|name|no|#|说明|名称|序号|"}

static const RecordField CONTRACT_FIELDS[] = {
    {"id", "合同编号", AS_TEXT, .aliases = "contract|contract id|编号|合同|"},
    {"line", "通道", AS_TEXT, .aliases = "联络线|线路|"},
    {"month", "月份", AS_MONTH, .aliases = NULL},
    {"energy_mwh", "合同电量", AS_MWH, .aliases = "energy|电量|"},
    {"delivered_mwh", "已执行电量", AS_MWH, .aliases = "delivered|已交割电量|"},
    {"daily_min_mwh", "日电量下限", AS_MWH, .aliases = "daily min|"},
    {"daily_max_mwh", "日电量上限", AS_MWH, .aliases = "daily max|"},
    {"certificates", "含绿证", AS_FLAG, .aliases = "绿证|"},
    {"price", "价格", AS_PRICE, .aliases = "电价|合同价格|"},
    REMARK_FIELD,
    {0},
};

static const RecordField DELIVERY_FIELDS[] = {
    {"id", "合同编号", AS_TEXT, .aliases = "contract|contract id|编号|合同|"},
    {"date", "日期", AS_DATE, .aliases = "day|"},
    {"scheduled_mwh", "计划电量", AS_REMARK, .aliases = NULL},
    {"energy_mwh", "计量电量", AS_MWH, .aliases = "energy|metered|metered_mwh|电量|实际电量|"},
    REMARK_FIELD,
    {0},
};
// clang-format on

static const RecordField *const FIELDS[] = {
    [BULK_CONTRACTS] = CONTRACT_FIELDS, [BULK_DELIVERIES] = DELIVERY_FIELDS};

/* They are stored in one transaction, which other writes wait for; a contract takes the longer. */
enum { FILE_CONTRACTS_MAX = 1000, FILE_READINGS_MAX = 5000 };

static json_t *read_record(const Records *records, const Record *record, const char *id)
{
    json_t *object = json_object();
    for (int c = 0; c < record->row->cell_count; c++) {
        const FieldHeading *heading = &record->table->columns[c];
        if (*record->row->cells[c] == '\0' ||
            (heading->field != NULL && heading->field->kind == AS_REMARK))
            continue;
        if (heading->field == NULL)
            record_refuse(records, record, id, c, "this table has no values by period");
        else
            field_set(heading->field, object, record_value(records, record, id, c, heading));
    }
    return object;
}

/* A reading that is left blank is one that has not come in yet. */
static json_t *read_list(Records *records)
{
    json_t *list = json_array();
    for (const Record *record = records->at;
         record < records->at + records->count && json_array_size(list) <= FILE_READINGS_MAX;
         record++) {
        const char *id = record_text(record, records->fields);
        json_auto_t *object = read_record(records, record, id);
        if (records->fields == DELIVERY_FIELDS && json_object_get(object, "energy_mwh") == NULL)
            continue;
        record_place(records, record, id,
                     arena_printf(records->arena, "/%zu", json_array_size(list)));
        json_array_append(list, object);
    }
    return list;
}

static void check_key(const json_t *item, size_t index, BulkKind kind, json_t *seen,
                      Problems *problems)
{
    Arena *arena = problems->arena;
    const char *id = json_string_value(json_object_get(item, "id"));
    const char *day =
        kind == BULK_DELIVERIES ? json_string_value(json_object_get(item, "date")) : "";
    const char *id_path = arena_printf(arena, "/%zu/id", index);
    if (id == NULL || id_fault(id) != NULL) {
        problems_add(problems, id_path, "%s", id == NULL ? "is required" : id_fault(id));
    } else if (day == NULL || (kind == BULK_DELIVERIES && !date_parse(day, &(Date){0}))) {
        problems_add(problems, arena_printf(arena, "/%zu/date", index),
                     "must be a real day written as YYYY-MM-DD");
    } else {
        const char *key = arena_printf(arena, "%s/%s", id, day);
        if (json_object_get(seen, key) != NULL)
            problems_add(problems, id_path, "comes twice in the file");
        json_object_set_new(seen, key, json_true());
    }
}

static void check_list(const json_t *list, BulkKind kind, Problems *problems)
{
    int most = kind == BULK_CONTRACTS ? FILE_CONTRACTS_MAX : FILE_READINGS_MAX;
    if (json_array_size(list) == 0 || json_array_size(list) > (size_t)most) {
        problems_add(problems, "", "the file must list from 1 to %d contracts or readings", most);
        return;
    }
    json_auto_t *seen = json_object();
    for (size_t i = 0; i < json_array_size(list); i++)
        check_key(json_array_get(list, i), i, kind, seen, problems);
}

InputFile bulk_file_read(Arena *arena, const char *bytes, size_t size, BulkKind kind,
                         const char *sheet_names, Problems *problems)
{
    InputFile file =
        records_read(arena, bytes, size, FIELDS[kind], sheet_names, read_list, problems);
    if (file.document == NULL)
        return file;
    check_list(file.document, kind, problems);
    if (problems->count > 0) {
        input_file_locate(file.places, "", problems);
        json_decref(file.document);
        file.document = NULL;
    }
    return file;
}

Tables *bulk_template(Arena *arena, BulkKind kind, const json_t *list, bool in_chinese)
{
    static const char *const names[][2] = {
        [BULK_CONTRACTS] = {"contracts", "合同"}, [BULK_DELIVERIES] = {"deliveries", "计量"}};
    Tables *tables = tables_new(arena);
    tables_start(tables, names[kind][in_chinese]);
    for (const RecordField *field = FIELDS[kind]; field[1].english != NULL; field++)
        tables_text(tables, field_heading(arena, field, in_chinese));
    tables_end_row(tables);
    for (size_t i = 0; i < json_array_size(list); i++) {
        for (const RecordField *field = FIELDS[kind]; field[1].english != NULL; field++)
            field_write(tables, field_get(field, json_array_get(list, i)), in_chinese);
        tables_end_row(tables);
    }
    return tables;
}
