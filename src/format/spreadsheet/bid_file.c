#include "format/bid_file.h"

#include <string.h>

#include "base/text.h"
#include "bid_form.h"
#include "format/input_limits.h"
#include "records.h"

typedef struct {
    const Record *record;
    const BidKind *kind; /* NULL once the row has been refused */
    const char *id;
    bool has_values; /* outside the columns for periods */
} Line;

typedef struct {
    Records *records;
    json_t *bid;
    json_t *indexes; /* in its list, by kind and id such as sell/S1 */
} Assembly;

typedef struct {
    json_t *object; /* NULL if there is none */
    const char *path;
} Part;

static const BidKind *const UNIT = &BID_KINDS[0];
static const BidKind *const STEP = &BID_KINDS[1];

static const BidKind *kind_named(Arena *arena, const char *text)
{
    text = cell_folded(arena, text);
    for (const BidKind *kind = BID_KINDS; kind->english != NULL; kind++)
        if (name_matches(text, kind->english) || name_matches(text, kind->chinese) ||
            name_matches(text, kind->aliases))
            return kind;
    return NULL;
}

/* The field of a cell that holds one of the bid's values; otherwise NULL. */
static const RecordField *value_field(const Record *record, int column)
{
    const RecordField *field = record->table->columns[column].field;
    return *record->row->cells[column] != '\0' && field != NULL &&
                   field >= &BID_FIELDS[BID_FIRST_VALUE]
               ? field
               : NULL;
}

static bool has_field(const Record *record, const char *names)
{
    for (int c = 0; c < record->row->cell_count; c++)
        if (value_field(record, c) != NULL &&
            (names == NULL || name_matches(value_field(record, c)->english, names)))
            return true;
    return false;
}

/* By its own cell, or else by a field that only one kind has, or else by its sheet's name. */
static const BidKind *kind_of(const Records *records, const Record *record, const char *id)
{
    const char *text = record_text(record, &BID_FIELDS[BID_KIND]);
    const BidKind *kind = NULL;
    for (const BidKind *other = BID_KINDS; other->english != NULL && kind == NULL; other++)
        if (*text == '\0' && other->telling != NULL && has_field(record, other->telling))
            kind = other;
    if (kind == NULL)
        kind = kind_named(records->arena, *text != '\0' ? text : record->table->sheet->name);
    if (kind == NULL && *text == '\0')
        record_refuse(
            records, record, id, NONE,
            "cannot tell what this row is; give a unit its max_mw, or add a column \"kind\"");
    else if (kind == NULL)
        record_refuse(records, record, id, record_column(record, &BID_FIELDS[BID_KIND]),
                      "\"%s\" is not unit, step, cold_start, sell, buy, storage or area",
                      text_excerpt(records->arena, text));
    return kind;
}

static bool is_series(const Record *record)
{
    return *record_text(record, &BID_FIELDS[BID_SERIES]) != '\0';
}

/* A step or a series with no id belongs to the row above. */
static Line line_of(const Records *records, const Record *record, const Line *above)
{
    bool has_ids = record_column(record, &BID_FIELDS[BID_ID]) != NONE;
    const char *id = record_text(record, &BID_FIELDS[has_ids ? BID_ID : BID_NAME]);
    Line line = {record, NULL, id, has_field(record, NULL)};
    line.kind = kind_of(records, record, line.id);
    if (line.kind != NULL && *id == '\0' && (line.kind->is_of_unit || is_series(record)) &&
        above != NULL && above->record->table == record->table)
        line.id = above->id;
    return line;
}

/* Takes the value over. A field may be repeated, as it is in merged cells, but not changed. */
static void put(const Assembly *assembly, const Line *line, int column, const RecordField *field,
                json_t *object, json_t *value)
{
    const json_t *earlier = field_get(field, object);
    if (earlier != NULL && !json_equal(earlier, value))
        record_refuse(assembly->records, line->record, line->id, column,
                      "%s already has another value", field->english);
    field_set(field, object, value);
}

/* Reads the cells that `kind` has, but for those that `rival` takes from the same row. */
static void read_fields(const Assembly *assembly, const Line *line, const BidKind *kind,
                        const BidKind *rival, json_t *object)
{
    const Record *record = line->record;
    for (int c = 0; c < record->row->cell_count; c++) {
        const RecordField *field = value_field(record, c);
        if (field == NULL || (rival != NULL && name_matches(field->english, rival->fields) &&
                              (rival == STEP || !name_matches(field->english, kind->fields))))
            continue;
        json_t *value = NULL;
        if (name_matches(field->english, kind->fields))
            value =
                record_value(assembly->records, record, line->id, c, &record->table->columns[c]);
        else
            record_refuse(assembly->records, record, line->id, c,
                          "a row of the kind %s has no such field", kind->english);
        if (value != NULL)
            put(assembly, line, c, field, object, value);
    }
}

static const char *index_key(const Assembly *assembly, const BidKind *kind, const char *id)
{
    return arena_printf(assembly->records->arena, "%s/%s", kind->list, id);
}

static Part find_part(const Assembly *assembly, const BidKind *kind, const char *id)
{
    if (kind->list == NULL)
        return (Part){assembly->bid, ""};
    const json_t *index = json_object_get(assembly->indexes, index_key(assembly, kind, id));
    size_t at = (size_t)json_integer_value(index);
    return (Part){index != NULL ? json_array_get(json_object_get(assembly->bid, kind->list), at)
                                : NULL,
                  arena_printf(assembly->records->arena, "/%s/%zu", kind->list, at)};
}

static json_t *list_in(json_t *owner, const BidKind *kind)
{
    if (json_object_get(owner, kind->list) == NULL)
        json_object_set_new(owner, kind->list, json_array());
    return json_object_get(owner, kind->list);
}

static Part add_part(const Assembly *assembly, const Line *line, const BidKind *kind, Part owner)
{
    json_t *list = list_in(owner.object, kind);
    Part part = {json_object(), arena_printf(assembly->records->arena, "%s/%s/%zu", owner.path,
                                             kind->list, json_array_size(list))};
    if (!kind->is_of_unit && *line->id != '\0') {
        json_object_set_new(part.object, "id", json_string(line->id));
        json_object_set_new(assembly->indexes, index_key(assembly, kind, line->id),
                            json_integer((json_int_t)json_array_size(list)));
    }
    json_array_append_new(list, part.object);
    record_place(assembly->records, line->record, line->id, part.path);
    return part;
}

/* A unit's own row may hold a step, and be repeated for the next. */
static bool is_unit_with_step(const Line *line)
{
    return line->kind == UNIT && has_field(line->record, STEP->telling);
}

/* A row with nothing but its kind stands for an empty list. */
static void read_owner(const Assembly *assembly, const Line *line)
{
    const BidKind *kind = line->kind;
    if (kind->is_of_unit || (is_series(line->record) && !line->has_values))
        return;
    Part part = find_part(assembly, kind, line->id);
    if (kind->list == NULL) {
        record_place(assembly->records, line->record, "", "");
    } else if (*line->id == '\0' && !line->has_values) {
        (void)list_in(assembly->bid, kind);
        return;
    } else if (part.object == NULL || !(is_unit_with_step(line) || is_series(line->record))) {
        part = add_part(assembly, line, kind, (Part){assembly->bid, ""});
    }
    read_fields(assembly, line, kind, is_unit_with_step(line) ? STEP : NULL, part.object);
}

static Part owner_of(const Assembly *assembly, const Line *line, const BidKind *kind)
{
    Part owner = find_part(assembly, kind, line->id);
    if (owner.object == NULL)
        record_refuse(assembly->records, line->record, line->id, NONE,
                      "no row of the kind %s has this id", kind->english);
    return owner;
}

static void read_unit_part(const Assembly *assembly, const Line *line)
{
    bool is_shared = is_unit_with_step(line);
    const BidKind *kind = is_shared ? STEP : line->kind;
    Part unit = owner_of(assembly, line, UNIT);
    if (unit.object != NULL && line->has_values)
        read_fields(assembly, line, kind, is_shared ? UNIT : NULL,
                    add_part(assembly, line, kind, unit).object);
    else if (unit.object != NULL)
        (void)list_in(unit.object, kind);
}

static void read_series(const Assembly *assembly, const Line *line)
{
    Records *records = assembly->records;
    const Record *record = line->record;
    const RecordTable *table = record->table;
    int column = record_column(record, &BID_FIELDS[BID_SERIES]);
    FieldHeading heading =
        field_by_heading(records->arena, BID_FIELDS, row_cell(record->row, column));
    if (heading.field == NULL || !heading.unit_fits || table->period_count == 0 ||
        !name_matches(heading.field->english, line->kind->series)) {
        record_refuse(
            records, record, line->id, column,
            "values by period need a column for each period, and in the column \"series\" "
            "a field of this kind of row that may vary");
        return;
    }
    Part owner = owner_of(assembly, line, line->kind);
    json_auto_t *values = json_array();
    for (int t = 0; t < table->period_count && owner.object != NULL; t++) {
        int at = table->period_columns[t];
        if (*row_cell(record->row, at) == '\0') {
            record_refuse(records, record, line->id, at, "is empty; a series needs every period");
            return;
        }
        json_array_append_new(values, record_value(records, record, line->id, at, &heading));
    }
    if (owner.object == NULL)
        return;
    put(assembly, line, column, heading.field, owner.object, json_incref(values));
    record_place(records, record, line->id,
                 arena_printf(records->arena, "%s/%s", owner.path, heading.field->english));
}

static bool has_period_values(const Record *record)
{
    for (int t = 0; t < record->table->period_count; t++)
        if (*row_cell(record->row, record->table->period_columns[t]) != '\0')
            return true;
    return false;
}

/* What belongs to another row is read after all those, so that sheets may come in any order. */
static json_t *read_bid(Records *records)
{
    enum { ROWS_MAX = 2 * UNITS_MAX };
    if (records->count > ROWS_MAX) {
        problems_add(records->problems, "", "the file has more than the limit of %d rows",
                     ROWS_MAX);
        return NULL;
    }
    Assembly assembly = {records, json_object(), json_object()};
    Line *lines = ARENA_ARRAY(records->arena, Line, records->count);
    for (int r = 0; r < records->count; r++) {
        lines[r] = line_of(records, &records->at[r], r > 0 ? &lines[r - 1] : NULL);
        if (lines[r].kind != NULL)
            read_owner(&assembly, &lines[r]);
    }
    for (const Line *line = lines; line < lines + records->count; line++) {
        if (line->kind != NULL && (line->kind->is_of_unit || is_unit_with_step(line)))
            read_unit_part(&assembly, line);
        if (line->kind != NULL && (is_series(line->record) || has_period_values(line->record)))
            read_series(&assembly, line);
    }
    json_decref(assembly.indexes);
    return assembly.bid;
}

InputFile bid_file_read(Arena *arena, const char *bytes, size_t size, const char *sheet_names,
                        Problems *problems)
{
    return records_read(arena, bytes, size, BID_FIELDS, sheet_names, read_bid, problems);
}
