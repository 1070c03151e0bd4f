/* The daemon's keys, and its signatures of what it published. Receipts carry their own. */
#include "handlers.h"
#include "store/closed_months.h"
#include "store/signatures.h"

void list_keys(Request *request)
{
    AuditEntries used = signing_keys_used(request->transaction);
    json_t *keys = json_array();
    for (const AuditEntry *entry = used.at; entry < used.at + used.count; entry++)
        json_array_append_new(keys, json_pack("{ss ss? sI}", "key",
                                              signing_key_named(request->transaction, entry),
                                              "since", request_time(request, entry->at_s),
                                              "sequence", (json_int_t)entry->sequence));
    reply_json(request, 200, json_pack("{so}", "keys", keys));
}

void get_day_proof(Request *request)
{
    const Publication *publication = requested_publication(request);
    if (publication == NULL)
        return;
    json_t *proof = signature_proof(request->transaction, publication->sequence);
    if (proof == NULL)
        refuse(request, NOT_FOUND, "revision %d of %s was published before the daemon had a key",
               publication->revision, publication->day);
    else
        reply_json(request, 200,
                   json_pack("{ss si so}", "date", publication->day, "revision",
                             publication->revision, "proof", proof));
}

void get_month_proof(Request *request)
{
    const char *month = request->parameters.month;
    const ClosedMonth *closed = closed_month_find(request->transaction, month);
    if (closed == NULL)
        refuse(request, NOT_PUBLISHED, "%s is not closed", month);
    else
        reply_json(request, 200,
                   json_pack("{ss so}", "month", month, "proof",
                             signature_proof(request->transaction, closed->sequence)));
}
