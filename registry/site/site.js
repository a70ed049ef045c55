// Search, and highlighting in the import graph. The pages can be read without either.
// Text from the index reaches the page only as text nodes.
"use strict";

const RESULT_LIMIT = 50;
const EXCERPT_LENGTH = 140;

const siteTop = document.documentElement.dataset.top;
const box = document.getElementById("search-box");
const results = document.getElementById("search-results");
let entries = null;
let isLoading = false;

// The index may be large, so it waits until someone searches.
function loadIndex() {
  if (isLoading) return;
  isLoading = true;
  const script = document.createElement("script");
  script.src = siteTop + "search-index.js";
  script.onload = () => {
    entries = window.searchIndex.map(([qualifier, name, kind, link, doc]) => ({
      qualifier, name, kind, link,
      doc: doc.replace(/\s+/g, " "),
      lowerName: name.toLowerCase(),
      lowerPath: (qualifier + name).toLowerCase(),
      lowerDoc: doc.toLowerCase(),
    }));
    search();
  };
  document.head.append(script);
}

function scoreWord(entry, word) {
  if (entry.lowerName === word) return 100;
  if (/[.:]/.test(word) && entry.lowerPath.endsWith(word)) return 90;
  if (entry.lowerName.startsWith(word)) return 60;
  if (entry.lowerName.includes(word)) return 40;
  if (entry.lowerPath.includes(word)) return 15;
  return entry.lowerDoc.includes(word) ? 10 : 0;
}

// Every word must be found. Among equals, members come last, and then the index's order holds.
function score(entry, words, query) {
  const scores = words.map((word) => scoreWord(entry, word));
  if (scores.includes(0)) return 0;
  const isMember = entry.kind === "method" || entry.kind === "variable";
  return scores.reduce((sum, each) => sum + each) + (entry.name === query ? 5 : 0) - isMember;
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// The documentation from a little before the first word that it holds, and the name does not.
function excerpt(entry, words) {
  const doc = entry.doc.replaceAll("`", "");
  const place = words
    .filter((word) => !entry.lowerPath.includes(word))
    .map((word) => doc.toLowerCase().indexOf(word))
    .find((at) => at >= 0) ?? 0;
  const start = place < EXCERPT_LENGTH / 2 ? 0 : doc.lastIndexOf(" ", place - 30) + 1;
  const end = start + EXCERPT_LENGTH;
  return (start > 0 ? "…" : "") + doc.slice(start, end) + (end < doc.length ? "…" : "");
}

function resultFor(entry, words, number) {
  const link = element("a", "",
    element("code", "", entry.qualifier, element("b", "", entry.name)),
    element("small", "", entry.kind),
    element("span", "", excerpt(entry, words)));
  link.href = (siteTop || "./") + entry.link;
  link.id = "search-result-" + number;
  link.tabIndex = -1;
  link.setAttribute("role", "option");
  return link;
}

const selected = () => results.querySelector("[aria-selected]");

function select(link) {
  if (!link?.href) return;
  selected()?.removeAttribute("aria-selected");
  link.setAttribute("aria-selected", "true");
  box.setAttribute("aria-activedescendant", link.id);
  link.scrollIntoView({ block: "nearest" });
}

function showResults(isShown) {
  results.hidden = !isShown;
  box.setAttribute("aria-expanded", isShown);
}

function search() {
  if (!entries) return loadIndex();
  const query = box.value.trim();
  showResults(query !== "");
  if (query === "") return results.replaceChildren();
  const words = query.toLowerCase().split(/\s+/);
  const found = entries
    .map((entry) => ({ entry, points: score(entry, words, query) }))
    .filter(({ points }) => points > 0)
    .sort((first, second) => second.points - first.points);
  results.replaceChildren(
    ...found.slice(0, RESULT_LIMIT).map(({ entry }, number) => resultFor(entry, words, number)));
  if (found.length === 0) results.append(element("p", "", `Nothing matches “${query}”.`));
  if (found.length > RESULT_LIMIT)
    results.append(element("p", "", `And ${found.length - RESULT_LIMIT} more.`));
  select(results.firstElementChild);
}

function leaveSearch() {
  showResults(false);
  box.blur();
}

const keys = new Map([
  ["ArrowDown", () => select(selected()?.nextElementSibling)],
  ["ArrowUp", () => select(selected()?.previousElementSibling)],
  ["Enter", () => selected()?.click()],
  ["Escape", leaveSearch],
]);

function startSearch() {
  box.parentElement.hidden = false;
  box.addEventListener("input", search);
  box.addEventListener("focus", search);
  box.addEventListener("blur", () => showResults(false));
  box.addEventListener("keydown", (event) => {
    if (!keys.has(event.key) || event.isComposing) return;
    event.preventDefault();
    keys.get(event.key)();
  });
  // The box keeps the focus until a click on a result is complete.
  results.addEventListener("mousedown", (event) => event.preventDefault());
  results.addEventListener("click", leaveSearch);
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === box || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    box.focus();
    box.select();
  });
  box.value = new URLSearchParams(location.search).get("q") ?? "";
  if (box.value) {
    box.focus();
    search();
  }
}

// Pointing at an interface picks out its arrows, and what is at their other ends.
function highlight(picture, target) {
  const node = target?.closest("[data-node]")?.dataset.node;
  for (const lit of picture.querySelectorAll(".lit")) lit.classList.remove("lit");
  picture.classList.toggle("picking", node !== undefined);
  if (node === undefined) return;
  const light = (number) => picture.querySelector(`[data-node="${number}"]`).classList.add("lit");
  light(node);
  for (const edge of picture.querySelectorAll(`[data-from="${node}"], [data-to="${node}"]`)) {
    edge.classList.add("lit");
    light(edge.dataset.from);
    light(edge.dataset.to);
  }
}

startSearch();
for (const picture of document.querySelectorAll(".picture svg")) {
  for (const type of ["pointerover", "focusin"])
    picture.parentElement.addEventListener(type, (event) => highlight(picture, event.target));
  for (const type of ["pointerleave", "focusout"])
    picture.parentElement.addEventListener(type, () => highlight(picture, null));
}
