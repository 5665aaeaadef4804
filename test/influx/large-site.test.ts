import { expect, it, vi } from 'vitest';
import { append, range, recordOf, START } from '../history/support.js';
import { reply, senderFor, startStandIn } from './support.js';

it("spreads a large site's interval over several writes, and keeps it queued until the last", async () => {
  const { url, requests } = await startStandIn((_, response) => reply(response, 204));
  const { sender, store, clock } = senderFor({ url }, undefined, { spreadMs: 6000 });
  append(
    store,
    range(2500).map((number) => recordOf(`pipe-${number}`, START)),
  );
  const sizes = () => requests.map(({ lines }) => lines.length);

  const after = vi.spyOn(clock, 'after');
  const pauses = () => after.mock.calls.filter(([delayMs]) => delayMs === 2000).length;

  const drained = sender.drain();
  for (const written of [1, 2]) {
    await expect.poll(pauses).toBe(written);
    expect([requests.length, sender.status().backlog]).toEqual([written, 1]);
    clock.advance(2000);
  }
  expect(await drained).toBe(true);
  expect(sizes()).toEqual([1000, 1000, 500]);
  expect(sender.status().backlog).toBe(0);
});
