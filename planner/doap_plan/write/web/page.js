/* Ties the ranking, the map, the chart and the address together. */
/* global createMap, createReview, drawChart, element, fillLegend */

(function () {
    const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
    /** @type {Plan} */
    const plan = JSON.parse(byId("data").textContent || "");
    const map = createMap(plan, byId("legend"), index => {
        choose(index);
        buttons[index].focus();
    });
    const charted = plan.links.some(link => link.gain > 0);
    const dots = charted ? drawChart(byId("chart"), plan) : [];
    const named = () => Number((/^#link=(\d+)$/.exec(location.hash) || [0, 0])[1]) - 1;

    const verdictButtons = createReview(plan, byId);
    const buttons = plan.links.map((link, index) => {
        const button = element("button", "", "row");
        button.append(element("span", `${index + 1}`, "number"),
            Object.assign(element("span", link.summary, "summary"), { id: `summary-${index}` }),
            element("span", link.reason, "works"), element("span", link.works, "works"),
            element("span", link.place, "quiet"),
            element("span", link.walk ? link.walk.text : "", "quiet detail"), element("span", link.detail, "quiet detail"));
        button.addEventListener("click", () => choose(index));
        const actions = element("p", "", "actions");
        actions.append(...verdictButtons(link, index));
        if (link.url) {
            actions.append(Object.assign(element("a", "openstreetmap.org"),
                { href: link.url, target: "_blank", rel: "noreferrer" }));
        }
        byId("ranking").appendChild(element("li", "")).append(button, actions);
        return button;
    });

    /** Show the link that the address names, or else the whole map. */
    function show() {
        const chosen = named();
        buttons.forEach((button, index) => button.setAttribute("aria-pressed", `${index === chosen}`));
        dots.forEach((dot, index) => dot.classList.toggle("chosen", index === chosen));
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
            byId("legend").toggleAttribute("open", true);
            show();
        });
    }
    window.addEventListener("hashchange", show);
    byId("overview").addEventListener("click", () => choose(-1));
    byId("none").hidden = plan.links.length > 0;
    byId("total").hidden = !charted || !plan.addsUp;
    byId("each").hidden = !charted || plan.addsUp;
    byId("chart").toggleAttribute("hidden", !charted);
    byId("legend").toggleAttribute("open", window.innerWidth > 760);
    fillLegend(byId("legend"), plan, map.showGaps);
    show();
    buttons[named()]?.scrollIntoView({ block: "nearest" });
})();
