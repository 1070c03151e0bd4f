/* Exact money: amounts are whole fen, hundredths of the market's currency. */
#ifndef TGCD_SETTLEMENT_MONEY_H
#define TGCD_SETTLEMENT_MONEY_H

#include <stdbool.h>
#include <stdint.h>

typedef int64_t Fen;

/* Remembers whether any sum went out of range, so that one check at the end serves them all. Start
 * one as `Till till = {0}`. Once it has overflowed, the amounts that came from it mean nothing. */
typedef struct {
    bool overflowed;
} Till;

/* A sum of volumes times prices, exact until it is rounded. Start one as `Bill bill = {0}`. */
typedef struct {
    __extension__ __int128 parts;
} Bill;

/* Adds `mw`, taken to the kilowatt, for `minutes` at `price` a MWh, taken to nine decimals. */
void bill_add(Till *till, Bill *bill, double mw, int minutes, double price);

/* The bill to the nearest fen; a half goes away from zero. */
Fen bill_total(Till *till, Bill bill);

/* An amount of the currency to the nearest fen. */
Fen fen_nearest(Till *till, double amount);

/* The sum and the difference of two amounts. */
Fen fen_add(Till *till, Fen a, Fen b);
Fen fen_subtract(Till *till, Fen a, Fen b);

#endif
