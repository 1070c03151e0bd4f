/* What the catalogue of messages adds to replies. */
#ifndef TGCD_API_LANGUAGE_H
#define TGCD_API_LANGUAGE_H

#include "request.h"

/* Not Accept-Language, which browsers send unasked: a reply is English unless a client opts out. */
#define LANGUAGE_HEADER "Tgcd-Language"

/* Whether that header's value, which may be NULL, asks for Chinese. */
bool language_is_chinese(const char *header_value);

/* Puts the sentences of a JSON reply in Chinese, and leaves any other reply alone. */
void reply_in_chinese(Arena *arena, Reply *reply);

/* Gives a problem document its `detail_code`, and each of its errors a `code` and `arguments`. */
void problem_add_codes(Arena *arena, json_t *problem);

#endif
