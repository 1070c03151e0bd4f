/* The daemon's sentences, each with a stable code and its Chinese. A sentence is recognised from
 * its finished English text, so those that were stored long ago or written by a child are too. */
#ifndef TGCD_MESSAGES_MESSAGES_H
#define TGCD_MESSAGES_MESSAGES_H

#include <stddef.h>

#include "base/arena.h"

enum { MESSAGE_ARGUMENTS_MAX = 12 };

typedef struct {
    const char *code; /* NULL if the catalogue does not have the sentence */
    const char *arguments[MESSAGE_ARGUMENTS_MAX];
    int argument_count;
} Message;

/* The code and arguments of what `text` says, past any frame such as "row 7: ". */
Message message_identify(Arena *arena, const char *text);

/* `text` in Chinese, or as it is if the catalogue does not have it. */
const char *message_in_chinese(Arena *arena, const char *text);

/* A JSON text with the daemon's sentences in Chinese, and every other byte as it was. */
const char *messages_in_chinese(Arena *arena, const char *json, size_t size);

#endif
