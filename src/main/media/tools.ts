import { dirname, join } from 'node:path';
import which from 'which';
import { requireInstalled } from '../system/app-files';
import { runChild } from '../system/child-process';
import { keepSuccess } from '../system/keep-success';
import { probe, type FfmpegInput, type Probe } from './probe';

export interface Ffmpeg {
  path: string;
  /** The option that sets the frame rate mode was renamed in 5.1. */
  frameRateOption: '-fps_mode' | '-vsync';
  /** From 7 on, it takes the output's colour tags for an order to convert, and writes the frames' own. */
  convertsToTags: boolean;
}

type Tool = 'ffmpeg' | 'ffprobe';

const VERSION_TIMEOUT_MS = 15_000;

export function bundledPath(tool: Tool): string | undefined {
  try {
    const manifest = `@${tool}-installer/${process.platform}-${process.arch}/package.json`;
    const folder = dirname(requireInstalled.resolve(manifest));
    // A program cannot be run from inside Electron's archive.
    return join(folder.replace(/app\.asar(?=[/\\])/, 'app.asar.unpacked'), tool);
  } catch {
    return undefined;
  }
}

export class MissingTool extends Error {
  constructor(tool: Tool) {
    super(`no usable ${tool} was found. Install ffmpeg with libx264, or set media.${tool} to where it is`);
  }
}

async function describeFfmpeg(path: string): Promise<Ffmpeg | undefined> {
  const version = await runChild(path, ['-version'], { timeoutMs: VERSION_TIMEOUT_MS }).catch(() => '');
  if (!version.includes('--enable-libx264')) return undefined;
  const [, major, minor] = /libavformat\s+(\d+)\.\s*(\d+)/.exec(version) ?? [];
  return {
    path,
    frameRateOption: Number(major) * 1000 + Number(minor) >= 59_027 ? '-fps_mode' : '-vsync',
    convertsToTags: Number(major) >= 61,
  };
}

/** Finds ffmpeg and ffprobe: by setting, then on the PATH, then bundled. Each is looked for when it is needed. */
export class Tools {
  readonly ffmpeg = keepSuccess(() => this.find('ffmpeg', describeFfmpeg));
  readonly ffprobe = keepSuccess(() => this.find('ffprobe', (path) => Promise.resolve(path)));
  private readonly bundledProbe = keepSuccess(async () => {
    const path = bundledPath('ffprobe');
    return path && which(path, { nothrow: true });
  });
  private readonly warnedOf = new Set<Tool>();

  constructor(
    readonly configured: Record<Tool, string>,
    private readonly warn: (message: string) => void,
  ) {}

  /** The bundled ffprobe is static, and starts in a tenth of the time. The system's may know more formats. */
  async probe(input: FfmpegInput): Promise<Probe> {
    const quick = this.configured.ffprobe ? undefined : await this.bundledProbe();
    const found = quick ? await probe(quick, input).catch(() => undefined) : undefined;
    return found?.video?.codec_name || (found?.audio && !found.video)
      ? found
      : probe(await this.ffprobe(), input);
  }

  private async find<T>(tool: Tool, accept: (path: string) => Promise<T | undefined>): Promise<T> {
    const configured = this.configured[tool];
    for (const candidate of [configured, tool, bundledPath(tool)]) {
      const path = candidate && (await which(candidate, { nothrow: true }));
      const found = path ? await accept(path) : undefined;
      if (found) return found;
      if (configured && candidate === configured && !this.warnedOf.has(tool)) {
        this.warnedOf.add(tool);
        this.warn(`media.${tool} is set to ${configured}, which is not a usable ${tool}. Mend or unset it.`);
      }
    }
    throw new MissingTool(tool);
  }
}

/** The gist of what ffmpeg wrote to standard error, without its addresses or this machine's paths. */
export function gistOf(errors: string, path: string): string {
  const lines = errors.replaceAll(`file:${path}: `, '').replaceAll(path, '').split(/\r?\n/);
  const last =
    lines.findLast((line) => !/^\s*(Last message repeated|Conversion failed|$)/.test(line)) ?? errors;
  return last.replace(/^(\[[^\]]*\]\s*)+/, '').trim();
}
