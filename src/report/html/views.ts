import { hunksIn, rowViews, type Row } from "./diff-view.js";
import { appendInBatches, element, type Child } from "./dom.js";
import type { PageData } from "./page-data.js";

export interface Filter {
  id: string;
  tier: string;
  /** In lower case. */
  path: string;
}

/** What passes the filter. Each card is built only when it is shown. */
export interface Listing {
  count: number;
  cards: (() => HTMLElement)[];
}

type Change = PageData["files"][0]["changes"][0];

function passes(filter: Filter, id: string, path: string): boolean {
  return (!filter.id || filter.id === id) && path.toLowerCase().includes(filter.path);
}

function card(isOpen: boolean, title: string, tags: Child[], ...body: Child[]): HTMLDetailsElement {
  return Object.assign(element("details", "", element("summary", "", element("b", "", title), ...tags), ...body), {
    open: isOpen,
  });
}

function tagsOf(changes: readonly Change[]): HTMLElement[] {
  const distinct = new Map(changes.map(({ id, tier }) => [tier === "safe" ? id : `${id} (${tier})`, tier]));
  return [...distinct].map(([label, tier]) => element("span", `tag ${tier}`, label));
}

function changesView({ files, isDryRun }: PageData, filter: Filter): Listing {
  const isWanted = ({ id, tier }: Change): boolean =>
    (!filter.id || filter.id === id) && (!filter.tier || filter.tier === tier);
  const lineOf = (row: Row): number | undefined => (isDryRun ? row.oldLine : row.newLine);
  const listing: Listing = { count: 0, cards: [] };
  for (const { path, hunks, changes } of files) {
    const wanted = path.toLowerCase().includes(filter.path) ? changes.filter(isWanted) : [];
    if (wanted.length === 0) continue;
    listing.count += wanted.length;
    listing.cards.push(() => {
      const shown = hunksIn(hunks).flatMap((rows) => {
        const lines = new Set(rows.map(lineOf));
        const own = changes.filter(({ line }) => lines.has(line));
        // A hunk that no change points to is the other end of some change, so it always shows.
        return own.length === 0 || own.some(isWanted) ? { rows, own } : [];
      });
      const view = card(true, path, [`${wanted.length} ${wanted.length === 1 ? "change" : "changes"}`]);
      appendInBatches(view, shown, 25, ({ rows, own }) => {
        const hunk = element("div", "", element("div", "hunk-head", ...(own.length > 0 ? tagsOf(own) : ["continued"])));
        appendInBatches(hunk, rowViews(rows), 500, (row) => row);
        return hunk;
      });
      return view;
    });
  }
  return listing;
}

function findingsView({ findings }: PageData, filter: Filter): Listing {
  const wanted = findings.filter(({ id, path }) => passes(filter, id, path));
  const cards = wanted.map(({ id, path, line, message, severity, code }) => () => {
    const tags = [element("span", `tag ${severity}`, severity), element("span", "tag", id)];
    return card(
      true,
      `${path}:${line}`,
      tags,
      element("p", "", message),
      ...rowViews([{ sign: " ", text: code, newLine: line }]),
    );
  });
  return { count: wanted.length, cards };
}

function skipsView({ skips }: PageData, filter: Filter): Listing {
  const groups = skips
    .map((group) => ({ ...group, places: group.places.filter(([path]) => passes(filter, group.id, path)) }))
    .filter(({ places }) => places.length > 0)
    .sort((a, b) => b.places.length - a.places.length);
  const cards = groups.map(({ id, reason, places }) => () => {
    const list = element("ul");
    appendInBatches(list, places, 100, ([path, line]) => element("li", "", `${path}:${line}`));
    return card(false, String(places.length), [element("span", "tag", id), reason], list);
  });
  return { count: groups.reduce((sum, { places }) => sum + places.length, 0), cards };
}

function errorsView({ errors }: PageData, filter: Filter): Listing {
  const wanted = errors.filter(({ path }) => path.toLowerCase().includes(filter.path));
  return {
    count: wanted.length,
    cards: wanted.map(
      ({ path, line, message }) =>
        () =>
          card(true, line ? `${path}:${line}` : path, [], element("p", "", message)),
    ),
  };
}

export const VIEWS: Record<string, (data: PageData, filter: Filter) => Listing> = {
  Changes: changesView,
  Findings: findingsView,
  "Left alone": skipsView,
  Errors: errorsView,
};
