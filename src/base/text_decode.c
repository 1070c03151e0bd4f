#include "base/text.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "base/numbers.h"

typedef struct {
    const char *encoding, *bytes;
    size_t size;
} ByteOrderMark;

/* UTF-32LE's mark starts with UTF-16LE's, so it comes first. */
static const ByteOrderMark MARKS[] = {
    {"UTF-8", "\xef\xbb\xbf", 3},    {"UTF-32LE", "\xff\xfe\0\0", 4},
    {"UTF-32BE", "\0\0\xfe\xff", 4}, {"UTF-16LE", "\xff\xfe", 2},
    {"UTF-16BE", "\xfe\xff", 2},     {"GB18030", "\x84\x31\x95\x33", 4},
};

static bool starts_with(const Text *text, const ByteOrderMark *mark)
{
    return text->size >= mark->size && memcmp(text->bytes, mark->bytes, mark->size) == 0;
}

/* A tool that adds a mark to a file that has one leaves two. */
static void skip_marks(Text *text, const ByteOrderMark *mark)
{
    while (starts_with(text, mark)) {
        text->bytes += mark->size;
        text->size -= mark->size;
    }
}

/* Digits and punctuation leave a zero in every other byte of UTF-16, which no other text has. */
static const char *unmarked_encoding(const Text *text)
{
    enum { SAMPLE_BYTES = 1024 };
    size_t size = text->size < SAMPLE_BYTES ? text->size : SAMPLE_BYTES;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += text->bytes[i] == 0;
    if (zeros[1] > size / 8 && zeros[1] > 4 * zeros[0])
        return "UTF-16LE";
    return zeros[0] > size / 8 && zeros[0] > 4 * zeros[1] ? "UTF-16BE" : "UTF-8";
}

static size_t valid_utf8_bytes(const char *bytes, size_t size)
{
    size_t at = 0;
    while (at < size) {
        uint64_t word = UINT64_MAX;
        if (size - at >= sizeof word)
            memcpy(&word, bytes + at, sizeof word);
        unsigned code = 0;
        size_t length = (word & 0x8080808080808080U) == 0
                            ? sizeof word
                            : (size_t)text_next_character(bytes + at, size - at, &code);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

/* Turns the text into UTF-8. On failure it is left as the part before the fault. */
static bool convert(Arena *arena, Text *text)
{
    size_t left = text->size;
    if (strcmp(text->encoding, "UTF-8") == 0) {
        text->size = valid_utf8_bytes(text->bytes, left);
        return text->size == left;
    }
    size_t room = left + left / 2 + 4;
    char *source = (char *)text->bytes;
    char *next = arena_alloc(arena, room, 1);
    text->bytes = next;
    text->size = 0;
    iconv_t converter = iconv_open("UTF-8", text->encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t outcome = iconv(converter, &source, &left, &next, &room);
    (void)iconv_close(converter);
    text->size = next - text->bytes;
    return outcome != (size_t)-1;
}

/* A few Chinese characters in GBK, such as 小时, are also valid UTF-8. They then read as phonetic
 * signs and rare letters, which no spreadsheet of this market holds. */
static bool is_gbk_in_disguise(const Text *text)
{
    bool has_rarity = false;
    for (size_t at = 0; at < text->size;) {
        unsigned code = 0;
        int length = text_next_character(text->bytes + at, text->size - at, &code);
        if (length != 1 && (length != 2 || (unsigned char)text->bytes[at + 1] < 0xa1))
            return false;
        has_rarity |=
            (code >= 0x180 && code < 0x390) || (code >= 0x3d0 && code < 0x400) || code >= 0x460;
        at += length;
    }
    return has_rarity;
}

static size_t line_at(const char *bytes, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += bytes[i] == '\n';
    return line;
}

static bool has_no_nul(const Text *text, Problems *problems)
{
    const char *nul = memchr(text->bytes, 0, text->size);
    if (nul != NULL)
        problems_add(problems, "", "line %zu holds a NUL byte, so this is not a text file",
                     line_at(text->bytes, nul - text->bytes));
    return nul == NULL;
}

bool text_decode(Arena *arena, const char *bytes, size_t size, TextEncodings encodings, Text *text,
                 Problems *problems)
{
    *text = (Text){size > 0 ? bytes : "", size, NULL};
    for (int m = 0; m < COUNT_OF(MARKS) && text->encoding == NULL; m++) {
        if (starts_with(text, &MARKS[m])) {
            text->encoding = MARKS[m].encoding;
            skip_marks(text, &MARKS[m]);
        }
    }
    bool marked = text->encoding != NULL;
    if (!marked)
        text->encoding = unmarked_encoding(text);
    bool is_utf8 = strcmp(text->encoding, "UTF-8") == 0;
    bool is_valid = convert(arena, text);
    Text legacy = {bytes, size, "GB18030"};
    bool may_be_gbk = encodings == TEXT_UNICODE_OR_GBK && !marked;
    if (may_be_gbk && (!is_valid || (is_utf8 && is_gbk_in_disguise(text))) &&
        convert(arena, &legacy)) {
        *text = legacy;
        is_valid = true;
    }
    if (is_valid)
        return has_no_nul(text, problems);
    problems_add(problems, "", "line %zu is not valid %s%s; save the file as UTF-8",
                 line_at(text->bytes, text->size), text->encoding, may_be_gbk ? " or GBK" : "");
    return false;
}

char *text_with_plain_lines(Arena *arena, const Text *text)
{
    char *copy = arena_alloc(arena, text->size + 1, 1);
    char *next = copy;
    for (size_t i = 0; i < text->size; i++) {
        if (text->bytes[i] != '\r')
            *next++ = text->bytes[i];
        else if (i + 1 == text->size || text->bytes[i + 1] != '\n')
            *next++ = '\n';
    }
    return copy;
}
