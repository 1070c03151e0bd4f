/* The words of forecasts' headings, in English and Chinese, and what each tells. */
#ifndef TGCD_FORMAT_SPREADSHEET_VOCABULARY_H
#define TGCD_FORMAT_SPREADSHEET_VOCABULARY_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    /* What is measured. */
    SENSE_LOAD,
    SENSE_RESERVE,
    SENSE_WIND,
    SENSE_SOLAR,
    SENSE_HYDRO,
    SENSE_MINOR_RENEWABLE,
    SENSE_RENEWABLES,
    SENSE_NO_HYDRO,
    SENSE_OTHER_SERIES,
    SENSE_NOT_POWER,
    SENSE_WEATHER,
    SENSE_POWER,
    SENSE_OUTPUT,
    /* When it was known. */
    SENSE_DAY_AHEAD,
    SENSE_FORECAST,
    SENSE_PLAN,
    SENSE_NOT_FORECAST,
    /* How much of it. */
    SENSE_TOTAL,
    SENSE_AVERAGE,
    SENSE_EXTREME,
    SENSE_OF_WHICH,
    SENSE_CLAUSE, /* "including" or "excluding", and all that follows */
    SENSE_PLACE,
    SENSE_REGION, /* makes a name of the words before it, as does the next */
    SENSE_SITE,
    SENSE_CODE, /* capitals that may be a place, or as well a weather model */
    SENSE_SORT,
    SENSE_SHARE, /* a sort of renewable; of anything else, another series */
    SENSE_OTHER,
    SENSE_DIRECTION,
    /* Labels. */
    SENSE_TIME,
    SENSE_INDEX,
    SENSE_DATE,
    SENSE_YEAR,
    SENSE_MONTH,
    SENSE_DAY,
    SENSE_MINUTE,
    SENSE_START,
    SENSE_END,
    SENSE_ISSUED,
    SENSE_UNIT,

    SENSE_MAYBE_WEATHER, /* "wind" alone may be its speed */
    SENSE_NEUTRAL,
    SENSE_DECLARED, /* as in "renewable: NAME" */
    SENSE_UNKNOWN,
} Sense;

typedef uint64_t Senses;
#define SENSE(name) ((Senses)1 << SENSE_##name)

enum { WORD_BYTES_MAX = 24 };

/* What a word or phrase tells, or 0. It is in lower case, with a space between words and digits. */
Senses vocabulary_senses(const char *word, size_t size);

#endif
