// Measures the delay from a write to `change`, and shows that reloading keeps neither memory nor handles.
// Each store runs in a process of its own. It needs etcd on the PATH.
/* global btoa, fetch */
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdtempSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { Config, file } = require('classconf');
const { etcd } = require('classconf/remote');

const DELAYS = 200;
const WARM_UP = 1000;
const RELOADS = 10_000;
// The compiler's own data grows a little. A leak of 100 bytes a reload is more than this.
const MOST_GROWTH_MB = 0.9;

class Settings {
  count = 0;
}

async function freeUrl() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `http://127.0.0.1:${port}`;
}

/** Each gives a source and a way to write to it. `hurried` are the options for the long run. */
const stores = {
  file(directory) {
    const path = join(directory, 'settings.yaml');
    const write = (count) => {
      writeFileSync(`${path}.new`, `count: ${count}\n`);
      renameSync(`${path}.new`, path);
    };
    return { source: file(path), write, hurried: { settleTime: 1 } };
  },
  async etcd(directory) {
    const url = await freeUrl();
    const urls = [`--listen-client-urls=${url}`, `--advertise-client-urls=${url}`];
    const args = [`--data-dir=${join(directory, 'data')}`, `--listen-peer-urls=${await freeUrl()}`, ...urls];
    const server = spawn('etcd', args, { stdio: 'ignore' });
    await once(server, 'spawn').catch(() => {
      throw new Error('This needs etcd. On Debian: apt-get install etcd-server');
    });
    process.on('exit', () => server.kill('SIGKILL'));
    const write = async (count) => {
      const body = JSON.stringify({ key: btoa('/bench/count'), value: btoa(String(count)) });
      const response = await fetch(`${url}/v3/kv/put`, { method: 'POST', body });
      const answer = await response.text();
      if (!response.ok) throw new Error(answer);
    };
    const stop = () => server.kill('SIGKILL') && once(server, 'exit');
    return { source: etcd({ endpoints: url, prefix: '/bench/' }), write, stop };
  },
};

async function writeFirst({ write }) {
  for (let tries = 0; ; tries++) {
    try {
      return await write(0);
    } catch (error) {
      if (tries === 100) throw error;
      await sleep(100);
    }
  }
}

/** Writes a new value, and gives the milliseconds until the watcher has announced it. */
async function change(live, { write }) {
  const count = live.current.count + 1;
  let off;
  const announced = new Promise((resolve) => (off = live.on('change', () => resolve(performance.now()))));
  const start = performance.now();
  await write(count);
  const end = await announced;
  off();
  if (live.current.count !== count) throw new Error(`Expected ${count}, and got ${live.current.count}`);
  return end - start;
}

/** What the process holds at rest: timers, sockets and file watchers all count as handles. */
async function held() {
  await sleep(300);
  global.gc();
  return { mb: process.memoryUsage().heapUsed / 2 ** 20, handles: process.getActiveResourcesInfo().length };
}

async function measure(name) {
  const directory = mkdtempSync(join(tmpdir(), 'classconf-bench-'));
  let store;
  try {
    store = await stores[name](directory);
    await writeFirst(store);
    let live = await Config.watch(Settings, { sources: [store.source] });
    const delays = [];
    while (delays.length < DELAYS) {
      await sleep(10);
      delays.push(await change(live, store));
    }
    await live.close();

    live = await Config.watch(Settings, { sources: [store.source], ...store.hurried });
    const samples = [];
    for (const reloads of [WARM_UP, RELOADS / 2, RELOADS / 2]) {
      for (let done = 0; done < reloads; done++) await change(live, store);
      samples.push(await held());
    }
    await live.close();
    return { delays: delays.sort((a, b) => a - b), samples };
  } finally {
    await store?.stop?.();
    rmSync(directory, { recursive: true });
  }
}

if (process.argv.length > 2)
  void measure(process.argv[2]).then((result) => console.log(JSON.stringify(result)));
else {
  console.log(
    `| Store | Median, ms | 95th percentile, ms | Heap, MB, at 0 / ${RELOADS / 2} / ${RELOADS} | Handles |`,
  );
  console.log('| --- | --- | --- | --- | --- |');
  for (const name of Object.keys(stores)) {
    const { delays, samples } = JSON.parse(execFileSync(process.execPath, ['--expose-gc', __filename, name]));
    const [median, high] = [0.5, 0.95].map((share) => delays[Math.ceil(share * DELAYS) - 1]);
    const heap = samples.map(({ mb }) => mb.toFixed(2)).join(' / ');
    const handles = samples.map((sample) => sample.handles).join(' / ');
    console.log(`| ${name} | ${median.toFixed(1)} | ${high.toFixed(1)} | ${heap} | ${handles} |`);
    const [first, , last] = samples;
    const grows = last.mb - first.mb > MOST_GROWTH_MB || last.handles > first.handles;
    if (grows || (name === 'file' && median >= 100)) {
      console.error(`${name}: ${grows ? 'the heap or the handles grew' : 'the median is not under 100 ms'}`);
      process.exitCode = 1;
    }
  }
}
