// The runs of a sweep on two axes of the reader's choice, with their Pareto front.

/** @typedef {{name: string, of: (run: Run) => number}} Measure */

/** @param {unknown} value */
function settingText(value) {
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** @param {Sweep} sweep @returns {Measure[]} the settings that are numbers, and the totals that are not always 0 */
function measuresOf(sweep) {
  const {runs} = sweep;
  /** @type {Measure[]} */
  const settings = Object.keys(runs[0].settings).map(name => ({
    name,
    of: run => Number(settingText(run.settings[name]).replace(/%$/, "")),
  }));
  const totals = /** @type {const} */ ([
    "vehicles",
    "distance",
    "tardiness",
    "late",
    "cost",
    "energy",
    "charges",
    "unassigned",
    "skipped",
    "duration",
    "waiting",
  ]).map(name => ({name, of: (/** @type {Run} */ run) => run.totals[name] || 0}));
  return [
    ...settings.filter(measure => runs.every(run => Number.isFinite(measure.of(run)))),
    ...totals.filter((measure, index) => index < 2 || runs.some(measure.of)),
  ];
}

/**
 * The runs that no other beats on one axis without losing on the other. Less is better on both, and a run that leaves
 * out more orders counts only if that is one of them.
 * @param {Run[]} runs @param {Measure} across @param {Measure} up
 */
function paretoFront(runs, across, up) {
  const fewest = Math.min(...runs.map(run => run.totals.unassigned));
  const rivals = runs.filter(run => run.totals.unassigned === fewest || [across.name, up.name].includes("unassigned"));
  /** @param {Run} a @param {Run} b */
  const beats = (a, b) => {
    const gains = [across, up].map(measure => measure.of(b) - measure.of(a));
    return gains.every(gain => gain > -1e-6) && gains.some(gain => gain > 1e-6);
  };
  return rivals.filter(run => !rivals.some(other => beats(other, run))).sort((a, b) => across.of(a) - across.of(b));
}

/** @param {Sweep} sweep @param {Measure} across @param {Measure} up @param {Run[]} front @param {number} width */
function sweepChart(sweep, across, up, front, width) {
  const {runs} = sweep,
    [wide, high] = [across, up].map(measure => axisAround(runs.map(measure.of), value => figure(value, 3)));
  const {picture, x, y} = plot(`${up.name} against ${across.name}`, width, Math.min(440, 0.8 * width), wide, high);
  const others = Object.keys(runs[0].settings).filter(name => name !== across.name);
  /** @param {Run} run */
  const series = run => others.map(name => `${name} ${settingText(run.settings[name]).slice(0, 40)}`).join(", ");
  const names = [...new Set(runs.map(series))];
  /** @param {string} name */
  const colour = name => sweep.colours[names.indexOf(name)];
  const steps = front.map((run, index) =>
    index ? `H${x(across.of(run))}V${y(up.of(run))}` : `M${x(across.of(run))} ${y(up.of(run))}`,
  );
  picture.append(
    svg("path", {class: "front", d: steps.join("")}),
    ...runs.map(run => {
      const at = {cx: x(across.of(run)), cy: y(up.of(run))};
      return svg(
        "g",
        {},
        svg("title", {}, `Run ${run.run}: ${JSON.stringify(run.settings)}`),
        front.includes(run) && svg("circle", {...at, r: 10, class: "ring"}),
        svg("circle", {
          ...at,
          r: 5.5,
          stroke: colour(series(run)),
          "stroke-width": 2,
          fill: run.totals.unassigned ? "#fff" : colour(series(run)),
        }),
      );
    }),
  );
  return [
    picture,
    others.length > 0 && names.length <= 30 && legend(names.map(name => [colour(name), name])),
    html(
      "p",
      {class: "quiet"},
      "Rings mark the Pareto front: no other run has less of one and no more of the other.",
      runs.some(run => run.totals.unassigned) && " A hollow point leaves orders out.",
    ),
  ];
}

/** @param {Sweep} sweep @param {Measure[]} measures @param {Run[]} front */
function runTable(sweep, measures, front) {
  const keys = Object.keys(sweep.runs[0].settings),
    totals = measures.filter(measure => !keys.includes(measure.name));
  return table(
    [">Run", ...keys.map(key => ` ${key}`), ...totals.map(measure => `>${measure.name}`), "Pareto"],
    sweep.runs.map(run => [
      String(run.run),
      ...keys.map(key => settingText(run.settings[key])),
      ...totals.map(measure => figure(measure.of(run), 2)),
      front.includes(run) && "on the front",
    ]),
    index => ({class: front.includes(sweep.runs[index]) ? "chosen" : ""}),
  );
}

{
  /** @type {Sweep} */
  const sweep = pageData();
  const measures = measuresOf(sweep),
    leading = leadingMeasure(
      sweep,
      sweep.runs.map(run => run.totals),
    );
  /** @param {Measure} measure */
  const varies = measure => sweep.runs.some(run => measure.of(run) !== measure.of(sweep.runs[0]));
  const [chart, runs] = [html("div"), html("div")];
  /** @param {string} label @param {Measure | undefined} first */
  const chooser = (label, first) => {
    const select = /** @type {HTMLSelectElement} */ (
      html(
        "select",
        {"aria-label": label, onchange: () => draw()},
        measures.map(({name}) => html("option", {}, name)),
      )
    );
    select.selectedIndex = first ? measures.indexOf(first) : 0;
    return select;
  };
  const up = chooser(
    "Vertical axis",
    measures.find(({name}) => name === leading),
  );
  const across = chooser(
    "Horizontal axis",
    measures.find(measure => measure.name !== leading && varies(measure)),
  );
  const draw = () => {
    const [x, y] = [across, up].map(select => measures[select.selectedIndex]),
      front = paretoFront(sweep.runs, x, y);
    chart.replaceChildren(fitted(width => sweepChart(sweep, x, y, front, width)));
    runs.replaceChildren(runTable(sweep, measures, front));
  };
  document.body.append(
    html(
      "main",
      {class: "narrow"},
      html("header", {}, html("h1", {}, `${sweep.name}: ${counted(sweep.runs.length, "run")}`)),
      html("section", {class: "card"}, html("p", {}, up, " against ", across), chart),
      card("Runs", runs),
    ),
  );
  draw();
}
