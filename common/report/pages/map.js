// The map. Routes are drawn once, in its own units; marks keep their size, and so are placed anew at each move.

/** @typedef {{zoom: number, x: number, y: number}} Camera pixels for a unit, and where the origin is */

const NUMBERED_STOPS = 150,
  REACH_PIXELS = 14,
  MOST_ZOOM = 5000;

/** @param {Spot[]} spots @param {number} width @param {number} height @returns {Camera} */
function cameraOn(spots, width, height) {
  const low = {x: Infinity, y: Infinity},
    high = {x: -Infinity, y: -Infinity},
    margin = 56;
  for (const {x, y} of spots) {
    Object.assign(low, {x: Math.min(low.x, x), y: Math.min(low.y, y)});
    Object.assign(high, {x: Math.max(high.x, x), y: Math.max(high.y, y)});
  }
  const zoom = Math.min((width - margin) / (high.x - low.x), (height - margin) / (high.y - low.y), 200);
  return {zoom, x: (width - zoom * (low.x + high.x)) / 2, y: (height - zoom * (low.y + high.y)) / 2};
}

/** @param {Camera} camera @param {Spot} spot */
function onScreen(camera, spot) {
  return {x: camera.x + camera.zoom * spot.x, y: camera.y + camera.zoom * spot.y};
}

/** @param {Camera} camera */
function transformOf(camera) {
  return `translate(${camera.x} ${camera.y}) scale(${camera.zoom})`;
}

/** @param {Route} route */
function routeShape(route) {
  const deliveries = route.stops.filter(stop => stop.kind === "delivery");
  return svg(
    "g",
    {stroke: route.colour},
    svg("path", {class: "line", d: "M" + route.stops.map(stop => `${stop.x} ${stop.y}`).join("L")}),
    svg("path", {class: "dots", d: deliveries.map(stop => `M${stop.x} ${stop.y}h0`).join("")}),
  );
}

/** @param {View} view @param {Place[]} places @param {Camera} camera */
function markerShapes(view, places, camera) {
  const crowded = Math.max(0.4, Math.min(1, (camera.zoom * 14) / Math.sqrt(places.length)));
  return view.markers.map(marker => {
    const size = marker.kind === "depot" ? 1 : crowded;
    const spots = places.filter(place => place.kind === marker.kind).map(place => onScreen(camera, place));
    return svg("path", {
      class: `marker ${marker.kind}`,
      fill: marker.colour,
      transform: `scale(${size})`,
      d: spots.map(({x, y}) => `M${x / size} ${y / size}${marker.outline}`).join(""),
    });
  });
}

/** @param {Route} route @param {Camera} camera */
function stopNumbers(route, camera) {
  return route.stops.flatMap((stop, index) => {
    if (stop.kind === "start" || stop.kind === "end" || route.stops.length > NUMBERED_STOPS) return [];
    const {x, y} = onScreen(camera, stop),
      beside = stop.kind === "delivery" ? 0 : 12;
    const visits = route.stops.slice(1, index).filter(earlier => earlier.x === stop.x && earlier.y === stop.y).length;
    return svg(
      "g",
      {class: "number", transform: `translate(${x + beside + 18 * visits} ${y - beside})`},
      svg("circle", {r: 9, fill: route.colour}),
      svg("text", {y: 3.5}, String(index)),
    );
  });
}

/** @param {View} view @param {Camera} camera @param {number} height */
function scaleBar(view, camera, height) {
  if (view.scale === null)
    return svg("text", {class: "scale", x: 10, y: height - 10}, "Drawn from distances, not from coordinates");
  const length = roundStep((50 * view.scale) / camera.zoom);
  return svg(
    "g",
    {class: "scale", transform: `translate(12 ${height - 12})`},
    svg("path", {d: `M0 -4v4h${(length / view.scale) * camera.zoom}v-4`}),
    svg("text", {x: 4, y: -6}, `${figure(length, 4)} ${view.distanceUnit}`),
  );
}

/**
 * One route alone, for paper.
 * @param {View} view @param {Route} route @param {number} width @param {number} height
 */
function stillMap(view, route, width, height) {
  const camera = cameraOn(route.stops, width, height);
  const visited = new Set(route.stops.map(stop => `${stop.x} ${stop.y}`));
  const places = view.places.filter(
    place => place.kind !== "unassigned" && place.kind !== "skipped" && visited.has(`${place.x} ${place.y}`),
  );
  return svg(
    "svg",
    {class: "map", viewBox: `0 0 ${width} ${height}`},
    svg("g", {transform: transformOf(camera)}, routeShape(route)),
    markerShapes(view, places, camera),
    stopNumbers(route, camera),
    scaleBar(view, camera, height),
  );
}

/** @param {Spot} spot @param {Spot} from @param {Spot} to */
function gapToLeg(spot, from, to) {
  const dx = to.x - from.x,
    dy = to.y - from.y;
  const share = Math.max(0, Math.min(1, ((spot.x - from.x) * dx + (spot.y - from.y) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(from.x + share * dx - spot.x, from.y + share * dy - spot.y);
}

/**
 * What is at a spot: a place or a delivery if one is within reach, else a route's line.
 * @param {View} view @param {Spot} spot @param {number} reach
 */
function findAt(view, spot, reach) {
  /** @type {{gap: number, route: Route | null, text: string}} */
  let found = {gap: 2 * reach, route: null, text: ""};
  /** @param {number} gap @param {number} handicap @param {Route | null} route @param {() => string} text */
  const offer = (gap, handicap, route, text) => {
    if (gap < reach && gap + handicap <= found.gap) found = {gap: gap + handicap, route, text: text()};
  };
  for (const route of view.routes) {
    route.stops.forEach((stop, index) => {
      if (index) offer(gapToLeg(spot, route.stops[index - 1], stop), reach, route, () => `Route ${route.number}`);
      if (stop.kind === "delivery") {
        offer(
          gapToLeg(spot, stop, stop),
          0,
          route,
          () => `${stop.name} · route ${route.number} · ${clockText(view, stop.start)}`,
        );
      }
    });
  }
  for (const place of view.places) offer(gapToLeg(spot, place, place), 0, null, () => `${place.name} · ${place.kind}`);
  return found;
}

class RouteMap {
  /** @param {(route: Route | null) => void} onPick */
  constructor(onPick) {
    /** @type {View | null} */ this.view = null;
    /** @type {Route | null} */ this.picked = null;
    /** @type {Camera} */ this.camera = {zoom: 1, x: 0, y: 0};
    /** @type {Map<number, Spot>} */ this.pointers = new Map();
    this.moved = false; // by the user, whose choice then outlasts a new plan or size
    this.dragged = 0;
    this.onPick = onPick;
    this.routes = svg("g", {class: "routes"});
    this.front = svg("g", {class: "picked"});
    this.marks = svg("g");
    this.tip = html("div", {class: "tip"});
    this.legend = html("p", {class: "legend"});
    this.picture = svg(
      "svg",
      {
        class: "map",
        role: "img",
        "aria-label": "Map of the routes",
        onwheel: event => this.onWheel(event),
        onpointerdown: event => this.onDown(event),
        onpointermove: event => this.onMove(event),
        onpointerup: event => this.onUp(event),
        onpointercancel: () => this.pointers.clear(),
        onpointerleave: () => this.tip.replaceChildren(),
      },
      this.routes,
      this.front,
      this.marks,
    );
    /** @param {string} label @param {string} sign @param {() => void} onclick */
    const button = (label, sign, onclick) => html("button", {"aria-label": label, title: label, onclick}, sign);
    const middle = () => ({x: this.picture.clientWidth / 2, y: this.picture.clientHeight / 2});
    this.element = html(
      "section",
      {class: "card map-card"},
      html(
        "div",
        {class: "frame"},
        this.picture,
        this.tip,
        html(
          "div",
          {class: "buttons"},
          button("Zoom in", "+", () => this.zoom(middle(), 1.6)),
          button("Zoom out", "−", () => this.zoom(middle(), 1 / 1.6)),
          button("Show all", "⌂", () => this.showAll()),
        ),
      ),
      this.legend,
    );
    new ResizeObserver(() => (this.moved ? this.draw() : this.showAll())).observe(this.picture);
  }

  /** @param {View} view */
  show(view) {
    this.view = view;
    this.routes.replaceChildren(svg("g", {}, view.routes.map(routeShape)));
    this.legend.replaceChildren(
      ...view.markers
        .filter(marker => view.places.some(place => place.kind === marker.kind))
        .map(marker =>
          html(
            "span",
            {},
            svg("svg", {viewBox: "-10 -10 20 20"}, svg("path", {d: `M0 0${marker.outline}`, fill: marker.colour})),
            marker.label,
          ),
        ),
    );
    if (this.moved) this.draw();
    else this.showAll();
  }

  /** @param {Route | null} route */
  pick(route) {
    this.picked = route;
    this.routes.classList.toggle("faded", route !== null);
    this.front.replaceChildren(...(route ? [routeShape(route)] : []));
    this.draw();
  }

  /** @param {Spot[]} spots */
  lookAt(spots) {
    if (this.picture.clientWidth) this.camera = cameraOn(spots, this.picture.clientWidth, this.picture.clientHeight);
    this.moved = true;
    this.draw();
  }

  showAll() {
    if (this.view) this.lookAt([...this.view.places, ...this.view.routes.flatMap(route => route.stops)]);
    this.moved = false;
  }

  draw() {
    const {view, camera} = this;
    if (!view) return;
    const weight = Math.max(0.25, Math.min(1, (camera.zoom * 30) / Math.sqrt(view.customers)));
    this.routes.setAttribute("style", `--weight: ${weight.toFixed(1)}`);
    for (const layer of [this.routes, this.front]) layer.setAttribute("transform", transformOf(camera));
    this.marks.replaceChildren(
      ...markerShapes(view, view.places, camera),
      ...(this.picked ? stopNumbers(this.picked, camera) : []),
      scaleBar(view, camera, this.picture.clientHeight),
    );
  }

  /** @param {Spot} around @param {number} factor @param {Spot} shift */
  zoom(around, factor, shift = {x: 0, y: 0}) {
    const {zoom, x, y} = this.camera,
      by = Math.max(0.05, Math.min(MOST_ZOOM, zoom * factor)) / zoom;
    this.camera = {
      zoom: zoom * by,
      x: around.x + (x - around.x) * by + shift.x,
      y: around.y + (y - around.y) * by + shift.y,
    };
    this.moved = true;
    this.draw();
  }

  /** @param {MouseEvent} event */
  pixelOf(event) {
    const box = this.picture.getBoundingClientRect();
    return {x: event.clientX - box.left, y: event.clientY - box.top};
  }

  /** @param {Spot} pixel */
  point(pixel) {
    const {zoom, x, y} = this.camera;
    const found = findAt(
      /** @type {View} */ (this.view),
      {x: (pixel.x - x) / zoom, y: (pixel.y - y) / zoom},
      REACH_PIXELS / zoom,
    );
    this.tip.textContent = found.text;
    return found;
  }

  /** @param {WheelEvent} event */
  onWheel(event) {
    event.preventDefault();
    this.zoom(this.pixelOf(event), Math.exp(-event.deltaY * (event.deltaMode ? 0.06 : 0.002)));
  }

  /** @param {PointerEvent} event */
  onDown(event) {
    this.picture.setPointerCapture(event.pointerId);
    this.dragged = this.pointers.size ? Infinity : 0;
    this.pointers.set(event.pointerId, this.pixelOf(event));
  }

  /**
   * One finger drags, and with a second one pinches.
   * @param {PointerEvent} event
   */
  onMove(event) {
    const now = this.pixelOf(event),
      before = this.pointers.get(event.pointerId);
    if (!before) {
      this.point(now);
      return;
    }
    this.pointers.set(event.pointerId, now);
    this.dragged += gapToLeg(now, before, before);
    const other = [...this.pointers.values()].find(spot => spot !== now);
    if (other) this.zoom(other, gapToLeg(other, now, now) / (gapToLeg(other, before, before) || 1));
    else this.zoom(now, 1, {x: now.x - before.x, y: now.y - before.y});
  }

  /** @param {PointerEvent} event */
  onUp(event) {
    if (!this.pointers.delete(event.pointerId) || this.dragged > REACH_PIXELS / 2) return;
    const found = this.point(this.pixelOf(event));
    if (found.route || !found.text) this.onPick(found.route);
  }
}
