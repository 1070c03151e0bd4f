// The colours of data. A kind of energy keeps its colour in every chart and diagram.

export const COLOURS = {
  contract: "#4a6a96",
  green: "#3aa675",
  other: "#e0a53f",
  units: "#8b95a3",
  offers: "#b9a48c",
  imports: "#5f9fcf",
  exports: "#b3cfe6",
  discharge: "#7a62b8",
  charge: "#d6a3c4",
  bought: "#c5b3d6",
  spill: "#e3b7a0",
  shortage: "#c4402f",
  ink: "#1b2530",
  muted: "#5a6675",
  grid: "#e8ebef",
  backdrop: "#d3d9e0",
};

/** For areas. Neighbours in the list differ in lightness as well as hue. */
export const SERIES_COLOURS = [
  "#1f6fb2",
  "#d9730d",
  "#11866f",
  "#b8467f",
  "#6b55b5",
  "#8a6d1d",
  "#3fb0d6",
  "#2d3a48",
];
