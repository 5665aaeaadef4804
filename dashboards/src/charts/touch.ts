// Zooming by touch. uPlot itself listens only to the mouse.
import type uPlot from 'uplot';

/** A shorter stroke is a tap. */
const SHORTEST_STROKE_PX = 16;

/** Where a finger came down and where it is, in pixels from the plot's left edge. */
interface Stroke {
  from: number;
  to: number;
}

type Span = [left: number, right: number];

/** The pixels that are to fill the plot. They reach beyond it when two fingers close in. */
export function spanOf([first, second]: Stroke[], widthPx: number): Span | undefined {
  if (!first) return undefined;
  if (!second) {
    const span: Span = [Math.min(first.from, first.to), Math.max(first.from, first.to)];
    return span[1] - span[0] < SHORTEST_STROKE_PX ? undefined : span;
  }
  const apartPx = (end: keyof Stroke): number =>
    Math.max(SHORTEST_STROKE_PX, Math.abs(second[end] - first[end]));
  // What was between the fingers stays between them.
  const scale = apartPx('from') / apartPx('to');
  const left = (first.from + second.from - (first.to + second.to) * scale) / 2;
  return [left, left + widthPx * scale];
}

/** One finger marks a span as the mouse does, and two pinch. Up and down still scroll the page. */
export function zoomByTouch(plot: uPlot, onSpan: (span: Span) => void): void {
  const { over } = plot;
  const strokes = new Map<number, Stroke>();
  const xOf = ({ clientX }: PointerEvent): number => clientX - over.getBoundingClientRect().left;
  const span = (): Span | undefined => spanOf([...strokes.values()], over.clientWidth);

  function mark(): void {
    const [left, right] = span() ?? [0, 0];
    plot.setSelect({ left, top: 0, width: right - left, height: over.clientHeight }, false);
  }

  function forget(): void {
    strokes.clear();
    mark();
  }

  over.style.touchAction = 'pan-y';
  over.addEventListener('pointerdown', (event) => {
    if (event.pointerType !== 'touch') return;
    strokes.set(event.pointerId, { from: xOf(event), to: xOf(event) });
  });
  over.addEventListener('pointermove', (event) => {
    const stroke = strokes.get(event.pointerId);
    if (!stroke) return;
    stroke.to = xOf(event);
    mark();
  });
  over.addEventListener('pointerup', () => {
    const chosen = span();
    if (strokes.size > 0) forget();
    if (chosen) onSpan(chosen);
  });
  over.addEventListener('pointercancel', forget);
}
