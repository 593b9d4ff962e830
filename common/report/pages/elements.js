// Building blocks of all pages. Text only ever enters the document as text nodes and attribute values.

/**
 * @template {Element} Made
 * @param {Made} element @param {Attributes} attributes @param {(Child | Child[])[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else element.setAttribute(name, String(value));
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {(Child | Child[])[]} children */
function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {(Child | Child[])[]} children */
function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function pageData() {
  return JSON.parse(/** @type {string} */ (/** @type {Element} */ (document.getElementById("data")).textContent));
}

/** @param {string} title @param {(Child | Child[])[]} children */
function card(title, ...children) {
  return html("section", {class: "card"}, html("h2", {}, title), ...children);
}

/** @param {string} colour */
function swatch(colour) {
  return html("span", {class: "swatch", style: `background: ${colour}`});
}

/**
 * Leaves out the columns that are empty. A title that starts with ">" heads a column of figures.
 * @param {string[]} titles @param {Child[][]} rows @param {(index: number) => Attributes} rowAttributes
 */
function table(titles, rows, rowAttributes = () => ({})) {
  const shown = titles.map((_, column) => column).filter(column => rows.some(row => row[column]));
  /** @param {string} tag @param {Child[]} row */
  const cells = (tag, row) =>
    shown.map(column => html(tag, titles[column][0] === ">" ? {class: "figure"} : {}, row[column]));
  return html(
    "div",
    {class: "scrolls"},
    html(
      "table",
      {},
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          cells(
            "th",
            titles.map(title => title.replace(/^>/, "")),
          ),
        ),
      ),
      html(
        "tbody",
        {},
        rows.map((row, index) => html("tr", rowAttributes(index), cells("td", row))),
      ),
    ),
  );
}

/**
 * A box whose content is drawn for its width, and again when that changes.
 * @param {(width: number) => Child[]} draw
 */
function fitted(draw) {
  const box = html("div");
  let drawnFor = 0;
  const observer = new ResizeObserver(() =>
    requestAnimationFrame(() => {
      if (!box.isConnected) observer.disconnect();
      if (!box.clientWidth || box.clientWidth === drawnFor) return;
      drawnFor = box.clientWidth;
      box.replaceChildren(html("div", {}, draw(drawnFor)));
    }),
  );
  observer.observe(box);
  return box;
}

/** @type {Intl.NumberFormat[]} */
const NUMBER_FORMATS = [0, 1, 2, 3, 4].map(digits => new Intl.NumberFormat("en", {maximumFractionDigits: digits}));

/** @param {number} value */
function figure(value, digits = 1) {
  return NUMBER_FORMATS[digits].format(value + 0);
}

/** @param {number} amount */
function money(amount, currency = "") {
  return `${amount.toLocaleString("en", {minimumFractionDigits: 2, maximumFractionDigits: 2})} ${currency}`.trim();
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Units} units @param {number} distance */
function distanceText(units, distance) {
  return `${figure(distance)} ${units.distanceUnit}`.trim();
}

/** @param {Units} units @param {number} energy */
function energyText(units, energy) {
  return `${figure(energy)} ${units.energyUnit}`.trim();
}

/** @param {Units} units @param {number} time */
function clockText(units, time) {
  if (!units.hour) return figure(time);
  const minutes = Math.round((time / units.hour) * 60);
  return [Math.floor(minutes / 60), minutes % 60].map(part => String(part).padStart(2, "0")).join(":");
}

/** @param {number} seconds */
function secondsText(seconds) {
  const minutes = Math.round(seconds / 60);
  if (seconds < 60) return `${figure(seconds, seconds < 1 ? 2 : seconds < 10 ? 1 : 0)} s`;
  return minutes < 60
    ? `${figure(seconds / 60, minutes < 10 ? 1 : 0)} min`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** @param {Units} units @param {number} span */
function spanText(units, span) {
  return units.hour ? secondsText((span / units.hour) * 3600) : figure(span);
}
