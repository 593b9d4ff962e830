// A whole plan. The report shows one, and the live page one after another.

const LISTED_LEFT_OUT = 2000;

/** @param {View} view */
function totalTiles(view) {
  const {totals} = view,
    {skipped = 0} = totals;
  /** @param {unknown} shown @param {string} value @param {string} label */
  const tile = (shown, value, label, bad = false) =>
    Boolean(shown) && html("div", {class: bad ? "tile bad" : "tile"}, html("b", {}, value), label);
  return html(
    "div",
    {class: "tiles"},
    tile(true, figure(totals.vehicles), totals.vehicles === 1 ? "vehicle" : "vehicles"),
    tile(true, distanceText(view, totals.distance), "distance"),
    tile(true, figure(view.customers - totals.unassigned - skipped), "orders served"),
    tile(totals.unassigned, figure(totals.unassigned), "unassigned", true),
    tile(skipped, figure(skipped), "skipped"),
    tile(totals.late, figure(totals.late), `late, by ${spanText(view, totals.tardiness)} in all`, true),
    tile(totals.cost, money(totals.cost, view.currency), "cost"),
    tile(view.showsDuration, spanText(view, totals.duration), `duration, ${spanText(view, totals.waiting)} waiting`),
    tile(totals.energy, energyText(view, totals.energy), `energy, ${counted(totals.charges, "station visit")}`),
    tile(totals.utilisation, `${figure(100 * totals.utilisation, 0)}%`, "of the load capacity"),
    view.loads.map(({name, unit}, load) => {
      const peak = view.routes.reduce((most, route) => Math.max(most, route.peak[load]), 0);
      return tile(view.showsLoads, `${figure(peak, 3)} ${unit}`.trim(), `peak ${name || "load"} on board`);
    }),
  );
}

/** @param {View} view */
function costCard({totals, currency}) {
  const kinds = Object.entries(totals.costs).filter(([, cost]) => cost > 0);
  return (
    kinds.length > 0 &&
    card(
      "Cost by kind",
      table(
        ["Kind", ">Cost", "Share"],
        kinds.map(([kind, cost]) => [
          kind,
          money(cost, currency),
          html("div", {class: "share"}, html("div", {style: `width: ${(100 * cost) / totals.cost}%`})),
        ]),
      ),
    )
  );
}

/** @param {View} view @param {"unassigned" | "skipped"} kind */
function leftOutCard(view, kind) {
  const left = view.places.filter(place => place.kind === kind);
  return (
    left.length > 0 &&
    card(
      counted(left.length, `${kind} order`),
      table(
        ["Order", "Reason", ">Priority", ">Penalty", "Details"],
        left
          .slice(0, LISTED_LEFT_OUT)
          .map(place => [
            place.name,
            kind === "unassigned" && (place.reason || "The plan gives none."),
            place.priority !== undefined && String(place.priority),
            kind === "skipped" && money(place.penalty || 0, view.currency),
            detailsCell(place),
          ]),
      ),
      left.length > LISTED_LEFT_OUT && html("p", {class: "quiet"}, "The plan as .csv or .json lists the rest."),
    )
  );
}

class PlanPanel {
  constructor() {
    /** @type {View | null} */ this.view = null;
    this.pickedNumber = 0;
    this.map = new RouteMap(route => this.pick(route));
    this.tiles = html("div");
    this.list = html("div", {class: "route-list"});
    this.detail = html("section", {class: "card detail"});
    this.more = html("div");
    this.element = html(
      "div",
      {},
      this.tiles,
      html(
        "div",
        {class: "board"},
        this.map.element,
        html("div", {class: "side"}, card("Routes", this.list), this.detail),
      ),
      this.more,
    );
    const sheets = html("div", {class: "sheets"});
    // Sheets are drawn only for the printer: there may be thousands.
    window.addEventListener("beforeprint", () => {
      const {view} = this;
      if (view && view.routes.length && this.element.isConnected)
        document.body.prepend(filled(sheets, {}, [view.routes.map(route => driverSheet(view, route))]));
    });
    window.addEventListener("afterprint", () => {
      sheets.remove();
      sheets.replaceChildren();
    });
  }

  /** @param {View} view */
  show(view) {
    this.view = view;
    const hours = view.routes.map(hoursOf);
    const low = hours.reduce((least, span) => Math.min(least, span.low), Infinity);
    const high = hours.reduce((most, span) => Math.max(most, span.high), low + 1e-3);
    this.tiles.replaceChildren(totalTiles(view));
    this.list.replaceChildren(
      html(
        "div",
        {},
        view.routes.map(route =>
          html(
            "button",
            {class: "route", "aria-pressed": false, onclick: () => this.pickFromList(route)},
            html("b", {}, swatch(route.colour), String(route.number)),
            svg(
              "svg",
              {viewBox: "0 0 300 10", preserveAspectRatio: "none"},
              timelineBars(route, time => (300 * (time - low)) / (high - low), 0, 10),
            ),
            html("span", {}, counted(orderCount(route), "order")),
            html("span", {}, distanceText(view, route.distance)),
          ),
        ),
      ),
    );
    this.more.replaceChildren(
      html(
        "div",
        {class: "more"},
        leftOutCard(view, "unassigned"),
        leftOutCard(view, "skipped"),
        costCard(view),
        searchCard(view),
      ),
    );
    this.map.show(view);
    this.pick(view.routes[this.pickedNumber - 1] || null);
  }

  /** @param {Route} route */
  pickFromList(route) {
    const again = route.number === this.pickedNumber;
    this.pick(again ? null : route);
    if (again) this.map.showAll();
    else if (/** @type {View} */ (this.view).customers > NUMBERED_STOPS) this.map.lookAt(route.stops);
  }

  /** @param {Route | null} route */
  pick(route) {
    this.pickedNumber = route ? route.number : 0;
    this.map.pick(route);
    this.element.classList.toggle("has-pick", route !== null);
    this.list.querySelectorAll("button").forEach((button, index) => {
      const picked = index + 1 === this.pickedNumber,
        {scrollTop, clientHeight} = this.list;
      if (button.getAttribute("aria-pressed") !== String(picked)) button.setAttribute("aria-pressed", String(picked));
      if (
        picked &&
        (button.offsetTop < scrollTop || button.offsetTop + button.offsetHeight > scrollTop + clientHeight)
      ) {
        this.list.scrollTop = button.offsetTop - clientHeight / 2;
      }
    });
    this.detail.replaceChildren(
      ...(route
        ? routeDetail(/** @type {View} */ (this.view), route)
        : [
            legend(
              Object.entries(ACTIVITY_COLOURS)
                .filter(([name]) => name !== "break" || this.view?.routes.some(({breaks}) => breaks.length))
                .map(([name, colour]) => [colour, name]),
            ),
            html(
              "p",
              {class: "quiet"},
              "Pick a route, in the list or on the map, for its timeline, battery and stops.",
            ),
          ]),
    );
  }
}
