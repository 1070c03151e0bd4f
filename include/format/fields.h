/* Reads JSON objects into structs, as tables of their fields describe them.
 *
 * Reading goes on past a fault, so that all are listed. A number that was missing or refused
 * becomes NAN, and so fails no later comparison: one mistake gives one problem. */
#ifndef TGCD_FORMAT_FIELDS_H
#define TGCD_FORMAT_FIELDS_H

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/arena.h"
#include "base/problems.h"
#include "model/market.h"

/* A value and the way to it, from which a path is made only if there is a problem. Start at
 * `Node root = {.json = document}`. */
typedef struct Node {
    const json_t *json; /* NULL if absent */
    const struct Node *parent;
    const char *key; /* NULL in a list */
    size_t index;
} Node;

typedef struct {
    Arena *arena;
    Problems *problems;
    int period_count;
    bool periods_unknown;  /* period_minutes was bad, so no series is blamed for its length */
    bool nothing_required; /* for an object that only overrides another's fields */
} FieldReader;

typedef enum {
    FIELD_NESTED, /* known, but left for the caller to read */
    FIELD_NUMBER, /* double */
    FIELD_SERIES, /* double *: one number a period, or a single one for all */
    FIELD_FLAG,   /* bool */
    FIELD_TEXT,   /* const char *: short and printable; NULL if absent or refused */
    FIELD_ID,     /* the same, without a slash */
} FieldKind;

/* A table of these ends with {0}. */
typedef struct {
    const char *name;
    size_t offset;
    const Range *range; /* of numbers */
    double absent;      /* the default of a number, series or flag */
    FieldKind kind;
    bool required;
} Field;

/* Starts the entry of a field that is named as its member is. */
#define FIELD(Type, member, field_kind)                                                            \
    .name = #member, .offset = offsetof(Type, member), .kind = (field_kind)

/* A member of an object, and an item of a list. */
Node node_member(const Node *object, const char *key);
Node node_item(const Node *list, size_t index);

/* Adds a problem at the node, or at its member `key` unless that is NULL. */
void field_problem(FieldReader *reader, const Node *node, const char *key, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Fills `target` from an object, and with defaults; false if the node is absent or no object. */
bool fields_read(FieldReader *reader, const Node *node, const Field *fields, void *target);

/* True if the node is an object; anything else that is present is a problem. */
bool field_is_object(FieldReader *reader, const Node *node);

/* The length of a list; 0 if it is absent or, as a problem, no list or longer than `most`. */
int field_list_length(FieldReader *reader, const Node *node, int most);

/* A number within the range. */
double field_number(FieldReader *reader, const Node *node, const Range *range);

/* Fills `values` from a list already known to hold `count` items, all to be within the range. */
void field_numbers(FieldReader *reader, const Node *node, const Range *range, double *values,
                   int count);

/* A series within the range. */
double *field_series(FieldReader *reader, const Node *node, const Range *range);

/* One of two words: true for `other`, and false for `usual`, which is the default. */
bool field_choice(FieldReader *reader, const Node *node, const char *usual, const char *other);

/* The name of a pricing rule; marginal if it is absent. */
Pricing field_pricing(FieldReader *reader, const Node *node);

/* Why the text cannot be an id, or NULL if it can. */
const char *id_fault(const char *text);

#endif
