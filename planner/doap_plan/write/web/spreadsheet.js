/* The list as a file that a spreadsheet opens. */
/* global element */
/* exported saveFile, listAsCsv */

/**
 * @param {string} name
 * @param {string} text
 * @param {string} type
 */
function saveFile(name, text, type) {
    const href = URL.createObjectURL(new Blob([text], { type }));
    Object.assign(element("a", ""), { href, download: name }).click();
}

/**
 * Even in quotes, a spreadsheet takes text for a formula by how it starts, and a few words that start with a digit for a
 * number or a date. An apostrophe stops that.
 * @param {string | number | null} value
 */
function asCell(value) {
    if (value === null || value === "") return "";
    if (typeof value === "number") return `${Math.round(value * 100) / 100}`;
    const isMistaken = /^[\s=+\-@＝＋－＠]/.test(value) || (/^\d/.test(value) && value.split(" ").length <= 3);
    return `"${isMistaken ? "'" : ""}${value.replace(/"/g, '""')}"`;
}

/**
 * The mark at its start tells Excel that it is in UTF-8.
 * @param {Plan} plan
 */
function listAsCsv(plan) {
    const headings = ["row", "project", "kind", "what it does", "where", "today", "to build", "to check", "cost",
        plan.labels.gain, `${plan.labels.counted} who gain`, ...plan.groups, "map"];
    const rows = plan.links.map((link, index) => [index + 1, link.project, link.kind, link.summary, link.place,
        link.reason, link.works, link.toCheck, link.cost, link.gain, link.people, ...link.groups, link.url]);
    return `\ufeff${[headings, ...rows].map(row => `${row.map(asCell).join(",")}\r\n`).join("")}`;
}
