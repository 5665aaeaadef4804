import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { SiteSettings } from '../../api/types.js';
import { useSiteSettings } from '../../site-edit/settings.js';
import { replaceRoute, useRoute } from '../../state/route.js';
import { useMay } from '../../state/session.js';
import { Icon } from '../../ui/icon.js';
import { Page } from '../../ui/page.js';
import { Empty, Loaded, Loading } from '../../ui/states.js';
import { BuildingFor } from '../demo/building.js';
import './guide.css';
import type { Step } from './step.js';
import { steps } from './steps.js';

function linkTo(step: Step | undefined): string {
  return step ? `#/setup/${step.id}` : '#/';
}

function Progress({ current, done }: { current: Step; done: (boolean | undefined)[] }): VNode {
  return (
    <nav class="guide-steps" aria-label="Steps">
      <ol>
        {steps.map((step, index) => (
          <li key={step.id}>
            <a href={linkTo(step)} aria-current={step === current && 'step'}>
              <span class={done[index] ? 'guide-mark done' : 'guide-mark'} aria-hidden="true">
                {done[index] ? <Icon name="check" /> : index + 1}
              </span>
              <span class="guide-label">{step.label}</span>
              {done[index] && <span class="visually-hidden"> (done)</span>}
            </a>
          </li>
        ))}
      </ol>
    </nav>
  );
}

function Guide({ settings }: { settings: SiteSettings }): VNode {
  const [, id] = useRoute().segments;
  const done = steps.map((step) => step.useIsDone(settings));
  const index = steps.findIndex((step) => step.id === id);
  const [previous, current, following] = [-1, 0, 1].map((offset) => steps[index + offset]);
  const open = done.findIndex((isDone) => isDone !== true);
  const resumeAt =
    open < 0 || open === steps.length - 1 ? steps.at(-1) : done[open] === false && steps[open];
  useEffect(() => {
    if (!current && resumeAt) replaceRoute(linkTo(resumeAt));
  }, [current, resumeAt]);
  if (!current) return <Loading />;

  return (
    <Page title={`Set-up: ${current.label}`} subtitle={current.purpose}>
      <Progress current={current} done={done} />
      <BuildingFor step={current.id} />
      <current.View settings={settings} next={() => (location.hash = linkTo(following))} />
      <div class="actions guide-onward">
        {previous && (
          <a class="button" href={linkTo(previous)}>
            <Icon name="left" />
            Back
          </a>
        )}
        <a class={done[index] ? 'button primary' : 'button'} href={linkTo(following)}>
          {following ? `Next: ${following.label}` : 'Go to the overview'}
          <Icon name="right" />
        </a>
      </div>
    </Page>
  );
}

function AdminsGuide(): VNode {
  const resource = useSiteSettings();
  return <Loaded resource={resource}>{(settings) => <Guide settings={settings} />}</Loaded>;
}

/** Without a step in its address, it opens at the first that is not done. */
export function GuidePage(): VNode {
  if (useMay('admin')) return <AdminsGuide />;
  return (
    <Page title="Set-up">
      <Empty icon="lock" title="This needs the admin role">
        An admin can change your role under System, Users.
      </Empty>
    </Page>
  );
}
