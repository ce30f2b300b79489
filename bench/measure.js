// Times whole processes, and watches the memory of each with all its children.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readdirSync, readFileSync } from "node:fs";

const SAMPLE_MS = 50;

function orNothing(read) {
  try {
    return read();
  } catch {
    return ""; // The process has just ended, or this is not Linux.
  }
}

function withDescendants(pid) {
  const threads = [...orNothing(() => readdirSync(`/proc/${pid}/task`))];
  const children = threads.flatMap(
    (thread) => orNothing(() => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8")).match(/\d+/g) ?? [],
  );
  return [Number(pid), ...children.flatMap(withDescendants)];
}

/** The peak resident size of a process, in bytes. */
const peakOf = (pid) =>
  Number(/VmHWM:\s+(\d+)/.exec(orNothing(() => readFileSync(`/proc/${pid}/status`, "utf8")))?.[1] ?? 0) * 1024;

/** Standard output goes to the file `output`. After `limit` seconds the process is stopped, with its children. */
export async function measureOnce(command, args, { cwd, env, output, limit = Infinity }) {
  const file = openSync(output, "w");
  const started = performance.now();
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", file, "pipe"] });
  const elapsed = () => (performance.now() - started) / 1000;
  let [memory, stderr, isStopped] = [0, "", false];
  child.stderr.on("data", (data) => (stderr = (stderr + data).slice(-2000)));
  const watcher = setInterval(() => {
    const processes = withDescendants(child.pid);
    const total = processes.reduce((sum, pid) => sum + peakOf(pid), 0);
    memory = Math.max(memory, total);
    isStopped = elapsed() > limit;
    if (isStopped) for (const pid of processes) orNothing(() => process.kill(pid, "SIGKILL"));
  }, SAMPLE_MS);
  try {
    const [code] = await once(child, "close");
    return {
      seconds: elapsed(),
      isStopped,
      memory,
      code,
      stderr,
      stdout: readFileSync(output, "utf8"),
    };
  } finally {
    clearInterval(watcher);
    closeSync(file);
  }
}

/** For each job, the run with the median time. The jobs take turns, so that a slow spell of the machine hits all. */
export async function mediansOf(count, ...jobs) {
  const runsByJob = jobs.map(() => []);
  for (let turn = 0; turn < count; turn++)
    for (const [index, job] of jobs.entries()) runsByJob[index].push(await job(turn));
  return runsByJob.map((runs) => runs.sort((a, b) => a.seconds - b.seconds)[Math.floor(count / 2)]);
}
