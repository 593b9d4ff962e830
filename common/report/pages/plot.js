// Axes for the charts.

/** @typedef {{low: number, high: number, text: (value: number) => string, step?: number, whole?: boolean}} Axis */

/**
 * The least of 1, 2 or 5 times a power of ten that is not under the value.
 * @param {number} value
 */
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find(factor => factor * power >= value * (1 - 1e-9)) || 10);
}

/** @param {Axis} axis @param {number} most */
function ticks(axis, most) {
  const step = axis.step || Math.max(axis.whole ? 1 : 0, roundStep((axis.high - axis.low) / Math.max(2, most)));
  const first = Math.ceil(axis.low / step - 1e-9);
  return Array.from({length: Math.floor(axis.high / step + 1e-9) - first + 1}, (_, index) => (first + index) * step);
}

/**
 * An axis that holds the values, with some room around them.
 * @param {number[]} values @param {(value: number) => string} text @returns {Axis}
 */
function axisAround(values, text) {
  const low = Math.min(...values),
    high = Math.max(...values);
  const room = Math.max((high - low) * 0.08, Math.abs(high) * 1e-4) || 1;
  return {
    low: low < 0 ? low - room : Math.max(-room / 2, low - room),
    high: high + room,
    text,
    whole: values.every(Number.isInteger),
  };
}

/**
 * An empty chart with its grid, and where values go on it.
 * @param {string} label @param {number} width @param {number} height @param {Axis} across @param {Axis} up
 */
function plot(label, width, height, across, up) {
  const levels = ticks(up, height / 50);
  const left = 12 + 7 * Math.max(4, ...levels.map(level => up.text(level).length)),
    right = width - 18,
    bottom = height - 22;
  /** @param {number} value */
  const x = value => left + ((value - across.low) / (across.high - across.low)) * (right - left);
  /** @param {number} value */
  const y = value => bottom - ((value - up.low) / (up.high - up.low)) * (bottom - 8);
  const picture = svg(
    "svg",
    {class: "plot", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label},
    levels.flatMap(level => [
      svg("path", {class: "grid", d: `M${left} ${y(level)}H${right}`}),
      svg("text", {x: left - 6, y: y(level) + 4, "text-anchor": "end"}, up.text(level)),
    ]),
    ticks(across, width / 90).flatMap(mark => [
      svg("path", {class: "grid", d: `M${x(mark)} 8V${bottom + 4}`}),
      svg("text", {x: x(mark), y: height - 5, "text-anchor": "middle"}, across.text(mark)),
    ]),
  );
  return {picture, x, y, left};
}

/** @param {[string, string][]} entries each a colour and its meaning */
function legend(entries) {
  return html(
    "p",
    {class: "legend"},
    entries.map(([colour, text]) => html("span", {}, swatch(colour), text)),
  );
}

/** @param {Units} units @param {Score[]} scores @returns {"cost" | "tardiness" | "distance"} */
function leadingMeasure(units, scores) {
  if (units.objective === "cost") return "cost";
  return units.objective === "tardiness" && scores.some(score => score.tardiness > 0) ? "tardiness" : "distance";
}
