import { CardFiles } from '../card/card-files';
import { ScratchVolume } from '../card/scratch-volume';
import { SimulatedClock } from '../clock';
import { CardRun } from '../run/card-run';
import { simulatedScriptHost } from '../run/host/simulated-host';
import { DEFAULT_SCRIPT_OPTIONS } from '../script/runtime/link';
import { Registry } from '../show/registry';
import { memoryCard } from './memory-card';

/** Starts a card on a host that records everything. The test plays the stage's part. */
export async function startCard(files, { sections, at, scripts, ...more } = {}) {
  const [told, logged, lights, ports, exports] = [[], [], [], [], []];
  const [clock, registry] = [new SimulatedClock(at), new Registry(sections)];
  let items = 0;
  const real = await memoryCard(files);
  const volume = new ScratchVolume(real.files.volume);
  const run = new CardRun(
    { ...real, files: new CardFiles(volume) },
    {
      scriptOptions: DEFAULT_SCRIPT_OPTIONS,
      scripts: { ...simulatedScriptHost(clock, volume, () => run.restart()), ...scripts },
      clock,
      registry,
      defaultCanvas: 'screen',
      ignoresFlip: false,
      preloads: true,
      log: (event) => logged.push(event),
      nextSeed: () => 1,
      nextItemId: () => ++items,
      tellStage: (message) => told.push(message),
      setLights: (on) => lights.push(on),
      usePorts: ({ serial, udp }) => ports.push({ serial, udp }),
      send: () => undefined,
      saveExport: (file, text) => exports.push([file, text]),
      ...more,
    },
  );
  run.start();
  await run.settled();
  const last = (type) => told.findLast((message) => message.type === type);
  const plans = () => told.filter(({ type }) => type === 'plan');
  return {
    ...{ run, clock, registry, told, logged, lights, ports, exports, last, plans },
    items: () => last('plan').items,
    fileOf: ({ media }) => Object.keys(files)[Number(media.id.slice(2))],
    async wait(ms) {
      const until = clock.now() + ms;
      do await run.settled();
      while (clock.stepTowards(until));
    },
  };
}
