import type { ComponentChildren, VNode } from 'preact';
import { Brand } from '../../app/brand.js';

/** The frame of the pages that come before the dashboard. */
export function AccessFrame(props: { title: string; children: ComponentChildren }): VNode {
  return (
    <main class="access">
      <Brand />
      <div class="card stack">
        <h1>{props.title}</h1>
        {props.children}
      </div>
      <p class="hint">Keeps watch over your heating cables.</p>
    </main>
  );
}
