/* A column of a table in which each row is a record, such as a unit or a contract: its headings,
 * and its cells both ways. */
#ifndef TGCD_FORMAT_SPREADSHEET_RECORD_FIELD_H
#define TGCD_FORMAT_SPREADSHEET_RECORD_FIELD_H

#include <jansson.h>

#include "format/tables.h"
#include "sheet.h"

/* The numbers come last. */
typedef enum {
    AS_REMARK, /* for people, and never read */
    AS_TEXT,
    AS_FLAG,
    AS_DATE,
    AS_MONTH,
    AS_MW,
    AS_MW_PER_HOUR,
    AS_MWH,
    AS_PRICE,
    AS_MONEY,
    AS_MONEY_PER_HOUR,
    AS_HOURS,
    AS_FRACTION,
} ValueKind;

/* A list of them ends in {0}. */
typedef struct {
    const char *english, *chinese; /* its headings in a template; the first is its name in JSON */
    ValueKind kind;
    const char *aliases; /* other headings, each followed by a bar; or NULL */
    const char *within;  /* the object that holds it, whose name starts its heading; or NULL */
} RecordField;

/* True if the text is the name, or one in a list with a bar after each; letter case, spaces and
 * underscores aside. The text must be folded. */
bool name_matches(const char *text, const char *names);

typedef struct {
    const RecordField *field; /* NULL if the heading is not known */
    const char *unit;         /* as written in brackets, or "" */
    bool unit_fits;
    int shift; /* a cell is 10^shift of the field's own unit */
} FieldHeading;

/* Which field a heading names, and in which unit. */
FieldHeading field_by_heading(Arena *arena, const RecordField *fields, const char *heading);

/* A field's heading in a template, and its path below its record, such as initial/mw. */
const char *field_heading(Arena *arena, const RecordField *field, bool in_chinese);
const char *field_path(Arena *arena, const RecordField *field);

/* A field's value in a record, or NULL; and setting it, which takes the value over. */
json_t *field_get(const RecordField *field, const json_t *record);
void field_set(const RecordField *field, json_t *record, json_t *value);

/* A new value from a cell that is not blank; NULL, with a problem, if it is none. */
json_t *field_parse(const FieldHeading *heading, const char *text, char decimal_mark,
                    Problems *problems);

/* Adds a value as a cell, which is blank for NULL or a list. */
void field_write(Tables *tables, const json_t *value, bool in_chinese);

#endif
