import { DEFAULT_LOOK } from '../../core/card/look';
import { printable } from '../../core/events';
import { describeProblem, type Problem } from '../../core/problem';
import type { ScriptControl } from '../../core/run/host/run';
import { realClock } from '../system/real-clock';
import type { ShellParts, ShellSession } from './command';
import { runCommand } from './commands';
import type { OpenConsole, OpenConsoles } from './open-consoles';
import { GREETING } from './player-commands';

/** Where a console's text goes. */
export interface Terminal {
  say(lines: string[]): void;
  prompt(text: string): void;
  /** A serial line has none. */
  hangUp?: () => void;
}

/** Ctrl-C, as a line that takes its turn among the others. */
export const INTERRUPT = '\x03';
export const LONGEST_LINE = 4096;

const MOST_REMEMBERED_PROBLEMS = 100;
const MOST_WAITING_LINES = 10_000;
/** A script that is still running after this long leaves the prompt free. */
const SCRIPT_PATIENCE_MS = 2000;

/** One person's conversation with the player. Lines are done one at a time, in order. */
export class Console implements OpenConsole {
  typedAt = -Infinity;
  private readonly session: ShellSession;
  private readonly waiting: string[] = [];
  private working: Promise<void> | undefined;
  private shownPrompt = '';
  /** The errors that have been shown since any other line. */
  private readonly lastProblems = new Set<string>();

  constructor(
    private readonly shell: Shell,
    private readonly terminal: Terminal,
  ) {
    this.session = {
      ...shell.parts,
      folder: '',
      look: DEFAULT_LOOK,
      hangUp: terminal.hangUp,
      scriptSettled: (patienceMs) => this.scriptSettled(patienceMs),
    };
  }

  greet(): void {
    this.terminal.say([GREETING]);
    this.prompt();
  }

  enter(line: string): void {
    this.typedAt = performance.now();
    if (this.waiting.length < MOST_WAITING_LINES) this.waiting.push(line.slice(0, LONGEST_LINE));
    this.working ??= this.work();
  }

  /** At once, and it throws away what was typed ahead. */
  interrupt(): void {
    this.waiting.length = 0;
    if (this.working) this.shell.script?.interrupt();
    else this.enter(INTERRUPT);
  }

  /** Resolves when all that has been typed is done. */
  async drained(): Promise<void> {
    await this.working;
  }

  say(lines: string[]): void {
    if (!lines.length) return;
    this.lastProblems.clear();
    this.terminal.say(lines.map(printable));
  }

  /** A script's problem comes both from the log and from the script, and is shown once. */
  showProblem(problem: Problem): void {
    const line = describeProblem(problem);
    if (!this.lastProblems.has(line)) this.terminal.say([printable(line)]);
    if (this.lastProblems.size >= MOST_REMEMBERED_PROBLEMS) this.lastProblems.clear();
    if (problem.severity === 'error') this.lastProblems.add(line);
  }

  followScript(): void {
    if (!this.working && this.shownPrompt !== this.promptText) this.prompt();
  }

  close(): void {
    this.waiting.length = 0;
    this.shell.consoles.all.delete(this);
  }

  private get promptText(): string {
    return this.shell.script?.state.is === 'stopped' ? 'BrightScript> ' : 'Vitrine> ';
  }

  private prompt(): void {
    this.terminal.prompt((this.shownPrompt = this.promptText));
  }

  private async work(): Promise<void> {
    for (let line = this.waiting.shift(); line !== undefined; line = this.waiting.shift()) {
      this.lastProblems.clear();
      await this.perform(line);
      this.prompt();
    }
    this.working = undefined;
  }

  private async perform(line: string): Promise<void> {
    const { script } = this.shell;
    const { changes } = this.shell.consoles;
    const state = script?.state;
    const hasChanged = (): boolean => script?.state !== state;
    if (line === INTERRUPT) {
      if (state?.is === 'running') script?.interrupt();
      if (state?.is === 'running') await changes.until(hasChanged);
    } else if (state?.is !== 'stopped') this.say(await runCommand(this.session, line));
    else {
      script?.command(line);
      await changes.until(hasChanged);
      await this.scriptSettled();
    }
  }

  private scriptSettled(patienceMs = SCRIPT_PATIENCE_MS): Promise<void> {
    const { script } = this.shell;
    const { changes } = this.shell.consoles;
    return changes.within(realClock, patienceMs, () => script?.state.is !== 'running');
  }
}

/** Opens a console for each terminal that connects. */
export class Shell {
  constructor(
    readonly consoles: OpenConsoles,
    readonly parts: ShellParts,
  ) {}

  /** The one that Ctrl-C and the `BrightScript>` prompt are for. */
  get script(): ScriptControl | undefined {
    return this.parts.playback.scripts.find(({ state }) => state.is === 'running' || state.is === 'stopped');
  }

  connect(terminal: Terminal): Console {
    const console = new Console(this, terminal);
    this.consoles.all.add(console);
    console.greet();
    return console;
  }
}
