import type { Reply, Request } from './exchange.js';

/** `one-behind`: the reply is right, but the unit still owes another, which must be waited out. */
export type Verdict = 'trusted' | 'ask-again' | 'one-behind';

interface Exchange {
  request: Request;
  reply: Reply;
  inDoubt: boolean;
}

function sameContent(a: Reply, b: Reply): boolean {
  if (a.ok || b.ok) return a.ok && b.ok && a.data.equals(b.data);
  return a.fault === 'exception' && b.fault === 'exception' && a.code === b.code;
}

function sameTarget(a: Request, b: Request): boolean {
  return a.table === b.table && a.address === b.address && a.count === b.count;
}

/**
 * An RTU reply does not say which address it is for, so a frame that arrives twice can pass for
 * the answer to the next request. A reply that equals the unit's previous one, although other
 * addresses were asked for, is therefore believed only after asking again.
 */
export class ReplayGuard {
  private readonly latest = new Map<number, Exchange>();

  judge(request: Request, reply: Reply): Verdict {
    if (request.word !== undefined || (!reply.ok && reply.fault !== 'exception')) return 'trusted';
    const previous = this.latest.get(request.unit);
    const current = { request, reply, inDoubt: false };
    this.latest.set(request.unit, current);
    if (previous?.request.table !== request.table) return 'trusted';

    const repeated = sameContent(previous.reply, reply);
    if (sameTarget(previous.request, request)) {
      return previous.inDoubt && !repeated ? 'one-behind' : 'trusted';
    }
    current.inDoubt = repeated;
    return repeated ? 'ask-again' : 'trusted';
  }
}
