import type { ComponentChildren, VNode } from 'preact';
import type { Resource } from '../api/use-resource.js';
import { Icon, type IconName } from './icon.js';
import { Notice } from './notice.js';

interface EmptyProps {
  title: string;
  icon?: IconName;
  children?: ComponentChildren;
}

export function Empty({ title, icon = 'info', children }: EmptyProps): VNode {
  return (
    <div class="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Loading({ label = 'Loading…' }: { label?: string }): VNode {
  return (
    <div class="empty loading" role="status">
      <span class="spinner" />
      {label}
    </div>
  );
}

interface LoadedProps<T> {
  resource: Resource<T>;
  children: (data: T) => ComponentChildren;
}

/** Shows a resource, or that it is loading, or why it is missing or out of date. */
export function Loaded<T>({ resource: { data, error, reload }, children }: LoadedProps<T>): VNode {
  return (
    <>
      {error && (
        <Notice tone="unknown" role="alert">
          {data === undefined ? 'This could not be loaded. ' : 'This may be out of date. '}
          {error.message}{' '}
          <button type="button" class="link" onClick={reload}>
            Try again
          </button>
        </Notice>
      )}
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}
