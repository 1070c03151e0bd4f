/* People's text: decoded as they saved it, and shown back without doing harm. */
#ifndef TGCD_BASE_TEXT_H
#define TGCD_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/arena.h"
#include "base/problems.h"

typedef struct {
    const char
        *bytes; /* valid UTF-8 with no BOM and no NUL; may be the input, so is unterminated */
    size_t size;
    const char *encoding; /* what it was saved in: UTF-8, UTF-16LE, GB18030 and so on */
} Text;

typedef enum {
    TEXT_UNICODE,        /* UTF-8, UTF-16 or UTF-32, with or without a BOM */
    TEXT_UNICODE_OR_GBK, /* also GB18030, which Chinese Windows calls ANSI or GBK */
} TextEncodings;

/* Decodes a file; false, with the line and cause as a problem, if it is in no such encoding. */
bool text_decode(Arena *arena, const char *bytes, size_t size, TextEncodings encodings, Text *text,
                 Problems *problems);

/* A terminated copy of the text in which every line ends in LF, whether it had CRLF or CR. */
char *text_with_plain_lines(Arena *arena, const Text *text);

/* The length of the UTF-8 character that starts `size` bytes, and its code; 0 if it is invalid. */
int text_next_character(const char *bytes, size_t size, unsigned *code);

/* True for valid UTF-8 that has no control characters, line separators or direction overrides. */
bool text_is_printable(const char *text);

/* A copy, safe for a terminal or a log, with all that is not printable as \xNN or \uNNNN. */
char *text_harmless(Arena *arena, const char *text);

/* As text_harmless, but cut short with "..." so that it can be quoted in a message. */
char *text_excerpt(Arena *arena, const char *text);

/* The columns that printable text takes on a terminal, where a Chinese character takes two. */
int text_width(const char *text);

/* The search for the known name that a misspelt one is nearest to. Start one as
 * `NearestName nearest = {.typed = name}`, offer it every known name, and read `best`. */
typedef struct {
    const char *typed, *best;
    int distance;
} NearestName;

/* Makes `known` the best name if it is nearer than those offered before. */
void nearest_name_offer(NearestName *nearest, const char *known);

#endif
