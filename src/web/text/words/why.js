// The words of the explanations of prices and of idle units, in English and Chinese.

export const why = {
  "why.prices": ["Prices", "本省价格"],
  "why.pricesNote": ["Click a period to see what sets its price", "点击任一时段可查看其价格成因"],
  "why.published_marginal": ["Published (marginal)", "发布价格（边际定价）"],
  "why.published_convex_hull": ["Published (convex hull)", "发布价格（凸包定价）"],
  "why.hull": ["Hull price", "凸包价格"],
  "why.shadow": ["Shadow price", "影子价格"],
  "why.title": ["Why this price?", "价格成因"],
  "why.ask": ["Explain this price", "查看该时段的价格成因"],
  "why.working_out": ["Working it out…", "正在分析…"],
  "why.working": ["Working", "算式"],
  "why.amount": ["Amount", "金额"],
  "why.inPeriod": ["{name}, {when}", "{name}（{when}）"],
  "why.overPeriods": ["{name}, over {count} periods", "{name}（{count} 个时段合计）"],
  "why.heldAtLimit": ["Held at the market's price limit of {limit}", "按市场限价 {limit} 截取"],
  "why.leastOfRange": [
    "A range of prices would do, and the rules take the least.",
    "满足条件的价格不止一个，按规则取其中最低者。",
  ],
  "why.limits": ["Why neighbours' prices differ", "与相邻省份价格不同的原因"],
  "why.hullLimits": [
    "Hull prices weigh every plan that the parties could follow, so a limit may count that the schedule does not reach.",
    "凸包价格考虑各方所有可行的运行方式，因此实际计划未达到的限额也可能影响价格。",
  ],

  "cause.unit_offer": [
    "The offer of your unit {id} sets this price.",
    "价格由本省机组 {id} 的报价决定。",
  ],
  "cause.unit_ramp": [
    "Your unit {id} sets this price. Its ramp ties this period to others.",
    "价格由本省机组 {id} 决定，其爬坡限制使本时段与其他时段相互牵连。",
  ],
  "cause.unit_commitment": [
    "This price just pays for running your unit {id}, with its start and no-load costs.",
    "该价格恰好补偿本省机组 {id} 的开机运行，其中含启动和空载费用。",
  ],
  "cause.sell_step": ["Your sell step {id} sets this price.", "价格由本省卖出申报 {id} 决定。"],
  "cause.buy_step": ["Your buy step {id} sets this price.", "价格由本省买入申报 {id} 决定。"],
  "cause.renewables": [
    "Your renewables are curtailed, so their offer sets this price.",
    "本省新能源存在弃电，价格由其报价决定。",
  ],
  "cause.reservoir": [
    "Your step {id} has limited energy, so its worth in another period sets this price.",
    "本省申报 {id} 的日电量有限，价格由其在其他时段的价值决定。",
  ],
  "cause.store": [
    "Your store {id} ties this price to that of another period.",
    "本省储能 {id} 使该价格与其他时段的价格相挂钩。",
  ],
  "cause.lost_load": [
    "Load is shed, so the price of lost load sets this price.",
    "存在失负荷，价格由失负荷价格决定。",
  ],
  "cause.spill": [
    "Power is spilt, so the cost of spilling sets this price.",
    "存在电力过剩，价格由过剩电力的代价决定。",
  ],
  "cause.import": [
    "Imports over line {id} set this price.",
    "价格由经联络线 {id} 的受入电力决定。",
  ],
  "cause.export": [
    "Exports over line {id} set this price.",
    "价格由经联络线 {id} 的外送电力决定。",
  ],
  "cause.line_ramp_or_hold": [
    "Trade over line {id} sets this price. Its flow can move only over several periods together.",
    "价格由联络线 {id} 上的交易决定，其功率只能在多个时段同时调整。",
  ],
  "cause.certificate_trade": [
    "Green trade over line {id} sets this price.",
    "价格由联络线 {id} 上的绿电交易决定。",
  ],
  "cause.own_certificates": [
    "What a certificate is worth to your own area sets this price.",
    "价格由绿证对本省自身的价值决定。",
  ],
  "cause.reserve_shortfall": [
    "Reserve is lacking, so its shortfall price applies.",
    "备用不足，按备用缺额价格计。",
  ],
  "cause.least_of_range": [
    "Nothing is scarce here: a range of prices would do, and the rules take the least.",
    "此处并不紧缺：满足条件的价格不止一个，按规则取其中最低者。",
  ],
  "cause.unexplained": [
    "No single offer or limit accounts for this price.",
    "该价格无法归因于单一的报价或约束。",
  ],
  "cause.broken_limit": [
    "A limit is broken, so its fine sets this price.",
    "存在越限，价格由越限惩罚决定。",
  ],

  "term.offer": ["Offer of {id}", "{id} 的报价"],
  "term.bid": ["Bid of {id}", "{id} 的买入报价"],
  "term.renewable_price": ["Renewables' price", "新能源报价"],
  "term.no_load_cost": ["No-load cost of {id}", "{id} 的空载费用"],
  "term.start_cost": ["Start cost of {id}", "{id} 的启动费用"],
  "term.discharge_price": ["Discharge price of {id}", "{id} 的放电报价"],
  "term.lost_load_price": ["Price of lost load", "失负荷价格"],
  "term.spill_price": ["Cost of spilling", "过剩电力的代价"],
  "term.violation_price": ["Price of breaking a limit", "越限惩罚价格"],
  "term.reserve_shortfall_price": ["Price of reserve lacking", "备用缺额价格"],
  "term.energy_price": ["Energy price in {area}", "{area}的电能量价格"],
  "term.certificate_price": ["Certificate price in {area}", "{area}的绿证价格"],
  "term.reserve_price": ["Reserve price", "备用价格"],
  "term.security_price": ["Security limit {id}", "安全约束 {id}"],
  "term.corridor_price": ["Full corridor {id}", "断面 {id} 阻塞"],
  "term.loss": ["Loss on line {id}", "联络线 {id} 的线损"],
  "term.tariff": ["Tariff of line {id}", "联络线 {id} 的输电价"],
  "term.certificate_floor": ["Your certificate floor", "本省绿证底价"],
  "term.quota_penalty": ["Your quota's penalty", "本省配额罚金"],
  "term.quota_price": ["A certificate's worth to your quota", "绿证对本省配额的价值"],
  "term.delivered_certificate_price": ["Worth of a certificate received", "受入绿证的价值"],
  "term.buyer_certificate_value": ["A certificate's worth to {area}", "绿证对{area}的价值"],

  "limit.line_full": ["Line {id} with {area} is full.", "与{area}之间的联络线 {id} 已满载。"],
  "limit.line_minimum": [
    "Line {id} with {area} is at its minimum.",
    "与{area}之间的联络线 {id} 处于最小功率。",
  ],
  "limit.line_ramp_or_hold": [
    "Line {id} with {area} is bound by its ramp or its hold.",
    "与{area}之间的联络线 {id} 受爬坡或保持时间限制。",
  ],
  "limit.line_closed": [
    "Line {id} with {area} is closed, or its tie runs the other way.",
    "与{area}之间的联络线 {id} 停运，或正在反向送电。",
  ],
  "limit.corridor_full": ["Corridor {id} is full.", "断面 {id} 已满载。"],

  "idle.title": ["Unit {unit}", "机组 {unit}"],
  "idle.ran": ["It ran.", "该机组已开机运行。"],
  "idle.outage": ["It was not available.", "机组不可用。"],
  "idle.minimum_down_time": [
    "Its minimum down time kept it off.",
    "受最小停机时间限制，不能开机。",
  ],
  "idle.would_lose": ["At these prices it would have lost money.", "按当日价格，开机会亏损。"],
  "idle.breaks_even": [
    "At these prices it would only have broken even.",
    "按当日价格，开机仅能盈亏平衡。",
  ],
  "idle.security_limit": [
    "It would have gained, but a security limit barred it.",
    "开机本可盈利，但受安全约束限制。",
  ],
  "idle.would_gain": [
    "It would have gained, but the clearing found no cheaper day with it on.",
    "开机本可盈利，但出清未找到开机后总成本更低的方案。",
  ],
  "idle.accounts": ["What the unit earns", "机组收支"],
  "idle.scheduled": ["As scheduled", "按计划运行"],
  "idle.best": ["Its best way to run", "最有利的开机方式"],
  "idle.energy_income": ["Energy", "电能量收入"],
  "idle.reserve_income": ["Reserve", "备用收入"],
  "idle.security_income": ["Security limits", "安全约束的影响"],
  "idle.offer_cost": ["Its offer", "按报价计的成本"],
  "idle.no_load_cost": ["No-load cost", "空载费用"],
  "idle.start_cost": ["Start cost", "启动费用"],
  "idle.profit": ["Profit", "利润"],
  "idle.off": ["Off", "停机时段"],
  "idle.why": ["Why", "原因"],
  "idle.change": ["Change in profit if on, at best", "若开机，利润变化（最好情况）"],
  "idle.note": ["At the day's prices and the unit's own bid.", "按当日价格和机组自身的报价计算。"],
};
