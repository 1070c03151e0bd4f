#include "days/contract_terms.h"

#include <limits.h>

#include "days/documents.h"
#include "days/fields.h"

static bool scheduled_before(Transaction *transaction, const char *id, const char *month,
                             int64_t sequence)
{
    Publications days = publications_of_month_through(transaction, month, sequence);
    for (int i = 0; i < days.count; i++)
        if (field(publication_json(transaction, &days.at[i], DOCUMENT_CONTRACT_ENERGY), id) != NULL)
            return true;
    return false;
}

/* Only a new figure is stated: a contract sent again with its old `delivered_mwh`, to change its
 * price, say, must not forget the days published in between. */
static void take_version(ContractTerms *terms, json_t *version, int64_t sequence)
{
    terms->document = version;
    const json_t *delivered = field(version, "delivered_mwh");
    if (json_is_number(delivered) && json_number_value(delivered) != terms->stated_mwh) {
        terms->stated_mwh = json_number_value(delivered);
        terms->stated_sequence = sequence;
    }
}

ContractTerms contract_terms(Transaction *transaction, const char *id, const char *month,
                             int64_t through)
{
    Submissions versions =
        submission_versions(transaction, (InputKey){INPUT_CONTRACT, "", id}, INT_MAX, INT_MAX);
    ContractTerms terms = {0};
    bool id_was_here = false;
    for (int i = versions.count - 1; i >= 0 && versions.at[i].sequence <= through; i--) {
        json_t *version = submission_document(transaction, &versions.at[i]);
        int64_t sequence = versions.at[i].sequence;
        bool here = strcmp(text_field(version, "month"), month) == 0;
        if (here)
            take_version(&terms, version, sequence);
        else if (id_was_here &&
                 (version == NULL || !scheduled_before(transaction, id, month, sequence)))
            terms = (ContractTerms){0};
        id_was_here = here;
    }
    return terms;
}

json_t *contracts_of_month(Transaction *transaction, const char *month, int64_t through)
{
    json_t *contracts = transaction_keep(transaction, json_array());
    Names ids = contract_ids_ever_in(transaction, month);
    for (int i = 0; i < ids.count; i++)
        json_array_append(contracts,
                          contract_terms(transaction, ids.at[i], month, through).document);
    return contracts;
}

const json_t *contract_line(Transaction *transaction, const json_t *contract)
{
    /* A deletion always follows a version that has a body. */
    Submissions last = submission_versions(
        transaction, (InputKey){INPUT_LINE, "", text_field(contract, "line")}, INT_MAX, 2);
    for (int i = 0; i < last.count; i++)
        if (last.at[i].sha256 != NULL)
            return submission_document(transaction, &last.at[i]);
    return NULL;
}

void contract_warn_of_id(Transaction *transaction, const Submission *version, json_t *warnings)
{
    const char *id = version->key.name;
    const char *month = text_field(submission_document(transaction, version), "month");
    Submissions earlier = submission_versions(transaction, version->key, version->version, INT_MAX);
    for (int i = 0; i < earlier.count && *month != '\0'; i++) {
        const char *other = text_field(submission_document(transaction, &earlier.at[i]), "month");
        if (strcmp(other, month) == 0)
            return;
        bool used = *other != '\0' && scheduled_before(transaction, id, other, version->sequence);
        if (!used && (i > 0 || *other == '\0'))
            continue;
        const char *message = arena_printf(transaction->arena,
                                           used ? "the id %s was used in %s, which keeps its "
                                                  "progress; this is a new contract for %s"
                                                : "contract %s has moved from %s to %s; if both "
                                                  "months need one, give each its own id",
                                           id, other, month);
        json_array_append_new(warnings, json_pack("{ss ss}", "code",
                                                  used ? "contract_id_reused" : "contract_moved",
                                                  "message", message));
        return;
    }
}
