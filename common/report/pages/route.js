// One route: its timeline, its battery and its stops, on the screen and as a driver's sheet.

const ACTIVITY_COLOURS = {
  drive: "#94a3b8",
  wait: "#fcd34d",
  serve: "#2563eb",
  charge: "#16a34a",
  break: "#a855f7",
  late: "#dc2626",
};
/** @typedef {keyof typeof ACTIVITY_COLOURS} Activity */
/** @typedef {{activity: Activity, from: number, to: number, stop: Stop}} Spell */

/** Shorter spells are only what rounding has left. */
const SHORTEST_SPELL = 2e-5;

/**
 * What the breaks leave of a span of time.
 * @param {Route} route @param {number} from @param {number} to
 */
function betweenBreaks({breaks}, from, to) {
  return [from, ...breaks.map(({end}) => Math.max(from, end))]
    .map((start, next) => ({from: start, to: next < breaks.length ? Math.min(to, breaks[next].start) : to}))
    .filter(span => span.to > span.from);
}

/**
 * Parking counts as service, and comes before the wait.
 * @param {Route} route @param {Stop} stop @returns {Spell[]}
 */
function spellsBeforeStart(route, stop) {
  let parking = stop.parking || 0;
  return betweenBreaks(route, stop.arrival, stop.start).flatMap(({from, to}) => {
    const parked = Math.min(to, from + parking);
    parking -= parked - from;
    return /** @type {Spell[]} */ ([
      {activity: "serve", from, to: parked, stop},
      {activity: "wait", from: parked, to, stop},
    ]);
  });
}

/** @param {Route} route @returns {Spell[]} */
function activities(route) {
  const {stops, breaks} = route;
  const spells = stops.slice(1).flatMap((stop, before) => {
    const work = stop.kind === "charge" || stop.kind === "swap" ? "charge" : stop.late ? "late" : "serve";
    return [
      ...betweenBreaks(route, stops[before].departure, stop.arrival).map(span => ({activity: "drive", ...span, stop})),
      ...spellsBeforeStart(route, stop),
      {activity: work, from: stop.start, to: stop.departure, stop},
    ];
  });
  const rests = breaks.map(({start, end, after}) => ({activity: "break", from: start, to: end, stop: stops[after]}));
  return /** @type {Spell[]} */ ([...spells, ...rests]).filter(
    ({activity, from, to}) => to > from + SHORTEST_SPELL || activity === "late",
  );
}

/** @param {Route} route */
function hoursOf(route) {
  return {low: route.stops[0].departure, high: route.end};
}

/** @param {Route} route @param {(time: number) => number} x @param {number} top @param {number} height */
function timelineBars(route, x, top, height) {
  const all = activities(route);
  return Object.entries(ACTIVITY_COLOURS).map(([name, colour]) => {
    const bars = all
      .filter(({activity}) => activity === name)
      .map(({from, to}) => {
        const left = x(from).toFixed(1);
        return `M${left} ${top}h${Math.max(name === "late" ? 2 : 0, x(to) - x(from)).toFixed(1)}v${height}H${left}z`;
      });
    return svg("path", {class: name, fill: colour, d: bars.join("")});
  });
}

/** @param {View} view @param {Route} route @param {number} width @returns {Axis} */
function clockAxis(view, route, width) {
  const {low, high} = hoursOf(route),
    span = Math.max(high - low, 1e-3),
    wanted = ((span / view.hour) * 60) / (width / 80);
  const minutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360].find(step => step >= wanted) || 60 * roundStep(wanted / 60);
  return {low, high: low + span, text: time => clockText(view, time), step: view.hour && (minutes / 60) * view.hour};
}

/**
 * The timeline, and under it the battery on the same clock.
 * @param {View} view @param {Route} route @param {number} width @param {number} height
 */
function routeChart(view, route, width, height) {
  const {capacity} = route;
  const up =
    capacity === null
      ? {low: 0.1, high: 0.9, step: 1, text: () => ""}
      : {low: 0, high: 100, step: 50, text: (/** @type {number} */ level) => `${level}%`};
  const {picture, x, y} = plot("Battery", width, capacity === null ? 32 : height, clockAxis(view, route, width), up);
  if (capacity !== null) {
    /** @param {number} time @param {number} energy */
    const at = (time, energy) => `${x(time)} ${y((100 * energy) / capacity)}`;
    const line = route.stops
      .flatMap(({arrival, start, departure, battery, charged}) => [
        at(arrival, Number(battery)),
        at(start, Number(battery)),
        at(departure, Number(battery) + charged),
      ])
      .join("L");
    const {low, high} = hoursOf(route);
    picture.append(
      svg("path", {class: "battery-area", d: `M${at(low, 0)}L${line}L${at(high, 0)}`}),
      svg("path", {class: "battery", d: `M${line}`}),
    );
    if (route.reserve)
      picture.append(svg("path", {class: "reserve", d: `M${at(low, route.reserve)}L${at(high, route.reserve)}`}));
  }
  const spent = Object.entries(ACTIVITY_COLOURS).flatMap(([name, colour]) => {
    const spans = activities(route).filter(({activity}) => activity === name);
    const total = spans.reduce((sum, {from, to, stop}) => sum + (name === "late" ? stop.late : to - from), 0);
    return /** @type {[string, string][]} */ (spans.length ? [[colour, `${name} ${spanText(view, total)}`]] : []);
  });
  return [
    legend(spent),
    svg(
      "svg",
      {class: "plot timeline", viewBox: `0 0 ${width} 22`, role: "img", "aria-label": "Timeline"},
      timelineBars(route, x, 0, 22),
    ),
    picture,
  ];
}

/**
 * "80 kg, 2 m3", with a load's name in place of a unit that it lacks or shares. Empty if all are 0.
 * @param {View} view @param {number[]} amounts
 */
function amountsText({loads}, amounts = []) {
  return amounts
    .flatMap((amount, load) => {
      const {name, unit} = loads[load],
        isClear = unit && loads.filter(other => other.unit === unit).length === 1;
      return amount > 0 ? [figure(amount, 3), unit, !isClear && name].filter(Boolean).join(" ") : [];
    })
    .join(", ");
}

/** @param {Route} route @param {number} index */
function loadOnLeaving({stops}, index) {
  const {load, delivered, pickedUp} = stops[index];
  return stops[index + 1]?.load ?? load.map((amount, kind) => amount - delivered[kind] + (pickedUp?.[kind] ?? 0));
}

/** @param {View} view @param {Route} route @param {number} index */
function taskText(view, route, index) {
  const stop = route.stops[index],
    [load, delivered, pickedUp] = [loadOnLeaving(route, index), stop.delivered, stop.pickedUp].map(amounts =>
      amountsText(view, amounts),
    );
  const task = {
    start: load ? `${route.underWay ? "leave with" : "load"} ${load}` : "leave",
    delivery: pickedUp && !delivered ? "" : `deliver ${delivered}`,
    locker: `into the locker: ${stop.parcels.join(", ")}`,
    charge: `charge ${energyText(view, stop.charged)}`,
    swap: "swap the battery",
    reload: load ? `load ${load}` : "reload",
    end: "finish",
  }[stop.kind];
  return [task, pickedUp && `pick up ${pickedUp}`].filter(Boolean).join("; ");
}

/** @param {Stop | Place} spot */
function detailLines({kind, details = []}) {
  return details.map(({customer, key, text}) => `${kind === "locker" ? `${customer}, ` : ""}${key}: ${text}`);
}

/** @param {Stop | Place} spot */
function detailsCell(spot) {
  const lines = detailLines(spot);
  return lines.length > 0 && html("div", {class: "details"}, lines.join("\n"));
}

/** @param {View} view @param {Bounds} bounds */
function windowText(view, {opens, closes}) {
  if (closes === null) return opens ? `from ${clockText(view, opens)}` : "";
  return opens ? `${clockText(view, opens)}–${clockText(view, closes)}` : `by ${clockText(view, closes)}`;
}

/** @param {View} view @param {Route} route @param {number} index @param {boolean} withPlaces @returns {Child[]} */
function stopCells(view, route, index, withPlaces) {
  const stop = route.stops[index];
  return [
    stop.kind === "start" || stop.kind === "end" ? "" : String(index),
    stop.name,
    withPlaces && stop.place !== stop.name && stop.place,
    taskText(view, route, index),
    stop.kind !== "start" && clockText(view, stop.arrival),
    stop.kind !== "end" && clockText(view, stop.departure),
    windowText(view, stop),
    stop.late > 0 && html("b", {class: "bad"}, spanText(view, stop.late)),
    view.showsLoads && (amountsText(view, loadOnLeaving(route, index)) || "empty"),
    route.capacity !== null && `${figure((100 * Math.max(0, Number(stop.battery))) / route.capacity, 0)}%`,
  ];
}

/** @param {View} view @param {Break} rest @returns {Child[]} */
function breakCells(view, rest) {
  const {start, end, location} = rest;
  const task = `rest ${spanText(view, end - start)} ${location === undefined ? "on the road" : `at ${location}`}`;
  return ["", "Break", "", task, clockText(view, start), clockText(view, end), windowText(view, rest)];
}

/** @param {View} view @param {Route} route @param {boolean} withPlaces */
function stopTable(view, route, withPlaces) {
  const rows = route.stops.flatMap((stop, index) => [
    {kind: String(stop.kind), cells: stopCells(view, route, index, withPlaces), details: detailsCell(stop)},
    ...route.breaks
      .filter(({after}) => after === index)
      .map(rest => ({kind: "break", cells: breakCells(view, rest), details: null})),
  ]);
  const timetable = table(
    [">#", "Stop", "Where", "Task", ">Arrive", ">Leave", ">Window", ">Late", ">On board", ">Battery"],
    rows.map(row => row.cells),
    index => ({class: rows[index].kind}),
  );
  // Details are too wide for a column, and so get a row under their stop.
  timetable.querySelectorAll("tbody tr").forEach((row, index) => {
    const {details} = rows[index];
    if (details)
      row.after(html("tr", {class: "note"}, html("td"), html("td", {colspan: row.children.length - 1}, details)));
  });
  return timetable;
}

/** @param {View} view @param {Route} route */
function peakText(view, {peak, loadCapacity}) {
  const parts = view.loads.map(({name, unit}, load) => {
    const limit = loadCapacity[load];
    return [name, figure(peak[load], 3), limit !== null && `of ${figure(limit, 3)}`, unit].filter(Boolean).join(" ");
  });
  return `peak on board: ${parts.join(", ")}`;
}

/** @param {Route} route */
function orderCount(route) {
  return route.stops.reduce((sum, stop) => sum + (stop.kind === "delivery" ? 1 : stop.parcels.length), 0);
}

/** @param {View} view @param {Route} route */
function routeHeading(view, route) {
  const {low, high} = hoursOf(route);
  return [
    html("h2", {}, swatch(route.colour), `Route ${route.number}`),
    html(
      "p",
      {class: "quiet"},
      [
        route.vehicle,
        counted(orderCount(route), "order"),
        distanceText(view, route.distance),
        `${clockText(view, low)} to ${clockText(view, high)}`,
        ...(view.showsDuration ? [spanText(view, high - low)] : []),
        ...(view.showsLoads ? [peakText(view, route)] : []),
      ].join(" · "),
    ),
  ];
}

/** @param {View} view @param {Route} route */
function routeDetail(view, route) {
  const stops = stopTable(view, route, false);
  stops.classList.toggle("electric", route.capacity !== null);
  return [...routeHeading(view, route), fitted(width => routeChart(view, route, width, 110)), stops];
}

/**
 * A long route takes room from the map, and then gets smaller type, so that it still fits on its sheet.
 * @param {View} view @param {Route} route
 */
function driverSheet(view, route) {
  const WIDTH = 700,
    ROOM = 690,
    ROW = 19;
  const rows = route.stops.reduce(
    (sum, stop, index) =>
      sum + Math.ceil(Math.max(stop.name.length, taskText(view, route, index).length) / 28) + detailLines(stop).length,
    1 + route.breaks.length,
  );
  const mapHeight = Math.max(150, Math.min(420, ROOM - ROW * rows)),
    isWide = view.showsLoads || route.stops.some(stop => stop.details?.length),
    columns = !isWide && ROW * rows * 0.7 > ROOM - mapHeight ? 2 : 1;
  const fit = ((ROOM - mapHeight) * columns) / (ROW * (rows + 2)),
    shrink = Math.max(isWide ? 0.7 : 0.5, Math.min(columns === 1 ? 1 : 0.62, fit));
  return html(
    "article",
    {class: "sheet"},
    html("p", {class: "day"}, view.name),
    routeHeading(view, route),
    stillMap(view, route, WIDTH, mapHeight),
    routeChart(view, route, WIDTH, 80),
    html("div", {style: `font-size: ${12 * shrink}px; columns: ${columns}`}, stopTable(view, route, true)),
  );
}
