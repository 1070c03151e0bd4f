// The parts of the daemon's replies that the page reads. src/api/openapi.json has them whole.

import type { Chart as ChartClass } from "chart.js";

declare global {
  /** Set by vendor/chart.js. */
  const Chart: typeof ChartClass;
}

type ById<T> = Record<string, T>;
type InputSeries = number | number[];

export interface Identity {
  role: "anonymous" | "participant" | "operator";
  area: string | null;
}

export interface Problem {
  status: number;
  code: string;
  detail: string;
  errors: { pointer: string; detail: string }[];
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
  status: "open" | "clearing" | "published" | "blocked" | "failed" | "skipped";
  reason: string | null;
  now: string;
  timezone: string;
  gate_closure: string;
  period_minutes: number;
  missing: { area: string; input: string; blocks: boolean; carried_from?: string | null }[];
  progress: { phase: string; round: number; gap: number | null } | null;
  retry_at: string | null;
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
}

export interface Inputs {
  case: Receipt | null;
  problems: string[];
  areas: {
    id: string;
    name: string;
    forecast: Receipt | null;
    bid: Receipt | null;
    bid_carried_from: string | null;
  }[];
}

export interface Prices {
  areas: ById<{
    name: string;
    sells_certificates: boolean;
    energy_price: number[];
    certificate_price: number[];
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
}

export interface Forecast {
  load_mw: InputSeries;
  renewables_mw?: ById<InputSeries>;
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
  renewable_price?: number;
  certificate_floor?: number;
}

export interface ReadAs {
  summary: string;
  series?: { name: string; heading: string; unit: string }[];
  notes?: string[];
}

/** Of `preview`, a forecast's check has the one half and a bid's the other. */
export type Check =
  { valid: true; preview: Forecast & Bid; read_as: ReadAs } | { valid: false; problem: Problem };

interface Trade {
  energy_fen: number;
  certificates_fen: number;
  contracts_fen: number;
}

export interface Statement {
  net_fen: number;
  sales: Trade;
  purchases: Trade & { tariff_fen: number };
  quota: Record<"owed_mwh" | "held_mwh" | "shortfall_mwh" | "spare_mwh" | "penalty_fen", number>;
  out_of_pocket: { total_fen: number; units: ById<{ amount_fen: number }> };
}

export interface ContractDay {
  cut_mwh: number;
  progress: number;
  mw: number[];
  terms: { line: string; energy_mwh: number; delivered_mwh?: number };
}

export interface AreaDay {
  area: string;
  input: {
    quota?: { share: number; penalty: number; matching?: "day" | "period" };
    forecast: Forecast;
    bid: Bid;
  };
  energy_price: number[];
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
  gap: number | null;
  regret: number;
  warnings: string[];
  warning_details: { code: string }[];
  game: Game;
}
