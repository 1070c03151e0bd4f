/* Reading, writing and deleting any kind of input, with its receipts. */
#include <limits.h>

#include "days/admission.h"
#include "days/fields.h"
#include "days/gate.h"
#include "handlers.h"
#include "store/digest.h"
#include "store/signatures.h"
#include "upload.h"

/* Each open day costs the scheduler some time. The coming year's can always be opened, so that
 * nobody can use the limit up to keep others out. */
enum { OPEN_DAYS_MAX = 1000, YEAR_DAYS = 366 };

/* The rules until the operator sets some. */
static const char NO_RULES[] = "{}";

static InputKey key_of(const Request *request)
{
    return (InputKey){request->route->kind, request->parameters.day, request->parameters.id};
}

static const Submission *current(const Request *request)
{
    return submission_current(request->transaction, key_of(request), THROUGH_NOW);
}

static const char *etag_of(Arena *arena, const Submission *submission)
{
    return submission != NULL && submission->sha256 != NULL
               ? arena_printf(arena, "\"%d-%.16s\"", submission->version, submission->sha256)
               : NULL;
}

json_t *receipt_of(const Request *request, const Submission *submission)
{
    const InputKey *key = &submission->key;
    return json_pack("{ss ss? ss? si sb ss? ss ss? sI ss? so*}", "kind", input_kind_name(key->kind),
                     "date", *key->day ? key->day : NULL, "id", *key->name ? key->name : NULL,
                     "version", submission->version, "deleted", submission->sha256 == NULL,
                     "received_at", request_time(request, submission->received_at_s), "by",
                     submission->actor, "sha256", submission->sha256, "sequence",
                     (json_int_t)submission->sequence, "etag", etag_of(request->arena, submission),
                     "proof", signature_proof(request->transaction, submission->sequence));
}

static void refuse_absent(Request *request)
{
    InputKey key = key_of(request);
    refuse(request, NOT_FOUND, "there is no %s%s%s%s%s%s", input_kind_name(key.kind),
           *key.name ? " " : "", key.name, *key.day ? " for " : "", key.day,
           request->parameters.version != 0 ? " in that version" : "");
}

static const Submission *requested_version(const Request *request)
{
    int version = request->parameters.version;
    if (version == 0)
        return current(request);
    Submissions found = submission_versions(request->transaction, key_of(request), version + 1, 1);
    return found.count > 0 && found.at[0].version == version ? found.at : NULL;
}

void get_input(Request *request)
{
    const Submission *submission = requested_version(request);
    const char *text = submission_text(request->transaction, submission);
    if (text == NULL && request->route->kind == INPUT_RULES && request->parameters.version == 0)
        text = NO_RULES;
    if (text == NULL) {
        refuse_absent(request);
        return;
    }
    reply_text(request, JSON_TYPE, text);
    request->reply.etag = etag_of(request->arena, submission);
}

void get_versions(Request *request)
{
    int64_t before = numbered_cursor(request);
    if (before == 0)
        return;
    Submissions versions = submission_versions(request->transaction, key_of(request),
                                               before < INT_MAX ? (int)before : INT_MAX,
                                               request->parameters.limit + 1);
    json_t *items = json_array();
    for (int i = 0; i < versions.count; i++)
        json_array_append_new(items, receipt_of(request, &versions.at[i]));
    reply_json(request, 200, page_of(request, "versions", items, "version"));
}

static bool gate_lets_through(const Request *request)
{
    return !input_belongs_to_a_day(request->route->kind) ||
           gate_is_open(request->transaction, &request->settings.calendar, request->parameters.date,
                        request->route->kind, is_operator(&request->caller));
}

static void refuse_late(Request *request)
{
    Date date = request->parameters.date;
    const Day *day = day_find(request->transaction, date);
    int64_t closed_s = gate_time_s(&request->settings.calendar, date, day);
    if (day != NULL && day->closed_at_s != 0)
        closed_s = day->closed_at_s < day->gate_at_s ? day->closed_at_s : day->gate_at_s;
    bool correctable = day != NULL && day->revision > 0 && is_operator(&request->caller);
    refuse(request, GATE_CLOSED, "the gate for %s closed at %s%s", request->parameters.day,
           request_time(request, closed_s),
           correctable ? "; a published day is corrected by a POST to its /revisions" : "");
}

/* For the two inputs whose GET gives more than the stored version, that reply's ETag will do. */
static bool has_etag(const Request *request, const Submission *stored, const char *header)
{
    if (etag_listed(header, etag_of(request->arena, stored)))
        return true;
    InputKind kind = request->route->kind;
    const char *shown = kind == INPUT_CASE                      ? current_case_text(request)
                        : kind == INPUT_RULES && stored == NULL ? NO_RULES
                                                                : NULL;
    if (shown == NULL)
        return false;
    Digest digest = digest_of_text(shown);
    return strstr(header, etag_of_hash(request->arena, digest.hex)) != NULL;
}

static bool preconditions_hold(Request *request, const Submission *stored)
{
    if ((request->if_match == NULL || has_etag(request, stored, request->if_match)) &&
        (request->if_none_match == NULL || !has_etag(request, stored, request->if_none_match)))
        return true;
    refuse(request, PRECONDITION_FAILED, "%s; read it again before changing it",
           stored != NULL ? arena_printf(request->arena, "it is now at version %d", stored->version)
                          : "it does not exist");
    return false;
}

static void refuse_unadmitted(Request *request, Admission verdict, const Problems *problems)
{
    static const Refusal refusals[] = {[REFUSED_INVALID] = INVALID_INPUT,
                                       [REFUSED_CONFLICT] = CONFLICT,
                                       [REFUSED_UNKNOWN] = NOT_FOUND};
    refuse_problems(request, refusals[verdict], problems);
}

/* Takes over the reply, and adds what preparing found to say: `read_as` and any `warnings`. */
static void reply_described(Request *request, int status, json_t *reply)
{
    json_object_update(reply, request->read_as);
    if (json_array_size(field(reply, "warnings")) == 0)
        json_object_del(reply, "warnings");
    reply_json(request, status, reply);
}

static json_t *dry_run_reply(const Request *request)
{
    return json_pack("{sb sb sO?}", "dry_run", 1, "valid", 1, "preview", request->document);
}

static void submit(Request *request, int status, const Proposal *proposal)
{
    const Calendar *calendar = &request->settings.calendar;
    bool dry_run = request->parameters.dry_run;
    Problems problems = {.arena = request->arena};
    Submission receipt;
    Admission verdict = admit(request->transaction, calendar, proposal, &receipt, &problems);
    if (verdict != ADMITTED) {
        refuse_unadmitted(request, verdict, &problems);
        return;
    }
    if (input_belongs_to_a_day(proposal->key.kind) && !dry_run)
        gate_note_input(request->transaction, calendar, proposal->date);
    json_t *reply = dry_run ? dry_run_reply(request) : receipt_of(request, &receipt);
    json_t *warnings = json_array();
    admission_warnings(request->transaction, &receipt, warnings);
    json_object_set_new(reply, "warnings", warnings);
    reply_described(request, dry_run ? 200 : status, reply);
    request->reply.etag = dry_run ? NULL : etag_of(request->arena, &receipt);
}

static bool opens_one_day_too_many(const Request *request)
{
    Transaction *transaction = request->transaction;
    Date today = calendar_date_at(&request->settings.calendar, transaction->now_s);
    return input_belongs_to_a_day(request->route->kind) &&
           date_compare(request->parameters.date, date_add_days(today, YEAR_DAYS)) > 0 &&
           day_find(transaction, request->parameters.date) == NULL &&
           days_count(transaction, DAY_OPEN) >= OPEN_DAYS_MAX;
}

/* False once the request has been refused. */
static bool may_be_put(Request *request, const Submission *stored)
{
    if (!gate_lets_through(request))
        refuse_late(request);
    else if (opens_one_day_too_many(request))
        refuse(request, INVALID_INPUT,
               "%d days are open, so no more can be opened over a year ahead", OPEN_DAYS_MAX);
    else
        return preconditions_hold(request, stored);
    return false;
}

/* Leaves a checked proposal with the request, or answers a dry run that needs no more. */
static void read_and_check(Request *request)
{
    Upload upload = upload_read(request);
    if (upload.document == NULL)
        return;
    request->document = json_incref(upload.document);
    Proposal proposal = {key_of(request), request->parameters.date, request->document,
                         audit_log_last(request->transaction)};
    Problems problems = {.arena = request->arena};
    Admission verdict = admission_check(request->transaction, &proposal, &problems);
    if (verdict != ADMITTED) {
        upload_locate(&upload, &problems);
        refuse_unadmitted(request, verdict, &problems);
        return;
    }
    request->prepared = arena_copy(request->arena, &proposal, 1, sizeof proposal);
    request->read_as = json_object();
    upload_describe(request, &upload, request->read_as);
    if (request->parameters.dry_run && admission_needs_no_write(proposal.key.kind))
        reply_described(request, 200, dry_run_reply(request));
}

void prepare_input(Request *request)
{
    if (may_be_put(request, current(request)))
        read_and_check(request);
}

/* The gate and the preconditions are judged again, now that nothing can come between. */
void put_input(Request *request)
{
    const Submission *stored = current(request);
    if (may_be_put(request, stored))
        submit(request, stored != NULL ? 200 : 201, request->prepared);
}

void try_input(Request *request)
{
    const char *purpose = request_query(request, "for");
    if (!request->parameters.dry_run) {
        refuse(request, BAD_REQUEST, "a POST here only checks, and needs dry_run=true; PUT stores");
        return;
    }
    if (purpose != NULL && strcmp(purpose, "correction") != 0) {
        refuse(request, BAD_REQUEST, "for must be correction");
        return;
    }
    if (purpose != NULL && is_operator(&request->caller))
        read_and_check(request);
    else
        prepare_input(request);
    if (request->parameters.report && request->reply.status != 200)
        reply_json(request, 200,
                   json_pack("{sb sb so}", "dry_run", 1, "valid", 0, "problem",
                             json_loads(request->reply.body, 0, NULL)));
}

void delete_input(Request *request)
{
    const Submission *stored = current(request);
    if (!gate_lets_through(request))
        refuse_late(request);
    else if (stored == NULL)
        refuse_absent(request);
    else if (preconditions_hold(request, stored))
        submit(request, 200, &(Proposal){.key = key_of(request), .date = request->parameters.date});
}
