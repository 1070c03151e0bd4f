#include "heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "cell_moment.h"
#include "power_unit.h"

#define SENSES_OF_A_PART                                                                           \
    (SENSE(PLACE) | SENSE(SORT) | SENSE(OTHER) | SENSE(MINOR_RENEWABLE) | SENSE(UNKNOWN))

enum { SPACED_BYTES = 2 * HEADING_BYTES_MAX + 1, CODE_LETTERS_MAX = 6 };

/* A heading with single spaces between its words, as written and in lower case. */
typedef struct {
    char written[SPACED_BYTES], lower[SPACED_BYTES];
    size_t size;
    bool is_all_capitals;
} Words;

typedef struct {
    size_t size;
    Senses senses;
} Word;

static bool is_letter(char byte)
{
    return isalpha((unsigned char)byte) != 0;
}

static bool is_digit(char byte)
{
    return isdigit((unsigned char)byte) != 0;
}

/* Words also meet at digits and where the case changes, as in SystemLoadMW and PVOutput. */
static bool starts_word(const char *at)
{
    bool is_capital = isupper((unsigned char)at[0]) != 0;
    if (is_letter(at[-1]) != is_letter(at[0]) || is_digit(at[-1]) != is_digit(at[0]))
        return true;
    if (islower((unsigned char)at[-1]))
        return is_capital && strncmp(at - 1, "kW", 2) != 0;
    return is_capital && islower((unsigned char)at[1]) && strncmp(at, "Wh", 2) != 0;
}

static void split_words(const char *text, Words *words)
{
    char *next = words->written;
    bool is_parted = false;
    words->is_all_capitals = true;
    for (const char *at = text; *at != '\0'; at++) {
        bool is_pause = strncmp(at, "、", strlen("、")) == 0;
        if (is_pause || (isascii(*at) && !isalnum((unsigned char)*at) && !strchr("%#)", *at))) {
            at += is_pause ? strlen("、") - 1 : 0;
            is_parted = true;
            continue;
        }
        if (next > words->written && (is_parted || starts_word(at)))
            *next++ = ' ';
        *next++ = *at;
        is_parted = false;
        words->is_all_capitals &= !islower((unsigned char)*at) && isascii(*at);
    }
    *next = '\0';
    words->size = next - words->written;
    for (size_t i = 0; i <= words->size; i++)
        words->lower[i] = (char)tolower((unsigned char)words->written[i]);
}

static Senses senses_or_plural(const char *word, size_t size)
{
    Senses senses = vocabulary_senses(word, size);
    return senses == 0 && size > 3 && word[size - 1] == 's' ? vocabulary_senses(word, size - 1)
                                                            : senses;
}

static Word longest_known(const char *at)
{
    for (size_t size = strnlen(at, WORD_BYTES_MAX); size > 0; size--) {
        bool is_cut = ((unsigned char)at[size] & 0xc0) == 0x80 ||
                      (isalnum((unsigned char)at[size - 1]) && isalnum((unsigned char)at[size]));
        Senses senses = is_cut ? 0 : senses_or_plural(at, size);
        if (senses != 0)
            return (Word){size, senses};
    }
    return (Word){0, 0};
}

static Senses senses_run_together(const char *word, size_t size)
{
    for (size_t cut = 2; cut + 2 <= size && size > 4; cut++) {
        Senses first = vocabulary_senses(word, cut);
        Senses second = first != 0 ? senses_or_plural(word + cut, size - cut) : 0;
        if (second != 0)
            return first | second;
    }
    return 0;
}

/* Such as the B of "wind B", and the PJM of "PJM load". */
static bool is_code(const Words *words, size_t at, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (!isupper((unsigned char)words->written[at + i]))
            return size == 1;
    return size <= (words->is_all_capitals ? 1 : CODE_LETTERS_MAX);
}

/* `before` is the previous word. A number tells one farm from the next, unless it may be a date's
 * or tell one forecast from another. */
static Word word_at(const Words *words, size_t at, Senses before)
{
    const char *text = words->lower + at;
    Word word = longest_known(text);
    /* Any quantile but the median, such as P90, is a bound. */
    if (word.size <= 1 && strchr("pq", *text) != NULL && text[1] == ' ' && is_digit(text[2]))
        return (Word){2 + strcspn(text + 2, " "), SENSE(NOT_POWER)};
    if (word.size > 0)
        return word;
    unsigned code = 0;
    if (!isalnum((unsigned char)*text)) {
        int size = text_next_character(text, words->size - at, &code);
        return (Word){size > 0 ? size : 1, *text == ')' ? SENSE(NEUTRAL) : SENSE(UNKNOWN)};
    }
    word.size = strcspn(text, " ");
    word.senses = is_letter(*text) ? senses_run_together(text, word.size) : 0;
    bool is_mark = is_digit(*text) ? word.size < strlen("2030") : is_code(words, at, word.size);
    bool follows_number = is_digit(*text) && at >= 2 && is_digit(text[-2]);
    bool may_be_version = (before & SENSES_OF_A_HORIZON) && (is_digit(*text) || word.size == 1);
    if (word.senses != 0)
        return word;
    if (!is_mark || follows_number || may_be_version)
        return (Word){word.size, SENSE(UNKNOWN)};
    return (Word){word.size, SENSE(PLACE) | (is_letter(*text) && word.size > 1 ? SENSE(CODE) : 0)};
}

static void take_word(Heading *heading, const char *text, Word word)
{
    size_t used = strlen(heading->part);
    if (word.senses & SENSES_OF_A_PART)
        (void)snprintf(heading->part + used, sizeof heading->part - used, "%.*s ", (int)word.size,
                       text);
    if ((word.senses & (SENSE(REGION) | SENSE(SITE))) && (heading->senses & SENSE(UNKNOWN)))
        heading->senses = (heading->senses & ~SENSE(UNKNOWN)) | SENSE(PLACE);
    /* In 新能源负荷, as Chinese exports have it, 负荷 only means power. */
    if (word.senses == SENSE(LOAD) && !isascii(*text) &&
        (heading->senses & (SENSES_OF_A_RENEWABLE | SENSE(RENEWABLES))))
        word.senses = SENSE(POWER);
    heading->senses |= word.senses;
}

/* What follows the prefix in renewable:NAME or renewables_mw.NAME; NULL for other headings. */
static const char *declared_name(const char *text)
{
    static const char *const prefixes[] = {"renewable:", "renewables:", "renewables_mw.",
                                           "新能源:"};
    for (int i = 0; i < COUNT_OF(prefixes); i++)
        if (strncasecmp(text, prefixes[i], strlen(prefixes[i])) == 0)
            return text + strlen(prefixes[i]);
    return NULL;
}

Heading heading_read(const char *text)
{
    if (strnlen(text, HEADING_BYTES_MAX + 1) > HEADING_BYTES_MAX)
        return (Heading){.senses = SENSE(UNKNOWN)};
    if (declared_name(text) != NULL)
        return (Heading){.senses = SENSE(DECLARED)};
    Words words = {0};
    split_words(text, &words);
    Heading heading = {0};
    Word word = {0};
    for (size_t at = 0; at < words.size; at += word.size + (words.lower[at + word.size] == ' ')) {
        word = word_at(&words, at, word.senses);
        if (word.senses == SENSE(CLAUSE))
            word.size = strcspn(words.lower + at, ")");
        take_word(&heading, words.lower + at, word);
    }
    return heading;
}

Senses heading_senses(const char *text)
{
    return *text != '\0' ? heading_read(text).senses : 0;
}

Subject heading_subject(Senses senses)
{
    Senses kinds = senses & SENSES_OF_A_RENEWABLE;
    if (senses & SENSE(DECLARED))
        return SUBJECT_NAMED_RENEWABLE;
    if (senses & SENSE(RESERVE))
        return SUBJECT_RESERVE;
    if (kinds == SENSE(WIND))
        return SUBJECT_WIND;
    if (kinds == SENSE(SOLAR))
        return SUBJECT_SOLAR;
    if (kinds == SENSE(HYDRO))
        return SUBJECT_HYDRO;
    if (kinds == SENSE(MINOR_RENEWABLE) ||
        ((senses & SENSE(RENEWABLES)) && (senses & SENSE(OTHER))))
        return SUBJECT_MINOR_RENEWABLE;
    if (kinds != 0 || (senses & SENSE(RENEWABLES)))
        return SUBJECT_ALL_RENEWABLES;
    return senses & SENSE(LOAD) ? SUBJECT_LOAD : SUBJECT_NONE;
}

const char *heading_name(Arena *arena, const char *text)
{
    char *name = heading_without_unit(arena, declared_name(text) ? declared_name(text) : text);
    for (char *at = name; *at != '\0'; at++)
        *at = (char)(*at == '/' || *at == '\n' ? ' ' : tolower((unsigned char)*at));
    return name + strspn(name, " ");
}

bool heading_zone(const char *text, int *zone_minutes)
{
    const char *name = strcasestr(text, "UTC");
    name = name != NULL ? name : strcasestr(text, "GMT");
    *zone_minutes = 0;
    if (name != NULL)
        return zone_read(name, zone_minutes) != NULL;
    return strstr(text, "世界时") != NULL || strstr(text, "格林") != NULL ||
           strcasestr(text, "zulu") != NULL;
}

const char *heading_join(Arena *arena, const char *first, const char *second)
{
    static const char placeholders[] = "-/";
    if (first[strspn(first, placeholders)] == '\0' || strcmp(first, second) == 0)
        return second;
    return second[strspn(second, placeholders)] == '\0' || strlen(first) > HEADING_BYTES_MAX
               ? first
               : arena_printf(arena, "%s %s", first, second);
}
