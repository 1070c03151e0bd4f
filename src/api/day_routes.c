/* The routes of standing data, of a day's inputs and clearing, and of what is published. */
#include "handlers.h"

enum {
    WRITE = BODY | Q_DRY_RUN,
    TRY = WRITE | Q_REPORT,
    PUBLIC_VIEW = Q_FORMAT | Q_REVISION | CACHE_PUBLISHED
};

// clang-format off
const Route day_routes[] = {
    {GET, "/v1/days/{date}/prices", ACCESS_ANYONE, get_prices, .traits = PUBLIC_VIEW},
    {GET, "/v1/days/{date}/schedules", ACCESS_ANYONE, get_schedules, .traits = PUBLIC_VIEW},
    {GET, "/v1/days/{date}/result", ACCESS_OPERATOR, get_result, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/settlement", ACCESS_OPERATOR, get_settlement, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/areas/{area}", ACCESS_AREA, get_area_day, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/areas/{area}/check", ACCESS_AREA, get_area_check, .traits = Q_REVISION},
    {GET, "/v1/days/{date}/revisions", ACCESS_ANYONE, list_revisions, .traits = CACHE_PUBLISHED},
    {GET, "/v1/months/{month}/settlement", ACCESS_OPERATOR, get_month, .traits = 0},
    {GET, "/v1/months/{month}/areas/{area}", ACCESS_AREA, get_month, .traits = 0},

    {GET, "/v1/days", ACCESS_ANYONE, list_days, .traits = Q_PAGING | Q_STATUS | CACHE_BRIEFLY},
    {GET, "/v1/days/{date}", ACCESS_ANYONE, get_day, .traits = CACHE_BRIEFLY},
    {GET, "/v1/days/{date}/inputs", ACCESS_OPERATOR, get_day_inputs, .traits = 0},
    {POST, "/v1/days/{date}/clear", ACCESS_OPERATOR, post_clear, .traits = Q_WAIT},
    {POST, "/v1/days/{date}/revisions", ACCESS_OPERATOR, post_revision, .traits = BODY | Q_WAIT},

    {GET, "/v1/days/{date}/bids/{area}", ACCESS_AREA, get_input, .traits = Q_VERSION, .kind = INPUT_BID},
    {PUT, "/v1/days/{date}/bids/{area}", ACCESS_AREA, put_input, .traits = WRITE, .kind = INPUT_BID},
    {POST, "/v1/days/{date}/bids/{area}", ACCESS_AREA, try_input, .traits = TRY, .kind = INPUT_BID},
    {DELETE, "/v1/days/{date}/bids/{area}", ACCESS_AREA, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_BID},
    {GET, "/v1/days/{date}/bids/{area}/versions", ACCESS_AREA, get_versions, .traits = Q_PAGING, .kind = INPUT_BID},

    {GET, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, get_input, .traits = Q_VERSION, .kind = INPUT_FORECAST},
    {PUT, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, put_input, .traits = WRITE, .kind = INPUT_FORECAST},
    {POST, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, try_input, .traits = TRY, .kind = INPUT_FORECAST},
    {DELETE, "/v1/days/{date}/forecasts/{area}", ACCESS_AREA, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_FORECAST},
    {GET, "/v1/days/{date}/forecasts/{area}/versions", ACCESS_AREA, get_versions, .traits = Q_PAGING, .kind = INPUT_FORECAST},

    {GET, "/v1/days/{date}/lines/{id}", ACCESS_ANYONE, get_input, .traits = Q_VERSION, .kind = INPUT_LINE_LIMITS},
    {PUT, "/v1/days/{date}/lines/{id}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_LINE_LIMITS},
    {DELETE, "/v1/days/{date}/lines/{id}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_LINE_LIMITS},
    {GET, "/v1/days/{date}/lines/{id}/versions", ACCESS_ANYONE, get_versions, .traits = Q_PAGING, .kind = INPUT_LINE_LIMITS},

    {GET, "/v1/days/{date}/case", ACCESS_OPERATOR, get_case, .traits = Q_VERSION | Q_REVISION, .kind = INPUT_CASE},
    {PUT, "/v1/days/{date}/case", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_CASE},
    {DELETE, "/v1/days/{date}/case", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_CASE},
    {GET, "/v1/days/{date}/case/versions", ACCESS_OPERATOR, get_versions, .traits = Q_PAGING, .kind = INPUT_CASE},

    {GET, "/v1/rules", ACCESS_ANYONE, get_input, .traits = Q_VERSION, .kind = INPUT_RULES},
    {PUT, "/v1/rules", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_RULES},
    {GET, "/v1/rules/versions", ACCESS_ANYONE, get_versions, .traits = Q_PAGING, .kind = INPUT_RULES},

    {GET, "/v1/areas", ACCESS_ANYONE, list_areas, .traits = Q_PAGING, .kind = INPUT_AREA},
    {GET, "/v1/areas/{area}", ACCESS_AREA, get_input, .traits = Q_VERSION, .kind = INPUT_AREA},
    {PUT, "/v1/areas/{area}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_AREA},
    {DELETE, "/v1/areas/{area}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_AREA},
    {GET, "/v1/areas/{area}/versions", ACCESS_AREA, get_versions, .traits = Q_PAGING, .kind = INPUT_AREA},

    {GET, "/v1/lines", ACCESS_ANYONE, list_lines, .traits = Q_PAGING, .kind = INPUT_LINE},
    {GET, "/v1/lines/{id}", ACCESS_ANYONE, get_input, .traits = Q_VERSION, .kind = INPUT_LINE},
    {PUT, "/v1/lines/{id}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_LINE},
    {DELETE, "/v1/lines/{id}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_LINE},
    {GET, "/v1/lines/{id}/versions", ACCESS_ANYONE, get_versions, .traits = Q_PAGING, .kind = INPUT_LINE},

    {GET, "/v1/contracts", ACCESS_TOKEN, list_contracts, .traits = Q_PAGING, .kind = INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}", ACCESS_PARTY, get_contract, .traits = Q_VERSION, .kind = INPUT_CONTRACT},
    {PUT, "/v1/contracts/{id}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_CONTRACT},
    {DELETE, "/v1/contracts/{id}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}/versions", ACCESS_OPERATOR, get_versions, .traits = Q_PAGING, .kind = INPUT_CONTRACT},
    {GET, "/v1/contracts/{id}/progress", ACCESS_PARTY, get_progress, .kind = INPUT_CONTRACT},

    {GET, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, get_input, .traits = Q_VERSION, .kind = INPUT_DELIVERY},
    {PUT, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, put_input, .traits = WRITE, .kind = INPUT_DELIVERY},
    {DELETE, "/v1/contracts/{id}/deliveries/{date}", ACCESS_OPERATOR, delete_input, .traits = Q_DRY_RUN, .kind = INPUT_DELIVERY},
    {GET, "/v1/contracts/{id}/deliveries/{date}/versions", ACCESS_OPERATOR, get_versions, .traits = Q_PAGING, .kind = INPUT_DELIVERY},
    {0},
};
// clang-format on
