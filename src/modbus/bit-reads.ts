// Some relay boards answer every read of coils with all eight from the first, whichever were asked
// for. Only a read that starts at a multiple of eight means the same to them as to other devices.
import { isBitTable } from '../devices/model.js';
import { MISSES_UNTIL_BAD } from './cell.js';
import { isAddressRefusal, type Reply, type Request } from './exchange.js';

const BITS_IN_A_BYTE = 8;

type Send = (request: Request) => Promise<Reply>;

/** Starts one device's reads of bits at a multiple of eight, wherever the device allows that. */
export class BitReads {
  /** By first address asked for: whether the earlier start works, or how often it went unanswered. */
  private readonly trials = new Map<string, 'works' | 'refused' | number>();

  constructor(private readonly maxBits: number) {}

  /** The reply holds just what `request` asks for. Registers are read as they are. */
  read(request: Request, send: Send): Promise<Reply> {
    const leadingBits = isBitTable(request.table) ? request.address % BITS_IN_A_BYTE : 0;
    if (leadingBits === 0 || request.count + leadingBits > this.maxBits) return send(request);
    return this.readWidened(request, leadingBits, send);
  }

  private async readWidened(request: Request, leadingBits: number, send: Send): Promise<Reply> {
    const { unit, table, address, count } = request;
    const sendWide = async (): Promise<Reply> => {
      const wide = { unit, table, address: address - leadingBits, count: count + leadingBits };
      const reply = await send(wide);
      return reply.ok ? { ok: true, data: reply.data.subarray(2 * leadingBits) } : reply;
    };
    const key = `${table} ${address}`;
    const trial = this.trials.get(key) ?? 0;
    if (trial === 'works') return sendWide();

    // Silence says something about the earlier start only if the device answers otherwise.
    const exact = await send(request);
    if (trial === 'refused' || !exact.ok) return exact;
    const wide = await sendWide();
    if (wide.ok) {
      this.trials.set(key, 'works');
      return wide;
    }
    const isRefused = isAddressRefusal(wide) || trial + 1 >= MISSES_UNTIL_BAD;
    this.trials.set(key, isRefused ? 'refused' : trial + 1);
    return exact;
  }
}
