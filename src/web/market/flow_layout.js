// Places senders in one column and receivers in another, joined by bands as thick as their energy.
// Pure geometry, in pixels from the top.

import { sum } from "../ui/series.js";

/** @typedef {{ from: string, to: string, mwh: number }} Link */
/** @typedef {{ id: string, mwh: number, top: number, height: number }} Bar */
/** @typedef {"from" | "to"} End */

const LABEL_HEIGHT = 20;
const BAR_GAP = 10;
const ORDERING_SWEEPS = 12;

/**
 * One end's areas, with the links that touch each.
 * @param {Link[]} links
 * @param {End} end
 */
function groupBy(links, end) {
  const groups = /** @type {Map<string, Link[]>} */ (new Map());
  for (const link of links) groups.set(link[end], [...(groups.get(link[end]) ?? []), link]);
  return groups;
}

/** @param {Link[]} links */
const totalMwh = (links) => sum(links.map(({ mwh }) => mwh));

/**
 * Orders one column by the mean rank of each area's partners, so that few thick bands cross.
 * @param {Link[]} links
 * @param {End} end
 * @param {string[]} partners the other column, in its order
 */
function orderByPartners(links, end, partners) {
  const otherEnd = end === "from" ? "to" : "from";
  const ranks = new Map(partners.map((id, rank) => [id, rank]));
  return [...groupBy(links, end)]
    .map(([id, own]) => ({
      id,
      centre: sum(own.map((link) => link.mwh * (ranks.get(link[otherEnd]) ?? 0))) / totalMwh(own),
    }))
    .sort((a, b) => a.centre - b.centre)
    .map(({ id }) => id);
}

/**
 * Stacks a column. Every area gets room for its label, however little it trades.
 * @param {string[]} order
 * @param {Map<string, Link[]>} groups
 * @param {number} pixelsPerMwh
 * @param {number} leastHeight
 */
function stack(order, groups, pixelsPerMwh, leastHeight = 0) {
  const energies = order.map((id) => totalMwh(groups.get(id) ?? []));
  const slots = energies.map((mwh) => Math.max(mwh * pixelsPerMwh + BAR_GAP, LABEL_HEIGHT));
  const spare = Math.max(0, leastHeight - sum(slots)) / order.length;
  let bottom = 0;
  const bars = order.map((id, index) => {
    const height = energies[index] * pixelsPerMwh;
    const top = bottom + (slots[index] + spare - height) / 2;
    bottom += slots[index] + spare;
    return { id, mwh: energies[index], top, height };
  });
  return { bars, height: bottom };
}

/**
 * Where each link meets its bar; a bar's links lie in the order of their far ends.
 * @param {Bar[]} bars
 * @param {Map<string, Link[]>} groups
 * @param {(link: Link) => number} farRank
 */
function linkTops(bars, groups, farRank) {
  const tops = /** @type {Map<Link, number>} */ (new Map());
  for (const bar of bars) {
    let top = bar.top;
    for (const link of [...(groups.get(bar.id) ?? [])].sort((a, b) => farRank(a) - farRank(b))) {
      tops.set(link, top);
      top += (bar.height * link.mwh) / bar.mwh;
    }
  }
  return tops;
}

/**
 * @template {Link} L
 * @param {L[]} links at least one, each with some energy
 * @param {number} bandsHeight the thickness of all bands together
 */
export function layOutFlows(links, bandsHeight) {
  const sent = groupBy(links, "from");
  const received = groupBy(links, "to");
  let senders = [...sent].sort((a, b) => totalMwh(b[1]) - totalMwh(a[1])).map(([id]) => id);
  let receivers = orderByPartners(links, "to", senders);
  for (let sweep = 0; sweep < ORDERING_SWEEPS; sweep++) {
    senders = orderByPartners(links, "from", receivers);
    receivers = orderByPartners(links, "to", senders);
  }

  const pixelsPerMwh = bandsHeight / totalMwh(links);
  const height = Math.max(
    stack(senders, sent, pixelsPerMwh).height,
    stack(receivers, received, pixelsPerMwh).height,
  );
  const left = stack(senders, sent, pixelsPerMwh, height).bars;
  const right = stack(receivers, received, pixelsPerMwh, height).bars;
  const leftTops = linkTops(left, sent, (link) => receivers.indexOf(link.to));
  const rightTops = linkTops(right, received, (link) => senders.indexOf(link.from));
  const bands = links.map((link) => ({
    link,
    leftTop: leftTops.get(link) ?? 0,
    rightTop: rightTops.get(link) ?? 0,
  }));
  return { height, pixelsPerMwh, senders: left, receivers: right, bands };
}
