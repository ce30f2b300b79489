// The report's script. It runs in the browser.
import { button, byId, element, type Child } from "./dom.js";
import type { PageData } from "./page-data.js";
import { VIEWS } from "./views.js";

const CARDS_AT_ONCE = 15;

const data = JSON.parse(byId("data").textContent!) as PageData;
const [transform, tier, path] = [
  byId<HTMLSelectElement>("transform"),
  byId<HTMLSelectElement>("tier"),
  byId<HTMLInputElement>("path"),
];
const [items, more] = [byId("items"), byId<HTMLButtonElement>("more")];
const tabs = new Map(Object.keys(VIEWS).map((name) => [name, button(name, () => show(name))]));
let current = "Changes";
let waiting: (() => HTMLElement)[] = [];

function show(view: string = current): void {
  current = view;
  const filter = { id: transform.value, tier: tier.value, path: path.value.trim().toLowerCase() };
  for (const [name, tab] of tabs) {
    const { count, cards } = VIEWS[name]!(data, filter);
    tab.textContent = `${name} (${count})`;
    tab.setAttribute("aria-pressed", String(name === view));
    if (name === view) waiting = cards;
  }
  tier.disabled = view !== "Changes";
  const files = view === "Changes" ? `${waiting.length} of ${data.files.length} changed files` : "";
  byId("status").textContent = waiting.length === 0 ? "Nothing here." : files;
  items.replaceChildren();
  scrollTo(0, 0);
  showMore();
}

function showMore(): void {
  items.append(...waiting.splice(0, CARDS_AT_ONCE).map((build) => build()));
  more.hidden = waiting.length === 0;
}

function fillTotals(table: HTMLElement, keys: string[], order: "key" | "count", label: (key: string) => Child): void {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  for (const [key, count] of [...counts].sort(
    (a, b) => (order === "count" ? b[1] - a[1] : 0) || a[0].localeCompare(b[0]),
  )) {
    table.append(
      element(
        "tr",
        "",
        Object.assign(element("th", "", label(key)), { scope: "row" }),
        element("td", "", String(count)),
      ),
    );
  }
}

function filterButton(id: string): HTMLElement {
  const choose = (): void => {
    transform.value = transform.value === id ? "" : id;
    show("Changes");
  };
  return Object.assign(button(id, choose), { title: data.transforms[id]?.summary ?? "" });
}

function step(direction: 1 | -1): void {
  const from = document.activeElement?.closest("details");
  if (direction === 1 && !from?.nextElementSibling) showMore();
  const to = from ? (direction === 1 ? from.nextElementSibling : from.previousElementSibling) : items.firstElementChild;
  const summary = to?.querySelector("summary");
  summary?.focus({ preventScroll: true });
  summary?.scrollIntoView();
}

function onKey(event: KeyboardEvent): void {
  if (event.key === "Escape") path.blur();
  if (event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches("input, select")) return;
  if (event.key === "/") path.focus();
  else if (event.key === "j" || event.key === "k") step(event.key === "j" ? 1 : -1);
  else return;
  event.preventDefault();
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

const changed = data.files.flatMap(({ changes }) => changes.map(({ id }) => id));
const ids = new Set([...changed, ...[...data.findings, ...data.skips].map(({ id }) => id)]);
byId("headline").textContent = data.headline;
fillTotals(
  byId("by-version"),
  changed.map((id) => data.transforms[id]!.since),
  "key",
  (version) => `PHP ${version}`,
);
fillTotals(byId("by-transform"), changed, "count", filterButton);
transform.append(new Option("All", ""), ...[...ids].sort().map((id) => new Option(id)));
byId("views").append(...tabs.values());
byId("filters").oninput = () => show();
byId("filters").onsubmit = (event) => event.preventDefault();
byId("theme").onclick = switchTheme;
more.onclick = showMore;
document.onkeydown = onKey;
new IntersectionObserver(([entry]) => entry?.isIntersecting && showMore(), { rootMargin: "1000px" }).observe(more);
show(data.files.length === 0 && data.findings.length > 0 ? "Findings" : "Changes");
