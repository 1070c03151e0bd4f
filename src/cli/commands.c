#include "cli/command.h"

/* Each is defined in a src/cli/command_*.c; list it here as X(its_name), in the order of the help.
 */
// clang-format off
#define EACH_COMMAND(X) \
    /* end of the list */
// clang-format on

#define DECLARE(command) extern const Command command;
EACH_COMMAND(DECLARE)

#define POINT_TO(command) &(command),
const Command *const commands[] = {EACH_COMMAND(POINT_TO) NULL};
