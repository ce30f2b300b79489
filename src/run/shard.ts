import { join } from "node:path";
import { Builtins } from "../analysis/index/builtins.js";
import { Project } from "../analysis/index/project.js";
import { summarise, type Fact } from "../analysis/index/summarise.js";
import { buildLayer, changedKeys, SummaryStore, type Layer } from "../analysis/index/summary-store.js";
import { Vendor } from "../analysis/index/vendor.js";
import { clearScratch } from "../analysis/scratch.js";
import { SourceFile } from "../analysis/source-file.js";
import { InstalledPackages } from "../project/installed-packages.js";
import { applyChanges, compatibleChanges } from "../rewrite/apply.js";
import type { Change } from "../rewrite/outcome.js";
import { Pass } from "../rewrite/pass.js";
import { editsBetween, patchOfEdits } from "../rewrite/patch.js";
import { reprint } from "../rewrite/reprint.js";
import { factsOf } from "../rewrite/selection.js";
import { TransformFile } from "../rewrite/transform-file.js";
import type { Transform } from "../rewrite/transform.js";
import { fromBytes, LineMap, parse, type Tree } from "../syntax/index.js";
import type { Beacon } from "./beacon.js";
import { OpenFile, type Target } from "./open-file.js";
import type { Profile } from "./profiles.js";
import type { Batch, Offer, ShardSetup, Step, Unread, Verdict } from "./protocol.js";
import { describeFailure, dialectOf, FAILURE_KEY, readFile, type Failure } from "./reader.js";
import type { FileResult } from "./results.js";
import { sourceOf, type SourceText } from "./sources.js";
import { TreeShelf } from "./tree-shelf.js";

const MOST_ROUNDS_A_FILE = 100;
const RESULTS_A_BATCH = 1000;
const MOST_KEPT_BYTES = 16_000_000;

/** Does the work on its share of the files, on a worker or on the main thread. Trees never leave it. */
export class Shard {
  private readonly facts: Fact[];
  private readonly packages: InstalledPackages;
  private readonly vendor: Vendor;
  private readonly shelf = new TreeShelf();
  private readonly tools = new Map<Profile, { pass: Pass; builtins: Builtins }>();
  /** Of the first targets; the others are read again when needed. */
  private readonly sources = new Map<string, SourceText>();
  private store = new SummaryStore();
  private files = new Map<string, OpenFile>();
  private isUnderReview = false;
  private round = 0;
  private summaries = new Map<string, string>();
  private step: Step = newStep();

  constructor(
    private readonly setup: ShardSetup,
    private readonly catalogue: readonly Transform[],
    private readonly beacon: Beacon,
  ) {
    for (const profile of setup.profiles) {
      const transforms = catalogue.filter(({ id }) => profile.transforms.includes(id));
      this.tools.set(profile, { pass: new Pass(transforms), builtins: new Builtins(profile.target) });
    }
    this.facts = factsOf(catalogue).filter(({ name }) => setup.facts.includes(name));
    this.packages = new InstalledPackages(setup.vendorFolders);
    this.vendor = new Vendor(this.packages);
  }

  summarise(files: readonly Unread[]): { layer: Layer; hashes: string[] } {
    const summaries = new Map<string, string>();
    let keptBytes = 0;
    const hashes = files.map((file) => {
      this.beacon.enterFile(file.number);
      const { summary, hash, tree } = readFile(this.setup, this.facts, file);
      summaries.set(file.path, summary);
      if (tree && file.profile !== undefined) {
        this.shelf.put(file.path, tree);
        if ((keptBytes += tree.source.length) < MOST_KEPT_BYTES)
          this.sources.set(file.path, { text: tree.source, hash });
      }
      clearScratch();
      this.beacon.countStep();
      return hash;
    });
    this.beacon.enterFile(-1);
    return { layer: buildLayer(summaries), hashes };
  }

  /** Starts a plan, and forgets any earlier one. */
  begin(layers: readonly Layer[], targets: readonly Target[], isUnderReview: boolean): void {
    if (this.round > 0) this.shelf.clear();
    [this.store, this.round, this.isUnderReview] = [new SummaryStore(), 0, isUnderReview];
    for (const layer of layers) this.store.add(layer);
    this.files = new Map(
      targets.map((target) => [target.path, new OpenFile(target, this.setup.profiles[target.profile]!)]),
    );
    for (const { path, value } of this.store.get<Failure>(FAILURE_KEY)) {
      if (this.files.delete(path))
        this.step.failures.push({ path, line: value.line, message: fromBytes(value.message), hasPublished: false });
    }
  }

  /**
   * Takes in what all shards did last round, then makes one pass over each edited file. The files that only read what
   * changed wait until no file is being edited, so that they run again once and not after every round.
   */
  advance(steps: readonly Step[]): Step {
    const isQuiet = !steps.some(({ hasEdited }) => hasEdited);
    const changed = new Set(steps.flatMap((step) => step.changedKeys));
    for (const { layer } of steps) if (layer) this.store.add(layer, changed);
    for (const file of this.files.values()) {
      file.isStale ||= changed.size > 0 && !file.isDirty && file.reads.some((key) => changed.has(key));
      if (file.isDirty || (file.isStale && isQuiet)) this.guard(file, () => this.pass(file));
      if (this.round === 0) this.beacon.countStep();
    }
    this.round++;
    return this.endStep();
  }

  offers(): Offer[] {
    return [...this.files.values()].flatMap((file) =>
      file.outcome.changes.map((change, index) => {
        const { id, tier, joint, claims } = change;
        const edits = change.edits.map(({ start, end }) => ({ start, end }));
        const preview = this.isUnderReview ? patchOfEdits(this.textOf(file), change.edits) : undefined;
        return {
          path: file.target.path,
          index,
          id,
          tier,
          identity: file.identityOf(change),
          joint,
          edits,
          claims,
          preview,
        };
      }),
    );
  }

  /** Verdicts on other shards' files are passed over. */
  settle(verdicts: readonly Verdict[]): Step {
    const accepted = new Map<OpenFile, Change[]>();
    for (const { path, index, isAccepted } of verdicts) {
      const file = this.files.get(path);
      const change = file?.outcome.changes[index];
      if (!file || !change) continue;
      if (isAccepted) accepted.set(file, [...(accepted.get(file) ?? []), change]);
      else file.reject(change);
    }
    for (const [file, changes] of accepted) this.guard(file, () => this.apply(file, this.treeOf(file), changes));
    return this.endStep();
  }

  /** Has Prettier print the changed files that ask for it. They then run again, since layout can decide a rewrite. */
  async reprint(): Promise<Step> {
    for (const file of this.files.values()) {
      if (!file.needsReprint) continue;
      file.needsReprint = false;
      this.beacon.enterFile(file.target.number);
      const tree = this.treeOf(file);
      const printed = await reprint(tree, join(this.setup.root, file.target.path), {
        target: file.profile.target,
        ...dialectOf(file.profile),
      });
      file.warning = "problem" in printed ? `${printed.problem}, so only the changed code was printed` : undefined;
      if ("problem" in printed || printed.tree.source === tree.source) continue;
      file.recordEdits(editsBetween(tree.source, printed.tree.source));
      this.guard(file, () => this.publish(file, printed.tree));
    }
    return this.endStep();
  }

  /** Hands over the results of some more files, so that no thread holds them all twice. */
  finish(): Batch {
    this.shelf.clear();
    this.store = new SummaryStore();
    const files: FileResult[] = [];
    for (const file of this.files.values()) {
      if (files.length === RESULTS_A_BATCH) break;
      // The copy lets go of the source, which slices of it would keep alive.
      if (!file.isQuiet) this.guard(file, () => void files.push(structuredClone(file.result(this.originalOf(file)))));
      this.files.delete(file.target.path);
    }
    const isLast = this.files.size === 0;
    return { files, failures: this.step.failures.splice(0), touched: isLast ? [...this.packages.touched] : [], isLast };
  }

  private pass(file: OpenFile): void {
    const { store, vendor, setup, beacon, catalogue } = this;
    const { pass, builtins } = this.tools.get(file.profile)!;
    const tree = this.treeOf(file);
    file.isStale = false;
    store.beginPass();
    const project = new Project(
      { store, builtins, vendor, facts: new Set(this.facts.map(({ name }) => name)) },
      setup.isApp,
    );
    const onTransform = setup.isLocal
      ? undefined
      : (transform: Transform): void => beacon.enterTransform(catalogue.indexOf(transform));
    const outcome = pass.run(
      new TransformFile(file.target.path, tree, project, file.profile),
      (made) => !this.isUnderReview && file.withoutRejected(made).some(({ joint }) => !joint),
      onTransform,
    );
    beacon.enterTransform(-1);
    const changes = file.withoutRejected(outcome.changes);
    const own = compatibleChanges(
      changes.filter(({ joint }) => !joint),
      tree.source.length,
    );
    if (own.length > 0 && !this.isUnderReview) return this.apply(file, tree, own);
    file.isDirty = false;
    file.reads = Int32Array.from(store.reads);
    file.outcome = { ...outcome, changes: own.length > 0 ? own.sort((a, b) => a.offset - b.offset) : changes };
    this.shelf.put(file.target.path, tree);
  }

  private apply(file: OpenFile, tree: Tree, changes: readonly Change[]): void {
    if (file.history.length >= MOST_ROUNDS_A_FILE)
      throw new Error(`${file.latestIds().join(" and ")} never stopped changing it`);
    const edited = applyChanges(tree, changes, dialectOf(file.profile));
    file.recordChanges(changes, this.round);
    this.publish(file, edited);
  }

  private publish(file: OpenFile, tree: Tree): void {
    const { path } = file.target;
    clearScratch();
    const summary = summarise(new SourceFile(path, tree), this.facts);
    const keys = changedKeys(this.store.summaryOf(path), summary);
    if (keys.length > 0) this.summaries.set(path, summary);
    for (const key of keys) this.step.changedKeys.push(key);
    file.hasPublished ||= keys.length > 0;
    this.shelf.put(path, tree);
  }

  private treeOf(file: OpenFile): Tree {
    return this.shelf.take(file.target.path) ?? parse(this.textOf(file), dialectOf(file.profile));
  }

  private textOf(file: OpenFile): string {
    return file.history.replay(this.originalOf(file));
  }

  private originalOf({ target }: OpenFile): string {
    const { text, hash } = this.sources.get(target.path) ?? sourceOf(this.setup, target.path);
    if (hash !== target.hash) throw new Error("it changed on disk while phplift ran, and was left as it is");
    return text;
  }

  /** A failure costs that file alone. */
  private guard(file: OpenFile, work: () => void): void {
    const { path, number } = file.target;
    this.beacon.enterFile(number);
    try {
      work();
    } catch (error) {
      const lineAt = (offset: number): number =>
        new LineMap(sourceOf(this.setup, path).text).lineOf(
          file.history.originalOffset({ round: file.history.length, offset }),
        );
      this.step.failures.push({
        path,
        ...describeFailure(error, this.setup.isLocal, lineAt),
        hasPublished: file.hasPublished,
      });
      this.files.delete(path);
    } finally {
      clearScratch();
    }
    this.beacon.enterFile(-1);
  }

  private endStep(): Step {
    const { step, summaries } = this;
    [this.step, this.summaries] = [newStep(), new Map<string, string>()];
    const files = [...this.files.values()];
    const hasEdited = summaries.size > 0 || files.some(({ isDirty }) => isDirty);
    return {
      ...step,
      hasEdited,
      isBusy: hasEdited || files.some(({ isStale }) => isStale),
      layer: summaries.size > 0 ? buildLayer(summaries) : undefined,
    };
  }
}

function newStep(): Step {
  return { changedKeys: [], hasEdited: false, isBusy: false, failures: [] };
}
