#include "settlement/money.h"

#include <math.h>

__extension__ typedef __int128 Wide;

/* A bill's part is one kilowatt-minute at a billionth of the currency a MWh. */
static const int64_t PARTS_PER_FEN = INT64_C(1000) * 60 * 10000000;

static int64_t nearest_integer(Till *till, double value)
{
    if (fabs(value) < 0x1p63)
        return llround(value);
    till->overflowed = true;
    return 0;
}

void bill_add(Till *till, Bill *bill, double mw, int minutes, double price)
{
    Wide kilowatt_minutes = (Wide)nearest_integer(till, mw * 1e3) * minutes;
    Wide parts = 0;
    if (__builtin_mul_overflow(kilowatt_minutes, nearest_integer(till, price * 1e9), &parts) ||
        __builtin_add_overflow(bill->parts, parts, &bill->parts))
        till->overflowed = true;
}

Fen bill_total(Till *till, Bill bill)
{
    Wide whole = bill.parts / PARTS_PER_FEN;
    Wide carry = bill.parts % PARTS_PER_FEN * 2 / PARTS_PER_FEN;
    Wide total = whole + carry;
    if (total >= INT64_MIN && total <= INT64_MAX)
        return (Fen)total;
    till->overflowed = true;
    return 0;
}

Fen fen_nearest(Till *till, double amount)
{
    return nearest_integer(till, amount * 100);
}

Fen fen_add(Till *till, Fen a, Fen b)
{
    Fen sum = 0;
    if (__builtin_add_overflow(a, b, &sum))
        till->overflowed = true;
    return sum;
}

Fen fen_subtract(Till *till, Fen a, Fen b)
{
    Fen difference = 0;
    if (__builtin_sub_overflow(a, b, &difference))
        till->overflowed = true;
    return difference;
}
