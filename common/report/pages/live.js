// The coordinator's page: its jobs and workers, and the best plan of one job as it improves.

const LISTED_JOBS = 200,
  REFRESH_MILLISECONDS = 1000;

/** @param {string} path */
async function ask(path) {
  const answer = await fetch(path);
  if (!answer.ok) throw new Error(await answer.text());
  return answer.json();
}

/**
 * Keeps the place in a table that is drawn anew.
 * @param {Element} box @param {Element} content
 */
function refill(box, content) {
  const old = box.firstElementChild;
  if (old && old.isEqualNode(content)) return;
  const [left, top] = old ? [old.scrollLeft, old.scrollTop] : [0, 0];
  box.replaceChildren(content);
  content.scrollTo(left, top);
}

/** @param {Job[]} jobs @param {Job | undefined} chosen */
function jobTable(jobs, chosen) {
  if (!jobs.length) return html("p", {class: "quiet"}, "There are none. Submit one with: ampelago submit PROBLEM");
  const newest = jobs.slice().reverse();
  const listed = [
    ...newest.filter(job => job.state === "running"),
    ...newest.filter(job => job.state !== "running"),
  ].slice(0, LISTED_JOBS);
  return table(
    ["Job", "State", ">Time", ">Islands", ">Vehicles", ">Distance", ">Cost", ">Unassigned", "Note"],
    listed.map(job => [
      html("a", {href: `#${job.id}`}, `${job.id} ${job.name}`),
      html("span", {class: `state ${job.state}`}, job.state),
      secondsText(job.seconds) + (job.time && job.state !== "done" ? ` of ${secondsText(job.time)}` : ""),
      job.islands > 0 && figure(job.islands),
      job.totals && figure(job.totals.vehicles),
      job.totals && figure(job.totals.distance),
      job.totals && job.totals.cost > 0 && money(job.totals.cost),
      job.totals && job.totals.unassigned > 0 && figure(job.totals.unassigned),
      job.reason,
    ]),
    index => ({class: listed[index] === chosen ? "chosen" : ""}),
  );
}

/** @param {PoolWorker[]} workers */
function workerTable(workers) {
  if (!workers.length) return html("p", {class: "quiet"}, "None is connected, so jobs wait.");
  return table(
    ["Worker", ">Busy islands", ">Silent for"],
    workers.map(worker => [
      worker.name,
      `${worker.busy} of ${worker.islands}`,
      worker.silent > 2 && secondsText(worker.silent),
    ]),
  );
}

class LivePage {
  constructor() {
    this.trouble = html("p", {class: "bad", role: "status"});
    this.jobs = html("div");
    this.workers = html("div");
    this.title = html("h2");
    this.holder = html("div");
    this.panel = new PlanPanel();
    this.shownJob = "";
    this.shownState = "";
    this.nextPlanAt = 0;
    document.body.append(
      html(
        "main",
        {},
        html("header", {}, html("h1", {}, "Ampelago"), this.trouble),
        html("div", {class: "pool"}, card("Jobs", this.jobs), card("Workers", this.workers)),
        this.title,
        this.holder,
      ),
    );
  }

  /**
   * Drawing a plan holds the coordinator up, so it gets ten times as long for other work.
   * @param {Job} job
   */
  async showPlan(job) {
    const state = JSON.stringify([job.state, job.totals, job.islands, Math.floor(job.seconds / 5)]);
    if (job.id !== this.shownJob) {
      this.holder.replaceChildren();
      Object.assign(this, {shownJob: job.id, shownState: "", nextPlanAt: 0});
      this.panel.pickedNumber = 0;
      this.panel.map.moved = false;
    }
    this.title.textContent = `Job ${job.id}: ${job.name}${job.totals ? "" : " has no plan yet"}`;
    const began = performance.now();
    if (!job.totals || state === this.shownState || began < this.nextPlanAt) return;
    const view = await ask(`views/${job.id}`);
    this.nextPlanAt = began + 10 * (performance.now() - began);
    this.shownState = state;
    if (!this.panel.element.isConnected) this.holder.append(this.panel.element);
    this.panel.show(view);
  }

  async refresh() {
    try {
      /** @type {[Job[], PoolWorker[]]} */
      const [jobs, workers] = await Promise.all([ask("jobs"), ask("workers")]);
      const newest = jobs.slice().reverse();
      const chosen =
        jobs.find(job => `#${job.id}` === location.hash) ||
        newest.find(job => job.state === "running") ||
        jobs.find(job => job.id === this.shownJob) ||
        newest[0];
      refill(this.jobs, jobTable(jobs, chosen));
      refill(this.workers, workerTable(workers));
      if (chosen) await this.showPlan(chosen);
      else for (const part of [this.title, this.holder]) part.replaceChildren();
      this.trouble.replaceChildren();
    } catch (failure) {
      this.trouble.textContent =
        failure instanceof TypeError
          ? "The coordinator does not answer. Trying again."
          : /** @type {Error} */ (failure).message;
    }
    setTimeout(() => this.refresh(), REFRESH_MILLISECONDS);
  }
}

new LivePage().refresh();
