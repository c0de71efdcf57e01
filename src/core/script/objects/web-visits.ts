import { allOf } from '../../batches';
import type { Cancel } from '../../clock';
import { SCRIPT_LIMITS } from '../../limits';
import type { Visit } from '../runtime/network';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import { bytesOfString, stringOfBytes } from '../values/bytes';

export interface Request extends Pick<Visit, 'method' | 'url' | 'headers'> {
  port: number;
  id: number;
}

export type ResponseBody = { bytes: string } | { file: string };

/** Holds the requests to a script's roHttpServers until the script's thread has said what to do with them. */
class WebVisits {
  private readonly servers = new Map<number, Cancel>();
  private readonly visits = new Map<number, Visit>();
  private count = 0;
  private isClosed = false;

  constructor(private readonly player: PlayerSide<Request>) {
    player.onClose(() => {
      this.isClosed = true;
      for (const port of this.servers.keys()) this.stop(port);
    });
  }

  async serve(port: number): Promise<boolean> {
    const stop = this.servers.has(port)
      ? undefined
      : await this.player.host.network.serveWeb(port, (visit) => this.arrive(port, visit));
    if (this.isClosed) stop?.();
    else if (stop) this.servers.set(port, stop);
    return stop !== undefined;
  }

  stop(port: number): void {
    this.servers.get(port)?.();
    this.servers.delete(port);
  }

  /** These three give null for a body that is too large or broken. */
  async readBody(id: number): Promise<string | null> {
    const body = this.visits.get(id)?.body(SCRIPT_LIMITS.bodyBytes);
    return body ? allOf(body).then(stringOfBytes, () => null) : null;
  }

  async readForm(id: number): Promise<[string, string][] | null> {
    return (
      (await this.visits
        .get(id)
        ?.form(SCRIPT_LIMITS.bodyBytes)
        .catch(() => null)) ?? null
    );
  }

  async saveBody(id: number, folder: string): Promise<string | null> {
    const [body, file] = [
      this.visits.get(id)?.body(SCRIPT_LIMITS.downloadBytes),
      `${folder}/upload-${this.player.clock.wallTime().toFixed(0)}-${id}`,
    ];
    return body && (await this.player.card.receive(file, body).catch(() => false)) ? file : null;
  }

  async respond(
    id: number,
    status: number,
    headers: [string, string][],
    body: ResponseBody,
  ): Promise<boolean> {
    const content = 'file' in body ? await this.player.card.open(body.file) : bytesOfString(body.bytes);
    const visit = this.visits.get(id);
    visit?.respond(content ? status : 404, content ? headers : [], content ?? new Uint8Array());
    return visit !== undefined && content !== null;
  }

  private arrive(port: number, visit: Visit): void {
    // One connection may ask again and again without waiting for the answers.
    if (this.visits.size >= 4 * SCRIPT_LIMITS.connections) {
      visit.respond(503, [], new Uint8Array());
      return;
    }
    const [id, { method, url, headers }] = [++this.count, visit];
    this.visits.set(id, visit);
    visit.onClose(() => this.visits.delete(id));
    this.player.tell({ port, id, method, url, headers });
  }
}

export const WEB_VISITS = new PlayerPart(
  'web-visits',
  (player: PlayerSide<Request>) => new WebVisits(player),
);
