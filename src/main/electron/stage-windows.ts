import { protocol, screen, session, type Display } from 'electron';
import type { Cancel } from '../../core/clock';
import { Listeners } from '../../core/listeners';
import type { ScreenChoice } from '../../core/stage/operator';
import type { DisplayWindows } from '../app/wire-display';
import type { OtherWindows } from '../app/wire-playing';
import { describeScreens, ScreenPlaces, wantedScreens, type AttachedScreen } from '../display/screens';
import type { Screen } from '../player/screen';
import type { Settings } from '../settings/settings-table';
import type { Site } from '../stage-link/stage-site';
import { STAGE_SCHEME } from './schemes';
import { SETTLE_MS, StageWindow, type WindowOwner } from './stage-window';

type Outputs = Parameters<DisplayWindows['placeBy']>[0];

export interface WindowsOwner extends Omit<WindowOwner, 'lost'> {
  siteOf(screen: Screen): Site;
}

const SOUND_OUTPUT_PERMISSIONS = ['media', 'speaker-selection'];

function denyPermissions(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  // Chromium names sound outputs only to a page that passes this check. Recording needs a request, and that is denied.
  session.defaultSession.setPermissionCheckHandler((_contents, permission: string) =>
    SOUND_OUTPUT_PERMISSIONS.includes(permission),
  );
}

/** From left to right, so that a screen's number can be told by looking. */
const attachedScreens = (): (Display & AttachedScreen)[] =>
  screen
    .getAllDisplays()
    .sort((a, b) => a.bounds.x - b.bounds.x || a.bounds.y - b.bounds.y)
    .map((display) => ({
      ...display,
      name: display.label,
      width: Math.round(display.size.width * display.scaleFactor),
      height: Math.round(display.size.height * display.scaleFactor),
      isMain: display.id === screen.getPrimaryDisplay().id,
    }));

/** A window for each of this PC's screens. Each stage has a host name of its own, and so a process of its own. */
export class StageWindows implements DisplayWindows, OtherWindows {
  readonly changes = new Listeners<undefined>();
  private readonly opened = new Map<string, { window: StageWindow; site: Site }>();
  private readonly places = new ScreenPlaces<Display & AttachedScreen>(({ id }) => String(id));
  private owner: WindowsOwner | undefined;
  private outputs: Outputs | undefined;
  private count = 1;
  private settling: NodeJS.Timeout | undefined;

  constructor(
    private readonly start: { windowed: boolean; kiosk: boolean },
    private readonly settings: () => Settings,
  ) {}

  /** Once Electron is ready. */
  begin(first: Screen, owner: WindowsOwner): void {
    const follow = (): void => this.follow();
    this.owner = owner;
    protocol.handle(
      STAGE_SCHEME,
      (request) => this.opened.get(new URL(request.url).host)?.site(request) ?? Response.error(),
    );
    denyPermissions();
    screen.on('display-added', follow).on('display-removed', follow).on('display-metrics-changed', follow);
    this.open(first);
    this.changes.tell(undefined);
  }

  list(): ScreenChoice[] {
    return this.owner && !this.start.windowed
      ? describeScreens(attachedScreens(), this.settings()['display.screen'])
      : [];
  }

  async screenshot(): Promise<Uint8Array> {
    const jpeg = await this.opened.get('stage')?.window.screenshot();
    if (!jpeg?.length) throw new Error('The window has no picture just now.');
    return jpeg;
  }

  placeBy(outputs: Outputs): void {
    this.outputs = outputs;
    outputs.changes.add(() => this.follow());
  }

  want(count: number): void {
    if (count === this.count) return;
    this.count = count;
    this.outputs?.want(count);
    this.follow();
  }

  hasPlace(index: number): boolean {
    return this.owner !== undefined && (this.start.windowed || this.displayOf(index) !== undefined);
  }

  follow(): void {
    for (const { window } of this.opened.values()) window.follow();
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.changes.tell(undefined), SETTLE_MS);
  }

  open(shown: Screen): Cancel {
    const [{ index, stage }, { owner }] = [shown, this];
    if (!owner) throw new Error('a window was asked for before Electron was ready');
    const host = index ? `stage${index + 1}` : 'stage';
    const window = new StageWindow(
      this.start,
      () => this.displayOf(index) ?? screen.getPrimaryDisplay(),
      index,
    );
    this.opened.set(host, { window, site: owner.siteOf(shown) });
    const link = window.open(`${STAGE_SCHEME}://${host}/`, { ...owner, lost: (cause) => stage.lost(cause) });
    stage.attach(link, (trouble) => window.restart(trouble));
    return () => {
      this.opened.delete(host);
      window.close();
    };
  }

  private displayOf(index: number): Display | undefined {
    const [attached, lefts] = [attachedScreens(), this.outputs?.leftEdges];
    if (lefts && this.count > 1)
      return attached.find(
        ({ bounds, scaleFactor }) => Math.abs(bounds.x * scaleFactor - (lefts[index] ?? NaN)) < 2,
      );
    return this.places.assign(attached, wantedScreens(this.settings(), this.count))[index];
  }
}
