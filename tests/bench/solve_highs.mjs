// Solves an MPS file with HiGHS to a relative gap, and prints one line of JSON.
// Its time leaves out starting Node and loading the solver.
import { readFileSync } from "node:fs";
import loadHighs from "highs";

const FEASIBLE = 2;
const [path, gap, limitSeconds] = process.argv.slice(2);
const highs = await loadHighs();
const began = performance.now();
const model = highs.createModel();
model.options.set({
  output_flag: false,
  mip_rel_gap: Number(gap),
  time_limit: Number(limitSeconds),
});
model.readModel({ format: "mps", data: readFileSync(path) });
const { optimal, timeLimit } = highs.constants.modelStatus;
const end = { [optimal]: "reached", [timeLimit]: "stopped" }[model.run().modelStatus] ?? "failed";
const seconds = (performance.now() - began) / 1000;
const cost =
  model.info.get("primal_solution_status") === FEASIBLE ? model.getObjectiveValue() : null;
const bound = model.info.get("mip_node_count") < 0 ? cost : model.info.get("mip_dual_bound");
console.log(JSON.stringify({ end, seconds, cost, bound }));
model.dispose();
