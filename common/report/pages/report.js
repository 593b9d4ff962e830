// The report of one plan.

{
  /** @type {View} */
  const view = pageData();
  const panel = new PlanPanel();
  document.body.append(
    html(
      "main",
      {},
      html(
        "header",
        {},
        html("h1", {}, view.name),
        view.routes.length > 0 && html("button", {onclick: () => window.print()}, "Print the drivers' sheets"),
      ),
      panel.element,
    ),
  );
  panel.show(view);
}
