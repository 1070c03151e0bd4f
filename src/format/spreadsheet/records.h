/* A file's rows as records under known headings. A heading that is not known is refused, as an
 * unknown field is in JSON: it may be a limit that is misspelt. */
#ifndef TGCD_FORMAT_SPREADSHEET_RECORDS_H
#define TGCD_FORMAT_SPREADSHEET_RECORDS_H

#include "book.h"
#include "record_field.h"

typedef struct {
    const Sheet *sheet;
    const Row *header;
    FieldHeading *columns; /* one for each of the header's cells */
    int period_count;      /* of the columns that are headed by the day's periods */
    int *period_columns;   /* in the order of the day */
    json_t *headings;      /* by a field's path, or a period's index */
} RecordTable;

typedef struct {
    const RecordTable *table;
    const Row *row;
} Record;

typedef struct {
    Arena *arena;
    Problems *problems;
    const RecordField *fields;
    Book book;
    char decimal_mark;
    int count, room;
    Record *at;
    json_t *read_as, *places;
    json_t *kept; /* the tables' headings */
} Records;

/* Makes the document of a file's records, as a new reference; it is dropped if there are problems.
 */
typedef json_t *RecordsReader(Records *records);

/* Reads a file, or hands it on as it is if it is JSON. */
InputFile records_read(Arena *arena, const char *bytes, size_t size, const RecordField *fields,
                       const char *sheet_names, RecordsReader *reader, Problems *problems);

/* The column of a field, or NONE; and a record's text in it, or "". */
int record_column(const Record *record, const RecordField *field);
const char *record_text(const Record *record, const RecordField *field);

/* Adds a problem with a record's row, its id and, unless that is NONE, the column. */
void record_refuse(const Records *records, const Record *record, const char *id, int column,
                   const char *format, ...) __attribute__((format(printf, 5, 6)));

/* A new value from a cell, read as `heading` says; NULL, with a problem, if it is none. */
json_t *record_value(const Records *records, const Record *record, const char *id, int column,
                     const FieldHeading *heading);

/* Notes that what is at a path of the document came from this record. */
void record_place(const Records *records, const Record *record, const char *id, const char *path);

#endif
