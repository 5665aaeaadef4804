// Groups the addresses that are wanted into as few requests as a device allows.
import {
  isBitTable,
  tables,
  typeWidths,
  type PointDefinition,
  type RequestLimits,
  type Table,
} from './model.js';

/** Addresses that must be read in one piece. */
export interface Span {
  readonly table: Table;
  readonly address: number;
  readonly count: number;
}

/** One read request, and the spans that it serves. */
export interface Block<T extends Span = Span> extends Span {
  readonly spans: readonly T[];
}

/** The point's own span, then one for each of its status rules. */
export function spansOf(point: PointDefinition): [Span, ...Span[]] {
  return [
    { table: point.table, address: point.address, count: typeWidths[point.type] },
    ...point.status.map(({ table, address }) => ({ table, address, count: 1 })),
  ];
}

const endOf = (span: Span): number => span.address + span.count;

/** The smallest request that covers `spans`, which are of one table and in address order. */
export function blockOf<T extends Span>(spans: readonly T[], limits: RequestLimits): Block<T> {
  const { table, address: first } = spans[0] as T;
  const { align } = limits;
  const address = first - (first % align);
  const end = Math.ceil(Math.max(...spans.map(endOf)) / align) * align;
  return { table, address, count: end - address, spans };
}

function planTable<T extends Span>(spans: T[], limits: RequestLimits): Block<T>[] {
  const blocks: Block<T>[] = [];
  for (const span of spans.sort((a, b) => a.address - b.address || a.count - b.count)) {
    const last = blocks.at(-1);
    const most = isBitTable(span.table) ? limits.maxBits : limits.maxRegisters;
    const isNear = last !== undefined && span.address - endOf(last) <= limits.maxGap;
    const joined = isNear ? blockOf([...last.spans, span], limits) : undefined;
    if (joined && joined.count <= most) blocks[blocks.length - 1] = joined;
    else blocks.push(blockOf([span], limits));
  }
  return blocks;
}

export function planBlocks<T extends Span>(spans: readonly T[], limits: RequestLimits): Block<T>[] {
  const inTable = (table: Table): T[] => spans.filter((span) => span.table === table);
  return tables.flatMap((table) => planTable(inTable(table), limits));
}

/**
 * Two blocks in place of one that the device refused; undefined if it has a single span.
 * The cut goes through the widest gap, which is the likeliest cause, or else through the middle.
 */
export function splitBlock<T extends Span>(
  { spans }: Block<T>,
  limits: RequestLimits,
): [Block<T>, Block<T>] | undefined {
  if (spans.length < 2) return undefined;
  let cut = Math.floor(spans.length / 2);
  let widestGap = 0;
  let end = Infinity;
  spans.forEach((span, index) => {
    if (span.address - end > widestGap) [cut, widestGap] = [index, span.address - end];
    end = index === 0 ? endOf(span) : Math.max(end, endOf(span));
  });
  return [blockOf(spans.slice(0, cut), limits), blockOf(spans.slice(cut), limits)];
}
