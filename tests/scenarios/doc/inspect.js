// Takes the steps listed in the page's <pre>, and replaces them with what it saw.
//
//   crawl PAGE      follows every link from there, and checks each page that it reaches
//   open PAGE       shows a page in a frame, with its scripts running
//   text SELECTOR   the text of the matching elements, a line each
//   links SELECTOR  the same, with where each leads
//   type TEXT       types into the search box, and lists the first results
//   press KEY       presses a key, and tells what has the focus and what is selected
//   follow          presses Enter, and tells where that led
//   picture         checks the import graph's geometry
//   narrow          tells whether the page fits the width of a phone
"use strict";

const base = new URL(".", location).href;
const frame = document.createElement("iframe");
const lines = [];
const say = (line) => lines.push(line.replaceAll(base, ""));
const all = (selector) => [...frame.contentDocument.querySelectorAll(selector)];
const words = (element) => element.textContent.replace(/\s+/g, " ").trim();
const next = (target, event) =>
  new Promise((resolve) => target.addEventListener(event, resolve, { once: true }));

function read(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  try {
    request.send();
    return new DOMParser().parseFromString(request.responseText, "text/html");
  } catch {
    return null;
  }
}

// Anything else on a page can only have come from a user's text.
const ownElements = new Set(("html head meta title link script body header nav main section div " +
  "h1 h2 h3 p a b small span code pre kbd input ul li dl dt dd details summary figure figcaption " +
  "svg marker polygon path rect text").split(" "));

function checkInert(url, page) {
  for (const element of page.querySelectorAll("*")) {
    const handler = element.getAttributeNames().find((name) => name.startsWith("on"));
    if (!ownElements.has(element.localName) || handler) say(`FAULT ${url} has ${element.outerHTML}`);
  }
  if (page.scripts.length !== 1) say(`FAULT ${url} has ${page.scripts.length} scripts`);
  const ids = [...page.querySelectorAll("[id]")].map((element) => element.id);
  if (new Set(ids).size !== ids.length) say(`FAULT ${url} repeats an id`);
}

async function crawl(start) {
  const top = new URL(".", base + start).href;
  const script = Object.assign(document.createElement("script"), { src: top + "search-index.js" });
  document.head.append(script);
  await next(script, "load");
  const links = new Set([base + start, ...window.searchIndex.map((row) => top + row[3])]);
  const pages = new Map();
  for (const link of links) {
    const [url, anchor] = link.split("#");
    if (!pages.has(url)) {
      const page = url.startsWith(top) ? read(url) : null;
      pages.set(url, page);
      if (page && url.endsWith(".html")) {
        checkInert(url, page);
        for (const element of page.querySelectorAll("[href], [src]")) {
          const target = new URL(element.getAttribute("href") ?? element.getAttribute("src"), url);
          if (element.localName !== "a" || !/^https?:$/.test(target.protocol)) links.add(target.href);
        }
      }
    }
    if (!pages.get(url) || (anchor && !pages.get(url).getElementById(anchor)))
      say(`FAULT nothing is at ${link}`);
  }
  say(`crawled ${start}: ${[...pages.keys()].filter((url) => !url.startsWith(top + "std/") &&
    url.endsWith(".html")).map((url) => url.slice(top.length)).sort().join(" ")}`);
}

function key(name) {
  const page = frame.contentDocument;
  page.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: name, bubbles: true }));
}

function picture() {
  const boxes = all("svg rect").map((rect) => rect.getBBox());
  const { width, height } = all("svg")[0].viewBox.baseVal;
  const meet = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  if (boxes.some((a, index) => boxes.slice(0, index).some((b) => meet(a, b))))
    say("FAULT boxes overlap");
  if (boxes.some((a) => a.x < 0 || a.y < 0 || a.x + a.width > width || a.y + a.height > height))
    say("FAULT a box is cut off");
  if (all("svg text").some((text, index) => text.getBBox().width > boxes[index].width))
    say("FAULT a label is wider than its box");
  if (all("svg path").some(({ dataset }) => boxes[dataset.from].y > boxes[dataset.to].y))
    say("FAULT an arrow leads up");
  if (width > 1000 || height > 4000) say(`FAULT the picture is ${width} by ${height}`);
  const name = (number) => all(`[data-node="${number}"] text`)[0].textContent;
  const arrows = all("svg path").slice(0, 6).map(({ dataset }) =>
    `${name(dataset.from)}>${name(dataset.to)}`);
  say(`${boxes.length} boxes: ${arrows.join(" ")}`);
}

const steps = {
  crawl,
  picture,
  async open(path) {
    frame.src = base + path;
    await next(frame, "load");
  },
  text: (selector) => all(selector).forEach((element) => say(words(element))),
  links: (selector) => all(selector).forEach((link) => say(`${words(link)} -> ${link.href}`)),
  async type(text) {
    const [box] = all("#search-box");
    box.value = text;
    box.dispatchEvent(new Event("input"));
    if (!frame.contentWindow.searchIndex) await next(all("script[src$='index.js']")[0], "load");
    for (const result of all("#search-results > *").slice(0, 3))
      say(`${text}: ${[...result.childNodes].map(words).join(" | ")}`);
    if (all("#search-results :not(a, code, b, small, span, p)").length) say("FAULT in the results");
  },
  press(name) {
    key(name);
    const choice = all("#search-results:not([hidden]) [aria-selected] code").map(words);
    say(`${name}: ${frame.contentDocument.activeElement.localName} ${choice}`.trim());
  },
  async follow() {
    key("Enter");
    await next(frame, "load");
    say(`now at ${frame.contentWindow.location}`);
  },
  narrow() {
    frame.width = 360;
    const { scrollWidth, clientWidth } = frame.contentDocument.documentElement;
    say(scrollWidth > clientWidth ? "FAULT the page scrolls sideways" : "it fits a phone");
    frame.width = 1200;
  },
};

async function run() {
  const list = document.querySelector("pre");
  document.body.append(Object.assign(frame, { width: 1200, height: 800 }));
  for (const line of list.textContent.trim().split("\n")) {
    const [step, ...rest] = line.split(" ");
    await steps[step](rest.join(" "));
  }
  list.textContent = `\n${lines.join("\n")}\nfinished\n`;
}

run().catch((error) => document.body.append(`FAULT ${error.stack}`));
