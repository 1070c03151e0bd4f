/* The prices of a range of days, joined from their published bytes without parsing them. */
#include "days/documents.h"
#include "days/fields.h"
#include "handlers.h"

/* A quarter. Anyone may ask, and a national day's table is over 100 kB. */
enum { RANGE_DAYS_MAX = 93 };

typedef struct {
    const char *texts[RANGE_DAYS_MAX];
    int count;
} Parts;

static bool read_range(Request *request, Date *from, Date *to)
{
    const char *first = request_query(request, "from");
    const char *last = request_query(request, "to");
    if (first == NULL || last == NULL || !date_parse(first, from) || !date_parse(last, to))
        refuse(request, BAD_REQUEST, "from and to must be real days written as YYYY-MM-DD");
    else if (date_compare(*from, *to) > 0 ||
             date_compare(date_add_days(*from, RANGE_DAYS_MAX), *to) <= 0)
        refuse(request, BAD_REQUEST, "from and to must be in order, and span at most %d days",
               RANGE_DAYS_MAX);
    else
        return true;
    return false;
}

static char *joined(Arena *arena, const char *head, const Parts *parts, const char *separator,
                    const char *tail)
{
    size_t size = strlen(head) + strlen(tail) + 1;
    for (int i = 0; i < parts->count; i++)
        size += strlen(separator) + strlen(parts->texts[i]);
    char *text = ARENA_ARRAY(arena, char, size);
    char *end = stpcpy(text, head);
    for (int i = 0; i < parts->count; i++)
        end = stpcpy(stpcpy(end, i > 0 ? separator : ""), parts->texts[i]);
    (void)stpcpy(end, tail);
    return text;
}

static const char *after_first_line(const char *text)
{
    const char *end = strchr(text, '\n');
    return end != NULL ? end + 1 : "";
}

static void reply_table(Request *request, Parts *days, const char *from, const char *to)
{
    for (int i = 0; i < days->count; i++)
        days->texts[i] = after_first_line(days->texts[i]);
    reply_text(request, CSV_TYPE,
               joined(request->arena, documents_prices_heading(request->arena), days, "", ""));
    request->reply.header = "Content-Disposition";
    request->reply.header_value =
        arena_printf(request->arena, "attachment; filename=\"prices-%s-%s.csv\"", from, to);
}

void get_price_history(Request *request)
{
    Date from;
    Date to;
    if (!read_range(request, &from, &to))
        return;
    Arena *arena = request->arena;
    Transaction *transaction = request->transaction;
    const char *name = request->parameters.csv ? DOCUMENT_PRICES DOCUMENT_AS_CSV : DOCUMENT_PRICES;
    Parts days = {0};
    for (Date date = from; date_compare(date, to) <= 0; date = date_add_days(date, 1)) {
        const Document *prices =
            publication_document(transaction, publication_find(transaction, date, 0), name);
        if (prices != NULL)
            days.texts[days.count++] = prices->text;
    }
    const char *head = arena_printf(arena, "{\"from\":\"%s\",\"to\":\"%s\",\"days\":[",
                                    day_text(arena, from), day_text(arena, to));
    if (request->parameters.csv)
        reply_table(request, &days, day_text(arena, from), day_text(arena, to));
    else
        reply_text(request, JSON_TYPE, joined(arena, head, &days, ",", "]}\n"));
}
