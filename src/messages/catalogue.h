/* The entries of the JSON files in this folder, each "code": [English, Chinese].
 *
 * The English is the printf format in the source. The Chinese takes the format's arguments as
 *   {1}   as it is: a number, an id or a user's text;
 *   {*1}  a phrase that must itself be in the catalogue, or be empty;
 *   {?1}  a sentence that this entry only frames: translated if it is in the catalogue.
 * An argument that the Chinese leaves out counts as the first kind. */
#ifndef TGCD_MESSAGES_CATALOGUE_H
#define TGCD_MESSAGES_CATALOGUE_H

#include "messages/messages.h"

typedef enum { ARGUMENT_TEXT, ARGUMENT_NUMBER, ARGUMENT_PHRASE, ARGUMENT_FRAMED } ArgumentKind;

typedef struct {
    const char *code, *chinese;
    int argument_count;
    ArgumentKind kinds[MESSAGE_ARGUMENTS_MAX];
    const char *words[MESSAGE_ARGUMENTS_MAX + 1]; /* before each argument, and after the last */
    const char *longest_words;
    int words_size; /* of all together */
} Entry;

typedef struct {
    const Entry *entries;
    int count;
} Catalogue;

/* Read on first use, and kept. */
Catalogue catalogue(void);

/* If `chinese` starts with a placeholder, the index of its argument; otherwise -1. */
int placeholder_at(const char *chinese);

#endif
