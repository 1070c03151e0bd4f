/* The most that an input may hold: each is above ten times the national market's. */
#ifndef TGCD_FORMAT_INPUT_LIMITS_H
#define TGCD_FORMAT_INPUT_LIMITS_H

enum {
    JSON_DEPTH_MAX = 32,
    JSON_VALUES_MAX = 2000000,
    JSON_CONTAINERS_MAX = 400000, /* objects and lists, which cost jansson the most memory */

    ID_BYTES_MAX = 200,
    AREAS_MAX = 500,
    LINES_MAX = 2000,
    CORRIDORS_MAX = 500,
    CONTRACTS_MAX = 10000,
    UNITS_MAX = 50000,  /* in a whole case */
    OFFERS_MAX = 50000, /* sell and buy steps in a whole case */
    STORES_MAX = 5000,  /* in a whole case */
    UNIT_STEPS_MAX = 100,
    UNIT_COLD_STARTS_MAX = 20,
    AREA_SECURITY_LIMITS_MAX = 100,
    AREA_RENEWABLES_MAX = 100,
};

#endif
