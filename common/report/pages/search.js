// How the search went: the best plan over time, and what each island did for it.

const OTHER_SOURCE_COLOUR = "#111827";
/** @type {Record<string, string>} */
const SOURCE_NAMES = {merge: "the merge", parts: "the parts", initial: "the initial plan", island: "a former island"};

/** @param {View} view @param {number} width */
function progressChart(view, width) {
  const {islands, history, seconds} = view.search,
    last = history[history.length - 1];
  // A plan that serves fewer customers is shorter, and says nothing beside the rest.
  const plans = history.filter(plan => plan.unassigned === last.unassigned),
    measure = leadingMeasure(view, [last]);
  const ceiling = Math.max(1.25 * last[measure], plans[Math.floor(plans.length / 4)][measure]);
  const shown = plans.filter(plan => plan[measure] <= ceiling),
    end = Math.max(seconds, last.seconds, 0.01);
  const {picture, x, y} = plot(
    "The best plan over time",
    width,
    220,
    {low: 0, high: end, text: time => (time ? secondsText(time) : "0")},
    axisAround(
      shown.map(plan => plan[measure]),
      value => figure(value, 2),
    ),
  );
  /** @param {Milestone} plan */
  const finder = plan =>
    islands[plan.island] ? `island ${plan.island + 1}` : SOURCE_NAMES[plan.source] || "no island";
  const steps = shown.map((plan, index) =>
    index ? `H${x(plan.seconds)}V${y(plan[measure])}` : `M${x(plan.seconds)} ${y(plan[measure])}`,
  );
  picture.append(
    svg("path", {class: "curve", d: `${steps.join("")}H${x(end)}`}),
    ...shown.map(plan =>
      svg(
        "circle",
        {
          cx: x(plan.seconds),
          cy: y(plan[measure]),
          r: 3.5,
          fill: islands[plan.island] ? islands[plan.island].colour : OTHER_SOURCE_COLOUR,
        },
        svg("title", {}, `${figure(plan[measure], 2)} with ${counted(plan.vehicles, "vehicle")}, from ${finder(plan)}`),
      ),
    ),
  );
  const coloured = shown.some(plan => islands[plan.island]);
  const others = [...new Set(shown.filter(plan => !islands[plan.island]).map(finder))];
  return [
    html(
      "p",
      {class: "quiet"},
      `The best plan's ${measure}`,
      coloured && ", coloured by the island that found it",
      coloured && others.length > 0 && `; black is ${others.join(" or ")}`,
      view.objective === "vehicles-distance" &&
        shown[0].vehicles !== last.vehicles &&
        ". It may rise when a vehicle is saved",
      ".",
    ),
    picture,
  ];
}

/** @param {View} view */
function cooperationSummary(view) {
  const {busy, population, gains} = view.search;
  return (
    gains.length > 0 &&
    html(
      "div",
      {class: "cooperation"},
      html(
        "p",
        {class: "quiet"},
        `The islands were busy for ${figure(100 * busy)}% of their time, on ${counted(population, "plan")}. `,
        "A gain is summed over all the plans that it made better.",
      ),
      table(
        ["Cooperation", ">Times", ">Gain"],
        gains.map(({name, count, gain}) => [name, figure(count), figure(gain, 2)]),
      ),
    )
  );
}

/** @param {View} view */
function searchCard(view) {
  const {islands, history, seconds, iterations} = view.search;
  return (
    history.length > 0 &&
    card(
      `The search: ${counted(iterations, "iteration")} in ${secondsText(seconds)}`,
      fitted(width => progressChart(view, width)),
      cooperationSummary(view),
      table(
        ["Island", "Strategy", "Worker", ">Iterations", ">Best plans", ">Routes merged"],
        islands.map((island, index) => [
          html("span", {}, swatch(island.colour), String(index + 1)),
          island.strategy,
          island.worker,
          figure(island.iterations),
          island.best_plans > 0 && figure(island.best_plans),
          island.routes_merged > 0 && figure(island.routes_merged),
        ]),
      ),
    )
  );
}
