/* The kinds of row in a bid's spreadsheet and their columns, for reading it and for writing it. */
#ifndef TGCD_FORMAT_SPREADSHEET_BID_FORM_H
#define TGCD_FORMAT_SPREADSHEET_BID_FORM_H

#include "record_field.h"

/* The first of BID_FIELDS, which say what a row is about. */
enum { BID_KIND, BID_ID, BID_SERIES, BID_NAME, BID_REMARK, BID_FIRST_VALUE };
extern const RecordField BID_FIELDS[];

/* A list of them ends in {0}. */
typedef struct {
    const char *english, *chinese, *aliases;
    const char *list; /* in the bid or the unit; NULL for the bid's own fields */
    bool is_of_unit;  /* its id is that of the unit whose list it joins */
    const char *fields,
        *series;         /* the names of those it has, and of those that may vary by period */
    const char *telling; /* a field that only this kind has, or NULL */
} BidKind;

/* The first is the unit, and the second its step. */
extern const BidKind BID_KINDS[];

#endif
