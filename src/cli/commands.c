#include "cli/command.h"

/* Each is defined in a src/cli/command_*.c; listed here in the order of the help. */
// clang-format off
#define EACH_COMMAND(X) \
    X(command_clear) \
    X(command_verify) \
    X(command_explain) \
    X(command_study) \
    X(command_market_power) \
    X(command_export_mps) \
    X(command_read_forecast) \
    X(command_read_bid) \
    X(command_bid_template) \
    X(command_verify_area) \
    X(command_generate) \
    X(command_serve) \
    X(command_check_config) \
    X(command_token_add) \
    X(command_token_list) \
    X(command_token_revoke) \
    X(command_backup) \
    X(command_audit) \
    X(command_prove) \
    /* end of the list */
// clang-format on

#define DECLARE(command) extern const Command command;
EACH_COMMAND(DECLARE)

#define POINT_TO(command) &(command),
const Command *const commands[] = {EACH_COMMAND(POINT_TO) NULL};
