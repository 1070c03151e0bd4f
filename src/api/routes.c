/* Every route: its method, path, who may use it, its handler, and what it takes. */
#include "handlers.h"

enum {
    WRITE = BODY | Q_DRY_RUN,
    TRY = WRITE | Q_REPORT,
    PUBLIC_VIEW = Q_FORMAT | Q_REVISION | CACHE_PUBLISHED
};

// clang-format off
const Route routes[] = {
    {GET, "/healthz", ACCESS_ANYONE, get_health, AT_ONCE, 0},
    {GET, "/", ACCESS_ANYONE, get_page, AT_ONCE | CACHE_PUBLISHED, 0},
    {GET, "/web/{path}", ACCESS_ANYONE, get_page, AT_ONCE | CACHE_PUBLISHED, 0},
    {GET, "/openapi.json", ACCESS_ANYONE, get_openapi, AT_ONCE | CACHE_PUBLISHED, 0},
    {GET, "/metrics", ACCESS_ANYONE, get_metrics, CACHE_BRIEFLY, 0},
    {GET, "/v1/whoami", ACCESS_ANYONE, get_whoami, AT_ONCE | IDENTIFY, 0},
    {GET, "/v1/audit", ACCESS_OPERATOR, get_audit_log, Q_PAGING, 0},

    {GET, "/v1/days/{date}/prices", ACCESS_ANYONE, get_prices, PUBLIC_VIEW, 0},
    {GET, "/v1/days/{date}/schedules", ACCESS_ANYONE, get_schedules, PUBLIC_VIEW, 0},
    {GET, "/v1/days/{date}/result", ACCESS_OPERATOR, get_result, Q_REVISION, 0},
    {GET, "/v1/days/{date}/settlement", ACCESS_OPERATOR, get_settlement, Q_REVISION, 0},
    {GET, "/v1/days/{date}/areas/{area}", ACCESS_AREA, get_area_day, Q_REVISION, 0},
    {GET, "/v1/days/{date}/areas/{area}/check", ACCESS_AREA, get_area_check, Q_REVISION, 0},
    {GET, "/v1/days/{date}/revisions", ACCESS_ANYONE, list_revisions, CACHE_PUBLISHED, 0},
    {GET, "/v1/months/{month}/settlement", ACCESS_OPERATOR, get_month, 0, 0},
    {GET, "/v1/months/{month}/areas/{area}", ACCESS_AREA, get_month, 0, 0},

    {GET, "/v1/days", ACCESS_ANYONE, list_days, Q_PAGING | Q_STATUS | CACHE_BRIEFLY, 0},
    {GET, "/v1/days/{date}", ACCESS_ANYONE, get_day, CACHE_BRIEFLY, 0},
    {GET, "/v1/days/{date}/inputs", ACCESS_OPERATOR, get_day_inputs, 0, 0},
    {POST, "/v1/days/{date}/clear", ACCESS_OPERATOR, post_clear, Q_WAIT, 0},
    {POST, "/v1/days/{date}/revisions", ACCESS_OPERATOR, post_revision, BODY | Q_WAIT, 0},
    {POST, "/v1/days/{date}/studies", ACCESS_OPERATOR, post_study, BODY | Q_WAIT, 0},
    {GET, "/v1/studies/{id}", ACCESS_OPERATOR, get_study, Q_WAIT, 0},
    {DELETE, "/v1/studies/{id}", ACCESS_OPERATOR, delete_study, 0, 0},

    {GET, "/v1/days/{date}/bids/{area}", ACCESS_AREA, get_input, Q_VERSION, INPUT_BID},
    {PUT, "/v1/days/{date}/bids/{area}", ACCESS_AREA, put_input, WRITE, INPUT_BID},
    {POST, "/v1/days/{date}/bids/{area}", ACCESS_AREA, try_input, TRY, INPUT_BID},
    {DELETE, "/v1/days/{date}/bids/{area}", ACCESS_AREA, delete_input, Q_DRY_RUN, INPUT_BID},
    {GET, "/v1/days/{date}/bids/{area}/versions", ACCESS_AREA, get_versions, Q_PAGING, INPUT_BID},

    {GET, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, get_input, Q_VERSION, INPUT_FORECAST},
    {PUT, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, put_input, WRITE, INPUT_FORECAST},
    {POST, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, try_input, TRY, INPUT_FORECAST},
    {DELETE, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, delete_input, Q_DRY_RUN, INPUT_FORECAST},
    {GET, "/v1/days/{date}/forecasts/{area}/versions", ACCESS_AREA, get_versions, Q_PAGING, INPUT_FORECAST},

    {GET, "/v1/days/{date}/lines/{id}", ACCESS_ANYONE, get_input, Q_VERSION, INPUT_LINE_LIMITS},
    {PUT, "/v1/days/{date}/lines/{id}", ACCESS_OPERATOR, put_input, WRITE, INPUT_LINE_LIMITS},
    {DELETE, "/v1/days/{date}/lines/{id}", ACCESS_OPERATOR, delete_input, Q_DRY_RUN, INPUT_LINE_LIMITS},
    {GET, "/v1/days/{date}/lines/{id}/versions", ACCESS_ANYONE, get_versions, Q_PAGING, INPUT_LINE_LIMITS},

    {GET, "/v1/days/{date}/case", ACCESS_OPERATOR, get_case, Q_VERSION | Q_REVISION, INPUT_CASE},
    {PUT, "/v1/days/{date}/case", ACCESS_OPERATOR, put_input, WRITE, INPUT_CASE},
    {DELETE, "/v1/days/{date}/case", ACCESS_OPERATOR, delete_input, Q_DRY_RUN, INPUT_CASE},
    {GET, "/v1/days/{date}/case/versions", ACCESS_OPERATOR, get_versions, Q_PAGING, INPUT_CASE},

    {GET, "/v1/rules", ACCESS_ANYONE, get_input, Q_VERSION, INPUT_RULES},
    {PUT, "/v1/rules", ACCESS_OPERATOR, put_input, WRITE, INPUT_RULES},
    {GET, "/v1/rules/versions", ACCESS_ANYONE, get_versions, Q_PAGING, INPUT_RULES},

    {GET, "/v1/areas", ACCESS_ANYONE, list_areas, Q_PAGING, INPUT_AREA},
    {GET, "/v1/areas/{area}", ACCESS_AREA, get_input, Q_VERSION, INPUT_AREA},
    {PUT, "/v1/areas/{area}", ACCESS_OPERATOR, put_input, WRITE, INPUT_AREA},
    {DELETE, "/v1/areas/{area}", ACCESS_OPERATOR, delete_input, Q_DRY_RUN, INPUT_AREA},
    {GET, "/v1/areas/{area}/versions", ACCESS_AREA, get_versions, Q_PAGING, INPUT_AREA},

    {GET, "/v1/lines", ACCESS_ANYONE, list_lines, Q_PAGING, INPUT_LINE},
    {GET, "/v1/lines/{id}", ACCESS_ANYONE, get_input, Q_VERSION, INPUT_LINE},
    {PUT, "/v1/lines/{id}", ACCESS_OPERATOR, put_input, WRITE, INPUT_LINE},
    {DELETE, "/v1/lines/{id}", ACCESS_OPERATOR, delete_input, Q_DRY_RUN, INPUT_LINE},
    {GET, "/v1/lines/{id}/versions", ACCESS_ANYONE, get_versions, Q_PAGING, INPUT_LINE},

    {GET, "/v1/contracts", ACCESS_TOKEN, list_contracts, Q_PAGING, INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}", ACCESS_PARTY, get_contract, Q_VERSION, INPUT_CONTRACT},
    {PUT, "/v1/contracts/{id}", ACCESS_OPERATOR, put_input, WRITE, INPUT_CONTRACT},
    {DELETE, "/v1/contracts/{id}", ACCESS_OPERATOR, delete_input, Q_DRY_RUN, INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}/versions", ACCESS_OPERATOR, get_versions, Q_PAGING, INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}/progress", ACCESS_PARTY, get_progress, 0, INPUT_CONTRACT},

    {GET, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, get_input, Q_VERSION, INPUT_DELIVERY},
    {PUT, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, put_input, WRITE, INPUT_DELIVERY},
    {DELETE, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, delete_input, Q_DRY_RUN, INPUT_DELIVERY},
    {GET, "/v1/contracts/{id}/deliveries/{date}/versions", ACCESS_OPERATOR, get_versions, Q_PAGING, INPUT_DELIVERY},
    {0},
};
// clang-format on
