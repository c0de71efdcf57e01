import { allOf } from '../../batches';
import type { Cancel } from '../../clock';
import { SCRIPT_LIMITS } from '../../limits';
import { causeOf } from '../../problem';
import { TRANSFER_CODES, TransferFailure, type Headers, type WebAnswer } from '../runtime/network';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import { bytesOfString, stringOfBytes } from '../values/bytes';
import { FAILURE_MS, reportFailure } from './networking';

export interface Transfer {
  url: string;
  method: string;
  headers: Headers;
  body?: { bytes: string } | { file: string } | undefined;
  /** Where a good answer goes, in place of a string. */
  toFile?: string | undefined;
  /** 0 for none. */
  timeoutMs: number;
}

export interface Outcome {
  id: number;
  /** The HTTP status, or below zero. */
  code: number;
  reason: string;
  body: string;
  headers: Headers;
}

/** Carries out the transfers of a script's roUrlTransfers, each under a number. */
class Transfers {
  private readonly running = new Map<number, Cancel>();

  constructor(private readonly player: PlayerSide<Outcome>) {
    player.onClose(() => this.running.forEach((cancel) => cancel()));
  }

  /** Resolves once it is under way. */
  async request(id: number, transfer: Transfer): Promise<void> {
    const { host, clock, tell } = this.player;
    const cancels: Cancel[] = [];
    const end = (): void => {
      this.running.delete(id);
      for (const cancel of cancels) cancel();
    };
    const finish = (outcome: Omit<Outcome, 'id'>): void => {
      if (this.running.has(id)) tell({ id, ...outcome });
      end();
    };
    const fail = (thrown: unknown): void => {
      if (!this.running.has(id)) return;
      const code = TRANSFER_CODES[thrown instanceof TransferFailure ? thrown.kind : 'brokenOff'];
      reportFailure(this.player, thrown);
      cancels.push(
        clock.after(FAILURE_MS, () => finish({ code, reason: causeOf(thrown), body: '', headers: {} })),
      );
    };
    this.running.set(id, end);
    try {
      const { url, method, headers, toFile, timeoutMs } = transfer;
      const mostBytes = SCRIPT_LIMITS[toFile === undefined ? 'stringBytes' : 'downloadBytes'];
      const body = await this.bodyOf(transfer);
      if (!this.running.has(id)) return;
      const { answer, cancel } = host.network.request({ url, method, headers, mostBytes, body });
      const timedOut = { code: TRANSFER_CODES.timedOut, reason: 'it took too long', body: '', headers: {} };
      cancels.push(cancel, ...(timeoutMs > 0 ? [clock.after(timeoutMs, () => finish(timedOut))] : []));
      answer.then((given) => this.take(given, toFile)).then(finish, fail);
    } catch (thrown) {
      fail(thrown);
    }
  }

  cancel(id: number): void {
    this.running.get(id)?.();
  }

  private async bodyOf({ body }: Transfer): Promise<Uint8Array | undefined> {
    if (!body || 'bytes' in body) return body && bytesOfString(body.bytes);
    const file = await this.player.card.open(body.file);
    if (!file) throw new TransferFailure('cannotRead', 'there is no such file');
    if (file.size > SCRIPT_LIMITS.uploadBytes)
      throw new TransferFailure('tooLarge', 'the file is too large to send');
    return file.read(0, file.size);
  }

  private async take(
    { status: code, headers, body }: WebAnswer,
    toFile: string | undefined,
  ): Promise<Omit<Outcome, 'id'>> {
    const reason = code < 400 ? '' : `the server answered ${code}`;
    if (toFile === undefined) return { code, reason, headers, body: stringOfBytes(await allOf(body)) };
    // A page about an error must not take the place of a good file.
    if (code < 300 && !(await this.player.card.receive(toFile, body)))
      throw new TransferFailure('cannotWrite', 'the file cannot be written');
    return { code, reason, headers, body: '' };
  }
}

export const TRANSFERS = new PlayerPart('transfers', (player: PlayerSide<Outcome>) => new Transfers(player));
