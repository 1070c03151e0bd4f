#include "daemon/serve.h"
#include "database.h"
#include "service/listener.h"

static int run(const Invocation *call)
{
    ServeOptions options = {.config_path = option_text(call, "config"),
                            .database = option_text(call, "db"),
                            .listen = option_text(call, "listen")};
    if (options.listen != NULL && !listener_address_is_valid(call->arena, options.listen))
        return command_usage_error(call, "--listen must be HOST:PORT, such as 127.0.0.1:8380");
    return serve(&options);
}

const Command command_serve = {
    .name = "serve",
    .summary = "run the market: the HTTP API, the web page and the daily clearing",
    .help = "Takes bids and forecasts over HTTP, closes each day's gate by the market's clock, and "
            "clears and publishes the day. The database is made if there is none. SIGHUP reloads "
            "the configuration, and SIGTERM or Ctrl-C stops the daemon.\n\n"
            "  tgcd serve --db market.db --listen 127.0.0.1:8380",
    .options =
        (const Option[]){
            DATABASE_OPTION,
            {.name = "listen",
             .value = "HOST:PORT",
             .help = "where to listen (127.0.0.1:8380); port 0 takes any free one"},
            {.name = "config", .value = "FILE", .help = "the settings; the options override them"},
            {0},
        },
    .run = run,
};
