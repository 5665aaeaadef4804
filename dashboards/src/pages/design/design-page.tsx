import type { VNode } from 'preact';
import { Page } from '../../ui/page.js';
import { Tabs, type Tab } from '../../ui/tabs.js';
import { Calculator } from './calculator.js';
import './design.css';
import { SiteCheck } from './site-check.js';

const tabs: Tab[] = [
  { id: 'calculator', label: 'Size a new installation', View: Calculator },
  { id: 'check', label: 'Check this site', View: SiteCheck },
];

export function DesignPage(): VNode {
  return (
    <Page title="Design">
      <Tabs label="Design" tabs={tabs} />
    </Page>
  );
}
