/* Ties the ranking, the map, the chart and the address together. */
/* global createLegend, createMap, createReview, drawChart, element, listAsCsv, saveFile */

(function () {
    const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
    /** @type {Plan} */
    const plan = JSON.parse(byId("data").textContent || "");
    const map = createMap(plan, byId("legend"), index => {
        choose(index);
        buttons[index].focus();
    });
    const legend = createLegend(byId("legend"), plan, map.showGaps);
    const charted = plan.links.some(link => link.gain > 0);
    const dots = charted ? drawChart(byId("chart"), plan) : [];
    const named = () => Number((/^#link=(\d+)$/.exec(location.hash) || [0, 0])[1]) - 1;

    const verdictButtons = createReview(plan, byId);
    const items = plan.links.map(link => element("li", "", link.project ? "in-project" : ""));
    const buttons = plan.links.map((link, index) => {
        const button = element("button", "", "row");
        button.append(element("span", `${index + 1}`, "number"),
            Object.assign(element("span", link.summary, "summary"), { id: `summary-${index}` }),
            element("span", link.reason, "works"), element("span", link.works, "works"),
            element("span", link.who, "works"), element("span", link.toCheck, "check"), element("span", link.place, "quiet"),
            element("span", link.walk ? link.walk.text : "", "quiet detail"), element("span", link.detail, "quiet detail"));
        button.addEventListener("click", () => choose(index));
        const actions = element("p", "", "actions");
        actions.append(...verdictButtons(link, index));
        if (link.url) {
            actions.append(Object.assign(element("a", "openstreetmap.org"),
                { href: link.url, target: "_blank", rel: "noreferrer" }));
        }
        items[index].append(button, actions);
        return button;
    });

    // The rows of a project come together, where its first one stands.
    for (const { rows, summary } of plan.projects) items[rows[0] - 1].prepend(element("p", summary, "project"));
    const places = plan.links.map((link, index) => ({ index, first: link.project || index + 1 }));
    byId("ranking").append(...places.sort((a, b) => a.first - b.first).map(({ index }) => items[index]));
    byId("kinds").append(...plan.byKind.map(line => element("li", line)));

    const purposes = /** @type {HTMLSelectElement} */ (byId("purpose"));
    function showView() {
        map.showView(plan.views[purposes.selectedIndex]);
        legend.showView(plan.views[purposes.selectedIndex]);
    }
    purposes.append(...plan.views.map(view => element("option", view.title)));
    purposes.addEventListener("change", showView);
    byId("switch").hidden = plan.views.length < 2;

    /** Show the link that the address names, or else the whole town. */
    function show() {
        const chosen = named();
        buttons.forEach((button, index) => button.setAttribute("aria-pressed", `${index === chosen}`));
        dots.forEach((dot, index) => dot.classList.toggle("chosen", index === chosen));
        legend.showChosen(chosen in plan.links);
        map.show(chosen);
    }

    /** @param {number} chosen a link's index, or -1 for none */
    function choose(chosen) {
        history.replaceState(null, "", chosen < 0 ? location.href.replace(/#.*/, "") : `#link=${chosen + 1}`);
        show();
    }

    // On paper the map has another size, which it must take before its tiles are drawn.
    for (const event of ["beforeprint", "afterprint"]) {
        window.addEventListener(event, () => {
            document.body.classList.toggle("paper", event === "beforeprint");
            legend.openAll();
            show();
        });
    }
    window.addEventListener("hashchange", show);
    byId("overview").addEventListener("click", () => choose(-1));
    byId("export").addEventListener("click", () => saveFile(plan.listName, listAsCsv(plan), "text/csv"));
    byId("export").hidden = plan.links.length === 0;
    byId("none").hidden = plan.links.length > 0 || byId("remark").textContent !== "";
    byId("total").hidden = !charted || !plan.addsUp;
    byId("each").hidden = !charted || plan.addsUp;
    byId("chart").toggleAttribute("hidden", !charted);
    byId("legend").toggleAttribute("open", window.innerWidth > 760);
    showView();
    show();
    buttons[named()]?.scrollIntoView({ block: "nearest" });
})();
