import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setPriority } from 'node:os';
import { app, ipcMain, nativeTheme, type WebContents, type WebPreferences } from 'electron';
import { isAddress } from '../../core/card/names';
import { describeBytes, LIMITS } from '../../core/limits';
import { GUEST_CHANNELS } from '../../core/stage/page-channels';
import type { PageVisit } from '../../core/stage/web-page';
import type { OpenPage, PageHost } from '../pages/card-pages';
import { hostOf, pathOf } from '../pages/card-site';
import { appFile } from '../system/app-files';
import { killProcess } from '../system/kill-process';
import { openCardsSession, PageSession } from './page-sessions';
import { PAGE_SCHEME } from './schemes';

interface Visit {
  page: OpenPage;
  session: PageSession;
  /** What its agent is told, as JSON. */
  setup: string;
}

/** The stage may have been replaced before it could use a ticket. */
const TICKET_MS = 30_000;
const WEIGH_EVERY_MS = 500;
/** A busy page must not cost the stage its frames. */
const NICENESS = 5;

/** Nothing else keeps a page from opening a dialog for files, or keeps its caret while the keyboard on the screen is used. */
const SWITCHES = ['Page.setInterceptFileChooserDialog', 'Emulation.setFocusEmulationEnabled'];

const GUEST: WebPreferences = {
  ...{ sandbox: true, contextIsolation: true, nodeIntegration: false, webSecurity: true },
  // This gives a page's own frames the preload, and so the agent. In a sandbox it gives them no Node.
  nodeIntegrationInSubFrames: true,
  ...{ disableDialogs: true, spellcheck: false, backgroundThrottling: false, navigateOnDragDrop: false },
};

/** Electron throws when it is asked about a frame that has gone, which it may still list. */
function processesOf(guest: WebContents): number[] {
  const orNone = <Item>(ask: () => Item[]): Item[] => {
    try {
      return ask();
    } catch {
      return [];
    }
  };
  if (guest.isCrashed()) return [];
  const frames = orNone(() => guest.mainFrame.framesInSubtree);
  const pids = [guest.getOSProcessId(), ...frames.flatMap((frame) => orNone(() => [frame.osProcessId]))];
  return [...new Set(pids)].filter((pid) => pid > 0);
}

/** The web pages of the stage. Each is a webview, with a process of its own, and a session apart from the stage's. */
export class PageGuests implements PageHost {
  private readonly agent = readFileSync(appFile('dist', 'stage', 'page-agent.js'), 'utf8');
  private readonly tickets = new Map<string, Visit>();
  private readonly guests = new Map<WebContents, Visit>();
  private cards: PageSession | undefined;
  /** Electron never frees a session, so those for sites are emptied and used again. They are only in memory. */
  private readonly spareSessions: PageSession[] = [];
  private sessionCount = 0;
  /** The sites whose storage a power cut may have left among the cards' pages, and which have been cleared. */
  private readonly cleared = new Set<string>();
  private forgetting: Promise<unknown> = Promise.resolve();
  private weighing: NodeJS.Timeout | undefined;

  constructor(private readonly quitKeyPressed: () => void) {
    // The dark theme is only there so that a new window does not flash.
    nativeTheme.themeSource = 'light';
    app.on('select-client-certificate', (event, _contents, _url, _list, choose) => {
      event.preventDefault();
      choose();
    });
    ipcMain.on(GUEST_CHANNELS.agent, (event) => {
      const setup = this.guests.get(event.sender)?.setup;
      event.returnValue = setup ? `((VITRINE_SETUP) => {${this.agent}})(${setup})` : '';
    });
  }

  async visit(page: OpenPage, options: string | null): Promise<PageVisit> {
    const isSite = isAddress(page.name);
    await this.forgetting;
    const session = isSite
      ? (this.spareSessions.pop() ?? new PageSession(`site-${++this.sessionCount}`))
      : (this.cards ??= openCardsSession());
    await session.give(page);
    const unseen = isSite
      ? []
      : page.origins.filter((origin) => this.cleared.size < this.cleared.add(origin).size);
    if (unseen.length) await session.forgetSites(unseen);

    const [ticket, origins] = [
      randomUUID(),
      Object.fromEntries(page.origins.map((origin) => [origin, origin])),
    ];
    const home = isSite ? new URL(page.name).origin : `${PAGE_SCHEME}://${hostOf(page)}`;
    const setup = JSON.stringify({ home, origins, options: JSON.parse(options ?? 'null') as unknown });
    this.tickets.set(ticket, { page, session, setup });
    setTimeout(() => this.tickets.delete(ticket) && this.release(session), TICKET_MS).unref();
    return { url: isSite ? page.name : home + pathOf(page), origins, ticket };
  }

  /** Gives whether a webview may be attached. Its ticket stands where its partition would. */
  admit(preferences: WebPreferences): boolean {
    const ticket = preferences.partition ?? '';
    const visit = this.tickets.get(ticket);
    if (!visit) return false;
    this.tickets.delete(ticket);
    Object.assign(preferences, GUEST, {
      partition: visit.session.partition,
      preload: appFile('dist', 'page-preload.cjs'),
    });
    // Electron makes the guest as soon as this returns.
    app.once('web-contents-created', (_event, guest) => this.guard(guest, visit));
    return true;
  }

  private guard(guest: WebContents, visit: Visit): void {
    const { session } = visit;
    this.guests.set(guest, visit);
    this.weighing ??= setInterval(() => this.weigh(), WEIGH_EVERY_MS);
    guest.setWindowOpenHandler(() => ({ action: 'deny' }));
    guest.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
    guest.on('will-navigate', (event, url) => session.allows(url, 'page') || event.preventDefault());
    guest.on('will-prevent-unload', (event) => event.preventDefault());
    guest.on('select-bluetooth-device', (event, _devices, choose) => {
      event.preventDefault();
      choose('');
    });
    // Not by way of the agent, whose word a page can forge.
    guest.on('before-input-event', (_event, { type, control, alt, key }) => {
      if (type === 'keyDown' && control && !alt && key.toLowerCase() === 'q') this.quitKeyPressed();
    });
    guest.on('did-navigate', () => this.tame(guest));
    guest.once('destroyed', () => {
      this.guests.delete(guest);
      this.release(session);
      if (this.guests.size) return;
      clearInterval(this.weighing);
      this.weighing = undefined;
    });
  }

  private tame(guest: WebContents): void {
    try {
      if (!guest.debugger.isAttached()) guest.debugger.attach();
      for (const command of ['Page.enable', ...SWITCHES])
        guest.debugger.sendCommand(command, { enabled: true }).catch(() => undefined);
      const pid = guest.getOSProcessId();
      if (pid) setPriority(pid, NICENESS);
    } catch {
      // It has gone already.
    }
  }

  private release(session: PageSession): void {
    const forgetting = session
      .forgetSites()
      .then(() => session !== this.cards && this.spareSessions.push(session));
    this.forgetting = Promise.all([this.forgetting, forgetting.catch(() => undefined)]).then(() => undefined);
  }

  private weigh(): void {
    const kilobytes = new Map(app.getAppMetrics().map(({ pid, memory }) => [pid, memory.workingSetSize]));
    for (const [guest, { page }] of this.guests) {
      const pids = processesOf(guest);
      const bytes = 1024 * pids.reduce((sum, pid) => sum + (kilobytes.get(pid) ?? 0), 0);
      if (bytes <= LIMITS.pageMemoryBytes) continue;
      page.warn(
        `this page has taken more than ${describeBytes(LIMITS.pageMemoryBytes)} of memory, so it is ended.`,
      );
      pids.forEach(killProcess);
    }
  }
}
