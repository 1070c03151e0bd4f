// The parts of the daemon's replies that the page reads. src/api/openapi/ has them whole.

import type { Chart as ChartClass } from "chart.js";

declare global {
  /** Set by vendor/chart.js. */
  const Chart: typeof ChartClass;
}

type ById<T> = Record<string, T>;
type InputSeries = number | number[];

export interface Identity {
  role: "anonymous" | "participant" | "operator" | "analyst";
  area: string | null;
}

export interface Problem {
  status: number;
  code: string;
  detail: string;
  errors: { pointer: string; detail: string }[];
  read_as?: ReadAs;
}

export type Pricing = "marginal" | "convex_hull";

export interface InputWarning {
  code: string;
  message: string;
}

export interface DayList {
  latest_published: string | null;
  next_open: string;
}

export interface Publication {
  revision: number;
  reason: string | null;
  published_at: string;
  method: string;
  fallback_reason: string | null;
  gap: number | null;
  verified: boolean;
  warnings: string[];
}

export interface DayStatus {
  date: string;
  status: "open" | "clearing" | "review" | "published" | "blocked" | "failed" | "skipped";
  reason: string | null;
  now: string;
  timezone: string;
  gate_closure: string;
  period_minutes: number;
  missing: { area: string; input: string; blocks: boolean; carried_from?: string | null }[];
  progress: { phase: string; round: number; gap: number | null } | null;
  retry_at: string | null;
  review_until?: string;
  revision: number | null;
  publication: Publication | null;
  correction: { revision: number; status: "clearing" | "failed"; reason: string | null } | null;
}

export interface Receipt {
  version: number;
  deleted: boolean;
  received_at: string;
  sha256: string | null;
  etag: string | null;
  proof?: object | null;
  warnings?: InputWarning[];
}

export interface BulkReply {
  count: number;
  warnings?: InputWarning[];
  read_as: ReadAs;
}

export interface Inputs {
  case: Receipt | null;
  problems: string[];
  warnings?: InputWarning[];
  areas: {
    id: string;
    name: string;
    forecast: Receipt | null;
    bid: Receipt | null;
    bid_carried_from: string | null;
    warnings?: InputWarning[];
  }[];
}

export interface Prices {
  date: string;
  pricing?: Pricing;
  areas: ById<{
    name: string;
    sells_certificates: boolean;
    energy_price: number[];
    certificate_price: number[];
    reserve_price?: number[];
  }>;
}

export interface LineSchedule {
  from: string;
  to: string;
  loss: number;
  max_mw: number[];
  flow_mw: number[];
  contract_mw: number[];
  green_mw: number[];
  other_mw: number[];
}

export interface Schedules {
  lines: ById<LineSchedule>;
  corridors?: ById<{
    lines: ById<number>;
    max_mw: number[];
    flow_mw: number[];
    shadow_price: number[];
    hull_price?: number[];
  }>;
}

export interface Forecast {
  load_mw: InputSeries;
  renewables_mw?: ById<InputSeries>;
  reserve_mw?: InputSeries;
}

interface Offer {
  id: string;
  mw: InputSeries;
  price: InputSeries;
  green?: boolean;
}

export interface Bid {
  units?: {
    id: string;
    min_mw?: number;
    max_mw: number;
    price?: number;
    steps?: { price: number }[];
  }[];
  sell?: Offer[];
  buy?: Offer[];
  storage?: {
    id: string;
    charge_mw: number;
    discharge_mw: number;
    energy_mwh: number;
    efficiency?: number;
    initial_mwh?: number;
    price?: number;
  }[];
  renewable_price?: number;
  certificate_floor?: number;
}

export interface ReadColumn {
  ref: string;
  heading: string;
  use: string;
  reason: string | null;
}

export interface ReadAs {
  format: "csv" | "xlsx" | "json";
  summary?: string;
  notes?: string[];
  series?: { heading: string; unit: string }[];
  sheets?: { name: string }[];
  columns?: ReadColumn[];
}

/** Of `preview`, a forecast's check has the one half and a bid's the other. */
export type Check =
  | { valid: true; preview: Forecast & Bid; read_as?: ReadAs; warnings?: InputWarning[] }
  | { valid: false; problem: Problem };

interface Trade {
  energy_fen: number;
  certificates_fen: number;
  contracts_fen: number;
}

/** Days that release 1 published have no rent. */
interface Purchase extends Trade {
  tariff_fen: number;
  congestion_rent_fen?: number;
  corridor_rent_fen?: number;
}

export interface Statement {
  received_fen: number;
  paid_fen: number;
  net_fen: number;
  sales: Trade;
  purchases: Purchase;
  storage?: ById<{ earned_fen: number }>;
  quota: Record<"owed_mwh" | "held_mwh" | "shortfall_mwh" | "spare_mwh" | "penalty_fen", number>;
  out_of_pocket: { total_fen: number; units: ById<{ amount_fen: number }> };
}

export interface MonthStatement extends Statement {
  closed?: boolean;
  due_fen?: number;
  adjustments?: { date: string; reason: string; net_fen: number }[];
}

export interface Settlement {
  areas: ById<Statement & { due_fen?: number }>;
  lines: ById<Purchase>;
  totals: Record<"payments_fen" | "tariffs_fen" | "penalties_fen", number> & {
    congestion_rent_fen?: number;
  };
}

export interface MonthSettlement extends Settlement {
  contracts?: ById<
    { line: string } & Record<"energy_mwh" | "delivered_mwh" | "undelivered_mwh", number>
  >;
  adjustments?: { date: string; reason: string; totals: Settlement["totals"] }[];
}

export interface Month {
  month: string;
  status: "open" | "closed";
  closed_at: string | null;
  reason: string | null;
  days: string[];
}

export interface Draft {
  date: string;
  revision: number;
  status: "clearing" | "ready" | "failed";
  reason: string | null;
  failure: string | null;
  concerns: string[];
  cost: number;
  warnings: string[];
  totals: Settlement["totals"];
  changes: { cost: number; areas: ById<{ net_fen: number; energy_price: number }> } | null;
}

export interface ContractDay {
  cut_mwh: number;
  progress: number;
  mw: number[];
  terms: { line: string; energy_mwh: number; delivered_mwh?: number };
}

/** What is optional is absent from days that release 1 published, or that have no hull prices. */
export interface AreaOutcome {
  energy_price: number[];
  certificate_price: number[];
  shadow_energy_price: number[];
  shadow_certificate_price: number[];
  hull_energy_price?: number[];
  hull_certificate_price?: number[];
  lost_opportunity?: number;
  reserve_price?: number[];
  reserve_short_mw?: number[];
  storage?: ById<{ charge_mw: number[]; discharge_mw: number[] }>;
}

export interface AreaDay extends AreaOutcome {
  area: string;
  input: {
    quota?: { share: number; penalty: number; matching?: "day" | "period" };
    reserve_share?: number;
    forecast: Forecast;
    bid: Bid;
  };
  units: ById<{ on: number[]; mw: number[] }>;
  renewable_mw: number[];
  sell_mw: ById<number[]>;
  buy_mw: ById<number[]>;
  lost_load_mw: number[];
  spill_mw: number[];
  profit: number;
  lines: ById<LineSchedule>;
  contracts: ById<ContractDay>;
  warnings: string[];
  bid_carried_from: string | null;
  settlement: Statement;
}

export interface Game {
  rounds: number;
  converged: boolean;
  imbalance_mwh: number;
  traded_mwh: number;
  splits: ById<ById<number>>;
  trace: {
    round: number;
    imbalance_mwh: number;
    energy_price: ById<number>;
    certificate_price: ById<number>;
    shares: ById<{ green: number; other: number }>;
  }[];
}

export interface Result {
  method: string;
  fallback_reason?: string;
  cost: number;
  lower_bound: number;
  hull_bound?: number;
  areas: ById<AreaOutcome>;
  gap: number | null;
  regret: number;
  warnings: string[];
  warning_details: { code: string }[];
  game: Game;
}

export interface PriceTerm {
  code: string;
  amount: number;
  factor?: number;
  value?: number;
  id?: string;
  area?: string;
  period?: number;
}

export interface PriceReason {
  period: number;
  price: number;
  cause: string;
  id?: string;
  least_of_range: boolean;
  price_limit?: number;
  terms: PriceTerm[];
  limits: { code: string; id: string; area?: string }[];
}

export type PriceReasons = Record<`${"energy" | "certificate" | "reserve"}_price`, PriceReason[]>;

type UnitPlan = { on: number[] } & Record<
  | `${"energy" | "reserve" | "security"}_income`
  | `${"offer" | "no_load" | "start"}_cost`
  | "profit",
  number
>;

export interface UnitReason {
  reason: string;
  scheduled: UnitPlan;
  best_running: UnitPlan | null;
  periods: { period: number; reason: string; profit_change: number | null }[];
}

export interface StudyPoint {
  values: (number | string | null)[];
  error?: string;
  cost?: number;
  gap?: number | null;
  areas?: ById<Record<string, unknown>>;
}

export interface StudyTable {
  kind: "sweep" | "posted-prices" | "market-power";
  pricing: Pricing;
  fields: string[];
  points: StudyPoint[];
  screen?: { seller: string; markup: number }[];
  days?: { date: string; error?: string; points?: StudyPoint[] }[];
}

export interface Study {
  id: number;
  dates: string[];
  days_done: number;
  status: "running" | "done" | "failed";
  reason: string | null;
  table: StudyTable | null;
}
