#include "bid_form.h"
#include "format/bid_file.h"

typedef struct {
    Arena *arena;
    Tables *tables;
    BidTemplateForm form;
    const json_t *bid;
    /* What the table being written shows. */
    const BidKind *kind; /* NULL for every kind */
    bool has_fields, has_series;
} Writer;

static bool shows(const Writer *writer, const RecordField *field)
{
    return writer->has_fields &&
           (writer->kind == NULL || name_matches(field->english, writer->kind->fields));
}

static void write_heading(const Writer *writer, const RecordField *field)
{
    tables_text(writer->tables, field_heading(writer->arena, field, writer->form.in_chinese));
}

static void write_header(const Writer *writer)
{
    write_heading(writer, &BID_FIELDS[BID_KIND]);
    write_heading(writer, &BID_FIELDS[BID_ID]);
    for (const RecordField *field = &BID_FIELDS[BID_FIRST_VALUE]; field->english != NULL; field++)
        if (shows(writer, field))
            write_heading(writer, field);
    if (writer->has_series)
        write_heading(writer, &BID_FIELDS[BID_SERIES]);
    for (int t = 0; t < writer->form.period_count && writer->has_series; t++)
        tables_period(writer->tables, t, writer->form.period_count);
    tables_end_row(writer->tables);
}

/* With `series`, the row of that field's values by period. `record` may be NULL. */
static void write_row(const Writer *writer, const BidKind *kind, const json_t *id,
                      const json_t *record, const RecordField *series)
{
    bool in_chinese = writer->form.in_chinese;
    tables_text(writer->tables, in_chinese ? kind->chinese : kind->english);
    field_write(writer->tables, id, in_chinese);
    for (const RecordField *field = &BID_FIELDS[BID_FIRST_VALUE]; field->english != NULL; field++)
        if (shows(writer, field))
            field_write(writer->tables, series == NULL ? field_get(field, record) : NULL,
                        in_chinese);
    if (series != NULL)
        write_heading(writer, series);
    else if (writer->has_series)
        tables_text(writer->tables, "");
    for (int t = 0; t < writer->form.period_count && writer->has_series; t++)
        field_write(writer->tables,
                    series != NULL ? json_array_get(field_get(series, record), t) : NULL,
                    in_chinese);
    tables_end_row(writer->tables);
}

static void write_list(const Writer *writer, const BidKind *kind, const json_t *owner);

static bool shows_kind(const Writer *writer, const BidKind *kind)
{
    return writer->has_fields && (writer->kind == NULL || writer->kind == kind);
}

static void write_record(const Writer *writer, const BidKind *kind, const json_t *id,
                         const json_t *record)
{
    if (shows_kind(writer, kind))
        write_row(writer, kind, id, record, NULL);
    for (const RecordField *field = &BID_FIELDS[BID_FIRST_VALUE]; field->english != NULL; field++)
        if (writer->has_series && json_is_array(field_get(field, record)))
            write_row(writer, kind, id, record, field);
    for (const BidKind *part = BID_KINDS; part->english != NULL; part++)
        if (part->is_of_unit)
            write_list(writer, part, record);
}

static void write_list(const Writer *writer, const BidKind *kind, const json_t *owner)
{
    const json_t *list = json_object_get(owner, kind->list);
    if (json_is_array(list) && json_array_size(list) == 0 && shows_kind(writer, kind))
        write_row(writer, kind, json_object_get(owner, "id"), NULL, NULL);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *record = json_array_get(list, i);
        write_record(writer, kind, json_object_get(kind->is_of_unit ? owner : record, "id"),
                     record);
    }
}

static void write_table(const Writer *writer, const char *english, const char *chinese)
{
    tables_start(writer->tables, writer->form.in_chinese ? chinese : english);
    write_header(writer);
    for (const BidKind *kind = BID_KINDS; kind->english != NULL && writer->bid != NULL; kind++) {
        if (kind->list == NULL)
            write_record(writer, kind, NULL, writer->bid);
        else if (!kind->is_of_unit)
            write_list(writer, kind, writer->bid);
    }
}

int bid_period_count(const json_t *bid)
{
    if (json_is_number(json_array_get(bid, 0)))
        return (int)json_array_size(bid);
    int count = 0;
    for (size_t i = 0; i < json_array_size(bid) && count == 0; i++)
        count = bid_period_count(json_array_get(bid, i));
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)bid, key, value)
        count = count > 0 ? count : bid_period_count(value);
    return count;
}

Tables *bid_template(Arena *arena, const json_t *bid, BidTemplateForm form)
{
    int own_count = bid_period_count(bid);
    form.period_count = own_count > 0 ? own_count : form.period_count;
    Writer writer = {arena, tables_new(arena), form, bid, NULL, true, !form.sheet_per_kind};
    if (!form.sheet_per_kind) {
        write_table(&writer, "bid", "申报");
        return writer.tables;
    }
    for (writer.kind = BID_KINDS; writer.kind->english != NULL; writer.kind++)
        write_table(&writer, writer.kind->english, writer.kind->chinese);
    writer.has_fields = false;
    writer.has_series = true;
    write_table(&writer, "series", "分时");
    return writer.tables;
}
