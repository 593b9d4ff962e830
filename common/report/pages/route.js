// One route: its timeline, its battery and its stops, on the screen and as a driver's sheet.

const ACTIVITY_COLOURS = {drive: "#94a3b8", wait: "#fcd34d", serve: "#2563eb", charge: "#16a34a", late: "#dc2626"};
/** @typedef {keyof typeof ACTIVITY_COLOURS} Activity */

/** @param {Route} route @returns {{activity: Activity, from: number, to: number, stop: Stop}[]} */
function activities(route) {
  return route.stops.slice(1).flatMap((stop, before) => {
    /** @type {Activity} */
    const work = stop.kind === "charge" || stop.kind === "swap" ? "charge" : stop.late ? "late" : "serve";
    return /** @type {ReturnType<typeof activities>} */ ([
      {activity: "drive", from: route.stops[before].departure, to: stop.arrival, stop},
      {activity: "wait", from: stop.arrival, to: stop.start, stop},
      {activity: work, from: stop.start, to: stop.departure, stop},
    ]).filter(({activity, from, to}) => to > from || activity === "late");
  });
}

/** @param {Route} route */
function hoursOf(route) {
  return {low: route.stops[0].departure, high: route.stops[route.stops.length - 1].departure};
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

/** @param {Stop} stop @param {Stop | undefined} next */
function taskText(stop, next) {
  const load = next && next.load ? `load ${figure(next.load, 2)}` : "";
  return {
    start: load || "leave",
    delivery: `deliver ${stop.delivered ? figure(stop.delivered, 2) : ""}`,
    locker: `into the locker: ${stop.parcels.join(", ")}`,
    charge: `charge ${figure(stop.charged)}`,
    swap: "swap the battery",
    reload: load || "reload",
    end: "finish",
  }[stop.kind];
}

/** @param {View} view @param {Stop} stop */
function windowText(view, {opens, closes}) {
  if (closes === null) return opens ? `from ${clockText(view, opens)}` : "";
  return opens ? `${clockText(view, opens)}–${clockText(view, closes)}` : `by ${clockText(view, closes)}`;
}

/** @param {View} view @param {Route} route @param {boolean} withPlaces */
function stopTable(view, route, withPlaces) {
  return table(
    [">#", "Stop", "Where", "Task", ">Arrive", ">Leave", ">Window", ">Late", ">Battery"],
    route.stops.map((stop, index) => [
      stop.kind === "start" || stop.kind === "end" ? "" : String(index),
      stop.name,
      withPlaces && stop.place !== stop.name && stop.place,
      taskText(stop, route.stops[index + 1]),
      stop.kind !== "start" && clockText(view, stop.arrival),
      stop.kind !== "end" && clockText(view, stop.departure),
      windowText(view, stop),
      stop.late > 0 && html("b", {class: "bad"}, spanText(view, stop.late)),
      route.capacity !== null && `${figure((100 * Math.max(0, Number(stop.battery))) / route.capacity, 0)}%`,
    ]),
    index => ({class: route.stops[index].kind}),
  );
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
    (sum, stop) => sum + Math.ceil(Math.max(stop.name.length, taskText(stop, undefined).length) / 28),
    1,
  );
  const mapHeight = Math.max(150, Math.min(420, ROOM - ROW * rows)),
    columns = ROW * rows * 0.7 > ROOM - mapHeight ? 2 : 1;
  const shrink = Math.max(0.5, Math.min(columns === 1 ? 1 : 0.62, ((ROOM - mapHeight) * columns) / (ROW * (rows + 2))));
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
